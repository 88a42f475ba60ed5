"""Values that a user sets over the data or the registered parameters, for all periods or for one."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from xlcarbon.equations import Calculation, DataError, Model, Period, Quantity
from xlcarbon.equations.calculation import Data, Origin, normalise
from xlcarbon.equations.periods import parse_period
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.equations.vocabulary import Vocabulary
from xlcarbon.monitoring.assembly import Inputs, covers, months_of
from xlcarbon.monitoring.notes import Note, spans, warning
from xlcarbon.monitoring.numbers import NotANumber, parse_number
from xlcarbon.monitoring.readings import unit_factor


def find_quantity(model: Model, text: str) -> Quantity:
    """The one quantity with this name, symbol or label."""
    vocabulary = Vocabulary(model.glossary.values())
    found = vocabulary.find(text)
    if len(found) > 1:
        raise DataError(
            f"{text!r} may mean {' or '.join(each.name for each in found)}; use one of these names"
        )
    if not found:
        nearest = vocabulary.nearest(text)
        hint = (
            f"did you mean {nearest.name}?"
            if nearest
            else f"`xlcarbon functions {model.id} --quantities` lists them"
        )
        raise DataError(f"model {model.id} has no quantity {text!r}; {hint}")
    return found[0]


def parse_typed(text: str) -> tuple[float, str]:
    """A number typed on the command line, and its unit. A point is decimal; `1,234` is refused."""
    try:
        return parse_number(text, None if "," in text else ".")
    except NotANumber as error:
        raise DataError(str(error)) from None


def typed_value(quantity: Quantity, text: str) -> float:
    """A typed number in the quantity's unit. For a percentage, a bare 0.17 is ambiguous."""
    number, unit = parse_typed(text)
    if quantity.unit == "%" and not unit and 0 < number < 1:
        raise DataError(f"write {number:g}% or {number * 100:g}%")
    return number * unit_factor(quantity, unit or None)


def parse_settings(model: Model, settings: Iterable[str]) -> list[Data]:
    """Each `name=value`, `name@period=value` or `name[period]=value` as data. The value may have a unit."""
    parsed: list[Data] = []
    for setting in settings:
        try:
            target, equals, text = setting.partition("=")
            name, at, when = re.sub(r"\[([^][]*)\]\s*$", r"@\1", target).partition("@")
            if not equals:
                raise DataError("write name=value, or name@period=value")
            quantity = find_quantity(model, name)
            value = typed_value(quantity, text)
            if problem := quantity.problem(value):
                raise DataError(problem)
            if at and not parse_period(when):
                raise DataError(f"{when!r} is not a period; write 2009 or 2012-07")
        except DataError as error:
            raise DataError(f"--set {setting}: {error}") from None
        parsed.append({quantity.name: {when: value} if at else value})
    # A value for one period holds over one for all, whichever comes first.
    return sorted(parsed, key=lambda data: any(isinstance(value, Mapping) for value in data.values()))


def apply_overrides(model: Model, inputs: Inputs, overrides: Iterable[Data]) -> set[tuple[str, Period]]:
    """Change the inputs, and return which values were set."""
    changed: set[tuple[str, Period]] = set()
    for name, values in (item for data in overrides for item in normalise(model, data).items()):
        quantity, old = model.glossary[name], inputs.data.get(name)
        own = _periods_of(model, quantity, inputs)
        if not isinstance(values, Mapping):
            earlier = (
                {each: old[each] for each in old if each.year < own[0].year} if isinstance(old, dict) else {}
            )
            inputs.data[name] = (
                earlier | dict.fromkeys(own, values)
                if earlier or quantity.role is Role.CALCULATED
                else values
            )
            changed.update((name, period) for period in own)
            continue
        series: dict[Period, Any] = (
            dict(old) if isinstance(old, dict) else {} if old is None else dict.fromkeys(own, old)
        )
        for period, value in values.items():
            within = [
                each for each in own if each == period or (covers(period, each) and not quantity.additive)
            ]
            if not within and not (name in model.histories and period < own[0] and not period.month):
                raise DataError(f"{name} is set for {period}, but its periods are {spans(own)}")
            series |= dict.fromkeys(within or [period], value)
            changed.update((name, each) for each in within or [period])
        inputs.data[name] = series
    return changed


def override_notes(calculation: Calculation, changed: set[tuple[str, Period]]) -> list[Note]:
    """Every parameter that departs from its registered value, and every other value that was set."""
    notes, headline = [], "reductions" if calculation.model.credited else "emissions"
    needed = {name for name, _ in calculation.needed()}
    for name, steps in calculation.steps.items():
        quantity = calculation.model.glossary[name]
        groups: dict[tuple[float, float | None, str], list[Period]] = {}
        for period, step in steps.items():
            registered = quantity.registered_in(period.year)
            departs = registered is not None and abs(step.value - registered) > 1e-12 * abs(registered)
            if (name, period) in changed or (
                departs and (quantity.role is Role.FIXED or step.origin is Origin.GIVEN)
            ):
                how = f"recalculated from {', '.join(step.equation.inputs)} as" if step.equation else "set to"
                groups.setdefault((step.value, registered, how), []).append(period)
        for (value, registered, how), periods in groups.items():
            message = f"{name} ({quantity.symbol}) is {how} {with_unit(value, quantity)}"
            message += "" if len(periods) == len(steps) else f" for {spans(periods)}"
            message += "." if registered is None else f"; registered: {with_unit(registered, quantity)}."
            message += "" if name in needed else f" It has no effect on the {headline}."
            differs = registered is not None and value != registered
            notes.append(
                warning("override", message) if differs or name not in needed else Note("override", message)
            )
    return notes


def with_unit(value: float, quantity: Quantity) -> str:
    return f"{value:,.10g}" + ("" if quantity.unit in ("", "-") else f" {quantity.unit}")


def _periods_of(model: Model, quantity: Quantity, inputs: Inputs) -> list[Period]:
    if quantity.axis is not Axis.MONTH:
        return list(inputs.periods)
    monthly = (values for name, values in inputs.data.items() if model.glossary[name].axis is Axis.MONTH)
    months = {month for values in monthly if isinstance(values, dict) for month in values}
    return sorted(months) or months_of(model, inputs.periods)
