"""A project's own monitoring data: read as people keep it, and calculated under the monitoring rules."""

from xlcarbon.monitoring.notes import Note
from xlcarbon.monitoring.report import Report, run

__all__ = ["Note", "Report", "run"]
