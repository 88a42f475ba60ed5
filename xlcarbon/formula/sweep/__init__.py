"""Many sets of inputs through one workbook, calculating only what lies between them and the outputs."""

from xlcarbon.formula.sweep.batch import Record
from xlcarbon.formula.sweep.columns import Gap, Item
from xlcarbon.formula.sweep.run import Sweep

__all__ = ["Gap", "Item", "Record", "Sweep"]
