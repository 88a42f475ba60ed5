"""One cause of doubt in a workbook."""

from dataclasses import dataclass
from enum import StrEnum

from xlcarbon.workbook.address import Cell


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Finding:
    # Stable, lower case with hyphens: programs and waivers match on it.
    kind: str
    severity: Severity
    # The cause. Cells that only inherit a wrong value are counted in `inherited`.
    cells: tuple[Cell, ...]
    message: str
    equation: str | None = None
    quantity: str | None = None
    # The workbook's total less the total with this one fault mended; positive is over-credited.
    impact_tco2e: float | None = None
    # What the first cell holds, and what it should.
    found: str | None = None
    expected: str | None = None
    inherited: int = 0
    # For a latent fault, input values on which formula and equation part.
    counterexample: tuple[tuple[Cell, float], ...] = ()
    # The reason, once a waiver has accepted the finding.
    waived: str | None = None
