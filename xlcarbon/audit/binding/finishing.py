"""What is settled once the lines are bound: bystanders, empty cells and the periods of the claim."""

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.slots import Bound, Slot
from xlcarbon.audit.binding.survey import Line
from xlcarbon.equations import Period
from xlcarbon.equations.quantity import Role


def drop_bystanders(draft: Draft) -> None:
    """Typed figures that no bound formula reads, beside a calculated line, are an estimate or the like."""
    in_use = {each for cell in draft.cells for each in draft.cones.cone(cell, stop=draft.cells).frontier}
    for line, name in list(draft.quantity_of.items()):
        is_typed = len(line.places) > 1 and not any(map(draft.book.formula, line.places))
        has_rival = draft.role(name) is Role.CALCULATED and any(
            map(draft.is_calculated, draft.lines_of(name))
        )
        if is_typed and has_rival and in_use.isdisjoint(line.places):
            draft.unbind(line)


def bind_gaps(draft: Draft) -> None:
    """Bind the empty cells of bound lines, so that a missing value is seen and not taken as zero."""
    for line in draft.survey.lines:
        if not line.places:
            names = [each.name for each in draft.by_symbol(line)] or draft.clear_labels(line)
            if len(names) == 1 and not draft.lines_of(names[0]):
                draft.quantity_of[line] = names[0]
    for line, name in draft.quantity_of.items():
        scale = next((draft.cells[cell].scale for cell in line.places), 1.0)
        for cell, place in line.gaps.items():
            slot = draft.placing.slot(line, place, name, draft.periods)
            if (
                not slot
                or slot.over
                or cell in draft.cells
                or (slot.period and slot.period > draft.periods[-1])
            ):
                continue
            if cell in draft.placing.read_cells or _is_lost_step(draft, line, slot):
                draft.bind_cell(cell, Bound(slot, scale, "label"))


def _is_lost_step(draft: Draft, line: Line, slot: Slot) -> bool:
    return (
        draft.is_calculated(line)
        and slot not in draft.slots
        and slot.period in draft.periods
        and not slot.month
    )


def settle_periods(draft: Draft) -> None:
    """The periods with reductions, less those of a form that has not been filled in yet."""
    results = {
        cell: slot.period
        for cell, (slot, _, _) in draft.cells.items()
        if slot.quantity == draft.model.reductions
    }
    claimed = set(filter(None, results.values()))
    # A period that is empty and still claims something has to be looked at.
    unfilled = _blank_periods(draft) - {period for cell, period in results.items() if draft.number(cell)}
    periods = (claimed - unfilled) or claimed or set(draft.periods)
    draft.cells = {
        cell: bound for cell, bound in draft.cells.items() if bound.slot.period not in claimed - periods
    }
    draft.periods = tuple(sorted(periods))


def _blank_periods(draft: Draft) -> set[Period | None]:
    blank: dict[Period | None, list[bool]] = {}
    for cell, (slot, _, _) in draft.cells.items():
        if draft.role(slot.quantity) is Role.MONITORED and not draft.cones.reads(cell):
            blank.setdefault(slot.period, []).append(
                draft.book.value(cell) is None and not draft.book.formula(cell)
            )
    return {period for period, cells in blank.items() if all(cells)}


def first_month(draft: Draft) -> int | None:
    """The month with which the sums of the first year begin, unless the project's start decides that."""
    first, start = draft.periods[0], draft.model.plan.start
    cells = [cell for cell, bound in draft.cells.items() if bound.slot == Slot(draft.model.reductions, first)]
    under = (draft.cells[cell].slot for cell in draft.cones.cone(*cells).inner if cell in draft.cells)
    months = [slot for slot in under if slot.month and slot.period in (None, first)]
    month = min((slot.month for slot in months), default=None)
    if month is None or first not in draft.model.plan.estimate:
        return month if month != 1 else None
    # Months that were monitored count, even before the start; a chart for every year says nothing of them.
    is_early = start is not None and Period(first.year, month) < start
    return month if is_early and all(slot.period for slot in months) else None
