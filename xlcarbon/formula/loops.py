"""The record of going round a circular reference."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from xlcarbon.workbook.model import Value

# Sheet, row and column: equal to a Cell, and quicker to make.
Key = tuple[str, int, int]

# Excel stops at the workbook's "maximum change", but goes on from there at each recalculation, so saved
# results tend to the fixed point itself.
_SETTLED = 1e-14


class Loop:
    def __init__(self) -> None:
        # The values, in the last round and in this one, of the cells that depend on the loop.
        self.previous: dict[Key, Value] = {}
        self.current: dict[Key, Value] = {}
        self._reads: defaultdict[Key, set[Key]] = defaultdict(set)

    def start_round(self) -> None:
        self.previous, self.current = self.current, {}

    def link(self, reader: Key, precedent: Key) -> None:
        self._reads[reader].add(precedent)

    def has_settled(self) -> bool:
        return all(
            key in self.previous and _close(self.previous[key], new) for key, new in self.current.items()
        )

    def members(self) -> set[Key]:
        """The cells that depend on themselves, by Kosaraju's search for strongly connected components."""
        readers: defaultdict[Key, set[Key]] = defaultdict(set)
        for reader, precedents in self._reads.items():
            for precedent in precedents:
                readers[precedent].add(reader)
        seen: set[Key] = set()
        order = [key for start in self._reads for key in _postorder(start, self._reads, seen)]
        seen.clear()
        members: set[Key] = set()
        for start in reversed(order):
            component = list(_postorder(start, readers, seen))
            if len(component) > 1 or start in readers[start]:
                members.update(component)
        return members


def _close(old: Value, new: Value) -> bool:
    if type(old) is float and type(new) is float:
        return abs(new - old) <= _SETTLED * abs(new)
    return old == new


def _postorder(start: Key, edges: Mapping[Key, set[Key]], seen: set[Key]) -> Iterator[Key]:
    if start in seen:
        return
    seen.add(start)
    stack = [(start, iter(edges.get(start, ())))]
    while stack:
        following = next((key for key in stack[-1][1] if key not in seen), None)
        if following is None:
            yield stack.pop()[0]
        else:
            seen.add(following)
            stack.append((following, iter(edges.get(following, ()))))
