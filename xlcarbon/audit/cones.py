"""What a formula rests on."""

from collections.abc import Container, Iterable
from typing import NamedTuple

from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.syntax import Call, Node, transform, walk
from xlcarbon.workbook.address import Area, Cell

_ROUNDING = frozenset({"ROUND", "ROUNDDOWN", "ROUNDUP", "INT", "TRUNC", "FLOOR", "CEILING", "MROUND"})


class Cone(NamedTuple):
    # The cells at which the search was told to stop.
    frontier: list[Cell]
    # The cells passed on the way there, nearest first; constants too.
    inner: list[Cell]


class Cones:
    def __init__(self, calculator: Calculator) -> None:
        self.calculator, self.book = calculator, calculator.book
        self._reads: dict[Cell, tuple[Cell, ...]] = {}

    def reads(self, cell: Cell) -> tuple[Cell, ...]:
        """The cells that the formula names: those in ranges only if they hold something."""
        if cell not in self._reads:
            areas = self.calculator.precedents(cell)
            self._reads[cell] = tuple(dict.fromkeys(each for area in areas for each in self._cells(area)))
        return self._reads[cell]

    def _cells(self, area: Area) -> Iterable[Cell]:
        if (area.top, area.left) == (area.bottom, area.right):
            return area.cells()
        sheet = self.book.sheets[area.sheet]
        if (area.bottom - area.top + 1) * (area.right - area.left + 1) > len(sheet.values) + len(
            sheet.formulas
        ):
            used = (Cell(area.sheet, *position) for position in sorted({*sheet.values, *sheet.formulas}))
            return filter(area.holds, used)
        return (cell for cell in area.cells() if cell[1:] in sheet.values or cell[1:] in sheet.formulas)

    def cone(self, *cells: Cell, stop: Container[Cell] = ()) -> Cone:
        seen, queue = set(cells), list(cells)
        cone = Cone([], [])
        for current in queue:
            for precedent in self.reads(current):
                if precedent in seen:
                    continue
                seen.add(precedent)
                if precedent in stop:
                    cone.frontier.append(precedent)
                else:
                    cone.inner.append(precedent)
                    queue.append(precedent)
        return cone

    def depth(self, cell: Cell) -> int:
        """How many steps away the furthest of the cells that it rests on is."""
        seen, layer, depth = {cell}, {cell}, 0
        while layer := {each for current in layer for each in self.reads(current)} - seen:
            seen |= layer
            depth += 1
        return depth

    def unrounded(self, cells: Iterable[Cell]) -> dict[Cell, str]:
        """The formulas of those cells that round, written without the rounding."""
        trees = ((cell, self.calculator.tree(cell)) for cell in cells)
        return {
            cell: to_text(transform(tree, _unrounded), cell.row, cell.column)
            for cell, tree in trees
            if tree and any(_unrounded(node) is not node for node in walk(tree))
        }


def _unrounded(node: Node) -> Node:
    rounds = isinstance(node, Call) and node.name in _ROUNDING and node.arguments
    return node.arguments[0] if isinstance(node, Call) and rounds else node
