"""Days of instrument failure: bridged for a few days a year, then given the most conservative value."""

import datetime
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean

from xlcarbon.equations import DataError, Model
from xlcarbon.equations.quantity import Role
from xlcarbon.monitoring.assembly import covers, timeline
from xlcarbon.monitoring.notes import Note, spans, warning
from xlcarbon.monitoring.readings import Reading, Readings

MEAN_OF_DAYS = 3


@dataclass(slots=True)
class _Outage:
    """Days in a row without a reading, and the readings before them."""

    name: str
    days: list[datetime.date]
    before: list[float]


def bridge_gaps(model: Model, readings: Readings, reductions: Callable[[], float]) -> list[Note]:
    """Fill the blank days of `readings`. `reductions` calculates the total from them as they stand."""
    allowance = model.plan.bridging_days
    if allowance is None:
        return []
    notes, beyond = [], []
    used = Counter[tuple[str, int]]()
    for outage in _outages(model, readings):
        bridged = []
        for day in outage.days if len(outage.before) >= MEAN_OF_DAYS else []:
            if used[outage.name, day.year] < allowance:
                used[outage.name, day.year] += 1
                bridged.append(day)
        mean = fmean(outage.before[-MEAN_OF_DAYS:])
        _fill(readings, outage.name, outage.days, mean)
        if bridged:
            what = f"the mean of the {MEAN_OF_DAYS} days before"
            notes.append(Note("gap", _describe(model, outage.name, bridged, mean, what)))
        if rest := [day for day in outage.days if day not in bridged]:
            beyond.append(_Outage(outage.name, rest, outage.before))
    for name in dict.fromkeys(outage.name for outage in beyond):
        notes += _fill_conservatively(
            model, readings, [each for each in beyond if each.name == name], reductions
        )
    return notes


def _outages(model: Model, readings: Readings) -> list[_Outage]:
    days = [when for when in timeline(model, readings) if isinstance(when, datetime.date)]
    outages = []
    for name, values in readings.values.items():
        if model.glossary[name].role is not Role.MONITORED or not days:
            continue
        listed = sorted(
            when for when in values if isinstance(when, datetime.date) and days[0] <= when <= days[-1]
        )
        if all(values[day].value is None for day in listed):
            continue
        before: list[float] = []
        current = None
        for day in listed:
            value = values[day].value
            # A day of standstill is no failure, and its zero says nothing of a working day.
            if any(covers(whole, day) for whole in readings.standstill):
                continue
            if value is not None:
                before.append(value)
                current = None
            elif not before:
                raise DataError(
                    f"{values[day].place}: {name} is blank for {day}, with no earlier reading to go by"
                )
            else:
                if current is None:
                    outages.append(current := _Outage(name, [], list(before)))
                current.days.append(day)
    return outages


def _fill(readings: Readings, name: str, days: list[datetime.date], value: float) -> None:
    for day in days:
        readings.values[name][day] = Reading(value, readings.values[name][day].place)


def _fill_conservatively(
    model: Model, readings: Readings, outages: list[_Outage], reductions: Callable[[], float]
) -> list[Note]:
    """Whether a low or a high reading earns less depends on the quantity, so the model is asked."""

    def fill_with(extreme: Callable[[list[float]], float]) -> float:
        for outage in outages:
            _fill(readings, outage.name, outage.days, extreme(outage.before))
        return reductions()

    low_is_safe = fill_with(min) <= fill_with(max)
    extreme: Callable[[list[float]], float] = min if low_is_safe else max
    fill_with(extreme)
    what = f"the {'lowest' if low_is_safe else 'highest'} earlier reading in the data, which earns the least"
    return [
        warning("gap", _describe(model, each.name, each.days, extreme(each.before), what)) for each in outages
    ]


def _describe(model: Model, name: str, days: list[datetime.date], value: float, what: str) -> str:
    count = f"{len(days)} day{'s' * (len(days) > 1)}"
    return (
        f"{name} has no reading for {spans(days)} ({count}): used {value:,.7g} "
        f"{model.glossary[name].unit} a day, {what}."
    )
