"""What every outside engine gives, and the formulas that none of them is shown."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.precedents import expand
from xlcarbon.formula.program import Program
from xlcarbon.formula.shapes import Shape
from xlcarbon.formula.syntax import Call, Invoke, Node, Reference
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Formula, Value, Workbook

_CHANGEABLE = frozenset({"NOW", "TODAY", "RAND", "RANDBETWEEN", "RANDARRAY", "CELL", "INFO"})
_REACHING_OUT = frozenset({"WEBSERVICE", "DDE", "RTD", "IMAGE", "STOCKHISTORY", "CALL", "REGISTER.ID"})


class EngineUnavailable(XlcarbonError):
    """The engine is not installed, ran out of time, or cannot take this workbook."""


@dataclass(frozen=True)
class Recalculation:
    # Of every formula, and every cell that an array formula fills. An unchecked cell has its saved value.
    values: dict[Cell, Value]
    # Cells that the engine did not calculate, with the reason.
    unchecked: dict[Cell, str]


@dataclass
class Copies:
    """The cells of one sheet that share a formula."""

    shape: Shape
    # Of the formula and of the names that it uses.
    nodes: list[Node]
    cells: list[Cell]

    def calls(self) -> list[Call]:
        return [node for node in self.nodes if isinstance(node, Call)]

    def reason_to_withhold(self) -> str | None:
        """Why no engine should see this formula."""
        if self.shape.tree is None:
            return self.shape.problem
        for node in self.nodes:
            if isinstance(node, Reference) and node.prefix.book not in (None, "0"):
                return "it refers to another workbook, and links are never followed"
            if isinstance(node, Call) and node.name in _REACHING_OUT:
                return f"{node.name} fetches data from outside, and links are never followed"
            if isinstance(node, Call) and node.name in _CHANGEABLE:
                return f"{node.name} depends on the time, on chance or on the computer"
            if isinstance(node, Invoke) and isinstance(node.function, Reference):
                return "it calls a macro or add-in function"
        return None


def copies_of_formulas(program: Program) -> list[Copies]:
    found: dict[tuple[Shape, str], Copies] = {}
    for name, sheet in program.book.sheets.items():
        for position, formula in sheet.formulas.items():
            shape = program.shapes.of(formula)
            if (shape, name) not in found:
                nodes = list(expand(program, shape.tree, name)) if shape.tree else []
                found[shape, name] = Copies(shape, nodes, [])
            found[shape, name].cells.append(Cell(name, *position))
    return list(found.values())


def circular_formulas(book: Workbook) -> dict[Cell, str]:
    """Neither engine iterates as Excel does, so both read the saved values of a loop's cells."""
    calculator = Calculator(book)
    calculator.calculate_all()
    return dict.fromkeys(map(calculator.anchor, calculator.circular), "it is part of a circular reference")


def filled_by(book: Workbook, cell: Cell) -> Iterator[Cell]:
    """The cells that take their value from the formula in `cell`."""
    formula = book.formula(cell)
    return formula.array.cells() if formula and formula.array else iter([cell])


def conclude(book: Workbook, results: Mapping[Cell, Value], refused: Mapping[Cell, str]) -> Recalculation:
    """Put together the engine's results and the formulas in whose place it read saved values."""
    unchecked = {filled: reason for cell, reason in refused.items() for filled in filled_by(book, cell)}
    if valueless := {cell: reason for cell, reason in refused.items() if book.value(cell) is None}:
        unchecked = _needing(book, valueless) | unchecked
    cells = [filled for cell in book.formula_cells() for filled in filled_by(book, cell)]
    values = {cell: book.value(cell) if cell in unchecked else results.get(cell) for cell in cells}
    return Recalculation(values, {cell: unchecked[cell] for cell in cells if cell in unchecked})


def _needing(book: Workbook, valueless: Mapping[Cell, str]) -> dict[Cell, str]:
    """The cells that need one without any value, which the engine took for a blank."""
    sheets = {name: replace(sheet, formulas=dict(sheet.formulas)) for name, sheet in book.sheets.items()}
    for (name, row, column), reason in valueless.items():
        array = sheets[name].formulas[row, column].array
        sheets[name].formulas[row, column] = Formula("", row, column, array, problem=reason)
    calculator = Calculator(replace(book, sheets=sheets))
    calculator.calculate_all()
    return dict(calculator.unchecked)
