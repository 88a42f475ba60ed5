"""The one place where a spreadsheet function's arguments are counted, converted and spread over arrays.

A function is plain Python under `@excel("NAME")`. The annotation of each parameter says how it is taken:

| Annotation | Receives |
|---|---|
| `float`, `int`, `str`, `bool` | one converted value; an error value ends the call |
| `Strict`, `StrictInt` | likewise, but a logical is #VALUE!, as in the former Analysis ToolPak |
| `Scalar`, `Value` | one value as it is; only `Value` lets an error value in |
| `Grid`, `Cells`, `Matrix` | a range or an array; one value becomes a grid of one |
| `Operand`, `ArrayOperand` | whatever was given, a reference as a reference |
| `Tested`, `Lazy` | the value that IF and its kin test, and a branch to call only if it is needed |
| `Place` | (first only) the calling cell, which the formula does not pass |

Given an array for a parameter that takes one value, the function is called for each of its values.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from enum import Enum
from operator import call
from typing import Annotated, Any, NamedTuple

from xlcarbon.formula.coercion import (
    NotSingle,
    Scalar,
    to_integer,
    to_logical,
    to_number,
    to_scalar,
    to_text,
)
from xlcarbon.formula.limits import MAX_TEXT_LENGTH
from xlcarbon.formula.ranges import Place
from xlcarbon.formula.values import (
    DIV0,
    NA,
    NUM,
    OMITTED,
    VALUE,
    Array,
    ExcelError,
    Grid,
    GridArray,
    Lambda,
    Omitted,
    Operand,
    Unsupported,
    elementwise,
    require,
)
from xlcarbon.workbook.model import ErrorValue, Value


class Takes(Enum):
    """What a caller must pass for a parameter."""

    # A cell's value. Outside an array formula, a range is first intersected with the calling cell.
    VALUE = "value"
    # A grid, even for a reference to one cell, since SUM(A1) and SUM("1") treat text differently.
    REFERENCE = "reference"
    # As REFERENCE, and the argument is calculated as in an array formula.
    ARRAY = "array"
    # A function without arguments that gives the operand.
    LAZY = "lazy"


class Parameter(NamedTuple):
    takes: Takes
    convert: Callable[[Any], Any]
    # The kind of argument whose items are taken one at a time.
    spreads: type | tuple[()] = ()


Strict = Annotated[float, "strict"]
StrictInt = Annotated[int, "strict"]
Cells = Annotated[Grid, "cells"]
Matrix = Annotated[Grid, "array"]
ArrayOperand = Annotated[Operand, "array"]
Tested = Annotated[Operand, "tested"]
Lazy = Callable[[], Operand]


def _unchanged(operand: Any) -> Any:
    return operand


def _to_value(operand: Operand) -> Value:
    return operand if type(operand) is float or type(operand) is ErrorValue else to_scalar(operand)


def _to_strict(operand: Operand) -> float:
    require(type(operand) is not bool, VALUE)
    return to_number(operand)


def _to_strict_integer(operand: Operand) -> int:
    return to_integer(_to_strict(operand))


def to_grid(operand: Operand) -> Grid:
    return operand if isinstance(operand, Grid) else Array(1, 1, [to_scalar(operand)])


def _to_cells(operand: Operand) -> Grid:
    if type(operand) is GridArray:
        raise NotSingle
    return to_grid(operand)


def _to_lambda(operand: Operand) -> Lambda:
    if not isinstance(operand, Lambda):
        raise ExcelError(operand if isinstance(operand, ErrorValue) else VALUE)
    return operand


_KINDS: dict[Any, Parameter] = {
    float: Parameter(Takes.VALUE, to_number, Grid),
    int: Parameter(Takes.VALUE, to_integer, Grid),
    str: Parameter(Takes.VALUE, to_text, Grid),
    bool: Parameter(Takes.VALUE, to_logical, Grid),
    Strict: Parameter(Takes.VALUE, _to_strict, Grid),
    StrictInt: Parameter(Takes.VALUE, _to_strict_integer, Grid),
    Scalar: Parameter(Takes.VALUE, to_scalar, Grid),
    Value: Parameter(Takes.VALUE, _to_value, Grid),
    Value | Omitted: Parameter(Takes.VALUE, _to_value, Grid),
    Tested: Parameter(Takes.VALUE, _unchanged),
    Grid: Parameter(Takes.REFERENCE, to_grid),
    Cells: Parameter(Takes.REFERENCE, _to_cells, GridArray),
    Operand: Parameter(Takes.REFERENCE, _unchanged),
    Lambda: Parameter(Takes.REFERENCE, _to_lambda),
    Matrix: Parameter(Takes.ARRAY, to_grid),
    ArrayOperand: Parameter(Takes.ARRAY, _unchanged),
    Lazy: Parameter(Takes.LAZY, _unchanged),
    Place: Parameter(Takes.REFERENCE, _unchanged),
}
_KINDS |= {kind | None: parameter for kind, parameter in _KINDS.items() if kind != Lazy}
_KINDS[Lazy | None] = _KINDS[Lazy]
_MOST_ARGUMENTS = 255


class Function:
    """A spreadsheet function. Call it with operands; it returns error values and raises only Unsupported."""

    def __init__(
        self,
        names: tuple[str, ...],
        body: Callable[..., Any],
        *,
        repeat: tuple[Any, ...] = (),
        reference: bool = False,
        modern: bool = False,
        resets: bool = False,
        doubt: int = 0,
    ) -> None:
        """
        `repeat`: the annotations that `*arguments` cycle through.
        `reference`: the result may be a reference.
        `modern`: an argument left empty takes its default, where older functions take it as a blank.
        `resets`: SUMPRODUCT and its kin do not make an array formula of this function's values.
        `doubt`: bits of `doubts` that its result carries.
        """
        self.names, self.body = names, body
        self.returns_reference, self.resets, self.doubt = reference, resets, doubt
        count, defaults = body.__code__.co_argcount, body.__defaults__ or ()
        kinds = [kind for name, kind in body.__annotations__.items() if name != "return"]
        self.needs_place = kinds[:1] == [Place]
        self._repeated = [_KINDS[kind] for kind in repeat or kinds[count:]]
        self._parameters = [_KINDS[kind] for kind in kinds[:count]]
        if self._repeated:
            self._parameters += self._repeated * (_MOST_ARGUMENTS // len(self._repeated))
        self._converters = [parameter.convert for parameter in self._parameters]
        self._count, self._required = count, count - len(defaults)
        self._when_empty = {
            index: default
            for index, default in enumerate(defaults, self._required)
            if modern or default is None or default is OMITTED
        }
        for index, kind in enumerate(kinds[: self._required]):
            if kind in (Matrix | None, Value | Omitted):
                self._when_empty[index] = OMITTED if kind == Value | Omitted else None

    @property
    def name(self) -> str:
        return self.names[0]

    def __repr__(self) -> str:
        return f"<spreadsheet function {self.name}>"

    def takes(self, index: int) -> Takes:
        """How to pass the formula's argument number `index`, counted from 0."""
        return self._parameters[index + self.needs_place].takes

    def check_count(self, count: int) -> None:
        """Raises Unsupported unless a formula may pass so many arguments."""
        given = count + self.needs_place
        whole_groups = not self._repeated or max(given - self._count, 0) % len(self._repeated) == 0
        if not (max(self._required, bool(self._repeated)) <= given <= len(self._parameters) and whole_groups):
            raise Unsupported(f"{self.name} does not take {count} argument{'s' * (count != 1)}")

    def __call__(self, *arguments: Any) -> Operand:
        try:
            if OMITTED in arguments:
                converted = [self._convert(index, argument) for index, argument in enumerate(arguments)]
            else:
                converted = list(map(call, self._converters, arguments))
        except NotSingle:
            return self._spread(arguments)
        except ExcelError as error:
            return self._spread(arguments) if self._spread_indexes(arguments) else error.value
        try:
            result = self.body(*converted)
        except ExcelError as error:
            return error.value
        except ZeroDivisionError:
            return DIV0
        except OverflowError:
            return NUM
        if type(result) is float:
            return NUM if result - result else result
        if type(result) is int:
            return float(result) if abs(result) <= sys.float_info.max else NUM
        return VALUE if type(result) is str and len(result) > MAX_TEXT_LENGTH else result

    def _convert(self, index: int, argument: Any) -> Any:
        if argument is OMITTED:
            if index in self._when_empty:
                return self._when_empty[index]
            strict = self._converters[index] in (_to_strict, _to_strict_integer)
            require(not (strict and index < self._required), NA)
        return self._converters[index](argument)

    def _spread_indexes(self, arguments: tuple[Any, ...]) -> list[int]:
        return [
            at for at, argument in enumerate(arguments) if isinstance(argument, self._parameters[at].spreads)
        ]

    def _spread(self, arguments: tuple[Any, ...]) -> Operand:
        indexes, current = self._spread_indexes(arguments), list(arguments)

        def call_once(*items: Any) -> Operand:
            for index, item in zip(indexes, items, strict=True):
                current[index] = item
            return self(*current)

        grids = [arguments[index] for index in indexes]
        for at, index in enumerate(indexes):
            if self._parameters[index].spreads is GridArray:
                grids[at] = Array(grids[at].height, grids[at].width, grids[at].grids)
        return elementwise(call_once, *grids)


def excel(*names: str, **traits: Any) -> Callable[[Callable[..., Any]], Function]:
    """Declare a spreadsheet function under one or more names. See `Function` for the traits."""
    return lambda body: Function(names, body, **traits)
