"""Findings on a workbook's inputs: parameters off their registered values, and data missing or impossible."""

import math
from collections.abc import Iterator

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.binding.wiring import Values, agree
from xlcarbon.audit.crosscheck.formulas import content, inherited
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.audit.crosscheck.wording import cite, figure
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.equations.expression import Variable
from xlcarbon.equations.quantity import Role
from xlcarbon.workbook.address import Cell


def input_findings(bound: BoundBook) -> Iterator[Finding]:
    by_quantity: dict[str, dict[Cell, Slot]] = {}
    for slot, cells in bound.inputs.items():
        by_quantity.setdefault(slot.quantity, {}).update(dict.fromkeys(cells, slot))
    for name, slots in by_quantity.items():
        if bound.role(name) is Role.FIXED:
            yield from _parameters(bound, name, slots)
        else:
            yield from _monitored(bound, name, slots)
            yield from _typed_instead(bound, name)
    yield from _derived_parameters(bound)


def _finding(
    bound: BoundBook, kind: str, severity: Severity, mends: dict[Cell, float], message: str
) -> Finding:
    """A finding on cells that should hold these values of their quantity."""
    pins = {cell: value / bound.cells[cell].scale for cell, value in mends.items()}
    mended, first = bound.calculator.scenario(pins), next(iter(pins))
    return Finding(
        kind,
        severity,
        tuple(pins),
        message,
        quantity=bound.cells[first].slot.quantity,
        impact_tco2e=bound.impact(mended),
        found=content(bound, first),
        expected=figure(pins[first]).replace(",", ""),
        inherited=inherited(bound, mended, list(pins)),
    )


def _parameters(bound: BoundBook, name: str, slots: dict[Cell, Slot]) -> Iterator[Finding]:
    quantity = bound.model.glossary[name]
    departing: dict[float | None, dict[Cell, float]] = {}
    unregistered = [cell for cell, slot in slots.items() if bound.registered(slot) is None]
    for cell, slot in slots.items():
        registered, number = bound.registered(slot), bound.number(cell)
        if registered is not None and (number is None or not math.isclose(number, registered, rel_tol=1e-9)):
            departing.setdefault(number, {})[cell] = registered
    for number, mends in departing.items():
        unit = "" if quantity.unit == "-" else f" {quantity.unit}"
        holds = f"is {figure(number)}{unit}" if number is not None else "has no number"
        registered = next(iter(mends.values()))
        subject = cite(bound.binding, (slots[cell] for cell in mends))
        message = f"{subject} {holds}; the registered value is {figure(registered)} ({quantity.source})."
        in_use = not bound.live.isdisjoint(mends)
        yield _finding(
            bound,
            "parameter",
            Severity.WARNING if in_use else Severity.NOTE,
            mends,
            message if in_use else f"{message} The claim does not use this cell.",
        )
    if in_use := [cell for cell in unregistered if cell in bound.live]:
        yield from _unregistered(bound, name, {cell: slots[cell] for cell in in_use})


def _unregistered(bound: BoundBook, name: str, slots: dict[Cell, Slot]) -> Iterator[Finding]:
    cells, subject = tuple(slots), cite(bound.binding, slots.values())
    if all(slot.period for slot in slots.values()) or len(bound.binding.periods) == 1:
        message = f"{subject}: no value is registered for then, so the workbook's is used unchecked."
        yield Finding("unregistered", Severity.NOTE, cells, message, quantity=name)
        return
    with_own = bound.values({slot: value for slot, value in bound.actual.items() if slot.quantity != name})
    claim = Slot(bound.model.reductions, over=bound.binding.periods)
    before, after = bound.values(bound.actual).get(claim), with_own.get(claim)
    message = f"{subject} has one value for all periods, but is registered year by year."
    impact = None if before is None or after is None else before - after
    yield Finding(
        "parameter",
        Severity.WARNING if impact else Severity.NOTE,
        cells,
        message,
        quantity=name,
        impact_tco2e=impact,
    )


def _derived_parameters(bound: BoundBook) -> Iterator[Finding]:
    """The registered value is its derivation rounded, so a workbook that derives it differs a little."""
    on_registered = bound.values(bound.on_registered())
    for name in sorted(bound.derived):
        slot, cells = Slot(name), bound.binding.slots.get(Slot(name), [])
        derived, registered = on_registered.get(slot), bound.registered(slot)
        if derived is None or registered is None or math.isclose(derived, registered, rel_tol=1e-9):
            continue
        claim = Slot(bound.model.reductions, over=bound.binding.periods)
        before, after = (
            on_registered.get(claim),
            bound.values({**bound.on_registered(), slot: registered}).get(claim),
        )
        subject = cite(bound.binding, [slot])
        message = f"{subject} is derived as {figure(derived)}; the registered value is {figure(registered)}."
        impact = None if before is None or after is None else before - after
        yield Finding(
            "derived-parameter", Severity.NOTE, tuple(cells[:1]), message, quantity=name, impact_tco2e=impact
        )


def _monitored(bound: BoundBook, name: str, slots: dict[Cell, Slot]) -> Iterator[Finding]:
    quantity = bound.model.glossary[name]
    lacking = set(bound.unsupported.values())
    blank = [
        cell
        for cell, slot in slots.items()
        if bound.number(cell) is None and cell in bound.live and _is_lacking(slot, lacking)
    ]
    if blank:
        subject = cite(bound.binding, (slots[cell] for cell in blank))
        message = f"{subject} has no number, and the claim rests on it. Enter the value, or 0 if it was zero."
        yield Finding(
            "missing-input",
            Severity.WARNING,
            tuple(blank),
            message,
            quantity=name,
            found=content(bound, blank[0]),
        )
    for cell, slot in slots.items():
        number, counted = bound.number(cell), bound.inputs[slot][0]
        if number is None:
            continue
        subject = cite(bound.binding, [slot])
        if (problem := quantity.problem(number)) and cell in bound.live:
            yield Finding(
                "out-of-range",
                Severity.WARNING,
                (cell,),
                f"{subject}: {problem}.",
                quantity=name,
                found=content(bound, cell),
            )
        elif cell == counted:
            yield from _entered_twice(bound, slot, subject)


def _typed_instead(bound: BoundBook, name: str) -> Iterator[Finding]:
    """A constant that is typed in, although the workbook has the cells that the model works it out from."""
    slot = Slot(name)
    if (
        slot not in bound.actual
        or bound.book.formula(cell := bound.inputs[slot][0])
        or cell not in bound.live
    ):
        return
    for equation in bound.graph.equations[name][:1]:
        sources = [bound.inputs[Slot(each)][0] for each in equation.inputs if Slot(each) in bound.actual]
        # One that merely falls back on another may well differ from it.
        if len(sources) < len(equation.inputs) or isinstance(equation.expression, Variable):
            return
        value = bound.values({each: n for each, n in bound.actual.items() if each != slot}).get(slot)
        typed, source = (
            f"{cite(bound.binding, [slot])} is typed in as {figure(bound.actual[slot])}",
            sources[0],
        )
        if value is None or agree(bound.actual[slot], value):
            message = f"{typed}. A change to {source} would not reach it."
            yield Finding("typed-parameter", Severity.NOTE, (cell,), message, quantity=name, impact_tco2e=0.0)
        else:
            message = f"{typed}, so it does not follow {source}, which gives {figure(value)}."
            yield _finding(bound, "conflicting-input", Severity.WARNING, {cell: value}, message)


def _is_lacking(slot: Slot, lacking: set[Slot]) -> bool:
    return any(
        each.quantity == slot.quantity and each.month == slot.month and slot.period in (None, each.period)
        for each in lacking
    )


def _entered_twice(bound: BoundBook, slot: Slot, subject: str) -> Iterator[Finding]:
    """Of two cells for one value, the one that stands among formulas was typed over a link to the other."""
    cells = bound.inputs[slot]
    if len(cells) < 2:
        return
    original = min(cells, key=lambda cell: (_stands_among_links(bound, cell), cell in bound.live))
    value = bound.number(original)
    for cell in cells:
        if value is not None and not agree(bound.number(cell), value):
            message = f"{subject} is {figure(bound.number(cell))} here, but {figure(value)} in {original}."
            severity = Severity.ERROR if _stands_among_links(bound, cell) else Severity.WARNING
            yield _finding(bound, "conflicting-input", severity, {cell: value}, message)


def _stands_among_links(bound: BoundBook, cell: Cell) -> bool:
    name = bound.cells[cell].slot.quantity
    return any(
        bound.cells[each].slot.quantity == name
        and each.sheet == cell.sheet
        and abs(each.row - cell.row) + abs(each.column - cell.column) == 1
        for each in bound.results
    )


def model_values(bound: BoundBook) -> Values:
    """The model on the workbook's monitored data with the registered parameters.

    A result that rests on a blank is not taken over from the workbook, which counts the blank as zero.
    """
    blank = {slot for slot in bound.inputs if slot not in bound.actual}
    resting_on_blank = {
        bound.cells[cell].slot
        for cell, lacks in bound.unsupported.items()
        if any(_is_lacking(each, {lacks}) for each in blank)
    }
    given = {
        slot: value
        for slot, value in bound.on_registered().items()
        if slot not in resting_on_blank
        and (slot.period or bound.role(slot.quantity) is not Role.FIXED or not _is_by_year(bound, slot))
    }
    return Values(bound.model, bound.calendar, bound.completed(given))


def _is_by_year(bound: BoundBook, slot: Slot) -> bool:
    quantity = bound.model.glossary[slot.quantity]
    return all(quantity.registered_in(period.year) is not None for period in bound.binding.periods)
