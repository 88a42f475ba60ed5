"""Split formula text into operands and punctuation."""

import re
from typing import NamedTuple

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.syntax import (
    NO_PREFIX,
    Axis,
    CellRef,
    Error,
    Logical,
    Name,
    Node,
    Number,
    Prefix,
    RangeRef,
    TableRef,
    Text,
)
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, column_number
from xlcarbon.workbook.model import ErrorValue


class FormulaSyntaxError(XlcarbonError):
    """Formula text that cannot be read."""


class Token(NamedTuple):
    # "operand", "function" (a name and its opening bracket), "end", or the punctuation itself.
    kind: str
    node: Node | None
    start: int
    after_space: bool


# Names may hold any character outside ASCII, such as a degree sign or a combining accent.
NAME_CHARACTER = r"[^\x00-\x2d/:->@\[\]^`{-\x7f]"
_WORD = rf"{NAME_CHARACTER}+"
_END = rf"(?!{NAME_CHARACTER}|[(!\[$])"
COLUMN, ROW = r"\$?[A-Za-z]{1,3}", r"\$?[0-9]{1,7}"
QUOTED_TEXT = r'"(?:[^"]|"")*+"'
QUOTED_SHEET = r"'(?:[^']|'')++'"
BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+\]"
_ERRORS = "|".join(re.escape(error.value) for error in ErrorValue)

_SIMPLE = re.compile(
    rf"(?P<mark><>|<=|>=|[-+*/^&=<>%(),;:{{}}@])|(?P<space>[ \t\r\n]+)|(?P<text>{QUOTED_TEXT})"
    rf"|(?P<error>(?i:{_ERRORS}))|(?P<spill>#)"
)
_PREFIX = re.compile(rf"({QUOTED_SHEET})!|(?!{COLUMN}{ROW}:)((?:\[[^\[\]]+\])?(?:{_WORD}+(?::{_WORD}+)?)?)!")
_CELLS = re.compile(rf"({COLUMN})({ROW})(?::({COLUMN})({ROW}))?{_END}")
_LINES = re.compile(rf"(?:({COLUMN}):({COLUMN})|({ROW}):({ROW})){_END}")
_LOST = re.compile("#REF!", re.IGNORECASE)
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_NAME = re.compile(rf"(?![0-9.?])({_WORD})?({BRACKETS})?", re.DOTALL)
_TABLE_ITEM = re.compile(r"\s*\[((?:'.|[^\[\]'])*)\]\s*([,:]|\Z)", re.DOTALL)
_TABLE_PARTS = {part.lower(): part for part in ("#All", "#Data", "#Headers", "#Totals", "#This Row")}


def tokenize(text: str, row: int, column: int) -> list[Token]:
    tokens: list[Token] = []
    position, after_space = 0, False
    while position < len(text):
        start, kind = position, "operand"
        node: Node | None = None
        if match := _SIMPLE.match(text, position):
            position = match.end()
            if match.lastgroup == "space":
                after_space = True
                continue
            if match.lastgroup == "text":
                node = Text(match[0][1:-1].replace('""', '"'))
            elif match.lastgroup == "error":
                node = Error(ErrorValue(match[0].upper()))
                position = _skip_lost_address(text, position) if node.value is ErrorValue.REF else position
            else:
                kind = match[0]
        else:
            node, position = _operand(text, position, row, column)
            if isinstance(node, Name) and node.prefix == NO_PREFIX:
                if text.startswith("(", position):
                    kind, position = "function", position + 1
                elif node.name.upper() in ("TRUE", "FALSE"):
                    node = Logical(node.name.upper() == "TRUE")
        tokens.append(Token(kind, node, start, after_space))
        after_space = False
    tokens.append(Token("end", None, position, after_space))
    return tokens


def unexpected(text: str, position: int) -> FormulaSyntaxError:
    if position >= len(text):
        return FormulaSyntaxError("the formula ends too early")
    return FormulaSyntaxError(f"unexpected {text[position : position + 12]!r} at character {position + 1}")


def _skip_lost_address(text: str, position: int) -> int:
    """A reference to a deleted sheet keeps its address: `#REF!A1`, `#REF!#REF!`."""
    if _LOST.match(text, position):
        return position + len("#REF!")
    match = _CELLS.match(text, position) or _LINES.match(text, position)
    return match.end() if match else position


def _operand(text: str, position: int, row: int, column: int) -> tuple[Node, int]:
    prefix = NO_PREFIX
    if match := _PREFIX.match(text, position):
        prefix = _prefix(match[1][1:-1].replace("''", "'") if match[1] else match[2])
        position = match.end()
        if _LOST.match(text, position):
            return Error(ErrorValue.REF), _skip_lost_address(text, position + len("#REF!"))
    if found := _address(text, position, row, column, prefix):
        return found
    if prefix == NO_PREFIX and (match := _NUMBER.match(text, position)):
        if float(match[0]) == float("inf"):
            raise FormulaSyntaxError(f"the number at character {position + 1} is too large")
        return Number(float(match[0])), match.end()
    match = _NAME.match(text, position)
    if not match or not match[0]:
        raise unexpected(text, position)
    if match[2]:
        return _table_reference(match[1], match[2][1:-1], prefix), match.end()
    return Name(match[1], prefix), match.end()


def _prefix(text: str) -> Prefix:
    book = None
    if "[" in text and "]" in text:
        book, _, text = text.rpartition("]")
        book = book.replace("[", "", 1)
    sheet, _, last_sheet = text.partition(":")
    return Prefix(sheet or None, (last_sheet or None) if sheet else None, book or None)


def _address(text: str, position: int, row: int, column: int, prefix: Prefix) -> tuple[Node, int] | None:
    if match := _CELLS.match(text, position):
        top, left = _row(match[2], row), _column(match[1], column)
        if top and left:
            if match[3] and (bottom := _row(match[4], row)) and (right := _column(match[3], column)):
                return RangeRef(top, left, bottom, right, prefix), match.end()
            return CellRef(top, left, prefix), match.end(2)
    elif match := _LINES.match(text, position):
        if match[1] and (left := _column(match[1], column)) and (right := _column(match[2], column)):
            return RangeRef(None, left, None, right, prefix), match.end()
        if match[3] and (top := _row(match[3], row)) and (bottom := _row(match[4], row)):
            return RangeRef(top, None, bottom, None, prefix), match.end()
    return None


def _row(text: str, origin: int) -> Axis | None:
    return _axis(int(text.lstrip("$")), text[0] == "$", origin, MAX_ROW)


def _column(text: str, origin: int) -> Axis | None:
    return _axis(column_number(text.lstrip("$")), text[0] == "$", origin, MAX_COLUMN)


def _axis(number: int, absolute: bool, origin: int, last: int) -> Axis | None:
    if not 1 <= number <= last:
        return None
    return Axis(number if absolute else number - origin, absolute)


def _table_reference(table: str | None, inside: str, prefix: Prefix) -> TableRef:
    parts: list[str] = []
    columns: list[str] = []
    if inside.startswith("@"):
        parts, inside = ["#This Row"], inside[1:]
    if inside and not inside.lstrip().startswith("["):
        inside = f"[{inside}]"
    position = 0
    while position < len(inside):
        match = _TABLE_ITEM.match(inside, position)
        if not match or len(columns) == 2:
            raise FormulaSyntaxError(f"cannot read the table reference {inside[:40]!r}")
        position = match.end()
        if part := _TABLE_PARTS.get(match[1].strip().lower()):
            parts.append(part)
        else:
            columns.append(re.sub(r"(?s)'(.)", r"\1", match[1]))
    first, last = [*columns, None, None][:2]
    return TableRef(table, tuple(parts), first, last, prefix)
