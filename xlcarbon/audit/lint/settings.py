"""Workbook settings that change or freeze results."""

from collections.abc import Iterator

from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint.subject import Subject


def findings(subject: Subject) -> Iterator[Finding]:
    if not subject.blocks:
        return
    if subject.book.manual_calculation:
        message = (
            "Calculation is set to manual, so results do not follow a changed input until F9 is pressed."
        )
        yield Finding("manual-calculation", Severity.WARNING, (), message)
    if subject.book.precision_as_displayed:
        message = "Precision as displayed is on, so every result is rounded to its number format."
        yield Finding("precision-as-displayed", Severity.WARNING, (), message)
