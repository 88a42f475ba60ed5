"""Which cells of a workbook hold which quantities of a model, in which periods."""

from xlcarbon.audit.binding import recognise
from xlcarbon.audit.binding.hinted import bind_by_hints
from xlcarbon.audit.binding.slots import Binding, Bound, Slot
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Model
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.model import Workbook

__all__ = ["Binding", "Bound", "Slot", "bind"]

_MANY_SYMBOLS = 12


def bind(book: Workbook, calculator: Calculator, model: Model | None = None) -> Binding | None:
    """The cells of `model`, or of the built-in model that the workbook is recognised as; None if of none."""
    if model is None or model.layout is None or _is_in_the_models_words(book, model):
        return recognise.bind(book, calculator, model)
    return bind_by_hints(Cones(calculator), model, model.layout)


def _is_in_the_models_words(book: Workbook, model: Model) -> bool:
    """Whether it has the printed symbols, as a built workbook does. Those say more than hints."""
    texts = {value for sheet in book.sheets.values() for value in sheet.values.values()}
    symbols = {quantity.symbol for quantity in model.glossary.values()}
    return len(symbols & texts) > min(_MANY_SYMBOLS, len(symbols) / 2)
