"""Read an .xlsx or .xlsm, transitional or strict."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from xlcarbon.workbook import limits
from xlcarbon.workbook.address import parse_a1
from xlcarbon.workbook.model import (
    ExternalBook,
    Iteration,
    Position,
    Sheet,
    Table,
    UnreadableWorkbook,
    Value,
    Workbook,
)
from xlcarbon.workbook.number_formats import format_code
from xlcarbon.workbook.placeholders import drop_placeholders
from xlcarbon.workbook.xlsx import plain
from xlcarbon.workbook.xlsx.package import Package, relationship_id
from xlcarbon.workbook.xlsx.sheet_reader import Context, area_of, has_filter, read_sheet
from xlcarbon.workbook.xlsx.text import decode, escape_markup, flatten, is_true, unescape

_STRING_ITEM = re.compile(
    r'<si>(?:<t(?: xml:space="preserve")?>([^<]*+)</t>|((?:[^<]++|<(?!/?si\b))*+))</si>|<si ?/>'
)
# That library calculates nothing, and saves 0 for every result.
_MARKS_OF_XLSXWRITER = ("fileVersion[@rupBuild='4505']", "calcPr[@fullCalcOnLoad='1']")


class Tab(NamedTuple):
    name: str
    # None for a chart, dialog or macro sheet, which has no cells to calculate.
    part: str | None
    hidden: bool


def read_xlsx(package: Package, main: str) -> Workbook:
    root = package.xml(main)
    if root.tag != "workbook":
        raise UnreadableWorkbook("an Office document, but not a spreadsheet")
    book = Workbook(format="xlsm" if _is_macro_enabled(package) else "xlsx")
    _read_settings(book, root)
    context = Context(
        strings=[item for part in package.related(main, "sharedStrings") for item in _strings(package, part)],
        formats=[code for part in package.related(main, "styles") for code in _formats(package.xml(part))],
        dynamic={i for part in package.related(main, "sheetMetadata") for i in _dynamic(package.xml(part))},
        date1904=book.date1904,
    )
    all_tabs = tabs(package, main, root)
    for tab in all_tabs:
        if tab.part:
            sheet = book.sheets[tab.name] = read_sheet(package, tab.part, tab.name, context)
            sheet.hidden = tab.hidden
            for part in package.related(tab.part, "table"):
                _read_table(book, sheet, package.xml(part))
    _read_names(book, root, all_tabs)
    links = package.relationships(main)
    for reference in root.iterfind("externalReferences/externalReference"):
        link = links.get(relationship_id(reference))
        stored = link and link.target in package and _external_book(package, link.target, context)
        book.external.append(stored or ExternalBook(""))
    if all(root.find(mark) is not None for mark in _MARKS_OF_XLSXWRITER):
        drop_placeholders(book, 0.0)
    return book


def tabs(package: Package, main: str, root: Element) -> list[Tab]:
    links = package.relationships(main)
    found = []
    for sheet in root.iterfind("sheets/sheet"):
        name, identifier = unescape(sheet.get("name", "")), relationship_id(sheet)
        # Modules of Excel 5 are listed as sheets, with an empty id.
        if identifier and identifier not in links:
            raise UnreadableWorkbook(f"damaged: the part of sheet {name!r} is missing")
        part = links[identifier].target if identifier and links[identifier].kind == "worksheet" else None
        found.append(Tab(name, part, sheet.get("state", "visible") != "visible"))
    limits.refuse_past(len(found), limits.MAX_SHEETS, "sheets")
    for what in ([tab.name for tab in found], [tab.part for tab in found if tab.part]):
        if len(set(what)) < len(what):
            raise UnreadableWorkbook("damaged: it lists a sheet twice")
    return found


def _is_macro_enabled(package: Package) -> bool:
    return "[Content_Types].xml" in package and any(
        "macroEnabled.main" in entry.get("ContentType", "") for entry in package.xml("[Content_Types].xml")
    )


def _read_settings(book: Workbook, root: Element) -> None:
    book.date1904 = any(is_true(settings.get("date1904")) for settings in root.iterfind("workbookPr"))
    for settings in root.iterfind("calcPr"):
        book.manual_calculation = settings.get("calcMode") == "manual"
        book.precision_as_displayed = not is_true(settings.get("fullPrecision", "1"))
        if is_true(settings.get("iterate")):
            book.iteration = Iteration(
                int(settings.get("iterateCount", 100)), float(settings.get("iterateDelta", 0.001))
            )


def _strings(package: Package, part: str) -> list[str]:
    data = package.xml_bytes(part)
    limits.refuse_past(data.count(b"<si"), limits.MAX_CELLS, "texts")
    try:
        return _scan_strings(plain.split(data, "sst"))
    except plain.NotPlain:
        split = plain.respell(data, "sst", part)
    try:
        return _scan_strings(split) if split else []
    except plain.NotPlain:
        raise UnreadableWorkbook(f"damaged: {part} is not a list of texts") from None


def _scan_strings(split: plain.Split) -> list[str]:
    strings: list[str] = []
    for chunk in split.chunks(b"</si>"):
        items = _STRING_ITEM.findall(chunk)
        if len(items) != chunk.count("<si") or plain.has_prefixed_tags(chunk):
            raise plain.NotPlain
        strings += [flatten(runs) if runs else decode(simple) for simple, runs in items]
    return strings


def _formats(styles: Element) -> Iterator[str | None]:
    custom = {
        int(entry.get("numFmtId", 0)): unescape(entry.get("formatCode", ""))
        for entry in styles.iterfind("numFmts/numFmt")
    }
    for style in styles.iterfind("cellXfs/xf"):
        yield format_code(int(style.get("numFmtId", 0)), custom)


def _dynamic(metadata: Element) -> Iterator[str]:
    """The cell-metadata indexes that mark a formula as spilling."""
    kinds = [kind.get("name") for kind in metadata.iterfind("metadataTypes/metadataType")]
    properties = metadata.findall("futureMetadata[@name='XLDAPR']/bk//dynamicArrayProperties")
    for index, block in enumerate(metadata.iterfind("cellMetadata/bk"), 1):
        for record in block:
            kind, entry = int(record.get("t", 0)) - 1, int(record.get("v", 0))
            if kinds[kind : kind + 1] == ["XLDAPR"] and all(
                is_true(flags.get("fDynamic")) for flags in properties[entry : entry + 1]
            ):
                yield str(index)


def _read_table(book: Workbook, sheet: Sheet, table: Element) -> None:
    name = unescape(table.get("displayName") or table.get("name", ""))
    book.tables[name] = Table(
        name,
        area_of(sheet.name, table.get("ref", "")),
        tuple(unescape(column.get("name", "")) for column in table.iterfind("tableColumns/tableColumn")),
        int(table.get("headerRowCount", 1)),
        int(table.get("totalsRowCount", 0)),
    )
    sheet.filtered |= has_filter(table)


def _read_names(book: Workbook, root: Element, all_tabs: list[Tab]) -> None:
    scopes = {str(i): book.sheets[tab.name].names for i, tab in enumerate(all_tabs) if tab.part}
    for entry in root.iterfind("definedNames/definedName"):
        scope = entry.get("localSheetId")
        names = book.names if scope is None else scopes.get(scope)
        if names is not None and entry.text:
            names[unescape(entry.get("name", ""))] = unescape(entry.text).removeprefix("=")


def _external_book(package: Package, part: str, context: Context) -> ExternalBook | None:
    """None for a DDE or OLE link."""
    source = package.xml(part).find("externalBook")
    if source is None:
        return None
    link = package.relationships(part).get(relationship_id(source))
    book = ExternalBook(link.target if link else "")
    names = [unescape(sheet.get("val", "")) for sheet in source.iterfind("sheetNames/sheetName")]
    book.sheets = {name: {} for name in names}
    scopes: dict[str | None, str] = {str(index): f"{name}!" for index, name in enumerate(names)}
    scopes[None] = ""
    for entry in source.iterfind("definedNames/definedName"):
        scope = scopes.get(entry.get("sheetId"))
        if (refers_to := entry.get("refersTo")) and scope is not None:
            book.names[scope + unescape(entry.get("name", ""))] = unescape(refers_to).removeprefix("=")
    for data in source.iterfind("sheetDataSet/sheetData"):
        index = int(data.get("sheetId", 0))
        if 0 <= index < len(names):
            book.sheets[names[index]].update(_stored_values(data, context))
    return book


def _stored_values(data: Element, context: Context) -> Iterator[tuple[Position, Value]]:
    for cell in data.iterfind("row/cell"):
        kind = cell.get("t", "n")
        value = context.value("str" if kind == "s" else kind, escape_markup(cell.findtext("v", "")))
        if (position := parse_a1(cell.get("r", ""))) and value is not None:
            yield position, value
