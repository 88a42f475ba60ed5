"""The result of a comparison."""

import math
from dataclasses import dataclass
from enum import StrEnum

from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Value


class Kind(StrEnum):
    STRUCTURE = "structure"
    INPUT = "input"
    FORMULA = "formula"
    RESULT = "result"


@dataclass(frozen=True, slots=True)
class Change:
    kind: Kind
    # Stable, lower case with hyphens: `changed`, `typed-over`, `rows-inserted`...
    detail: str
    # Every cell concerned: a whole run of copies, or what inserted rows hold.
    old_cells: tuple[Cell, ...] = ()
    new_cells: tuple[Cell, ...] = ()
    # What the first cell holds, a formula with its `=`; for structure, the sheet, lines or setting.
    old: Value = None
    new: Value = None
    # Only changes of structure and of names, which have no cell to point at, need one.
    message: str | None = None
    # The text that heads the row, which tells a reader what the cell is.
    label: str | None = None
    # What each cell of inserted or deleted lines holds, as no other change tells of them.
    contents: tuple[Value, ...] = ()
    # The defined name that was given another definition.
    name: str | None = None
    # The new total less the new total with this one change undone.
    impact_tco2e: float | None = None
    # `old` and `new` as the cell shows them, where both are dates.
    dates: tuple[str, str] | None = None


@dataclass(frozen=True)
class Reductions:
    model: str
    old: float | None
    new: float | None
    # False if the model's totals are emissions.
    credited: bool = True


@dataclass(frozen=True)
class Diff:
    changes: tuple[Change, ...]
    # Formulas whose result is neither saved nor calculable in one of the versions.
    uncompared: tuple[Cell, ...] = ()
    reductions: Reductions | None = None

    def of(self, kind: Kind) -> list[Change]:
        return [change for change in self.changes if change.kind is kind]


@dataclass(frozen=True)
class Tolerance:
    """Two numbers are the same if they are within either bound."""

    relative: float = 1e-9
    absolute: float = 1e-12

    def __post_init__(self) -> None:
        for bound in (self.relative, self.absolute):
            if not 0 <= bound < math.inf:
                raise XlcarbonError(f"a tolerance must be a number from 0 up, not {bound}")

    def same(self, old: Value, new: Value) -> bool:
        if isinstance(old, float) and isinstance(new, float):
            return math.isclose(old, new, rel_tol=self.relative, abs_tol=self.absolute)
        if isinstance(old, str) and isinstance(new, str):
            # XML has one kind of line end, an .xls keeps whichever was typed.
            return old == new or _unix(old) == _unix(new)
        return old is new


def _unix(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


# Spreadsheets show 15 digits, and some save no more.
AS_TYPED = Tolerance(relative=1e-14, absolute=0.0)
