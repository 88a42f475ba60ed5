"""A workbook as snapshot text.

Headings start a line and entries are indented, so git names the sheet and section above every hunk.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from xlcarbon.audit.diff.alignment import link_name
from xlcarbon.audit.diff.axis import spans
from xlcarbon.audit.diff.names import definitions
from xlcarbon.audit.diff.version import SheetVersion, Version
from xlcarbon.audit.runs import corners, rectangles
from xlcarbon.audit.shapes import Shape
from xlcarbon.formula.printer import to_text
from xlcarbon.workbook.address import Area, Cell, a1, column_letters
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import Value, Workbook

VERSION = 1
HEADER = "xlcarbon snapshot"
COMMENT = "  # "

# Results lose their last digits, in which spreadsheet programs differ.
_INPUT_DIGITS, _RESULT_DIGITS = 15, 12
_LABEL_LENGTH = 48
_VOLATILE = re.compile(r"\b(?:NOW|TODAY|RAND[A-Z]*|CELL|INFO)\(", re.IGNORECASE)


class Snapshot(NamedTuple):
    text: str
    # Formulas whose result is neither saved nor calculable.
    unknown: tuple[Cell, ...]


def take_snapshot(book: Workbook) -> Snapshot:
    writer = _Writer(Version(book))
    lines = [f"{HEADER} {VERSION}", *_section("workbook", writer.workbook())]
    for sheet in writer.version.sheets.values():
        name, labels = quoted(sheet.sheet.name), _labels(sheet)
        lines += ["", f"sheet {name}", *(f"  {entry}" for entry in writer.sheet(sheet))]
        lines += _section(f"inputs of {name}", writer.inputs(sheet, labels))
        lines += _section(f"formulas of {name}", writer.formulas(sheet, labels))
        lines += _section(f"results of {name}", writer.results(sheet, labels))
    return Snapshot("\n".join(lines) + "\n", tuple(writer.unknown))


def quoted(text: str) -> str:
    """A JSON string on one line, with whatever cannot be seen escaped."""
    written = json.dumps(text, ensure_ascii=False)
    if written.isprintable():
        return written
    return "".join(
        character if character.isprintable() else json.dumps(character)[1:-1] for character in written
    )


def _section(heading: str, entries: Iterator[str]) -> list[str]:
    lines = [f"  {entry}" for entry in entries]
    return ["", heading, *lines] if lines else []


def _value(value: Value, digits: int) -> str:
    if isinstance(value, float):
        return f"{value + 0.0:.{digits}g}"
    return quoted(value) if isinstance(value, str) else str(value).upper()


def _formula(text: str) -> str:
    plain = text.isprintable() and COMMENT not in text + " " and not text.endswith(" ")
    return "=" + text if plain else quoted("=" + text)


def _areas(shape: Shape, cells: list[Cell]) -> list[Area]:
    """Text that cannot be parsed stands for itself alone, as its references could not be moved."""
    return rectangles(cells) if shape.tree else [area for cell in cells for area in rectangles([cell])]


def _labels(sheet: SheetVersion) -> dict[int, str]:
    """Comments that tell a reviewer what each row is about."""
    return {row: COMMENT + quoted(text[:_LABEL_LENGTH].rstrip())[1:-1] for row, text in sheet.labels.items()}


class _Writer:
    def __init__(self, version: Version) -> None:
        self.version, self.book = version, version.book
        self.unknown: list[Cell] = []
        self.names: defaultdict[str, list[str]] = defaultdict(list)
        for sheet, name, text in definitions(self.book):
            self.names[sheet].append(f"name {quoted(name)} {_formula(text)}")
        self.volatile = self._volatile_cells()

    def workbook(self) -> Iterator[str]:
        book = self.book
        flags = {
            "dates-from-1904": book.date1904,
            "manual-calculation": book.manual_calculation,
            "precision-as-displayed": book.precision_as_displayed,
        }
        yield from (flag for flag, on in flags.items() if on)
        if book.iteration:
            yield f"iteration {book.iteration.count} {book.iteration.delta:.15g}"
        yield from (f"link {quoted(link_name(link))}" for link in book.external)
        yield from self.names[""]

    def sheet(self, version: SheetVersion) -> Iterator[str]:
        sheet = version.sheet
        if sheet.hidden:
            yield "hidden"
        for first, last in spans(sheet.hidden_rows & {row for row, _ in version.outline}):
            yield f"hidden-rows {first}:{last}"
        for first, last in spans(sheet.hidden_columns & {column for _, column in version.outline}):
            yield f"hidden-columns {column_letters(first)}:{column_letters(last)}"
        for name, table in sorted(self.book.tables.items()):
            if table.area.sheet == sheet.name:
                columns = ", ".join(map(quoted, table.columns))
                layout = f"{corners(table.area)} {table.header_rows} {table.totals_rows}"
                yield f"table {quoted(name)} {layout} [{columns}]"
        yield from self.names[sheet.name]

    def inputs(self, sheet: SheetVersion, labels: dict[int, str]) -> Iterator[str]:
        for position in sorted(sheet.inputs):
            value = sheet.inputs[position]
            label = "" if isinstance(value, str) else labels.get(position[0], "")
            yield f"{a1(*position)} {_value(value, _INPUT_DIGITS)}{label}"

    def formulas(self, sheet: SheetVersion, labels: dict[int, str]) -> Iterator[str]:
        copies: defaultdict[Shape, list[Cell]] = defaultdict(list)
        blocks: list[tuple[Area, str]] = []
        for position, formula in sheet.sheet.formulas.items():
            cell = sheet.cell(position)
            if formula.array:
                blocks.append((formula.array, "spill " if formula.dynamic else "array "))
            else:
                copies[sheet.shapes[position]].append(cell)
        blocks += [(area, "") for shape, cells in copies.items() for area in _areas(shape, cells)]
        for area, kind in sorted(blocks):
            cell = Cell(area.sheet, area.top, area.left)
            tree = self.version.calculator.tree(cell)
            text = to_text(tree, cell.row, cell.column) if tree else formula_at(self.book, cell) or ""
            yield f"{corners(area)} {kind}{_formula(text)}{labels.get(cell.row, '')}"

    def results(self, sheet: SheetVersion, labels: dict[int, str]) -> Iterator[str]:
        for position in sorted(sheet.calculated):
            cell = sheet.cell(position)
            if cell in self.volatile:
                written = "volatile"
            elif (result := self.version.result(cell)) is None:
                written = "unknown"
                self.unknown.append(cell)
            else:
                written = _value(result, _RESULT_DIGITS)
            yield f"{a1(*position)} {written}{labels.get(position[0], '')}"

    def _volatile_cells(self) -> set[Cell]:
        """Results that change with every save. Finding them takes a calculation, so seek a cause first."""
        texts = {formula.text for sheet in self.book.sheets.values() for formula in sheet.formulas.values()}
        if not any(map(_VOLATILE.search, texts.union(*self.names.values()))):
            return set()
        self.version.calculator.calculate_all()
        return set(self.version.calculator.volatile)
