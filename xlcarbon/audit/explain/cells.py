"""What there is to say of one cell: its value, its formula, its quantity, and what is wrong with it."""

import math

from xlcarbon.audit.binding import Binding, Bound
from xlcarbon.audit.crosscheck import CrossCheck, cross_check
from xlcarbon.audit.explain.labels import label_of
from xlcarbon.audit.explain.numbers import number, unit_text
from xlcarbon.audit.explain.references import References
from xlcarbon.audit.explain.tree import Flag, Node
from xlcarbon.audit.findings import Finding
from xlcarbon.audit.runs import corners
from xlcarbon.equations.quantity import Role
from xlcarbon.formula.calculator import Calculator, same_value
from xlcarbon.formula.number_format import format_number
from xlcarbon.formula.number_format.sections import parse_format
from xlcarbon.formula.serial_dates import date_system
from xlcarbon.formula.values import ExcelError
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import formula_at, literal
from xlcarbon.workbook.model import Value


class Cells:
    def __init__(self, calculator: Calculator, binding: Binding | None) -> None:
        self.calculator, self.book, self.binding = calculator, calculator.book, binding
        self.references = References(calculator)
        self.names = self.references.cell_names()
        self.crosscheck = cross_check(self.book, calculator, binding) if binding else None
        self.bound = binding.cells if binding else {}
        self.findings: dict[Cell, list[Finding]] = {}
        for finding in self.crosscheck.findings if self.crosscheck else ():
            for cell in finding.cells:
                self.findings.setdefault(cell, []).append(finding)

    def describe(self, cell: Cell) -> Node:
        node = Node(str(cell), "input", self.calculator.value(cell), summary=self._date(cell))
        node.defined_name, anchor = self.names.get(cell), self.calculator.anchor(cell)
        if (formula := self.book.formula(anchor)) and (text := formula_at(self.book, anchor)) is not None:
            node.kind, node.formula = "calculated", f"={text}"
            node.substituted = self.references.substituted(text, anchor)
            if formula.array:
                node.formula = f"{{={text}}} in {corners(formula.array)}"
        if self.crosscheck and (bound := self.bound.get(cell)):
            _describe_quantity(self.crosscheck, cell, bound, node)
        else:
            node.label = label_of(self.book, cell)
        node.flags = self.faults(cell) + self._remarks(cell)
        return node

    def faults(self, cell: Cell) -> list[Flag]:
        """What must not be missed, even where the tree does not reach."""
        flags = [_flag(finding, cell) for finding in self.findings.get(cell, ())]
        if not self.book.formula(self.calculator.anchor(cell)):
            return flags
        value, saved = self.calculator.value(cell), self.book.value(cell)
        if reason := self.calculator.unchecked.get(cell):
            shown = "the file holds no result either" if saved is None else "this is its saved result"
            flags.append(Flag("unchecked", f"Not recalculated, as {reason}; {shown}."))
        elif saved is not None and not same_value(saved, value) and self._is_stale(cell):
            flags.append(
                Flag("error", f"The file has saved {_shown(saved)}, which the formula does not give.")
            )
        return flags

    def _is_stale(self, cell: Cell) -> bool:
        """Whether a difference from the saved result starts here."""
        own = self.calculator.from_saved(cell)
        return not same_value(self.book.value(cell), own) and not self.calculator.excuse(cell)

    def _remarks(self, cell: Cell) -> list[Flag]:
        calculator, sheet, remarks = self.calculator, self.book.sheets[cell.sheet], []
        if cell not in calculator.unchecked and calculator.rests_on_saved(cell):
            remarks.append("It rests on the saved result of an unchecked cell.")
        saved = self.book.value(cell)
        if saved is not None and not same_value(saved, calculator.value(cell)):
            if reason := calculator.doubtful.get(cell) or calculator.excuse(cell):
                remarks.append(f"The file has saved {_shown(saved)}; {reason}.")
            elif same_value(saved, calculator.from_saved(cell)):
                remarks.append(f"The file has saved {_shown(saved)}, from an outdated result further down.")
        if cell in calculator.circular and cell not in calculator.unchecked:
            remarks.append("It is part of a circular reference, which the workbook iterates.")
        if calculator.has_dynamic_references(cell):
            remarks.append("It works out references as it goes, so it may read cells that are not listed.")
        if cell.row in sheet.hidden_rows or cell.column in sheet.hidden_columns or sheet.hidden:
            remarks.append(f"The {'sheet' if sheet.hidden else 'cell'} is hidden.")
        return [Flag("note", remark) for remark in remarks]

    def _date(self, cell: Cell) -> str | None:
        value, code = self.calculator.value(cell), self.book.number_format(cell)
        try:
            if isinstance(value, float) and parse_format(code)[0].is_moment:
                with date_system(self.book.date1904):
                    return format_number(value, "yyyy-mm-dd" if value % 1 == 0 else code)
        except ExcelError:
            pass
        return None


def _shown(value: Value) -> str:
    return number(value) if isinstance(value, float) else literal(value)


def _flag(finding: Finding, cell: Cell) -> Flag:
    """The expected formula is that of the finding's first cell; the impact is that of all."""
    first = finding.cells[0]
    shared = f" One finding covers {len(finding.cells):,} cells." if len(finding.cells) > 1 else ""
    expected = finding.expected and (finding.expected if cell == first else f"{finding.expected} in {first}")
    return Flag(finding.severity.value, finding.message + shared, expected, finding.impact_tco2e)


def _describe_quantity(crosscheck: CrossCheck, cell: Cell, bound: Bound, node: Node) -> None:
    slot, book = bound.slot, crosscheck.bound
    quantity = crosscheck.binding.model.glossary[slot.quantity]
    node.quantity, node.symbol, node.label = quantity.name, quantity.symbol, quantity.description
    node.period, node.unit = crosscheck.binding.when(slot) or None, unit_text(quantity.unit) or None
    if bound.scale != 1:
        node.unit, scaled = None, book.number(cell)
        node.summary = None if scaled is None else f"{number(scaled)} {unit_text(quantity.unit)}".strip()
    is_copy = any(book.cells[each].slot == slot for each in book.cone(cell).frontier)
    if cell in book.results and not is_copy and (equation := crosscheck.expected(cell).equation):
        node.equation = "/".join(equation.numbers) or None
    if quantity.role is Role.FIXED and not is_copy:
        node.kind = node.kind if node.formula else "parameter"
        registered, found = book.registered(slot), book.number(cell)
        if registered is not None and found is not None and math.isclose(found, registered, rel_tol=1e-9):
            node.source = f"as registered: {quantity.source}"
    elif not node.formula and cell not in book.results:
        node.source = "monitored" if quantity.role is Role.MONITORED else "entered"
