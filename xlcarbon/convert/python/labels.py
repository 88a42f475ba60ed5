"""What the text around some cells says that they are."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from xlcarbon.convert.python.headings import Direction
from xlcarbon.convert.python.source import plain
from xlcarbon.equations.units import parse_unit
from xlcarbon.workbook.address import Area
from xlcarbon.workbook.model import Position, Value

_UNIT_WORDS = re.compile(
    r"(?:[kmgtp]?(?:g|t|j|w|wh|l|m[23²³]?)|ha|yr|years?|days?|cap|capita|head|fraction|wt|millions?|thousands?"
    r"|percent|tonnes?|co2e?|eq|ch4|n2o|usd|eur|rub|gdp|°[cf]|тыс|млн|руб|доля|год|шт|[^a-zа-я])+"
)
_MOST_TEXTS, _LONGEST_GAP, _FARTHEST_TITLE = 4, 4, 25
# Longer text is a remark rather than a label.
_LONGEST_LABEL = 160


class Label(NamedTuple):
    words: str = ""
    symbol: str = ""
    unit: str = ""

    @property
    def best(self) -> str:
        return self.words or self.symbol

    def __str__(self) -> str:
        text = f"{self.words} ({self.symbol})" if self.words and self.symbol else self.best
        return f"{text} [{self.unit}]".lstrip() if self.unit.strip("-–— ") else text


@lru_cache(maxsize=4096)
def _role(text: str) -> str | None:
    """The field of `Label` that a text could fill."""
    if parse_unit(text) or _UNIT_WORDS.fullmatch(text.lower()[:24]):
        return "unit" if len(text) <= 24 else None
    if len(text) > _LONGEST_LABEL or re.match(r"\w{1,4} ?=|\w+\(.*\)$", text):
        return None
    is_symbol = ("_" in text and text.count(" ") < 3) or len(text) < 3
    return "symbol" if is_symbol else "words"


class Labels:
    """The text of one sheet."""

    def __init__(self, values: Mapping[Position, Value]) -> None:
        self._values = values
        self._texts = {
            at: plain(value) for at, value in values.items() if isinstance(value, str) and value.strip()
        }
        self._places: dict[tuple[Direction, int], list[int]] = defaultdict(list)
        for row, column in sorted(self._texts):
            self._places[Direction.DOWN, column].append(row)
            self._places[Direction.ACROSS, row].append(column)

    def before(self, position: Position, direction: Direction) -> Label:
        """The label of the line that runs through a cell: to its left for a row, above it for a column."""
        line = position[direction.other]
        places = self._places.get((direction, line), [])
        end = bisect_left(places, position[direction])
        found: dict[str, str] = {}
        nearer = None
        for place in reversed(places[max(0, end - _MOST_TEXTS) : end]):
            if nearer and nearer - place > _LONGEST_GAP and found.keys() - {"unit"}:
                break
            text = self._texts[direction.position(place, line)]
            if role := _role(text):
                # An abbreviation next to its explanation is a symbol.
                words = found.get("words", "")
                if role == "words" and words and " " not in words and sum(map(str.isupper, words)) > 1:
                    found.setdefault("symbol", found.pop("words"))
                found.setdefault(role, text)
            nearer = place
        if len(found) == 1 and len(found.get("unit", "")) == 1 and found["unit"].isalpha():
            return Label(symbol=found["unit"])
        return Label(**found)

    def title(self, area: Area) -> str:
        """The nearest text above that stands alone."""
        for row in range(area.top - 1, max(0, area.top - _FARTHEST_TITLE), -1):
            columns = self._places.get((Direction.ACROSS, row), [])
            end = bisect_left(columns, area.left + 1)
            if not end or columns[end - 1] < area.left - 8:
                continue
            column = columns[end - 1]
            text = self._texts[row, column]
            alone = all(self._values.get((row, column + step)) in (None, "") for step in (-1, 1, 2))
            if alone and _role(text) == "words" and text.count(" ") < 12:
                return text
        return ""
