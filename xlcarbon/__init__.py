"""Check, calculate and convert the spreadsheets behind carbon credits."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from xlcarbon.errors import XlcarbonError
from xlcarbon.version import __version__

if TYPE_CHECKING:
    from xlcarbon.api import CheckReport, ErrorValue, Workbook, check, diff, load

__all__ = ["CheckReport", "ErrorValue", "Workbook", "XlcarbonError", "__version__", "check", "diff", "load"]


def __getattr__(name: str) -> Any:
    # On first use, so that the models and the spreadsheet functions need only the standard library.
    if name in __all__:
        return getattr(import_module("xlcarbon.api"), name)
    raise AttributeError(f"module 'xlcarbon' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
