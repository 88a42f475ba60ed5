"""Coupon dates, accrued interest, discounted bills and fractional prices.

`basis` counts days as 0: US 30/360, 1: actual/actual, 2: actual/360, 3: actual/365, 4: European 30/360.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from xlcarbon.formula.functions.adapter import Function, Strict, StrictInt, excel
from xlcarbon.formula.functions.dates import days_360, year_fraction
from xlcarbon.formula.serial_dates import add_months, from_serial, is_date
from xlcarbon.formula.values import DIV0, require


def _years(start: int, end: int, basis: int) -> float:
    require(start < end)
    return float(year_fraction.body(start, end, basis))


def _days(start: int, end: int, basis: int) -> int:
    if basis in (1, 2, 3):
        return end - start
    if start > end:
        return int(days_360.body(start, end, basis == 4))
    return round(float(year_fraction.body(start, end, basis)) * 360)


class _Coupons(NamedTuple):
    """Dates a whole number of periods from `anchor`; at the month's end if that is."""

    anchor: int
    frequency: int
    basis: int

    def date(self, periods: int) -> int:
        month_end = self.anchor == add_months(self.anchor, 0, to_month_end=True)
        return add_months(self.anchor, periods * 12 // self.frequency, month_end)

    def period_of(self, day: int) -> int:
        """The number of the last coupon date that is not after a day."""
        (year, month, _), (anchor_year, anchor_month, _) = from_serial(day), from_serial(self.anchor)
        period = ((year - anchor_year) * 12 + month - anchor_month) * self.frequency // 12
        return period - (self.date(period) > day)

    def length(self, period: int) -> float:
        if self.basis == 1:
            return self.date(period + 1) - self.date(period)
        return (365 if self.basis == 3 else 360) / self.frequency

    def days_left(self, day: int, period: int) -> int:
        if self.basis:
            return _days(day, self.date(period + 1), self.basis)
        return _month_days(self.date(period), self.date(period + 1)) - _days(self.date(period), day, 0)


def _month_days(start: int, end: int) -> int:
    """30/360 with either date counted as the 30th at the end of its month."""
    counts = []
    for serial in (start, end):
        year, month, day = from_serial(serial)
        counts.append(
            year * 360 + month * 30 + (30 if serial == add_months(serial, 0, to_month_end=True) else day)
        )
    return counts[1] - counts[0]


def _coupons(anchor: int, frequency: int, basis: int) -> _Coupons:
    require(is_date(anchor) and frequency in (1, 2, 4) and 0 <= basis <= 4)
    return _Coupons(anchor, frequency, basis)


def _of_coupons(name: str, answer: Callable[[_Coupons, int, int], float]) -> Function:
    def body(settlement: StrictInt, maturity: StrictInt, frequency: StrictInt, basis: StrictInt = 0) -> float:
        require(settlement < maturity)
        coupons = _coupons(maturity, frequency, basis)
        return answer(coupons, settlement, coupons.period_of(settlement))

    return Function((name,), body)


previous_coupon = _of_coupons("COUPPCD", lambda coupons, _, period: coupons.date(period))
next_coupon = _of_coupons("COUPNCD", lambda coupons, _, period: coupons.date(period + 1))
coupon_count = _of_coupons("COUPNUM", lambda _coupons, _, period: -period)
coupon_days = _of_coupons("COUPDAYS", lambda coupons, _, period: coupons.length(period))
days_since_coupon = _of_coupons(
    "COUPDAYBS", lambda coupons, day, period: _days(coupons.date(period), day, coupons.basis)
)
days_to_coupon = _of_coupons("COUPDAYSNC", _Coupons.days_left)


@excel("ACCRINT", modern=True)
def accrued_interest(
    issue: StrictInt,
    first_interest: StrictInt,
    settlement: StrictInt,
    rate: Strict,
    par: Strict,
    frequency: StrictInt,
    basis: StrictInt = 0,
    from_issue: bool = True,
) -> float:
    require(issue < settlement and min(rate, par) > 0)
    coupons = _coupons(first_interest, frequency, basis)
    first, last = coupons.period_of(issue), max(coupons.period_of(settlement - 1), -1) if from_issue else -1
    # Excel measures the last period by the length of the one before the first interest.
    periods = _days(max(issue, coupons.date(last)), settlement, basis) / coupons.length(-1)
    if first < last:
        start, end = coupons.date(first), coupons.date(first + 1)
        length = (
            365 / frequency
            if basis == 3
            else _month_days(start, end)
            if basis in (0, 2)
            else _days(start, end, basis)
        )
        periods += (last - first - 1) * from_issue + (
            from_issue if issue == start else _days(issue, end, basis) / length
        )
    return par * rate / frequency * periods


@excel("ACCRINTM")
def accrued_at_maturity(
    issue: StrictInt, settlement: StrictInt, rate: Strict, par: Strict, basis: StrictInt = 0
) -> float:
    require(issue <= settlement and min(rate, par) > 0)
    return par * rate * float(year_fraction.body(issue, settlement, basis))


@excel("DISC")
def discount_rate(
    settlement: StrictInt, maturity: StrictInt, price: Strict, redemption: Strict, basis: StrictInt = 0
) -> float:
    require(min(price, redemption) > 0)
    return (1 - price / redemption) / _years(settlement, maturity, basis)


@excel("INTRATE", "YIELDDISC")
def interest_rate(
    settlement: StrictInt, maturity: StrictInt, price: Strict, redemption: Strict, basis: StrictInt = 0
) -> float:
    require(min(price, redemption) > 0)
    return (redemption / price - 1) / _years(settlement, maturity, basis)


@excel("PRICEDISC")
def discounted_price(
    settlement: StrictInt, maturity: StrictInt, discount: Strict, redemption: Strict, basis: StrictInt = 0
) -> float:
    require(min(discount, redemption) > 0)
    return redemption * (1 - discount * _years(settlement, maturity, basis))


@excel("RECEIVED")
def received(
    settlement: StrictInt, maturity: StrictInt, investment: Strict, discount: Strict, basis: StrictInt = 0
) -> float:
    kept = 1 - discount * _years(settlement, maturity, basis)
    require(min(investment, discount, kept) > 0)
    return investment / kept


def _bill_days(settlement: int, maturity: int) -> int:
    require(settlement < maturity <= add_months(settlement, 12))
    return maturity - settlement


@excel("TBILLPRICE")
def bill_price(settlement: StrictInt, maturity: StrictInt, discount: Strict) -> float:
    price = 100 * (1 - discount * _bill_days(settlement, maturity) / 360)
    require(min(discount, price) > 0)
    return price


@excel("TBILLYIELD")
def bill_yield(settlement: StrictInt, maturity: StrictInt, price: Strict) -> float:
    require(price > 0)
    return (100 / price - 1) * 360 / _bill_days(settlement, maturity)


@excel("TBILLEQ")
def bill_bond_yield(settlement: StrictInt, maturity: StrictInt, discount: Strict) -> float:
    days, gain = (
        _bill_days(settlement, maturity),
        100 / float(bill_price.body(settlement, maturity, discount)) - 1,
    )
    if days <= 182:
        return gain * 365 / days
    # Past half a year, the equivalent bond has paid a coupon, which earns interest too.
    years = min(days / 365, 1)
    return (math.sqrt(years**2 + (2 * years - 1) * gain) - years) / (years - 0.5)


def _fraction_scale(denominator: float) -> float:
    require(denominator >= 0)
    require(denominator >= 1, DIV0)
    return 10.0 ** math.ceil(math.log10(int(denominator))) / int(denominator)


@excel("DOLLARDE")
def decimal_price(price: Strict, denominator: Strict) -> float:
    return int(price) + math.fmod(price, 1) * _fraction_scale(denominator)


@excel("DOLLARFR")
def fractional_price(price: Strict, denominator: Strict) -> float:
    return int(price) + math.fmod(price, 1) / _fraction_scale(denominator)
