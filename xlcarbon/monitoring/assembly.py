"""From readings by day, month or year to the model's data by period."""

import datetime
import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise

from xlcarbon.equations import DataError, Model, Period, Quantity
from xlcarbon.equations.periods import PeriodKind
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.monitoring.notes import Note, spans, warning
from xlcarbon.monitoring.readings import Reading, Readings
from xlcarbon.monitoring.timeline import ANY_YEAR, When, following, period_of

Values = dict[str, float | dict[Period, float]]
_YEARS, _MONTHS, _DAYS = range(3)


@dataclass(slots=True)
class Inputs:
    periods: tuple[Period, ...]
    data: Values = field(default_factory=dict)
    # The place of each blank, by quantity name and period.
    blanks: dict[tuple[str, Period], str] = field(default_factory=dict)
    # Results that the file holds beside its inputs. They are compared, never used.
    claimed: dict[str, dict[Period, float]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)


def covers(whole: When, part: When) -> bool:
    if isinstance(whole, datetime.date):
        return whole == part
    return whole.year == part.year and whole.month in (0, part.month)


def _fineness(when: When) -> int:
    return _DAYS if isinstance(when, datetime.date) else _MONTHS if when.month else _YEARS


def _extent(times: Iterable[When]) -> tuple[datetime.date, datetime.date]:
    days = [
        day
        for when in times
        for day in ([when.first_day, when.last_day] if isinstance(when, Period) else [when])
    ]
    return min(days), max(days)


def timeline(model: Model, readings: Readings) -> list[When]:
    """The days, months or years of the monitored amounts. An empty one at either end does not count."""
    monitored = [name for name in readings.values if model.glossary[name].role is Role.MONITORED]
    amounts = [name for name in monitored if model.glossary[name].additive] or monitored
    times = {
        when
        for name in amounts
        for when, each in readings.values[name].items()
        if when and each.value is not None
    }
    times = {when for when in times | readings.standstill if when.year != ANY_YEAR}
    if not times:
        yearless = any(
            when and when.year == ANY_YEAR for values in readings.values.values() for when in values
        )
        problem = (
            "the months have no year; write them as Jul 2012"
            if yearless
            else "no monitored value is given by period; fill it in"
        )
        raise DataError(f"{readings.source}: {problem}")
    return sorted(times, key=str)


def assemble(model: Model, readings: Readings) -> Inputs:
    times = timeline(model, readings)
    by_month = model.period_kind is PeriodKind.MONTH and any(when.month for when in times)
    kind = PeriodKind.MONTH if by_month else PeriodKind.YEAR
    inputs = Inputs(tuple(sorted({period_of(when, kind) for when in times if when.month or not by_month})))
    _refuse_holes(inputs.periods, readings)
    extents = {
        fineness: _extent(when for when in times if _fineness(when) == fineness)
        for fineness in set(map(_fineness, times))
    }
    for name, values in readings.values.items():
        _Assembler(model, model.glossary[name], readings, inputs, extents).add(values)
    for name in [name for name in inputs.data if _follows_from_others(model, name, inputs.data)]:
        del inputs.data[name]
    inputs.notes = list(dict.fromkeys(inputs.notes))
    return inputs


def _follows_from_others(model: Model, name: str, data: Values) -> bool:
    """Whether a parameter only repeats others, as a decay rate beside its half-life does."""
    value = data[name] if model.glossary[name].role is Role.FIXED else None
    for equation in model.equations_for(name):
        given = {each: data.get(each) for each in equation.inputs}
        if isinstance(value, float) and all(isinstance(each, float) for each in given.values()):
            with suppress(DataError, ArithmeticError):
                return math.isclose(equation(**given), value, rel_tol=1e-12)
    return False


def months_of(model: Model, periods: Iterable[Period]) -> list[Period]:
    """The months of these years, from the project's start on."""
    months = [Period(period.year, month) for period in periods for month in range(1, 13)]
    start = model.plan.start
    return [month for month in months if not (start and month.year == start.year and month < start)]


def _refuse_holes(times: Iterable[When], readings: Readings) -> None:
    ordered = sorted(times, key=str)
    for earlier, later in pairwise(ordered):
        missing = following(earlier)
        if missing != later:
            places = (
                values[when].place
                for when in (missing, later)
                for values in readings.values.values()
                if when in values
            )
            raise DataError(
                f"{next(places, readings.source)}: {missing} is missing between {earlier} and {later}; "
                "give its values, or mark it as a standstill"
            )


@dataclass(slots=True)
class _Assembler:
    """Adds one quantity to the inputs."""

    model: Model
    quantity: Quantity
    readings: Readings
    inputs: Inputs
    # The first and last day of the monitored amounts, for each fineness that they come in.
    extents: Mapping[int, tuple[datetime.date, datetime.date]]

    def add(self, values: Mapping[When | None, Reading]) -> None:
        name = self.quantity.name
        dated = self._dated(values)
        series = {}
        for period, parts in self._grouped(dated).items():
            value = self._combine(period, parts)
            if value is not None:
                series[period] = value
        for_all = values.get(None)
        if for_all and for_all.value is not None:
            if not series and self.quantity.role is not Role.CALCULATED:
                self.inputs.data[name] = for_all.value
                return
            series = dict.fromkeys(self.inputs.periods, for_all.value) | series
        if self.quantity.role is Role.CALCULATED:
            first = Period(self.inputs.periods[0].year)
            self.inputs.claimed[name] = {period: value for period, value in series.items() if period >= first}
            series = {period: value for period, value in series.items() if period < first}
        elif self.quantity.role is Role.MONITORED and self.quantity.axis is Axis.CONSTANT and series:
            # Written once, under any period, it holds for all.
            series = dict.fromkeys(self.inputs.periods, next(iter(series.values()))) | series
        # A line left wholly blank must not pass for one that the data leave out.
        if series or (self.quantity.default is not None and dated):
            self.inputs.data[name] = series

    def _dated(self, values: Mapping[When | None, Reading]) -> dict[When, Reading]:
        dated = {when: reading for when, reading in values.items() if when and when.year != ANY_YEAR}
        chart = {when.month: each for when, each in values.items() if when and when.year == ANY_YEAR}
        if not chart or self.quantity.role is Role.CALCULATED:
            return dated
        if self.quantity.axis is not Axis.MONTH:
            raise DataError(
                f"{next(iter(chart.values())).place}: the month has no year; write it as Jul 2012"
            )
        months = [month for month in months_of(self.model, self.inputs.periods) if month.month in chart]
        self.inputs.notes.append(Note("data", f"Months without a year were applied to {spans(months)}."))
        return {month: chart[month.month] for month in months} | dated

    def _grouped(self, dated: Mapping[When, Reading]) -> dict[Period, dict[When, Reading]]:
        monthly = self.quantity.axis is Axis.MONTH or self.inputs.periods[0].month
        groups: dict[Period, dict[When, Reading]] = {}
        for when, reading in dated.items():
            groups.setdefault(period_of(when, PeriodKind.MONTH if monthly else PeriodKind.YEAR), {})[when] = (
                reading
            )
        if monthly and self.quantity.additive:
            for year in [period for period in groups if not period.month]:
                self._check_sum(year, groups.pop(year)[year], dated)
        return groups

    def _check_sum(self, whole: When, stated: Reading, dated: Mapping[When, Reading]) -> None:
        """A year beside its own months can only be their total."""
        parts = [
            each.value or 0
            for when, each in dated.items()
            if _fineness(when) > _fineness(whole) and covers(whole, when)
        ]
        if stated.value is None or self.quantity.role is Role.CALCULATED:
            return
        if not parts:
            raise DataError(
                f"{stated.place}: {self.quantity.name} is needed by month, not for all of {whole}"
            )
        if not math.isclose(stated.value, sum(parts), rel_tol=1e-4):
            raise DataError(
                f"{stated.place}: {self.quantity.name} is given for {whole} and for its parts, which "
                f"add up to {sum(parts):,.10g}"
            )

    def _stood_still(self, when: When) -> bool:
        return any(covers(whole, when) for whole in self.readings.standstill)

    def _combine(self, period: Period, parts: dict[When, Reading]) -> float | None:
        known = {when: each.value for when, each in parts.items() if each.value is not None}
        if not known:
            self.inputs.blanks[self.quantity.name, period] = next(iter(parts.values())).place
            return None
        finest = max(map(_fineness, known))
        if finest == _fineness(period):
            return known[period]
        for when in known:
            if _fineness(when) < finest and self.quantity.additive:
                self._check_sum(when, parts[when], parts)
        fine = {when: each for when, each in parts.items() if _fineness(when) == finest}
        values = [value for when, value in known.items() if when in fine]
        if self.quantity.role is Role.MONITORED:
            self._require_all(period, fine)
        if self.quantity.additive:
            self.inputs.notes.append(
                Note(
                    "data",
                    f"{'Daily' if finest == _DAYS else 'Monthly'} amounts were added up by {period.kind}.",
                )
            )
            return math.fsum(values)
        if len(set(values)) == 1:
            return values[0]
        if self.quantity.role is Role.FIXED:
            raise DataError(
                f"{next(iter(fine.values())).place}: {self.quantity.name} takes one value for {period}"
            )
        self.inputs.notes.append(
            Note("data", f"{self.quantity.name} is the plain mean of each {period.kind}'s readings.")
        )
        return math.fsum(values) / len(values)

    def _require_all(self, period: Period, fine: Mapping[When, Reading]) -> None:
        """A blank or absent day or month would silently lower the period's sum."""
        fineness = _fineness(next(iter(fine)))
        opens, closes = self.extents.get(fineness) or _extent(fine)
        days = range(max(opens, period.first_day).toordinal(), min(closes, period.last_day).toordinal() + 1)
        expected: list[When] = list(map(datetime.date.fromordinal, days))
        if fineness == _MONTHS:
            expected = list(dict.fromkeys(period_of(day, PeriodKind.MONTH) for day in expected))
        for when in expected:
            if (when not in fine or fine[when].value is None) and not self._stood_still(when):
                raise self._lack(when, fine)
        months = [period] if period.month else months_of(self.model, [period])
        if expected and (opens > months[0].first_day or closes < months[-1].last_day):
            message = (
                f"The data cover only {spans(expected)} of {period}, which is calculated as a whole "
                f"{period.kind}."
            )
            self.inputs.notes.append(warning("data", message))

    def _lack(self, when: When, fine: Mapping[When, Reading]) -> DataError:
        nearest = min((each for each in fine if str(each) >= str(when)), key=str, default=next(iter(fine)))
        problem = f"{self.quantity.name} is {'blank' if when in fine else 'missing'} for {when}"
        if self.model.plan.bridging_days:
            problem += "; to bridge a failed instrument, give daily readings and leave its days blank"
        return DataError(f"{fine[nearest].place}: {problem}")
