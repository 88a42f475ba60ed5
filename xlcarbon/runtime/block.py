"""A named rectangle of cells, called with the keys of its row and column."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.ranges import Range
from xlcarbon.runtime.term import FRAME, Term
from xlcarbon.workbook.address import Area, Cell

Key = int | str


class Span(NamedTuple):
    first: Key | None
    last: Key | None


# In place of a key: every row, or every column.
ALL = Span(None, None)


def span(first: Key, last: Key) -> Span:
    """In place of a key: the rows or columns from one key to another, both included."""
    return Span(first, last)


class _Axis:
    """The rows or the columns of a block. Without keys it is always taken whole."""

    def __init__(self, start: int, end: int, keys: Sequence[Key] | None, every: int) -> None:
        self.start, self.end, self.keys = start, end, keys
        self.places = range(start, end + 1, 1 if keys is None else every)
        self._places = dict(zip(keys or (), self.places, strict=False))

    def locate(self, key: Key | Span, beyond: bool) -> tuple[int, int]:
        if not isinstance(key, Span):
            place = self._place(key, beyond)
            return place, place
        if key.first is None or key.last is None:
            return self.start, self.end
        first, last = self._place(key.first, beyond), self._place(key.last, beyond)
        return min(first, last), max(first, last)

    def _place(self, key: Key, beyond: bool) -> int:
        if key in self._places:
            return self._places[key]
        keys = self.keys
        # A recurrence reads the cell before its first, as it does in the workbook.
        if beyond and isinstance(keys, range) and isinstance(key, int) and key in self._neighbours(keys):
            return self.start + (key - keys.start) // keys.step * self.places.step
        first, *_, last = *self._places, next(reversed(self._places))
        raise KeyError(f"has no {key!r}; it runs from {first!r} to {last!r}")

    def _neighbours(self, keys: range) -> tuple[int, int]:
        return keys.start - keys.step, keys.start + keys.step * len(self._places)


class Block:
    """Inside a formula, a call gives a reference. From outside it gives a value, or a list of them."""

    def __init__(
        self,
        area: Area,
        down: Sequence[Key] | None,
        across: Sequence[Key] | None,
        every: int,
        read: Callable[[Area], Any],
        function: Callable[..., Any] | None = None,
    ) -> None:
        self.area, self.function, self._read = area, function, read
        self._axes = _Axis(area.top, area.bottom, down, every), _Axis(area.left, area.right, across, every)
        self._keyed = [axis for axis in self._axes if axis.keys is not None]
        if any(len(axis.keys or ()) < len(axis.places) for axis in self._keyed):
            raise XlcarbonError(f"{area} has more rows or columns than keys")
        self.__doc__ = function.__doc__ if function else None

    def __repr__(self) -> str:
        return f"<{self.function.__name__} in {self.area}>" if self.function else f"<{self.area}>"

    def __call__(self, *keys: Key | Span, **named: Key | Span) -> Any:
        frame = FRAME.get()
        if named:
            keys += self._in_order(named)
        area = self.locate(keys, beyond=frame is not None)
        if frame is None:
            return self._read(area)
        name, top, left, bottom, right = area
        return Term(Range(frame.place.sheet.book[name], top, left, bottom - top + 1, right - left + 1))

    def _in_order(self, named: dict[str, Key | Span]) -> tuple[Key | Span, ...]:
        order = self.function.__code__.co_varnames if self.function else tuple(named)
        if unknown := [name for name in named if name not in order]:
            raise XlcarbonError(f"{self!r} has no argument {unknown[0]}")
        return tuple(named[name] for name in order if name in named)

    def locate(self, keys: Sequence[Key | Span], beyond: bool = False) -> Area:
        """The cells that these keys select; all of them if there are no keys."""
        if not keys:
            return self.area
        if len(keys) != len(self._keyed):
            raise XlcarbonError(f"{self!r} takes {len(self._keyed)} keys, not {len(keys)}")
        rows, columns = self._axes
        try:
            top, bottom = rows.locate(ALL if rows.keys is None else keys[0], beyond)
            left, right = columns.locate(ALL if columns.keys is None else keys[-1], beyond)
        except KeyError as error:
            raise XlcarbonError(f"{self!r} {error.args[0]}") from None
        return Area(self.area.sheet, top, left, bottom, right)

    def cells(self) -> list[Cell]:
        rows, columns = self._axes
        return [Cell(self.area.sheet, row, column) for row in rows.places for column in columns.places]

    def keys_at(self, row: int, column: int) -> list[Key]:
        places = zip(self._axes, (row, column), strict=True)
        return [axis.keys[axis.places.index(place)] for axis, place in places if axis.keys is not None]
