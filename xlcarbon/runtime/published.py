"""A methodology's equations, called from the formulas of a converted model."""

import inspect
import math
from collections.abc import Callable
from typing import Any

from xlcarbon.equations import Model
from xlcarbon.equations.function import Equation
from xlcarbon.formula.coercion import to_number
from xlcarbon.formula.functions.adapter import to_grid
from xlcarbon.formula.values import DIV0, NUM, ExcelError
from xlcarbon.runtime.term import Term, value_of


class Equations:
    """Has each equation under its own name. The equation receives plain numbers, and lists of them."""

    def __init__(self, model: Model) -> None:
        vars(self).update({equation.name: _adapted(equation) for equation in model.equations})


def _numbers(given: Any, series: bool) -> float | list[float]:
    if not series:
        return to_number(value_of(given))
    if isinstance(given, list):
        return [to_number(value_of(item)) for item in given]
    return [to_number(value) for value in to_grid(value_of(given) or 0.0).values()]


def _adapted(equation: Equation) -> Callable[..., Term]:
    signature = inspect.signature(equation.function)
    series = {argument.name for argument in equation.arguments if argument.is_series}

    def call(*arguments: Any, **named: Any) -> Term:
        bound = signature.bind(*arguments, **named).arguments
        try:
            result = equation(**{name: _numbers(given, name in series) for name, given in bound.items()})
        except ExcelError as error:
            return Term(error.value)
        except ZeroDivisionError:
            return Term(DIV0)
        except (ValueError, OverflowError):
            return Term(NUM)
        return Term(NUM if isinstance(result, complex) or not math.isfinite(result) else float(result))

    return call
