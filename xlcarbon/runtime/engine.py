"""The calculator of workbooks, running a converted model's functions in place of compiled formulas."""

from __future__ import annotations

import traceback
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Scenario
from xlcarbon.formula.compiler import Code
from xlcarbon.formula.evaluation import SheetValues
from xlcarbon.formula.program import Program
from xlcarbon.formula.ranges import Place
from xlcarbon.formula.values import ExcelError, Operand, Unsupported
from xlcarbon.runtime.block import Block
from xlcarbon.runtime.stored import by_position, workbook_of
from xlcarbon.runtime.term import FRAME, Frame, result_of
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import Formula, Value

if TYPE_CHECKING:
    from xlcarbon.equations import Model

_STAND_IN = "0"


class Declared(NamedTuple):
    """What `Book.formula` says of a function."""

    block: Block
    skipped: list[Area]
    array: bool
    dynamic: bool


class Engine(Program):
    def __init__(
        self,
        structure: dict[str, Any],
        inputs: Mapping[Cell, Value],
        declared: Sequence[Declared],
        models: Sequence[Model],
    ) -> None:
        book = workbook_of(structure)
        self._declared: dict[tuple[str, int, int], Declared] = {}
        formulas: dict[Cell, Formula] = {}
        for each in declared:
            if each.block.area.sheet not in book.sheets:
                raise XlcarbonError(f"{each.block!r}: the model has no such sheet")
            own = _formulas(each)
            formulas |= own
            self._declared.update(dict.fromkeys(own, each))
        for cell in sorted(formulas):
            book.sheets[cell.sheet].formulas[cell[1:]] = formulas[cell]
        for name, sheet in book.sheets.items():
            # SUBTOTAL, FORMULATEXT and the database functions look at the text of other formulas.
            for position, text in by_position(structure["sheets"][name].get("formulas", {})).items():
                if old := sheet.formulas.get(position):
                    sheet.formulas[position] = replace(old, text=text, row=position[0], column=position[1])
        for cell, value in inputs.items():
            book.sheets[cell.sheet].values[cell[1:]] = value
        # An input given for a formula's cell takes its place.
        self._pins = {cell: value for cell, value in inputs.items() if cell in formulas}
        super().__init__(book, models)

    def scenario(self, changes: Mapping[Cell, Value]) -> Scenario:
        return Scenario(self, {**self._pins, **changes}, {})

    def code(self, formula: Formula, sheet: str) -> Code:
        if formula.text == _STAND_IN:
            return self._run
        compile_text = super().code

        # A database function tries a formula among its criteria on each record, as if it stood elsewhere.
        def run(values: SheetValues, row: int, column: int) -> Operand:
            is_moved = (row, column) != (formula.row, formula.column)
            return (compile_text(formula, sheet) if is_moved else self._run)(values, row, column)

        return run

    def _run(self, sheet: SheetValues, row: int, column: int) -> Operand:
        block, _, array, _ = self._declared[sheet.name, row, column]
        assert block.function
        frame = Frame(Place(sheet, row, column), array)
        token = FRAME.set(frame)
        try:
            return result_of(block.function(*block.keys_at(row, column)), frame)
        except ExcelError as error:
            return error.value
        except (Unsupported, RecursionError, MemoryError):
            raise
        except Exception as error:  # The model is the user's to edit, and can raise anything.
            raise Unsupported(_failure(error, block.function.__code__.co_filename)) from error
        finally:
            FRAME.reset(token)


def _formulas(declared: Declared) -> dict[Cell, Formula]:
    """Stand-ins that tell the calculator which cells are formulas, and of what kind."""
    block, skipped, array, dynamic = declared
    area = block.area
    if array and not block.keys_at(area.top, area.left):
        return {Cell(*area[:3]): Formula(_STAND_IN, area.top, area.left, area, dynamic)}
    holes = {cell for each in skipped for cell in each.cells()}
    cells = [cell for cell in block.cells() if cell not in holes]
    if array:
        return {cell: Formula(_STAND_IN, *cell[1:], Area(*cell, *cell[1:]), dynamic) for cell in cells}
    return dict.fromkeys(cells, Formula(_STAND_IN, area.top, area.left))


def _failure(error: Exception, source: str) -> str:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == source]
    place = f"{Path(source).name}, line {lines[-1]}" if lines else Path(source).name
    return f"{place}: {type(error).__name__}: {error}"
