"""Many cells as one node: a range, or a chain of copies of a formula that each read the one before."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from xlcarbon.audit.explain.numbers import number, series_text
from xlcarbon.audit.explain.references import Reference, References, simplest, size
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.syntax import walk
from xlcarbon.text import plural
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import ErrorValue, Position, Value

_SHORTEST_CHAIN = 4


class Chain(NamedTuple):
    # The last reads the first, through all the cells between them.
    first: Cell
    last: Cell

    @property
    def area(self) -> Area:
        return _bounds(self.first, self.last)


def filled(references: References, area: Area) -> list[Cell]:
    """The cells of the area that hold something, in reading order."""
    sheet = references.book.sheets[area.sheet]
    used: tuple[Collection[Position], ...] = (
        sheet.values,
        sheet.formulas,
        references.program.layout(area.sheet).anchors,
    )
    if size(area) > sum(map(len, used)):
        cells = (Cell(area.sheet, *position) for position in sorted(set().union(*used)))
        return list(filter(area.holds, cells))
    return [cell for cell in area.cells() if any(cell[1:] in each for each in used)]


def contents(values: Sequence[Value], blanks: int, with_sum: bool) -> str:
    """Such as `40 values between 1 and 9, sum 200, 2 texts`."""
    numbers = [value for value in values if isinstance(value, float)]
    others = {
        "text": sum(isinstance(value, str) for value in values),
        "logical value": sum(isinstance(value, bool) for value in values),
        "error": sum(isinstance(value, ErrorValue) for value in values),
        "blank": blanks + sum(value is None for value in values),
    }
    parts = [series_text(numbers)] if numbers else []
    if with_sum and len(numbers) > 1 and math.isfinite(total := sum(numbers)):
        parts.append(f"sum {number(total)}")
    return ", ".join(parts + [plural(count, noun) for noun, count in others.items() if count])


class Chains:
    def __init__(self, calculator: Calculator) -> None:
        self.calculator = calculator
        # By cell and direction, so that no stretch is walked twice.
        self._starts: dict[tuple[Cell, int, int], Cell] = {}

    def under(self, cell: Cell, read: Cell) -> Chain | None:
        """The copies of the cell's formula that lead up to `read`, its neighbour, if they are many."""
        down, across = read.row - cell.row, read.column - cell.column
        if read.sheet != cell.sheet or abs(down) + abs(across) != 1:
            return None
        first = self._start(cell, down, across)
        length = abs(first.row - cell.row) + abs(first.column - cell.column)
        return Chain(first, read) if length >= _SHORTEST_CHAIN else None

    def _start(self, cell: Cell, down: int, across: int) -> Cell:
        tree, walked = self.calculator.tree(cell), []
        while (cell, down, across) not in self._starts:
            walked.append((cell, down, across))
            following = Cell(cell.sheet, cell.row + down, cell.column + across)
            if self.calculator.tree(following) is not tree or as_area(
                following
            ) not in self.calculator.precedents(cell):
                break
            cell = following
        start = self._starts.get((cell, down, across), cell)
        self._starts |= dict.fromkeys(walked, start)
        return start


def chain_inputs(references: References, chain: Chain) -> list[Reference]:
    """What the chain's first cell reads, stretched to what its last reads. The chain itself is left out."""
    tree, found = references.calculator.tree(chain.first), []
    for node in walk(tree) if tree else ():
        for start, end in zip(
            references.resolve(node, chain.first), references.resolve(node, chain.last), strict=False
        ):
            if isinstance(end, Cell) and chain.area.holds(end) and start != end:
                found.append(start)
            elif isinstance(start, Cell | Area) and isinstance(end, Cell | Area):
                found.append(simplest(_bounds(start, end)))
            else:
                found += [start, end]
    return list(dict.fromkeys(found))


def as_area(place: Cell | Area) -> Area:
    return Area(*place, *place[1:]) if isinstance(place, Cell) else place


def _bounds(first: Cell | Area, second: Cell | Area) -> Area:
    one, other = as_area(first), as_area(second)
    return Area(
        one.sheet,
        min(one.top, other.top),
        min(one.left, other.left),
        max(one.bottom, other.bottom),
        max(one.right, other.right),
    )
