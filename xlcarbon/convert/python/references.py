"""Write a piece's references as calls of blocks, and make blocks for the cells that have none."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from xlcarbon.convert.python.blocks import ACROSS, DOWN, Block, Piece
from xlcarbon.convert.python.headings import Axis, Direction, Keys, Kind
from xlcarbon.convert.python.source import Atom, Bracketed, Expression, call, literal, method, shifted
from xlcarbon.convert.python.survey import Survey, extent, length, with_extent
from xlcarbon.convert.python.templates import Slot
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import Sheet

_MOST_LISTED = 6
_LARGEST_INDEXED = 20_000


class Edge(NamedTuple):
    """A row or a column that a reference reaches: `first` from the piece's first cell, `last` from its last."""

    first: int
    last: int
    # The direction of the piece in which it moves.
    moves: Direction | None = None


class Target(NamedTuple):
    sheet: str
    # For each direction, its near and its far edge.
    edges: tuple[tuple[Edge, Edge], tuple[Edge, Edge]]

    @property
    def hull(self) -> Area:
        """All that it covers, from any cell of the piece."""
        (top, bottom), (left, right) = self.edges
        return Area(self.sheet, top.first, left.first, bottom.last, right.last)

    def moves(self, direction: Direction) -> bool:
        return any(edge.moves is not None for edge in self.edges[direction])

    def is_thin(self, direction: Direction) -> bool:
        near, far = self.edges[direction]
        return near == far

    @property
    def is_cell(self) -> bool:
        return self.is_thin(DOWN) and self.is_thin(ACROSS)

    def at(self, direction: Direction, edge: Edge) -> "Target":
        """Only this one of its rows or columns."""
        rows, columns = self.edges
        return Target(self.sheet, ((edge, edge), columns) if direction is DOWN else (rows, (edge, edge)))


class Site(NamedTuple):
    """Where a formula stands."""

    block: Block
    piece: Piece

    def target(self, slot: Slot) -> Target:
        top, left, bottom, right = map(self._edge, range(4 * slot.index, 4 * slot.index + 4))
        return Target(slot.name, ((top, bottom), (left, right)))

    def _edge(self, index: int) -> Edge:
        first = self.piece.edges[index]
        for direction in Direction:
            if self.piece.steps[direction][index]:
                return Edge(first, first + length(self.piece.area, direction) - 1, direction)
        return Edge(first, first)

    def in_line(self, target: Target) -> Target | None:
        """The one cell of a range that an ordinary formula takes, if each copy finds one."""
        for direction in Direction:
            (near, far), (first, last) = target.edges[direction], extent(self.piece.area, direction)
            if near != far:
                if target.moves(direction) or first < near.first or last > far.first:
                    return None
                target = target.at(direction, Edge(first, last, direction if last > first else None))
        return target


def parameters(block: Block) -> dict[Direction, str]:
    """The names of a function's parameters."""
    names = {}
    for direction, own in ((DOWN, "row"), (ACROSS, "column")):
        if axis := block.axes[direction]:
            names[direction] = own if axis.keys.kind is Kind.NUMBER else axis.keys.kind.value
    if len(names) > len(set(names.values())):
        names[DOWN] = f"row_{names[DOWN]}"
    return names


def key_list(keys: Keys) -> Expression:
    if keys.kind is not Kind.NUMBER:
        return Atom(keys)
    return call("range", literal(keys.values[0]), literal(int(keys.values[-1]) + 1))


class References:
    def __init__(
        self, sheets: Mapping[str, Sheet], blocks: Iterable[Block], named: Iterable[Area], survey: Survey
    ) -> None:
        self._sheets, self._survey, self._named = sheets, survey, set(named)
        self._owners: dict[Cell, Block] = {}
        self._exact: dict[tuple[Area, object], Block] = {}
        # The blocks made here, and the cells read just outside a block.
        self.views: list[Block] = []
        self.neighbours: list[Area] = []
        for block in blocks:
            self._exact[block.area, None] = block
            self._owners.update(dict.fromkeys(block.area.cells(), block))

    def write(self, target: Target, site: Site) -> Expression:
        hull = target.hull
        if hull in self._named and not (target.moves(DOWN) or target.moves(ACROSS)):
            block = self._exact.get((hull, None)) or self._view(hull, (None, None))
        else:
            block = self._holder(target, site) or self._new_view(target, site)
        keys = [
            self._keys(target, direction, block, site) for direction in Direction if block.axes[direction]
        ]
        return call(block, *keys)

    def parts(self, target: Target, site: Site) -> list[Target]:
        """A range over a few separately named lines as those lines, in the order that a sum takes them."""
        hull, direction = target.hull, ACROSS if target.is_thin(DOWN) else DOWN
        first, last = extent(hull, direction)
        if target.moves(direction) or last - first >= _MOST_LISTED or hull in self._named:
            return [target]
        parts = [target.at(direction, Edge(place, place)) for place in range(first, last + 1)]
        holders = [self._holder(part, site) for part in parts]
        values = self._survey.values[target.sheet]
        filled = all(holder or part.hull[1:3] in values for part, holder in zip(parts, holders, strict=True))
        functions = [holder for holder in holders if holder and holder.pieces]
        return parts if filled and 0 < len(functions) == len(set(functions)) else [target]

    def _holder(self, target: Target, site: Site) -> Block | None:
        hull = target.hull
        for corner in (hull[1:3], hull[3:]):
            block = self._owners.get(Cell(hull.sheet, *corner))
            if block and all(self._covers(block, target, direction, site) for direction in Direction):
                if not (block.area.holds(Cell(*hull[:3])) and block.area.holds(Cell(hull.sheet, *hull[3:]))):
                    self.neighbours.append(hull)
                return block
        return None

    def _covers(self, block: Block, target: Target, direction: Direction, site: Site) -> bool:
        (first, last), (start, end) = extent(target.hull, direction), extent(block.area, direction)
        axis, edge = block.axes[direction], target.edges[direction][0]
        if axis is None:
            return (first, last) == (start, end) and not target.moves(direction)
        # A copied reference to the period before or after reaches one cell past the end of its series.
        source = None if edge.moves is None else site.block.axes[edge.moves]
        spare = int(target.is_thin(direction) and source is not None and _in_step(source, axis))
        return start - spare <= first and last <= end + spare and last - first <= end - start

    def _new_view(self, target: Target, site: Site) -> Block:
        area = target.hull
        for direction in (ACROSS, DOWN):
            if length(area, direction.other) == 1 and (series := self._input_series(area, direction)):
                axis = self._survey.periods(series, direction)
                return self._view(series, (axis, None) if direction is DOWN else (None, axis))
        return self._view(area, (self._axis(target, DOWN, site), self._axis(target, ACROSS, site)))

    def _input_series(self, area: Area, direction: Direction) -> Area | None:
        """The whole line of inputs under a heading of periods that this part of one lies in."""
        axis = self._survey.periods(area, direction)
        (first, last), line = extent(area, direction), extent(area, direction.other)[0]
        sheet = self._sheets[area.sheet]

        def is_input(place: int) -> bool:
            position = direction.position(place, line)
            return position in sheet.values and position not in sheet.formulas

        if axis is None or not (is_input(first) or is_input(last)):
            return None
        while first > axis.start and is_input(first - 1):
            first -= 1
        while last < axis.end and is_input(last + 1):
            last += 1
        return with_extent(area, direction, first, last) if last > first else None

    def _axis(self, target: Target, direction: Direction, site: Site) -> Axis | None:
        if not target.moves(direction):
            return None
        hull, edge = target.hull, target.edges[direction][0]
        if periods := self._survey.periods(hull, direction):
            return periods
        source = None if edge.moves is None else site.block.axes[edge.moves]
        if (
            edge.moves is not None
            and source
            and source.keys.kind is not Kind.NUMBER
            and target.is_thin(direction)
        ):
            # Cells without a heading of their own are keyed as the cells that read them.
            return Axis(source.keys, source.start + edge.first - extent(site.piece.area, edge.moves)[0])
        return self._survey.numbered(hull, direction)

    def _view(self, area: Area, axes: tuple[Axis | None, Axis | None]) -> Block:
        if (area, axes) in self._exact:
            return self._exact[area, axes]
        block = self._exact[area, axes] = Block(area=area, axes=axes)
        self.views.append(block)
        keyed = all(axes[direction] or length(area, direction) == 1 for direction in Direction)
        if keyed and length(area, DOWN) * length(area, ACROSS) <= _LARGEST_INDEXED:
            for cell in area.cells():
                self._owners.setdefault(cell, block)
        return block

    def _keys(self, target: Target, direction: Direction, block: Block, site: Site) -> Expression:
        axis, (near, far) = block.axes[direction], target.edges[direction]
        assert axis
        if near == far:
            return _key(near, axis, site)
        if not target.moves(direction) and (near.first, far.first) == extent(block.area, direction):
            return Atom("ALL")
        return call("span", _key(near, axis, site), _key(far, axis, site))


def _in_step(source: Axis, axis: Axis) -> bool:
    """Whether the keys of one are those of the other plus a constant."""
    ours, theirs = source.keys, axis.keys
    if not isinstance(ours.values, range) or not isinstance(theirs.values, range):
        return False
    return ours.kind is theirs.kind and ours.values.step == theirs.values.step


def _key(edge: Edge, axis: Axis, site: Site) -> Expression:
    """The key on `axis` of the row or column that an edge reaches."""
    names = parameters(site.block)
    if edge.moves is None:
        key = axis.key(edge.first)
        for direction, name in names.items():
            source, (first, last) = site.block.axes[direction], extent(site.piece.area, direction)
            if source and first == last and (source.keys.kind, source.key(first)) == (axis.keys.kind, key):
                return Atom(name)
        return literal(key)
    source, variable = site.block.axes[edge.moves], Atom(names[edge.moves])
    assert source
    start = extent(site.piece.area, edge.moves)[0]
    if _in_step(source, axis):
        return shifted(variable, int(axis.key(edge.first)) - int(source.key(start)))
    if all(axis.key(edge.first + at) == source.key(start + at) for at in range(edge.last - edge.first + 1)):
        return variable
    # Else by counting: `counted` plus `distance` is the worksheet's number of the row or column.
    counted: Expression = variable
    distance = edge.first - start
    if source.keys.kind is not Kind.NUMBER:
        counted, distance = method(source.keys, "index", variable), distance + source.start
    if axis.keys.kind is Kind.NUMBER:
        return shifted(counted, distance)
    return Bracketed(Atom(axis.keys), [shifted(counted, distance - axis.start)], "[]")
