"""What formula tokens refer to by index: sheets, names, add-ins and linked workbooks."""

import struct
from dataclasses import dataclass, field

from xlcarbon.workbook.address import column_letters, parse_a1, quote_sheet
from xlcarbon.workbook.model import ExternalBook
from xlcarbon.workbook.xls.records import Cursor, Kind

_THIS_BOOK, _ADD_INS = 0x0401, 0x3A01
_NO_SHEET = 0xFFFE


class Undecodable(Exception):
    """A formula that has no text in .xlsx terms. The message says why."""


@dataclass
class Source:
    """This workbook, the add-ins, a linked workbook, or a DDE link."""

    own: bool = False
    add_ins: bool = False
    book: ExternalBook | None = None
    # The `[1]` of a linked workbook.
    label: str = ""
    sheets: list[str] = field(default_factory=list)
    # With the 1-based sheet of their scope, or 0.
    names: list[tuple[str, int]] = field(default_factory=list)


@dataclass
class Links:
    encoding: str | None
    tabs: list[str] = field(default_factory=list)
    # This workbook's, with the 1-based tab of their scope, or 0.
    names: list[tuple[str, int]] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    external: list[ExternalBook] = field(default_factory=list)
    # Source, first sheet, last sheet.
    spans: list[tuple[int, int, int]] = field(default_factory=list)
    _prefixes: dict[int, str] = field(default_factory=dict)
    _stored_sheet: int = 0

    def read(self, kind: int, body: bytes) -> None:
        """Take in a record, if it is one of those that describe links."""
        cursor = Cursor(body, self.encoding)
        if kind == Kind.SUP_BOOK:
            self.sources.append(self._source(cursor))
        elif kind == Kind.EXTERN_SHEET and self.encoding:
            self.sources.append(Source(own=body[1:2] in b"\2\3\4", add_ins=body[1:] == b":"))
        elif kind == Kind.EXTERN_SHEET:
            count = min(cursor.word(), len(body) // 6)
            self.spans += struct.iter_unpack("<HHH", cursor.take(6 * count))
        elif kind == Kind.EXTERN_NAME and self.sources:
            self._read_name(self.sources[-1], cursor)
        elif kind == Kind.XCT and not self.encoding:
            self._stored_sheet = cursor.fields("<HH")[1] if len(body) >= 4 else 0
        elif kind == Kind.CRN and self.sources:
            self._read_stored_values(self.sources[-1], cursor)

    def _source(self, cursor: Cursor) -> Source:
        sheets, length = cursor.fields("<HH")
        if not cursor.more():
            return Source(own=length == _THIS_BOOK, add_ins=length == _ADD_INS)
        path = cursor.text(length)
        if not sheets and "\3" in path and not path.startswith("\1"):
            return Source()
        names = [cursor.long_text() for _ in range(sheets)]
        self.external.append(ExternalBook(_decoded_path(path), {name: {} for name in names}))
        return Source(book=self.external[-1], label=f"[{len(self.external)}]", sheets=names)

    def _read_name(self, source: Source, cursor: Cursor) -> None:
        _, scope, _ = cursor.fields("<HHH")
        name = xlsx_name(cursor.short_text())
        source.names.append((name, scope))
        target = _name_target(source, cursor.body[cursor.position + 2 :])
        if source.book and target and scope <= len(source.sheets):
            source.book.names[f"{source.sheets[scope - 1]}!{name}" if scope else name] = target

    def _read_stored_values(self, source: Source, cursor: Cursor) -> None:
        if source.book is None or self._stored_sheet >= len(source.sheets):
            return
        values = source.book.sheets[source.sheets[self._stored_sheet]]
        last, first, row = cursor.fields("<BBH")
        for column in range(first, last + 1):
            if cursor.more() and (value := cursor.constant()) is not None:
                values[row + 1, column + 1] = value

    def prefix(self, span: int) -> str:
        """What stands before a reference to another sheet: `Sheet!`, `First:Last!` or `[1]Sheet!`."""
        if span not in self._prefixes:
            index, first, last = self.spans[span]
            self._prefixes[span] = self.sheets_prefix(self.sources[index], first, last)
        return self._prefixes[span]

    def sheets_prefix(self, source: Source, first: int, last: int) -> str:
        if not source.own and not source.book:
            raise Undecodable("a link to another file or program, without stored values")
        if first >= _NO_SHEET or last >= _NO_SHEET:
            return "#REF!"
        sheets = self.tabs if source.own else source.sheets
        return _prefix(source.label, [sheets[first]] if first == last else [sheets[first], sheets[last]])

    def name(self, number: int, tab: int | None) -> str:
        """A defined name as a formula on the 0-based `tab` must write it."""
        if number < 1:
            raise IndexError(number)
        name, scope = self.names[number - 1]
        return name if scope == 0 or scope - 1 == tab else _prefix("", [self.tabs[scope - 1]]) + name

    def foreign_name(self, source: Source, number: int, tab: int | None) -> str:
        if source.own:
            return self.name(number, tab)
        if not source.add_ins and not source.book:
            raise Undecodable("a link to another file or program, without stored values")
        name, scope = source.names[number - 1]
        if source.add_ins:
            return name
        return _prefix(source.label, [source.sheets[scope - 1]] if scope else []) + name


def xlsx_name(name: str) -> str:
    """`GWP100` is a name in the narrow grid of an .xls and a cell in an .xlsx, which writes `_GWP100`."""
    return "_" + name if parse_a1(name) else name.replace(" ", "_")


def _prefix(label: str, sheets: list[str]) -> str:
    text = label + ":".join(sheets)
    plain = all(quote_sheet(sheet) == sheet for sheet in sheets)
    return f"{text}!" if plain else "'" + text.replace("'", "''") + "'!"


def _name_target(source: Source, tokens: bytes) -> str | None:
    """The cell or range that a name of a linked workbook stands for."""
    if len(tokens) == 9 and tokens[0] == 0x3A:
        sheet, _, top, left = struct.unpack_from("<4H", tokens, 1)
        corners = [(top, left)]
    elif len(tokens) == 13 and tokens[0] == 0x3B:
        sheet, _, top, bottom, left, right = struct.unpack_from("<6H", tokens, 1)
        corners = [(top, left), (bottom, right)]
    else:
        return None
    if sheet >= len(source.sheets):
        return None
    cells = [f"${column_letters((column & 0xFF) + 1)}${row + 1}" for row, column in corners]
    return _prefix("", [source.sheets[sheet]]) + ":".join(cells)


def _decoded_path(path: str) -> str:
    """A file name from its encoding with control characters ([MS-XLS] 2.5.277)."""
    if not path.startswith("\1"):
        return path.lstrip("\0\2")
    path = path[1:]
    if path.startswith("\5"):
        return path[2:]
    if path.startswith("\1"):
        path = "\\\\" + path[2:] if path[1:2] == "@" else f"{path[1:2]}:\\{path[2:]}"
    return path.translate({2: "\\", 3: "\\", 4: "..\\", 6: "", 7: "", 8: ""})
