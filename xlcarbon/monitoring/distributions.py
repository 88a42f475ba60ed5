"""The distributions that an uncertain input may have, as users write them."""

import math
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from xlcarbon.equations import DataError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# 95 % of a normal distribution lies within this many standard deviations of its mean.
Z_95 = 1.959963984540054
FORMS = "5%, 10..20, -5%..10%, normal(MEAN, SD), triangular(LOW, MODE, HIGH) or lognormal(MEDIAN, GSD)"
_ARITY = {"uniform": 2, "normal": 2, "lognormal": 2, "triangular": 3}


@dataclass(frozen=True, slots=True)
class Distribution:
    text: str
    shape: str
    parameters: tuple[float, ...]
    # Whether a draw is a factor on the input's values, rather than the value itself.
    relative: bool

    def draw(self, generator: "np.random.Generator", count: int) -> "NDArray[np.float64]":
        first, second, *third = self.parameters
        if self.shape == "triangular":
            return generator.triangular(first, second, third[0], count)
        if self.shape == "lognormal":
            return generator.lognormal(math.log(first), math.log(second), count)
        return (generator.normal if self.shape == "normal" else generator.uniform)(first, second, count)


def parse_distribution(text: str) -> Distribution:
    """A lone percentage is a normal 95 % interval around the input; percentages are always changes to it."""
    compact = re.sub(r"\s|±|\+/?-", "", text.casefold().replace("−", "-"))
    if call := re.fullmatch(r"([a-z]+)\((.*)\)", compact):
        shape, words = call[1], re.split(";" if ";" in call[2] else ",", call[2])
    else:
        shape, words = ("uniform", compact.split("..")) if ".." in compact else ("normal", [compact])
    try:
        numbers = [float(word.removesuffix("%")) for word in words]
    except ValueError:
        numbers = []
    relative = any(word.endswith("%") for word in words)
    symmetric = relative and len(numbers) == 1 and shape in ("normal", "uniform", "triangular")
    mixed = relative and (
        shape.endswith("normal")
        or any(number and "%" not in word for number, word in zip(numbers, words, strict=False))
    )
    if not all(map(math.isfinite, numbers)) or not (
        symmetric or (len(numbers) == _ARITY.get(shape) and not mixed)
    ):
        raise DataError(f"{text!r} is not a distribution; write {FORMS}")
    if symmetric:
        half = numbers[0] / 100
        numbers = {
            "normal": [1, half / Z_95],
            "uniform": [1 - half, 1 + half],
            "triangular": [1 - half, 1, 1 + half],
        }[shape]
    elif relative:
        numbers = [1 + number / 100 for number in numbers]
    if problem := _problem(shape, numbers):
        raise DataError(f"{text!r}: {problem}")
    return Distribution(text.strip(), shape, tuple(numbers), relative)


def _problem(shape: str, numbers: list[float]) -> str | None:
    if shape == "normal":
        return None if numbers[1] > 0 else "the spread must be above 0"
    if shape == "lognormal":
        return (
            None if numbers[0] > 0 and numbers[1] > 1 else "the median must be above 0, and the GSD above 1"
        )
    rising = numbers == sorted(numbers) and 0 < numbers[-1] - numbers[0] < math.inf
    return None if rising else "the values must rise from lowest to highest"
