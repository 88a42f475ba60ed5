"""Which sheet, row and column of the old workbook each one of the new workbook was."""

import re
from collections.abc import Hashable
from urllib.parse import unquote

from xlcarbon.audit.diff.grid import Grid, align_grid, bag
from xlcarbon.audit.diff.matching import overlap
from xlcarbon.audit.diff.version import Version
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ExternalBook

# How much of its content a sheet must keep to count as renamed: anywhere, and at the same tab position.
_RENAMED, _RENAMED_IN_PLACE = 0.6, 0.3


class Alignment:
    def __init__(self, old: Version, new: Version) -> None:
        self.old, self.new = old, new
        # Old names to new names, in the old tab order.
        self.sheets = _match_sheets(old, new)
        self.grids = {name: align_grid(old.sheets[name], new.sheets[to]) for name, to in self.sheets.items()}
        # The 1 of `[1]Sheet!A1`, old to new.
        self.links = _match_links(old.book.external, new.book.external)

    def to_new(self, cell: Cell) -> Cell | None:
        if cell.sheet not in self.sheets:
            return None
        rows, columns = self.grids[cell.sheet]
        row, column = rows.to_new(cell.row), columns.to_new(cell.column)
        return Cell(self.sheets[cell.sheet], row, column) if row and column else None

    def grid(self, old_sheet: str) -> Grid:
        return self.grids.get(old_sheet, Grid())


def _match_sheets(old: Version, new: Version) -> dict[str, str]:
    free = {name.casefold(): name for name in new.sheets}
    matched = {name: free.pop(name.casefold()) for name in old.sheets if name.casefold() in free}
    if free and len(matched) < len(old.sheets):
        gone = _contents(old, set(old.sheets) - set(matched))
        come = _contents(new, set(free.values()))
        scored = [
            (-overlap(before, after), abs(old_tab - new_tab), old_name, new_name)
            for old_name, (old_tab, before) in gone.items()
            for new_name, (new_tab, after) in come.items()
        ]
        for score, distance, old_name, new_name in sorted(scored):
            enough = -score >= (_RENAMED if distance else _RENAMED_IN_PLACE)
            if enough and old_name not in matched and new_name.casefold() in free:
                del free[new_name.casefold()]
                matched[old_name] = new_name
    return {name: matched[name] for name in old.sheets if name in matched}


def _contents(version: Version, names: set[str]) -> dict[str, tuple[int, frozenset[Hashable]]]:
    tabs = enumerate(version.sheets.items())
    return {name: (tab, bag(sheet.outline.values())) for tab, (name, sheet) in tabs if name in names}


def link_name(link: ExternalBook) -> str:
    """The file's name alone: programs rewrite the folder whenever a workbook is saved elsewhere."""
    return re.split(r"[\\/]", unquote(link.target))[-1]


def _match_links(old: list[ExternalBook], new: list[ExternalBook]) -> dict[str, str]:
    free = {str(number): link_name(link).casefold() for number, link in enumerate(new, 1)}
    matched = {}
    for number, link in enumerate(old, 1):
        same = next((key for key, name in free.items() if name == link_name(link).casefold()), None)
        if same:
            matched[str(number)] = same
            del free[same]
    return matched | {key: key for key in free if key not in matched and int(key) <= len(old)}
