"""Convert a workbook to one of the same layout whose proven formulas call the XC functions."""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from xlcarbon.convert.known import SERIES, Methodology
from xlcarbon.convert.proof import VALID_INPUTS, Conversion, make_cases, stale_cells
from xlcarbon.convert.selection import Usage
from xlcarbon.equations.function import Equation
from xlcarbon.files import replacing
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.syntax import (
    ArrayConstant,
    Axis,
    Call,
    CellRef,
    Node,
    Number,
    RangeRef,
    transform,
    walk,
)
from xlcarbon.runtime.parity import Case, compare
from xlcarbon.udf import function_table
from xlcarbon.udf.lambdas import lambda_definition
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook


class _Calls:
    """Writes calls, and collects the LAMBDAs that they need."""

    def __init__(self, calculator: Calculator, methodology: Methodology, as_lambda: bool) -> None:
        self.calculator, self.methodology, self.as_lambda = calculator, methodology, as_lambda
        self.table = function_table([methodology.model])
        self.names: dict[str, str] = {}

    def formula(self, cell: Cell) -> str | None:
        """None where a series is not one range, which is how the functions take it."""
        tree = transform(self.methodology.formula(cell, self._spell), _constant_series)
        if any(isinstance(node, Call) and node.name == SERIES for node in walk(tree)):
            return None
        for node in walk(tree):
            function = self.table.get(node.name.replace(".", "_")) if isinstance(node, Call) else None
            if function and self.as_lambda:
                self.names[function.dotted_name] = lambda_definition(function) or ""
        return to_text(self._with_own_dollars(tree, cell), cell.row, cell.column)

    def _spell(self, equation: Equation, arguments: dict[str, Node]) -> Node:
        function = self.table[self.methodology.model.excel_names(equation)[0]]
        name = function.dotted_name if self.as_lambda else function.name
        return Call(name, tuple(arguments[parameter.name] for parameter in function.parameters))

    def _with_own_dollars(self, tree: Node, cell: Cell) -> Node:
        """Each reference fixed as in the old formula, so that the new one can be copied as that could."""
        old = self.calculator.tree(cell)
        written = {
            (node.prefix.sheet or cell.sheet, node.bounds(*cell[1:])): node
            for node in (walk(old) if old else ())
            if isinstance(node, CellRef | RangeRef)
        }

        def restore(node: Node) -> Node:
            if not isinstance(node, CellRef | RangeRef):
                return node
            key = node.prefix.sheet or cell.sheet, node.bounds(*cell[1:])
            return written.get(key) or self._by_period(node, Cell(key[0], *key[1][:2]), cell)

        return transform(tree, restore)

    def _by_period(self, node: CellRef | RangeRef, target: Cell, cell: Cell) -> Node:
        bound = self.methodology.binding.cells.get(target)
        if isinstance(node, RangeRef) or not bound or bound.slot.period is None:
            return node
        return CellRef(Axis(target.row - cell.row), Axis(target.column - cell.column), node.prefix)


def _constant_series(node: Node) -> Node:
    if isinstance(node, Call) and node.name == SERIES:
        numbers = tuple(each for each in node.arguments if isinstance(each, Number))
        return ArrayConstant((numbers,)) if len(numbers) == len(node.arguments) else node
    return node


def _refused(calculator: Calculator, formulas: Mapping[Cell, str], cases: Sequence[Case]) -> set[Cell]:
    """The cells whose call gives an error where the old formula carries on, as it does over a blank."""
    refused = set()
    for case in cases:
        scenario = calculator.scenario({**case.changes, **case.results}, formulas)
        numbers = (cell for cell in formulas if isinstance(case.results.get(cell), float))
        refused |= {cell for cell in numbers if isinstance(scenario.own_value(cell), ErrorValue)}
    return refused


def _keep_unfit(calculator: Calculator, methodology: Methodology, cases: Sequence[Case]) -> None:
    """Leave the proven formulas that the spreadsheet functions cannot stand in for."""
    plain = _Calls(calculator, methodology, as_lambda=False)
    texts = {cell: plain.formula(cell) for cell in methodology.calls}
    refused = _refused(calculator, {cell: text for cell, text in texts.items() if text}, cases)
    for cell, text in texts.items():
        if text is None:
            methodology.keep(cell, "its series is not one row or column")
        elif cell in refused:
            methodology.keep(cell, "the function would refuse a blank, text or a value out of range")


def convert_to_calls(
    calculator: Calculator, target: Path, methodology: Methodology, as_lambda: bool
) -> Conversion:
    """`target` is written only if it gives the workbook's results."""
    book, usage, calls = calculator.book, Usage(calculator), _Calls(calculator, methodology, as_lambda)
    results = calculator.calculate_all()
    held = usage.held_volatile(list(results))
    read = {area for cell in results for area in calculator.precedents(cell)}
    inputs = {cell for area in read for cell in usage.filled(area)} - results.keys()
    cases = make_cases(calculator, results, inputs, VALID_INPUTS, held)
    _keep_unfit(calculator, methodology, cases)
    formulas = {cell: calls.formula(cell) for cell in methodology.calls}
    done = Conversion(
        target,
        formulas=len(results),
        cases=cases,
        not_converted=dict(calculator.unchecked),
        volatile=list(held),
        stale=stale_cells(calculator, cases[0]),
        model=methodology.model.id,
        calls=len(formulas),
        kept=methodology.kept,
        flags=methodology.flags,
    )
    with tempfile.TemporaryDirectory(prefix="xlcarbon-") as scratch:
        written = Path(scratch, f"converted{target.suffix}")
        lost = save_workbook(book, written, cases[0].results, formulas, calls.names)
        converted = Calculator(read_workbook(written), [methodology.model])
        done.differences = [
            each for case in cases for each in compare(case, converted.scenario(case.changes))
        ]
        if not done.differences:
            with replacing(target) as temporary:
                temporary.write_bytes(written.read_bytes())
    done.notes += [f"Not carried: {loss}" for loss in lost]
    if formulas and not done.differences:
        needs = "a spreadsheet that has LAMBDA" if as_lambda else "the xlcarbon functions; see `xlcarbon udf`"
        done.notes.append(f"To recalculate, it needs {needs}.")
    return done
