"""Calculate a workbook, or what it would give with other inputs or formulas."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from xlcarbon.formula import doubts
from xlcarbon.formula.evaluation import Evaluation, Outcome
from xlcarbon.formula.loops import Key
from xlcarbon.formula.precedents import Address, areas_of, expand, is_dynamic
from xlcarbon.formula.program import Program
from xlcarbon.formula.shapes import Shape
from xlcarbon.formula.syntax import Node
from xlcarbon.formula.values import same_value
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import Formula, Value, Workbook
from xlcarbon.workbook.reader import paused_collector

if TYPE_CHECKING:
    from xlcarbon.equations import Model

__all__ = ["Calculator", "Scenario", "same_value"]

# How far short of the exact rate Excel's IRR may stop.
_SEARCH_TOLERANCE = 1e-5
_NOTHING: Mapping[Cell, Any] = MappingProxyType({})


class _Reasons(Mapping[Cell, str]):
    """A live view of the cells whose outcomes `reason` has something to say about."""

    def __init__(
        self, sources: Sequence[Mapping[Key, Outcome]], reason: Callable[[Outcome], str | None]
    ) -> None:
        self._sources, self._reason = sources, reason

    def __getitem__(self, cell: Cell) -> str:
        for source in self._sources:
            if cell in source and (reason := self._reason(source[cell])):
                return reason
        raise KeyError(cell)

    def __iter__(self) -> Iterator[Cell]:
        keys = (key for source in self._sources for key, outcome in source.items() if self._reason(outcome))
        return iter([Cell(*key) for key in dict.fromkeys(keys)])

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        return repr(dict(self))


def _problem(outcome: Outcome) -> str | None:
    return str(outcome.problem) if outcome.problem else None


def _excuse(outcome: Outcome, among: int = -1) -> str | None:
    return next((reason for bit, reason in doubts.EXCUSES if bit & outcome.doubts & among), None)


class Scenario:
    """A lazy calculation. Its mappings of cells to reasons cover the cells calculated so far."""

    def __init__(
        self, program: Program, values: Mapping[Cell, Value], formulas: Mapping[Cell, Formula]
    ) -> None:
        self.book = program.book
        self.program, self._pins, self._formulas = program, values, formulas
        self._evaluation = Evaluation(program, values, formulas)
        # Outcomes of single formulas, which no other cell reads.
        self._own: dict[Key, Outcome] = {}
        self._outcomes = self._evaluation.held, self._own

    def value(self, cell: Cell) -> Value:
        """A cell's constant or calculated result. An unchecked cell gives its saved value."""
        return self._evaluation.outcome(cell).value

    def own_value(self, cell: Cell) -> Value:
        """What the cell's formula gives, even when the cell is pinned."""
        return self._note(cell, self._evaluation.own_outcome(cell))

    def _note(self, cell: Cell, outcome: Outcome) -> Value:
        if outcome.doubts:
            self._own[cell] = outcome
        return outcome.value

    def calculate_all(self) -> dict[Cell, Value]:
        """The result of every formula, and of every cell that an array formula fills."""
        evaluation = self._evaluation
        results = {}
        with paused_collector():
            evaluation.calculate_all()
            for name in self.book.sheets:
                sheet = evaluation.sheets[name]
                for position in (*sheet.formulas, *sheet.anchors):
                    cell = Cell(name, *position)
                    results[cell] = sheet[position] if position in sheet else evaluation.held[cell].value
        return results

    def scenario(
        self, values: Mapping[Cell, Value] = _NOTHING, formulas: Mapping[Cell, str] = _NOTHING
    ) -> Scenario:
        """This calculation with some cells pinned to values, and some given other formulas.

        It shares the compiled code, and calculates only what the cells asked of it need.
        """
        pins = {cell: value for cell, value in self._pins.items() if cell not in formulas}
        for cell, value in values.items():
            pins[cell] = (
                value if isinstance(value, bool) or not isinstance(value, int | float) else float(value)
            )
        replaced = dict(self._formulas)
        for cell, text in formulas.items():
            old = self.book.formula(cell)
            array, dynamic = (old.array, old.dynamic) if old else (None, False)
            replaced[cell] = Formula(text.removeprefix("="), cell.row, cell.column, array, dynamic)
        return Scenario(self.program, pins, replaced)

    @property
    def unchecked(self) -> Mapping[Cell, str]:
        """Cells that could not be calculated, with the reason."""
        return _Reasons(self._outcomes, _problem)

    @property
    def circular(self) -> set[Cell]:
        """Cells that depend on themselves. Unless the workbook iterates, they are unchecked too."""
        return self._evaluation.circular

    @property
    def doubtful(self) -> Mapping[Cell, str]:
        """Results that may rightly differ from the saved ones, and those downstream of them."""
        return _Reasons(self._outcomes, _excuse)

    @property
    def volatile(self) -> Mapping[Cell, str]:
        """Results that rest on NOW, TODAY, RAND, CELL or the like."""
        return _Reasons(self._outcomes, lambda outcome: _excuse(outcome, doubts.VOLATILE))

    @property
    def borrowed(self) -> Mapping[Cell, str]:
        """Results that rest on a function of the `formulas` package."""
        return _Reasons(self._outcomes, lambda outcome: _excuse(outcome, doubts.BORROWED))

    def rests_on_saved(self, cell: Cell) -> bool:
        """Whether the cell is unchecked, or uses the saved value of one that is."""
        return bool(self._evaluation.outcome(cell).doubts & doubts.ASSUMED)


class Calculator(Scenario):
    """The workbook as it is, which must not change while this is in use.

    `models` are models beyond the built-in ones whose spreadsheet functions the workbook may call.
    """

    def __init__(self, book: Workbook, models: Sequence[Model] = ()) -> None:
        super().__init__(Program(book, models), _NOTHING, _NOTHING)
        self._expansions: dict[tuple[Shape, str], tuple[list[Address], bool]] = {}

    @cached_property
    def _on_saved(self) -> Evaluation:
        return Evaluation(self.program, _NOTHING, _NOTHING, trusts_saved=True)

    def from_saved(self, cell: Cell) -> Value:
        """The cell's formula on its precedents' saved values; those without one are calculated."""
        return self._note(cell, self._on_saved.own_outcome(cell))

    def excuse(self, cell: Cell) -> str | None:
        """Why `from_saved(cell)` proves nothing against the saved result, or None if a difference is real."""
        outcome = self._on_saved.own_outcome(cell)
        saved, among = self.book.value(cell), -1
        if type(saved) is float and type(outcome.value) is float:
            among = (
                -1
                if math.isclose(saved, outcome.value, rel_tol=_SEARCH_TOLERANCE, abs_tol=_SEARCH_TOLERANCE)
                else ~doubts.SEARCHED
            )
        if reason := _problem(outcome) or _excuse(outcome, among):
            return reason
        whole = self._evaluation.outcome(cell)
        return (_problem(whole) or _excuse(whole, doubts.ITERATED)) if cell in self.circular else None

    def anchor(self, cell: Cell) -> Cell:
        """The cell with the array formula that fills this one; else the cell itself."""
        return Cell(cell.sheet, *self.program.layout(cell.sheet).anchors.get(cell[1:], cell[1:]))

    def tree(self, cell: Cell) -> Node | None:
        """The cell's formula, one object for all its copies. None for a constant or an unreadable formula."""
        formula = self.book.formula(cell)
        return self.program.shapes.of(formula).tree if formula else None

    def precedents(self, cell: Cell) -> list[Area]:
        """The cells of this workbook that the formula names, directly or through names and tables."""
        cell = self.anchor(cell)
        areas = (
            area for address in self._expansion(cell)[0] for area in areas_of(self.program, address, cell)
        )
        return list(dict.fromkeys(areas))

    def has_dynamic_references(self, cell: Cell) -> bool:
        """Whether the formula may read cells beyond its `precedents`, as with INDIRECT or OFFSET."""
        return self._expansion(self.anchor(cell))[1]

    def _expansion(self, cell: Cell) -> tuple[list[Address], bool]:
        formula = self.book.formula(cell)
        if formula is None:
            return [], False
        shape = self.program.shapes.of(formula)
        if (shape, cell.sheet) not in self._expansions:
            nodes = list(expand(self.program, shape.tree, cell.sheet)) if shape.tree else []
            addresses = [node for node in nodes if isinstance(node, Address)]
            self._expansions[shape, cell.sheet] = addresses, any(map(is_dynamic, nodes))
        return self._expansions[shape, cell.sheet]
