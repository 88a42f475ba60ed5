"""An equation as typeset maths. Browsers show MathML without scripts, fonts or a network."""

from collections.abc import Mapping
from html import escape
from typing import TYPE_CHECKING

from xlcarbon.equations.expression import Call, Expression, Negation, Number, Operation, Sum, Variable
from xlcarbon.equations.function import Equation
from xlcarbon.equations.render import ADDITION, ATOM, SIGN, number_text, precedence
from xlcarbon.equations.symbols import split_symbol

if TYPE_CHECKING:
    from xlcarbon.equations.model import Model

_SIGNS = {"*": "×", "-": "−", "<=": "≤", ">=": "≥", "<>": "≠"}


def equation_mathml(model: "Model", equation: Equation) -> str:
    """A `<math>` element of the whole equation. All text in it is escaped."""
    result = symbol_mathml(model.glossary[equation.result].symbol)
    right = _write(equation.expression, model.symbols(equation))
    return f'<math displaystyle="true">{result}<mo>=</mo>{right}</math>'


def symbol_mathml(symbol: str) -> str:
    """A printed symbol, for use inside a `<math>` element."""
    base, superscript, subscript = split_symbol(symbol)
    scripts = "".join(f"<mtext>{escape(part)}</mtext>" for part in (subscript, superscript) if part)
    tag = "m" + "sub" * bool(subscript) + "sup" * bool(superscript)
    name = f"<mi>{escape(base)}</mi>"
    return f"<{tag}>{name}{scripts}</{tag}>" if scripts else name


def _bracketed(inside: str) -> str:
    return f"<mrow><mo>(</mo>{inside}<mo>)</mo></mrow>"


def _write(node: Expression, symbols: Mapping[str, str]) -> str:
    def operand(child: Expression, at_least: int) -> str:
        text = _write(child, symbols)
        return text if precedence(child) >= at_least else _bracketed(text)

    def row(child: Expression) -> str:
        return f"<mrow>{_write(child, symbols)}</mrow>"

    match node:
        case Number(value):
            return f"<mn>{number_text(value)}</mn>"
        case Variable(name):
            return symbol_mathml(symbols[name])
        case Negation(inner):
            return f"<mo>−</mo>{operand(inner, SIGN + 1)}"
        case Operation("/", Operation("*", left, right), Number() as divisor):
            # As printed, a constant divides the last factor and not the whole product before it.
            return _write(Operation("*", left, Operation("/", right, divisor)), symbols)
        case Operation("/", left, right):
            return f"<mfrac>{row(left)}{row(right)}</mfrac>"
        case Operation("^", left, right):
            return f"<msup><mrow>{operand(left, ATOM)}</mrow>{row(right)}</msup>"
        case Operation(operator, left, right):
            level = max(precedence(node), ADDITION)
            right_level = ATOM if isinstance(right, Negation) else level + (operator == "-")
            sign = f"<mo>{escape(_SIGNS.get(operator, operator))}</mo>"
            return operand(left, level) + sign + operand(right, right_level)
        case Call("EXP", (exponent,)):
            return f"<msup><mi>e</mi>{row(exponent)}</msup>"
        case Call(function, arguments):
            inside = "<mo>;</mo>".join(map(row, arguments))
            return f"<mi>{function.lower()}</mi>{_bracketed(inside)}"
        case Sum(term):
            return f"<mrow><mo>∑</mo>{_bracketed(_write(term, symbols))}</mrow>"
