"""Functions of many values, applied to columns. Terms are added in the calculator's order."""

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from xlcarbon.formula import operators
from xlcarbon.formula.sweep.columns import ERROR, LOGICAL, NUMBER, Column, Gap, select, with_flaws
from xlcarbon.formula.sweep.kernels import apply
from xlcarbon.formula.values import DIV0, NUM, VALUE
from xlcarbon.workbook.address import Cell

_ZERO = Column.constant(0.0)
# Which of two errors wins depends on the function. A gap leaves that to the calculator.
_UNDECIDED = Column.constant(Gap(Cell("", 0, 0), "two errors meet"))


class Tally(NamedTuple):
    """The terms so far. Each field is one number, or one for each scenario."""

    total: Any
    last: Any = 0.0
    counted: Any = 0.0
    # The first error or gap among them; 0 where there is none.
    flaws: Column = _ZERO


class Aggregate(NamedTuple):
    combine: Callable[[Any, Any], Any]
    # Combined with this, a total stays as it is.
    neutral: float
    finish: Callable[[Tally], Column]
    # AND and OR take the logicals in a range as well as its numbers.
    logical: bool = False

    def start(self) -> Tally:
        return Tally(np.float64(self.neutral))

    def add(self, tally: Tally, term: Column) -> Tally:
        if term.kinds is None:
            return Tally(
                self.combine(tally.total, term.numbers), term.numbers, tally.counted + 1, tally.flaws
            )
        counts = (term.kinds == NUMBER) | (self.logical & (term.kinds == LOGICAL))
        return Tally(
            self.combine(tally.total, np.where(counts, term.numbers, self.neutral)),
            np.where(counts, term.numbers, tally.last),
            tally.counted + counts,
            _first_flaw(tally.flaws, term),
        )

    def result(self, tally: Tally) -> Column:
        return with_flaws(self.finish(tally), [tally.flaws])


def _first_flaw(earlier: Column, term: Column) -> Column:
    flaws = with_flaws(_ZERO, [earlier, term])
    if earlier.objects is None or term.objects is None:
        return flaws
    clash = (earlier.kind == ERROR) & (term.kind == ERROR) & (earlier.objects != term.objects)
    return select(clash, _UNDECIDED, flaws)


def _finite(numbers: Any) -> Column:
    finite = np.isfinite(numbers)
    return select(~finite, Column.constant(NUM), Column(np.where(finite, numbers, 0.0)))


def _sum(tally: Tally) -> Column:
    cancels = np.abs(tally.total) < 8 * np.spacing(np.abs(tally.total - tally.last))
    return _finite(np.where(cancels, 0.0, tally.total))


def _average(tally: Tally) -> Column:
    counted = np.asarray(tally.counted, float)
    average = apply(operators.divide, [_sum(tally), Column(np.maximum(counted, 1.0))])
    return select(counted == 0, Column.constant(DIV0), average)


def _total_or_zero(tally: Tally) -> Column:
    return _finite(np.where(tally.counted, tally.total, 0.0))


def _truth(tally: Tally) -> Column:
    truth = select(np.asarray(tally.total, bool), Column.constant(True), Column.constant(False))
    return select(np.asarray(tally.counted) == 0, Column.constant(VALUE), truth)


# Unlike SUM, it keeps a total that nearly cancels.
PLAIN_SUM = Aggregate(np.add, 0.0, _total_or_zero)
AGGREGATES: Mapping[str, Aggregate] = MappingProxyType(
    {
        "SUM": Aggregate(np.add, 0.0, _sum),
        "AVERAGE": Aggregate(np.add, 0.0, _average),
        "MIN": Aggregate(np.minimum, np.inf, _total_or_zero),
        "MAX": Aggregate(np.maximum, -np.inf, _total_or_zero),
        "PRODUCT": Aggregate(np.multiply, 1.0, _total_or_zero),
        "AND": Aggregate(np.logical_and, 1.0, _truth, logical=True),
        "OR": Aggregate(np.logical_or, 0.0, _truth, logical=True),
    }
)


def sum_of_products(factors: Sequence[Sequence[Column]]) -> Column:
    """For ranges of one size, each given as its cells. Whatever is not a number counts as 0."""
    total: Any = np.float64(0.0)
    for cells in zip(*factors, strict=True):
        product: Any = 1.0
        for cell in cells:
            product = product * (
                cell.numbers if cell.kinds is None else cell.numbers * (cell.kinds == NUMBER)
            )
        total = total + product
    return with_flaws(_finite(total), [cell for cells in factors for cell in cells])
