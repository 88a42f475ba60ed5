"""Finding values in a row or a column: exactly, by wildcards, or by halving a sorted one."""

import re
from bisect import bisect_left
from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any

from xlcarbon.formula.coercion import Scalar, text_order
from xlcarbon.formula.values import Grid
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW
from xlcarbon.workbook.model import Value


def match_key(value: Value) -> Hashable:
    """Equal for values that a lookup takes as equal. In Python, but not in Excel, TRUE equals 1."""
    if type(value) is str:
        return value.lower()
    return (value,) if type(value) is bool else value


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text or "~" in text


@lru_cache(maxsize=512)
def wildcard_pattern(text: str, whole: bool = True) -> re.Pattern[str]:
    """`*` is any text, `?` any character, and `~` takes the next one as it is."""
    stretches = [""]
    for token in re.findall(r"~.|[^~]", text, re.DOTALL):
        if token == "*":
            stretches.append("")
        else:
            stretches[-1] += "." if token == "?" else re.escape(token[-1])
    if whole:
        stretches[-1] += r"\Z"
    # Atomic groups: many stars must not make the search take exponential time.
    return re.compile(
        stretches[0] + "".join(f"(?>.*?{part})" for part in stretches[1:]), re.DOTALL | re.IGNORECASE
    )


def _positions(line: Grid) -> dict[Hashable, int]:
    values = line.filled().values()
    return dict(zip(map(match_key, reversed(values)), range(len(values) - 1, -1, -1), strict=True))


def find_exact(wanted: Scalar, line: Grid, wildcards: bool = True) -> int | None:
    """The first position of a value. A blank is never found."""
    if wildcards and type(wanted) is str and has_wildcards(wanted):
        return find_first(line.filled().values(), wildcard_pattern(wanted).match)
    if wanted is None:
        return None
    strips, key = line.strips(), match_key(wanted)
    for start, height in strips:
        strip = line if len(strips) == 1 else line.part(start, 0, height, 1)
        position = strip.memo("positions", _positions).get(key)
        if position is not None:
            return start + position
    return None


def find_first(values: list[Value], accepts: Callable[[str], object]) -> int | None:
    return next((at for at, value in enumerate(values) if type(value) is str and accepts(value)), None)


def sort_key(value: Value) -> Any:
    """Orders values of one type."""
    return text_order(value) if type(value) is str else value


def _of_type(line: Grid, kind: type) -> list[tuple[int, Any]]:
    return [(at, sort_key(value)) for at, value in enumerate(line.filled().values()) if type(value) is kind]


def find_sorted(wanted: Scalar, line: Grid, descending: bool = False) -> int | None:
    """The last position not past `wanted`, probing as Excel does, which decides the result on unsorted data.

    Blanks, errors and values of another type are passed over.
    """
    wanted = 0.0 if wanted is None else wanted
    entries = line.memo(type(wanted).__name__, lambda line: _of_type(line, type(wanted)))
    if line.height == MAX_ROW or line.width == MAX_COLUMN:
        line = line.filled()
    key, low, high, best = sort_key(wanted), 0, line.height * line.width - 1, None
    while low <= high:
        middle = (low + high) // 2
        index = bisect_left(entries, (middle,))
        if index == len(entries) or entries[index][0] > high:
            high = middle - 1
            continue
        position, found = entries[index]
        if found == key:
            while not descending and index + 1 < len(entries) and entries[index + 1][1] == key:
                index += 1
            while descending and index and entries[index - 1][1] == key:
                index -= 1
            return entries[index][0]
        if (found > key) if descending else (found < key):
            best, low = position, position + 1
        else:
            high = middle - 1
    return best
