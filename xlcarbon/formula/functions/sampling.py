"""Student's t, chi-squared, F, beta, gamma and the discrete distributions, on SciPy's special functions."""

import math
from bisect import bisect_left
from importlib import import_module
from typing import Any

from xlcarbon.formula.functions.adapter import Matrix, excel
from xlcarbon.formula.functions.collect import number_pairs, numbers
from xlcarbon.formula.functions.statistics import mean, variance
from xlcarbon.formula.values import DIV0, NA, Unsupported, require

_MOST_TERMS = 1_000_000


class _Special:
    """`scipy.special`, imported at its first use: every search for an unknown name loads this module."""

    def __getattr__(self, name: str) -> Any:
        return getattr(import_module("scipy.special"), name)


special = _Special()


def _check_freedom(*degrees: int) -> None:
    require(all(1 <= degree <= 10**10 for degree in degrees))


def _beta_density(x: float, a: float, b: float) -> float:
    return math.exp(special.xlogy(a - 1, x) + special.xlog1py(b - 1, -x) - special.betaln(a, b))


@excel("BETA.DIST", modern=True)
def beta(x: float, a: float, b: float, cumulative: bool, low: float = 0.0, high: float = 1.0) -> float:
    require(min(a, b) > 0 and low <= x <= high and low < high)
    share = (x - low) / (high - low)
    return float(special.betainc(a, b, share)) if cumulative else _beta_density(share, a, b) / (high - low)


@excel("BETADIST", modern=True)
def beta_below(x: float, a: float, b: float, low: float = 0.0, high: float = 1.0) -> object:
    return beta(x, a, b, True, low, high)


@excel("BETA.INV", "BETAINV", modern=True)
def beta_inverse(probability: float, a: float, b: float, low: float = 0.0, high: float = 1.0) -> float:
    require(min(a, b) > 0 and 0 < probability < 1 and low < high)
    return low + (high - low) * float(special.betaincinv(a, b, probability))


@excel("GAMMA.DIST", "GAMMADIST")
def gamma(x: float, shape: float, scale: float, cumulative: bool) -> float:
    require(x >= 0 and min(shape, scale) > 0)
    if cumulative:
        return float(special.gammainc(shape, x / scale))
    require(x or shape > 1)
    return math.exp(special.xlogy(shape - 1, x / scale) - x / scale - math.lgamma(shape)) / scale


@excel("GAMMA.INV", "GAMMAINV")
def gamma_inverse(probability: float, shape: float, scale: float) -> float:
    require(0 <= probability < 1 and min(shape, scale) > 0)
    return scale * float(special.gammaincinv(shape, probability))


@excel("CHISQ.DIST")
def chi_squared(x: float, freedom: int, cumulative: bool) -> object:
    _check_freedom(freedom)
    return 0.5 if (x, freedom, cumulative) == (0, 2, False) else gamma(x, freedom / 2, 2.0, cumulative)


@excel("CHISQ.DIST.RT", "CHIDIST")
def chi_squared_above(x: float, freedom: int) -> float:
    _check_freedom(freedom)
    require(x >= 0)
    return float(special.chdtrc(freedom, x))


@excel("CHISQ.INV")
def chi_squared_inverse(probability: float, freedom: int) -> object:
    _check_freedom(freedom)
    return gamma_inverse(probability, freedom / 2, 2.0)


@excel("CHISQ.INV.RT", "CHIINV")
def chi_squared_inverse_above(probability: float, freedom: int) -> float:
    _check_freedom(freedom)
    require(0 < probability <= 1)
    return float(special.chdtri(freedom, probability))


@excel("CHISQ.TEST", "CHITEST")
def chi_squared_test(actual: Matrix, expected: Matrix) -> object:
    freedom = (actual.height - 1) * (actual.width - 1) or actual.height * actual.width - 1
    pairs = list(zip(*number_pairs(actual, expected), strict=True))
    require(freedom, NA)
    require(pairs, DIV0)
    return chi_squared_above(math.fsum((seen - due) ** 2 / due for seen, due in pairs), float(freedom))


@excel("T.DIST")
def student(x: float, freedom: int, cumulative: bool) -> float:
    require(cumulative or freedom, DIV0)
    _check_freedom(freedom)
    if cumulative:
        return float(special.stdtr(freedom, x))
    logarithm = -(freedom + 1) / 2 * math.log1p(x * x / freedom) - special.betaln(freedom / 2, 0.5)
    return math.exp(logarithm) / math.sqrt(freedom)


@excel("T.DIST.RT")
def student_above(x: float, freedom: int) -> object:
    return student(-x, float(freedom), True)


@excel("T.DIST.2T", "TDIST")
def student_tails(x: float, freedom: int, tails: int = 2) -> float:
    _check_freedom(freedom)
    require(x >= 0 and tails in (1, 2))
    return tails * float(special.stdtr(freedom, -x))


@excel("T.INV")
def student_inverse(probability: float, freedom: int) -> float:
    _check_freedom(freedom)
    require(0 < probability < 1)
    return 0.0 if probability == 0.5 else float(special.stdtrit(freedom, probability))


@excel("T.INV.2T", "TINV")
def student_inverse_tails(probability: float, freedom: int) -> float:
    return -float(student_inverse.body(probability / 2, freedom))


@excel("CONFIDENCE.T")
def student_confidence(alpha: float, deviation: float, size: int) -> float:
    require(0 < alpha < 1 and deviation > 0 and size >= 1)
    require(size > 1, DIV0)
    return -float(special.stdtrit(size - 1, alpha / 2)) * deviation / math.sqrt(size)


@excel("T.TEST", "TTEST")
def student_test(first: Matrix, second: Matrix, tails: int, kind: int) -> float:
    """The kinds are paired samples, equal variances and unequal variances."""
    require(tails in (1, 2) and kind in (1, 2, 3))
    if kind == 1:
        gaps = [x - y for x, y in zip(*number_pairs(first, second), strict=True)]
        gap, spread, freedom = mean(gaps), variance(gaps) / len(gaps), len(gaps) - 1.0
    else:
        samples = numbers(first), numbers(second)
        gap, freedom = mean(samples[0]) - mean(samples[1]), sum(map(len, samples)) - 2.0
        if kind == 2:
            pooled = sum(variance(sample, sample=False) * len(sample) for sample in samples) / freedom
            spread = sum(pooled / len(sample) for sample in samples)
        else:
            spread = sum(variance(sample) / len(sample) for sample in samples)
            freedom = spread**2 / sum(
                (variance(sample) / len(sample)) ** 2 / (len(sample) - 1) for sample in samples
            )
    return tails * float(special.stdtr(freedom, -abs(gap) / math.sqrt(spread)))


@excel("F.DIST")
def fisher(x: float, upper: int, lower: int, cumulative: bool) -> float:
    _check_freedom(upper, lower)
    require(x >= 0)
    if cumulative:
        return float(special.fdtr(upper, lower, x))
    total = upper * x + lower
    return _beta_density(upper * x / total, upper / 2, lower / 2) * upper * lower / total**2


@excel("F.DIST.RT", "FDIST")
def fisher_above(x: float, upper: int, lower: int) -> float:
    _check_freedom(upper, lower)
    require(x >= 0)
    return float(special.fdtrc(upper, lower, x))


@excel("F.INV")
def fisher_inverse(probability: float, upper: int, lower: int) -> float:
    _check_freedom(upper, lower)
    require(0 <= probability < 1)
    return float(special.fdtri(upper, lower, probability))


@excel("F.INV.RT", "FINV")
def fisher_inverse_above(probability: float, upper: int, lower: int) -> float:
    _check_freedom(upper, lower)
    require(0 < probability <= 1)
    return 1 / float(special.fdtri(lower, upper, probability)) if probability < 1 else 0.0


@excel("F.TEST", "FTEST")
def fisher_test(first: Matrix, second: Matrix) -> float:
    xs, ys = numbers(first), numbers(second)
    require(variance(xs), DIV0)
    arguments = len(xs) - 1, len(ys) - 1, variance(xs) / variance(ys)
    return 2 * float(min(special.fdtr(*arguments), special.fdtrc(*arguments)))


def _log_choices(count: int, chosen: int) -> float:
    return -math.log(count + 1) - float(special.betaln(count - chosen + 1.0, chosen + 1.0))


def _binomial_below(successes: int, trials: int, chance: float) -> float:
    if not 0 <= successes < trials:
        return float(successes >= 0)
    return float(special.betainc(float(trials - successes), successes + 1.0, 1 - chance))


@excel("BINOM.DIST", "BINOMDIST")
def binomial(successes: float, trials: float, chance: float, cumulative: bool) -> float:
    require(min(successes, trials) >= 0 and int(successes) <= trials < 2**31 and 0 <= chance <= 1)
    k, n = int(successes), int(trials)
    if cumulative:
        return _binomial_below(k, n, chance)
    return _beta_density(chance, k + 1.0, n - k + 1.0) / (n + 1)


@excel("BINOM.DIST.RANGE")
def binomial_range(trials: int, chance: float, first: int, last: int | None = None) -> float:
    last = first if last is None else last
    require(0 <= first <= last <= trials and 0 <= chance <= 1)
    if first > trials * chance:
        first, last, chance = trials - last, trials - first, 1 - chance
    return _binomial_below(last, trials, chance) - _binomial_below(first - 1, trials, chance)


@excel("BINOM.INV", "CRITBINOM")
def binomial_inverse(trials: int, chance: float, probability: float) -> int:
    require(trials >= 0 and 0 < chance < 1 and 0 < probability < 1)
    return bisect_left(range(trials), probability, key=lambda count: _binomial_below(count, trials, chance))


@excel("NEGBINOM.DIST", "NEGBINOMDIST")
def negative_binomial(failures: int, successes: int, chance: float, cumulative: bool = False) -> float:
    require(failures >= 0 and successes >= 1 and 0 < chance < 1)
    if cumulative:
        return float(special.betainc(float(successes), failures + 1.0, chance))
    return _beta_density(chance, float(successes), failures + 1.0) * chance / (failures + successes)


@excel("POISSON.DIST", "POISSON")
def poisson(events: float, expected: float, cumulative: bool) -> float:
    require(min(events, expected) >= 0)
    count = events // 1
    if cumulative:
        return float(special.gammaincc(count + 1, expected))
    return math.exp(special.xlogy(count, expected) - expected - math.lgamma(count + 1))


@excel("HYPGEOM.DIST", "HYPGEOMDIST")
def hypergeometric(hits: int, draws: int, marked: int, population: int, cumulative: bool = False) -> float:
    require(hits >= 0 and 0 <= draws <= population and 0 <= marked <= population)
    counts = range(max(0 if cumulative else hits, draws + marked - population), min(hits, draws, marked) + 1)
    if len(counts) > _MOST_TERMS:
        raise Unsupported(f"HYPGEOM.DIST would add more than {_MOST_TERMS:,} terms")
    whole = _log_choices(population, draws)
    return math.fsum(
        math.exp(_log_choices(marked, count) + _log_choices(population - marked, draws - count) - whole)
        for count in counts
    )
