"""The keys of a table's rows and columns: the periods in its heading, its labels, or else their numbers."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from itertools import pairwise
from typing import NamedTuple

from xlcarbon.convert.python.source import Symbol
from xlcarbon.equations.periods import parse_month, parse_period
from xlcarbon.workbook.model import Position, Value

Key = int | str

_FIRST_YEAR, _LAST_FIRST_YEAR, _LONGEST_STEP = 1800, 2200, 25
_LONGEST_HEADING = 20
# The lines next to a heading may hold its units and symbols.
_HEADING_DEPTH = 3
_FARTHEST_OTHER_HEADING = 100
# Copies may stand in every row or column, or have others between them.
SPACINGS = (1, 2, 3, 4)


class Direction(IntEnum):
    """Also the index, in a position, of what changes in that direction."""

    DOWN = 0
    ACROSS = 1

    @property
    def other(self) -> "Direction":
        return Direction(1 - self)

    def position(self, along: int, line: int) -> Position:
        return (along, line) if self is Direction.DOWN else (line, along)


class Kind(StrEnum):
    YEAR = "year"
    MONTH = "month"
    LABEL = "item"
    # The worksheet's own numbers of the rows or columns.
    NUMBER = "number"


@dataclass(eq=False)
class Keys(Symbol):
    kind: Kind = Kind.NUMBER
    values: Sequence[Key] = ()


class Axis(NamedTuple):
    keys: Keys
    # The row or column of the first key, and the distance to that of the next.
    start: int
    every: int = 1

    @property
    def end(self) -> int:
        return self.start + (len(self.keys.values) - 1) * self.every

    def count(self, place: int) -> int:
        """How many keys come before that of this row or column."""
        return (place - self.start) // self.every

    def has(self, place: int) -> bool:
        return self.start <= place <= self.end and not (place - self.start) % self.every

    def key(self, place: int) -> Key:
        values = self.keys.values
        if isinstance(values, range):
            return values.start + values.step * self.count(place)
        return values[self.count(place)]


class KeySets:
    """Makes one object of equal keys."""

    def __init__(self) -> None:
        self._known: dict[tuple[Kind, Sequence[Key]], Keys] = {}

    def axis(self, kind: Kind, values: Sequence[Key], start: int, every: int = 1) -> Axis:
        return Axis(self._known.setdefault((kind, values), Keys("", kind, values)), start, every)

    def numbers(self, first: int, last: int, every: int = 1) -> Axis:
        return self.axis(Kind.NUMBER, range(first, last + 1, every), first, every)


class Heading(NamedTuple):
    axis: Axis
    # The row or column that it stands in, and the last one that it heads.
    line: int
    reach: float


class Headings:
    """The runs of periods on one sheet."""

    def __init__(self, values: Mapping[Position, Value], keys: KeySets) -> None:
        self._values = values
        periods = {at: period for at, value in values.items() if (period := _period(value)) is not None}
        self._over: dict[tuple[Direction, int, int], list[Heading]] = defaultdict(list)
        for direction in Direction:
            lines = sorted({at[direction.other] for at, value in values.items() if value != ""})
            for every in SPACINGS:
                for line, start, run in _runs(periods, direction, every):
                    axis = keys.axis(*_keys_of(run), start, every)
                    heading = Heading(axis, line, self._reach(direction, axis, line, lines))
                    for place in range(start, axis.end + 1, every):
                        self._over[direction, every, place].append(heading)

    def over(self, position: Position, direction: Direction, every: int = 1) -> Heading | None:
        """The periods that run in this direction through a cell's table."""
        headings = self._over.get((direction, every, position[direction]), [])
        line = position[direction.other]
        index = bisect_right(headings, line, key=lambda heading: heading.line)
        return headings[index - 1] if index and line <= headings[index - 1].reach else None

    def _reach(self, direction: Direction, axis: Axis, start: int, lines: list[int]) -> float:
        """A heading ends where other labels take its place after a gap."""
        places, previous = range(axis.start, axis.end + 1, axis.every)[:12], start
        first = bisect_right(lines, start)
        for line in lines[first : first + _FARTHEST_OTHER_HEADING]:
            found = [self._values.get(direction.position(place, line)) for place in places]
            texts = {value for value in found if isinstance(value, str) and value}
            if len(texts) * 2 > len(found) and line > max(previous + 1, start + _HEADING_DEPTH):
                return line - 1
            if any(isinstance(value, float) for value in found):
                previous = line
        return float("inf")


class _Period(NamedTuple):
    year: int
    month: int
    key: Key


def _period(value: Value) -> _Period | None:
    if type(value) is float:
        return _Period(int(value), 0, int(value)) if _FIRST_YEAR <= value < 4000 and not value % 1 else None
    if not isinstance(value, str) or not 3 <= len(value) <= _LONGEST_HEADING:
        return None
    if month := parse_month(value):
        return _Period(0, month, value.strip())
    if re.search(r"\d\d", value) and (period := parse_period(value)):
        key = f"{period.year}-{period.month:02}" if period.month else period.year
        return _Period(period.year, period.month or 0, key)
    return None


def _follows(first: _Period, second: _Period) -> bool:
    if first.month and second.month:
        return second.month == first.month % 12 + 1 and second.year - first.year in (0, first.month // 12)
    return not first.month and not second.month and 0 < second.year - first.year <= _LONGEST_STEP


def _runs(
    periods: Mapping[Position, _Period], direction: Direction, every: int
) -> Iterator[tuple[int, int, list[_Period]]]:
    """Line, first place and periods of each run, in the order of the lines."""

    def at(place: int) -> _Period | None:
        return periods.get(direction.position(place, line))

    taken: set[tuple[int, int]] = set()
    for line, start in sorted((each[direction.other], each[direction]) for each in periods):
        if (line, start) in taken or (every > 1 and at(start + 1)):
            continue
        run, place = [periods[direction.position(start, line)]], start + every
        while (following := at(place)) and _follows(run[-1], following) and following.key != run[0].key:
            run.append(following)
            taken.add((line, place))
            place += every
        is_run = len(run) > 2 or (len(run) == 2 > every and run[1].year - run[0].year in (0, 1, 5, 10))
        # In a list that names each year many times, the step from one year to the next is no heading.
        is_list = at(start - every) == run[0] or at(place) == run[-1]
        if is_run and run[0].year <= _LAST_FIRST_YEAR and not is_list:
            yield line, start, run


def _keys_of(run: list[_Period]) -> tuple[Kind, Sequence[Key]]:
    steps = {second.year - first.year for first, second in pairwise(run)}
    if run[0].month or len(steps) > 1:
        return Kind.MONTH if run[0].month else Kind.YEAR, tuple(period.key for period in run)
    return Kind.YEAR, range(run[0].year, run[-1].year + 1, steps.pop())
