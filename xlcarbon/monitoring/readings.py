"""Monitoring data as a file holds it: checked numbers in the model's units, by day, month or year."""

import datetime
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from xlcarbon.equations import DataError, Model, Period, Quantity
from xlcarbon.equations.periods import parse_dates
from xlcarbon.equations.quantity import Role
from xlcarbon.equations.units import conversion_factor, parse_unit
from xlcarbon.monitoring.grids import Content, Grid, Percentage, frame_grid, read_grids
from xlcarbon.monitoring.headings import STANDSTILL, STANDSTILL_FLAG, HeadingReader, is_one_of
from xlcarbon.monitoring.layout import Cell, Line, NoPeriods, find_lines
from xlcarbon.monitoring.notes import Note, warning
from xlcarbon.monitoring.numbers import NotANumber, decimal_marks, parse_number
from xlcarbon.monitoring.timeline import When, names_time, read_times

if TYPE_CHECKING:
    import pandas as pd

_BLANK = re.compile(
    r"[-–—?]+|n/?a|n\.a\.|nan|null|none|missing|failed|no data|н/д|нет данных|отказ", re.IGNORECASE
)
_YES = frozenset({"1", "1.0", "yes", "y", "true", "x", "да", "так", "истина"})
_NO = frozenset({"0", "0.0", "no", "n", "false", "нет", "ні", "ложь"})


@dataclass(frozen=True, slots=True)
class Reading:
    # None for a blank, which is never zero.
    value: float | None
    place: str


@dataclass(slots=True)
class Readings:
    source: str
    # By quantity name. The key None holds a value for all periods.
    values: dict[str, dict[When | None, Reading]] = field(default_factory=dict)
    standstill: set[When] = field(default_factory=set)
    notes: list[Note] = field(default_factory=list)


def read_monitoring(
    model: Model,
    source: "str | os.PathLike[str] | pd.DataFrame",
    *,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Readings:
    """Read a CSV file, a workbook or a DataFrame."""
    headings = HeadingReader(model)
    if isinstance(source, str | os.PathLike):
        grids = read_grids(Path(source), lambda text: bool(headings.read(text) or names_time(text)), sheet)
        readings = Readings(os.fspath(source))
    else:
        grids, readings = [frame_grid(source)], Readings("DataFrame")
    for grid in grids:
        lines = (
            _sheet_lines(model, grid, headings, readings.notes)
            if len(grids) > 1
            else find_lines(grid, headings)
        )
        reader = _LineReader(
            model, headings, readings, _decimal_mark(grid, lines, decimal), strict=bool(decimal)
        )
        reader.read(lines)
    if not any(
        reading.value is not None for values in readings.values.values() for reading in values.values()
    ):
        raise DataError(f"{readings.source}: {_nothing_found(model, readings)}")
    readings.notes = list(dict.fromkeys(readings.notes))
    return readings


def unit_factor(quantity: Quantity, stated: str | None) -> float:
    """What turns the stated unit into the quantity's. Raises DataError, without a place, if nothing does."""
    factor = 1.0 if stated is None else conversion_factor(stated, quantity.unit, quantity.density)
    if factor is None:
        raise DataError(f"cannot convert {stated!r} to {quantity.unit}, the unit of {quantity.name}")
    return factor


def _sheet_lines(model: Model, grid: Grid, headings: HeadingReader, notes: list[Note]) -> list[Line]:
    """The lines of one sheet among several, which may be a cover page or somebody's calculation."""
    found = (headings.read(content) for content in grid.cells.values() if isinstance(content, str))
    named = {quantity for heading in found if heading for quantity in heading.quantities}
    roles = {quantity.role for quantity in named}
    results = Role.CALCULATED in roles and all(model.equations_for(each.name) for each in named)
    if not named or (results and (len(named) > 1 or not any(each.name in model.histories for each in named))):
        if any(each.name in model.histories for each in named) and (
            lines := _typed_histories(model, grid, headings)
        ):
            return lines
        reason = "it holds results, not inputs" if named else "it names no quantity"
        notes += [Note("data", f"{grid.name} was not read: {reason}.")] * bool(grid.cells)
        return []
    try:
        return find_lines(grid, headings)
    except NoPeriods:
        if Role.MONITORED in roles and any(isinstance(content, float) for content in grid.cells.values()):
            raise
        reason = "it has no table headed by periods or by Value"
        advice = " To use every input of a calculation workbook, give it to `xlcarbon check`."
        message = f"{grid.name} names inputs but was not read: {reason}.{advice * bool(grid.calculated)}"
        notes.append(warning("data", message))
        return []


def _typed_histories(model: Model, grid: Grid, headings: HeadingReader) -> list[Line]:
    """Earlier years' values that are typed among a sheet's formulas, as in the decay table of `build`."""

    def is_history(line: Line) -> bool:
        return any(each.name in model.histories for each in headings.choose(line.labels, None))

    if not grid.calculated:
        return []
    typed = {at: content for at, content in grid.cells.items() if at not in grid.calculated}
    try:
        lines = filter(is_history, find_lines(Grid(grid.name, typed), headings))
    except DataError:
        return []
    return [
        replace(line, values=values, total=None)
        for line in lines
        if (values := [(head, cell) for head, cell in line.values if isinstance(cell.content, float)])
    ]


def _nothing_found(model: Model, readings: Readings) -> str:
    if readings.values:
        return "it names quantities but holds no values; fill it in"
    inputs = ", ".join(name for name, each in model.glossary.items() if each.role is Role.MONITORED)
    return (
        f"found no quantity of model {model.id}, which takes {inputs}; `--template` writes a file to fill in"
    )


def _decimal_mark(grid: Grid, lines: Iterable[Line], chosen: str | None) -> str | None:
    if chosen:
        return chosen
    contents = (cell.content for line in lines for _, cell in line.values)
    marks = decimal_marks(content for content in contents if isinstance(content, str))
    if not marks and grid.delimiter not in (";", "\t"):
        # No sign of decimal commas: 1.234 is as it seems, while 1,234 stays ambiguous.
        return "." if not any("," in str(cell.content) for line in lines for _, cell in line.values) else None
    return marks.pop() if len(marks) == 1 else None


@dataclass(slots=True)
class _LineReader:
    model: Model
    headings: HeadingReader
    readings: Readings
    decimal: str | None
    strict: bool

    def read(self, lines: list[Line]) -> None:
        heads = (
            head.content for line in lines for head, _ in line.values if head and head.content is not None
        )
        times = read_times(heads, self.model.period_kind)
        for line in lines:
            quantity, unit = self._identify(line)
            values = []
            for head, cell in line.values:
                when = self._when(head, times)
                if quantity is STANDSTILL_FLAG or is_one_of(cell.content, STANDSTILL):
                    self._flag(when, cell)
                    continue
                values.append(self._number(quantity, unit, when, cell))
                self._store(quantity, when, Reading(values[-1], cell.place))
            if line.total and quantity.additive:
                self._check_total(quantity, unit, line.total, [each for each in values if each is not None])

    def _identify(self, line: Line) -> tuple[Quantity, str | None]:
        if not line.labels:
            raise DataError(f"{line.place}: these values have no heading; name their quantity")
        stated = map(self.headings.unit_in, line.labels)
        # A dash in the unit column states nothing.
        units = [unit for unit in (line.unit, *stated) if unit and not _BLANK.fullmatch(unit)]
        found = self.headings.choose(line.labels, units[0] if units else None)
        if not found:
            raise DataError(f"{line.place}: {self.headings.unknown(line.labels)}")
        if len(found) > 1:
            raise DataError(
                f"{line.place}: the heading may mean {' or '.join(each.name for each in found)}; use "
                "one of these names"
            )
        if (
            found[0] is not STANDSTILL_FLAG
            and len({self._factor(found[0], unit, line.place) for unit in units}) > 1
        ):
            raise DataError(f"{line.place}: {found[0].name} is stated both in {' and in '.join(units)}")
        return found[0], units[0] if units else None

    @staticmethod
    def _factor(quantity: Quantity, unit: str | None, place: str) -> float:
        try:
            return unit_factor(quantity, unit)
        except DataError as error:
            raise DataError(f"{place}: {error}") from None

    @staticmethod
    def _when(head: Cell | None, times: dict[Content, When]) -> When | None:
        if head is None or head.content is None:
            return None
        if head.content in times:
            return times[head.content]
        dates = " or ".join(map(str, parse_dates(str(head.content))))
        problem = f"is ambiguous: it may be {dates}" if dates else "is not a period"
        raise DataError(
            f"{head.place}: {str(head.content)[:80]!r} {problem}; write it as 2012-07 or 2012-07-31"
        )

    def _flag(self, when: When | None, cell: Cell) -> None:
        text = str(cell.content).casefold()
        if cell.content is None or text in _NO or _BLANK.fullmatch(text):
            return
        if when is None or not (text in _YES or is_one_of(text, STANDSTILL)):
            raise DataError(f"{cell.place}: mark a standstill with yes or no under its period")
        self.readings.standstill.add(when)

    def _parse(self, quantity: Quantity, cell: Cell) -> tuple[float, str] | None:
        content = cell.content
        if content is None or (isinstance(content, str) and _BLANK.fullmatch(content)):
            return None
        if isinstance(content, float):
            return content, "%" if isinstance(content, Percentage) else ""
        if isinstance(content, datetime.date):
            raise DataError(f"{cell.place}: {quantity.name} is the date {content}, not a number")
        try:
            return parse_number(content, self.decimal, strict=self.strict)
        except NotANumber as error:
            hint = "; say which with --decimal point or --decimal comma" * ("ambiguous" in str(error))
            raise DataError(f"{cell.place}: {quantity.name}: {error}{hint}") from None

    def _number(
        self, quantity: Quantity, line_unit: str | None, when: When | None, cell: Cell
    ) -> float | None:
        parsed = self._parse(quantity, cell)
        if parsed is None:
            return None
        unit = parsed[1] or line_unit
        factor = self._factor(quantity, unit, cell.place)
        value = parsed[0] * factor
        where = f"{cell.place}: {quantity.name}{f' in {when}' if when else ''}"
        # A published result is only compared with ours, so it may be anything.
        if (problem := quantity.problem(value)) and not (
            quantity.role is Role.CALCULATED and abs(value) < 1e300
        ):
            raise DataError(f"{where}: {problem}")
        rate = unit and (parsed_unit := parse_unit(unit)) and quantity.additive and parsed_unit.per
        if rate and when and not (isinstance(when, Period) and when.kind == rate):
            raise DataError(f"{where}: {unit!r} is a rate per {rate}; give the amount of the period")
        if quantity.unit == "%" and 0 < value < 1 and factor == 1 and not parsed[1]:
            if unit is None:
                raise DataError(
                    f"{where}: {value:g} may be {value:g} % or {value * 100:g} %; state the unit as % "
                    "or as fraction"
                )
            self.readings.notes.append(
                warning("unit", f"{quantity.name} is below 1 %: check that it is no fraction.")
            )
        if factor != 1:
            how = (
                f"at {quantity.density:g} kg/l"
                if conversion_factor(unit or "", quantity.unit) is None
                else f"× {factor:g}"
            )
            self.readings.notes.append(
                Note("unit", f"{quantity.name} was converted from {unit} to {quantity.unit} ({how}).")
            )
        return value

    def _store(self, quantity: Quantity, when: When | None, reading: Reading) -> None:
        values = self.readings.values.setdefault(quantity.name, {})
        earlier = values.get(when)
        if earlier is None or earlier.value is None:
            values[when] = reading
        elif reading.value is not None and (
            quantity.role is Role.MONITORED or reading.value != earlier.value
        ):
            first = earlier.place.removeprefix(self.readings.source + ", ")
            raise DataError(
                f"{reading.place}: {quantity.name} is given twice{f' for {when}' if when else ''}; "
                f"the first is at {first}"
            )

    def _check_total(self, quantity: Quantity, unit: str | None, cell: Cell, values: list[float]) -> None:
        try:
            parsed = self._parse(quantity, cell)
            factor = unit_factor(quantity, (parsed and parsed[1]) or unit)
        except DataError:
            return  # A total is never used, so one that cannot be read does no harm.
        # Each value may have been rounded to a whole unit.
        if parsed and abs(parsed[0] * factor - sum(values)) > (len(values) + 1) / 2 * factor:
            message = (
                f"{cell.place}: the total of {quantity.name} is {parsed[0] * factor:,.10g}, but its "
                f"values add up to {sum(values):,.10g} {quantity.unit}."
            )
            self.readings.notes.append(warning("data", message))
