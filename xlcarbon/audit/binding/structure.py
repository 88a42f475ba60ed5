"""Binding lines by what their formulas calculate.

A line is a quantity if, for some reading of the unbound lines under it, it equals that quantity's equation.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from statistics import fmean

from xlcarbon.audit.binding.candidates import is_strange_parameter, may_be_result, options_for, quantities_for
from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.looks import TOLERABLE_DOUBT
from xlcarbon.audit.binding.readings import Option, readings
from xlcarbon.audit.binding.slots import Slot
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
        self.draft = draft
        self.trial = Trial(draft)
        # Lines that equal their equation.
        self.explained: set[Line] = set()
        # Those of them whose other cells may rest on other lines, as with a table of months for each year.
        self._unfinished: set[Line] = set()
        self._readings_left = _READINGS
        self._matches: dict[tuple[object, ...], Match | None] = {}

    def solve(self, *, weak: bool = False, copies: bool = False) -> bool:
        """Bind what can be, the surest and smallest formulas first, and say whether anything was.

        Matches that nothing else supports wait for `weak`. A faulty formula may merely copy another
        quantity, so second lines for a value wait for `copies`.
        """
        self.trial.refresh()
        before = len(self.explained), len(self.draft.cells)
        while matches := self._next_matches(weak, copies):
            for match in sorted(matches, key=self._rank):
                if not self._accept(match):
                    break
        return (len(self.explained), len(self.draft.cells)) != before

    def solve_shallow(self) -> bool:
        """Bind one formula together with the lines that it names, whose own formulas match nothing."""
        self.trial.refresh()
        draft, found = self.draft, []
        for line, footing in self._footings(shallow=True):
            if line in draft.scope and any(may_be_result(draft, leaf) for leaf in footing.leaves):
                matches = self._matches_of(line, footing, copies=False)
                found += [match for match in matches if match.support or line in draft.quantity_of]
        if found:
            self._accept(min(found, key=lambda each: (-each.support, each.wrong, each.doubt)))
        return bool(found)

    def _next_matches(self, weak: bool, copies: bool) -> list[Match]:
        """The matches with the fewest unbound lines; one that some cells contradict is a last resort."""
        by_size: dict[tuple[bool, int], list[tuple[Line, Footing]]] = {}
        for line, footing in self._footings(shallow=False):
            size = line not in self.draft.scope, len(footing.leaves)
            by_size.setdefault(size, []).append((line, footing))
        doubtful: list[Match] = []
        for _, footings in sorted(by_size.items()):
            matches = (match for each in footings for match in self._matches_of(*each, copies))
            found = [match for match in matches if weak or self._is_supported(match)]
            if sure := [match for match in found if not match.wrong or match.line in self.draft.quantity_of]:
                return sure
            doubtful = doubtful or found
        return doubtful

    def _is_supported(self, match: Match) -> bool:
        strange = sum(is_strange_parameter(self.draft, option) for option in match.leaves.values())
        return match.line in self.draft.quantity_of or match.support > strange

    def _rank(self, match: Match) -> tuple[float, bool, bool, int, bool, float]:
        draft = self.draft
        is_copy = match.line not in draft.quantity_of and draft.is_taken(match.line, match.quantity)
        # Without project emissions the last line also equals the baseline, and is the reductions.
        is_misplaced = match.line is draft.root and match.quantity != draft.model.reductions
        # Where cells of one line disagree, the fuller reading wins: slips drop terms more than they add them.
        fullness = len(draft.graph.ancestors[match.quantity]) if match.wrong and not is_copy else 0
        return match.wrong, is_copy, is_misplaced, -fullness, match.is_symmetric, match.doubt

    def _accept(self, match: Match) -> bool:
        """Say whether the matches found along with this one still hold."""
        if match.line in self.explained and not match.leaves:
            return True
        is_new = match.line not in self.draft.quantity_of
        if is_new:
            self.draft.bind(match.line, match.quantity, "structure", match.scale)
        for leaf, option in match.leaves.items():
            self.draft.bind(leaf, option.quantity, "structure", option.scale)
        self.explained.add(match.line)
        if match.wrong:
            self._unfinished.add(match.line)
        if is_new or match.leaves:
            self.trial.refresh()
        return not is_new and not match.leaves

    def _footings(self, shallow: bool) -> Iterator[tuple[Line, Footing]]:
        """Those of a few cells of each open line, since any one of them may be the faulty one."""
        draft = self.draft
        for line in draft.formula_lines:
            if line in self._unfinished and (not shallow or self._sums_months(line)):
                footings = (self.trial.footing(cell, shallow) for cell in line.places)
                yield from (
                    (line, each) for each in footings if each and 0 < len(each.leaves) <= _MOST_LEAVES
                )
            if line in self.explained or not (line in draft.quantity_of or draft.is_free(line)):
                continue
            cells = [
                cell for cell, place in line.places.items() if draft.cones.reads(cell) and not _is_nil(place)
            ]
            for cell in dict.fromkeys([cells[-1], cells[len(cells) // 2], cells[0]] if cells else []):
                footing = self.trial.footing(cell, shallow)
                if footing and len(footing.leaves) <= _MOST_LEAVES:
                    yield line, footing

    def _sums_months(self, line: Line) -> bool:
        inputs = self.draft.graph.inputs[self.draft.quantity_of[line]]
        return any(self.draft.model.glossary[each].axis is Axis.MONTH for each in inputs)

    def _matches_of(self, line: Line, footing: Footing, copies: bool) -> Iterator[Match]:
        for name in quantities_for(self.draft, line, footing, copies):
            options = options_for(self.draft, line, footing, name)
            key = (line, footing, name, options, self.trial.calendar.first_year)
            if key not in self._matches:
                self._matches[key] = self._try(line, footing, name, options) if all(options) else None
            if match := self._matches[key]:
                yield match

    def _try(
        self, line: Line, footing: Footing, name: str, options: tuple[tuple[Option, ...], ...]
    ) -> Match | None:
        draft, slot = self.draft, self.draft.placed(line, name)[footing.cell]
        bound = draft.cells.get(footing.cell)
        for reading in readings(options, min(_READINGS_A_MATCH, self._readings_left) or 1):
            self._readings_left = max(0, self._readings_left - 1)
            leaves = dict(zip(footing.leaves, reading, strict=True))
            for scale in [bound.scale] if bound else draft.scales(line, name):
                if self.trial.agrees(footing, slot, scale, leaves):
                    match = self._match(line, footing, slot, scale, leaves)
                    return match if bound or self._holds(match) else None
        return None

    def _match(
        self, line: Line, footing: Footing, slot: Slot, scale: float, leaves: Mapping[Line, Option]
    ) -> Match:
        """How well a reading that suits one cell suits the whole line."""
        draft, trial, name = self.draft, self.trial, slot.quantity
        formulas = [
            (cell, each) for cell, each in draft.placed(line, name).items() if draft.cones.reads(cell)
        ]
        sample = [
            (trial.footing(cell, footing.is_shallow), each)
            for cell, each in formulas[:: len(formulas) // _SAMPLE + 1]
        ]
        wrong = fmean(not (other and trial.agrees(other, each, scale, leaves)) for other, each in sample)
        doubt = fmean([draft.doubt(line, name, scale), *(option.doubt for option in leaves.values())])
        familiar = sum(option.doubt <= TOLERABLE_DOUBT for option in leaves.values())
        measured = [leaf for leaf, option in leaves.items() if draft.role(option.quantity) is Role.MONITORED]
        swaps = ({**leaves, a: leaves[b], b: leaves[a]} for a, b in combinations(measured, 2))
        is_symmetric = any(trial.agrees(footing, slot, scale, each) for each in swaps)
        support = len(draft.quantities(footing.frontier)) + familiar
        return Match(line, name, scale, leaves, wrong, doubt, support, is_symmetric)

    def _holds(self, match: Match) -> bool:
        """An unnamed line needs half of its cells to agree."""
        # A running stock equals the deposits in its first year, and is still no copy of them.
        is_chain = not self.draft.reads(match.line).isdisjoint(match.line.places)
        agrees = match.wrong < 0.5 if is_chain else match.wrong <= 0.5
        return agrees and (match.support > 0 or match.line in self.draft.scope)


def _is_nil(place: Slot) -> bool:
    """A decay table has only zeros before the year of deposit."""
    return place.period is not None and place.deposit > place.period.year
