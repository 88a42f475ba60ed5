"""Monitoring periods, and the ways people write them."""

import datetime
import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum

# Wide enough for a landfill's history, narrow enough that most measured values are not taken for years.
FIRST_YEAR, LAST_YEAR = 1900, 2199


class PeriodKind(StrEnum):
    YEAR = "year"
    MONTH = "month"


@dataclass(frozen=True, order=True, slots=True)
class Period:
    """A calendar year, or one month of it. A year has month 0, and sorts before its months."""

    year: int
    month: int = 0

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}" if self.month else str(self.year)

    @property
    def kind(self) -> PeriodKind:
        return PeriodKind.MONTH if self.month else PeriodKind.YEAR

    @property
    def first_day(self) -> datetime.date:
        return datetime.date(self.year, self.month or 1, 1)

    @property
    def last_day(self) -> datetime.date:
        return self.following().first_day - datetime.timedelta(days=1)

    def following(self) -> "Period":
        if not self.month:
            return Period(self.year + 1)
        return Period(self.year + self.month // 12, self.month % 12 + 1)


# English; Russian and Ukrainian in the nominative and the genitive. Three letters or more abbreviate one.
_MONTH_NAMES = (
    "january январь января січень січня",
    "february февраль февраля лютий лютого",
    "march март марта березень березня",
    "april апрель апреля квітень квітня",
    "may май мая травень травня",
    "june июнь июня червень червня",
    "july июль июля липень липня",
    "august август августа серпень серпня",
    "september сентябрь сентября вересень вересня",
    "october октябрь октября жовтень жовтня",
    "november ноябрь ноября нояб листопад листопада",
    "december декабрь декабря грудень грудня",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_FILLERS = frozenset({"г", "гг", "год", "года", "р", "рік", "року", "за", "year", "yr", "y", "cy", "m", "in"})
_TIME = re.compile(r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[ap]m|z|[+-]\d\d:?\d\d)?$")
_LONGEST = 40


def parse_month(text: str) -> int | None:
    """The number of a month that is named alone: `Jul`, `Sept.`, `июль`."""
    return _MONTHS.get(text.strip().rstrip(".*").casefold())


def parse_period(value: object) -> Period | None:
    """The period that a heading names, or None.

    Takes `2008`, `2008 г.`, `07/2012`, `2012-07`, `Jul 2012`, `Jul-12`, `июль 2012` and dates, which stand
    for their month. A date in text that reads two ways (`01/07/2012`) gives None: see `parse_dates`.
    """
    if isinstance(value, Period):
        return value
    if isinstance(value, datetime.date):
        return _period(value.year, value.month)
    if isinstance(value, int | float):
        return _period(int(value)) if FIRST_YEAR <= value <= LAST_YEAR and value == int(value) else None
    if not isinstance(value, str):
        return None
    match _words(value):
        case [year] if _is_year(year):
            return _period(int(year))
        case [compact] if len(compact) == 6 and compact.isdecimal() and int(compact[4:]):
            return _period(int(compact[:4]), int(compact[4:]))
        case [first, second]:
            return _month_of_year(first, second) or _month_of_year(second, first)
    months = {Period(day.year, day.month) for day in parse_dates(value)}
    return months.pop() if len(months) == 1 else None


def parse_dates(text: str) -> list[datetime.date]:
    """Every date that the text can mean, day before month first. Only `/` and `-` can put the month first."""
    words = _words(text)
    if len(words) != 3:
        return []
    first, second, third = words
    if _is_year(first):
        readings = [(first, second, third)]
    elif "." in text and first.isdecimal():
        readings = [(third, second, first)]
    else:
        readings = [(third, second, first), (third, first, second)]
    return list(dict.fromkeys(filter(None, (_date(*reading) for reading in readings))))


def _words(text: str) -> list[str]:
    text = _TIME.sub("", unicodedata.normalize("NFKC", text).strip().casefold())
    if len(text) > _LONGEST or not re.fullmatch(r"\w[\w\s./,'’*\-–]*", text):
        return []
    return [word for word in re.findall(r"\d+|[^\W\d_]+", text) if word not in _FILLERS]


def _is_year(word: str) -> bool:
    return len(word) == 4 and word.isdecimal()


def _year(word: str) -> int | None:
    if len(word) == 2 and word.isdecimal():
        return int(word) + (2000 if int(word) < 70 else 1900)
    return int(word) if _is_year(word) else None


def _month(word: str) -> int | None:
    return int(word) if word.isdecimal() and len(word) <= 2 else _MONTHS.get(word)


def _month_of_year(month_word: str, year_word: str) -> Period | None:
    month, year = _month(month_word), _year(year_word)
    if not month or not year or (month_word.isdecimal() and not _is_year(year_word)):
        return None
    return _period(year, month)


def _period(year: int, month: int = 0) -> Period | None:
    return Period(year, month) if FIRST_YEAR <= year <= LAST_YEAR and month <= 12 else None


def _date(year_word: str, month_word: str, day_word: str) -> datetime.date | None:
    year, month = _year(year_word), _month(month_word)
    if not (year and month and _period(year) and day_word.isdecimal() and len(day_word) <= 2):
        return None
    try:
        return datetime.date(year, month, int(day_word))
    except ValueError:
        return None
