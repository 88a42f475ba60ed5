"""All that a figure rests on, in time proportional to the workbook however its ranges overlap."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator

from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Area, Cell


class _Unvisited:
    """The cells that hold something. Taking an area removes its cells."""

    def __init__(self, calculator: Calculator, blanks: Iterable[Cell]) -> None:
        self._sheets: dict[str, dict[int, list[int]]] = {}
        for name, sheet in calculator.book.sheets.items():
            columns = self._sheets[name] = {}
            positions = {*sheet.values, *sheet.formulas, *(cell[1:] for cell in blanks if cell.sheet == name)}
            for row, column in sorted(positions):
                columns.setdefault(column, []).append(row)

    def take(self, area: Area) -> Iterator[Cell]:
        columns = self._sheets[area.sheet]
        for column in range(area.left, area.right + 1):
            if rows := columns.get(column):
                found = slice(bisect_left(rows, area.top), bisect_right(rows, area.bottom))
                taken = rows[found]
                del rows[found]
                yield from (Cell(area.sheet, row, column) for row in taken)


def upstream(calculator: Calculator, areas: Iterable[Area], blanks: Iterable[Cell]) -> list[Cell]:
    """The cells of these areas and all that they name, nearest first. Of blank cells, only `blanks`."""
    unvisited = _Unvisited(calculator, list(blanks))
    found = [cell for area in areas for cell in unvisited.take(area)]
    for cell in found:
        for area in calculator.precedents(cell):
            found += unvisited.take(area)
    return found
