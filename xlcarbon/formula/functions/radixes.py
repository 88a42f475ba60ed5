"""Numbers in other bases, and their bits."""

import operator
import string
from collections.abc import Callable

from xlcarbon.formula.coercion import Scalar, to_integer, to_text
from xlcarbon.formula.functions.adapter import Function, Strict, StrictInt, excel
from xlcarbon.formula.values import VALUE, require

_DIGITS = string.digits + string.ascii_uppercase
_BASES = {"BIN": 2, "OCT": 8, "DEC": 10, "HEX": 16}
# Ten digits, in which negative numbers are written in two's complement.
_WIDTH = 10
_BIT_LIMIT = 2**48


def _written(number: int, base: int) -> str:
    text = ""
    while number:
        number, digit = divmod(number, base)
        text = _DIGITS[digit] + text
    return text or "0"


def _read(text: str, base: int) -> int:
    require(text.isascii() and all(digit in _DIGITS[:base] for digit in text.upper()))
    return int(text or "0", base)


def _conversion(source: str, target: str) -> Function:
    def read(value: Scalar) -> int:
        require(type(value) is not bool, VALUE)
        if source == "DEC":
            return to_integer(value)
        require(len(to_text(value)) <= _WIDTH)
        number, modulus = _read(to_text(value), _BASES[source]), int(_BASES[source] ** _WIDTH)
        return number - modulus if 2 * number >= modulus else number

    def write(value: Scalar, places: StrictInt | None = None) -> str:
        require(places is None or 1 <= places <= _WIDTH)
        number, modulus = read(value), _BASES[target] ** _WIDTH
        require(-modulus <= 2 * number < modulus)
        text = _written(number % modulus, _BASES[target])
        require(places is None or number < 0 or len(text) <= places)
        return text.zfill(places or 0)

    return Function((f"{source}2{target}",), read if target == "DEC" else write)


CONVERSIONS = tuple(_conversion(source, target) for source in _BASES for target in _BASES if source != target)


@excel("BASE")
def to_base(number: float, base: int, length: int = 0) -> str:
    require(0 <= number <= 2**53 and 2 <= base <= 36 and 0 <= length <= 255)
    return _written(int(number), base).zfill(length)


@excel("DECIMAL")
def from_base(text: str, base: int) -> int:
    require(len(text) <= 255, VALUE)
    require(2 <= base <= 36)
    return _read(text, base)


def _bits(number: float) -> int:
    require(0 <= number < _BIT_LIMIT and number.is_integer())
    return int(number)


def _bitwise(name: str, combine: Callable[[int, int], int]) -> Function:
    def body(first: float, second: float) -> int:
        return combine(_bits(first), _bits(second))

    return Function((name,), body)


bit_and = _bitwise("BITAND", operator.and_)
bit_or = _bitwise("BITOR", operator.or_)
bit_xor = _bitwise("BITXOR", operator.xor)


def _shifted(number: float, places: int) -> int:
    require(abs(places) <= 53)
    result = _bits(number) << places if places > 0 else _bits(number) >> -places
    require(result < _BIT_LIMIT)
    return result


@excel("BITLSHIFT")
def shift_left(number: float, places: int) -> int:
    return _shifted(number, places)


@excel("BITRSHIFT")
def shift_right(number: float, places: int) -> int:
    return _shifted(number, -places)


@excel("DELTA")
def delta(first: Strict, second: Strict = 0.0) -> int:
    return int(first == second)


@excel("GESTEP")
def step(number: Strict, threshold: Strict = 0.0) -> int:
    return int(number >= threshold)
