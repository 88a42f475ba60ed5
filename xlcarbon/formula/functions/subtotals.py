"""SUBTOTAL and AGGREGATE, which leave out hidden rows and other subtotals."""

import re
from itertools import product

from xlcarbon.formula import doubts
from xlcarbon.formula.functions import aggregates, statistics
from xlcarbon.formula.functions.adapter import ArrayOperand, excel, to_grid
from xlcarbon.formula.functions.collect import pieces
from xlcarbon.formula.ranges import Range
from xlcarbon.formula.values import (
    VALUE,
    Areas,
    Array,
    Grid,
    GridArray,
    Operand,
    check_size,
    elementwise,
    require,
)
from xlcarbon.workbook.model import ErrorValue, Formula, Position, Value

_BY_NUMBER = (
    *(aggregates.average, aggregates.count, aggregates.count_filled, aggregates.max_, aggregates.min_),
    *(aggregates.product, statistics.stdev_sample, statistics.stdev_population, aggregates.sum_),
    *(statistics.var_sample, statistics.var_population, statistics.median, statistics.mode),
    *(statistics.large, statistics.small, statistics.percentile, statistics.quartile),
    *(statistics.percentile_exclusive, statistics.quartile_exclusive),
)
_FIRST_WITH_RANK = 14
_CALLS_SUBTOTAL = re.compile(r'(?:"[^"]*"|[^"])*?\b(?:SUBTOTAL|AGGREGATE)\(', re.IGNORECASE)


def _subtotal_rows(formulas: dict[Position, Formula]) -> dict[int, set[int]]:
    """By column."""
    rows: dict[int, set[int]] = {}
    for (row, column), formula in formulas.items():
        if _is_subtotal(formula.text):
            rows.setdefault(column, set()).add(row)
    return rows


def _visible(cells: Range, skip_hidden: bool, skip_subtotals: bool) -> Grid:
    cells, values = cells.filled(), cells.sheet
    sheet = values.evaluation.program.names.sheets[values.name]
    # While a filter is on, Excel takes every hidden row as filtered out.
    hidden = sheet.hidden_rows if skip_hidden or sheet.filtered else ()
    skipped = (
        values.evaluation.memo(("subtotals", values.name), _subtotal_rows, values.formulas)
        if skip_subtotals
        else {}
    )
    columns = range(cells.left, cells.right + 1)
    if not hidden and skipped.keys().isdisjoint(columns):
        return cells
    check_size(cells.height, cells.width)
    rows = [row for row in range(cells.top, cells.bottom + 1) if row not in hidden]
    if len(rows) < cells.height:
        doubts.note(doubts.HIDDEN)
    return _column([values[row, at] for row, at in product(rows, columns) if row not in skipped.get(at, ())])


def _is_subtotal(text: str) -> bool:
    upper = text.upper()
    return ("SUBTOTAL(" in upper or "AGGREGATE(" in upper) and bool(_CALLS_SUBTOTAL.match(text))


def _gather(operands: tuple[Operand, ...], skip_hidden: bool, skip_subtotals: bool) -> list[Grid]:
    require(not any(isinstance(operand, Areas) and operand.across_sheets for operand in operands), VALUE)
    return [
        _visible(operand, skip_hidden, skip_subtotals) if isinstance(operand, Range) else to_grid(operand)
        for operand in pieces(operands)
    ]


def _column(values: list[Value]) -> Array:
    return Array(len(values) or 1, 1, values or [None])


@excel("SUBTOTAL")
def subtotal(number: int, first: Operand, *others: Operand) -> Operand:
    require(1 <= number <= 11 or 101 <= number <= 111, VALUE)
    if isinstance(first, GridArray):
        each = Array(first.height, first.width, first.grids)
        return elementwise(lambda cells: subtotal(float(number), cells, *others), each)
    return _BY_NUMBER[number % 100 - 1](*_gather((first, *others), number > 100, skip_subtotals=True))


@excel("AGGREGATE")
def aggregate(number: int, options: int, first: ArrayOperand, *others: Operand) -> Operand:
    require(1 <= number <= len(_BY_NUMBER) and 0 <= options <= 7, VALUE)
    ranked = number >= _FIRST_WITH_RANK
    require(len(others) == 1 or not ranked, VALUE)
    grids = _gather((first,) if ranked else (first, *others), options % 2 == 1, options < 4)
    values = [value for grid in grids for value in grid.values()]
    if options & 2:
        values = [value for value in values if not isinstance(value, ErrorValue)]
    return _BY_NUMBER[number - 1](_column(values), *others[:ranked])
