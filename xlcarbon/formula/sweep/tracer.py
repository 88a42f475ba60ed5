"""Find out which cells the inputs reach, by calculating one scenario with a mark on each input.

A cell whose calculation meets no mark is the same in every scenario, whatever INDIRECT, OFFSET or IF do.
"""

from collections.abc import Collection, Mapping

from xlcarbon.formula import doubts
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.evaluation import Evaluation, Outcome, SheetValues
from xlcarbon.formula.program import Program
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import Position, Value

# It travels downstream among the calculator's doubts.
_MARK = 1 << 30
# An unchecked cell and a loop can lose the mark.
MAY_VARY = _MARK | doubts.ASSUMED | doubts.ITERATED


class _SheetWithInputs(SheetValues):
    """Its inputs are read as formulas are: through the evaluation, each time."""

    __slots__ = ("inputs",)
    inputs: set[Position]

    def __missing__(self, position: Position) -> Value:
        if position in self.inputs:
            return self.evaluation.read(self, position)
        return super().__missing__(position)

    def used_positions(self) -> set[Position]:
        return super().used_positions() | self.inputs


def watch_inputs(evaluation: Evaluation, inputs: Collection[Cell]) -> None:
    for name in {cell.sheet for cell in inputs}:
        sheet = evaluation.sheets[name] = _SheetWithInputs(evaluation, name)
        sheet.inputs = {(cell.row, cell.column) for cell in inputs if cell.sheet == name}
        for position in sheet.inputs:
            sheet.extend_to(*position)


class Tracer:
    def __init__(self, calculator: Calculator, program: Program, inputs: Mapping[Cell, Value]) -> None:
        self.program, self.inputs, self._calculator = program, inputs, calculator
        self.evaluation = Evaluation(program, {}, {})
        watch_inputs(self.evaluation, inputs)
        self.evaluation.held.update({cell: Outcome(value, _MARK) for cell, value in inputs.items()})
        self._reached: dict[Cell, bool] = {}
        self._doubtful: dict[Area, list[Cell]] = {}

    def outcome(self, cell: Cell) -> Outcome:
        return self.evaluation.held.get(cell) or self.evaluation.outcome(cell)

    def may_reach(self, start: Cell) -> bool:
        """Whether the inputs could change a cell that is unchecked or in a loop, going by what it names."""
        if start not in self._reached:
            seen, pending = {start}, [start]
            while pending and not self._shows_dependence(pending[-1]):
                found = self._doubtful_precedents(pending.pop()) - seen
                seen |= found
                pending += found
            self._reached |= dict.fromkeys([start] if pending else seen, bool(pending))
        return self._reached[start]

    def _shows_dependence(self, cell: Cell) -> bool:
        if cell in self._reached:
            return self._reached[cell]
        calculator = self._calculator
        # A data table, or a formula that could not be read, may use any cell.
        if self.outcome(cell).doubts & _MARK or calculator.tree(calculator.anchor(cell)) is None:
            return True
        if calculator.has_dynamic_references(cell):
            return True
        return any(self._holds_an_input(area) for area in calculator.precedents(cell))

    def _holds_an_input(self, area: Area) -> bool:
        # An input may lie beyond the used cells, at which the area was cut off.
        last_row, last_column, _ = self.program.layout(area.sheet)
        return any(
            area.holds(cell)
            or area.holds(Cell(cell.sheet, min(cell.row, last_row), min(cell.column, last_column)))
            for cell in self.inputs
        )

    def _doubtful_precedents(self, cell: Cell) -> set[Cell]:
        if cell in self._reached:
            return set()
        return {each for area in self._calculator.precedents(cell) for each in self._doubtful_in(area)}

    def _doubtful_in(self, area: Area) -> list[Cell]:
        """Its formulas that may vary. A range can be far larger than all that the sheet holds."""
        if area not in self._doubtful:
            sheet, cells = self.evaluation.sheets[area.sheet], area.cells()
            if (area.bottom - area.top + 1) * (area.right - area.left + 1) > len(sheet.formulas):
                calculated = (Cell(area.sheet, *position) for position in (*sheet.formulas, *sheet.anchors))
                cells = filter(area.holds, calculated)
            self._doubtful[area] = [each for each in cells if self.outcome(each).doubts & MAY_VARY]
        return self._doubtful[area]
