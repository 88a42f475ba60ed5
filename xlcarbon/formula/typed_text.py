"""Text read as Excel reads what is typed: a number, a percentage, an amount, a date or a time.

A file does not say in which locale it was calculated. Text is read as the one number that it can be
("33,5%", "13/4/2020"), with a lone point as the decimal mark and month names in English. Text that common
locales read as different numbers ("1,500", "3/4/2020") is refused.
"""

import math
import re
from datetime import date

from xlcarbon.formula import doubts
from xlcarbon.formula.serial_dates import MONTHS, SECONDS_PER_DAY, days_in_month, to_serial
from xlcarbon.formula.values import ExcelError, Unsupported


class AmbiguousText(Unsupported):
    def __init__(self, text: str, readings: list[float]) -> None:
        super().__init__(
            f"the number that the text {text[:40]!r} stands for depends on the locale or the year"
        )
        # Some of the numbers that it may be.
        self.readings = readings


_PLAIN = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_DECORATED = (
    r"(?P<before>[-+($€£% ]*)(?P<digits>[0-9][0-9,.]*|\.[0-9]+)(?P<exponent>[eE][-+]?[0-9]+)?"
    r"(?P<after>[)%€ ]*)"
)
_TIME = r"(?i)(?:^| )([0-9]{1,4})(?::([0-9]{1,4})?(?::([0-9]{1,4}))?(\.[0-9]+)?(?: ?([ap])m?)?| ([ap])m?)$"
_LONGEST = 255


def read_number(text: str) -> float | None:
    """The number, or None if the text is none. Raises AmbiguousText."""
    indented, text = text.startswith(" "), text.strip(" ")
    if _PLAIN.fullmatch(text):
        return float(text) + 0.0 if math.isfinite(float(text)) else None
    if len(text) > _LONGEST or not re.search("[0-9]", text):
        return None
    if (match := re.fullmatch(_DECORATED, text)) and (number := _decorated(match)) is not None:
        return number
    if match := re.fullmatch(r"(-?)([0-9]+) ([0-9]+)/(0*[1-9][0-9]*)", text):
        return (int(match[2]) + int(match[3]) / int(match[4])) * (-1 if match[1] else 1)
    # Only a time may follow a space.
    return None if indented and ":" not in text else read_moment(text)


def _decorated(match: re.Match[str]) -> float | None:
    marks = (match["before"] + match["after"]).replace(" ", "")
    signs = re.sub("[^-+()]", "", marks)
    if signs not in ("", "-", "+", "()") or len(marks) - len(signs) > 1:
        return None
    scale = (-1 if signs in ("-", "()") else 1) * (100 if "%" in marks else 1)
    digits, plain = match["digits"], []
    if re.fullmatch(r"[0-9]*(?:,[0-9]{3,})*(?:\.[0-9]*)?", digits) and not digits.startswith("0,"):
        plain.append(digits.replace(",", ""))
    if re.fullmatch(r"[0-9]+(?:\.[0-9]{3})*,[0-9]+", digits) and "$" not in marks and "£" not in marks:
        plain.append(digits.replace(".", "").replace(",", "."))
    readings = [float(number + (match["exponent"] or "")) / scale + 0.0 for number in plain]
    if len(readings) > 1:
        raise AmbiguousText(match[0], readings)
    return readings[0] if readings and math.isfinite(readings[0]) else None


def read_moment(text: str) -> float | None:
    """A date, a time or both as a serial number, or None. Raises AmbiguousText."""
    text, time = text.strip(" "), None
    if len(text) > _LONGEST:
        return None
    if match := re.search(_TIME, text):
        time = _time(match)
        if time is None or not match.start():
            return time
        text = text[: match.start()].rstrip(" ")
    day = _date(text)
    return None if day is None else day + (time or 0.0)


def _time(match: re.Match[str]) -> float | None:
    hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
    if match[4] and not match[3]:
        hours, minutes, seconds = 0, hours, minutes
    if half := match[5] or match[6]:
        if hours > 12 or minutes > 59 or seconds > 59:
            return None
        hours = hours % 12 + 12 * (half in "pP")
    if (hours > 23) + (minutes > 59) + (seconds > 59) > 1:
        return None
    return (hours * 3600 + minutes * 60 + seconds + float(match[4] or 0)) / SECONDS_PER_DAY


def _date(text: str) -> float | None:
    if match := re.fullmatch(r"([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4})", text):
        return _serial(match[3], int(match[2]), int(match[1]))
    if not re.fullmatch(
        r"(?:[0-9]{1,4}+|[A-Za-z]{3,9}+)(?:(?: *[-/] *|,? +)?(?:[0-9]{1,4}+|[A-Za-z]{3,9}+)){1,2}", text
    ):
        return None
    parts = re.findall("[0-9]+|[A-Za-z]+", text)
    numbers = [part for part in parts if part.isdigit()]
    if len(numbers) < len(parts):
        return _named_month_date(text, parts, numbers)
    if len(re.findall("[-/]", text)) != len(parts) - 1:
        return None
    if len(parts[0]) == 4:
        return _serial(parts[0], int(parts[1]), int(parts[2]) if len(parts) == 3 else 1)
    first, second = int(parts[0]), int(parts[1])
    if len(parts) == 2:
        if len(parts[1]) < 4 and (_serial("2000", first, second) or _serial("2000", second, first)):
            raise AmbiguousText(text, [])
        return _serial(parts[1], first, 1)
    readings = {_serial(parts[2], first, second), _serial(parts[2], second, first)}
    found = [reading for reading in readings if reading is not None]
    if len(found) > 1:
        raise AmbiguousText(text, found)
    return found[0] if found else None


def _named_month_date(text: str, parts: list[str], numbers: list[str]) -> float | None:
    word = next(part for part in parts if not part.isdigit()).capitalize()
    month = next((number for number, name in enumerate(MONTHS, 1) if name.startswith(word)), None)
    if month is None or len(numbers) != len(parts) - 1:
        return None
    if len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _serial(year, month, int(day))
    if not _serial("2000", month, int(numbers[0])):
        return _serial(numbers[0], month, 1)
    if parts[0] != numbers[0] and len(numbers[0]) > 1:
        # "May-20" is a day in one locale and a month in another.
        raise AmbiguousText(text, [])
    doubts.note(doubts.VOLATILE)
    return _serial(str(date.today().year), month, int(numbers[0]))


def _serial(year_text: str, month: int, day: int) -> float | None:
    year = int(year_text)
    if len(year_text) <= 2:
        year += 2000 if year < 30 else 1900
    real_day = 1 <= month <= 12 and 1 <= day <= days_in_month(year, month)
    if year < 1900 or not (real_day or (year, month, day) == (1900, 2, 29)):
        return None
    try:
        return float(to_serial(year, month, day))
    except ExcelError:
        return None
