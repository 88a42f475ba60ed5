"""The criteria of COUNTIF, SUMIFS and the database functions."""

import operator
import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import Any

from xlcarbon.formula.coercion import text_order
from xlcarbon.formula.functions.matching import match_key, wildcard_pattern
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

Groups = dict[Hashable, list[int]]


def _groups(cells: Grid) -> Groups:
    """The positions of each distinct value, so that a criterion is tried once on each."""
    groups: Groups = defaultdict(list)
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


def _split(criterion: Value, groups: Groups) -> tuple[str, Value]:
    if type(criterion) is not str:
        return "", 0.0 if criterion is None else criterion
    relation = _RELATION.findall(criterion)[0]
    text = criterion[len(relation) :]
    if text.upper() in _WORDS:
        return relation, _WORDS[text.upper()]
    try:
        number = read_number(text)
    except AmbiguousText as ambiguous:
        # A label such as "1-5" is only text, unless there are numbers that it could be meant for.
        if relation in _ORDERS or any(reading in groups for reading in ambiguous.readings):
            raise
        number = None
    return relation, text if number is None else number


def _equal_keys(operand: Value, cells: Grid, groups: Groups, relation: str) -> list[Hashable]:
    if operand == "":
        return [None] if relation else [None, ""]
    if type(operand) is str and re.search(r"[*?]|~~", operand):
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
    if type(operand) is float:
        return [key for key in groups if type(key) is float and holds(key, operand)]
    if type(operand) is str:
        bound = text_order(operand)
        return [key for key in groups if operand and type(key) is str and holds(text_order(key), bound)]
    if type(operand) is bool:
        return [(truth,) for truth in (False, True) if holds(truth, operand)]
    errors = list(ErrorValue)
    return [error for error in errors if holds(errors.index(error), errors.index(operand))]  # type: ignore[arg-type]


def matching(cells: Grid, criterion: Value) -> list[int]:
    """The positions, row by row and ascending, of the values that meet a criterion. Do not change the list."""
    groups = cells.memo("groups", _groups)
    relation, operand = _split(criterion, groups)
    if relation in _ORDERS:
        keys = _ordered_keys(operand, groups, _ORDERS[relation])
    else:
        keys = _equal_keys(operand, cells, groups, relation)
        if relation == "<>":
            keys = list(groups.keys() - keys)
    if len(keys) == 1:
        return groups.get(keys[0], [])
    return sorted([position for key in keys for position in groups.get(key, ())])
