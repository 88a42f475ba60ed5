"""Annuities and discounted cash flows. Money paid out is negative."""

import math
from collections.abc import Callable, Iterable
from itertools import count, pairwise

from xlcarbon.formula import doubts
from xlcarbon.formula.functions.adapter import ArrayOperand, Matrix, Strict, StrictInt, excel
from xlcarbon.formula.functions.collect import numbers, strict_numbers
from xlcarbon.formula.serial_dates import is_date
from xlcarbon.formula.values import (
    DIV0,
    NA,
    NUM,
    VALUE,
    Array,
    ExcelError,
    Grid,
    Operand,
    Unsupported,
    require,
)
from xlcarbon.workbook.model import ErrorValue


def _growth(rate: float, periods: float) -> float:
    require(rate >= -1 or periods % 1 == 0)
    require(rate != -1 or periods > 0, DIV0 if periods else NUM)
    return math.pow(1 + rate, periods)


def _annuity(rate: float, periods: float, in_advance: float) -> float:
    """What a payment of 1 in each period has grown to at the end."""
    if not rate:
        return periods
    gain = math.expm1(periods * math.log1p(rate)) if abs(rate) < 1e-4 else _growth(rate, periods) - 1
    return gain / rate * (1 + rate if in_advance else 1)


@excel("FV")
def future_value(
    rate: float, periods: float, payment: float, present: float = 0.0, in_advance: float = 0.0
) -> float:
    return -present * _growth(rate, periods) - payment * _annuity(rate, periods, in_advance)


@excel("PV")
def present_value(
    rate: float, periods: float, payment: float, future: float = 0.0, in_advance: float = 0.0
) -> float:
    return -(future + payment * _annuity(rate, periods, in_advance)) / _growth(rate, periods)


def _payment(rate: float, periods: float, present: float, future: float, in_advance: float) -> float:
    require(periods and rate > -1)
    if rate > 0 and periods > 0:
        # Discounting instead of compounding, which could overflow.
        return (present + future * _growth(rate, -periods)) / _annuity(rate, -periods, in_advance)
    return -(future + present * _growth(rate, periods)) / _annuity(rate, periods, in_advance)


@excel("PMT")
def payment_of(
    rate: float, periods: float, present: float, future: float = 0.0, in_advance: float = 0.0
) -> float:
    return _payment(rate, periods, present, future, in_advance)


def _interest(
    rate: float, period: float, periods: float, present: float, future: float, in_advance: float
) -> float:
    require(1 <= period < periods + 1)
    payment = _payment(rate, periods, present, future, in_advance)
    if in_advance and period == 1:
        return 0.0
    owed = present * _growth(rate, period - 1) + payment * _annuity(rate, period - 1, in_advance)
    return -owed * rate / (1 + rate if in_advance else 1)


@excel("IPMT")
def interest_payment(
    rate: float, period: float, periods: float, present: float, future: float = 0.0, in_advance: float = 0.0
) -> float:
    return _interest(rate, period, periods, present, future, in_advance)


@excel("PPMT")
def principal_payment(
    rate: float, period: float, periods: float, present: float, future: float = 0.0, in_advance: float = 0.0
) -> float:
    interest = _interest(rate, period, periods, present, future, in_advance)
    return _payment(rate, periods, present, future, in_advance) - interest


@excel("CUMPRINC")
def cumulative_principal(
    rate: Strict, periods: Strict, present: Strict, first: Strict, last: Strict, in_advance: Strict
) -> float:
    require(min(rate, periods, present) > 0 and 1 <= first <= last <= periods and in_advance in (0, 1))
    payment = _payment(rate, periods, present, 0.0, in_advance)

    start, end = math.ceil(first), int(last)
    # Repayments grow by the rate each period. A first payment in advance is all repayment.
    opening = payment if in_advance and start == 1 else 0.0
    start += bool(opening)
    return opening + payment * _growth(rate, start - 1 - periods) * _annuity(rate, end - start + 1, 0)


@excel("CUMIPMT")
def cumulative_interest(
    rate: Strict, periods: Strict, present: Strict, first: Strict, last: Strict, in_advance: Strict
) -> float:
    principal: float = cumulative_principal.body(rate, periods, present, first, last, in_advance)
    return _payment(rate, periods, present, 0.0, in_advance) * (int(last) - math.ceil(first) + 1) - principal


@excel("ISPMT")
def straight_interest(rate: float, period: float, periods: float, present: float) -> float:
    return present * rate * (period / periods - 1)


@excel("NPER")
def period_count(
    rate: float, payment: float, present: float, future: float = 0.0, in_advance: float = 0.0
) -> float:
    if not rate:
        return -(present + future) / payment
    perpetuity = payment * (1 + rate if in_advance else 1) / rate
    require(rate > -1 and (perpetuity - future) * (perpetuity + present) > 0)
    return math.log((perpetuity - future) / (perpetuity + present)) / math.log1p(rate)


def _solve_rate(balance: Callable[[float], float], guess: float, flows: Iterable[float]) -> float:
    """The rate near a guess at which a balance is nil, by Newton's method."""
    signs = [flow > 0 for flow in flows if flow]
    if sum(before != after for before, after in pairwise(signs)) > 1:
        # Several rates may fit, and Excel may come upon another.
        doubts.note(doubts.ITERATED)
    require(guess > -1, VALUE)
    rate = guess
    try:
        for _ in range(1000):
            step = 1e-6 * (1 + rate)
            change = balance(rate) * 2 * step / (balance(rate + step) - balance(rate - step))
            rate = rate - change if rate - change > -1 else (rate - 1) / 2
            if abs(change) < 1e-13 * (1 + rate):
                return rate
    except (ZeroDivisionError, OverflowError, ExcelError):
        pass
    return _bisect_rate(balance)


def _bisect_rate(balance: Callable[[float], float]) -> float:
    trials = [-0.99, -0.9, *[step / 20 for step in range(-16, 21)], 2.0, 5.0, 10.0, 100.0]
    brackets = [(low, high) for low, high in pairwise(trials) if (balance(low) < 0) != (balance(high) < 0)]
    require(brackets)
    if len(brackets) > 1:
        raise Unsupported("several rates fit, and none is near the guess")
    low, high = brackets[0]
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if (balance(middle) < 0) == (balance(low) < 0) else (low, middle)
    return low


@excel("RATE", modern=True, doubt=doubts.SEARCHED)
def rate_of(
    periods: float,
    payment: float,
    present: float,
    future: float = 0.0,
    in_advance: float = 0.0,
    guess: float = 0.1,
) -> float:
    require(periods > 0 and min(payment, present, future) < 0 < max(payment, present, future))

    def balance(rate: float) -> float:
        return present * _growth(rate, periods) + payment * _annuity(rate, periods, in_advance) + future

    return _solve_rate(balance, guess, (present, payment, future))


def _discounted(rate: float, flows: list[float], times: Iterable[float]) -> float:
    return math.fsum(flow / _growth(rate, time) for flow, time in zip(flows, times, strict=False))


@excel("NPV")
def net_present_value(rate: float, first: Operand, *others: Operand) -> float:
    require(rate != -1, DIV0)
    return _discounted(rate, numbers(first, *others), count(1))


@excel("IRR", modern=True, doubt=doubts.SEARCHED)
def internal_rate(data: ArrayOperand, guess: float = 0.1) -> float:
    flows = numbers(data)
    require(flows and min(flows) < 0 < max(flows))
    return _solve_rate(lambda rate: _discounted(rate, flows, count()), guess, flows)


@excel("MIRR")
def modified_internal_rate(data: ArrayOperand, finance_rate: float, reinvestment_rate: float) -> float:
    flows = numbers(data)
    require(flows and min(flows) < 0, DIV0)
    last = len(flows) - 1
    gains = math.fsum(
        flow * (1 + reinvestment_rate) ** (last - at) for at, flow in enumerate(flows) if flow > 0
    )
    costs = -math.fsum(flow / (1 + finance_rate) ** at for at, flow in enumerate(flows) if flow < 0)
    require(gains / costs >= 0)
    return math.pow(gains / costs, 1 / last) - 1


def _dated_flows(amounts: Grid, dates: Grid) -> tuple[list[float], list[float]]:
    require(min(amounts.height, amounts.width) == 1 == min(dates.height, dates.width))
    require(amounts.height * amounts.width == dates.height * dates.width)
    flows, days = (
        strict_numbers(Array(1, len(grid.values()), grid.values()), blank=0.0) for grid in (amounts, dates)
    )
    require(all(is_date(day) for day in days))
    return flows, [(int(day) - int(days[0])) / 365 for day in days]


@excel("XNPV")
def dated_present_value(rate: Strict, amounts: Matrix, dates: Matrix) -> float:
    require(all(type(value) in (float, ErrorValue) for grid in (amounts, dates) for value in grid.values()))
    flows, years = _dated_flows(amounts, dates)
    require(rate > 0 and min(years) >= 0)
    return _discounted(rate, flows, years)


@excel("XIRR", modern=True, doubt=doubts.SEARCHED)
def dated_internal_rate(amounts: Matrix, dates: Matrix, guess: Strict = 0.1) -> float:
    flows, years = _dated_flows(amounts, dates)
    require(len(flows) > 1, NA)
    require(min(flows) < 0 < max(flows) and min(years) >= 0 and guess > -1)
    return _solve_rate(lambda rate: _discounted(rate, flows, years), guess, flows)


@excel("FVSCHEDULE")
def scheduled_value(principal: Strict, rates: ArrayOperand) -> float:
    return math.prod((1 + rate for rate in strict_numbers(rates)), start=principal)


@excel("EFFECT")
def effective_rate(rate: Strict, periods: StrictInt) -> float:
    require(rate > 0 and periods >= 1)
    return _growth(rate / periods, periods) - 1


@excel("NOMINAL")
def nominal_rate(rate: Strict, periods: StrictInt) -> float:
    require(rate > 0 and periods >= 1)
    return (_growth(rate, 1 / periods) - 1) * periods


@excel("RRI")
def equivalent_rate(periods: float, present: float, future: float) -> float:
    if periods > 0 and present == future:
        return 0.0
    require(periods > 0 and present and future / present >= 0)
    return math.pow(future / present, 1 / periods) - 1


@excel("PDURATION")
def periods_to_reach(rate: float, present: float, future: float) -> float:
    require(min(rate, present, future) > 0)
    return math.log(future / present) / math.log1p(rate)
