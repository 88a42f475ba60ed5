"""Conditions and choices. A branch that is not taken is not calculated."""

from collections.abc import Callable

from xlcarbon.formula.coercion import compare, to_integer, to_logical, to_scalar
from xlcarbon.formula.functions.adapter import Lazy, Tested, excel
from xlcarbon.formula.functions.collect import pieces, raise_errors
from xlcarbon.formula.ranges import dereference
from xlcarbon.formula.values import NA, VALUE, ExcelError, Grid, Operand, elementwise, require
from xlcarbon.workbook.model import ErrorValue, Value


def _each(choose: Callable[..., Operand], tested: Operand, *branches: Lazy) -> Operand:
    """The choice made for each value of a grid, which needs every branch."""

    def one(value: Value, *results: Operand) -> Operand:
        try:
            chosen = choose(value, *[lambda result=result: result for result in results])
        except ExcelError as error:
            return error.value
        # So AVERAGE(IF(A1:A9="x",B1:B9)) counts a blank of column B as 0.
        return 0.0 if chosen is None else chosen

    return elementwise(one, tested, *[dereference(branch()) for branch in branches])


def _false() -> Operand:
    return False


@excel("IF", reference=True, resets=True)
def if_(condition: Tested, then: Lazy, otherwise: Lazy = _false) -> Operand:
    if condition is True:
        return then()
    if condition is False:
        return otherwise()
    if isinstance(condition, Grid):
        return _each(if_.body, condition, then, otherwise)
    return then() if to_logical(condition) else otherwise()


@excel("IFERROR", resets=True)
def if_error(value: Tested, otherwise: Lazy) -> Operand:
    if isinstance(value, Grid):
        return _each(if_error.body, value, otherwise)
    return otherwise() if type(value) is ErrorValue else dereference(value)


@excel("IFNA", resets=True)
def if_na(value: Tested, otherwise: Lazy) -> Operand:
    if isinstance(value, Grid):
        return _each(if_na.body, value, otherwise)
    return otherwise() if value is NA else dereference(value)


@excel("CHOOSE", reference=True, resets=True)
def choose(index: Tested, first: Lazy, *others: Lazy) -> Operand:
    if isinstance(index, Grid):
        return _each(choose.body, index, first, *others)
    number = to_integer(index)
    require(1 <= number <= len(others) + 1, VALUE)
    return (first, *others)[number - 1]()


@excel("IFS", reference=True, repeat=(Lazy, Lazy))
def ifs(*cases: Lazy) -> Operand:
    for index in range(0, len(cases), 2):
        condition = dereference(cases[index]())
        if isinstance(condition, Grid):
            return _each(lambda value, *rest: ifs.body(lambda: value, *rest), condition, *cases[index + 1 :])
        if to_logical(condition):
            return cases[index + 1]()
    return NA


@excel("SWITCH", reference=True)
def switch(value: Tested, first_case: Lazy, first_result: Lazy, *more: Lazy) -> Operand:
    cases = first_case, first_result, *more
    if isinstance(value, Grid):
        return _each(switch.body, value, *cases)
    wanted = to_scalar(value)
    for index in range(0, len(cases) - 1, 2):
        case = dereference(cases[index]())
        if isinstance(case, Grid):
            return _each(switch.body, value, *cases)
        if compare(wanted, to_scalar(case)) == 0:
            return cases[index + 1]()
    return cases[-1]() if len(cases) % 2 else NA


def _truths(operands: tuple[Operand, ...]) -> list[bool]:
    truths: list[bool] = []
    for operand in pieces(operands):
        if type(operand) is bool:
            truths.append(operand)
        elif isinstance(operand, Grid):
            values = operand.filled().values()
            raise_errors(values)
            truths += [bool(value) for value in values if isinstance(value, float | bool)]
        elif operand != "":
            truths.append(to_logical(operand))
    require(truths, VALUE)
    return truths


@excel("AND")
def and_(*conditions: Operand) -> bool:
    return all(_truths(conditions))


@excel("OR")
def or_(*conditions: Operand) -> bool:
    return any(_truths(conditions))


@excel("XOR")
def xor(*conditions: Operand) -> bool:
    return sum(_truths(conditions)) % 2 == 1


@excel("NOT")
def not_(condition: bool) -> bool:
    return not condition


@excel("TRUE")
def true() -> bool:
    return True


@excel("FALSE")
def false() -> bool:
    return False
