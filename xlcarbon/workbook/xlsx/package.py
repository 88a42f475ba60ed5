"""The zip container of an .xlsx: its parts, their relationships and their XML."""

import codecs
import io
import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, fromstring
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from xlcarbon.workbook import limits
from xlcarbon.workbook.model import UnreadableWorkbook

_ENCODING = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["'][^>]*\?>""")
_PROLOG = re.compile(rb"(?:\s+|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)
DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


class Relationship(NamedTuple):
    # The last word of the type, which transitional and strict files share.
    kind: str
    # A part's name, or the address of something outside the package.
    target: str


def relationship_id(element: Element) -> str:
    return next((value for name, value in element.items() if name.endswith("}id")), "")


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", name + ".rels")


def parse_xml(data: bytes, part: str) -> Element:
    """A tree whose tags have no namespace, so that strict and transitional files read alike."""
    limits.refuse_past_size(len(data), limits.MAX_TREE_BYTES, part)
    limits.refuse_past(data.count(b"<"), limits.MAX_TREE_ELEMENTS, f"XML tags in {part}")
    try:
        root = fromstring(data)
    except ParseError as error:
        raise UnreadableWorkbook(f"damaged: {part} is not valid XML ({error})") from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        entries = archive.infolist()
        limits.refuse_past(len(entries), limits.MAX_PARTS, "parts")
        unpacked = sum(entry.file_size for entry in entries)
        limits.refuse_past_size(unpacked, limits.MAX_UNPACKED_BYTES, "its unpacked size")
        if any(entry.flag_bits & 1 for entry in entries):
            raise UnreadableWorkbook("a password-protected zip archive; unpack the workbook first")
        if any(entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for entry in entries):
            raise UnreadableWorkbook("a zip archive packed in a way that spreadsheets are not")
        self._entries = {self._key(entry.filename): entry for entry in entries}

    @staticmethod
    def _key(part: str) -> str:
        return unquote(part).replace("\\", "/").lstrip("/").lower()

    def __contains__(self, part: str) -> bool:
        return self._key(part) in self._entries

    def entry(self, part: str) -> ZipInfo:
        if part not in self:
            raise UnreadableWorkbook(f"damaged: the part {part} is missing")
        return self._entries[self._key(part)]

    def blocks(self, part: str) -> Iterator[bytes]:
        """The part a little at a time, never more than its declared size."""
        entry = self.entry(part)
        if entry.file_size > max(
            limits.PACKING_RATIO_FROM_BYTES, limits.MAX_PACKING_RATIO * entry.compress_size
        ):
            raise UnreadableWorkbook(
                f"too large: {part} unpacks to over {limits.MAX_PACKING_RATIO} times its size"
            )
        with self.archive.open(entry) as stream:
            while block := stream.read(limits.MEGABYTE):
                yield block

    def xml_blocks(self, part: str) -> Iterator[bytes]:
        """An XML part in UTF-8. A document type, which alone can define entities, is refused."""
        blocks = self.blocks(part)
        first = next(blocks, b"")
        if encoding := _foreign_encoding(first):
            limits.refuse_past_size(self.entry(part).file_size, limits.MAX_TREE_BYTES, part)
            text = b"".join((first, *blocks)).decode(encoding)
            first = re.sub(r"\A<\?xml[^>]*\?>\s*", DECLARATION, text).encode()
        first = first.removeprefix(codecs.BOM_UTF8)
        prolog = _PROLOG.match(first)
        root = first[prolog.end() if prolog else 0 :][:3]
        if root == b"<!D":
            raise UnreadableWorkbook(f"{part} declares an XML document type, which workbooks may not")
        if not re.match(rb"<[A-Za-z_][^\0]", root):
            raise UnreadableWorkbook(f"damaged: {part} is not XML")
        yield first
        yield from blocks

    def xml_bytes(self, part: str) -> bytes:
        # Unlike a join, this never holds a large part twice.
        whole = io.BytesIO()
        whole.writelines(self.xml_blocks(part))
        return whole.getvalue()

    def xml(self, part: str) -> Element:
        limits.refuse_past_size(self.entry(part).file_size, limits.MAX_TREE_BYTES, part)
        return parse_xml(self.xml_bytes(part), part)

    def relationships(self, part: str) -> dict[str, Relationship]:
        """What a part refers to, by id. The package's own are those of the part named ""."""
        listing = relationships_part(part)
        found = {}
        for link in self.xml(listing) if listing in self else ():
            target = link.get("Target", "")
            if link.get("TargetMode") != "External":
                target = posixpath.join(posixpath.dirname(part), target.replace("\\", "/"))
                target = posixpath.normpath(target).lstrip("/")
            found[link.get("Id", "")] = Relationship(link.get("Type", "").rpartition("/")[2], target)
        return found

    def related(self, part: str, kind: str) -> list[str]:
        """The parts of one kind that `part` refers to and the package holds."""
        links = self.relationships(part).values()
        return [link.target for link in links if link.kind == kind and link.target in self]

    def main_part(self) -> str | None:
        return next(iter(self.related("", "officeDocument")), None)


def _foreign_encoding(start: bytes) -> str | None:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start.startswith((b"<\0", b"\0<")):
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    declared = _ENCODING.match(start)
    name = declared[1].decode().lower() if declared else "utf-8"
    # Some writers declare UTF-16 and write UTF-8.
    return None if name in ("utf-8", "utf8", "utf-16") else name
