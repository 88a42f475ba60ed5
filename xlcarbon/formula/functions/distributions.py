"""Probability distributions that need no special functions beyond the standard library's."""

import math
from statistics import NormalDist

from xlcarbon.formula.functions.adapter import Matrix, Strict, excel
from xlcarbon.formula.functions.collect import number_pairs, numbers
from xlcarbon.formula.functions.statistics import mean, variance
from xlcarbon.formula.values import NA, require

_STANDARD = NormalDist()


def _normal_below(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


@excel("NORM.DIST", "NORMDIST")
def normal(x: float, centre: float, deviation: float, cumulative: bool) -> float:
    require(deviation > 0)
    z = (x - centre) / deviation
    return _normal_below(z) if cumulative else _STANDARD.pdf(z) / deviation


@excel("NORM.S.DIST", "NORMSDIST")
def standard_normal(z: float, cumulative: bool = True) -> float:
    return _normal_below(z) if cumulative else _STANDARD.pdf(z)


def _quantile(probability: float, centre: float, deviation: float) -> float:
    require(0 < probability < 1 and deviation > 0)
    return centre + deviation * _STANDARD.inv_cdf(probability)


@excel("NORM.INV", "NORMINV", "NORM.S.INV", "NORMSINV")
def normal_inverse(probability: float, centre: float = 0.0, deviation: float = 1.0) -> float:
    return _quantile(probability, centre, deviation)


@excel("LOGNORM.DIST", "LOGNORMDIST")
def lognormal(x: float, centre: float, deviation: float, cumulative: bool = True) -> float:
    require(x > 0 and deviation > 0)
    z = (math.log(x) - centre) / deviation
    return _normal_below(z) if cumulative else _STANDARD.pdf(z) / (x * deviation)


@excel("LOGNORM.INV", "LOGINV")
def lognormal_inverse(probability: float, centre: float, deviation: float) -> float:
    return math.exp(_quantile(probability, centre, deviation))


@excel("PHI")
def phi(z: float) -> float:
    return _STANDARD.pdf(z)


@excel("GAUSS")
def gauss(z: float) -> float:
    return math.erf(z / math.sqrt(2)) / 2


@excel("CONFIDENCE", "CONFIDENCE.NORM")
def confidence(alpha: float, deviation: float, size: int) -> float:
    require(0 < alpha < 1 and size >= 1)
    return -_quantile(alpha / 2, 0.0, deviation) / math.sqrt(size)


@excel("Z.TEST", "ZTEST")
def z_test(data: Matrix, x: float, deviation: float | None = None) -> float:
    values = numbers(data)
    require(values, NA)
    require(deviation is None or deviation > 0)
    return _normal_below(
        (x - mean(values)) * math.sqrt(len(values)) / (deviation or math.sqrt(variance(values)))
    )


@excel("EXPON.DIST", "EXPONDIST")
def exponential(x: float, rate: float, cumulative: bool) -> float:
    require(x >= 0 and rate > 0)
    return -math.expm1(-rate * x) if cumulative else rate * math.exp(-rate * x)


@excel("WEIBULL.DIST", "WEIBULL")
def weibull(x: float, shape: float, scale: float, cumulative: bool) -> float:
    require(x >= 0 and shape > 0 and scale > 0)
    hazard = math.pow(x / scale, shape)
    if cumulative:
        return -math.expm1(-hazard)
    return shape / x * hazard * math.exp(-hazard) if x else 0.0


@excel("FISHER")
def fisher(x: float) -> float:
    require(-1 < x < 1)
    return math.atanh(x)


@excel("FISHERINV")
def fisher_inverse(y: float) -> float:
    return math.tanh(y)


@excel("GAMMA")
def gamma(x: float) -> float:
    require(x > 0 or x % 1)
    return math.gamma(x)


@excel("GAMMALN", "GAMMALN.PRECISE")
def log_gamma(x: float) -> float:
    require(x > 0)
    return math.lgamma(x)


@excel("ERF", "ERF.PRECISE")
def erf(lower: Strict, upper: Strict | None = None) -> float:
    return math.erf(lower) if upper is None else math.erf(upper) - math.erf(lower)


@excel("ERFC", "ERFC.PRECISE")
def erfc(x: Strict) -> float:
    return math.erfc(x)


@excel("PROB")
def probability_between(values: Matrix, chances: Matrix, low: float, high: float | None = None) -> float:
    xs, weights = number_pairs(values, chances)
    require(abs(math.fsum(weights) - 1) < 1e-7)
    return math.fsum(
        weight for x, weight in zip(xs, weights, strict=True) if low <= x <= (low if high is None else high)
    )
