"""How much a line looks like a quantity, going by its texts, its unit and the size of its numbers."""

import math
import re
import statistics
from collections.abc import Mapping
from functools import cache

from xlcarbon.audit.binding.naming import names_of, stated_unit, unit_factor
from xlcarbon.audit.binding.survey import Line, as_number
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Model, Period
from xlcarbon.equations.quantity import Quantity, Role
from xlcarbon.workbook.address import Cell

# How like a quantity's label a line's must be to bind it with nothing else to go by, and to count at all.
CLEAR_LABEL, FAIR_LABEL = 0.7, 0.3
# The most doubt with which a line counts as looking like a quantity: a fair label, or the registered value.
TOLERABLE_DOUBT = 3.6
# What adds to doubt, or takes from it. A difference in size adds its logarithm, up to a limit.
_NO_LABEL, _WRONG_UNIT, _RIGHT_UNIT, _REGISTERED_VALUE, _MOST_FOR_SIZE = 4.0, 2.0, -0.5, -1.5, 3.0


class Looks:
    def __init__(self, model: Model, cones: Cones) -> None:
        self.model, self.cones, self.names = model, cones, names_of(model)
        self.book, self.calculator = cones.book, cones.calculator
        self.is_calculated = cache(lambda line: any(map(cones.reads, line.places)))
        self.unit = cache(lambda line: stated_unit(line.labels + line.remarks))
        self.numbers = cache(self._numbers)
        self.by_symbol = cache(self._by_symbol)
        self.likeness = cache(self._likeness)
        self.clear_labels = cache(self._clear_labels)
        self.scales = cache(self._scales)

    def role(self, name: str) -> Role:
        return self.model.glossary[name].role

    def reads(self, line: Line) -> set[Cell]:
        return {each for cell in line.places for each in self.cones.reads(cell)}

    def number(self, cell: Cell) -> float | None:
        return as_number(self.calculator.value(cell))

    def _numbers(self, line: Line) -> list[float]:
        return [number for cell in line.places if (number := self.number(cell)) is not None]

    def _by_symbol(self, line: Line) -> list[Quantity]:
        return next(filter(None, map(self.names.by_symbol, line.labels + line.remarks)), [])

    def _likeness(self, line: Line, name: str) -> float:
        return self.names.likeness(line.labels if len(line.labels) > 1 else line.labels + line.remarks, name)

    def _clear_labels(self, line: Line) -> list[str]:
        """The quantity that the line's label clearly names, with any that come close."""
        scores = {name: self.likeness(line, name) for name in self.model.glossary}
        least = max(CLEAR_LABEL, max(scores.values()) - 0.1)
        return [name for name, score in scores.items() if score >= least]

    def _scales(self, line: Line, name: str) -> tuple[float, ...]:
        """What the numbers may have to be multiplied by to be in the quantity's unit, likeliest first."""
        quantity, usual = self.model.glossary[name], typical(self.model, name)
        sizes = [abs(number) for number in self.numbers(line) if number]
        if any(_shows_percent(self.book.number_format(cell)) for cell in line.places):
            return (unit_factor("-", quantity) or 1.0,)
        scales = [unit_factor(self.unit(line), quantity) or 1.0]
        if quantity.unit == "%":
            scales = [100.0, 1.0] if sizes and max(sizes) <= 1 else [1.0]
        elif quantity.role is Role.FIXED:
            scales += [1.0, 0.01] if quantity.valid[1] == 1 else [1.0]
        if quantity.role is Role.FIXED and sizes and usual:
            # A unit is often misstated, and the registered value tells which one is meant.
            return (min(scales, key=lambda scale: _distance(sizes[0] * scale, usual)),)
        return tuple(dict.fromkeys(scales))

    def doubt(self, line: Line, name: str, scale: float) -> float:
        """How little the line looks like the quantity. This orders guesses; it proves nothing."""
        quantity, unit = self.model.glossary[name], self.unit(line)
        doubt = _NO_LABEL * (1 - self.likeness(line, name))
        if unit:
            doubt += _RIGHT_UNIT if unit_factor(unit, quantity) else _WRONG_UNIT
        numbers, usual = self.numbers(line), typical(self.model, name)
        size = statistics.median(map(abs, numbers)) * scale if numbers else 0
        distance = min(_MOST_FOR_SIZE, _distance(size, usual)) if size and usual else 1.0
        if quantity.role is Role.FIXED:
            return doubt + (distance if distance > 1e-9 else _REGISTERED_VALUE)
        return doubt + distance / 2

    def registered_as(self, line: Line) -> list[str]:
        """The parameters whose registered value is the line's one typed number."""
        numbers = self.numbers(line)
        if len(numbers) != 1 or not numbers[0] or self.is_calculated(line):
            return []
        return [name for name, quantity in self.model.glossary.items() if quantity.registered == numbers[0]]

    def is_another_measurement(self, line: Line, name: str) -> bool:
        """Whether its unit is that of other monitored data. A wrong reference may make it seem this one."""
        unit = self.unit(line)
        fitting = [
            each
            for each, quantity in self.model.glossary.items()
            if quantity.role is Role.MONITORED and unit_factor(unit, quantity)
        ]
        return self.role(name) is Role.MONITORED and bool(fitting) and name not in fitting

    def is_near(self, line: Line, name: str) -> bool:
        """Whether the line has the quantity's label, or numbers within a factor of two of its usual ones."""
        usual = typical(self.model, name)
        sizes = (number * scale for number in self.numbers(line) for scale in self.scales(line, name))
        return (
            not usual
            or self.likeness(line, name) >= 0.5
            or any(_distance(size, usual) < math.log(2) for size in sizes)
        )


def is_distinctive(number: float) -> bool:
    """Whether it has too many digits to turn up by chance."""
    return float(f"{number:.2g}") != number


def _distance(first: float, second: float) -> float:
    return abs(math.log(abs(first) or math.ulp(0)) - math.log(abs(second)))


@cache
def typical(model: Model, name: str) -> float | None:
    """The size of a quantity in the project's documents."""
    registered = model.glossary[name].registered
    if isinstance(registered, int | float):
        return registered
    values = registered or _published(model).get(name)
    return statistics.median(abs(value) for value in values.values()) if values else None


@cache
def _published(model: Model) -> Mapping[str, Mapping[Period, float]]:
    if not model.published:
        return {}
    calculation = model.calculate(partial=True)
    return {name: calculation[name] for name in calculation.steps}


def _shows_percent(code: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", code)
