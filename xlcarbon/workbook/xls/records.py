"""The records of a BIFF stream, and the strings and constants inside them ([MS-XLS] 2.3 to 2.5)."""

import struct
from math import isfinite
from typing import Any, Final

from xlcarbon.workbook.model import ErrorValue, UnreadableWorkbook, Value


class Kind:
    """Record numbers. Plain integers, since they are compared once or more for each cell."""

    FORMULA: Final = 0x0006
    EOF: Final = 0x000A
    CALC_COUNT: Final = 0x000C
    CALC_MODE: Final = 0x000D
    PRECISION: Final = 0x000E
    DELTA: Final = 0x0010
    ITERATION: Final = 0x0011
    PROTECT: Final = 0x0012
    EXTERN_SHEET: Final = 0x0017
    NAME: Final = 0x0018
    NOTE: Final = 0x001C
    DATE_1904: Final = 0x0022
    EXTERN_NAME: Final = 0x0023
    FILE_PASS: Final = 0x002F
    CONTINUE: Final = 0x003C
    CODE_PAGE: Final = 0x0042
    XCT: Final = 0x0059
    CRN: Final = 0x005A
    OBJECT: Final = 0x005D
    COLUMN_INFO: Final = 0x007D
    BOUND_SHEET: Final = 0x0085
    FILTER_MODE: Final = 0x009B
    AUTO_FILTER_INFO: Final = 0x009D
    SCENARIO: Final = 0x00AF
    PIVOT_VIEW: Final = 0x00B0
    MULTIPLE_RK: Final = 0x00BD
    VBA_PROJECT: Final = 0x00D3
    RICH_LABEL: Final = 0x00D6
    XF: Final = 0x00E0
    MERGED_CELLS: Final = 0x00E5
    BACKGROUND_PICTURE: Final = 0x00E9
    SHARED_STRINGS: Final = 0x00FC
    SHARED_LABEL: Final = 0x00FD
    QUERY_TABLE: Final = 0x01AD
    SUP_BOOK: Final = 0x01AE
    CONDITIONAL_FORMAT: Final = 0x01B0
    HYPERLINK: Final = 0x01B8
    NO_MACROS: Final = 0x01BD
    VALIDATION: Final = 0x01BE
    NUMBER: Final = 0x0203
    LABEL: Final = 0x0204
    BOOL_OR_ERROR: Final = 0x0205
    STRING: Final = 0x0207
    ROW: Final = 0x0208
    ARRAY: Final = 0x0221
    TABLE: Final = 0x0236
    RK: Final = 0x027E
    FORMAT: Final = 0x041E
    SHARED_FORMULA: Final = 0x04BC
    BOF: Final = 0x0809
    LIST: Final = 0x0872
    NEWER_CONDITIONAL_FORMAT: Final = 0x0879


ERRORS = {
    0x00: ErrorValue.NULL,
    0x07: ErrorValue.DIV0,
    0x0F: ErrorValue.VALUE,
    0x17: ErrorValue.REF,
    0x1D: ErrorValue.NAME,
    0x24: ErrorValue.NUM,
    0x2A: ErrorValue.NA,
    0x2B: ErrorValue.GETTING_DATA,
}
HEADER = struct.Struct("<HH")
Record = tuple[int, bytes]


class Continued(bytes):
    """The body of a record together with its CONTINUE records."""

    # Where each of them starts, last first.
    breaks: list[int]


def substream(stream: bytes, position: int, end: int | None = None) -> list[Record]:
    """The records from the BOF at `position` to its EOF, without those of embedded charts."""
    records: list[Record] = []
    continuations: dict[int, list[bytes]] = {}
    depth, last, unpack = 0, min(end or len(stream), len(stream)) - 4, HEADER.unpack_from
    if stream[position : position + 2] != b"\x09\x08":
        raise UnreadableWorkbook("damaged or cut short (a sheet is not where the file says)")
    while position <= last:
        kind, size = unpack(stream, position)
        position += 4 + size
        if kind == Kind.BOF:
            depth += 1
        elif kind == Kind.EOF:
            depth -= 1
            if not depth:
                return _joined(records, continuations)
        elif depth == 1:
            if kind != Kind.CONTINUE:
                records.append((kind, stream[position - size : position]))
            elif records:
                continuations.setdefault(len(records) - 1, []).append(stream[position - size : position])
    raise UnreadableWorkbook("damaged or cut short (it ends in the middle of a sheet)")


def _joined(records: list[Record], continuations: dict[int, list[bytes]]) -> list[Record]:
    for index, pieces in continuations.items():
        kind, first = records[index]
        body = Continued(b"".join((first, *pieces)))
        body.breaks, end = [], len(body)
        for piece in reversed(pieces):
            end -= len(piece)
            body.breaks.append(end)
        records[index] = kind, body
    return records


def finite(number: float) -> float | ErrorValue:
    return number if isfinite(number) else ErrorValue.NUM


class Cursor:
    """Reads a record's fields in turn. Past its end, raises struct.error."""

    def __init__(self, body: bytes, encoding: str | None, position: int = 0) -> None:
        """`encoding` is the code page of a BIFF5 file, and None for BIFF8, whose text is Unicode."""
        self.body, self.encoding, self.position = body, encoding, position
        self._breaks = list(body.breaks) if isinstance(body, Continued) else []

    def more(self) -> bool:
        return self.position < len(self.body)

    def fields(self, layout: str) -> tuple[Any, ...]:
        values = struct.unpack_from(layout, self.body, self.position)
        self.position += struct.calcsize(layout)
        return values

    def take(self, size: int) -> bytes:
        if self.position + size > len(self.body):
            raise struct.error("a record is shorter than its content")
        self.position += size
        return self.body[self.position - size : self.position]

    def byte(self) -> int:
        return self.take(1)[0]

    def word(self) -> int:
        return int.from_bytes(self.take(2), "little")

    def short_text(self) -> str:
        return self.text(self.byte())

    def long_text(self) -> str:
        return self.text(self.word())

    def varying_text(self) -> str:
        """Text whose length takes one byte in BIFF5 and two in BIFF8."""
        return self.short_text() if self.encoding else self.long_text()

    def text(self, length: int) -> str:
        if self.encoding:
            return self.take(length).decode(self.encoding, "replace")
        if not length and not self.more():
            return ""
        flags = self.byte()
        skipped = 4 * self.word() if flags & 8 else 0
        skipped += self.fields("<I")[0] if flags & 4 else 0
        text = self._characters(length, flags & 1)
        self.position += skipped
        return text

    def _characters(self, length: int, wide: int) -> str:
        """Where text runs into a CONTINUE record, that starts with a new flag for its width."""
        breaks, units = self._breaks, b""
        while breaks and breaks[-1] < self.position:
            breaks.pop()
        while True:
            crosses = bool(breaks) and breaks[-1] < self.position + (length << wide)
            count = max(breaks.pop() - self.position, 0) >> wide if crosses else length
            piece = self.take(count << wide)
            units += piece if wide else piece.decode("latin-1").encode("utf-16-le")
            if not crosses:
                return units.decode("utf-16-le", "replace")
            length, wide = length - count, self.byte() & 1

    def constant(self) -> Value:
        """An element of an array constant, or a stored value of a linked workbook."""
        kind = self.byte()
        if kind == 1:
            return finite(self.fields("<d")[0])
        if kind == 2:
            return self.varying_text()
        code = self.take(8)[0]
        return {0: None, 4: bool(code), 16: ERRORS.get(code, ErrorValue.NA)}[kind]
