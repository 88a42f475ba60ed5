"""The references whose cells are known without calculating anything."""

from xlcarbon.formula.functions import find_function
from xlcarbon.formula.names import Names
from xlcarbon.formula.syntax import (
    REFERENCE_OPERATORS,
    Binary,
    Call,
    CellRef,
    Constant,
    Name,
    Node,
    RangeRef,
    TableRef,
    Unary,
)
from xlcarbon.workbook.address import Area, Cell


def fixed_area(names: Names, node: Node, cell: Cell) -> Area | None:
    """The range that an address, or a name for one, means in the formula of `cell`."""
    if isinstance(node, Name) and (definition := names.definition(node, cell.sheet)):
        node = definition.tree
    if isinstance(node, TableRef):
        area = names.table_area(node, *cell)
        return area if isinstance(area, Area) else None
    if isinstance(node, CellRef | RangeRef) and not node.prefix.last_sheet:
        return Area(names.sheets_of(node.prefix, cell.sheet)[0], *node.bounds(cell.row, cell.column))
    return None


def in_line(area: Area, cell: Cell) -> Cell | None:
    """Implicit intersection: the cell of the area that the formula of `cell` takes as its one value."""
    row = area.top if area.top == area.bottom else cell.row
    column = area.left if area.left == area.right else cell.column
    found = Cell(area.sheet, row, column)
    return found if area.holds(found) else None


def gives_no_reference(node: Node) -> bool:
    """Whether SUM and its kin are sure to receive this as a value."""
    if isinstance(node, Call):
        if node.name == "IF":
            return all(map(gives_no_reference, node.arguments[1:]))
        function = find_function(node.name)
        return function is not None and not function.returns_reference
    if isinstance(node, Binary):
        return node.operator not in REFERENCE_OPERATORS
    return isinstance(node, Constant | Unary)
