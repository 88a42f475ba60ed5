"""Formulas compared, and carried over, through the alignment."""

from dataclasses import replace

from xlcarbon.audit.diff.alignment import Alignment
from xlcarbon.audit.diff.axis import AxisMap, Span
from xlcarbon.audit.diff.grid import Grid
from xlcarbon.audit.shapes import Shape
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.syntax import (
    Axis,
    CellRef,
    Name,
    Node,
    Prefix,
    RangeRef,
    Reference,
    TableRef,
    transform,
)
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, Area, Cell
from xlcarbon.workbook.model import Workbook

_LAST_ROWS, _LAST_COLUMNS = (65_536, MAX_ROW), (256, MAX_COLUMN)
_UNALIGNED = Grid()


class _Gone(Exception):
    """A reference to something that the other version lacks."""


class References:
    def __init__(self, alignment: Alignment) -> None:
        self.alignment = alignment
        # Old defined names to new ones, case folded.
        self.renamed: dict[str, str] = {}
        self._old_names = {name.casefold(): name for name in alignment.old.sheets}
        self._new_names = {name.casefold(): name for name in alignment.new.sheets}
        self._grids: dict[tuple[Prefix, str, Prefix, str], Grid | None] = {}
        self._same_in_place: dict[tuple[Shape, Shape, str], bool] = {}
        self._across_formats = (alignment.old.book.format == "xls") != (alignment.new.book.format == "xls")

    def same_formula(self, old: Shape, old_cell: Cell, new: Shape, new_cell: Cell) -> bool:
        """Whether both do the same to the same cells."""
        if old.operations is not new.operations:
            return False
        key = old, new, old_cell.sheet
        if key not in self._same_in_place:
            self._same_in_place[key] = self._untouched(old, old_cell, new, new_cell)
        if self._same_in_place[key] and old_cell[1:] == new_cell[1:]:
            return True
        return all(
            self._same(before, old_cell, after, new_cell)
            or self._chain_continues(before, old_cell, after, new_cell)
            for before, after in zip(old.references, new.references, strict=True)
        )

    def same_definition(self, old: Shape, old_origin: Cell, new: Shape, new_origin: Cell) -> bool:
        """The same for defined names, whose relative references are tied to no cell."""
        return old.operations is new.operations and all(
            self._same(before, old_origin, after, new_origin) or (before == after and _floats(before))
            for before, after in zip(old.references, new.references, strict=True)
        )

    def new_references(
        self, old: Shape, old_cell: Cell, new: Shape, new_cell: Cell
    ) -> tuple[Reference | None, ...]:
        """The new formula's references, with None for those that the old one had at about that place."""
        return tuple(
            None
            if any(
                self._same(before, old_cell, after, new_cell)
                for before in old.references[max(0, index - 3) : index + 4]
            )
            else after
            for index, after in enumerate(new.references)
        )

    def same_area(self, old: Area, new: Area) -> bool:
        grid = self.alignment.grid(old.sheet)
        return self.alignment.sheets.get(old.sheet) == new.sheet and self._same_bounds(grid, old[1:], new[1:])

    def carried_over(self, tree: Node, old_cell: Cell, new_cell: Cell) -> str | None:
        """The old formula as the new workbook would write it; None if it reads what is no longer there."""

        def carry(node: Node) -> Node:
            if isinstance(node, CellRef | RangeRef):
                return self._carried_range(node, old_cell)
            if isinstance(node, Name):
                name = self.renamed.get(node.name.casefold(), node.name)
                return Name(name, self._carried_prefix(node.prefix))
            return node

        try:
            return to_text(transform(tree, carry), new_cell.row, new_cell.column)
        except _Gone:
            return None

    def _untouched(self, old: Shape, old_cell: Cell, new: Shape, new_cell: Cell) -> bool:
        """The common case, decided once for all copies: equal references to sheets where nothing shifted."""
        if old.references != new.references:
            return False
        for reference in old.references:
            if isinstance(reference, CellRef | RangeRef):
                grid = self._grid(reference.prefix, old_cell.sheet, reference.prefix, new_cell.sheet)
                if not grid or not grid.unchanged:
                    return False
            elif not self._same(reference, old_cell, reference, new_cell):
                return False
        return True

    def _same(self, old: Reference, old_cell: Cell, new: Reference, new_cell: Cell) -> bool:
        if isinstance(old, CellRef | RangeRef) and isinstance(new, CellRef | RangeRef):
            grid = self._grid(old.prefix, old_cell.sheet, new.prefix, new_cell.sheet)
            before, after = (
                old.bounds(old_cell.row, old_cell.column),
                new.bounds(new_cell.row, new_cell.column),
            )
            return grid is not None and self._same_bounds(grid, before, after)
        if isinstance(old, Name) and isinstance(new, Name):
            name = old.name.casefold()
            old_scope = _scope(old, old_cell.sheet, self.alignment.old.book, self._old_names)
            new_scope = _scope(new, new_cell.sheet, self.alignment.new.book, self._new_names)
            same_place = self._grid(old_scope, old_cell.sheet, new_scope, new_cell.sheet) is not None
            return same_place and self.renamed.get(name, name) == new.name.casefold()
        if isinstance(old, TableRef) and isinstance(new, TableRef):
            return _table_key(old, old_cell, self.alignment.old.book) == _table_key(
                new, new_cell, self.alignment.new.book
            )
        return False

    def _same_bounds(
        self, grid: Grid, old: tuple[int, int, int, int], new: tuple[int, int, int, int]
    ) -> bool:
        return self._same_span(grid.rows, (old[0], old[2]), (new[0], new[2]), _LAST_ROWS) and self._same_span(
            grid.columns, (old[1], old[3]), (new[1], new[3]), _LAST_COLUMNS
        )

    def _same_span(self, axis: AxisMap, old: Span, new: Span, edges: Span) -> bool:
        if old[0] == old[1] and new[0] == new[1]:
            return axis.same_line(old[0], new[0])
        # A range that reaches the sheet's edge stays there, and an .xls has nearer edges.
        if old[1] in edges and new[1] in edges and (old[1] == new[1] or self._across_formats):
            return old[0] == new[0] == 1 or axis.same_line(old[0], new[0])
        return axis.same_span(old, new)

    def _chain_continues(self, old: Reference, old_cell: Cell, new: Reference, new_cell: Cell) -> bool:
        """A running total filled through an inserted row, or over a deleted one, is the same formula."""
        if old != new or not isinstance(old, CellRef) or not isinstance(new, CellRef):
            return False
        if old.prefix != Prefix() or old_cell.sheet not in self.alignment.sheets:
            return False
        rows, columns = self.alignment.grid(old_cell.sheet)
        for version, cell, lone_rows, lone_columns in (
            (self.alignment.new, new_cell, rows.inserted, columns.inserted),
            (self.alignment.old, old_cell, rows.deleted, columns.deleted),
        ):
            row, column, _, _ = old.bounds(cell.row, cell.column)
            shapes = version.sheets[cell.sheet].shapes
            link = (row, cell.column) if row in lone_rows else (cell.row, column)
            if link != cell[1:] and (row in lone_rows or column in lone_columns) and link in shapes:
                return shapes[link].operations is shapes[cell.row, cell.column].operations
        return False

    def _grid(self, old: Prefix, old_sheet: str, new: Prefix, new_sheet: str) -> Grid | None:
        """The alignment of the sheet that both prefixes name; None if they name different ones."""
        key = old, old_sheet, new, new_sheet
        if key not in self._grids:
            self._grids[key] = self._find_grid(*key)
        return self._grids[key]

    def _find_grid(self, old: Prefix, old_sheet: str, new: Prefix, new_sheet: str) -> Grid | None:
        if old.book or new.book:
            same_book = self.alignment.links.get(old.book or "", old.book) == new.book
            return _UNALIGNED if same_book and _folded(old[:2]) == _folded(new[:2]) else None
        before = [name or old.sheet or old_sheet for name in old[:2]]
        after = [name or new.sheet or new_sheet for name in new[:2]]
        before = [self._old_names.get(name.casefold(), name) for name in before]
        same = _folded(tuple(self.alignment.sheets.get(name, name) for name in before)) == _folded(
            tuple(after)
        )
        return self.alignment.grid(before[0]) if same else None

    def _carried_prefix(self, prefix: Prefix) -> Prefix:
        if prefix.book:
            return prefix._replace(book=self.alignment.links.get(prefix.book, prefix.book))
        sheets = [
            name and self.alignment.sheets.get(self._old_names.get(name.casefold(), ""))
            for name in prefix[:2]
        ]
        if [bool(name) for name in sheets] != [bool(name) for name in prefix[:2]]:
            raise _Gone
        return Prefix(*sheets)

    def _carried_range(self, node: CellRef | RangeRef, cell: Cell) -> Node:
        sheet = self._old_names.get((node.prefix.sheet or cell.sheet).casefold(), "")
        grid = _UNALIGNED if node.prefix.book else self.alignment.grid(sheet)
        top, left, bottom, right = node.bounds(cell.row, cell.column)
        rows, columns = grid.rows.span_to_new(top, bottom), grid.columns.span_to_new(left, right)
        if not rows or not columns:
            raise _Gone
        first_row, last_row = (Axis(min(row, MAX_ROW), True) for row in rows)
        first_column, last_column = (Axis(min(column, MAX_COLUMN), True) for column in columns)
        prefix = self._carried_prefix(node.prefix)
        if isinstance(node, CellRef):
            return replace(node, row=first_row, column=first_column, prefix=prefix)
        return RangeRef(first_row, first_column, last_row, last_column, prefix)


def _floats(reference: Reference) -> bool:
    if isinstance(reference, RangeRef):
        return any(axis and not axis.absolute for axis in (reference.top, reference.left))
    return isinstance(reference, CellRef) and not (reference.row.absolute and reference.column.absolute)


def _folded(names: tuple[str | None, ...]) -> list[str]:
    return [(name or "").casefold() for name in names]


def _scope(name: Name, sheet: str, book: Workbook, sheet_names: dict[str, str]) -> Prefix:
    """The prefix that matters: `Sheet!Rate` and `[0]!Rate` are plain `Rate` unless that sheet defines it."""
    if name.prefix.book:
        return Prefix() if name.prefix.book == "0" else name.prefix
    owner = book.sheets.get(sheet_names.get((name.prefix.sheet or sheet).casefold(), ""))
    local = owner and name.name.casefold() in map(str.casefold, owner.names)
    return name.prefix if local else Prefix()


def _table_key(reference: TableRef, cell: Cell, book: Workbook) -> object:
    table = reference.table or next(
        (name for name, table in book.tables.items() if table.area.holds(cell)), None
    )
    columns = reference.first_column, reference.last_column or reference.first_column
    return _folded((table, *columns)), set(reference.parts) or {"#Data"}
