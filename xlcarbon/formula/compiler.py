"""Turn a syntax tree into a Python function of a sheet's values, a row and a column.

The generated source holds nothing from the workbook. Every number, text, sheet name and function is a
constant `k0`, `k1`... bound afterwards, so formulas of the same outline also share their compiled code.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from xlcarbon.formula import support
from xlcarbon.formula.functions import find_function
from xlcarbon.formula.functions.adapter import Function, Takes
from xlcarbon.formula.names import Definition
from xlcarbon.formula.operators import UNARY, operator_of
from xlcarbon.formula.ranges import Place, Range, between, dereference, intersect, overlap, span, union
from xlcarbon.formula.syntax import (
    ArrayConstant,
    Axis,
    Binary,
    Call,
    CellRef,
    Error,
    Invoke,
    Logical,
    Missing,
    Name,
    Node,
    Number,
    RangeRef,
    TableRef,
    Text,
    Unary,
    variable_key,
)
from xlcarbon.formula.values import OMITTED, Areas, Array, Operand, Unsupported, first_value
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW

if TYPE_CHECKING:
    from xlcarbon.formula.evaluation import SheetValues
    from xlcarbon.formula.program import Program

Code = Callable[["SheetValues", int, int], Operand]

_REFERENCE_OPERATORS = {":": span, ",": union, " ": overlap}
# Longer chains of operators become one flat call, since Python limits the nesting of brackets.
_LONGEST_NESTED_CHAIN = 6
_VARIES = re.compile(r"\b(?:r|v[0-9]+)\b")
_USES_COLUMN = re.compile(r"\bc\b")
_GLOBALS = {
    "__builtins__": {},
    "OMITTED": OMITTED,
    **{item.__name__: item for item in (Areas, Place, Range, between, dereference, first_value, intersect)},
    **{name: getattr(support, name) for name in support.__all__},
}


@lru_cache(maxsize=4096)
def _factory(source: str, constant_count: int) -> Callable[..., Code]:
    constants = ",".join(f"k{index}" for index in range(constant_count))
    try:
        return eval(f"lambda {constants}: lambda s,r,c: ({source})", _GLOBALS)  # type: ignore[no-any-return]
    except (SyntaxError, MemoryError):
        raise Unsupported("the formula is nested too deeply to compile") from None


def compile_formula(program: Program, tree: Node, sheet: str, array: bool) -> Code:
    """Unless it is an `array` formula, a range where one value is needed meets the formula's own cell."""
    compiler = _Compiler(program, tree, sheet, array)
    return compiler.finish(compiler.emit(tree, array, keep_reference=False))


def compile_name(program: Program, definition: Definition) -> Code:
    """A name is always calculated as an array formula, and may give a reference."""
    compiler = _Compiler(program, definition.tree, definition.scope, array=True)
    compiler.in_name = True
    return compiler.finish(compiler.emit(definition.tree, array=True, keep_reference=True))


class _Compiler:
    """In the source, `s` is the values of the formula's sheet, and `r` and `c` are its row and column."""

    def __init__(self, program: Program, tree: Node, scope: str | None, array: bool) -> None:
        self.program, self.tree, self.scope = program, tree, scope
        self.array_formula = array
        self.in_name = False
        self.constants: list[Any] = []
        self.variables: dict[str, str] = {}
        self.variable_count = 0

    def finish(self, source: str) -> Code:
        return _factory(source, len(self.constants))(*self.constants)

    def constant(self, value: object) -> str:
        self.constants.append(value)
        return f"k{len(self.constants) - 1}"

    def emit(self, node: Node, array: bool, keep_reference: bool) -> str:
        """Source for a node. What cannot be calculated fails only when, and if, it is reached."""
        try:
            match node:
                case CellRef() | RangeRef():
                    return self.address(node, array, keep_reference)
                case Binary():
                    return self.binary(node, array, keep_reference)
                case Number() | Text() | Logical() | Error():
                    return self.constant(node.value)
                case Call():
                    return self.call(node, array, keep_reference)
                case Name():
                    return self.name(node, array, keep_reference)
                case Unary():
                    operand = self.emit(node.operand, array, keep_reference=False)
                    return (
                        operand
                        if node.operator == "+"
                        else f"{self.constant(UNARY[node.operator])}({operand})"
                    )
                case Missing():
                    return "OMITTED"
                case TableRef():
                    return self.settle(self.table(node), array, keep_reference)
                case ArrayConstant():
                    return self.constant(Array.of(node.values()))
                case Invoke():
                    return self.settle(self.invoke(node.function, node.arguments), array, keep_reference)
        except Unsupported as problem:
            return f"refuse({self.constant(str(problem))})"

    def settle(self, source: str, array: bool, keep_reference: bool) -> str:
        """Take the value of what may be a reference, unless the reference is wanted."""
        if keep_reference:
            return source
        return f"dereference({source})" if array else f"intersect({source},r,c)"

    def axis(self, axis: Axis | None, origin: str, whole: int) -> str:
        if axis is None or axis.absolute:
            return self.constant(axis.number if axis else whole)
        if self.in_name:
            return f"{self.constant(axis.row if origin == 'r' else axis.column)}({origin})"
        return f"{origin}+{self.constant(axis.number)}"

    def address(self, node: CellRef | RangeRef, array: bool, keep_reference: bool) -> str:
        names = self.program.names.sheets_of(node.prefix, "")
        sheets = [f"s.book[{self.constant(name)}]" if name else "s" for name in names]
        if isinstance(node, CellRef):
            corner = f"{self.axis(node.row, 'r', 1)},{self.axis(node.column, 'c', 1)}"
            if not keep_reference and not node.prefix.last_sheet:
                return f"{sheets[0]}[{corner}]"
            ranges = [f"Range({sheet},{corner},1,1)" for sheet in sheets]
        else:
            first = f"{self.axis(node.top, 'r', 1)},{self.axis(node.left, 'c', 1)}"
            last = f"{self.axis(node.bottom, 'r', MAX_ROW)},{self.axis(node.right, 'c', MAX_COLUMN)}"
            ranges = [f"between({sheet},{first},{last})" for sheet in sheets]
        source = ranges[0] if len(ranges) == 1 else f"Areas(({','.join(ranges)}),True)"
        return self.settle(source, array, keep_reference)

    def table(self, node: TableRef) -> str:
        area = self.program.names.fixed_table_area(node)
        if area is None:
            return f"table(s,r,c,{self.constant(node)})"
        return f"between(s.book[{self.constant(area.sheet)}],*{self.constant(area[1:])})"

    def binary(self, node: Binary, array: bool, keep_reference: bool) -> str:
        first, steps = node.chain()
        on_references = node.operator in _REFERENCE_OPERATORS
        # Only the steps of this one's kind: in `A1:INDEX(B:B,2)*3` the range is one operand of `*`.
        for index in range(len(steps) - 2, -1, -1):
            if (steps[index].operator in _REFERENCE_OPERATORS) != on_references:
                first, steps = steps[index], steps[index + 1 :]
                break
        source = self.emit(first, array, on_references)
        terms = []
        for step in steps:
            function = _REFERENCE_OPERATORS[step.operator] if on_references else operator_of(step, self.tree)
            terms.append((self.constant(function), self.emit(step.right, array, on_references)))
        if len(terms) > _LONGEST_NESTED_CHAIN:
            source = f"fold({source},{','.join(f'{function},{term}' for function, term in terms)})"
        else:
            for name, term in terms:
                source = f"{name}({source},{term})"
        return self.settle(source, array, keep_reference) if on_references else source

    def name(self, node: Name, array: bool, keep_reference: bool) -> str:
        if variable := self.variables.get(variable_key(node.name)):
            return self.settle(variable, array, keep_reference)
        definition = self.program.names.definition(node, self.scope)
        if definition is None:
            if node.name.lower().startswith("_xleta."):
                return f"as_lambda(s,r,c,{self.constant(self.function(node.name[7:].upper()))})"
            return "undefined(s)"
        if isinstance(definition.tree, CellRef | RangeRef | TableRef | Number | Text):
            outer, self.in_name = self.in_name, True
            source = self.emit(definition.tree, array, keep_reference)
            self.in_name = outer
            return source
        return self.settle(f"named(s,r,c,{self.constant(definition)})", array, keep_reference)

    def function(self, name: str) -> Function:
        return find_function(name) or self.program.foreign_function(name)

    def call(self, node: Call, array: bool, keep_reference: bool) -> str:
        if node.name == "LET":
            return self.let(node.arguments, array, keep_reference)
        if node.name == "LAMBDA":
            return self.lambda_(node.arguments)
        callee = Name(node.name)
        is_variable = variable_key(node.name) in self.variables and (
            node.name.startswith("_XLPM.") or not find_function(node.name)
        )
        if is_variable or (
            not find_function(node.name) and self.program.names.definition(callee, self.scope)
        ):
            return self.settle(self.invoke(callee, node.arguments), array, keep_reference)
        function = self.function(node.name)
        function.check_count(len(node.arguments))
        arguments = ["Place(s,r,c)"] * function.needs_place + [
            self.argument(function, index, argument, array, keep_reference)
            for index, argument in enumerate(node.arguments)
        ]
        source = f"{self.constant(function)}({','.join(arguments)})"
        if function.doubt:
            source = f"doubted(s,{self.constant(function.doubt)},{source})"
        if not function.returns_reference and "between(" in source and not _VARIES.search(source):
            # The same in every row of a column, as STDEV(A:A) is: calculate it once.
            column = "c" if _USES_COLUMN.search(source) else "0"
            source = f"once(s,{column},{self.constant(object())},lambda _:{source})"
        if node.name in ("ROW", "COLUMN") and not array:
            return f"first_value({source})"
        return self.settle(source, array, keep_reference) if function.returns_reference else source

    def argument(self, function: Function, index: int, node: Node, array: bool, keep_reference: bool) -> str:
        takes = function.takes(index)
        if takes is Takes.ARRAY:
            # INDEX(A1:A3*2,1) calculates an array, but INDEX(INDIRECT(A1:A3),1) intersects.
            inner_function = find_function(node.name) if isinstance(node, Call) else None
            plain = function.resets and inner_function and inner_function.returns_reference
            return self.emit(node, self.array_formula or not plain, keep_reference=True)
        if takes is Takes.REFERENCE:
            return self.emit(node, array, keep_reference=True)
        inner = self.array_formula if function.resets else array
        if takes is Takes.VALUE:
            return self.emit(node, inner, keep_reference=False)
        if isinstance(node, Missing):
            return "lambda:0.0"
        return "lambda:" + self.emit(
            node, inner, function.returns_reference and (keep_reference or array != inner)
        )

    def invoke(self, callee: Node, arguments: tuple[Node, ...]) -> str:
        if isinstance(callee, Name) and variable_key(callee.name) not in self.variables:
            definition = self.program.names.definition(callee, self.scope)
            if definition is None or not isinstance(definition.tree, Call | Invoke | Name):
                raise Unsupported(f"{callee.name} is a macro or add-in function")
        return f"invoke({','.join(self.emit(node, True, True) for node in (callee, *arguments))})"

    def declare(self, node: Node) -> str:
        if not isinstance(node, Name):
            raise Unsupported("LET and LAMBDA need names for their variables")
        self.variable_count += 1
        self.variables = self.variables | {variable_key(node.name): f"v{self.variable_count}"}
        return f"v{self.variable_count}"

    def let(self, arguments: tuple[Node, ...], array: bool, keep_reference: bool) -> str:
        if len(arguments) < 3 or len(arguments) % 2 == 0:
            raise Unsupported("LET needs pairs of a name and a value, then a result")
        outer, steps = self.variables, []
        try:
            for name, value in zip(arguments[:-1:2], arguments[1::2], strict=True):
                source = self.emit(value, True, keep_reference=True)
                steps.append(f"({self.declare(name)}:=({source}))")
            return f"({','.join(steps)},{self.emit(arguments[-1], array, keep_reference)})[-1]"
        finally:
            self.variables = outer

    def lambda_(self, arguments: tuple[Node, ...]) -> str:
        if not arguments:
            raise Unsupported("LAMBDA needs a result")
        *parameters, body = arguments
        optional = sum(
            isinstance(node, Name) and node.name.lower().startswith("_xlop.") for node in parameters
        )
        outer = self.variables, self.array_formula
        try:
            names, self.array_formula = [self.declare(node) for node in parameters], True
            source = f"lambda {','.join(names)}:({self.emit(body, True, keep_reference=True)})"
        finally:
            self.variables, self.array_formula = outer
        return f"make_lambda(s,{source},{len(names)},{optional})"
