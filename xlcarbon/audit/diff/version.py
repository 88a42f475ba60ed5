"""One of the two workbooks, prepared for comparison."""

from collections.abc import Hashable, Sequence
from functools import cached_property

from xlcarbon.audit.runs import corners
from xlcarbon.audit.shapes import Shape, calculated_positions, read_shapes
from xlcarbon.equations import Model
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import Position, Sheet, Value, Workbook


class SheetVersion:
    def __init__(self, sheet: Sheet, shapes: dict[Position, Shape]) -> None:
        self.sheet, self.shapes = sheet, shapes
        self.calculated = calculated_positions(sheet)
        self.inputs = {
            position: value
            for position, value in sheet.values.items()
            if position not in self.calculated and value not in (None, "")
        }
        # What survives an inserted row: constants, and formulas without their references.
        outline: dict[Position, Hashable] = {position: shape.operations for position, shape in shapes.items()}
        self.outline = dict(sorted((outline | self.inputs).items()))

    @cached_property
    def labels(self) -> dict[int, str]:
        """Each row's first text, on one line."""
        labels: dict[int, str] = {}
        for (row, _), content in self.outline.items():
            if row not in labels and isinstance(content, str) and content.strip():
                labels[row] = " ".join(content.split())
        return labels

    def cell(self, position: Position) -> Cell:
        return Cell(self.sheet.name, *position)


class Version:
    def __init__(self, book: Workbook, recalculate: bool = False, models: Sequence[Model] = ()) -> None:
        self.book, self.recalculate, self.models = book, recalculate, models
        self.calculator = Calculator(book, models)
        shapes = read_shapes(book, self.calculator)
        self.sheets = {name: SheetVersion(sheet, shapes[name]) for name, sheet in book.sheets.items()}

    def content(self, cell: Cell) -> Value:
        """What the formula bar shows, and the range that an array formula fills."""
        formula, text = self.book.formula(cell), formula_at(self.book, cell)
        if formula and formula.array and not formula.dynamic:
            return f"{{={text}}} in {corners(formula.array)}"
        return self.book.value(cell) if text is None else "=" + text

    def result(self, cell: Cell) -> Value:
        """The saved result, or else the calculated one. None if that is unknown, or left to chance."""
        saved = None if self.recalculate else self.book.value(cell)
        if saved is not None:
            return saved
        value = self.calculator.value(cell)
        return None if cell in self.calculator.volatile else value
