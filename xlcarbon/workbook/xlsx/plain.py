"""Bring cell data into the plain spelling that Excel writes, so that one pattern can scan it.

Scanning is several times faster than parsing. What the pattern cannot account for (prefixes, comments,
CDATA, indentation, cells without an address) is first respelled by a strict XML parser.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from xlcarbon.workbook.address import a1, parse_a1
from xlcarbon.workbook.model import UnreadableWorkbook
from xlcarbon.workbook.xlsx.text import escape_markup

# What follows a cell's start tag: formula attributes, formula text, value, inline string.
CELL_CONTENT = (
    r"(?:<f([^<>/]*+)(?:/>|>([^<]*+)</f>))?+"
    r"(?:<v(?: [^<>/]*+)?+(?:>([^<]*+)</v>|/>)|<v/>)?+"
    r"(?:<is>((?:[^<]++|<(?!/?is>))*+)</is>|<is ?/>)?+</c>"
)
# A cell that is not an empty element: column, row, other attributes, then the content.
CELL = re.compile(r'<c r="([A-Z]{1,3})([0-9]{1,7})"([^<>/]*+)>' + CELL_CONTENT)
# The start of any cell, with its address if that is spelled plainly.
_ADDRESS = re.compile(r'<c(?: r="([A-Z]{1,3}[1-9][0-9]*+)"[^<>/]*+/?>|[\s/>])')

_CHUNK_BYTES = 1 << 18
_MAX_DEPTH = 64
_KEPT_SPACE = {"f", "v", "t"}


class NotPlain(Exception):
    """The XML must be respelled before it is scanned."""


class Split(NamedTuple):
    """A part, with the place of one element's content."""

    data: bytes
    start: int
    end: int

    def head(self) -> bytes:
        return self.data[: self.start]

    def tail(self) -> bytes:
        return self.data[self.end :]

    def chunks(self, closing: bytes) -> Iterator[str]:
        """The content in pieces that each end with a whole child."""
        position = self.start
        while position < self.end:
            cut = self.data.find(closing, position + _CHUNK_BYTES, self.end)
            cut = self.end if cut < 0 else cut + len(closing)
            yield self.data[position:cut].decode()
            position = cut


def split(data: bytes, tag: str) -> Split:
    """Locate the content of the element `tag` in a part that is spelled plainly."""
    opening = re.search(rb"<%b(?: [^<>]*)?>" % tag.encode(), data)
    if not opening or opening[0].endswith(b"/>") or _has_asides(data):
        raise NotPlain
    end = data.rfind(b"</%b>" % tag.encode())
    if end < opening.end():
        raise NotPlain
    return Split(data, opening.end(), end)


def _has_asides(data: bytes) -> bool:
    """Whether there are comments, CDATA or processing instructions."""
    return re.search(rb"!(?<=<!)", data) is not None or re.search(rb"\?(?<=.<\?)", data, re.S) is not None


def has_prefixed_tags(chunk: str) -> bool:
    return ":" in chunk and re.search(r"<\w++:", chunk) is not None


def scan_cells(chunk: str) -> list[tuple[str, ...]]:
    """The groups of CELL for each cell that is not empty. Raises NotPlain if any cell is unaccounted for."""
    cells = CELL.findall(chunk)
    empty = chunk.count("/><c ") + chunk.count("/></row>")
    opened = chunk.count("<c ") + chunk.count("<c>") - empty
    if not len(cells) == opened == chunk.count("</c>") or has_prefixed_tags(chunk):
        raise NotPlain
    return cells


def has_plain_addresses(chunk: str) -> bool:
    """Whether every cell, empty ones too, can be found by an address that no other has."""
    addresses = _ADDRESS.findall(chunk)
    distinct = set(addresses)
    return "" not in distinct and len(distinct) == len(addresses) and not has_prefixed_tags(chunk)


def respell(data: bytes, tag: str, part: str) -> Split | None:
    """The part with the content of `tag` in plain spelling; None if it has no such element."""
    speller = _Speller(data, tag)
    try:
        speller.parser.Parse(data, True)
    except expat.ExpatError as error:
        raise UnreadableWorkbook(f"damaged: {part} is not valid XML ({error})") from error
    if not speller.head:
        return None
    content = speller.content
    return Split(
        b"".join((speller.head, content, speller.tail)), len(speller.head), len(speller.head) + len(content)
    )


class _Speller:
    def __init__(self, data: bytes, tag: str) -> None:
        self.head = self.tail = b""
        self.content = bytearray()
        self._data, self._tag = data, tag
        self._open: list[str] = []
        self._namespaces: list[dict[str, str]] = []
        # The depth of the element being respelled, while the parser is inside it.
        self._inside = 0
        self._self_closing_end = 0
        self._row = self._column = 0
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        name = qualified.rpartition(":")[2]
        self._open.append(name)
        if len(self._open) > _MAX_DEPTH:
            raise UnreadableWorkbook(f"too deep: its XML nests more than {_MAX_DEPTH} elements")
        if self._inside:
            if "extLst" not in self._open:
                self._write(f"<{name}{_spelled(self._addressed(name, attributes))}>")
        elif not self.head:
            self._namespaces[len(self._open) - 1 :] = [attributes]
            if name == self._tag and len(self._open) <= 2:
                self._enter(qualified, attributes)

    def _enter(self, qualified: str, attributes: dict[str, str]) -> None:
        start = self.parser.CurrentByteIndex
        opening = re.compile(rb"""(?:[^"'>]|"[^"]*"|'[^']*')*+>""").match(self._data, start)
        if opening and opening[0].endswith(b"/>"):
            self._self_closing_end = opening.end()
        if prefix := qualified.rpartition(":")[0]:
            declared = {name: uri for scope in self._namespaces for name, uri in scope.items()}
            attributes = {**attributes, "xmlns": declared.get(f"xmlns:{prefix}", "")}
        self.head = self._data[:start] + f"<{self._tag}{_spelled(attributes)}>".encode()
        self._inside = len(self._open)

    def _addressed(self, name: str, attributes: dict[str, str]) -> dict[str, str]:
        """The attributes, led by the address that a row or a cell may leave out."""
        if name == "row":
            self._row, self._column = int(attributes.pop("r", self._row + 1)), 0
            return {"r": str(self._row), **attributes}
        if name == "c":
            written = attributes.pop("r", None)
            position = parse_a1(written) if written else (self._row, self._column + 1)
            if position is None:
                raise UnreadableWorkbook(f"damaged: a cell has the address {written!r:.30}")
            self._row, self._column = position
            attributes = {key: value for key, value in attributes.items() if not key.startswith("xmlns")}
            return {"r": a1(*position), **attributes}
        if name == "t":
            return {"xml:space": "preserve"}
        return {} if name in ("v", "is", "si") else {k: v for k, v in attributes.items() if ":" not in k}

    def _text(self, text: str) -> None:
        if self._inside and self._open[-1] in _KEPT_SPACE and "extLst" not in self._open:
            self._write(escape_markup(text).replace("\r", "&#13;"))

    def _end(self, qualified: str) -> None:
        if len(self._open) == self._inside:
            end = self._self_closing_end or self._data.index(b">", self.parser.CurrentByteIndex) + 1
            self.tail = f"</{self._tag}>".encode() + self._data[end:]
            self._inside = 0
        elif self._inside and "extLst" not in self._open:
            self._write(f"</{self._open[-1]}>")
        self._open.pop()

    def _write(self, markup: str) -> None:
        self.content += markup.encode()


def _spelled(attributes: dict[str, str]) -> str:
    quoted = {'"': "&quot;", "/": "&#47;", "&": "&amp;", "<": "&lt;", ">": "&gt;"}
    table = str.maketrans(quoted)
    return "".join(f' {name}="{value.translate(table)}"' for name, value in attributes.items())
