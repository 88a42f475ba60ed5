"""Tracing a quantity of a model through its equations to the data and the registered parameters."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from xlcarbon.audit.explain.numbers import in_numbers, in_symbols, number, series_text, unit_text
from xlcarbon.audit.explain.sources import SET
from xlcarbon.audit.explain.targets import find_target, nearest_target, split_period
from xlcarbon.audit.explain.tree import Explanation, Flag, Node, grow
from xlcarbon.equations import Equation, Period
from xlcarbon.equations.calculation import Origin, Step
from xlcarbon.equations.periods import parse_period
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.errors import XlcarbonError
from xlcarbon.monitoring import Report
from xlcarbon.monitoring.notes import spans
from xlcarbon.monitoring.summary import heading

# Where each given value came from, by quantity name and period.
Sources = Mapping[tuple[str, Period], str]
# What was asked for lists this many periods, and a series further down only a few.
_MOST_PERIODS, _FEW_PERIODS = 12, 3


@dataclass(frozen=True)
class _Key:
    """One value of a quantity, or several."""

    name: str
    periods: tuple[Period, ...]
    is_total: bool = False
    # An equation that was asked for, although the value was not calculated by it.
    instead: Equation | None = None


def explain_quantity(
    report: Report,
    sources: Sources,
    target: str,
    period: str | None = None,
    depth: int | None = None,
    everything: bool = False,
) -> Explanation:
    trace = _Trace(report, sources, everything, *split_period(target, period))
    tree, _ = grow(trace.top, trace.describe, trace.inputs, depth)
    notes = [Flag(note.severity, note.message) for note in report.notes if note.kind != "small-scale"]
    return Explanation(report.calculation.model.id, report.source, heading(report), tree, notes=notes)


class _Trace:
    def __init__(
        self, report: Report, sources: Sources, everything: bool, target: str, when: str | None
    ) -> None:
        self.calculation, self.model = report.calculation, report.calculation.model
        self.steps, self.sources, self.everything = report.calculation.steps, sources, everything
        self.origin = report.source or "the published data"
        self.has_file = report.source is not None
        self.top = self._find(target, when)

    def _find(self, text: str, when: str | None) -> _Key:
        target = find_target(self.model, text)
        if target is None:
            nearest = nearest_target(self.model, text)
            hint = (
                f"did you mean {nearest}?" if nearest else f"`xlcarbon functions {self.model.id}` lists them"
            )
            raise XlcarbonError(f"model {self.model.id} has no quantity or equation {text!r}; {hint}")
        name, equation = target.quantity.name, target.equation
        if name not in self.steps:
            raise self._lacking(name, equation or next(iter(self.model.equations_for(name)), None))
        periods = self._periods(name, when)
        if equation and any(self.steps[name][each].equation is not equation for each in periods):
            periods = periods[:1] if self._is_constant(name) else periods
            return _Key(name, periods, target.quantity.additive and len(periods) > 1, equation)
        if self._is_constant(name) or len(periods) == 1:
            return self._one(name, periods[0])
        return _Key(name, periods, target.quantity.additive)

    def _periods(self, name: str, when: str | None) -> tuple[Period, ...]:
        known, own = self.steps[name], self.calculation.periods
        if when is None:
            return tuple(each for each in known if each in own or Period(each.year) in own) or tuple(known)
        period = parse_period(when)
        if period is None:
            raise XlcarbonError(f"{when!r} is not a period; write 2009 or 2012-07")
        found = tuple(each for each in known if period in (each, Period(each.year)))
        if not found:
            raise XlcarbonError(f"{name} has no value for {period}; it has {spans(known)}")
        return found

    def _lacking(self, name: str, equation: Equation | None) -> XlcarbonError:
        advice = "give monitoring data with --data, or a value with --set"
        if equation is None:
            return XlcarbonError(f"{name} has no value in {self.origin}; {advice}")
        missing = [each for each in equation.inputs if each not in self.steps]
        reason = f"has no {', '.join(missing)}" if missing else "leads to no value for it"
        return XlcarbonError(
            f"{equation.label} is {in_symbols(self.model, equation)}, but the calculation from {self.origin} "
            f"{reason}; {advice}"
        )

    def _is_constant(self, name: str) -> bool:
        values = {(step.value, step.origin) for step in self.steps[name].values()}
        return self.model.glossary[name].axis is Axis.CONSTANT and len(values) == 1

    def _one(self, name: str, period: Period) -> _Key:
        return _Key(name, (next(iter(self.steps[name])) if self._is_constant(name) else period,))

    def _step(self, key: _Key, period: Period) -> Step:
        step, equation = self.steps[key.name][period], key.instead
        if equation is None or step.equation is equation:
            return step
        if any(each.is_series or period not in self.steps.get(each.name, ()) for each in equation.arguments):
            raise self._lacking(key.name, equation)
        try:
            value = equation(**{name: self.steps[name][period].value for name in equation.inputs})
        except (ArithmeticError, ValueError) as error:
            raise XlcarbonError(f"{equation.label} has no finite result for {period}") from error
        return Step(value, Origin.CALCULATED, equation, dict.fromkeys(equation.inputs, (period,)))

    def inputs(self, key: _Key) -> Sequence[_Key]:
        if len(key.periods) > 1:
            return [replace(key, periods=(period,), is_total=False) for period in self._members(key)[0]]
        taken = self._step(key, key.periods[0]).inputs or {}
        return [
            self._one(name, periods[0]) if len(periods) == 1 else _Key(name, periods)
            for name, periods in taken.items()
        ]

    def _members(self, key: _Key) -> tuple[Sequence[Period], int]:
        """The periods to list, and how many are left out. Of many, the last of each sort stands for all."""
        if self.everything or (key == self.top and len(key.periods) <= _MOST_PERIODS):
            return key.periods, 0
        sorts: dict[object, Period] = {}
        for period in key.periods:
            step = self._step(key, period)
            sorts[step.origin, step.equation, self.sources.get((key.name, period)) == SET] = period
        if len(sorts) == 1 and step.equation is None and key != self.top:
            return (), 0
        listed = key.periods if len(key.periods) <= _FEW_PERIODS else sorted(sorts.values())
        return listed, len(key.periods) - len(listed)

    def describe(self, key: _Key) -> Node:
        quantity = self.model.glossary[key.name]
        when = None if self._is_constant(key.name) else spans(key.periods)
        node = Node(
            f"{key.name}[{when}]" if when and len(key.periods) == 1 else key.name,
            "total" if key.is_total else "series",
            unit=unit_text(quantity.unit) or None,
            label=quantity.description,
            quantity=key.name,
            symbol=quantity.symbol,
            period=when,
        )
        if len(key.periods) == 1:
            self._fill(node, key, key.periods[0])
            return node
        values = [self._step(key, period).value for period in key.periods]
        listed, node.omitted = self._members(key)
        if not listed:
            first = self.describe(replace(key, periods=key.periods[:1]))
            node.source = first.source and f"the first is {first.source}"
        if not key.is_total:
            node.summary = series_text(values)
            return node
        node.value, node.formula = math.fsum(values), f"the sum of {len(values):,} periods"
        if len(values) <= _MOST_PERIODS:
            node.substituted = " + ".join(number(value, "") for value in values).replace("+ -", "- ")
        return node

    def _fill(self, node: Node, key: _Key, period: Period) -> None:
        quantity, step = self.model.glossary[key.name], self._step(key, period)
        node.value, registered = float(step.value), quantity.registered_in(period.year)
        if step.equation:
            self._fill_calculated(node, key, step.equation, period)
        elif step.origin is Origin.REGISTERED:
            node.kind, node.source = "parameter", f"registered: {quantity.source or 'no source is stated'}"
        elif step.origin is Origin.ASSUMED:
            stated = (
                "assumed, as in the document" if quantity.default is None else f"default: {quantity.source}"
            )
            node.kind, node.source = "assumed", stated
        else:
            node.kind = "parameter" if quantity.role is Role.FIXED else "input"
            place = self.sources.get((key.name, period), None if self.has_file else self.origin)
            node.source = f"from {place}" if place else "filled in by a monitoring rule, as the notes say"
        if key.instead and step is not self.steps[key.name][period]:
            used = self.steps[key.name][period]
            how = f"by {used.equation.label}" if used.equation else f"as {used.origin.value}"
            node.flags.append(Flag("note", f"The calculation uses {number(used.value)}, {how}."))
        elif registered is not None and step.origin is not Origin.REGISTERED:
            if math.isclose(step.value, registered, rel_tol=1e-9):
                node.source = ", ".join(filter(None, [node.source, f"as registered: {quantity.source}"]))
            else:
                message = f"The registered value is {registered:,.10g} ({quantity.source})."
                node.flags.append(Flag("warning", message))

    def _fill_calculated(self, node: Node, key: _Key, equation: Equation, period: Period) -> None:
        if equation is self.steps[key.name][period].equation:
            arguments = self.calculation.arguments(key.name, period)
        else:
            arguments = {name: self.steps[name][period].value for name in equation.inputs}
        node.kind, node.equation = "calculated", "/".join(equation.numbers) or None
        node.formula = in_symbols(self.model, equation)
        node.substituted = in_numbers(self.model, equation, arguments)
