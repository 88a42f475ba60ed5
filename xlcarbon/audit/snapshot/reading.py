"""Snapshot text back to a workbook, so that it can be compared like any other."""

import json
import math
import re

from xlcarbon.audit.snapshot.writing import COMMENT, HEADER, VERSION
from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.address import Area, parse_a1, parse_area
from xlcarbon.workbook.limits import MAX_CELLS
from xlcarbon.workbook.model import (
    ErrorValue,
    ExternalBook,
    Formula,
    Iteration,
    Sheet,
    Table,
    Value,
    Workbook,
)

_HEADING = re.compile(r'(sheet|inputs of|formulas of|results of) (".*")')
_WORDS: dict[str, Value] = {"TRUE": True, "FALSE": False, "volatile": None, "unknown": None}
_WORDS |= {error.value: error for error in ErrorValue}
_FLAGS = {
    "dates-from-1904": "date1904",
    "manual-calculation": "manual_calculation",
    "precision-as-displayed": "precision_as_displayed",
}
_DECODER = json.JSONDecoder()


def require_snapshot(text: str, source: object) -> None:
    """Refuse text that is no snapshot, or of a later format."""
    match = re.match(rf"\s*{HEADER} ([0-9]{{1,6}})[ \t]*(?:\n|$)", text)
    if not match:
        raise XlcarbonError(f"{source}: not a snapshot; its first line should be `{HEADER} {VERSION}`")
    if int(match[1]) > VERSION:
        raise XlcarbonError(
            f"{source}: snapshot format {match[1]} is newer than this xlcarbon reads; upgrade it"
        )


def parse_snapshot(text: str, source: object) -> Workbook:
    require_snapshot(text, source)
    reader = _Reader()
    for number, line in enumerate(text.split("\n"), 1):
        try:
            reader.read(line.rstrip())
        except (ValueError, LookupError, RecursionError, XlcarbonError) as error:
            conflict = line.startswith(("<<<<<<<", "=======", ">>>>>>>"))
            cause = (
                "is an unresolved merge conflict" if conflict else f"cannot be read: {line.strip()[:60]!r}"
            )
            raise XlcarbonError(f"{source}: line {number} {cause}; record the snapshot again") from error
    return reader.book


def _string(text: str) -> tuple[str, str]:
    """A leading JSON string, and what follows it."""
    if not text.startswith('"'):
        raise ValueError(text)
    value, end = _DECODER.raw_decode(text)
    return value, text[end:].strip()


def _value(text: str) -> Value:
    if text.startswith('"'):
        return _string(text)[0]
    word = text.partition(COMMENT)[0].strip()
    if word in _WORDS:
        return _WORDS[word]
    if not math.isfinite(number := float(word)):
        raise ValueError(word)
    return number


def _formula(text: str) -> str:
    formula = _string(text)[0] if text.startswith('"') else text.partition(COMMENT)[0]
    if not formula.startswith("="):
        raise ValueError(formula)
    return formula[1:]


class _Reader:
    def __init__(self) -> None:
        self.book, self.sheet = Workbook(), Sheet("")
        self.section = ""
        self.cells = 0

    def read(self, line: str) -> None:
        if not line or line.startswith(HEADER):
            return
        if not line[0].isspace():
            self.heading(line)
            return
        word, _, rest = line.strip().partition(" ")
        if self.section == "workbook":
            self.setting(word, rest)
        elif self.section == "sheet":
            self.sheet_setting(word, rest)
        elif self.section == "formulas of":
            self.formulas(self.area(word), rest)
        else:
            self.value(word, rest)

    def heading(self, line: str) -> None:
        if line == "workbook":
            self.section = line
            return
        match = _HEADING.fullmatch(line)
        if not match:
            raise ValueError(line)
        self.section, name = match[1], _string(match[2])[0]
        self.sheet = (
            self.book.sheets.setdefault(name, Sheet(name)) if match[1] == "sheet" else self.book.sheets[name]
        )

    def setting(self, word: str, rest: str) -> None:
        if word == "name":
            name, text = _string(rest)
            self.book.names[name] = _formula(text)
        elif word == "link":
            self.book.external.append(ExternalBook(_string(rest)[0]))
        elif word == "iteration":
            count, delta = rest.split()
            self.book.iteration = Iteration(int(count), float(delta))
        else:
            setattr(self.book, _FLAGS[word], True)

    def sheet_setting(self, word: str, rest: str) -> None:
        if word == "hidden":
            self.sheet.hidden = True
        elif word == "hidden-rows":
            area = self.area("A{}:A{}".format(*rest.split(":")))
            self.sheet.hidden_rows.update(range(area.top, area.bottom + 1))
        elif word == "hidden-columns":
            area = self.area("{}1:{}1".format(*rest.split(":")))
            self.sheet.hidden_columns.update(range(area.left, area.right + 1))
        elif word == "name":
            name, text = _string(rest)
            self.sheet.names[name] = _formula(text)
        elif word == "table":
            name, text = _string(rest)
            address, header_rows, totals_rows, listed = text.split(" ", 3)
            columns = tuple(map(str, json.loads("[" + listed.removeprefix("["))))
            self.book.tables[name] = Table(
                name, self.area(address), columns, int(header_rows), int(totals_rows)
            )
        else:
            raise ValueError(word)

    def formulas(self, area: Area, rest: str) -> None:
        self.cells += (area.bottom - area.top + 1) * (area.right - area.left + 1)
        if self.cells > MAX_CELLS:
            raise ValueError(self.cells)
        kind, _, text = rest.partition(" ")
        if kind in ("array", "spill"):
            formula = Formula(_formula(text), area.top, area.left, area, dynamic=kind == "spill")
            self.sheet.formulas[area.top, area.left] = formula
        else:
            formula = Formula(_formula(rest), area.top, area.left)
            self.sheet.formulas.update(((row, column), formula) for _, row, column in area.cells())

    def value(self, address: str, rest: str) -> None:
        position = parse_a1(address)
        if not position or not self.section:
            raise ValueError(address)
        if (value := _value(rest)) is not None:
            self.sheet.values[position] = value

    def area(self, address: str) -> Area:
        return parse_area(f"sheet!{address}")._replace(sheet=self.sheet.name)
