"""Binding what structure cannot reach, because a whole line of formulas is wrong."""

from collections.abc import Iterator
from itertools import filterfalse

from xlcarbon.audit.binding.by_name import may_be
from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.looks import FAIR_LABEL, TOLERABLE_DOUBT
from xlcarbon.audit.binding.readings import Option
from xlcarbon.audit.binding.structure import Structure
from xlcarbon.audit.binding.survey import Line
from xlcarbon.equations.quantity import Role

# A series of numbers is a likelier input than a single one, which may be any constant.
_SERIES_ALLOWANCE = 1.5


def _bind_likeliest(draft: Draft, guesses: Iterator[tuple[Option, Line]]) -> bool:
    tolerable = [(option, line) for option, line in guesses if option.doubt <= TOLERABLE_DOUBT]
    if tolerable:
        option, line = min(tolerable, key=lambda each: each[0])
        draft.bind(line, option.quantity, "label", option.scale)
    return bool(tolerable)


def _guess(draft: Draft, line: Line, name: str, allowance: float) -> Iterator[tuple[Option, Line]]:
    for option in draft.options(line, name)[:1]:
        yield option._replace(doubt=option.doubt - allowance), line


def bind_input_under_fault(draft: Draft, structure: Structure) -> bool:
    """Under a bound formula that matches nothing, bind the input that looks most like one of its equation."""
    faulty = [
        line for line in draft.quantity_of if line not in structure.explained and draft.is_calculated(line)
    ]
    return _bind_likeliest(draft, (each for line in faulty for each in _inputs_under(draft, structure, line)))


def _inputs_under(draft: Draft, structure: Structure, line: Line) -> Iterator[tuple[Option, Line]]:
    footing = structure.trial.footing(max(line.places, key=lambda cell: len(draft.cones.reads(cell))))
    if footing is None:
        return
    upstream = draft.graph.upstream(draft.quantity_of[line], draft.quantities(footing.frontier))
    for leaf in filterfalse(draft.is_calculated, footing.leaves):
        for name in upstream:
            if draft.role(name) is not Role.CALCULATED and not draft.is_taken(leaf, name):
                is_series = len(leaf.places) > 1 and draft.role(name) is Role.MONITORED
                yield from _guess(draft, leaf, name, _SERIES_ALLOWANCE * is_series)


def bind_last_line(draft: Draft) -> bool:
    """With no line for the reductions, take the one that is calculated straight from their terms."""
    name, inputs = draft.model.reductions, draft.graph.inputs
    if any(not slot.over for slot in draft.slots if slot.quantity == name):
        return False
    merged = (each for term in inputs[name] if not draft.lines_of(term) for each in inputs[term])
    terms = {*inputs[name], *merged}
    for line in draft.free_lines():
        read = draft.reads(line)
        has_periods = {slot.period for slot in draft.placed(line, name).values()} == set(draft.periods)
        reads_only_terms = read <= draft.cells.keys() and draft.quantities(read) <= terms
        if (
            has_periods
            and draft.quantities(read) & set(inputs[name])
            and (reads_only_terms or line is draft.root)
        ):
            draft.bind(line, name, "structure")
            return True
    return False


def bind_orphan(draft: Draft) -> bool:
    """A fault may have cut a measured series off from the reductions. Its label or unit says what it is."""
    return bool(draft.lines_of(draft.model.reductions)) and _bind_likeliest(draft, _orphans(draft))


def _orphans(draft: Draft) -> Iterator[tuple[Option, Line]]:
    measured = [line for line, name in draft.quantity_of.items() if draft.role(name) is Role.MONITORED]
    data_sheets = {cell.sheet for line in measured for cell in line.places}
    lacking = _lacking_measurements(draft)
    for line in filterfalse(draft.is_calculated, draft.free_lines()):
        if line not in draft.scope and len(line.places) > 1 and min(line.places).sheet in data_sheets:
            for name in lacking:
                if may_be(draft, line, name) and (
                    draft.unit(line) or draft.likeness(line, name) >= FAIR_LABEL
                ):
                    yield from _guess(draft, line, name, _SERIES_ALLOWANCE / 2)


def _lacking_measurements(draft: Draft) -> list[str]:
    """Those that the reductions need directly, and not to work another input out from."""
    reductions = draft.model.reductions
    inputs = [name for name in draft.model.glossary if draft.role(name) is not Role.CALCULATED]
    steps = (reductions, *draft.graph.upstream(reductions, inputs))
    needed = {name for step in steps for name in draft.graph.inputs[step]}
    return [
        name
        for name in inputs
        if name in needed and draft.role(name) is Role.MONITORED and not draft.lines_of(name)
    ]
