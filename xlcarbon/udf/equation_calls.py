"""Calling an equation on cells: defaults, ranges, and the checks of every number."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Any, NamedTuple

from xlcarbon.equations import Equation, Model
from xlcarbon.equations.function import Take
from xlcarbon.udf.function import Parameter, SheetFunction, clipped, parameters_of, unit_text
from xlcarbon.udf.values import NUM, VALUE, FunctionError, Grid, Result, grid, shape, single


class Clock(NamedTuple):
    """The names of an equation's `Years` and `Year` arguments."""

    years: str
    year: str


def clock_of(equation: Equation) -> Clock | None:
    names = {argument.take: argument.name for argument in equation.arguments}
    return Clock(names[Take.YEARS], names[Take.YEAR]) if {Take.YEARS, Take.YEAR} <= set(names) else None


def equation_functions(model: Model) -> Iterator[SheetFunction]:
    """One function for each printed number."""
    for equation in model.equations:
        call = EquationCall(model, equation)
        result = call.result
        for name, number in zip(model.excel_names(equation), equation.numbers or [""], strict=True):
            heading = f"{number} {result.symbol} [{unit_text(result)}]"
            description = clipped(f"{heading}: {equation.summary or result.description}")
            yield SheetFunction(name, description, call.parameters, call, model, equation)


class EquationCall:
    """One bad cell fails the whole call, so that no total of the result can miss it."""

    def __init__(self, model: Model, equation: Equation) -> None:
        self.equation = equation
        self.result = model.glossary[equation.result]
        self.parameters = parameters_of(model, equation)
        self.takes_series = any(parameter.series for parameter in self.parameters)
        self.clock = clock_of(equation)

    def __call__(self, *arguments: object) -> Result:
        if self.takes_series:
            return self.apply(self._so_far(checked_series(self.parameters, arguments)))
        pairs = list(zip(self.parameters, map(grid, arguments), strict=True))
        ranges = {each.name: cells for each, cells in pairs if len(cells) > 1 or len(cells[0]) > 1}
        numbers = {each.name: each.number(cells[0][0]) for each, cells in pairs if each.name not in ranges}
        return self._over_ranges(ranges, numbers) if ranges else self.apply(numbers)

    def _so_far(self, numbers: dict[str, Any]) -> dict[str, Any]:
        """A history ends with the year asked for, so that one range can serve a whole row of years."""
        if self.clock is None:
            return numbers
        past = [each <= numbers[self.clock.year] for each in numbers[self.clock.years]]
        series = (parameter.name for parameter in self.parameters if parameter.series)
        return numbers | {name: list(compress(numbers[name], past)) for name in series}

    def _over_ranges(self, ranges: dict[str, Grid], numbers: dict[str, float]) -> Result:
        shapes = {name: shape(cells) for name, cells in ranges.items()}
        if len(set(shapes.values())) > 1:
            sizes = ", ".join(f"{name} is {rows} x {columns}" for name, (rows, columns) in shapes.items())
            raise FunctionError(VALUE, f"the ranges differ in size: {sizes}")
        varying = [parameter for parameter in self.parameters if parameter.name in ranges]

        def element(row: int, column: int) -> float:
            place = f" (row {row + 1}, column {column + 1})"
            own = {each.name: each.number(ranges[each.name][row][column], place) for each in varying}
            return self.apply(numbers | own, place)

        rows, columns = shapes[varying[0].name]
        return [[element(row, column) for column in range(columns)] for row in range(rows)]

    def apply(self, numbers: dict[str, Any], place: str = "") -> float:
        """The equation on checked arguments. Its result is checked too."""
        try:
            value = float(self.equation.function(**numbers))
        except ZeroDivisionError:
            raise FunctionError("#DIV/0!", f"{self.equation.label} divides by zero{place}") from None
        except (ArithmeticError, ValueError, TypeError):
            value = math.nan
        if not math.isfinite(value):
            raise FunctionError(NUM, f"{self.equation.label} has no real, finite result{place}")
        if problem := self.result.problem(value):
            raise FunctionError(NUM, f"the result {self.result.name}{place}: {problem}")
        return value + 0.0  # A negated zero would show as -0.


def checked_series(parameters: Sequence[Parameter], arguments: Sequence[object]) -> dict[str, Any]:
    """The arguments of a function that adds up: lists of one length for the series, and single numbers."""
    numbers: dict[str, Any] = {}
    for parameter, argument in zip(parameters, arguments, strict=True):
        if parameter.series:
            numbers[parameter.name] = _series(parameter, grid(argument))
        else:
            numbers[parameter.name] = parameter.number(single(argument, parameter.name))
    lengths = {each.name: len(numbers[each.name]) for each in parameters if each.series}
    if len(set(lengths.values())) > 1:
        sizes = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise FunctionError(VALUE, f"the series differ in length: {sizes}")
    return numbers


def _series(parameter: Parameter, cells: Grid) -> list[float]:
    if min(shape(cells)) > 1:
        raise FunctionError(VALUE, f"{parameter.name} must be one row or one column")
    values = (value for row in cells for value in row)
    return [parameter.number(value, f" (cell {index})") for index, value in enumerate(values, 1)]
