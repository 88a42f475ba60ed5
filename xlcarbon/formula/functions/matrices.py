"""Matrix algebra."""

import math
from operator import mul

from xlcarbon.formula.functions.adapter import Matrix, excel
from xlcarbon.formula.functions.collect import number_rows
from xlcarbon.formula.values import VALUE, Array, Grid, Unsupported, add_up, check_size, require

_MOST_PRODUCTS = 200_000_000


def _check_work(products: int) -> None:
    if products > _MOST_PRODUCTS:
        raise Unsupported(f"the matrix needs more than {_MOST_PRODUCTS:,} multiplications")


def _finite(rows: list[list[float]]) -> Array:
    require(all(math.isfinite(value) for row in rows for value in row))
    return Array.of(rows)


@excel("MMULT")
def multiply(left: Matrix, right: Matrix) -> Array:
    rows, columns = number_rows(left), list(zip(*number_rows(right), strict=True))
    require(left.width == right.height, VALUE)
    check_size(left.height, right.width)
    _check_work(left.height * left.width * right.width)
    return _finite([[add_up(map(mul, row, column), 0.0) for column in columns] for row in rows])


def _identity(size: int) -> list[list[float]]:
    check_size(size, size)
    return [[float(row == column) for column in range(size)] for row in range(size)]


@excel("MUNIT")
def unit(size: int) -> Array:
    require(size >= 1, VALUE)
    return Array.of(_identity(size))


def _eliminate(grid: Grid) -> tuple[float, list[list[float]]]:
    """The determinant and the inverse, which is empty if there is none. Gauss-Jordan with pivoting."""
    size, matrix = grid.height, number_rows(grid)
    require(grid.width == size, VALUE)
    _check_work(2 * size**3)
    rows = [row + extra for row, extra in zip(matrix, _identity(size), strict=True)]
    determinant = 1.0
    for at in range(size):
        sizes = [abs(row[at]) for row in rows]
        best = sizes.index(max(sizes[at:]), at)
        rows[at], rows[best] = rows[best], rows[at]
        pivot = rows[at][at]
        if not pivot:
            return 0.0, []
        determinant *= pivot if best == at else -pivot
        for index, row in enumerate(rows):
            if index != at and (factor := row[at] / pivot):
                rows[index] = [value - factor * above for value, above in zip(row, rows[at], strict=True)]
    return determinant, [[value / row[at] for value in row[size:]] for at, row in enumerate(rows)]


@excel("MDETERM")
def determinant_of(grid: Matrix) -> float:
    return _eliminate(grid)[0]


@excel("MINVERSE")
def inverse_of(grid: Matrix) -> Array:
    inverse = _eliminate(grid)[1]
    require(inverse)
    return _finite(inverse)
