"""Sums, counts and extremes of the cells that meet criteria."""

from collections.abc import Collection, Sequence
from typing import Any

from xlcarbon.formula.functions.adapter import Cells, excel
from xlcarbon.formula.functions.collect import aligned
from xlcarbon.formula.functions.criteria import Ascending, matching
from xlcarbon.formula.functions.matching import match_key
from xlcarbon.formula.ranges import Range
from xlcarbon.formula.values import (
    VALUE,
    Array,
    ExcelError,
    Grid,
    Summary,
    add_up,
    merge,
    require,
    stretch,
    summarize,
)
from xlcarbon.workbook.model import Value

# So many times fewer positions are quicker to look up than to intersect.
_FEW = 20
_BLANK = Array(1, 1, [None])
# Smaller ranges are quicker to search again than their results are to remember.
_WORTH_REMEMBERING = 64


def _positions(grids: Sequence[Grid], criteria: Sequence[Value]) -> Collection[int]:
    if len(grids) == 1:
        return matching(grids[0], criteria[0])
    found = sorted(map(matching, grids, criteria), key=len)
    runs = [each for each in found if isinstance(each, range)]
    if len(runs) == len(found):
        return range(max(run.start for run in runs), min(run.stop for run in runs))
    positions = set(found[0])
    for others in found[1:]:
        if isinstance(others, range):
            positions = set(filter(others.__contains__, positions))
        elif type(others) is Ascending and len(positions) * _FEW < len(others):
            positions = set(filter(others.holds, positions))
        elif positions:
            positions.intersection_update(others)
    return positions


def _in_strips(grids: Sequence[Grid]) -> list[list[Grid]]:
    """Grids, which must be of one size, cut alike into strips that cover all that they hold."""
    for grid in grids[1:]:
        require(grid.height == grids[0].height and grid.width == grids[0].width, VALUE)
    filled = aligned(*grids)
    strips = filled[-1].strips()
    if len(strips) == 1:
        return [filled]
    return [[grid.part(start, 0, height, grid.width) for grid in filled] for start, height in strips]


def _select_in(target: Grid, grids: list[Grid], criteria: Sequence[Value]) -> Summary:
    def select(cells: Grid) -> Summary:
        positions = _positions(grids, criteria)
        if isinstance(positions, range) and positions and type(cells) is Range and cells.width == 1:
            # Totals up to a date, filled down, then share their blocks of rows as running totals do.
            summary = cells.part(positions.start, 0, len(positions), 1).summary()
        else:
            summary = summarize(cells.pick(sorted(positions)))
        return summary._replace(numbers=[add_up(summary.numbers, 0.0)])

    if target.height * target.width < _WORTH_REMEMBERING:
        return select(target)
    return target.memo((*[grid.identity() for grid in grids], *map(match_key, criteria)), select)


def _select(target: Grid, pairs: Sequence[Any]) -> Summary:
    """The target's numbers where every pair of a grid and a criterion is met. Other cells are not read."""
    parts = [_select_in(cells, grids, pairs[1::2]) for cells, *grids in _in_strips([target, *pairs[::2]])]
    summary = parts[0] if len(parts) == 1 else merge(parts)
    if summary.error:
        raise ExcelError(summary.error)
    return summary


def _shaped_like(cells: Grid, target: Grid | None) -> Grid:
    """SUMIF and AVERAGEIF heed only the first cell of the range to add."""
    if target is None:
        return cells
    if isinstance(target, Range) or (target.height >= cells.height and target.width >= cells.width):
        return target.part(0, 0, cells.height, cells.width)
    return Array(cells.height, cells.width, stretch(target, cells.height, cells.width))


@excel("SUMIFS", repeat=(Cells, Value))
def sum_ifs(target: Cells, cells: Cells, criterion: Value, *pairs: Any) -> float:
    return _select(target, (cells, criterion, *pairs)).numbers[0]


@excel("SUMIF")
def sum_if(cells: Cells, criterion: Value, target: Cells | None = None) -> float:
    return _select(_shaped_like(cells, target), (cells, criterion)).numbers[0]


@excel("AVERAGEIFS", repeat=(Cells, Value))
def average_ifs(target: Cells, cells: Cells, criterion: Value, *pairs: Any) -> float:
    summary = _select(target, (cells, criterion, *pairs))
    return summary.numbers[0] / summary.number_count


@excel("AVERAGEIF")
def average_if(cells: Cells, criterion: Value, target: Cells | None = None) -> float:
    summary = _select(_shaped_like(cells, target), (cells, criterion))
    return summary.numbers[0] / summary.number_count


@excel("MINIFS", repeat=(Cells, Value))
def min_ifs(target: Cells, cells: Cells, criterion: Value, *pairs: Any) -> float:
    summary = _select(target, (cells, criterion, *pairs))
    return summary.low if summary.number_count else 0.0


@excel("MAXIFS", repeat=(Cells, Value))
def max_ifs(target: Cells, cells: Cells, criterion: Value, *pairs: Any) -> float:
    summary = _select(target, (cells, criterion, *pairs))
    return summary.high if summary.number_count else 0.0


@excel("COUNTIFS", "COUNTIF", repeat=(Cells, Value))
def count_ifs(*pairs: Any) -> int:
    criteria, count, unread = pairs[1::2], 0, pairs[0].height * pairs[0].width
    for grids in _in_strips(pairs[::2]):
        count += len(_positions(grids, criteria))
        unread -= grids[0].height * grids[0].width
    return count + unread if unread and all(matching(_BLANK, criterion) for criterion in criteria) else count
