"""Ways to give each of some lines a different quantity, least doubtful first."""

import heapq
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple


class Option(NamedTuple):
    doubt: float
    quantity: str
    scale: float


Reading = tuple[Option, ...]


def readings(options: Sequence[Sequence[Option]], most: int) -> Iterator[Reading]:
    """An A* search, given each line's options in order of doubt. It gives up after about `most` readings."""
    order = sorted(range(len(options)), key=lambda index: options[index][0].doubt)
    ranked = [options[index] for index in order]

    def least_doubt(chosen: Reading) -> float:
        used = {option.quantity for option in chosen}
        if len(used) < len(chosen):
            return math.inf
        rest = (
            next((o.doubt for o in each if o.quantity not in used), math.inf)
            for each in ranked[len(chosen) :]
        )
        return round(sum(option.doubt for option in chosen) + sum(rest), 6)

    queue: list[tuple[float, int, Reading]] = [(0.0, 0, ())]
    found = 0
    for _ in range(most * (len(options) + 1)):
        if not queue or found == most:
            return
        chosen = heapq.heappop(queue)[2]
        if len(chosen) == len(options):
            found += 1
            yield tuple(chosen[order.index(index)] for index in range(len(options)))
            continue
        for option in ranked[len(chosen)]:
            if (doubt := least_doubt(longer := (*chosen, option))) < math.inf:
                heapq.heappush(queue, (doubt, -len(longer), longer))
