"""The model on a workbook's monitored data with the registered parameters."""

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.binding.wiring import Values
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.audit.crosscheck.measurements import is_lacking
from xlcarbon.equations.quantity import Role


def model_values(bound: BoundBook) -> Values:
    """A result that rests on a blank is not taken over from the workbook, which counts the blank as zero."""
    blank = {slot for slot in bound.inputs if slot not in bound.actual}
    resting_on_blank = {
        bound.cells[cell].slot
        for cell, lacks in bound.unsupported.items()
        if any(is_lacking(each, {lacks}) for each in blank)
    }
    given = {
        slot: value
        for slot, value in bound.on_registered().items()
        if slot not in resting_on_blank
        and (slot.period or bound.role(slot.quantity) is not Role.FIXED or not _is_by_year(bound, slot))
    }
    return Values(bound.model, bound.calendar, bound.completed(given))


def _is_by_year(bound: BoundBook, slot: Slot) -> bool:
    quantity = bound.model.glossary[slot.quantity]
    return all(quantity.registered_in(period.year) is not None for period in bound.binding.periods)
