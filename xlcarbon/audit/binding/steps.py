"""From a survey to a binding: symbols first, then structure, then labels for what is left."""

import re
from itertools import filterfalse

from xlcarbon.audit.binding.draft import TOLERABLE_DOUBT, Draft
from xlcarbon.audit.binding.naming import unit_factor
from xlcarbon.audit.binding.slots import Binding, Bound, Slot
from xlcarbon.audit.binding.structure import Structure
from xlcarbon.audit.binding.survey import Line
from xlcarbon.audit.binding.totals import bind_totals, claimed_total
from xlcarbon.equations import Period
from xlcarbon.equations.expression import Variable
from xlcarbon.equations.quantity import Role
from xlcarbon.formula.syntax import CellRef

# How like a quantity's label a line's must be to bind it with nothing else to go by.
_CLEAR_LABEL = 0.7
_FAIR_LABEL = 0.3
# A series of numbers is a likelier input than a single one, which may be any constant.
_SERIES_ALLOWANCE = 1.5


def bind_draft(draft: Draft) -> Binding:
    _bind_symbols(draft)
    structure = Structure(draft)
    structure.solve()
    while (
        _bind_originals(draft)
        or _bind_labels(draft)
        or structure.solve(weak=True)
        or structure.solve_shallow()
        or _bind_under_faults(draft, structure)
        or _bind_last_line(draft)
        or _bind_orphans(draft)
    ):
        structure.solve()
    structure.solve(weak=True, copies=True)
    _drop_bystanders(draft)
    _bind_gaps(draft)
    draft.periods = _claimed_periods(draft)
    bind_totals(draft)
    tabs = {name: tab for tab, name in enumerate(draft.book.sheets)}
    return Binding(
        draft.model,
        draft.periods,
        dict(sorted(draft.cells.items(), key=lambda item: (tabs[item[0].sheet], item[0]))),
        claimed_total(draft.model, draft.periods, draft.cells, draft.cones),
        _first_month(draft),
        draft.survey.period_names,
    )


def _bind_symbols(draft: Draft) -> None:
    for line in draft.survey.lines:
        quantities = [each for each in draft.by_symbol(line) if draft.placed(line, each.name)]
        if len(quantities) > 1:
            quantities = [each for each in quantities if unit_factor(draft.unit(line), each)]
        if len(quantities) == 1 and draft.is_free(line) and line not in draft.totals:
            name = quantities[0].name
            # "(a)" also numbers a list, and "k" is anyone's constant.
            is_likely = line in draft.scope or draft.likeness(line, name) >= _FAIR_LABEL
            if is_likely or not _is_one_letter(draft, line):
                draft.bind(line, name, "symbol")


def _is_one_letter(draft: Draft, line: Line) -> bool:
    naming = next(text for text in line.labels + line.remarks if draft.names.by_symbol(text))
    return len(naming.strip()) == 1 or bool(re.search(r"\(\w\)", naming))


def _bind_labels(draft: Draft) -> bool:
    """Bind the line whose label most clearly names a quantity that has no cells yet."""
    candidates = []
    for line in draft.free_lines():
        if line in draft.scope or any(
            not draft.cells.keys().isdisjoint(draft.cones.reads(cell)) for cell in line.places
        ):
            names = [
                name
                for name in draft.best_labels(line)
                if draft.likeness(line, name) >= _CLEAR_LABEL and _may_be(draft, line, name)
            ]
            if len(names) == 1:
                candidates.append(
                    (draft.doubt(line, names[0], draft.scales(line, names[0])[0]), names[0], line)
                )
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
    if line not in draft.scope and name not in (
        draft.model.reductions,
        *draft.graph.ancestors[draft.model.reductions],
    ):
        return False
    # A faulty formula still reads mostly what its equation does.
    under = {
        draft.cells[cell].slot.quantity for cell in draft.cones.cone(*line.places, stop=draft.cells).frontier
    }
    if len(under & draft.graph.ancestors[name]) * 2 < len(under):
        return False
    return not any(slot.over for slot in draft.placed(line, name).values()) or name == draft.model.reductions


def _bind_originals(draft: Draft) -> bool:
    """A bound line that only points at another, period for period, names that one too."""
    for line, name in draft.quantity_of.items():
        slots, targets = draft.placed(line, name), {}
        for cell, slot in slots.items():
            if isinstance(draft.calculator.tree(cell), CellRef):
                targets.update(dict.fromkeys(draft.cones.reads(cell), slot))
        original = draft.line_at.get(next(iter(targets))) if targets else None
        if not original or not draft.is_free(original) or _copies_unbound_step(draft, name):
            continue
        others = set(draft.best_labels(original)) - {name}
        if any(
            draft.likeness(original, each) >= _CLEAR_LABEL and each in draft.graph.ancestors[name]
            for each in others
        ):
            continue
        points = len(targets) * 2 > len(slots) or name in draft.graph.histories
        if points and targets.items() <= draft.placed(original, name).items():
            draft.bind(original, name, "structure", draft.cells[next(iter(slots))].scale)
            return True
    return False


def _copies_unbound_step(draft: Draft, name: str) -> bool:
    """Where an equation is itself a copy, as BE_y = BE_WHB,y, what a line points at is the step before."""
    equations = draft.graph.equations[name]
    return any(
        isinstance(each.expression, Variable) and not draft.lines_of(each.inputs[0]) for each in equations
    )


def _bind_under_faults(draft: Draft, structure: Structure) -> bool:
    """Under a bound formula that matches nothing, bind the input that looks most like one of its equation."""
    candidates = []
    for line, name in draft.quantity_of.items():
        if line in structure.explained or not draft.is_calculated(line):
            continue
        footing = structure.trial.footing(max(line.places, key=lambda cell: len(draft.cones.reads(cell))))
        under = {draft.cells[cell].slot.quantity for cell in footing.frontier} if footing else set()
        wanted = [
            each
            for each in draft.graph.upstream(name, under)
            if draft.model.glossary[each].role is not Role.CALCULATED
        ]
        for leaf in filterfalse(draft.is_calculated, footing.leaves if footing else ()):
            for each in (each for each in wanted if not draft.is_taken(leaf, each)):
                is_series = len(leaf.places) > 1 and draft.model.glossary[each].role is Role.MONITORED
                candidates += [
                    (option.doubt - _SERIES_ALLOWANCE * is_series, option, leaf)
                    for option in draft.options(leaf, each)[:1]
                ]
    candidates = [each for each in candidates if each[0] <= TOLERABLE_DOUBT]
    if candidates:
        _, option, leaf = min(candidates, key=lambda each: each[:2])
        draft.bind(leaf, option.quantity, "label", option.scale)
    return bool(candidates)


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
            {slot.period for slot in slots.values()} == set(draft.periods)
            and under & set(draft.graph.inputs[name])
            and (under <= direct or line is draft.root)
        ):
            draft.bind(line, name, "structure")
            return True
    return False


def _bind_orphans(draft: Draft) -> bool:
    """A fault may have cut a measured series off from the reductions. Its label or unit says what it is."""
    if not draft.lines_of(draft.model.reductions):
        return False
    glossary = draft.model.glossary
    inputs = [name for name, quantity in glossary.items() if quantity.role is not Role.CALCULATED]
    needed = {
        each
        for name in (draft.model.reductions, *draft.graph.upstream(draft.model.reductions, inputs))
        for each in draft.graph.inputs[name]
    }
    lacking = [
        name
        for name in inputs
        if name in needed and glossary[name].role is Role.MONITORED and not draft.lines_of(name)
    ]
    orphans = [
        line for line in draft.free_lines() if line not in draft.scope and _stands_with_data(draft, line)
    ]
    candidates = [
        (option, line)
        for line in orphans
        for name in lacking
        if _may_be(draft, line, name) and (draft.unit(line) or draft.likeness(line, name) >= _FAIR_LABEL)
        for option in draft.options(line, name)[:1]
        if option.doubt - _SERIES_ALLOWANCE / 2 <= TOLERABLE_DOUBT
    ]
    if candidates:
        option, line = min(candidates, key=lambda each: each[0])
        draft.bind(line, option.quantity, "label", option.scale)
    return bool(candidates)


def _stands_with_data(draft: Draft, line: Line) -> bool:
    """Whether it is a typed series on a sheet with monitored data."""
    monitored = (
        each for each, name in draft.quantity_of.items() if draft.model.glossary[name].role is Role.MONITORED
    )
    sheets = {cell.sheet for each in monitored for cell in each.places}
    return len(line.places) > 1 and not draft.is_calculated(line) and next(iter(line.places)).sheet in sheets


def _drop_bystanders(draft: Draft) -> None:
    """Typed figures that no bound formula reads, beside a calculated line, are an estimate or the like."""
    in_use = {each for cell in draft.cells for each in draft.cones.cone(cell, stop=draft.cells).frontier}
    for line, name in list(draft.quantity_of.items()):
        is_typed = len(line.places) > 1 and not any(map(draft.book.formula, line.places))
        if (
            is_typed
            and in_use.isdisjoint(line.places)
            and draft.model.glossary[name].role is Role.CALCULATED
            and any(map(draft.is_calculated, draft.lines_of(name)))
        ):
            draft.unbind(line)


def _bind_gaps(draft: Draft) -> None:
    """Bind the empty cells of bound lines, so that a missing value is seen and not taken as zero."""
    read = {each for cell in draft.book.formula_cells() for each in draft.cones.reads(cell)}
    for line in draft.survey.lines:
        if not line.places:
            clear = [name for name in draft.best_labels(line) if draft.likeness(line, name) >= _CLEAR_LABEL]
            names = [each.name for each in draft.by_symbol(line)] or clear
            if len(names) == 1 and not draft.lines_of(names[0]):
                draft.quantity_of[line] = names[0]
    for line, name in draft.quantity_of.items():
        scale = next((draft.cells[cell].scale for cell in line.places), 1.0)
        for cell, place in line.gaps.items():
            slot = draft.slot(line, place, name)
            if (
                slot is None
                or slot.over
                or cell in draft.cells
                or (slot.period and slot.period > draft.periods[-1])
            ):
                continue
            is_lost_step = (
                draft.is_calculated(line)
                and slot not in draft.slots
                and slot.period in draft.periods
                and not slot.month
            )
            if cell in read or is_lost_step:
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
    # A period that is empty and still claims something has to be looked at.
    earning = {
        bound.slot.period
        for cell, bound in draft.cells.items()
        if bound.slot.quantity == draft.model.reductions and draft.number(cell)
    }
    periods = (
        {period for period in claimed if period in earning or not all(blank.get(period, [False]))}
        or claimed
        or set(draft.periods)
    )
    for cell, bound in list(draft.cells.items()):
        if bound.slot.period in claimed - periods:
            del draft.cells[cell]
    return tuple(sorted(periods))


def _first_month(draft: Draft) -> int | None:
    """For years that the project's documents do not cover, the workbook alone says when the first begins."""
    first = draft.periods[0]
    if first in draft.model.plan.estimate or first.month:
        return None
    cells = [cell for cell, bound in draft.cells.items() if bound.slot == Slot(draft.model.reductions, first)]
    under = (draft.cells[cell].slot for cell in draft.cones.cone(*cells).inner if cell in draft.cells)
    month = min((slot.month for slot in under if slot.month and slot.period in (None, first)), default=1)
    return month if month > 1 else None
