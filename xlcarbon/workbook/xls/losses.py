"""What an .xls holds that its conversion to .xlsx does not carry."""

from collections import defaultdict

from xlcarbon.workbook.xls.reader import Globals
from xlcarbon.workbook.xls.records import Kind, substream

_SHEET_KINDS = {1: "Excel 4 macro sheets", 2: "chart sheets", 6: "VBA macros"}
_FEATURES = {
    Kind.NOTE: "comments",
    Kind.HYPERLINK: "hyperlinks",
    Kind.CONDITIONAL_FORMAT: "conditional formats",
    Kind.NEWER_CONDITIONAL_FORMAT: "conditional formats",
    Kind.VALIDATION: "data validation",
    Kind.AUTO_FILTER_INFO: "filters",
    Kind.FILTER_MODE: "filters",
    Kind.LIST: "lists (tables), whose cells are carried",
    Kind.PIVOT_VIEW: "pivot tables, whose cells are carried",
    Kind.QUERY_TABLE: "data queries, whose cells are carried",
    Kind.SCENARIO: "scenarios",
    Kind.BACKGROUND_PICTURE: "pictures",
}
# By the type in an OBJ record. A comment's box is counted with its NOTE record.
_OBJECTS = {5: "charts", 8: "pictures", 25: None, **dict.fromkeys((7, *range(11, 21)), "form controls")}


def losses(stream: bytes, header: Globals) -> list[str]:
    """One line for each kind of thing, with the sheets that have it."""
    places: dict[str, dict[str, None]] = defaultdict(dict)
    for tab in header.tabs:
        if tab.kind:
            places[_SHEET_KINDS.get(tab.kind, "sheets of an unknown kind")][tab.name] = None
            continue
        for kind, body in substream(stream, tab.offset, header.end_of(tab)):
            if feature := _feature(kind, body):
                places[feature][tab.name] = None
    lost = [f"{feature} ({', '.join(sheets)})" for feature, sheets in places.items()]
    if header.bodies(Kind.VBA_PROJECT) and not header.bodies(Kind.NO_MACROS):
        lost.insert(0, "VBA macros")
    if any(any(body) for body in header.bodies(Kind.PROTECT)):
        lost.append("workbook protection")
    return [*lost, "print settings and document properties"]


def _feature(kind: int, body: bytes) -> str | None:
    if kind == Kind.OBJECT:
        return _OBJECTS.get(int.from_bytes(body[4:6], "little"), "shapes and text boxes")
    if kind == Kind.PROTECT and any(body):
        return "sheet protection"
    return _FEATURES.get(kind)
