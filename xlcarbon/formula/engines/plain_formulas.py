"""Spell formulas with plain addresses: `formulas` lacks tables, local names and implicit intersection."""

from dataclasses import replace

from xlcarbon.formula.functions import find_function
from xlcarbon.formula.functions.adapter import Takes
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.program import Program
from xlcarbon.formula.syntax import (
    REFERENCE_OPERATORS,
    Axis,
    Binary,
    Call,
    CellRef,
    Error,
    Name,
    Node,
    Prefix,
    RangeRef,
    TableRef,
    Unary,
    transform,
)
from xlcarbon.formula.values import VALUE, Unsupported
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, Area, Cell

# Names may refer to themselves, or double in length at each level.
_MOST_NAMES = 100


class Speller:
    def __init__(self, program: Program) -> None:
        self._names = program.names
        # The package misreads some characters that a sheet's name may have.
        self.aliases = {name: f"TAB_{number}" for number, name in enumerate(program.book.sheets, 1)}
        layouts = [program.layout(name) for name in program.book.sheets]
        # Whole columns end alike on every sheet, so that they still have the same size.
        self._last_row = min(MAX_ROW, max(layout.last_row for layout in layouts) + 1)
        self._last_column = min(MAX_COLUMN, max(layout.last_column for layout in layouts) + 1)
        self._names_used = 0
        # Every range of the formulas spelled so far.
        self.areas: set[Area] = set()

    def spell(self, tree: Node, cell: Cell) -> str:
        """The formula of `cell`. Raises Unsupported if it has no plain spelling."""
        self._names_used = 0
        plain = transform(tree, lambda node: self._plain(node, cell, cell.sheet))
        formula = self._names.book.formula(cell)
        if not (formula and formula.array):
            plain = _intersected(plain, cell)
        return to_text(plain, cell.row, cell.column)

    def address(self, area: Area) -> str:
        return str(area._replace(sheet=self.aliases[area.sheet]))

    def _plain(self, node: Node, cell: Cell, scope: str | None) -> Node:
        match node:
            case CellRef() | RangeRef():
                if node.prefix.last_sheet:
                    raise Unsupported("the formulas package lacks references across several sheets")
                (sheet,) = self._names.sheets_of(node.prefix, cell.sheet)
                return self._reference(Area(sheet, *node.bounds(cell.row, cell.column)))
            case TableRef():
                area = self._names.table_area(node, *cell)
                return self._reference(area) if isinstance(area, Area) else Error(area)
            case Name():
                return self._definition(node, cell, scope)
            case Binary(operator=":") if not isinstance(node.left, CellRef) or not isinstance(
                node.right, CellRef
            ):
                raise Unsupported("the formulas package lacks ranges with a calculated end")
        return node

    def _definition(self, node: Name, cell: Cell, scope: str | None) -> Node:
        definition = self._names.definition(node, scope)
        if definition is None:
            raise Unsupported(f"it uses the name {node.name}, which the workbook does not define")
        self._names_used += 1
        if self._names_used > _MOST_NAMES:
            raise Unsupported(f"it uses defined names more than {_MOST_NAMES} times")
        tree = transform(definition.tree, lambda inner: self._plain(inner, cell, definition.scope))
        return replace(tree, grouped=True) if isinstance(tree, Binary) else tree

    def _reference(self, area: Area) -> Node:
        if area.bottom == MAX_ROW:
            area = area._replace(bottom=max(area.top, self._last_row))
        if area.right == MAX_COLUMN:
            area = area._replace(right=max(area.left, self._last_column))
        self.areas.add(area)
        top, left, bottom, right = (Axis(number, absolute=True) for number in area[1:])
        prefix = Prefix(self.aliases[area.sheet])
        if (top, left) == (bottom, right):
            return CellRef(top, left, prefix)
        return RangeRef(top, left, bottom, right, prefix)


def _intersected(node: Node, cell: Cell, single: bool = True) -> Node:
    """Where one value is needed (`single`), narrow a range to its cell in line with the formula."""
    match node:
        case RangeRef() if single:
            top, left, bottom, right = node.bounds(cell.row, cell.column)
            row, column = top if top == bottom else cell.row, left if left == right else cell.column
            if not (top <= row <= bottom and left <= column <= right):
                return Error(VALUE)
            return CellRef(Axis(row, absolute=True), Axis(column, absolute=True), node.prefix)
        case Unary():
            return replace(node, operand=_intersected(node.operand, cell))
        case Binary() if node.operator not in REFERENCE_OPERATORS:
            first, steps = node.chain()
            on_references = [step for step in steps if step.operator in REFERENCE_OPERATORS]
            result = on_references[-1] if on_references else _intersected(first, cell)
            for step in steps[len(on_references) :]:
                result = replace(step, left=result, right=_intersected(step.right, cell))
            return result
        case Call() if function := find_function(node.name):
            function.check_count(len(node.arguments))
            arguments = []
            for index, argument in enumerate(node.arguments):
                takes = function.takes(index)
                inner = takes is Takes.VALUE or (takes is Takes.LAZY and single)
                arguments.append(argument if takes is Takes.ARRAY else _intersected(argument, cell, inner))
            return replace(node, arguments=tuple(arguments))
    return node
