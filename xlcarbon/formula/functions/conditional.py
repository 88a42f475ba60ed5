"""Sums, counts and extremes of the cells that meet criteria."""

from collections.abc import Sequence
from typing import Any

from xlcarbon.formula.functions.adapter import Cells, excel
from xlcarbon.formula.functions.collect import aligned
from xlcarbon.formula.functions.criteria import matching
from xlcarbon.formula.functions.matching import match_key
from xlcarbon.formula.ranges import Range
from xlcarbon.formula.values import (
    VALUE,
    Array,
    ExcelError,
    Grid,
    Summary,
    add_up,
    require,
    stretch,
    summarize,
)
from xlcarbon.workbook.model import Value

_BLANK = Array(1, 1, [None])
# Smaller ranges are quicker to search again than their results are to remember.
_WORTH_REMEMBERING = 200


def _positions(grids: Sequence[Grid], criteria: Sequence[Value]) -> list[int]:
    found = sorted(map(matching, grids, criteria), key=len)
    if len(found) == 1 or not found[0]:
        return found[0]
    return sorted(set(found[0]).intersection(*found[1:]))


def _check_sizes(grids: Sequence[Grid]) -> None:
    require(all((grid.height, grid.width) == (grids[0].height, grids[0].width) for grid in grids), VALUE)


def _select(target: Grid, pairs: Sequence[Any]) -> Summary:
    """The target's numbers where every pair of a grid and a criterion is met. Other cells are not read."""
    criteria = pairs[1::2]
    _check_sizes([target, *pairs[::2]])
    target, *grids = aligned(target, *pairs[::2])

    def select(cells: Grid) -> Summary:
        summary = summarize(
            [cells.at(*divmod(position, cells.width)) for position in _positions(grids, criteria)]
        )
        return summary._replace(numbers=[add_up(summary.numbers, 0.0)])

    if target.height * target.width < _WORTH_REMEMBERING:
        summary = select(target)
    else:
        summary = target.memo((*[grid.identity() for grid in grids], *map(match_key, criteria)), select)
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
    criteria = pairs[1::2]
    _check_sizes(pairs[::2])
    grids = aligned(*pairs[::2])
    count = len(_positions(grids, criteria))
    unread = pairs[0].height * pairs[0].width - grids[0].height * grids[0].width
    return count + unread if unread and all(matching(_BLANK, criterion) for criterion in criteria) else count
