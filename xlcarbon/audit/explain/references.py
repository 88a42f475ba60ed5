"""What a formula names, and the formula with the values of those cells in their place."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from xlcarbon.audit.explain.numbers import number
from xlcarbon.formula import syntax
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.names import Definition
from xlcarbon.formula.precedents import Address, areas_of
from xlcarbon.formula.program import Program
from xlcarbon.formula.tokens import FormulaSyntaxError, Token, tokenize
from xlcarbon.formula.values import Unsupported
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.formula_text import literal
from xlcarbon.workbook.model import Value

# They ask where their first argument is, not what it holds.
_BY_PLACE = frozenset(
    {
        "ROW",
        "ROWS",
        "COLUMN",
        "COLUMNS",
        "OFFSET",
        "ISREF",
        "ISFORMULA",
        "FORMULATEXT",
        "SHEET",
        "ANCHORARRAY",
    }
)
_MOST_SUBSTITUTED = 6
_LONGEST_TEXT = 40


class Named(NamedTuple):
    """A defined name that is a constant or a formula, as seen from a cell."""

    definition: Definition
    origin: Cell | None


class Link(NamedTuple):
    """Cells of another workbook."""

    area: Area


Reference = Cell | Area | Named | Link


def simplest(area: Area) -> Cell | Area:
    is_one = (area.top, area.left) == (area.bottom, area.right)
    return Cell(area.sheet, area.top, area.left) if is_one else area


def size(area: Area) -> int:
    return (area.bottom - area.top + 1) * (area.right - area.left + 1)


class References:
    def __init__(self, calculator: Calculator) -> None:
        self.calculator, self.book = calculator, calculator.book
        self.program = Program(self.book)

    def of(self, tree: syntax.Node, origin: Cell) -> list[Reference]:
        """In the formula's order, each once."""
        return list(dict.fromkeys(each for node in syntax.walk(tree) for each in self.resolve(node, origin)))

    def definition(self, node: syntax.Node, sheet: str | None) -> Definition | None:
        name = syntax.Name(node.name) if isinstance(node, syntax.Call) and "." not in node.name else node
        with suppress(Unsupported):
            found = self.program.names.definition(name, sheet) if isinstance(name, syntax.Name) else None
            # A name may be spelled like a function; only a LAMBDA is called.
            if found and (name is node or getattr(found.tree, "name", "") == "LAMBDA"):
                return found
        return None

    def resolve(self, node: syntax.Node, origin: Cell) -> Iterator[Reference]:
        if definition := self.definition(node, origin.sheet):
            if not isinstance(definition.tree, Address):
                moves = any(map(_may_move, syntax.walk(definition.tree)))
                yield Named(definition, origin if moves else None)
                return
            node = definition.tree
        if not isinstance(node, Address):
            return
        if node.prefix.book in (None, "0") or isinstance(node, syntax.TableRef):
            yield from map(simplest, areas_of(self.program, node, origin))
        else:
            sheet = f"[{node.prefix.book}]{node.prefix.sheet}"
            yield Link(Area(sheet, *node.bounds(origin.row, origin.column)))

    def cell_names(self) -> dict[Cell, str]:
        """The defined names that stand for one fixed cell."""
        scopes = [(None, self.book.names), *((name, sheet.names) for name, sheet in self.book.sheets.items())]
        found: dict[Cell, str] = {}
        for sheet, names in scopes:
            for name in names:
                definition = self.definition(syntax.Name(name), sheet)
                if (
                    definition
                    and isinstance(definition.tree, syntax.CellRef)
                    and not _may_move(definition.tree)
                ):
                    cells = self.resolve(definition.tree, Cell(sheet or "", 1, 1))
                    found |= {cell: name for cell in cells if isinstance(cell, Cell)}
        return found

    def linked_value(self, link: Link) -> Value:
        """What the file stores of one linked cell."""
        name, cell = self.program.names.find_sheet(link.area.sheet), simplest(link.area)
        return (
            self.program.names.sheets[name].values.get(cell[1:]) if name and isinstance(cell, Cell) else None
        )

    def substituted(self, text: str, origin: Cell) -> str | None:
        """None if there is nothing to put in."""
        try:
            tokens = tokenize(text, origin.row, origin.column)
        except FormulaSyntaxError:
            return None
        pieces, before = [], tokens[-1]
        for token, after in pairwise(tokens):
            written = text[token.start : after.start]
            is_value = token.kind == "operand" and token.node and not _is_place(before, after)
            value = self._text(token.node, origin) if is_value and token.node else None
            pieces.append(written if value is None else value + " " * after.after_space)
            before = token
        return None if "".join(pieces) == text.lstrip() else "".join(pieces)

    def _text(self, node: syntax.Node, origin: Cell) -> str | None:
        match list(self.resolve(node, origin)):
            case [Cell() as cell]:
                return _operand(self.calculator.value(cell))
            case [Area() as area] if size(area) <= _MOST_SUBSTITUTED:
                values = [_operand(self.calculator.value(cell)).strip("()") for cell in area.cells()]
                width = area.right - area.left + 1
                rows = (", ".join(values[at : at + width]) for at in range(0, len(values), width))
                return "{" + "; ".join(rows) + "}"
            case [Named(definition)] if isinstance(definition.tree, syntax.Constant):
                return _operand(definition.tree.value)
            case [Link() as link] if (value := self.linked_value(link)) is not None:
                return _operand(value)
        return None


def _may_move(node: syntax.Node) -> bool:
    """Whether what it means may depend on the cell that uses it."""
    if isinstance(node, syntax.CellRef):
        return not (node.row.absolute and node.column.absolute and node.prefix.sheet)
    if isinstance(node, syntax.RangeRef):
        axes = filter(None, (node.top, node.left, node.bottom, node.right))
        return not (node.prefix.sheet and all(axis.absolute for axis in axes))
    return isinstance(node, syntax.Name | syntax.TableRef)


def _is_place(before: Token, after: Token) -> bool:
    """Whether the operand between these tokens is a corner of a range, is intersected, or spills."""
    function = before.node.name if before.kind == "function" and isinstance(before.node, syntax.Name) else ""
    if function.upper().removeprefix("_XLFN.") in _BY_PLACE:
        return True
    return before.kind in (":", "operand") or after.kind in (":", "#", "operand")


def _operand(value: Value) -> str:
    if value is None:
        return "blank"
    if isinstance(value, float):
        return f"({number(value, '')})" if value < 0 else number(value, "")
    if isinstance(value, str) and len(value) > _LONGEST_TEXT:
        return literal(value[:_LONGEST_TEXT] + "...")
    return literal(value)
