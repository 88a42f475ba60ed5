"""A workbook as figures, each a series over the years or one number, and which reads or copies which."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice

from xlcarbon.audit.binding.survey import Line, as_number, survey
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Period
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.syntax import Binary, Call
from xlcarbon.workbook.address import Cell

# How many cells from a figure its headings may stand.
_HEADING_REACH, _LABEL_REACH = 8, 16
_LONGEST_LABEL = 200
# A number that no workbook holds, to see where it comes through.
_MARKER = 0.123456789
_PICKS = ("IF", "IFS", "IFERROR", "CHOOSE", "SWITCH")


@dataclass(eq=False)
class Figure:
    # One number has the period None.
    cells: dict[Period | None, Cell]
    # The texts that lead up to it, nearest first.
    texts: list[str]
    total: Cell | None = None

    @property
    def is_series(self) -> bool:
        return None not in self.cells

    @property
    def first(self) -> Cell:
        return next(iter(self.cells.values()))


class Figures:
    """What holds of a series holds of most of its cells, so that a faulty cell misleads nothing."""

    def __init__(self, cones: Cones) -> None:
        self.cones, self.book, self.calculator = cones, cones.book, cones.calculator
        self._names = dict(self._defined_names())
        found = survey(cones, list(self.book.sheets.values()))
        self._headings = found.headings
        self.series = [self._series(line) for line in found.lines if _is_by_period(line)]
        self._at = {cell: figure for figure in self.series for cell in figure.cells.values()}
        self._singles = [cell for line in found.lines for cell in line.places if cell not in self._at]
        self.reads, self.source = cache(self._reads), cache(self._source)

    def at(self, cell: Cell) -> Figure:
        if cell not in self._at:
            beside = islice(self._texts(cell, 0, 1, _LABEL_REACH), 2)
            above = islice(self._texts(cell, 1, 0, _LABEL_REACH), 1)
            name = [self._names[cell]] if cell in self._names else []
            self._at[cell] = Figure({None: cell}, [*beside, *name, *above])
        return self._at[cell]

    def on(self, sheet: str) -> list[Figure]:
        singles = [self.at(cell) for cell in self._singles if cell.sheet == sheet]
        return [figure for figure in self.series if figure.first.sheet == sheet] + singles

    def title(self, sheet: str) -> str:
        values = self.book.sheets[sheet].values
        texts = (position for position, value in values.items() if isinstance(value, str) and value.strip())
        return str(values.get(min(texts, default=(0, 0)), ""))[:_LONGEST_LABEL]

    def numbers(self, figure: Figure) -> list[float]:
        found = (as_number(self.calculator.value(cell)) for cell in figure.cells.values())
        return [number for number in found if number is not None]

    def is_switched_off(self, figure: Figure) -> bool:
        """Whether its formulas all give empty text, as those of an option that was not chosen do."""
        return all(self.calculator.value(cell) == "" for cell in figure.cells.values())

    def upstream(self, figure: Figure) -> list[Figure]:
        """The figure and all that it rests on, nearest first."""
        found, seen = [figure], {figure}
        for current in found:
            fresh = [each for each in self.reads(current) if each not in seen]
            seen.update(fresh)
            found += fresh
        return found

    def samples(self, figure: Figure) -> list[Cell]:
        """A few cells from all along the figure, but for the first of a series, which often differs."""
        cells = list(figure.cells.values())
        cells = cells[1:] or cells
        return cells[:: max(1, len(cells) // 5)]

    def _reads(self, figure: Figure) -> list[Figure]:
        samples = self.samples(figure)
        counts = Counter(
            each
            for cell in samples
            for each in dict.fromkeys(
                self.at(read) for read in self.cones.reads(cell) if read not in self._headings
            )
        )
        return [each for each, count in counts.items() if count * 2 >= len(samples) and each is not figure]

    def _source(self, figure: Figure) -> Figure | None:
        """The figure that this one copies, be it through an IF that picks an option."""
        samples = self.samples(figure)
        areas = (area for cell in samples for area in self.calculator.precedents(cell))
        # An entry that is looked up in a table is not copied from it.
        named = {self.at(Cell(*area[:3])) for area in areas if area[1:3] == area[3:]}
        for candidate in self.reads(figure):
            if candidate in named and candidate.is_series == figure.is_series:
                marked = self.calculator.scenario(
                    {read: self.calculator.value(read) for cell in samples for read in self.cones.reads(cell)}
                    | dict.fromkeys(candidate.cells.values(), _MARKER)
                )
                copies = [cell for cell in samples if marked.own_value(cell) == _MARKER]
                if len(copies) * 2 >= len(samples) and self._only_picks(copies[0]):
                    return candidate
        return None

    def _only_picks(self, cell: Cell) -> bool:
        """A sum whose other terms happen to be 0, or a product with 1, is no copy."""
        tree = self.calculator.tree(cell)
        return not isinstance(tree, Binary) and (not isinstance(tree, Call) or tree.name in _PICKS)

    def _series(self, line: Line) -> Figure:
        places = sorted((line.places | line.gaps).items())
        first, second = places[0][0], places[1][0]
        step = (1, 0) if first.column == second.column else (0, 1)
        total = line.total if line.total_is_named else None
        return Figure(
            {slot.period: cell for cell, slot in places},
            list(self._texts(first, *step, _HEADING_REACH)),
            total,
        )

    def _texts(self, cell: Cell, rows: int, columns: int, reach: int) -> Iterator[str]:
        merged = self.book.sheets[cell.sheet].merged
        for step in range(1, reach + 1):
            place = Cell(cell.sheet, cell.row - step * rows, cell.column - step * columns)
            if min(place[1:]) < 1:
                return
            corner = next((Cell(*area[:3]) for area in merged if area.holds(place)), place)
            value = self.calculator.value(corner)
            if isinstance(value, str) and len(value) <= _LONGEST_LABEL and any(map(str.isalpha, value)):
                yield value

    def _defined_names(self) -> Iterator[tuple[Cell, str]]:
        for names in (self.book.names, *(sheet.names for sheet in self.book.sheets.values())):
            for name, text in names.items():
                try:
                    yield self.book.cell(text), name
                except XlcarbonError:
                    continue


def _is_by_period(line: Line) -> bool:
    places = [*line.places.values(), *line.gaps.values()]
    return len(places) > 1 and all(place.period and not place.deposit for place in places)
