"""Find marked cells in a range without visiting the whole range."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator

from xlcarbon.workbook.address import Area, Cell


class CellIndex:
    def __init__(self, cells: Iterable[Cell]) -> None:
        self._rows: defaultdict[tuple[str, int], list[int]] = defaultdict(list)
        self._columns: defaultdict[str, list[int]] = defaultdict(list)
        for sheet, row, column in sorted(cells):
            self._rows[sheet, column].append(row)
        for sheet, column in sorted(self._rows):
            self._columns[sheet].append(column)

    def any_in(self, area: Area) -> bool:
        return any(start < stop for _, _, start, stop in self._slices(area))

    def take(self, area: Area) -> list[Cell]:
        """The cells in the area, which are forgotten: overlapping ranges then cost nothing more."""
        cells = []
        for column, rows, start, stop in self._slices(area):
            cells += [Cell(area.sheet, row, column) for row in rows[start:stop]]
            del rows[start:stop]
        return sorted(cells)

    def _slices(self, area: Area) -> Iterator[tuple[int, list[int], int, int]]:
        columns = self._columns.get(area.sheet, [])
        for column in columns[bisect_left(columns, area.left) : bisect_right(columns, area.right)]:
            rows = self._rows[area.sheet, column]
            yield column, rows, bisect_left(rows, area.top), bisect_right(rows, area.bottom)
