"""What a check found. Plain data, so that it can come back from another process."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from xlcarbon.audit.check.materiality import Materiality
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.workbook.address import Cell


class Status(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    UNREADABLE = "unreadable"


@dataclass(frozen=True)
class CellCounts:
    """Formulas by how their saved result compares with a fresh calculation."""

    formulas: int = 0
    agree: int = 0
    differ: int = 0
    unchecked: int = 0


@dataclass(frozen=True)
class PeriodFigures:
    """The model's headline quantities in one period, and what the workbook claims for it."""

    period: str
    baseline: float | None
    project: float | None
    leakage: float | None
    reductions: float | None
    claimed: float | None


@dataclass(frozen=True)
class EquationUse:
    """One equation of the model, with its values in one period and how the workbook's cells fared."""

    name: str
    period: str
    arguments: Mapping[str, float | list[float]]
    value: float
    # The workbook's cell for that period, and its number in the quantity's unit.
    cell: Cell | None
    found: float | None
    # The cells of all periods.
    proven: tuple[Cell, ...]
    departing: tuple[Cell, ...]
    unchecked: tuple[Cell, ...]


@dataclass(frozen=True)
class ParameterUse:
    """One value of a fixed parameter. Without cells, the workbook does not state it."""

    name: str
    period: str
    cells: tuple[Cell, ...]
    value: float | None
    registered: float | None


@dataclass(frozen=True)
class InputUse:
    """The numbers of one quantity that were taken from the workbook as they stand."""

    name: str
    period: str
    cells: tuple[Cell, ...]
    values: tuple[float | None, ...]


@dataclass(frozen=True)
class ModelCheck:
    """The cross-check against a model."""

    id: str
    title: str
    # The first and the last period, in words.
    span: str
    # The workbook's claim and its cells; the model on its monitored data with the registered parameters.
    claimed: float | None
    total_cells: tuple[Cell, ...]
    recalculated: float | None
    materiality: Materiality
    periods: tuple[PeriodFigures, ...]
    equations: tuple[EquationUse, ...]
    parameters: tuple[ParameterUse, ...]
    monitored: tuple[InputUse, ...]
    # Counts of bound cells, and of the sets of inputs on which they were compared.
    inputs: int
    proven: int
    departing: int
    probes: int
    # Printed symbols by quantity name.
    unbound_quantities: Mapping[str, str]
    unbound_formulas: tuple[Cell, ...]
    # As a TOML file.
    binding: str
    # False if the figures are emissions, which are overstated rather than over-credited.
    credited: bool = True
    # The tCO2e that 1 in the cells of the claim stands for.
    scale: float = 1.0
    # What the totals are, if they are not reductions.
    meaning: str = ""

    def direction(self, tonnes: float) -> str:
        return ("over" if tonnes > 0 else "under") + ("-credited" if self.credited else "stated")

    def percent(self, tonnes: float | None) -> float | None:
        """Tonnes as a percentage of the claim."""
        return None if tonnes is None or not self.claimed else 100 * tonnes / abs(self.claimed)

    def is_material(self, tonnes: float | None) -> bool | None:
        percent = self.percent(tonnes)
        return None if percent is None else bool(percent) and abs(percent) >= self.materiality.percent

    @property
    def difference(self) -> float | None:
        """Positive is over-credited."""
        return None if self.claimed is None or self.recalculated is None else self.claimed - self.recalculated


@dataclass(frozen=True)
class CheckResult:
    path: str
    status: Status
    cells: CellCounts = CellCounts()
    # Open errors first, then warnings and notes, each by the size of its impact; waived findings last.
    findings: tuple[Finding, ...] = ()
    # Formulas whose saved result could not be confirmed, by reason.
    unchecked: Mapping[str, tuple[Cell, ...]] = field(default_factory=dict)
    model: ModelCheck | None = None
    engine: str = "native"
    sha256: str | None = None

    @classmethod
    def unreadable(cls, path: str, message: str) -> "CheckResult":
        return cls(path, Status.UNREADABLE, findings=(Finding("unreadable", Severity.ERROR, (), message),))

    def open_findings(self, severity: Severity) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity is severity and not finding.waived]
