"""Cells that interrupt a run of copied formulas: a typed number, or another formula."""

from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint.subject import Subject, runs_of
from xlcarbon.audit.shapes import Shape
from xlcarbon.formula.syntax import CellRef, RangeRef
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Position

Step = tuple[int, int]

_DOWN, _ACROSS = (1, 0), (0, 1)
# The most cells in a row that can be a slip. More is a section of another kind.
_WIDEST_GAP = 3
# A run this long shows what its end should be.
_LONG_RUN = 3


class Gap(NamedTuple):
    """Cells in a run that do not hold its formula, with the copies before and after them."""

    cells: list[Cell]
    shape: Shape
    step: Step
    before: int
    after: int


def findings(subject: Subject) -> Iterator[Finding]:
    typed: dict[Cell, Shape] = {}
    odd: dict[Cell, tuple[Shape, Shape | None]] = {}
    for gap in _gaps(subject):
        if all(map(subject.is_typed_number, gap.cells)):
            if _is_typed_over(subject, gap):
                typed.update(dict.fromkeys(gap.cells, gap.shape))
        elif all(map(subject.shape, gap.cells)) and _breaks_run(subject, gap):
            odd.update({cell: (gap.shape, subject.shape(cell)) for cell in gap.cells})
    for cells, shape in runs_of(typed):
        yield subject.finding(
            "typed-number", Severity.WARNING, cells, "A typed number in a run of formulas.", shape.tree
        )
    # The same exception made again and again is one finding, as is one that was copied with its sheet.
    on_sheet: defaultdict[tuple[Shape, Shape | None, str], list[Cell]] = defaultdict(list)
    for cell, shapes in sorted(odd.items(), key=itemgetter(0)):
        on_sheet[*shapes, cell.sheet].append(cell)
    alike: defaultdict[tuple[Shape, Shape | None, Position], list[Cell]] = defaultdict(list)
    for (usual, other, _), cells in on_sheet.items():
        alike[usual, other, cells[0][1:]] += cells
    for (shape, _, _), cells in alike.items():
        message = "The formula differs from the copies beside it."
        yield subject.finding("broken-run", Severity.WARNING, cells, message, shape.tree)


def _gaps(subject: Subject) -> Iterator[Gap]:
    for name, shapes in subject.shapes.items():
        for step in (_DOWN, _ACROSS):
            down, across = step
            for (row, column), shape in shapes.items():
                if not shape.tree or not shape.references:
                    continue
                if shapes.get((row + down, column + across)) is not shape:
                    yield from _gap_after(name, shapes, (row, column), step)
                if (
                    shapes.get((row + down, column + across))
                    is shape
                    is not shapes.get((row - down, column - across))
                ):
                    yield from _gap_before(name, shapes, (row, column), step)


def _copies(shapes: dict[Position, Shape], start: Position, step: Step, sign: int) -> int:
    """How many copies follow one another from `start`, counting no further than matters."""
    count = 1
    while count < 2 * _LONG_RUN:
        if (
            shapes.get((start[0] + sign * count * step[0], start[1] + sign * count * step[1]))
            is not shapes[start]
        ):
            break
        count += 1
    return count


def _gap_after(sheet: str, shapes: dict[Position, Shape], last: Position, step: Step) -> Iterator[Gap]:
    shape = shapes[last]
    ahead = [
        (last[0] + distance * step[0], last[1] + distance * step[1]) for distance in range(1, _WIDEST_GAP + 2)
    ]
    width = next((index for index, position in enumerate(ahead) if shapes.get(position) is shape), 0)
    before = _copies(shapes, last, step, -1)
    if width:
        after = _copies(shapes, ahead[width], step, 1)
        yield Gap([Cell(sheet, *position) for position in ahead[:width]], shape, step, before, after)
    elif before >= _LONG_RUN:
        yield Gap([Cell(sheet, *ahead[0])], shape, step, before, 0)


def _gap_before(sheet: str, shapes: dict[Position, Shape], first: Position, step: Step) -> Iterator[Gap]:
    behind = [
        (first[0] - distance * step[0], first[1] - distance * step[1])
        for distance in range(1, _WIDEST_GAP + 2)
    ]
    if not any(shapes.get(position) is shapes[first] for position in behind):
        after = _copies(shapes, first, step, 1)
        if after >= _LONG_RUN:
            yield Gap([Cell(sheet, *behind[0])], shapes[first], step, 0, after)


def _beside(cell: Cell, step: Step, distance: int) -> Cell:
    return Cell(cell.sheet, cell.row + distance * step[0], cell.column + distance * step[1])


def _is_typed_over(subject: Subject, gap: Gap) -> bool:
    cell, crosswise = gap.cells[0], gap.step[::-1]
    # A line of inputs may cross a block of formulas.
    copy = _beside(cell, gap.step, -1 if gap.before else 1)
    crossing = any(
        subject.is_typed_number(_beside(cell, crosswise, side))
        and not subject.is_typed_number(_beside(copy, crosswise, side))
        for side in (-1, 1)
    )
    if gap.before and gap.after:
        if gap.before + gap.after <= len(gap.cells) or _alternates(subject, gap):
            return False
        return not crossing or _finds_inputs(subject, gap.shape, cell)
    outer = _beside(cell, gap.step, 1 if gap.before else -1)
    if subject.is_typed_number(outer):
        return False
    if gap.after and (subject.value(cell) in (0, 1) or _reads_own_line(gap.shape, gap.step)):
        return False
    return _finds_inputs(subject, gap.shape, cell) and (not crossing or _parallels_continue(subject, gap))


def _alternates(subject: Subject, gap: Gap) -> bool:
    """Two kinds of cell in turns, such as each input beside its own formula."""
    outside = (
        _beside(gap.cells[0], gap.step, -gap.before - 1),
        _beside(gap.cells[-1], gap.step, gap.after + 1),
    )
    shape = subject.shape(gap.cells[0])
    if shape:
        return any(other and other.operations is shape.operations for other in map(subject.shape, outside))
    return any(map(subject.is_typed_number, outside)) and gap.before == gap.after < _LONG_RUN


def _finds_inputs(subject: Subject, shape: Shape, cell: Cell) -> bool:
    """Whether the run's formula, copied here, would read figures: not blanks, headings or this very cell."""
    moving = [
        subject.target(reference, cell)
        for reference in shape.references
        if (isinstance(reference, CellRef) and not (reference.row.absolute and reference.column.absolute))
        or isinstance(reference, RangeRef)
    ]
    return bool(moving) and all(
        area and not area.holds(cell) and type(subject.value(Cell(area.sheet, area.top, area.left))) is float
        for area in moving
    )


def _reads_own_line(shape: Shape, step: Step) -> bool:
    """Whether each copy builds on an earlier line, so that the first needs a starting value."""
    along = 0 if step == _DOWN else 1
    offsets = [
        (ref.row, ref.column)[along]
        for ref in shape.references
        if isinstance(ref, CellRef) and not ref.prefix.sheet
    ]
    return any(not axis.absolute and axis.number < 0 for axis in offsets)


def _parallels_continue(subject: Subject, gap: Gap) -> bool:
    """Whether a neighbouring run goes on where this one stops."""
    for side in (-1, 1):
        level = _beside(gap.cells[0], gap.step[::-1], side)
        inner = _beside(level, gap.step, -1 if gap.before else 1)
        if subject.shape(level) and subject.shape(level) is subject.shape(inner):
            return True
    return False


def _breaks_run(subject: Subject, gap: Gap) -> bool:
    cell = gap.cells[0]
    other = subject.shape(cell)
    if other is None or gap.before + gap.after <= len(gap.cells) or not gap.before:
        return False
    if any(subject.shape(rest) is not other for rest in gap.cells):
        return False
    # Status messages about the same cells may differ from line to line.
    same_inputs = set(other.references) == set(gap.shape.references)
    if same_inputs and all(_is_remark(subject, each) for each in (cell, _beside(cell, gap.step, -1))):
        return False
    if _is_subtotal(subject, other, cell, gap.step) and not _is_near_miss(gap.shape, other):
        return False
    own_run = any(subject.shape(_beside(cell, gap.step[::-1], side)) is other for side in (-1, 1))
    if not gap.after:
        outer = _beside(cell, gap.step, 1)
        goes_on = (beyond := subject.shape(outer)) and not _is_subtotal(subject, beyond, outer, gap.step)
        return (
            not own_run
            and not goes_on
            and _is_near_miss(gap.shape, other)
            and _finds_inputs(subject, gap.shape, cell)
        )
    if own_run:
        return min(gap.before, gap.after) > 1 and _is_near_miss(gap.shape, other)
    return gap.before + gap.after > 2 or (_is_near_miss(gap.shape, other) and not _alternates(subject, gap))


def _is_remark(subject: Subject, cell: Cell) -> bool:
    value = subject.value(cell)
    return isinstance(value, str) and any(map(str.isalpha, value))


def _is_near_miss(usual: Shape, odd: Shape) -> bool:
    """Whether the two read mostly the same cells, as a slip would leave them."""
    shared = len(set(usual.references) & set(odd.references))
    if usual.operations is odd.operations and len(usual.references) == 1:
        first, second = usual.references[0], odd.references[0]
        return isinstance(first, RangeRef) and isinstance(second, RangeRef) and first.prefix == second.prefix
    return 2 * shared >= max(len(set(usual.references)), len(set(odd.references)))


def _is_subtotal(subject: Subject, shape: Shape, cell: Cell, step: Step) -> bool:
    """Whether the formula does nothing but gather cells of its own line."""
    along = 2 if step == _DOWN else 1
    areas = [subject.target(ref, cell) for ref in shape.references if isinstance(ref, CellRef | RangeRef)]
    several = len(areas) > 1 or any(isinstance(reference, RangeRef) for reference in shape.references)
    return several and all(
        area and area[0] == cell[0] and area[along] == area[along + 2] == cell[along] for area in areas
    )
