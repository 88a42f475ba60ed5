"""Arrays cut, joined, filtered and sorted."""

from typing import Any

from xlcarbon.formula.coercion import to_integer, to_logical
from xlcarbon.formula.functions.adapter import ArrayOperand, Matrix, excel, to_grid
from xlcarbon.formula.functions.matching import match_key, sort_key
from xlcarbon.formula.ranges import dereference
from xlcarbon.formula.values import (
    CALC,
    NA,
    NUM,
    OMITTED,
    REF,
    VALUE,
    Array,
    Grid,
    Operand,
    check_size,
    first_value,
    require,
)
from xlcarbon.workbook.model import ErrorValue, Value

Lines = list[list[Value]]
_TYPE_ORDER = (float, str, bool, ErrorValue)


def _lines(grid: Grid, columns: bool) -> Lines:
    return grid.columns() if columns else grid.rows()


def _array(lines: Lines, columns: bool) -> Array:
    return Array.of(list(zip(*lines, strict=True)) if columns else lines)


def _padded(lines: Lines, padding: Value = NA) -> Lines:
    length = max(map(len, lines))
    check_size(len(lines), length)
    return [line + [padding] * (length - len(line)) for line in lines]


@excel("TRANSPOSE")
def transpose(grid: Matrix) -> Array:
    return Array.of(grid.columns())


@excel("SEQUENCE", modern=True)
def sequence(height: int = 1, width: int = 1, start: float = 1.0, step: float = 1.0) -> Array:
    require(min(height, width) >= 0, VALUE)
    require(height and width, CALC)
    check_size(height, width)
    return Array(height, width, [start + step * index for index in range(height * width)])


@excel("VSTACK")
def stack_down(*grids: Matrix) -> Array:
    check_size(sum(grid.height for grid in grids), max(grid.width for grid in grids))
    return _array(_padded([row for grid in grids for row in grid.rows()]), columns=False)


@excel("HSTACK")
def stack_across(*grids: Matrix) -> Array:
    check_size(max(grid.height for grid in grids), sum(grid.width for grid in grids))
    return _array(_padded([column for grid in grids for column in grid.columns()]), columns=True)


def _taken(size: int, count: int | None) -> range:
    return range(size) if count is None else range(size)[:count] if count >= 0 else range(size)[count:]


def _kept(size: int, dropped: int | None) -> range:
    return range(size)[:dropped] if dropped and dropped < 0 else range(size)[dropped:]


def _window(grid: Grid, rows: range, columns: range) -> Grid:
    require(rows and columns, CALC)
    return grid.part(rows[0], columns[0], len(rows), len(columns))


@excel("TAKE", reference=True)
def take(grid: Matrix, rows: int | None = None, columns: int | None = None) -> Grid:
    return _window(grid, _taken(grid.height, rows), _taken(grid.width, columns))


@excel("DROP", reference=True)
def drop(grid: Matrix, rows: int | None = None, columns: int | None = None) -> Grid:
    return _window(grid, _kept(grid.height, rows), _kept(grid.width, columns))


def _trimmed(lines: Lines, size: int, ends: int) -> range:
    require(0 <= ends <= 3, VALUE)
    used = [at for at, line in enumerate(lines) if line.count(None) < len(line)]
    require(used, REF)
    return range(used[0] if ends & 1 else 0, used[-1] + 1 if ends & 2 else size)


@excel("TRIMRANGE", "_TRO_ALL", reference=True, modern=True)
def trim_range(grid: Matrix, rows: int = 3, columns: int = 3) -> Grid:
    filled = grid.filled()
    return _window(
        grid, _trimmed(filled.rows(), grid.height, rows), _trimmed(filled.columns(), grid.width, columns)
    )


@excel("_TRO_LEADING", reference=True)
def trim_leading(grid: Matrix) -> Operand:
    return trim_range(grid, 1.0, 1.0)


@excel("_TRO_TRAILING", reference=True)
def trim_trailing(grid: Matrix) -> Operand:
    return trim_range(grid, 2.0, 2.0)


@excel("EXPAND", modern=True)
def expand(grid: Matrix, height: int | None = None, width: int | None = None, padding: Value = NA) -> Array:
    height, width = grid.height if height is None else height, grid.width if width is None else width
    require(height >= grid.height and width >= grid.width, VALUE)
    check_size(height, width)
    return Array.of(
        [row + [padding] * (width - len(row)) for row in grid.rows() + [[]] * (height - grid.height)]
    )


def _choose(grid: Grid, choices: tuple[Grid, ...], columns: bool) -> Array:
    lines = _lines(grid, columns)
    indexes = [to_integer(value) for choice in choices for value in choice.values()]
    require(all(0 < abs(index) <= len(lines) for index in indexes), VALUE)
    check_size(len(indexes), len(lines[0]))
    return _array([lines[index - (index > 0)] for index in indexes], columns)


@excel("CHOOSEROWS")
def choose_rows(grid: Matrix, first: Matrix, *others: Matrix) -> Array:
    return _choose(grid, (first, *others), columns=False)


@excel("CHOOSECOLS")
def choose_columns(grid: Matrix, first: Matrix, *others: Matrix) -> Array:
    return _choose(grid, (first, *others), columns=True)


def _flattened(grid: Grid, skip: int, by_column: bool) -> Lines:
    require(0 <= skip <= 3, VALUE)
    skipped = (type(None),) * (skip & 1) + (ErrorValue,) * (skip >> 1)
    lines = _lines(grid.filled() if skip & 1 else grid, by_column)
    return [[value for line in lines for value in line if not isinstance(value, skipped)]]


@excel("TOROW")
def to_row(grid: Matrix, skip: int = 0, by_column: bool = False) -> Array:
    return _array(_flattened(grid, skip, by_column), columns=False)


@excel("TOCOL")
def to_column(grid: Matrix, skip: int = 0, by_column: bool = False) -> Array:
    return _array(_flattened(grid, skip, by_column), columns=True)


def _wrapped(line: Grid, length: int, padding: Value) -> Lines:
    require(min(line.height, line.width) == 1, VALUE)
    require(length >= 1, NUM)
    check_size(length, 1)
    values = line.values() + [padding] * (-line.height * line.width % length)
    return [values[start : start + length] for start in range(0, len(values), length)]


@excel("WRAPROWS", modern=True)
def wrap_rows(line: Matrix, length: int, padding: Value = NA) -> Array:
    return _array(_wrapped(line, length, padding), columns=False)


@excel("WRAPCOLS", modern=True)
def wrap_columns(line: Matrix, length: int, padding: Value = NA) -> Array:
    return _array(_wrapped(line, length, padding), columns=True)


def _runs_across(grid: Grid, line: Grid) -> bool:
    """Whether a line has a value for each column of the grid, rather than for each row."""
    down = line.width == 1 and line.height == grid.height
    require(down or (line.height == 1 and line.width == grid.width), VALUE)
    return not down


@excel("FILTER")
def filter_(grid: Matrix, keep: Matrix, otherwise: Operand = OMITTED) -> Operand:
    columns, rows = _runs_across(grid, keep), keep.varying_rows()
    if not columns and rows < keep.height and not to_logical(keep.at(rows, 0)):
        grid, keep = grid.part(0, 0, rows, grid.width), keep.part(0, 0, rows, 1)
    lines = [
        line for line, kept in zip(_lines(grid, columns), keep.values(), strict=True) if to_logical(kept)
    ]
    if lines:
        return _array(lines, columns)
    return CALC if otherwise is OMITTED else dereference(otherwise)


@excel("UNIQUE")
def unique(grid: Matrix, columns: bool = False, only_once: bool = False) -> Array:
    if not columns:
        grid = grid.part(0, 0, min(grid.height, grid.varying_rows() + 1), grid.width)
    groups: dict[object, Lines] = {}
    for line in _lines(grid, columns):
        groups.setdefault(tuple(map(match_key, line)), []).append(line)
    return _array([group[0] for group in groups.values() if len(group) == 1 or not only_once], columns)


def _order_key(value: Value) -> tuple[int, Any]:
    return _TYPE_ORDER.index(type(value)), list(ErrorValue).index(value) if isinstance(
        value, ErrorValue
    ) else sort_key(value)


def _sort(lines: Lines, keys: list[tuple[list[Value], int]]) -> Lines:
    """By several keys, each with its direction. Blanks come last in either direction."""
    order = list(range(len(lines)))
    for values, direction in reversed(keys):
        require(direction in (1, -1), VALUE)
        ranks = {at: _order_key(value) for at, value in enumerate(values) if value is not None}
        ranked = sorted((at for at in order if at in ranks), key=ranks.__getitem__, reverse=direction < 0)
        order = ranked + [at for at in order if at not in ranks]
    return [lines[at] for at in order]


@excel("SORT")
def sort(
    grid: Matrix, by: Matrix | None = None, orders: Matrix | None = None, columns: bool = False
) -> Array:
    lines = _lines(grid, columns)
    indexes = [to_integer(value) for value in by.values()] if by else [1]
    directions = [to_integer(value) for value in orders.values()] if orders else [1]
    require(
        all(1 <= index <= len(lines[0]) for index in indexes) and len(directions) in (1, len(indexes)), VALUE
    )
    keys = [
        ([line[index - 1] for line in lines], directions[at % len(directions)])
        for at, index in enumerate(indexes)
    ]
    return _array(_sort(lines, keys), columns)


@excel("SORTBY")
def sort_by(grid: Matrix, first: Matrix, *more: ArrayOperand) -> Array:
    arguments = (first, *more, OMITTED)
    lines = [to_grid(line) for line in arguments[:-1:2]]
    directions = [1 if order is OMITTED else to_integer(first_value(order)) for order in arguments[1::2]]
    columns = _runs_across(grid, first)
    require(all(_runs_across(grid, line) == columns for line in lines), VALUE)
    keys = [(line.values(), direction) for line, direction in zip(lines, directions, strict=True)]
    return _array(_sort(_lines(grid, columns), keys), columns)
