"""Formula text, as an .xlsx stores it, to a syntax tree."""

import re

from xlcarbon.formula.limits import MAX_FORMULA_LENGTH, MAX_NESTING
from xlcarbon.formula.syntax import (
    NO_PREFIX,
    PERCENT_PRECEDENCE,
    PRECEDENCE,
    SIGN_PRECEDENCE,
    ArrayConstant,
    Binary,
    Call,
    Constant,
    Invoke,
    Missing,
    Name,
    Node,
    Number,
    Unary,
)
from xlcarbon.formula.tokens import FormulaSyntaxError, Token, tokenize, unexpected

__all__ = ["FormulaSyntaxError", "parse"]

_VERSION_PREFIXES = re.compile(r"^(?:_XLFN\.|_XLWS\.)+(?=.)")


def parse(text: str, row: int, column: int) -> Node:
    """The tree of `text` (a leading `=` is allowed) written in the cell at `row`, `column`.

    Raises FormulaSyntaxError.
    """
    if len(text) > MAX_FORMULA_LENGTH:
        raise FormulaSyntaxError(f"the formula is longer than {MAX_FORMULA_LENGTH:,} characters")
    text = text.removeprefix("=")
    parser = _Parser(text, tokenize(text, row, column))
    # A defined name may be a union without brackets.
    tree = parser.expression(0, 0, unions=True)
    parser.expect("end")
    return tree


def _deeper(depth: int) -> int:
    if depth >= MAX_NESTING:
        raise FormulaSyntaxError(f"the formula is nested more than {MAX_NESTING} levels deep")
    return depth + 1


class _Parser:
    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text = text
        self.pending = tokens[::-1]

    def accept(self, kind: str) -> bool:
        found = self.pending[-1].kind == kind
        if found:
            self.pending.pop()
        return found

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            raise unexpected(self.text, self.pending[-1].start)

    def expression(self, floor: int, depth: int, unions: bool) -> Node:
        """Operands joined by operators that bind tighter than `floor`."""
        left = self.operand(depth, unions)
        while True:
            token = self.pending[-1]
            operator = token.kind
            if operator == "%" and floor < PERCENT_PRECEDENCE:
                self.pending.pop()
                left, depth = Unary("%", left), _deeper(depth)
                continue
            if token.after_space and operator in ("operand", "function", "("):
                operator = " "
            precedence = PRECEDENCE.get(operator, 0)
            if precedence <= floor or (operator == "," and not unions):
                return left
            if operator != " ":
                self.pending.pop()
            left = Binary(operator, left, self.expression(precedence, depth, unions))

    def operand(self, depth: int, unions: bool) -> Node:
        token = self.pending.pop()
        node = token.node
        if token.kind in ("-", "+"):
            return Unary(token.kind, self.expression(SIGN_PRECEDENCE, _deeper(depth), unions))
        if token.kind == "@":
            return Call("SINGLE", (self.expression(PRECEDENCE[" "], _deeper(depth), False),), "_xlfn.SINGLE")
        if token.kind == "{":
            return self.array()
        if token.kind == "(":
            node = self.expression(0, _deeper(depth), unions=True)
            self.expect(")")
            if isinstance(node, Binary):
                node = Binary(node.operator, node.left, node.right, grouped=True)
        elif token.kind == "function" and isinstance(node, Name):
            node = Call(_VERSION_PREFIXES.sub("", node.name.upper()), self.arguments(depth), node.name)
        if node is None:
            raise unexpected(self.text, token.start)
        return self.suffixes(node, depth)

    def suffixes(self, node: Node, depth: int) -> Node:
        while not self.pending[-1].after_space:
            callable_ = isinstance(node, Call | Invoke) or (
                isinstance(node, Name) and node.prefix != NO_PREFIX
            )
            if self.accept("#"):
                node = Call("ANCHORARRAY", (node,), "_xlfn.ANCHORARRAY")
            elif callable_ and self.accept("("):
                node = Invoke(node, self.arguments(depth))
            else:
                break
            depth = _deeper(depth)
        return node

    def arguments(self, depth: int) -> tuple[Node, ...]:
        if self.accept(")"):
            return ()
        arguments: list[Node] = []
        while True:
            empty = self.pending[-1].kind in (",", ")")
            arguments.append(Missing() if empty else self.expression(0, _deeper(depth), unions=False))
            if not self.accept(","):
                self.expect(")")
                return tuple(arguments)

    def array(self) -> ArrayConstant:
        rows = [[self.array_item()]]
        while not self.accept("}"):
            if self.accept(";"):
                rows.append([])
            else:
                self.expect(",")
            rows[-1].append(self.array_item())
        if any(len(row) != len(rows[0]) for row in rows):
            raise FormulaSyntaxError("the rows of an array constant differ in length")
        return ArrayConstant(tuple(map(tuple, rows)))

    def array_item(self) -> Constant:
        negative = self.accept("-")
        signed = negative or self.accept("+")
        token = self.pending.pop()
        if isinstance(token.node, Number):
            return Number(0.0 - token.node.value) if negative else token.node
        if signed or not isinstance(token.node, Constant):
            raise unexpected(self.text, token.start)
        return token.node
