"""The criteria of COUNTIF, SUMIFS and the database functions."""

import operator
import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import Any

from xlcarbon.formula.coercion import text_order
from xlcarbon.formula.functions.matching import match_key, wildcard_pattern
from xlcarbon.formula.serial_dates import counts_from_1904
from xlcarbon.formula.typed_text import AmbiguousText, read_number
from xlcarbon.formula.values import Grid
from xlcarbon.workbook.model import ErrorValue, Value

_ORDERS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_WORDS: dict[str, Value] = {"TRUE": True, "FALSE": False} | {error.value: error for error in ErrorValue}
_RELATION = re.compile("<>|<=|>=|[<>=]|")


class Ascending(list[int]):
    """Positions in order."""

    __slots__ = ()

    def holds(self, position: int) -> bool:
        index = bisect_left(self, position)
        return index < len(self) and self[index] == position


Groups = dict[Hashable, Ascending]


def _groups(cells: Grid) -> Groups:
    """The positions of each distinct value, so that a criterion is tried once on each."""
    groups: Groups = defaultdict(Ascending)
    for position, key in enumerate(map(match_key, cells.values())):
        groups[key].append(position)
    return dict(groups)


def _numeric_texts(cells: Grid) -> dict[float, list[Hashable]]:
    """Texts that count as equal to a number, or that may."""
    texts: dict[float, list[Hashable]] = defaultdict(list)
    for key in cells.memo("groups", _groups):
        try:
            if type(key) is str and (number := read_number(key)) is not None:
                texts[number].append(key)
        except AmbiguousText as ambiguous:
            for number in ambiguous.readings:
                texts[number].append(ambiguous)
    return dict(texts)


@lru_cache(maxsize=4096)
def _parse(criterion: str, date1904: bool) -> tuple[str, Value]:
    """The date system is an argument only so that the cache tells the two apart."""
    relation = _RELATION.findall(criterion)[0]
    text = criterion[len(relation) :]
    number = read_number(text)
    return relation, _WORDS.get(text.upper(), text) if number is None else number


def _split(criterion: Value, cells: Grid) -> tuple[str, Value]:
    if type(criterion) is not str:
        return "", 0.0 if criterion is None else criterion
    try:
        return _parse(criterion, counts_from_1904())
    except AmbiguousText as ambiguous:
        relation = _RELATION.findall(criterion)[0]
        # A label such as "1-5" is only text, unless there are numbers that it could be meant for.
        if relation in _ORDERS or cells.memo("groups", _groups).keys() & ambiguous.readings:
            raise
        return relation, criterion[len(relation) :]


def _equal_keys(operand: Value, cells: Grid, groups: Groups, relation: str) -> list[Hashable]:
    if operand == "":
        return [None] if relation else [None, ""]
    if type(operand) is str and ("*" in operand or "?" in operand or "~~" in operand):
        matches = wildcard_pattern(operand).match
        return [key for key in groups if type(key) is str and matches(key)]
    if type(operand) is not float or relation == "<>":
        return [match_key(operand)]
    texts = cells.memo("numeric texts", _numeric_texts).get(operand, [])
    for text in texts:
        if isinstance(text, AmbiguousText):
            raise text
    return [operand, *texts]


def _ordered_keys(operand: Value, groups: Groups, holds: Callable[[Any, Any], bool]) -> list[Hashable]:
    if type(operand) is str:
        bound = text_order(operand)
        return [key for key in groups if operand and type(key) is str and holds(text_order(key), bound)]
    if type(operand) is bool:
        return [(truth,) for truth in (False, True) if holds(truth, operand)]
    errors: list[Hashable] = list(ErrorValue)
    return [error for error in errors if holds(errors.index(error), errors.index(operand))]


def _by_size(cells: Grid) -> Sequence[int]:
    """A range if the numbers stand together and in order, as dates do: then so does every slice of it."""
    values: list[Any] = cells.values()
    found = sorted((at for at, value in enumerate(values) if type(value) is float), key=values.__getitem__)
    run = range(found[0], found[0] + len(found)) if found else range(0)
    return run if found == list(run) else found


def _beyond(cells: Grid, relation: str, bound: float) -> Sequence[int]:
    positions = cells.memo("by size", _by_size)
    values: list[Any] = cells.values()
    cut = (bisect_left if relation in ("<", ">=") else bisect_right)(positions, bound, key=values.__getitem__)
    return positions[:cut] if "<" in relation else positions[cut:]


def matching(cells: Grid, criterion: Value) -> Sequence[int]:
    """The positions, counted row by row but in no order, of the values that meet a criterion."""
    relation, operand = _split(criterion, cells)
    if relation in _ORDERS and type(operand) is float:
        return _beyond(cells, relation, operand)
    groups = cells.memo("groups", _groups)
    if relation in _ORDERS:
        keys = _ordered_keys(operand, groups, _ORDERS[relation])
    else:
        keys = _equal_keys(operand, cells, groups, relation)
        if relation == "<>":
            keys = list(groups.keys() - keys)
    if len(keys) == 1:
        return groups.get(keys[0], ())
    return [position for key in keys for position in groups.get(key, ())]
