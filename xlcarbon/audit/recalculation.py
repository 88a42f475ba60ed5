"""Calculate a workbook afresh, perhaps with new inputs, and save it with its results."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from xlcarbon.audit.assignments import Inputs
from xlcarbon.formula.calculator import Calculator, same_value
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Value, Workbook
from xlcarbon.workbook.writer import save_workbook

if TYPE_CHECKING:
    from xlcarbon.equations import Model

# Excel shows 15 digits. A result that differs only beyond them has not changed.
_SAME_DIGITS = 5e-15


@dataclass(frozen=True)
class Recalculated:
    book: Workbook
    inputs: Inputs
    # How many cells have a formula or are filled by one.
    results: int
    # The results that differ from the saved ones.
    fresh: dict[Cell, Value]
    # Cells that keep their saved value, or still have none, with the reason.
    unchecked: dict[Cell, str]
    # Those of them whose saved value the new inputs may have outdated.
    stale: list[Cell]
    # Results calculated from the saved value of an unchecked cell.
    resting_on_unchecked: list[Cell]
    # Changed results that rest on a function of the `formulas` package.
    borrowed: list[Cell]

    def changed(self) -> list[Cell]:
        """The results that moved by more than rounding."""
        moved = (cell for cell, value in self.fresh.items() if not _agrees(self.book.value(cell), value))
        return [cell for cell in moved if cell not in self.unchecked]

    def save(self, target: str | os.PathLike[str]) -> list[str]:
        """Write the workbook, and return what could not be carried."""
        outdated = self.stale + [cell for cell in self.unchecked if self.book.value(cell) is None]
        return save_workbook(
            self.book,
            target,
            self.fresh | self.inputs.cells if self.inputs.cells else self.fresh,
            dict.fromkeys(self.inputs.cells),
            self.inputs.names,
            stale=outdated,
        )


def recalculate(
    book: Workbook, calculator: Calculator, inputs: Inputs, models: Sequence[Model] = ()
) -> Recalculated:
    """`models` are those that `calculator` was given."""
    if inputs.names:
        calculator = Calculator(replace(book, names=book.names | inputs.names), models)
    scenario = calculator.scenario(inputs.cells)
    results = scenario.calculate_all()
    for cell in inputs.cells:
        results.pop(cell, None)
    fresh = {cell: value for cell, value in results.items() if not _is_saved(book.value(cell), value)}
    order = {name: index for index, name in enumerate(book.sheets)}
    unchecked = dict(sorted(scenario.unchecked.items(), key=lambda item: (order[item[0].sheet], item[0])))
    resting = [
        cell for cell in results if unchecked and cell not in unchecked and scenario.rests_on_saved(cell)
    ]
    borrowed = [
        cell for cell in scenario.borrowed if cell in fresh and not _agrees(book.value(cell), fresh[cell])
    ]
    stale = _downstream(calculator, inputs, [cell for cell in unchecked if book.value(cell) is not None])
    return Recalculated(book, inputs, len(results), fresh, unchecked, stale, resting, borrowed)


def _downstream(calculator: Calculator, inputs: Inputs, kept: list[Cell]) -> list[Cell]:
    """Those of the cells that the inputs may reach. A named constant is taken to reach them all."""
    if inputs.names:
        return kept
    if not (kept and inputs.cells):
        return []
    from xlcarbon.formula.sweep.tracer import Tracer

    return list(filter(Tracer(calculator, calculator.program, inputs.cells).may_reach, kept))


def _is_saved(saved: Value, result: Value) -> bool:
    if type(saved) is float and type(result) is float:
        return math.isclose(saved, result, rel_tol=_SAME_DIGITS)
    return saved is result or (saved is not None and same_value(saved, result))


def _agrees(saved: Value, result: Value) -> bool:
    return saved is not None and same_value(saved, result)
