"""Defined names that were added, removed, renamed or given another definition."""

from collections.abc import Iterator
from typing import NamedTuple

from xlcarbon.audit.diff.changes import Change, Kind
from xlcarbon.audit.diff.references import References
from xlcarbon.audit.shapes import Shape, shape_of_text
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Workbook

# Print areas, filter ranges and markers of newer functions: programs add and drop these as they save.
_HOUSEKEEPING = ("_xlnm.", "_xlfn.", "_xlpm.", "_xleta.", "_xlws.", "_filterdatabase", "excel_builtin_")
# Every removed name is tried against every added one.
_MOST_RENAME_TRIALS = 100_000


class Definition(NamedTuple):
    # Empty for the workbook's scope.
    sheet: str
    name: str
    text: str

    @property
    def label(self) -> str:
        return f"{self.sheet}!{self.name}" if self.sheet else self.name

    @property
    def origin(self) -> Cell:
        return Cell(self.sheet, 1, 1)

    def shape(self) -> Shape:
        return shape_of_text(self.text, 1, 1)


def definitions(book: Workbook) -> list[Definition]:
    scopes = {"": book.names} | {name: sheet.names for name, sheet in book.sheets.items()}
    return [
        Definition(sheet, name, text)
        for sheet, names in scopes.items()
        for name, text in sorted(names.items())
        if not name.casefold().startswith(_HOUSEKEEPING)
    ]


def name_changes(references: References) -> Iterator[Change]:
    """Also tells `references` of the renamed ones, so it must run before formulas are compared."""
    alignment = references.alignment
    scopes = {"": "", **alignment.sheets}
    kept_scopes = set(scopes.values())
    added = {
        (new.sheet, new.name.casefold()): new
        for new in definitions(alignment.new.book)
        if new.sheet in kept_scopes
    }
    kept, removed = [], []
    for old in definitions(alignment.old.book):
        if old.sheet in scopes:
            if new := added.pop((scopes[old.sheet], old.name.casefold()), None):
                kept.append((old, new))
            else:
                removed.append(old)
    yield from _renamed_or_not(references, removed, list(added.values()), scopes)
    for old, new in kept:
        if not references.same_definition(old.shape(), old.origin, new.shape(), new.origin):
            before, after, message = "=" + old.text, "=" + new.text, f"name {new.label} redefined"
            yield Change(
                Kind.FORMULA, "name-redefined", old=before, new=after, message=message, name=new.label
            )


def _renamed_or_not(
    references: References, removed: list[Definition], added: list[Definition], scopes: dict[str, str]
) -> Iterator[Change]:
    free = {new: new.shape() for new in added}
    for old in removed:
        shape = old.shape()
        trials = free.items() if len(removed) * len(added) <= _MOST_RENAME_TRIALS else ()
        twins = (
            new
            for new, other in trials
            if new.sheet == scopes[old.sheet]
            and references.same_definition(shape, old.origin, other, new.origin)
        )
        if new := next(twins, None):
            del free[new]
            references.renamed[old.name.casefold()] = new.name.casefold()
            message = f"name {old.label} renamed to {new.label}"
            yield Change(Kind.STRUCTURE, "name-renamed", old=old.label, new=new.label, message=message)
        else:
            yield Change(
                Kind.STRUCTURE,
                "name-removed",
                old=old.label,
                message=f"name {old.label} removed (={old.text})",
            )
    for new in free:
        yield Change(
            Kind.STRUCTURE, "name-added", new=new.label, message=f"name {new.label} added (={new.text})"
        )
