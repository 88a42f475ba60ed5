"""Excel's operators. Each takes single values or grids, and returns an error value rather than raising it."""

import math
import operator
from collections.abc import Callable, Mapping
from types import MappingProxyType, NoneType
from typing import Any

from xlcarbon.formula.coercion import NotSingle, compare, to_number, to_scalar, to_text
from xlcarbon.formula.limits import MAX_TEXT_LENGTH
from xlcarbon.formula.syntax import Binary, Node
from xlcarbon.formula.values import DIV0, NUM, VALUE, Array, ExcelError, Grid, Operand, line_up

Operator = Callable[[Operand, Operand], Operand]

# A sum this small beside its last term is rounding noise: under eight units in the last binary place.
CANCELLATION = 2.0**-50


def _coerced(
    operation: Operator, convert: Callable[[Operand], Operand], left: Operand, right: Operand
) -> Operand:
    try:
        return operation(convert(left), convert(right))
    except NotSingle:
        return _over_grids(operation, left, right)
    except ExcelError as error:
        return _over_grids(operation, left, right) if isinstance(right, Grid) else error.value


def _over_grids(operation: Operator, left: Operand, right: Operand) -> Operand:
    """`elementwise`, with short cuts for what SUMPRODUCT((A:A="x")*B:B) does to thousands of values."""
    height, width, (lefts, rights) = line_up(left, right)
    kinds = set(map(type, lefts)), set(map(type, rights))
    results: list[Any] | None = None
    if operation in _PLAIN_ARITHMETIC and kinds[0] | kinds[1] <= {float, bool, NoneType}:
        numbers = (
            values if kind == {float} else [1.0 if value is True else value or 0.0 for value in values]
            for values, kind in zip((lefts, rights), kinds, strict=True)
        )
        results = list(map(_PLAIN_ARITHMETIC[operation], *numbers))
        results = results if math.isfinite(sum(results)) else None
    elif not isinstance(right, Grid) and bool not in kinds[0]:
        by_value = {value: operation(value, right) for value in set(lefts)}
        results = list(map(by_value.__getitem__, lefts))
    if results is None:
        results = list(map(operation, lefts, rights))
    return results[0] if height == width == 1 else Array(height, width, results)


# Below, `result - result` is 0 unless the result overflowed.


def add(left: Operand, right: Operand) -> Operand:
    if type(left) is float and type(right) is float:
        result = left + right
        return NUM if result - result else result
    return _coerced(add, to_number, left, right)


def subtract(left: Operand, right: Operand) -> Operand:
    if type(left) is float and type(right) is float:
        result = left - right
        return NUM if result - result else result
    return _coerced(subtract, to_number, left, right)


def add_last(left: Operand, right: Operand) -> Operand:
    """`+` as the last operation of a formula, where Excel makes 0 of a result that nearly cancels."""
    if type(left) is float and type(right) is float:
        result = left + right
        if result - result:
            return NUM
        return 0.0 if abs(result) < abs(left) * 2 * CANCELLATION and cancels(left, result) else result
    return _coerced(add_last, to_number, left, right)


def subtract_last(left: Operand, right: Operand) -> Operand:
    if type(left) is float and type(right) is float:
        return add_last(left, -right)
    return _coerced(subtract_last, to_number, left, right)


def cancels(term: float, result: float) -> bool:
    return abs(result) < 8 * math.ulp(term)


def multiply(left: Operand, right: Operand) -> Operand:
    if type(left) is float and type(right) is float:
        result = left * right
        return NUM if result - result else result
    return _coerced(multiply, to_number, left, right)


def divide(left: Operand, right: Operand) -> Operand:
    if type(left) is float and type(right) is float:
        if not right:
            return DIV0
        result = left / right
        return NUM if result - result else result
    return _coerced(divide, to_number, left, right)


def power(left: Operand, right: Operand) -> Operand:
    if type(left) is not float or type(right) is not float:
        return _coerced(power, to_number, left, right)
    if not left and right <= 0:
        return DIV0 if right else NUM
    try:
        if left < 0 and right % 1:
            # Excel takes odd roots of negative numbers: (-8)^(1/3) is -2.
            return -math.pow(-left, right) if (1 / right) % 2 == 1 else NUM
        return math.pow(left, right)
    except OverflowError:
        return NUM


def join(left: Operand, right: Operand) -> Operand:
    if type(left) is str and type(right) is str:
        return left + right if len(left) + len(right) <= MAX_TEXT_LENGTH else VALUE
    return _coerced(join, to_text, left, right)


def _comparison(test: Callable[[Any, Any], bool]) -> Operator:
    only_equality = test in (operator.eq, operator.ne)

    def comparison(left: Operand, right: Operand) -> Operand:
        if type(left) is float and type(right) is float:
            if abs(left - right) >= 1e-14 * abs(left):
                return test(left, right)
        elif only_equality and type(left) is str and type(right) is str:
            return test(left.lower(), right.lower())
        try:
            return test(compare(to_scalar(left), to_scalar(right)), 0)
        except (NotSingle, ExcelError):
            return _coerced(comparison, to_scalar, left, right)

    return comparison


equal, unequal = _comparison(operator.eq), _comparison(operator.ne)
less, less_or_equal = _comparison(operator.lt), _comparison(operator.le)
greater, greater_or_equal = _comparison(operator.gt), _comparison(operator.ge)


def negate(operand: Operand) -> Operand:
    return subtract(0.0, operand)


def percent(operand: Operand) -> Operand:
    return divide(operand, 100.0)


_PLAIN_ARITHMETIC: Mapping[Operator, Callable[[float, float], float]] = {
    add: operator.add,
    subtract: operator.sub,
    multiply: operator.mul,
}
# A `+` sign changes nothing, not even text.
UNARY: Mapping[str, Callable[[Operand], Operand]] = MappingProxyType({"-": negate, "%": percent})
BINARY: Mapping[str, Operator] = MappingProxyType(
    {"+": add, "-": subtract, "*": multiply, "/": divide, "^": power, "&": join}
    | {"=": equal, "<>": unequal, "<": less, "<=": less_or_equal, ">": greater, ">=": greater_or_equal}
)


def operator_of(node: Binary, formula: Node) -> Operator:
    """The function for an operation within the tree `formula`."""
    if node is formula and not node.grouped and node.operator in ("+", "-"):
        return add_last if node.operator == "+" else subtract_last
    return BINARY[node.operator]
