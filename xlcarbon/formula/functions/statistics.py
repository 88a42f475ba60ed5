"""Statistics of one set of numbers."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable

from xlcarbon.formula.coercion import significant
from xlcarbon.formula.functions.adapter import ArrayOperand, Function, Matrix, excel, to_grid
from xlcarbon.formula.functions.collect import number_rows, numbers, pieces
from xlcarbon.formula.rounding import round_decimal
from xlcarbon.formula.values import DIV0, NA, Array, Grid, Operand, require


def mean(values: list[float]) -> float:
    return math.fsum(values) / len(values)


def deviations(values: list[float]) -> list[float]:
    centre = values[0] if values and min(values) == max(values) else mean(values)
    return [value - centre for value in values]


def _moment(values: list[float], power: int) -> float:
    return math.fsum(deviation**power for deviation in deviations(values))


def variance(values: list[float], sample: bool = True) -> float:
    return _moment(values, 2) / (len(values) - sample)


def _spread(names: str, sample: bool, finish: Callable[[float], float], everything: bool = False) -> Function:
    def body(*operands: Operand) -> float:
        return finish(variance(numbers(*operands, everything=everything), sample))

    return Function(tuple(names.split()), body)


var_sample = _spread("VAR VAR.S", True, float)
var_population = _spread("VARP VAR.P", False, float)
stdev_sample = _spread("STDEV STDEV.S", True, math.sqrt)
stdev_population = _spread("STDEVP STDEV.P", False, math.sqrt)
var_sample_of_all = _spread("VARA", True, float, everything=True)
var_population_of_all = _spread("VARPA", False, float, everything=True)
stdev_sample_of_all = _spread("STDEVA", True, math.sqrt, everything=True)
stdev_population_of_all = _spread("STDEVPA", False, math.sqrt, everything=True)


def _some(*operands: Operand) -> list[float]:
    values = numbers(*operands)
    require(values)
    return values


@excel("DEVSQ")
def squared_deviations(*operands: Operand) -> float:
    return _moment(_some(*operands), 2)


@excel("AVEDEV")
def average_deviation(*operands: Operand) -> float:
    return mean([abs(deviation) for deviation in deviations(_some(*operands))])


@excel("GEOMEAN")
def geometric_mean(*operands: Operand) -> float:
    values = _some(*operands)
    require(min(values) > 0)
    return math.exp(mean([math.log(value) for value in values]))


@excel("HARMEAN")
def harmonic_mean(*operands: Operand) -> float:
    values = numbers(*operands)
    require(values, NA)
    require(min(values) > 0)
    return 1 / mean([1 / value for value in values])


@excel("SKEW")
def skew(*operands: Operand) -> float:
    values = numbers(*operands)
    count = len(values)
    return _moment(values, 3) / math.pow(variance(values), 1.5) * count / ((count - 1) * (count - 2))


@excel("SKEW.P")
def skew_population(*operands: Operand) -> float:
    values = numbers(*operands)
    require(len(values) > 2, DIV0)
    return _moment(values, 3) / math.pow(variance(values, sample=False), 1.5) / len(values)


@excel("KURT")
def kurtosis(*operands: Operand) -> float:
    values = numbers(*operands)
    n = len(values)
    fourth = _moment(values, 4) / variance(values) ** 2
    return (n * (n + 1) / (n - 1) * fourth - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3))


@excel("STANDARDIZE")
def standardize(value: float, centre: float, deviation: float) -> float:
    require(deviation > 0)
    return (value - centre) / deviation


def _sorted(operand: Operand) -> list[float]:
    if isinstance(operand, Grid):
        return operand.memo("sorted", lambda grid: sorted(numbers(grid)))
    return sorted(numbers(operand))


def _at_rank(values: list[float], rank: float) -> float:
    """Between neighbours where the rank, from 0, is not whole."""
    rank = significant(rank)
    require(0 <= rank <= len(values) - 1)
    lower, share = int(rank), rank % 1
    return values[lower] + share * (values[lower + 1] - values[lower]) if share else values[lower]


@excel("MEDIAN")
def median(*operands: Operand) -> float:
    values = sorted(_some(*operands))
    return (values[len(values) // 2] + values[(len(values) - 1) // 2]) / 2


@excel("SMALL")
def small(data: Operand, rank: float) -> float:
    values = _sorted(data)
    require(1 <= rank <= len(values))
    return values[int(rank) - 1]


@excel("LARGE")
def large(data: Operand, rank: float) -> float:
    values = _sorted(data)
    require(1 <= rank <= len(values))
    return values[-math.ceil(rank)]


@excel("PERCENTILE", "PERCENTILE.INC")
def percentile(data: Operand, share: float) -> float:
    values = _sorted(data)
    require(values and 0 <= share <= 1)
    return _at_rank(values, share * (len(values) - 1))


@excel("PERCENTILE.EXC")
def percentile_exclusive(data: Operand, share: float) -> float:
    values = _sorted(data)
    return _at_rank(values, significant(share * (len(values) + 1)) - 1)


@excel("QUARTILE", "QUARTILE.INC")
def quartile(data: Operand, quarter: float) -> Operand:
    return percentile(data, math.floor(quarter) / 4)


@excel("QUARTILE.EXC")
def quartile_exclusive(data: Operand, quarter: float) -> Operand:
    return percentile_exclusive(data, math.floor(quarter) / 4)


def _percent_rank(data: Operand, value: float, digits: int, margin: int) -> float:
    values = _sorted(data)
    require(digits >= 1)
    require(values and values[0] <= value <= values[-1], NA)
    if len(values) == 1:
        return 1.0
    above = bisect_left(values, value)
    rank = (
        above - (values[above] - value) / (values[above] - values[above - 1])
        if values[above] > value
        else above
    )
    return round_decimal((rank + margin) / (len(values) - 1 + 2 * margin), digits, "down")


@excel("PERCENTRANK", "PERCENTRANK.INC", modern=True)
def percent_rank(data: Operand, value: float, digits: int = 3) -> float:
    return _percent_rank(data, value, digits, 0)


@excel("PERCENTRANK.EXC", modern=True)
def percent_rank_exclusive(data: Operand, value: float, digits: int = 3) -> float:
    return _percent_rank(data, value, digits, 1)


def _ranks(value: float, data: Operand, ascending: bool) -> tuple[int, int]:
    """The first and the last rank that a value shares. Errors in the data are passed over."""

    def ordered(grid: Grid) -> list[float]:
        return sorted(item for item in grid.filled().values() if type(item) is float)

    lists = [
        part.memo("ranked", ordered) if isinstance(part, Grid) else numbers(part) for part in pieces([data])
    ]
    values = lists[0] if len(lists) == 1 else sorted(item for items in lists for item in items)
    low, high = bisect_left(values, value), bisect_right(values, value)
    require(low < high, NA)
    return (low + 1, high) if ascending else (len(values) - high + 1, len(values) - low)


@excel("RANK", "RANK.EQ")
def rank_equal(value: float, data: Operand, ascending: bool = False) -> int:
    return _ranks(value, data, ascending)[0]


@excel("RANK.AVG")
def rank_average(value: float, data: Operand, ascending: bool = False) -> float:
    return sum(_ranks(value, data, ascending)) / 2


def _modes(operands: tuple[Operand, ...]) -> list[float]:
    for operand in operands:
        if not isinstance(operand, Grid) or operand.height == operand.width == 1:
            number_rows(to_grid(operand))
    counts = Counter(numbers(*operands))
    most = max(counts.values(), default=0)
    require(most > 1, NA)
    return [value for value, count in counts.items() if count == most]


@excel("MODE", "MODE.SNGL")
def mode(*operands: ArrayOperand) -> float:
    return _modes(operands)[0]


@excel("MODE.MULT")
def modes(*operands: ArrayOperand) -> Array:
    return Array.of([[value] for value in _modes(operands)])


@excel("TRIMMEAN")
def trimmed_mean(data: Operand, share: float) -> float:
    values = _sorted(data)
    require(values and 0 <= share < 1)
    cut = int(significant(len(values) * share / 2))
    return mean(values[cut : len(values) - cut])


@excel("FREQUENCY")
def frequency(data: Matrix, bins: Matrix) -> Array:
    values, limits = _sorted(data), numbers(bins) or [0.0]
    counts, counted = [0.0] * len(limits), 0
    for index in sorted(range(len(limits)), key=limits.__getitem__):
        reached = bisect_right(values, limits[index])
        counts[index], counted = float(reached - counted), reached
    return Array.of([[count] for count in [*counts, float(len(values) - counted)]])
