"""A workbook as lines of numbers, each with the texts that stand beside it. Knows no model."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from xlcarbon.audit.binding.headings import Grid, Run, find_runs, says_total, sheet_period, year_in
from xlcarbon.audit.binding.slots import UNDATED, Slot
from xlcarbon.audit.binding.unheaded import Copies, inferred_runs
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Period
from xlcarbon.equations.periods import parse_period
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue, Position, Sheet, Value
from xlcarbon.workbook.number_formats import shows_date

# How far from its numbers a label is looked for, in cells.
_REACH = 12
_NUMBER_AS_TEXT = re.compile(r"\s*-?\d+(\.\d+)?\s*")


@dataclass(eq=False)
class Line:
    """One number, a row or column under period headings, or a table with periods on both sides."""

    # The place of each cell in time, as a slot without a quantity.
    places: dict[Cell, Slot]
    # What stands before the numbers, nearest first.
    labels: list[str] = field(default_factory=list)
    # What stands after them or, for a single number, above it; this may belong to a neighbour.
    remarks: list[str] = field(default_factory=list)
    # The periods that have nothing or only text.
    gaps: dict[Cell, Slot] = field(default_factory=dict)
    # The number next to the periods, and whether its heading calls it a total.
    total: Cell | None = None
    total_is_named: bool = False
    # A second total after the first, of this block of periods and of those before it.
    grand_total: Cell | None = None
    # The year in the title of a table of months.
    year: int | None = None
    # The first of its period headings.
    heading: Cell | None = None

    @property
    def is_decay_table(self) -> bool:
        return any(place.deposit for place in self.places.values())


@dataclass
class Survey:
    lines: list[Line] = field(default_factory=list)
    headings: set[Cell] = field(default_factory=set)
    period_names: dict[Period, str] = field(default_factory=dict)


def as_number(value: Value) -> float | None:
    """The number in a cell; arithmetic also takes one that is stored as text."""
    if isinstance(value, str) and _NUMBER_AS_TEXT.fullmatch(value):
        return float(value)
    return value if isinstance(value, float) else None


def survey(cones: Cones, sheets: Sequence[Sheet], copies: Copies | None = None) -> Survey:
    """With `copies`, the periods are taken from them instead of from headings."""
    found = Survey()
    read = {
        each
        for sheet in sheets
        for position in sheet.formulas
        for each in cones.reads(Cell(sheet.name, *position))
    }
    periods = {sheet.name: period for sheet in sheets if (period := sheet_period(sheet.name))}
    for sheet in sheets:
        # With a sheet for each period, the numbers need no headings.
        period = periods.get(sheet.name) if len(set(periods.values())) > 1 else None
        _SheetSurvey(cones.calculator, sheet, period, found).run(
            {cell[1:] for cell in read if cell.sheet == sheet.name}, copies
        )
    _add_defined_names(cones.calculator, found.lines)
    return found


def _add_defined_names(calculator: Calculator, lines: list[Line]) -> None:
    book = calculator.book
    line_at = {cell: line for line in lines for cell in line.places}
    for names in (book.names, *(sheet.names for sheet in book.sheets.values())):
        for name, text in names.items():
            try:
                area = book.area(text)
            except XlcarbonError:
                continue
            line = line_at.get(Cell(area.sheet, area.top, area.left))
            if line and not line.is_decay_table and all(map(area.holds, line.places)):
                line.labels.append(name)


class _SheetSurvey:
    def __init__(self, calculator: Calculator, sheet: Sheet, period: Period | None, found: Survey) -> None:
        self.sheet, self.period, self.found = sheet, period, found
        self.epoch = datetime.date(1904, 1, 1) if calculator.book.date1904 else datetime.date(1899, 12, 30)
        self.values: dict[Position, Value] = {}
        for position in {*sheet.values, *sheet.formulas}:
            value = sheet.values.get(position)
            if value is None:
                value = calculator.value(self.cell(position))
            if isinstance(value, str) and not value.strip() and position not in sheet.formulas:
                continue
            # A formula that fails or shows nothing still stands in the place of a number.
            failed = isinstance(value, ErrorValue) or value in (None, "")
            is_month = (
                isinstance(value, str) and (heading := parse_period(value)) is not None and heading.month
            )
            number = 0.0 if failed else None if is_month else as_number(value)
            self.values[position] = value if number is None else number
        self.headings: set[Position] = set()
        self.taken: set[Position] = set()

    def cell(self, position: Position) -> Cell:
        return Cell(self.sheet.name, *position)

    def run(self, read: set[Position], copies: Copies | None) -> None:
        across, down = Grid(self.values, down=False), Grid(self.values, down=True)
        if copies:
            grid = down if copies.down else across
            runs = [
                (grid, run) for run in inferred_runs(grid, copies.length, read | self.sheet.formulas.keys())
            ]
        else:
            runs = self._headed_runs(across, down)
        self.headings = {grid.position(run.line, place) for grid, run in runs for place in run.periods}
        self.found.headings.update(map(self.cell, self.headings))
        lines: dict[Grid, list[Line]] = {across: [], down: []}
        for grid, run in runs:
            self._number_named_periods(run)
            lines[grid] += self._lines_under(grid, run)
        self.found.lines += self._untangled(lines[across], lines[down])
        self.found.lines += self._single_numbers(across, down, read)

    def _headed_runs(self, *grids: Grid) -> list[tuple[Grid, Run]]:
        """A heading among others is no run of its own in the other direction."""
        dates = dict(self._dates())
        runs = [(grid, run) for grid in grids for run in find_runs(grid, dates)]
        long = [(grid, run) for grid, run in runs if len(run.periods) > 1]
        in_long = {grid.position(run.line, place) for grid, run in long for place in run.periods}
        return [
            (grid, run)
            for grid, run in runs
            if len(run.periods) > 1 or grid.position(run.line, min(run.periods)) not in in_long
        ]

    def _dates(self) -> Iterator[tuple[Position, datetime.date]]:
        for position, code in self.sheet.number_formats.items():
            value = self.values.get(position)
            if isinstance(value, float) and 18_000 < value < 80_000 and shows_date(code):
                yield position, self.epoch + datetime.timedelta(days=int(value))

    def _number_named_periods(self, run: Run) -> None:
        names = self.found.period_names
        for place, name in run.names.items():
            known = next((period for period, each in names.items() if each == name), None)
            run.periods[place] = known or Period(UNDATED, len(names) + 1)
            names[run.periods[place]] = name

    def _lines_under(self, grid: Grid, run: Run) -> Iterator[Line]:
        started = False
        if run.year and {grid.get(run.line - 1, place) for place in run.periods} == {run.year}:
            self._take_as_headings(grid, run.line - 1, run)
        for line in sorted(each for each in grid.lines if each > run.line):
            row = {place: grid.get(line, place) for place in run.periods}
            if line == run.line + 1 and run.year and set(row.values()) <= {run.year, None}:
                self._take_as_headings(grid, line, run)
                continue
            numbers = [place for place, value in row.items() if isinstance(value, float)]
            has_title = any(isinstance(value, str) and len(value) > 3 for value in row.values())
            if any(grid.position(line, place) in self.headings for place in row) or (
                started and has_title and not numbers
            ):
                return
            if numbers or (started and self._labels(grid, line, min(run.periods))):
                started = True
                yield self._line(grid, run, line, numbers)

    def _take_as_headings(self, grid: Grid, line: int, run: Run) -> None:
        """The year that stands beside each month."""
        positions = {grid.position(line, place) for place in run.periods}
        self.taken |= positions
        self.found.headings.update(map(self.cell, positions))

    def _line(self, grid: Grid, run: Run, line: int, numbers: list[int]) -> Line:
        first, last = min(run.periods), max(run.periods)
        found = Line(
            {}, year=run.year or year_in(self.sheet.name), heading=self.cell(grid.position(run.line, first))
        )
        for place, period in run.periods.items():
            cells = found.places if place in numbers else found.gaps
            cells[self.cell(grid.position(line, place))] = Slot("", period)
        total, found.total_is_named = self._total_place(grid, run, line)
        if total:
            found.total = self.cell(grid.position(line, total))
            first, last = min(first, total), max(last, total)
            is_last_block = run.start < min(run.periods) and says_total(grid.get(run.line, last + 1))
            if is_last_block and isinstance(grid.get(line, last + 1), float):
                found.grand_total = self.cell(grid.position(line, last + 1))
        found.labels, found.remarks = (
            self._labels(grid, line, min(first, run.start), aside=2),
            self._remarks(grid, line, last),
        )
        return found

    def _total_place(self, grid: Grid, run: Run, line: int) -> tuple[int | None, bool]:
        """Where the line's total may be, and whether its heading says so."""
        first, last = min(run.periods), max(run.periods)
        numbers = [
            place
            for place in (last + 1, last + 2, first - 1)
            if isinstance(grid.get(line, place), float) and grid.position(line, place) not in self.headings
        ]
        for place in numbers:
            follows_other_periods = place < first and grid.position(run.line, place - 1) in self.headings
            if not follows_other_periods and any(says_total(grid.get(run.line - up, place)) for up in (0, 1)):
                return place, True
        is_formula = last + 1 in numbers and grid.position(line, last + 1) in self.sheet.formulas
        return last + 1 if is_formula else None, False

    def _labels(self, grid: Grid, line: int, first: int, aside: int = 0) -> list[str]:
        """The texts before a place. Under period headings, `aside` numbers may stand between."""
        labels: list[str] = []
        blanks = 0
        for place in range(first - 1, max(0, first - _REACH), -1):
            value = grid.get(line, place)
            if isinstance(value, str):
                labels.append(value)
                blanks = 0
            elif value is None:
                blanks += 1
                if blanks > 1 and labels and grid.down:
                    break
            elif labels or grid.position(line, place) in self.headings or (aside := aside - 1) < 0:
                break
        return labels

    def _remarks(self, grid: Grid, line: int, last: int) -> list[str]:
        after = [grid.get(line, place) for place in range(last + 1, last + 6)]
        if any(isinstance(value, float) for value in after):
            # The texts lead up to another table's numbers; only a unit may follow at once.
            after = after[:1] if isinstance(after[0], str) and not isinstance(after[1], float) else []
        return [value for value in after[:3] if isinstance(value, str)]

    def _untangled(self, across: list[Line], down: list[Line]) -> Iterator[Line]:
        """Cells with a period both above and beside them form tables of their own."""
        beside = {cell: place for line in down for cell, place in line.places.items()}
        tables: dict[Cell | None, dict[Cell, tuple[Slot, Slot]]] = {}
        for line in across:
            both = {cell: (place, beside[cell]) for cell, place in line.places.items() if cell in beside}
            tables.setdefault(line.heading, {}).update(both)
        crossed = {cell for table in tables.values() for cell in table}
        for line in (*across, *down):
            if not crossed.intersection(line.places):
                self.taken.update(cell[1:] for cell in (*line.places, *line.gaps))
                yield line
        self.taken.update(cell[1:] for cell in crossed)
        for table in filter(None, tables.values()):
            yield from self._tables(table)

    def _tables(self, table: dict[Cell, tuple[Slot, Slot]]) -> Iterator[Line]:
        pairs = {cell: (a.period, b.period) for cell, (a, b) in table.items() if a.period and b.period}
        _, top, left = min(pairs)
        nearby = (self.values.get((top - up, left - back)) for up in range(1, 5) for back in range(-1, 4))
        titles = [value for value in nearby if isinstance(value, str)]
        if all(not a.month and not b.month for a, b in pairs.values()):
            # Only the formulas can tell which side has the years of deposit.
            yield Line({cell: Slot("", a, deposit=b.year) for cell, (a, b) in pairs.items()})
            yield Line({cell: Slot("", b, deposit=a.year) for cell, (a, b) in pairs.items()})
        elif all(bool(a.month) != bool(b.month) for a, b in pairs.values()):
            months = {cell: Period(max(a.year, b.year), a.month or b.month) for cell, (a, b) in pairs.items()}
            yield Line({cell: Slot("", month) for cell, month in months.items()}, titles)

    def _single_numbers(self, across: Grid, down: Grid, read: set[Position]) -> Iterator[Line]:
        """Also the cells that a formula reads as a number although they hold none."""
        numbers = {position for position, value in self.values.items() if isinstance(value, float)}
        for row, column in sorted((numbers | read) - self.taken - self.headings):
            place = {self.cell((row, column)): Slot("", self.period)}
            places, gaps = (place, {}) if (row, column) in numbers else ({}, place)
            remarks = self._remarks(across, row, column) + self._labels(down, column, row)[:4]
            yield Line(
                places, self._labels(across, row, column), remarks, gaps, year=year_in(self.sheet.name)
            )
