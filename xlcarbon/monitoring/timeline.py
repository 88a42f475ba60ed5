"""What the period headings of a file mean, read together: years, months or days."""

import datetime
import functools
import re
from collections.abc import Iterable
from itertools import pairwise

from xlcarbon.equations import Period
from xlcarbon.equations.periods import PeriodKind, parse_dates, parse_month, parse_period
from xlcarbon.monitoring.grids import Content

# A month without a year, as in a temperature chart, has this year.
ANY_YEAR = 0

When = Period | datetime.date


def names_time(content: Content) -> bool:
    return bool(_dates(content) or _period(content))


def period_of(when: When, kind: PeriodKind) -> Period:
    return Period(when.year, when.month if kind is PeriodKind.MONTH else 0)


def following(when: When) -> When:
    return when.following() if isinstance(when, Period) else when + datetime.timedelta(days=1)


def read_times(headings: Iterable[Content], kind: PeriodKind) -> dict[Content, When]:
    """What each heading stands for. One that names no time, or is ambiguous, has no entry.

    Dates stand for days if two fall in one month; for years in a yearly model if each opens or closes one;
    and otherwise for months.
    """
    distinct = list(dict.fromkeys(headings))
    times: dict[Content, When] = {
        each: period for each in distinct if not _dates(each) and (period := _period(each))
    }
    dates = _settle_order({each: _dates(each) for each in distinct if _dates(each)})
    days = set(dates.values())
    if len({(day.year, day.month) for day in days}) < len(days):
        return times | dates
    yearly = (
        all((day.month, day.day) in ((1, 1), (12, 31)) for day in days)
        and len({(day.month, day.day) for day in days}) == 1
    )
    whole = PeriodKind.YEAR if yearly and (kind is PeriodKind.YEAR or len(days) > 1) else PeriodKind.MONTH
    return times | {each: period_of(day, whole) for each, day in dates.items()}


@functools.lru_cache(maxsize=16_384)
def _dates(content: Content) -> list[datetime.date]:
    if isinstance(content, datetime.date):
        return [content]
    return parse_dates(content) if isinstance(content, str) else []


def _period(content: Content) -> Period | None:
    if not isinstance(content, str):
        return parse_period(content)
    if month := parse_month(content):
        return Period(ANY_YEAR, month)
    # `201207` and `7.2012` could as well be measured values.
    if re.fullmatch(r"\d{6}|\d[.,]\d{4}|\d{4}[.,]\d|\d+,\d+|\d+ \d{1,3}", content):
        return None
    return parse_period(content.removesuffix(".0")) or _span(content)


def _span(text: str) -> Period | None:
    """The year or month that `01.07.2012 - 31.07.2012` covers."""
    ends = re.split(r" ?[–—] ?| - | to |(?<=[./]\d{4})-", text)
    for first in parse_dates(ends[0]) if len(ends) == 2 else []:
        for period in (Period(first.year), Period(first.year, first.month)):
            if period.first_day == first and period.last_day in parse_dates(ends[1]):
                return period
    return None


def _settle_order(readings: dict[Content, list[datetime.date]]) -> dict[Content, datetime.date]:
    """Choose between day first and month first by which gives a regular series."""
    orders = [{each: dates[index] for each, dates in readings.items()} for index in (0, -1)]
    if orders[0] == orders[1]:
        return orders[0]
    for is_regular in (_is_firsts, _is_daily):
        regular = [order for order in orders if is_regular(sorted(set(order.values())))]
        if regular:
            return regular[0]
    # One date that reads in a single way, such as 31/07/2012, shows the order of all.
    shown = {
        int(numbers[0]) != dates[0].day
        for each, dates in readings.items()
        if len(dates) == 1 and dates[0].day > 12 and (numbers := re.match(r"\d\d?(?=\D)", str(each)))
    }
    if len(shown) == 1:
        return orders[shown.pop()]
    return {each: dates[0] for each, dates in readings.items() if len(dates) == 1}


def _is_firsts(days: list[datetime.date]) -> bool:
    return all(day.day == 1 for day in days)


def _is_daily(days: list[datetime.date]) -> bool:
    return len(days) > 1 and all((later - earlier).days == 1 for earlier, later in pairwise(days))
