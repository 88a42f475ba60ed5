"""Numbers as people type them: decimal commas, grouped thousands, a unit behind."""

import re
import unicodedata
from collections.abc import Iterable

_NUMBER = re.compile(r"([-+]?) ?([.,]?\d(?:[\d.,' ]*\d)?[.,]?)([eE][-+]?\d+)? ?([^\d\s.,:/+-].*)?")
_SIGNS = str.maketrans("−–’", "--'")
_OTHER = {".": ",", ",": "."}
_LONGEST = 80


class NotANumber(ValueError):
    """The message says what is wrong with the text, and the caller adds where it stands."""


def parse_number(text: str, decimal: str | None = None, *, strict: bool = False) -> tuple[float, str]:
    """The number, and the unit behind it or "".

    `decimal` is the mark that settles `1,234` and `1.234`; with `strict`, no other mark is accepted.
    """
    match = _match(text)
    readings = _readings(match[2]) if match else {}
    if not match or not readings:
        raise NotANumber(f"{text[:_LONGEST]!r} is not a number")
    if decimal in readings:
        digits = readings[decimal]
    elif strict:
        raise NotANumber(f"{text!r} is not a number with {decimal!r} as the decimal mark")
    elif len(set(readings.values())) == 1:
        digits = next(iter(readings.values()))
    else:
        raise NotANumber(f"{text!r} is ambiguous: it may be {' or '.join(sorted(readings.values()))}")
    return float(match[1] + digits + (match[3] or "")), match[4] or ""


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks shown by those texts that can be read in one way only."""
    readings = (_readings(match[2]) for text in texts if (match := _match(text)))
    return {mark for found in readings if len(found) == 1 for mark in found}


def looks_numeric(text: str) -> bool:
    match = _match(text)
    return match is not None and bool(_readings(match[2]))


def _match(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST or re.search(r"\d[²³¹⁰-⁹]", text):
        return None
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).strip().removeprefix("'")
    # Accountants write a negative number in brackets, and some exports wrap a number as ="5".
    text = re.sub(r'^="(.*)"$', r"\1", re.sub(r"^\((\d.*)\)$", r"-\1", text))
    return _NUMBER.fullmatch(text)


def _readings(digits: str) -> dict[str, str]:
    """The digits in Python's spelling, for each decimal mark with which they make sense."""
    readings = {}
    for mark, other in _OTHER.items():
        whole, _, fraction = digits.partition(mark)
        grouped = re.fullmatch(rf"\d*|[1-9]\d{{0,2}}([{other}' ])\d{{3}}(\1\d{{3}})*", whole)
        if grouped and re.fullmatch(r"\d*", fraction):
            readings[mark] = re.sub(r"\D", "", whole) + (f".{fraction}" if fraction else "")
    return readings
