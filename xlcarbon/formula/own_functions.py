"""Calls of xlcarbon's own spreadsheet functions, such as XC_HEAP_EQ2, calculated without their host."""

import re
from collections.abc import Sequence
from typing import Any

from xlcarbon import udf
from xlcarbon.equations import Model
from xlcarbon.formula.functions.adapter import ArrayOperand, Function
from xlcarbon.formula.ranges import dereference
from xlcarbon.formula.values import OMITTED, Array, Grid, Operand, first_value
from xlcarbon.workbook.model import ErrorValue, Value

# What Excel puts before the name of an add-in's function.
_HOST_PREFIX = re.compile(r"^(?:_XLDUDF_|_XLL\.|_XLUDF\.)+")


def own_function(name: str, models: Sequence[Model]) -> Function | None:
    function = udf.find_function(_HOST_PREFIX.sub("", name), models)
    if function is None:
        return None

    def body(first: ArrayOperand = OMITTED, *others: ArrayOperand) -> Operand:
        arguments = [first, *others]
        try:
            result = function(*map(_argument, [] if arguments == [OMITTED] else arguments))
        except udf.FunctionError as error:
            return ErrorValue(error.error)
        return (
            Array.of([list(map(_value, row)) for row in result])
            if isinstance(result, list)
            else _value(result)
        )

    return Function((function.name,), body)


def _argument(operand: Operand) -> object:
    if operand is OMITTED:
        return udf.OMITTED
    operand = dereference(operand)
    if isinstance(operand, Grid):
        return [list(map(_plain, row)) for row in operand.rows()]
    return _plain(first_value(operand))


def _plain(value: Value) -> object:
    return value.value if isinstance(value, ErrorValue) else value


def _value(result: Any) -> Value:
    return float(result) if type(result) is int else result
