"""Findings on formulas that depart from their equations, each with its effect on the claim."""

from collections.abc import Sequence
from dataclasses import replace

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.binding.survey import as_number
from xlcarbon.audit.binding.wiring import agree
from xlcarbon.audit.crosscheck.causes import Cause, Fault
from xlcarbon.audit.crosscheck.expected import Expected
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.audit.crosscheck.probes import Probe, counterexample
from xlcarbon.audit.crosscheck.wording import cite, figure, rule
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.equations import Period
from xlcarbon.formula.calculator import Scenario
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import formula_at


def content(bound: BoundBook, cell: Cell) -> str:
    """What the cell holds, as it would be typed."""
    formula = formula_at(bound.book, cell)
    return figure(bound.book.value(cell)).replace(",", "") if formula is None else f"={formula}"


def inherited(bound: BoundBook, mended: Scenario, cells: Sequence[Cell]) -> int:
    """How many other bound cells change when these are mended."""
    others = ((cell, bound.number(cell, mended)) for cell in bound.results if cell not in cells)
    return sum(number is not None and not agree(bound.number(cell), number) for cell, number in others)


def wrong_value(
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


def describe(bound: BoundBook, probes: Sequence[Probe], cause: Cause) -> Finding:
    views = {cell: Expected(bound, cell) for cell in sorted(cause.failing)}
    wrong = [cell for cell, view in views.items() if not _is_right_today(bound, view)]
    view = views[wrong[0] if wrong else next(iter(views))]
    if cause.repair.keys() >= set(cause.cells):
        mended = bound.calculator.scenario(formulas=cause.repair)
    else:
        mended = bound.calculator.scenario({cell: views[cell].value for cell in wrong})
    cells = sorted(cause.cells) if not cause.is_uncertain else cause.cells
    expected = cause.repair.get(cells[0]) or (views[cells[0]].formula() if cells[0] in views else None)
    equation = view.equation
    finding = Finding(
        "equation",
        Severity.ERROR,
        tuple(cells),
        cite(
            bound.binding, (each.slot for each in views.values() if each.slot.quantity == view.slot.quantity)
        ),
        equation.label if equation else None,
        view.slot.quantity,
        bound.impact(mended) if wrong else 0.0,
        content(bound, cells[0]),
        expected and f"={expected}",
        inherited(bound, mended, cells) if wrong else 0,
    )
    if cause.typed:
        return _typed_parameter(bound, finding, view.slot, *cause.typed)
    if cause.fault is Fault.ROUNDING:
        return _rounding(finding)
    if wrong:
        return _wrong(bound, finding, cause, view)
    return _latent(bound, probes, finding, cause, view)


def _is_right_today(bound: BoundBook, view: Expected) -> bool:
    """Also true where a fault further up leaves nothing to compare."""
    value = bound.calculator.value(view.cell)
    return view.value is None or agree(0.0 if value in (None, "") else as_number(value), view.value)


def _wrong(bound: BoundBook, finding: Finding, cause: Cause, view: Expected) -> Finding:
    found = bound.calculator.value(view.cell)
    is_typed = cause.fault is Fault.TYPED_OVER
    if cause.is_uncertain:
        what = f"one of these formulas makes {view.cell} {figure(found)}"
    elif finding.cells[0] not in cause.failing:
        what = f"{'the number typed here' if is_typed else 'this formula'} makes {view.cell} {figure(found)}"
    elif is_typed:
        what = "the cell is empty" if found is None else f"{figure(found)} is typed in"
    else:
        what = f"the formula gives {figure(found)}"
    message = f"{finding.message}: {what}, where {rule(view.equation, view.slot)} gives {figure(view.value)}."
    start = bound.calendar.start
    if (
        start
        and start.month > 1
        and view.slot.period == Period(start.year)
        and view.slot.quantity in bound.graph.monthly
        and not view.slot.month
    ):
        message += f" That year's months count from {start}."
    if bound.cells[view.cell].evidence == "label" and found is not None:
        message += " Only its label ties the cell to this quantity."
    return replace(finding, message=message)


def _latent(
    bound: BoundBook, probes: Sequence[Probe], finding: Finding, cause: Cause, view: Expected
) -> Finding:
    probe = counterexample(next(each for each in probes if not each.passes(view.cell)), probes[0], view.cell)
    changed = {
        bound.inputs[slot][0]: value for slot, value in probe.given.items() if value != probes[0].given[slot]
    }
    inputs = tuple((cell, value / bound.cells[cell].scale) for cell, value in changed.items())
    shown = " and ".join(
        [*(f"{cell} = {figure(value)}" for cell, value in inputs[:3]), *["more"] * (len(inputs) > 3)]
    )
    scale, found = bound.cells[view.cell].scale, probe.found(view.cell)
    subject = "the typed number" if cause.fault is Fault.TYPED_OVER else "the formula"
    gives = "an error" if found is None else figure(found / scale)
    message = (
        f"{finding.message}: {subject} changes nothing on these data, but is not "
        f"{rule(view.equation, view.slot)}. With {shown or 'the faults before it mended'}, "
        f"{view.cell} gives {gives} instead of {figure(probe.values[view.slot] / scale)}."
    )
    return replace(finding, kind="latent", severity=Severity.WARNING, message=message, counterexample=inputs)


def _rounding(finding: Finding) -> Finding:
    # Whole tonnes are what gets issued, so rounding to them is a choice and no fault.
    is_slight = finding.impact_tco2e is not None and abs(finding.impact_tco2e) <= len(finding.cells)
    return replace(
        finding,
        kind="rounding",
        severity=Severity.NOTE if is_slight else Severity.WARNING,
        message=f"{finding.message}: the formula is right, but rounds where the equation does not.",
    )


def _typed_parameter(bound: BoundBook, finding: Finding, slot: Slot, name: str, value: float) -> Finding:
    registered = bound.registered(Slot(name, slot.period))
    place = "the formula" if bound.book.formula(finding.cells[0]) else "this cell"
    typed = f"{cite(bound.binding, [Slot(name)])} is typed into {place} as {figure(value)}"
    if registered is not None and not agree(value, registered):
        message = (
            f"{typed}; the registered value is {figure(registered)} ({bound.model.glossary[name].source})."
        )
        return replace(finding, kind="parameter", severity=Severity.WARNING, message=message, quantity=name)
    message = (
        f"{typed}, {'and none is registered for then' if registered is None else 'its registered value'}."
    )
    if cells := bound.binding.cells_of(name):
        message += f" A change to {cells[0]} would not reach it."
    return replace(
        finding,
        kind="typed-parameter",
        severity=Severity.NOTE,
        message=message,
        quantity=name,
        impact_tco2e=0.0,
        inherited=0,
    )
