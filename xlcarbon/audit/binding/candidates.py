"""Which quantities are worth trying for a formula, and for the unbound lines under it."""

from functools import lru_cache

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.looks import CLEAR_LABEL, TOLERABLE_DOUBT
from xlcarbon.audit.binding.readings import Option
from xlcarbon.audit.binding.survey import Line
from xlcarbon.audit.binding.trial import Footing
from xlcarbon.audit.binding.wiring import graph_of
from xlcarbon.equations import Model
from xlcarbon.equations.quantity import Axis, Role

# A quantity is ruled out if the line's label is clearly another's, and this much less like its own.
_LABEL_GAP, _EXACT_LABEL_GAP = 0.5, 0.25


def quantities_for(draft: Draft, line: Line, footing: Footing, copies: bool) -> list[str]:
    under = draft.quantities(footing.frontier)
    if line in draft.quantity_of:
        names = [draft.quantity_of[line]]
    else:
        names = [name for name in draft.graph.order if _may_rest_on(draft, line, name, under)]
        names = [name for name in names if not _is_mere_likeness(draft, line, footing, name, copies)]
        # A faulty formula may equal another quantity, but its label will not say so.
        best = max((draft.likeness(line, name) for name in names if draft.graph.inputs[name]), default=0)
        if best >= CLEAR_LABEL:
            gap = _LABEL_GAP if best < 1 else _EXACT_LABEL_GAP
            names = [name for name in names if draft.likeness(line, name) > best - gap]
        names = [
            name
            for name in names
            if copies or not draft.is_taken(line, name) or _adds_history(draft, line, name)
        ]
    return [
        name
        for name in names
        if name in under or footing.is_shallow or _has_room(draft, footing, name, under)
    ]


def _may_rest_on(draft: Draft, line: Line, name: str, under: frozenset[str]) -> bool:
    if not (draft.graph.inputs[name] or name in under) or not under - {name} <= draft.graph.ancestors[name]:
        return False
    if name not in draft.graph.histories and _has_typed_history(draft, line, name):
        return False
    feeds_reductions = draft.root is not None and line in draft.scope
    is_aside = name not in draft.on_the_way and draft.model.glossary[name].axis is not Axis.CONSTANT
    return not (feeds_reductions and is_aside) and bool(draft.placed(line, name))


def _has_typed_history(draft: Draft, line: Line, name: str) -> bool:
    """Whether all of its several years before the claim are typed, as only those of the deposits are."""
    slots = draft.placed(line, name).items()
    earlier = [cell for cell, slot in slots if slot.period and slot.period < draft.periods[0]]
    return len(earlier) > 1 and not any(map(draft.cones.reads, earlier))


def _is_mere_likeness(draft: Draft, line: Line, footing: Footing, name: str, copies: bool) -> bool:
    """Whether the line would be the quantity only because an equation equates it with what it copies."""
    under = draft.quantities(footing.frontier)
    if footing.leaves or len(under) != 1 or name in under:
        return False
    if draft.placed(line, name)[footing.cell].over:
        return name != draft.model.reductions
    preferred, *fallbacks = draft.graph.equations[name]
    if not any(set(each.inputs) == under for each in fallbacks):
        return False
    # A fallback such as FC_BE,Coal,y = FR_Coal,y holds only where the data for the full equation are absent.
    return not copies or all(
        draft.lines_of(each) for each in preferred.inputs if draft.role(each) is Role.MONITORED
    )


def _adds_history(draft: Draft, line: Line, name: str) -> bool:
    """The column of deposits repeats some years, but it alone has the earlier ones."""
    typed = (slot for cell, slot in draft.placed(line, name).items() if not draft.cones.reads(cell))
    return name in draft.graph.histories and not draft.slots.issuperset(typed)


def _has_room(draft: Draft, footing: Footing, name: str, under: frozenset[str]) -> bool:
    """Whether there are lines enough for what the quantity needs, allowing for one merged constant."""
    needs = _needs(draft.model, name, under | footing.typed)
    measured = sum(draft.role(each) is not Role.FIXED for each in needs)
    return max(measured, len(needs) - 1) <= len(footing.leaves)


def _needs(model: Model, name: str, known: frozenset[str]) -> frozenset[str]:
    """The inputs, other than `known`, that every equation for the quantity takes."""
    ways = [
        frozenset().union(*(_stands_on(model, each, known) for each in equation.inputs))
        for equation in graph_of(model).equations[name]
    ]
    return frozenset.intersection(*ways) if ways else frozenset()


@lru_cache(maxsize=50_000)
def _stands_on(model: Model, name: str, known: frozenset[str]) -> frozenset[str]:
    quantity, graph = model.glossary[name], graph_of(model)
    if name in known or quantity.registered == 0 or any(name in route.assumes for route in model.routes):
        return frozenset()
    if quantity.role is Role.CALCULATED and name not in graph.histories:
        return _needs(model, name, known)
    # An input that has an equation may follow from what is known.
    return frozenset([name] if known.isdisjoint(graph.ancestors[name]) else [])


def may_be_result(draft: Draft, line: Line) -> bool:
    """A line of formulas, or of numbers that may have been typed over formulas."""
    return draft.is_calculated(line) or len(line.places) > 1


def options_for(draft: Draft, line: Line, footing: Footing, name: str) -> tuple[tuple[Option, ...], ...]:
    """For each unbound line under a formula for `name`, the quantities that it could be, likeliest first."""
    under = draft.quantities(footing.frontier)
    names = [*draft.graph.upstream(name, under), *sorted(under & draft.graph.histories)]

    def options(leaf: Line) -> tuple[Option, ...]:
        free = (each for each in names if _is_open_to(draft, leaf, each, footing.is_shallow))
        found = [option for each in free for option in draft.options(leaf, each)]
        if read := draft.quantities(draft.cones.cone(*leaf.places, stop=draft.cells).frontier):
            found = [_with_doubt_of_reading(draft, option, read) for option in found]
        if line not in draft.scope:
            # Off the way to the reductions, any product of two cells would pass for some equation.
            found = [each for each in found if not is_strange_parameter(draft, each)]
        return tuple(sorted(found))

    return tuple(map(options, footing.leaves))


def _with_doubt_of_reading(draft: Draft, option: Option, read: frozenset[str]) -> Option:
    """Even a faulty formula reads mostly what its quantity rests on."""
    foreign = read - draft.graph.ancestors[option.quantity] - {option.quantity}
    return option._replace(doubt=option.doubt + TOLERABLE_DOUBT * len(foreign) / len(read))


def is_strange_parameter(draft: Draft, option: Option) -> bool:
    return draft.role(option.quantity) is Role.FIXED and option.doubt > TOLERABLE_DOUBT


def _is_open_to(draft: Draft, leaf: Line, name: str, shallow: bool) -> bool:
    if shallow and may_be_result(draft, leaf):
        # Cells that a fault has cut off from the reductions do not hold the place.
        return not draft.is_taken(leaf, name) or draft.scope.isdisjoint(draft.lines_of(name))
    is_input = draft.role(name) is not Role.CALCULATED and not draft.is_calculated(leaf)
    return (is_input or name in draft.graph.histories) and not draft.is_taken(leaf, name)
