"""The monitoring rules that look at a finished calculation: fallbacks, calibration, limits and rounding."""

import calendar
import datetime
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from enum import StrEnum

from xlcarbon.equations import Calculation, DataError, Model, Period
from xlcarbon.equations.calculation import Origin
from xlcarbon.equations.defaults import defaults_text
from xlcarbon.equations.periods import parse_dates
from xlcarbon.equations.plan import Instrument
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.monitoring.assembly import covers, months_of
from xlcarbon.monitoring.notes import Note, spans, warning
from xlcarbon.monitoring.overrides import find_quantity, with_unit
from xlcarbon.monitoring.timeline import When


class Rounding(StrEnum):
    DOWN = "down"
    NEAREST = "nearest"
    # Each period to the nearest tonne, then added up, as the documents' tables do.
    PERIODS = "periods"
    NONE = "none"

    @property
    def description(self) -> str:
        return {
            Rounding.DOWN: "rounded down to whole tonnes",
            Rounding.NEAREST: "rounded to the nearest tonne",
            Rounding.PERIODS: "the sum of the periods, each rounded to the nearest tonne",
            Rounding.NONE: "not rounded",
        }[self]

    def total(self, values: Iterable[float]) -> float:
        if self is Rounding.PERIODS:
            return sum(Rounding.NEAREST.total([value]) for value in values)
        total = math.fsum(values)
        if self is Rounding.NONE:
            return total
        # A whole number that floating point left a hair short must not lose a tonne.
        total = round(total, 6)
        return (
            math.floor(total)
            if self is Rounding.DOWN
            else int(math.copysign(math.floor(abs(total) + 0.5), total))
        )


def fallback_notes(
    calculation: Calculation, blanks: Mapping[tuple[str, Period], str], skipped: set[Period]
) -> Iterator[Note]:
    """Where something stood in for data: a second-choice equation, an assumption, an equation for a blank."""
    model = calculation.model
    found: dict[str, list[Period]] = defaultdict(list)
    for name, period in sorted(calculation.needed()):
        step, quantity = calculation.steps[name][period], model.glossary[name]
        if period in skipped:
            continue
        if step.origin is Origin.ASSUMED and quantity.default is not None:
            continue
        if step.origin is Origin.ASSUMED:
            found[
                f"{name} is taken as {with_unit(step.value, quantity)} for {{}}, as the document assumes."
            ].append(period)
        elif step.origin is Origin.REGISTERED and quantity.role is Role.CALCULATED:
            found[f"{name} for {{}}: the registered values are used ({quantity.source})."].append(period)
        elif step.equation and step.equation is not (first := model.equations_for(name)[0]):
            lacking = " and ".join(
                each for each in first.inputs if period not in calculation.steps.get(each, ())
            )
            found[f"{step.equation.label} replaces {first.label} for {{}}: no {lacking}."].append(period)
        elif (
            step.equation
            and quantity.role is Role.MONITORED
            and _is_given_elsewhere(calculation, name, blanks)
        ):
            found[f"{name} is not given for {{}}, so {step.equation.label} calculates it."].append(period)
    return (Note("fallback", message.replace("{}", spans(periods), 1)) for message, periods in found.items())


def default_notes(calculation: Calculation) -> Iterator[Note]:
    """The defaults that stood in for inputs of which the data say nothing."""
    origins = {name: {step.origin for step in steps.values()} for name, steps in calculation.steps.items()}
    assumed, given = (
        [name for name in origins if origins[name] == {each}] for each in (Origin.ASSUMED, Origin.GIVEN)
    )
    nil = {name for name in calculation.steps if not any(calculation[name].values())}
    if text := defaults_text(calculation.model, assumed, nil, given):
        yield Note("fallback", f"Not in the data, so taken at their defaults: {text}.")


def _is_given_elsewhere(
    calculation: Calculation, name: str, blanks: Mapping[tuple[str, Period], str]
) -> bool:
    given = any(step.origin is Origin.GIVEN for step in calculation.steps[name].values())
    return given or any(blank == name for blank, _ in blanks)


def claim_notes(calculation: Calculation, claimed: Mapping[str, Mapping[Period, float]]) -> Iterator[Note]:
    """Results that stood in the data file: say that they were not used, and where they differ."""
    if names := [name for name, values in claimed.items() if values]:
        yield Note("data", f"Results in the data were compared, not used: {', '.join(names)}.")
    for name in names:
        quantity, steps = calculation.model.glossary[name], calculation.steps.get(name, {})
        for period, value in claimed[name].items():
            slack = 1 if quantity.additive else 0
            if period in steps and not math.isclose(
                value, steps[period].value, rel_tol=1e-3 * (not slack), abs_tol=slack
            ):
                ours = with_unit(steps[period].value, quantity)
                yield warning(
                    "data", f"The data give {name} as {value:,.10g} for {period}; the model gives {ours}."
                )


def scope_notes(calculation: Calculation) -> Iterator[Note]:
    """Periods that the registered parameters or a history do not cover, and periods that lose."""
    model, plan = calculation.model, calculation.model.plan
    if plan.parameters_year and (
        others := [each for each in calculation.periods if each.year != plan.parameters_year]
    ):
        yield warning(
            "data",
            f"The parameters are registered for {plan.parameters_year}; check that they hold for "
            f"{spans(others)}.",
        )
    for name in sorted(model.histories & set(calculation.steps)):
        first = min(calculation.steps[name])
        if plan.start and first.year > plan.start.year:
            yield warning(
                "data",
                f"{name} starts in {first}, but the project in {plan.start.year}: the earlier years "
                "earn nothing until you add them to the data.",
            )
    if losing := [period for period, value in calculation[model.reductions].items() if value < 0]:
        advice = "If the plant stood still, mark a standstill." if model.credited else "Check the data."
        yield warning("standstill", f"The result is negative for {spans(losing)}. {advice}")


def month_notes(calculation: Calculation, standstill: Collection[When]) -> Iterator[Note]:
    """Months that a year's monthly series leave out, and which so count for nothing."""
    model = calculation.model
    monthly = (steps for name, steps in calculation.steps.items() if model.glossary[name].axis is Axis.MONTH)
    if given := {month for steps in monthly for month in steps}:
        expected = months_of(model, calculation.periods)
        absent = [
            month
            for month in expected
            if month not in given and not any(covers(whole, month) for whole in standstill)
        ]
        if absent:
            yield warning("data", f"The monthly series leave out {spans(absent)}.")


def parse_calibration(model: Model, text: str) -> list[Instrument]:
    """`NAME=DATE` or `NAME=DATE+MONTHS`, where NAME is a quantity or part of a listed instrument's name."""
    name, _, when = text.partition("=")
    day, plus, months = when.partition("+")
    dates = parse_dates(day)
    if len(dates) != 1 or not name.strip() or (plus and not (months.strip().isdecimal() and len(months) < 4)):
        raise DataError(
            f"--calibrated {text}: write NAME=2012-08-20, or NAME=2012-08-20+12 with the months it is valid"
        )
    listed = [each for each in model.plan.instruments if name.strip().casefold() in each.name.casefold()]
    if not listed:
        quantity = find_quantity(model, name).name
        listed = [each for each in model.plan.instruments if each.quantity == quantity]
        if not listed and not plus:
            raise DataError(
                f"--calibrated {text}: the plan gives no interval for {quantity}; add the months, as "
                f"in {day}+12"
            )
        listed = listed or [Instrument("instrument", quantity, dates[0], 0)]
    return [
        Instrument(each.name, each.quantity, dates[0], int(months) if plus else each.interval_months)
        for each in listed
    ]


def calibration_notes(model: Model, periods: Iterable[Period], more: Iterable[Instrument]) -> Iterator[Note]:
    """Each stretch of the periods that no calibration of an instrument covers."""
    ordered, more = sorted(periods), list(more)
    for each in more:
        yield Note(
            "calibration",
            f"The {each.name} ({each.quantity}) is taken as calibrated on {each.calibrated} for "
            f"{each.interval_months} months.",
        )
    history: dict[tuple[str, str], list[Instrument]] = defaultdict(list)
    for each in (*model.plan.instruments, *more):
        history[each.name, each.quantity].append(each)
    for (name, quantity), calibrations in history.items():
        for first, last, expired in _uncovered(calibrations, ordered) if ordered else ():
            affected = spans(each for each in ordered if each.first_day <= last and first <= each.last_day)
            cause = (
                f"The calibration of the {name} expired on {expired}"
                if expired
                else f"The {name} was not yet calibrated"
            )
            if affected:
                yield warning(
                    "calibration",
                    f"{cause}: {quantity} is uncalibrated from {first} to {last} ({affected}). No "
                    "deduction was made.",
                )


def _expiry(instrument: Instrument) -> datetime.date:
    day = instrument.calibrated
    year, month = divmod(day.year * 12 + day.month - 1 + instrument.interval_months, 12)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def _uncovered(
    calibrations: list[Instrument], periods: list[Period]
) -> Iterator[tuple[datetime.date, datetime.date, datetime.date | None]]:
    """The first and last day of each stretch, and the expiry before it. The day of expiry is not covered."""
    cursor, end, expired = periods[0].first_day, periods[-1].last_day, None
    for each in sorted(calibrations, key=lambda each: each.calibrated):
        if cursor < each.calibrated and cursor <= end:
            yield cursor, min(end, each.calibrated - datetime.timedelta(days=1)), expired
        expired = max(expired or datetime.date.min, _expiry(each))
        cursor = max(cursor, expired)
    if cursor <= end:
        yield cursor, end, expired


def small_scale_notes(calculation: Calculation, capacity: float | None) -> Iterator[Note]:
    limits = calculation.model.plan.small_scale
    if limits is None:
        if capacity is not None:
            raise DataError(f"model {calculation.model.id} has no small-scale limits for a capacity to meet")
        return
    capacity = limits.capacity_mw if capacity is None else capacity
    if not 0 < capacity < math.inf:
        raise DataError(f"the capacity must be above 0 MW, not {capacity:g}")
    yearly: dict[int, float] = defaultdict(float)
    for period, value in calculation[calculation.model.reductions].items():
        yearly[period.year] += value
    limit = f"{limits.yearly_reductions:,.0f} t a year"
    breaches = [
        f"The reductions of {year}, {value:,.0f} t, exceed the small-scale limit of {limit}. They "
        "were not capped."
        for year, value in yearly.items()
        if value > limits.yearly_reductions
    ]
    if capacity > limits.capacity_limit_mw:
        breaches.append(
            f"The capacity of {capacity:g} MW exceeds the small-scale limit of "
            f"{limits.capacity_limit_mw:g} MW thermal."
        )
    yield from (warning("small-scale", breach) for breach in breaches)
    if not breaches:
        yield Note(
            "small-scale",
            f"Within the small-scale limits: {capacity:g} of {limits.capacity_limit_mw:g} MW thermal, "
            f"and at most {max(yearly.values()):,.0f} of {limit}.",
        )
