"""The values that pass between a spreadsheet and a function, whatever the host."""

import math
from collections.abc import Sequence
from enum import Enum
from typing import Any, Final

from xlcarbon.errors import XlcarbonError


class Omitted(Enum):
    OMITTED = "omitted"


# An argument that the formula leaves out, as opposed to a reference to a blank cell, which is None.
OMITTED: Final = Omitted.OMITTED

VALUE, NUM, NA = "#VALUE!", "#NUM!", "#N/A"
# An error cell is passed as its text.
ERRORS = frozenset(
    {VALUE, NUM, NA, "#NULL!", "#DIV/0!", "#REF!", "#NAME?", "#GETTING_DATA", "#SPILL!", "#CALC!"}
)

Grid = Sequence[Sequence[Any]]
Result = float | str | list[list[Any]]


class FunctionError(XlcarbonError):
    """A call that has no result: the error that its cell must show, and why."""

    def __init__(self, error: str, reason: str) -> None:
        super().__init__(f"{error} {reason}")
        self.error = error
        self.reason = reason


def grid(value: object) -> Grid:
    """A range as it is, a flat list as one row, and anything else as one cell."""
    if not isinstance(value, list | tuple):
        return ((value,),)
    rows = value if value and isinstance(value[0], list | tuple) else (value,)
    if not rows[0] or any(len(row) != len(rows[0]) for row in rows):
        raise FunctionError(VALUE, "a range is empty or not a rectangle")
    return rows


def shape(cells: Grid) -> tuple[int, int]:
    return len(cells), len(cells[0])


def single(value: object, what: str) -> object:
    """The content of an argument that must be one cell."""
    cells = grid(value)
    if shape(cells) != (1, 1):
        raise FunctionError(VALUE, f"{what} must be one cell, not a range")
    return cells[0][0]


def number(value: object, what: str) -> float:
    """The cell's number. Nothing is coerced: text that looks like a number is what SUM would skip."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        if math.isfinite(value):
            return float(value)
        raise FunctionError(NUM, f"{what} is not a finite number")
    _refuse_nothing(value, what)
    content = f"the text {value[:40]!r}" if isinstance(value, str) else str(value).upper()[:40]
    raise FunctionError(VALUE, f"{what} is {content}, not a number")


def text(value: object, what: str) -> str:
    """The text of an argument that must be one cell."""
    content = single(value, what)
    _refuse_nothing(content, what)
    if not isinstance(content, str):
        raise FunctionError(VALUE, f"{what} must be text")
    return content.strip()


def is_blank(value: object) -> bool:
    return value is None or value == ""


def _refuse_nothing(value: object, what: str) -> None:
    if value is OMITTED:
        raise FunctionError(VALUE, f"{what} is missing")
    if is_blank(value):
        raise FunctionError(VALUE, f"{what} is blank")
    if isinstance(value, str) and value in ERRORS:
        raise FunctionError(value, f"{what} is the error {value}")
