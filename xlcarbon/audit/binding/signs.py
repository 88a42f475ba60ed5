"""Steps that a workbook keeps with the opposite sign, such as avoided leakage as a positive figure."""

from itertools import islice

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.survey import Line
from xlcarbon.audit.binding.trial import Trial

# How many of a line's formulas are tried.
_SAMPLE = 6


def allow_for_signs(draft: Draft, trial: Trial) -> None:
    """Turn the scale of such lines, but only if a later formula turns the sign back."""
    order = {name: index for index, name in enumerate(draft.graph.order)}
    lines = [line for line in draft.quantity_of if draft.is_calculated(line)]
    lines.sort(key=lambda line: order[draft.quantity_of[line]])
    trial.refresh()
    before = {line: _agreeing(draft, trial, line, 1) for line in lines}
    turned = []
    for line in lines:
        is_opposite = _agreeing(draft, trial, line, -1) > _agreeing(draft, trial, line, 1)
        if is_opposite and draft.quantity_of[line] != draft.model.reductions:
            _turn(draft, line)
            turned.append(line)
    gains = [
        _agreeing(draft, trial, line, 1) - before[line] for line in lines if turned and line not in turned
    ]
    if sum(gains) <= 0:
        for line in turned:
            _turn(draft, line)


def _agreeing(draft: Draft, trial: Trial, line: Line, sign: int) -> int:
    cells = list(islice(filter(draft.cones.reads, line.places), _SAMPLE))
    footings = filter(None, map(trial.footing, cells))
    return sum(
        trial.agrees(each, draft.cells[each.cell].slot, sign * draft.cells[each.cell].scale, {})
        for each in footings
    )


def _turn(draft: Draft, line: Line) -> None:
    for cell in line.places:
        draft.cells[cell] = draft.cells[cell]._replace(scale=-draft.cells[cell].scale)
