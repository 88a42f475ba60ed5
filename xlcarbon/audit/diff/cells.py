"""Changed inputs, formulas and results of one sheet, once it is aligned."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from xlcarbon.audit.diff.changes import AS_TYPED, Change, Kind, Tolerance
from xlcarbon.audit.diff.references import References
from xlcarbon.audit.runs import touching
from xlcarbon.audit.shapes import Shape
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.dates import shown_date
from xlcarbon.workbook.model import Position, Value


class SheetComparison:
    def __init__(self, references: References, old_name: str) -> None:
        self.references, self.alignment = references, references.alignment
        self.old = self.alignment.old.sheets[old_name]
        self.new = self.alignment.new.sheets[self.alignment.sheets[old_name]]
        self.grid = self.alignment.grids[old_name]
        # New positions to old ones, in reading order, for whatever either version fills.
        self.pairs = dict(sorted(self._pairs()))
        self.nothing_shifted = all(grid.unchanged for grid in self.alignment.grids.values())
        self.uncompared: list[Cell] = []

    def inputs(self) -> Iterator[Change]:
        old, new = self.old, self.new
        for position, origin in self.pairs.items():
            before, after = old.inputs.get(origin), new.inputs.get(position)
            if (
                before is after
                or origin in old.shapes
                or position in new.shapes
                or AS_TYPED.same(before, after)
            ):
                continue
            detail = "added" if before is None else "removed" if after is None else "changed"
            label = None if isinstance(before, str) or isinstance(after, str) else new.labels.get(position[0])
            old_cell, new_cell = old.cell(origin), new.cell(position)
            dates = self._dates(before, after, position)
            yield Change(
                Kind.INPUT, detail, (old_cell,), (new_cell,), before, after, label=label, dates=dates
            )

    def formulas(self) -> Iterator[Change]:
        edits: defaultdict[tuple[str, Shape | None, Hashable], list[Position]] = defaultdict(list)
        for position, origin in self.pairs.items():
            before, after = self.old.shapes.get(origin), self.new.shapes.get(position)
            if before and after:
                if not self._same_formula(before, origin, after, position):
                    edits["changed", before, self._edit(before, origin, after, position)].append(position)
            elif before:
                edits["typed-over" if position in self.new.inputs else "removed", before, None].append(
                    position
                )
            elif after:
                edits["replaced-input" if origin in self.old.inputs else "added", None, after].append(
                    position
                )
        for run, detail in sorted(self._runs(edits)):
            old_cells = tuple(self.old.cell(self.pairs[position]) for position in run)
            new_cells = tuple(map(self.new.cell, run))
            old, new = self.alignment.old.content(old_cells[0]), self.alignment.new.content(new_cells[0])
            yield Change(
                Kind.FORMULA, detail, old_cells, new_cells, old, new, label=self.new.labels.get(run[0][0])
            )

    def results(self, tolerance: Tolerance) -> Iterator[Change]:
        old, new = self.old, self.new
        for position, origin in self.pairs.items():
            was_calculated, is_calculated = origin in old.calculated, position in new.calculated
            if not (was_calculated or is_calculated):
                continue
            if not (was_calculated or origin in old.inputs) or not (is_calculated or position in new.inputs):
                continue
            old_cell, new_cell = old.cell(origin), new.cell(position)
            before = self.alignment.old.result(old_cell) if was_calculated else old.inputs[origin]
            after = self.alignment.new.result(new_cell) if is_calculated else new.inputs[position]
            if before is None or after is None:
                self.uncompared.append(new_cell)
            elif not tolerance.same(before, after):
                yield Change(
                    Kind.RESULT,
                    "changed",
                    (old_cell,),
                    (new_cell,),
                    before,
                    after,
                    label=new.labels.get(position[0]),
                    dates=self._dates(before, after, position),
                )

    def _dates(self, before: Value, after: Value, position: Position) -> tuple[str, str] | None:
        if not (code := self.new.sheet.number_formats.get(position)):
            return None
        old = shown_date(before, code, self.alignment.old.book.date1904)
        new = shown_date(after, code, self.alignment.new.book.date1904)
        return (old, new) if old and new and old != new else None

    def _pairs(self) -> Iterator[tuple[Position, Position]]:
        rows, columns = self.grid
        old_filled = self.old.calculated.union(self.old.inputs)
        new_filled = self.new.calculated.union(self.new.inputs)
        if self.grid.unchanged:
            yield from ((position, position) for position in old_filled | new_filled)
            return
        for origin in old_filled:
            if (row := rows.to_new(origin[0])) and (column := columns.to_new(origin[1])):
                new_filled.discard((row, column))
                yield (row, column), origin
        for position in new_filled:
            if (row := rows.to_old(position[0])) and (column := columns.to_old(position[1])):
                yield position, (row, column)

    def _same_formula(self, before: Shape, origin: Position, after: Shape, position: Position) -> bool:
        old_array, new_array = self.old.sheet.formulas[origin].array, self.new.sheet.formulas[position].array
        if old_array and new_array:
            # How far a dynamic array spills is a result.
            spills = self.old.sheet.formulas[origin].dynamic or self.new.sheet.formulas[position].dynamic
            if not spills and not self.references.same_area(old_array, new_array):
                return False
        elif old_array or new_array:
            return False
        return self.references.same_formula(before, self.old.cell(origin), after, self.new.cell(position))

    def _edit(self, before: Shape, origin: Position, after: Shape, position: Position) -> Hashable:
        """What the copies of an edit share. Inserted lines leave them with unequal references."""
        if self.nothing_shifted:
            return after
        old_cell, new_cell = self.old.cell(origin), self.new.cell(position)
        return after.operations, self.references.new_references(before, old_cell, after, new_cell)

    def _runs(
        self, edits: dict[tuple[str, Shape | None, Hashable], list[Position]]
    ) -> Iterator[tuple[list[Position], str]]:
        """Touching copies that had the same edit."""
        rows, columns = self.grid
        for (detail, _, _), positions in edits.items():
            for run in touching(positions, rows.inserted, columns.inserted):
                yield run, detail
