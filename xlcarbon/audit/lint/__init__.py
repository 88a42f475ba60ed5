"""Signs of a slip in any workbook, of a known model or not. One module holds each family of rules."""

from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint import circular, copies, errors, hidden, links, settings, sums, text_numbers
from xlcarbon.audit.lint.subject import Subject
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.model import Workbook
from xlcarbon.workbook.reader import paused_collector

__all__ = ["lint"]

# Where two rules point at the same cells, the earlier says more.
_FAMILIES = (circular, errors, sums, copies, text_numbers, hidden, links, settings)
_ABOUT_ONE_FORMULA = ("short-sum", "broken-run")


def lint(book: Workbook, calculator: Calculator) -> list[Finding]:
    """Warnings, then notes, each in reading order. `expected` is set where the mend is plain."""
    findings: list[Finding] = []
    with paused_collector():
        subject = Subject(book, calculator)
        explained = set()
        for family in _FAMILIES:
            for finding in family.findings(subject):
                if finding.kind in _ABOUT_ONE_FORMULA:
                    if finding.cells[0] in explained:
                        continue
                    explained.update(finding.cells)
                findings.append(finding)
    tabs = {name: tab for tab, name in enumerate(book.sheets)}

    def place(finding: Finding) -> tuple[bool, list[tuple[int, int, int]]]:
        first = [(tabs[sheet], row, column) for sheet, row, column in finding.cells[:1]]
        return finding.severity is Severity.NOTE, first

    return sorted(findings, key=place)
