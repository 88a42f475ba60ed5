"""What compiled formulas call, besides operators and spreadsheet functions."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NoReturn

from xlcarbon.formula import doubts
from xlcarbon.formula.functions.adapter import Function, Takes
from xlcarbon.formula.limits import MAX_LAMBDA_CALLS, MAX_LAMBDA_DEPTH
from xlcarbon.formula.names import Definition
from xlcarbon.formula.ranges import Place, between
from xlcarbon.formula.syntax import TableRef
from xlcarbon.formula.values import OMITTED, VALUE, Lambda, Operand, Unsupported
from xlcarbon.workbook.model import ErrorValue

if TYPE_CHECKING:
    from xlcarbon.formula.evaluation import Evaluation, SheetValues

__all__ = [
    "as_lambda",
    "doubted",
    "fold",
    "invoke",
    "make_lambda",
    "named",
    "once",
    "refuse",
    "table",
    "undefined",
]


# From this depth of calls, Python's usual limit on recursion could come before ours.
_DEEP = 20
_FRAMES_PER_CALL = 16


def refuse(reason: str) -> NoReturn:
    raise Unsupported(reason)


def doubted(sheet: SheetValues, doubt: int, result: Operand) -> Operand:
    sheet.evaluation.doubts |= doubt
    return result


def undefined(sheet: SheetValues) -> Operand:
    return doubted(sheet, doubts.UNDEFINED, ErrorValue.NAME)


def fold(result: Operand, *steps: Any) -> Operand:
    """A chain of operations: an operand, then operators and operands by turns."""
    for index in range(0, len(steps), 2):
        result = steps[index](result, steps[index + 1])
    return result


def once(sheet: SheetValues, column: int, call: object, calculate: Callable[[None], Operand]) -> Operand:
    return sheet.evaluation.memo((call, sheet.name, column), calculate, None)


def table(sheet: SheetValues, row: int, column: int, node: TableRef) -> Operand:
    area = sheet.evaluation.program.names.table_area(node, sheet.name, row, column)
    return area if isinstance(area, ErrorValue) else between(sheet.book[area.sheet], *area[1:])


def named(sheet: SheetValues, row: int, column: int, definition: Definition) -> Operand:
    evaluation = sheet.evaluation
    return _nested(evaluation, evaluation.program.name_code(definition), (sheet, row, column))


def _nested(evaluation: Evaluation, body: Callable[..., Operand], arguments: tuple[Any, ...]) -> Operand:
    """Run a name or a LAMBDA, either of which may call itself without end."""
    evaluation.calls += 1
    if evaluation.call_depth >= MAX_LAMBDA_DEPTH:
        raise Unsupported(f"names or LAMBDAs call one another more than {MAX_LAMBDA_DEPTH} levels deep")
    if evaluation.calls > MAX_LAMBDA_CALLS:
        raise Unsupported(f"names or LAMBDAs are called more than {MAX_LAMBDA_CALLS:,} times")
    depth = evaluation.call_depth = evaluation.call_depth + 1
    try:
        return _with_more_stack(body, arguments) if depth == _DEEP else body(*arguments)
    finally:
        evaluation.call_depth = depth - 1


def _with_more_stack(body: Callable[..., Operand], arguments: tuple[Any, ...]) -> Operand:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, MAX_LAMBDA_DEPTH * _FRAMES_PER_CALL))
    try:
        return body(*arguments)
    finally:
        sys.setrecursionlimit(limit)


def make_lambda(sheet: SheetValues, body: Callable[..., Operand], count: int, optional: int) -> Lambda:
    def call(*arguments: Operand) -> Operand:
        if not count - optional <= len(arguments) <= count:
            return VALUE
        return _nested(sheet.evaluation, body, arguments + (OMITTED,) * (count - len(arguments)))

    return Lambda(call)


def as_lambda(sheet: SheetValues, row: int, column: int, function: Function) -> Lambda:
    """A function passed by its name, as in BYROW(A1:C3,SUM)."""

    def call(*arguments: Operand) -> Operand:
        function.check_count(len(arguments))
        passed: list[Any] = [Place(sheet, row, column)] * function.needs_place
        for index, argument in enumerate(arguments):
            passed.append((lambda given=argument: given) if function.takes(index) is Takes.LAZY else argument)
        return doubted(sheet, function.doubt, function(*passed))

    return Lambda(call)


def invoke(callee: Operand, *arguments: Operand) -> Operand:
    if isinstance(callee, Lambda):
        return callee.call(*arguments)
    return callee if isinstance(callee, ErrorValue) else VALUE
