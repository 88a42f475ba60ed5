"""Figures that count without being seen."""

from collections.abc import Iterator

from xlcarbon.audit.cell_index import CellIndex
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint.subject import Subject, Total
from xlcarbon.formula.syntax import Number
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import Sheet


def findings(subject: Subject) -> Iterator[Finding]:
    for sheet in subject.book.sheets.values():
        if sheet.hidden:
            yield from _hidden_sheet(subject, sheet)
        elif sheet.hidden_rows or sheet.hidden_columns:
            yield from _hidden_lines(subject, sheet)


def _is_visible(subject: Subject, cell: Cell) -> bool:
    sheet = subject.book.sheets[cell.sheet]
    return not (sheet.hidden or cell.row in sheet.hidden_rows or cell.column in sheet.hidden_columns)


def _hidden_sheet(subject: Subject, sheet: Sheet) -> Iterator[Finding]:
    blocks = dict.fromkeys(block for _, block in subject.readers[sheet.name])
    readers = [
        cell
        for block in blocks
        if not subject.book.sheets[block.area.sheet].hidden
        for cell in block.area.cells()
    ]
    if readers:
        message = f"Reads the hidden sheet {sheet.name}."
        yield subject.finding("hidden-sheet", Severity.NOTE, sorted(readers), message)


def _hidden_lines(subject: Subject, sheet: Sheet) -> Iterator[Finding]:
    """A warning where a total that shows includes figures that do not; a note for other uses."""
    filled = sheet.values.keys() | subject.calculated[sheet.name]
    unseen = [
        Cell(sheet.name, *at) for at in filled if at[0] in sheet.hidden_rows or at[1] in sheet.hidden_columns
    ]
    index = CellIndex(cell for cell in unseen if type(value := subject.value(cell)) is float and value)
    for total in subject.totals:
        if total.area.sheet != sheet.name or total.call.name not in ("SUM", "SUBTOTAL", "AVERAGE"):
            continue
        if not _skips_hidden(total, sheet) and index.any_in(total.area):
            yield from _in_total(subject, total, index)
    used = [
        cell
        for area, block in subject.readers[sheet.name]
        if _is_visible(subject, block.first)
        for cell in index.take(area)
    ]
    if used:
        message = "In hidden rows or columns, and read by formulas that show."
        yield subject.finding("hidden-cells", Severity.NOTE, sorted(used), message)


def _in_total(subject: Subject, total: Total, index: CellIndex) -> Iterator[Finding]:
    included, reader = [], None
    for cell in total.block.area.cells():
        area = subject.target(total.reference, cell)
        # A range that is hidden from end to end is a working area, not a list with gaps.
        if (
            area
            and _is_visible(subject, cell)
            and _partly_shows(subject, area)
            and (cells := index.take(area))
        ):
            included += cells
            reader = reader or cell
    if included:
        message = (
            f"Hidden, but counted by {total.call.name} in {reader}, so the figures that show do not add up."
        )
        yield subject.finding("hidden-cells", Severity.WARNING, sorted(included), message)


def _partly_shows(subject: Subject, area: Area) -> bool:
    sheet = subject.book.sheets[area.sheet]
    rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
    return any(row not in sheet.hidden_rows for row in rows) and any(
        column not in sheet.hidden_columns for column in columns
    )


def _skips_hidden(total: Total, sheet: Sheet) -> bool:
    mode = total.call.arguments[0]
    return total.call.name == "SUBTOTAL" and (
        sheet.filtered or (isinstance(mode, Number) and mode.value > 100)
    )
