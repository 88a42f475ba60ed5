"""The cells that a formula names, found without calculating it."""

from collections.abc import Iterator
from contextlib import suppress

from xlcarbon.formula.functions import find_function
from xlcarbon.formula.names import Definition
from xlcarbon.formula.program import Program
from xlcarbon.formula.syntax import Binary, Call, CellRef, Name, Node, RangeRef, TableRef, walk
from xlcarbon.formula.values import Unsupported
from xlcarbon.workbook.address import Area, Cell

Address = CellRef | RangeRef | TableRef

# Their references are known only when they are calculated.
_DYNAMIC = frozenset({"INDIRECT", "OFFSET", "ANCHORARRAY"})


def expand(program: Program, tree: Node, sheet: str) -> Iterator[Node]:
    """Every node of a formula and of the names that it uses, each name once."""
    seen: set[Definition] = set()
    pending: list[tuple[Iterator[Node], str | None]] = [(walk(tree), sheet)]
    while pending:
        nodes, scope = pending[-1]
        node = next(nodes, None)
        if node is None:
            pending.pop()
            continue
        yield node
        if isinstance(node, Call) and not find_function(node.name):
            node = Name(node.name)
        if isinstance(node, Name):
            with suppress(Unsupported):
                definition = program.names.definition(node, scope)
                if definition and definition not in seen:
                    seen.add(definition)
                    pending.append((walk(definition.tree), definition.scope))


def is_dynamic(node: Node) -> bool:
    return (isinstance(node, Call) and node.name in _DYNAMIC) or (
        isinstance(node, Binary) and node.operator == ":"
    )


def areas_of(program: Program, address: Address, cell: Cell) -> list[Area]:
    """Where in this workbook an address points from a cell. Ranges are clipped to the used area."""
    try:
        if isinstance(address, TableRef):
            area = program.names.table_area(address, *cell)
            return [area] if isinstance(area, Area) else []
        sheets = program.names.sheets_of(address.prefix, cell.sheet)
    except Unsupported:
        return []
    top, left, bottom, right = address.bounds(cell.row, cell.column)
    areas = []
    for sheet in sheets:
        if sheet in program.book.sheets:
            last_row, last_column, _ = program.layout(sheet)
            areas.append(
                Area(sheet, top, left, max(top, min(bottom, last_row)), max(left, min(right, last_column)))
            )
    return areas
