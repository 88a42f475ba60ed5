"""What each change is worth in tonnes, for a workbook of a known model.

A change is priced by undoing it alone and calculating again, as `check` prices a fault by mending it.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from xlcarbon.audit.binding import bind
from xlcarbon.audit.cell_index import CellIndex
from xlcarbon.audit.diff.changes import Change, Diff, Kind, Reductions
from xlcarbon.audit.diff.references import References
from xlcarbon.audit.diff.version import Version
from xlcarbon.equations import Model
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator, Scenario
from xlcarbon.formula.parser import FormulaSyntaxError, parse
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Value

# Each price is a calculation. Changes past this many are listed without one.
MAX_PRICED = 500


def with_effects(diff: Diff, references: References, model: Model | None) -> Diff:
    old, new = references.alignment.old, references.alignment.new
    binding = bind(new.book, new.calculator, model)
    if not binding or not binding.total:
        if model:
            raise XlcarbonError(
                f"{new.book.path or 'the new workbook'}: no total of the {model.id} model was found"
            )
        return diff
    earlier = bind(old.book, old.calculator, binding.model)
    old_total = earlier.total if earlier else ()
    # A total that was typed over or broken is no longer recognised, but it is still where it was.
    carried = tuple(filter(None, map(references.alignment.to_new, old_total)))
    new_total = carried if len(old_total) == len(carried) == 1 else binding.total
    pricer = _Pricer(references, diff, old_total, new_total)
    changes = [
        replace(change, impact_tco2e=pricer.price(change))
        if index < MAX_PRICED and change.kind is not Kind.RESULT
        else change
        for index, change in enumerate(diff.changes)
    ]
    reductions = Reductions(
        binding.model.id, _claimed(old, old_total), _claimed(new, new_total), binding.model.credited
    )
    return replace(diff, changes=tuple(changes), reductions=reductions)


def _sum(values: Iterable[Value]) -> float | None:
    listed = list(values)
    numbers = [value for value in listed if type(value) is float]
    return sum(numbers) if numbers and len(numbers) == len(listed) else None


def _claimed(version: Version, total: tuple[Cell, ...]) -> float | None:
    return _sum(map(version.result, total))


def _calculated(scenario: Scenario, total: tuple[Cell, ...]) -> float | None:
    """None if the total rests on a saved value, which would not follow the change."""
    value = _sum(map(scenario.value, total))
    return None if any(map(scenario.rests_on_saved, total)) else value


def _difference(after: float | None, before: float | None) -> float | None:
    return None if after is None or before is None else after - before


class _Pricer:
    def __init__(
        self, references: References, diff: Diff, old_total: tuple[Cell, ...], new_total: tuple[Cell, ...]
    ) -> None:
        self.references, self.old_total, self.new_total = references, old_total, new_total
        self.old, self.new = references.alignment.old, references.alignment.new
        self.edited = [change for change in diff.of(Kind.FORMULA) if change.new_cells]
        self.direct_readers: dict[Version, defaultdict[Cell, set[Cell]]] = {}
        self.total = _calculated(self.new.calculator, new_total)

    def price(self, change: Change) -> float | None:
        if change.name:
            return self.of_name(change)
        if change.kind is Kind.STRUCTURE:
            return self.of_lines(change)
        if change.detail == "added" and self.is_wired_in(self.new, change):
            return None
        values, formulas = {}, {}
        for old_cell, new_cell in zip(change.old_cells, change.new_cells, strict=True):
            formula, tree = self.old.book.formula(old_cell), self.old.calculator.tree(old_cell)
            if formula is None:
                values[new_cell] = self.old.book.value(old_cell)
            elif (
                tree
                and not formula.array
                and (text := self.references.carried_over(tree, old_cell, new_cell))
            ):
                formulas[new_cell] = text
            else:
                return None
        return _difference(
            self.total, _calculated(self.new.calculator.scenario(values, formulas), self.new_total)
        )

    def of_lines(self, change: Change) -> float | None:
        """Inserted or deleted figures are worth what they add to the ranges that span them."""
        if change.new_cells and self.can_be_emptied(self.new, change, change.new_cells):
            emptied = self.new.calculator.scenario(dict.fromkeys(change.new_cells))
            return _difference(self.total, _calculated(emptied, self.new_total))
        if change.old_cells and self.can_be_emptied(self.old, change, change.old_cells):
            emptied = self.old.calculator.scenario(dict.fromkeys(change.old_cells))
            return _difference(
                _calculated(emptied, self.old_total), _calculated(self.old.calculator, self.old_total)
            )
        return None

    def can_be_emptied(self, version: Version, change: Change, cells: tuple[Cell, ...]) -> bool:
        """Emptying cells is like removing them only where ranges alone read them."""
        if version not in self.direct_readers:
            readers = self.direct_readers[version] = defaultdict(set)
            for reader in version.book.formula_cells():
                for sheet, top, left, bottom, right in version.calculator.precedents(reader):
                    if (top, left) == (bottom, right):
                        readers[Cell(sheet, top, left)].add(reader)
        outside = set().union(*(self.direct_readers[version][cell] for cell in cells)).difference(cells)
        return not outside and not self.is_wired_in(version, change)

    def is_wired_in(self, version: Version, change: Change) -> bool:
        """Whether the cells come or go with another change that reads them, which then bears the price."""
        is_new = version is self.new
        index = CellIndex(change.new_cells if is_new else change.old_cells)
        readers = (
            cell
            for other in self.edited
            if other is not change
            for cell in (other.new_cells if is_new else other.old_cells)
        )
        return any(index.any_in(area) for cell in readers for area in version.calculator.precedents(cell))

    def of_name(self, change: Change) -> float | None:
        book, origin = self.new.book, Cell("", 1, 1)
        try:
            text = self.references.carried_over(parse(str(change.old), 1, 1), origin, origin)
        except FormulaSyntaxError:
            return None
        if text is None or change.name not in book.names:
            return None
        undone = Calculator(replace(book, names=book.names | {change.name: text}), self.new.models)
        return _difference(self.total, _calculated(undone, self.new_total))
