"""Which bound cells are the workbook's inputs, and which claim to follow from them."""

from collections.abc import Mapping
from functools import cached_property

from xlcarbon.audit.binding import Binding, Slot
from xlcarbon.audit.binding.survey import as_number
from xlcarbon.audit.binding.wiring import Calendar, Unknown, Values, agree, assumptions, graph_of
from xlcarbon.audit.cones import Cone, Cones
from xlcarbon.equations import Period
from xlcarbon.equations.quantity import Role
from xlcarbon.formula.calculator import Scenario
from xlcarbon.workbook.address import Cell


class BoundBook:
    """A workbook together with its binding."""

    def __init__(self, cones: Cones, binding: Binding) -> None:
        self.cones, self.binding, self.model = cones, binding, binding.model
        self.book, self.calculator, self.cells = cones.book, cones.calculator, binding.cells
        self.graph = graph_of(self.model)
        self.calendar = Calendar.of(self.model, binding.periods, binding.slots, binding.first_month)
        self._cones: dict[Cell, Cone] = {}
        ends = binding.total or tuple(binding.cells)
        # The cells that the claim rests on.
        self.live = {*ends, *cones.cone(*ends).inner}
        present = {slot.quantity for slot in binding.slots}
        self.assumed = assumptions(self.model, {*present, *binding.same_as})
        with_formula = {bound.slot.quantity for cell, bound in self.cells.items() if self._is_derived(cell)}
        # Parameters that the workbook derives, in a cell of their own or on the way.
        self.derived = {
            name for name in with_formula if self.role(name) is Role.FIXED and self.graph.inputs[name]
        }
        self.derived |= self.graph.derivable(present) - present
        # For each input value its cells, the one that counts first.
        self.inputs: dict[Slot, list[Cell]] = {}
        # Results that cannot be calculated from the inputs, with the value that is lacking.
        self.unsupported: dict[Cell, Slot] = {}
        self._find_inputs(with_formula)
        self.actual = {
            slot: value for slot, cells in self.inputs.items() if (value := self.number(cells[0])) is not None
        }
        self.standstill = self._take_standstills()
        self._take_unsupported()
        entered = {cell for cells in self.inputs.values() for cell in cells}
        # Beside a standstill's zero, the sheet that calculates the same figure goes on as usual.
        entered.update(each for cell in self.standstill for each in binding.slots[self.cells[cell].slot])
        self.results = [cell for cell in self.cells if cell not in entered and cell not in self.unsupported]

    @cached_property
    def nil(self) -> set[str]:
        """The quantities that are 0 in every period."""
        values, periods = self.values(self.actual), self.binding.periods
        return {
            name for name in self.model.glossary if all(values.get(Slot(name, each)) == 0 for each in periods)
        }

    def role(self, name: str) -> Role:
        return self.model.glossary[name].role

    def cone(self, cell: Cell) -> Cone:
        """The bound cells that a formula rests on, and the unbound ones on the way to them."""
        if cell not in self._cones:
            self._cones[cell] = self.cones.cone(cell, stop=self.cells)
        return self._cones[cell]

    def number(self, cell: Cell, scenario: Scenario | None = None) -> float | None:
        """The cell's calculated value in its quantity's unit."""
        number = as_number((scenario or self.calculator).value(cell))
        return None if number is None else number * self.cells[cell].scale

    def standing_in(self, scenario: Scenario) -> tuple[dict[Slot, Cell], dict[Slot, float]]:
        """For each bound value, the cell that counts and its number."""
        right = self.values(self.actual)
        # A cell that a fault has cut off from the claim serves as long as it is right.
        cells = [
            each
            for each in self.results
            if each not in self.live
            and (value := right.get(self.cells[each].slot)) is not None
            and agree(self.number(each, scenario), value)
        ]
        cells += [each for each in self.results if each in self.live] + [
            each[0] for each in self.inputs.values()
        ]
        numbers = {cell: number for cell in cells if (number := self.number(cell, scenario)) is not None}
        cell_of = {self.cells[cell].slot: cell for cell in numbers}
        return cell_of, {slot: numbers[cell] for slot, cell in cell_of.items()}

    @cached_property
    def standing(self) -> tuple[dict[Slot, Cell], dict[Slot, float]]:
        return self.standing_in(self.calculator)

    def claim(self, scenario: Scenario) -> float | None:
        numbers = [self.number(cell, scenario) for cell in self.binding.total]
        return sum(filter(None, numbers)) + 0.0 if numbers and None not in numbers else None

    def impact(self, mended: Scenario) -> float | None:
        """The claim less what it would be."""
        before, after = self.claim(self.calculator), self.claim(mended)
        return None if before is None or after is None else before - after

    def values(self, given: Mapping[Slot, float]) -> Values:
        return Values(self.model, self.calendar, self.completed(given), self.derived)

    def completed(self, given: Mapping[Slot, float]) -> dict[Slot, float]:
        """With what is assumed, and with the inputs that share another's cells."""
        shared = {
            slot._replace(quantity=name): value
            for name, other in self.binding.same_as.items()
            for slot, value in given.items()
            if slot.quantity == other
        }
        return {**self.assumed, **shared, **given}

    def registered(self, slot: Slot) -> float | None:
        quantity = self.model.glossary[slot.quantity]
        if quantity.role is not Role.FIXED:
            return None
        found = {
            quantity.registered_in(period.year)
            for period in ([slot.period] if slot.period else self.binding.periods)
        }
        return found.pop() if len(found) == 1 else None

    def on_registered(self) -> dict[Slot, float]:
        """The workbook's inputs, with the registered value for every parameter that has one."""
        return self.actual | {
            slot: value for slot in self.inputs if (value := self.registered(slot)) is not None
        }

    def _is_derived(self, cell: Cell) -> bool:
        name = self.cells[cell].slot.quantity
        return any(self.cells[each].slot.quantity != name for each in self.cone(cell).frontier)

    def _find_inputs(self, with_formula: set[str]) -> None:
        for slot, cells in self.binding.slots.items():
            name = slot.quantity
            has_equation = bool(self.graph.inputs[name]) and name in with_formula
            is_history = (
                bool(slot.period and slot.period < self.binding.periods[0]) and name in self.graph.histories
            )
            if slot.over or ((self.role(name) is Role.CALCULATED or has_equation) and not is_history):
                continue
            entered = [cell for cell in cells if not self.cone(cell).frontier]
            # An input may be worked out from other bound cells in a way that the model says nothing of.
            entered = entered or [min(cells, key=lambda cell: len(self.cones.cone(cell).inner))]
            self.inputs[slot] = sorted(entered, key=lambda cell: cell not in self.live)

    def _take_standstills(self) -> list[Cell]:
        """Where nothing at all was measured, the period's results may be typed zeros, or be left out."""
        amounts: dict[Period | None, list[float]] = {}
        for slot, value in self.actual.items():
            if self.role(slot.quantity) is Role.MONITORED and self.model.glossary[slot.quantity].additive:
                amounts.setdefault(slot.period, []).append(value)
        idle = {period for period in self.binding.periods if not any(amounts.get(period, [1]))}
        typed = []
        for slot, cells in self.binding.slots.items():
            zeros = [cell for cell in cells if not self.book.formula(cell) and not self.number(cell)]
            if slot.period in idle and slot not in self.inputs and zeros:
                self.inputs[slot], self.actual[slot] = zeros, 0.0
                typed += zeros
        return typed

    def _take_unsupported(self) -> None:
        """A result whose inputs are lacking stands as it is, so that what follows from it can be checked."""
        order = {name: index for index, name in enumerate(self.graph.order)}
        values = self.values(self.actual)
        for slot in sorted(
            self.binding.slots,
            key=lambda each: (order[each.quantity], bool(each.over), not (each.month or each.deposit)),
        ):
            if slot in self.inputs:
                continue
            try:
                values[slot]
            except Unknown as unknown:
                cells = sorted(self.binding.slots[slot], key=lambda cell: len(self.cones.cone(cell).inner))
                number = self.number(cells[0])
                is_claimed = slot.period is None or slot.period <= self.binding.periods[-1]
                if number is None or not is_claimed or slot.deposit or slot.month or slot.over:
                    self.unsupported.update(dict.fromkeys(cells, unknown.slot))
                    continue
                self.unsupported[cells[0]] = unknown.slot
                self.inputs[slot], self.actual[slot] = cells[:1], number
                values = self.values(self.actual)
