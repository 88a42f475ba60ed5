"""Numbers laid into digit placeholders: decimal, scientific and fractional."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlcarbon.formula.number_format.sections import Piece
from xlcarbon.formula.rounding import scaled_integer

Pieces = Sequence[Piece]

# What a placeholder shows where the number has no digit.
_PADDING = {"0": "0", "?": " ", "#": ""}
_GENERAL_WIDTH = 11


def _magnitude(number: float) -> int:
    return int(f"{number:.14e}".partition("e")[2])


def general(number: float) -> str:
    """The General format, which has room for eleven characters."""
    power = _magnitude(number)
    if -10 < power < _GENERAL_WIDTH:
        places = max(_GENERAL_WIDTH - 2 - max(power, 0), 0)
        digits = str(scaled_integer(number, places)).rjust(places + 1, "0")
        whole, decimals = digits[: len(digits) - places], digits[len(digits) - places :].rstrip("0")
        exact = scaled_integer(number, places) * 10**6 == scaled_integer(number, places + 6)
        if len(whole) <= _GENERAL_WIDTH and (power >= -4 or exact):
            return f"{whole}.{decimals}".rstrip(".")
    digits = str(scaled_integer(number, (5 if abs(power) < 100 else 4) - power))
    power += len(digits) > (6 if abs(power) < 100 else 5)
    return f"{digits[0]}.{digits[1:]}".rstrip("0").rstrip(".") + f"E{power:+03d}"


class _Layout(NamedTuple):
    whole: list[Piece]
    # From the decimal point on; empty if there is none.
    decimals: list[Piece]
    # From the E on.
    exponent: list[Piece]
    grouped: bool
    # The power of ten by which % signs and closing commas scale the number.
    scale: int


def _split(pieces: Pieces, kind: str) -> tuple[list[Piece], list[Piece]]:
    at = next((at for at, piece in enumerate(pieces) if piece.kind == kind), len(pieces))
    return list(pieces[:at]), list(pieces[at:])


def _count(pieces: Pieces) -> int:
    return sum(piece.kind == "digit" for piece in pieces)


def _layout(pieces: Pieces) -> _Layout:
    kept: list[Piece] = []
    grouped, scale = False, 2 * sum(piece.kind == "%" for piece in pieces)
    for at, piece in enumerate(pieces):
        if piece.kind != "," or not kept or kept[-1].kind not in ("digit", "."):
            kept.append(piece)
            continue
        following = next((later.kind for later in pieces[at:] if later.kind != ","), "")
        if following != "digit":
            scale -= 3
        elif all(earlier.kind not in (".", "exponent") for earlier in kept):
            grouped = True
    mantissa, exponent = _split(kept, "exponent")
    return _Layout(*_split(mantissa, "."), exponent, grouped, scale)


def _whole_part(digits: str, pieces: Pieces, grouped: bool = False) -> str:
    """Fill placeholders from the right. The first of them takes all the digits left over."""
    remaining, place = _count(pieces), 0
    shown: list[str] = []
    for piece in reversed(pieces):
        if piece.kind != "digit":
            shown.append(piece.text)
            continue
        remaining -= 1
        taken, digits = (digits[-1:], digits[:-1]) if remaining else (digits, "")
        for character in reversed(taken or _PADDING[piece.text]):
            comma = (" " if character == " " else ",") if grouped and place and place % 3 == 0 else ""
            shown.append(character + comma)
            place += 1
    return "".join(reversed(shown)) + digits


def _decimal_part(digits: str, pieces: Pieces) -> str:
    remaining = iter(digits.rstrip("0"))
    return "".join(
        next(remaining, _PADDING[piece.text]) if piece.kind == "digit" else piece.text for piece in pieces
    )


def _exponent(number: float, layout: _Layout) -> int:
    """With several placeholders before the point, a multiple of their count."""
    if not number:
        return 0
    step = _count(layout.whole)
    power = _magnitude(number) // step * step if step else _magnitude(number) + 1
    places = _count(layout.decimals)
    overflows = scaled_integer(number, places - power) >= 10 ** (step + places)
    return power + max(step, 1) if overflows else power


def decimal_places(number: float, pieces: Pieces) -> int:
    layout = _layout(pieces)
    return _count(layout.decimals) + (-_exponent(number, layout) if layout.exponent else layout.scale)


def format_digits(number: float, pieces: Pieces) -> tuple[str, bool]:
    """The text of a number that is not negative, and whether it was rounded to zero."""
    before, after = _split(pieces, "/")
    if _count(before) and _denominator(after[1:]) and all(piece.kind != "." for piece in before):
        return _fraction(number, before, after[1:]), not number
    layout = _layout(pieces)
    places = _count(layout.decimals)
    scaled = scaled_integer(number, decimal_places(number, pieces))
    whole, decimals = divmod(scaled, 10**places)
    digits = "0" * _count(layout.whole) if layout.exponent and not number else str(whole or "")
    text = _whole_part(digits, layout.whole, layout.grouped) + _decimal_part(
        f"{decimals:0{places}d}", layout.decimals
    )
    if layout.exponent:
        (_, mark), *rest = layout.exponent
        power = _exponent(number, layout)
        lead, placeholders = _split(rest, "digit")
        sign = "-" if power < 0 else mark[1].replace("-", "")
        text += mark[0] + _whole_part("", lead) + sign + _whole_part(str(abs(power)), placeholders)
    return text, not scaled


def _denominator(pieces: Pieces) -> slice | None:
    """Where the denominator's placeholders, or its fixed digits, are among the pieces after the slash."""
    places = [at for at, piece in enumerate(pieces) if piece.kind == "digit" or piece.text.isdigit()]
    if not places:
        return None
    end = places[0]
    while end in places:
        end += 1
    return slice(places[0], end)


def _nearest_fraction(number: float, largest: int) -> tuple[int, int]:
    """The last convergent of the continued fraction whose denominator fits."""
    (old_top, old_bottom), (top, bottom) = (1, 0), (math.floor(number), 1)
    rest = number - top
    while rest > 1e-13:
        term, rest = divmod(1 / rest + 1e-13, 1)
        if int(term) * bottom + old_bottom > largest:
            break
        old_top, old_bottom, top, bottom = (
            top,
            bottom,
            int(term) * top + old_top,
            int(term) * bottom + old_bottom,
        )
    return top, bottom


def _fraction(number: float, before: Pieces, after: Pieces) -> str:
    number *= 100 ** sum(piece.kind == "%" for piece in (*before, *after))
    end = start = max(at for at, piece in enumerate(before) if piece.kind == "digit") + 1
    while start and before[start - 1].kind == "digit":
        start -= 1
    gap = max((at + 1 for at in range(start) if before[at].kind == "digit"), default=0)
    lower = _denominator(after) or slice(0)
    code = "".join(piece.text for piece in after[lower])
    fixed = int(code) if code.isdecimal() else 0
    top, bottom = (
        (scaled_integer(number * fixed, 0), fixed)
        if fixed
        else _nearest_fraction(number, 10 ** len(code) - 1)
    )
    whole, top = divmod(top, bottom) if gap else (0, top)
    denominator = code if fixed else _left_aligned(str(bottom), after[lower])
    text = (
        _whole_part(str(top), before[start:end])
        + "".join(piece.text for piece in (*before[end:], Piece("/", "/"), *after[: lower.start]))
        + denominator
    )
    separator = "".join(piece.text for piece in before[gap:start])
    suffix = _whole_part("", after[lower.stop :])
    if not gap:
        return separator + text + suffix
    layout = _layout(before[:gap])
    numerator_code = "".join(piece.text for piece in before[start:end])
    hidden = not top and "0" not in numerator_code
    shows_zero = hidden or (not number and any(piece.text == "?" for piece in layout.whole))
    whole_text = _whole_part(str(whole or "0" * shows_zero), layout.whole, layout.grouped)
    padded = any(
        piece.text == "?" for piece in (*before, *(after if hidden else ())) if piece.kind == "digit"
    )
    if hidden:
        return whole_text + " " * (len(separator + text) if padded else 0) + suffix
    if not whole and not shows_zero and all(piece.text != "0" for piece in layout.whole):
        separator = " " * len(separator) if padded else ""
    return whole_text + separator + text + suffix


def _left_aligned(digits: str, pieces: Pieces) -> str:
    text = _whole_part(digits, pieces)
    return text.replace(" ", "").ljust(len(text))
