"""Where the rows, or the columns, of a sheet went."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from random import Random

Span = tuple[int, int]


def spans(numbers: Iterable[int]) -> list[Span]:
    """First and last of each stretch of consecutive numbers."""
    found: list[Span] = []
    for number in sorted(numbers):
        if found and found[-1][1] == number - 1:
            found[-1] = found[-1][0], number
        else:
            found.append((number, number))
    return found


class AxisMap:
    """Old line numbers to new ones. Lines past `ends` are blank and keep their distance from the end."""

    def __init__(
        self, forward: dict[int, int], moved: set[int], ends: Span, old_used: set[int], new_used: set[int]
    ) -> None:
        self.forward, self.moved = forward, moved
        self.backward = {new: old for old, new in forward.items()}
        self.old_end, self.new_end = ends
        self.old_used, self.new_used = old_used, new_used
        self.deleted = {line for line in range(1, self.old_end + 1) if line not in forward}
        self.inserted = {line for line in range(1, self.new_end + 1) if line not in self.backward}
        self.unchanged = not (moved or self.deleted or self.inserted)
        self._same_spans: dict[tuple[Span, Span], bool] = {}

    def to_new(self, old: int) -> int | None:
        return self.forward.get(old) if old <= self.old_end else old - self.old_end + self.new_end

    def to_old(self, new: int) -> int | None:
        return self.backward.get(new) if new <= self.new_end else new - self.new_end + self.old_end

    def span_to_new(self, first: int, last: int) -> Span | None:
        """Where a range went. As in Excel, it shrinks to the lines that are left."""
        while first in self.deleted and first <= last:
            first += 1
        while last in self.deleted and first <= last:
            last -= 1
        start, end = self.to_new(first), self.to_new(last)
        return (min(start, end), max(start, end)) if start and end and first <= last else None

    def same_line(self, old: int, new: int) -> bool:
        if self.to_new(old) == new:
            return True
        if self.unchanged or old in self.old_used or new in self.new_used:
            return False
        # Nothing shows which of several blank lines is the inserted one, so any of them may be.
        index = bisect_left(self._landmarks, (old, 0))
        before = self._landmarks[index - 1]
        after = self._landmarks[index] if index < len(self._landmarks) else (0, 0)
        low, high = sorted((before[1] - before[0], after[1] - after[0]))
        return new > before[1] and low <= new - old <= high

    def same_span(self, old: Span, new: Span) -> bool:
        """Whether two ranges cover the same lines, apart from those inserted or deleted."""
        if self.unchanged:
            return old == new
        if (old, new) not in self._same_spans:
            self._same_spans[old, new] = self._same_ends(old, new) or self._same_members(old, new)
        return self._same_spans[old, new]

    @cached_property
    def _landmarks(self) -> list[Span]:
        used = (old for old in self.old_used if old in self.forward and old not in self.moved)
        return sorted([(0, 0), *((old, self.forward[old]) for old in used)])

    def _same_ends(self, old: Span, new: Span) -> bool:
        return self._same_end(old, new, 0) and self._same_end(old, new, 1)

    def _same_end(self, old: Span, new: Span, end: int) -> bool:
        old_line, new_line, inwards = old[end], new[end], -1 if end else 1
        if self.same_line(old_line, new_line):
            return True
        while old_line in self.deleted:
            old_line += inwards
        while new_line in self.inserted:
            new_line += inwards
        inside = old[0] <= old_line <= old[1] and new[0] <= new_line <= new[1]
        return inside and self.same_line(old_line, new_line)

    def _same_members(self, old: Span, new: Span) -> bool:
        """Sorting rows changes which are at the ends of a range, but not the range."""
        if not self.moved or old[1] > self.old_end or new[1] > self.new_end:
            return False
        old_sums, new_sums = self._tag_sums
        tags = old_sums[old[1]] - old_sums[old[0] - 1]
        return tags != 0 and tags == new_sums[new[1]] - new_sums[new[0] - 1]

    @cached_property
    def _tag_sums(self) -> tuple[list[int], list[int]]:
        """Running sums of a 96-bit tag for each kept line: sets of lines then compare in one step."""
        draw = Random(0).getrandbits
        tags = {old: draw(96) for old in self.forward}
        old = (tags.get(line, 0) for line in range(self.old_end + 1))
        new = (tags.get(self.backward.get(line, 0), 0) for line in range(self.new_end + 1))
        return list(accumulate(old)), list(accumulate(new))


UNCHANGED = AxisMap({}, set(), (0, 0), set(), set())
