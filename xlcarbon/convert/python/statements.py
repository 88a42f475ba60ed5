"""A formula as the body of a function: its outer IFs become `if`, and its outer LET becomes variables."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xlcarbon.convert.python.source import INDENT, Atom, Binds, Expression, Symbol, call, depth, lines
from xlcarbon.convert.python.translation import Code, Local, Translator, operations, signed
from xlcarbon.formula.syntax import Binary, Call, Logical, Missing, Name, Node, Number, Unary

_DEEPEST_IF = 5
# Python's compiler recurses once for each term of a sum.
_LONGEST_SUM = 200
_DEEPEST_BRACKETS, _DEEPEST_TREE = 150, 600


class Statement(NamedTuple):
    level: int
    # "return", "if", or the variable that is assigned to.
    does: str | Symbol
    expression: Expression


def written(statements: Sequence[Statement], indent: str) -> list[str]:
    found = []
    for level, does, expression in statements:
        before = f"{does} " if isinstance(does, str) else f"{does} = "
        found += lines(expression, indent + INDENT * level, before, ":" if does == "if" else "")
    return found


def formula_body(translator: Translator) -> list[Statement] | None:
    """None if Python could not compile it."""
    try:
        body = list(_result(translator, translator.tree, 0, branched=False))
        depths = [depth(statement.expression) for statement in body]
    except RecursionError:
        return None
    return body if all(each[0] <= _DEEPEST_BRACKETS and each[1] <= _DEEPEST_TREE for each in depths) else None


def name_body(translator: Translator) -> list[Statement]:
    """A defined name may give a reference."""
    return [Statement(0, "return", _unrounded(translator.code(translator.tree, True, keep=True).term))]


def _unrounded(expression: Expression) -> Expression:
    """The runtime rounds a returned sum to 0 if it nearly cancels, as Excel does at a formula's end only."""
    return signed("+", expression) if expression.binds is Binds.SUM else expression


def _result(translator: Translator, node: Node, level: int, branched: bool) -> Iterator[Statement]:
    array = translator.array_formula
    match node:
        case Call("IF", (condition, then, *otherwise)) if (
            len(otherwise) < 2 and not array and level < _DEEPEST_IF
        ):
            yield Statement(level, "if", translator.code(condition, array).term)
            yield from _result(translator, then, level + 1, branched=True)
            yield from _result(
                translator, otherwise[0] if otherwise else Logical(False), level, branched=True
            )
        case Call("LET", arguments) if _is_sound_let(arguments):
            outer = translator.variables
            for name, value in zip(arguments[:-1:2], arguments[1::2], strict=True):
                expression = translator.code(value, True, keep=True).term
                yield Statement(level, translator.declare(name, value), expression)
            yield from _result(translator, arguments[-1], level, branched)
            translator.variables = outer
        case Binary() if len(operations(node)[1]) > _LONGEST_SUM:
            yield from _long_sum(translator, node, level)
        case Logical(value):
            yield Statement(level, "return", call(f"xl.{str(value).upper()}"))
        case Missing():
            yield from _result(translator, Number(0.0), level, branched)
        case Unary("+", operand) if branched:
            yield from _result(translator, operand, level, branched)
        case _:
            code = translator.code(node, array)
            ends_formula = node is translator.tree and isinstance(node, Binary) and not node.grouped
            expression = code.expression
            if isinstance(expression, Atom) and isinstance(expression.text, Local):
                expression = signed("+", expression)
            elif not (branched or ends_formula or code.constant is not None):
                expression = _unrounded(expression)
            yield Statement(level, "return", expression)


def _is_sound_let(arguments: tuple[Node, ...]) -> bool:
    return len(arguments) % 2 == 1 < len(arguments) and all(type(name) is Name for name in arguments[:-1:2])


def _long_sum(translator: Translator, node: Binary, level: int) -> Iterator[Statement]:
    array, (first, steps) = translator.array_formula, operations(node)
    total = Local(written="total", used=True)
    translator.scope.variables.append(total)
    result = translator.code(first, array)
    for index, step in enumerate(steps):
        if index and index % _LONGEST_SUM == 0:
            yield Statement(level, total, result.term)
            result = Code(Atom(total))
        result = translator.operation(result, step, translator.code(step.right, array))
    yield Statement(level, "return", result.expression)
