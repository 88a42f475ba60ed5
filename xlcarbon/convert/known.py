"""What a methodology says of a workbook's cells: which formulas are its equations, and which depart."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xlcarbon.audit.binding import Binding, Slot
from xlcarbon.audit.crosscheck import EquationCall, cross_check
from xlcarbon.audit.crosscheck.expected import Operand
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.runs import rectangles
from xlcarbon.equations import Model, expression
from xlcarbon.equations.function import Equation
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.syntax import (
    NO_PREFIX,
    Axis,
    Binary,
    Call,
    CellRef,
    Node,
    Number,
    Prefix,
    RangeRef,
    Text,
    walk,
)
from xlcarbon.runtime.parity import Difference
from xlcarbon.workbook.address import Cell

# Calls that no formula can write: an equation's name with the name and value of each argument, and a list.
EQUATION, SERIES = "#EQUATION", "#SERIES"

_ARITHMETIC = frozenset({"SUM", "SUMPRODUCT", "PRODUCT", "POWER", "SQRT", "EXP", "LN"})

Argument = Operand | EquationCall | list[Operand | EquationCall]
Spelling = Callable[[Equation, dict[str, Node]], Node]


class Known(NamedTuple):
    """What is known of a formula's cell."""

    quantity: str
    remark: str = ""
    # What takes the formula's place.
    call: Node | None = None


@dataclass
class Methodology:
    binding: Binding
    # Proven formulas that read just the cells that their equation takes.
    calls: dict[Cell, EquationCall] = field(default_factory=dict)
    # Proven formulas that a call would not match on all inputs, each with a sentence that says why.
    kept: dict[Cell, str] = field(default_factory=dict)
    flags: list[Finding] = field(default_factory=list)

    @property
    def model(self) -> Model:
        return self.binding.model

    def quantity(self, cell: Cell) -> str | None:
        bound = self.binding.cells.get(cell)
        return _name(bound.slot) if bound else None

    def formula(self, cell: Cell, spell: Spelling) -> Node:
        """The call for a cell of `calls`, in the cell's own unit."""
        call = _node(self.calls[cell], cell, spell)
        scale = self.binding.cells[cell].scale
        return call if scale == 1 else _scaled(call, 1 / scale)

    def keep(self, cell: Cell, because: str) -> None:
        """Leave a formula of `calls` as it is."""
        self.kept[cell] = _kept(self.calls.pop(cell).equation, because)

    def keep_differing(self, differences: Sequence[Difference]) -> bool:
        """Leave the formulas whose call gave another result on the same arguments. Gives whether any did."""
        differing = {(each.case, each.cell) for each in differences}
        causes = {
            self.calls[cell].equation
            for case, cell in differing
            if cell in self.calls and not any((case, each) in differing for each in _cells(self.calls[cell]))
        }
        for cell in [cell for cell, call in self.calls.items() if call.equation in causes]:
            self.keep(cell, "not on all inputs, such as blanks or negative numbers")
        return bool(causes)

    def known(self) -> dict[Cell, Known]:
        found = {cell: Known(_name(bound.slot)) for cell, bound in self.binding.cells.items()}
        for cell, reason in self.kept.items():
            found[cell] = found[cell]._replace(remark=f"{reason[0].upper()}{reason[1:]}.")
        for cell, call in self.calls.items():
            remark = f"By {_cited(call.equation)}." if call.equation.numbers else ""
            found[cell] = Known(found[cell].quantity, remark, self.formula(cell, _python_call))
        return found


def _cited(equation: Equation) -> str:
    return equation.label if equation.label.lower().startswith("eq") else f"equation {equation.label}"


def _kept(equation: Equation, because: str) -> str:
    return f"equals {_cited(equation)}, but {because}"


def _name(slot: Slot) -> str:
    return f"total_{slot.quantity}" if slot.over else slot.quantity + "_by_deposit" * bool(slot.deposit)


def examine(calculator: Calculator, binding: Binding) -> Methodology:
    checked = cross_check(calculator.book, calculator, binding)
    found = Methodology(
        binding, flags=[each for each in checked.findings if each.severity is not Severity.NOTE]
    )
    for cell in sorted(checked.proven):
        # One year's share of a decay is a term of an equation, not the equation.
        if binding.cells[cell].slot.deposit:
            continue
        expected = checked.expected(cell)
        call = expected.call()
        if call and _reads_only(calculator, cell, set(_cells(call))):
            found.calls[cell] = call
            if extra := _other_functions(calculator.tree(cell), call):
                found.keep(cell, f"also uses {extra[0]}")
        elif expected.equation and not isinstance(calculator.tree(cell), CellRef):
            found.kept[cell] = _kept(expected.equation, "through other cells")
    return found


def _other_functions(tree: Node | None, call: EquationCall) -> list[str]:
    """Guards and limits, which can matter on inputs that the proof did not try."""
    nodes = (node for each in _calls(call) for node in expression.walk(each.equation.expression))
    own = _ARITHMETIC | {node.function for node in nodes if isinstance(node, expression.Call)}
    return [
        node.name for node in (walk(tree) if tree else ()) if isinstance(node, Call) and node.name not in own
    ]


def _calls(argument: Argument) -> Iterator[EquationCall]:
    if isinstance(argument, EquationCall):
        yield argument
    if isinstance(argument, list | EquationCall):
        for each in argument if isinstance(argument, list) else argument.arguments.values():
            yield from _calls(each)


def _reads_only(calculator: Calculator, cell: Cell, arguments: set[Cell]) -> bool:
    formula = calculator.book.formula(cell)
    if formula is None or formula.array or calculator.has_dynamic_references(cell):
        return False
    return arguments == {each for area in calculator.precedents(cell) for each in area.cells()}


def _cells(argument: Argument) -> Iterator[Cell]:
    if isinstance(argument, tuple):
        yield argument[0]
    elif isinstance(argument, list | EquationCall):
        for each in argument if isinstance(argument, list) else argument.arguments.values():
            yield from _cells(each)


def _python_call(equation: Equation, arguments: dict[str, Node]) -> Node:
    pairs = (node for each in equation.arguments for node in (Text(each.name), arguments[each.name]))
    return Call(EQUATION, (Text(equation.name), *pairs))


def _scaled(node: Node, scale: float) -> Node:
    if scale == 1:
        return node
    inverse = round(1 / scale)
    if inverse > 1 and 1 / inverse == scale:
        return Binary("/", node, Number(float(inverse)))
    return Binary("*", node, Number(float(f"{scale:.15g}")))


def _node(argument: Argument, home: Cell, spell: Spelling) -> Node:
    match argument:
        case EquationCall(equation, arguments):
            return spell(
                equation, {name: _node(_folded(each), home, spell) for name, each in arguments.items()}
            )
        case list([only]):
            return _node(only, home, spell)
        case list():
            return _line(argument, home) or Call(SERIES, tuple(_node(each, home, spell) for each in argument))
        case (Cell() as cell, scale):
            return _scaled(CellRef(Axis(cell.row, True), Axis(cell.column, True), _prefix(cell, home)), scale)
        case _:
            assert isinstance(argument, float | int)
            return Number(float(argument))


def _folded(argument: Argument) -> Argument:
    """A step that rests on no cell at all is just a number to this workbook."""
    if not isinstance(argument, EquationCall) or any(_cells(argument)):
        return argument
    given = argument.arguments.items()
    return argument.equation(
        **{name: [*map(_folded, each)] if isinstance(each, list) else _folded(each) for name, each in given}
    )


def _prefix(cell: Cell, home: Cell) -> Prefix:
    return NO_PREFIX if cell.sheet == home.sheet else Prefix(cell.sheet)


def _line(items: Sequence[Operand | EquationCall], home: Cell) -> Node | None:
    """A series as one range, if its cells lie in a row or a column, in order and in the right unit."""
    cells = [each[0] for each in items if isinstance(each, tuple) and each[1] == 1]
    areas = rectangles(cells)
    if len(cells) < len(items) or len(areas) != 1 or cells != list(areas[0].cells()):
        return None
    _, top, left, bottom, right = areas[0]
    if top != bottom and left != right:
        return None
    return RangeRef(
        Axis(top, True), Axis(left, True), Axis(bottom, True), Axis(right, True), _prefix(cells[0], home)
    )
