"""The changes to make in each sheet, reduced to the cells that really change."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import chain

from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, Area, Cell
from xlcarbon.workbook.formula_text import shift
from xlcarbon.workbook.model import Position, Sheet, Value, Workbook

# Excel's own limits. Past them it reports the file as damaged.
MAX_TEXT_LENGTH = 32_767
MAX_FORMULA_LENGTH = 8_192


@dataclass
class SheetEdits:
    values: dict[Position, Value] = field(default_factory=dict)
    # None removes the formula.
    formulas: dict[Position, str | None] = field(default_factory=dict)
    # Formulas to mark for calculation when the file is next opened.
    stale: set[Position] = field(default_factory=set)
    # The cells that array formulas fill, where that matters: their text is a result.
    filled: set[Position] = field(default_factory=set)

    def columns_by_row(self) -> dict[int, list[int]]:
        columns = defaultdict(list)
        for row, column in chain(self.values, self.formulas, self.stale):
            columns[row].append(column)
        return {row: sorted(set(found)) for row, found in columns.items()}


def plan_edits(
    book: Workbook, values: Mapping[Cell, Value], formulas: Mapping[Cell, str | None], stale: Collection[Cell]
) -> dict[str, SheetEdits]:
    edits: dict[str, SheetEdits] = defaultdict(SheetEdits)
    for cell, value in values.items():
        position = cell[1:]
        saved = _sheet_of(book, cell).values.get(position)
        if value != saved or isinstance(value, bool) != isinstance(saved, bool):
            if isinstance(value, str) and len(value) > MAX_TEXT_LENGTH:
                raise XlcarbonError(f"{cell}: a cell holds at most {MAX_TEXT_LENGTH:,} characters")
            edits[cell.sheet].values[position] = value
    for cell, text in formulas.items():
        if text is not None and len(text) > MAX_FORMULA_LENGTH:
            raise XlcarbonError(f"{cell}: a formula has at most {MAX_FORMULA_LENGTH:,} characters")
        if cell[1:] in _sheet_of(book, cell).formulas or text is not None:
            edits[cell.sheet].formulas[cell[1:]] = text and text.removeprefix("=")
    for cell in stale:
        if book.formula(cell):
            edits[cell.sheet].stale.add(cell[1:])
    for name, sheet_edits in edits.items():
        _mind_arrays(book.sheets[name], sheet_edits)
        _unshare(book.sheets[name], sheet_edits)
    return dict(edits)


def _sheet_of(book: Workbook, cell: Cell) -> Sheet:
    if cell.sheet not in book.sheets or not (0 < cell.row <= MAX_ROW and 0 < cell.column <= MAX_COLUMN):
        raise XlcarbonError(f"the workbook has no cell {cell}")
    return book.sheets[cell.sheet]


def array_areas(sheet: Sheet) -> list[Area]:
    return [formula.array for formula in sheet.formulas.values() if formula.array]


def _mind_arrays(sheet: Sheet, edits: SheetEdits) -> None:
    for area in array_areas(sheet):
        if edits.formulas.get((area.top, area.left), "") is None:
            continue
        for cell in list(area.cells())[1:]:
            if cell[1:] in edits.formulas:
                raise XlcarbonError(f"{cell} is part of the array formula in {area}; it cannot change alone")
            edits.filled.add(cell[1:])


def _unshare(sheet: Sheet, edits: SheetEdits) -> None:
    """Where the cell that holds a shared formula's text changes, give the others text of their own."""
    holders = {position for position in edits.formulas if position in sheet.formulas}
    if not holders:
        return
    for (row, column), formula in sheet.formulas.items():
        if (formula.row, formula.column) in holders and (row, column) not in edits.formulas:
            edits.formulas[row, column] = shift(formula.text, row - formula.row, column - formula.column)
