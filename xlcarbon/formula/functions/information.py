"""What kind of value something is."""

from xlcarbon.formula import doubts
from xlcarbon.formula.functions.adapter import Cells, StrictInt, Tested, excel
from xlcarbon.formula.ranges import Range
from xlcarbon.formula.values import (
    NA,
    OMITTED,
    Areas,
    Grid,
    Lambda,
    Operand,
    elementwise,
)
from xlcarbon.workbook.model import ErrorValue, Value

_ERROR_NUMBERS = dict(zip(ErrorValue, (1, 2, 3, 4, 5, 6, 7, 8, 9, 14), strict=True))
_TYPE_NUMBERS = {str: 2, bool: 4, ErrorValue: 16, Lambda: 128}


@excel("ISBLANK")
def is_blank(value: Value) -> bool:
    return value is None


@excel("ISNUMBER")
def is_number(value: Value) -> bool:
    return type(value) is float


@excel("ISTEXT")
def is_text(value: Value) -> bool:
    return type(value) is str


@excel("ISNONTEXT")
def is_not_text(value: Value) -> bool:
    return type(value) is not str


@excel("ISLOGICAL")
def is_logical(value: Value) -> bool:
    return type(value) is bool


@excel("ISERROR")
def is_error(value: Value) -> bool:
    return type(value) is ErrorValue


@excel("ISERR")
def is_error_but_na(value: Value) -> bool:
    return type(value) is ErrorValue and value is not NA


@excel("ISNA")
def is_na(value: Value) -> bool:
    return value is NA


@excel("ISEVEN")
def is_even(number: StrictInt) -> bool:
    return number % 2 == 0


@excel("ISODD")
def is_odd(number: StrictInt) -> bool:
    return number % 2 == 1


@excel("ISREF")
def is_reference(operand: Operand) -> bool:
    return isinstance(operand, Range) or (isinstance(operand, Areas) and not operand.across_sheets)


@excel("ISOMITTED")
def is_omitted(operand: Operand) -> bool:
    return operand is OMITTED


@excel("NA")
def not_available() -> Value:
    return NA


@excel("ERROR.TYPE")
def error_type(value: Value) -> Value | int:
    if value is ErrorValue.VALUE:
        doubts.note(doubts.STAND_IN)
    return _ERROR_NUMBERS[value] if isinstance(value, ErrorValue) else NA


@excel("TYPE")
def type_(value: Tested) -> int:
    return 64 if isinstance(value, Grid) else _TYPE_NUMBERS.get(type(value), 1)


def _number_or_zero(value: Value) -> Value:
    return value if isinstance(value, ErrorValue) else 0.0 if isinstance(value, str) else float(value or 0)


def _text_or_empty(value: Value) -> Value:
    return value if isinstance(value, str | ErrorValue) else ""


@excel("N")
def n(cells: Cells) -> Operand:
    return (
        _number_or_zero(cells.at(0, 0)) if isinstance(cells, Range) else elementwise(_number_or_zero, cells)
    )


@excel("T")
def t(cells: Cells) -> Operand:
    return _text_or_empty(cells.at(0, 0)) if isinstance(cells, Range) else elementwise(_text_or_empty, cells)
