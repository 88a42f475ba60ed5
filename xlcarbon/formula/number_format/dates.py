"""Serial numbers written as dates, times and durations."""

from collections.abc import Sequence

from xlcarbon.formula.number_format.sections import Piece
from xlcarbon.formula.serial_dates import MONTHS, SECONDS_PER_DAY, WEEKDAYS, from_serial, is_date, weekday
from xlcarbon.formula.values import VALUE, require

_SECONDS_IN = {"h": 3600, "m": 60, "s": 1}
_BUDDHIST_ERA = 543


def _with_decimals(pieces: Sequence[Piece]) -> list[Piece]:
    """`.00` is one piece, the decimals of a second."""
    joined: list[Piece] = []
    for piece in pieces:
        if piece.kind == "digit":
            require(piece.text == "0" and joined and joined[-1].kind in (".", "decimals"), VALUE)
            joined[-1] = Piece("decimals", joined[-1].text + "0")
        else:
            joined.append(piece)
    return joined


def _minute_places(pieces: Sequence[Piece]) -> set[int]:
    """`m` is minutes after hours or next to seconds, and otherwise months."""
    fields = [
        (at, piece.text[0].lower()) for at, piece in enumerate(pieces) if piece.kind in ("date", "elapsed")
    ]
    minutes: set[int] = set()
    expected = False
    for index, (at, letter) in enumerate(fields):
        before_seconds = index + 1 < len(fields) and fields[index + 1][1] == "s"
        if letter == "m" and len(pieces[at].text) <= 2 and (expected or before_seconds):
            minutes.add(at)
            expected = False
        elif letter == "h" or (letter == "s" and not minutes):
            expected = True
    return minutes


def format_moment(serial: float, pieces: Sequence[Piece]) -> str:
    pieces = _with_decimals(pieces)
    places = max((len(piece.text) - 1 for piece in pieces if piece.kind == "decimals"), default=0)
    require(places <= 3 and is_date(serial), VALUE)
    seconds, fraction = divmod(int(serial * SECONDS_PER_DAY * 10**places + 0.5), 10**places)
    days, time = divmod(seconds, SECONDS_PER_DAY)
    require(is_date(days), VALUE)
    minutes, twelve_hours = _minute_places(pieces), any(piece.kind == "half" for piece in pieces)
    elapsed = {piece.text[0].lower() for piece in pieces if piece.kind == "elapsed"}
    shown = []
    for at, (kind, text) in enumerate(pieces):
        letter = text[:1].lower()
        if kind == "elapsed" or (kind == "date" and letter in elapsed):
            text = str(seconds // _SECONDS_IN[letter]).zfill(len(text))
        elif kind == "decimals":
            text = "." + f"{fraction:0{places}d}"[: len(text) - 1]
        elif kind == "half":
            text = (text if len(text) == 3 else "AM/PM").split("/")[time >= SECONDS_PER_DAY / 2]
        elif kind == "date" and (letter in "hs" or at in minutes):
            count = time // _SECONDS_IN[letter] % 60
            text = str((count % 12 or 12) if letter == "h" and twelve_hours else count).zfill(
                min(len(text), 2)
            )
        elif kind == "date":
            text = _date_field(days, letter, len(text))
        shown.append(text)
    return "".join(shown)


def _date_field(days: int, letter: str, length: int) -> str:
    year, month, day = from_serial(days)
    if letter in "yeb":
        year += _BUDDHIST_ERA * (letter == "b")
        return str(year) if length > 2 or letter == "e" else str(year)[-2:]
    if length <= 2:
        return str(month if letter == "m" else day).zfill(length)
    name = MONTHS[month - 1] if letter == "m" else WEEKDAYS[weekday(days)]
    return name[:3] if length == 3 else name[0] if (letter, length) == ("m", 5) else name
