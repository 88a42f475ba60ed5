"""What the cross-check could not do, said plainly."""

from collections.abc import Iterator

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.audit.crosscheck.wording import cite
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.equations.quantity import Role
from xlcarbon.workbook.address import Cell

UNBOUND = "unbound"


def coverage_findings(bound: BoundBook) -> Iterator[Finding]:
    """Findings of the kind UNBOUND leave the check incomplete."""
    glossary = bound.model.glossary
    if not bound.binding.total:
        message = f"No cells were found for {cite(bound.binding, [Slot(bound.model.reductions)])} in every period, so the claim is unknown."
        yield Finding(UNBOUND, Severity.NOTE, (), message, quantity=bound.model.reductions)
    groups: dict[tuple[str, str, bool], list[Cell]] = {}
    for cell, lacks in bound.unsupported.items():
        slot = bound.cells[cell].slot
        is_claimed = slot.period is None or slot.period <= bound.binding.periods[-1]
        if (
            cell in bound.live
            and is_claimed
            and (bound.book.formula(cell) or bound.role(slot.quantity) is Role.CALCULATED)
        ):
            groups.setdefault((slot.quantity, lacks.quantity, bool(bound.cones.reads(cell))), []).append(cell)
    for (name, lacking, has_formula), cells in groups.items():
        subject = cite(bound.binding, (bound.cells[cell].slot for cell in cells))
        needs = f"{glossary[lacking].description} ({glossary[lacking].symbol})"
        if lacking == name:
            yield Finding(
                UNBOUND,
                Severity.NOTE,
                tuple(cells),
                f"{subject} is unchecked: its equation has no finite result on these data.",
                quantity=name,
            )
        elif has_formula:
            yield Finding(
                UNBOUND,
                Severity.NOTE,
                tuple(cells),
                f"{subject} is unchecked: no value was found for {needs}.",
                quantity=name,
            )
        else:
            message = f"{subject} is entered, not calculated, and is taken as it stands: the workbook has no {needs}."
            yield Finding("entered-result", Severity.NOTE, tuple(cells), message, quantity=name)
    yield from _assumptions(bound)


def _assumptions(bound: BoundBook) -> Iterator[Finding]:
    given = {slot.quantity for slot in bound.inputs}
    route = next((each for each in bound.model.routes if each.given in given), None)
    for slot, value in bound.assumed.items():
        if not route or slot.quantity not in route.assumes:
            message = f"The workbook has no {cite(bound.binding, [slot])}; it is taken as {value:g}."
            yield Finding("assumption", Severity.NOTE, (), message, quantity=slot.quantity)
    if month := bound.binding.first_month:
        message = f"The sums for {bound.binding.periods[0]} begin with month {month}; that is taken as the start of monitoring."
        yield Finding("assumption", Severity.NOTE, (), message)


def unbound_quantities(bound: BoundBook, needed: set[str]) -> list[str]:
    """The quantities on the way to the reductions for which no cell was found, in the glossary's order."""
    present = {slot.quantity for slot in bound.binding.slots}
    return [name for name in bound.model.glossary if name in needed - present]


def unbound_formulas(bound: BoundBook) -> list[Cell]:
    """Formulas that are no quantity and that no bound formula rests on, so that no equation tests them."""
    tested = {each for cell in bound.results for each in bound.cone(cell).inner}
    others = (cell for cell in bound.book.formula_cells() if cell not in bound.cells and cell not in tested)
    return [cell for cell in others if not isinstance(bound.calculator.value(cell), str | bool)]
