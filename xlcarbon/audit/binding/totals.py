"""The cells that add a quantity up over periods, and the one that is the workbook's claim."""

from collections.abc import Mapping

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.headings import says_total
from xlcarbon.audit.binding.slots import Bound, Slot
from xlcarbon.audit.binding.survey import Line
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Model, Period
from xlcarbon.formula.syntax import Binary, Call, CellRef, Node
from xlcarbon.workbook.address import Cell


def bind_totals(draft: Draft) -> None:
    for cell, bound in draft.cells.items():
        if bound.slot.over:
            over = tuple(period for period in bound.slot.over if period in draft.periods)
            draft.cells[cell] = bound._replace(slot=bound.slot._replace(over=over or bound.slot.over))
    for line, name in list(draft.quantity_of.items()):
        if line.total and draft.model.glossary[name].additive and _adds_up(draft, line, line.total):
            _bind_total(draft, line, name, line.total)
            if line.grand_total and line.total in draft.cells:
                slot = Slot(name, over=draft.periods)
                draft.bind_cell(line.grand_total, draft.cells[line.total]._replace(slot=slot))
    if all(bound.slot != Slot(draft.model.reductions, over=draft.periods) for bound in draft.cells.values()):
        _bind_faulty_grand_total(draft)


def _bind_total(draft: Draft, line: Line, name: str, total: Cell) -> None:
    bounds = [draft.cells[cell] for cell in (*line.places, *line.gaps) if cell in draft.cells]
    periods = {bound.slot.period for bound in bounds if bound.slot.period and not bound.slot.month}
    if not periods:
        return
    # After the last of several blocks of periods may stand the total of them all.
    if not periods.issuperset(_periods_added(draft, name, total) or ()):
        periods.update(draft.periods)
    draft.bind_cell(total, bounds[0]._replace(slot=Slot(name, over=tuple(sorted(periods)))))


def _periods_added(draft: Draft, name: str, total: Cell) -> set[Period] | None:
    """The periods of a quantity that a cell rests on, through any subtotals; None if on anything else."""
    by_period = {cell: bound.slot for cell, bound in draft.cells.items() if not bound.slot.over}
    slots = [by_period[cell] for cell in draft.cones.cone(total, stop=by_period).frontier]
    return (
        None
        if any(slot.quantity != name for slot in slots)
        else {slot.period for slot in slots if slot.period}
    )


def _is_sum(tree: Node | None) -> bool:
    if isinstance(tree, Binary):
        first, steps = tree.chain()
        terms = (first, *(step.right for step in steps))
        return all(step.operator == "+" for step in steps) and all(
            isinstance(term, CellRef) or _is_sum(term) for term in terms
        )
    return isinstance(tree, Call) and tree.name in ("SUM", "SUBTOTAL")


def _adds_up(draft: Draft, line: Line, total: Cell) -> bool:
    reads_line = not line.places.keys().isdisjoint(draft.cones.reads(total))
    return line.total_is_named or (reads_line and _is_sum(draft.calculator.tree(total)))


def _bind_faulty_grand_total(draft: Draft) -> None:
    """A sum of reductions is their total, even if it leaves some out, if its label or its terms say so."""
    name, years = draft.model.reductions, {period.year for period in draft.periods}
    for line in draft.survey.lines:
        cell = min(line.places, default=None)
        if (
            len(line.places) != 1
            or not cell
            or cell in draft.cells
            or not _is_sum(draft.calculator.tree(cell))
        ):
            continue
        periods = _periods_added(draft, name, cell) or set()
        is_one_years = bool(draft.periods[0].month) and {period.year for period in periods} < years
        is_named = any(map(says_total, line.labels + line.remarks)) and not is_one_years
        terms = [draft.cells[each].slot for each in draft.cones.reads(cell) if each in draft.cells]
        adds_all_subtotals = bool(periods) and {each for term in terms for each in term.over} == set(
            draft.periods
        )
        if adds_all_subtotals or (is_named and len(periods) * 2 >= len(draft.periods)):
            draft.bind_cell(cell, Bound(Slot(name, over=draft.periods), 1.0, "label"))
            return


def claimed_total(
    model: Model, periods: tuple[Period, ...], cells: Mapping[Cell, Bound], cones: Cones
) -> tuple[Cell, ...]:
    """Where a figure is copied or rounded on its way to a summary, the last cell is the claim."""

    def last(slot: Slot) -> list[Cell]:
        found = [cell for cell, bound in cells.items() if bound.slot == slot]
        return sorted(found, key=lambda cell: (cones.depth(cell), len(cones.cone(cell).inner)))[-1:]

    if grand_total := last(Slot(model.reductions, over=periods)):
        return tuple(grand_total)
    by_period = [cell for period in periods for cell in last(Slot(model.reductions, period))]
    return tuple(by_period) if len(by_period) == len(periods) else ()
