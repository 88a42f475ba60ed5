"""Edit a workbook in memory as a spreadsheet program would, moving references with their cells.

It works on formula text and shares no code with the comparison that it tests.
"""

import re
from copy import deepcopy
from dataclasses import replace

from tests.support import book_of
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, Cell, column_letters, column_number, parse_a1
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import Formula

ROWS, COLUMNS = 0, 1

_CORNER = r"\$?[A-Z]{1,3}\$?[1-9]\d*"
_REFERENCE = re.compile(
    rf"""
    "(?:[^"]|"")*"
    | (?P<sheet>(?:'(?:[^']|'')+'|(?:\[\d+\])?[\w.]+)!)?
      (?P<area>{_CORNER}(?::{_CORNER})?|\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}}|\$?\d+:\$?\d+)(?![\w(.!\[])
    | '(?:[^']|'')+' | \[[^\[\]]*\] | [\w.]+
    """,
    re.VERBOSE,
)


def edited(book, sheet, **cells):
    book = deepcopy(book)
    new, target = book_of({sheet: cells}).sheets[sheet], book.sheets[sheet]
    for address in cells:
        target.values.pop(parse_a1(address), None)
        target.formulas.pop(parse_a1(address), None)
    target.values |= new.values
    target.formulas |= new.formulas
    return book


def insert(book, sheet, axis, at, count=1):
    return _relocate(book, sheet, axis, lambda line: line + count * (line >= at))


def delete(book, sheet, axis, at, count=1):
    return _relocate(
        book, sheet, axis, lambda line: line if line < at else line - count if line >= at + count else None
    )


def move(book, sheet, axis, first, last, to):
    """Cut lines `first` to `last`, and insert them so that the first becomes line `to`."""
    order = [line for line in range(1, max(last, to + last - first) + 1) if not first <= line <= last]
    order[to - 1 : to - 1] = range(first, last + 1)
    places = {line: place for place, line in enumerate(order, 1)}
    return _relocate(book, sheet, axis, lambda line: places.get(line, line))


def _relocate(book, target, axis, place):
    def position(name, at):
        line = place(at[axis]) if name == target else at[axis]
        return line and ((line, at[1]) if axis == ROWS else (at[0], line))

    def span(first, last):
        if last in ((65_536, MAX_ROW), (MAX_COLUMN,))[axis]:
            return place(first) or first, last
        while first <= last and not place(first):
            first += 1
        while first <= last and not place(last):
            last -= 1
        return sorted((place(first), place(last))) if first <= last else None

    def area(old):
        if old is None or old.sheet != target:
            return old
        ends = span(old[1 + axis], old[3 + axis]) or (old[1 + axis], old[3 + axis])
        return old._replace(**dict(zip((("top", "bottom"), ("left", "right"))[axis], ends, strict=True)))

    def reference(match, home):
        named = (match["sheet"] or "")[:-1]
        sheet = named[1:-1].replace("''", "'") if named.startswith("'") else named or home
        pattern, read, write = ((r"\d+", int, str), ("[A-Z]+", column_number, column_letters))[axis]
        lines = [read(found) for found in re.findall(pattern, match["area"] or "")]
        if sheet != target or not lines:
            return match[0]
        ends = span(min(lines), max(lines))
        if not ends:
            return "#REF!"
        ends = iter(ends)
        return (match["sheet"] or "") + re.sub(pattern, lambda _: write(next(ends)), match["area"])

    def rewritten(text, home):
        return _REFERENCE.sub(lambda match: reference(match, home), text)

    sheets = {}
    for name, sheet in book.sheets.items():
        formulas = {}
        for at, formula in sheet.formulas.items():
            if new := position(name, at):
                text = formula_at(book, Cell(name, *at))
                touched = name == target or target.replace("'", "''") in text
                formulas[new] = (
                    Formula(rewritten(text, name), *new, area(formula.array)) if touched else formula
                )
        hidden = ("hidden_rows", "hidden_columns")[axis]
        sheets[name] = replace(
            sheet,
            formulas=formulas,
            values={new: value for at, value in sheet.values.items() if (new := position(name, at))},
            names={key: rewritten(text, name) for key, text in sheet.names.items()},
            **{hidden: set(filter(None, map(place, getattr(sheet, hidden))))} if name == target else {},
        )
    names = {key: rewritten(text, None) for key, text in book.names.items()}
    tables = {key: replace(table, area=area(table.area)) for key, table in book.tables.items()}
    return replace(book, sheets=sheets, names=names, tables=tables)
