"""Python expressions, laid out within the line length. A workbook's text enters source only through here."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from xlcarbon.text import one_line

LINE_LENGTH = 110
INDENT = "    "
_DEEPEST_INDENT = 40
# What tools would take for an instruction at the start of a comment.
_DIRECTIVE = re.compile(r"\W*(noqa|(type|fmt|ruff|isort|flake8|pylint|pyright|mypy|yapf) *:|$)", re.I)


class Binds(IntEnum):
    """How tightly Python binds an expression."""

    LAMBDA = 0
    COMPARISON = 1
    JOIN = 2
    SUM = 3
    PRODUCT = 4
    SIGN = 5
    POWER = 6
    ATOM = 7


@dataclass(eq=False)
class Symbol:
    """Something that gets its Python name only when all the names are known."""

    name: str = ""

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, slots=True)
class Atom:
    text: str | Symbol
    binds: Binds = Binds.ATOM


@dataclass(frozen=True, slots=True)
class String:
    value: str
    binds = Binds.ATOM


@dataclass(frozen=True, slots=True)
class Bracketed:
    """A call, a subscript, a list, or an expression in brackets."""

    head: "Expression"
    items: Sequence["Expression"]
    brackets: str = "()"
    binds = Binds.ATOM


@dataclass(frozen=True, slots=True)
class Prefixed:
    """`-x`, `lambda: x` or `name=x`."""

    prefix: Sequence[str | Symbol]
    operand: "Expression"
    binds: Binds = Binds.LAMBDA


@dataclass(frozen=True, slots=True)
class Chain:
    """Operands of one precedence, each but the first after its operator."""

    steps: Sequence[tuple[str, "Expression"]]
    binds: Binds


Expression = Atom | String | Bracketed | Prefixed | Chain
_NOTHING = Atom("")


def call(head: str | Symbol, *arguments: Expression) -> Bracketed:
    return Bracketed(Atom(head), arguments)


def method(owner: Symbol, name: str, *arguments: Expression) -> Prefixed:
    return Prefixed((owner, "."), call(name, *arguments), Binds.ATOM)


def listed(items: Sequence[Expression]) -> Bracketed:
    return Bracketed(_NOTHING, items, "[]")


def keyword(name: str, value: Expression) -> Prefixed:
    return Prefixed((name, "="), value)


def tighter(expression: Expression, binds: int) -> Expression:
    """In brackets, unless it binds at least so tightly."""
    return expression if expression.binds >= binds else Bracketed(_NOTHING, [expression])


def chained(left: Expression, operator: str, right: Expression, binds: Binds) -> Chain:
    """As Excel groups it: to the left, where Python would chain comparisons and group powers to the right."""
    if isinstance(left, Chain) and left.binds == binds and binds not in (Binds.COMPARISON, Binds.POWER):
        steps = list(left.steps)
    else:
        steps = [("", tighter(left, binds + 1))]
    signed_exponent = binds is Binds.POWER and right.binds is Binds.SIGN
    return Chain([*steps, (operator, right if signed_exponent else tighter(right, binds + 1))], binds)


def shifted(expression: Expression, distance: int) -> Expression:
    if not distance:
        return expression
    return chained(expression, "+" if distance > 0 else "-", literal(abs(distance)), Binds.SUM)


def literal(value: float | str | bool) -> Expression:
    if isinstance(value, str):
        return String(value)
    text = repr(value) if isinstance(value, bool) else number_text(value)
    return Atom(text, Binds.SIGN if text.startswith("-") else Binds.ATOM)


def number_text(number: float) -> str:
    return (
        str(int(number)) if number == int(number) and abs(number) < 1e15 else repr(number).replace("e+", "e")
    )


def quoted(text: str) -> str:
    escaped = "".join(repr(character)[1:-1] for character in text)
    if '"' in text and "'" not in text:
        return f"'{escaped}'"
    return '"' + escaped.replace('"', '\\"') + '"'


def width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def flat(expression: Expression) -> str:
    match expression:
        case Atom():
            return str(expression.text)
        case String():
            return quoted(expression.value)
        case Bracketed(head, items, brackets):
            return f"{flat(head)}{brackets[0]}{', '.join(map(flat, items))}{brackets[1]}"
        case Prefixed(prefix, operand):
            return "".join(map(str, prefix)) + flat(operand)
        case Chain(steps):
            return " ".join(f"{operator} {flat(operand)}".lstrip() for operator, operand in steps)


def depth(expression: Expression) -> tuple[int, int]:
    """How deep its brackets nest, and how deep Python's tree of it is."""
    match expression:
        case Bracketed(head, items):
            parts, brackets, levels = [head, *items], 1, 1
        case Prefixed(_, operand):
            parts, brackets, levels = [operand], 0, 1
        case Chain(steps):
            parts, brackets, levels = [operand for _, operand in steps], 1, len(steps)
        case _:
            return 0, 0
    inner = list(map(depth, parts))
    return brackets + max(each[0] for each in inner), levels + max(each[1] for each in inner)


def lines(expression: Expression, indent: str, before: str = "", after: str = "") -> list[str]:
    """A statement or an argument. Only inside brackets is there nothing `before` it."""
    whole = f"{indent}{before}{flat(expression)}{after}"
    if width(whole) <= LINE_LENGTH:
        return [whole]
    inner = indent + INDENT if len(indent) < _DEEPEST_INDENT else indent
    match expression:
        case Prefixed(prefix, operand):
            return lines(operand, indent, before + "".join(map(str, prefix)), after)
        case Bracketed(head, items, brackets) if items:
            opening = lines(head, indent, before, brackets[0])
            return [*opening, *_items(expression, inner), f"{indent}{brackets[1]}{after}"]
        case Chain() | String() if before:
            return [f"{indent}{before}(", *lines(expression, inner), f"{indent}){after}"]
        case Chain(steps):
            ends = [""] * (len(steps) - 1) + [after]
            return [
                line
                for (operator, operand), end in zip(steps, ends, strict=True)
                for line in lines(operand, indent, f"{operator} ".lstrip(), end)
            ]
        case String() if after:
            return [f"{indent}(", *lines(expression, inner), f"{indent}){after}"]
        case String(value):
            return [indent + quoted(part) for part in _parts(value, LINE_LENGTH - len(indent))]
    return [whole]


def _items(expression: Bracketed, indent: str) -> list[str]:
    together = indent + ", ".join(map(flat, expression.items))
    if width(together) <= LINE_LENGTH:
        return [together]
    comma = "," if len(expression.items) > 1 else ""
    return [line for item in expression.items for line in lines(item, indent, after=comma)]


def _parts(text: str, room: int) -> list[str]:
    parts = [""]
    for word in re.findall(r"\S{1,8}\s?|\s", text):
        if parts[-1] and width(quoted(parts[-1] + word)) > room:
            parts.append("")
        parts[-1] += word
    return parts


def plain(text: str, longest: int = 300) -> str:
    """One line of printable text."""
    words = one_line(text).split()
    line = " ".join(words)
    return line if len(line) <= longest else line[: longest - 3].rstrip() + "..."


def _wrapped(text: str, room: int) -> list[str]:
    return textwrap.wrap(text, room if width(text) == len(text) else room // 2, break_on_hyphens=False)


def comments(text: str, indent: str = "") -> list[str]:
    found = _wrapped(plain(text, 2000).replace("#", "♯"), LINE_LENGTH - len(indent) - 8)
    return [f"{indent}# {'Text: ' if _DIRECTIVE.match(line) else ''}{line}" for line in found]


def with_comment(statement: list[str], text: str) -> list[str]:
    """The comment goes after the statement where it fits, and else before it."""
    comment = comments(text)
    if len(statement) == len(comment) == 1 and width(line := f"{statement[0]}  {comment[0]}") <= LINE_LENGTH:
        return [line]
    return comment + statement


def docstring(paragraphs: Sequence[str], indent: str = "") -> list[str]:
    """Text without quotes or backslashes cannot end the string."""
    safe = [plain(each, 2000).replace("\\", "/").replace('"', "'") for each in paragraphs]
    wrapped = [_wrapped(each, LINE_LENGTH - len(indent) - 6) for each in safe if each]
    found = [line for paragraph in wrapped for line in ("", *paragraph)][1:]
    if len(found) < 2:
        return [f'{indent}"""{line}"""' for line in found]
    return [f'{indent}"""{found[0]}', *[line and indent + line for line in found[1:]], f'{indent}"""']
