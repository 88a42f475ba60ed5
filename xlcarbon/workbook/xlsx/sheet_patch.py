"""Change some cells of a worksheet part, and leave every other byte of it as it is."""

import io
import re
from collections.abc import Iterator

from xlcarbon.workbook.address import a1, column_letters, column_number
from xlcarbon.workbook.edits import SheetEdits
from xlcarbon.workbook.model import Position, UnreadableWorkbook
from xlcarbon.workbook.xlsx import plain, text
from xlcarbon.workbook.xlsx.cell_xml import value_xml
from xlcarbon.workbook.xlsx.package import parse_xml
from xlcarbon.workbook.xlsx.sheet_reader import area_of

_ROW_START = re.compile(r'<row r="([0-9]+)"([^<>]*?)(/?)>')
_CELL_START = re.compile(r'<c r="([A-Z]+)')
# Attributes, then the formula element and the value element.
_CELL = re.compile(r'<c r="\w+"([^<>/]*+)(?:/>|>(<f[^<>/]*+(?:/>|>[^<]*+</f>))?+((?:[^<]++|<(?!/c>))*+)</c>)')
_VALUE_ATTRIBUTES = re.compile(r"""\s(?:t|vm)\s*=\s*["'][^"']*["']""")
_DYNAMIC_ATTRIBUTE = re.compile(r"""\scm\s*=\s*["'][^"']*["']""")
_DIMENSION = re.compile(rb'(<(?:\w+:)?dimension ref=")([A-Z0-9:]+)')


def patch_sheet(data: bytes, part: str, edits: SheetEdits) -> bytes:
    try:
        return _Patcher(plain.split(data, "sheetData"), part, edits).patched()
    except plain.NotPlain:
        split = plain.respell(data, "sheetData", part)
    try:
        if split:
            return _Patcher(split, part, edits).patched()
    except plain.NotPlain:
        pass
    raise UnreadableWorkbook(f"damaged: {part} does not hold its cells row by row")


class _Patcher:
    def __init__(self, split: plain.Split, part: str, edits: SheetEdits) -> None:
        self.split, self.part, self.edits = split, part, edits
        self.columns = edits.columns_by_row()
        self.added: list[Position] = []
        self.untyped: dict[str, str] = {}
        self.column_styles: list[tuple[range, str]] | None = None
        self.absent: list[int] = []

    def patched(self) -> bytes:
        present: list[int] = []
        for chunk in self.split.chunks(b"</row>"):
            rows = _ROW_START.findall(chunk)
            if len(rows) != chunk.count("<row") or not plain.has_plain_addresses(chunk):
                raise plain.NotPlain
            present += [int(row[0]) for row in rows]
        if len(set(present)) < len(present):
            raise plain.NotPlain
        self.absent = sorted(self.columns.keys() - set(present), reverse=True)
        content = io.BytesIO()
        content.writelines("".join(self._rows(chunk)).encode() for chunk in self.split.chunks(b"</row>"))
        content.writelines(self._new_row(row).encode() for row in reversed(self.absent))
        if self.added and not self._are_new(self.added):
            raise plain.NotPlain
        head = _DIMENSION.sub(self._dimension, self.split.head(), 1)
        return b"".join((head, content.getbuffer(), self.split.tail()))

    def _are_new(self, positions: list[Position]) -> bool:
        """A cell that its row lacks may stand in another row's element."""
        addresses = {a1(*position).encode() for position in positions}
        return not any(cell[1] in addresses for cell in re.finditer(rb'<c r="(\w+)', self.split.data))

    def _rows(self, chunk: str) -> Iterator[str]:
        done = 0
        for start in _ROW_START.finditer(chunk):
            if start.start() < done:
                # The row before was never closed.
                raise plain.NotPlain
            row = int(start[1])
            while self.absent and self.absent[-1] < row:
                yield chunk[done : start.start()] + self._new_row(self.absent.pop())
                done = start.start()
            if row in self.columns:
                end = start.end() if start[3] else chunk.index("</row>", start.end())
                yield chunk[done : start.start()] + self._row(row, start[2], chunk[start.end() : end])
                done = end if start[3] else end + len("</row>")
        yield chunk[done:]

    def _new_row(self, row: int) -> str:
        return self._row(row, "", "")

    def _row(self, row: int, attributes: str, cells: str) -> str:
        pieces: list[str] = []
        done, missing = 0, []
        for column in self.columns[row]:
            address = f"{column_letters(column)}{row}"
            start = cells.find(f'<c r="{address}"', done)
            if start < 0 and f'<c r="{address}"' in cells:
                # The cells of this row are not in order.
                cells, pieces, done = "".join(pieces) + cells[done:], [], 0
                start = cells.find(f'<c r="{address}"')
            if cell := start >= 0 and _CELL.match(cells, start):
                pieces += [cells[done:start], self._cell((row, column), address, *cell.groups(""))]
                done = cell.end()
            else:
                missing.append(column)
        cells = "".join(pieces) + cells[done:]
        if missing:
            cells = self._with_new_cells(row, attributes, cells, missing)
            attributes = re.sub(r' spans="[^"]*"', "", attributes)
        return f'<row r="{row}"{attributes}>{cells}</row>'

    def _with_new_cells(self, row: int, row_attributes: str, cells: str, columns: list[int]) -> str:
        settings = text.attributes(row_attributes)
        row_style = settings.get("s") if text.is_true(settings.get("customFormat")) else None
        existing = [(column_number(cell[1]), cell.start()) for cell in _CELL_START.finditer(cells)][::-1]
        pieces, done = [], 0
        for column in columns:
            while existing and existing[-1][0] < column:
                existing.pop()
            place = existing[-1][1] if existing else len(cells)
            style = row_style or self._column_style(column)
            attributes = f' s="{int(style)}"' if style else ""
            pieces += [cells[done:place], self._cell((row, column), a1(row, column), attributes, "", "")]
            done = place
            self.added.append((row, column))
        return "".join(pieces) + cells[done:]

    def _column_style(self, column: int) -> str | None:
        if self.column_styles is None:
            root = parse_xml(self.split.head() + self.split.tail(), self.part)
            self.column_styles = [
                (range(int(span.get("min", 0)), int(span.get("max", 0)) + 1), span.get("style", ""))
                for span in root.iterfind("cols/col")
            ]
        return next((style for span, style in self.column_styles if column in span), None)

    def _cell(self, position: Position, address: str, attributes: str, formula: str, value: str) -> str:
        edits = self.edits
        if value and not value.startswith(("<v", "<is")):
            raise plain.NotPlain
        if position in edits.formulas:
            formula = _replaced(formula, edits.formulas[position])
            if not formula:
                attributes = _DYNAMIC_ATTRIBUTE.sub("", attributes)
        if formula and position in edits.stale:
            formula = re.sub(
                r"""\A<f([^<>]*?)(?: ca=["']\w*["']([^<>]*?))?(/?)>""", r'<f\1\2 ca="1"\3>', formula
            )
        if position in edits.values:
            if attributes not in self.untyped:
                self.untyped[attributes] = _VALUE_ATTRIBUTES.sub("", attributes)
            kind, value = value_xml(edits.values[position], bool(formula) or position in edits.filled)
            attributes = self.untyped[attributes] + kind
        return f'<c r="{address}"{attributes}>{formula}{value}</c>'

    def _dimension(self, match: re.Match[bytes]) -> bytes:
        """Streaming readers trust the stated extent, so it must cover the new cells."""
        if not self.added:
            return match[0]
        old = area_of(self.part, match[2].decode())
        rows, columns = zip((old.top, old.left), (old.bottom, old.right), *self.added, strict=True)
        return match[1] + f"{a1(min(rows), min(columns))}:{a1(max(rows), max(columns))}".encode()


def _replaced(old: str, formula: str | None) -> str:
    """An array formula stays one, over the same cells."""
    if formula is None:
        return ""
    opening = old.partition(">")[0]
    is_array = text.attributes(opening).get("t") == "array"
    return f"{opening if is_array else '<f'}>{text.encode(formula)}</f>"
