"""Whether a formula calculates a quantity, tried on inputs that are not the workbook's own.

Every input is moved by a seeded factor, so that nothing rests on the values that happen to be there.
"""

import random
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.readings import Option
from xlcarbon.audit.binding.slots import Slot
from xlcarbon.audit.binding.survey import Line, as_number
from xlcarbon.audit.binding.wiring import Values, agree, assumptions
from xlcarbon.equations import Model
from xlcarbon.equations import expression as maths
from xlcarbon.formula.syntax import Number, walk
from xlcarbon.workbook.address import Cell


@dataclass(frozen=True)
class Footing:
    """What one cell rests on: bound cells, unbound lines, and the parameters that seem typed into it."""

    cell: Cell
    frontier: tuple[Cell, ...]
    leaves: tuple[Line, ...]
    typed: frozenset[str]
    # Whether it ends at the lines that the formula names, although they are not bound.
    is_shallow: bool


class Trial:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.model, self.graph = draft, draft.model, draft.graph
        # What a workbook may build on although no equation does, such as carbon on a wet basis.
        in_use = {self.model.reductions, *(name for inputs in self.graph.inputs.values() for name in inputs)}
        self._asides = {name for name, inputs in self.graph.inputs.items() if inputs and name not in in_use}
        singles = [
            line for line in draft.survey.lines if len(line.places) == 1 and not draft.is_calculated(line)
        ]
        self._zeros = {line for line in singles if draft.numbers(line) == [0] and not self._is_needed(line)}
        self._inert = self._zeros | {line for line in singles if self._is_literal(line)}
        scenario = draft.calculator.scenario(self._moved_inputs(), draft.cones.unrounded(draft.line_at))
        self._value = cache(lambda cell: as_number(scenario.value(cell)))
        self._typed_in = cache(self._parameters_typed_in)
        self._assumed = assumptions(self.model, ())
        self.refresh()

    def refresh(self) -> None:
        """Take note of what has been bound since."""
        draft = self.draft
        self.calendar = draft.calendar()
        bound = (cell for cell, each in draft.cells.items() if each.slot.quantity not in self._asides)
        self._stop = {*draft.survey.headings, *bound}
        self.footing = cache(self._footing)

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
                    # Zeros among other numbers stay: they are the months before the start, or a standstill.
                    start = (
                        1.0 if len(numbers) > 1 and not any(numbers) and not line.is_decay_table else number
                    )
                    moved[cell] = start * (factor or seeded.uniform(0.8, 0.95))
        return moved

    def _footing(self, cell: Cell, shallow: bool = False) -> Footing | None:
        """None if the cell rests on its own line."""
        draft = self.draft
        named = {
            each for each in draft.cones.reads(cell) if each in draft.line_at and each not in draft.cells
        }
        cone = draft.cones.cone(cell, stop=self._stop | named if shallow else self._stop)
        ends = [each for each in cone.inner if not draft.cones.reads(each)] + cone.frontier
        lines = (draft.line_at.get(each) for each in ends if each not in draft.cells)
        leaves = tuple(dict.fromkeys(line for line in lines if line and line not in self._inert))
        if draft.line_at.get(cell) in leaves or not all(map(draft.is_free, leaves)):
            return None
        frontier = (
            each
            for each in cone.frontier
            if each in draft.cells and draft.line_at.get(each) not in self._zeros
        )
        return Footing(
            cell,
            tuple(frontier),
            leaves,
            frozenset().union(*map(self._typed_in, (cell, *cone.inner))),
            shallow,
        )

    def _parameters_typed_in(self, cell: Cell) -> frozenset[str]:
        tree = self.draft.calculator.tree(cell)
        numbers = {node.value for node in walk(tree) if isinstance(node, Number)} if tree else set()
        return frozenset(
            name for number in numbers for name in _registered(self.model).get(_rounded(number), ())
        )

    def agrees(self, footing: Footing, slot: Slot, scale: float, leaves: Mapping[Line, Option]) -> bool:
        """Whether the cell is this value, if its unbound lines are these quantities."""
        draft = self.draft
        inputs = [(cell, draft.cells[cell].slot, draft.cells[cell].scale) for cell in footing.frontier]
        for leaf, option in leaves.items():
            inputs += [
                (cell, each, option.scale) for cell, each in draft.placed(leaf, option.quantity).items()
            ]
        given = {
            each: value * factor for cell, each, factor in inputs if (value := self._value(cell)) is not None
        }
        present = {each.quantity for each in given}
        assumed = {each: value for each, value in self._assumed.items() if each.quantity not in present}
        calendar = (
            self.calendar.including(self.model, given) if self.graph.histories & present else self.calendar
        )
        expected = Values(
            self.model, calendar, assumed | given, self.graph.derivable(present, slot.quantity)
        ).get(slot)
        found = self._value(footing.cell)
        if found is None or expected is None:
            return False
        # Zero equals zero for too many reasons.
        return (bool(expected) or bool(slot.deposit)) and agree(found * scale, expected)


def _rounded(number: float) -> float:
    return float(f"{number:.10g}")


@cache
def _registered(model: Model) -> Mapping[float, list[str]]:
    """The parameters by each number that could be typed for them."""
    names: dict[float, list[str]] = {}
    for name, quantity in model.glossary.items():
        values = (
            quantity.registered.values()
            if isinstance(quantity.registered, Mapping)
            else [quantity.registered]
        )
        for value in filter(None, values):
            share = value / 100 if quantity.unit == "%" else value
            for number in {value, share, 1 - share}:
                names.setdefault(_rounded(number), []).append(name)
    return names


@cache
def _literals(model: Model) -> set[float]:
    """The numbers printed in the equations, unless one is also a parameter's value."""
    nodes = (node for equation in model.equations for node in maths.walk(equation.expression))
    printed = {float(node.value) for node in nodes if isinstance(node, maths.Number) and node.value}
    printed |= {1 / number for number in printed} | {44 / 12}
    taken = [each.registered for each in model.glossary.values() if isinstance(each.registered, int | float)]
    return {
        number
        for number in printed
        if not any(agree(number, value * scale) for value in taken for scale in (1.0, 100.0, 0.01))
    }
