"""Operators and functions of single values, applied to columns.

A kernel is the quick way for ordinary numbers. Wherever Excel has a rule of its own it gives NaN, and the
calculator's function is called for those scenarios, so that no such rule is written twice.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, reduce
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from xlcarbon.formula import operators
from xlcarbon.formula.functions import arithmetic, information, logic
from xlcarbon.formula.sweep.columns import (
    BLANK,
    ERROR,
    GAP,
    LOGICAL,
    NUMBER,
    TEXT,
    Column,
    Gap,
    Item,
    Numbers,
    with_flaws,
)

# Closer than this, relatively, Excel may take two numbers for equal.
_CLOSE = 1e-13
# Powers of ten up to this one are exact.
_MOST_PLACES = 22


class Kernel(NamedTuple):
    compute: Callable[..., Numbers]
    gives: int = NUMBER
    # The last kind of operand whose number it may use.
    takes: int = LOGICAL


def apply(function: Callable[..., Any], operands: Sequence[Column]) -> Column:
    """What the calculator's `function` gives in each scenario."""
    if not any(operand.varies for operand in operands):
        items = [operand.item() for operand in operands]
        return Column.constant(_unless_gap(function, *items))
    if function in _KIND_TESTS:
        holds = np.isin(operands[0].kind, _KIND_TESTS[function])
        result = Column(holds.astype(float), np.full(holds.shape, LOGICAL, np.uint8))
        return with_flaws(result if holds.ndim else Column.constant(bool(holds)), operands, GAP)
    if kernel := _KERNELS.get((function, len(operands))):
        return _by_kernel(kernel, function, operands)
    rows = np.arange(max(operand.numbers.size for operand in operands))
    return Column.of(_one_by_one(function, operands, rows))


def _unless_gap(function: Callable[..., Any], *items: Item) -> Any:
    for item in items:
        if type(item) is Gap:
            return item
    return function(*items)


def _one_by_one(function: Callable[..., Any], operands: Sequence[Column], rows: Any) -> list[Item]:
    once = lru_cache(maxsize=None, typed=True)(lambda *items: _unless_gap(function, *items))
    return list(map(once, *[operand.items(rows) for operand in operands]))


def _by_kernel(kernel: Kernel, function: Callable[..., Any], operands: Sequence[Column]) -> Column:
    numbers = kernel.compute(*[operand.numbers for operand in operands])
    kinds = None if kernel.gives == NUMBER else np.full(len(numbers), kernel.gives, np.uint8)
    sure = np.isfinite(numbers)
    mixed = [operand.kinds for operand in operands if operand.kinds is not None]
    if not mixed and sure.all():
        return Column(numbers, kinds)
    result = Column(np.where(sure, numbers, 0.0), kinds)
    if mixed:
        result = with_flaws(result, operands)
        sure |= reduce(np.maximum, mixed) >= ERROR
        for each in mixed:
            sure &= (each <= kernel.takes) | (each >= ERROR)
    rows = np.flatnonzero(~sure)
    if not len(rows):
        return result
    if not result.varies:
        result = _repeated(result, len(numbers))
    return result.with_items(rows, _one_by_one(function, operands, rows))


def _repeated(column: Column, size: int) -> Column:
    parts = column.numbers, column.kinds, column.objects
    return Column(*[None if part is None else np.broadcast_to(part, size) for part in parts])


def _add_last(left: Numbers, right: Numbers) -> Numbers:
    total = left + right
    return np.where((np.abs(total) < _CLOSE * np.abs(left)) & (total != 0), np.nan, total)


def _comparison(test: Callable[[Numbers, Numbers], Any]) -> Kernel:
    def compute(left: Numbers, right: Numbers) -> Numbers:
        close = (np.abs(left - right) < _CLOSE * np.abs(left)) & (left != right)
        return np.where(close, np.nan, test(left, right))

    return Kernel(compute, LOGICAL, takes=BLANK)


def _libm(function: Callable[..., float], is_safe: Callable[..., Any]) -> Kernel:
    """numpy's own exp, log and power can differ from the calculator's in the last digit."""

    def compute(*operands: Numbers) -> Numbers:
        safe = is_safe(*operands)
        lists = [np.where(safe, operand, 1.0).tolist() for operand in operands]
        return np.where(safe, np.fromiter(map(function, *lists), float, len(safe)), np.nan)

    return Kernel(compute)


def _is_plain_power(base: Numbers, exponent: Numbers) -> Any:
    return ((base > 0) | (exponent % 1 == 0)) & (np.abs(exponent * np.log(np.abs(base))) < 700)


def _round(number: Numbers, places: Numbers) -> Numbers:
    if places.ndim or places % 1 or not 0 <= places <= _MOST_PLACES:
        return (number + places) * np.nan
    scale = float(10 ** int(places))
    scaled = number * scale
    whole = np.rint(scaled)
    clear_of_a_half = 0.5 - np.abs(scaled - whole) > _CLOSE * np.abs(scaled)
    return np.where(clear_of_a_half, whole / scale + 0.0, np.nan)


def _floor(number: Numbers) -> Numbers:
    distance = np.abs(number - np.rint(number))
    clear = (distance > _CLOSE * np.abs(number)) | ((distance == 0) & (np.abs(number) < 1 / _CLOSE))
    return np.where(clear, np.floor(number), np.nan)


_POWER = _libm(math.pow, _is_plain_power)
_OF_ONE = {
    operators.negate: Kernel(lambda number: 0.0 - number),
    operators.percent: Kernel(lambda number: number / 100.0),
    arithmetic.abs_: Kernel(np.abs),
    arithmetic.sqrt: Kernel(np.sqrt),
    arithmetic.exp: _libm(math.exp, lambda number: number < 700),
    arithmetic.ln: _libm(math.log, lambda number: number > 0),
    arithmetic.log10: _libm(math.log10, lambda number: number > 0),
    arithmetic.log: _libm(math.log10, lambda number: number > 0),
    arithmetic.int_: Kernel(_floor),
    logic.not_: Kernel(lambda number: (number == 0).astype(float), LOGICAL),
}
_OF_TWO = {
    operators.add: Kernel(np.add),
    operators.subtract: Kernel(np.subtract),
    operators.multiply: Kernel(np.multiply),
    operators.divide: Kernel(np.divide),
    operators.add_last: Kernel(_add_last),
    operators.subtract_last: Kernel(lambda left, right: _add_last(left, -right)),
    operators.power: _POWER,
    operators.equal: _comparison(np.equal),
    operators.unequal: _comparison(np.not_equal),
    operators.less: _comparison(np.less),
    operators.less_or_equal: _comparison(np.less_equal),
    operators.greater: _comparison(np.greater),
    operators.greater_or_equal: _comparison(np.greater_equal),
    arithmetic.power: _POWER,
    arithmetic.round_: Kernel(_round),
}
# By function and number of operands.
_KERNELS: Mapping[tuple[object, int], Kernel] = MappingProxyType(
    {(function, 1): kernel for function, kernel in _OF_ONE.items()}
    | {(function, 2): kernel for function, kernel in _OF_TWO.items()}
)
_KIND_TESTS: Mapping[object, int] = MappingProxyType(
    {
        information.is_number: NUMBER,
        information.is_blank: BLANK,
        information.is_logical: LOGICAL,
        information.is_text: TEXT,
        information.is_error: ERROR,
    }
)
