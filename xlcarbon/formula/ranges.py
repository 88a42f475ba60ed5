"""References: grids whose values are read from a sheet, and calculated, only when they are needed."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from itertools import product, repeat
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from xlcarbon.formula.limits import MAX_ARRAY_SIZE
from xlcarbon.formula.values import (
    OMITTED,
    REF,
    VALUE,
    Areas,
    Grid,
    Operand,
    Summary,
    check_size,
    merge,
    summarize,
)
from xlcarbon.workbook.model import ErrorValue, Value

if TYPE_CHECKING:
    from xlcarbon.formula.evaluation import SheetValues

T = TypeVar("T")

# Fewer cells than this are quicker to read again than to remember.
_WORTH_REMEMBERING = 12
# Taller ranges are summed in blocks of rows, which running totals share.
_TALL = 256
_BLOCK = 16
# A range met with this many heights is taken as a growing one.
_GROWING = 8


class Place(NamedTuple):
    """The cell whose formula is being calculated."""

    sheet: SheetValues
    row: int
    column: int


class Range(Grid):
    __slots__ = ("left", "sheet", "top")

    def __init__(self, sheet: SheetValues, top: int, left: int, height: int, width: int) -> None:
        self.sheet, self.top, self.left, self.height, self.width = sheet, top, left, height, width

    @property
    def bottom(self) -> int:
        return self.top + self.height - 1

    @property
    def right(self) -> int:
        return self.left + self.width - 1

    def at(self, row: int, column: int) -> Value:
        return self.sheet[self.top + row, self.left + column]

    def part(self, row: int, column: int, height: int, width: int) -> Range:
        return Range(self.sheet, self.top + row, self.left + column, height, width)

    def pick(self, positions: list[int]) -> list[Value]:
        if self.width > 1:
            return super().pick(positions)
        return list(map(self.sheet.__getitem__, zip(map(self.top.__add__, positions), repeat(self.left))))

    def filled(self) -> Range:
        height, width = self.sheet.last_row - self.top + 1, self.sheet.last_column - self.left + 1
        if height >= self.height and width >= self.width:
            return self
        return self.part(0, 0, max(1, min(height, self.height)), max(1, min(width, self.width)))

    def varying_rows(self) -> int:
        return max(1, min(self.height, self.sheet.last_row - self.top + 2))

    def strips(self) -> list[tuple[int, int]]:
        """A range that grows from row to row, as `$A$1:A5` does, is cut so that its copies share strips."""
        if self.height <= _TALL:
            return [(0, self.height)]
        heights: set[int] = self.part(0, 0, 1, self.width).memo("heights", lambda _: set())
        if len(heights) < _GROWING:
            heights.add(self.height)
            return [(0, self.height)]
        strips, start = [], 0
        while rest := self.height - start:
            size = 1 << (rest.bit_length() - 1) if rest >= _BLOCK else rest
            strips.append((start, size))
            start += size
        return strips

    def identity(self) -> Hashable:
        return self.sheet.name, self.top, self.left, self.height, self.width

    def memo(self, key: Hashable, build: Callable[[Any], T]) -> T:
        sheet = self.sheet
        return sheet.evaluation.memo(
            (key, sheet.name, self.top, self.left, self.height, self.width), build, self
        )

    def values(self) -> list[Value]:
        if self.height * self.width < _WORTH_REMEMBERING:
            return self._read()
        check_size(self.height, self.width)
        return self.memo("values", Range._read)

    def _read(self) -> list[Value]:
        rows = self.varying_rows()
        positions = product(range(self.top, self.top + rows), range(self.left, self.left + self.width))
        values = list(map(self.sheet.__getitem__, positions))
        return values if rows == self.height else values + [None] * ((self.height - rows) * self.width)

    def summary(self) -> Summary:
        filled = self.filled()
        if filled.height * filled.width > MAX_ARRAY_SIZE:
            return filled.memo("summary", Range._sparse_summary)
        if filled.height > _TALL:
            return filled._tall_summary()
        return summarize(filled._read())

    def _sparse_summary(self) -> Summary:
        rows, columns = range(self.top, self.bottom + 1), range(self.left, self.right + 1)
        used = sorted(at for at in self.sheet.used_positions() if at[0] in rows and at[1] in columns)
        return merge([summarize([self.sheet[position] for position in used])])

    def _tall_summary(self) -> Summary:
        head, tail = -(self.top - 1) % _BLOCK, self.bottom % _BLOCK
        blocks = self.part(head, 0, self.height - head - tail, self.width)
        parts = [summarize(self.part(0, 0, head, self.width)._read())] if head else []
        parts.append(blocks.memo("summary", Range._block_summary))
        if tail:
            parts.append(summarize(self.part(self.height - tail, 0, tail, self.width)._read()))
        return merge(parts)

    def _block_summary(self) -> Summary:
        """Split at the roundest row in binary, so that overlapping ranges come to the same parts."""
        if self.height == _BLOCK:
            return merge([summarize(self._read())])
        start, last = self.top - 1, self.bottom - 1
        bits = (start ^ last).bit_length() - 1
        upper = (last >> bits << bits) - start
        halves = self.part(0, 0, upper, self.width), self.part(upper, 0, self.height - upper, self.width)
        return merge([half.memo("summary", Range._block_summary) for half in halves])


def between(sheet: SheetValues, top: int, left: int, bottom: int, right: int) -> Range:
    """The range with these corners, in either order."""
    if top > bottom:
        top, bottom = bottom, top
    if left > right:
        left, right = right, left
    return Range(sheet, top, left, bottom - top + 1, right - left + 1)


def intersect(operand: Operand, row: int, column: int) -> Operand:
    """Implicit intersection: of a range, the value in line with the formula's own cell."""
    if type(operand) is not Range:
        return dereference(operand)
    down = 0 if operand.height == 1 else row - operand.top
    across = 0 if operand.width == 1 else column - operand.left
    if 0 <= down < operand.height and 0 <= across < operand.width:
        return operand.sheet[operand.top + down, operand.left + across]
    return VALUE


def dereference(operand: Operand) -> Operand:
    """An operand as an array formula takes it: the value of one cell, or the whole grid."""
    if type(operand) is Range:
        return operand.at(0, 0) if operand.height == operand.width == 1 else operand
    if type(operand) is Areas:
        return REF if operand.across_sheets else VALUE
    return None if operand is OMITTED else operand


def _ranges(*operands: Operand) -> list[Range] | ErrorValue:
    """The ranges that a reference operator works on, which must share a sheet."""
    found: list[Range] = []
    for operand in operands:
        for grid in operand.grids if isinstance(operand, Areas) else [operand]:
            if not isinstance(grid, Range):
                return grid if isinstance(grid, ErrorValue) else VALUE
            found.append(grid)
    return found if all(grid.sheet is found[0].sheet for grid in found) else VALUE


def span(left: Operand, right: Operand) -> Operand:
    """The `:` operator."""
    ranges = _ranges(left, right)
    if isinstance(ranges, ErrorValue):
        return ranges
    tops, lefts, bottoms, rights = zip(
        *[(at.top, at.left, at.bottom, at.right) for at in ranges], strict=True
    )
    return between(ranges[0].sheet, min(tops), min(lefts), max(bottoms), max(rights))


def union(left: Operand, right: Operand) -> Operand:
    ranges = _ranges(left, right)
    return ranges if isinstance(ranges, ErrorValue) else Areas(tuple(ranges))


def overlap(left: Operand, right: Operand) -> Operand:
    """The space operator."""
    firsts, seconds = _ranges(left), _ranges(right)
    if isinstance(firsts, ErrorValue):
        return firsts
    if isinstance(seconds, ErrorValue):
        return seconds
    if firsts[0].sheet is not seconds[0].sheet:
        return VALUE
    check_size(len(firsts), len(seconds))
    shared = []
    for first, second in product(firsts, seconds):
        top, bottom = max(first.top, second.top), min(first.bottom, second.bottom)
        start, end = max(first.left, second.left), min(first.right, second.right)
        if top <= bottom and start <= end:
            shared.append(between(first.sheet, top, start, bottom, end))
    if len(shared) > 1:
        return Areas(tuple(shared))
    return shared[0] if shared else ErrorValue.NULL
