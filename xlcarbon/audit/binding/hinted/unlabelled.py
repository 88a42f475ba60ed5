"""Inputs whose labels the hints do not know, told by the part that they play in a formula."""

import math
from collections.abc import Mapping
from itertools import islice, permutations

from xlcarbon.audit.binding.hinted.figures import Figure
from xlcarbon.audit.binding.hinted.walk import Walk
from xlcarbon.audit.binding.slots import Slot
from xlcarbon.audit.binding.wiring import Calendar, Values, assumptions
from xlcarbon.equations import Model
from xlcarbon.workbook.model import Value

_MOST_TRIALS = 5_000
# By the third period, all that is carried over from year to year has played its part.
_PERIODS = 3


def name_unlabelled_inputs(model: Model, walk: Walk) -> bool:
    """False if a step lacks inputs, and rests on figures that cannot be shown to be those."""
    for name, chain in list(walk.found.items()):
        if walk.hints.is_step(name) and chain[-1].is_series and not walk.figures.is_switched_off(chain[-1]):
            step = _Step(model, walk, chain[-1], name)
            if step.loose and step.lacking:
                names = step.solve()
                if names is None:
                    return False
                for figure, each in names.items():
                    walk.add(figure, each)
    return True


class _Step:
    """A figure that has its name, with the figures that it rests on."""

    def __init__(self, model: Model, walk: Walk, figure: Figure, name: str) -> None:
        self.model, self.walk, self.figure, self.name = model, walk, figure, name
        self.figures, upstream = walk.figures, walk.graph.ancestors[name]
        self._named = {each: own for own, chain in walk.found.items() if own in upstream for each in chain}
        self._others = {each for chain in walk.found.values() for each in chain} - self._named.keys()
        self.known: dict[Figure, str] = {}
        self.loose: list[Figure] = []
        self.periods = tuple(filter(None, figure.cells))[:_PERIODS]
        self._descend(figure, {figure})
        self.loose = [each for each in self.loose if each.is_series or not self._is_switch(each)]
        wanted = walk.graph.upstream(name, set(self.known.values()))
        self.lacking = [each for each in wanted if not walk.hints.is_step(each) and each not in walk.found]
        # Where factors could change places, a part's own sheet holds the part's own.
        self.lacking.sort(key=lambda each: not walk.hints.owner(each))
        self.loose.sort(key=lambda each: each.first.sheet != figure.first.sheet)

    def _descend(self, figure: Figure, seen: set[Figure]) -> None:
        for each in self.figures.reads(figure):
            if each in seen or each.first.sheet in self.walk.parts.idle:
                continue
            seen.add(each)
            if each in self._named:
                self.known[each] = self._named[each]
            elif self._is_worked_out(each):
                self._descend(each, seen)
            elif self.figures.numbers(each) and each not in self._others:
                self.loose.append(each)

    def _is_worked_out(self, figure: Figure) -> bool:
        """From what has a name, or from other figures on the step's sheet; an entry is not."""
        under = self.figures.upstream(figure)[1:]
        on_sheet = any(each.first.sheet == figure.first.sheet == self.figure.first.sheet for each in under)
        return on_sheet or any(each in self._named for each in under)

    def _numbers(self, figures: list[Figure]) -> dict[Figure, float]:
        return {figure: 0.9 * 0.87**index for index, figure in enumerate(figures)}

    def _value(self, numbers: Mapping[Figure, float]) -> Value:
        pins = {cell: number for figure, number in numbers.items() for cell in figure.cells.values()}
        return self.figures.calculator.scenario(pins).value(self.figure.cells[self.periods[-1]])

    def _is_switch(self, figure: Figure) -> bool:
        """Whether it only chooses an option: then one wrong number is as good as another."""
        others = self._numbers(
            [*self.known, *(each for each in self.loose if not any(self.figures.numbers(each)))]
        )
        return self._value(others | {figure: 0.3}) == self._value(others | {figure: 0.4})

    def solve(self) -> dict[Figure, str] | None:
        """The names with which the equations give what the formulas do, on numbers of our own."""
        numbers, periods = self._numbers([*self.known, *self.loose]), self.periods
        found = self._value(numbers)
        calendar = Calendar.of(self.model, periods, ())
        for order in islice(permutations(self.lacking, len(self.loose)), _MOST_TRIALS):
            names = dict(zip(self.loose, order, strict=True))
            if isinstance(found, float) and all(self._fits(*each) for each in names.items()):
                given = {
                    Slot(name, period): numbers[figure]
                    for figure, name in (self.known | names).items()
                    for period in (periods if figure.is_series else [None])
                }
                values = Values(self.model, calendar, assumptions(self.model, ()) | given)
                expected = values.get(Slot(self.name, periods[-1]))
                if expected is not None and math.isclose(found, expected):
                    return names
        return None

    def _fits(self, figure: Figure, name: str) -> bool:
        quantity = self.model.glossary[name]
        return self.walk.hints.fits(figure, name) and not any(
            map(quantity.problem, self.figures.numbers(figure))
        )
