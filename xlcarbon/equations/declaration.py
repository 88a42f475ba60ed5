"""The checks that a model's declaration must pass, each with a message that says what to mend."""

import difflib
import graphlib
import keyword
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from xlcarbon.equations.function import Equation, Take
from xlcarbon.equations.layout import layout_faults
from xlcarbon.equations.periods import PeriodKind
from xlcarbon.equations.quantity import Axis, ModelError, Quantity, Role

if TYPE_CHECKING:
    from xlcarbon.equations.model import Model


def check_declaration(model: "Model", quantities: Sequence[Quantity]) -> None:
    for fault in _faults(model, quantities):
        raise ModelError(f"model {model.id}: {fault}")


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, if any is near."""
    nearest = difflib.get_close_matches(word[:200], list(known), n=1)
    return f"; did you mean {nearest[0]}?" if nearest else ""


def _faults(model: "Model", quantities: Sequence[Quantity]) -> Iterator[str]:
    """Only the first is used, so each check may rely on those before it."""
    if not isinstance(model.id, str) or not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", model.id):
        yield "the id must be lower-case letters and digits, with - between words"
    for quantity in quantities:
        yield from _quantity_faults(quantity)
    for equation in model.equations:
        if not isinstance(equation, Equation):
            yield f"{getattr(equation, '__name__', equation)} is no equation; decorate it with @equation(...)"
    yield from _repeats("quantity", (quantity.name for quantity in quantities))
    yield from _repeats("equation", (equation.name for equation in model.equations))
    yield from _repeats("Excel name", (name for each in model.equations for name in model.excel_names(each)))
    glossary = {quantity.name: quantity for quantity in quantities}
    for equation in model.equations:
        yield from (f"equation {equation.name}: {fault}" for fault in _equation_faults(equation, glossary))
    for headline in ("reductions", "baseline", "project", "leakage"):
        name = getattr(model, headline)
        if name is not None and name not in glossary:
            yield f"{headline}={name!r} is not in the glossary{suggestion(name, glossary)}"
    yield from _wiring_faults(model, quantities)
    for name in (name for names in model.plan.tables.values() for name in names if name not in glossary):
        yield f"a table lists {name}, which is not in the glossary{suggestion(name, glossary)}"
    if model.layout:
        yield from layout_faults(model.layout, glossary, model.reductions)


def _repeats(what: str, names: Iterable[str]) -> Iterator[str]:
    return (f"the {what} {name} is declared twice" for name, count in Counter(names).items() if count > 1)


def _quantity_faults(quantity: Quantity) -> Iterator[str]:
    if not isinstance(quantity, Quantity):
        yield f"{quantity!r} is no quantity; declare it with monitored(), fixed() or calculated()"
    texts = (quantity.name, quantity.symbol, quantity.description, quantity.unit, quantity.source)
    if not all(isinstance(text, str) for text in (*texts, *quantity.aliases)):
        yield f"{quantity.name}: its name, symbol, description, unit, source and aliases must be text"
    if not quantity.name.isidentifier() or keyword.iskeyword(quantity.name):
        yield f"{quantity.name!r} cannot name a quantity; it must be able to name a Python parameter"
    registered = quantity.registered if quantity.default is None else quantity.default
    if registered is None and quantity.role is not Role.FIXED:
        return
    for value in registered.values() if isinstance(registered, Mapping) else [registered]:
        problem = quantity.problem(value) if isinstance(value, int | float) else f"{value!r} is no number"
        if problem:
            kind = "registered" if quantity.default is None else "default"
            yield f"the {kind} value of {quantity.name}: {problem}"


def _equation_faults(equation: Equation, glossary: Mapping[str, Quantity]) -> Iterator[str]:
    if equation.result not in glossary:
        yield f"its result {equation.result} is not in the glossary{suggestion(equation.result, glossary)}"
    takes = {argument.take for argument in equation.arguments}
    if Take.YEARS in takes and Take.HISTORY not in takes:
        yield "a Years parameter needs a History parameter"
    if {Take.MONTHS, Take.HISTORY} <= takes:
        yield "it cannot take both a Monthly series and a History; split it in two"
    result_axis = glossary[equation.result].axis
    for argument in equation.arguments:
        if not argument.quantity:
            continue
        if argument.name not in glossary:
            yield f"its parameter {argument.name} is not in the glossary{suggestion(argument.name, glossary)}"
        axis = glossary[argument.name].axis
        if argument.take is Take.MONTHS and axis is not Axis.MONTH:
            yield f"{argument.name} is taken as Monthly, so declare it with monthly=True"
        if argument.take is Take.PREVIOUS and (axis, result_axis) != (Axis.PERIOD, Axis.PERIOD):
            yield f"{argument.name} is taken as Previous, so it and the result must have one value a year"
        if axis is Axis.MONTH and argument.take is not Take.MONTHS and result_axis is not Axis.MONTH:
            yield f"{argument.name} is monthly, so annotate it as Monthly and add it up with sum()"


def _wiring_faults(model: "Model", quantities: Sequence[Quantity]) -> Iterator[str]:
    needs: dict[str, set[str]] = {}
    for equation in model.equations:
        needs.setdefault(equation.result, set()).update(equation.inputs)
        if model.period_kind is PeriodKind.MONTH and any(each.is_series for each in equation.arguments):
            yield f"equation {equation.name} takes a series, which needs period_kind='year'"
        if model.period_kind is PeriodKind.MONTH and Take.PREVIOUS in {e.take for e in equation.arguments}:
            yield f"equation {equation.name} takes the previous year, which needs period_kind='year'"
    for quantity in quantities:
        if quantity.default is not None and quantity.name in needs:
            yield f"{quantity.name} has both a default and an equation; keep one"
        if quantity.role is Role.CALCULATED and quantity.name not in needs:
            yield f"no equation gives {quantity.name}; name a function after it and list it in the equations"
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        yield f"the equations form a loop: {' -> '.join(error.args[1])}"
