"""Finding the tables in a grid, whether the periods run across, down, or in a column beside the values."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from xlcarbon.equations import DataError
from xlcarbon.equations.periods import parse_month, parse_period
from xlcarbon.equations.units import parse_unit
from xlcarbon.monitoring.grids import Content, Grid, refuse_past_limit
from xlcarbon.monitoring.headings import (
    MONTH,
    PERIOD,
    REMARK,
    SUMMARY,
    UNIT,
    VALUE,
    YEAR,
    HeadingReader,
    is_one_of,
    is_total,
)
from xlcarbon.monitoring.numbers import looks_numeric
from xlcarbon.monitoring.timeline import names_time

# A row of the grid by column; or, where the periods run down, a column by row.
Strip = Mapping[int, Content]


class NoPeriods(DataError):
    """A grid that names quantities, but is no table of them."""


@dataclass(frozen=True, slots=True)
class Cell:
    content: Content | None
    place: str


@dataclass(slots=True)
class Line:
    """One quantity's headings and values."""

    labels: list[str]
    unit: str | None
    place: str
    # Each value with the heading of its period, which is None for a value that holds in all periods.
    values: list[tuple[Cell | None, Cell]] = field(default_factory=list)
    total: Cell | None = None


def find_lines(grid: Grid, headings: HeadingReader) -> list[Line]:
    """The lines of every table in the grid; none if it names no quantity."""
    named = [at for at, content in grid.cells.items() if isinstance(content, str) and headings.read(content)]
    if not named:
        return []
    rows = _strips(grid.cells)
    if listed := _listed(grid, rows, {row for row, _ in named}):
        return listed
    # A quantity's values follow its heading: to the right if the periods run across, else below.
    columns = _strips({(column, row): content for (row, column), content in grid.cells.items()})
    across = _followed_by_numbers(rows, named)
    down = _followed_by_numbers(columns, [(column, row) for row, column in named])
    if across >= down:
        return list(_Table(grid, headings, rows, turned=False).lines())
    return [
        line
        for block in _blocks(grid, rows, named)
        for line in _Table(grid, headings, block, turned=True).lines()
    ]


def _strips(cells: Mapping[tuple[int, int], Content]) -> dict[int, dict[int, Content]]:
    strips: dict[int, dict[int, Content]] = {}
    for (strip, index), content in sorted(cells.items(), key=lambda item: item[0]):
        strips.setdefault(strip, {})[index] = content
    return strips


def _is_numeric(content: Content | None) -> bool:
    return isinstance(content, float) or (isinstance(content, str) and looks_numeric(content))


def _followed_by_numbers(strips: Mapping[int, Strip], named: list[tuple[int, int]]) -> int:
    first = dict(sorted(named, reverse=True))
    return sum(
        any(index > at and _is_numeric(each) for index, each in strips[strip].items())
        for strip, at in first.items()
    )


def _listed(grid: Grid, rows: Mapping[int, Strip], named_rows: set[int]) -> list[Line]:
    """A list with one value in each row, under the heading Value, with or without a period."""
    start = min((row for row in named_rows if len(rows[row]) > 1), default=0)
    top = max((row for row in rows if row < start), default=None)
    header = rows[top] if top else {}
    value, period, unit = (
        next((at for at in header if is_one_of(header[at], words)), 0) for words in (VALUE, PERIOD, UNIT)
    )
    if not any(_is_numeric(rows[row].get(value)) for row in named_rows) or any(
        map(names_time, header.values())
    ):
        return []
    skipped = {value, period, unit} | {at for at in header if is_one_of(header[at], REMARK)}
    lines = []
    for row, cells in rows.items():
        labels = [str(content) for at, content in cells.items() if at not in skipped]
        if row < start or (value not in cells and row not in named_rows) or is_total(cells.get(period)):
            continue
        if row not in named_rows and any(map(is_total, labels)):
            continue
        if stray := [at for at in cells if at not in header and _is_numeric(cells[at])]:
            raise DataError(f"{grid.place(row, stray[0])}: a value under no heading")
        when = Cell(cells[period], grid.place(row, period)) if period in cells else None
        entry = Cell(cells.get(value), grid.place(row, value))
        lines.append(
            Line(
                labels,
                str(cells[unit]) if unit in cells else None,
                grid.place(row, min(cells)),
                [(when, entry)],
            )
        )
    return lines


def _blocks(
    grid: Grid, rows: Mapping[int, Strip], named: list[tuple[int, int]]
) -> Iterator[dict[int, dict[int, Content]]]:
    """The columns of each table whose periods run down. A row of headings after values starts a new one."""
    named_rows = {row for row, _ in named}
    block: dict[tuple[int, int], Content] = {}
    has_headings = has_values = False
    top = min((row for row in named_rows if len(rows[row]) > 1), default=0)
    for row, cells in rows.items():
        if row < top and not any(isinstance(each, str) and parse_unit(each) for each in cells.values()):
            continue  # A title.
        numeric = any(map(_is_numeric, cells.values())) or any(map(names_time, cells.values()))
        if row in named_rows and not numeric:
            if has_values:
                yield _join_year_and_month(_strips(block))
                block, has_values = {}, False
            has_headings = True
        has_values |= has_headings and numeric
        block.update({(column, row): content for column, content in cells.items()})
    yield _join_year_and_month(_strips(block))


def _join_year_and_month(columns: dict[int, dict[int, Content]]) -> dict[int, dict[int, Content]]:
    """Make one period column of a Year and a Month column. A year may be written on its first month only."""
    year, month = (
        next(
            (at for at, cells in columns.items() if any(is_one_of(each, words) for each in cells.values())), 0
        )
        for words in (YEAR, MONTH)
    )
    if not year or not month or year == month:
        return columns
    years, current = columns.pop(year), None
    for row in sorted({*years, *columns[month]}):
        current = parse_period(years[row]) if row in years else current
        name = columns[month].get(row)
        if row in years and is_total(years[row]):
            columns[month][row] = years[row]
        elif current and (
            isinstance(name, float) or re.fullmatch(r"\d\d?", str(name)) or parse_month(str(name))
        ):
            columns[month][row] = (
                f"{name:g}/{current.year}" if isinstance(name, float) else f"{name} {current.year}"
            )
    return columns


class _Table:
    """Written for periods that run across. Where they run down, the strips are the grid's columns."""

    def __init__(
        self, grid: Grid, headings: HeadingReader, strips: Mapping[int, Strip], *, turned: bool
    ) -> None:
        self.grid, self.strips, self.turned = grid, strips, turned
        # Where each strip first names a quantity.
        self.named: dict[int, int] = {}
        for strip, cells in strips.items():
            for index, content in cells.items():
                if isinstance(content, str) and headings.read(content):
                    self.named.setdefault(strip, index)
        self.label_index = Counter(self.named.values()).most_common(1)[0][0] if self.named else 0

    def place(self, strip: int, index: int) -> str:
        return self.grid.place(index, strip) if self.turned else self.grid.place(strip, index)

    def lines(self) -> Iterator[Line]:
        headers = self._headers()
        if not headers:
            strip, index = next(iter(self.named.items()))
            raise NoPeriods(
                f"{self.place(strip, index)}: found no periods for this quantity; "
                "head its values with periods such as 2008, 2012-07 or Jul 2012"
            )
        for header, end in zip(headers, [*headers[1:], max(self.strips) + 1], strict=True):
            # Where periods run down, their column need not be the first.
            start = 0 if self.turned and header == headers[0] else header
            body = [strip for strip in self.strips if start < strip < end and strip not in headers]
            yield from self._lines_under(header, body)

    def _times(self, strip: int) -> list[int]:
        return [at for at, each in self.strips[strip].items() if at > self.label_index and names_time(each)]

    def _headers(self) -> list[int]:
        """The strips that hold periods. Values such as 1926 look like years, so the place counts too."""
        candidates = [strip for strip in self.strips if strip not in self.named and self._times(strip)]
        if self.turned:
            return [max(candidates, key=lambda strip: len(self._times(strip)))] if candidates else []
        first = min(
            (strip for strip, at in self.named.items() if any(map(_is_numeric, self._after(strip, at)))),
            default=max(self.named),
        )
        headers = sorted(
            (strip for strip in candidates if strip < first), key=lambda strip: len(self._times(strip))
        )[-1:]
        for strip in candidates:
            if not headers or strip < first:
                continue
            periods = [self.strips[strip][at] for at in self._times(strip)]
            label, first_label = (self.strips[each].get(self.label_index) for each in (strip, headers[0]))
            values = [each for each in self._after(strip, self.label_index) if _is_numeric(each)]
            if (
                label in (None, first_label)
                and len(set(periods)) == len(periods)
                and set(values) <= set(periods)
            ):
                headers.append(strip)
        return headers

    def _after(self, strip: int, index: int) -> list[Content]:
        return [content for at, content in self.strips[strip].items() if at > index]

    def _lines_under(self, header: int, body: list[int]) -> Iterator[Line]:
        heads = self.strips[header]
        periods = {at: Cell(heads[at], self.place(header, at)) for at in self._times(header)}
        refuse_past_limit(self.grid.name, len(periods) * len(body))
        first = min(periods)
        totals = [at for at in heads if at > self.label_index and is_total(heads[at])]
        skipped = {at for at in heads if at > self.label_index and is_one_of(heads[at], REMARK)}
        skipped |= {at for at in heads if at > first and is_one_of(heads[at], SUMMARY)} | set(totals)
        unit_index = self._unit_index(heads, body, first)
        for strip in body:
            cells = {at: content for at, content in self.strips[strip].items() if at not in skipped}
            labels = [
                each
                for at, each in cells.items()
                if isinstance(each, str) and at < first and at != unit_index
            ]
            if strip not in self.named and self._is_aside(cells, periods):
                continue
            for at, content in cells.items():
                if at > self.label_index and at not in periods and at != unit_index and _is_numeric(content):
                    raise self._stray(header, strip, at)
                if at < self.label_index and _is_numeric(content) and names_time(heads.get(at, "")):
                    raise DataError(f"{self.place(header, at)}: put the periods after the names")
            unit = cells.get(unit_index)
            yield Line(
                labels,
                None if unit is None else f"{unit:g}" if isinstance(unit, float) else str(unit),
                self.place(strip, self.named.get(strip, self.label_index)),
                [(head, Cell(cells.get(at), self.place(strip, at))) for at, head in periods.items()],
                next(
                    (
                        Cell(self.strips[strip].get(at), self.place(strip, at))
                        for at in totals
                        if len(totals) == 1
                    ),
                    None,
                ),
            )

    def _is_aside(self, cells: Strip, periods: Mapping[int, Cell]) -> bool:
        """Whether a strip that names no quantity is a title, a remark, a total or a running number."""
        numbers = [
            cells[at]
            for at in periods
            if _is_numeric(cells.get(at)) and not isinstance(cells[at], datetime.date)
        ]
        label = cells.get(self.label_index)
        counts = [str(each).removesuffix(".0") for each in numbers]
        running = counts in ([str(start + step) for step in range(len(counts))] for start in (0, 1))
        return (
            not numbers
            or is_one_of(label, REMARK | PERIOD)
            or is_total(label)
            or (label is None and running and len(counts) > 1)
        )

    def _unit_index(self, heads: Strip, body: list[int], first: int) -> int:
        """Where the units stand: under the heading Unit, or else where most cells are units."""
        if headed := [at for at in heads if is_one_of(heads[at], UNIT)]:
            return headed[0]
        found = Counter(
            at
            for strip in body
            for at, content in self.strips[strip].items()
            if strip in self.named
            and self.named[strip] != at < first
            and isinstance(content, str)
            and parse_unit(content)
        )
        return found.most_common(1)[0][0] if found else 0

    def _stray(self, header: int, strip: int, at: int) -> DataError:
        head = self.strips[header].get(at)
        if head is None:
            hint = "; a number with a comma needs quotes in a comma-separated file" * (
                self.grid.delimiter == ","
            )
            return DataError(f"{self.place(strip, at)}: a value without a period{hint}")
        shown = f"{head:g}" if isinstance(head, float) else str(head)[:80]
        return DataError(
            f"{self.place(header, at)}: {shown!r} is not a period; write 2008, 2012-07 or Jul 2012"
        )
