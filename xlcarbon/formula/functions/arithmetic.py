"""Rounding, powers, logarithms and trigonometry."""

import math
from collections.abc import Callable

from xlcarbon.formula import operators
from xlcarbon.formula.coercion import significant
from xlcarbon.formula.functions.adapter import Function, Strict, excel
from xlcarbon.formula.rounding import round_decimal
from xlcarbon.formula.values import DIV0, NUM, Operand, require

# Excel refuses angles from here on.
_LARGEST_ANGLE = 2.0**27
_PI_EXCESS = 5.016557612668332e-20


def _of_one_number(name: str, function: Callable[[float], float], limit: float = math.inf) -> Function:
    def body(number: float) -> Operand:
        require(abs(number) < limit)
        try:
            return function(number)
        except ValueError:
            return NUM

    return Function((name,), body)


def _sine(angle: float, quarter_turns: int = 0) -> float:
    """Near its zeros it shows that Excel reduces angles by a pi of 64 bits."""
    result = math.cos(angle) if quarter_turns else math.sin(angle)
    if abs(result) > 1e-4:
        return result
    quarters = round(angle / (math.pi / 2))
    return result - quarters * _PI_EXCESS / 2 * (-1 if (quarters + quarter_turns) % 4 else 1)


def _cosine(angle: float) -> float:
    return _sine(angle, quarter_turns=1)


abs_ = _of_one_number("ABS", abs)
sign = _of_one_number("SIGN", lambda number: (number > 0) - (number < 0))
sqrt = _of_one_number("SQRT", math.sqrt)
exp = _of_one_number("EXP", math.exp)
ln = _of_one_number("LN", math.log)
log10 = _of_one_number("LOG10", math.log10)
degrees = _of_one_number("DEGREES", math.degrees)
radians = _of_one_number("RADIANS", math.radians)
sin = _of_one_number("SIN", _sine, _LARGEST_ANGLE)
cos = _of_one_number("COS", _cosine, _LARGEST_ANGLE)
tan = _of_one_number("TAN", lambda angle: _sine(angle) / _cosine(angle), _LARGEST_ANGLE)
cot = _of_one_number("COT", lambda angle: _cosine(angle) / _sine(angle), _LARGEST_ANGLE)
sec = _of_one_number("SEC", lambda angle: 1 / _cosine(angle), _LARGEST_ANGLE)
csc = _of_one_number("CSC", lambda angle: 1 / _sine(angle), _LARGEST_ANGLE)
asin = _of_one_number("ASIN", math.asin)
acos = _of_one_number("ACOS", math.acos)
atan = _of_one_number("ATAN", math.atan)
acot = _of_one_number("ACOT", lambda number: math.atan2(1, number))
sinh = _of_one_number("SINH", math.sinh)
cosh = _of_one_number("COSH", math.cosh)
tanh = _of_one_number("TANH", math.tanh)
coth = _of_one_number("COTH", lambda number: 1 / math.tanh(number))
sech = _of_one_number("SECH", lambda number: 1 / math.cosh(number) if abs(number) < 710 else 0.0)
csch = _of_one_number("CSCH", lambda number: 1 / math.sinh(number) if abs(number) < 710 else 0.0)
asinh = _of_one_number("ASINH", math.asinh)
acosh = _of_one_number("ACOSH", math.acosh)
atanh = _of_one_number("ATANH", math.atanh)
acoth = _of_one_number("ACOTH", lambda number: math.atanh(1 / number if number else 2))


@excel("PI")
def pi() -> float:
    return math.pi


@excel("SQRTPI")
def sqrt_pi(number: Strict) -> float:
    require(number >= 0)
    return math.sqrt(number * math.pi)


@excel("ATAN2")
def atan2(x: float, y: float) -> float:
    require(x or y, DIV0)
    return math.atan2(y, x)


@excel("POWER")
def power(base: float, exponent: float) -> Operand:
    return operators.power(base, exponent)


@excel("LOG")
def log(number: float, base: float = 10.0) -> float:
    require(number > 0 and base > 0)
    return math.log10(number) if base == 10 else math.log(number) / math.log(base)


@excel("MOD")
def mod(number: float, divisor: float) -> float:
    require(abs(number / divisor) < 1_125_900_000_000)
    return number % divisor


@excel("QUOTIENT")
def quotient(number: Strict, divisor: Strict) -> int:
    return int(number / divisor)


@excel("ROUND")
def round_(number: float, places: int) -> float:
    return round_decimal(number, places)


@excel("ROUNDUP")
def round_up(number: float, places: int) -> float:
    return round_decimal(number, places, "up")


@excel("ROUNDDOWN", "TRUNC")
def round_down(number: float, places: int = 0) -> float:
    return round_decimal(number, places, "down")


@excel("INT")
def int_(number: float) -> int:
    return math.floor(number if number.is_integer() else significant(number))


def _multiple(number: float, step: float, whole: Callable[[float], int]) -> float:
    return whole(significant(number / step)) * step if step else 0.0


@excel("MROUND")
def round_to_multiple(number: Strict, step: Strict) -> float:
    require(number * step >= 0)
    return _multiple(number, step, lambda ratio: math.floor(ratio + 0.5))


@excel("CEILING")
def ceiling(number: float, step: float) -> float:
    require(number <= 0 or step >= 0)
    return _multiple(number, step, math.ceil)


@excel("FLOOR")
def floor(number: float, step: float) -> float:
    require(number <= 0 or step >= 0)
    require(step or not number, DIV0)
    return _multiple(number, step, math.floor)


@excel("CEILING.MATH", "CEILING.PRECISE", "ISO.CEILING", modern=True)
def ceiling_math(number: float, step: float = 1.0, away_from_zero: float = 0.0) -> float:
    return _multiple(number, abs(step), math.floor if number < 0 and away_from_zero else math.ceil)


@excel("FLOOR.MATH", "FLOOR.PRECISE", modern=True)
def floor_math(number: float, step: float = 1.0, towards_zero: float = 0.0) -> float:
    return _multiple(number, abs(step), math.ceil if number < 0 and towards_zero else math.floor)


@excel("EVEN")
def even(number: float) -> float:
    return math.copysign(math.ceil(abs(number) / 2) * 2, number)


@excel("ODD")
def odd(number: float) -> int:
    return (math.ceil(abs(number)) | 1) * (-1 if number < 0 else 1)
