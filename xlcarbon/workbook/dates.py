"""Dates as the serial numbers that spreadsheets hold."""

from datetime import datetime, time, timedelta

from xlcarbon.workbook.model import Value
from xlcarbon.workbook.number_formats import shows_date

_DAY = timedelta(days=1)


def serial_of_iso(text: str, date1904: bool) -> float:
    """The serial number of an ISO 8601 date, date and time, or time. Raises ValueError."""
    text = text.strip()
    if text[2:3] == ":" or text.startswith("T"):
        clock = time.fromisoformat(text).replace(tzinfo=None)
        return (datetime.combine(datetime.min, clock) - datetime.min) / _DAY
    moment = datetime.fromisoformat(text).replace(tzinfo=None)
    if date1904:
        return (moment - datetime(1904, 1, 1)) / _DAY
    days = (moment - datetime(1899, 12, 30)) / _DAY
    # The 1900 system counts a 29 February 1900, so earlier dates lie one day closer to its start.
    return days - 1 if 1 <= days < 61 else days


def shown_date(value: Value, number_format: str, date1904: bool) -> str | None:
    """In ISO 8601, a number that its format shows as a date from March 1900 on; else None."""
    if not (isinstance(value, float) and 61 <= value < 2_900_000 and shows_date(number_format)):
        return None
    start = datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30)
    moment = start + timedelta(seconds=round(value * _DAY.total_seconds()))
    return moment.isoformat(" ").removesuffix(" 00:00:00")
