"""The value that an entry of a scenarios file gives its cell."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from xlcarbon.monitoring.numbers import NotANumber, decimal_marks, looks_numeric, parse_number
from xlcarbon.workbook.dates import serial_of_iso
from xlcarbon.workbook.model import Value

_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ][0-9:.]+)?")
_LOGICALS = {"TRUE": True, "FALSE": False}


class BadEntry(ValueError):
    """The message says what is wrong with the text, and the caller adds where it stands."""


class Notation(NamedTuple):
    # None if the file does not settle it.
    decimal: str | None
    # Whether the user gave the decimal mark, so that the other one is refused.
    strict: bool
    date1904: bool

    def value(self, text: str, old: Value) -> Value:
        """`old` is what the cell holds in the workbook. Only a text or blank cell takes any text."""
        if self.decimal == "." and _PLAIN.fullmatch(text):
            return _finite(float(text), text)
        if not text:
            raise BadEntry("blank; write the value, since a blank is never taken as 0")
        if text.upper() in _LOGICALS:
            return _LOGICALS[text.upper()]
        takes_text = old is None or isinstance(old, str)
        if text.startswith("'") and (takes_text or not looks_numeric(text)):
            return text[1:]
        if _ISO_DATE.fullmatch(text):
            return self._date(text)
        if looks_numeric(text):
            number, unit = self._number(text)
            if unit in ("", "%"):
                return _finite(float(Decimal(repr(number)) / 100) if unit else number, text)
        if takes_text:
            return text
        raise BadEntry(
            f"{text[:60]!r} is not a number, a date as 2009-12-31, TRUE or FALSE; put ' before text"
        )

    def _number(self, text: str) -> tuple[float, str]:
        try:
            return parse_number(text, self.decimal, strict=self.strict)
        except NotANumber as error:
            raise BadEntry(str(error) if self.strict else f"{error}; give --decimal point or comma") from None

    def _date(self, text: str) -> float:
        try:
            return serial_of_iso(text, self.date1904)
        except ValueError:
            raise BadEntry(f"{text!r} is not a date") from None


def _finite(number: float, text: str) -> float:
    if not math.isfinite(number):
        raise BadEntry(f"{text[:60]!r} is too large for a cell")
    return number


def find_decimal_mark(entries: Iterable[str], delimiter: str) -> str | None:
    """The mark that the entries show; if they show none, a point where commas part the fields."""
    marks: set[str] = set()
    for entry in entries:
        if not entry.isdigit() and not ("." in marks and _PLAIN.fullmatch(entry)):
            marks |= decimal_marks([entry])
    if not marks and delimiter == ",":
        return "."
    return marks.pop() if len(marks) == 1 else None
