"""What the sheet names, defined names and table references of a formula stand for."""

from dataclasses import dataclass

from xlcarbon.formula.parser import FormulaSyntaxError, parse
from xlcarbon.formula.syntax import CellRef, Name, Node, Prefix, RangeRef, TableRef, transform
from xlcarbon.formula.values import REF, VALUE, Unsupported
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import ErrorValue, Sheet, Table, Workbook


@dataclass(frozen=True, slots=True, eq=False)
class Definition:
    """A defined name. Its tree is written for A1, so relative references count from the cell that uses it."""

    name: str
    tree: Node
    # The sheet in whose scope the names within it are looked up; None for the workbook's.
    scope: str | None


def _column_key(name: str) -> str:
    return " ".join(name.lower().split())


class Names:
    """Names are matched without regard to case. A linked workbook's sheets are called `[1]Sheet`."""

    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.sheets: dict[str, Sheet] = dict(book.sheets)
        self._texts: dict[tuple[str | None, str], str] = {
            (None, name.lower()): text for name, text in book.names.items()
        }
        for sheet in book.sheets.values():
            self._texts |= {(sheet.name, name.lower()): text for name, text in sheet.names.items()}
        for number, linked in enumerate(book.external, 1):
            self._texts |= {(f"[{number}]", name.lower()): text for name, text in linked.names.items()}
            for name, values in linked.sheets.items():
                self.sheets[f"[{number}]{name}"] = Sheet(f"[{number}]{name}", values)
        self._sheet_names = {name.lower(): name for name in self.sheets}
        self._tables = {name.lower(): table for name, table in book.tables.items()}
        self._tables_on: dict[str, list[Table]] = {}
        for table in book.tables.values():
            self._tables_on.setdefault(table.area.sheet, []).append(table)
        self._columns: dict[str, dict[str, int]] = {}
        self._definitions: dict[tuple[str | None, str], Definition] = {}

    def find_sheet(self, name: str) -> str | None:
        return name if name in self.sheets else self._sheet_names.get(name.lower())

    def sheets_of(self, prefix: Prefix, home: str) -> list[str]:
        """The sheets that a reference lies on. Raises Unsupported if the file has no values for them."""
        if prefix.sheet is None and prefix.book is None:
            return [home]
        book = "" if prefix.book in (None, "0") else f"[{prefix.book}]"
        ends = []
        for name in (prefix.sheet or "", prefix.last_sheet or prefix.sheet or ""):
            found = self.find_sheet(book + name)
            if book and not (found and (prefix.last_sheet or self.sheets[found].values)):
                raise Unsupported(f"the file stores no values of the linked sheet {book}{name}")
            if found is None:
                raise Unsupported(f"there is no worksheet {name!r}")
            ends.append(found)
        if prefix.last_sheet is None:
            return ends[:1]
        order = list(self.sheets)
        first, last = sorted(map(order.index, ends))
        return order[first : last + 1]

    def definition(self, node: Name, scope: str | None) -> Definition | None:
        """The name as a formula on the sheet `scope` sees it, or None if there is none."""
        name, prefix = node.name.lower(), node.prefix
        if prefix.book not in (None, "0"):
            linked = f"[{prefix.book}]", f"{prefix.sheet.lower()}!{name}" if prefix.sheet else name
            if linked not in self._texts:
                raise Unsupported(f"the file stores no value of the linked name {node.name}")
            return self._define(linked, node.name, prefix.book)
        if prefix.sheet or prefix.book:
            scope = self.find_sheet(prefix.sheet or "")
        for key in ((scope, name), (None, name)):
            if key in self._texts:
                return self._define(key, node.name)
        if name in self._tables:
            return Definition(node.name, TableRef(node.name), None)
        return None

    def _define(self, key: tuple[str | None, str], name: str, book: str | None = None) -> Definition:
        if key not in self._definitions:
            try:
                tree = parse(self._texts[key], 1, 1)
            except FormulaSyntaxError as error:
                raise Unsupported(f"the name {name} cannot be read: {error}") from None
            if book:
                tree = transform(tree, lambda node: _in_book(node, book))
            self._definitions[key] = Definition(name, tree, None if book else key[0])
        return self._definitions[key]

    def table_area(self, node: TableRef, sheet: str, row: int, column: int) -> Area | ErrorValue:
        """The cells that a structured reference means in a formula at this place."""
        if node.prefix.book not in (None, "0"):
            raise Unsupported("the file stores no tables of linked workbooks")
        table = (
            self._tables.get(node.table.lower()) if node.table else self._table_at(Cell(sheet, row, column))
        )
        if table is None:
            return REF
        rows = _table_rows(table, node.parts, row)
        if isinstance(rows, ErrorValue):
            return rows
        left, right = table.area.left, table.area.right
        if node.first_column is not None:
            if table.name not in self._columns:
                self._columns[table.name] = {
                    spelling: left + at
                    for spell in (_column_key, str.lower)
                    for at, spelling in enumerate(map(spell, table.columns))
                }
            columns = self._columns[table.name]
            names = node.first_column, node.last_column or node.first_column
            left, right = sorted(
                columns.get(name.lower()) or columns.get(_column_key(name), 0) for name in names
            )
        return Area(table.area.sheet, rows[0], left, rows[1], right) if left else REF

    def fixed_table_area(self, node: TableRef) -> Area | None:
        """The cells that a structured reference means wherever it stands, if there are such."""
        area = self.table_area(node, "", 0, 0) if node.table else None
        return area if isinstance(area, Area) else None

    def _table_at(self, cell: Cell) -> Table | None:
        return next((table for table in self._tables_on.get(cell.sheet, ()) if table.area.holds(cell)), None)


def _in_book(node: Node, book: str) -> Node:
    if isinstance(node, CellRef):
        return CellRef(node.row, node.column, node.prefix._replace(book=book))
    if isinstance(node, RangeRef):
        return RangeRef(node.top, node.left, node.bottom, node.right, node.prefix._replace(book=book))
    return Name(node.name, node.prefix._replace(book=book)) if isinstance(node, Name) else node


def _table_rows(table: Table, parts: tuple[str, ...], row: int) -> tuple[int, int] | ErrorValue:
    top, bottom = table.area.top, table.area.bottom
    first, last = top + table.header_rows, bottom - table.totals_rows
    if "#This Row" in parts:
        return (row, row) if first <= row <= last else VALUE
    start = top if "#All" in parts or "#Headers" in parts else last + 1 if parts == ("#Totals",) else first
    end = bottom if "#All" in parts or "#Totals" in parts else first - 1 if parts == ("#Headers",) else last
    return (start, end) if start <= end else REF
