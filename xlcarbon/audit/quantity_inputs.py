"""Inputs given as a quantity of the workbook's model: `methane_gwp`, `heat_supply[2009]`."""

import re
from typing import NamedTuple

from xlcarbon.audit.binding import Binding, Slot
from xlcarbon.equations.periods import Period, parse_period
from xlcarbon.equations.quantity import Quantity
from xlcarbon.equations.vocabulary import Vocabulary
from xlcarbon.errors import XlcarbonError
from xlcarbon.monitoring.overrides import typed_value
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Value, Workbook

# `name@period` is how `xlcarbon run` writes it.
_TARGET = re.compile(r"(.*?)(?:\[([^\[\]]*)\]|@([^@]*))?", re.DOTALL)


class QuantityCells(NamedTuple):
    quantity: Quantity
    # The cell's number times this is in the quantity's unit.
    scales: dict[Cell, float]

    def values(self, given: object) -> dict[Cell, Value]:
        """What each cell must hold, for a number in the quantity's unit or a text such as `83 MWh`."""
        if isinstance(given, str):
            given = typed_value(self.quantity, given)
        if not isinstance(given, float):
            raise XlcarbonError("a quantity needs a number")
        if problem := self.quantity.problem(given):
            raise XlcarbonError(problem)
        return {cell: given / scale for cell, scale in self.scales.items()}


def find_quantity_cells(book: Workbook, binding: Binding, target: str) -> QuantityCells | None:
    """None if the model has no quantity of that name, symbol or label."""
    match = _TARGET.fullmatch(target)
    name, when = (match[1], match[2] or match[3]) if match else (target, None)
    found = Vocabulary(binding.model.glossary.values()).find(name.strip())
    if len(found) > 1:
        raise XlcarbonError(f"it may mean {' or '.join(each.name for each in found)}; use one of these names")
    if not found:
        return None
    slots = [
        slot
        for slot in binding.slots
        if slot.quantity == found[0].name and not slot.over and not slot.deposit
    ]
    if not slots:
        raise XlcarbonError(f"no cell of the workbook is bound to {found[0].name}; give an address")
    cells = []
    for slot in _in_period(binding, slots, when.strip()) if when else slots:
        # Where a value is typed once and copied by formulas, the copies follow.
        cells += [cell for cell in binding.slots[slot] if not book.formula(cell)] or binding.slots[slot]
    return QuantityCells(found[0], {cell: binding.cells[cell].scale for cell in cells})


def _in_period(binding: Binding, slots: list[Slot], when: str) -> list[Slot]:
    period = parse_period(when)
    chosen = [
        slot for slot in slots if binding.when(slot).casefold() == when.casefold() or _is_at(slot, period)
    ]
    if chosen:
        return chosen
    periods = [text for slot in slots if (text := binding.when(slot))]
    if not periods:
        raise XlcarbonError("the workbook has one value for all periods; leave the period out")
    raise XlcarbonError(f"the workbook has no such period; it has {', '.join(periods)}")


def _is_at(slot: Slot, period: Period | None) -> bool:
    return slot.period is not None and period == Period(slot.period.year, slot.month or slot.period.month)
