"""Running a model on data, with a record of where each value came from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from numbers import Real
from typing import TYPE_CHECKING, Any

from xlcarbon.equations.declaration import suggestion
from xlcarbon.equations.function import Equation, Take
from xlcarbon.equations.periods import Period, PeriodKind, parse_period
from xlcarbon.equations.quantity import Axis, Quantity, Role
from xlcarbon.errors import XlcarbonError

if TYPE_CHECKING:
    from xlcarbon.equations.model import Model, Route

Series = Mapping[Period, float]
# By quantity name. A period may be written in any way that `parse_period` takes: 2008, "2012-07".
Data = Mapping[str, float | Mapping[Any, float]]


class DataError(XlcarbonError):
    """Data that are missing, out of range or unreadable."""


class Origin(StrEnum):
    GIVEN = "given"
    REGISTERED = "registered"
    # By the document: a default, or on the route that was taken.
    ASSUMED = "assumed"
    CALCULATED = "calculated"


@dataclass(frozen=True, slots=True)
class Step:
    """One value of one quantity."""

    value: float
    origin: Origin
    equation: Equation | None = None
    # For each argument of the equation that is a quantity, the periods whose values it took.
    inputs: Mapping[str, tuple[Period, ...]] | None = None


@dataclass(frozen=True, slots=True)
class Calculation:
    model: "Model"
    periods: tuple[Period, ...]
    # By quantity in the glossary's order, then by period. A constant is repeated for every period, a monthly
    # quantity is held by month, and a history includes its earlier years. What is unknown has no entry.
    steps: Mapping[str, Mapping[Period, Step]]
    route: "Route | None"
    # Why each period that has no reductions has none. Empty unless `partial` was asked for.
    problems: Mapping[Period, str]

    def __getitem__(self, name: str) -> dict[Period, float]:
        """A quantity's values by period."""
        return {period: step.value for period, step in self.steps[name].items()}

    def total(self, name: str | None = None) -> float:
        """The sum over the periods of a quantity, by default of the reductions."""
        steps = self.steps[name or self.model.reductions]
        own = set(self.periods)
        return sum(
            step.value for period, step in steps.items() if period in own or Period(period.year) in own
        )

    def arguments(self, name: str, period: Period) -> dict[str, Any]:
        """What the equation that gave this value was called with: numbers, and lists for series."""
        step = self.steps[name][period]
        if step.equation is None or step.inputs is None:
            return {}
        return _arguments(step.equation, period, step.inputs, self.steps)

    def needed(self) -> set[tuple[str, Period]]:
        """The values that the reductions rest on, the reductions included."""
        pending = [(self.model.reductions, period) for period in self.steps.get(self.model.reductions, ())]
        found = set(pending)
        while pending:
            name, period = pending.pop()
            for source, periods in (self.steps[name][period].inputs or {}).items():
                fresh = {(source, each) for each in periods} - found
                found |= fresh
                pending += fresh
        return found


def normalise(model: "Model", data: Data) -> dict[str, float | Series]:
    """The data with known names and with `Period` keys, in order."""
    given: dict[str, float | Series] = {}
    for name, values in data.items():
        if name not in model.glossary:
            raise DataError(f"model {model.id} has no quantity {name!r}{suggestion(name, model.glossary)}")
        if not isinstance(values, Mapping):
            given[name] = values
            continue
        series = {_period(key): value for key, value in values.items()}
        if len(series) < len(values):
            raise DataError(f"{name}: a period is given twice")
        given[name] = {period: series[period] for period in sorted(series)}
    return given


def calculate(
    model: "Model",
    given: Mapping[str, float | Series],
    periods: Iterable[Any] | None,
    *,
    validate: bool,
    partial: bool,
) -> Calculation:
    if validate:
        _validate(model, given)
    own = tuple(sorted(_periods_of(model, given) if periods is None else set(map(_period, periods))))
    _check_periods(model, given, own)
    solver = _Solver(model, given, own, validate)
    for period in own:
        for quantity in model.glossary.values():
            for each in solver.months(period) if quantity.axis is Axis.MONTH else [period]:
                solver.solve(quantity.name, each)
    gaps = {period: solver.solve(model.reductions, period) for period in own}
    problems = {period: gap.reason for period, gap in gaps.items() if isinstance(gap, _Gap)}
    if problems and not partial:
        raise DataError(next(iter(problems.values())))
    steps = {name: dict(sorted(found.items())) for name, found in solver.steps.items() if found}
    return Calculation(model, own, steps, solver.route, problems)


def _period(key: object) -> Period:
    period = parse_period(key)
    if period is None:
        raise DataError(f"{key!r} is not a period; write a year as 2012 and a month as '2012-07'")
    return period


def _cite(quantity: Quantity) -> str:
    return f"{quantity.name} ({quantity.symbol})"


def _validate(model: "Model", given: Mapping[str, float | Series]) -> None:
    for name, values in given.items():
        quantity = model.glossary[name]
        for period, value in values.items() if isinstance(values, Mapping) else [(None, values)]:
            is_number = isinstance(value, Real) and not isinstance(value, bool)
            if problem := quantity.problem(value) if is_number else f"{value!r} is not a number":
                raise DataError(f"{_cite(quantity)}{f' in {period}' if period else ''}: {problem}")


def _periods_of(model: "Model", given: Mapping[str, float | Series]) -> set[Period]:
    periods: set[Period] = set()
    for name, values in given.items():
        quantity = model.glossary[name]
        if isinstance(values, Mapping) and quantity.role is Role.MONITORED:
            periods.update(Period(each.year) if quantity.axis is Axis.MONTH else each for each in values)
    return periods


def _check_periods(model: "Model", given: Mapping[str, float | Series], periods: tuple[Period, ...]) -> None:
    if not periods:
        raise DataError(f"the data give no monitored quantity of model {model.id} by period")
    kinds = {period.kind for period in periods}
    if len(kinds) > 1:
        raise DataError("the data mix years and months; give one or the other")
    if model.period_kind is PeriodKind.YEAR and PeriodKind.MONTH in kinds:
        raise DataError(f"model {model.id} is calculated by year, but the data are by month")
    for name, values in given.items():
        quantity = model.glossary[name]
        by_month = isinstance(values, Mapping) and any(period.month for period in values)
        if quantity.role is Role.MONITORED and quantity.axis is Axis.CONSTANT:
            _require_constant(quantity, values)
        if by_month and PeriodKind.YEAR in kinds and quantity.axis is not Axis.MONTH:
            raise DataError(f"{_cite(quantity)} is given by month, but the periods are years")


def _require_constant(quantity: Quantity, values: float | Series) -> None:
    numbers = (
        {each for each in values.values() if isinstance(each, Real)} if isinstance(values, Mapping) else ()
    )
    if len(numbers) > 1:
        raise DataError(f"{_cite(quantity)} takes one value for all periods")


def _arguments(
    equation: Equation,
    period: Period,
    inputs: Mapping[str, tuple[Period, ...]],
    steps: Mapping[str, Mapping[Period, Step]],
) -> dict[str, Any]:
    arguments: dict[str, Any] = {}
    for argument in equation.arguments:
        if argument.take is Take.YEAR:
            arguments[argument.name] = period.year
        elif argument.take is Take.YEARS:
            history = next(each.name for each in equation.arguments if each.take is Take.HISTORY)
            arguments[argument.name] = [each.year for each in inputs[history]]
        elif argument.name not in inputs:
            arguments[argument.name] = 0.0  # The year before the first.
        else:
            values = [steps[argument.name][each].value for each in inputs[argument.name]]
            arguments[argument.name] = values if argument.is_series else values[0]
    return arguments


@dataclass(frozen=True, slots=True)
class _Gap:
    """Why a value is unknown. Another equation may stand in for missing data, but not for a failure."""

    reason: str
    failed: bool = False


class _Solver:
    def __init__(
        self, model: "Model", given: Mapping[str, float | Series], periods: tuple[Period, ...], validate: bool
    ) -> None:
        self.model, self.given, self.periods, self.validate = model, given, periods, validate
        self.route = next((route for route in model.routes if route.given in given), None)
        self.steps: dict[str, dict[Period, Step]] = {name: {} for name in model.glossary}
        self.gaps: dict[tuple[str, Period], _Gap] = {}

    def months(self, year: Period) -> tuple[Period, ...]:
        """The months of a year for which any monthly quantity is given."""
        series = (
            self.given.get(name) for name, each in self.model.glossary.items() if each.axis is Axis.MONTH
        )
        months = {period for values in series if isinstance(values, Mapping) for period in values}
        return tuple(sorted(month for month in months if month.year == year.year and month.month))

    def solve(self, name: str, period: Period) -> Step | _Gap:
        found = self.steps[name].get(period) or self.gaps.get((name, period))
        if found is None:
            found = self._find(self.model.glossary[name], period)
            if isinstance(found, Step):
                self.steps[name][period] = found
            else:
                self.gaps[name, period] = found
        return found

    def _given(self, quantity: Quantity, period: Period) -> float | None:
        values = self.given.get(quantity.name)
        if not isinstance(values, Mapping):
            return values
        # A year's ash content holds for each of its months; a year's tonnes do not.
        return values.get(period, None if quantity.additive else values.get(Period(period.year)))

    def _find(self, quantity: Quantity, period: Period) -> Step | _Gap:
        if (value := self._given(quantity, period)) is not None:
            return Step(value, Origin.GIVEN)
        if self.route and quantity.name in self.route.assumes:
            return Step(self.route.assumes[quantity.name], Origin.ASSUMED)
        if quantity.default is not None and quantity.name not in self.given:
            return Step(quantity.default, Origin.ASSUMED)
        registered = quantity.registered_in(period.year)
        if quantity.role is Role.FIXED:
            stands = not self._inputs_changed(quantity.name, period)
        else:
            stands = period.year < self.periods[0].year
        if registered is not None and stands:
            return Step(registered, Origin.REGISTERED)
        missing = f"{_cite(quantity)} is missing for {period}"
        gap = _Gap(missing)
        for equation in self.model.equations_for(quantity.name):
            found = self._apply(equation, period)
            if isinstance(found, Step) or found.failed:
                return found
            if quantity.role is Role.CALCULATED and period.year >= self.periods[0].year:
                gap = found
            elif period in self.periods:
                gap = _Gap(f"{missing}, and {equation.label} cannot give it: {found.reason}")
        return gap

    def _inputs_changed(self, name: str, period: Period) -> bool:
        """Whether the data change anything that the derivation of a fixed parameter rests on."""
        for equation in self.model.equations_for(name)[:1]:
            for source in map(self.model.glossary.__getitem__, equation.inputs):
                value = self._given(source, period)
                if value is None:
                    if self._inputs_changed(source.name, period):
                        return True
                elif not isinstance(value, Real) or value != source.registered_in(period.year):
                    return True
        return False

    def _history(self, equation: Equation, period: Period) -> tuple[Period, ...]:
        """Every year from the first that any of the equation's histories knows."""
        first = self.periods[0].year
        for argument in equation.arguments:
            if argument.take is Take.HISTORY:
                given, registered = (
                    self.given.get(argument.name),
                    self.model.glossary[argument.name].registered,
                )
                first = min([first, *(each.year for each in (given if isinstance(given, Mapping) else ()))])
                first = min([first, *(registered if isinstance(registered, Mapping) else ())])
        return tuple(Period(year) for year in range(first, period.year + 1))

    def _periods_taken(self, equation: Equation, name: str, take: Take, period: Period) -> tuple[Period, ...]:
        if take is Take.MONTHS:
            return self.months(period)
        if take is Take.HISTORY:
            return self._history(equation, period)
        if take is Take.PREVIOUS:
            return (Period(period.year - 1),)
        yearly = self.model.glossary[name].axis is not Axis.MONTH and not self.periods[0].month
        return (Period(period.year) if yearly else period,)

    def _apply(self, equation: Equation, period: Period) -> Step | _Gap:
        inputs = {}
        for argument in equation.arguments:
            if not argument.quantity or (argument.take is Take.PREVIOUS and period <= self.periods[0]):
                continue
            taken = inputs[argument.name] = self._periods_taken(
                equation, argument.name, argument.take, period
            )
            if not taken:
                return _Gap(
                    f"{_cite(self.model.glossary[argument.name])} is missing for the months of {period}"
                )
            for each in taken:
                if isinstance(found := self.solve(argument.name, each), _Gap):
                    return found
        result = self.model.glossary[equation.result]
        try:
            value = equation.function(**_arguments(equation, period, inputs, self.steps))
            problem = result.problem(value) if self.validate else None
        except ZeroDivisionError:
            problem = "it divides by zero"
        except (ArithmeticError, ValueError, TypeError):
            problem = "it has no real, finite result"
        if problem:
            reason = f"{equation.label} cannot give {_cite(result)} for {period}: {problem}"
            return _Gap(f"{reason}; check {', '.join(equation.inputs)}", failed=True)
        return Step(value, Origin.CALCULATED, equation, inputs)
