"""The parts of a package that a set of edits changes."""

import re
from collections.abc import Mapping

from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.edits import SheetEdits
from xlcarbon.workbook.model import UnreadableWorkbook
from xlcarbon.workbook.xlsx import text
from xlcarbon.workbook.xlsx.package import Package, relationships_part
from xlcarbon.workbook.xlsx.reader import tabs
from xlcarbon.workbook.xlsx.sheet_patch import patch_sheet

CONTENT_TYPES = "[Content_Types].xml"
# Excel refuses a file whose name and declared type disagree.
MAIN_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
    ".xltx": "application/vnd.openxmlformats-officedocument.spreadsheetml.template.main+xml",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
    ".xltm": "application/vnd.ms-excel.template.macroEnabled.main+xml",
    ".xlam": "application/vnd.ms-excel.addin.macroEnabled.main+xml",
}
# In a workbook part, the names come after the last of these.
_BEFORE_NAMES = re.compile(r"</(\w+:|)(?:sheets|functionGroups|externalReferences)\s*>")


class Patch:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.main = package.main_part() or ""
        # None for a part to leave out.
        self.changed: dict[str, bytes | None] = {}

    def _text(self, part: str) -> str:
        return (self.changed.get(part) or self.package.xml_bytes(part)).decode()

    def _replace(self, part: str, content: str) -> None:
        if content != self._text(part):
            self.changed[part] = content.encode()

    def edit_cells(self, edits: Mapping[str, SheetEdits]) -> None:
        for tab in tabs(self.package, self.main, self.package.xml(self.main)):
            if tab.part and tab.name in edits:
                self.changed[tab.part] = patch_sheet(
                    self.package.xml_bytes(tab.part), tab.part, edits[tab.name]
                )

    def drop_calculation_chain(self) -> None:
        """Excel rebuilds a missing chain, but calls the file damaged if one lists a cell with no formula."""
        for part in self.package.related(self.main, "calcChain"):
            self.changed[part] = None
            listing = relationships_part(self.main)
            self._replace(listing, _without("Relationship", "/calcChain", self._text(listing)))
            self._replace(CONTENT_TYPES, _without("Override", ".calcChain+xml", self._text(CONTENT_TYPES)))

    def define_names(self, names: Mapping[str, str]) -> None:
        """Add names of workbook scope, in place of any that are spelled alike."""
        taken = {name.casefold() for name in names}

        def unless_redefined(entry: re.Match[str]) -> str:
            attributes = text.attributes(entry[1])
            redefined = text.decode(attributes.get("name", "")).casefold() in taken
            return "" if redefined and "localSheetId" not in attributes else entry[0]

        content = re.sub(
            r"<(?:\w+:)?definedName(\s[^<>]*)>[^<]*</[^<>]*>", unless_redefined, self._text(self.main)
        )
        content = re.sub(r"<(?:\w+:)?definedNames\s*/>", "", content)
        anchors = list(_BEFORE_NAMES.finditer(content))
        if not anchors:
            raise UnreadableWorkbook("damaged: it lists no sheets")
        prefix = anchors[-1][1]
        entries = "".join(
            f'<{prefix}definedName name="{text.encode_attribute(name)}">'
            f"{text.encode(formula.removeprefix('='))}</{prefix}definedName>"
            for name, formula in names.items()
        )
        place = content.find(f"</{prefix}definedNames")
        if place < 0:
            place, entries = anchors[-1].end(), f"<{prefix}definedNames>{entries}</{prefix}definedNames>"
        self._replace(self.main, content[:place] + entries + content[place:])

    def declare_type(self, suffix: str) -> None:
        """Make the declared type agree with the new file's name."""
        if suffix not in MAIN_TYPES or CONTENT_TYPES not in self.package:
            return
        kinds = {link.kind for link in self.package.relationships(self.main).values()}
        if suffix.endswith("x") and kinds & {"vbaProject", "xlMacrosheet", "xlIntlMacrosheet"}:
            raise XlcarbonError(
                f"the workbook has macros, which an {suffix} cannot hold; name the output .xlsm"
            )
        any_type = "|".join(map(re.escape, MAIN_TYPES.values()))
        self._replace(CONTENT_TYPES, re.sub(any_type, MAIN_TYPES[suffix], self._text(CONTENT_TYPES)))

    def losses(self) -> list[str]:
        signed = self.changed and self.package.related("", "origin")
        return ["the validity of its digital signature"] if signed else []


def _without(tag: str, ending: str, content: str) -> str:
    """Remove the empty elements `tag` that have an attribute with this ending."""
    element = rf"""<(?:\w+:)?{tag}\s[^<>]*{re.escape(ending)}["'][^<>]*>(?:\s*</(?:\w+:)?{tag}>)?"""
    return re.sub(element, "", content)
