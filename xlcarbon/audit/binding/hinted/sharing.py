"""Inputs that several parts take from one cell: rightly, or by a reference to another part's row."""

from collections import Counter

from xlcarbon.audit.binding.hinted.figures import Figure
from xlcarbon.audit.binding.hinted.walk import Walk
from xlcarbon.equations.expression import Variable


def find_own_entries(walk: Walk) -> None:
    """Where parts have their entries side by side, bind that of a part whose sheet does not read it.

    The cross-check then sees the cell that points at a neighbour's entry, or that was typed over.
    """
    hints = walk.hints
    for name, chain in list(walk.found.items()):
        part = hints.owner(name)
        if not part or hints.is_step(name):
            continue
        entries = [
            figure
            for other, figures in walk.found.items()
            if other != name and hints.stem(other) == hints.stem(name)
            for figure in figures[1:]
            if hints.part_in(figure.texts) == hints.owner(other)
        ]
        astray = next((figure for figure in chain if figure in entries), None)
        is_typed = len(chain) == 1 and not chain[0].is_series and not walk.figures.reads(chain[0])
        example = astray or (entries[0] if is_typed and entries else None)
        if example and (own := _entry_beside(walk, example, entries, part)):
            del chain[chain.index(astray) if astray else len(chain) :]
            walk.add(own, name)


def _entry_beside(walk: Walk, example: Figure, entries: list[Figure], part: str) -> Figure | None:
    def place(figure: Figure) -> tuple[object, int]:
        """The list that a figure stands in, and where."""
        sheet, row, column = figure.first
        return ((sheet, True, row), column) if figure.is_series else ((sheet, False, column), row)

    listed = [place(each)[1] for each in entries if place(each)[0] == place(example)[0]]
    return next(
        (
            figure
            for figure in walk.figures.on(example.first.sheet)
            if place(figure)[0] == place(example)[0]
            and min(listed) - 2 <= place(figure)[1] <= max(listed) + 2
            and walk.hints.part_in(figure.texts) == part
            and walk.figures.numbers(figure)
        ),
        None,
    )


def settle(walk: Walk) -> tuple[dict[Figure, str], dict[str, str]]:
    """One quantity for each figure; and for each quantity left without a figure, the one that it equals."""
    claims: dict[Figure, list[str]] = {}
    for name, chain in walk.found.items():
        for figure in chain:
            claims.setdefault(figure, []).append(name)
    names = {figure: claimed[0] for figure, claimed in claims.items() if len(claimed) == 1}
    same_as: dict[str, str] = {}
    # The parts that take each quantity of the whole, such as the MCF of all waste.
    takers: dict[str, set[str]] = {}
    for figure, claimed in sorted(claims.items(), key=lambda item: -len(item[1])):
        if len(claimed) == 1:
            continue
        whole = _common(walk, claimed)
        if whole and takers.setdefault(whole, set(claimed)) == set(claimed):
            names[figure] = whole
        elif bare := [name for name in claimed if walk.found[name][0] is figure]:
            names[figure] = same_as.get(bare[0], bare[0])
            same_as |= {name: names[figure] for name in claimed if name != names[figure]}
    return {figure: same_as.get(name, name) for figure, name in names.items()}, same_as


def _common(walk: Walk, names: list[str]) -> str | None:
    """The quantity that each of these is, or is said by an equation to equal."""
    counts = Counter(names)
    for name in names:
        copied = (equation.expression for equation in walk.graph.equations[name])
        counts.update({each.name for each in copied if isinstance(each, Variable)})
    return next((name for name, count in counts.items() if count == len(names)), None)
