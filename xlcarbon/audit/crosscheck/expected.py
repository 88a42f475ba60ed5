"""What a bound cell should be, from the cells that the workbook has: as a value, a formula, or a call."""

from dataclasses import dataclass

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.binding.wiring import Unknown, Values, Wire
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.audit.runs import corners, rectangles
from xlcarbon.equations.expression import Variable
from xlcarbon.equations.function import Equation
from xlcarbon.equations.render import number_text, to_formula
from xlcarbon.formula.calculator import Scenario
from xlcarbon.formula.parser import parse
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.syntax import Binary, Node, transform
from xlcarbon.workbook.address import Area, Cell, quote_sheet

# A cell and the scale that brings it to the quantity's unit, or a number for which the workbook has no cell.
Operand = tuple[Cell, float] | float


@dataclass(frozen=True)
class EquationCall:
    """An equation with the operand, or the series of operands, for each of its arguments."""

    equation: Equation
    arguments: "dict[str, Operand | EquationCall | list[Operand | EquationCall]]"


class Expected:
    """The model's view of one cell, given the workbook's own values of everything before it."""

    def __init__(self, bound: BoundBook, cell: Cell, scenario: Scenario | None = None) -> None:
        self.bound, self.cell, self.slot = bound, cell, bound.cells[cell].slot
        frontier = bound.cone(cell).frontier
        # A cell that the formula reads counts before its copies, and a cell that nothing reads not at all.
        cell_of, given = bound.standing if scenario is None else bound.standing_in(scenario)
        self.cell_of, self.given = dict(cell_of), dict(given)
        if self.slot not in bound.inputs and self.slot in given:
            del self.cell_of[self.slot], self.given[self.slot]
        for each in frontier:
            if (number := bound.number(each, scenario)) is not None:
                self.cell_of[bound.cells[each].slot], self.given[bound.cells[each].slot] = each, number
        self.values: Values = bound.values(self.given)

    @property
    def value(self) -> float | None:
        """In the cell's own unit."""
        value = self.values.get(self.slot)
        return None if value is None else value / self.bound.cells[self.cell].scale

    @property
    def equation(self) -> Equation | None:
        """The equation that defines the value; a total has none."""
        self.values.get(self.slot)
        candidates = () if self.slot.over else self.bound.graph.equations[self.slot.quantity]
        equation, model = self.values.used.get(self.slot) or next(iter(candidates), None), self.bound.model
        last = model.layout and model.layout.ends_in
        if (
            equation
            and last
            and last in equation.inputs
            and self.slot._replace(quantity=last) not in self.given
        ):
            return model.equations_for(last)[0]
        is_copy = equation and not equation.numbers and isinstance(equation.expression, Variable)
        return None if is_copy else equation

    def call(self) -> EquationCall | None:
        """The equation on the workbook's cells, with steps that have no cell as nested calls."""
        try:
            operand = self._operand(self.slot)
        except Unknown:
            return None
        return operand if isinstance(operand, EquationCall) else None

    def _operand(self, wire: Slot | int) -> Operand | EquationCall:
        if not isinstance(wire, Slot):
            return float(wire)
        value, source = self.values[wire], self.values.given_as(wire)
        if source in self.cell_of:
            cell = self.cell_of[source]
            return cell, self.bound.cells[cell].scale
        equation = self.values.used.get(wire)
        if equation is None and self.values.parts(wire):
            raise Unknown(wire)
        if equation is None:
            return value
        wires = self.values.wires(equation, wire).items()
        return EquationCall(
            equation,
            {
                name: [*map(self._operand, each)] if isinstance(each, list) else self._operand(each)
                for name, each in wires
            },
        )

    def formula(self) -> str | None:
        if self.value is None:
            return None
        scale = self.bound.cells[self.cell].scale
        text = self._text(self.slot) + ("" if scale == 1 else f"/{number_text(scale)}")
        # Printing it again drops the brackets that are not needed.
        return to_text(transform(parse(text, *self.cell[1:]), _ungrouped), *self.cell[1:])

    def _text(self, wire: Wire) -> str:
        if not isinstance(wire, Slot):
            return str(wire)
        value, source = self.values[wire], self.values.given_as(wire)
        if source in self.cell_of:
            cell = self.cell_of[source]
            scale = self.bound.cells[cell].scale
            address = self._address(Area(*cell, *cell[1:]))
            return address if scale == 1 else f"({address}*{number_text(scale)})"
        if parts := self.values.parts(wire):
            cells = [self.cell_of.get(self.values.given_as(part) or part) for part in parts]
            if all(cell and self.bound.cells[cell].scale == 1 for cell in cells):
                return f"SUM({','.join(map(self._address, rectangles(filter(None, cells))))})"
            return f"({'+'.join(map(self._text, parts))})"
        equation = self.values.used.get(wire)
        # A part that the workbook leaves out is a plain 0.
        if equation is None or (wire != self.slot and not value and wire.quantity in self.bound.nil):
            return number_text(value)
        wires = self.values.wires(equation, wire).items()
        texts = {
            name: [*map(self._text, each)] if isinstance(each, list) else self._text(each)
            for name, each in wires
        }
        return f"({to_formula(equation.expression, texts)})"

    def _address(self, area: Area) -> str:
        return ("" if area.sheet == self.cell.sheet else f"{quote_sheet(area.sheet)}!") + corners(area)


def _ungrouped(node: Node) -> Node:
    return Binary(node.operator, node.left, node.right) if isinstance(node, Binary) else node
