"""The tree of an equation's right-hand side. Nodes are frozen and compare by structure."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Number:
    value: float


@dataclass(frozen=True, slots=True)
class Variable:
    """An argument of the equation. A series stands inside a `Sum`, where it means one element."""

    name: str
    series: bool = False


@dataclass(frozen=True, slots=True)
class Negation:
    operand: "Expression"


@dataclass(frozen=True, slots=True)
class Operation:
    # As a spreadsheet writes it: + - * / ^, or a comparison, which counts as 1 or 0.
    operator: str
    left: "Expression"
    right: "Expression"


@dataclass(frozen=True, slots=True)
class Call:
    # MIN, MAX, EXP or LN.
    function: str
    arguments: tuple["Expression", ...]


@dataclass(frozen=True, slots=True)
class Sum:
    """The term added up over the elements of the series in it."""

    term: "Expression"


Expression = Number | Variable | Negation | Operation | Call | Sum

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {"MIN": min, "MAX": max, "EXP": math.exp, "LN": math.log}


def children(node: Expression) -> tuple[Expression, ...]:
    match node:
        case Negation(inner) | Sum(inner):
            return (inner,)
        case Operation(_, left, right):
            return (left, right)
        case Call(_, arguments):
            return arguments
    return ()


def walk(node: Expression) -> Iterator[Expression]:
    """The node and everything under it, left to right."""
    yield node
    for child in children(node):
        yield from walk(child)


def free_series(node: Expression) -> list[str]:
    """The series in a term that no `Sum` within it adds up."""
    if isinstance(node, Variable):
        return [node.name] if node.series else []
    if isinstance(node, Sum):
        return []
    return list(dict.fromkeys(name for child in children(node) for name in free_series(child)))


def branches(node: Expression) -> list[tuple[Expression, ...]]:
    """The branches of each MIN and MAX."""
    return [part.arguments for part in walk(node) if isinstance(part, Call) and len(part.arguments) > 1]


def evaluate(node: Expression, values: Mapping[str, float | Sequence[float]]) -> float:
    """The value of a tree, or of a part of one such as a branch, given each argument's number or series."""
    known: Mapping[str, Any] = values
    match node:
        case Number(value):
            return value
        case Variable(name):
            return float(known[name])
        case Negation(operand):
            return -evaluate(operand, values)
        case Operation(symbol, left, right):
            return float(_OPERATORS[symbol](evaluate(left, values), evaluate(right, values)))
        case Call(function, arguments):
            return _FUNCTIONS[function](*(evaluate(argument, values) for argument in arguments))
        case Sum(term):
            names = free_series(term)
            rows = zip(*(known[name] for name in names), strict=True)
            return sum(evaluate(term, {**values, **dict(zip(names, row, strict=True))}) for row in rows)
