"""A syntax tree back to formula text, as an .xlsx stores it, without the leading `=`."""

import re

from xlcarbon.formula.syntax import (
    PERCENT_PRECEDENCE,
    PRECEDENCE,
    SIGN_PRECEDENCE,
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
    Prefix,
    RangeRef,
    TableRef,
    Text,
    Unary,
)
from xlcarbon.workbook.address import column_letters, quote_sheet

_OPERAND_PRECEDENCE = max(PRECEDENCE.values()) + 1


def to_text(tree: Node, row: int, column: int) -> str:
    """The formula as written in the cell at `row`, `column`."""
    return _Printer(row, column).text(tree)


def _precedence(node: Node) -> int:
    if isinstance(node, Binary):
        return PRECEDENCE[node.operator]
    if isinstance(node, Unary):
        return PERCENT_PRECEDENCE if node.operator == "%" else SIGN_PRECEDENCE
    return SIGN_PRECEDENCE if isinstance(node, Number) and node.value < 0 else _OPERAND_PRECEDENCE


def _bracket(text: str, node: Node, floor: int) -> str:
    grouped = isinstance(node, Binary) and node.grouped
    return f"({text})" if grouped or _precedence(node) < floor else text


def _prefix(prefix: Prefix) -> str:
    sheets = [sheet for sheet in (prefix.sheet, prefix.last_sheet) if sheet]
    text = (f"[{prefix.book}]" if prefix.book else "") + ":".join(sheets)
    if any(quote_sheet(sheet) != sheet for sheet in sheets) or re.search(r"[^\w.]", prefix.book or ""):
        text = "'" + text.replace("'", "''") + "'"
    return text and text + "!"


def _table(node: TableRef) -> str:
    names = [name for name in (node.first_column, node.last_column) if name is not None]
    columns = ":".join("[" + re.sub(r"([\[\]#'@])", r"'\1", name) + "]" for name in names)
    items = [f"[{part}]" for part in node.parts] + ([columns] if names else [])
    alone = len(node.parts) + len(names) == 1 and all(name and name == name.strip() for name in names)
    return _prefix(node.prefix) + (node.table or "") + (items[0] if alone else f"[{','.join(items)}]")


class _Printer:
    def __init__(self, row: int, column: int) -> None:
        self.row, self.column = row, column

    def text(self, node: Node, floor: int = 0) -> str:
        return _bracket(self.bare(node), node, floor)

    def bare(self, node: Node) -> str:
        match node:
            case Number(value):
                return repr(float(value)).removesuffix(".0").upper()
            case Text(text):
                return '"' + text.replace('"', '""') + '"'
            case Logical(truth):
                return "TRUE" if truth else "FALSE"
            case Error(error):
                return error.value
            case Missing():
                return ""
            case ArrayConstant(rows):
                return "{" + ";".join(",".join(map(self.bare, row)) for row in rows) + "}"
            case CellRef(row, column, prefix):
                return _prefix(prefix) + self.corner(row, column)
            case RangeRef(top, left, bottom, right, prefix):
                return f"{_prefix(prefix)}{self.corner(top, left)}:{self.corner(bottom, right)}"
            case Name(name, prefix):
                return _prefix(prefix) + name
            case TableRef():
                return _table(node)
            case Unary("%", operand):
                return self.text(operand, PERCENT_PRECEDENCE) + "%"
            case Unary():
                return node.operator + self.text(node.operand, SIGN_PRECEDENCE)
            case Binary():
                return self.chain(node)
            case Call():
                return (node.written or node.name) + self.arguments(node.arguments)
            case Invoke():
                return self.text(node.function, _OPERAND_PRECEDENCE) + self.arguments(node.arguments)

    def corner(self, row: Axis | None, column: Axis | None) -> str:
        letters = "$" * column.absolute + column_letters(column.column(self.column)) if column else ""
        return letters + ("$" * row.absolute + str(row.row(self.row)) if row else "")

    def chain(self, node: Binary) -> str:
        first, steps = node.chain()
        text = self.bare(first)
        for step in steps:
            precedence = PRECEDENCE[step.operator]
            text, right = _bracket(text, step.left, precedence), self.text(step.right, precedence + 1)
            if step.operator == ":" and _would_merge(text, step.right):
                text = f"({text})"
            text += step.operator + right
        return text

    def arguments(self, nodes: tuple[Node, ...]) -> str:
        texts = [self.text(node) for node in nodes]
        return "(" + ",".join(f"({text})" if _has_bare_union(text) else text for text in texts) + ")"


def _would_merge(left: str, right: Node) -> bool:
    """Whether `left:right` would be read as one range, or as a span of sheets."""
    if left.endswith((")", "]")) or isinstance(right, Call | Invoke):
        return False
    on_a_sheet = isinstance(right, CellRef | RangeRef | Name | TableRef) and right.prefix.sheet
    return not (on_a_sheet and re.search(r"!\$?[A-Z]+\$?[0-9]+$", left))


def _has_bare_union(text: str) -> bool:
    """Whether an argument's text has a comma that would end it."""
    if "," not in text:
        return False
    depth = 0
    for mark in re.findall(r""""[^"]*"|'[^']*'|\[(?:'.|[^\[\]'])*\]|[(){}\[\],]""", text, re.DOTALL):
        if mark == "," and not depth:
            return True
        depth += (mark in ("(", "{", "[")) - (mark in (")", "}", "]"))
    return False
