"""A formula split into what it does and what it reads, with differences of spelling removed."""

from dataclasses import dataclass
from weakref import WeakValueDictionary

from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.parser import FormulaSyntaxError, parse
from xlcarbon.formula.syntax import (
    ArrayConstant,
    Binary,
    Call,
    CellRef,
    Invoke,
    Logical,
    Name,
    Node,
    Number,
    RangeRef,
    Reference,
    TableRef,
    Unary,
    children,
)
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import Position, Sheet, Workbook


class Operations:
    """A formula without its references. Equal ones are one object, so they compare and hash quickly."""

    __slots__ = ("__weakref__", "steps")
    steps: tuple[object, ...]


_known: WeakValueDictionary[tuple[object, ...], Operations] = WeakValueDictionary()


def operations_of(*steps: object) -> Operations:
    fresh = Operations()
    fresh.steps = steps
    return _known.setdefault(steps, fresh)


@dataclass(frozen=True, slots=True, eq=False)
class Shape:
    """What the copies of a formula share. `tree` is None if the formula cannot be read."""

    tree: Node | None
    operations: Operations
    references: tuple[Reference, ...] = ()


def read_shapes(book: Workbook, calculator: Calculator) -> dict[str, dict[Position, Shape]]:
    """The shape of every formula, by sheet. Copies hold the same object."""
    by_tree: dict[int, Shape] = {}
    by_value: dict[tuple[Operations, tuple[Reference, ...]], Shape] = {}
    sheets: dict[str, dict[Position, Shape]] = {}
    for name, sheet in book.sheets.items():
        shapes = sheets[name] = {}
        for position in sheet.formulas:
            cell = Cell(name, *position)
            tree = calculator.tree(cell)
            if tree is None:
                shapes[position] = shape_of_text(formula_at(book, cell) or "", *position)
                continue
            if id(tree) not in by_tree:
                shape = shape_of(tree)
                by_tree[id(tree)] = by_value.setdefault((shape.operations, shape.references), shape)
            shapes[position] = by_tree[id(tree)]
    return sheets


def calculated_positions(sheet: Sheet) -> set[Position]:
    """The formula cells, and the cells that array formulas fill."""
    positions = set(sheet.formulas)
    for formula in sheet.formulas.values():
        if formula.array:
            positions.update((row, column) for _, row, column in formula.array.cells())
    return positions


def shape_of(tree: Node) -> Shape:
    steps: list[object] = []
    references: list[Reference] = []
    pending = [tree]
    while pending:
        node = _respelled(pending.pop())
        if isinstance(node, CellRef | RangeRef | Name | TableRef):
            references.append(node)
            steps.append(None)
        else:
            steps.append(_step(node))
            pending.extend(reversed(children(node)))
    return Shape(tree, operations_of(*steps), tuple(references))


def shape_of_text(text: str, row: int, column: int) -> Shape:
    try:
        return shape_of(parse(text, row, column))
    except FormulaSyntaxError:
        return Shape(None, operations_of(text))


def _respelled(node: Node) -> Node:
    while isinstance(node, Unary) and node.operator == "+":
        node = node.operand
    if isinstance(node, Call) and node.name in ("TRUE", "FALSE") and not node.arguments:
        return Logical(node.name == "TRUE")
    if isinstance(node, Binary) and node.operator == ":":
        first, last = node.left, node.right
        if isinstance(first, CellRef) and isinstance(last, CellRef) and first.prefix == last.prefix:
            return RangeRef(first.row, first.column, last.row, last.column, first.prefix)
    return node


def _step(node: Node) -> object:
    match node:
        case Binary():
            return node.operator
        case Unary():
            return node.operator, 1
        case Call():
            return node.name, len(node.arguments)
        case Invoke():
            return "(", len(node.arguments)
        case Number(value):
            # An .xls holds the double, an .xlsx from 15 to 17 digits of it.
            return float(f"{value:.15g}")
        case ArrayConstant(rows):
            return tuple(tuple(map(_step, row)) for row in rows)
    return node
