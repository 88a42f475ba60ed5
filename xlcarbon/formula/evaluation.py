"""One lazy calculation of a workbook: a cell is calculated when it is first read, and then remembered.

A formula reads its precedents by plain recursion, so only the branches that it takes count. When the
recursion gets deep it is abandoned, and the cells under way are finished from the innermost outwards.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeVar

from xlcarbon.formula import doubts
from xlcarbon.formula.array_formulas import calculate_array
from xlcarbon.formula.loops import Key, Loop
from xlcarbon.formula.program import Program
from xlcarbon.formula.ranges import Range
from xlcarbon.formula.serial_dates import date_system
from xlcarbon.formula.values import Array, Grid, Unsupported, first_value
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Formula, Position, Value

T = TypeVar("T")

_CELLS_DEEP = 50
_SMALLEST = sys.float_info.min
# What an entry of the memo costs, counted in values.
_MEMO_OVERHEAD = 8


class _TooDeep(BaseException):
    """Unwinds the recursion. No Exception, so that nothing on the way takes it for a failure."""


class _LoopFound(BaseException):
    """Unwinds the recursion; its argument is the cell that was reached from itself."""


class _NoValue(Unsupported):
    """A precedent is unchecked and has no saved value. Passed on as it is, it names the first such cell."""


class Outcome(NamedTuple):
    value: Value
    doubts: int = 0
    # Set if the cell is unchecked; `value` is then its saved value.
    problem: Unsupported | None = None


class SheetValues(dict[Position, Value]):
    """The values of a sheet that are known and beyond doubt. Reading any other calculates it."""

    __slots__ = ("anchors", "book", "evaluation", "formulas", "last_column", "last_row", "name", "saved")

    def __init__(self, evaluation: Evaluation, name: str) -> None:
        sheet = evaluation.program.names.sheets[name]
        self.evaluation, self.book, self.name = evaluation, evaluation.sheets, name
        self.saved, self.formulas = sheet.values, sheet.formulas
        self.last_row, self.last_column, self.anchors = evaluation.program.layout(name)
        if evaluation.trusts_saved:
            self.update(self.saved)

    def __missing__(self, position: Position) -> Value:
        if position in self.formulas or position in self.anchors:
            return self.evaluation.read(self, position)
        value = self.saved.get(position)
        if value is not None:
            self[position] = value
        return value

    def used_positions(self) -> set[Position]:
        return {*self, *self.saved, *self.formulas, *self.anchors}

    def extend_to(self, row: int, column: int) -> None:
        self.last_row, self.last_column = max(self.last_row, row), max(self.last_column, column)


class _Sheets(dict[str, SheetValues]):
    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation = evaluation

    def __missing__(self, name: str) -> SheetValues:
        sheet = self[name] = SheetValues(self.evaluation, name)
        return sheet


class Evaluation:
    def __init__(
        self,
        program: Program,
        pins: Mapping[Cell, Value],
        formulas: Mapping[Cell, Formula],
        trusts_saved: bool = False,
    ) -> None:
        self.program, self.trusts_saved = program, trusts_saved
        self.sheets = _Sheets(self)
        # Cells that are unchecked or in doubt. They stay out of `sheets`, so that each reader learns of it.
        self.held: dict[Key, Outcome] = {}
        self.circular: set[Cell] = set()
        # Of the formula being calculated: its doubts, its calls of names and LAMBDAs, its random numbers.
        self.doubts = self.calls = self.call_depth = self.draws = 0
        self._under_way: dict[Key, None] = {}
        self._floor = 0
        self._loop: Loop | None = None
        self._memos: dict[Hashable, tuple[Any, int]] = {}
        self._memo_size = 0
        self._replace(formulas)
        for (name, row, column), value in pins.items():
            self.sheets[name][row, column] = value
            self.sheets[name].extend_to(row, column)

    def _replace(self, formulas: Mapping[Cell, Formula]) -> None:
        for name in {cell.sheet for cell in formulas}:
            self.sheets[name].formulas = dict(self.sheets[name].formulas)
        for (name, row, column), formula in formulas.items():
            self.sheets[name].formulas[row, column] = formula
            self.sheets[name].extend_to(row, column)

    def outcome(self, cell: Key) -> Outcome:
        """What a cell comes to, calculating whatever that takes."""
        sheet, position = self.sheets[cell[0]], (cell[1], cell[2])
        if position not in sheet and cell not in self.held:
            if position not in sheet.formulas and position not in sheet.anchors:
                return Outcome(sheet[position])
            self._drive(lambda: self._finish_cell(cell))
        return Outcome(sheet[position]) if position in sheet else self.held[cell]

    def own_outcome(self, cell: Cell) -> Outcome:
        """What a cell's formula gives, even if its readers see a pinned or a saved value."""
        sheet, position = self.sheets[cell.sheet], (cell.row, cell.column)
        if position not in sheet.formulas and position not in sheet.anchors:
            return Outcome(sheet[position])
        return Outcome(*self._drive(lambda: self._attempt(sheet, position)))

    def calculate_all(self) -> None:
        for name in self.program.book.sheets:
            sheet = self.sheets[name]
            pending = [*sheet.formulas, *sheet.anchors][::-1]
            self._drive(partial(self._finish_all, sheet, pending))

    def _finish_all(self, sheet: SheetValues, pending: list[Position]) -> None:
        while pending:
            position = pending[-1]
            if position not in sheet and (key := (sheet.name, *position)) not in self.held:
                self._under_way[key] = None
                self._calculate(sheet, position, key)
            pending.pop()

    def _finish_cell(self, key: Key) -> None:
        self._finish_all(self.sheets[key[0]], [key[1:]])

    def _drive(self, job: Callable[[], T]) -> T:
        """Run a job again and again, each time first finishing the cells that interrupted it."""
        token = doubts.LISTENER.set(self)
        try:
            if not self.program.book.date1904:
                return self._repeat(job)
            with date_system(True):
                return self._repeat(job)
        finally:
            doubts.LISTENER.reset(token)

    def _repeat(self, job: Callable[[], T]) -> T:
        under_way = self._under_way
        under_way.clear()
        while True:
            try:
                while under_way:
                    key = next(reversed(under_way))
                    self._floor = len(under_way)
                    self._calculate(self.sheets[key[0]], key[1:], key)
                self._floor = 0
                return job()
            except _TooDeep:
                continue
            except _LoopFound as found:
                head = found.args[0]
            waiting = list(under_way)
            self._solve_loop(head)
            under_way.update((key, None) for key in waiting[: waiting.index(head)] if key not in self.held)

    def read(self, sheet: SheetValues, position: Position) -> Value:
        """The value of a formula cell, for the formula being calculated."""
        key = (sheet.name, *position)
        outcome = self.held.get(key)
        if outcome is None:
            if key in self._under_way:
                if self._loop is None:
                    raise _LoopFound(key)
                outcome = Outcome(self._loop.previous.get(key, sheet.saved.get(position)), doubts.PROVISIONAL)
            else:
                self._under_way[key] = None
                if len(self._under_way) - self._floor > _CELLS_DEEP:
                    raise _TooDeep
                outer = self.doubts, self.calls, self.call_depth, self.draws
                outcome = self._calculate(sheet, position, key)
                self.doubts, self.calls, self.call_depth, self.draws = outer
                if outcome is None:
                    return sheet[position]
        self.doubts |= outcome.doubts
        if self._loop and outcome.doubts & doubts.PROVISIONAL:
            self._loop.link(next(reversed(self._under_way)), key)
        if outcome.problem and outcome.value is None:
            if isinstance(outcome.problem, _NoValue):
                raise _NoValue(*outcome.problem.args)
            raise _NoValue(
                f"it needs {Cell(*key)}, which has no saved value and is unchecked: {outcome.problem}"
            )
        return outcome.value

    def _calculate(self, sheet: SheetValues, position: Position, key: Key) -> Outcome | None:
        """Calculate the innermost cell under way. Gives its outcome if that is held."""
        value, doubt, problem = self._attempt(sheet, position)
        self._under_way.popitem()
        if not doubt:
            sheet[position] = value
            return None
        outcome = self.held[key] = Outcome(value, doubt, problem)
        if self._loop and doubt & doubts.PROVISIONAL:
            self._loop.current[key] = value
        return outcome

    def _attempt(self, sheet: SheetValues, position: Position) -> tuple[Value, int, Unsupported | None]:
        self.doubts = self.calls = self.call_depth = self.draws = 0
        try:
            formula = sheet.formulas.get(position)
            if formula is None or formula.array:
                value = self._array_item(sheet, position)
            else:
                result = self.program.code(formula, sheet.name)(sheet, *position)
                value = result if type(result) is float else _shown(first_value(result))
            if type(value) is float:
                # Excel has no negative zero, and no numbers below the normal range.
                if -_SMALLEST < value < _SMALLEST:
                    value = 0.0
                elif self.program.book.precision_as_displayed:
                    value = self._as_displayed(value, Cell(sheet.name, *position))
            return value, self.doubts, None
        except Unsupported as unsupported:
            problem = unsupported.with_traceback(None)
        except RecursionError:
            if len(self._under_way) > self._floor:
                raise _TooDeep from None
            problem = Unsupported(
                "the formula, or the names and LAMBDAs that it calls, are nested too deeply"
            )
        except MemoryError:
            raise
        except Exception as error:
            problem = Unsupported(f"xlcarbon failed on this formula ({type(error).__name__}: {error})")
        return sheet.saved.get(position), self.doubts & doubts.PROVISIONAL | doubts.ASSUMED, problem

    def _as_displayed(self, number: float, cell: Cell) -> float:
        from xlcarbon.formula.number_format import as_displayed

        return as_displayed(number, self.program.book.number_format(cell))

    def _array_item(self, sheet: SheetValues, position: Position) -> Value:
        anchor = sheet.anchors.get(position, position)
        result = self.array_result(sheet, anchor)
        down, across = position[0] - anchor[0], position[1] - anchor[1]
        # What a spill no longer reaches is blank.
        return _shown(result.at(down, across)) if down < result.height and across < result.width else None

    def array_result(self, sheet: SheetValues, anchor: Position) -> Grid:
        """All that the array formula in a cell fills."""
        result = self.memo(("array", sheet.name, anchor), _array_or_problem, Range(sheet, *anchor, 1, 1))
        if isinstance(result, Unsupported):
            raise type(result)(*result.args) if isinstance(result, _NoValue) else Unsupported(str(result))
        return result

    def memo(self, key: Hashable, build: Callable[[Any], T], source: object) -> T:
        """`build(source)`, remembered together with the doubts that it met."""
        found = self._memos.get(key)
        if found is None:
            outer, self.doubts = self.doubts, 0
            try:
                found = build(source), self.doubts
            finally:
                self.doubts |= outer
            if not found[1] & doubts.PROVISIONAL:
                self._remember(key, found)
        self.doubts |= found[1]
        return found[0]

    def _remember(self, key: Hashable, found: tuple[Any, int]) -> None:
        size = found[0].varying_rows() * found[0].width if isinstance(found[0], Array) else 0
        if isinstance(found[0], (list, dict)):
            size = len(found[0])
        if self._memo_size > self.program.memo_budget:
            self._memos.clear()
            self._memo_size = 0
        self._memo_size += _MEMO_OVERHEAD + size
        self._memos[key] = found

    def _solve_loop(self, head: Key) -> None:
        """Go round a loop once to find its cells, and on until it settles if the workbook iterates."""
        iteration = self.program.book.iteration
        loop = self._loop = Loop()
        try:
            for _ in range(max(iteration.count, 1) if iteration else 1):
                loop.start_round()
                self._repeat(lambda: self._finish_cell(head))
                outcomes = {key: self.held.pop(key) for key in loop.current}
                if loop.has_settled():
                    break
        finally:
            self._loop = None
        members = loop.members()
        self.circular.update(Cell(*key) for key in members)
        if iteration:
            for key, outcome in outcomes.items():
                self.held[key] = outcome._replace(
                    doubts=outcome.doubts & ~doubts.PROVISIONAL | doubts.ITERATED
                )
            return
        problem = Unsupported("it is part of a circular reference, and iterative calculation is off")
        for key in members:
            # Excel, too, leaves such a cell as it was, or at 0.
            self.held[key] = Outcome(self.sheets[key[0]].saved.get(key[1:], 0.0), doubts.ASSUMED, problem)


def _array_or_problem(anchor: Range) -> Grid | Unsupported:
    """A failure is remembered too, or each of the array's cells would try again."""
    try:
        return calculate_array(anchor)
    except Unsupported as problem:
        return problem.with_traceback(None)


def _shown(value: Value) -> Value:
    """A formula that points at a blank gives 0."""
    return 0.0 if value is None else value
