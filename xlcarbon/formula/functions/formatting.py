"""Numbers as text."""

from contextlib import suppress

from xlcarbon.formula import doubts
from xlcarbon.formula.coercion import Scalar, to_number, to_text
from xlcarbon.formula.functions.adapter import Matrix, excel
from xlcarbon.formula.number_format import format_number, format_text
from xlcarbon.formula.rounding import round_decimal
from xlcarbon.formula.values import VALUE, ExcelError, require
from xlcarbon.workbook.model import ErrorValue, Value

_MOST_DECIMALS = 127


# Format codes are read in the user's language: "aaaa" is the year in Spanish, and "0,0" has a decimal.
@excel("TEXT", doubt=doubts.LOCALE)
def text(value: Scalar, code: Scalar) -> str:
    require(type(code) is not bool, VALUE)
    if isinstance(value, str):
        with suppress(ExcelError):
            value = to_number(value)
    if isinstance(value, str | bool):
        return format_text(to_text(value), to_text(code))
    return format_number(value or 0.0, to_text(code))


def _decimal_code(places: int, grouped: bool) -> str:
    require(places <= _MOST_DECIMALS, VALUE)
    return ("#,##0" if grouped else "0") + ("." + "0" * places if places > 0 else "")


@excel("FIXED")
def fixed(number: float, places: int = 2, without_commas: bool = False) -> str:
    return format_number(round_decimal(number, places), _decimal_code(places, not without_commas))


@excel("DOLLAR", "USDOLLAR", doubt=doubts.LOCALE)
def dollar(number: float, places: int = 2) -> str:
    code = _decimal_code(places, grouped=True)
    return format_number(round_decimal(number, places), f"${code};(${code})")


@excel("VALUETOTEXT", modern=True)
def value_to_text(value: Value, strict: int = 0) -> str:
    require(strict in (0, 1), VALUE)
    if strict and isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return value.value if isinstance(value, ErrorValue) else to_text(value)


@excel("ARRAYTOTEXT", modern=True, doubt=doubts.LOCALE)
def array_to_text(grid: Matrix, strict: int = 0) -> str:
    rows = [[value_to_text.body(value, strict) for value in row] for row in grid.rows()]
    if strict:
        return "{" + ";".join(",".join(row) for row in rows) + "}"
    return ", ".join(item for row in rows for item in row)
