"""Read an .xls."""

import codecs
import struct
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from xlcarbon.workbook import limits
from xlcarbon.workbook.model import (
    UNREADABLE_NAME,
    Iteration,
    UnreadableWorkbook,
    Workbook,
)
from xlcarbon.workbook.number_formats import format_code
from xlcarbon.workbook.placeholders import drop_placeholders
from xlcarbon.workbook.xls import tokens
from xlcarbon.workbook.xls.container import workbook_stream
from xlcarbon.workbook.xls.links import Links, Undecodable, xlsx_name
from xlcarbon.workbook.xls.records import Cursor, Kind, Record, substream
from xlcarbon.workbook.xls.sheet_reader import Context, SheetReader

_BIFF8 = b"\x00\x06"
_WORKSHEET = 0
_BUILT_IN_NAMES = [
    "Consolidate_Area",
    "Auto_Open",
    "Auto_Close",
    "Extract",
    "Database",
    "Criteria",
    "Print_Area",
    "Print_Titles",
    "Recorder",
    "Data_Form",
    "Auto_Activate",
    "Auto_Deactivate",
    "Sheet_Title",
    "_FilterDatabase",
]
_NAME_IS_BUILT_IN = 0x20
_CODE_PAGES = {367: "ascii", 1200: "cp1252", 10000: "mac_roman", 10007: "mac_cyrillic", 32768: "mac_roman"}


class Tab(NamedTuple):
    name: str
    offset: int
    # 0 visible, 1 hidden, 2 hidden from the Unhide dialog too.
    visibility: int
    # 0 worksheet, 1 macro sheet, 2 chart, 6 VBA module.
    kind: int


class Globals(NamedTuple):
    """The first substream, which describes the whole workbook."""

    records: list[Record]
    # The code page of a BIFF5 file; None for BIFF8.
    encoding: str | None
    tabs: list[Tab]

    def bodies(self, kind: int) -> list[bytes]:
        return [body for found, body in self.records if found == kind]

    def end_of(self, tab: Tab) -> int | None:
        """Where the next sheet starts, so that no damaged file has the same records read many times."""
        return min((other.offset for other in self.tabs if other.offset > tab.offset), default=None)


def read_globals(stream: bytes) -> Globals:
    if stream[:1] == b"\x09" and stream[1:2] in (b"\0", b"\2", b"\4"):
        raise UnreadableWorkbook("a file of Excel 4 or earlier; open it in LibreOffice and save it as .xlsx")
    records = substream(stream, 0)
    encoding = None if stream[4:6] == _BIFF8 else _encoding(dict(records).get(Kind.CODE_PAGE, b""))
    tabs = []
    for kind, body in records:
        if kind == Kind.BOUND_SHEET:
            cursor = Cursor(body, encoding)
            offset, visibility, sheet_kind = cursor.fields("<IBB")
            tabs.append(Tab(cursor.short_text(), offset, visibility & 3, sheet_kind))
    limits.refuse_past(len(tabs), limits.MAX_SHEETS, "sheets")
    if not tabs:
        raise UnreadableWorkbook("damaged: it lists no sheets")
    worksheets = [tab for tab in tabs if tab.kind == _WORKSHEET]
    if min(len({tab.name for tab in worksheets}), len({tab.offset for tab in worksheets})) < len(worksheets):
        raise UnreadableWorkbook("damaged: it lists a sheet twice")
    return Globals(records, encoding, tabs)


def _encoding(code_page: bytes) -> str:
    number = int.from_bytes(code_page[:2], "little")
    try:
        return codecs.lookup(_CODE_PAGES.get(number, f"cp{number}")).name
    except LookupError:
        return "cp1252"


def read_xls(data: bytes) -> Workbook:
    stream = workbook_stream(data)
    header = read_globals(stream)
    links = Links(header.encoding, [tab.name for tab in header.tabs])
    for kind, body in header.records:
        links.read(kind, body)
    definitions = [_definition(body, header.encoding) for body in header.bodies(Kind.NAME)]
    links.names = [(definition.name, definition.scope) for definition in definitions]
    book = Workbook(format="xls", external=links.external)
    context = Context(_shared_strings(header), number_formats(header))
    settings = dict(header.records)
    for index, tab in enumerate(header.tabs):
        if tab.kind == _WORKSHEET:
            records = substream(stream, tab.offset, header.end_of(tab))
            # In BIFF5 each sheet has its own list of links.
            own_links = replace(links, sources=[]) if header.encoding else links
            book.sheets[tab.name] = SheetReader(tab.name, index, own_links, context).read(records)
            book.sheets[tab.name].hidden = tab.visibility != 0
            settings = dict(records[:20]) | settings
    _read_settings(book, settings)
    _read_names(book, definitions, links)
    # xlwt calculates nothing, and saves empty text for every result.
    drop_placeholders(book, "")
    return book


def _shared_strings(header: Globals) -> list[str]:
    strings: list[str] = []
    for body in header.bodies(Kind.SHARED_STRINGS):
        cursor = Cursor(body, None)
        _, count = cursor.fields("<II")
        # Some writers overstate the count. A cell that needs a missing text is refused when it is read.
        with suppress(struct.error):
            while len(strings) < count:
                strings.append(cursor.long_text())
    return strings


def number_formats(header: Globals) -> list[str | None]:
    """By XF index; None is General."""
    cursors = [Cursor(body, header.encoding) for body in header.bodies(Kind.FORMAT)]
    custom = {cursor.word(): cursor.varying_text() for cursor in cursors}
    return [format_code(int.from_bytes(body[2:4], "little"), custom) for body in header.bodies(Kind.XF)]


def _read_settings(book: Workbook, records: dict[int, bytes]) -> None:
    def number(kind: int, default: int) -> int:
        return int.from_bytes(records[kind][:2], "little") if kind in records else default

    book.date1904 = number(Kind.DATE_1904, 0) == 1
    book.precision_as_displayed = number(Kind.PRECISION, 1) == 0
    book.manual_calculation = number(Kind.CALC_MODE, 1) == 0
    if number(Kind.ITERATION, 0):
        delta = struct.unpack("<d", records[Kind.DELTA])[0] if Kind.DELTA in records else 0.001
        book.iteration = Iteration(number(Kind.CALC_COUNT, 100), delta)


class _Definition(NamedTuple):
    name: str
    scope: int
    tokens: bytes
    size: int


def _definition(body: bytes, encoding: str | None) -> _Definition:
    cursor = Cursor(body, encoding)
    flags, length, size, scope = cursor.fields("<HxBH2xH4x")
    name = cursor.text(length)
    if flags & _NAME_IS_BUILT_IN and name:
        code = ord(name[0])
        name = "_xlnm." + (_BUILT_IN_NAMES[code] + name[1:] if code < len(_BUILT_IN_NAMES) else name)
    return _Definition(xlsx_name(name), scope, body[cursor.position :], size)


def _read_names(book: Workbook, definitions: list[_Definition], links: Links) -> None:
    scopes = {0: book.names} | {
        number: book.sheets[tab].names for number, tab in enumerate(links.tabs, 1) if tab in book.sheets
    }
    for name, scope, data, size in definitions:
        # A name without a formula stands for a macro, and `_xlfn.` for a newer function.
        if not size or scope not in scopes or name.startswith("_xlfn."):
            continue
        try:
            scopes[scope][name] = tokens.decode(data, size, links, scope - 1 if scope else None, name=True)
        except Undecodable:
            scopes[scope][name] = UNREADABLE_NAME
