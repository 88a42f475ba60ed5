"""What the cross-check could not do, said plainly."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.binding.survey import as_number
from xlcarbon.audit.binding.unheaded import copies_beside
from xlcarbon.audit.binding.wiring import Values, agree
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.audit.crosscheck.wording import cite
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.equations import Period
from xlcarbon.equations.defaults import defaults_text, in_play
from xlcarbon.equations.expression import Variable
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.workbook.address import Cell

UNBOUND = "unbound"


def coverage_findings(bound: BoundBook) -> Iterator[Finding]:
    """Findings of the kind UNBOUND leave the check incomplete."""
    if not bound.binding.total:
        reductions = cite(bound.binding, [Slot(bound.model.reductions)])
        yield _note(
            UNBOUND,
            [],
            f"The claim is unknown: {reductions} was not found for every period, or the periods were not.",
        )
    if stray := _unbound_copies_of_reductions(bound):
        message = "These look like the reductions of further periods, but no period was found for them."
        yield _note(UNBOUND, stray, message, bound.model.reductions)
    groups: dict[tuple[str, str, bool], list[Cell]] = {}
    for cell, lacks in bound.unsupported.items():
        slot = bound.cells[cell].slot
        is_claimed = cell in bound.live and (slot.period is None or slot.period <= bound.binding.periods[-1])
        if is_claimed and (bound.book.formula(cell) or bound.role(slot.quantity) is Role.CALCULATED):
            groups.setdefault((slot.quantity, lacks.quantity, bool(bound.cones.reads(cell))), []).append(cell)
    for (name, lacking, has_formula), cells in groups.items():
        subject = cite(bound.binding, (bound.cells[cell].slot for cell in cells))
        needs = cite(bound.binding, [Slot(lacking)])
        if lacking == name:
            yield _note(
                UNBOUND, cells, f"{subject} is unchecked: its equation has no finite result here.", name
            )
        elif has_formula:
            yield _note(UNBOUND, cells, f"{subject} is unchecked: no value was found for {needs}.", name)
        else:
            message = f"{subject} is typed in, and is taken as it stands: the workbook has no {needs}."
            # Where no symbol or label says what the numbers are, they may stand where a formula was.
            is_inferred = bound.cells[cells[0]].evidence == "structure"
            yield _note(UNBOUND if is_inferred else "entered-result", cells, message, name)
    yield from _assumptions(bound)


def _unbound_copies_of_reductions(bound: BoundBook) -> list[Cell]:
    """A period that is not filled in gives zero or an error, and does not count."""
    cells = bound.binding.cells_of(bound.model.reductions)
    beside = (
        each for cell in cells if bound.cones.reads(cell) for each in copies_beside(bound.calculator, cell)
    )
    return sorted(
        {cell for cell in beside if cell not in bound.cells and as_number(bound.calculator.value(cell))}
    )


def _note(kind: str, cells: list[Cell], message: str, quantity: str | None = None) -> Finding:
    return Finding(kind, Severity.NOTE, tuple(cells), message, quantity=quantity)


def beyond_range(bound: BoundBook, cells: Iterable[Cell]) -> dict[Cell, str]:
    """Those of the cells that rest on a constant input for which the equations do not hold, with its name."""
    glossary = bound.model.glossary
    names = [
        slot.quantity
        for slot, value in bound.actual.items()
        if (each := glossary[slot.quantity]).role is Role.MONITORED
        and each.axis is Axis.CONSTANT
        and each.problem(value)
    ]
    return {
        cell: name
        for cell in cells
        for name in names
        if name in bound.graph.ancestors[bound.cells[cell].slot.quantity]
    }


def range_findings(bound: BoundBook, beyond: Mapping[Cell, str]) -> Iterator[Finding]:
    for name in dict.fromkeys(beyond.values()):
        valid = bound.model.glossary[name].valid_text
        message = (
            "These formulas differ from the equations, which hold only where "
            f"{cite(bound.binding, [Slot(name)])} is {valid}. They are unchecked, and so is the total."
        )
        yield Finding(
            UNBOUND,
            Severity.NOTE,
            tuple(cell for cell in beyond if beyond[cell] == name),
            message,
            quantity=name,
        )


def _assumptions(bound: BoundBook) -> Iterator[Finding]:
    given = {slot.quantity for slot in bound.inputs}
    route = next((each for each in bound.model.routes if each.given in given), None)
    for slot, value in bound.assumed.items():
        if bound.model.glossary[slot.quantity].default is None and (
            not route or slot.quantity not in route.assumes
        ):
            message = f"The workbook has no {cite(bound.binding, [slot])}; it is taken as {value:g}."
            yield _note("assumption", [], message, slot.quantity)
    if text := defaults_text(
        bound.model,
        (slot.quantity for slot in bound.assumed),
        bound.nil,
        {slot.quantity for slot in bound.inputs},
    ):
        message = f"Not in the workbook, or switched off in it, and so taken at their defaults: {text}."
        yield Finding("assumption", Severity.NOTE, (), message)
    if bound.binding.first_month:
        yield from _first_month(bound, Period(bound.binding.periods[0].year, bound.binding.first_month))
    if turned := [cell for cell, each in bound.cells.items() if each.scale < 0]:
        yield _note(
            "assumption",
            turned,
            "These have the opposite sign to the equations', and a later formula turns it back.",
        )
    if bound.standstill:
        yield _note(
            "assumption",
            bound.standstill,
            "Every measured amount is zero, so these zeros are taken as a standstill.",
        )


def _first_month(bound: BoundBook, first: Period) -> Iterator[Finding]:
    start, message = bound.model.plan.start, f"The monthly sums begin with {first}"
    if start is None or start.year != first.year:
        yield _note("assumption", [], f"{message}; monitoring is taken to begin then.")
        return
    claim = Slot(bound.model.reductions, over=bound.binding.periods)
    from_start = Values(
        bound.model, replace(bound.calendar, start=start), bound.completed(bound.actual), bound.derived
    )
    before, after = bound.values(bound.actual).get(claim), from_start.get(claim)
    if before is not None and after is not None and not agree(before, after):
        message += f", but the crediting period begins with {start}. The workbook's months are used."
        yield Finding("assumption", Severity.NOTE, (), message, impact_tco2e=before - after)


def unbound_quantities(bound: BoundBook, needed: set[str]) -> list[str]:
    """The quantities on the way to the reductions for which no cell was found, in the glossary's order."""
    present = {slot.quantity for slot in bound.binding.slots}
    model = bound.model
    if absent := {
        slot.quantity for slot in bound.assumed if model.glossary[slot.quantity].default is not None
    }:
        # The note on defaults tells of these, and so of any part that the workbook leaves out.
        needed = (
            needed.intersection(in_play(model, bound.nil, {slot.quantity for slot in bound.inputs}))
            - absent
            - bound.nil
        )
    present |= {
        name
        for name in needed
        if any(isinstance(e.expression, Variable) for e in bound.graph.equations[name])
    }
    if model.layout and model.layout.ends_in:
        present.add(model.layout.ends_in)
    return [name for name in model.glossary if name in needed - present - bound.binding.same_as.keys()]


def unbound_formulas(bound: BoundBook) -> list[Cell]:
    """Formulas that are no quantity and that no bound formula rests on, so that no equation tests them."""
    tested = {each for cell in bound.results for each in bound.cone(cell).inner}
    others = (cell for cell in bound.book.formula_cells() if cell not in bound.cells and cell not in tested)
    return [cell for cell in others if not isinstance(bound.calculator.value(cell), str | bool)]
