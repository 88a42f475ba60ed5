"""Find the workbooks under folders, and do one job on each of them within limits of time and memory."""

from xlcarbon.audit.archive.limits import Limits
from xlcarbon.audit.archive.outcome import Outcome
from xlcarbon.audit.archive.run import run_over
from xlcarbon.audit.archive.search import Search, find_workbooks

__all__ = ["Limits", "Outcome", "Search", "find_workbooks", "run_over"]
