"""Correlation and least squares."""

import math
from typing import NamedTuple

from xlcarbon.formula.functions.adapter import Matrix, excel
from xlcarbon.formula.functions.collect import number_pairs, number_rows
from xlcarbon.formula.functions.statistics import deviations, mean
from xlcarbon.formula.values import DIV0, NA, REF, Array, Grid, Unsupported, require
from xlcarbon.workbook.model import Value

# A predictor of which less than this share is its own is taken as a combination of the others.
_COLLINEAR = 1e-11


def _dot(first: list[float], second: list[float]) -> float:
    return math.fsum(x * y for x, y in zip(first, second, strict=True))


class _Line(NamedTuple):
    size: int
    mean_x: float
    mean_y: float
    xx: float
    xy: float
    yy: float


def _line(known_y: Grid, known_x: Grid) -> _Line:
    ys, xs = number_pairs(known_y, known_x)
    dx, dy = deviations(xs), deviations(ys)
    return _Line(len(xs), mean(xs), mean(ys), _dot(dx, dx), _dot(dx, dy), _dot(dy, dy))


@excel("SLOPE")
def slope(known_y: Matrix, known_x: Matrix) -> float:
    line = _line(known_y, known_x)
    return line.xy / line.xx


@excel("FORECAST", "FORECAST.LINEAR")
def forecast(x: float, known_y: Matrix, known_x: Matrix) -> float:
    line = _line(known_y, known_x)
    return line.mean_y + line.xy / line.xx * (x - line.mean_x)


@excel("INTERCEPT")
def intercept(known_y: Matrix, known_x: Matrix) -> object:
    return forecast(0.0, known_y, known_x)


@excel("CORREL", "PEARSON")
def correlation(first: Matrix, second: Matrix) -> float:
    line = _line(first, second)
    return line.xy / math.sqrt(line.xx) / math.sqrt(line.yy)


@excel("RSQ")
def r_squared(known_y: Matrix, known_x: Matrix) -> float:
    line = _line(known_y, known_x)
    return line.xy / line.xx * line.xy / line.yy


@excel("STEYX")
def standard_error(known_y: Matrix, known_x: Matrix) -> float:
    line = _line(known_y, known_x)
    require(line.size > 2, DIV0)
    return math.sqrt(max(line.yy - line.xy**2 / line.xx, 0.0) / (line.size - 2))


@excel("COVAR", "COVARIANCE.P")
def covariance(first: Matrix, second: Matrix) -> float:
    line = _line(first, second)
    return line.xy / line.size


@excel("COVARIANCE.S")
def sample_covariance(first: Matrix, second: Matrix) -> float:
    line = _line(first, second)
    return line.xy / (line.size - 1)


class _Fit:
    """Least squares of several predictors, by Gram-Schmidt on centred data."""

    def __init__(self, known_y: Grid, known_x: Grid | None, constant: bool, logarithmic: bool) -> None:
        ys = [y for row in number_rows(known_y) for y in row]
        if logarithmic:
            require(min(ys) > 0)
            ys = [math.log(y) for y in ys]
        self.known_x = known_x or Array(known_y.height, known_y.width, [at + 1.0 for at in range(len(ys))])
        self.single = (self.known_x.height, self.known_x.width) == (known_y.height, known_y.width)
        self.down = known_y.width == 1
        predictors = self.predictors(self.known_x)
        require(len(predictors[0]) == len(ys) and (self.single or self.down or known_y.height == 1), REF)
        self.size, self.constant = len(ys), constant
        self.centres = [mean(xs) * constant for xs in predictors]
        self.residuals = deviations(ys) if constant else ys
        self.total = _dot(self.residuals, self.residuals)
        self.slopes = [0.0] * len(predictors)
        # Unit vectors, each with the weights that make it from the predictors.
        self.basis: list[tuple[list[float], list[float]]] = []
        for index, xs in enumerate(predictors):
            self._add(index, deviations(xs) if constant else xs)
        self.intercept = mean(ys) * constant - _dot(self.slopes, self.centres)

    def predictors(self, grid: Grid) -> list[list[float]]:
        rows = number_rows(grid)
        if self.single:
            return [[x for row in rows for x in row]]
        return [list(column) for column in zip(*rows, strict=True)] if self.down else rows

    def _add(self, index: int, vector: list[float]) -> None:
        weights = [float(at == index) for at in range(len(self.slopes))]
        length = math.hypot(*vector)
        for unit, unit_weights in self.basis * 2:
            share = _dot(vector, unit)
            vector, weights = _shifted(vector, unit, -share), _shifted(weights, unit_weights, -share)
        own = math.hypot(*vector)
        if own <= _COLLINEAR * length:
            if len(self.slopes) > 1:
                raise Unsupported("the predictors are collinear, and which one Excel drops is not documented")
            return
        unit, weights = [x / own for x in vector], [weight / own for weight in weights]
        self.basis.append((unit, weights))
        share = _dot(self.residuals, unit)
        self.residuals, self.slopes = (
            _shifted(self.residuals, unit, -share),
            _shifted(self.slopes, weights, share),
        )

    def predict(self, new_x: Grid | None) -> tuple[int, int, list[float]]:
        grid = new_x or self.known_x
        predictors = self.predictors(grid)
        require(len(predictors) == len(self.slopes), REF)
        ys = [self.intercept + _dot(self.slopes, list(xs)) for xs in zip(*predictors, strict=True)]
        return (
            (grid.height, grid.width, ys)
            if self.single
            else (len(ys), 1, ys)
            if self.down
            else (1, len(ys), ys)
        )

    def statistics(self) -> list[list[Value]]:
        freedom = self.size - len(self.basis) - self.constant
        unexplained = _dot(self.residuals, self.residuals)
        if not freedom or not unexplained or not self.basis:
            raise Unsupported("the statistics of a perfect fit are rounding noise")
        error = math.sqrt(unexplained / freedom)
        weights = [weights for _, weights in self.basis]
        errors = [error * math.hypot(*column) for column in zip(*weights, strict=True)]
        of_intercept = error * math.hypot(self.size**-0.5, *[_dot(row, self.centres) for row in weights])
        explained, padding = self.total - unexplained, [NA] * (len(self.slopes) - 1)
        return [
            [*errors[::-1], of_intercept if self.constant else NA],
            [explained / self.total, error, *padding],
            [explained / len(self.basis) / error**2, float(freedom), *padding],
            [explained, unexplained, *padding],
        ]


def _shifted(vector: list[float], direction: list[float], distance: float) -> list[float]:
    return [x + distance * step for x, step in zip(vector, direction, strict=True)]


@excel("LINEST", modern=True)
def linear_fit(
    known_y: Matrix, known_x: Matrix | None = None, constant: bool = True, full: bool = False
) -> Array:
    fit = _Fit(known_y, known_x, constant, logarithmic=False)
    return Array.of([[*fit.slopes[::-1], fit.intercept], *(fit.statistics() if full else [])])


@excel("LOGEST", modern=True)
def exponential_fit(
    known_y: Matrix, known_x: Matrix | None = None, constant: bool = True, full: bool = False
) -> Array:
    fit = _Fit(known_y, known_x, constant, logarithmic=True)
    factors = [math.exp(term) for term in (*fit.slopes[::-1], fit.intercept)]
    return Array.of([factors, *(fit.statistics() if full else [])])


@excel("TREND", modern=True)
def trend(
    known_y: Matrix, known_x: Matrix | None = None, new_x: Matrix | None = None, constant: bool = True
) -> Array:
    height, width, ys = _Fit(known_y, known_x, constant, logarithmic=False).predict(new_x)
    return Array(height, width, [*ys])


@excel("GROWTH", modern=True)
def growth(
    known_y: Matrix, known_x: Matrix | None = None, new_x: Matrix | None = None, constant: bool = True
) -> Array:
    height, width, ys = _Fit(known_y, known_x, constant, logarithmic=True).predict(new_x)
    return Array(height, width, [math.exp(y) for y in ys])
