"""The cells that a conversion covers: all of them, or those that some outputs need."""

from collections.abc import Iterator, Sequence

from xlcarbon.formula import doubts
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.functions import find_function
from xlcarbon.formula.precedents import expand, is_dynamic
from xlcarbon.formula.program import Program
from xlcarbon.formula.syntax import Call
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import Value

# They stretch a range that is too short to the size of another.
_STRETCHING = frozenset({"SUMIF", "AVERAGEIF", "LOOKUP"})


class Usage:
    """Which functions a formula calls, directly or through defined names. The `:` operator counts as one."""

    def __init__(self, calculator: Calculator) -> None:
        self.calculator, self.book = calculator, calculator.book
        self.program = Program(self.book)
        self._by_shape: dict[tuple[int, str], frozenset[str]] = {}

    def functions(self, cell: Cell) -> frozenset[str]:
        tree = self.calculator.tree(self.calculator.anchor(cell))
        key = id(tree), cell.sheet
        if key not in self._by_shape:
            nodes = expand(self.program, tree, cell.sheet) if tree else ()
            called = (each for each in nodes if isinstance(each, Call) or is_dynamic(each))
            self._by_shape[key] = frozenset(each.name if isinstance(each, Call) else ":" for each in called)
        return self._by_shape[key]

    def held_volatile(self, cells: Sequence[Cell]) -> dict[Cell, Value]:
        """The cells that bring in the time, chance or the file's name, each with a value to hold it at."""
        volatile = set(self.calculator.volatile)
        sources = [
            cell for cell in cells if cell in volatile and any(map(_is_volatile, self.functions(cell)))
        ]
        saved = {cell: self.book.value(cell) for cell in sources}
        return {
            cell: self.calculator.value(cell) if value is None else value for cell, value in saved.items()
        }

    def needed(self, outputs: Sequence[Cell]) -> set[Cell] | None:
        """All but blanks that the outputs may read. None if INDIRECT lets them read anything."""
        needed, seen, pending = set(outputs), set[Area](), list(outputs)
        while pending:
            cell = pending.pop()
            if "INDIRECT" in self.functions(cell):
                return None
            for area in self._reach(cell):
                if area not in seen:
                    seen.add(area)
                    new = [each for each in self.filled(area) if each not in needed]
                    needed.update(new)
                    pending += new
        return needed

    def _reach(self, cell: Cell) -> Iterator[Area]:
        formula = self.book.formula(self.calculator.anchor(cell))
        if formula is None:
            return
        if formula.array:
            yield formula.array
        areas, functions = self.calculator.precedents(cell), self.functions(cell)
        height = max((area.bottom - area.top for area in areas), default=0)
        width = max((area.right - area.left for area in areas), default=0)
        for area in areas:
            last_row, last_column, _ = self.program.layout(area.sheet)
            if functions & {"OFFSET", ":"}:
                yield Area(area.sheet, 1, 1, last_row, last_column)
            elif functions & _STRETCHING:
                yield area._replace(bottom=area.top + height, right=area.left + width)
            else:
                yield area

    def filled(self, area: Area) -> Iterator[Cell]:
        """The cells of an area that hold a constant or a result."""
        sheet = self.program.names.sheets[area.sheet]
        last_row, last_column, anchors = self.program.layout(area.sheet)
        used = area._replace(bottom=min(area.bottom, last_row), right=min(area.right, last_column))
        if (used.bottom - used.top + 1) * (used.right - used.left + 1) > 2 * len(sheet.values) + 100:
            everything = (Cell(area.sheet, *at) for at in sorted({*sheet.values, *sheet.formulas, *anchors}))
            return filter(area.holds, everything)
        return (
            cell
            for cell in used.cells()
            if (at := cell[1:]) in sheet.values or at in sheet.formulas or at in anchors
        )


def _is_volatile(name: str) -> bool:
    function = find_function(name)
    return name == "CELL" or bool(function and function.doubt & doubts.VOLATILE)
