"""What a user asks about: a quantity by name, symbol or equation number, and perhaps a period."""

import difflib
import re
from contextlib import suppress
from typing import NamedTuple

from xlcarbon.equations import Equation, Model, ModelError, Quantity
from xlcarbon.equations.vocabulary import Vocabulary
from xlcarbon.errors import XlcarbonError
from xlcarbon.monitoring.overrides import find_quantity

_HEADLINE = ("total", "result")
_WITH_PERIOD = re.compile(r"(.+?)(?:\[([^\[\]]*)\]|@([^@]*))", re.DOTALL)
_LIKE_A_NUMBER = re.compile(r"(?i)(eq[a-z]*\.? ?|[a-z]\.?|xc_\w+_)?\d[\d._\- ]*")


class Target(NamedTuple):
    quantity: Quantity
    # Only if it was asked for by its number.
    equation: Equation | None = None


def split_period(target: str, period: str | None) -> tuple[str, str | None]:
    """`name[2009]` and `name@2009` as the name and the period."""
    match = _WITH_PERIOD.fullmatch(target.strip())
    if not match:
        return target.strip(), period
    own = (match[2] or match[3] or "").strip()
    if own and period and own != period.strip():
        raise XlcarbonError(f"{target} names another period than --period {period}; give one of them")
    return match[1].strip(), own or period


def find_target(model: Model, text: str) -> Target | None:
    """None if the model has nothing of that name."""
    if text in model.glossary:
        return Target(model.glossary[text])
    if text.casefold() in _HEADLINE:
        return Target(model.glossary[model.reductions])
    if equation := _equation(model, text):
        return Target(model.glossary[equation.result], equation)
    if _LIKE_A_NUMBER.fullmatch(text) and not any(text == each.symbol for each in model.glossary.values()):
        return None
    return Target(find_quantity(model, text)) if Vocabulary(model.glossary.values()).find(text) else None


def nearest_target(model: Model, text: str) -> str | None:
    if _LIKE_A_NUMBER.fullmatch(text):
        numbers = [number for equation in model.equations for number in equation.numbers]
        return next(iter(difflib.get_close_matches(text[:100].upper(), numbers, n=1, cutoff=0.4)), None)
    nearest = Vocabulary(model.glossary.values()).nearest(text)
    return nearest.name if nearest else None


def _equation(model: Model, text: str) -> Equation | None:
    number = re.sub(r"(?i)^eq(uation)?\.? ?", "", text.strip("()"))
    for spelling in (text, number, f"Eq. {number}"):
        with suppress(ModelError):
            return model.equation(spelling)
    return next((each for each in model.equations if text.upper() in model.excel_names(each)), None)
