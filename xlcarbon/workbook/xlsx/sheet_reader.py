"""Read one worksheet part."""

import re
from dataclasses import dataclass
from math import isfinite
from xml.etree.ElementTree import Element

from xlcarbon.workbook import limits
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, Area, Cell, column_number, parse_a1
from xlcarbon.workbook.dates import serial_of_iso
from xlcarbon.workbook.model import (
    DATA_TABLE,
    ERRORS_BY_TEXT,
    LOST_SHARED_FORMULA,
    ErrorValue,
    Formula,
    Position,
    Sheet,
    UnreadableWorkbook,
    Value,
)
from xlcarbon.workbook.xlsx import plain, text
from xlcarbon.workbook.xlsx.package import Package, parse_xml

_ROW = re.compile(r"<row(?=[^<>]*hidden)([^<>]*+)>")


@dataclass
class Context:
    """What the sheets of a workbook share."""

    strings: list[str]
    # By style index; None is General.
    formats: list[str | None]
    # The `cm` indexes that mark a dynamic array.
    dynamic: set[str]
    date1904: bool
    cells: int = 0

    def count(self, cells: int) -> None:
        self.cells += cells
        limits.refuse_past(self.cells, limits.MAX_CELLS, "cells")

    def value(self, kind: str, raw: str, inline: str = "") -> Value:
        """The value of a cell of type `kind`. Raises ValueError or IndexError."""
        if kind == "s":
            if "-" in raw:
                raise IndexError(raw)
            return self.strings[int(raw)] if raw else None
        if kind == "str":
            return text.decode(raw)
        if kind == "inlineStr":
            return text.flatten(inline) if inline else text.decode(raw) or None
        if not (raw := raw.strip()):
            return None
        if kind == "b":
            return raw.lower() not in ("0", "false")
        if kind == "e":
            return ERRORS_BY_TEXT.get(raw, ErrorValue.VALUE)
        if kind == "d":
            return serial_of_iso(raw, self.date1904)
        number = float(text.decode(raw))
        return number if isfinite(number) else ErrorValue.NUM


def area_of(sheet: str, reference: str) -> Area:
    start, _, end = reference.partition(":")
    first, last = parse_a1(start), parse_a1(end or start)
    if not first or not last:
        raise UnreadableWorkbook(f"damaged: sheet {sheet!r} has the range {reference!r:.30}")
    (top, bottom), (left, right) = sorted((first[0], last[0])), sorted((first[1], last[1]))
    return Area(sheet, top, left, bottom, right)


def read_sheet(package: Package, part: str, name: str, context: Context) -> Sheet:
    counted = context.cells
    data = _counted_bytes(package, part, counted)
    try:
        split: plain.Split | None = plain.split(data, "sheetData")
        sheet = _Scanner(name, context).scan(split)
    except plain.NotPlain:
        context.cells = counted
        split = plain.respell(data, "sheetData", part)
        try:
            sheet = _Scanner(name, context).scan(split)
        except plain.NotPlain:
            raise UnreadableWorkbook(
                f"damaged: sheet {name!r} has a cell that is not laid out as one"
            ) from None
    _read_layout(sheet, parse_xml(split.head() + split.tail() if split else data, part))
    return sheet


def _counted_bytes(package: Package, part: str, cells: int) -> bytes:
    """Unpack a sheet, stopping as soon as it is seen to hold too many cells."""
    if package.entry(part).file_size < 16 * limits.MEGABYTE:
        return package.xml_bytes(part)
    for block in package.xml_blocks(part):
        cells += block.count(b"</c>") + block.count(b"</x:c>")
        limits.refuse_past(cells, limits.MAX_CELLS, "cells")
    return package.xml_bytes(part)


def _read_layout(sheet: Sheet, root: Element) -> None:
    for merge in root.iterfind("mergeCells/mergeCell"):
        sheet.merged.append(area_of(sheet.name, merge.get("ref", "")))
    for columns in root.iterfind("cols/col"):
        if text.is_true(columns.get("hidden")):
            first, last = int(columns.get("min", 1)), int(columns.get("max", 0))
            sheet.hidden_columns.update(range(max(first, 1), min(last, MAX_COLUMN) + 1))
    sheet.filtered = has_filter(root)


def has_filter(root: Element) -> bool:
    return root.find("autoFilter/filterColumn/*") is not None


class _Scanner:
    def __init__(self, name: str, context: Context) -> None:
        self.sheet = Sheet(name)
        self.context = context
        # Cells repeat a few spellings of their attributes, so each is interpreted once.
        self.cell_kinds: dict[str, tuple[str, str | None]] = {}
        self.followers: dict[str, Formula] = {}
        self.shared: dict[str, Formula] = {}
        self.orphans: list[tuple[Position, str]] = []

    def scan(self, split: plain.Split | None) -> Sheet:
        for chunk in split.chunks(b"</row>") if split else ():
            cells = plain.scan_cells(chunk)
            self.context.count(len(cells))
            self._read_cells(cells)
            if "hidden" in chunk:
                self._read_hidden_rows(chunk)
        for position, group in self.orphans:
            lost = Formula("", *position, problem=LOST_SHARED_FORMULA)
            self.sheet.formulas[position] = self.shared.get(group, lost)
        return self.sheet

    def _read_hidden_rows(self, chunk: str) -> None:
        for row in map(text.attributes, _ROW.findall(chunk)):
            if text.is_true(row.get("hidden")):
                if "r" not in row:
                    raise plain.NotPlain
                self.sheet.hidden_rows.add(int(row["r"]))

    def _read_cells(self, cells: list[tuple[str, ...]]) -> None:
        values, formulas, formats = self.sheet.values, self.sheet.formulas, self.sheet.number_formats
        kinds, followers, value_of = self.cell_kinds, self.followers, self.context.value
        last_digits, row, stored = "", 0, len(values)
        value: Value
        for letters, digits, attributes, formula_attributes, formula, raw, inline in cells:
            if digits != last_digits:
                last_digits, row = digits, int(digits)
            position = (row, column := column_number(letters))
            if not 0 < row <= MAX_ROW or column > MAX_COLUMN:
                raise UnreadableWorkbook(f"damaged: {Cell(self.sheet.name, *position)} is outside the grid")
            kind, number_format = kinds.get(attributes) or self._kind(attributes)
            try:
                if kind != "n" or not raw or not isfinite(value := float(raw)):
                    value = value_of(kind, raw, inline)
            except (ValueError, IndexError):
                value = self._odd_value(kind, raw, position)
            if formula_attributes:
                if found := (not formula and followers.get(formula_attributes)) or self._formula(
                    position, attributes, formula_attributes, formula
                ):
                    formulas[position] = found
            elif formula:
                formulas[position] = Formula(_formula_text(formula), row, column)
            elif value is None:
                continue
            if value is not None:
                values[position] = value
                stored += 1
            if number_format:
                formats[position] = number_format
        if stored != len(values):
            raise UnreadableWorkbook(f"damaged: sheet {self.sheet.name!r} has two values for one cell")

    def _odd_value(self, kind: str, raw: str, position: Position) -> Value:
        if kind == "n" and not raw.strip():
            return None
        raise UnreadableWorkbook(
            f"damaged: {Cell(self.sheet.name, *position)} holds {raw!r:.30}, which does not fit its type"
        )

    def _kind(self, raw: str) -> tuple[str, str | None]:
        attributes = text.attributes(raw)
        style, formats = int(attributes.get("s") or 0), self.context.formats
        found = attributes.get("t", "n"), formats[style] if 0 <= style < len(formats) else None
        self.cell_kinds[raw] = found
        return found

    def _formula(
        self, position: Position, cell_attributes: str, raw_attributes: str, raw: str
    ) -> Formula | None:
        attributes = text.attributes(raw_attributes)
        kind = attributes.get("t")
        if kind == "shared":
            return self._shared(position, attributes.get("si", ""), raw_attributes, raw)
        if kind == "dataTable":
            inputs = attributes.get("r1", ""), attributes.get("r2", "")
            across = text.is_true(attributes.get("dtr")) or text.is_true(attributes.get("dt2D"))
            call = f"TABLE({','.join(inputs if across else reversed(inputs))})"
            return Formula(call, *position, array=self._filled(position, attributes), problem=DATA_TABLE)
        if not raw:
            # Excel marks the other cells of a volatile array with an empty formula.
            return None
        if kind == "array":
            dynamic = text.attributes(cell_attributes).get("cm") in self.context.dynamic
            return Formula(_formula_text(raw), *position, self._filled(position, attributes), dynamic)
        return Formula(_formula_text(raw), *position)

    def _shared(self, position: Position, group: str, raw_attributes: str, raw: str) -> Formula | None:
        if raw:
            formula = Formula(_formula_text(raw), *position)
            if "ref" in raw_attributes and group in self.shared:
                self.followers.clear()
            if "ref" in raw_attributes or group not in self.shared:
                self.shared[group] = formula
            return formula
        if group not in self.shared:
            self.orphans.append((position, group))
            return None
        self.followers[raw_attributes] = self.shared[group]
        return self.shared[group]

    def _filled(self, position: Position, attributes: dict[str, str]) -> Area:
        if "ref" not in attributes:
            return Area(self.sheet.name, *position, *position)
        area = area_of(self.sheet.name, attributes["ref"])
        if (area.top, area.left) != position:
            return Area(self.sheet.name, *position, *position)
        self.context.count((area.bottom - area.top + 1) * (area.right - area.left + 1) - 1)
        return area


def _formula_text(raw: str) -> str:
    return text.decode(raw).removeprefix("=")
