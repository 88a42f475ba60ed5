"""Periods under headings that name no date, or under none. The copied formulas show where they are."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import groupby
from typing import NamedTuple

from xlcarbon.audit.binding.headings import Grid, Run
from xlcarbon.audit.binding.slots import UNDATED
from xlcarbon.equations import Period
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Position


class Copies(NamedTuple):
    """How far most formulas are copied, and which way."""

    length: int
    down: bool


def usual_copies(calculator: Calculator) -> Copies | None:
    runs: Counter[Copies] = Counter()
    for cell in calculator.book.formula_cells():
        for down in (False, True):
            if not _is_copy(calculator, cell, down, -1):
                count = 1
                while _is_copy(calculator, cell, down, count):
                    count += 1
                runs[Copies(count, down)] += count > 1
    return next((copies for copies, seen in runs.most_common(1) if seen), None)


def copies_beside(calculator: Calculator, cell: Cell) -> list[Cell]:
    steps = ((down, step) for down in (False, True) for step in (-1, 1))
    return [_moved(cell, *each) for each in steps if _is_copy(calculator, cell, *each)]


def _moved(cell: Cell, down: bool, step: int) -> Cell:
    return cell._replace(row=cell.row + step) if down else cell._replace(column=cell.column + step)


def _is_copy(calculator: Calculator, cell: Cell, down: bool, step: int) -> bool:
    return (tree := calculator.tree(cell)) is not None and calculator.tree(_moved(cell, down, step)) == tree


def inferred_runs(grid: Grid, count: int, in_use: Collection[Position]) -> Iterator[Run]:
    """A run over each block of lines with `count` numbers, and perhaps a total. `in_use` are no headings."""
    starts = {line: _start_of_numbers(grid, line, count) for line in sorted(grid.lines)}
    for start, block in groupby(starts, key=starts.__getitem__):
        if start is None:
            continue
        first, places = next(block), range(start, start + count)
        is_heading = all(grid.position(first, place) not in in_use for place in places)
        line = first if is_heading else first - 1
        periods = {place: Period(UNDATED) for place in places}
        names = {place: f"period {number}" for number, place in enumerate(places, 1)}
        yield Run(line, periods, start=start, names=names)


def _start_of_numbers(grid: Grid, line: int, count: int) -> int | None:
    numbers = [place for place, value in sorted(grid.lines[line].items()) if isinstance(value, float)]
    for _, stretch in groupby(enumerate(numbers), key=lambda each: each[1] - each[0]):
        places = [place for _, place in stretch]
        if len(places) in (count, count + 1):
            return places[0]
    return None
