"""What one cell or one part of a formula holds across a batch of scenarios."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue, Value

Numbers = NDArray[np.float64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Gap:
    """Stands where a value could not be calculated, and names the cell where that began."""

    cell: Cell
    reason: str


Item = Value | Gap

# The kinds of item. From TEXT on they have no number, and from ERROR on they pass through operations.
NUMBER, BLANK, LOGICAL, TEXT, ERROR, GAP = range(6)
_KINDS = {float: NUMBER, type(None): BLANK, bool: LOGICAL, str: TEXT, ErrorValue: ERROR, Gap: GAP}


class NotVectorizable(Exception):
    """The formula must be calculated one scenario at a time."""


class Column:
    """An item for each scenario. With arrays of no dimension, it is the same item in all of them."""

    __slots__ = ("kinds", "numbers", "objects")

    def __init__(self, numbers: Any, kinds: Any = None, objects: Any = None) -> None:
        # Always finite: 1 or 0 for a logical, and 0 for whatever else is not a number.
        self.numbers: Numbers = numbers
        # None if all are numbers.
        self.kinds: NDArray[np.uint8] | None = kinds
        # The texts, errors and gaps, if there are any.
        self.objects: NDArray[np.object_] | None = objects

    @staticmethod
    def constant(item: object) -> "Column":
        if type(item) is float:
            return Column(np.float64(item))
        if type(item) not in _KINDS:
            raise NotVectorizable
        kind = _KINDS[type(item)]
        return Column(
            np.float64(item is True), np.uint8(kind), np.array(item, object) if kind >= TEXT else None
        )

    @staticmethod
    def of(items: Sequence[Item]) -> "Column":
        types = set(map(type, items))
        if not types <= _KINDS.keys():
            raise NotVectorizable
        if len(types) == 1 and items.count(items[0]) == len(items):
            return Column.constant(items[0])
        if types == {float}:
            return Column(np.array(items, float))
        return Column(
            np.array([item if type(item) is float else item is True for item in items], float),
            np.array([_KINDS[type(item)] for item in items], np.uint8),
            None if types <= {float, bool, type(None)} else np.array(items, object),
        )

    @property
    def varies(self) -> bool:
        return bool(self.numbers.ndim)

    @property
    def kind(self) -> NDArray[np.uint8] | np.uint8:
        return np.uint8(NUMBER) if self.kinds is None else self.kinds

    def item(self, row: int = 0) -> Item:
        at = row if self.numbers.ndim else ()
        if self.kinds is None or (kind := self.kinds[at]) == NUMBER:
            return float(self.numbers[at])
        if kind < TEXT:
            return None if kind == BLANK else bool(self.numbers[at])
        return cast(Item, np.asarray(self.objects)[at])

    def items(self, rows: NDArray[np.intp]) -> list[Item]:
        if not self.varies:
            return [self.item()] * len(rows)
        items = self.numbers[rows].astype(object)
        if self.kinds is not None:
            kinds = self.kinds[rows]
            items[kinds == BLANK] = None
            items[kinds == LOGICAL] = self.numbers[rows][kinds == LOGICAL] != 0
            if self.objects is not None:
                items[kinds >= TEXT] = self.objects[rows][kinds >= TEXT]
        return list(items.tolist())

    def with_items(self, rows: NDArray[np.intp], items: Sequence[Item]) -> "Column":
        """A copy of a column that varies, with other items in some rows."""
        part, size = Column.of(items), len(self.numbers)
        numbers, kinds, objects = self.numbers.copy(), np.full(size, self.kind), self.objects
        numbers[rows], kinds[rows] = part.numbers, part.kind
        if part.objects is not None:
            objects = np.empty(size, object) if objects is None else objects.copy()
            objects[rows] = part.objects
        return Column(numbers, kinds if kinds.any() else None, objects)


def select(mask: Mask | np.bool_, chosen: Column, other: Column) -> Column:
    """`chosen` where the mask is true, and `other` elsewhere."""
    if not mask.any():
        return other
    if mask.all():
        return chosen
    numbers = np.where(mask, chosen.numbers, other.numbers)
    if chosen.kinds is None and other.kinds is None:
        return Column(numbers)
    kinds = np.where(mask, chosen.kind, other.kind)
    highest = kinds.max()
    objects = (
        np.where(mask, np.asarray(chosen.objects), np.asarray(other.objects)) if highest >= TEXT else None
    )
    return Column(numbers, kinds if highest else None, objects)


def with_flaws(result: Column, operands: Sequence[Column], least: int = ERROR) -> Column:
    """The result, except where an operand is a gap or, failing that, an error: the first such operand."""
    flawed = [operand for operand in reversed(operands) if operand.objects is not None]
    for kind in range(least, GAP + 1):
        for operand in flawed:
            result = select(operand.kind == kind, operand, result)
    return result
