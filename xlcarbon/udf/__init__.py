"""Equations as spreadsheet functions. The table of functions needs only the standard library."""

from xlcarbon.udf.function import SheetFunction
from xlcarbon.udf.table import find_function, function_table
from xlcarbon.udf.values import OMITTED, FunctionError

__all__ = ["OMITTED", "FunctionError", "SheetFunction", "find_function", "function_table"]
