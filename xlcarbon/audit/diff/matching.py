"""Which row (or column) of an old sheet became which of a new one.

Lines that are equal and unique anchor the match, as in a patience diff. Between anchors, lines are
paired by similarity, and every change of offset has to pay for itself.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from xlcarbon.audit.diff.axis import AxisMap

Pair = tuple[int, int]

# In units of one perfectly matched line.
_OFFSET_COST = 0.5
# Results move with every input, so they only choose between matches that are otherwise equal.
_RESULT_WEIGHT = 1e-6
_ROUNDING = 1e-10
_LIKE_ENOUGH_TO_MOVE = 0.7
_LIKE_ENOUGH_TO_ANCHOR = 0.5
# Bounds on the pairs that are scored: always, around the diagonal, and at most.
_SMALL, _SLACK, _BUDGET = 2_500, 6, 400_000
_LONG = 2_000


class Line(NamedTuple):
    """A row or column that holds something."""

    content: frozenset[Hashable]
    # Where it has numbers, text and formulas, whatever they say.
    layout: frozenset[Hashable]
    results: frozenset[Hashable]
    # Its first constant, which usually names it.
    label: Hashable


Lines = Mapping[int, Line]


def overlap(first: frozenset[Hashable], second: frozenset[Hashable]) -> float:
    """1 for equal sets and 0 for disjoint ones."""
    return 2 * len(first & second) / (len(first) + len(second)) if first or second else 1.0


def similarity(old: Line, new: Line) -> float:
    content = overlap(old.content, new.content)
    label = content if old.label is None and new.label is None else old.label == new.label
    hint = _RESULT_WEIGHT * overlap(old.results, new.results)
    return 0.55 * content + 0.25 * label + 0.2 * overlap(old.layout, new.layout) + hint


def longest_rising(pairs: Sequence[Pair]) -> list[Pair]:
    """The most pairs, of those sorted by their first number, whose second numbers rise too."""
    ends: list[int] = []
    chains: list[int] = []
    previous = []
    for index, (_, number) in enumerate(pairs):
        length = bisect_left(ends, number)
        previous.append(chains[length - 1] if length else -1)
        ends[length : length + 1], chains[length : length + 1] = [number], [index]
    kept, index = [], chains[-1] if chains else -1
    while index >= 0:
        kept.append(pairs[index])
        index = previous[index]
    return kept[::-1]


def match_lines(old: Lines, new: Lines) -> AxisMap:
    equal = _unique_pairs(old, new, _whole_line)
    anchors = longest_rising(equal)
    moved = _moved_blocks(old, new, equal, anchors)
    # With the moved lines taken out, what is left is in the same order on both sides.
    arrived = set(moved.values())
    old_numbers = [0, *(n for n in range(1, max(old, default=0) + 1) if n not in moved)]
    new_numbers = [0, *(n for n in range(1, max(new, default=0) + 1) if n not in arrived)]
    old_rest = {index: old[n] for index, n in enumerate(old_numbers) if n in old}
    new_rest = {index: new[n] for index, n in enumerate(new_numbers) if n in new}
    anchors = [(bisect_left(old_numbers, i), bisect_left(new_numbers, j)) for i, j in anchors]
    matcher = _Matcher(old_rest, new_rest, (len(old_numbers), len(new_numbers)))
    pairs = matcher.pairs(anchors)
    for numbers, lines, side in ((old_numbers, old, 0), (new_numbers, new, 1)):
        first = max(lines, default=0) + 1
        numbers.extend(range(first, first + pairs[-1][side] + 1 - len(numbers)))
    forward = {old_numbers[i]: new_numbers[j] for i, j in pairs[1:]} | moved
    ends = max(old_numbers[-1], *old, 0), max(new_numbers[-1], *new, 0)
    _pair_leftovers(old, new, forward, moved, ends)
    return AxisMap(forward, set(moved), ends, set(old), set(new))


def _whole_line(line: Line) -> list[Hashable]:
    # A lone number is too common to say where its line went.
    return [line.content] if len(line.content) > 1 or isinstance(line.label, str) else []


def _unique_pairs(old: Lines, new: Lines, keys: Callable[[Line], Iterable[Hashable]]) -> list[Pair]:
    """Pairs of lines that share keys which no other line has."""
    owners: list[dict[Hashable, int]] = [{}, {}]
    for owner, lines in zip(owners, (old, new), strict=True):
        for number, line in lines.items():
            for key in keys(line):
                owner[key] = 0 if key in owner else number
    votes = Counter((i, j) for key, i in owners[0].items() if i and (j := owners[1].get(key)))
    forward: dict[int, int] = {}
    taken = set()
    for i, j in sorted(votes, key=lambda pair: (-votes[pair], pair)):
        if i not in forward and j not in taken:
            forward[i] = j
            taken.add(j)
    return sorted(forward.items())


def _moved_blocks(old: Lines, new: Lines, equal: list[Pair], anchors: list[Pair]) -> dict[int, int]:
    """Equal lines that are out of order, with the lines that travelled between and beside them."""
    in_order = dict(anchors)
    moved = {i: j for i, j in equal if i not in in_order}
    old_taken, new_taken = {i for i, _ in equal}, {j for _, j in equal}

    def take(i: int, j: int) -> None:
        moved[i] = j
        old_taken.add(i)
        new_taken.add(j)

    for (i, j), (next_i, next_j) in pairwise(equal):
        if i in moved and next_i in moved and next_i - i == next_j - j:
            between = [(i + step, j + step) for step in range(1, next_i - i)]
            if not any(b in new_taken for _, b in between):
                for pair in between:
                    take(*pair)
    for start, end in list(moved.items()):
        for step in (1, -1):
            i, j = start + step, end + step
            while i in old and j in new and i not in old_taken and j not in new_taken:
                if old[i] != new[j]:
                    break
                take(i, j)
                i, j = i + step, j + step
    return moved


def _pair_leftovers(
    old: Lines, new: Lines, forward: dict[int, int], moved: dict[int, int], ends: Pair
) -> None:
    """A line that left one place and came to another, a little changed, has moved as well."""
    reached = set(forward.values())
    gone = {i: line for i, line in old.items() if i not in forward and _whole_line(line)}
    come = {j: line for j, line in new.items() if j not in reached}
    for keys in (lambda line: [line], _whole_line, lambda line: line.content):
        for i, j in _unique_pairs(gone, come, keys):
            if similarity(gone[i], come[j]) >= _LIKE_ENOUGH_TO_MOVE:
                del gone[i], come[j]
                forward[i] = moved[i] = j
                reached.add(j)
    # So has the blank line that set a moved block apart.
    for start, end in sorted(moved.items()):
        spare_old = [
            i for i in (start - 1, start + 1) if 0 < i <= ends[0] and i not in forward and i not in old
        ]
        if spare_old:
            near = [j for j in (end - 1, end + 1) if 0 < j <= ends[1] and j not in reached and j not in new]
            for i, j in zip(spare_old, near, strict=False):
                forward[i] = moved[i] = j
                reached.add(j)


class _Chain(NamedTuple):
    score: float
    pair: Pair
    before: "_Chain | None"


class _Matcher:
    """Pairs lines that keep their order. `end` is one past the last line on each side."""

    def __init__(self, old: Lines, new: Lines, end: Pair) -> None:
        self.old, self.new, self.end = old, new, end
        self.old_used, self.new_used = sorted(old), sorted(new)

    def pairs(self, anchors: list[Pair]) -> list[Pair]:
        """Every pair, blank lines included, after a leading (0, 0)."""
        for refine in (self.by_rare_content, self.by_equal_ends, self.by_similarity):
            posts = [(0, 0), *anchors, self.end]
            anchors = [pair for start, stop in pairwise(posts) for pair in (*refine(start, stop), stop)][:-1]
        pairs = [(0, 0)]
        for stop in anchors:
            pairs += [*self.fill(pairs[-1], stop), stop]
        return pairs + self.tail(pairs[-1])

    def between(self, start: Pair, stop: Pair) -> tuple[list[int], list[int]]:
        old, new = self.old_used, self.new_used
        return (
            old[bisect_right(old, start[0]) : bisect_left(old, stop[0])],
            new[bisect_right(new, start[1]) : bisect_left(new, stop[1])],
        )

    def by_rare_content(self, start: Pair, stop: Pair) -> list[Pair]:
        olds, news = self.between(start, stop)
        if len(olds) * len(news) <= _SMALL:
            return []
        old, new = {i: self.old[i] for i in olds}, {j: self.new[j] for j in news}
        named = _unique_pairs(old, new, lambda line: [] if line.label is None else [line.label])
        found = named or _unique_pairs(old, new, lambda line: line.content)
        return longest_rising(
            [(i, j) for i, j in found if similarity(old[i], new[j]) >= _LIKE_ENOUGH_TO_ANCHOR]
        )

    def by_equal_ends(self, start: Pair, stop: Pair) -> list[Pair]:
        """Shorten a long stretch in which nothing is unique, such as a log of zeros and ones."""
        olds, news = self.between(start, stop)
        if min(len(olds), len(news)) < _LONG:
            return []
        ahead = zip(olds, news, strict=False)
        first = list(takewhile(lambda pair: self.old[pair[0]] == self.new[pair[1]], ahead))
        behind = zip(reversed(olds[len(first) :]), reversed(news[len(first) :]), strict=False)
        last = list(takewhile(lambda pair: self.old[pair[0]].content == self.new[pair[1]].content, behind))
        return first + last[::-1]

    def by_similarity(self, start: Pair, stop: Pair) -> list[Pair]:
        olds, news = self.between(start, stop)
        slack = len(olds) + len(news) if len(olds) * len(news) <= _SMALL else _SLACK
        below, above = max(0, len(olds) - len(news)) + slack, max(0, len(news) - len(olds)) + slack
        if not olds or not news or len(olds) * min(len(news), below + above) > _BUDGET:
            return []
        origin = _Chain(0.0, start, None)
        # The best chain that ends at each offset, and the best among the first so many new lines.
        at_offset = {start[1] - start[0]: origin}
        best: defaultdict[int, _Chain] = defaultdict(lambda: origin)
        overall = origin
        for index, i in enumerate(olds):
            first = max(0, index - below)
            earlier = running = best[first]
            for place in range(first, min(len(news), index + above + 1)):
                j = news[place]
                chain = _extended(earlier, at_offset.get(j - i), (i, j), similarity(self.old[i], self.new[j]))
                if j - i not in at_offset or chain.score > at_offset[j - i].score:
                    at_offset[j - i] = chain
                earlier = max(earlier, best[place + 1], key=_score)
                best[place + 1] = running = max(running, earlier, chain, key=_score)
            overall = max(overall, running, key=_score)
        last: _Chain | None = _extended(overall, at_offset.get(stop[1] - stop[0]), stop, 0.0).before
        pairs = []
        while last and last.before:
            pairs.append(last.pair)
            last = last.before
        return pairs[::-1]

    def fill(self, start: Pair, stop: Pair) -> list[Pair]:
        """Pair unlike lines by position. The surplus goes where it covers most that is not blank."""
        olds, news = list(range(start[0] + 1, stop[0])), list(range(start[1] + 1, stop[1]))
        surplus = abs(len(olds) - len(news))
        if surplus and olds and news:
            longer, lines = (olds, self.old) if len(olds) > len(news) else (news, self.new)
            covered, most, place = 0, 0, 0
            for index in range(len(longer) - surplus):
                covered += (longer[index + surplus] in lines) - (longer[index] in lines)
                if covered >= most:
                    most, place = covered, index + 1
            del longer[place : place + surplus]
        return list(zip(olds, news, strict=False))

    def tail(self, start: Pair) -> list[Pair]:
        """Past the last pair nothing shifts. Only further records of a table count as added lines."""
        i, j = start
        if i + 1 == self.end[0] and j in self.new:
            j += _records_after(self.new, j)
        elif j + 1 == self.end[1] and i in self.old:
            i += _records_after(self.old, i)
        length = max(self.end[0] - i, self.end[1] - j)
        return [(i + step, j + step) for step in range(1, length + 1)]


def _score(chain: _Chain) -> float:
    return chain.score


def _extended(best: _Chain, same_offset: _Chain | None, pair: Pair, gain: float) -> _Chain:
    """`pair` added to the better of two chains. Ties put an insertion as late as it can be."""
    if same_offset and same_offset.score - _ROUNDING > best.score - _OFFSET_COST:
        return _Chain(same_offset.score + gain, pair, same_offset)
    return _Chain(best.score - _OFFSET_COST + gain, pair, best)


def _records_after(lines: Lines, last: int) -> int:
    layout, count = lines[last].layout, 0
    while len(layout) > 1 and last + count + 1 in lines and lines[last + count + 1].layout == layout:
        count += 1
    return count
