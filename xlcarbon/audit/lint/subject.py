"""The workbook as the rules see it: blocks of copied formulas, and what each block reads."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, TypeVar

from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.runs import rectangles, touching
from xlcarbon.audit.shapes import Shape, calculated_positions, read_shapes
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.syntax import Call, CellRef, Node, RangeRef, walk
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import Position, Value, Workbook

Key = TypeVar("Key", bound=Hashable)

# Functions that pass over text, blanks and hidden rows without a sign.
_TOTALS = frozenset({"SUM", "AVERAGE", "SUBTOTAL", "SUMPRODUCT", "MIN", "MAX", "MEDIAN", "PRODUCT", "NPV"})


class Block(NamedTuple):
    """A rectangle of copies of one formula."""

    area: Area
    shape: Shape

    @property
    def first(self) -> Cell:
        return Cell(self.area.sheet, self.area.top, self.area.left)

    @property
    def last(self) -> Cell:
        return Cell(self.area.sheet, self.area.bottom, self.area.right)


class Total(NamedTuple):
    """A range that a block of formulas adds up or averages."""

    block: Block
    call: Call
    reference: RangeRef
    # What all the copies cover between them.
    area: Area


class Subject:
    def __init__(self, book: Workbook, calculator: Calculator) -> None:
        self.book, self.calculator = book, calculator
        self.shapes = read_shapes(book, calculator)
        self.calculated = {name: calculated_positions(sheet) for name, sheet in book.sheets.items()}
        self._sheet_names = {name.casefold(): name for name in book.sheets}
        self._read_spans: dict[tuple[str, int], list[tuple[int, int]]] = {}

    def value(self, cell: Cell) -> Value:
        """The constant or saved result; calculated where none is saved."""
        saved = self.book.value(cell)
        if saved is None and cell[1:] in self.calculated[cell.sheet]:
            return self.calculator.value(cell)
        return saved

    def shape(self, cell: Cell) -> Shape | None:
        return self.shapes[cell.sheet].get((cell.row, cell.column))

    def is_typed_number(self, cell: Cell) -> bool:
        return type(self.book.value(cell)) is float and cell[1:] not in self.calculated[cell.sheet]

    def content(self, cell: Cell) -> str:
        text, value = formula_at(self.book, cell), self.book.value(cell)
        if text is not None:
            return "=" + text
        return f"{value:.15g}" if isinstance(value, float) else str(value)

    def target(self, reference: CellRef | RangeRef, cell: Cell) -> Area | None:
        """Where a reference points from a cell; None for other workbooks and spans of sheets."""
        sheet, last_sheet, book = reference.prefix
        name = self._sheet_names.get(sheet.casefold()) if sheet else cell.sheet
        return (
            Area(name, *reference.bounds(cell.row, cell.column))
            if name and not (last_sheet or book)
            else None
        )

    @cached_property
    def blocks(self) -> list[Block]:
        blocks = []
        for name, shapes in self.shapes.items():
            copies: defaultdict[Shape, list[Cell]] = defaultdict(list)
            for (row, column), shape in shapes.items():
                copies[shape].append(Cell(name, row, column))
            blocks += [Block(area, shape) for shape, cells in copies.items() for area in rectangles(cells)]
        return blocks

    @cached_property
    def totals(self) -> list[Total]:
        ranges = {shape: list(_totalled(shape)) for shape in {block.shape for block in self.blocks}}
        totals = []
        for block in self.blocks:
            for call, reference in ranges[block.shape]:
                first, last = self.target(reference, block.first), self.target(reference, block.last)
                if first and last:
                    totals.append(Total(block, call, reference, _around(first, last)))
        return totals

    @cached_property
    def readers(self) -> dict[str, list[tuple[Area, Block]]]:
        """By sheet, each area that formulas read, with the block that reads it."""
        readers: dict[str, list[tuple[Area, Block]]] = {name: [] for name in self.book.sheets}
        for block in self.blocks:
            for area in self._reads(block):
                readers[area.sheet].append((area, block))
        return readers

    def is_read(self, cell: Cell) -> bool:
        key = cell.sheet, cell.column
        if key not in self._read_spans:
            reach, spans = 0, [(0, 0)]
            crossing = {
                (a.top, a.bottom) for a, _ in self.readers[cell.sheet] if a.left <= cell.column <= a.right
            }
            for top, bottom in sorted(crossing):
                reach = max(reach, bottom)
                spans.append((top, reach))
            self._read_spans[key] = spans
        spans = self._read_spans[key]
        return spans[bisect_right(spans, cell.row, key=lambda span: span[0]) - 1][1] >= cell.row

    def finding(
        self, kind: str, severity: Severity, cells: Iterable[Cell], message: str, mend: Node | None = None
    ) -> Finding:
        listed = tuple(cells)
        first = listed[0]
        expected = "=" + to_text(mend, first.row, first.column) if mend else None
        return Finding(kind, severity, listed, message, found=self.content(first), expected=expected)

    def _reads(self, block: Block) -> Iterable[Area]:
        first = self.calculator.precedents(block.first)
        if block.first == block.last:
            return first
        last = self.calculator.precedents(block.last)
        if [area.sheet for area in first] == [area.sheet for area in last]:
            return map(_around, first, last)
        return dict.fromkeys(area for cell in block.area.cells() for area in self.calculator.precedents(cell))


def runs_of(marked: Mapping[Cell, Key]) -> Iterator[tuple[list[Cell], Key]]:
    """Touching cells that are marked alike."""
    alike: defaultdict[tuple[str, Key], list[Position]] = defaultdict(list)
    for cell, key in marked.items():
        alike[cell.sheet, key].append((cell.row, cell.column))
    for (sheet, key), positions in alike.items():
        for run in touching(positions):
            yield [Cell(sheet, *position) for position in run], key


def _totalled(shape: Shape) -> Iterator[tuple[Call, RangeRef]]:
    if shape.tree and any(isinstance(reference, RangeRef) for reference in shape.references):
        for node in walk(shape.tree):
            if isinstance(node, Call) and node.name in _TOTALS:
                yield from ((node, argument) for argument in node.arguments if isinstance(argument, RangeRef))


def _around(first: Area, last: Area) -> Area:
    top, left = min(first.top, last.top), min(first.left, last.left)
    return Area(first.sheet, top, left, max(first.bottom, last.bottom), max(first.right, last.right))
