"""Run the calculator's own code for one formula, or a part of one, in each scenario of a batch."""

from collections.abc import Callable, Generator, Mapping
from typing import Any, TypeVar

from xlcarbon.formula import doubts
from xlcarbon.formula.evaluation import Evaluation, SheetValues
from xlcarbon.formula.sweep.columns import Column, Gap
from xlcarbon.formula.sweep.tracer import MAY_VARY, Tracer, watch_inputs
from xlcarbon.formula.values import Grid
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Position, Value

T = TypeVar("T")
# A calculation that yields each cell whose column it needs, and goes on when it is sent that column.
Steps = Generator[Cell, Column, T]

# Scenarios that agree in this many cells or fewer are worth recognising.
_MOST_COMPARED = 8


class RowEvaluation(Evaluation):
    """Calculates no precedents: it takes them from the tracer, or from one row of their columns."""

    def __init__(self, tracer: Tracer) -> None:
        super().__init__(tracer.program, {}, {})
        watch_inputs(self, tracer.inputs)
        self._tracer = tracer
        self._row = 0
        self._columns: Mapping[Cell, Column] = {}
        # Of the job under way: the cells that it read and that may vary, and the first gap among them.
        self._reads: list[Cell] = []
        self._gap: Gap | None = None
        self._arrays: dict[tuple[str, Position], Grid] = {}
        self._stand_in: float | None = None

    def read(self, sheet: SheetValues, position: Position) -> Value:
        cell = Cell(sheet.name, *position)
        column = self._columns.get(cell)
        if column is None:
            outcome = self._tracer.outcome(cell)
            if not outcome.doubts & MAY_VARY:
                self.doubts |= outcome.doubts
                if not outcome.doubts:
                    sheet[position] = outcome.value
                return outcome.value
        # What is provisional is not remembered for the next scenario.
        self.doubts |= doubts.PROVISIONAL
        self._reads.append(cell)
        # Until its column is there, the tracer's value lets the job go on and show what else it needs.
        item = self._stand_in or (column.item(self._row) if column else outcome.value)
        if isinstance(item, Gap):
            self._gap = self._gap or item
            return None
        return item

    def array_result(self, sheet: SheetValues, anchor: Position) -> Grid:
        if (sheet.name, anchor) not in self._arrays:
            self._arrays[sheet.name, anchor] = super().array_result(sheet, anchor)
        return self._arrays[sheet.name, anchor]

    def in_each_row(self, job: Callable[[], T], size: int) -> Steps[list[T | Gap]]:
        """The job's result in each scenario, or a list of one if it reads nothing that varies."""
        columns: dict[Cell, Column] = {}
        results: list[T | Gap] = []
        compared: list[Cell] = []
        known: dict[tuple[Any, ...], T | Gap] = {}
        while len(results) < size:
            row = len(results)
            if compared and (key := _key(columns, compared, row)) in known:
                results.append(known[key])
                continue
            result = self._run(job, columns, row)
            reads = dict.fromkeys(self._reads)
            if missing := [cell for cell in reads if cell not in columns]:
                for cell in missing:
                    columns[cell] = yield cell
                continue
            results.append(result)
            varying = [cell for cell in reads if columns[cell].varies]
            if not varying:
                break
            if len(wider := list(dict.fromkeys(compared + varying))) <= _MOST_COMPARED:
                if wider != compared:
                    compared, known = wider, {}
                known[_key(columns, compared, row)] = result
        return results

    def cell_passed_on(self, lookup: Callable[[], object]) -> Cell | None:
        """The one varying cell that a lookup reads, if it gives that cell's value as it is."""
        self._stand_in = stand_in = float("1")
        try:
            result = self._run(lookup, {}, 0)
        finally:
            self._stand_in = None
        return self._reads[0] if result is stand_in and len(self._reads) == 1 else None

    def _run(self, job: Callable[[], T], columns: Mapping[Cell, Column], row: int) -> T | Gap:
        self._columns, self._row = columns, row
        self._reads, self._gap, self._arrays = [], None, {}
        self.calls = self.call_depth = self.draws = 0
        result = job()
        return self._gap or result


def _key(columns: Mapping[Cell, Column], cells: list[Cell], row: int) -> tuple[Any, ...]:
    # To Python, TRUE is 1.
    items = [columns[cell].item(row) for cell in cells]
    return *items, *map(type, items)
