"""Findings on fixed parameters that are not at their registered values."""

import math
from collections.abc import Iterator

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.crosscheck.formulas import wrong_value
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.audit.crosscheck.wording import cite, figure
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.workbook.address import Cell


def parameter_findings(bound: BoundBook, name: str, slots: dict[Cell, Slot]) -> Iterator[Finding]:
    quantity = bound.model.glossary[name]
    departing: dict[float | None, dict[Cell, float]] = {}
    claimed = (None, *bound.binding.periods)
    unregistered = [
        cell for cell, slot in slots.items() if bound.registered(slot) is None and slot.period in claimed
    ]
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
        yield wrong_value(
            bound,
            "parameter",
            Severity.WARNING if in_use else Severity.NOTE,
            mends,
            message if in_use else f"{message} The claim does not use this cell.",
        )
    if unchecked := [cell for cell in unregistered if cell in bound.live]:
        yield from _unregistered(bound, name, {cell: slots[cell] for cell in unchecked})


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


def derived_parameter_findings(bound: BoundBook) -> Iterator[Finding]:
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
