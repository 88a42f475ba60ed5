"""Functions that apply a LAMBDA."""

from collections import deque
from collections.abc import Iterator

from xlcarbon.formula.functions.adapter import ArrayOperand, Matrix, excel, to_grid
from xlcarbon.formula.ranges import Range, dereference
from xlcarbon.formula.values import (
    CALC,
    NA,
    OMITTED,
    VALUE,
    Array,
    ExcelError,
    Grid,
    Lambda,
    Operand,
    check_size,
    first_value,
    require,
)
from xlcarbon.workbook.model import Value


def _item(grid: Grid, row: int, column: int) -> Operand:
    """A cell of a range is passed on as a reference."""
    if row >= grid.height or column >= grid.width:
        return NA
    return grid.part(row, column, 1, 1) if isinstance(grid, Range) else grid.at(row, column)


def _single(result: Operand) -> Value:
    require(not isinstance(result, Grid) or result.height == result.width == 1, CALC)
    return first_value(result)


def _places(height: int, width: int) -> list[tuple[int, int]]:
    check_size(height, width)
    return [(row, column) for row in range(height) for column in range(width)]


@excel("MAP")
def map_(first: ArrayOperand, second: ArrayOperand, *others: ArrayOperand) -> Array:
    *operands, function = first, second, *others
    if not isinstance(function, Lambda):
        raise ExcelError(VALUE)
    grids = [to_grid(operand) for operand in operands]
    height, width = max(grid.height for grid in grids), max(grid.width for grid in grids)
    results = [function.call(*[_item(grid, *place) for grid in grids]) for place in _places(height, width)]
    return Array(height, width, list(map(_single, results)))


@excel("MAKEARRAY")
def make_array(height: int, width: int, function: Lambda) -> Array:
    require(min(height, width) >= 1, VALUE)
    return Array(
        height, width, [_single(function.call(row + 1.0, at + 1.0)) for row, at in _places(height, width)]
    )


@excel("BYROW")
def by_row(grid: Matrix, function: Lambda) -> Array:
    return Array.of(
        [[_single(function.call(grid.part(row, 0, 1, grid.width)))] for row in range(grid.height)]
    )


@excel("BYCOL")
def by_column(grid: Matrix, function: Lambda) -> Array:
    return Array.of([[_single(function.call(grid.part(0, at, grid.height, 1))) for at in range(grid.width)]])


def _running(start: Operand, grid: Grid, function: Lambda) -> Iterator[Operand]:
    for place in _places(grid.height, grid.width):
        start = _item(grid, *place) if start is OMITTED else function.call(start, _item(grid, *place))
        yield start


@excel("REDUCE")
def reduce(start: ArrayOperand, grid: Matrix, function: Lambda) -> Operand:
    return dereference(deque(_running(start, grid, function), maxlen=1)[0])


@excel("SCAN")
def scan(start: ArrayOperand, grid: Matrix, function: Lambda) -> Array:
    return Array(grid.height, grid.width, list(map(_single, _running(start, grid, function))))
