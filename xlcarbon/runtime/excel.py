"""`xl`: Excel's functions under their own names, and the few things that Python has no notation for."""

from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any, NoReturn

from xlcarbon.formula import ranges, support
from xlcarbon.formula.functions import find_function
from xlcarbon.formula.functions.adapter import Function, Takes
from xlcarbon.formula.values import OMITTED, Areas, Grid, Operand, Unsupported
from xlcarbon.runtime.term import Term, current_frame, operand_of, value_of
from xlcarbon.workbook.model import ErrorValue


def python_name(excel_name: str) -> str:
    """The attribute of `xl` for a function: STDEV_S for STDEV.S."""
    return excel_name.replace(".", "_")


@cache
def _own_function(name: str) -> Function | None:
    return find_function(name.replace("_", "."))


def _function(name: str) -> Function:
    if found := _own_function(name):
        return found
    excel_name = name if name.startswith(("XC_", "_")) else name.replace("_", ".")
    return current_frame().place.sheet.evaluation.program.foreign_function(excel_name)


def _argument(function: Function, index: int, given: Any) -> Any:
    takes = function.takes(index)
    if takes is Takes.LAZY:
        take = operand_of if function.returns_reference else value_of
        return lambda: take(given() if type(given) is FunctionType else given)
    return value_of(given) if takes is Takes.VALUE and given is not OMITTED else operand_of(given)


class _ExcelFunction:
    def __init__(self, name: str) -> None:
        self.name = name

    def __call__(self, *arguments: Any) -> Term:
        frame, function = current_frame(), _function(self.name)
        function.check_count(len(arguments))
        passed = [_argument(function, index, given) for index, given in enumerate(arguments)]
        result = function(frame.place, *passed) if function.needs_place else function(*passed)
        frame.place.sheet.evaluation.doubts |= function.doubt
        return Term(result, function.returns_reference and not frame.array)


class Excel:
    # An argument left empty.
    OMITTED = OMITTED

    def __getattr__(self, name: str) -> Callable[..., Term]:
        if not name.isupper():
            raise AttributeError(f"xl has no {name}; Excel's functions are written in capitals")
        function = _ExcelFunction(name)
        setattr(self, name, function)
        return function

    @staticmethod
    def value(literal: Any) -> Term:
        """A Python literal, or a list of rows of them, that is to follow Excel's rules."""
        return Term(operand_of(literal))

    @staticmethod
    def error(text: str) -> Term:
        return Term(ErrorValue(text))

    @staticmethod
    def whole(term: Any) -> Term:
        """All of a range that a function gave, where an ordinary formula would take one cell of it."""
        return Term(ranges.dereference(operand_of(term)))

    @staticmethod
    def in_line(term: Any) -> Term:
        """Of a range, the cell in line with the formula's own: Excel's implicit intersection."""
        return Term(value_of(Term(operand_of(term), intersects=True)))

    @staticmethod
    def between(first: Any, last: Any) -> Term:
        """Excel's `:` between two references."""
        return Term(ranges.span(operand_of(first), operand_of(last)), not current_frame().array)

    @staticmethod
    def union(first: Any, second: Any) -> Term:
        return Term(ranges.union(operand_of(first), operand_of(second)))

    @staticmethod
    def overlap(first: Any, second: Any) -> Term:
        return Term(ranges.overlap(operand_of(first), operand_of(second)), not current_frame().array)

    @staticmethod
    def sheets(*references: Term) -> Term:
        """One range on several sheets."""
        grids = tuple(each.operand for each in references if isinstance(each.operand, Grid))
        return Term(Areas(grids, across_sheets=True))

    @staticmethod
    def function(body: Any) -> Term:
        """Excel's LAMBDA, from a Python function or from one of Excel's."""
        frame = current_frame()
        if isinstance(body, _ExcelFunction):
            return Term(support.as_lambda(*frame.place, _function(body.name)))

        def call(*arguments: Operand) -> Operand:
            return operand_of(body(*map(Term, arguments)))

        count, optional = body.__code__.co_argcount, len(body.__defaults__ or ())
        return Term(support.make_lambda(frame.place.sheet, call, count, optional))

    @staticmethod
    def not_converted(reason: str) -> NoReturn:
        """Give up on this cell, which then keeps the value saved in the workbook."""
        raise Unsupported(reason)


xl = Excel()
