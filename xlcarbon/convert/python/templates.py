"""A formula with its references taken out, so that copies are found however their addresses were written."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from xlcarbon.convert.known import Known
from xlcarbon.formula.functions import find_function
from xlcarbon.formula.names import Definition
from xlcarbon.formula.precedents import Address, expand
from xlcarbon.formula.program import Program
from xlcarbon.formula.syntax import (
    Binary,
    Call,
    CellRef,
    Error,
    Invoke,
    Name,
    Node,
    RangeRef,
    TableRef,
    transform,
)
from xlcarbon.formula.values import Unsupported
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue, Formula

# Calls that no formula can write: a range on several sheets, and a defined name written out in place.
SHEETS, INLINED = "#SHEETS", "#NAME"
_MOST_INLINED_NAMES = 200


@dataclass(frozen=True, slots=True)
class Slot(Name):
    """Stands for reference number `index`, on the sheet `name`."""

    index: int = 0


@dataclass(frozen=True, slots=True)
class Defined(Name):
    """A defined name that means the same in every cell."""

    definition: Definition | None = None


@dataclass(frozen=True, slots=True)
class Refused(Name):
    """Something that cannot be converted; `name` is the reason."""


class Template(NamedTuple):
    tree: Node
    # Trees are equal with or without brackets around the whole, but Excel rounds only the one without.
    bracketed: bool = False
    array: bool = False
    dynamic: bool = False
    known: Known | None = None


class Instance(NamedTuple):
    """A cell's formula. Equal templates are one object."""

    template: Template
    # Top, left, bottom and right of each slot.
    edges: tuple[int, ...]


class Templates:
    def __init__(self, program: Program, known: Mapping[Cell, Known]) -> None:
        self._program, self._known = program, known
        self._interned: dict[Template, Template] = {}
        self._by_shape: dict[object, tuple[Template, list[Address]]] = {}

    def of_cell(self, cell: Cell, formula: Formula) -> Instance:
        shape, known = self._program.shapes.of(formula), self._known.get(cell)
        tree = known.call if known and known.call else shape.tree or Refused(shape.problem)
        # The call is in the tree now; what is left of `known` is the same for every copy.
        known = known and known._replace(call=None)
        key = id(tree), cell.sheet, bool(formula.array), formula.dynamic, known
        found = self._by_shape.get(key)
        edges = found and self._edges(found[1], cell)
        if found is None or edges is None:
            taken = _Extraction(self._program, cell)
            bracketed = isinstance(tree, Binary) and tree.grouped and tree.operator in "+-"
            template = Template(taken.tree(tree, cell.sheet), bracketed, *key[2:])
            found = self._interned.setdefault(template, template), taken.addresses
            if shape.tree and not taken.only_here:
                self._by_shape[key] = found
            edges = self._edges(found[1], cell)
        return Instance(found[0], edges or ())

    def of_name(self, definition: Definition) -> Instance:
        cell = Cell(definition.scope or next(iter(self._program.book.sheets)), 1, 1)
        taken = _Extraction(self._program, cell)
        template = Template(taken.tree(definition.tree, definition.scope))
        return Instance(template, self._edges(taken.addresses, cell) or ())

    def _edges(self, addresses: list[Address], cell: Cell) -> tuple[int, ...] | None:
        edges: list[int] = []
        for address in addresses:
            if not isinstance(address, TableRef):
                edges += address.bounds(cell.row, cell.column)
            elif isinstance(area := self._program.names.table_area(address, *cell), ErrorValue):
                return None
            else:
                edges += area[1:]
        return tuple(edges)


class _Extraction:
    def __init__(self, program: Program, cell: Cell) -> None:
        self.program, self.cell = program, cell
        self.addresses: list[Address] = []
        # Whether the result does not hold for the formula's copies.
        self.only_here = False
        self._inlining: list[Definition] = []
        self._inlined = 0

    def tree(self, tree: Node, scope: str | None) -> Node:
        def change(node: Node) -> Node:
            try:
                return self._change(node, scope)
            except Unsupported as problem:
                return Refused(str(problem))

        return transform(tree, change)

    def _change(self, node: Node, scope: str | None) -> Node:
        names = self.program.names
        match node:
            case CellRef() | RangeRef():
                slots = tuple(
                    self._slot(node, each) for each in names.sheets_of(node.prefix, self.cell.sheet)
                )
                return slots[0] if len(slots) == 1 else Call(SHEETS, slots)
            case TableRef():
                area = names.table_area(node, *self.cell)
                self.only_here |= isinstance(area, ErrorValue)
                return Error(area) if isinstance(area, ErrorValue) else self._slot(node, area.sheet)
            case Name() if type(node) is Name and (definition := names.definition(node, scope)):
                return self._name(definition)
            case Call() if not find_function(node.name) and (
                callee := names.definition(Name(node.name), scope)
            ):
                if not isinstance(callee.tree, Call | Invoke | Name):
                    raise Unsupported(f"{node.name} is a macro or add-in function")
                return Invoke(self._name(callee), node.arguments)
        return node

    def _slot(self, address: Address, sheet: str) -> Slot:
        self.addresses.append(address)
        return Slot(sheet, index=len(self.addresses) - 1)

    def _name(self, definition: Definition) -> Node:
        if isinstance(definition.tree, Address | Error):
            return self.tree(definition.tree, definition.scope)
        if all(map(_is_fixed, expand(self.program, definition.tree, definition.scope or ""))):
            return Defined(definition.name, definition=definition)
        self._inlined += 1
        if definition in self._inlining or self._inlined > _MOST_INLINED_NAMES:
            raise Unsupported(f"the name {definition.name} has relative references, and is nested too deeply")
        self._inlining.append(definition)
        inlined = self.tree(definition.tree, definition.scope)
        self._inlining.pop()
        return Call(INLINED, (inlined,))


def _is_fixed(node: Node) -> bool:
    """Whether it means the same from whichever cell it is seen."""
    match node:
        case CellRef(row, column, prefix):
            return bool(prefix.sheet) and row.absolute and column.absolute
        case RangeRef(top, left, bottom, right, prefix):
            return bool(prefix.sheet) and all(
                not axis or axis.absolute for axis in (top, left, bottom, right)
            )
        case TableRef():
            return bool(node.table) and "#This Row" not in node.parts
    return True
