"""Running an equation on symbols, and the functions that work on numbers, arrays and symbols alike."""

import functools
import math
import sys
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import Any, NoReturn

from xlcarbon.equations.expression import (
    Call,
    Expression,
    Negation,
    Number,
    Operation,
    Sum,
    Variable,
    free_series,
)

# While it is set, ln(2) stays LN(2) instead of becoming 0.693.
_tracing: ContextVar[bool] = ContextVar("tracing", default=False)


def _node(value: object) -> Expression:
    if isinstance(value, _Symbolic):
        return value.node
    if isinstance(value, int | float) and math.isfinite(value):
        return Negation(Number(-value)) if value < 0 else Number(float(value))
    raise TypeError("a number was expected; add up a series with sum(), and return the result")


def _binary(operator: str, *, reflected: bool = False) -> Callable[[Any, Any], Any]:
    def apply(self: "_Symbolic", other: object) -> "_Symbolic":
        left, right = (_node(other), self.node) if reflected else (self.node, _node(other))
        return _Symbolic(Operation(operator, left, right))

    return apply


class _Symbolic:
    """Stands for a number, and records what is done with it."""

    def __init__(self, node: Expression) -> None:
        self.node = node

    __add__ = _binary("+")
    __sub__, __rsub__ = _binary("-"), _binary("-", reflected=True)
    __mul__, __rmul__ = _binary("*"), _binary("*", reflected=True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", reflected=True)
    __pow__, __rpow__ = _binary("^"), _binary("^", reflected=True)
    __lt__, __le__, __gt__, __ge__ = _binary("<"), _binary("<="), _binary(">"), _binary(">=")
    __eq__, __ne__ = _binary("="), _binary("<>")

    def __radd__(self, other: object) -> "_Symbolic":
        if isinstance(other, int) and other == 0:
            # This is how sum() starts. A symbolic series has one element, so its sum ends here too.
            return _Symbolic(Sum(self.node)) if free_series(self.node) else self
        return _Symbolic(Operation("+", _node(other), self.node))

    def __neg__(self) -> "_Symbolic":
        return _Symbolic(Negation(self.node))

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "`if`, min() and max() cannot become a formula; use minimum() or maximum() of "
            "xlcarbon.equations, or multiply by a comparison"
        )

    def __float__(self) -> NoReturn:
        raise TypeError("the math module cannot make a formula; use exp() or ln() of xlcarbon.equations")


class _Series:
    """Iterates once and has no length or index, so that an equation can only add it up term by term."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __iter__(self) -> Iterator[_Symbolic]:
        yield _Symbolic(Variable(self.name, series=True))


def trace(function: Callable[..., Any], variables: Iterable[Variable]) -> Expression:
    """The tree of what the function calculates from these arguments. TypeError says why there is none."""
    arguments = [_Series(each.name) if each.series else _Symbolic(each) for each in variables]
    token = _tracing.set(True)
    try:
        tree = _node(function(*arguments))
    finally:
        _tracing.reset(token)
    if loose := free_series(tree):
        raise TypeError(f"the series {loose[0]} must be added up with sum()")
    return tree


def _call(name: str, scalar: Callable[..., float], ufunc: str, *values: Any) -> Any:
    if _tracing.get():
        call = Call(name, tuple(map(_node, values)))
        if len(values) > 1 and free_series(call):
            # A spreadsheet's MIN would take the whole range, not one element.
            raise TypeError("minimum() and maximum() cannot take an element of a series; use a comparison")
        return _Symbolic(call)
    if not any(hasattr(value, "__array_ufunc__") for value in values):
        return scalar(*values)
    # Whoever passed an array has imported numpy; this package must not.
    on_arrays = getattr(sys.modules["numpy"], ufunc)
    return functools.reduce(on_arrays, values) if len(values) > 1 else on_arrays(*values)


def exp(exponent: float) -> float:
    """e to the given power."""
    result: float = _call("EXP", math.exp, "exp", exponent)
    return result


def ln(value: float) -> float:
    """The natural logarithm."""
    result: float = _call("LN", math.log, "log", value)
    return result


def minimum(first: float, second: float, *more: float) -> float:
    """The smallest of the values."""
    result: float = _call("MIN", min, "minimum", first, second, *more)
    return result


def maximum(first: float, second: float, *more: float) -> float:
    """The largest of the values."""
    result: float = _call("MAX", max, "maximum", first, second, *more)
    return result
