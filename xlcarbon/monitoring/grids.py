"""CSV files, workbooks and DataFrames as plain grids of cells."""

import codecs
import csv
import datetime
import io
import itertools
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlcarbon.equations import DataError
from xlcarbon.workbook.address import column_letters

if TYPE_CHECKING:
    import pandas as pd

    from xlcarbon.workbook.model import Sheet

MAX_TEXT_BYTES = 10_000_000
MAX_CELLS = 500_000
# Different texts with letters in them, each of which may be a heading.
MAX_TEXTS = 20_000

_WORKBOOK_STARTS = (b"PK\x03\x04", bytes.fromhex("D0CF11E0"))
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\xad\x1a"))


class Percentage(float):
    """A workbook's number that is shown as a percentage: it holds 17 where the file stores 0.17."""


Content = str | float | datetime.date


@dataclass(frozen=True, slots=True)
class Grid:
    # The file, with the sheet if it has several.
    name: str
    # By row and column, counted from 1. A blank has no entry.
    cells: dict[tuple[int, int], Content]
    # Of a text file.
    delimiter: str | None = None
    # Of a workbook: where a formula gives the content.
    calculated: Collection[tuple[int, int]] = ()

    def __post_init__(self) -> None:
        texts = {
            each for each in self.cells.values() if isinstance(each, str) and any(map(str.isalpha, each))
        }
        if len(texts) > MAX_TEXTS:
            raise DataError(f"{self.name}: more than the limit of {MAX_TEXTS:,} different texts")

    def place(self, row: int, column: int) -> str:
        return f"{self.name}, row {row}, column {column_letters(column)}"


def read_grids(path: Path, is_heading: Callable[[str], bool], sheet: str | None = None) -> list[Grid]:
    """A grid for each visible sheet. `is_heading` helps to tell a text file's delimiter and code page."""
    try:
        if path.is_dir():
            raise DataError(f"{path}: a folder, not a data file")
        with path.open("rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
    except FileNotFoundError as error:
        raise DataError(f"{path}: no such file") from error
    except OSError as error:
        raise DataError(f"{path}: cannot read ({error.strerror or error})") from error
    if data.startswith(_WORKBOOK_STARTS):
        return _workbook_grids(path, sheet)
    if sheet is not None:
        raise DataError(f"{path}: a text file has no sheets")
    if len(data) > MAX_TEXT_BYTES:
        raise DataError(f"{path}: larger than the limit of {MAX_TEXT_BYTES // 1_000_000} MB for a text file")
    return [_text_grid(str(path), decode_text(path, data), is_heading)]


def frame_grid(frame: "pd.DataFrame") -> Grid:
    """The frame as `to_csv` would lay it out, so that rows and columns are counted in the same way."""
    import pandas as pd

    def content(value: Any) -> Content | None:
        if pd.isna(value) is True:
            return None
        if isinstance(value, datetime.date):
            return datetime.date(value.year, value.month, value.day)
        return float(value) if isinstance(value, Real) and not isinstance(value, bool) else str(value)

    refuse_past_limit("DataFrame", frame.size)
    # Row numbers, also after filtering, are no data; years are.
    index = frame.index
    counted = index.name is None and pd.api.types.is_integer_dtype(index) and not (index >= 1900).all()
    keys = [] if counted else [index.get_level_values(level) for level in range(index.nlevels)]
    levels = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
    head = [[*(key.name for key in keys), *level] for level in levels]
    body = zip(*keys, *(frame.iloc[:, column] for column in range(frame.shape[1])), strict=True)
    return Grid("DataFrame", _cells("DataFrame", (map(content, row) for row in itertools.chain(head, body))))


def refuse_past_limit(name: str, cells: int) -> None:
    if cells > MAX_CELLS:
        raise DataError(f"{name}: more than the limit of {MAX_CELLS:,} cells of monitoring data")


def tidy(value: Content | None) -> Content | None:
    return " ".join(value.translate(_INVISIBLE).split()) or None if isinstance(value, str) else value


def _cells(name: str, rows: Iterable[Iterable[Content | None]]) -> dict[tuple[int, int], Content]:
    cells = {}
    for row, values in enumerate(rows, 1):
        for column, value in enumerate(values, 1):
            if value != "" and (content := tidy(value)) is not None:
                cells[row, column] = content
        refuse_past_limit(name, len(cells))
    return cells


def decode_text(path: Path, data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and b"\0" in data.rstrip(b"\0"):
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise DataError(
                f"{path}: neither a workbook nor readable text; save it as CSV in UTF-8"
            ) from error
        # Cyrillic words are runs of high bytes, while Western accents stand among plain letters.
        cyrillic = len(re.findall(rb"(?<![A-Za-z])[\xc0-\xff]+(?![A-Za-z])", data))
        western = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", data))
        text = data.decode("cp1251" if cyrillic > western else "cp1252", errors="replace")
    if not text.strip():
        raise DataError(f"{path}: the file is empty")
    return text.rstrip("\0")


def _rows(text: str, delimiter: str) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _text_grid(name: str, text: str, is_heading: Callable[[str], bool]) -> Grid:
    def fit(delimiter: str) -> tuple[int, int]:
        rows = list(itertools.islice(_rows(text[:100_000], delimiter), 60))
        split = [row for row in rows if len(row) > 1]
        return sum(is_heading(cell) for row in split for cell in row[:60]), len(split)

    try:
        declared = re.match(r'"?sep=([^\r\n"])"?[\r\n]', text, re.IGNORECASE)
        delimiter = declared[1] if declared else max("\t;|,", key=fit)
        return Grid(name, _cells(name, _rows(text, delimiter)), delimiter)
    except csv.Error as error:
        raise DataError(f"{name}: not readable as CSV ({error})") from error


def _workbook_grids(path: Path, wanted: str | None) -> list[Grid]:
    from xlcarbon.workbook.reader import read_workbook

    book = read_workbook(path)
    if wanted is None:
        sheets = [sheet for sheet in book.sheets.values() if not sheet.hidden]
    else:
        sheets = [sheet for name, sheet in book.sheets.items() if name.casefold() == wanted.casefold()]
        if not sheets:
            raise DataError(f"{path}: no sheet {wanted!r}; the sheets are {', '.join(book.sheets)}")
    refuse_past_limit(str(path), sum(len(sheet.values) for sheet in sheets))
    names = [f"{path}, sheet {sheet.name}" if len(book.sheets) > 1 else str(path) for sheet in sheets]
    return [
        Grid(name, _sheet_cells(sheet, book.date1904), calculated=sheet.formulas.keys())
        for name, sheet in zip(names, sheets, strict=True)
    ]


def _sheet_cells(sheet: "Sheet", date1904: bool) -> dict[tuple[int, int], Content]:
    cells: dict[tuple[int, int], Content] = dict.fromkeys(sheet.formulas, "a formula with no saved result")
    epoch = datetime.date(1904, 1, 1) if date1904 else datetime.date(1899, 12, 30)
    for position, value in sheet.values.items():
        if isinstance(value, float):
            code = re.sub(r'"[^"]*"|\[[^]]*\]|[\\_*].', "", sheet.number_formats.get(position, "")).lower()
            is_date = re.search("[dy]|mmm", code) and 0 < value < 200_000
            number = Percentage(f"{value * 100:.15g}") if "%" in code else value
            cells[position] = epoch + datetime.timedelta(days=int(value)) if is_date else number
        elif value is not None and (text := tidy(str(value))):
            cells[position] = text
        else:
            cells.pop(position, None)
    return cells
