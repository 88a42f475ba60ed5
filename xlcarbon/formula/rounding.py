"""Rounding as Excel does it: on the 15 decimal digits that it shows, so that 1.005 goes to 1.01."""

from typing import Literal

Direction = Literal["nearest", "up", "down"]


def scaled_integer(number: float, places: int, direction: Direction = "nearest") -> int:
    """The size of `number` times 10 to the `places`, as a whole number. Halves go away from zero."""
    mantissa, exponent = f"{abs(number):.14e}".split("e")
    digits, shift = int(mantissa.replace(".", "")), int(exponent) - 14 + places
    if shift >= 0:
        return int(digits * 10**shift)
    unit: int = 10 ** min(-shift, 16)
    whole, rest = divmod(digits, unit)
    return whole + (2 * rest >= unit if direction == "nearest" else direction == "up" and rest > 0)


def round_decimal(number: float, places: int, direction: Direction = "nearest") -> float:
    if places > 330:
        return number
    rounded = float(f"{scaled_integer(number, places, direction)}e{-places}")
    return -rounded if number < 0 and rounded else rounded
