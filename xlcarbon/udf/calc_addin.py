"""The part of the LibreOffice Calc add-in that runs inside LibreOffice's Python."""

import re
import struct
import time
from collections.abc import Callable, Iterator
from typing import Any

from xlcarbon.udf.function import SheetFunction
from xlcarbon.udf.table import WHY, FunctionTable
from xlcarbon.udf.values import OMITTED, VALUE, FunctionError, grid

# Calc carries an error as a NaN that holds the error's number.
_ERROR_NUMBERS = {"#NUM!": 503, VALUE: 519, "#REF!": 524, "#NAME?": 525, "#DIV/0!": 532, "#N/A": 0x7FFF}
_QUIET_NAN = 0x7FF8 << 48
# com.sun.star.sheet.CellFlags: formulas; and those with numbers, dates and text.
_FORMULAS, _ANY_CONTENT = 16, 23
_QUICKER_THAN_AN_EDIT = 0.1  # seconds
_TOKEN = re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')*'|[(){};]|[^"'(){};]+""")
# Which cell these pass on cannot be seen from the formula.
_PICKS_A_CELL = re.compile(r"(INDEX|OFFSET|INDIRECT|CHOOSE|SWITCH|IFS?|IFERROR|IFNA|[HVX]?LOOKUP)\(.*\)")


def methods(table: FunctionTable) -> dict[str, Callable[..., Any]]:
    """The methods of the add-in's class, by their names in its interface."""
    return {method_name(function): _method(function) for function in table.values()}


def method_name(function: SheetFunction) -> str:
    return function.name.removeprefix("XC_")


class _Blanks:
    """`_blank_positions`, read once for each recalculation instead of once for each zero."""

    def __init__(self, function: SheetFunction) -> None:
        self.function = function
        self.positions: set[int] = set()
        self.state: object = None
        self.asked = 0.0

    def __call__(self, document: Any) -> set[int]:
        state = [
            document.RuntimeUID,
            *(sheet.queryContentCells(_ANY_CONTENT).RangeAddressesAsString for sheet in document.Sheets),
        ]
        if state != self.state or time.monotonic() - self.asked > _QUICKER_THAN_AN_EDIT:
            self.state, self.positions = state, _blank_positions(document, self.function)
        self.asked = time.monotonic()
        return self.positions


def _method(function: SheetFunction) -> Callable[..., Any]:
    blanks = _Blanks(function)

    def call(_self: object, document: Any, *arguments: Any) -> tuple[tuple[Any, ...], ...]:
        given = [*arguments[:-1], *arguments[-1]] if function.name == WHY else list(arguments)
        blank = blanks(document) if any(each == 0.0 for each in given) else set()
        plain = [
            OMITTED if each is None else None if each == 0.0 and position in blank else each
            for position, each in enumerate(given)
        ]
        try:
            return tuple(map(tuple, grid(function(*plain))))
        except FunctionError as error:
            number = _ERROR_NUMBERS.get(error.error, _ERROR_NUMBERS[VALUE])
            return (struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | number)),)

    return call


def _blank_positions(document: Any, function: SheetFunction) -> set[int]:
    """The arguments for which some call of the function in the document may name one blank cell.

    Calc passes such a cell as 0 and does not say which formula is calling, so a zero counts as a number
    only if no call of the function could have sent a blank in its place.
    """
    positions = set()
    for sheet in document.Sheets:
        for formula in _formulas(sheet):
            for arguments in calls_of(function.dotted_name, formula):
                positions |= {
                    position
                    for position, text in enumerate(arguments)
                    if _may_be_blank(document, sheet, text)
                }
    return positions


def _formulas(sheet: Any) -> set[str]:
    blocks = sheet.queryContentCells(_FORMULAS)
    return {formula for block in blocks for row in block.getFormulaArray() for formula in row}


def calls_of(name: str, formula: str) -> Iterator[list[str]]:
    """The texts of the arguments of each call of the function in a formula as Calc's API writes it."""
    for call in re.finditer(rf"(?<![\w.]){re.escape(name)}\(", formula, re.IGNORECASE):
        arguments, depth = [""], 0
        for token in _TOKEN.findall(formula, call.end()):
            depth += (token in ("(", "{")) - (token in (")", "}"))
            if depth < 0:
                break
            if token == ";" and not depth:
                arguments.append("")
            else:
                arguments[-1] += token
        yield [argument.strip() for argument in arguments]


def _may_be_blank(document: Any, sheet: Any, text: str) -> bool:
    if _PICKS_A_CELL.fullmatch(text):
        return True
    cells = _referred(document, sheet, text)
    if cells is None:
        return False
    place = cells.RangeAddress
    one = (place.StartRow, place.StartColumn) == (place.EndRow, place.EndColumn)
    return one and cells.getCellByPosition(0, 0).Type.value == "EMPTY"


def _referred(document: Any, sheet: Any, text: str) -> Any:
    """The cells that a name or a reference stands for; None for any other expression."""
    for names in (sheet.NamedRanges, document.NamedRanges):
        if names.hasByName(text):
            return names.getByName(text).ReferredCells
    reference = re.fullmatch(r"(?:\$?(.+)\.)?(\$?[A-Z]+\$?\d+)", text)
    if reference is None:
        return None
    other = re.sub(r"^'(.*)'$", r"\1", reference[1] or "").replace("''", "'")
    if other and not document.Sheets.hasByName(other):
        return None
    return (document.Sheets.getByName(other) if other else sheet).getCellRangeByName(reference[2])
