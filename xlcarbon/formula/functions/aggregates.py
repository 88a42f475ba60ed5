"""Sums, counts and extremes."""

import math
from contextlib import suppress
from operator import mul

from xlcarbon.formula.coercion import to_number
from xlcarbon.formula.functions.adapter import Matrix, excel
from xlcarbon.formula.functions.collect import number_pairs, numbers, pieces, raise_errors, summaries
from xlcarbon.formula.operators import cancels
from xlcarbon.formula.values import DIV0, VALUE, ExcelError, Grid, Operand, Summary, add_up, require


def _total(parts: list[Summary]) -> float:
    terms = parts[0].numbers if len(parts) == 1 else [number for part in parts for number in part.numbers]
    total = add_up(terms, 0.0)
    # Like a formula's last `+`, the last addition gives 0 if it nearly cancels.
    return 0.0 if terms and cancels(total - terms[-1], total) else total


@excel("SUM")
def sum_(*operands: Operand) -> float:
    return _total(summaries(operands))


@excel("AVERAGE")
def average(*operands: Operand) -> float:
    parts = summaries(operands)
    return _total(parts) / sum(part.number_count for part in parts)


@excel("MIN")
def min_(*operands: Operand) -> float:
    low = min([part.low for part in summaries(operands)])
    return low if low < math.inf else 0.0


@excel("MAX")
def max_(*operands: Operand) -> float:
    high = max([part.high for part in summaries(operands)])
    return high if high > -math.inf else 0.0


@excel("COUNT")
def count(*operands: Operand) -> int:
    found = 0
    for operand in pieces(operands):
        if isinstance(operand, Grid):
            found += operand.summary().number_count
        else:
            with suppress(ExcelError):
                to_number(operand)
                found += 1
    return found


@excel("COUNTA")
def count_filled(*operands: Operand) -> int:
    return sum(item.summary().filled_count if isinstance(item, Grid) else 1 for item in pieces(operands))


@excel("COUNTBLANK")
def count_blank(cells: Grid) -> int:
    return cells.height * cells.width - sum(value not in (None, "") for value in cells.filled().values())


@excel("PRODUCT")
def product(*operands: Operand) -> float:
    return math.prod(numbers(*operands) or [0.0])


@excel("SUMSQ")
def sum_of_squares(*operands: Operand) -> float:
    return add_up((number * number for number in numbers(*operands)), 0.0)


@excel("AVERAGEA")
def average_of_all(*operands: Operand) -> float:
    found = numbers(*operands, everything=True)
    return add_up(found, 0.0) / len(found)


@excel("MINA")
def min_of_all(*operands: Operand) -> float:
    return min(numbers(*operands, everything=True), default=0.0)


@excel("MAXA")
def max_of_all(*operands: Operand) -> float:
    return max(numbers(*operands, everything=True), default=0.0)


@excel("SUMPRODUCT")
def sum_product(*grids: Matrix) -> float:
    height, width = grids[0].height, grids[0].width
    require(all((grid.height, grid.width) == (height, width) for grid in grids), VALUE)
    require(height * width > 1 or not any(type(grid.at(0, 0)) is str for grid in grids), VALUE)
    rows = max([grid.varying_rows() for grid in grids])
    products: list[float] = []
    for grid in grids:
        values = (grid if rows == height else grid.part(0, 0, rows, width)).values()
        factors = [value if type(value) is float else 0.0 for value in values]
        if factors != values:
            raise_errors(values)
        products = list(map(mul, products, factors)) if products else factors
    return add_up(products, 0.0) + add_up(products[-width:], 0.0) * (height - rows)


def _pairs(first: Grid, second: Grid) -> list[tuple[float, float]]:
    pairs = list(zip(*number_pairs(first, second), strict=True))
    require(pairs, DIV0)
    return pairs


@excel("SUMX2MY2")
def sum_of_square_differences(first: Matrix, second: Matrix) -> float:
    return sum(x * x - y * y for x, y in _pairs(first, second))


@excel("SUMX2PY2")
def sum_of_square_sums(first: Matrix, second: Matrix) -> float:
    return sum(x * x + y * y for x, y in _pairs(first, second))


@excel("SUMXMY2")
def sum_of_squared_differences(first: Matrix, second: Matrix) -> float:
    return sum((x - y) ** 2 for x, y in _pairs(first, second))


@excel("PERCENTOF")
def share_of(part: Operand, whole: Operand) -> float:
    return _total(summaries([part])) / _total(summaries([whole]))
