"""How Excel turns one kind of value into another, and how it orders values.

The `to_` functions raise ExcelError for an error value and for what cannot be converted.
"""

import unicodedata
from functools import lru_cache

from xlcarbon.formula import doubts
from xlcarbon.formula.typed_text import read_number
from xlcarbon.formula.values import OMITTED, VALUE, ExcelError, Grid, Operand
from xlcarbon.workbook.model import ErrorValue

Scalar = float | str | bool | None


class NotSingle(Exception):
    """A grid where one value is needed: the caller repeats its work for each of the grid's values."""


def _refusal(operand: Operand) -> Exception:
    if isinstance(operand, Grid):
        return NotSingle()
    return ExcelError(operand if isinstance(operand, ErrorValue) else VALUE)


def to_scalar(operand: Operand) -> Scalar:
    if operand is None or isinstance(operand, (float, str, bool)):
        return operand
    if operand is OMITTED:
        return None
    if isinstance(operand, int):
        return float(operand)
    raise _refusal(operand)


def to_number(operand: Operand) -> float:
    if type(operand) is float:
        return operand
    if operand is None:
        return 0.0
    value = to_scalar(operand)
    if not isinstance(value, str):
        return float(value or 0.0)
    number = read_number(value)
    if number is None:
        raise ExcelError(VALUE)
    if not value.strip(" +-").isdigit():
        doubts.note(doubts.LOCALE)
    return number


def to_integer(operand: Operand) -> int:
    """Cut towards zero, except that 2.9999999999999996 counts as 3."""
    number = to_number(operand)
    whole = int(number)
    return whole if whole == number else int(significant(number))


def to_text(operand: Operand) -> str:
    if type(operand) is str:
        return operand
    if type(operand) is float:
        if operand % 1:
            doubts.note(doubts.LOCALE)
        return number_text(operand)
    value = to_scalar(operand)
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    return "" if value is None else to_text(value)


def to_logical(operand: Operand) -> bool:
    if type(operand) is bool:
        return operand
    value = to_scalar(operand)
    if not isinstance(value, str):
        return bool(value)
    if value.upper() not in ("TRUE", "FALSE"):
        raise ExcelError(VALUE)
    return value.upper() == "TRUE"


def significant(number: float) -> float:
    """Rounded to the 15 digits that Excel shows and compares."""
    return float(f"{number:.15g}")


def number_text(number: float) -> str:
    """A number as `&` writes it: 15 digits, and an exponent only past 20 characters."""
    text = f"{number + 0.0:.15g}"
    if "e" not in text:
        return text
    mantissa, exponent = text.lstrip("-").split("e")
    digits, power = mantissa.replace(".", ""), int(exponent)
    plain = digits.ljust(power + 1, "0") if power > 0 else "0." + "0" * (-power - 1) + digits
    return text.upper() if len(plain) > 20 else "-" * (number < 0) + plain


# Excel sorts punctuation before digits and letters, in this order, and passes over hyphens and apostrophes.
_PUNCTUATION = ' \xa0\t\n\r!"#$%&()*,./:;?@[\\]^_`{|}~+<=>'
_COLLATION = {ord(mark): rank for rank, mark in enumerate(_PUNCTUATION, 1)} | dict.fromkeys(
    [*map(ord, "'-–—"), *range(0x300, 0x370)]
)


@lru_cache(maxsize=4096)
def text_order(text: str) -> tuple[str, int, str]:
    """A sort key that ignores case, and heeds accents and hyphens only between texts otherwise equal."""
    lower = text.lower()
    return unicodedata.normalize("NFD", lower).translate(_COLLATION), len(lower), lower


def compare(left: Scalar, right: Scalar) -> int:
    """-1, 0 or 1. Numbers come before text, and text before logicals; a blank is 0, "" or FALSE."""
    if left is None:
        left = 0.0 if right is None else type(right)()
    if right is None:
        right = type(left)()
    if isinstance(left, str) and isinstance(right, str):
        first, second = text_order(left), text_order(right)
        return (first > second) - (first < second)
    if isinstance(left, float) and isinstance(right, float):
        if left != right and abs(left - right) < 1e-14 * abs(left):
            left, right = significant(left), significant(right)
        return (left > right) - (left < right)
    ranks = [2 + value if isinstance(value, bool) else isinstance(value, str) for value in (left, right)]
    return (ranks[0] > ranks[1]) - (ranks[0] < ranks[1])
