"""Align the rows and columns of two versions of a sheet."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

from xlcarbon.audit.diff.axis import UNCHANGED, AxisMap, spans
from xlcarbon.audit.diff.matching import Line, match_lines
from xlcarbon.audit.diff.version import SheetVersion

ROWS, COLUMNS = 0, 1
# What an explanation costs, in changed cells: each block that came, went or moved, and each cell in it.
_BLOCK_COST, _CELL_COST = 1.5, 0.25


class Grid(NamedTuple):
    rows: AxisMap = UNCHANGED
    columns: AxisMap = UNCHANGED

    @property
    def unchanged(self) -> bool:
        return self.rows.unchanged and self.columns.unchanged


def align_grid(old: SheetVersion, new: SheetVersion) -> Grid:
    """The alignment that explains the difference with the fewest changes."""
    best = Grid()
    if not old.outline or not new.outline or old.outline == new.outline:
        return best
    lowest, _ = _cost(old, new, best)
    if lowest < _BLOCK_COST:
        return best
    for grid in _candidates(old, new):
        cost, unexplained = _cost(old, new, grid)
        if cost <= lowest:
            best, lowest = grid, cost
            if unexplained < _BLOCK_COST:
                break
    return best


def _candidates(old: SheetVersion, new: SheetVersion) -> Iterator[Grid]:
    """Rows can be matched once columns are, and the reverse; so start from either and alternate."""

    def match(axis: int, across: AxisMap | None) -> AxisMap:
        return match_lines(_lines(old, axis, across, True), _lines(new, axis, across, False))

    rows = match(ROWS, UNCHANGED)
    yield Grid(rows, UNCHANGED)
    columns = match(COLUMNS, None)
    if not columns.unchanged:
        rows = match(ROWS, columns)
    yield Grid(rows, match(COLUMNS, rows))
    columns = match(COLUMNS, match(ROWS, None))
    yield Grid(match(ROWS, columns), columns)


def _lines(sheet: SheetVersion, axis: int, across: AxisMap | None, is_old: bool) -> dict[int, Line]:
    """The lines of one axis. Without `across`, a line is what it holds, wherever along it that is."""
    members: defaultdict[int, list[tuple[Hashable, tuple[int, int]]]] = defaultdict(list)
    for position in sheet.outline:
        cells = members[position[axis]]
        place: int | None = position[1 - axis]
        if across and not across.unchanged:
            crossing = position[1 - axis]
            place = across.to_new(crossing) if is_old else None if crossing in across.inserted else crossing
        if place:
            cells.append((place, position))
    return {number: _line(sheet, cells, placed=across is not None) for number, cells in members.items()}


def _line(sheet: SheetVersion, cells: list[tuple[Hashable, tuple[int, int]]], placed: bool) -> Line:
    places = [place for place, _ in cells]
    contents = [sheet.outline[position] for _, position in cells]
    kinds: list[Any] = [type(each) if isinstance(each, float | str) else each for each in contents]
    results = [sheet.sheet.values.get(position) for _, position in cells]
    label = next((content for content in contents if isinstance(content, float | str)), None)
    if not placed:
        return Line(bag(contents), bag(kinds), frozenset(results), label)
    content, layout, values = (
        frozenset(zip(places, items, strict=True)) for items in (contents, kinds, results)
    )
    return Line(content, layout, values, label)


def bag(items: Iterable[Hashable]) -> frozenset[Hashable]:
    """A set that keeps repeats."""
    return frozenset((item, copy) for item, count in Counter(items).items() for copy in range(count))


def _cost(old: SheetVersion, new: SheetVersion, grid: Grid) -> tuple[float, int]:
    """The cost of the whole explanation, and the cells that it leaves different."""
    rows, columns = grid
    deleted = changed = shared = 0
    for (old_row, old_column), content in old.outline.items():
        row, column = rows.to_new(old_row), columns.to_new(old_column)
        if not row or not column:
            deleted += 1
            continue
        counterpart = new.outline.get((row, column))
        shared += counterpart is not None
        changed += counterpart != content
    inserted = sum(row in rows.inserted or column in columns.inserted for row, column in new.outline)
    changed += len(new.outline) - inserted - shared
    blocks = sum(len(spans(lines)) for axis in grid for lines in (axis.deleted, axis.inserted, axis.moved))
    return changed + _BLOCK_COST * blocks + _CELL_COST * (deleted + inserted), changed
