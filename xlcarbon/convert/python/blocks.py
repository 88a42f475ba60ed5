"""Gather formula cells into blocks, each of which becomes one function.

A piece is a rectangle of copies. A block is one piece, or the pieces of a line under a heading of periods.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from operator import sub

from xlcarbon.convert.python.headings import SPACINGS, Axis, Direction, Heading
from xlcarbon.convert.python.source import Symbol
from xlcarbon.convert.python.survey import Survey, extent, length, with_extent
from xlcarbon.convert.python.templates import Instance, Template
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import Position, Sheet

DOWN, ACROSS = Direction.DOWN, Direction.ACROSS
Steps = tuple[int, ...]

# Two like formulas under different labels are more often two things than one.
_FEWEST_COPIES = 3
# A line whose formulas all differ is no series beyond this length.
_MOST_ODD_ONES = 4


@dataclass(frozen=True, slots=True)
class Piece:
    area: Area
    template: Template
    # The edges of its references in the top-left cell, and how far they move from copy to copy.
    edges: Steps
    steps: tuple[Steps, Steps]
    # In a row or a column of copies with other cells between them, the distance from one to the next.
    every: int = 1
    # The cells of the rectangle that hold no copy, as in a triangle.
    gaps: frozenset[Position] = frozenset()

    def places(self, direction: Direction) -> range:
        first, last = extent(self.area, direction)
        return range(first, last + 1, self.every)

    def cells(self) -> Iterator[Cell]:
        positions = product(self.places(DOWN), self.places(ACROSS))
        return (Cell(self.area.sheet, *position) for position in positions if position not in self.gaps)


@dataclass(eq=False, kw_only=True)
class Block(Symbol):
    """A rectangle with a name. One without pieces only refers to cells: inputs, or those of other blocks."""

    area: Area
    # For each direction; None where it is one cell long, or always taken whole.
    axes: tuple[Axis | None, Axis | None] = (None, None)
    pieces: list[Piece] = field(default_factory=list)

    @property
    def every(self) -> int:
        return max((axis.every for axis in self.axes if axis), default=1)

    def cells(self) -> Iterator[Cell]:
        top, left, every = self.area.top, self.area.left, self.every
        return (cell for cell in self.area.cells() if not (cell.row - top + cell.column - left) % every)


def _steps(first: Instance | Piece, second: Instance | Piece | None, distance: int = 1) -> Steps | None:
    """How the references move to the next formula, if that is a copy: each along with it or not at all."""
    if second is None or first.template is not second.template:
        return None
    moves = tuple(map(sub, second.edges, first.edges))
    return tuple(move // distance for move in moves) if {0, distance}.issuperset(moves) else None


def _single(sheet: str, position: Position, instance: Instance) -> Piece:
    still = (0,) * len(instance.edges)
    return Piece(Area(sheet, *position, *position), instance.template, instance.edges, (still, still))


def _grown(piece: Piece, direction: Direction, last: int, steps: Steps) -> Piece:
    area = with_extent(piece.area, direction, extent(piece.area, direction)[0], last)
    both = (steps, piece.steps[ACROSS]) if direction is DOWN else (piece.steps[DOWN], steps)
    return replace(piece, area=area, steps=both)


def _stacked(piece: Piece, following: Piece, direction: Direction) -> Piece | None:
    """The piece with the next line joined to it, if that line is a copy."""
    count, along = length(piece.area, direction), direction.other
    steps = _steps(piece, following, count)
    alike = extent(piece.area, along) == extent(following.area, along)
    if steps is None or not alike or piece.steps[along] != following.steps[along]:
        return None
    if (count > 1 and steps != piece.steps[direction]) or any(map(min, steps, piece.steps[along])):
        return None
    return _grown(piece, direction, extent(following.area, direction)[1], steps)


def _fitted(sheet: str, cells: Mapping[Position, Instance]) -> Piece | None:
    """The cells as copies within one rectangle, if they are that and fill a good part of it."""
    (top, *_, bottom), (left, *_, right) = (sorted(places) for places in zip(*cells, strict=True))
    down, across = (_first_steps(cells, direction) for direction in Direction)
    if down is None or across is None or (bottom - top + 1) * (right - left + 1) > 3 * len(cells):
        return None
    origins = {
        tuple(
            edge - (row - top) * each_down - (column - left) * each_across
            for edge, each_down, each_across in zip(instance.edges, down, across, strict=True)
        )
        for (row, column), instance in cells.items()
    }
    edges, template = origins.pop(), next(iter(cells.values())).template
    if origins or min(edges, default=1) < 1 or any(map(min, down, across)):
        return None
    gaps = frozenset(product(range(top, bottom + 1), range(left, right + 1))) - cells.keys()
    return Piece(Area(sheet, top, left, bottom, right), template, edges, (down, across), gaps=frozenset(gaps))


def _first_steps(cells: Mapping[Position, Instance], direction: Direction) -> Steps | None:
    for position, instance in cells.items():
        if following := cells.get(direction.position(position[direction] + 1, position[direction.other])):
            return _steps(instance, following)
    return None


class _SheetBlocks:
    def __init__(self, sheet: Sheet, formulas: Mapping[Position, Instance], survey: Survey) -> None:
        self.sheet, self.survey = sheet, survey
        self.free = dict(sorted(formulas.items()))

    def find(self) -> list[Block]:
        arrays = list(self._arrays())
        blocks = list(self._triangles())
        lines = self._period_lines()
        blocks += [
            block for direction in Direction for block in self._stack(lines[direction], direction.other)
        ]
        blocks += self._join_first_terms(self._join_spaced(list(self._rectangles())))
        for block in blocks:
            block.axes = self._axis(block, DOWN), self._axis(block, ACROSS)
        return sorted(arrays + blocks, key=lambda block: block.area)

    def _arrays(self) -> Iterator[Block]:
        for position in list(self.free):
            area = self.sheet.formulas[position].array
            if area and (area.top, area.left) != (area.bottom, area.right):
                piece = _single(self.sheet.name, position, self.free.pop(position))
                yield Block(area=area, pieces=[piece])

    def _triangles(self) -> Iterator[Block]:
        """Copies that fill only part of a table of years by years, as the terms of a decay do."""
        tables: dict[tuple[int, Heading, Heading], dict[Position, Instance]] = defaultdict(dict)
        for position, instance in self.free.items():
            down, across = (self.survey.heading(self.sheet.name, position, each) for each in Direction)
            if down and across:
                tables[id(instance.template), down, across][position] = instance
        for cells in tables.values():
            piece = _fitted(self.sheet.name, cells) if len(cells) >= _FEWEST_COPIES else None
            if piece and piece.gaps and piece.gaps.isdisjoint(self.sheet.formulas):
                for position in cells:
                    del self.free[position]
                yield Block(area=piece.area, pieces=[piece])

    def _run(
        self, start: Position, direction: Direction, cells: Mapping[Position, Instance], every: int = 1
    ) -> Piece:
        """The copies that follow a cell."""
        piece = _single(self.sheet.name, start, cells[start])
        count, line, previous, steps = 1, start[direction.other], cells[start], None
        while following := cells.get(direction.position(start[direction] + count * every, line)):
            moves = tuple(map(sub, following.edges, previous.edges))
            if following.template is not previous.template or steps not in (None, moves):
                break
            count, previous, steps = count + 1, following, moves
        # References may also step through a table of another spacing, but that takes more copies to show.
        usual = {0, every} if count <= _FEWEST_COPIES else {0, *SPACINGS}
        if steps is None or not usual.issuperset(steps):
            return piece
        return replace(_grown(piece, direction, start[direction] + (count - 1) * every, steps), every=every)

    def _has_copy(self, position: Position, direction: Direction) -> bool:
        place, line, own = position[direction], position[direction.other], self.free[position]
        before, after = (self.free.get(direction.position(place + step, line)) for step in (-1, 1))
        return _steps(own, after) is not None or (before is not None and _steps(before, own) is not None)

    def _period_lines(self) -> dict[Direction, list[Block]]:
        lines: dict[tuple[Direction, int, Heading], dict[Position, Instance]] = defaultdict(dict)
        for position, instance in self.free.items():
            down, across = (self.survey.heading(self.sheet.name, position, each) for each in Direction)
            if across and (
                not down or self._has_copy(position, ACROSS) or not self._has_copy(position, DOWN)
            ):
                lines[ACROSS, position[0], across][position] = instance
            elif down:
                lines[DOWN, position[1], down][position] = instance
        blocks: dict[Direction, list[Block]] = {DOWN: [], ACROSS: []}
        for (direction, _, heading), cells in lines.items():
            for stretch in self._stretches(cells, direction):
                if block := self._line(stretch, direction, heading.axis):
                    blocks[direction].append(block)
        for block in (*blocks[DOWN], *blocks[ACROSS]):
            for cell in block.area.cells():
                self.free.pop(cell[1:], None)
        return blocks

    def _stretches(
        self, cells: dict[Position, Instance], direction: Direction
    ) -> Iterator[dict[Position, Instance]]:
        """A line is parted by the formulas of other blocks, and where its kind of formula changes."""
        stretch: dict[Position, Instance] = {}
        for position, instance in cells.items():
            if stretch:
                last, line = next(reversed(stretch)), position[direction.other]
                between = range(last[direction] + 1, position[direction])
                parted = any(direction.position(place, line) in self.sheet.formulas for place in between)
                old, new = stretch[last].template, instance.template
                if parted or (old.array, old.dynamic) != (new.array, new.dynamic):
                    yield stretch
                    stretch = {}
            stretch[position] = instance
        yield stretch

    def _line(self, cells: dict[Position, Instance], direction: Direction, axis: Axis) -> Block | None:
        pieces: list[Piece] = []
        for position in cells:
            if pieces and position[direction] <= extent(pieces[-1].area, direction)[1]:
                continue
            piece = self._run(position, direction, cells)
            # A first formula may match the second by chance, where the second begins a longer run.
            second = piece.area.bottom, piece.area.right
            if (
                length(piece.area, direction)
                == 2
                < length(self._run(second, direction, cells).area, direction)
            ):
                piece = _single(self.sheet.name, position, cells[position])
            pieces.append(piece)
        area = pieces[0].area
        first, last = extent(area, direction)[0], extent(pieces[-1].area, direction)[1]
        line = extent(area, direction.other)[0]
        while first > axis.start and self._is_input(direction.position(first - 1, line)):
            first -= 1
        while last < axis.end and self._is_input(direction.position(last + 1, line)):
            last += 1
        if first == last or len(pieces) == len(cells) > _MOST_ODD_ONES:
            return None
        return Block(area=with_extent(area, direction, first, last), pieces=pieces)

    def _is_input(self, position: Position) -> bool:
        return isinstance(self.sheet.values.get(position), float) and position not in self.sheet.formulas

    def _stack(self, lines: list[Block], direction: Direction) -> Iterator[Block]:
        """Join lines that are copies of each other, and lie side by side in this direction."""
        lines.sort(key=lambda line: (extent(line.area, direction.other), extent(line.area, direction)))
        start = 0
        while start < len(lines):
            block, end = lines[start], start + 1
            while end < len(lines) and (joined := self._joined(block, lines[end], direction)):
                block, end = joined, end + 1
            if end - start < _FEWEST_COPIES and not self.survey.periods(block.area, direction):
                block, end = lines[start], start + 1
            yield block
            start = end

    def _joined(self, block: Block, line: Block, direction: Direction) -> Block | None:
        (first, last), along = extent(block.area, direction), direction.other
        area = with_extent(block.area, direction, first, last + 1)
        if with_extent(area, direction, last + 1, last + 1) != line.area or len(block.pieces) != len(
            line.pieces
        ):
            return None
        if self.survey.periods(block.area, along) != self.survey.periods(line.area, along):
            return None
        pieces = [_stacked(*pair, direction) for pair in zip(block.pieces, line.pieces, strict=True)]
        return None if None in pieces else Block(area=area, pieces=list(filter(None, pieces)))

    def _rectangles(self) -> Iterator[Block]:
        for position in list(self.free):
            if position not in self.free:
                continue
            runs = {direction: self._run(position, direction, self.free) for direction in Direction}
            along = max(runs, key=lambda direction: length(runs[direction].area, direction))
            piece = self._widened(runs[along], along.other)
            if length(piece.area, along) < _FEWEST_COPIES and self.survey.labelled(piece.area, along):
                piece = _single(self.sheet.name, position, self.free[position])
            for cell in piece.area.cells():
                del self.free[cell[1:]]
            yield Block(area=piece.area, pieces=[piece])

    def _widened(self, run: Piece, direction: Direction) -> Piece:
        piece, along = run, direction.other
        first, last = extent(run.area, along)
        while True:
            line = extent(piece.area, direction)[1] + 1
            places = (along.position(place, line) for place in range(first, last + 1))
            cells = {at: self.free[at] for at in places if at in self.free}
            start = along.position(first, line)
            wider = _stacked(piece, self._run(start, along, cells), direction) if start in cells else None
            if wider is None:
                break
            piece = wider
        is_pair = 1 < length(piece.area, direction) < _FEWEST_COPIES
        return run if is_pair and self.survey.labelled(piece.area, direction) else piece

    def _join_spaced(self, blocks: list[Block]) -> list[Block]:
        """Join single cells that are copies at even distances, as in a table with spacer rows."""
        singles = {block.area[1:3]: block for block in blocks if block.area[1:3] == block.area[3:]}
        cells = {at: Instance(each.pieces[0].template, each.pieces[0].edges) for at, each in singles.items()}
        joined = []
        for position in singles:
            if position not in cells:
                continue
            runs = (self._run(position, way, cells, every) for every in SPACINGS[1:] for way in Direction)
            run = max(runs, key=lambda piece: len(piece.places(DOWN)) * len(piece.places(ACROSS)))
            if len(members := list(run.cells())) > _FEWEST_COPIES:
                joined.append(Block(area=run.area, pieces=[run]))
                for member in members:
                    del cells[member[1:]]
        return [each for each in blocks if each.area[1:3] in cells or each.area[1:3] not in singles] + joined

    def _join_first_terms(self, blocks: list[Block]) -> list[Block]:
        """A recurrence takes in the formula that starts it."""
        by_area = {block.area: block for block in blocks}
        for block, direction in product(blocks, Direction):
            (first, last), piece = extent(block.area, direction), block.pieces[-1]
            start = first - piece.every
            head = by_area.get(with_extent(block.area, direction, start, start))
            if head and len(head.pieces) == len(block.pieces) == 1 and _recurs(block, direction):
                own, other = piece.template, head.pieces[0].template
                is_alike = (own.array, own.dynamic, 1) == (other.array, other.dynamic, head.pieces[0].every)
                if block.area in by_area and is_alike:
                    del by_area[head.area], by_area[block.area]
                    block.area = with_extent(block.area, direction, start, last)
                    block.pieces = head.pieces + block.pieces
                    by_area[block.area] = block
        return list(by_area.values())

    def _axis(self, block: Block, direction: Direction) -> Axis | None:
        area, every = block.area, block.pieces[-1].every
        if length(area, direction) == 1:
            return None
        axis = self.survey.periods(area, direction, every)
        if not axis and every == 1:
            axis = self.survey.labelled(area, direction)
        return axis or self.survey.numbered(area, direction, every)


def _recurs(block: Block, direction: Direction) -> bool:
    """Whether a cell refers to the one before it."""
    piece = block.pieces[-1]
    before = [piece.area.top, piece.area.left]
    before[direction] -= piece.every
    corners = (piece.edges[at + 2 : at + 4] for at in range(0, len(piece.edges), 4))
    return length(piece.area, direction) > 1 and tuple(before) in corners


def find_blocks(sheet: Sheet, formulas: Mapping[Position, Instance], survey: Survey) -> list[Block]:
    """In reading order."""
    return _SheetBlocks(sheet, formulas, survey).find()
