"""New inputs for a workbook, as users give them: by address, by defined name or by bound quantity."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, time
from difflib import get_close_matches
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.serial_dates import date_system
from xlcarbon.formula.typed_text import AmbiguousText, read_number
from xlcarbon.text import printable
from xlcarbon.workbook.address import Cell, parse_a1, quote_sheet
from xlcarbon.workbook.dates import serial_of_iso
from xlcarbon.workbook.edits import array_areas
from xlcarbon.workbook.formula_text import literal
from xlcarbon.workbook.model import ErrorValue, Value, Workbook

if TYPE_CHECKING:
    from xlcarbon.audit.binding import Binding
    from xlcarbon.audit.quantity_inputs import QuantityCells
    from xlcarbon.equations import Model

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


def parse_assignments(
    book: Workbook, calculator: Calculator, assignments: Iterable[str], model: Model | None = None
) -> Inputs:
    """The inputs that `TARGET=VALUE` texts set. Without `model`, the workbook's is recognised."""
    pairs = [_split(book, assignment) for assignment in assignments]
    return _Resolver(book, calculator, model, typed=True).inputs(pairs)


def resolve_inputs(
    book: Workbook, calculator: Calculator, pairs: Iterable[tuple[str, object]], model: Model | None = None
) -> Inputs:
    """The inputs that targets and Python values set. In a cell, a str is text whatever it looks like."""
    return _Resolver(book, calculator, model, typed=False).inputs(pairs)


def find_cells(book: Workbook, calculator: Calculator, target: str, model: Model | None = None) -> list[Cell]:
    """The cells that an address, a defined name or a bound quantity means, for use in the target's unit."""
    with _naming(target):
        found = _Resolver(book, calculator, model, typed=False).find(target.strip())
        if isinstance(found, Cell):
            return [found]
        for cell, scale in found.scales.items():
            if scale != 1:
                raise XlcarbonError(f"{cell} does not hold it in {found.quantity.unit}; give the address")
        return list(found.scales)


@contextmanager
def _naming(target: str) -> Iterator[None]:
    try:
        yield
    except XlcarbonError as error:
        named = str(error).lstrip("'").startswith(target.lstrip("'"))
        raise XlcarbonError(printable(str(error) if named else f"{target}: {error}")) from error


@dataclass
class _Resolver:
    book: Workbook
    calculator: Calculator
    model: Model | None
    # Whether values are texts as typed, rather than Python values.
    typed: bool

    def inputs(self, pairs: Iterable[tuple[str, object]]) -> Inputs:
        inputs, groups = Inputs(), []
        for target, given in pairs:
            with _naming(target):
                if name := _constant_name(self.book, target):
                    inputs.names[name] = self._constant(given)
                else:
                    groups.append(self._cell_values(target.strip(), given))
        # A value for one period holds over one for all periods; otherwise the later one wins.
        for group in sorted(groups, key=len, reverse=True):
            inputs.cells |= group
        for cell, value in inputs.cells.items():
            _require_settable(self.book, cell)
            inputs.warnings += _warnings(self.book, cell, value)
            if self.typed and isinstance(value, str) and value.startswith("="):
                inputs.warnings.append(f"{cell} now holds the text {value[:60]}, not a formula")
        return inputs

    def _value(self, given: object) -> Value:
        if self.typed:
            return _typed_value(str(given), self.book.date1904)
        return _cell_value(given, self.book.date1904)

    def _constant(self, given: object) -> str:
        if (value := self._value(given)) is None:
            raise XlcarbonError("a named constant cannot be blank")
        return literal(value)

    def _cell_values(self, target: str, given: object) -> dict[Cell, Value]:
        found = self.find(target)
        if isinstance(found, Cell):
            return {found: self._value(given)}
        return found.values(given if isinstance(given, str) else self._value(given))

    def find(self, target: str) -> Cell | QuantityCells:
        definition = _definition(self.book, target)
        if definition and _FIXED_CELL.fullmatch(definition):
            return self.book.cell(definition.partition(":")[0])
        if "!" in target and not definition:
            return self.book.cell(target)
        from xlcarbon.audit.quantity_inputs import find_quantity_cells

        if self.binding and (found := find_quantity_cells(self.book, self.binding, target)):
            return found
        if definition:
            raise XlcarbonError(f"it stands for {definition[:60]}, not for one cell; give an address")
        raise _unknown(self.book, target, self.binding)

    @cached_property
    def binding(self) -> Binding | None:
        # Loading the models takes longer than recalculating a small workbook.
        from xlcarbon.audit.binding import bind

        return bind(self.book, self.calculator, self.model)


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


def _cell_value(given: object, date1904: bool) -> Value:
    if given is None or isinstance(given, bool | str | ErrorValue):
        return given
    if isinstance(given, date | time):
        return serial_of_iso(given.isoformat(), date1904)
    if isinstance(given, Real) and math.isfinite(given):
        return float(given)
    raise XlcarbonError(f"a cell cannot hold {given!r:.40}")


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


def _unknown(book: Workbook, target: str, binding: Binding | None) -> XlcarbonError:
    if parse_a1(target):
        return XlcarbonError(f"{target} needs its sheet, as in {next(iter(book.sheets), 'Sheet')}!{target}")
    known = {*book.names, *(name for sheet in book.sheets.values() for name in sheet.names)}
    known.update(slot.quantity for slot in (binding.slots if binding else ()))
    word = re.split(r"[\[@]", target)[0].lower()
    spellings = {name.lower(): name for name in sorted(known)}
    similar = [name for name in spellings if word in name.split("_")][:3] or get_close_matches(
        word, spellings
    )
    close = [spellings[name] for name in similar]
    quantity = f"a quantity of {binding.model.id}" if binding else "a quantity (no model was recognised)"
    hint = f"; did you mean {' or '.join(close)}?" if close else ""
    return XlcarbonError(f"{target} is not an address (Sheet!A1), a defined name or {quantity}{hint}")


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
