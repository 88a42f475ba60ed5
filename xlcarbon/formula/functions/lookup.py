"""Lookups in tables."""

from xlcarbon.formula.coercion import Scalar, compare, to_text
from xlcarbon.formula.functions.adapter import ArrayOperand, Matrix, excel, to_grid
from xlcarbon.formula.functions.matching import (
    find_exact,
    find_first,
    find_sorted,
    match_key,
    wildcard_pattern,
)
from xlcarbon.formula.functions.patterns import find_matches
from xlcarbon.formula.ranges import Range
from xlcarbon.formula.values import (
    NA,
    OMITTED,
    REF,
    VALUE,
    Areas,
    ExcelError,
    Grid,
    Operand,
    require,
)
from xlcarbon.workbook.model import ErrorValue, Value

# INDEX(A1:C1,2) differs from INDEX(A1:C1,2,), whose empty argument is 0.
_NO_COLUMN = -(2**62)


@excel("VLOOKUP", resets=True)
def vlookup(wanted: Scalar, table: Matrix, column: int, approximate: bool = True) -> Value:
    row = (find_sorted if approximate else find_exact)(wanted, table.part(0, 0, table.height, 1))
    if row is None:
        return NA
    require(column >= 1, VALUE)
    return table.at(row, column - 1) if column <= table.width else REF


@excel("HLOOKUP", resets=True)
def hlookup(wanted: Scalar, table: Matrix, row: int, approximate: bool = True) -> Value:
    column = (find_sorted if approximate else find_exact)(wanted, table.part(0, 0, 1, table.width))
    if column is None:
        return NA
    require(row >= 1, VALUE)
    return table.at(row - 1, column) if row <= table.height else REF


@excel("MATCH")
def match(wanted: Scalar, line: Grid, order: float = 1.0) -> Value | int:
    if line.height > 1 and line.width > 1:
        return NA
    position = find_sorted(wanted, line, descending=order < 0) if order else find_exact(wanted, line)
    return NA if position is None else position + 1


@excel("LOOKUP")
def lookup(wanted: Scalar, table: Matrix, results: Matrix | None = None) -> Value:
    across = table.width > table.height
    position = find_sorted(
        wanted, table.part(0, 0, 1, table.width) if across else table.part(0, 0, table.height, 1)
    )
    if position is None:
        return NA
    if results is None:
        return table.at(table.height - 1, position) if across else table.at(position, table.width - 1)
    # A range of results that is too short is read past its end.
    require(min(results.height, results.width) == 1, NA)
    require(isinstance(results, Range) or position < results.height * results.width, NA)
    return results.at(position, 0) if results.height > 1 else results.at(0, position)


@excel("INDEX", reference=True, resets=True)
def index(source: ArrayOperand, row: int, column: int = _NO_COLUMN, area: int | None = None) -> Operand:
    if isinstance(source, Areas):
        require(not source.across_sheets, VALUE)
    grids = source.grids if isinstance(source, Areas) else (to_grid(source),)
    if area is not None:
        require(area >= 1, VALUE)
        require(area <= len(grids), REF)
    grid = grids[(area or 1) - 1]
    if column == _NO_COLUMN:
        if grid.height == 1:
            row, column = 1, row
        else:
            require(grid.width == 1 or row < 0 or not isinstance(grid, Range), REF)
            column = 0
    if not (0 <= row <= grid.height and 0 <= column <= grid.width):
        return VALUE if row < 0 or column < 0 else REF
    height, width = 1 if row else grid.height, 1 if column else grid.width
    found = grid.part(row and row - 1, column and column - 1, height, width)
    return found.at(0, 0) if height == width == 1 and not isinstance(found, Range) else found


def _search(wanted: Scalar, line: Grid, mode: int, order: int) -> int | None:
    """The position that XLOOKUP and XMATCH find."""
    require(mode in (-1, 0, 1, 2, 3) and order in (-2, -1, 1, 2) and min(line.height, line.width) == 1, VALUE)
    if abs(order) == 2:
        require(mode < 2, VALUE)
        return _search_halving(wanted, line, mode, descending=order < 0)
    if order == 1 and wanted is not None and mode != 3:
        position = find_exact(wanted, line, wildcards=mode == 2)
        if position is not None or mode in (0, 2):
            return position
    values = line.part(0, 0, line.varying_rows(), line.width).values()[::order]
    if mode == 2 and type(wanted) is str:
        position = find_first(values, wildcard_pattern(wanted).match)
    elif mode == 3:
        position = find_first(values, lambda text: any(find_matches(text, to_text(wanted))))
    else:
        position = _nearest(wanted, values, mode if mode != 2 else 0)
    return position if position is None or order == 1 else len(values) - 1 - position


def _order(left: Scalar, right: Scalar) -> int:
    """As `compare`, but blanks come last."""
    return (left is None) - (right is None) if left is None or right is None else compare(left, right)


def _nearest(wanted: Scalar, values: list[Value], side: int) -> int | None:
    key = match_key(wanted)
    best: tuple[int, Scalar] | None = None
    for position, value in enumerate(values):
        if match_key(value) == key:
            return position
        if isinstance(value, ErrorValue) or not side or _order(value, wanted) != side:
            continue
        if best is None or _order(best[1], value) == side:
            best = position, value
    return best[0] if best else None


def _search_halving(wanted: Scalar, line: Grid, side: int, descending: bool) -> int | None:
    values = line.filled().values()
    low, high, exact = 0, len(values) - 1, None
    while low <= high:
        middle = (low + high) // 2
        value = values[middle]
        order = 1 if isinstance(value, ErrorValue) else _order(value, wanted)
        if order == 0:
            exact = middle
        if (order >= 0) if descending else (order < 0):
            low = middle + 1
        else:
            high = middle - 1
    if exact is not None or not side:
        return exact
    position = low if (side > 0) != descending else high
    return position if 0 <= position < len(values) else None


@excel("XMATCH", modern=True)
def xmatch(wanted: Scalar, line: Matrix, mode: int = 0, order: int = 1) -> Value | int:
    position = _search(wanted, line, mode, order)
    return NA if position is None else position + 1


@excel("XLOOKUP", reference=True, modern=True)
def xlookup(
    wanted: Scalar, line: Matrix, results: Matrix, otherwise: Operand = OMITTED, mode: int = 0, order: int = 1
) -> Operand:
    down = line.width == 1 and line.height == results.height
    if not down and not (line.height == 1 and line.width == results.width):
        raise ExcelError(VALUE)
    position = _search(wanted, line, mode, order)
    if position is None:
        return NA if otherwise is OMITTED else otherwise
    found = (
        results.part(position, 0, 1, results.width) if down else results.part(0, position, results.height, 1)
    )
    return found.at(0, 0) if found.height == found.width == 1 and not isinstance(found, Range) else found
