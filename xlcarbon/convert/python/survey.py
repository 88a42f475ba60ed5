"""The headings and labels of a whole workbook, asked by area."""

from collections.abc import Mapping
from typing import NamedTuple

from xlcarbon.convert.python.headings import SPACINGS, Axis, Direction, Heading, Headings, KeySets, Kind
from xlcarbon.convert.python.labels import Label, Labels
from xlcarbon.workbook.address import Area
from xlcarbon.workbook.model import Position, Sheet, Value

_MOST_LABELS, _LONGEST_KEY = 30, 40


def extent(area: Area, direction: Direction) -> tuple[int, int]:
    return (area.top, area.bottom) if direction is Direction.DOWN else (area.left, area.right)


def length(area: Area, direction: Direction) -> int:
    first, last = extent(area, direction)
    return last - first + 1


def with_extent(area: Area, direction: Direction, first: int, last: int) -> Area:
    if direction is Direction.DOWN:
        return area._replace(top=first, bottom=last)
    return area._replace(left=first, right=last)


class Description(NamedTuple):
    label: Label
    # Other text that tells it from cells of the same label, best first.
    qualifiers: tuple[str, ...] = ()


class Survey:
    """`values` are each sheet's constants and results."""

    def __init__(self, values: Mapping[str, Mapping[Position, Value]], sheets: Mapping[str, Sheet]) -> None:
        self.values, self.keys = values, KeySets()
        self._headings = {name: Headings(cells, self.keys) for name, cells in values.items()}
        self._labels = {name: Labels(cells, sheets[name].formulas) for name, cells in values.items()}

    def heading(self, sheet: str, position: Position, direction: Direction, every: int = 1) -> Heading | None:
        return self._headings[sheet].over(position, direction, every)

    def periods(self, area: Area, direction: Direction, every: int = 1) -> Axis | None:
        """The periods that cover the area in this direction."""
        heading = self.heading(area.sheet, (area.top, area.left), direction, every)
        return heading.axis if heading and heading.axis.has(extent(area, direction)[1]) else None

    def labelled(self, area: Area, direction: Direction) -> Axis | None:
        """The labels of the area's rows or columns, if they are short and tell them apart."""
        (first, last), (line, _) = extent(area, direction), extent(area, direction.other)
        if last - first >= _MOST_LABELS:
            return None
        labels = self._labels[area.sheet]
        positions = [direction.position(place, line) for place in range(first, last + 1)]
        keys = tuple(labels.before(position, direction.other).best for position in positions)
        if len(set(keys)) < len(keys) or not all(0 < len(key) <= _LONGEST_KEY for key in keys):
            return None
        return self.keys.axis(Kind.LABEL, keys, first)

    def numbered(self, area: Area, direction: Direction, every: int = 1) -> Axis:
        return self.keys.numbers(*extent(area, direction), every)

    def describe(self, area: Area) -> Description:
        labels, corner = self._labels[area.sheet], (area.top, area.left)
        row, column = labels.before(corner, Direction.ACROSS), labels.before(corner, Direction.DOWN)
        tall, wide = area.bottom > area.top, area.right > area.left
        title = labels.title(area)
        if tall and wide:
            return Description(Label(title), (row.best, column.best))
        direction = Direction.DOWN if tall else Direction.ACROSS
        for heading in (self.heading(area.sheet, corner, direction, every) for every in SPACINGS):
            if heading and heading.line == corner[direction.other]:
                return Description(
                    Label(heading.axis.keys.kind.capitalize()), ("of row" if tall else "of column",)
                )
        own, other = (column, row) if tall or not (wide or row.best) else (row, column)
        if tall or wide:
            return Description(own, (title, other.best))
        periods = [
            each.axis.key(corner[d]) for d in Direction if (each := self.heading(area.sheet, corner, d))
        ]
        return Description(own, (*map(str, periods), other.best, title))

    def ends(self, area: Area, direction: Direction) -> tuple[str, str]:
        """The labels of the area's first and last row or column."""
        line, labels = extent(area, direction.other)[0], self._labels[area.sheet]
        first, last = (direction.position(place, line) for place in extent(area, direction))
        return labels.before(first, direction.other).best, labels.before(last, direction.other).best
