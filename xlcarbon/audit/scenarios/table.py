"""Which column of a scenarios file sets which cells, and the values of each scenario."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from xlcarbon.audit.assignments import find_cells, resolve_inputs
from xlcarbon.audit.scenarios.entries import BadEntry, Notation, find_decimal_mark
from xlcarbon.audit.scenarios.text import read_delimited
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.text import printable
from xlcarbon.workbook.address import Area, Cell, column_letters
from xlcarbon.workbook.model import Value, Workbook

# As many columns as a sheet has.
MAX_COLUMNS = 16_384
LABEL_HEADINGS = (
    *("scenario", "label", "name", "id", "case", "run", "description"),
    *("note", "notes", "comment", "comments", "remark", "remarks"),
)


class Field(NamedTuple):
    """A column of the file."""

    place: int
    heading: str
    # Empty for a column that is only carried through.
    cells: list[Cell]
    # What its first cell holds in the workbook.
    old: Value = None


class ScenarioTable:
    """Every entry is checked at once, so that a fault in the last row costs no calculation."""

    def __init__(
        self, path: Path, calculator: Calculator, labels: Sequence[str] = (), decimal: str | None = None
    ) -> None:
        self._path, self._calculator, self._book = path, calculator, calculator.book
        self._labels = {label.strip().casefold() for label in labels}
        scopes = (self._book.names, *(sheet.names for sheet in self._book.sheets.values()))
        self._names = {name.casefold() for scope in scopes for name in scope}
        self._file, (self._header_line, headings) = read_delimited(path, self._is_heading)
        if len(headings) > MAX_COLUMNS:
            raise XlcarbonError(f"{path}: more than the limit of {MAX_COLUMNS:,} columns")
        if unknown := sorted(self._labels - {heading.casefold() for heading in headings}):
            raise XlcarbonError(printable(f"--label {unknown[0]}: {path} has no such column"))
        self.fields = [self._field(at, heading) for at, heading in enumerate(headings) if heading or not at]
        self.inputs = self._distinct_inputs()
        entries = (row[field.place] for _, row in self._rows() for field in self.fields if field.cells)
        mark = decimal or find_decimal_mark(entries, self._file.delimiter)
        self._notation = Notation(mark, decimal is not None, self._book.date1904)
        self.count, self.warnings = self._survey()

    @property
    def is_ascii(self) -> bool:
        return self._file.text.isascii()

    def __iter__(self) -> Iterator[list[Value]]:
        """For each scenario, the value of each field."""
        value = self._notation.value
        for line, row in self._rows():
            values = []
            try:
                for field in self.fields:
                    values.append(value(row[field.place], field.old) if field.cells else row[field.place])
            except BadEntry as error:
                raise XlcarbonError(
                    printable(f"{self._path}, line {line}, {field.heading}: {error}")
                ) from None
            yield values

    def input_values(self, values: Sequence[Value]) -> list[Value]:
        """A scenario's values in the order of `inputs`."""
        return [value for field, value in zip(self.fields, values, strict=True) for _ in field.cells]

    def _is_heading(self, text: str) -> bool:
        word = text.casefold()
        return (
            word in LABEL_HEADINGS
            or word in self._labels
            or word in self._names
            or bool(_area(self._book, text))
        )

    def _field(self, place: int, heading: str) -> Field:
        word = heading.casefold()
        # A first column without a heading holds row names, as pandas and R write them.
        if not word or word in self._labels or (word in LABEL_HEADINGS and word not in self._names):
            return Field(place, heading, [])
        try:
            cells = find_cells(self._book, self._calculator, _target(heading))
        except XlcarbonError as error:
            hint = "" if "!" in heading else f". To carry the column through, add --label {heading[:60]!r}"
            message = f"{self._path}, line {self._header_line}: {error}{hint}"
            raise XlcarbonError(printable(message.replace("?. ", "? "))) from error
        shown = str(cells[0]) if _area(self._book, heading) else heading
        return Field(place, shown, cells, self._calculator.value(cells[0]))

    def _distinct_inputs(self) -> list[Cell]:
        owners: dict[Cell, Field] = {}
        for field in self.fields:
            for cell in field.cells:
                if owners.setdefault(cell, field) is not field:
                    columns = " and ".join(column_letters(each.place + 1) for each in (owners[cell], field))
                    raise XlcarbonError(printable(f"{self._path}: columns {columns} both set {cell}"))
        if not owners:
            raise XlcarbonError(f"{self._path}: no column names an input cell, as in Sheet!A1")
        return list(owners)

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        places = {field.place for field in self.fields}
        width = max(places) + 1
        for line, row in self._file.rows(after=self._header_line):
            if len(row) != width or len(places) < width:
                if stray := [text for at, text in enumerate(row) if text and at not in places]:
                    message = f"{self._path}, line {line}: {stray[0][:60]!r} stands under no heading"
                    raise XlcarbonError(printable(message))
                row += [""] * (width - len(row))
            yield line, row

    def _survey(self) -> tuple[int, list[str]]:
        """How many scenarios there are, and what the user may not have meant."""
        count = 0
        largest: list[Value] = []
        for count, values in enumerate(self, 1):  # noqa: B007
            largest = list(map(_more_suspect, largest, values)) if largest else values
        if not count:
            raise XlcarbonError(f"{self._path}: no scenarios below the header")
        pairs = zip(map(str, self.inputs), self.input_values(largest), strict=True)
        warnings = resolve_inputs(self._book, self._calculator, pairs).warnings
        if self._file.guessed:
            warnings.append(
                f"{self._path} is not in UTF-8; if its text comes out wrong, save it as CSV UTF-8"
            )
        if isinstance(values[0], str) and values[0].casefold() in ("total", "totals", "sum"):
            warnings.append(f"the last row, {values[0]}, was run as a scenario too")
        return count, warnings


def _more_suspect(first: Value, second: Value) -> Value:
    """Text where a number belongs, or else the larger number, which may be a percentage without its sign."""
    if isinstance(first, float) and isinstance(second, float):
        return max(first, second)
    return second if isinstance(second, str) else first


def _target(heading: str) -> str:
    """A spreadsheet that saves `'My sheet'!A1` drops the first quote."""
    heading = heading.removeprefix("=")
    return "'" + heading if "'!" in heading and not heading.startswith("'") else heading


def _area(book: Workbook, text: str) -> Area | None:
    with suppress(XlcarbonError):
        return book.area(_target(text))
    return None


def find_outputs(calculator: Calculator, targets: Sequence[str]) -> dict[str, Cell]:
    """The cells that addresses, ranges, defined names and bound quantities mean, by their headings."""
    outputs: dict[str, Cell] = {}
    for target in targets:
        if area := _area(calculator.book, target):
            if (area.bottom - area.top + 1) * (area.right - area.left + 1) + len(outputs) > MAX_COLUMNS:
                raise XlcarbonError(printable(f"{target}: more than the limit of {MAX_COLUMNS:,} outputs"))
            outputs |= {str(cell): cell for cell in area.cells()}
        else:
            cells = find_cells(calculator.book, calculator, target)
            outputs |= {target: cells[0]} if len(cells) == 1 else {f"{target} {cell}": cell for cell in cells}
    return outputs
