"""Binding lines by what their formulas calculate.

A line is a quantity if, for some reading of the unbound lines under it, it equals that quantity's equation.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import combinations

from xlcarbon.audit.binding.draft import TOLERABLE_DOUBT, Draft
from xlcarbon.audit.binding.readings import Option, readings
from xlcarbon.audit.binding.survey import Line
from xlcarbon.audit.binding.trial import Footing, Trial
from xlcarbon.equations.quantity import Axis, Role

# Readings tried for one line and quantity, and for the whole workbook. Past that, lines stay unbound.
_READINGS_A_MATCH = 40
_READINGS = 30_000
_MOST_LEAVES = 40
# How many of a line's cells are compared.
_SAMPLE = 12


@dataclass(frozen=True)
class Match:
    line: Line
    quantity: str
    scale: float
    leaves: Mapping[Line, Option]
    # The share of the line's cells that disagree.
    wrong: float
    doubt: float
    # How many of the things under it were known beforehand, or look much like their quantity.
    support: int
    # Whether two of its measured lines could change places, which another formula may settle.
    is_symmetric: bool


class Structure:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.model, self.graph = draft, draft.model, draft.graph
        self.trial = Trial(draft)
        # Lines that equal their equation.
        self.explained: set[Line] = set()
        self._readings_left = _READINGS
        self._matches: dict[tuple[object, ...], Match | None] = {}
        self._needs = cache(self._certain_needs)

    def solve(self, *, weak: bool = False, copies: bool = False) -> bool:
        """Bind what can be, the surest and smallest formulas first, and say whether anything was.

        Matches that nothing else supports wait for `weak`. A faulty formula may merely copy another
        quantity, so second lines for a value wait for `copies`.
        """
        self.trial.refresh()
        explained = len(self.explained)
        while matches := self._next_matches(weak, copies):
            for match in sorted(matches, key=self._rank):
                if not self._accept(match):
                    break
        return len(self.explained) > explained

    def solve_shallow(self) -> bool:
        """Bind one formula together with the lines that it names, whose own formulas match nothing."""
        self.trial.refresh()
        footings = [
            (line, each)
            for line, each in self._footings(shallow=True)
            if line in self.draft.scope and any(map(self._may_be_result, each.leaves))
        ]
        found = [
            match for line, footing in footings for match in self._matches_of(line, footing, copies=False)
        ]
        found = [match for match in found if match.support or match.line in self.draft.quantity_of]
        if found:
            self._accept(min(found, key=lambda each: (-each.support, each.wrong, each.doubt)))
        return bool(found)

    def _may_be_result(self, line: Line) -> bool:
        """A line of formulas, or of numbers that may have been typed over formulas."""
        return self.draft.is_calculated(line) or len(line.places) > 1

    def _next_matches(self, weak: bool, copies: bool) -> list[Match]:
        by_size: dict[tuple[bool, int], list[tuple[Line, Footing]]] = {}
        for line, footing in self._footings(shallow=False):
            by_size.setdefault((line not in self.draft.scope, len(footing.leaves)), []).append(
                (line, footing)
            )
        doubtful: list[Match] = []
        for size in sorted(by_size):
            found = [
                match for line, footing in by_size[size] for match in self._matches_of(line, footing, copies)
            ]
            found = [match for match in found if weak or self._is_supported(match)]
            if sure := [match for match in found if not match.wrong or match.line in self.draft.quantity_of]:
                return sure
            doubtful = doubtful or found
        return doubtful

    def _is_supported(self, match: Match) -> bool:
        """Any two cells multiplied would pass for some equation, with the second as its parameter."""
        roles = ((self.model.glossary[each.quantity].role, each.doubt) for each in match.leaves.values())
        strange = sum(role is Role.FIXED and doubt > TOLERABLE_DOUBT for role, doubt in roles)
        return match.line in self.draft.quantity_of or match.support > strange

    def _rank(self, match: Match) -> tuple[float, bool, bool, int, bool, float]:
        is_copy = match.line not in self.draft.quantity_of and self.draft.is_taken(match.line, match.quantity)
        # Where cells of one line disagree, the fuller reading wins: slips drop terms more than they add them.
        fullness = len(self.graph.ancestors[match.quantity]) if match.wrong else 0
        # Without project emissions the last line also equals the baseline, and is the reductions.
        is_misplaced = match.line is self.draft.root and match.quantity != self.model.reductions
        return match.wrong, is_copy, is_misplaced, -fullness, match.is_symmetric, match.doubt

    def _accept(self, match: Match) -> bool:
        """Say whether the matches found along with this one still hold."""
        if match.line in self.explained:
            return True
        is_new = match.line not in self.draft.quantity_of
        if is_new:
            self.draft.bind(match.line, match.quantity, "structure", match.scale)
        for leaf, option in match.leaves.items():
            self.draft.bind(leaf, option.quantity, "structure", option.scale)
        self.explained.add(match.line)
        if is_new or match.leaves:
            self.trial.refresh()
        return not is_new and not match.leaves

    def _footings(self, shallow: bool) -> Iterator[tuple[Line, Footing]]:
        """Those of a few cells of each open line, since any one of them may be the faulty one."""
        draft = self.draft
        for line in draft.formula_lines:
            if line in self.explained or not (line in draft.quantity_of or draft.is_free(line)):
                continue
            # A decay table has only zeros before the year of deposit.
            cells = [
                cell
                for cell, place in line.places.items()
                if draft.cones.reads(cell) and not (place.period and place.deposit > place.period.year)
            ]
            for cell in dict.fromkeys([cells[-1], cells[len(cells) // 2], cells[0]] if cells else []):
                footing = self.trial.footing(cell, shallow)
                if footing and len(footing.leaves) <= _MOST_LEAVES:
                    yield line, footing

    def _matches_of(self, line: Line, footing: Footing, copies: bool) -> Iterator[Match]:
        draft = self.draft
        under = frozenset(draft.cells[cell].slot.quantity for cell in footing.frontier)
        for name in (
            [draft.quantity_of[line]] if line in draft.quantity_of else self._plausible(line, under, copies)
        ):
            if self._has_room(footing, name, under):
                options = tuple(
                    self._options(leaf, name, under, line in draft.scope, footing.is_shallow)
                    for leaf in footing.leaves
                )
                key = (line, footing, name, options, self.trial.calendar.first_year)
                if key not in self._matches:
                    self._matches[key] = self._try(line, footing, name, options) if all(options) else None
                if match := self._matches[key]:
                    yield match

    def _plausible(self, line: Line, under: frozenset[str], copies: bool) -> list[str]:
        draft, graph = self.draft, self.graph
        names = [
            name
            for name in graph.order
            if (graph.inputs[name] or name in under)
            and under - {name} <= graph.ancestors[name]
            and draft.placed(line, name)
        ]
        if line in draft.scope and draft.root:
            on_the_way = graph.ancestors[self.model.reductions] | {self.model.reductions}
            names = [
                name
                for name in names
                if name in on_the_way or self.model.glossary[name].axis is Axis.CONSTANT
            ]
        # A faulty formula may equal another quantity, but its label will not say so.
        best = max((draft.likeness(line, name) for name in names if graph.inputs[name]), default=0)
        names = [name for name in names if best < 0.75 or draft.likeness(line, name) > best - 0.5]
        # The column of deposits repeats some years, but it alone has the earlier ones.
        return [
            name
            for name in names
            if copies or not draft.is_taken(line, name) or self._adds_history(line, name)
        ]

    def _adds_history(self, line: Line, name: str) -> bool:
        return name in self.graph.histories and any(
            not self.draft.cones.reads(cell) and slot not in self.draft.slots
            for cell, slot in self.draft.placed(line, name).items()
        )

    def _has_room(self, footing: Footing, name: str, under: frozenset[str]) -> bool:
        """Whether there are lines enough for what the quantity needs, allowing for one merged constant."""
        if name in under or footing.is_shallow:
            return True
        needs = self._needs(name, under | footing.typed, True)
        monitored = sum(self.model.glossary[each].role is not Role.FIXED for each in needs)
        return max(monitored, len(needs) - 1) <= len(footing.leaves)

    def _certain_needs(self, name: str, known: frozenset[str], is_result: bool = False) -> frozenset[str]:
        """The inputs, other than `known`, that every way to the quantity takes."""
        quantity = self.model.glossary[name]
        if not is_result and (
            name in known
            or quantity.registered == 0
            or any(name in route.assumes for route in self.model.routes)
        ):
            return frozenset()
        if not is_result and (quantity.role is not Role.CALCULATED or name in self.graph.histories):
            return frozenset([name] if known.isdisjoint(self.graph.ancestors[name]) else [])
        ways = [
            frozenset().union(*(self._needs(each, known) for each in equation.inputs))
            for equation in self.graph.equations[name]
        ]
        return frozenset.intersection(*ways) if ways else frozenset()

    def _options(
        self, leaf: Line, name: str, under: frozenset[str], in_scope: bool, shallow: bool
    ) -> tuple[Option, ...]:
        """The quantities that a line under `name` could be, likeliest first."""
        draft, options = self.draft, []
        for each in [*self.graph.upstream(name, under), *(under & self.graph.histories)]:
            role = self.model.glossary[each].role
            if shallow and self._may_be_result(leaf):
                # Cells that a fault has cut off from the reductions do not hold the place.
                is_free = not draft.is_taken(leaf, each) or draft.scope.isdisjoint(draft.lines_of(each))
            else:
                is_input = role is not Role.CALCULATED and not draft.is_calculated(leaf)
                is_free = (is_input or each in self.graph.histories) and not draft.is_taken(leaf, each)
            if is_free:
                # Off the way to the reductions, any product of two cells would pass for some equation.
                options += [
                    option
                    for option in draft.options(leaf, each)
                    if in_scope or role is not Role.FIXED or option.doubt <= TOLERABLE_DOUBT
                ]
        return tuple(sorted(options))

    def _try(
        self, line: Line, footing: Footing, name: str, options: tuple[tuple[Option, ...], ...]
    ) -> Match | None:
        draft, slot = self.draft, self.draft.placed(line, name)[footing.cell]
        scales = (
            [draft.cells[footing.cell].scale] if footing.cell in draft.cells else draft.scales(line, name)
        )
        for reading in readings(options, min(_READINGS_A_MATCH, self._readings_left) or 1):
            self._readings_left = max(0, self._readings_left - 1)
            leaves = dict(zip(footing.leaves, reading, strict=True))
            for scale in scales:
                if self.trial.agrees(footing, slot, scale, leaves):
                    return self._confirmed(line, footing, name, scale, leaves)
        return None

    def _confirmed(
        self, line: Line, footing: Footing, name: str, scale: float, leaves: Mapping[Line, Option]
    ) -> Match | None:
        """One cell agrees; so must at least half of the line."""
        draft = self.draft
        slots = [(cell, slot) for cell, slot in draft.placed(line, name).items() if draft.cones.reads(cell)]
        slots = slots[:: len(slots) // _SAMPLE + 1]
        footings = [(self.trial.footing(cell, footing.is_shallow), slot) for cell, slot in slots]
        wrong = sum(
            not (each and self.trial.agrees(each, slot, scale, leaves)) for each, slot in footings
        ) / len(slots)
        support = len({draft.cells[cell].slot.quantity for cell in footing.frontier}) + sum(
            option.doubt <= TOLERABLE_DOUBT for option in leaves.values()
        )
        # A running stock equals the deposits in its first year, and is still no copy of them.
        is_chain = any(not line.places.keys().isdisjoint(draft.cones.reads(cell)) for cell in line.places)
        holds = (wrong < 0.5 or (wrong == 0.5 and not is_chain)) and (support or line in draft.scope)
        if not holds and line not in draft.quantity_of:
            return None
        doubt = (draft.doubt(line, name, scale) + sum(option.doubt for option in leaves.values())) / (
            len(leaves) + 1
        )
        measured = [
            leaf
            for leaf, option in leaves.items()
            if self.model.glossary[option.quantity].role is Role.MONITORED
        ]
        swaps = ({**leaves, a: leaves[b], b: leaves[a]} for a, b in combinations(measured, 2))
        is_symmetric = any(
            self.trial.agrees(footing, draft.placed(line, name)[footing.cell], scale, each) for each in swaps
        )
        return Match(line, name, scale, leaves, wrong, doubt, support, is_symmetric)
