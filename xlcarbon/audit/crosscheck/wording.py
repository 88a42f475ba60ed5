"""How findings name numbers, quantities and equations."""

from collections.abc import Iterable

from xlcarbon.audit.binding import Binding, Slot
from xlcarbon.equations.function import Equation


def figure(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        return f"{value + 0.0:,.10g}"
    return "nothing" if value is None else str(value)


def cite(binding: Binding, slots: Iterable[Slot]) -> str:
    """The quantity in words and as printed, with its period or periods: Leakage (L_y), 2008 to 2009."""
    first, *rest = slots
    quantity = binding.model.glossary[first.quantity]
    periods = sorted({slot.period for slot in (first, *rest) if slot.period})
    when = binding.span(periods) if rest and periods else binding.when(first)
    return f"{quantity.description} ({quantity.symbol})" + (f", {when}" if when else "")


def rule(equation: Equation | None, slot: Slot) -> str:
    """What a cell is held against, as the subject of a sentence."""
    if equation is None:
        return "the sum of the periods" if slot.over else "the value that it copies"
    return equation.numbers[0] if equation.numbers else "its published derivation"
