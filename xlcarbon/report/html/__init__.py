"""Check results as one self-contained, printable page for a verification file."""

from xlcarbon.report.html.page import write_report

__all__ = ["write_report"]
