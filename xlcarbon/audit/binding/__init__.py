"""Which cells of a workbook hold which quantities of a model, in which periods."""

from xlcarbon.audit.binding.recognise import bind
from xlcarbon.audit.binding.slots import Binding, Bound, Slot

__all__ = ["Binding", "Bound", "Slot", "bind"]
