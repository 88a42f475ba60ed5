"""An equation's tree as a cell formula or as plain text."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlcarbon.equations.expression import (
    Call,
    Expression,
    Negation,
    Number,
    Operation,
    Sum,
    Variable,
    free_series,
)

# One operand for each argument. A series takes one text (a range, a symbol) or a list, one for each element.
Texts = Mapping[str, str | Sequence[str]]

COMPARISON, ADDITION, PRODUCT, SIGN, POWER, ATOM = range(6)
_PRECEDENCE = {"+": ADDITION, "-": ADDITION, "*": PRODUCT, "/": PRODUCT, "^": POWER}


class _Style(NamedTuple):
    operators: Mapping[str, str]
    functions: Mapping[str, str]
    comma: str


_FORMULA = _Style({}, {"SUM": "SUMPRODUCT"}, ",")
_TEXT = _Style(
    {"*": " × ", "<=": " ≤ ", ">=": " ≥ ", "<>": " ≠ "} | {sign: f" {sign} " for sign in "+-/<>="},
    {"SUM": "Σ", "EXP": "exp", "LN": "ln"},
    "; ",
)


def to_formula(node: Expression, texts: Texts) -> str:
    """A cell formula without the `=`. Ranges are added up by SUMPRODUCT, and must have the same shape."""
    return _write(node, texts, _FORMULA)


def to_text(node: Expression, texts: Texts) -> str:
    """Plain text, with symbols (`Model.symbols`) or numbers (`number_texts`) for the arguments."""
    return _write(node, texts, _TEXT)


def number_texts(values: Mapping[str, float | Sequence[float]], digits: int = 10) -> Texts:
    """The values of the arguments as texts, to show an equation with its numbers substituted."""
    return {
        name: [f"{each:.{digits}g}" for each in value]
        if isinstance(value, Sequence)
        else f"{value:.{digits}g}"
        for name, value in values.items()
    }


def number_text(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0").upper()


def precedence(node: Expression) -> int:
    if isinstance(node, Operation):
        return _PRECEDENCE.get(node.operator, COMPARISON)
    return SIGN if isinstance(node, Negation) else ATOM


def _write(node: Expression, texts: Texts, style: _Style) -> str:
    def operand(child: Expression, at_least: int) -> str:
        text = _write(child, texts, style)
        return text if precedence(child) >= at_least else f"({text})"

    match node:
        case Number(value):
            return number_text(value)
        case Variable(name):
            text = str(texts[name])
            return f"({text})" if text.startswith("-") else text
        case Negation(inner):
            # A spreadsheet reads -a^2 as (-a)^2, so a sign and a power never meet without brackets.
            return "-" + operand(inner, ATOM)
        case Operation(operator, left, right):
            level = precedence(node)
            left_level = ATOM if level == POWER else max(level, ADDITION)
            right_level = ATOM if isinstance(right, Negation) else level + 1
            sign = style.operators.get(operator, operator)
            return operand(left, left_level) + sign + operand(right, right_level)
        case Call(function, arguments):
            inside = style.comma.join(_write(_numeric(each), texts, style) for each in arguments)
            return f"{style.functions.get(function, function)}({inside})"
        case Sum(term):
            return _write_sum(_numeric(term), texts, style)


def _numeric(node: Expression) -> Expression:
    """SUMPRODUCT skips a bare TRUE, which must count as 1."""
    return Operation("*", node, Number(1)) if precedence(node) == COMPARISON else node


def _write_sum(term: Expression, texts: Texts, style: _Style) -> str:
    names = [name for name in free_series(term) if not isinstance(texts[name], str)]
    if not names:
        return f"{style.functions['SUM']}({_write(term, texts, style)})"
    rows = zip(*(texts[name] for name in names), strict=True)
    terms = [_write(term, {**texts, **dict(zip(names, row, strict=True))}, style) for row in rows]
    return f"({style.operators.get('+', '+').join(terms) or 0})"
