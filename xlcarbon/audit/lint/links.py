"""Formulas that read other workbooks."""

from collections import defaultdict
from collections.abc import Iterator

from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint.subject import Subject
from xlcarbon.audit.shapes import Shape, shape_of_text
from xlcarbon.formula.syntax import Name
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Workbook


def findings(subject: Subject) -> Iterator[Finding]:
    through_names = _linked_names(subject.book)
    linked: defaultdict[str, list[Cell]] = defaultdict(list)
    books: dict[Shape, set[str]] = {}
    for area, shape in subject.blocks:
        if shape not in books:
            books[shape] = _books(shape, through_names)
        for book in books[shape]:
            linked[book].extend(area.cells())
    targets = {str(number): link.target for number, link in enumerate(subject.book.external, 1)}
    for book, cells in sorted(linked.items()):
        message = (
            f"Reads another workbook, {targets.get(book) or book}. "
            "The values stored at the last update are used, and cannot be verified from this file."
        )
        yield subject.finding("external-link", Severity.WARNING, sorted(cells), message)


def _books(shape: Shape, through_names: dict[str, set[str]]) -> set[str]:
    # [0] is the workbook itself.
    books = {book for reference in shape.references if (book := reference.prefix.book) and book != "0"}
    for reference in shape.references:
        if isinstance(reference, Name):
            books |= through_names.get(reference.name.casefold(), set())
    return books


def _linked_names(book: Workbook) -> dict[str, set[str]]:
    linked = {}
    for names in (book.names, *(sheet.names for sheet in book.sheets.values())):
        for name, text in names.items():
            if "[" in text:
                linked[name.casefold()] = _books(shape_of_text(text, 1, 1), {})
    return linked
