"""Read the records of one worksheet."""

import struct
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from xlcarbon.workbook import limits
from xlcarbon.workbook.address import Area, Cell, a1
from xlcarbon.workbook.model import (
    DATA_TABLE,
    LOST_SHARED_FORMULA,
    ErrorValue,
    Formula,
    Position,
    Sheet,
    UnreadableWorkbook,
    Value,
)
from xlcarbon.workbook.xls import tokens
from xlcarbon.workbook.xls.links import Links, Undecodable
from xlcarbon.workbook.xls.records import ERRORS, Cursor, Kind, Record, finite

_CELL = struct.Struct("<HHH")
_DOUBLE = struct.Struct("<d")
_RK = struct.Struct("<Hi")
_PART_OF_GROUP = (b"\x01", b"\x02")
_TEXT_RESULT = 0


@dataclass
class Context:
    """What the sheets of a workbook share."""

    strings: list[str] = field(default_factory=list)
    # By XF index; None is General.
    formats: list[str | None] = field(default_factory=list)
    cells: int = 0


def _rk_number(rk: int) -> float | ErrorValue:
    """A number packed in 30 bits: an integer or the top of a double, perhaps in hundredths."""
    number = float(rk >> 2) if rk & 2 else _DOUBLE.unpack(struct.pack("<4xi", rk & ~3))[0]
    return finite(number / 100 if rk & 1 else number)


def _other_result(kind: int, code: int) -> Value:
    results: dict[int, Value] = {1: bool(code), 2: ERRORS.get(code, ErrorValue.NA), 3: ""}
    return results.get(kind)


class SheetReader:
    def __init__(self, name: str, tab: int, links: Links, context: Context) -> None:
        self.sheet = Sheet(name)
        self.tab, self.links, self.context = tab, links, context
        self.last_formula: Position = (1, 1)
        self.awaits_text: Position | None = None
        # Cells of a shared formula, an array or a data table, with the cell that each points to.
        self.members: dict[Position, Position] = {}
        self.shared: dict[Position, Formula] = {}
        self.arrays: dict[Position, Formula] = {}

    def read(self, records: list[Record]) -> Sheet:
        handlers: dict[int, Callable[[bytes], None]] = {
            Kind.FORMULA: self._formula,
            Kind.STRING: self._text_result,
            Kind.SHARED_FORMULA: self._shared_formula,
            Kind.ARRAY: self._array,
            Kind.TABLE: self._data_table,
            Kind.NUMBER: lambda body: self._put(body, finite(_DOUBLE.unpack_from(body, 6)[0])),
            Kind.RK: lambda body: self._put(body, _rk_number(_RK.unpack_from(body, 4)[1])),
            Kind.MULTIPLE_RK: self._numbers,
            Kind.SHARED_LABEL: self._shared_label,
            Kind.LABEL: self._label,
            Kind.RICH_LABEL: self._label,
            Kind.BOOL_OR_ERROR: lambda body: self._put(body, ERRORS[body[6]] if body[7] else bool(body[6])),
            Kind.ROW: self._row,
            Kind.COLUMN_INFO: self._columns,
            Kind.MERGED_CELLS: self._merged,
            Kind.FILTER_MODE: self._filter_mode,
        }
        if self.links.encoding:
            handlers |= {
                kind: partial(self.links.read, kind) for kind in (Kind.EXTERN_SHEET, Kind.EXTERN_NAME)
            }
        for kind, body in records:
            if kind in handlers:
                handlers[kind](body)
        self._join_groups()
        self._count(len(self.sheet.values))
        return self.sheet

    def _count(self, cells: int) -> None:
        self.context.cells += cells
        limits.refuse_past(self.context.cells, limits.MAX_CELLS, "cells")

    def _put(self, body: bytes, value: Value) -> None:
        row, column, style = _CELL.unpack_from(body)
        self._put_at((row + 1, column + 1), style, value)

    def _put_at(self, position: Position, style: int, value: Value) -> None:
        if position[1] > 256:
            raise UnreadableWorkbook(f"damaged: {Cell(self.sheet.name, *position)} is outside the grid")
        if value is not None:
            self.sheet.values[position] = value
        formats = self.context.formats
        if style < len(formats) and (number_format := formats[style]):
            self.sheet.number_formats[position] = number_format

    def _numbers(self, body: bytes) -> None:
        row, first, _ = _CELL.unpack_from(body)
        for column, (style, rk) in enumerate(_RK.iter_unpack(body[4:-2]), first + 1):
            self._put_at((row + 1, column), style, _rk_number(rk))
        limits.refuse_past(self.context.cells + len(self.sheet.values), limits.MAX_CELLS, "cells")

    def _shared_label(self, body: bytes) -> None:
        self._put(body, self.context.strings[int.from_bytes(body[6:10], "little")])

    def _label(self, body: bytes) -> None:
        self._put(body, Cursor(body, self.links.encoding, 6).long_text())

    def _formula(self, body: bytes) -> None:
        row, column, style = _CELL.unpack_from(body)
        self.last_formula = position = (row + 1, column + 1)
        self.awaits_text = None
        value: Value
        if body[12:14] != b"\xff\xff":
            value = finite(_DOUBLE.unpack_from(body, 6)[0])
        elif body[6] == _TEXT_RESULT:
            value, self.awaits_text = "", position
        else:
            value = _other_result(body[6], body[8])
        self._put_at(position, style, value)
        if body[22:23] in _PART_OF_GROUP and len(body) >= 27:
            row, column = struct.unpack_from("<HH", body, 23)
            self.members[position] = (row + 1, column + 1)
            # Holds the cell's place in reading order until its group is known.
            self.sheet.formulas[position] = _LOST
        else:
            self.sheet.formulas[position] = self._decoded(body, 20, position)

    def _decoded(
        self, body: bytes, start: int, position: Position, shared: bool = False, array: Area | None = None
    ) -> Formula:
        size = int.from_bytes(body[start : start + 2], "little")
        try:
            text = tokens.decode(body[start + 2 :], size, self.links, self.tab, position if shared else None)
        except Undecodable as reason:
            return Formula("", *position, array, problem=f"the formula cannot be read: {reason}")
        return Formula(text, *position, array)

    def _text_result(self, body: bytes) -> None:
        if self.awaits_text:
            self.sheet.values[self.awaits_text] = Cursor(body, self.links.encoding).long_text()
            self.awaits_text = None

    def _shared_formula(self, body: bytes) -> None:
        # Its cells point to the one that it follows, which need not be the corner of its range.
        formula = self.shared[self.last_formula] = self._decoded(body, 8, self.last_formula, shared=True)
        self.shared.setdefault(self.members.get(self.last_formula, self.last_formula), formula)

    def _filled(self, body: bytes) -> Area:
        top, bottom, left, right = struct.unpack_from("<HHBB", body)
        area = Area(self.sheet.name, top + 1, left + 1, max(top, bottom) + 1, max(left, right) + 1)
        self._count((area.bottom - top) * (area.right - left) - 1)
        return area

    def _array(self, body: bytes) -> None:
        area = self._filled(body)
        self.arrays[area.top, area.left] = self._decoded(body, 12, (area.top, area.left), array=area)

    def _data_table(self, body: bytes) -> None:
        area = self._filled(body)
        flags, row, column, second_row, second_column = struct.unpack_from("<5H", body, 6)
        first, second = a1(row + 1, (column & 0xFF) + 1), a1(second_row + 1, (second_column & 0xFF) + 1)
        inputs = f"{first},{second}" if flags & 8 else f"{first}," if flags & 4 else f",{first}"
        self.arrays[area.top, area.left] = Formula(
            f"TABLE({inputs})", area.top, area.left, area, problem=DATA_TABLE
        )

    def _join_groups(self) -> None:
        formulas = self.sheet.formulas
        for position, first in self.members.items():
            if first not in self.arrays:
                formulas[position] = self.shared.get(first) or Formula(
                    "", *position, problem=LOST_SHARED_FORMULA
                )
            elif position == first:
                formulas[position] = self.arrays[first]
            else:
                del formulas[position]

    def _row(self, body: bytes) -> None:
        row, flags = struct.unpack_from("<H10xB", body)
        if flags & 0x20:
            self.sheet.hidden_rows.add(row + 1)

    def _columns(self, body: bytes) -> None:
        first, last, _, _, flags = struct.unpack_from("<4HB", body)
        if flags & 1:
            self.sheet.hidden_columns.update(range(first + 1, min(last, 255) + 2))

    def _merged(self, body: bytes) -> None:
        count = min(int.from_bytes(body[:2], "little"), (len(body) - 2) // 8)
        for top, bottom, left, right in struct.iter_unpack("<4H", body[2 : 2 + 8 * count]):
            if top <= bottom and left <= min(right, 255):
                self.sheet.merged.append(
                    Area(self.sheet.name, top + 1, left + 1, bottom + 1, min(right, 255) + 1)
                )

    def _filter_mode(self, body: bytes) -> None:
        self.sheet.filtered = True


_LOST = Formula("", 1, 1, problem=LOST_SHARED_FORMULA)
