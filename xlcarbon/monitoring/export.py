"""Tables as a CSV file or a workbook of values. Numbers keep their full precision, and text stays text."""

import csv
import io
import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlcarbon.errors import XlcarbonError
from xlcarbon.files import replacing, write_text
from xlcarbon.monitoring.tables import Entry, Table
from xlcarbon.monitoring.text import harmless

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet


def json_text(document: dict[str, Any]) -> str:
    return json.dumps(document, indent=1, allow_nan=False)


def write_output(
    target: Path, head: Sequence[str], tables: Sequence[Table], document: dict[str, Any] | None
) -> None:
    """Write the lines of `head` and the tables, or for a .json file the document."""
    formats = [".csv", ".xlsx", *([".json"] if document is not None else [])]
    suffix = target.suffix.lower()
    if suffix not in formats:
        raise XlcarbonError(f"{target}: the name must end in {' or '.join(formats)}")
    if suffix == ".xlsx":
        _write_workbook(target, head, tables)
    elif suffix == ".csv":
        _write_csv(target, head, tables)
    elif document is not None:
        write_text(target, json_text(document) + "\n")


def _csv_entry(entry: Entry) -> Entry:
    if not isinstance(entry, str):
        return entry
    text = harmless(entry)
    # A spreadsheet would run such text as a formula.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) and text != "-" else text


def _write_csv(target: Path, head: Sequence[str], tables: Sequence[Table]) -> None:
    rows: list[Sequence[Entry]] = [[line] for line in head]
    for table in tables:
        rows += [[], *([[table.title]] if table.title else []), table.header, *table.rows]
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_csv_entry, row) for row in rows)
    # Without the mark, Excel reads the Greek symbols in the local code page.
    write_text(target, "\ufeff" + buffer.getvalue())


def _write_workbook(target: Path, head: Sequence[str], tables: Sequence[Table]) -> None:
    import openpyxl
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.properties import PageSetupProperties

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title = "xlcarbon"
    for row, line in enumerate(head, 1):
        _put(sheet, row, 1, line).font = Font(name="Calibri", size=11, bold=row == 1)
    row = len(head) + 2
    widths: dict[int, int] = {}
    for table in tables:
        row = _put_table(sheet, row, table) + 1
        for entries in (table.header, *table.rows):
            for column, entry in enumerate(entries, 1):
                size = len(entry) if isinstance(entry, str) and column <= table.stubs else 14
                widths[column] = max(widths.get(column, 0), min(size, 55) + 2)
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    with replacing(target) as temporary:
        book.save(temporary)


def _put(sheet: "Worksheet", row: int, column: int, entry: Entry) -> Any:
    cell = sheet.cell(row, column, harmless(entry) or None if isinstance(entry, str) else entry)
    if isinstance(cell.value, str):
        cell.data_type = "s"
    return cell


def _put_table(sheet: "Worksheet", row: int, table: Table) -> int:
    """Write the table from this row on, and return the row after it."""
    from openpyxl.styles import Alignment, Font, PatternFill

    bold = Font(name="Calibri", size=11, bold=True)
    if table.title:
        _put(sheet, row, 1, table.title).font = bold
        row += 1
    for column, heading in enumerate(table.header, 1):
        cell = _put(sheet, row, column, heading)
        cell.font, cell.fill = bold, PatternFill("solid", fgColor="DDE6F0")
        is_text = column <= table.stubs or any(isinstance(line[column - 1], str) for line in table.rows)
        cell.alignment = Alignment(
            horizontal="left" if is_text else "right", indent=int(is_text and column > table.stubs)
        )
    for index, line in enumerate(table.rows):
        decimals = table.decimals_of(index)
        for column, entry in enumerate(line, 1):
            cell = _put(sheet, row + 1 + index, column, entry)
            if isinstance(entry, str) and column > table.stubs:
                cell.alignment = Alignment(horizontal="left", indent=1)
            elif isinstance(entry, int | float):
                cell.number_format = "#,##0" + ("." + "0" * decimals if decimals else "")
    return row + 1 + len(table.rows)
