"""Cell and range addresses. Rows and columns count from 1."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from xlcarbon.errors import XlcarbonError

MAX_ROW = 1_048_576
MAX_COLUMN = 16_384

_A1 = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")


@cache
def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return letters


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def a1(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def quote_sheet(name: str) -> str:
    """The sheet name as a formula must write it."""
    plain = re.fullmatch(r"[^\W\d]\w*", name)
    like_address = re.fullmatch(r"[A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*|TRUE|FALSE", name, re.IGNORECASE)
    return name if plain and not like_address else "'" + name.replace("'", "''") + "'"


class Cell(NamedTuple):
    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        return f"{self.sheet}!{a1(self.row, self.column)}"


class Area(NamedTuple):
    """A rectangle of cells, edges included."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        first, last = a1(self.top, self.left), a1(self.bottom, self.right)
        return f"{self.sheet}!{first}" if first == last else f"{self.sheet}!{first}:{last}"

    def cells(self) -> Iterator[Cell]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield Cell(self.sheet, row, column)

    def holds(self, cell: Cell) -> bool:
        return (
            cell.sheet == self.sheet
            and self.top <= cell.row <= self.bottom
            and self.left <= cell.column <= self.right
        )


def parse_a1(text: str) -> tuple[int, int] | None:
    """Row and column of `B7` or `$B$7`; None for anything else."""
    match = _A1.fullmatch(text.strip())
    if not match:
        return None
    row, column = int(match[2]), column_number(match[1])
    return (row, column) if 1 <= row <= MAX_ROW and column <= MAX_COLUMN else None


def parse_area(text: str) -> Area:
    """Read `Sheet!A1` or `Sheet!A1:B2`, with or without quotes around the sheet name."""
    sheet, _, corners = text.strip().rpartition("!")
    if len(sheet) > 2 and sheet[0] == sheet[-1] == "'":
        sheet = sheet[1:-1].replace("''", "'")
    start, colon, end = corners.partition(":")
    first, last = parse_a1(start), parse_a1(end if colon else start)
    if not sheet or not first or not last:
        raise XlcarbonError(f"{text!r} is not an address; write it as Sheet!A1")
    (top, bottom), (left, right) = sorted((first[0], last[0])), sorted((first[1], last[1]))
    return Area(sheet, top, left, bottom, right)
