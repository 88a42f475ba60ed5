"""A tree of figures, grown level by level so that it stays shallow however the figures are wired."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TypeVar

from xlcarbon.workbook.model import Value

Key = TypeVar("Key", bound=Hashable)

# Without a depth, the tree ends with the last level that keeps it within these.
USUAL_DEPTH, USUAL_NODES = 25, 500
MAX_DEPTH, MAX_NODES = 100, 100_000


class Shown(StrEnum):
    FULL = "full"
    # It stands in full elsewhere in the tree.
    REPEAT = "repeat"
    # It is among the figures that rest on it.
    LOOP = "loop"
    # Its inputs lie beyond the depth.
    CUT = "cut"


@dataclass(frozen=True)
class Flag:
    # error, warning, note or unchecked
    kind: str
    message: str
    expected: str | None = None
    impact_tco2e: float | None = None


@dataclass
class Node:
    # What to give `explain` to start from here: `reductions[2009]`, `Calculation!F25`.
    name: str
    # calculated, input, parameter, assumed, total, series, range, chain, name or link
    kind: str
    value: Value = None
    # In place of a value: what a range or a series holds.
    summary: str | None = None
    unit: str | None = None
    label: str | None = None
    defined_name: str | None = None
    quantity: str | None = None
    symbol: str | None = None
    period: str | None = None
    equation: str | None = None
    formula: str | None = None
    substituted: str | None = None
    source: str | None = None
    flags: list[Flag] = field(default_factory=list)
    # Members that are calculated like one that is listed.
    omitted: int = 0
    shown: Shown = Shown.FULL
    inputs: list["Node"] = field(default_factory=list)


@dataclass(frozen=True)
class Explanation:
    # The model's id, if there is one, and the workbook or the data file.
    model: str | None
    path: str | None
    heading: list[str]
    tree: Node
    # What the figure rests on that is flagged, but is not in the tree.
    further: list[Node] = field(default_factory=list)
    notes: list[Flag] = field(default_factory=list)


@dataclass(frozen=True)
class _Place:
    key: Hashable
    parent: "_Place | None"

    def is_under(self, key: Hashable) -> bool:
        place: _Place | None = self
        while place and place.key != key:
            place = place.parent
        return place is not None


def grow(
    root: Key, describe: Callable[[Key], Node], inputs: Callable[[Key], Sequence[Key]], depth: int | None
) -> tuple[Node, set[Key]]:
    """The tree and the keys in it. A figure stands in full once, where it is nearest to the root."""
    tree, seen, count = describe(root), {root}, 1
    level = [(tree, _Place(root, None), inputs(root))]
    deepest, most = (USUAL_DEPTH, USUAL_NODES) if depth is None else (min(depth, MAX_DEPTH), MAX_NODES)
    for number in range(deepest):
        count += sum(len(keys) for _, _, keys in level)
        if number and count > most:
            break
        following = []
        for parent, place, keys in level:
            for key in keys:
                parent.inputs.append(node := describe(key))
                if key in seen:
                    node.shown = Shown.LOOP if place.is_under(key) else Shown.REPEAT
                else:
                    seen.add(key)
                    following.append((node, _Place(key, place), inputs(key)))
        level = following
    for node, _, keys in level:
        node.shown = Shown.CUT if keys else Shown.FULL
    return tree, seen
