"""Which values of a quantity the cells of a line would be."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from xlcarbon.audit.binding.slots import UNDATED, Slot
from xlcarbon.audit.binding.survey import Line, Survey
from xlcarbon.audit.binding.wiring import graph_of
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Model, Period
from xlcarbon.equations.periods import PeriodKind
from xlcarbon.equations.quantity import Axis, Quantity, Role
from xlcarbon.workbook.address import Cell


class Placing:
    def __init__(self, model: Model, cones: Cones, survey: Survey) -> None:
        self.model, self.cones, self.survey, self.graph = model, cones, survey, graph_of(model)
        years = {line.year for line in survey.lines if line.year and _has_bare_months(line)}
        # One table of months serves every year, whatever its title says.
        self._months_are_dated = len(years) > 1 or model.period_kind is PeriodKind.MONTH

    @cached_property
    def read_cells(self) -> set[Cell]:
        return {each for cell in self.cones.book.formula_cells() for each in self.cones.reads(cell)}

    def periods_of(self, lines: Iterable[Line]) -> tuple[Period, ...]:
        """The model's periods that these lines have; of months and years, the months."""
        places = (self.dated(line, place) for line in lines for place in line.places.values())
        periods = {place.period for place in places if place.period and not place.month}
        return tuple(sorted({period for period in periods if period.month} or periods))

    def only_period(self) -> Period:
        """That of a workbook without period headings."""
        years = {line.year for line in self.survey.lines if line.year}
        return Period(years.pop() if len(years) == 1 else UNDATED)

    def dated(self, line: Line, place: Slot) -> Slot:
        """A month is a period of one model, and a part of the year in another."""
        period = place.period
        if period is None or period in self.survey.period_names or not period.month:
            return place
        year = period.year or (line.year if self._months_are_dated else None)
        if self.model.period_kind is PeriodKind.MONTH:
            return Slot("", Period(year or UNDATED, period.month))
        if len(line.places) + len(line.gaps) == 1 and year:
            return Slot("", Period(year))
        return Slot("", Period(year) if year else None, period.month)

    def slots(self, line: Line, name: str, periods: tuple[Period, ...]) -> Mapping[Cell, Slot]:
        """Empty if the line has the wrong shape for the quantity."""
        slots = {cell: self.slot(line, place, name, periods) for cell, place in line.places.items()}
        return {} if None in slots.values() else {cell: slot for cell, slot in slots.items() if slot}

    def slot(self, line: Line, place: Slot, name: str, periods: tuple[Period, ...]) -> Slot | None:
        quantity, place = self.model.glossary[name], self.dated(line, place)
        if place.deposit:
            return place._replace(quantity=name) if name in self.graph.decaying else None
        if quantity.axis is Axis.CONSTANT:
            return None if place.month else Slot(name)
        if place.month or quantity.axis is Axis.MONTH:
            return place._replace(quantity=name) if place.month and name in self.graph.monthly else None
        if place.period is None:
            return self._slot_of_single(line, quantity, periods)
        months = tuple(period for period in periods if period.month and period.year == place.period.year)
        if months and not place.period.month and quantity.additive:
            return Slot(name, over=months)
        return Slot(name, None if self._is_entered_once(line, quantity) else place.period)

    def _is_entered_once(self, line: Line, quantity: Quantity) -> bool:
        """Under the first heading, for all periods."""
        may_hold_throughout = not quantity.additive and quantity.role is not Role.CALCULATED
        is_alone = len(line.places) == 1 and bool(line.gaps)
        return may_hold_throughout and is_alone and self.read_cells.isdisjoint(line.gaps)

    def _slot_of_single(self, line: Line, quantity: Quantity, periods: tuple[Period, ...]) -> Slot | None:
        if len(periods) == 1:
            return Slot(quantity.name, periods[0])
        is_sum = quantity.additive and any(map(self.cones.reads, line.places))
        if (
            quantity.name in self.graph.histories
            and quantity.role is Role.CALCULATED
            and not is_sum
            and not self.read_cells.isdisjoint(line.places)
        ):
            # A stock carried in decays just as a deposit of the year before would.
            return Slot(quantity.name, Period(periods[0].year - 1))
        if quantity.role is Role.CALCULATED or is_sum:
            return Slot(quantity.name, over=periods) if quantity.additive else None
        return Slot(quantity.name)


def _has_bare_months(line: Line) -> bool:
    return any(place.period and place.period.year == UNDATED for place in line.places.values())
