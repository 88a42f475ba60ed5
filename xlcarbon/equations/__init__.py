"""What a model is declared with. This package needs only the standard library."""

from xlcarbon.equations.calculation import Calculation, DataError
from xlcarbon.equations.function import Equation, History, Monthly, Previous, Year, Years, equation
from xlcarbon.equations.layout import Layout
from xlcarbon.equations.model import Model
from xlcarbon.equations.periods import Period
from xlcarbon.equations.quantity import ModelError, Quantity, calculated, fixed, monitored
from xlcarbon.equations.symbolic import exp, ln, maximum, minimum

__all__ = [
    "Calculation",
    "DataError",
    "Equation",
    "History",
    "Layout",
    "Model",
    "ModelError",
    "Monthly",
    "Period",
    "Previous",
    "Quantity",
    "Year",
    "Years",
    "calculated",
    "equation",
    "exp",
    "fixed",
    "ln",
    "maximum",
    "minimum",
    "monitored",
]
