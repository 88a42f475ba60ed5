"""What came of a conversion, in words: the same for the terminal and for a converted model's README."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from xlcarbon.audit.findings import Finding
from xlcarbon.audit.runs import rectangles
from xlcarbon.convert.proof import Conversion
from xlcarbon.text import plural
from xlcarbon.workbook.address import Cell


class Section(NamedTuple):
    text: str
    items: Sequence[str] = ()


def _first(items: Sequence[str], most: int) -> list[str]:
    return [*items[:most], *[f"and {len(items) - most:,} more"] * (len(items) > most)]


def _places(cells: Iterable[Cell], most: int) -> str:
    return ", ".join(_first([str(area) for area in rectangles(cells)], most))


def _by_reason(reasons: Mapping[Cell, str], most: int) -> list[str]:
    cells = defaultdict(list)
    for cell, reason in reasons.items():
        cells[reason].append(cell)
    return _first([f"{_places(own, most)}: {reason}" for reason, own in cells.items()], most)


def _flag(finding: Finding, most: int) -> str:
    impact = f" Effect on the total: {finding.impact_tco2e:+,.3f} tCO2e." if finding.impact_tco2e else ""
    return f"{_places(finding.cells, most)}: {finding.message}{impact}".removeprefix(": ")


def _proof(done: Conversion, most: int) -> Section:
    changed = f" and {plural(len(done.cases) - 1, 'seeded change')} to them" if len(done.cases) > 1 else ""
    compared = f"{plural(done.compared, 'cell')} compared with the workbook on the saved inputs{changed}"
    if not done.differences:
        return Section(f"Parity: {compared}; all agree." if done.compared else "Parity: no cell to compare.")
    differing = len({each.cell for each in done.differences})
    items = _first([str(each) for each in done.differences], most)
    return Section(
        f"NO PARITY: {compared}; {differing:,} {'differs' if differing == 1 else 'differ'}.", items
    )


def sections(done: Conversion, most: int) -> Iterator[Section]:
    """`most` is how many items of each kind to list."""
    yield _proof(done, most)
    if done.model:
        yield Section(f"Model {done.model}: {plural(done.calls, 'proven formula')} replaced by calls.")
    if done.kept:
        yield Section("Proven, but kept as written:", _by_reason(done.kept, most))
    if done.flags:
        items = _first([_flag(finding, most) for finding in done.flags], most)
        yield Section("Flagged, and kept as in the workbook:", items)
    if done.not_converted:
        cells = plural(len(done.not_converted), "cell")
        text = f"Not converted: {cells}, with the saved value kept whatever the inputs:"
        yield Section(text, _by_reason(done.not_converted, most))
    if done.volatile:
        places = _places(done.volatile, most)
        yield Section(f"Not compared, as they depend on the time, on chance or on the file: {places}.")
    if done.stale:
        yield Section(
            f"In {plural(len(done.stale), 'cell')} the saved result is not what the formula gives, "
            f"and the conversion follows the formula: {_places(done.stale, min(most, 10))}."
        )
    yield from map(Section, done.notes)
