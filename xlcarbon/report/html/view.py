"""What the page says of one workbook. The templates only lay it out."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import NamedTuple

from markupsafe import Markup

from xlcarbon.audit.check.result import CheckResult, EquationUse, InputUse, ParameterUse, Status
from xlcarbon.audit.explain.numbers import in_numbers, long_series, number, series_text
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.equations import Equation, Model, Quantity
from xlcarbon.report.html import maths
from xlcarbon.text import plural
from xlcarbon.workbook.address import Cell

# Of the open findings, and of the waived ones. The rest are counted by kind.
MOST_FINDINGS = 200
_ENGINES = {
    "native": "xlcarbon's own engine",
    "formulas": "the formulas package",
    "libreoffice": "LibreOffice",
}
_SHARES = (("baseline", "Baseline"), ("project", "Project"), ("leakage", "Leakage"))


class EquationRow(NamedTuple):
    use: EquationUse
    equation: Equation
    quantity: Quantity
    pieces: list[Markup]
    substituted: str
    # The symbol and the values of each series that is too long to substitute.
    series: dict[str, str]
    findings: list[int]


class ParameterRow(NamedTuple):
    use: ParameterUse
    quantity: Quantity
    # pass, fail, warning or none, and the same in words.
    tone: str
    verdict: str
    findings: list[int]


class InputRow(NamedTuple):
    use: InputUse
    quantity: Quantity
    values: str
    blanks: int


class PeriodRow(NamedTuple):
    period: str
    shares: list[float | None]
    reductions: float | None
    claimed: float | None

    @property
    def difference(self) -> float | None:
        return None if self.claimed is None or self.reductions is None else self.claimed - self.reductions


@dataclass(frozen=True)
class WorkbookView:
    # The start of every id in this workbook's part of the page.
    key: str
    result: CheckResult
    model: Model | None

    @property
    def name(self) -> str:
        return PurePath(self.result.path).name or "Workbook"

    @property
    def engine(self) -> str:
        return _ENGINES.get(self.result.engine, self.result.engine)

    def count(self, severity: str) -> int:
        return len(self.result.open_findings(Severity(severity)))

    @property
    def tone(self) -> str:
        """A pass with warnings must not look like a clean one."""
        status = self.result.status
        return "warning" if status is Status.PASS and self.count("warning") else status.value

    @property
    def verdict(self) -> str:
        counts = [plural(count, each) for each in ("error", "warning") if (count := self.count(each))]
        found = " and ".join(counts)
        match self.result.status:
            case Status.UNREADABLE:
                return "The file could not be checked."
            case Status.FAIL:
                return f"{found} found." if self.count("error") else f"{found} found, in a strict check."
            case Status.INCOMPLETE:
                return f"No error found{f', {found}' * bool(found)}; but not everything could be checked."
        if found:
            return f"No error found, but {found} to review."
        return f"No {'open ' * bool(self.waived)}error or warning{' found' * (not self.waived)}."

    @cached_property
    def findings(self) -> list[Finding]:
        """Those worth tonnes come first, by their size; then the rest, by severity."""
        ordered = [finding for finding in self.result.findings if not finding.waived]
        return sorted(
            ordered, key=lambda each: (each.severity is Severity.NOTE, -round(abs(each.impact_tco2e or 0), 3))
        )

    @cached_property
    def waived(self) -> list[Finding]:
        return [finding for finding in self.result.findings if finding.waived]

    @staticmethod
    def listed(findings: Sequence[Finding]) -> Sequence[Finding]:
        return findings[:MOST_FINDINGS]

    @staticmethod
    def unlisted(findings: Sequence[Finding]) -> list[str]:
        counts = Counter((each.kind, each.severity.value) for each in findings[MOST_FINDINGS:])
        return [plural(count, f"{kind} {severity}") for (kind, severity), count in counts.items()]

    @property
    def gross(self) -> float | None:
        """The impacts added up without their signs, where faults offset each other."""
        impacts = [impact for each in self.findings if (impact := round(each.impact_tco2e or 0, 3))]
        return sum(map(abs, impacts)) if impacts and min(impacts) < 0 < max(impacts) else None

    def _numbers_of(self, cells: Sequence[Cell], quantity: str | None) -> list[int]:
        """The numbers of the listed findings on these cells or this quantity."""
        return [
            index
            for index, each in enumerate(self.listed(self.findings), 1)
            if (quantity and each.quantity == quantity) or not set(cells).isdisjoint(each.cells)
        ]

    @property
    def share_headings(self) -> list[str]:
        return [heading for _, heading in self._shares]

    @cached_property
    def _shares(self) -> list[tuple[str, str]]:
        periods = self.result.model.periods if self.result.model else ()
        return [each for each in _SHARES if any(getattr(period, each[0]) is not None for period in periods)]

    def period_rows(self) -> list[PeriodRow]:
        """The last row is the total, whose claim is the workbook's own and no sum of ours."""
        check = self.result.model
        if check is None:
            return []
        rows = [
            PeriodRow(
                each.period, [getattr(each, name) for name, _ in self._shares], each.reductions, each.claimed
            )
            for each in check.periods
        ]
        columns = zip(*(row.shares for row in rows), strict=True)
        totals = [None if None in column else math.fsum(column) for column in columns]
        return [*rows, PeriodRow("Total", totals, check.recalculated, check.claimed)]

    def chart(self) -> Markup | None:
        periods = self.result.model.periods if self.result.model else ()
        if all(each.reductions is None and each.claimed is None for each in periods):
            return None
        # matplotlib takes longer to import than a small workbook takes to check.
        from xlcarbon.report.html.chart import chart_svg

        return chart_svg(periods, self.key, not self.result.model or self.result.model.credited)

    def equation_rows(self) -> Iterator[EquationRow]:
        model, check = self.model, self.result.model
        if model is None or check is None:
            return
        for use in check.equations:
            equation = next(each for each in model.equations if each.name == use.name)
            yield EquationRow(
                use,
                equation,
                model.glossary[equation.result],
                maths.pieces(model, equation),
                in_numbers(model, equation, use.arguments),
                long_series(model, equation, use.arguments),
                self._numbers_of(use.departing, equation.result if use.departing else None),
            )

    def parameter_rows(self) -> Iterator[ParameterRow]:
        model, check = self.model, self.result.model
        if model is None or check is None:
            return
        for use in check.parameters:
            about = [each for each in self.result.findings if each.quantity == use.name]
            tone, verdict = _parameter_verdict(use, about)
            numbers = [] if tone == "pass" else self._numbers_of(use.cells, use.name)
            yield ParameterRow(use, model.glossary[use.name], tone, verdict, numbers)

    def input_rows(self) -> Iterator[InputRow]:
        model, check = self.model, self.result.model
        if model is None or check is None:
            return
        for use in check.monitored:
            quantity, values = model.glossary[use.name], [each for each in use.values if each is not None]
            text = series_text(values)
            if quantity.additive and len(values) == len(use.values) > 1:
                text += f" (total {number(math.fsum(values))})"
            yield InputRow(use, quantity, text, len(use.values) - len(values))


def _parameter_verdict(use: ParameterUse, findings: Sequence[Finding]) -> tuple[str, str]:
    """A cell may hold the registered value while a formula has another typed in."""
    if any(each.kind == "derived-parameter" for each in findings) and use.value is not None:
        return "none", "derived"
    if use.cells and use.registered is None:
        return "warning", "not compared"
    if use.cells and (use.value is None or not math.isclose(use.value, use.registered or 0, rel_tol=1e-9)):
        return "fail", "differs"
    if any(each.kind == "parameter" and each.found and each.found.startswith("=") for each in findings):
        return "fail", "differs in a formula"
    return ("pass", "agrees") if use.cells else ("none", "no cell")
