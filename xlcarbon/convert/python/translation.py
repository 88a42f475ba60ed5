"""A formula as Python statements. It takes each argument as `formula.compiler` does, so results are equal.

A call of a block or of `xl` gives a term, whose operators are Excel's. Python's own operators get to act
only on literals, and only where they give what Excel's do.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xlcarbon.convert.known import EQUATION, SERIES
from xlcarbon.convert.python.references import References, Site
from xlcarbon.convert.python.source import (
    Atom,
    Binds,
    Bracketed,
    Expression,
    Prefixed,
    String,
    Symbol,
    call,
    chained,
    keyword,
    listed,
    literal,
    method,
    tighter,
)
from xlcarbon.convert.python.templates import INLINED, SHEETS, Defined, Refused, Slot
from xlcarbon.formula import syntax
from xlcarbon.formula.functions import find_function
from xlcarbon.formula.functions.adapter import Function, Takes
from xlcarbon.formula.names import Definition
from xlcarbon.formula.operators import operator_of
from xlcarbon.formula.program import Program
from xlcarbon.formula.syntax import (
    ArrayConstant,
    Binary,
    Call,
    Invoke,
    Name,
    Node,
    Number,
    Unary,
    variable_key,
)
from xlcarbon.formula.values import Unsupported
from xlcarbon.runtime.excel import python_name

_OPERATORS = {
    "+": ("+", Binds.SUM),
    "-": ("-", Binds.SUM),
    "*": ("*", Binds.PRODUCT),
    "/": ("/", Binds.PRODUCT),
    "^": ("**", Binds.POWER),
    "&": ("&", Binds.JOIN),
    "=": ("==", Binds.COMPARISON),
    "<>": ("!=", Binds.COMPARISON),
} | {mark: (mark, Binds.COMPARISON) for mark in ("<", ">", "<=", ">=")}
_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}
_IN_PYTHON: Mapping[str, Callable[[float, float], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}
_REFERENCE_OPERATORS = {":": "xl.between", ",": "xl.union", " ": "xl.overlap"}
# They give the same for a range as for its cells one by one.
_AGGREGATES = frozenset({"SUM", "MIN", "MAX", "AVERAGE", "COUNT", "COUNTA", "PRODUCT"})
_CHOICES = frozenset({"IF", "IFS", "CHOOSE", "SWITCH"})
_EXACT_INTEGERS = 2**53


@dataclass(eq=False, kw_only=True)
class Local(Symbol):
    """A variable of LET or LAMBDA."""

    written: str
    may_be_range: bool = False
    used: bool = False


@dataclass
class Scope:
    """What the formulas of one model share."""

    program: Program
    references: References
    # Stands for the methodology's equations.
    equations: Symbol
    definitions: dict[Definition, Symbol] = field(default_factory=dict)
    variables: list[Local] = field(default_factory=list)


class Code(NamedTuple):
    expression: Expression
    # What a literal comes to; None for a term.
    constant: Any = None
    # Whether working it out can neither fail nor read a cell.
    inert: bool = False

    @property
    def term(self) -> Expression:
        return self.expression if self.constant is None else call("xl.value", self.expression)


def _constant(value: Any) -> Code:
    return Code(literal(value), value, inert=True)


def not_converted(reason: str) -> Expression:
    return call("xl.not_converted", String(reason))


class Translator:
    """In every method, `array` and `keep` (a reference as a reference) mean what they do to the compiler."""

    def __init__(self, scope: Scope, site: Site, in_name: bool = False) -> None:
        self.scope, self.site, self.tree = scope, site, site.piece.template.tree
        # Whether the cell's formula is an array formula, and whether this part of it is calculated as one.
        self._array_cell = site.piece.template.array
        self.array_formula = self._array_cell or in_name
        self.variables: dict[str, Local] = {}
        self.has_refused = False

    def code(self, node: Node, array: bool, keep: bool = False) -> Code:
        try:
            match node:
                case Slot():
                    return self._reference(node, array, keep)
                case Refused():
                    raise Unsupported(node.name)
                case Name():
                    return self._name(node, array, keep)
                case Binary():
                    return self._binary(node, array, keep)
                case Unary():
                    return self._unary(node, array, keep)
                case Call():
                    return self._call(node, array, keep)
                case Invoke():
                    return self._invoke(node.function, node.arguments, array, keep)
                case syntax.Error():
                    return Code(call("xl.error", String(node.value.value)), inert=True)
                case syntax.Missing():
                    return Code(Atom("xl.OMITTED"), ..., inert=True)
                case ArrayConstant():
                    rows = [listed([self.code(item, True).expression for item in row]) for row in node.rows]
                    return Code(listed(rows), ..., inert=True)
                case Number() | syntax.Text() | syntax.Logical():
                    return _constant(node.value)
            raise Unsupported(f"a {type(node).__name__} cannot be converted")
        except Unsupported as problem:
            self.has_refused = True
            return Code(not_converted(str(problem)))

    def _reference(self, slot: Slot, array: bool, keep: bool) -> Code:
        references, target = self.scope.references, self.site.target(slot)
        if keep or array or target.is_cell:
            return Code(references.write(target, self.site), inert=True)
        if cell := self.site.in_line(target):
            return Code(references.write(cell, self.site), inert=True)
        return Code(call("xl.in_line", references.write(target, self.site)))

    def _settled(self, expression: Expression, node: Node, array: bool, keep: bool) -> Code:
        """Say how a range is to be taken, where the runtime would take it otherwise."""
        if keep or self._array_cell or not self._may_be_range(node):
            return Code(expression)
        if array:
            return Code(call("xl.whole", expression))
        return Code(call("xl.in_line", expression) if _is_named(node) else expression)

    def _may_be_range(self, node: Node) -> bool:
        match node:
            case Slot():
                return not self.site.target(node).is_cell
            case Defined(definition=Definition(tree=tree)):
                return not isinstance(tree, syntax.Constant | ArrayConstant | Unary) and (
                    not isinstance(tree, Binary) or tree.operator in _REFERENCE_OPERATORS
                )
            case Name():
                variable = self.variables.get(variable_key(node.name))
                return bool(variable and variable.may_be_range)
            case Binary():
                return node.operator in _REFERENCE_OPERATORS
            case Call() if node.name in _CHOICES or node.name == INLINED:
                return any(map(self._may_be_range, node.arguments))
            case Call():
                function = find_function(node.name)
                return function.returns_reference if function else node.name in ("LET", SHEETS)
        return isinstance(node, Invoke)

    def _name(self, node: Name, array: bool, keep: bool) -> Code:
        if isinstance(node, Defined) and node.definition:
            symbol = self.scope.definitions.setdefault(node.definition, Symbol())
            return self._settled(call(symbol), node, array, keep)
        if variable := self.variables.get(variable_key(node.name)):
            variable.used = True
            return self._settled(Atom(variable), node, array, keep)
        if node.name.lower().startswith("_xleta."):
            return Code(call("xl.function", Atom(self._function(node.name[7:].upper())[1])))
        return Code(call("xl.error", String("#NAME?")), inert=True)

    def _unary(self, node: Unary, array: bool, keep: bool) -> Code:
        match node:
            case Unary("%", inner):
                return self.code(Binary("/", inner, Number(100.0)), array)
            case Unary("-", Unary("-", inner)):
                # Excel's idiom for making a number of a logical or of text.
                return self.code(Binary("*", Number(1.0), inner), array)
        operand = self.code(node.operand, array)
        if node.operator == "+" and (operand.constant is not None or not keep):
            return operand
        if type(operand.constant) is not float or operand.expression.binds is Binds.SIGN:
            return Code(signed(node.operator, operand.term))
        return Code(signed("-", operand.expression), -operand.constant, inert=True)

    def _binary(self, node: Binary, array: bool, keep: bool) -> Code:
        if name := _REFERENCE_OPERATORS.get(node.operator):
            sides = [self.code(side, array, keep=True).expression for side in (node.left, node.right)]
            return self._settled(call(name, *sides), node, array, keep)
        first, steps = operations(node)
        result = self.code(first, array)
        for step in steps:
            result = self.operation(result, step, self.code(step.right, array))
        return result

    def operation(self, left: Code, step: Binary, right: Code) -> Code:
        mark, binds = _OPERATORS[step.operator]
        constant = None
        if left.constant is not None and right.constant is not None:
            constant = self._folded(left.constant, step, right.constant)
            left = left if constant is not None else Code(left.term)
        elif binds is Binds.COMPARISON and left.constant is not None:
            left, mark, right = right, _MIRRORED.get(mark, mark), left
        # Linters take `== True` for a slip.
        second = right.term if type(right.constant) is bool else right.expression
        return Code(chained(left.expression, mark, second, binds), constant, inert=constant is not None)

    def _folded(self, left: Any, step: Binary, right: Any) -> float | None:
        """The result of an operation on literals, if Python's is Excel's."""
        if type(left) is not float or type(right) is not float or step.operator not in _IN_PYTHON:
            return None
        try:
            result = _IN_PYTHON[step.operator](left, right)
        except ArithmeticError:
            return None
        agrees = result == operator_of(step, self.tree)(left, right)
        return float(result) if agrees and abs(result) < _EXACT_INTEGERS else None

    def _function(self, name: str) -> tuple[Function, str]:
        function = find_function(name) or self.scope.program.foreign_function(name)
        attribute = python_name(name).removeprefix("_XLDUDF_")
        if not (attribute.isascii() and attribute.isidentifier()):
            raise Unsupported(f"{name} cannot be written in Python")
        return function, f"xl.{attribute}"

    def _call(self, node: Call, array: bool, keep: bool) -> Code:
        name, arguments = node.name, node.arguments
        if name in (SHEETS, INLINED):
            inner = [self.code(each, True, keep=True).term for each in arguments]
            return self._settled(call("xl.sheets", *inner) if name == SHEETS else inner[0], node, array, keep)
        if name == EQUATION:
            return Code(self._equation(arguments))
        if name == "LET":
            return Code(self._let(arguments, array, keep))
        if name == "LAMBDA":
            return Code(self._lambda(arguments))
        if variable_key(name) in self.variables and (name.startswith("_XLPM.") or not find_function(name)):
            return self._invoke(Name(name), arguments, array, keep)
        function, written = self._function(name)
        function.check_count(len(arguments))
        passed: list[Expression] = []
        for index, argument in enumerate(arguments):
            if name in _AGGREGATES and isinstance(argument, Slot) and len(arguments) < 20:
                parts = self.scope.references.parts(self.site.target(argument), self.site)
                passed += [self.scope.references.write(part, self.site) for part in parts]
            else:
                passed.append(self._argument(function, index, argument, array, keep))
        expression = call(written, *passed)
        if name in ("ROW", "COLUMN") and not array and any(map(self._may_be_range, arguments)):
            return Code(call("xl.SINGLE", expression))
        return self._settled(expression, node, array, keep)

    def _argument(self, function: Function, index: int, node: Node, array: bool, keep: bool) -> Expression:
        takes = function.takes(index)
        if takes is Takes.ARRAY:
            called = find_function(node.name) if isinstance(node, Call) else None
            array = self.array_formula or not (function.resets and called and called.returns_reference)
        if takes in (Takes.ARRAY, Takes.REFERENCE):
            return self.code(node, array, keep=True).expression
        inner = self.array_formula if function.resets else array
        if takes is Takes.VALUE:
            return self.code(node, inner).expression
        if isinstance(node, syntax.Missing):
            return literal(0)
        branch = self.code(node, inner, function.returns_reference and (keep or array != inner))
        return branch.expression if branch.inert else Prefixed(["lambda: "], branch.expression)

    def _equation(self, arguments: tuple[Node, ...]) -> Expression:
        """Its name, then the name and the value of each argument."""
        name, *labels = [str(getattr(node, "value", "")) for node in (arguments[0], *arguments[1::2])]
        passed: list[Expression] = []
        by_name = False
        for label, node in zip(labels, arguments[2::2], strict=True):
            items = node.arguments if isinstance(node, Call) and node.name == SERIES else [node]
            codes = [self.code(item, array=True).expression for item in items]
            value = codes[0] if items[0] is node else listed(codes)
            # A cell's own name says what it is; a number does not.
            by_name |= isinstance(items[0], Number)
            passed.append(keyword(label, value) if by_name else value)
        return method(self.scope.equations, name, *passed)

    def _invoke(self, callee: Node, arguments: tuple[Node, ...], array: bool, keep: bool) -> Code:
        if type(callee) is Name and variable_key(callee.name) not in self.variables:
            raise Unsupported(f"{callee.name} is a macro or add-in function")
        passed = [self.code(node, True, keep=True).expression for node in arguments]
        head = tighter(self.code(callee, True, keep=True).term, Binds.ATOM)
        return self._settled(Bracketed(head, passed), Invoke(callee, arguments), array, keep)

    def declare(self, node: Node, value: Node | None = None) -> Local:
        if type(node) is not Name:
            raise Unsupported("LET and LAMBDA need names for their variables")
        key = variable_key(node.name)
        variable = Local(written=key, may_be_range=value is not None and self._may_be_range(value))
        self.scope.variables.append(variable)
        self.variables = self.variables | {key: variable}
        return variable

    def _let(self, arguments: tuple[Node, ...], array: bool, keep: bool) -> Expression:
        if len(arguments) == 1:
            return self.code(arguments[0], array, keep).expression
        if len(arguments) % 2 == 0:
            raise Unsupported("LET needs pairs of a name and a value, then a result")
        outer, value = self.variables, self.code(arguments[1], True, keep=True).expression
        try:
            variable = self.declare(arguments[0], arguments[1])
            body = Prefixed(["lambda ", variable, ": "], self._let(arguments[2:], array, keep))
        finally:
            self.variables = outer
        result = Bracketed(call("xl.function", body), [value])
        return call("xl.whole", result) if array and not keep and not self._array_cell else result

    def _lambda(self, arguments: tuple[Node, ...]) -> Expression:
        if not arguments:
            raise Unsupported("LAMBDA needs a result")
        outer = self.variables, self.array_formula
        prefix: list[str | Symbol] = ["lambda"]
        optional = False
        try:
            self.array_formula = True
            for index, node in enumerate(arguments[:-1]):
                optional |= isinstance(node, Name) and node.name.lower().startswith("_xlop.")
                prefix += [", " if index else " ", self.declare(node), "=xl.OMITTED" * optional]
            body = self.code(arguments[-1], True, keep=True).expression
        finally:
            self.variables, self.array_formula = outer
        return call("xl.function", Prefixed([*prefix, ": "], body))


def _is_named(node: Node) -> bool:
    return isinstance(node, Name) or (isinstance(node, Call) and node.name in (INLINED, SHEETS))


def signed(sign: str, operand: Expression) -> Expression:
    """Linters take two like signs in a row for a slip."""
    if isinstance(operand, Prefixed) and operand.prefix == [sign]:
        operand = call("xl.value", operand)
    return Prefixed([sign], tighter(operand, Binds.POWER), Binds.SIGN)


def operations(node: Binary) -> tuple[Node, list[Binary]]:
    """The first operand and the operations on values that follow it."""
    first, steps = node.chain()
    for index in range(len(steps) - 1, -1, -1):
        if steps[index].operator in _REFERENCE_OPERATORS:
            return steps[index], steps[index + 1 :]
    return first, steps
