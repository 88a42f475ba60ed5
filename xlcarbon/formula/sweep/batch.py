"""The columns of one batch of scenarios, each calculated when an output first needs it."""

import sys
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from xlcarbon.formula import doubts
from xlcarbon.formula.compiler import Code, compile_formula
from xlcarbon.formula.functions.collect import aligned
from xlcarbon.formula.functions.criteria import matching
from xlcarbon.formula.ranges import Range
from xlcarbon.formula.sweep.aggregates import Tally
from xlcarbon.formula.sweep.columns import BLANK, NUMBER, Column, Gap, Item, NotVectorizable, select
from xlcarbon.formula.sweep.rows import RowEvaluation, Steps
from xlcarbon.formula.sweep.tracer import MAY_VARY, Tracer
from xlcarbon.formula.sweep.vectorizer import Vectorizer
from xlcarbon.formula.syntax import Call, Node, walk
from xlcarbon.formula.values import Unsupported, check_size
from xlcarbon.workbook.address import Area, Cell

# The reason of a gap that only a calculation of the whole scenario can close.
IN_A_LOOP = "it is part of a circular reference"
_ZERO = Column.constant(0.0)
# Scenarios times cells that a batch aims at: about 130 MB of numbers. At twice that it gives up.
MAX_BATCH_VALUES = 16_000_000


class BatchTooLarge(Exception):
    """The scenarios take branches with more cells than the batch was sized for."""


@dataclass
class Record:
    """How the results came about. All the batches of a sweep add to it."""

    on_columns: set[Cell] = field(default_factory=set)
    # Wholly or in part.
    by_rows: set[Cell] = field(default_factory=set)
    # Unchecked cells that do not depend on the inputs, and whose saved values were used.
    assumed: dict[Cell, str] = field(default_factory=dict)
    # Outputs that are the same whatever the inputs.
    unreached: list[Cell] = field(default_factory=list)
    # Bits of `doubts`.
    doubts: int = 0


class Batch:
    def __init__(self, rows: RowEvaluation, tracer: Tracer, record: Record) -> None:
        self.program, self.rows = tracer.program, rows
        self._tracer, self._record = tracer, record
        self._codes: dict[tuple[int, str], Code] = {}
        self._draws_lots: dict[int, bool] = {}
        self._constants: dict[Cell, Column] = {}
        self._size = 0
        self.columns: dict[Cell, Column] = {}
        self.running_totals: dict[Hashable, tuple[int, Tally]] = {}

    def start(self, inputs: Mapping[Cell, Column], size: int) -> None:
        """Begin another batch. What is the same in every scenario is kept."""
        self.columns, self._size, self.running_totals = dict(inputs), size, {}

    def column(self, cell: Cell) -> Column:
        """Chains of any length: the cells under way wait in a list, not on Python's stack."""
        found = self._known(cell)
        under_way = {} if found else {cell: self._calculate(cell)}
        while under_way:
            current = next(reversed(under_way))
            try:
                # The first `send` to a generator is None.
                needed = under_way[current].send(found)  # type: ignore[arg-type]
            except StopIteration as finished:
                found = self.columns[current] = finished.value
                under_way.popitem()
                if self._size > 1 and len(self.columns) * self._size > 2 * MAX_BATCH_VALUES:
                    raise BatchTooLarge from None
                continue
            found = Column.constant(Gap(needed, IN_A_LOOP)) if needed in under_way else self._known(needed)
            if found is None:
                under_way[needed] = self._calculate(needed)
        assert found
        return found

    def _known(self, cell: Cell) -> Column | None:
        if found := self.columns.get(cell) or self._constants.get(cell):
            return found
        value, doubt, problem = self._tracer.outcome(cell)
        self._record.doubts |= doubt
        if problem or cell in self._tracer.evaluation.circular:
            if self._tracer.may_reach(cell):
                return (
                    Column.constant(Gap(cell, IN_A_LOOP))
                    if cell in self._tracer.evaluation.circular
                    else None
                )
            if problem and self.program.book.value(cell) is None:
                return Column.constant(Gap(cell, str(problem)))
            if problem:
                self._record.assumed[cell] = str(problem)
        elif doubt & MAY_VARY:
            return None
        found = Column.constant(value)
        if value is not None:
            self._constants[cell] = found
        return found

    def _calculate(self, cell: Cell) -> Steps[Column]:
        if tree := self._plain_tree(cell):
            try:
                result = yield from Vectorizer(self, cell, tree).column(tree)
            except (NotVectorizable, Unsupported, RecursionError):
                pass
            else:
                self._record.doubts |= self.rows.doubts
                self._record.on_columns.add(cell)
                return _as_a_cell_shows_it(result)
        return (yield from self._whole_by_rows(cell))

    def _plain_tree(self, cell: Cell) -> Node | None:
        """The formula, if it may be calculated part by part."""
        formula = self.program.book.formula(cell)
        if formula is None or formula.array or self.program.book.precision_as_displayed:
            return None
        tree = self.program.shapes.of(formula).tree
        if tree and id(tree) not in self._draws_lots:
            # A random number depends on how many the formula has drawn before it.
            calls = (node.name for node in walk(tree) if isinstance(node, Call))
            self._draws_lots[id(tree)] = any(name.startswith("RAND") for name in calls)
        return None if self._draws_lots.get(id(tree)) else tree

    def _whole_by_rows(self, cell: Cell) -> Steps[Column]:
        """A cell by its compiled formula, together with the others that the same array formula fills."""
        anchor = self.program.layout(cell.sheet).anchors.get((cell.row, cell.column))
        area = self.program.book.sheets[cell.sheet].formulas[anchor].array if anchor else None
        cells = [each for each in area.cells() if each not in self._tracer.inputs] if area else [cell]
        results = yield from self.rows.in_each_row(
            lambda: [self._own_item(each) for each in cells], self._size
        )
        self._record.by_rows.update(cells)
        for index, each in enumerate(cells):
            self.columns[each] = Column.of([row if isinstance(row, Gap) else row[index] for row in results])
        return self.columns[cell]

    def _own_item(self, cell: Cell) -> Item:
        value, doubt, problem = self.rows.own_outcome(cell)
        self._record.doubts |= doubt
        return Gap(cell, str(problem)) if problem else value

    def part_by_rows(self, node: Node, cell: Cell) -> Steps[Column]:
        results = yield from self.rows.in_each_row(self._job(node, cell), self._size)
        if len(results) > 1:
            self._record.by_rows.add(cell)
        return Column.of(results)

    def cell_passed_on(self, lookup: Node, cell: Cell) -> Cell | None:
        return self.rows.cell_passed_on(self._job(lookup, cell))

    def _job(self, node: Node, cell: Cell) -> Callable[[], Any]:
        # The program keeps every tree, so an id stays with its node.
        key = id(node), cell.sheet
        if key not in self._codes:
            self._codes[key] = compile_formula(self.program, node, cell.sheet, array=False)
        code, sheet = self._codes[key], self.rows.sheets[cell.sheet]

        def job() -> Any:
            try:
                return code(sheet, cell.row, cell.column)
            except MemoryError:
                raise
            except Exception as error:
                # The whole formula will fail alike, and the calculator has the words for it.
                raise NotVectorizable from error
            finally:
                self._record.doubts |= self.rows.doubts & ~doubts.PROVISIONAL

        return job

    def cells_meeting(
        self, areas: list[Area], size: tuple[int, int], criteria: list[Any]
    ) -> Steps[list[Cell] | None]:
        """The cells of the last area where the others meet their criteria. None if that varies."""
        whole = [Range(self.rows.sheets[area.sheet], area.top, area.left, *size) for area in areas]
        *grids, target = aligned(*whole)

        def positions() -> list[int]:
            first, *others = map(matching, grids, criteria)
            return sorted(set(first).intersection(*others))

        found, *varying = yield from self.rows.in_each_row(positions, min(self._size, 2))
        if varying or isinstance(found, Gap):
            return None
        sheet, top, left, _, _ = areas[-1]
        return [Cell(sheet, top + at // target.width, left + at % target.width) for at in found]

    def used_part(self, area: Area) -> Area:
        sheet = self.rows.sheets[area.sheet]
        bottom, right = min(area.bottom, sheet.last_row), min(area.right, sheet.last_column)
        # The calculator reads only the filled cells of a larger range.
        check_size(max(0, bottom - area.top + 1), right - area.left + 1)
        return area._replace(bottom=max(area.top, bottom), right=max(area.left, right))


def _as_a_cell_shows_it(result: Column) -> Column:
    """A blank is 0, and so is a number below the normal range."""
    if result.kinds is None and np.abs(result.numbers).min() >= sys.float_info.min:
        return result
    tiny = (np.abs(result.numbers) < sys.float_info.min) & (result.kind == NUMBER)
    return select(tiny | (result.kind == BLANK), _ZERO, result)
