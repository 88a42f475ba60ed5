"""Tracing a cell of any workbook through its formulas to the numbers that were typed in."""

from collections.abc import Iterator, Sequence
from functools import cache

from xlcarbon.audit.binding import Binding
from xlcarbon.audit.explain.cells import Cells
from xlcarbon.audit.explain.labels import label_of
from xlcarbon.audit.explain.numbers import unit_text
from xlcarbon.audit.explain.ranges import Chain, Chains, as_area, chain_inputs, contents, filled
from xlcarbon.audit.explain.references import Link, Named, Reference, size
from xlcarbon.audit.explain.tree import Explanation, Flag, Node, grow
from xlcarbon.audit.explain.upstream import upstream
from xlcarbon.audit.explain.workbook_targets import Group, find_root
from xlcarbon.equations import Quantity
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.syntax import Constant
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.formula_text import formula_at

_Key = Reference | Chain | Group
# A range of more cells is summarised.
MOST_MEMBERS = 6
# Of flagged cells that the tree does not reach.
MOST_FURTHER = 20


def explain_cell(
    calculator: Calculator,
    binding: Binding | None,
    target: str,
    period: str | None = None,
    depth: int | None = None,
    everything: bool = False,
) -> Explanation:
    cells = Cells(calculator, binding)
    trace = _Trace(cells, find_root(cells, target, period), everything)
    tree, seen = grow(trace.root, trace.describe, trace.inputs, depth)
    below = upstream(calculator, trace.areas(trace.root), cells.findings)
    flagged = [cell for cell in below if cell not in seen and cells.faults(cell)]
    flagged.sort(key=lambda cell: cell not in cells.findings)
    path = str(cells.book.path or "")
    model = f"model {binding.model.id}, {binding.span(binding.periods)}" if binding else "no known model"
    heading = [f"{path}: {model}"]
    if inputs := [bool(cells.book.formula(cell)) for cell in below if cell != trace.root]:
        heading.append(f"Formulas behind it: {sum(inputs):,}; other cells: {inputs.count(False):,}")
    listed = flagged if everything else flagged[:MOST_FURTHER]
    more = len(flagged) - len(listed)
    notes = [Flag("note", f"{more:,} more flagged cells lie further down; --all lists them.")] if more else []
    return Explanation(
        binding.model.id if binding else None, path, heading, tree, list(map(cells.describe, listed)), notes
    )


class _Trace:
    def __init__(self, cells: Cells, root: _Key, everything: bool) -> None:
        self.cells, self.root, self.everything = cells, root, everything
        self.calculator, self.book, self.references = cells.calculator, cells.book, cells.references
        self._chains = Chains(self.calculator)
        self._cells, self._members = cache(self._list_cells), cache(self._choose_members)
        self._contents = cache(self._summarise)

    def inputs(self, key: _Key) -> Sequence[_Key]:
        match key:
            case Cell():
                anchor = self.calculator.anchor(key)
                tree = self.calculator.tree(anchor)
                named = self.references.of(tree, anchor) if tree else []
                return list(dict.fromkeys(each for found in named for each in self._opened(anchor, found)))
            case Named(definition, origin):
                return self.references.of(definition.tree, origin or self._corner)
            case Chain():
                return chain_inputs(self.references, key)
            case Area() | Group():
                return self._members(key)[0]
        return ()

    def areas(self, key: _Key) -> Iterator[Area]:
        """The cells from which all else follows."""
        pending, seen = [key], {key}
        for each in pending:
            if isinstance(each, Cell | Area):
                yield as_area(each)
            elif isinstance(each, Group):
                yield from map(as_area, each.cells)
            else:
                pending += [found for found in self.inputs(each) if found not in seen]
                seen.update(pending)

    @property
    def _corner(self) -> Cell:
        return Cell(next(iter(self.book.sheets)), 1, 1)

    def _opened(self, reader: Cell, found: Reference) -> Sequence[_Key]:
        """A small range stands as its cells, and a long chain as one node."""
        if isinstance(found, Area) and size(found) <= MOST_MEMBERS:
            return filled(self.references, found) or [found]
        if isinstance(found, Cell) and not self.everything and found not in self.cells.bound:
            return [self._chains.under(reader, found) or found]
        return [found]

    def _list_cells(self, key: Area | Group) -> Sequence[Cell]:
        return key.cells if isinstance(key, Group) else filled(self.references, key)

    def _choose_members(self, key: Area | Group) -> tuple[Sequence[Cell], int]:
        """The cells to list, and how many formulas are left out. One copy of a formula stands for all."""
        cells = self._cells(key)
        if self.everything or len(cells) <= MOST_MEMBERS * (2 if key == self.root else 1):
            return cells, 0
        shapes = {
            self.calculator.tree(anchor): cell
            for cell in cells
            if self.book.formula(anchor := self.calculator.anchor(cell))
        }
        chosen = {
            *list(shapes.values())[:MOST_MEMBERS],
            *(cell for cell in cells if cell in self.cells.findings),
        }
        omitted = (
            cell for cell in cells if cell not in chosen and self.book.formula(self.calculator.anchor(cell))
        )
        return sorted(chosen), sum(1 for _ in omitted)

    def _summarise(self, key: Area | Group) -> str:
        values = [self.calculator.value(cell) for cell in self._cells(key)]
        quantity = self._quantity(key)
        blanks = size(key) - len(values) if isinstance(key, Area) else 0
        return contents(values, blanks, with_sum=quantity is None or quantity.additive)

    def _quantity(self, key: Area | Group) -> Quantity | None:
        """The one quantity that all the cells hold, in its own unit."""
        binding, bound = self.cells.binding, map(self.cells.bound.get, self._cells(key))
        names = {each.slot.quantity if each and each.scale == 1 else "" for each in bound}
        return binding.model.glossary.get(names.pop()) if binding and len(names) == 1 else None

    def describe(self, key: _Key) -> Node:
        match key:
            case Cell():
                return self.cells.describe(key)
            case Area() | Group():
                return self._several(key)
            case Chain(first, last):
                node = Node(
                    str(key.area), "chain", self.calculator.value(last), label=label_of(self.book, last)
                )
                node.formula = f"={formula_at(self.book, last)}"
                node.source = (
                    f"the last of {size(key.area):,} copies that each read the one before, from {first} on"
                )
                return node
            case Named():
                return self._name(key)
            case Link():
                return self._link(key)

    def _several(self, key: Area | Group) -> Node:
        name, kind = (key.quantity, "series") if isinstance(key, Group) else (str(key), "range")
        node = Node(name, kind, summary=self._contents(key), omitted=self._members(key)[1])
        if quantity := self._quantity(key):
            node.quantity, node.symbol, node.label = quantity.name, quantity.symbol, quantity.description
            node.unit = unit_text(quantity.unit) or None
        elif cells := self._cells(key):
            label = label_of(self.book, cells[0])
            node.label = label and f"starts at {label}"
        return node

    def _name(self, key: Named) -> Node:
        definition, origin = key.definition, key.origin or self._corner
        node = Node(definition.name, "name", source="a defined name")
        if isinstance(definition.tree, Constant):
            node.value = definition.tree.value
            return node
        text = to_text(definition.tree, origin.row, origin.column)
        node.formula, node.substituted = f"={text}", self.references.substituted(text, origin)
        if key == self.root:
            self._evaluate(node, text, origin.sheet)
        return node

    def _evaluate(self, node: Node, text: str, sheet: str) -> None:
        """In two cells beyond the used area. A name that gives many values gets none."""
        last_row, last_column, _ = self.references.program.layout(sheet)
        count, value = (Cell(sheet, last_row, last_column + step) for step in (1, 2))
        scenario = self.calculator.scenario(formulas={count: f"ROWS({text})*COLUMNS({text})", value: text})
        if isinstance(many := scenario.value(count), float) and many > 1:
            node.summary = f"{many:,.0f} values"
            return
        node.value = scenario.value(value)
        if reason := scenario.unchecked.get(value):
            node.flags.append(Flag("unchecked", f"Not calculated, as {reason}."))

    def _link(self, key: Link) -> Node:
        book = key.area.sheet[1:].partition("]")[0]
        targets = {str(index): each.target for index, each in enumerate(self.book.external, 1)}
        node = Node(str(key.area), "link", self.references.linked_value(key))
        node.source = f"in the linked workbook {targets.get(book, book)}"
        node.flags.append(
            Flag("unchecked", "The link was not followed; values stored in this file are used.")
        )
        return node
