"""Dates as the serial numbers that spreadsheets hold."""

from datetime import datetime, time, timedelta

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
