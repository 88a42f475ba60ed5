"""From a survey to a binding: symbols first, then structure, then labels for what is left."""

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.naming import unit_factor
from xlcarbon.audit.binding.slots import Binding, Bound, Slot
from xlcarbon.audit.binding.structure import Structure
from xlcarbon.audit.binding.survey import Line
from xlcarbon.audit.binding.totals import bind_totals, claimed_total
from xlcarbon.equations import Period
from xlcarbon.equations.quantity import Role
from xlcarbon.workbook.address import Cell

# How like a quantity's label a line's must be to bind it with nothing else to go by.
_CLEAR_LABEL = 0.7
# The most doubt with which an input is bound under a formula that does not match its equation.
_TOLERABLE_DOUBT = 3.6


def bind_draft(draft: Draft) -> Binding:
    _bind_symbols(draft)
    structure = Structure(draft)
    structure.solve()
    while (
        _bind_labels(draft)
        or structure.solve(shallow=True)
        or _bind_under_faults(draft, structure)
        or _bind_last_line(draft)
    ):
        structure.solve()
    _drop_bystanders(draft)
    _bind_gaps(draft)
    draft.periods = _claimed_periods(draft)
    bind_totals(draft)
    return Binding(
        draft.model,
        draft.periods,
        dict(
            sorted(
                draft.cells.items(), key=lambda item: (list(draft.book.sheets).index(item[0].sheet), item[0])
            )
        ),
        claimed_total(draft.model, draft.periods, draft.cells, draft.cones),
        _first_month(draft),
        draft.survey.period_names,
    )


def _bind_symbols(draft: Draft) -> None:
    for line in draft.survey.lines:
        quantities = [each for each in draft.by_symbol(line) if draft.placed(line, each.name)]
        if len(quantities) > 1:
            quantities = [each for each in quantities if unit_factor(draft.unit(line), each)]
        if len(quantities) == 1 and draft.is_free(line) and not _is_total_of_line(draft, line):
            draft.bind(line, quantities[0].name, "symbol")


def _is_total_of_line(draft: Draft, line: Line) -> bool:
    return len(line.places) == 1 and any(each.total in line.places for each in draft.survey.lines)


def _bind_labels(draft: Draft) -> bool:
    """Bind the line whose label most clearly names a quantity that has no cells yet."""
    candidates = []
    for line in draft.free_lines():
        if not line.labels + line.remarks or _is_total_of_line(draft, line):
            continue
        scores = sorted(((draft.likeness(line, name), name) for name in draft.graph.order), reverse=True)
        scores = [
            (score, name)
            for score, name in scores[:4]
            if score >= _CLEAR_LABEL and score > scores[0][0] - 0.1
        ]
        names = [name for _, name in scores if _may_be(draft, line, name)]
        if len(names) == 1:
            candidates.append((draft.doubt(line, names[0], draft.scales(line, names[0])[0]), names[0], line))
    if candidates:
        _, name, line = min(candidates, key=lambda each: each[:2])
        draft.bind(line, name, "label")
    return bool(candidates)


def _may_be(draft: Draft, line: Line, name: str) -> bool:
    quantity, unit = draft.model.glossary[name], draft.unit(line)
    if (
        not draft.placed(line, name)
        or draft.is_taken(line, name)
        or (unit and not unit_factor(unit, quantity))
    ):
        return False
    return not any(slot.over for slot in draft.placed(line, name).values()) or name == draft.model.reductions


def _bind_under_faults(draft: Draft, structure: Structure) -> bool:
    """Under a bound formula that matches nothing, bind the input that looks most like one of its equation."""
    candidates = []
    for line, name in draft.quantity_of.items():
        if line in structure.explained or not draft.is_calculated(line):
            continue
        footing = structure.footing(max(line.places, key=lambda cell: len(draft.cones.reads(cell))))
        wanted = [
            each
            for each in draft.graph.ancestors[name]
            if draft.model.glossary[each].role is not Role.CALCULATED
        ]
        for leaf in footing.leaves if footing else ():
            for each in wanted:
                scale = draft.scales(leaf, each)[0]
                if draft.fits(leaf, each, scale) and not draft.is_taken(leaf, each):
                    candidates.append((draft.doubt(leaf, each, scale), each, leaf))
    if not candidates:
        return False
    doubt, name, leaf = min(candidates, key=lambda each: each[:2])
    if doubt <= _TOLERABLE_DOUBT:
        draft.bind(leaf, name, "label")
    return doubt <= _TOLERABLE_DOUBT


def _bind_last_line(draft: Draft) -> bool:
    """With no line for the reductions, take the one that is calculated straight from their terms."""
    name = draft.model.reductions
    if any(not slot.over for slot in draft.slots if slot.quantity == name):
        return False
    terms = [name, *(each for each in draft.graph.inputs[name] if not draft.lines_of(each))]
    direct = {each for term in terms for each in draft.graph.inputs[term]}
    for line in draft.free_lines():
        slots = draft.placed(line, name)
        read = [each for cell in slots for each in draft.cones.reads(cell)]
        under = {draft.cells[cell].slot.quantity if cell in draft.cells else None for cell in read}
        if (
            len(slots) == len(draft.periods)
            and len(under & direct) > 1
            and under <= direct
            and not any(each.over for each in slots.values())
        ):
            draft.bind(line, name, "structure")
            return True
    return False


def _drop_bystanders(draft: Draft) -> None:
    """Typed figures that nothing reads, beside a calculated line, are a comparison such as an estimate."""
    read = {each for cell in draft.book.formula_cells() for each in draft.cones.reads(cell)}
    for line, name in list(draft.quantity_of.items()):
        is_typed = not any(map(draft.book.formula, line.places))
        in_use = read.intersection(line.places) and not _only_summed(draft, line)
        calculated = any(map(draft.is_calculated, draft.lines_of(name)))
        if (
            is_typed
            and not in_use
            and calculated
            and draft.model.glossary[name].role is Role.CALCULATED
            and len(line.places) > 1
        ):
            draft.unbind(line)


def _only_summed(draft: Draft, line: Line) -> bool:
    """Whether no bound formula rests on the line."""
    return line.places.keys().isdisjoint(
        draft.cones.cone(
            *(cell for cell in draft.cells if cell not in line.places), stop=line.places
        ).frontier
    )


def _bind_gaps(draft: Draft) -> None:
    """Bind the empty cells that formulas read, so that a missing value is seen and not taken as zero."""
    read = {each for cell in draft.book.formula_cells() for each in draft.cones.reads(cell)}
    for line in draft.survey.lines:
        if not line.places and len(named := draft.by_symbol(line)) == 1:
            draft.quantity_of[line] = named[0].name
    for line, name in draft.quantity_of.items():
        scale = next((draft.cells[cell].scale for cell in line.places), 1.0)
        for cell, place in line.gaps.items():
            slot = draft.slot(line, place, name)
            is_claimed = slot and (slot.period is None or slot.period <= draft.periods[-1])
            is_term = (
                draft.model.glossary[name].role is Role.CALCULATED
                and slot not in draft.slots
                and not place.deposit
            )
            if (
                slot
                and is_claimed
                and cell not in draft.cells
                and (cell in read or (is_term and slot.period in draft.periods and line.places))
            ):
                draft.bind_cell(cell, Bound(slot, scale, "label"))


def _claimed_periods(draft: Draft) -> tuple[Period, ...]:
    """The periods with reductions, less those of a form that has not been filled in yet."""
    claimed = {slot.period for slot in draft.slots if slot.quantity == draft.model.reductions and slot.period}
    blank: dict[Period | None, list[bool]] = {}
    for cell, (slot, _, _) in draft.cells.items():
        if draft.model.glossary[slot.quantity].role is Role.MONITORED and not draft.cones.reads(cell):
            blank.setdefault(slot.period, []).append(
                draft.book.value(cell) is None and not draft.book.formula(cell)
            )
    filled = {period for period in claimed if not all(blank.get(period, [False]))}
    periods = filled or claimed or set(draft.periods)
    for cell, bound in list(draft.cells.items()):
        if bound.slot.period in claimed - periods:
            del draft.cells[cell]
    return tuple(sorted(periods))


def _first_month(draft: Draft) -> int | None:
    """For years that the project's documents do not cover, the workbook alone says when the first begins."""
    first, known = draft.periods[0], draft.model.plan.estimate
    if first in known or first.month:
        return None
    cells: list[Cell] = [
        cell for cell, bound in draft.cells.items() if bound.slot == Slot(draft.model.reductions, first)
    ]
    under = (draft.cells[cell].slot for cell in draft.cones.cone(*cells).inner if cell in draft.cells)
    month = min((slot.month for slot in under if slot.month and slot.period in (None, first)), default=1)
    return month if month > 1 else None
