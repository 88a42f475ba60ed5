"""The triangle behind an equation that adds up the years: what each year's deposit gives in each year."""

from dataclasses import dataclass
from typing import Any

from xlcarbon.equations import Equation, Model
from xlcarbon.equations.expression import Expression, Negation, Operation, Sum, walk
from xlcarbon.udf.equation_calls import EquationCall, checked_series, clock_of
from xlcarbon.udf.function import SheetFunction, clipped, prefix, unit_text
from xlcarbon.udf.values import NUM, FunctionError, Result

# The table grows with the square of this.
MOST_YEARS = 300
DECAY_TABLE = "DECAY_TABLE"


@dataclass(frozen=True, slots=True)
class Decay:
    """An equation whose result is the total of one term for each year so far."""

    equation: Equation
    # The names of its `Years` and `Year` arguments.
    years: str
    year: str
    # One year's share: the right-hand side without the summation sign.
    term: Expression


def as_decay(equation: Equation) -> Decay | None:
    clock, term = clock_of(equation), _without_sum(equation.expression)
    return Decay(equation, clock.years, clock.year, term) if clock and term else None


def decay_of(model: Model) -> Decay | None:
    return next(filter(None, map(as_decay, model.equations)), None)


def _has_sum(node: Expression) -> bool:
    return any(isinstance(part, Sum) for part in walk(node))


def _without_sum(node: Expression) -> Expression | None:
    """None unless the tree is a multiple of one sum, for only then do the shares add up to it."""
    match node:
        case Sum(term) if not _has_sum(term):
            return term
        case Negation(operand) if inner := _without_sum(operand):
            return Negation(inner)
        case Operation("*" | "/" as sign, left, right) if not _has_sum(right) and (
            inner := _without_sum(left)
        ):
            return Operation(sign, inner, right)
        case Operation("*", left, right) if not _has_sum(left) and (inner := _without_sum(right)):
            return Operation("*", left, inner)
    return None


def decay_functions(model: Model) -> list[SheetFunction]:
    decay = decay_of(model)
    if decay is None:
        return []
    call = EquationCall(model, decay.equation)
    parameters = tuple(parameter for parameter in call.parameters if parameter.name != decay.year)
    series = [parameter.name for parameter in parameters if parameter.series]

    def table(*arguments: object) -> Result:
        numbers = checked_series(parameters, arguments)
        years = numbers[decay.years]
        if len(years) > MOST_YEARS:
            raise FunctionError(NUM, f"the table takes at most {MOST_YEARS} years")

        def share(index: int, year: float) -> float:
            alone = {name: [numbers[name][index]] for name in series}
            return call.apply(numbers | alone | {decay.year: year}) if years[index] <= year else 0.0

        shares = [[share(index, year) for year in years] for index in range(len(years))]
        rows: list[list[Any]] = [[year, *row] for year, row in zip(years, shares, strict=True)]
        return [["Year", *years], *rows, ["Total", *map(sum, zip(*shares, strict=True))]]

    description = clipped(
        f"{call.result.symbol} [{unit_text(call.result)}] of {decay.equation.label} as a table: a row for "
        "each year's deposit, a column for each year of decay, and the totals."
    )
    return [SheetFunction(prefix(model) + DECAY_TABLE, description, parameters, table, model)]
