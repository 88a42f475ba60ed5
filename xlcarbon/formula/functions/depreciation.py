"""Depreciation of an asset that costs `cost` and is worth `salvage` after `life` periods."""

import math
from itertools import pairwise

from xlcarbon.formula.functions.adapter import excel
from xlcarbon.formula.rounding import round_decimal
from xlcarbon.formula.values import Unsupported, require

_MOST_PERIODS = 100_000


@excel("SLN")
def straight_line(cost: float, salvage: float, life: float) -> float:
    return (cost - salvage) / life


@excel("SYD")
def sum_of_years(cost: float, salvage: float, life: float, period: float) -> float:
    require(salvage >= 0 and 0 < period <= life)
    return (cost - salvage) * (life - period + 1) * 2 / (life * (life + 1))


@excel("DB", modern=True)
def fixed_declining(cost: float, salvage: float, life: float, period: float, months: int = 12) -> float:
    require(min(cost, salvage) >= 0 and life > 0 and 1 <= months <= 12 and 0 < period <= life + (months < 12))
    if not cost:
        return 0.0
    rate = round_decimal(1 - math.pow(salvage / cost, 1 / life), 3)
    first = cost * rate * months / 12
    if period < 2:
        return first
    amount = (cost - first) * (1 - rate) ** (int(period) - 2) * rate
    return amount * (12 - months) / 12 if int(period) > life else amount


@excel("DDB", modern=True)
def double_declining(cost: float, salvage: float, life: float, period: float, factor: float = 2.0) -> float:
    require(min(cost, salvage) >= 0 and factor > 0 and 0 < period <= life)
    rate = min(factor / life, 1.0)
    value = cost * math.pow(1 - rate, max(period - 1, 0))
    return max(min(value * rate, value - salvage), 0.0)


@excel("VDB", modern=True)
def variable_declining(
    cost: float,
    salvage: float,
    life: float,
    start: float,
    end: float,
    factor: float = 2.0,
    no_switch: bool = False,
) -> float:
    require(min(cost, factor) >= 0 and 0 <= start <= end <= life)
    if end > _MOST_PERIODS:
        raise Unsupported(f"VDB over more than {_MOST_PERIODS:,} periods")
    value, total = cost, 0.0
    # A fractional start makes the first period a short one, and the others follow on from it.
    edges = [0.0] * (start % 1 > 0) + [start % 1 + count for count in range(math.ceil(end) + 1)]
    for period, following in pairwise(edge for edge in edges if edge < end + 1):
        amount = min(value * factor / life, value - salvage)
        if not no_switch:
            amount = max(amount, (value - salvage) / (life - period))
        total += amount * max(min(end, following) - max(start, period), 0)
        value -= amount * (following - period)
    return total
