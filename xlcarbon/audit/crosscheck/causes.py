"""From bound cells that fail their probes to the cells that are at fault."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.binding.survey import as_number
from xlcarbon.audit.binding.wiring import agree
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.audit.crosscheck.probes import Probe
from xlcarbon.equations import expression as maths
from xlcarbon.equations.periods import Period, parse_period
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.syntax import Call, CellRef, Name, Node, Number, RangeRef, Text, transform, walk
from xlcarbon.workbook.address import Cell

_NEIGHBOURS = [
    (sign * rows, sign * columns) for rows, columns in ((0, 1), (1, 0), (0, 2), (2, 0)) for sign in (-1, 1)
]


class Fault(Enum):
    FORMULA = auto()
    TYPED_OVER = auto()
    TYPED_PARAMETER = auto()
    ROUNDING = auto()


@dataclass
class Cause:
    fault: Fault
    cells: list[Cell]
    # The bound cells that it makes fail.
    failing: list[Cell]
    # Formulas that mend it, where the workbook itself shows them.
    repair: dict[Cell, str] = field(default_factory=dict)
    # A parameter and the value typed for it.
    typed: tuple[str, float] | None = None
    # Whether only one of `cells` need be wrong.
    is_uncertain: bool = False


class Causes:
    def __init__(self, bound: BoundBook, probes: Sequence[Probe], failing: Sequence[Cell]) -> None:
        self.bound, self.probes, self.failing = bound, probes, failing
        passing = set(bound.results) - set(failing)
        # An unbound cell under a formula that passes is right.
        self._vouched = {each for cell in passing for each in bound.cone(cell).inner}
        self._helpers = {each for cell in bound.results for each in bound.cone(cell).inner}
        self._in_vain: set[object] = set()
        self._passing_shapes = {
            (bound.cells[cell].slot.quantity, bound.calculator.tree(cell)) for cell in passing
        }

    def find(self) -> list[Cause]:
        causes: list[Cause] = []
        by_kind: dict[object, Cause] = {}
        for cell in sorted(self.failing, key=lambda each: len(self.bound.cone(each).inner)):
            under = set(self.bound.cone(cell).inner)
            if earlier := next((each for each in causes if self._explains(each, cell, under)), None):
                earlier.failing.append(cell)
                continue
            cause = self._cause(cell)
            kinds = self._kinds(cause, cell)
            if same := next((by_kind[kind] for kind in kinds if kind in by_kind), None):
                same.cells += [each for each in cause.cells if each not in same.cells]
                same.failing.append(cell)
                same.repair |= cause.repair
            else:
                causes.append(cause)
            by_kind.update(dict.fromkeys(kinds, same or cause))
        return causes

    def _explains(self, cause: Cause, cell: Cell, under: set[Cell]) -> bool:
        if under.isdisjoint(cause.cells):
            return False
        return (
            self._passes(cell, cause.repair)
            if cause.repair
            else under.issuperset(set(cause.cells) - set(cause.failing))
        )

    def _passes(self, cell: Cell, formulas: Mapping[Cell, str]) -> bool:
        return all(probe.passes(cell, formulas) for probe in self.probes)

    def _kinds(self, cause: Cause, cell: Cell) -> list[object]:
        """What the cells of one copied run share: their formula, or its operations and quantities."""
        first, slot = cause.cells[0], self.bound.cells[cell].slot
        tree = self.bound.calculator.tree(first)
        if tree is None:
            # Two numbers typed into one row are two faults, unless they stand side by side.
            return [(cause.fault, cause.typed, self._typed_run(first))]
        if slot.over:
            # Totals are copied from one quantity to the next.
            return [(cause.fault, first.sheet, tree)]
        read = frozenset(self.bound.cells[each].slot.quantity for each in self.bound.cone(first).frontier)
        common = cause.fault, cause.typed, slot.quantity
        return [(common, tree), (common, transform(tree, _blanked), read)]

    def _typed_run(self, cell: Cell) -> Cell:
        for rows, columns in ((0, 1), (1, 0)):
            before = cell._replace(row=cell.row - rows, column=cell.column - columns)
            is_typed = (
                before in self.failing and cell in self.bound.cells and not self.bound.book.formula(before)
            )
            if is_typed and self.bound.cells[before].slot.quantity == self.bound.cells[cell].slot.quantity:
                return self._typed_run(before)
        return cell

    def _cause(self, cell: Cell) -> Cause:
        book = self.bound.book
        if not book.formula(self.bound.calculator.anchor(cell)):
            return Cause(Fault.TYPED_OVER, [cell], [cell], self._neighbour_repair(cell, cell))
        helpers = [each for each in self.bound.cone(cell).inner if each not in self._vouched]
        unrounded = self.bound.cones.unrounded([cell, *helpers])
        if unrounded and self._passes(cell, unrounded):
            return Cause(Fault.ROUNDING, list(unrounded), [cell], unrounded)
        if typed := next(self._typed_parameters(cell, helpers), None):
            return typed
        for suspect in (cell, *filter(self._may_have_had_formula, helpers)):
            if repair := self._neighbour_repair(suspect, cell):
                return Cause(
                    Fault.FORMULA if book.formula(suspect) else Fault.TYPED_OVER, [suspect], [cell], repair
                )
        if typed_over := [each for each in helpers if self._is_typed_among_formulas(each)]:
            return Cause(Fault.TYPED_OVER, typed_over, [cell])
        suspects = [
            each for each in (cell, *helpers) if book.formula(each) and not self._is_innocent(each, cell)
        ]
        suspects = self._with_foreign_numbers(suspects, cell) or suspects
        return Cause(Fault.FORMULA, suspects or [cell], [cell], is_uncertain=len(suspects) > 1)

    def _with_foreign_numbers(self, suspects: list[Cell], cell: Cell) -> list[Cell]:
        """Those that hold a number which is in none of the equations under the cell, and is no parameter."""
        bound, name = self.bound, self.bound.cells[cell].slot.quantity
        names = [name, *bound.graph.ancestors[name]]
        nodes = (
            node
            for each in names
            for equation in bound.graph.equations[each]
            for node in maths.walk(equation.expression)
        )
        known = {0, 1, *(node.value for node in nodes if isinstance(node, maths.Number))}
        known.update(bound.registered(Slot(each)) or 0 for each in names)
        known |= {1 / number for number in known if number} | {number / 100 for number in known}
        return [each for each in suspects if not known.issuperset(self._numbers_in(each))]

    def _may_have_had_formula(self, cell: Cell) -> bool:
        """An empty cell only if it is a hole between formulas."""
        book, beside = self.bound.book, [each for each in _around(cell)[:4] if each in self._helpers]
        return (
            book.value(cell) is not None
            or bool(book.formula(cell))
            or sum(bool(book.formula(each)) for each in beside) > 1
        )

    def _is_innocent(self, suspect: Cell, cell: Cell) -> bool:
        """It only passes other suspects on, copies a formula that passes, or is part of the equation."""
        bound, tree = self.bound, self.bound.calculator.tree(suspect)
        read = bound.cones.reads(suspect)
        passes_on = isinstance(tree, CellRef) or (isinstance(tree, Call) and tree.name == "SUM")
        if (
            passes_on
            and read
            and all(each in self._helpers - self._vouched and bound.book.formula(each) for each in read)
        ):
            return True
        if suspect == cell:
            return (bound.cells[cell].slot.quantity, tree) in self._passing_shapes
        return self._is_part_of_equation(suspect, cell)

    def _is_part_of_equation(self, helper: Cell, cell: Cell) -> bool:
        """Such as a running stock, which is the sum in the decay of this year or of an earlier one."""
        slot = self.bound.cells[cell].slot
        earlier = [slot._replace(period=Period(year)) for year in self.bound.calendar.years_to(slot.period)]
        slots = earlier if slot.quantity in self.bound.graph.decaying else [slot]
        matches = [
            _equal_parts(probe, slots, as_number(probe.scenario.value(helper))) for probe in self.probes
        ]
        return bool(set.intersection(*matches))

    def _is_typed_among_formulas(self, cell: Cell) -> bool:
        book = self.bound.book
        value = book.value(cell)
        is_typed = isinstance(value, float) and not book.formula(cell) and not parse_period(value)
        beside = (each for each in _around(cell)[:4] if each in self._helpers)
        return is_typed and any(self.bound.cone(each).frontier for each in beside)

    def _neighbour_repair(self, suspect: Cell, cell: Cell) -> dict[Cell, str]:
        """A neighbour's formula that, copied into `suspect`, makes `cell` right."""
        calculator = self.bound.calculator
        trees = dict.fromkeys(tree for each in _around(suspect) if (tree := calculator.tree(each)))
        for tree in trees:
            repair = {suspect: to_text(tree, suspect.row, suspect.column)}
            own = calculator.tree(suspect)
            # What did not mend one copy of a formula will not mend the next.
            trial = (own or suspect, tree, self.bound.cells[cell].slot.quantity)
            if tree != own and trial not in self._in_vain:
                if self._passes(cell, repair):
                    return repair
                self._in_vain.add(trial)
        return {}

    def _typed_parameters(self, cell: Cell, helpers: list[Cell]) -> Iterator[Cause]:
        """A number in the formulas that, read as a parameter which they do not refer to, makes them right."""
        bound, slot = self.bound, self.bound.cells[cell].slot
        frontier = bound.cone(cell).frontier
        read = {bound.cells[each].slot.quantity for each in frontier}
        names = [name for name in bound.graph.upstream(slot.quantity, read) if bound.role(name) is Role.FIXED]
        for holder in (cell, *helpers):
            for number in dict.fromkeys(self._numbers_in(holder)):
                for name in names:
                    quantity = bound.model.glossary[name]
                    for value in (number, number * 100) if quantity.unit == "%" else (number,):
                        # A value that merely switches a branch of MIN off is not that parameter's.
                        if self._explained_by(cell, name, value) and not self._explained_by(
                            cell, name, value * 1.01
                        ):
                            yield Cause(Fault.TYPED_PARAMETER, [holder], [cell], typed=(name, value))

    def _numbers_in(self, cell: Cell) -> list[float]:
        tree = self.bound.calculator.tree(cell)
        if tree is None:
            return list(filter(None, [as_number(self.bound.book.value(cell))]))
        return [node.value for node in walk(tree) if isinstance(node, Number)]

    def _explained_by(self, cell: Cell, name: str, value: float) -> bool:
        return all(self._passes_with(probe, cell, name, value) for probe in self.probes)

    def _passes_with(self, probe: Probe, cell: Cell, name: str, value: float) -> bool:
        bound, slot = self.bound, self.bound.cells[cell].slot
        read = (bound.cells[each].slot for each in bound.cone(cell).frontier)
        given = {
            each: number
            for each in (*probe.given, *read)
            if each.quantity != name and (number := probe.values.get(each)) is not None
        }
        period = slot.period if bound.model.glossary[name].axis is Axis.PERIOD else None
        expected = bound.values({**given, Slot(name, period): value}).get(slot)
        return not probe.applies_to(cell) or (expected is not None and agree(probe.found(cell), expected))


def _equal_parts(probe: Probe, slots: list[Slot], number: float | None) -> set[tuple[Slot, maths.Expression]]:
    """The parts of these values' equations that come to the number."""
    found = set()
    for slot in slots:
        if probe.values.get(slot) is not None and (equation := probe.values.used.get(slot)):
            arguments = probe.values.arguments(equation, slot)
            parts = (
                part
                for part in maths.walk(equation.expression)
                if maths.children(part) and not maths.free_series(part)
            )
            found |= {(slot, part) for part in parts if agree(number, maths.evaluate(part, arguments))}
    return found


def _around(cell: Cell) -> list[Cell]:
    cells = (Cell(cell.sheet, cell.row + rows, cell.column + columns) for rows, columns in _NEIGHBOURS)
    return [each for each in cells if each.row > 0 and each.column > 0]


def _blanked(node: Node) -> Node:
    return Text("") if isinstance(node, CellRef | RangeRef | Name) else node
