"""The functions as xlwings takes them, in classic xlwings on Windows and in xlwings Lite."""

import datetime
import inspect
import sys
from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any

from xlcarbon.models.registry import BUILT_IN, load_model
from xlcarbon.udf.function import SheetFunction
from xlcarbon.udf.identifiers import argument_names
from xlcarbon.udf.table import function_table
from xlcarbon.udf.values import OMITTED, VALUE, Result
from xlcarbon.udf.whole_model import SERIAL_EPOCH

# COM passes an error cell as this plus Excel's error number. xlwings translates only the older ones.
_COM_ERROR_BASE = -2146828288
_NEWER_ERRORS = {2043: "#GETTING_DATA", 2045: "#SPILL!", 2050: "#CALC!"}


def register(namespace: dict[str, Any], models: Iterable[str | Path] = BUILT_IN) -> None:
    """Put the functions of these models into a module's `globals()`, where xlwings finds them."""
    # Both hosts import xlwings before any module of functions. Anywhere else its decorators do nothing, and
    # importing it would only load pandas.
    xlwings = sys.modules.get("xlwings")
    for name, function in function_table(map(load_model, models)).items():
        wrapper = _wrapper(function, namespace["__name__"])
        namespace[name] = _decorated(xlwings, wrapper, function) if xlwings else wrapper


def _wrapper(function: SheetFunction, module: str) -> Callable[..., Result]:
    def call(*arguments: object) -> Result:
        # With ndim=2 a blank cell is [[None]], so a bare None is an argument that was left out.
        return function(*[OMITTED if argument is None else _plain(argument) for argument in arguments])

    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    parameters = [
        inspect.Parameter(name, kind, default=None if parameter.optional else inspect.Parameter.empty)
        for parameter, name in zip(function.parameters, argument_names(function), strict=True)
    ]
    if function.variadic:
        parameters[-1] = inspect.Parameter(parameters[-1].name, inspect.Parameter.VAR_POSITIONAL)
    call.__name__ = call.__qualname__ = function.name
    call.__module__, call.__doc__ = module, function.description
    # xlwings would take type hints for converters.
    call.__annotations__ = {}
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return call


def _decorated(xlwings: Any, wrapper: Callable[..., Result], function: SheetFunction) -> Any:
    for parameter, name in zip(function.parameters, argument_names(function), strict=True):
        wrapper = xlwings.arg(name, doc=parameter.help, ndim=2, err_to_str=True)(wrapper)
    return xlwings.func(category=function.category)(wrapper)


def _plain(value: object) -> object:
    """What xlwings makes of currency, dates and the newer errors, as the values that the functions take."""
    if isinstance(value, float):
        return value
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, datetime.datetime):
        return (value.replace(tzinfo=None) - SERIAL_EPOCH) / datetime.timedelta(days=1)
    if isinstance(value, int) and 2000 <= value - _COM_ERROR_BASE < 2100:
        return _NEWER_ERRORS.get(value - _COM_ERROR_BASE, VALUE)
    return value
