"""Which cell holds which value of a model."""

import calendar
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from xlcarbon.equations import Model, Period
from xlcarbon.workbook.address import Cell

# The year of a period whose heading names none.
UNDATED = 0
# The name of a workbook's one period, where no heading gives it one.
ONLY_PERIOD = "one period"


class Slot(NamedTuple):
    """One value of a quantity."""

    quantity: str
    # None for a value that holds in every period.
    period: Period | None = None
    # One month of a yearly period, or the share of one year's deposit in a first-order decay.
    month: int = 0
    deposit: int = 0
    # The periods of a total.
    over: tuple[Period, ...] = ()


class Bound(NamedTuple):
    slot: Slot
    # The cell's number times this is in the quantity's unit: 100 for a percentage kept as a fraction.
    scale: float = 1.0
    # symbol, label, structure or file
    evidence: str = "file"


@dataclass(frozen=True)
class Binding:
    model: Model
    # The periods for which the workbook claims reductions.
    periods: tuple[Period, ...]
    cells: Mapping[Cell, Bound]
    # The cells whose sum is the claim: one grand total, or else the reductions of each period.
    total: tuple[Cell, ...]
    # The month in which the first period begins, where that is not when the project began.
    first_month: int | None = None
    # The headings of periods that name no date.
    period_names: Mapping[Period, str] = field(default_factory=dict)
    # Inputs that have no cells of their own, each with the quantity whose cells serve it too.
    same_as: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def slots(self) -> dict[Slot, list[Cell]]:
        """The cells of each bound value; a value that is copied has several."""
        slots: dict[Slot, list[Cell]] = {}
        for cell, bound in self.cells.items():
            slots.setdefault(bound.slot, []).append(cell)
        return slots

    def cells_of(self, quantity: str, period: Period | None = None) -> list[Cell]:
        """The cells of a quantity, in one period or in all. Totals and decay terms are left out."""
        return [
            cell
            for cell, (slot, _, _) in self.cells.items()
            if slot.quantity == quantity and not slot.over and not slot.deposit and _covers(slot, period)
        ]

    def period_text(self, period: Period) -> str:
        if period.year != UNDATED:
            return str(period)
        return self.period_names.get(period) or calendar.month_abbr[period.month] or ONLY_PERIOD

    def when(self, slot: Slot) -> str:
        """The period of a value in words; empty for one that holds throughout."""
        if slot.over:
            return f"total of {self.span(slot.over)}"
        period = self.period_text(slot.period) if slot.period else ""
        if slot.deposit:
            return f"{period}, from the deposit of {slot.deposit}"
        return f"{calendar.month_abbr[slot.month]} {period}".strip()

    def span(self, periods: Iterable[Period]) -> str:
        first, *rest = map(self.period_text, periods)
        return f"{first} to {rest[-1]}" if rest else first


def _covers(slot: Slot, period: Period | None) -> bool:
    if period is None or slot.period == period:
        return True
    if slot.month:
        return slot.period in (None, Period(period.year)) and period.month in (0, slot.month)
    return slot.period is None
