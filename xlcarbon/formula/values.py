"""What formulas calculate with, beyond the single values of a cell: grids, and the ways to fail."""

from __future__ import annotations

import operator
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import reduce
from typing import Any, NamedTuple, TypeVar, cast

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.limits import MAX_ARRAY_SIZE
from xlcarbon.workbook.model import ErrorValue, Value

T = TypeVar("T")

DIV0, NA, NUM = ErrorValue.DIV0, ErrorValue.NA, ErrorValue.NUM
REF, VALUE, CALC = ErrorValue.REF, ErrorValue.VALUE, ErrorValue.CALC


class Unsupported(XlcarbonError):
    """Something that we cannot calculate. It is no error value, so IFERROR does not hide it."""


class ExcelError(Exception):
    """Ends a function or an operator, which then returns the error value `args[0]`."""

    @property
    def value(self) -> ErrorValue:
        return cast(ErrorValue, self.args[0])


def require(condition: object, error: ErrorValue = NUM) -> None:
    if not condition:
        raise ExcelError(error)


class Omitted(Enum):
    OMITTED = "omitted"


# What a function receives for an argument left empty.
OMITTED = Omitted.OMITTED


def _add_in_order(numbers: Iterable[float], start: float) -> float:
    return reduce(operator.add, numbers, start)


# Excel adds from left to right; from Python 3.12 `sum` compensates for rounding, which Excel does not.
add_up: Callable[[Iterable[float], float], float] = sum if sys.version_info < (3, 12) else _add_in_order


class Summary(NamedTuple):
    """What SUM, COUNT, COUNTA, AVERAGE, MIN and MAX need to know of a grid."""

    numbers: list[float]
    number_count: int
    filled_count: int
    low: float
    high: float
    error: ErrorValue | None


def check_size(height: int, width: int) -> None:
    if height * width > MAX_ARRAY_SIZE:
        raise Unsupported(
            f"an array of {height:,} by {width:,} values is over the limit of {MAX_ARRAY_SIZE:,}"
        )


def summarize(values: list[Value]) -> Summary:
    numbers = [value for value in values if type(value) is float]
    filled, error = len(values), None
    if len(numbers) < filled:
        filled -= values.count(None)
        if len(numbers) < filled:
            error = next((value for value in values if type(value) is ErrorValue), None)
    if not numbers:
        return Summary(numbers, 0, filled, float("inf"), float("-inf"), error)
    return Summary(numbers, len(numbers), filled, min(numbers), max(numbers), error)


def merge(parts: list[Summary]) -> Summary:
    """One summary of several, whose `numbers` is just their total."""
    numbers, number_counts, filled_counts, lows, highs, errors = zip(*parts, strict=True)
    total = 0.0
    for some in numbers:
        total = add_up(some, total)
    error = next(filter(None, errors), None)
    return Summary([total], sum(number_counts), sum(filled_counts), min(lows), max(highs), error)


class Grid(ABC):
    """A rectangle of values: an `Array`, or a `Range` of a sheet. Indexes count from 0."""

    __slots__ = ("height", "width")
    height: int
    width: int

    @abstractmethod
    def at(self, row: int, column: int) -> Value: ...

    @abstractmethod
    def part(self, row: int, column: int, height: int, width: int) -> Grid: ...

    @abstractmethod
    def values(self) -> list[Value]:
        """Every value, row by row. The list may be shared: do not change it."""

    @abstractmethod
    def varying_rows(self) -> int:
        """How many rows must be looked at; all the rest repeat the last of them."""

    @abstractmethod
    def memo(self, key: Hashable, build: Callable[[Any], T]) -> T:
        """`build(self)`, remembered under `key` for these values."""

    def pick(self, positions: list[int]) -> list[Value]:
        """The values at these places, counted row by row."""
        return [self.at(*divmod(position, self.width)) for position in positions]

    def filled(self) -> Grid:
        """The top-left part outside which all is blank."""
        return self

    def strips(self) -> list[tuple[int, int]]:
        """The first row and the height of parts that are better searched one by one than together."""
        return [(0, self.height)]

    def identity(self) -> Hashable:
        return self

    def summary(self) -> Summary:
        return summarize(self.filled().values())

    def rows(self) -> list[list[Value]]:
        values, width = self.values(), self.width
        return [values[start : start + width] for start in range(0, len(values), width)]

    def columns(self) -> list[list[Value]]:
        values = self.values()
        return [values[start :: self.width] for start in range(self.width)]


class Array(Grid):
    """Values tied to no sheet, row by row. Given fewer rows than `height`, the last one repeats.

    That keeps arithmetic on whole columns as cheap as on their used part.
    """

    __slots__ = ("_items", "_memos")

    def __init__(self, height: int, width: int, items: list[Value]) -> None:
        self.height, self.width, self._items = height, width, items
        self._memos: dict[Hashable, Any] = {}

    @staticmethod
    def of(rows: Sequence[Sequence[Value]]) -> Array:
        """From rows of equal length, whose numbers are floats. An empty array is #CALC!."""
        require(rows and rows[0], CALC)
        return Array(len(rows), len(rows[0]), [value for row in rows for value in row])

    def __repr__(self) -> str:
        return f"Array({self.height}, {self.width}, {self._items})"

    def at(self, row: int, column: int) -> Value:
        index = row * self.width + column
        return self._items[index if index < len(self._items) else column - self.width]

    def part(self, row: int, column: int, height: int, width: int) -> Grid:
        if (height, width) == (self.height, self.width):
            return self
        rows = range(row, max(min(row + height, self.varying_rows()), row + 1))
        return Array(height, width, [self.at(i, j) for i in rows for j in range(column, column + width)])

    def values(self) -> list[Value]:
        repeats = self.height - self.varying_rows()
        if not repeats:
            return self._items
        check_size(self.height, self.width)
        return self._items + self._items[-self.width :] * repeats

    def varying_rows(self) -> int:
        return len(self._items) // self.width

    def summary(self) -> Summary:
        repeats, last = self.height - self.varying_rows(), summarize(self._items[-self.width :])
        whole = summarize(self._items)
        if not repeats:
            return whole
        return whole._replace(
            numbers=[*whole.numbers, add_up(last.numbers, 0.0) * repeats],
            number_count=whole.number_count + last.number_count * repeats,
            filled_count=whole.filled_count + last.filled_count * repeats,
        )

    def memo(self, key: Hashable, build: Callable[[Any], T]) -> T:
        if key not in self._memos:
            self._memos[key] = build(self)
        return cast(T, self._memos[key])


class GridArray(Array):
    """What OFFSET or INDIRECT gives for an array. SUMIF, SUBTOTAL and N take its grids in turn."""

    __slots__ = ("grids",)

    def __init__(self, height: int, width: int, grids: list[Any]) -> None:
        super().__init__(height, width, [first_value(grid) for grid in grids])
        self.grids = grids


@dataclass(frozen=True, slots=True)
class Areas:
    """A union such as `(A1:A3,C1:C3)`, or one range on several sheets."""

    grids: tuple[Grid, ...]
    across_sheets: bool = False


@dataclass(frozen=True, slots=True)
class Lambda:
    """The value of LAMBDA(...). `call` takes one operand for each parameter, and checks their number."""

    call: Callable[..., Operand]


Operand = Value | Grid | Areas | Lambda | Omitted


def first_value(operand: Operand) -> Value:
    """What one cell shows of an operand."""
    if isinstance(operand, Grid):
        return operand.at(0, 0)
    if isinstance(operand, Areas):
        return VALUE
    if isinstance(operand, Lambda):
        return CALC
    return None if operand is OMITTED else operand


def stretch(operand: Any, height: int, width: int) -> list[Any]:
    """`height` rows of an operand: one value, row or column repeats, and what lies outside is #N/A."""
    if not isinstance(operand, Grid):
        return [operand] * (height * width)
    items = operand.part(0, 0, min(height, operand.height), min(width, operand.width)).values()
    own_width = min(width, operand.width)
    if own_width == 1 < width:
        items = [item for item in items for _ in range(width)]
    elif own_width < width:
        padding = [NA] * (width - own_width)
        items = [
            item for at in range(0, len(items), own_width) for item in items[at : at + own_width] + padding
        ]
    if operand.height == 1:
        return items * height
    return items + [NA] * (height * width - len(items))


def line_up(*operands: Any) -> tuple[int, int, list[list[Any]]]:
    """The height and width that operands make together, and their values, place by place."""
    grids = [operand for operand in operands if isinstance(operand, Grid)]
    height, width = max(grid.height for grid in grids), max(grid.width for grid in grids)
    rows = max(grid.varying_rows() if grid.height in (1, height) else grid.height + 1 for grid in grids)
    check_size(rows, width)
    return height, width, [stretch(operand, rows, width) for operand in operands]


def elementwise(function: Callable[..., Any], *operands: Any) -> Operand:
    """Apply a function of single values to operands of which at least one is a grid."""
    height, width, lists = line_up(*operands)
    results = list(map(function, *lists))
    if height == width == 1:
        return cast(Operand, results[0])
    if _PLAIN_TYPES.issuperset(map(type, results)):
        return Array(height, width, results)
    return GridArray(height, width, results)


_PLAIN_TYPES = frozenset({float, str, bool, ErrorValue, type(None)})


def same_value(saved: Value, calculated: Value) -> bool:
    """Whether a calculated result agrees with a saved one: numbers within 1e-9, relative above 1."""
    if type(saved) is float and type(calculated) is float:
        return abs(saved - calculated) <= 1e-9 * max(1.0, abs(saved))
    if type(saved) is str and type(calculated) is str:
        # XML readers fold a carriage return into the line feed.
        return saved.replace("\r\n", "\n") == calculated.replace("\r\n", "\n")
    if calculated is ErrorValue.SPILL or calculated is CALC:
        # Files hold the newer errors as #VALUE!.
        return saved is calculated or saved is VALUE
    return saved is calculated or (saved is None and calculated == "")
