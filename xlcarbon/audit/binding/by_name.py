"""Binding lines by what they are called."""

import re

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.looks import FAIR_LABEL
from xlcarbon.audit.binding.naming import unit_factor
from xlcarbon.audit.binding.survey import Line
from xlcarbon.equations.expression import Variable
from xlcarbon.formula.syntax import CellRef


def bind_symbols(draft: Draft) -> None:
    for line in draft.survey.lines:
        quantities = [each for each in draft.by_symbol(line) if draft.placed(line, each.name)]
        if len(quantities) > 1:
            quantities = [each for each in quantities if unit_factor(draft.unit(line), each)]
        if len(quantities) == 1 and draft.is_free(line) and line not in draft.totals:
            name = quantities[0].name
            is_likely = line in draft.scope or draft.likeness(line, name) >= FAIR_LABEL
            if is_likely or not _is_one_letter(draft, line):
                draft.bind(line, name, "symbol")


def _is_one_letter(draft: Draft, line: Line) -> bool:
    """Such a symbol says little: "(a)" also numbers a list, and "k" is anyone's constant."""
    naming = next(text for text in line.labels + line.remarks if draft.names.by_symbol(text))
    return len(naming.strip()) == 1 or bool(re.search(r"\(\w\)", naming))


def bind_label(draft: Draft) -> bool:
    """Bind the line whose label most clearly names a quantity that has no cells yet."""
    candidates = []
    for line in draft.free_lines():
        if line in draft.scope or draft.quantities(draft.reads(line)):
            names = [name for name in draft.clear_labels(line) if may_be(draft, line, name)]
            if len(names) == 1:
                (name,) = names
                candidates.append((draft.doubt(line, name, draft.scales(line, name)[0]), name, line))
    if candidates:
        _, name, line = min(candidates, key=lambda each: each[:2])
        draft.bind(line, name, "label")
    return bool(candidates)


def may_be(draft: Draft, line: Line, name: str) -> bool:
    """Whether nothing speaks against what a label says."""
    slots, unit = draft.placed(line, name), draft.unit(line)
    if not slots or draft.is_taken(line, name):
        return False
    if unit and not unit_factor(unit, draft.model.glossary[name]):
        return False
    if line not in draft.scope and name not in draft.on_the_way:
        return False
    if name != draft.model.reductions and any(slot.over for slot in slots.values()):
        return False
    # A faulty formula still reads mostly what its equation does.
    under = draft.quantities(draft.cones.cone(*line.places, stop=draft.cells).frontier)
    return len(under & draft.graph.ancestors[name]) * 2 >= len(under)


def bind_original(draft: Draft) -> bool:
    """A bound line that only points at another, period for period, names that one too."""
    for line, name in draft.quantity_of.items():
        original = _pointed_at(draft, line, name)
        if original and draft.is_free(original) and not _is_step_before(draft, original, name):
            draft.bind(original, name, "structure", draft.cells[next(iter(line.places))].scale)
            return True
    return False


def _pointed_at(draft: Draft, line: Line, name: str) -> Line | None:
    slots = draft.placed(line, name)
    pointers = (cell for cell in slots if isinstance(draft.calculator.tree(cell), CellRef))
    targets = {target: slots[cell] for cell in pointers for target in draft.cones.reads(cell)}
    # Most of a column of deposits may be earlier years, which are typed.
    if not targets or (len(targets) * 2 <= len(slots) and name not in draft.graph.histories):
        return None
    original = draft.line_at.get(next(iter(targets)))
    return original if original and targets.items() <= draft.placed(original, name).items() else None


def _is_step_before(draft: Draft, original: Line, name: str) -> bool:
    """Its label says so, or the equation is itself a copy, as in BE_y = BE_WHB,y."""
    copies = (each for each in draft.graph.equations[name] if isinstance(each.expression, Variable))
    labelled = draft.graph.ancestors[name].intersection(draft.clear_labels(original))
    is_labelled = any(draft.model.glossary[each].axis is draft.model.glossary[name].axis for each in labelled)
    return is_labelled or any(not draft.lines_of(each.inputs[0]) for each in copies)
