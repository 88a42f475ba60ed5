"""What a converted formula calculates with: an operand whose Python operators are Excel's."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from numbers import Real
from typing import Any

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula import operators, support
from xlcarbon.formula.coercion import to_logical, to_number
from xlcarbon.formula.operators import Operator
from xlcarbon.formula.ranges import Place, dereference, intersect
from xlcarbon.formula.values import Array, Operand, first_value


@dataclass(slots=True)
class Frame:
    """The formula that is being calculated."""

    place: Place
    array: bool
    # Whether it has passed an `if`, so that its result is that of Excel's IF.
    branched: bool = False


FRAME: ContextVar[Frame | None] = ContextVar("frame", default=None)


def current_frame() -> Frame:
    frame = FRAME.get()
    if frame is None:
        raise XlcarbonError("Excel's functions can be used only inside the formulas of a converted model")
    return frame


def operand_of(given: Any) -> Operand:
    """A term, or a Python literal, as the function library takes it. A reference stays a reference."""
    kind = type(given)
    if kind is Term:
        return given.operand  # type: ignore[no-any-return]
    if kind is list:
        return Array.of([[first_value(value_of(item)) for item in row] for row in given])
    if kind is int or (kind not in (float, bool, str) and isinstance(given, Real)):
        return float(given)
    return given  # type: ignore[no-any-return]


def value_of(given: Any) -> Operand:
    """As `operand_of`, but a reference to one cell gives that cell's value."""
    if type(given) is not Term:
        return dereference(operand_of(given))
    if type(given.operand) is float:
        return given.operand
    if given.intersects:
        return intersect(given.operand, *current_frame().place[1:])
    return dereference(given.operand)


def _operator(operation: Operator) -> Callable[[Any, Any], Term]:
    return lambda left, right: Term(operation(value_of(left), value_of(right)))


def _additive(operation: Operator, last: Operator) -> Callable[[Any, Any], Term]:
    def apply(left: Any, right: Any) -> Term:
        first, second = value_of(left), value_of(right)
        return Term(operation(first, second), as_last=(last, first, second))

    return apply


def _both_ways(method: Callable[[Any, Any], Term]) -> tuple[Callable[[Any, Any], Term], ...]:
    return method, lambda right, left: method(left, right)


class Term:
    """A value, an array, or a reference that is read only when its value is needed."""

    __slots__ = ("as_last", "intersects", "operand")

    def __init__(
        self,
        operand: Operand,
        intersects: bool = False,
        as_last: tuple[Operator, Operand, Operand] | None = None,
    ) -> None:
        self.operand = operand
        # Whether a range gives the value in line with the formula's cell, as outside array formulas.
        self.intersects = intersects
        # The sum that gave it, which Excel rounds to 0 if it nearly cancels and ends the formula.
        self.as_last = as_last

    __add__, __radd__ = _both_ways(_additive(operators.add, operators.add_last))
    __sub__, __rsub__ = _both_ways(_additive(operators.subtract, operators.subtract_last))
    __mul__, __rmul__ = _both_ways(_operator(operators.multiply))
    __truediv__, __rtruediv__ = _both_ways(_operator(operators.divide))
    __pow__, __rpow__ = _both_ways(_operator(operators.power))
    __and__, __rand__ = _both_ways(_operator(operators.join))
    __lt__, __le__ = _operator(operators.less), _operator(operators.less_or_equal)
    __gt__, __ge__ = _operator(operators.greater), _operator(operators.greater_or_equal)
    __eq__, __ne__ = _operator(operators.equal), _operator(operators.unequal)  # type: ignore[assignment]

    def __neg__(self) -> Term:
        return Term(operators.negate(value_of(self)))

    def __pos__(self) -> Term:
        return Term(value_of(self))

    def __bool__(self) -> bool:
        current_frame().branched = True
        return to_logical(first_value(value_of(self)))

    def __float__(self) -> float:
        return to_number(first_value(value_of(self)))

    def __call__(self, *arguments: Any) -> Term:
        result = support.invoke(self.operand, *map(operand_of, arguments))
        return Term(result, not current_frame().array)

    def __repr__(self) -> str:
        return f"Term({value_of(self) if FRAME.get() else self.operand!r})"


def result_of(returned: Any, frame: Frame) -> Operand:
    """What a formula that returned this gives its cell."""
    if type(returned) is Term and returned.as_last and not frame.branched:
        operation, left, right = returned.as_last
        return operation(left, right)
    return value_of(returned)
