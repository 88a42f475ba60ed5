"""The syntax tree of a formula.

Nodes are frozen and hashable. References are held as in R1C1 notation, so the copies of a formula
are equal trees. Brackets are not nodes: the tree's structure says what they said.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW
from xlcarbon.workbook.model import ErrorValue, Value

COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")
# Union, intersection and range: the operators that take references and give one.
REFERENCE_OPERATORS = (",", " ", ":")
# Every binary operator groups to the left, `^` too. A sign binds tighter than `^`, so -2^2 is 4.
PRECEDENCE = {
    **dict.fromkeys(COMPARISONS, 1),
    **{"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5, ",": 8, " ": 9, ":": 10},
}
PERCENT_PRECEDENCE = 6
SIGN_PRECEDENCE = 7


class Axis(NamedTuple):
    """A row or a column: its number if absolute, else its distance from the formula's cell."""

    number: int
    absolute: bool = False

    def row(self, origin: int) -> int:
        # Relative references in defined names wrap around the sheet's edge.
        return self.number if self.absolute else (origin + self.number - 1) % MAX_ROW + 1

    def column(self, origin: int) -> int:
        return self.number if self.absolute else (origin + self.number - 1) % MAX_COLUMN + 1


class Prefix(NamedTuple):
    """What stands before `!`. With `last_sheet` it spans sheets; `book` is the 1 of `[1]Sheet!A1`."""

    sheet: str | None = None
    last_sheet: str | None = None
    book: str | None = None


NO_PREFIX = Prefix()


@dataclass(frozen=True, slots=True)
class Number:
    value: float


@dataclass(frozen=True, slots=True)
class Text:
    value: str


@dataclass(frozen=True, slots=True)
class Logical:
    value: bool


@dataclass(frozen=True, slots=True)
class Error:
    value: ErrorValue


@dataclass(frozen=True, slots=True)
class Missing:
    """An argument left empty, as in `VLOOKUP(A1,B:C,2,)`."""


@dataclass(frozen=True, slots=True)
class ArrayConstant:
    rows: tuple[tuple[Number | Text | Logical | Error, ...], ...]

    def values(self) -> list[list[Value]]:
        return [[item.value for item in row] for row in self.rows]


@dataclass(frozen=True, slots=True)
class CellRef:
    row: Axis
    column: Axis
    prefix: Prefix = NO_PREFIX

    def bounds(self, row: int, column: int) -> tuple[int, int, int, int]:
        """Top, left, bottom and right, seen from a formula at `row`, `column`."""
        row, column = self.row.row(row), self.column.column(column)
        return row, column, row, column


@dataclass(frozen=True, slots=True)
class RangeRef:
    """`A1:B2`. Whole columns have no top and bottom, whole rows no left and right."""

    top: Axis | None
    left: Axis | None
    bottom: Axis | None
    right: Axis | None
    prefix: Prefix = NO_PREFIX

    def bounds(self, row: int, column: int) -> tuple[int, int, int, int]:
        """Top, left, bottom and right, seen from a formula at `row`, `column`."""
        top, bottom = (self.top.row(row), self.bottom.row(row)) if self.top and self.bottom else (1, MAX_ROW)
        left, right = 1, MAX_COLUMN
        if self.left and self.right:
            left, right = self.left.column(column), self.right.column(column)
        return min(top, bottom), min(left, right), max(top, bottom), max(left, right)


@dataclass(frozen=True, slots=True)
class Name:
    """A defined name, a table's name, or a variable of LET or LAMBDA (`_xlpm.x`), as written."""

    name: str
    prefix: Prefix = NO_PREFIX


@dataclass(frozen=True, slots=True)
class TableRef:
    """`Table[[#Totals],[First]:[Last]]`. Without `table`, the table that holds the formula."""

    table: str | None
    # Of "#All", "#Data", "#Headers", "#Totals" and "#This Row".
    parts: tuple[str, ...] = ()
    first_column: str | None = None
    last_column: str | None = None
    prefix: Prefix = NO_PREFIX


@dataclass(frozen=True, slots=True)
class Unary:
    """`-x`, `+x` or `x%`."""

    operator: str
    operand: Node


@dataclass(frozen=True, slots=True, eq=False)
class Binary:
    """`A1+A2+...` may have thousands of terms: follow `chain` rather than recurse into `left`."""

    operator: str
    left: Node
    right: Node
    # Written in brackets. Excel rounds a nearly cancelled `=a-b` to 0, but not `=(a-b)`.
    grouped: bool = False

    def chain(self) -> tuple[Node, list[Binary]]:
        """The leftmost operand, and the operations applied to it in order, ending with this one."""
        steps = [self]
        while isinstance(first := steps[-1].left, Binary):
            steps.append(first)
        return first, steps[::-1]

    def _flat(self) -> tuple[object, ...]:
        first, steps = self.chain()
        return first, *[(step.operator, step.right) for step in steps]

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Binary) and self._flat() == other._flat())

    def __hash__(self) -> int:
        return hash(self._flat())


@dataclass(frozen=True, slots=True)
class Call:
    """`name` is in capitals, without `_xlfn.` or `_xlws.`. `@A1` is SINGLE(A1) and `A1#` ANCHORARRAY(A1)."""

    name: str
    arguments: tuple[Node, ...]
    # The name as the file spells it, which the printer keeps.
    written: str = field(default="", compare=False)


@dataclass(frozen=True, slots=True)
class Invoke:
    """A call of something other than a bare name: `LAMBDA(x,x+1)(2)`, `[1]!Macro(2)`."""

    function: Node
    arguments: tuple[Node, ...]


Constant = Number | Text | Logical | Error
Reference = CellRef | RangeRef | Name | TableRef
Node = Constant | Reference | Missing | ArrayConstant | Unary | Binary | Call | Invoke


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Binary():
            return node.left, node.right
        case Call():
            return node.arguments
        case Unary():
            return (node.operand,)
        case Invoke():
            return node.function, *node.arguments
    return ()


def walk(tree: Node) -> Iterator[Node]:
    """Every node, parents first and from left to right."""
    pending = [tree]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def transform(tree: Node, change: Callable[[Node], Node]) -> Node:
    """The tree with `change` applied to every node, children first."""
    match tree:
        case Binary():
            first, steps = tree.chain()
            result = transform(first, change)
            for step in steps:
                result = change(Binary(step.operator, result, transform(step.right, change), step.grouped))
            return result
        case Call():
            tree = replace(tree, arguments=tuple(transform(item, change) for item in tree.arguments))
        case Unary():
            tree = Unary(tree.operator, transform(tree.operand, change))
        case Invoke():
            function, *arguments = [transform(item, change) for item in children(tree)]
            tree = Invoke(function, tuple(arguments))
    return change(tree)


def variable_key(name: str) -> str:
    """What the spellings of one variable of LET or LAMBDA have in common."""
    return name.upper().removeprefix("_XLPM.").removeprefix("_XLOP.")
