"""The spreadsheet functions, a module a family. A family is imported when a formula first needs it."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from types import MappingProxyType

from xlcarbon.formula.functions.adapter import Function

# The most used come first, since the search for a name stops at its family.
FAMILIES = (
    *("logic", "aggregates", "arithmetic", "lookup", "conditional", "information", "references", "text"),
    *("dates", "statistics", "subtotals", "formatting", "finance", "database", "arrays", "environment"),
    *("regression", "distributions", "units", "integers", "matrices", "depreciation", "mapping", "splitting"),
    *("radixes", "securities", "complex_numbers", "patterns", "sampling"),
)


@cache
def family(module: str) -> Mapping[str, Function]:
    members = vars(import_module(f"{__name__}.{module}")).values()
    groups = (member if isinstance(member, tuple) else (member,) for member in members)
    functions = [member for group in groups for member in group if isinstance(member, Function)]
    return MappingProxyType({name: function for function in functions for name in function.names})


@cache
def find_function(name: str) -> Function | None:
    """Our own implementation of the function with this name (in capitals, without `_xlfn.`)."""
    return next((family(module)[name] for module in FAMILIES if name in family(module)), None)
