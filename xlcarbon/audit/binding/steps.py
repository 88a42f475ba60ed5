"""From a survey to a binding: symbols first, then structure, then whatever a fault has left unbound."""

from xlcarbon.audit.binding import around_faults, by_name, finishing
from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.signs import allow_for_signs
from xlcarbon.audit.binding.slots import Binding
from xlcarbon.audit.binding.structure import Structure
from xlcarbon.audit.binding.totals import bind_totals, claimed_total


def bind_draft(draft: Draft) -> Binding:
    by_name.bind_symbols(draft)
    structure = Structure(draft)
    structure.solve()
    # Each step binds as little as it can, the surest first, so that structure can take over again.
    while (
        by_name.bind_original(draft)
        or by_name.bind_label(draft)
        or structure.solve(weak=True)
        or structure.solve_shallow()
        or around_faults.bind_input_under_fault(draft, structure)
        or around_faults.bind_last_line(draft)
        or around_faults.bind_orphan(draft)
    ):
        structure.solve()
    allow_for_signs(draft, structure.trial)
    structure.solve(weak=True, copies=True)
    finishing.drop_bystanders(draft)
    finishing.bind_gaps(draft)
    finishing.settle_periods(draft)
    bind_totals(draft)
    tabs = {name: tab for tab, name in enumerate(draft.book.sheets)}
    return Binding(
        draft.model,
        draft.periods,
        dict(sorted(draft.cells.items(), key=lambda item: (tabs[item[0].sheet], item[0]))),
        claimed_total(draft.model, draft.periods, draft.cells, draft.cones),
        finishing.first_month(draft),
        draft.survey.period_names,
    )
