"""The numbers that a function finds among its arguments.

In a range or an array only numbers count; given directly, logicals and numeric text count too.
"""

from collections.abc import Iterable, Iterator, Sequence

from xlcarbon.formula.coercion import to_number
from xlcarbon.formula.values import NA, VALUE, Areas, ExcelError, Grid, Operand, Summary, require, summarize
from xlcarbon.workbook.model import ErrorValue, Value


def pieces(operands: Iterable[Operand]) -> Iterator[Operand]:
    """The operands, with each union or span of sheets taken apart."""
    for operand in operands:
        if isinstance(operand, Areas):
            yield from operand.grids
        else:
            yield operand


def raise_errors(values: Iterable[Value]) -> None:
    for value in values:
        if type(value) is ErrorValue:
            raise ExcelError(value)


def summaries(operands: Sequence[Operand]) -> list[Summary]:
    found = []
    for operand in pieces(operands):
        summary = operand.summary() if isinstance(operand, Grid) else summarize([to_number(operand)])
        if summary.error:
            # An error given directly comes before one in a range.
            raise_errors(given for given in operands if isinstance(given, ErrorValue))
            raise ExcelError(summary.error)
        found.append(summary)
    return found


def numbers(*operands: Operand, everything: bool = False) -> list[float]:
    """With `everything`, as in AVERAGEA, text in a range counts as 0 and a logical as 0 or 1."""
    found: list[float] = []
    for operand in pieces(operands):
        if not isinstance(operand, Grid):
            found.append(to_number(operand))
            continue
        values = operand.filled().values()
        own = [value for value in values if type(value) is float]
        if len(own) < len(values):
            raise_errors(values)
            if everything:
                own = [
                    0.0 if isinstance(value, str) else to_number(value)
                    for value in values
                    if value is not None
                ]
        found += own
    return found


def strict_numbers(*operands: Operand, blank: float | None = None) -> list[float]:
    """As the former Analysis ToolPak takes them: text must be a number, and a logical is #VALUE!."""
    found: list[float] = []
    for operand in pieces(operands):
        for value in operand.filled().values() if isinstance(operand, Grid) else [operand]:
            require(type(value) is not bool, VALUE)
            if value is not None:
                found.append(to_number(value))
            elif blank is not None:
                found.append(blank)
    return found


def aligned(*grids: Grid) -> list[Grid]:
    """Grids of one size, without the rows and columns at the end that are blank in all of them."""
    if len(grids) == 1:
        return [grids[0].filled()]
    filled = [grid.filled() for grid in grids]
    height, width = max(grid.height for grid in filled), max(grid.width for grid in filled)
    if (height, width) == (grids[0].height, grids[0].width):
        return list(grids)
    return [grid.part(0, 0, height, width) for grid in grids]


def number_pairs(first: Grid, second: Grid) -> tuple[list[float], list[float]]:
    """The numbers of two grids, at the places where both have one."""
    require(first.height * first.width == second.height * second.width, NA)
    if first.height == second.height:
        first, second = aligned(first, second)
    pairs = list(zip(first.values(), second.values(), strict=True))
    raise_errors(value for pair in pairs for value in pair)
    both = [(x, y) for x, y in pairs if type(x) is float and type(y) is float]
    return [x for x, _ in both], [y for _, y in both]


def number_rows(grid: Grid) -> list[list[float]]:
    """A matrix, which may hold nothing but numbers."""
    rows = [[value for value in row if type(value) is float] for row in grid.rows()]
    if any(len(row) < grid.width for row in rows):
        raise_errors(grid.values())
        raise ExcelError(VALUE)
    return rows
