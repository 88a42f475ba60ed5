"""Dates as serial numbers, in the 1900 system (with its 29 February 1900) or the 1904 system."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date

from xlcarbon.formula.values import require

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
SECONDS_PER_DAY = 86_400

_DAY_ZERO = date(1899, 12, 30).toordinal()
_FALSE_LEAP_DAY = 60
_LAST_DAY = date.max.toordinal() - _DAY_ZERO
_DAYS_TO_1904 = 1462

# Even `"2020-01-31"+0` depends on the date system, so it is ambient and not an argument.
_SHIFT: ContextVar[int] = ContextVar("days from 1900 to the date system's start", default=0)


@contextmanager
def date_system(date1904: bool) -> Iterator[None]:
    """Within this, every function and operator counts days from 1904, or from 1900 as by default."""
    token = _SHIFT.set(_DAYS_TO_1904 if date1904 else 0)
    try:
        yield
    finally:
        _SHIFT.reset(token)


def counts_from_1904() -> bool:
    return bool(_SHIFT.get())


def is_date(serial: float) -> bool:
    return 0 <= serial < _LAST_DAY + 1 - _SHIFT.get()


def to_serial(year: int, month: int, day: int) -> int:
    """Months and days past their end carry over. Outside Excel's calendar it is #NUM!."""
    year, month = divmod(year * 12 + month - 1, 12)
    require(1 <= year <= 9999)
    first = date(year, month + 1, 1).toordinal() - _DAY_ZERO
    serial = first - (first <= _FALSE_LEAP_DAY) + day - 1 - _SHIFT.get()
    require(is_date(serial))
    return serial


def from_serial(serial: float) -> tuple[int, int, int]:
    """Year, month and day."""
    require(is_date(serial))
    days = int(serial) + _SHIFT.get()
    if days in (0, _FALSE_LEAP_DAY):
        return (1900, 2, 29) if days else (1900, 1, 0)
    found = date.fromordinal(_DAY_ZERO + days + (days < _FALSE_LEAP_DAY))
    return found.year, found.month, found.day


def weekday(serial: float) -> int:
    """Monday is 0."""
    return (int(serial) + _SHIFT.get() - 2) % 7


def is_leap(year: int) -> bool:
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def days_in_month(year: int, month: int) -> int:
    if month == 2:
        return 28 + is_leap(year)
    return 30 if month in (4, 6, 9, 11) else 31


def add_months(serial: float, months: int, to_month_end: bool = False) -> int:
    year, month, day = from_serial(serial)
    year, month = divmod(year * 12 + month - 1 + months, 12)
    last = days_in_month(year, month + 1)
    return to_serial(year, month + 1, last if to_month_end else min(day, last))
