"""Turn the tokens of a BIFF formula, which are in postfix order, into text ([MS-XLS] 2.5.198)."""

import struct
from collections.abc import Callable
from enum import IntEnum
from typing import ClassVar

from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, column_letters
from xlcarbon.workbook.formula_text import literal
from xlcarbon.workbook.model import Position
from xlcarbon.workbook.xls.functions import BY_NAME, FUNCTIONS, xlsx_spelling
from xlcarbon.workbook.xls.links import Links, Source, Undecodable
from xlcarbon.workbook.xls.records import ERRORS, Cursor, finite


class Binding(IntEnum):
    """How tightly an expression holds together."""

    UNION = 0
    COMPARISON = 1
    JOIN = 2
    SUM = 3
    PRODUCT = 4
    POWER = 5
    PERCENT = 6
    SIGN = 7
    INTERSECTION = 8
    RANGE = 9
    WHOLE = 10


_OPERATORS = {
    0x03: ("+", Binding.SUM),
    0x04: ("-", Binding.SUM),
    0x05: ("*", Binding.PRODUCT),
    0x06: ("/", Binding.PRODUCT),
    0x07: ("^", Binding.POWER),
    0x08: ("&", Binding.JOIN),
    0x09: ("<", Binding.COMPARISON),
    0x0A: ("<=", Binding.COMPARISON),
    0x0B: ("=", Binding.COMPARISON),
    0x0C: (">=", Binding.COMPARISON),
    0x0D: (">", Binding.COMPARISON),
    0x0E: ("<>", Binding.COMPARISON),
    0x0F: (" ", Binding.INTERSECTION),
    0x10: (",", Binding.UNION),
    0x11: (":", Binding.RANGE),
}
_RELATIVE_ROW, _RELATIVE_COLUMN = 0x8000, 0x4000
_ATTRIBUTE_CHOOSE, _ATTRIBUTE_SUM = 0x04, 0x10
_COLUMNS = 256
# Eight times what Excel allows. A damaged file could otherwise make text without bound.
_MAX_TEXT = 65_536
_WHOLE = Binding.WHOLE


def decode(
    data: bytes, size: int, links: Links, tab: int | None, origin: Position | None = None, name: bool = False
) -> str:
    """The text of the formula whose `size` bytes of tokens start `data`. Raises Undecodable.

    A shared formula is written for the cell `origin`, and the formula of a `name` for A1.
    """
    try:
        return _Decoder(data, size, links, tab, origin, name).text()
    except (struct.error, LookupError) as error:
        raise Undecodable("its tokens are damaged") from error


class _Decoder:
    def __init__(
        self, data: bytes, size: int, links: Links, tab: int | None, origin: Position | None, name: bool
    ) -> None:
        self.tokens = Cursor(data[:size], links.encoding)
        # Array constants and lists of areas follow the tokens.
        self.extra = Cursor(data[size:], links.encoding)
        self.links, self.tab, self.origin, self.name = links, tab, origin, name
        self.biff5 = links.encoding is not None
        self.rows = 0x4000 if self.biff5 else 0x10000
        self.stack: list[tuple[str, Binding]] = []

    def text(self) -> str:
        tokens, stack = self.tokens, self.stack
        body = tokens.body
        while tokens.position < len(body):
            code = body[tokens.position]
            tokens.position += 1
            if code in _OPERATORS:
                self._operator(*_OPERATORS[code])
                continue
            # Above 0x20, two bits give the class (reference, value, array), which the text does not show.
            handler = self.HANDLERS.get(code if code < 0x20 else code & 0x1F | 0x20)
            if handler is None:
                raise Undecodable(
                    "it uses a label as a reference" if code == 0x18 else "its tokens are damaged"
                )
            if (operand := handler(self)) is not None:
                stack.append((operand, _WHOLE))
        if len(stack) != 1 or len(stack[0][0]) > _MAX_TEXT:
            raise Undecodable("its tokens are damaged")
        return stack[0][0]

    def _pop(self, at_least: int) -> str:
        """Excel stores every parenthesis as a token; other writers leave some to the order of tokens."""
        text, binding = self.stack.pop()
        if len(text) > _MAX_TEXT:
            raise Undecodable("it is longer than Excel allows")
        return text if binding >= at_least else f"({text})"

    def _operator(self, symbol: str, binding: Binding) -> None:
        right = self._pop(binding + (Binding.UNION < binding < Binding.INTERSECTION))
        self.stack.append((self._pop(binding) + symbol + right, binding))

    def _sign(self, symbol: str) -> None:
        self.stack.append((symbol + self._pop(Binding.SIGN), Binding.SIGN))

    def _percent(self) -> None:
        self.stack.append((self._pop(Binding.PERCENT) + "%", Binding.PERCENT))

    def _attribute(self) -> str | None:
        flags, count = self.tokens.fields("<BH")
        if flags & _ATTRIBUTE_CHOOSE:
            self.tokens.take(2 * count + 2)
        return f"SUM({self._pop(Binding.COMPARISON)})" if flags & _ATTRIBUTE_SUM else None

    def _array(self) -> str:
        self.tokens.take(7)
        columns, rows = self.extra.fields("<BH")
        columns, rows = (columns or _COLUMNS, rows) if self.biff5 else (columns + 1, rows + 1)
        lines = [",".join([literal(self.extra.constant()) for _ in range(columns)]) for _ in range(rows)]
        return "{" + ";".join(lines) + "}"

    def _function(self, number: int, count: int | None) -> str:
        if number != BY_NAME and number not in FUNCTIONS:
            raise Undecodable(f"it calls an Excel 4 macro function (number {number})")
        name, fixed = FUNCTIONS.get(number, ("", None))
        count = fixed if count is None else count
        if count is None:
            # Functions that gained an optional argument later keep their old token without it.
            count = {"WEEKDAY": 1, "TRUNC": 1, "DAYS360": 2, "RANK": 2, "HLOOKUP": 3, "VLOOKUP": 3}[name]
        arguments = [self._pop(Binding.COMPARISON) for _ in range(count)][::-1]
        return f"{name or xlsx_spelling(arguments.pop(0))}({','.join(arguments)})"

    def _varying_function(self) -> str:
        count, number = self.tokens.fields("<BH")
        return self._function(number, count & 0x7F)

    def _name(self) -> str:
        return self.links.name(self.tokens.fields("<H12x" if self.biff5 else "<H2x")[0], self.tab)

    def _foreign_name(self) -> str:
        index, number = self.tokens.fields("<h8xH12x" if self.biff5 else "<HH2x")
        if self.biff5:
            source = Source(own=True) if index < 0 else self.links.sources[index - 1]
        else:
            source = self.links.sources[self.links.spans[index][0]]
        return self.links.foreign_name(source, number, self.tab)

    def _sheets(self) -> str:
        if not self.biff5:
            return self.links.prefix(self.tokens.word())
        index, first, last = self.tokens.fields("<h8xHH")
        return self.links.sheets_prefix(Source(own=index < 0), first, last)

    def _row(self, row: int, flags: int, offsets: bool) -> str:
        if not flags & _RELATIVE_ROW:
            return f"${row + 1}"
        if offsets and self.origin:
            row = (row + self.origin[0] - 1) % self.rows
        elif offsets and row >= self.rows // 2:
            row += MAX_ROW - self.rows
        return str(row + 1)

    def _column(self, flags: int, offsets: bool) -> str:
        column = flags & 0xFF
        if not flags & _RELATIVE_COLUMN:
            return "$" + column_letters(column + 1)
        if offsets and self.origin:
            column = (column + self.origin[1] - 1) % _COLUMNS
        elif offsets and column >= _COLUMNS // 2:
            column += MAX_COLUMN - _COLUMNS
        return column_letters(column + 1)

    def _cell(self, offsets: bool) -> str:
        row, column = self.tokens.fields("<HB" if self.biff5 else "<HH")
        if self.biff5:
            row, column = row & 0x3FFF, column | row & 0xC000
        return self._column(column, offsets) + self._row(row, column, offsets)

    def _area(self, offsets: bool) -> str:
        top, bottom, left, right = self.tokens.fields("<HHBB" if self.biff5 else "<HHHH")
        if self.biff5:
            top, bottom, left, right = (
                top & 0x3FFF,
                bottom & 0x3FFF,
                left | top & 0xC000,
                right | bottom & 0xC000,
            )
        columns = self._column(left, offsets), self._column(right, offsets)
        rows = self._row(top, left, offsets), self._row(bottom, right, offsets)
        if (top, bottom) == (0, self.rows - 1) and not (offsets and (left ^ right) & _RELATIVE_ROW):
            return ":".join(columns)
        if (left & 0xFF, right & 0xFF) == (0, 0xFF) and not (offsets and (left ^ right) & _RELATIVE_COLUMN):
            return ":".join(rows)
        return f"{columns[0]}{rows[0]}:{columns[1]}{rows[1]}"

    def _elsewhere(self, read: Callable[[bool], str], deleted: bool = False) -> str:
        sheets, reference = self._sheets(), read(self.name or self.origin is not None)
        if sheets == "#REF!":
            return sheets
        return sheets + ("#REF!" if deleted else reference)

    def _deleted(self, read: Callable[[bool], str]) -> str:
        read(False)
        return "#REF!"

    def _skip(self, size: int) -> None:
        self.tokens.take(size)

    def _cached_areas(self) -> None:
        self.tokens.take(6)
        if self.extra.more():
            self.extra.take(self.extra.word() * (6 if self.biff5 else 8))

    # Each returns the operand that it makes, if any.
    HANDLERS: ClassVar[dict[int, Callable[["_Decoder"], str | None]]] = {
        0x12: lambda self: self._sign("+"),
        0x13: lambda self: self._sign("-"),
        0x14: _percent,
        0x15: lambda self: f"({self._pop(Binding.UNION)})",
        0x16: lambda self: "",
        0x17: lambda self: literal(self.tokens.short_text()),
        0x19: _attribute,
        0x1C: lambda self: literal(ERRORS[self.tokens.byte()]),
        0x1D: lambda self: literal(bool(self.tokens.byte())),
        0x1E: lambda self: str(self.tokens.word()),
        0x1F: lambda self: literal(finite(self.tokens.fields("<d")[0])),
        0x20: _array,
        0x21: lambda self: self._function(self.tokens.word(), None),
        0x22: _varying_function,
        0x23: _name,
        0x24: lambda self: self._cell(self.name),
        0x25: lambda self: self._area(self.name),
        0x26: _cached_areas,
        0x27: lambda self: self._skip(6),
        0x28: lambda self: self._skip(6),
        0x29: lambda self: self._skip(2),
        0x2A: lambda self: self._deleted(self._cell),
        0x2B: lambda self: self._deleted(self._area),
        0x2C: lambda self: self._cell(True),
        0x2D: lambda self: self._area(True),
        0x2E: lambda self: self._skip(2),
        0x2F: lambda self: self._skip(2),
        0x39: _foreign_name,
        0x3A: lambda self: self._elsewhere(self._cell),
        0x3B: lambda self: self._elsewhere(self._area),
        0x3C: lambda self: self._elsewhere(self._cell, deleted=True),
        0x3D: lambda self: self._elsewhere(self._area, deleted=True),
    }
