"""Numbers stored as text, which a sum passes over."""

import re
from collections.abc import Iterator
from dataclasses import replace

from xlcarbon.audit.cell_index import CellIndex
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint.subject import Subject, Total
from xlcarbon.workbook.address import MAX_ROW, Cell

# With either decimal mark and any grouping, as pasted from a report or typed in another locale.
_NUMBER = re.compile(
    r"[-+−(]?[$€£]?(?:\d{1,3}(?:[ ,.'\xa0\u202f]\d{3})+|\d+|(?=[.,]\d))(?:[.,]\d+)?(?:[eE][-+]?\d+)?\)? ?%?"
)
_PLAIN = re.compile(r"-?[0-9]+(?:\.(?:[0-9]{1,2}|[0-9]{4,}))?|-?0\.[0-9]+")
_YEAR = re.compile(r"(?:19|20)\d\d")
_LONGEST = 40


def findings(subject: Subject) -> Iterator[Finding]:
    index = CellIndex(
        cell
        for name in {total.area.sheet for total in subject.totals}
        for cell in _numeric_text(subject, name)
    )
    for total in subject.totals:
        if skipped := [cell for cell in index.take(total.area) if not _is_heading(subject, total, cell)]:
            yield _finding(subject, total, skipped)


def _finding(subject: Subject, total: Total, skipped: list[Cell]) -> Finding:
    first = skipped[0]
    readers = (cell for cell in total.block.area.cells() if _covers(subject, total, cell, first))
    reader = next(readers, total.block.first)
    message = f"A number stored as text, which {total.call.name} in {reader} leaves out."
    finding = subject.finding("number-as-text", Severity.WARNING, skipped, message)
    if subject.shape(first):
        return finding
    text = str(subject.value(first))
    # 1.234 and 1,234 are each two different numbers, depending on who typed them.
    return replace(
        finding, found=f'"{text}"', expected=text.strip() if _PLAIN.fullmatch(text.strip()) else None
    )


def _numeric_text(subject: Subject, name: str) -> Iterator[Cell]:
    saved = subject.book.sheets[name].values
    unsaved = {at: subject.value(Cell(name, *at)) for at in subject.calculated[name] - saved.keys()}
    for position, value in (saved | unsaved).items():
        looks_numeric = type(value) is str and len(value) < _LONGEST and _NUMBER.fullmatch(value.strip())
        # A zero changes no sum.
        if looks_numeric and re.search("[1-9]", str(value)):
            yield Cell(name, *position)


def _covers(subject: Subject, total: Total, reader: Cell, cell: Cell) -> bool:
    area = subject.target(total.reference, reader)
    return area is not None and area.holds(cell)


def _is_heading(subject: Subject, total: Total, cell: Cell) -> bool:
    """A year above a column that is summed whole."""
    return total.area.bottom == MAX_ROW and bool(_YEAR.fullmatch(str(subject.value(cell))))
