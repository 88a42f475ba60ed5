"""A spreadsheet function: what a host must know to offer it, and the call."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from xlcarbon.equations import Model
from xlcarbon.equations.function import Argument, Equation
from xlcarbon.equations.periods import FIRST_YEAR, LAST_YEAR
from xlcarbon.equations.quantity import Quantity, Role, monitored
from xlcarbon.udf.values import NUM, OMITTED, VALUE, FunctionError, Result, number

# Excel refuses a longer description, and a workbook whose name has a longer comment.
LONGEST_HELP = 255


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    help: str
    optional: bool = False
    # The registered value, which stands in when the argument is left out.
    default: float | None = None
    # Whether it takes a whole row or column at once.
    series: bool = False
    quantity: Quantity | None = None

    @property
    def valid(self) -> tuple[float, float]:
        return self.quantity.valid if self.quantity else (-math.inf, math.inf)

    def number(self, value: object, place: str = "") -> float:
        """The number in one cell of the argument, within the quantity's range."""
        if value is OMITTED and self.default is not None:
            return self.default
        found = number(value, self.name + place)
        if problem := self.quantity and self.quantity.problem(found):
            raise FunctionError(NUM, f"{self.name}{place}: {problem}")
        return found


@dataclass(frozen=True, slots=True)
class SheetFunction:
    """Call it with the arguments of the formula. It returns a number, text or rows, or raises FunctionError.

    An argument is a float, a bool, text, None for a blank, the text of an error (`#N/A`), a list of rows of
    those, or OMITTED. Arguments at the end may simply be left out.
    """

    name: str
    description: str
    parameters: tuple[Parameter, ...]
    # Takes one argument for each parameter.
    calculate: Callable[..., Result]
    model: Model | None = None
    # The equation that it is, if it is one.
    equation: Equation | None = None
    # Whether any number of arguments may stand for the last parameter.
    variadic: bool = False

    @property
    def dotted_name(self) -> str:
        """Its name as a LAMBDA and in LibreOffice: `XC.HEAP_EQ2`."""
        return self.name.replace("_", ".", 1)

    @property
    def category(self) -> str:
        return f"xlcarbon {self.model.id}" if self.model else "xlcarbon"

    def __call__(self, *arguments: object) -> Result:
        absent = len(self.parameters) - len(arguments)
        if absent < 0 and not self.variadic:
            raise FunctionError(VALUE, f"{self.name} takes at most {len(self.parameters)} arguments")
        return self.calculate(*arguments, *[OMITTED] * absent)


def prefix(model: Model) -> str:
    """What the names of a model's functions start with: `XC_HEAP_`."""
    return f"XC_{model.id.upper().replace('-', '_')}_"


def parameters_of(model: Model, equation: Equation) -> tuple[Parameter, ...]:
    """In the printed order, but measured quantities first, then those registered by year, then constants."""

    def rank(parameter: Parameter) -> tuple[bool, bool]:
        return parameter.optional, parameter.quantity is not None and parameter.quantity.role is Role.FIXED

    return tuple(sorted((_parameter(model, argument) for argument in equation.arguments), key=rank))


def _parameter(model: Model, argument: Argument) -> Parameter:
    layout = " A row or a column." if argument.is_series else ""
    if not argument.quantity:
        what = "The year of each value." if argument.is_series else "The year to calculate."
        # A date or a running number in place of a year would decay everything to a silent zero.
        year = monitored(argument.name, "y", "Year", "-", valid=(FIRST_YEAR, LAST_YEAR))
        return Parameter(argument.name, f"[year] {what}{layout}", series=argument.is_series, quantity=year)
    quantity = model.glossary[argument.name]
    registered = quantity.registered if quantity.role is Role.FIXED and not argument.is_series else None
    default = float(registered) if isinstance(registered, int | float) else None
    note = layout if default is None else f" If left out, the registered {default:.10g}."
    description = clipped(f"[{unit_text(quantity)}] {quantity.symbol}: {quantity.description}.", note)
    return Parameter(argument.name, description, default is not None, default, argument.is_series, quantity)


def unit_text(quantity: Quantity) -> str:
    return "no unit" if quantity.unit in ("", "-") else quantity.unit


def clipped(start: str, end: str = "") -> str:
    """One line of help within Excel's limit, shortened before `end`."""
    start, room = " ".join(start.split()), LONGEST_HELP - len(end)
    return (start if len(start) <= room else start[: room - 3] + "...") + end
