"""Binding lines by what their formulas calculate.

Every input of the workbook is moved by a seeded factor of its own, so that nothing rests on the values
that happen to be there. A line is a quantity if, for some reading of the unbound lines under it, it then
equals that quantity's equation.
"""

import heapq
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.slots import Slot
from xlcarbon.audit.binding.survey import Line, as_number
from xlcarbon.audit.binding.wiring import Unknown, Values, agree, assumptions
from xlcarbon.equations import Model
from xlcarbon.equations.expression import Number, walk
from xlcarbon.equations.quantity import Role
from xlcarbon.workbook.address import Cell

# Readings tried for one line and quantity, and for the whole workbook. Past that, lines stay unbound.
_READINGS_A_MATCH = 40
_READINGS = 60_000
_MOST_LEAVES = 40
# Added to the doubt of a second line for a value that already has one.
_COPY_DOUBT = 1.0

# A quantity and its scale for each of some lines.
Reading = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Match:
    line: Line
    quantity: str
    scale: float
    leaves: tuple[Line, ...]
    reading: Reading
    # Lower is better: the share of the line's cells that disagree, then how unlikely it all looks.
    rank: tuple[float, float]


@dataclass(frozen=True)
class Footing:
    """What one cell rests on: bound cells, and unbound lines."""

    cell: Cell
    frontier: tuple[Cell, ...]
    leaves: tuple[Line, ...]


class Structure:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.model, self.graph = draft, draft.model, draft.graph
        # Lines that equal their equation, or that are inputs.
        self.explained: set[Line] = set()
        self._readings_left = _READINGS
        # What a workbook may build on although no equation does, such as carbon on a wet basis.
        in_use = {self.model.reductions, *(name for inputs in self.graph.inputs.values() for name in inputs)}
        self._asides = {name for name, inputs in self.graph.inputs.items() if inputs and name not in in_use}
        singles = [
            line for line in draft.survey.lines if len(line.places) == 1 and not draft.is_calculated(line)
        ]
        self._zeros = {line for line in singles if draft.numbers(line) == [0] and not self._is_needed(line)}
        self._inert = self._zeros | {line for line in singles if self._is_literal(line)}
        self._trial = draft.calculator.scenario(self._moved_inputs(), draft.cones.unrounded(draft.line_at))
        self._matches: dict[tuple[object, ...], list[Match]] = {}
        self._refresh()

    def _is_needed(self, line: Line) -> bool:
        return self.draft.quantity_of.get(line) in self.graph.ancestors[self.model.reductions]

    def _is_literal(self, line: Line) -> bool:
        """Whether the cell holds a number of the equations, such as 44/12."""
        numbers = self.draft.numbers(line) if self.draft.is_free(line) else []
        return any(agree(number, literal) for number in numbers for literal in _literals(self.model))

    def _moved_inputs(self) -> dict[Cell, float]:
        seeded, moved = random.Random(0), {}
        for line in self.draft.survey.lines:
            numbers = self.draft.numbers(line)
            # A parameter that is repeated for each period stays one parameter.
            factor = seeded.uniform(0.8, 0.95) if len(set(numbers)) == 1 else None
            for cell in line.places:
                number = self.draft.number(cell)
                if number is not None and not self.draft.cones.reads(cell) and line not in self._inert:
                    start = number or (1.0 if len(numbers) > 1 and not line.is_decay_table else 0.0)
                    moved[cell] = start * (factor or seeded.uniform(0.8, 0.95))
        return moved

    def _refresh(self) -> None:
        self._calendar = self.draft.calendar()
        self._assumed = assumptions(self.model, ())

    def value(self, cell: Cell) -> float | None:
        return as_number(self._trial.value(cell))

    def solve(self, *, shallow: bool = False) -> bool:
        """Bind what can be, smallest formulas first; say whether anything was.

        `shallow` binds one formula with the lines that it names, although their own formulas match nothing.
        """
        progress = False
        while matches := self._next_matches(shallow):
            for match in sorted(matches, key=lambda each: each.rank)[: 1 if shallow else None]:
                if not self._accept(match):
                    break
            progress = True
            if shallow:
                break
        return progress

    def _next_matches(self, shallow: bool) -> list[Match]:
        by_size: dict[int, list[tuple[Line, Footing]]] = {}
        for line in self.draft.survey.lines:
            is_open = line in self.draft.quantity_of or self.draft.is_free(line)
            if line not in self.explained and is_open:
                for footing in self._footings(line, shallow):
                    by_size.setdefault(len(footing.leaves), []).append((line, footing))
        for size in sorted(by_size):
            if size <= _MOST_LEAVES and (
                found := [match for each in by_size[size] for match in self._match(*each)]
            ):
                return found
        return []

    def _accept(self, match: Match) -> bool:
        """Say whether the matches found along with this one still hold."""
        if match.line in self.explained:
            return True
        is_new = match.line not in self.draft.quantity_of
        if is_new:
            self.draft.bind(match.line, match.quantity, "structure", match.scale)
        for leaf, (name, scale) in zip(match.leaves, match.reading, strict=True):
            self.draft.bind(leaf, name, "structure", scale)
        self.explained.add(match.line)
        if is_new or match.leaves:
            self._refresh()
        return not is_new and not match.leaves

    def _footings(self, line: Line, shallow: bool) -> Iterator[Footing]:
        """Those of a few of the line's cells, since any one of them may be the faulty one."""
        cells = [
            cell
            for cell, place in line.places.items()
            if self.draft.cones.reads(cell) and _has_substance(place)
        ]
        for cell in dict.fromkeys([cells[-1], cells[len(cells) // 2], cells[0]] if cells else []):
            footing = self.footing(cell, shallow)
            if footing and (not shallow or any(map(self.draft.is_calculated, footing.leaves))):
                yield footing

    def footing(self, cell: Cell, shallow: bool = False) -> Footing | None:
        draft, own = self.draft, self.draft.line_at.get(cell)
        stop = {
            *draft.survey.headings,
            *(each for each, bound in draft.cells.items() if bound.slot.quantity not in self._asides),
        }
        if shallow:
            stop.update(each for each in draft.cones.reads(cell) if each in draft.line_at)
        cone = draft.cones.cone(cell, stop=stop)
        ends = [each for each in cone.inner if not draft.cones.reads(each)] + cone.frontier
        lines = (draft.line_at.get(each) for each in ends if each not in draft.cells)
        frontier = [
            each
            for each in cone.frontier
            if each in draft.cells and draft.line_at.get(each) not in self._zeros
        ]
        leaves = tuple(dict.fromkeys(line for line in lines if line and line not in self._inert))
        if own in leaves or not all(map(draft.is_free, leaves)):
            return None
        return Footing(cell, tuple(frontier), leaves)

    def _match(self, line: Line, footing: Footing) -> list[Match]:
        draft = self.draft
        named = draft.quantity_of.get(line)
        under = {draft.cells[cell].slot.quantity for cell in footing.frontier}
        names = [named] if named else self._plausible(line, under)
        found = []
        for name in names:
            options = tuple(self._options(leaf, name, under) for leaf in footing.leaves)
            key = (line, footing, name, options, self._calendar.first_year, draft.is_taken(line, name))
            if all(options) and key not in self._matches:
                self._matches[key] = list(islice(self._try(line, footing, name, options), 1))
            found += self._matches.get(key, [])
        return found

    def _plausible(self, line: Line, under: set[str]) -> list[str]:
        draft = self.draft
        names = [
            name
            for name in self.graph.order
            if (self.graph.inputs[name] or name in under)
            and under - {name} <= self.graph.ancestors[name]
            and draft.placed(line, name)
        ]
        # A faulty formula may equal another quantity, but its label will not say so.
        best = max((draft.likeness(line, name) for name in names if self.graph.inputs[name]), default=0)
        return [name for name in names if best < 0.75 or draft.likeness(line, name) > best - 0.5]

    def _options(self, leaf: Line, name: str, under: set[str]) -> tuple[tuple[float, str, float], ...]:
        """The quantities that a line under `name` could be, likeliest first."""
        draft, options = self.draft, []
        for each in [*self.graph.upstream(name, under), *(under & self.graph.histories)]:
            is_input = self.model.glossary[each].role is not Role.CALCULATED or each in self.graph.histories
            if (is_input or draft.is_calculated(leaf)) and not draft.is_taken(leaf, each):
                scales = [scale for scale in draft.scales(leaf, each) if draft.fits(leaf, each, scale)]
                options += [(draft.doubt(leaf, each, scale), each, scale) for scale in scales]
        return tuple(sorted(options))

    def _try(
        self, line: Line, footing: Footing, name: str, options: Sequence[Sequence[tuple[float, str, float]]]
    ) -> Iterator[Match]:
        draft = self.draft
        for doubt, reading in islice(_readings(options), _READINGS_A_MATCH):
            if self._readings_left <= 0:
                return
            self._readings_left -= 1
            leaves = dict(zip(footing.leaves, reading, strict=True))
            scales = (
                [draft.cells[footing.cell].scale] if footing.cell in draft.cells else draft.scales(line, name)
            )
            for scale in scales:
                if self.agrees(footing, draft.placed(line, name)[footing.cell], scale, leaves):
                    doubt += draft.doubt(line, name, scale) + _COPY_DOUBT * draft.is_taken(line, name)
                    wrong = self._disagreement(line, name, scale, leaves)
                    # A running stock equals the deposits in its first year, and is still no copy of them.
                    is_chain = any(
                        not line.places.keys().isdisjoint(draft.cones.reads(cell)) for cell in line.places
                    )
                    if wrong < 0.5 or (wrong == 0.5 and not is_chain) or line in draft.quantity_of:
                        yield Match(
                            line, name, scale, footing.leaves, reading, (wrong, doubt / (len(reading) + 1))
                        )

    def _disagreement(
        self, line: Line, name: str, scale: float, leaves: Mapping[Line, tuple[str, float]]
    ) -> float:
        slots = [
            (cell, slot)
            for cell, slot in self.draft.placed(line, name).items()
            if self.draft.cones.reads(cell)
        ]
        slots = slots[:: len(slots) // 12 + 1]
        shallow = any(map(self.draft.is_calculated, leaves))
        footings = [(self.footing(cell, shallow), slot) for cell, slot in slots]
        return sum(not (each and self.agrees(each, slot, scale, leaves)) for each, slot in footings) / len(
            slots
        )

    def agrees(
        self, footing: Footing, slot: Slot, scale: float, leaves: Mapping[Line, tuple[str, float]]
    ) -> bool:
        draft = self.draft
        inputs = [(cell, draft.cells[cell].slot, draft.cells[cell].scale) for cell in footing.frontier]
        for leaf, (name, factor) in leaves.items():
            inputs += [(cell, each, factor) for cell, each in draft.placed(leaf, name).items()]
        given = {
            each: value * factor for cell, each, factor in inputs if (value := self.value(cell)) is not None
        }
        present = {each.quantity for each in given}
        assumed = {each: value for each, value in self._assumed.items() if each.quantity not in present}
        calendar = self._calendar
        if not self.graph.histories.isdisjoint(name for name, _ in leaves.values()):
            calendar = calendar.including(self.model, given)
        values = Values(self.model, calendar, assumed | given, self.graph.derivable(present, slot.quantity))
        try:
            expected = values[slot]
        except Unknown:
            return False
        found = self.value(footing.cell)
        # Zero equals zero for too many reasons, and a formula of nothing would match a registered value.
        return found is not None and (bool(expected) or bool(slot.deposit)) and agree(found * scale, expected)


def _has_substance(place: Slot) -> bool:
    """A decay table has only zeros before the year of deposit."""
    return not (place.period and place.deposit > place.period.year)


def _readings(options: Sequence[Sequence[tuple[float, str, float]]]) -> Iterator[tuple[float, Reading]]:
    """Ways to give each line a different quantity, least doubtful first (A*)."""
    order = sorted(range(len(options)), key=lambda index: options[index][0][0])
    ranked = [options[index] for index in order]

    def least_left(chosen: Reading) -> float:
        used = {name for name, _ in chosen}
        rest = ranked[len(chosen) :]
        return sum(
            next((doubt for doubt, name, _ in each if name not in used), float("inf")) for each in rest
        )

    queue: list[tuple[float, int, float, Reading]] = [(0.0, 0, 0.0, ())]
    for _ in range(_READINGS_A_MATCH * (len(options) + 1)):
        if not queue:
            return
        _, _, spent, chosen = heapq.heappop(queue)
        if len(chosen) == len(options):
            yield spent, tuple(chosen[order.index(index)] for index in range(len(options)))
            continue
        for doubt, name, scale in ranked[len(chosen)]:
            longer = (*chosen, (name, scale))
            if all(name != used for used, _ in chosen) and (left := least_left(longer)) < float("inf"):
                heapq.heappush(queue, (round(spent + doubt + left, 6), -len(longer), spent + doubt, longer))


@cache
def _literals(model: Model) -> set[float]:
    """The numbers printed in the equations, unless one is also a parameter's value."""
    nodes = (node for equation in model.equations for node in walk(equation.expression))
    printed = {float(node.value) for node in nodes if isinstance(node, Number) and node.value}
    printed |= {1 / number for number in printed} | {44 / 12}
    registered = [
        each.registered for each in model.glossary.values() if isinstance(each.registered, int | float)
    ]
    taken = [value * scale for value in registered for scale in (1.0, 100.0, 0.01)]
    return {number for number in printed if not any(agree(number, value) for value in taken)}
