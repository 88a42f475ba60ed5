"""A binding in the making: which lines have a quantity, and what speaks for giving the others one."""

import math
import re
import statistics
from collections.abc import Iterator, Mapping
from functools import cache

from xlcarbon.audit.binding.naming import names_of, stated_unit, unit_factor
from xlcarbon.audit.binding.readings import Option
from xlcarbon.audit.binding.slots import UNDATED, Bound, Slot
from xlcarbon.audit.binding.survey import Line, Survey, as_number
from xlcarbon.audit.binding.wiring import Calendar, graph_of
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Model, Period
from xlcarbon.equations.periods import PeriodKind
from xlcarbon.equations.quantity import Axis, Quantity, Role
from xlcarbon.workbook.address import Cell

# The most doubt with which a line counts as looking like a quantity: a fair label, or the registered value.
TOLERABLE_DOUBT = 3.6
# Lines of formulas that are tried against the equations; any further ones bind by symbol or label alone.
MOST_FORMULA_LINES = 500


class Draft:
    def __init__(self, model: Model, cones: Cones, survey: Survey) -> None:
        self.model, self.cones, self.survey = model, cones, survey
        self.book, self.calculator = cones.book, cones.calculator
        self.graph, self.names = graph_of(model), names_of(model)
        self.line_at = {cell: line for line in survey.lines for cell in line.places}
        self.cells: dict[Cell, Bound] = {}
        self.quantity_of: dict[Line, str] = {}
        self.slots: set[Slot] = set()
        self.likeness = cache(self._likeness)
        self.scales = cache(self._scales)
        self.placed = cache(self._placed)
        self.options = cache(self._options)
        self.numbers = cache(self._numbers)
        self.by_symbol = cache(self._by_symbol)
        self.best_labels = cache(self._best_labels)
        self.is_calculated = cache(lambda line: any(map(cones.reads, line.places)))
        # The cells beside the periods are bound last, with their lines.
        self.totals = {
            self.line_at[line.total]
            for line in survey.lines
            if line.total in self.line_at and len(self.line_at[line.total].places) == 1
        }
        self.unit = cache(lambda line: stated_unit(line.labels + line.remarks))
        years = {line.year for line in survey.lines if line.year and _has_bare_months(line)}
        # One table of months serves every year, whatever its title says.
        self._months_are_dated = len(years) > 1 or model.period_kind is PeriodKind.MONTH
        ends = self._last_lines()
        self.root = ends[0] if len(ends) == 1 else None
        periods = {period for line in ends for period in self._periods_of(line)}
        months = {period for period in periods if period.month}
        self.periods = tuple(sorted(months or periods)) or (Period(self._only_year() or UNDATED),)
        # The lines on the way to the reductions. A cash flow beside them needs more evidence to be bound.
        cells = [cell for line in ends for cell in line.places]
        self.scope = {*ends, *filter(None, map(self.line_at.get, cones.cone(*cells).inner))} or set(
            survey.lines
        )
        self.scope |= {line for line in survey.lines if line.is_decay_table}
        calculated = [line for line in survey.lines if line not in self.totals and self.is_calculated(line)]
        calculated.sort(
            key=lambda line: (line not in self.scope, not self.by_symbol(line), len(line.places) == 1)
        )
        self.formula_lines = calculated[:MOST_FORMULA_LINES]

    def _last_lines(self) -> list[Line]:
        """Those of the reductions or, if none has their symbol, the line that rests on most of the model."""
        reductions = self.model.glossary[self.model.reductions]
        lines = [line for line in self.survey.lines if not line.is_decay_table and self._periods_of(line)]
        named = [line for line in lines if reductions in self.by_symbol(line)]
        if any(map(self.is_calculated, named)):
            return [line for line in named if self.is_calculated(line)]
        under = {
            line: set(map(self.line_at.get, self.cones.cone(*line.places).inner))
            for line in lines[:MOST_FORMULA_LINES]
            if self.is_calculated(line)
        }
        familiar = {line for line in self.survey.lines if self._looks_familiar(line)}
        most = max((len(each & familiar) for each in under.values()), default=0)
        widest = [line for line, each in under.items() if len(each & familiar) == most]
        # Of several, the last that needs no further inputs; after it come prices and discount rates.
        inputs = {
            line: sum(each is not None and not self.is_calculated(each) for each in under[line])
            for line in widest
        }
        return sorted(widest, key=lambda line: (inputs[line], -len(under[line])))[:1]

    def _looks_familiar(self, line: Line) -> bool:
        numbers = self.numbers(line)
        registered = (each.registered for each in self.model.glossary.values())
        return bool(self.by_symbol(line)) or (
            len(numbers) == 1
            and not self.is_calculated(line)
            and numbers[0] != 0
            and numbers[0] in registered
        )

    def _periods_of(self, line: Line) -> list[Period]:
        places = [self._dated(line, place) for place in line.places.values()]
        return [place.period for place in places if place.period and not place.month]

    def _only_year(self) -> int | None:
        years = {line.year for line in self.survey.lines if line.year}
        return years.pop() if len(years) == 1 else None

    def _dated(self, line: Line, place: Slot) -> Slot:
        period = place.period
        if period is None or period in self.survey.period_names or not period.month:
            return place
        year = period.year or (line.year if self._months_are_dated else None)
        if self.model.period_kind is PeriodKind.MONTH:
            return Slot("", Period(year or UNDATED, period.month))
        if len(line.places) + len(line.gaps) == 1 and year:
            return Slot("", Period(year))
        return Slot("", Period(year) if year else None, period.month)

    def is_free(self, line: Line) -> bool:
        return line not in self.quantity_of and not any(cell in self.cells for cell in line.places)

    def free_lines(self) -> list[Line]:
        return [
            line
            for line in self.survey.lines
            if line.places and line not in self.totals and self.is_free(line)
        ]

    def number(self, cell: Cell) -> float | None:
        return as_number(self.calculator.value(cell))

    def _numbers(self, line: Line) -> list[float]:
        return [number for cell in line.places if (number := self.number(cell)) is not None]

    def _by_symbol(self, line: Line) -> list[Quantity]:
        for text in line.labels + line.remarks:
            if found := self.names.by_symbol(text):
                return found
        return []

    def _likeness(self, line: Line, name: str) -> float:
        return self.names.likeness(line.labels if len(line.labels) > 1 else line.labels + line.remarks, name)

    def _best_labels(self, line: Line) -> list[str]:
        """The quantities whose labels are most like the line's, with those that come close."""
        scores = {name: self.likeness(line, name) for name in self.graph.order}
        return [name for name, score in scores.items() if score and score > max(scores.values()) - 0.1]

    def _placed(self, line: Line, name: str) -> Mapping[Cell, Slot]:
        """The line's cells as values of a quantity; empty if the line has the wrong shape for it."""
        slots = {cell: self.slot(line, place, name) for cell, place in line.places.items()}
        return {} if None in slots.values() else {cell: slot for cell, slot in slots.items() if slot}

    def slot(self, line: Line, place: Slot, name: str) -> Slot | None:
        quantity, place = self.model.glossary[name], self._dated(line, place)
        if place.deposit:
            return place._replace(quantity=name) if name in self.graph.decaying else None
        if quantity.axis is Axis.CONSTANT:
            return None if place.month else Slot(name)
        if place.month or quantity.axis is Axis.MONTH:
            return place._replace(quantity=name) if place.month and name in self.graph.monthly else None
        if place.period is None:
            return self._slot_of_single(line, quantity)
        months = tuple(period for period in self.periods if period.month and period.year == place.period.year)
        if months and not place.period.month and quantity.additive:
            return Slot(name, over=months)
        if (
            len(line.places) == 1
            and line.gaps
            and not quantity.additive
            and quantity.role is not Role.CALCULATED
        ):
            # Entered once, under the first heading, for all periods.
            reads_gaps = any(
                not line.gaps.keys().isdisjoint(self.cones.reads(cell)) for cell in self.book.formula_cells()
            )
            return Slot(name, place.period if reads_gaps else None)
        return Slot(name, place.period)

    def _slot_of_single(self, line: Line, quantity: Quantity) -> Slot | None:
        if len(self.periods) == 1:
            return Slot(quantity.name, self.periods[0])
        if quantity.role is Role.CALCULATED or (quantity.additive and self.is_calculated(line)):
            return Slot(quantity.name, over=self.periods) if quantity.additive else None
        return Slot(quantity.name)

    def _scales(self, line: Line, name: str) -> tuple[float, ...]:
        """What the numbers may have to be multiplied by to be in the quantity's unit, likeliest first."""
        quantity, numbers = (
            self.model.glossary[name],
            [abs(number) for number in self.numbers(line) if number],
        )
        shown_as_percent = any(_shows_percent(self.book.number_format(cell)) for cell in line.places)
        stated = unit_factor("-" if shown_as_percent else self.unit(line), quantity)
        scales = [stated or 1.0]
        if quantity.unit == "%":
            scales = [100.0, 1.0] if shown_as_percent or (numbers and max(numbers) <= 1) else [1.0]
        elif quantity.role is Role.FIXED:
            scales += [1.0, 0.01] if quantity.valid[1] == 1 else [1.0]
        usual = typical(self.model, name)
        if quantity.role is Role.FIXED and numbers and usual:
            # A unit is often misstated, and the registered value tells which one is meant.
            return (min(scales, key=lambda scale: abs(math.log(numbers[0] * scale / abs(usual)))),)
        return tuple(dict.fromkeys(scales))

    def doubt(self, line: Line, name: str, scale: float) -> float:
        """How little the line looks like the quantity. This orders guesses; it proves nothing."""
        quantity, unit = self.model.glossary[name], self.unit(line)
        doubt = 4 * (1 - self.likeness(line, name))
        if unit:
            doubt += 2 if unit_factor(unit, quantity) is None else -0.5
        numbers, usual = self.numbers(line), typical(self.model, name)
        size = statistics.median(abs(number) for number in numbers) * scale if numbers else 0
        distance = min(3.0, abs(math.log(size / abs(usual)))) if size and usual else 1.0
        if quantity.role is Role.FIXED:
            return doubt + (distance if distance > 1e-9 else -1.5)
        return doubt + distance / 2

    def _options(self, line: Line, name: str) -> list[Option]:
        """The ways in which the line could be this input at all."""
        quantity, numbers = self.model.glossary[name], self.numbers(line)
        if not self.placed(line, name) or (quantity.axis is Axis.CONSTANT and len(set(numbers)) > 1):
            return []
        if self._is_another_parameter(line, name):
            return []
        # What a faulty formula gives may be out of range.
        may_stray = self.is_calculated(line) and quantity.role is not Role.MONITORED
        scales = [
            scale
            for scale in self.scales(line, name)
            if may_stray or not any(quantity.problem(number * scale) for number in numbers)
        ]
        return [Option(self.doubt(line, name, scale), name, scale) for scale in scales]

    def _is_another_parameter(self, line: Line, name: str) -> bool:
        """Whether a lone number is another parameter's registered value, and nothing like this one's."""
        numbers, usual = self.numbers(line), typical(self.model, name)
        if len(numbers) != 1 or not usual or self.likeness(line, name) >= 0.5 or self.is_calculated(line):
            return False
        is_near = any(0.5 < numbers[0] * scale / usual < 2 for scale in self.scales(line, name))
        is_distinctive = float(f"{numbers[0]:.2g}") != numbers[0]
        return (
            is_distinctive
            and not is_near
            and any(each.registered == numbers[0] for each in self.model.glossary.values())
        )

    def is_taken(self, line: Line, name: str) -> bool:
        """Whether other cells already hold what the line would."""
        return not self.slots.isdisjoint(self.placed(line, name).values())

    def bind(self, line: Line, name: str, evidence: str, scale: float | None = None) -> None:
        scale = scale or self.scales(line, name)[0]
        self.quantity_of[line] = name
        if name == self.model.reductions and self.is_calculated(line):
            self.scope.update(
                [line], filter(None, map(self.line_at.get, self.cones.cone(*line.places).inner))
            )
        for cell, slot in self.placed(line, name).items():
            self.bind_cell(cell, Bound(slot, scale, evidence))

    def bind_cell(self, cell: Cell, bound: Bound) -> None:
        self.cells[cell] = bound
        self.slots.add(bound.slot)

    def unbind(self, line: Line) -> None:
        del self.quantity_of[line]
        for cell in line.places:
            self.cells.pop(cell, None)
        self.slots = {bound.slot for bound in self.cells.values()}

    def lines_of(self, name: str) -> list[Line]:
        return [line for line, each in self.quantity_of.items() if each == name]

    def calendar(self, first_month: int | None = None) -> Calendar:
        return Calendar.of(self.model, self.periods, [*self.slots, *self._months()], first_month)

    def _months(self) -> Iterator[Slot]:
        if not any(slot.month for slot in self.slots):
            for line in self.survey.lines:
                yield from (self._dated(line, place) for place in line.places.values())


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


def _has_bare_months(line: Line) -> bool:
    return any(place.period and place.period.year == UNDATED for place in line.places.values())


def _shows_percent(code: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", code)
