"""Findings on monitored data that are missing, impossible or entered twice."""

from collections.abc import Iterator

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.binding.wiring import agree
from xlcarbon.audit.crosscheck.formulas import content, wrong_value
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.audit.crosscheck.wording import cite, figure
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.equations.expression import Variable
from xlcarbon.workbook.address import Cell


def measurement_findings(bound: BoundBook, name: str, slots: dict[Cell, Slot]) -> Iterator[Finding]:
    quantity = bound.model.glossary[name]
    lacking = set(bound.unsupported.values())
    blank = [
        cell
        for cell, slot in slots.items()
        if bound.number(cell) is None and cell in bound.live and is_lacking(slot, lacking)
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
    yield from _typed_instead(bound, name)
    yield from _earlier_years(bound, name, slots)


def _earlier_years(bound: BoundBook, name: str, slots: dict[Cell, Slot]) -> Iterator[Finding]:
    """Deposits from before the monitoring began count as data, but the documents give them too."""
    mends = {}
    for cell, slot in slots.items():
        is_earlier = slot.period is not None and slot.period < bound.binding.periods[0]
        printed = (
            bound.model.glossary[name].registered_in(slot.period.year) if slot.period and is_earlier else None
        )
        if printed is not None and not agree(bound.number(cell), printed):
            mends[cell] = printed
    if mends:
        subject = cite(bound.binding, (slots[cell] for cell in mends))
        message = f"{subject} is not as the documents give it. The workbook's figures are used."
        yield wrong_value(bound, "earlier-data", Severity.NOTE, mends, message)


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
            yield wrong_value(bound, "conflicting-input", Severity.WARNING, {cell: value}, message)


def is_lacking(slot: Slot, lacking: set[Slot]) -> bool:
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
            yield wrong_value(bound, "conflicting-input", severity, {cell: value}, message)


def _stands_among_links(bound: BoundBook, cell: Cell) -> bool:
    name = bound.cells[cell].slot.quantity
    return any(
        bound.cells[each].slot.quantity == name
        and each.sheet == cell.sheet
        and abs(each.row - cell.row) + abs(each.column - cell.column) == 1
        for each in bound.results
    )
