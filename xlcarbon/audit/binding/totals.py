"""The cells that add a quantity up over periods, and the one that is the workbook's claim."""

from collections.abc import Mapping

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.headings import says_total
from xlcarbon.audit.binding.slots import Bound, Slot
from xlcarbon.audit.binding.survey import Line
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Model, Period
from xlcarbon.formula.syntax import Binary, Call
from xlcarbon.workbook.address import Cell


def bind_totals(draft: Draft) -> None:
    for cell, bound in draft.cells.items():
        if bound.slot.over:
            over = tuple(period for period in bound.slot.over if period in draft.periods)
            draft.cells[cell] = bound._replace(slot=bound.slot._replace(over=over or bound.slot.over))
    for line, name in list(draft.quantity_of.items()):
        bounds = [draft.cells[cell] for cell in (*line.places, *line.gaps) if cell in draft.cells]
        slots = [bound.slot for bound in bounds]
        periods = tuple(sorted(slot.period for slot in slots if slot.period and not slot.month))
        if (
            line.total
            and periods
            and draft.model.glossary[name].additive
            and _adds_up(draft, line, line.total)
        ):
            draft.bind_cell(line.total, Bound(Slot(name, over=periods), bounds[0].scale, bounds[0].evidence))
    if not any(
        bound.slot == Slot(draft.model.reductions, over=draft.periods) for bound in draft.cells.values()
    ):
        _bind_faulty_grand_total(draft)


def _adds_up(draft: Draft, line: Line, total: Cell) -> bool:
    tree = draft.calculator.tree(total)
    is_sum = (
        isinstance(tree, Call)
        and tree.name == "SUM"
        and not line.places.keys().isdisjoint(draft.cones.reads(total))
    )
    read = draft.cones.reads(total)
    return (
        line.total_is_named
        or is_sum
        or (isinstance(tree, Binary) and tree.operator == "+" and set(read) <= line.places.keys())
    )


def _bind_faulty_grand_total(draft: Draft) -> None:
    """A cell that is called a total and reads only reductions is their total, even if it leaves some out."""
    name = draft.model.reductions
    for line in draft.free_lines():
        if len(line.places) == 1 and any(map(says_total, line.labels + line.remarks)):
            (cell,) = line.places
            read = [draft.cells.get(each) for each in draft.cones.reads(cell)]
            periods = {bound.slot.period for bound in read if bound and bound.slot.quantity == name}
            tree = draft.calculator.tree(cell)
            is_sum = isinstance(tree, Call) and tree.name == "SUM"
            is_subtotal = (
                len({period.year for period in periods if period})
                < len({each.year for each in draft.periods})
                and draft.periods[0].month
            )
            if (
                is_sum
                and not is_subtotal
                and len(periods) * 2 >= len(draft.periods)
                and len(periods) == len(read)
            ):
                draft.bind_cell(cell, Bound(Slot(name, over=draft.periods), 1.0, "label"))
                return


def claimed_total(
    model: Model, periods: tuple[Period, ...], cells: Mapping[Cell, Bound], cones: Cones
) -> tuple[Cell, ...]:
    """Where a figure is copied or rounded on its way to a summary, the last cell is the claim."""

    def last(slot: Slot) -> list[Cell]:
        found = [cell for cell, bound in cells.items() if bound.slot == slot]
        return sorted(found, key=lambda cell: len(cones.cone(cell).inner))[-1:]

    if grand_total := last(Slot(model.reductions, over=periods)):
        return tuple(grand_total)
    by_period = [cell for period in periods for cell in last(Slot(model.reductions, period))]
    return tuple(by_period) if len(by_period) == len(periods) else ()
