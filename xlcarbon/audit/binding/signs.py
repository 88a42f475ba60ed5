"""Steps that a workbook keeps with the opposite sign, such as avoided leakage as a positive figure."""

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.survey import Line
from xlcarbon.audit.binding.trial import Trial


def allow_for_signs(draft: Draft, trial: Trial) -> None:
    """Turn the scale of such lines, but only if a later formula turns the sign back."""
    order = {name: index for index, name in enumerate(draft.graph.order)}
    lines = [line for line in draft.quantity_of if draft.is_calculated(line)]
    lines.sort(key=lambda line: order[draft.quantity_of[line]])
    trial.refresh()
    wrong = {line for line in lines if not _agrees(draft, trial, line, 1)}
    if len(wrong) < 2:
        return
    turned = set()
    for line in lines:
        may_turn = draft.quantity_of[line] != draft.model.reductions and not _agrees(draft, trial, line, 1)
        if may_turn and _agrees(draft, trial, line, -1):
            _turn(draft, line)
            turned.add(line)
    still_wrong = {line for line in lines if not _agrees(draft, trial, line, 1)}
    if not (still_wrong <= wrong and wrong - still_wrong - turned):
        for line in turned:
            _turn(draft, line)


def _agrees(draft: Draft, trial: Trial, line: Line, sign: int) -> bool:
    """Whether any of the line's formulas does; the others may have faults of their own."""
    footings = (trial.footing(cell) for cell in line.places if draft.cones.reads(cell))
    return any(
        trial.agrees(each, draft.cells[each.cell].slot, sign * draft.cells[each.cell].scale, {})
        for each in filter(None, footings)
    )


def _turn(draft: Draft, line: Line) -> None:
    for cell in line.places:
        draft.cells[cell] = draft.cells[cell]._replace(scale=-draft.cells[cell].scale)
