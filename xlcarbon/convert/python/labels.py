"""What the text around some cells says that they are."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Mapping
from functools import lru_cache
from typing import NamedTuple

from xlcarbon.convert.python.headings import Direction
from xlcarbon.convert.python.source import plain
from xlcarbon.equations.units import parse_unit
from xlcarbon.workbook.address import Area
from xlcarbon.workbook.model import Position, Value

_UNIT_WORDS = re.compile(
    r"(?:[kmgtp]?(?:g|t|j|w|wh|l|m[23²³]?)|ha|yr|years?|days?|cap|capita|head|fraction|wt|millions?|thousands?"
    r"|percent|tonnes?|co2e?|eq|ch4|n2o|usd|eur|rub|°[cf]|тыс|млн|руб|доля|год|шт|[^a-zа-я])+"
)
_MOST_TEXTS, _FARTHEST_TITLE = 4, 25
# Within the text that describes one line: long labels flow over empty columns, but headings touch.
_LONGEST_STEP = {Direction.DOWN: 1, Direction.ACROSS: 4}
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
    is_sentence = text.endswith((".", ":")) and text.count(" ") > 9
    if is_sentence or re.fullmatch(r"[\d\s.,<>=+*/×x()–-]{2,}|[x×=+*/]", text):
        return None
    is_ratio = re.search(r"\w/[\w$]", text) and not re.search(r"[^\W\d]{5}", text)
    if is_ratio or parse_unit(text) or _UNIT_WORDS.fullmatch(text.lower()[:24]):
        return "unit" if len(text) <= 24 else None
    if len(text) > _LONGEST_LABEL or re.match(r"\w{1,4} ?=|\w+\(.*\)$", text):
        return None
    is_symbol = ("_" in text and text.count(" ") < 3) or len(text) < 3
    return "symbol" if is_symbol else "words"


class Labels:
    """The text of one sheet."""

    def __init__(self, values: Mapping[Position, Value], formulas: Container[Position]) -> None:
        self._values, self._formulas = values, formulas
        texts = {at: plain(value) for at, value in values.items() if isinstance(value, str)}
        self._texts = {at: text for at, text in texts.items() if text and _role(text)}
        self._places: dict[tuple[Direction, int], list[int]] = defaultdict(list)
        for row, column in sorted(self._texts):
            self._places[Direction.DOWN, column].append(row)
            self._places[Direction.ACROSS, row].append(column)

    def before(self, position: Position, direction: Direction) -> Label:
        """The label of the line that runs through a cell: to its left for a row, above it for a column."""
        line, found, nearer = position[direction.other], dict[str, str](), 0
        for place in self._places_before(position, direction):
            between = (direction.position(at, line) for at in range(place + 1, nearer))
            gap = sum(self._values.get(at) in (None, "") or at in self._formulas for at in between)
            if gap >= _LONGEST_STEP[direction] and found.keys() - {"unit"}:
                break
            text, nearer = self._texts[direction.position(place, line)], place
            role, words = _role(text) or "", found.get("words", "")
            # An abbreviation next to its explanation is a symbol.
            if role == "words" and words != text and " " not in words and sum(map(str.isupper, words)) > 1:
                found.setdefault("symbol", found.pop("words"))
            found.setdefault(role, text)
        if len(found) == 1 and len(found.get("unit", "")) == 1 and found["unit"].isalpha():
            return Label(symbol=found["unit"])
        return Label(**found)

    def _places_before(self, position: Position, direction: Direction) -> list[int]:
        """Nearest first. Above a cell that holds text, the results of formulas are more of its kind."""
        line = position[direction.other]
        places = self._places.get((direction, line), [])
        end = bisect_left(places, position[direction])
        if direction is Direction.DOWN and isinstance(self._values.get(position), str):
            typed = [at for at in places[max(0, end - 50) : end] if (at, line) not in self._formulas]
            return typed[::-1][:_MOST_TEXTS]
        return places[max(0, end - _MOST_TEXTS) : end][::-1]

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
