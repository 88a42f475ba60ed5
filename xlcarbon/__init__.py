"""Check, calculate and convert the spreadsheets behind carbon credits."""

from xlcarbon.errors import XlcarbonError
from xlcarbon.version import __version__

__all__ = ["XlcarbonError", "__version__"]
