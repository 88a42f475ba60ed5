"""Numbers, series and equations with their values, written for a reader."""

from collections.abc import Mapping, Sequence

from xlcarbon.equations import Equation, Model
from xlcarbon.equations.render import to_text

_MOST_TERMS = 3
_MOST_VALUES = 6


def number(value: float, separator: str = ",") -> str:
    """Seven significant digits, but three decimals of anything that tonnes could be."""
    if 1e4 <= abs(value) < 1e15:
        return f"{value:{separator}.3f}".rstrip("0").rstrip(".")
    return f"{value + 0.0:{separator}.7g}"


def unit_text(unit: str) -> str:
    return "" if unit == "-" else unit


def series_text(values: Sequence[float]) -> str:
    """The values if they are few, or else their count and extremes."""
    if len(values) <= _MOST_VALUES:
        return "; ".join(map(number, values))
    low, high = number(min(values)), number(max(values))
    return f"{len(values):,} values" + (f", all {low}" if low == high else f" between {low} and {high}")


def in_symbols(model: Model, equation: Equation) -> str:
    return (
        f"{model.glossary[equation.result].symbol} = {to_text(equation.expression, model.symbols(equation))}"
    )


def in_numbers(model: Model, equation: Equation, arguments: Mapping[str, float | Sequence[float]]) -> str:
    """The right-hand side with its values. A long series keeps its symbol."""
    symbols = model.symbols(equation)
    texts: dict[str, str | list[str]] = {}
    for name, value in arguments.items():
        if not isinstance(value, Sequence):
            texts[name] = number(value, "")
        else:
            texts[name] = symbols[name] if len(value) > _MOST_TERMS else [number(each, "") for each in value]
    return to_text(equation.expression, texts)


def long_series(
    model: Model, equation: Equation, arguments: Mapping[str, float | Sequence[float]]
) -> dict[str, str]:
    """What each symbol that `in_numbers` kept stands for."""
    symbols, texts = model.symbols(equation), {}
    for argument in equation.arguments:
        values = arguments[argument.name]
        if isinstance(values, Sequence) and len(values) > _MOST_TERMS:
            years = f"{values[0]:g} to {values[-1]:g}"
            texts[symbols[argument.name]] = series_text(values) if argument.quantity else years
    return texts
