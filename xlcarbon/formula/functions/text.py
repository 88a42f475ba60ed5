"""Cutting, joining and searching text."""

import re
from collections.abc import Iterator

from xlcarbon.formula.coercion import Scalar, to_number, to_text
from xlcarbon.formula.functions.adapter import ArrayOperand, Matrix, excel
from xlcarbon.formula.functions.collect import pieces
from xlcarbon.formula.functions.matching import wildcard_pattern
from xlcarbon.formula.limits import MAX_TEXT_LENGTH
from xlcarbon.formula.values import CALC, NA, VALUE, Grid, Operand, require
from xlcarbon.workbook.model import Value

# CHAR and CODE use the Western code page of Windows, whose five gaps stand for themselves.
_CODE_PAGE = "".join(bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(256))


def _units(text: str) -> str:
    """Excel counts in UTF-16 units, in which an emoji is two characters."""
    if text.isascii() or max(text) <= "\uffff":
        return text
    data = text.encode("utf-16-le", "surrogatepass")
    return "".join(chr(int.from_bytes(data[at : at + 2], "little")) for at in range(0, len(data), 2))


def _characters(units: str) -> str:
    return (
        units
        if units.isascii()
        else units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
    )


@excel("LEN", "LENB")
def length(text: str) -> int:
    return len(_units(text))


@excel("LEFT", "LEFTB")
def left(text: str, count: int = 1) -> str:
    require(count >= 0, VALUE)
    return text[:count]


@excel("RIGHT", "RIGHTB")
def right(text: str, count: int = 1) -> str:
    require(count >= 0, VALUE)
    return text[-count:] if count else ""


@excel("MID", "MIDB")
def mid(text: str, start: int, count: int) -> str:
    require(start >= 1 and count >= 0, VALUE)
    return _characters(_units(text)[start - 1 : start - 1 + count])


@excel("REPLACE", "REPLACEB")
def replace(text: str, start: int, count: int, new: str) -> str:
    require(start >= 1 and count >= 0, VALUE)
    units = _units(text)
    return _characters(units[: start - 1] + new + units[start - 1 + count :])


@excel("SUBSTITUTE")
def substitute(text: str, old: str, new: str, occurrence: int | None = None) -> str:
    require(occurrence is None or occurrence >= 1, VALUE)
    if not old:
        return text
    parts = text.split(old)
    if occurrence is None:
        require(len(text) + (len(parts) - 1) * (len(new) - len(old)) <= MAX_TEXT_LENGTH, VALUE)
        return new.join(parts)
    return (
        old.join(parts[:occurrence]) + new + old.join(parts[occurrence:]) if occurrence < len(parts) else text
    )


@excel("FIND", "FINDB")
def find(wanted: str, text: str, start: int = 1) -> Value | int:
    require(1 <= start <= len(text) + 1, VALUE)
    return _units(text).find(_units(wanted), start - 1) + 1 or VALUE


@excel("SEARCH", "SEARCHB")
def search(wanted: str, text: str, start: int = 1) -> Value | int:
    require(1 <= start <= len(text) + 1, VALUE)
    match = wildcard_pattern(_units(wanted), whole=False).search(_units(text), start - 1)
    return match.start() + 1 if match else VALUE


@excel("UPPER")
def upper(text: str) -> str:
    return "ß".join(part.upper() for part in text.replace("µ", "\0").split("ß")).replace("\0", "µ")


@excel("LOWER")
def lower(text: str) -> str:
    return text.lower()


@excel("PROPER")
def proper(text: str) -> str:
    return re.sub(r"[^\W\d_]+", lambda word: upper.body(word[0][0]) + word[0][1:].lower(), text)


@excel("TRIM")
def trim(text: str) -> str:
    return " ".join(filter(None, text.split(" ")))


@excel("CLEAN")
def clean(text: str) -> str:
    return re.sub("[\0-\x1f\x80-\x9f]", "", text)


@excel("EXACT")
def exact(first: str, second: str) -> bool:
    return first == second


@excel("REPT")
def repeat(text: str, count: int) -> str:
    require(count >= 0 and len(text) * count <= MAX_TEXT_LENGTH, VALUE)
    return text and text * count


@excel("CHAR")
def character(code: int) -> str:
    require(1 <= code <= 255, VALUE)
    return _CODE_PAGE[code]


@excel("CODE")
def code_of(text: str) -> int:
    require(text, VALUE)
    return _CODE_PAGE.index(text[0] if text[0] in _CODE_PAGE else "?")


@excel("UNICHAR")
def unicode_character(code: int) -> str:
    require(1 <= code <= 0x10FFFF, VALUE)
    require(not 0xD800 <= code <= 0xDFFF and code & 0xFFFE != 0xFFFE, NA)
    return chr(code)


@excel("UNICODE")
def unicode_of(text: str) -> int:
    require(text, VALUE)
    return ord(text[0])


@excel("CONCATENATE")
def concatenate(*texts: str) -> str:
    return "".join(texts)


def _texts(operands: tuple[Operand, ...], with_blanks: bool = False) -> Iterator[str]:
    for operand in pieces(operands):
        if isinstance(operand, Grid):
            yield from map(to_text, (operand if with_blanks else operand.filled()).values())
        else:
            yield to_text(operand)


def _joined(texts: list[str]) -> Value:
    return "".join(texts) if sum(map(len, texts)) <= MAX_TEXT_LENGTH else CALC


@excel("CONCAT")
def concat(*operands: ArrayOperand) -> Value:
    return _joined(list(_texts(operands)))


@excel("TEXTJOIN")
def text_join(delimiters: Matrix, skip_empty: bool, first: ArrayOperand, *more: ArrayOperand) -> Value:
    marks = [to_text(value) for value in delimiters.values()]
    texts = [text for text in _texts((first, *more), with_blanks=not skip_empty) if text or not skip_empty]
    return _joined(
        [part for at, text in enumerate(texts) for part in (marks[(at - 1) % len(marks)], text)][1:]
    )


@excel("VALUE")
def value_of(value: Scalar) -> float:
    require(type(value) is not bool, VALUE)
    return to_number(value)


@excel("NUMBERVALUE", modern=True)
def number_value(text: str, decimal_mark: str = ".", group_mark: str = "") -> float:
    require(decimal_mark and decimal_mark[0] != group_mark[:1], VALUE)
    whole, mark, fraction = "".join(text.split()).partition(decimal_mark[0])
    plain = whole.replace(group_mark[:1] or ",", "") + "." * len(mark) + fraction
    digits = plain.rstrip("%")
    require("," not in digits and (mark or "." not in digits), VALUE)
    return to_number(digits or None) / 100.0 ** (len(plain) - len(digits))
