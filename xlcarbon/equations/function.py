"""A published equation: a plain function whose parameters are named after quantities."""

import functools
import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Any

from xlcarbon.equations.expression import Expression, Variable
from xlcarbon.equations.quantity import ModelError, Quantity
from xlcarbon.equations.symbolic import trace


class Take(StrEnum):
    """How an argument takes its quantity."""

    # This period's value; for a result that is itself monthly, this month's.
    VALUE = "value"
    MONTHS = "months"
    # The quantity in every year up to and including this one.
    HISTORY = "history"
    # The quantity in the year before, and 0 in the first year. An equation may take its own result so.
    PREVIOUS = "previous"
    # The years of that history, and the current year. These two are no quantities.
    YEARS = "years"
    YEAR = "year"


Monthly = Annotated[Sequence[float], Take.MONTHS]
History = Annotated[Sequence[float], Take.HISTORY]
Previous = Annotated[float, Take.PREVIOUS]
Years = Annotated[Sequence[float], Take.YEARS]
Year = Annotated[float, Take.YEAR]


@dataclass(frozen=True, slots=True)
class Argument:
    name: str
    take: Take

    @property
    def quantity(self) -> str | None:
        """The name of its quantity in the glossary; None for the years."""
        return None if self.take in (Take.YEARS, Take.YEAR) else self.name

    @property
    def is_series(self) -> bool:
        return self.take in (Take.MONTHS, Take.HISTORY, Take.YEARS)


class Equation:
    """Call it as the function it wraps. It checks nothing: see `Quantity.problem` and `Model.calculate`."""

    def __init__(self, function: Callable[..., float], numbers: tuple[str, ...], result: str | None) -> None:
        functools.update_wrapper(self, function)
        self.function = function
        self.name = function.__name__
        # As printed. A relation that the document states without a number has none.
        self.numbers = numbers
        # The name of the quantity that it gives.
        self.result = result or self.name
        self.arguments = _arguments(function)
        # For a copy made by `for_part`: the equation that it copies, and the part.
        self.copy_of: tuple[Equation, str] | None = None

    def __call__(self, *arguments: Any, **named: Any) -> float:
        return self.function(*arguments, **named)

    def __repr__(self) -> str:
        return f"<Equation {self.label}>"

    @property
    def label(self) -> str:
        """How to cite it: its first printed number, or else its name."""
        return self.numbers[0] if self.numbers else self.name

    @property
    def summary(self) -> str:
        """The first paragraph of the docstring."""
        return " ".join(inspect.cleandoc(self.function.__doc__ or "").split("\n\n")[0].split())

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names of the quantities that it takes, but for its own result of the year before."""
        own = Argument(self.result, Take.PREVIOUS)
        return tuple(argument.name for argument in self.arguments if argument.quantity and argument != own)

    def for_part(self, part: str, glossary: Iterable[Quantity]) -> "Equation":
        """This equation for one of several like parts, such as the waste type `food`.

        It gives `food_` and its result's name. A parameter `doc` takes `food_doc` if the glossary has that.
        """
        known = {quantity.name for quantity in glossary}
        parameters = [
            each.replace(name=own) if (own := f"{part}_{each.name}") in known else each
            for each in inspect.signature(self.function, eval_str=True).parameters.values()
        ]
        names = [each.name for each in parameters]

        def function(*arguments: Any, **named: Any) -> float:
            return self.function(*arguments, *[named[name] for name in names[len(arguments) :]])

        function.__name__, function.__doc__ = f"{part}_{self.name}", self.function.__doc__
        vars(function)["__signature__"] = inspect.Signature(parameters)
        numbers = tuple(f"{number} ({part})" for number in self.numbers)
        copy = Equation(function, numbers, f"{part}_{self.result}")
        copy.copy_of = self, part
        return copy

    @functools.cached_property
    def expression(self) -> Expression:
        """The right-hand side as a tree, whose variables are named after the arguments."""
        try:
            return trace(self.function, (Variable(each.name, each.is_series) for each in self.arguments))
        except Exception as error:  # The function is a user's, and can raise anything.
            raise ModelError(f"equation {self.name}: {error}") from error


def equation(*numbers: str, result: str | None = None) -> Callable[[Callable[..., float]], Equation]:
    """Declare a function as the equation printed under these numbers.

    It gives the quantity that it is named after, or `result`. A parameter takes the quantity of its name:
    this period's value, unless it is annotated `Monthly`, `History` or `Previous`. `Years` and `Year` give
    the years.
    """
    if not all(isinstance(number, str) for number in numbers):
        raise ModelError('write @equation("Eq. 1") with the printed number as text, or @equation()')
    return lambda function: Equation(function, numbers, result)


def _arguments(function: Callable[..., float]) -> tuple[Argument, ...]:
    arguments = []
    for parameter in inspect.signature(function, eval_str=True).parameters.values():
        if parameter.kind is not parameter.POSITIONAL_OR_KEYWORD or parameter.default is not parameter.empty:
            raise ModelError(
                f"equation {function.__name__}: {parameter.name} must be a plain parameter without a "
                "default; a fixed value belongs in the glossary"
            )
        marks = [mark for mark in getattr(parameter.annotation, "__metadata__", ()) if isinstance(mark, Take)]
        arguments.append(Argument(parameter.name, marks[0] if marks else Take.VALUE))
    return tuple(arguments)


def equations_in(*modules: object) -> list[Equation]:
    """The equations that these modules declare, in order."""
    return [found for module in modules for found in vars(module).values() if isinstance(found, Equation)]
