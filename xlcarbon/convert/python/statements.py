"""A formula as the body of a function: its outer IFs become `if`, and its outer LET becomes variables."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlcarbon.convert.python.source import INDENT, Atom, Binds, Expression, Symbol, call, lines
from xlcarbon.convert.python.translation import Code, Local, Translator, not_converted, operations, signed
from xlcarbon.formula.syntax import Binary, Call, Logical, Missing, Name, Node, Number, Unary

_DEEPEST_IF = 5
# Python's compiler recurses once for each term of a sum.
_LONGEST_SUM = 200


class Statement(NamedTuple):
    depth: int
    # "return", "if", or the variable that is assigned to.
    does: str | Symbol
    expression: Expression


def written(statements: Sequence[Statement], indent: str) -> list[str]:
    found = []
    for depth, does, expression in statements:
        before = f"{does} " if isinstance(does, str) else f"{does} = "
        found += lines(expression, indent + INDENT * depth, before, ":" if does == "if" else "")
    return found


def formula_body(translator: Translator) -> list[Statement]:
    try:
        return list(_result(translator, translator.tree, 0, branched=False))
    except RecursionError:
        translator.refusals.append("the formula is nested too deeply")
        return [Statement(0, "return", not_converted(translator.refusals[-1]))]


def name_body(translator: Translator) -> list[Statement]:
    """A defined name may give a reference."""
    return [Statement(0, "return", _unrounded(translator.code(translator.tree, True, keep=True).term))]


def _unrounded(expression: Expression) -> Expression:
    """The runtime rounds a returned sum to 0 if it nearly cancels, as Excel does at a formula's end only."""
    return signed("+", expression) if expression.binds is Binds.SUM else expression


def _result(translator: Translator, node: Node, depth: int, branched: bool) -> Iterator[Statement]:
    array = translator.array_formula
    match node:
        case Call("IF", (condition, then, *otherwise)) if (
            len(otherwise) < 2 and not array and depth < _DEEPEST_IF
        ):
            yield Statement(depth, "if", translator.code(condition, array).term)
            yield from _result(translator, then, depth + 1, branched=True)
            yield from _result(
                translator, otherwise[0] if otherwise else Logical(False), depth, branched=True
            )
        case Call("LET", arguments) if _is_sound_let(arguments):
            outer = translator.variables
            for name, value in zip(arguments[:-1:2], arguments[1::2], strict=True):
                expression = translator.code(value, True, keep=True).term
                yield Statement(depth, translator.declare(name, value), expression)
            yield from _result(translator, arguments[-1], depth, branched)
            translator.variables = outer
        case Binary() if len(operations(node)[1]) > _LONGEST_SUM:
            yield from _long_sum(translator, node, depth)
        case Logical(value):
            yield Statement(depth, "return", call(f"xl.{str(value).upper()}"))
        case Missing():
            yield from _result(translator, Number(0.0), depth, branched)
        case Unary("+", operand) if branched:
            yield from _result(translator, operand, depth, branched)
        case _:
            code = translator.code(node, array)
            ends_formula = node is translator.tree and isinstance(node, Binary) and not node.grouped
            expression = code.expression
            if isinstance(expression, Atom) and isinstance(expression.text, Local):
                expression = signed("+", expression)
            elif not (branched or ends_formula or code.constant is not None):
                expression = _unrounded(expression)
            yield Statement(depth, "return", expression)


def _is_sound_let(arguments: tuple[Node, ...]) -> bool:
    return len(arguments) % 2 == 1 < len(arguments) and all(type(name) is Name for name in arguments[:-1:2])


def _long_sum(translator: Translator, node: Binary, depth: int) -> Iterator[Statement]:
    array, (first, steps) = translator.array_formula, operations(node)
    total = Local(written="total", used=True)
    translator.scope.variables.append(total)
    result = translator.code(first, array)
    for index, step in enumerate(steps):
        if index and index % _LONGEST_SUM == 0:
            yield Statement(depth, total, result.term)
            result = Code(Atom(total))
        result = translator.operation(result, step, translator.code(step.right, array))
    yield Statement(depth, "return", result.expression)
