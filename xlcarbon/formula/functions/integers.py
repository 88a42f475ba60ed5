"""Factorials, divisors and Roman numerals."""

import math
import re
from functools import cache
from itertools import accumulate

from xlcarbon.formula.coercion import Scalar, to_integer, to_number
from xlcarbon.formula.functions.adapter import ArrayOperand, Strict, excel
from xlcarbon.formula.functions.collect import strict_numbers
from xlcarbon.formula.operators import power
from xlcarbon.formula.values import NA, OMITTED, VALUE, Grid, Operand, require

_EXACT_BELOW = 2**53
# Past these, a factorial and a count of choices overflow.
_LAST_FACTORIAL = 170
_MOST_CHOSEN = 1030
_NUMERALS = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}


@excel("FACT")
def factorial(number: float) -> int:
    require(0 <= number < _LAST_FACTORIAL + 1)
    return math.factorial(int(number))


@excel("FACTDOUBLE")
def double_factorial(number: Strict) -> int:
    require(-1 <= number < 2 * _LAST_FACTORIAL)
    return math.prod(range(int(number), 0, -2))


def _choices(count: int, chosen: int) -> int:
    require(0 <= chosen <= count and min(chosen, count - chosen) < _MOST_CHOSEN)
    return math.comb(count, chosen)


@excel("COMBIN")
def combinations(count: float, chosen: float) -> int:
    require(min(count, chosen) >= 0)
    return _choices(int(count), int(chosen))


@excel("COMBINA")
def combinations_with_repeats(count: int, chosen: int) -> int:
    require(min(count, chosen) >= 0)
    return _choices(count + chosen - 1, chosen) if chosen else 1


@excel("PERMUT")
def permutations(count: float, chosen: float) -> int:
    require(min(count, chosen) >= 0 and int(chosen) <= min(count, _LAST_FACTORIAL))
    return math.perm(int(count), int(chosen))


@excel("PERMUTATIONA")
def permutations_with_repeats(count: float, chosen: float) -> float:
    require(min(count, chosen) >= 0)
    return math.pow(int(count), int(chosen))


def _naturals(operands: tuple[Operand, ...]) -> list[int]:
    require(operands[0] is not OMITTED, NA)
    values: list[float] = []
    for operand in operands:
        several = isinstance(operand, Grid) and operand.height * operand.width > 1
        values += strict_numbers(operand, blank=0.0 if several else None)
    require(values, VALUE)
    require(all(0 <= value <= _EXACT_BELOW for value in values))
    return [int(value) for value in values]


@excel("GCD")
def greatest_divisor(*operands: ArrayOperand) -> int:
    return math.gcd(*_naturals(operands))


@excel("LCM")
def least_multiple(*operands: ArrayOperand) -> int:
    multiple = math.lcm(*_naturals(operands))
    require(multiple < _EXACT_BELOW)
    return multiple


@excel("MULTINOMIAL")
def multinomial(*operands: ArrayOperand) -> int:
    counts = _naturals(operands)
    return math.prod(map(_choices, accumulate(counts), counts))


@excel("SERIESSUM")
def power_series(x: Strict, first_power: Strict, step: Strict, coefficients: ArrayOperand) -> float:
    terms = strict_numbers(coefficients, blank=0.0)
    return math.fsum(term * to_number(power(x, first_power + at * step)) for at, term in enumerate(terms))


@excel("ARABIC")
def arabic(text: str) -> int:
    numeral = text.strip(" ").upper()
    require(len(text) <= 255 and re.fullmatch("-?[IVXLCDM]*", numeral), VALUE)
    total = largest = 0
    for value in map(_NUMERALS.__getitem__, reversed(numeral.lstrip("-"))):
        total += value if value >= largest else -value
        largest = max(largest, value)
    return -total if numeral.startswith("-") else total


@cache
def _roman_pieces(form: int) -> list[tuple[int, str]]:
    """Each more concise form lets a numeral one step smaller still be subtracted."""
    letters = list(_NUMERALS)
    pieces = {value: letter for letter, value in _NUMERALS.items()}
    for at, letter in enumerate(letters):
        classic = at - 2 + at % 2
        for smaller in letters[max(classic - form, 0) : max(classic + 1, 0)]:
            pieces.setdefault(_NUMERALS[letter] - _NUMERALS[smaller], smaller + letter)
    return sorted(pieces.items(), reverse=True)


@excel("ROMAN")
def roman(number: int, style: Scalar = 0.0) -> str:
    form = (0 if style else 4) if isinstance(style, bool) else to_integer(style)
    require(0 <= number < 4000 and 0 <= form <= 4, VALUE)
    text = ""
    for value, letters in _roman_pieces(form):
        count, number = divmod(number, value)
        text += letters * count
    return text
