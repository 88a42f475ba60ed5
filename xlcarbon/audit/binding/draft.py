"""A binding in the making: which lines have a quantity so far."""

from collections.abc import Iterable
from functools import cache

from xlcarbon.audit.binding.looks import Looks, is_distinctive
from xlcarbon.audit.binding.placing import Placing
from xlcarbon.audit.binding.readings import Option
from xlcarbon.audit.binding.slots import Bound, Slot
from xlcarbon.audit.binding.survey import Line, Survey
from xlcarbon.audit.binding.wiring import Calendar, graph_of
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Model
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.workbook.address import Cell

# Lines of formulas that are tried against the equations; any further ones bind by symbol or label alone.
MOST_FORMULA_LINES = 500


class Draft(Looks):
    def __init__(self, model: Model, cones: Cones, survey: Survey) -> None:
        super().__init__(model, cones)
        self.survey, self.graph, self.placing = survey, graph_of(model), Placing(model, cones, survey)
        self.on_the_way = self.graph.ancestors[model.reductions] | {model.reductions}
        self.line_at = {cell: line for line in survey.lines for cell in line.places}
        self.cells: dict[Cell, Bound] = {}
        self.quantity_of: dict[Line, str] = {}
        self.slots: set[Slot] = set()
        self.placed = cache(lambda line, name: self.placing.slots(line, name, self.periods))
        self.options = cache(self._options)
        # The cells beside the periods are bound last, with their lines.
        beside = (self.line_at[line.total] for line in survey.lines if line.total in self.line_at)
        self.totals = {line for line in beside if len(line.places) == 1}
        self._registered_somewhere = {name for line in survey.lines for name in self.registered_as(line)}
        ends = self._last_lines()
        self.root = ends[0] if len(ends) == 1 else None
        self.periods = self.placing.periods_of(ends) or (self.placing.only_period(),)
        # The lines on the way to the reductions. A cash flow beside them needs more evidence to be bound.
        self.scope = {*ends, *(each for line in ends for each in self._under(line))} or set(survey.lines)
        self.scope |= {line for line in survey.lines if line.is_decay_table}
        calculated = [line for line in survey.lines if line not in self.totals and self.is_calculated(line)]
        self.formula_lines = sorted(calculated, key=self._urgency)[:MOST_FORMULA_LINES]

    def _urgency(self, line: Line) -> tuple[bool, bool, bool]:
        return line not in self.scope, not self.by_symbol(line), len(line.places) == 1

    def _under(self, line: Line) -> set[Line]:
        return {self.line_at[cell] for cell in self.cones.cone(*line.places).inner if cell in self.line_at}

    def _last_lines(self) -> list[Line]:
        """Those of the reductions or, if none has their symbol, the line that rests on most of the model."""
        series = (line for line in self.survey.lines if self.placing.periods_of([line]))
        lines = [line for line in series if self.is_calculated(line) and not line.is_decay_table]
        reductions = self.model.glossary[self.model.reductions]
        if named := [line for line in lines if reductions in self.by_symbol(line)]:
            return named
        familiar = {line for line in self.survey.lines if self.by_symbol(line) or self.registered_as(line)}

        def rank(line: Line) -> tuple[int, int, int]:
            # Of several, the last that needs no further inputs; after it come prices and discount rates.
            under = self._under(line)
            return -len(under & familiar), sum(not self.is_calculated(each) for each in under), -len(under)

        return sorted(lines[:MOST_FORMULA_LINES], key=rank)[:1]

    def quantities(self, cells: Iterable[Cell]) -> frozenset[str]:
        """Those of the cells that are bound."""
        return frozenset(self.cells[cell].slot.quantity for cell in cells if cell in self.cells)

    def lines_of(self, name: str) -> list[Line]:
        return [line for line, each in self.quantity_of.items() if each == name]

    def is_free(self, line: Line) -> bool:
        return line not in self.quantity_of and not any(cell in self.cells for cell in line.places)

    def free_lines(self) -> list[Line]:
        lines = (line for line in self.survey.lines if line.places and line not in self.totals)
        return [line for line in lines if self.is_free(line)]

    def is_taken(self, line: Line, name: str) -> bool:
        """Whether other cells already hold what the line would."""
        return not self.slots.isdisjoint(self.placed(line, name).values())

    def _options(self, line: Line, name: str) -> list[Option]:
        """The ways in which the line could be this input at all."""
        quantity, numbers = self.model.glossary[name], self.numbers(line)
        varies = quantity.axis is Axis.CONSTANT and len(set(numbers)) > 1
        if (
            varies
            or not self.placed(line, name)
            or self._is_another_parameter(line, name)
            or self.is_another_measurement(line, name)
        ):
            return []
        # What a faulty formula gives may be out of range.
        may_stray = self.is_calculated(line) and quantity.role is not Role.MONITORED
        return [
            Option(self.doubt(line, name, scale), name, scale)
            for scale in self.scales(line, name)
            if may_stray or not any(quantity.problem(number * scale) for number in numbers)
        ]

    def _is_another_parameter(self, line: Line, name: str) -> bool:
        """Whether a lone number is just another parameter's registered value, and this one's is elsewhere."""
        others = self.registered_as(line)
        if not others or name in others or not is_distinctive(self.numbers(line)[0]):
            return False
        return name in self._registered_somewhere or not self.is_near(line, name)

    def bind(self, line: Line, name: str, evidence: str, scale: float | None = None) -> None:
        scale = scale or self.scales(line, name)[0]
        self.quantity_of[line] = name
        if name == self.model.reductions and self.is_calculated(line):
            self.scope |= {line, *self._under(line)}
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

    def calendar(self) -> Calendar:
        """Until a monthly line is bound, every month that has a heading counts."""
        slots = list(self.slots)
        if not any(slot.month for slot in slots):
            lines = self.survey.lines
            slots += [self.placing.dated(line, place) for line in lines for place in line.places.values()]
        return Calendar.of(self.model, self.periods, slots)
