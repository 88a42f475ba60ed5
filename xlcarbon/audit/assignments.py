"""New inputs for a workbook, as users give them: by address, by defined name or by bound quantity."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, time
from difflib import get_close_matches
from numbers import Real

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.serial_dates import date_system
from xlcarbon.formula.typed_text import AmbiguousText, read_number
from xlcarbon.workbook.address import Cell, parse_a1, quote_sheet
from xlcarbon.workbook.dates import serial_of_iso
from xlcarbon.workbook.edits import array_areas
from xlcarbon.workbook.formula_text import literal
from xlcarbon.workbook.model import ErrorValue, Value, Workbook

_FIXED_CELL = re.compile(r"(?:'(?:[^']|'')+'|[^'!:\[\](),]+)!(\$[A-Z]+\$[0-9]+)(?::\1)?")
_CONSTANT = re.compile(r'[-+]?[0-9.]+(?:[Ee][-+]?[0-9]+)?%?|"(?:[^"]|"")*"|TRUE|FALSE')
_LIKE_A_NUMBER = re.compile(
    r"[-+−]?(?:[0-9][0-9.,_'\s]*(?:e[-+]?[0-9]+)?%?|nan|inf(?:inity)?)", re.IGNORECASE
)
_WORDS: dict[str, Value] = {
    "": None,
    "TRUE": True,
    "FALSE": False,
    **{error.value: error for error in ErrorValue},
}


@dataclass
class Inputs:
    cells: dict[Cell, Value] = field(default_factory=dict)
    # Names that stand for a constant rather than a cell, to their new formula text.
    names: dict[str, str] = field(default_factory=dict)
    # What the user may not have meant.
    warnings: list[str] = field(default_factory=list)


def parse_assignments(book: Workbook, calculator: Calculator, assignments: Iterable[str]) -> Inputs:
    """The inputs that `TARGET=VALUE` texts set."""
    pairs = []
    for assignment in assignments:
        target, text = _split(book, assignment)
        try:
            pairs.append((target, _typed_value(text, book.date1904)))
        except XlcarbonError as error:
            raise XlcarbonError(f"{target}: {error}") from error
    return resolve_inputs(book, calculator, pairs)


def resolve_inputs(book: Workbook, calculator: Calculator, pairs: Iterable[tuple[str, object]]) -> Inputs:
    """The inputs that targets and Python values set. A str is text, whatever it looks like."""
    inputs = Inputs()
    for target, given in pairs:
        value = _cell_value(target, given, book.date1904)
        if name := _constant_name(book, target):
            if value is None:
                raise XlcarbonError(f"{target} names a constant, which cannot be blank")
            inputs.names[name] = literal(value)
            continue
        for cell in find_cells(book, calculator, target):
            _require_settable(book, cell)
            if inputs.cells.setdefault(cell, value) != value:
                raise XlcarbonError(f"{target}: {cell} is set twice, to different values")
            inputs.warnings += _warnings(book, cell, value)
    return inputs


def find_cells(book: Workbook, calculator: Calculator, target: str) -> list[Cell]:
    """The cells that an address, a defined name or a bound quantity such as `gwp` or `output[2009]` means."""
    target = target.strip()
    if (definition := _definition(book, target)) is not None:
        if not _FIXED_CELL.fullmatch(definition):
            raise XlcarbonError(f"{target} stands for {definition[:60]}, not for one cell; give an address")
        return [book.cell(definition.partition(":")[0])]
    if "!" in target:
        return [book.cell(target)]
    return _bound_cells(book, calculator, target)


def _split(book: Workbook, assignment: str) -> tuple[str, str]:
    """At the first `=` that is not in the name of a sheet."""
    prefixes = [spelling + "!" for name in book.sheets for spelling in (name, quote_sheet(name))]
    start = max(
        (len(prefix) for prefix in prefixes if assignment.lower().startswith(prefix.lower())), default=0
    )
    place = assignment.find("=", start)
    if place < 1:
        raise XlcarbonError(f"{assignment!r} is not an assignment; write it as Sheet!A1=5 or name=5")
    return assignment[:place].strip(), assignment[place + 1 :]


def _typed_value(text: str, date1904: bool) -> Value:
    """As Excel reads what is typed, except that `=` starts no formula."""
    if text.startswith("'"):
        return text[1:]
    if text.strip().upper() in _WORDS:
        return _WORDS[text.strip().upper()]
    try:
        with date_system(date1904):
            number = read_number(text.replace("−", "-"))
        if number is not None or not _LIKE_A_NUMBER.fullmatch(text.strip()):
            return text if number is None else number
    except AmbiguousText:
        pass
    raise XlcarbonError(
        f"{text!r} is not clearly a number or a date; write them as 1234.5 and 2009-12-31, "
        "or put ' before it to make it text"
    )


def _cell_value(target: str, given: object, date1904: bool) -> Value:
    if given is None or isinstance(given, bool | str | ErrorValue):
        return given
    if isinstance(given, date | time):
        return serial_of_iso(given.isoformat(), date1904)
    if isinstance(given, Real) and math.isfinite(given):
        return float(given)
    raise XlcarbonError(f"{target}: a cell cannot hold {given!r:.40}")


def _matching(names: dict[str, str], name: str) -> str | None:
    """An .xls name that looks like a cell of an .xlsx has gained an underscore."""
    spellings = {defined.casefold(): defined for defined in names}
    return spellings.get(name.casefold()) or (
        spellings.get(f"_{name}".casefold()) if parse_a1(name) else None
    )


def _constant_name(book: Workbook, target: str) -> str | None:
    name = _matching(book.names, target.strip())
    return name if name and _CONSTANT.fullmatch(book.names[name]) else None


def _definition(book: Workbook, target: str) -> str | None:
    """What the defined name `name` or `Sheet!name` stands for."""
    sheet, _, name = target.rpartition("!")
    if sheet and parse_a1(name):
        return None
    if sheet:
        scopes = [book.sheets[book.area(f"{sheet}!A1").sheet].names, book.names]
    else:
        scopes = [book.names]
        owners = [sheet for sheet in book.sheets.values() if _matching(sheet.names, name)]
        if len(owners) > 1 and not _matching(book.names, name):
            raise XlcarbonError(f"{name} is defined on several sheets; write it as {owners[0].name}!{name}")
        scopes += [owner.names for owner in owners]
    return next((names[found] for names in scopes if (found := _matching(names, name))), None)


def _bound_cells(book: Workbook, calculator: Calculator, target: str) -> list[Cell]:
    raise _unknown(book, target, [])


def _unknown(book: Workbook, target: str, quantities: list[str]) -> XlcarbonError:
    if parse_a1(target):
        return XlcarbonError(f"{target} needs its sheet, as in {next(iter(book.sheets), 'Sheet')}!{target}")
    known = [*quantities, *book.names, *(name for sheet in book.sheets.values() for name in sheet.names)]
    close = get_close_matches(target, known, n=3)
    hint = f"; did you mean {' or '.join(close)}?" if close else ""
    return XlcarbonError(f"{target} is not an address (Sheet!A1), a defined name or a bound quantity{hint}")


def _require_settable(book: Workbook, cell: Cell) -> None:
    """Refuse what Excel refuses, or would find damaged."""
    for area in array_areas(book.sheets[cell.sheet]):
        if area.holds(cell) and (area.top, area.left) != (area.bottom, area.right):
            raise XlcarbonError(f"{cell} is part of the array formula in {area}; it cannot be set alone")
    for table in book.tables.values():
        if table.area.holds(cell) and cell.row < table.area.top + table.header_rows:
            raise XlcarbonError(f"{cell} is a heading of the table {table.name}; rename it in a spreadsheet")


def _warnings(book: Workbook, cell: Cell, value: Value) -> Iterator[str]:
    old = book.value(cell)
    if book.formula(cell):
        yield f"{cell} held a formula, which the value replaces"
    if isinstance(value, str) and isinstance(old, float):
        yield f"{cell} held a number and now holds text, which sums skip"
    is_percentage = "%" in re.sub(r'"[^"]*"|\\.', "", book.number_format(cell))
    if is_percentage and isinstance(value, float) and isinstance(old, float) and old <= 1 < value:
        yield f"{cell} is a percentage and now reads {value:.0%}; for {value:g}%, write the % sign"
