"""The rows of a scenarios file, whatever its encoding and delimiter, and whatever stands above its header."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import dropwhile, islice, takewhile
from pathlib import Path

from xlcarbon.errors import XlcarbonError
from xlcarbon.monitoring.grids import decode_text
from xlcarbon.monitoring.numbers import NotANumber, parse_number

MAX_BYTES = 100_000_000
_ROWS_SEARCHED = 30
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\x1a]")

# A row's line number and its fields.
Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Delimited:
    path: Path
    text: str
    delimiter: str
    # Whether the file is in a legacy code page, which had to be guessed.
    guessed: bool

    def rows(self, after: int = 0) -> Iterator[Row]:
        """The rows that hold something, from the line after `after`."""
        lines = (line[0] for line in _LINE.finditer(self.text))
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)
        try:
            for row in dropwhile(lambda _: reader.line_num <= after, reader):
                if any(fields := [field.strip() for field in row]):
                    yield reader.line_num, fields
        except csv.Error as error:
            raise XlcarbonError(
                f"{self.path}, line {reader.line_num}: not readable as CSV ({error})"
            ) from error


def read_delimited(path: Path, is_heading: Callable[[str], bool]) -> tuple[Delimited, Row]:
    """The file and its header. `is_heading` need not know every heading."""
    content = _content(path)
    text = decode_text(path, content)
    # Only a legacy code page gives characters beyond ASCII at one byte each.
    guessed = not text.isascii() and len(text) == len(content)
    text = _INVISIBLE.sub("", text)
    declared = re.match(r'"?sep=([^\r\n"])"?(?=[\r\n])', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    files = [
        Delimited(path, text, delimiter, guessed) for delimiter in (declared[1] if declared else ",;\t|")
    ]
    readings = [(file, *found) for file in files if (found := _find_header(file, is_heading))]
    if not readings:
        raise XlcarbonError(f"{path}: no header; the first row must name the input cells, as in Sheet!A1")
    file, header, _ = max(readings, key=lambda reading: reading[2])
    return file, header


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError as error:
        raise XlcarbonError(f"{path}: no such file") from error
    except OSError as error:
        raise XlcarbonError(f"{path}: cannot read ({error.strerror or error})") from error
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise XlcarbonError(f"{path}: a workbook; save the sheet of scenarios as CSV")
    if len(data) > MAX_BYTES:
        raise XlcarbonError(f"{path}: larger than the limit of {MAX_BYTES // 1_000_000} MB")
    return data


def _find_header(file: Delimited, is_heading: Callable[[str], bool]) -> tuple[Row, tuple[int, ...]] | None:
    """The likeliest header with this delimiter, and how well it fits."""
    rows = list(islice(file.rows(), _ROWS_SEARCHED))
    above_numbers = list(takewhile(lambda row: not any(map(_is_number, row[1])), rows))
    candidates = above_numbers or [row for row in rows[:1] if any(map(is_heading, row[1]))]
    if not candidates:
        return None
    # A title is narrower than the header, and a row of texts below it is no wider.
    widest = max(candidates, key=lambda row: sum(map(bool, row[1])))
    header = max(
        reversed(candidates[: candidates.index(widest) + 1]), key=lambda row: sum(map(is_heading, row[1]))
    )
    width = len(header[1])
    return header, (sum(map(is_heading, header[1])), width == len(rows[-1][1]), width)


def _is_number(text: str) -> bool:
    try:
        return not parse_number(text, ".")[1]
    except NotANumber:
        return False
