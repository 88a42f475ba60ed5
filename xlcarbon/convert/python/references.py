"""Write a piece's references as calls of blocks, and make blocks for the cells that have none."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from xlcarbon.convert.python.blocks import ACROSS, DOWN, Block, Piece
from xlcarbon.convert.python.headings import Axis, Direction, Key, Keys, Kind
from xlcarbon.convert.python.source import (
    Atom,
    Binds,
    Bracketed,
    Expression,
    call,
    chained,
    literal,
    method,
    shifted,
)
from xlcarbon.convert.python.survey import Survey, extent, length, with_extent
from xlcarbon.convert.python.templates import Slot
from xlcarbon.formula.syntax import walk
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import Sheet

_MOST_LISTED = 6
_LARGEST_INDEXED = 20_000


class Edge(NamedTuple):
    """A row or a column that a reference reaches: `first` from a piece's first cell, `last` from its last."""

    first: int
    last: int
    # The direction of the piece in which it moves, and how far from copy to copy.
    moves: Direction | None = None
    step: int = 0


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
            if step := self.piece.steps[direction][index]:
                return Edge(first, first + step * (len(self.piece.places(direction)) - 1), direction, step)
        return Edge(first, first)

    def in_line(self, target: Target) -> Target | None:
        """The one cell of a range that an ordinary formula takes, if each copy finds one."""
        for direction in Direction:
            (near, far), (first, last) = target.edges[direction], extent(self.piece.area, direction)
            if near != far:
                if target.moves(direction) or first < near.first or last > far.first:
                    return None
                edge = Edge(first, last, direction, self.piece.every) if last > first else Edge(first, last)
                target = target.at(direction, edge)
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
    return written_range(keys.values)


def written_range(values: Sequence[Key]) -> Expression:
    assert isinstance(values, range)
    return call("range", *map(literal, [values.start, values[-1] + 1, *[values.step] * (values.step > 1)]))


class References:
    def __init__(
        self, sheets: Mapping[str, Sheet], blocks: Sequence[Block], named: Iterable[Area], survey: Survey
    ) -> None:
        self._sheets, self._survey, self._named = sheets, survey, set(named)
        self._owners: dict[Cell, Block] = {}
        self._exact: dict[tuple[Area, object], Block] = {}
        # The blocks made here, and the cells read just outside a block.
        self.views: list[Block] = []
        self.neighbours: list[Area] = []
        for block in blocks:
            self._exact[block.area, None] = block
            self._owners.update(dict.fromkeys(block.cells(), block))
        while self._drop_unshared_labels(blocks):
            pass

    def _drop_unshared_labels(self, blocks: Iterable[Block]) -> bool:
        """Labels serve as keys only if what a block reads has the same. Gives whether any were dropped."""
        dropped = False
        for block, direction in product(blocks, Direction):
            axis = block.axes[direction]
            if axis and axis.keys.kind is Kind.LABEL and not all(self._shares_keys(block, direction)):
                numbers = self._survey.numbered(block.area, direction)
                block.axes = (
                    (numbers, block.axes[ACROSS]) if direction is DOWN else (block.axes[DOWN], numbers)
                )
                dropped = True
        return dropped

    def _shares_keys(self, block: Block, moving: Direction) -> Iterator[bool]:
        for piece in block.pieces:
            site = Site(block, piece)
            for target in (site.target(node) for node in walk(piece.template.tree) if isinstance(node, Slot)):
                for direction in Direction:
                    owners = list(self._corner_owners(target.hull))
                    holder = next((each for each in owners if _contains(each.area, target.hull)), None)
                    for edge in (edge for edge in target.edges[direction] if edge.moves is moving):
                        axis = holder.axes[direction] if holder else None
                        yield block not in owners and (axis is None or _has_same_keys(edge, axis, site))

    def _corner_owners(self, area: Area) -> Iterator[Block]:
        return filter(None, (self._owners.get(Cell(area.sheet, *corner)) for corner in (area[1:3], area[3:])))

    def write(self, target: Target, site: Site) -> Expression:
        hull = target.hull
        if hull in self._named and not (target.moves(DOWN) or target.moves(ACROSS)):
            block = self._exact.get((hull, None)) or self._view(hull, (None, None))
        else:
            holder = self._holder(target, site)
            block = (
                holder
                if holder and not self._has_better_name(target, holder)
                else self._new_view(target, site)
            )
        keys = [
            self._keys(target, direction, block, site) for direction in Direction if block.axes[direction]
        ]
        return call(block, *keys)

    def _has_better_name(self, target: Target, holder: Block) -> bool:
        """Whether the holder would pick by a bare number one row or column that has a label."""
        for direction, axis in zip(Direction, holder.axes, strict=True):
            is_fixed = target.is_thin(direction) and not target.moves(direction)
            if axis and axis.keys.kind is Kind.NUMBER and is_fixed:
                return bool(self._survey.ends(target.hull, direction)[0])
        return False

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
        for block in self._corner_owners(hull):
            if all(_covers(block, target, direction, site) for direction in Direction):
                if not _contains(block.area, hull):
                    self.neighbours.append(hull)
                return block
        return None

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
        hull, (near, far) = target.hull, target.edges[direction]
        every = 1 if target.moves(direction.other) or near != far else near.step
        if periods := self._survey.periods(hull, direction, every):
            return periods
        edge = near if far.moves is None else far
        assert edge.moves is not None
        source = site.block.axes[edge.moves]
        if source and source.keys.kind is not Kind.NUMBER and edge.step == every:
            # Cells without a heading of their own are keyed as the cells that read them.
            before = source.count(extent(site.piece.area, edge.moves)[0])
            adopted = Axis(source.keys, edge.first - before * every, every)
            if all(map(adopted.has, extent(hull, direction))):
                return adopted
        return self._survey.numbered(hull, direction, every)

    def _view(self, area: Area, axes: tuple[Axis | None, Axis | None]) -> Block:
        if (area, axes) in self._exact:
            return self._exact[area, axes]
        block = self._exact[area, axes] = Block(area=area, axes=axes)
        self.views.append(block)
        keyed = all(axes[direction] or length(area, direction) == 1 for direction in Direction)
        if keyed and length(area, DOWN) * length(area, ACROSS) <= _LARGEST_INDEXED:
            for cell in block.cells():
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


def _contains(outer: Area, inner: Area) -> bool:
    return outer.holds(Cell(*inner[:3])) and outer.holds(Cell(inner.sheet, *inner[3:]))


def _covers(block: Block, target: Target, direction: Direction, site: Site) -> bool:
    (first, last), (start, end) = extent(target.hull, direction), extent(block.area, direction)
    axis, (near, far) = block.axes[direction], target.edges[direction]
    if axis is None:
        return (first, last) == (start, end) and not target.moves(direction)
    moving = [edge for edge in (near, far) if edge.moves is not None]
    steps = [near.first - axis.start, far.first - axis.start, near.step, far.step]
    if any(step % axis.every for step in steps):
        return False
    in_step = [_in_step(edge, axis, site) for edge in moving]
    # A copied reference to the period before or after reaches one cell past the end of its series.
    spare = axis.every * (near == far and any(in_step))
    if first < start - spare or last > end + spare or last - first > end - start:
        return False
    # A name for cells is cheap, so one is reused only where its keys suit.
    return bool(block.pieces) or all(in_step) or all(_has_same_keys(edge, axis, site) for edge in moving)


def _source(edge: Edge, site: Site) -> Axis:
    """The axis of the formula's block along which an edge moves."""
    assert edge.moves is not None
    axis = site.block.axes[edge.moves]
    assert axis
    return axis


def _in_step(edge: Edge, axis: Axis, site: Site) -> bool:
    """Whether the keys that an edge reaches are the formula's own plus a constant."""
    ours, theirs = _source(edge, site).keys, axis.keys
    if not isinstance(ours.values, range) or not isinstance(theirs.values, range):
        return False
    return ours.kind is theirs.kind and ours.values.step * axis.every == theirs.values.step * edge.step


def _has_same_keys(edge: Edge, axis: Axis, site: Site) -> bool:
    assert edge.moves is not None
    source, places = _source(edge, site), site.piece.places(edge.moves)
    return all(axis.key(edge.first + count * edge.step) == source.key(at) for count, at in enumerate(places))


def _key(edge: Edge, axis: Axis, site: Site) -> Expression:
    """The key on `axis` of the row or column that an edge reaches."""
    names = parameters(site.block)
    if edge.moves is None:
        key = axis.key(edge.first)
        for direction, name in names.items():
            own, (first, last) = site.block.axes[direction], extent(site.piece.area, direction)
            if own and first == last and (own.keys.kind, own.key(first)) == (axis.keys.kind, key):
                return Atom(name)
        return literal(key)
    source, variable = _source(edge, site), Atom(names[edge.moves])
    start = extent(site.piece.area, edge.moves)[0]
    if _in_step(edge, axis, site):
        return shifted(variable, int(axis.key(edge.first)) - int(source.key(start)))
    if _has_same_keys(edge, axis, site):
        return variable
    return _counted_key(variable, source, start, edge, axis)


def _counted_key(variable: Expression, source: Axis, start: int, edge: Edge, axis: Axis) -> Expression:
    """The key that an edge reaches, by counting the copies since the one in the row or column `start`."""
    # `counted` plus `distance` is the worksheet's number of the row or column reached.
    counted: Expression
    if source.keys.kind is not Kind.NUMBER:
        counted, before = method(source.keys, "index", variable), source.count(start)
    elif source.every != edge.step:
        counted, before = _times(shifted(variable, -start), "//", source.every), 0
    else:
        counted, before = variable, None
    distance = edge.first - (start if before is None else before * edge.step)
    counted = counted if before is None else _times(counted, "*", edge.step)
    if axis.keys.kind is Kind.NUMBER:
        return shifted(counted, distance)
    return Bracketed(
        Atom(axis.keys), [_times(shifted(counted, distance - axis.start), "//", axis.every)], "[]"
    )


def _times(expression: Expression, operator: str, factor: int) -> Expression:
    return expression if factor == 1 else chained(expression, operator, literal(factor), Binds.PRODUCT)
