"""A workbook's formulas as compiled code: all that its calculations share, whatever the inputs."""

from __future__ import annotations

import time
from collections.abc import Sequence
from itertools import chain, product
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

from xlcarbon.formula.borrowed import borrowed_function
from xlcarbon.formula.compiler import Code, compile_formula, compile_name
from xlcarbon.formula.functions.adapter import Function
from xlcarbon.formula.limits import MAX_ARRAY_SIZE
from xlcarbon.formula.names import Definition, Names
from xlcarbon.formula.shapes import Shape, Shapes
from xlcarbon.formula.values import Unsupported
from xlcarbon.workbook.model import Formula, Position, Sheet, Workbook

if TYPE_CHECKING:
    from xlcarbon.equations import Model


class Layout(NamedTuple):
    last_row: int
    last_column: int
    # Each cell that an array formula fills, to the cell that holds the formula.
    anchors: dict[Position, Position]


def _layout(sheet: Sheet) -> Layout:
    anchors: dict[Position, Position] = {}
    for position, formula in sheet.formulas.items():
        area = formula.array
        # Past the limit an array gets no cells, and its formula is refused.
        if (
            area
            and len(anchors) + (area.bottom - area.top + 1) * (area.right - area.left + 1) <= MAX_ARRAY_SIZE
        ):
            cells = product(range(area.top, area.bottom + 1), range(area.left, area.right + 1))
            anchors.update(dict.fromkeys(cells, position))
    last_row, last_column = (
        max(map(itemgetter(axis), chain(sheet.values, sheet.formulas, anchors)), default=1) for axis in (0, 1)
    )
    return Layout(last_row, last_column, anchors)


class Program:
    def __init__(self, book: Workbook, models: Sequence[Model] = ()) -> None:
        self.book, self.models = book, models
        self.names, self.shapes = Names(book), Shapes()
        # NOW and RAND give the same in every scenario, so that scenarios differ only by their inputs.
        self.started = time.time()
        # What is remembered of ranges is dropped when it holds this many values.
        cells = sum(len(sheet.values) + len(sheet.formulas) for sheet in self.names.sheets.values())
        self.memo_budget = max(1_500_000, 6 * cells)
        # The sheet, top, left, height and width that INDIRECT found for a text on a sheet.
        self.indirect_areas: dict[tuple[str, str], tuple[str, int, int, int, int]] = {}
        self._layouts: dict[str, Layout] = {}
        self._codes: dict[tuple[Shape, str, bool], Code] = {}
        self._name_codes: dict[Definition, Code] = {}

    def layout(self, sheet: str) -> Layout:
        if sheet not in self._layouts:
            self._layouts[sheet] = _layout(self.names.sheets[sheet])
        return self._layouts[sheet]

    def code(self, formula: Formula, sheet: str) -> Code:
        shape = self.shapes.of(formula)
        key = shape, sheet, formula.array is not None
        code = self._codes.get(key)
        if code is None:
            if shape.tree is None:
                raise Unsupported(shape.problem)
            code = self._codes[key] = compile_formula(self, shape.tree, sheet, key[2])
        return code

    def name_code(self, definition: Definition) -> Code:
        if definition not in self._name_codes:
            self._name_codes[definition] = compile_name(self, definition)
        return self._name_codes[definition]

    def foreign_function(self, name: str) -> Function:
        """A function that is not among ours. Raises Unsupported if nothing supplies it."""
        function = borrowed_function(name)
        if "XC_" in name or "XC." in name:
            from xlcarbon.formula.own_functions import own_function

            function = own_function(name, self.models)
        if function is None:
            raise Unsupported(f"{name} is a macro or add-in function, or one that xlcarbon lacks")
        return function
