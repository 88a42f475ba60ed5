"""Seeded inputs on which formulas and equations are compared.

In each probe every bound cell is pinned to the model's value. A formula is then tested alone, on right
precedents, and any way of writing the same calculation gives the same answer.
"""

import random
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, cached_property

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.binding.looks import typical
from xlcarbon.audit.binding.survey import as_number
from xlcarbon.audit.binding.wiring import Values, agree
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.equations.expression import Call, Expression, evaluate, walk
from xlcarbon.equations.quantity import Role
from xlcarbon.formula.calculator import Scenario
from xlcarbon.workbook.address import Cell

# How far monitored values and parameters move, as factors, in the probes that every workbook gets.
_SPREADS = ((1.2, 1.0), (3.0, 1.0), (1.2, 1.2), (3.0, 1.4))
# The same for the draws that look for the branches of MIN and MAX; monitored values alone go first.
_SEARCH = ((4.0, 1.0),) * 40 + ((4.0, 1.6),) * 160
_DRAWS_A_PROBE = 20
# With more bound cells, the search for a counterexample looks only at the cells that the formula reads.
_MANY_CELLS = 1_000


class Probe:
    def __init__(self, bound: BoundBook, given: Mapping[Slot, float], about: str | None = None) -> None:
        self.bound, self.given = bound, given
        self.values = bound.values(given)
        # A quantity that the reductions do not rest on; only what the model derives from it is compared.
        self._about = about
        # The bound cells that are pinned, and those of them that are results.
        self.cells: Iterable[Cell] = bound.cells
        self.results: Iterable[Cell] = bound.results

    @cached_property
    def scenario(self) -> Scenario:
        pins = {
            cell: value / self.bound.cells[cell].scale
            for cell in self.cells
            if (value := self.values.get(self.bound.cells[cell].slot)) is not None
        }
        return self.bound.calculator.scenario(pins)

    def found(self, cell: Cell, formulas: Mapping[Cell, str] | None = None) -> float | None:
        """What the cell's own content gives, in the quantity's unit, perhaps with some formulas replaced."""
        book, scenario = self.bound.book, self.scenario
        if formulas:
            scenario = scenario.scenario(formulas=formulas)
        has_formula = cell in (formulas or ()) or book.formula(self.bound.calculator.anchor(cell))
        value = scenario.own_value(cell) if has_formula else book.value(cell)
        number = 0.0 if value in (None, "") else as_number(value)
        return None if number is None else number * self.bound.cells[cell].scale

    def applies_to(self, cell: Cell) -> bool:
        slot = self.bound.cells[cell].slot
        is_relevant = self._about is None or self._about in self.bound.graph.ancestors[slot.quantity]
        return is_relevant and self.values.get(slot) is not None

    def passes(self, cell: Cell, formulas: Mapping[Cell, str] | None = None) -> bool:
        return not self.applies_to(cell) or agree(
            self.found(cell, formulas), self.values[self.bound.cells[cell].slot]
        )

    def is_physical(self) -> bool:
        """Whether every result exists and is in range; a workbook may rightly guard against the rest."""
        slots = (self.bound.cells[cell].slot for cell in self.results)
        glossary = self.bound.model.glossary
        return not any(
            (value := self.values.get(slot)) is None or glossary[slot.quantity].problem(value)
            for slot in slots
        )


def make_probes(bound: BoundBook) -> list[Probe]:
    """The workbook's own data first, then others, with at least one on each branch that can be reached."""
    seeded, start = random.Random(0), bound.on_registered()
    probes = [Probe(bound, start)]
    for spread in _SPREADS:
        draws = [Probe(bound, _moved(bound, start, seeded, *spread)) for _ in range(_DRAWS_A_PROBE)]
        probes.append(next((probe for probe in draws if probe.is_physical()), draws[0]))
    reached = {branch for probe in probes for branch, taken in _branches(probe) if taken}
    wanted = {branch for branch, _ in _branches(probes[0])}
    for spread in _SEARCH:
        if wanted <= reached:
            break
        probe = Probe(bound, _moved(bound, start, seeded, *spread))
        if probe.is_physical() and (
            fresh := {branch for branch, taken in _branches(probe) if taken} - reached
        ):
            reached |= fresh
            probes.append(probe)
    return probes + list(_side_probes(bound, start))


def _is_aside(bound: BoundBook, slot: Slot) -> bool:
    """A parameter registered as zero that the printed equations leave out: the moisture of dry matter."""
    return bound.registered(slot) == 0 and slot.quantity not in bound.graph.ancestors[bound.model.reductions]


def _side_probes(bound: BoundBook, start: Mapping[Slot, float]) -> Iterator[Probe]:
    for slot in start:
        if _is_aside(bound, slot) and bound.cells[bound.inputs[slot][0]].scale != 1:
            yield Probe(
                bound,
                {**start, slot: min(10.0, bound.model.glossary[slot.quantity].valid[1] / 10)},
                slot.quantity,
            )


def _moved(
    bound: BoundBook, start: Mapping[Slot, float], seeded: random.Random, monitored: float, fixed: float
) -> dict[Slot, float]:
    moved, idle = dict(start), {bound.cells[cell].slot.period for cell in bound.standstill}
    for slot, value in start.items():
        quantity = bound.model.glossary[slot.quantity]
        spread = fixed if quantity.role is Role.FIXED else monitored
        if spread == 1 or (value == 0 and (quantity.role is Role.FIXED or slot.period in idle)):
            continue
        value = value or typical(bound.model, slot.quantity) or 1.0
        factor = spread ** seeded.uniform(-1, 1)
        # Five digits keep a counterexample readable.
        candidates = (float(f"{each:.5g}") for each in (value * factor, value / factor))
        moved[slot] = next((each for each in candidates if not quantity.problem(each)), start[slot])
    return moved


def _branches(probe: Probe) -> Iterator[tuple[tuple[Slot, int, int], bool]]:
    """Each branch of each MIN and MAX, and whether it is the one taken here."""
    values: Values = probe.values
    for cell in probe.bound.results:
        values.get(probe.bound.cells[cell].slot)
    for slot, equation in list(values.used.items()):
        for number, call in enumerate(_choices(equation.expression)):
            arguments = values.arguments(equation, slot)
            results = [evaluate(branch, arguments) for branch in call.arguments]
            chosen = evaluate(call, arguments)
            yield from (((slot, number, index), result == chosen) for index, result in enumerate(results))


@cache
def _choices(expression: Expression) -> list[Call]:
    return [node for node in walk(expression) if isinstance(node, Call) and len(node.arguments) > 1]


def counterexample(probe: Probe, start: Probe, cell: Cell) -> Probe:
    """The probe with as many inputs as possible back at their start, while the cell still fails."""
    by_quantity: dict[str, list[Slot]] = {}
    for slot, value in probe.given.items():
        if value != start.given[slot]:
            by_quantity.setdefault(slot.quantity, []).append(slot)

    def put_back(slots: list[Slot]) -> None:
        nonlocal probe
        tried = Probe(probe.bound, {**probe.given, **{slot: start.given[slot] for slot in slots}})
        if len(probe.bound.cells) > _MANY_CELLS:
            tried.cells, tried.results = [cell, *probe.bound.cone(cell).frontier], [cell]
        if not tried.passes(cell) and tried.is_physical():
            probe = tried
        elif len(slots) > 1:
            put_back(slots[: len(slots) // 2])
            put_back(slots[len(slots) // 2 :])

    # Parameters go back first: a counterexample in monitored data alone is one that can really occur.
    names = sorted(by_quantity, key=lambda name: probe.bound.role(name) is not Role.FIXED)
    put_back([slot for name in names for slot in by_quantity[name]])
    return probe
