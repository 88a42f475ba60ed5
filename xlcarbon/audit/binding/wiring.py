"""The model's side of the comparison: any value of any quantity, from whichever values are given.

`Model.calculate` works on whole periods. A workbook also has cells for one month's share, for one term
of a decay and for totals, and a check must start from any set of cells.
"""

import graphlib
import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from xlcarbon.audit.binding.slots import Slot
from xlcarbon.equations import Model, Period
from xlcarbon.equations.function import Equation, Take
from xlcarbon.equations.quantity import Axis, Role

# What an argument takes: one value, a series of values, a year, or the years of a history.
Wire = Slot | list[Slot] | int | list[int]


class Unknown(Exception):
    """The given values do not lead to this one."""

    def __init__(self, slot: Slot) -> None:
        self.slot = slot


def agree(first: object, second: float) -> bool:
    """Equal but for the order of floating-point operations."""
    return isinstance(first, float) and math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-7)


class Graph:
    """How the quantities of a model depend on each other."""

    def __init__(self, model: Model) -> None:
        self.equations = {name: model.equations_for(name) for name in model.glossary}
        self.inputs = {
            name: tuple(dict.fromkeys(each for equation in equations for each in equation.inputs))
            for name, equations in self.equations.items()
        }
        self.order = tuple(graphlib.TopologicalSorter(self.inputs).static_order())
        self.ancestors: dict[str, frozenset[str]] = {}
        # Quantities that are a sum over months, and those that are a sum over the years of deposit.
        self.monthly: set[str] = set()
        self.decaying: set[str] = set()
        self.histories: set[str] = set()
        # Quantities that take their own value of the year before.
        self.carried: set[str] = set()
        for name in self.order:
            self.ancestors[name] = frozenset(self.inputs[name]).union(
                *map(self.ancestors.__getitem__, self.inputs[name])
            )
            if model.glossary[name].axis is Axis.MONTH:
                self.monthly.add(name)
            for equation in self.equations[name]:
                self._note_series(model, equation)
        parameters = [name for name, quantity in model.glossary.items() if quantity.role is Role.FIXED]
        used = {model.reductions, *self.upstream(model.reductions, parameters)}
        in_use = {each for name in used for each in self.inputs[name]}
        self._own_inputs = {name: self.ancestors[name] - in_use for name in parameters if self.inputs[name]}

    def _note_series(self, model: Model, equation: Equation) -> None:
        varying = {name for name in equation.inputs if model.glossary[name].axis is not Axis.CONSTANT}
        if varying and varying <= self.monthly:
            self.monthly.add(equation.result)
        for argument in equation.arguments:
            if argument.take is Take.MONTHS:
                self.monthly.add(equation.result)
            elif argument.take is Take.PREVIOUS:
                self.histories.add(argument.name)
                if argument.name == equation.result:
                    self.carried.add(argument.name)
            elif argument.take is Take.HISTORY:
                self.decaying.add(equation.result)
                self.histories.add(argument.name)

    def derivable(self, present: Collection[str], *more: str) -> set[str]:
        """The parameters to derive: `more`, and those with an input present that serves nothing else."""
        return {*more, *(name for name, inputs in self._own_inputs.items() if not inputs.isdisjoint(present))}

    def upstream(self, name: str, stop: Collection[str]) -> list[str]:
        """What a quantity rests on, short of `stop` and of what only that rests on."""
        found = [each for each in self.inputs[name] if each not in stop]
        for current in found:
            found += [each for each in self.inputs[current] if each not in stop and each not in found]
        return found


graph_of = cache(Graph)


@dataclass(frozen=True)
class Calendar:
    """The months and the years over which a workbook's sums run."""

    first_year: int
    # By yearly period; under None, those of a table that serves every year.
    months: Mapping[Period | None, tuple[int, ...]]
    start: Period | None

    @classmethod
    def of(
        cls,
        model: Model,
        periods: tuple[Period, ...],
        slots: Collection[Slot],
        first_month: int | None = None,
    ) -> "Calendar":
        months: dict[Period | None, set[int]] = {}
        for slot in slots:
            if slot.month:
                months.setdefault(slot.period, set()).add(slot.month)
        start = Period(periods[0].year, first_month) if first_month else model.plan.start
        ordered = {period: tuple(sorted(found)) for period, found in months.items()}
        return cls(periods[0].year, ordered, start).including(model, slots)

    def including(self, model: Model, slots: Iterable[Slot]) -> "Calendar":
        """With the history reaching back to these values."""
        histories = graph_of(model).histories
        years = (slot.period.year for slot in slots if slot.period and slot.quantity in histories)
        return replace(self, first_year=min([self.first_year, *years]))

    def months_of(self, period: Period | None) -> list[int]:
        first = self.start.month if self.start and period and period.year == self.start.year else 1
        return [month for month in self.months.get(period) or self.months.get(None, ()) if month >= first]

    def years_to(self, period: Period | None) -> list[int]:
        return list(range(self.first_year, period.year + 1)) if period else []


class Values:
    """`values[slot]`, given or calculated. A parameter that is not given has its registered value.

    The parameters in `derived` come from their published derivation instead.
    """

    def __init__(
        self, model: Model, calendar: Calendar, given: Mapping[Slot, float], derived: Collection[str] = ()
    ) -> None:
        self.model, self.calendar, self.given, self.derived = model, calendar, given, derived
        self.graph = graph_of(model)
        # The equation that gave each calculated value.
        self.used: dict[Slot, Equation] = {}
        self._known: dict[Slot, float] = {}
        self._in_parts = {slot.quantity for slot in given if slot.month or slot.deposit}

    def __getitem__(self, slot: Slot) -> float:
        if slot not in self._known:
            source = self.given_as(slot)
            self._known[slot] = self.calculate(slot) if source is None else self.given[source]
        return self._known[slot]

    def get(self, slot: Slot) -> float | None:
        try:
            return self[slot]
        except Unknown:
            return None

    def given_as(self, slot: Slot) -> Slot | None:
        """The given value that stands for this one: itself, its year's, or the one for all periods."""
        if slot in self.given:
            return slot
        if slot.over or slot.deposit:
            return None
        name, period, month = slot[:3]
        wider = [Slot(name, None, month)]
        if not self.model.glossary[name].additive:
            wider += [Slot(name, period and Period(period.year)), Slot(name)]
        return next((each for each in wider if each in self.given), None)

    def parts(self, slot: Slot) -> list[Slot]:
        """The values that add up to this one, if it is a total or is given in parts."""
        if slot.over:
            return [Slot(slot.quantity, period) for period in slot.over]
        if slot.month or slot.deposit or slot.quantity not in self._in_parts:
            return []
        if slot.quantity in self.graph.decaying:
            return [slot._replace(deposit=year) for year in self.calendar.years_to(slot.period)]
        return [slot._replace(month=month) for month in self.calendar.months_of(slot.period)]

    def calculate(self, slot: Slot) -> float:
        """The value as the model gives it, even if it is given."""
        if parts := self.parts(slot):
            return _finite(sum(self[part] for part in parts), slot)
        quantity = self.model.glossary[slot.quantity]
        if quantity.role is Role.FIXED and quantity.name not in self.derived:
            registered = quantity.registered_in(slot.period.year if slot.period else 0)
            if registered is None:
                raise Unknown(slot)
            return float(registered)
        if slot.quantity in self.graph.carried:
            self._catch_up(slot)
        lacking = slot
        for equation in self.graph.equations[slot.quantity]:
            try:
                value = self._apply(equation, slot)
            except Unknown as error:
                lacking = error.slot
            else:
                self.used[slot] = equation
                return value
        raise Unknown(lacking if quantity.role is Role.CALCULATED else slot)

    def _catch_up(self, slot: Slot) -> None:
        """Calculate the earlier years in order, since recursion would not reach through a century."""
        earlier = []
        for year in reversed(self.calendar.years_to(slot.period)[:-1]):
            each = Slot(slot.quantity, Period(year))
            if each in self._known or each in self.given:
                break
            earlier.append(each)
        for each in reversed(earlier):
            self[each]

    def _apply(self, equation: Equation, slot: Slot) -> float:
        if slot.period and slot.deposit > slot.period.year:
            return 0.0
        try:
            value = float(equation.function(**self.arguments(equation, slot)))
        except (ArithmeticError, ValueError, TypeError):
            raise Unknown(slot) from None
        return _finite(value, slot)

    def arguments(self, equation: Equation, slot: Slot) -> dict[str, Any]:
        def number(wire: Slot | int) -> float:
            return self[wire] if isinstance(wire, Slot) else wire

        return {
            name: [number(each) for each in wire] if isinstance(wire, list) else number(wire)
            for name, wire in self.wires(equation, slot).items()
        }

    def wires(self, equation: Equation, slot: Slot) -> dict[str, Wire]:
        return {
            argument.name: self._wire(argument.name, argument.take, slot) for argument in equation.arguments
        }

    def _wire(self, name: str, take: Take, slot: Slot) -> Wire:
        period = slot.period
        if take is Take.VALUE:
            if self.model.glossary[name].axis is Axis.CONSTANT:
                return Slot(name)
            return Slot(name, period, slot.month if name in self.graph.monthly else 0)
        if take is Take.PREVIOUS and period:
            return Slot(name, Period(period.year - 1)) if period.year > self.calendar.first_year else 0
        if take is Take.MONTHS:
            months = [slot.month] if slot.month else self.calendar.months_of(period)
            if not months:
                raise Unknown(Slot(name, period))
            return [Slot(name, period, month) for month in months]
        years = [slot.deposit] if slot.deposit else self.calendar.years_to(period)
        if period is None or not years:
            raise Unknown(slot)
        if take is Take.HISTORY:
            return [Slot(name, Period(year)) for year in years]
        return years if take is Take.YEARS else period.year


def _finite(value: float, slot: Slot) -> float:
    if not math.isfinite(value):
        raise Unknown(slot)
    return value


def assumptions(model: Model, present: Collection[str]) -> dict[Slot, float]:
    """What the document takes for granted of quantities for which a workbook has no cell."""
    assumed = {name: value for route in model.routes for name, value in route.assumes.items()}
    assumed |= {name: each.default for name, each in model.glossary.items() if each.default is not None}
    return {Slot(name): value for name, value in assumed.items() if name not in present}
