"""Changes to sheets, rows, columns, tables, links and settings."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace

from xlcarbon.audit.diff.alignment import Alignment, link_name
from xlcarbon.audit.diff.axis import AxisMap, Span, spans
from xlcarbon.audit.diff.changes import Change, Kind
from xlcarbon.audit.diff.grid import COLUMNS, ROWS
from xlcarbon.audit.diff.matching import longest_rising
from xlcarbon.audit.diff.references import References
from xlcarbon.audit.diff.version import SheetVersion
from xlcarbon.workbook.address import Cell, column_letters
from xlcarbon.workbook.model import Workbook

# More moves than this among the same lines are one sort.
_MOST_MOVES = 3


def structure_changes(references: References) -> Iterator[Change]:
    alignment = references.alignment
    yield from _sheets(alignment)
    for old_name, new_name in alignment.sheets.items():
        old, new = alignment.old.sheets[old_name], alignment.new.sheets[new_name]
        for axis in (ROWS, COLUMNS):
            for change in _Lines(old, new, axis, alignment.grids[old_name][axis]).changes():
                held = (
                    *map(alignment.old.content, change.old_cells),
                    *map(alignment.new.content, change.new_cells),
                )
                yield replace(change, contents=held)
    yield from _tables(references)
    yield from _links(alignment)
    before, after = settings(alignment.old.book), settings(alignment.new.book)
    for setting, value in after.items():
        if before[setting] != value:
            yield _change(
                "setting", f"{setting} changed from {before[setting]} to {value}", before[setting], value
            )


def settings(book: Workbook) -> dict[str, str]:
    iteration = book.iteration
    return {
        "calculation": "manual" if book.manual_calculation else "automatic",
        "date system": "1904" if book.date1904 else "1900",
        "iteration": f"{iteration.count} steps to {iteration.delta:g}" if iteration else "off",
        "precision": "as displayed" if book.precision_as_displayed else "full",
    }


def _change(
    detail: str,
    message: str,
    old: str | None = None,
    new: str | None = None,
    old_cells: tuple[Cell, ...] = (),
    new_cells: tuple[Cell, ...] = (),
) -> Change:
    return Change(Kind.STRUCTURE, detail, old_cells, new_cells, old, new, message)


def _sheets(alignment: Alignment) -> Iterator[Change]:
    old_sheets, new_sheets = alignment.old.sheets, alignment.new.sheets
    tabs = {name: tab for tab, name in enumerate(new_sheets, 1)}
    order = [
        (tab, tabs[alignment.sheets[name]])
        for tab, name in enumerate(old_sheets, 1)
        if name in alignment.sheets
    ]
    in_order = dict(longest_rising(order))
    for tab, (name, sheet) in enumerate(old_sheets.items(), 1):
        new = alignment.sheets.get(name)
        if new is None:
            cells = tuple(map(sheet.cell, sheet.outline))
            yield _change("sheet-removed", f"sheet {name} removed", old=name, old_cells=cells)
            continue
        if new != name:
            yield _change("sheet-renamed", f"sheet {name} renamed to {new}", name, new)
        if tab not in in_order:
            yield _change("sheet-moved", f"sheet {new} moved from tab {tab} to tab {tabs[new]}", name, new)
        if sheet.sheet.hidden != new_sheets[new].sheet.hidden:
            state = "unhidden" if sheet.sheet.hidden else "hidden"
            yield _change(f"sheet-{state}", f"sheet {new} {state}", name, new)
    kept = set(alignment.sheets.values())
    for name, sheet in new_sheets.items():
        if name not in kept:
            cells = tuple(map(sheet.cell, sheet.outline))
            yield _change("sheet-added", f"sheet {name} added", new=name, new_cells=cells)


class _Lines:
    """The changes to one sheet's rows, or to its columns."""

    def __init__(self, old: SheetVersion, new: SheetVersion, axis: int, lines: AxisMap) -> None:
        self.old, self.new, self.axis, self.lines = old, new, axis, lines
        self.noun = "row" if axis == ROWS else "column"

    def changes(self) -> Iterator[Change]:
        for span, cells in self.contents(self.old, self.lines.deleted):
            yield self.change("deleted", span, None, old_cells=cells)
        for span, cells in self.contents(self.new, self.lines.inserted):
            yield self.change("inserted", None, span, new_cells=cells)
        yield from self.moves()
        yield from self.visibility()

    def contents(self, sheet: SheetVersion, lines: set[int]) -> Iterator[tuple[Span, tuple[Cell, ...]]]:
        held = sorted(
            (position[self.axis], position) for position in sheet.outline if position[self.axis] in lines
        )
        numbers = [number for number, _ in held]
        for first, last in spans(lines):
            inside = held[bisect_left(numbers, first) : bisect_right(numbers, last)]
            yield (first, last), tuple(sheet.cell(position) for _, position in inside)

    def moves(self) -> Iterator[Change]:
        forward = self.lines.forward
        blocks: list[list[int]] = []
        for line in sorted(self.lines.moved):
            if blocks and blocks[-1][-1] == line - 1 and forward[line - 1] == forward[line] - 1:
                blocks[-1].append(line)
            else:
                blocks.append([line])
        used = [[line for line in block if line in self.lines.old_used] for block in blocks]
        moves = [((block[0], block[-1]), (forward[block[0]], forward[block[-1]])) for block in used if block]
        for reach, tangle in _tangles(moves):
            if len(tangle) > _MOST_MOVES:
                yield self.change("reordered", reach, reach)
            else:
                yield from (self.change("moved", source, target) for source, target in tangle)

    def visibility(self) -> Iterator[Change]:
        before, after = (
            version.sheet.hidden_rows if self.axis == ROWS else version.sheet.hidden_columns
            for version in (self.old, self.new)
        )
        if not before and not after:
            return
        used = {position[self.axis] for position in self.new.outline} - self.lines.inserted
        was_hidden = {line for line in used if self.lines.to_old(line) in before}
        for state, lines in (("hidden", (after & used) - was_hidden), ("unhidden", was_hidden - after)):
            if lines:
                names = [self.named(span) for span in spans(lines)]
                plural = "s" * (len(lines) > 1)
                message = f"{self.noun}{plural} {', '.join(names)} of {self.new.sheet.name} {state}"
                yield _change(
                    f"{self.noun}s-{state}", message, new=f"{self.new.sheet.name}!{','.join(names)}"
                )

    def change(
        self,
        verb: str,
        old: Span | None,
        new: Span | None,
        old_cells: tuple[Cell, ...] = (),
        new_cells: tuple[Cell, ...] = (),
    ) -> Change:
        first, last = old or new or (0, 0)
        sheet = (self.new if new else self.old).sheet.name
        message = f"{self.noun}{'s' * (first != last)} {self.named((first, last))} of {sheet} {verb}"
        if verb == "moved" and new:
            message += f" to {self.named(new)}"
        before, after = self.address(self.old, old), self.address(self.new, new)
        label = (
            (self.old if old else self.new).labels.get(first)
            if self.axis == ROWS and verb != "reordered"
            else None
        )
        return Change(
            Kind.STRUCTURE, f"{self.noun}s-{verb}", old_cells, new_cells, before, after, message, label
        )

    def named(self, span: Span) -> str:
        return ":".join(map(str if self.axis == ROWS else column_letters, sorted(set(span))))

    def address(self, sheet: SheetVersion, span: Span | None) -> str | None:
        return span and f"{sheet.sheet.name}!" + ":".join(self.named((line, line)) for line in span)


def _tangles(moves: list[tuple[Span, Span]]) -> list[tuple[Span, list[tuple[Span, Span]]]]:
    """Moves whose paths cross, with the lines that they reach."""
    tangles: list[tuple[Span, list[tuple[Span, Span]]]] = []
    for source, target in sorted(moves, key=lambda move: min(*move[0], *move[1])):
        first, last = min(*source, *target), max(*source, *target)
        members: list[tuple[Span, Span]] = []
        if tangles and first <= tangles[-1][0][1]:
            (first, reach), members = tangles.pop()
            last = max(last, reach)
        members.append((source, target))
        tangles.append(((first, last), members))
    return tangles


def _tables(references: References) -> Iterator[Change]:
    alignment = references.alignment
    added = {name.casefold(): table for name, table in alignment.new.book.tables.items()}
    for old in alignment.old.book.tables.values():
        new = added.pop(old.name.casefold(), None)
        if new and not references.same_area(old.area, new.area):
            message = f"table {new.name} resized from {old.area} to {new.area}"
            yield _change("table-resized", message, str(old.area), str(new.area))
        elif not new and old.area.sheet in alignment.sheets:
            yield _change("table-removed", f"table {old.name} removed", old=old.name)
    for new in added.values():
        if new.area.sheet in alignment.sheets.values():
            yield _change("table-added", f"table {new.name} added", new=new.name)


def _links(alignment: Alignment) -> Iterator[Change]:
    for old_number, new_number in alignment.links.items():
        old = link_name(alignment.old.book.external[int(old_number) - 1])
        new = link_name(alignment.new.book.external[int(new_number) - 1])
        if old.casefold() != new.casefold():
            yield _change("link-changed", f"link to {old} now leads to {new}", old, new)
