"""A sweep: scenarios in batches that fit in memory, and one at a time where a loop lies on the way."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from xlcarbon.formula import doubts
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.evaluation import Evaluation, Outcome
from xlcarbon.formula.serial_dates import date_system
from xlcarbon.formula.sweep.batch import IN_A_LOOP, MAX_BATCH_VALUES, Batch, BatchTooLarge, Record
from xlcarbon.formula.sweep.columns import Column, Gap, Item
from xlcarbon.formula.sweep.rows import RowEvaluation
from xlcarbon.formula.sweep.tracer import MAY_VARY, Tracer
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Value

# An output is also held as a list of Python numbers, which are larger.
_VALUES_PER_OUTPUT = 5
# Longer columns no longer fit the processor's cache.
_MOST_ROWS = 8192


class Sweep:
    def __init__(self, calculator: Calculator, inputs: Sequence[Cell], outputs: Sequence[Cell]) -> None:
        self._calculator, self._inputs, self._outputs = calculator, inputs, outputs
        self.record = Record()

    def run(self, scenarios: Iterable[Sequence[Value]]) -> Iterator[Sequence[Item]]:
        """For each scenario's values of the inputs, the outputs. One that cannot be trusted is a Gap."""
        remaining = iter(scenarios)
        waiting = list(islice(remaining, 1))
        if not waiting:
            return
        program = self._calculator.program
        tracer = Tracer(self._calculator, program, dict(zip(self._inputs, waiting[0], strict=True)))
        self.record.unreached = [cell for cell in self._outputs if not tracer.outcome(cell).doubts & MAY_VARY]
        batch = Batch(RowEvaluation(tracer), tracer, self.record)
        most = _MOST_ROWS
        while True:
            cells = len(tracer.evaluation.held) + _VALUES_PER_OUTPUT * len(self._outputs)
            size = max(1, min(most, MAX_BATCH_VALUES // cells))
            waiting += islice(remaining, max(0, size - len(waiting)))
            if not (chunk := waiting[:size]):
                return
            try:
                rows = self._on_columns(batch, chunk)
            except BatchTooLarge:
                most = len(chunk) // 2
                continue
            del waiting[:size]
            for scenario, results in zip(chunk, rows, strict=True):
                looped = any(type(item) is Gap and item.reason == IN_A_LOOP for item in results)
                yield self._whole_scenario(tracer, scenario) if looped else results

    def _on_columns(self, batch: Batch, chunk: list[Sequence[Value]]) -> Iterator[Sequence[Item]]:
        columns = map(Column.of, zip(*chunk, strict=True))
        batch.start(dict(zip(self._inputs, columns, strict=True)), len(chunk))
        token = doubts.LISTENER.set(batch.rows)
        try:
            with np.errstate(all="ignore"), date_system(self._calculator.book.date1904):
                outputs = [batch.column(cell).items(np.arange(len(chunk))) for cell in self._outputs]
        finally:
            doubts.LISTENER.reset(token)
        return zip(*outputs, strict=True)

    def _whole_scenario(self, tracer: Tracer, scenario: Sequence[Value]) -> list[Item]:
        """As the calculator does it, but without the saved value of a cell that the inputs may outdate."""
        outdated: dict[Cell, Outcome] = {}
        while True:
            evaluation = Evaluation(tracer.program, dict(zip(self._inputs, scenario, strict=True)), {})
            for name, fixed in tracer.evaluation.sheets.items():
                evaluation.sheets[name].update(fixed)
            evaluation.held.update(outdated.items())
            outcomes = [evaluation.outcome(cell) for cell in self._outputs]
            kept = {
                Cell(*key): held
                for key, held in evaluation.held.items()
                if held.problem and held.value is not None
            }
            reached = {
                cell: held._replace(value=None)
                for cell, held in kept.items()
                if tracer.program.book.value(cell) is None or tracer.may_reach(cell)
            }
            if not reached:
                break
            outdated |= reached
        self.record.assumed |= {cell: str(held.problem) for cell, held in kept.items()}
        for outcome in outcomes:
            self.record.doubts |= outcome.doubts
        return [_item(cell, outcome, outdated) for cell, outcome in zip(self._outputs, outcomes, strict=True)]


def _item(cell: Cell, outcome: Outcome, outdated: dict[Cell, Outcome]) -> Item:
    if not outcome.problem or outcome.value is not None:
        return outcome.value
    # The calculator would say that an outdated cell has no saved value.
    causes = (each for each in outdated if f"needs {each}," in str(outcome.problem))
    cause = next(causes, cell)
    return Gap(cause, str(outdated.get(cause, outcome).problem))
