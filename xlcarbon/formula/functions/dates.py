"""Dates, times and working days."""

import math
import re
from bisect import bisect_left, bisect_right
from datetime import date

from xlcarbon.formula import doubts
from xlcarbon.formula.coercion import Scalar, to_integer
from xlcarbon.formula.functions.adapter import ArrayOperand, Strict, StrictInt, excel
from xlcarbon.formula.functions.collect import strict_numbers
from xlcarbon.formula.serial_dates import (
    SECONDS_PER_DAY,
    add_months,
    days_in_month,
    from_serial,
    is_date,
    is_leap,
    to_serial,
    weekday,
)
from xlcarbon.formula.typed_text import read_moment
from xlcarbon.formula.values import NUM, OMITTED, VALUE, ExcelError, Operand, require

# The day on which the week starts (Monday is 0), by the type argument of WEEKDAY and WEEKNUM.
_WEEK_STARTS = {1: 6, 2: 0} | {11 + day: day for day in range(7)}
_ISO_WEEKS = 21


@excel("DATE")
def date_(year: float, month: float, day: float) -> int:
    require(0 <= year < 10_000 and abs(month) < 32_767)
    day = min(day, 32_767) if day >= -32_768 else 32_767
    return to_serial(int(year) + 1900 * (year < 1900), math.floor(month), math.floor(day))


@excel("TIME")
def time(hours: int, minutes: int, seconds: int) -> float:
    total = hours * 3600 + minutes * 60 + seconds
    require(total >= 0 and max(hours, minutes, seconds) <= 32_767)
    return total % SECONDS_PER_DAY / SECONDS_PER_DAY


def _seconds(serial: float) -> int:
    require(is_date(serial))
    return int(serial * SECONDS_PER_DAY + 0.5)


def _day(serial: float) -> int:
    return _seconds(serial) // SECONDS_PER_DAY


@excel("YEAR")
def year_of(serial: float) -> int:
    return from_serial(_day(serial))[0]


@excel("MONTH")
def month_of(serial: float) -> int:
    return from_serial(_day(serial))[1]


@excel("DAY")
def day_of(serial: float) -> int:
    return from_serial(_day(serial))[2]


@excel("HOUR")
def hour_of(serial: float) -> int:
    return _seconds(serial) // 3600 % 24


@excel("MINUTE")
def minute_of(serial: float) -> int:
    return _seconds(serial) // 60 % 60


@excel("SECOND")
def second_of(serial: float) -> int:
    return _seconds(serial) % 60


def _moment(text: Scalar) -> float:
    serial = read_moment(text) if isinstance(text, str) else None
    if serial is None:
        raise ExcelError(VALUE)
    return serial


@excel("DATEVALUE", doubt=doubts.LOCALE)
def date_value(text: Scalar) -> int:
    return int(_moment(text))


@excel("TIMEVALUE", doubt=doubts.LOCALE)
def time_value(text: Scalar) -> float:
    return _moment(text) % 1


@excel("WEEKDAY", modern=True)
def weekday_number(serial: float, kind: int = 1) -> int:
    require(kind == 3 or kind in _WEEK_STARTS)
    return weekday(_day(serial)) if kind == 3 else (weekday(_day(serial)) - _WEEK_STARTS[kind]) % 7 + 1


@excel("ISOWEEKNUM")
def iso_week_number(serial: float) -> int:
    thursday = _day(serial) - weekday(_day(serial)) + 3
    return (thursday - to_serial(from_serial(thursday)[0], 1, 1)) // 7 + 1 if thursday > 0 else 52


@excel("WEEKNUM", modern=True)
def week_number(serial: Strict, kind: StrictInt = 1) -> Operand | int:
    if kind == _ISO_WEEKS:
        return iso_week_number(serial)
    require(kind in _WEEK_STARTS)
    new_year = to_serial(from_serial(serial)[0], 1, 1)
    return (int(serial) - new_year + (weekday(new_year) - _WEEK_STARTS[kind]) % 7) // 7 + 1


@excel("EDATE")
def months_later(serial: Strict, months: StrictInt) -> int:
    return add_months(serial, months)


@excel("EOMONTH")
def end_of_month(serial: Strict, months: StrictInt) -> int:
    return add_months(serial, months, to_month_end=True)


@excel("DAYS")
def days(end: float, start: float) -> int:
    return _day(end) - _day(start)


@excel("DATEDIF")
def date_difference(start: float, end: float, unit: str) -> int:
    first, last = _day(start), _day(end)
    require(first <= last)
    (year, month, day), (last_year, last_month, last_day) = from_serial(first), from_serial(last)
    months = (last_year - year) * 12 + last_month - month - (last_day < day)
    match unit.upper():
        case "Y":
            return months // 12
        case "M":
            return months
        case "D":
            return last - first
        case "YM":
            return months % 12
        case "MD":
            return last - to_serial(year, month + months, day)
        case "YD":
            return to_serial(year + ((last_month, last_day) < (month, day)), last_month, last_day) - first
    raise ExcelError(NUM)


def _ends_february(year: int, month: int, day: int) -> bool:
    return month == 2 and day >= days_in_month(year, 2)


@excel("DAYS360")
def days_360(start: float, end: float, european: bool = False) -> int:
    (year, month, day), (last_year, last_month, last_day) = from_serial(_day(start)), from_serial(_day(end))
    if day == 31 or (not european and _ends_february(year, month, day)):
        day = 30
    if last_day == 31 and (european or day == 30):
        last_day = 30
    return (last_year - year) * 360 + (last_month - month) * 30 + last_day - day


@excel("YEARFRAC")
def year_fraction(start: StrictInt, end: StrictInt, basis: StrictInt = 0) -> float:
    require(0 <= basis <= 4)
    start, end = sorted((start, end))
    first, last = from_serial(start), from_serial(end)
    if basis in (1, 2, 3):
        return (end - start) / (_year_length(first, last) if basis == 1 else 360 if basis == 2 else 365)
    day, last_day = first[2], last[2]
    if last_day == 31 and (basis == 4 or day >= 30):
        last_day = 30
    if basis == 0 and _ends_february(*first):
        day, last_day = 30, 30 if _ends_february(*last) else last_day
    return ((last[0] - first[0]) * 360 + (last[1] - first[1]) * 30 + last_day - min(day, 30)) / 360


def _year_length(first: tuple[int, int, int], last: tuple[int, int, int]) -> float:
    years = range(first[0], last[0] + 1)
    if len(years) == 1 or last > (first[0] + 1, *first[1:]):
        return ((date(last[0], 12, 31) - date(first[0], 1, 1)).days + 1) / len(years)
    return 365 + any(is_leap(year) and first <= (year, 2, 29) <= last for year in years)


class _WorkingDays:
    def __init__(self, weekend: Scalar, holidays: Operand) -> None:
        if isinstance(weekend, str):
            require(re.fullmatch("[01]{7}", weekend), VALUE)
            self.days_off = {day for day in range(7) if weekend[day] == "1"}
        else:
            code = to_integer(weekend)
            require(1 <= code <= 7 or 11 <= code <= 17)
            self.days_off = {(code + 4) % 7, (code + 5) % 7} if code <= 7 else {(code + 2) % 7}
        listed = [] if holidays is OMITTED else strict_numbers(holidays)
        self.holidays = sorted({day for day in map(_day, listed) if weekday(day) not in self.days_off})

    def count(self, first: int, last: int) -> int:
        weeks, rest = divmod(last - first + 1, 7)
        extra = sum(weekday(first + day) not in self.days_off for day in range(rest))
        holidays = bisect_right(self.holidays, last) - bisect_left(self.holidays, first)
        return weeks * (7 - len(self.days_off)) + extra - holidays


@excel("NETWORKDAYS.INTL", modern=True)
def working_days_intl(
    start: Strict, end: Strict, weekend: Scalar = 1.0, holidays: ArrayOperand = OMITTED
) -> int:
    first, last = sorted((_day(start), _day(end)))
    return _WorkingDays(weekend, holidays).count(first, last) * (1 if _day(start) <= _day(end) else -1)


@excel("NETWORKDAYS")
def working_days(start: Strict, end: Strict, holidays: ArrayOperand = OMITTED) -> Operand:
    return working_days_intl(start, end, 1.0, holidays)


@excel("WORKDAY.INTL", modern=True)
def working_day_intl(
    start: Strict, count: Strict, weekend: Scalar = 1.0, holidays: ArrayOperand = OMITTED
) -> int:
    calendar, day = _WorkingDays(weekend, holidays), _day(start)
    require(len(calendar.days_off) < 7, VALUE)
    remaining, step = abs(math.floor(count)), 1 if count > 0 else -1
    # No leap overshoots, since it spans no more days than there are working days to go.
    while remaining:
        reached = day + step * remaining
        require(is_date(reached))
        remaining -= calendar.count(*sorted((day + step, reached)))
        day = reached
    return day


@excel("WORKDAY")
def working_day(start: Strict, count: Strict, holidays: ArrayOperand = OMITTED) -> Operand:
    return working_day_intl(start, count, 1.0, holidays)
