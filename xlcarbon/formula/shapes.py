"""Find which formulas are copies of one another without parsing each of them."""

import re
from collections.abc import Hashable

from xlcarbon.formula.parser import FormulaSyntaxError, parse
from xlcarbon.formula.syntax import Node
from xlcarbon.formula.tokens import BRACKETS, COLUMN, NAME_CHARACTER, QUOTED_SHEET, QUOTED_TEXT, ROW
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, column_number
from xlcarbon.workbook.model import Formula

# Each match is a stretch without addresses, then perhaps a cell, or whole columns, or whole rows.
_ADDRESS = rf"(?:{COLUMN}(?:{ROW}|:{COLUMN})|{ROW}:{ROW})(?!{NAME_CHARACTER}|[(!\[$])"
_PIECES = re.compile(
    rf"((?:[-+*/^&=<>%(),:! ]++|(?!{_ADDRESS})"
    rf"(?:{NAME_CHARACTER}++|{QUOTED_TEXT}|{QUOTED_SHEET}|{BRACKETS}|.))*+)"
    rf"(?:({COLUMN})({ROW})|({COLUMN}:{COLUMN}|{ROW}:{ROW})|\Z)",
    re.DOTALL,
)


class Shape:
    """What the copies of a formula share: its tree, or why it has none."""

    __slots__ = ("problem", "tree")

    def __init__(self, tree: Node | None, problem: str = "") -> None:
        self.tree, self.problem = tree, problem


def shape_key(text: str, row: int, column: int) -> Hashable:
    """Formulas with equal keys have equal trees."""
    key: list[object] = []
    for between, letters, digits, lines in _PIECES.findall(text):
        if letters:
            across, down = column_number(letters.lstrip("$")), int(digits.lstrip("$"))
            if across > MAX_COLUMN or not 0 < down <= MAX_ROW:
                return text, row, column
            key += (
                between,
                letters if letters[0] == "$" else across - column,
                digits if digits[0] == "$" else down - row,
            )
        elif lines:
            key += (
                between,
                *[_line_key(line, row, column) for line in lines.split(":")],
                lines[-1].isdigit(),
                None,
            )
        else:
            key.append(between)
    return tuple(key)


def _line_key(line: str, row: int, column: int) -> Hashable:
    if line[0] == "$":
        return line
    number, origin, last = (
        (int(line), row, MAX_ROW) if line.isdigit() else (column_number(line), column, MAX_COLUMN)
    )
    return number - origin if 0 < number <= last else (line, row, column)


class Shapes:
    def __init__(self) -> None:
        self._by_key: dict[Hashable, Shape] = {}
        # By id, with the formula kept alive so that the id stays its own.
        self._by_formula: dict[int, Shape] = {}
        self._formulas: list[Formula] = []

    def of(self, formula: Formula) -> Shape:
        shape = self._by_formula.get(id(formula))
        if shape is None:
            shape = self._by_formula[id(formula)] = self._find(formula)
            self._formulas.append(formula)
        return shape

    def _find(self, formula: Formula) -> Shape:
        if formula.problem:
            return Shape(None, formula.problem)
        return self.of_text(formula.text, formula.row, formula.column)

    def of_text(self, text: str, row: int, column: int) -> Shape:
        key = shape_key(text, row, column)
        shape = self._by_key.get(key)
        if shape is None:
            try:
                shape = Shape(parse(text, row, column))
            except FormulaSyntaxError as error:
                shape = Shape(None, f"the formula cannot be read: {error}")
            self._by_key[key] = shape
        return shape
