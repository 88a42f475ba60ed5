"""Complex numbers, which Excel holds as text such as "3+4i"."""

import cmath
import math
import re
from collections.abc import Callable

from xlcarbon.formula.coercion import Scalar, number_text, to_scalar, to_text
from xlcarbon.formula.functions.adapter import Function, Strict, excel
from xlcarbon.formula.functions.collect import pieces
from xlcarbon.formula.values import DIV0, NUM, VALUE, ExcelError, Grid, Operand, require

_DIGITS = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_COMPLEX = re.compile(rf"[-+]?{_DIGITS}(?:[-+](?:{_DIGITS})?[ij])?|[-+]?(?:{_DIGITS})?[ij]")


def _read(value: Scalar) -> complex:
    require(type(value) is not bool, VALUE)
    if not isinstance(value, str):
        return complex(value or 0)
    require(len(value) < 256 and _COMPLEX.fullmatch(value or "0"))
    return complex(value.replace("i", "j") or "0")


def _written(number: complex, unit: str) -> str:
    require(cmath.isfinite(number))
    if not number.imag:
        return number_text(number.real)
    size = number_text(abs(number.imag))
    sign = "-" if number.imag < 0 else "+" if number.real else ""
    return (number_text(number.real) if number.real else "") + sign + (size if size != "1" else "") + unit


def _apply(function: Callable[..., complex], *values: Scalar) -> str:
    numbers = list(map(_read, values))
    units = {to_text(value)[-1:] for value in values} & {"i", "j"}
    require(len(units) < 2, VALUE)
    try:
        return _written(function(*numbers), units.pop() if units else "i")
    except (ValueError, ZeroDivisionError):
        raise ExcelError(NUM) from None


def _of_one(name: str, function: Callable[[complex], complex]) -> Function:
    def body(value: Scalar) -> str:
        return _apply(function, value)

    return Function((name,), body)


def _polar_power(number: complex, exponent: float) -> complex:
    return cmath.rect(math.pow(abs(number), exponent), cmath.phase(number) * exponent)


OF_ONE = tuple(
    _of_one(name, function)
    for name, function in {
        "IMCONJUGATE": complex.conjugate,
        "IMSQRT": lambda z: _polar_power(z, 0.5),
        "IMEXP": cmath.exp,
        "IMLN": cmath.log,
        "IMLOG10": cmath.log10,
        "IMLOG2": lambda z: cmath.log(z) / math.log(2),
        "IMSIN": cmath.sin,
        "IMCOS": cmath.cos,
        "IMTAN": cmath.tan,
        "IMCOT": lambda z: 1 / cmath.tan(z),
        "IMSEC": lambda z: 1 / cmath.cos(z),
        "IMCSC": lambda z: 1 / cmath.sin(z),
        "IMSINH": cmath.sinh,
        "IMCOSH": cmath.cosh,
        "IMSECH": lambda z: 1 / cmath.cosh(z),
        "IMCSCH": lambda z: 1 / cmath.sinh(z),
    }.items()
)


@excel("COMPLEX")
def compose(real: Strict, imaginary: Strict, unit: str = "i") -> str:
    require(unit in ("", "i", "j"), VALUE)
    return _written(complex(real, imaginary), unit or "i")


@excel("IMREAL")
def real_part(value: Scalar) -> float:
    return _read(value).real


@excel("IMAGINARY")
def imaginary_part(value: Scalar) -> float:
    return _read(value).imag


@excel("IMABS")
def modulus(value: Scalar) -> float:
    return abs(_read(value))


@excel("IMARGUMENT")
def argument(value: Scalar) -> float:
    require(_read(value), DIV0)
    return cmath.phase(_read(value))


@excel("IMPOWER")
def power(value: Scalar, exponent: Strict) -> str:
    require(_read(value) or exponent > 0)
    return _apply(lambda number: _polar_power(number, exponent), value)


@excel("IMSUB")
def difference(first: Scalar, second: Scalar) -> str:
    return _apply(complex.__sub__, first, second)


@excel("IMDIV")
def quotient(first: Scalar, second: Scalar) -> str:
    return _apply(complex.__truediv__, first, second)


def _values(operands: tuple[Operand, ...]) -> list[Scalar]:
    groups = (item.filled().values() if isinstance(item, Grid) else [item] for item in pieces(operands))
    return [to_scalar(value) for group in groups for value in group]


@excel("IMSUM")
def total(*operands: Operand) -> str:
    return _apply(lambda *numbers: sum(numbers, 0j), *_values(operands))


@excel("IMPRODUCT")
def product(*operands: Operand) -> str:
    return _apply(lambda *numbers: math.prod(numbers), *_values(operands))
