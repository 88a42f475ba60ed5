"""A seeded Monte Carlo of the reductions, and how much each uncertain input matters."""

import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcarbon.equations import Calculation, DataError, Period, Quantity
from xlcarbon.equations.calculation import Origin
from xlcarbon.equations.quantity import ANY, Role
from xlcarbon.monitoring.distributions import Distribution, parse_distribution
from xlcarbon.monitoring.grids import Percentage, read_grids
from xlcarbon.monitoring.headings import HeadingReader
from xlcarbon.monitoring.overrides import find_quantity, with_unit
from xlcarbon.monitoring.report import Report

MIN_DRAWS, MAX_DRAWS = 100, 5_000_000
# Draws are calculated this many at a time, which bounds the memory of a model with many periods.
_BATCH = 20_000
_TAILS = (2.5, 97.5)

Array = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Influence:
    """The total with one input at each end of its own 95 % interval, and all others as calculated."""

    name: str
    distribution: str
    at_low: float
    at_high: float

    @property
    def swing(self) -> float:
        return abs(self.at_high - self.at_low)


@dataclass(frozen=True, slots=True)
class Uncertainty:
    draws: int
    seed: int
    # The total without uncertainty.
    calculated: float
    mean: float
    standard_deviation: float
    # The 95 % interval.
    low: float
    high: float
    # The largest swing first.
    influences: tuple[Influence, ...]
    warnings: tuple[str, ...]


def simulate(
    report: Report, ranges: Mapping[str, str], *, draws: int = 100_000, seed: int = 0
) -> Uncertainty:
    """Vary the named inputs of a report, independently of each other.

    One draw holds for all of an input's periods, as a meter's bias or a wrong parameter would.
    """
    if not ranges:
        raise DataError("no input is uncertain; give one, as in --vary NAME=5%, or a file with --ranges")
    if not MIN_DRAWS <= draws <= MAX_DRAWS or seed < 0:
        raise DataError(f"the draws must number {MIN_DRAWS} to {MAX_DRAWS:,}, and the seed must be 0 or more")
    inputs = [_Input.of(report.calculation, name, text) for name, text in ranges.items()]
    if len({each.quantity.name for each in inputs}) < len(inputs):
        raise DataError("an input is given two distributions")
    warnings: list[str] = []
    samples = [(each, each.sample(draws, seed, warnings)) for each in inputs]
    totals, impossible = np.empty(draws), 0
    for start in range(0, draws, _BATCH):
        batch = slice(start, start + _BATCH)
        calculation = _recalculate(report, [(each, sample[batch]) for each, sample in samples])
        totals[batch] = calculation.total()
        impossible += _count_impossible(calculation)
    if not np.isfinite(totals).all():
        raise DataError("some draws have no finite result; narrow the ranges")
    if impossible:
        warnings.append(
            f"In {impossible:,} draws a calculated quantity left its valid range. They are kept; "
            "narrow the ranges."
        )
    influences = [_influence(report, each, sample) for each, sample in samples]
    warnings += [
        f"{each.name} has no effect on the reductions by itself." for each in influences if not each.swing
    ]
    low, high = map(float, np.percentile(totals, _TAILS))
    ranked = tuple(sorted(influences, key=lambda each: -each.swing))
    calculated, deviation = report.calculation.total(), float(totals.std(ddof=1))
    return Uncertainty(
        draws, seed, calculated, float(totals.mean()), deviation, low, high, ranked, tuple(warnings)
    )


def read_ranges(report: Report, path: Path) -> dict[str, str]:
    """The distributions by quantity name, from a table with the columns Quantity and Distribution."""
    model = report.calculation.model
    headings, ranges = HeadingReader(model), {}
    for grid in read_grids(path, lambda text: bool(headings.read(text)))[:1]:
        top, column = next(
            (at for at, each in grid.cells.items() if str(each).casefold() in ("distribution", "range")),
            (0, 0),
        )
        names = min((at for row, at in grid.cells if row == top and at != column), default=0)
        if not names:
            break
        for row in sorted({row for row, at in grid.cells if row > top and at in (names, column)}):
            text = grid.cells.get((row, column), "")
            try:
                name = find_quantity(model, str(grid.cells.get((row, names), ""))).name
                if name in ranges:
                    raise DataError(f"{name} is given twice")
                # A spreadsheet turns a typed 5% into a number.
                ranges[name] = f"{text:g}%" if isinstance(text, Percentage) else str(text)
                parse_distribution(ranges[name])
            except DataError as error:
                raise DataError(f"{grid.name}, row {row}: {error}") from None
    if not ranges:
        raise DataError(f"{path}: found no ranges; it needs the columns Quantity and Distribution")
    return ranges


@dataclass(frozen=True, slots=True, eq=False)
class _Input:
    quantity: Quantity
    distribution: Distribution
    values: Mapping[Period, float]

    @classmethod
    def of(cls, calculation: Calculation, label: str, text: str) -> "_Input":
        quantity = find_quantity(calculation.model, label)
        steps = calculation.steps.get(quantity.name, {})
        free = quantity.role is Role.FIXED
        values = {
            period: step.value
            for period, step in steps.items()
            if free or step.origin is not Origin.CALCULATED
        }
        if not values:
            problem = "is calculated here; vary what it is calculated from" if steps else "is not in the data"
            raise DataError(f"{quantity.name} {problem}")
        distribution = parse_distribution(text)
        if not distribution.relative and len(set(values.values())) > 1:
            raise DataError(
                f"{quantity.name} differs from period to period, so give its range in %, as in 5%"
            )
        return cls(quantity, distribution, values)

    def sample(self, count: int, seed: int, warnings: list[str]) -> Array:
        """Draws within the valid range. Each input has its own stream, so adding one changes no other."""
        generator = np.random.default_rng([seed, zlib.crc32(self.quantity.name.encode())])
        sample = self.distribution.draw(generator, count)
        invalid = self._invalid(sample)
        share, valid = float(invalid.mean()), f"its valid range, {self.quantity.valid_text}"
        if share > 0.5:
            raise DataError(f"{self.quantity.name}: most of {self.distribution.text} lies outside {valid}")
        if share >= 0.001:
            warnings.append(
                f"{self.quantity.name}: {share:.1%} of the draws fell outside {valid}, and were drawn again."
            )
        while invalid.any():
            sample[invalid] = self.distribution.draw(generator, int(invalid.sum()))
            invalid = self._invalid(sample)
        own = next(iter(self.values.values()))
        margin = np.ptp(sample) / 10  # A range may end at the value, which no draw quite reaches.
        if not self.distribution.relative and not sample.min() - margin <= own <= sample.max() + margin:
            warnings.append(
                f"{self.quantity.name} is {with_unit(own, self.quantity)}, which lies outside "
                f"{self.distribution.text}; check the range's unit."
            )
        return sample

    def _invalid(self, sample: Array) -> NDArray[np.bool_]:
        low, high = self.quantity.valid
        extremes = (
            (min(self.values.values()), max(self.values.values())) if self.distribution.relative else (1,)
        )
        invalid: NDArray[np.bool_] = np.any(
            [(sample * each < low) | (sample * each > high) for each in extremes], axis=0
        )
        return invalid

    def data(self, sample: Array) -> dict[Period, Array]:
        by_value = {
            value: sample * value if self.distribution.relative else sample
            for value in set(self.values.values())
        }
        return {period: by_value[value] for period, value in self.values.items()}


def _recalculate(report: Report, samples: Iterable[tuple[_Input, Array]]) -> Calculation:
    data: dict[str, Any] = dict(report.data)
    data |= {each.quantity.name: each.data(sample) for each, sample in samples}
    with np.errstate(all="ignore"):
        return report.calculation.model.calculate(data, periods=report.calculation.periods, validate=False)


def _count_impossible(calculation: Calculation) -> int:
    impossible: Any = False
    for name, steps in calculation.steps.items():
        low, high = valid = calculation.model.glossary[name].valid
        for step in steps.values() if valid != ANY else ():
            if step.equation:
                impossible = impossible | (step.value < low) | (step.value > high)
    return int(np.sum(impossible))


def _influence(report: Report, varied: _Input, sample: Array) -> Influence:
    ends = _recalculate(report, [(varied, np.percentile(sample, _TAILS))]).total()
    at_low, at_high = map(float, np.broadcast_to(ends, 2))
    return Influence(varied.quantity.name, varied.distribution.text, at_low, at_high)
