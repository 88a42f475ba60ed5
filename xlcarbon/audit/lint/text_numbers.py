"""Numbers stored as text, which a sum passes over."""

import re
from collections.abc import Iterator
from dataclasses import replace

from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint.index import CellIndex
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
    index = CellIndex(_numeric_text(subject))
    for total in subject.totals:
        skipped = [cell for cell in index.take(total.area) if not _is_heading(subject, total, cell)]
        if skipped:
            reader = next(
                filter(lambda cell: _covers(subject, total, cell, skipped[0]), total.block.area.cells()), None
            )
            message = f"A number stored as text, which {total.call.name} in {reader or total.block.first} leaves out."
            finding = subject.finding("number-as-text", Severity.WARNING, skipped, message)
            text = str(subject.value(skipped[0])).strip()
            plain = _PLAIN.fullmatch(text) and not subject.shape(skipped[0])
            yield (
                finding
                if subject.shape(skipped[0])
                else replace(finding, found=f'"{finding.found}"', expected=text if plain else None)
            )


def _numeric_text(subject: Subject) -> Iterator[Cell]:
    for name in {total.area.sheet for total in subject.totals}:
        sheet = subject.book.sheets[name]
        unsaved = {
            at: subject.value(Cell(name, *at)) for at in subject.calculated[name] - sheet.values.keys()
        }
        for position, value in (sheet.values | unsaved).items():
            # A text zero changes no sum.
            if (
                type(value) is str
                and len(value) < _LONGEST
                and _NUMBER.fullmatch(value.strip())
                and re.search("[1-9]", value)
            ):
                yield Cell(name, *position)


def _covers(subject: Subject, total: Total, reader: Cell, cell: Cell) -> bool:
    area = subject.target(total.reference, reader)
    return area is not None and area.holds(cell)


def _is_heading(subject: Subject, total: Total, cell: Cell) -> bool:
    """A year above a column that is summed whole."""
    return total.area.bottom == MAX_ROW and bool(_YEAR.fullmatch(str(subject.value(cell))))
