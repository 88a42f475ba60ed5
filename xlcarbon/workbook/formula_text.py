"""The text of a formula as it reads in a given cell."""

import re
from functools import lru_cache
from typing import NamedTuple

from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, Cell, column_letters, column_number
from xlcarbon.workbook.model import Value, Workbook

_COLUMN = r"\$?[A-Za-z]{1,3}"
_ROW = r"\$?[0-9]{1,7}"
# Everything that only looks like a reference is consumed by the alternatives around the named one.
_TOKEN = re.compile(
    rf"""
      "(?:[^"]|"")*+" | '(?:[^']|'')*+'
    | \[(?:'.|[^\[\]]|\[(?:'.|[^\[\]])*+\])*+\]
    | (?P<reference>{_COLUMN}{_ROW}|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.?\\(\[!$])
    | [\w.?\\$]+
    """,
    re.VERBOSE | re.DOTALL,
)
_COORDINATE = re.compile(r"(\$?)(?:([A-Za-z]+)|([0-9]+))|:")


class _Moving(NamedTuple):
    """A relative row or column."""

    number: int
    is_row: bool


def formula_at(book: Workbook, cell: Cell) -> str | None:
    """The formula as that very cell shows it, without `=`; None if the cell has none."""
    formula = book.formula(cell)
    if formula is None:
        return None
    return shift(formula.text, cell.row - formula.row, cell.column - formula.column)


def literal(value: Value) -> str:
    """A constant as a formula writes it."""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float):
        return repr(value).removesuffix(".0").upper()
    if value is None or isinstance(value, str):
        return '"' + (value or "").replace('"', '""') + '"'
    return value.value


def shift(text: str, rows: int, columns: int) -> str:
    """Move the relative references. Past an edge they wrap, as in shared formulas and names."""
    if not rows and not columns:
        return text
    written = []
    for piece in _pieces(text):
        if isinstance(piece, str):
            written.append(piece)
        elif piece.is_row:
            written.append(str((piece.number + rows - 1) % MAX_ROW + 1))
        else:
            written.append(column_letters((piece.number + columns - 1) % MAX_COLUMN + 1))
    return "".join(written)


@lru_cache(maxsize=4096)
def _pieces(text: str) -> tuple[str | _Moving, ...]:
    pieces: list[str | _Moving] = []
    done = 0
    for token in _TOKEN.finditer(text):
        if token["reference"] and (coordinates := _coordinates(token[0])):
            pieces += [text[done : token.start()], *coordinates]
            done = token.end()
    return (*pieces, text[done:])


def _coordinates(reference: str) -> list[str | _Moving] | None:
    """None for a name such as `XYZ1`, which lies outside the grid."""
    pieces: list[str | _Moving] = []
    for match in _COORDINATE.finditer(reference):
        fixed, letters, digits = match.groups()
        number = column_number(letters) if letters else int(digits or 1)
        if not 1 <= number <= (MAX_COLUMN if letters else MAX_ROW):
            return None
        pieces.append(match[0] if fixed or match[0] == ":" else _Moving(number, not letters))
    return pieces
