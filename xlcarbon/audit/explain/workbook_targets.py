"""Which cells of a workbook a user means by an address, a defined name or a quantity."""

import difflib
from dataclasses import dataclass

from xlcarbon.audit.binding import Binding, Slot
from xlcarbon.audit.explain.cells import Cells
from xlcarbon.audit.explain.labels import labelled_like
from xlcarbon.audit.explain.references import Named, Reference, References, simplest
from xlcarbon.audit.explain.targets import find_target, nearest_target, split_period
from xlcarbon.equations import Period
from xlcarbon.equations.periods import parse_period
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.syntax import Name, Prefix
from xlcarbon.workbook.address import Cell, parse_a1, parse_area


@dataclass(frozen=True)
class Group:
    """The cells of a quantity in several periods, where no cell holds their total."""

    quantity: str
    cells: tuple[Cell, ...]


def find_root(cells: Cells, target: str, period: str | None) -> Reference | Group:
    target = target.strip().removeprefix("=")
    place = _defined(cells.references, target) or _address(cells.references, target)
    # A built workbook names a row after its quantity, and there a period picks the cell.
    if place and not period:
        return place
    name, when = split_period(target, period)
    if cells.binding and (found := find_target(cells.binding.model, name)):
        return _quantity(cells, cells.binding, found.quantity.name, when)
    if place or (when and _defined(cells.references, name)):
        raise XlcarbonError(
            f"{target}: a period goes with a quantity of a model, not with an address or a name"
        )
    raise _unknown(cells, name)


def _address(references: References, target: str) -> Reference | None:
    book = references.book
    if "!" in target:
        if parse_a1(target.rpartition("!")[2].partition(":")[0]):
            return simplest(book.area(target))
        return None
    if len(book.sheets) == 1 and all(map(parse_a1, target.split(":", 1))):
        return simplest(parse_area(f"Sheet!{target}")._replace(sheet=next(iter(book.sheets))))
    return None


def _defined(references: References, target: str) -> Reference | None:
    book, (prefix, _, name) = references.book, target.rpartition("!")
    if not name or (prefix and parse_a1(name)) or not book.sheets:
        return None
    sheet = book.area(f"{prefix}!A1").sheet if prefix else None
    if not prefix and not references.definition(Name(name), None):
        owners = [each for each in book.sheets if references.definition(Name(name), each)]
        if len(owners) > 1:
            raise XlcarbonError(f"{name} is defined on several sheets; write it as {owners[0]}!{name}")
        sheet = next(iter(owners), None)
    definition = references.definition(Name(name), sheet)
    if definition is None:
        return None
    origin = Cell(sheet or next(iter(book.sheets)), 1, 1)
    found = list(references.resolve(Name(name, Prefix(sheet, None, None if sheet else "0")), origin))
    return found[0] if len(found) == 1 else Named(definition, origin)


def _quantity(cells: Cells, binding: Binding, name: str, when: str | None) -> Cell | Group:
    slots = [slot for slot in binding.slots if slot.quantity == name and not slot.deposit]
    if not slots:
        raise XlcarbonError(
            f"no cell of the workbook is bound to {name}; give an address, or bind it with --binding"
        )
    totals = [slot for slot in slots if slot.over == binding.periods]
    parts = [slot for slot in slots if not slot.over]
    chosen = (totals or parts or slots) if when is None else _in_period(binding, name, parts, when)
    chosen = [slot for slot in chosen if not slot.month] or chosen
    found = [_main_cell(cells, binding, slot) for slot in sorted(chosen, key=_time)]
    return found[0] if len(found) == 1 else Group(name, tuple(found))


def _time(slot: Slot) -> tuple[Period, int]:
    return slot.period or Period(0), slot.month


def _in_period(binding: Binding, name: str, slots: list[Slot], when: str) -> list[Slot]:
    period = parse_period(when)

    def is_then(slot: Slot) -> bool:
        if period is None:
            return binding.when(slot).casefold() == when.strip().casefold()
        if slot.period is None:
            is_known = period in binding.periods or any(period.year == each.year for each in binding.periods)
            return is_known and (not slot.month or period.month in (0, slot.month))
        return period in (Period(slot.period.year, slot.month or slot.period.month), Period(slot.period.year))

    if chosen := list(filter(is_then, slots)):
        return chosen
    known = sorted({slot.period for slot in slots if slot.period}) or binding.periods
    raise XlcarbonError(f"{name} has no cell for {when}; the workbook has {binding.span(known)}")


def _main_cell(cells: Cells, binding: Binding, slot: Slot) -> Cell:
    """Of a value's copies, the one that the claim rests on last, so that the tree passes through the rest."""
    copies, check = binding.slots[slot], cells.crosscheck
    if check is None:
        return copies[0]
    read = {each for cell in copies if cell in check.bound.live for each in check.bound.cone(cell).frontier}
    return min(copies, key=lambda cell: (cell not in check.bound.live, cell in read))


def _unknown(cells: Cells, name: str) -> XlcarbonError:
    book, binding = cells.book, cells.binding
    if all(map(parse_a1, name.split(":", 1))) and book.sheets:
        sheets = list(book.sheets)
        return XlcarbonError(
            f"{name} needs its sheet, as in {sheets[0]}!{name}; there are {', '.join(sheets)}"
        )
    scopes = (book.names, *(sheet.names for sheet in book.sheets.values()))
    names = {each.casefold(): each for scope in scopes for each in scope}
    close = [names[each] for each in difflib.get_close_matches(name[:255].casefold(), names, n=1, cutoff=0.7)]
    if binding and (nearest := nearest_target(binding.model, name)):
        close.append(nearest)
    if not close and (labelled := labelled_like(book, name)):
        close.append(f'{labelled[0]}, beside "{labelled[1]}"')
    quantity = f"a quantity of {binding.model.id}" if binding else "a quantity (no model was recognised)"
    hint = f"; did you mean {' or '.join(dict.fromkeys(close))}?" if close else ""
    return XlcarbonError(f"{name!r} is not an address (Sheet!A1), a defined name or {quantity}{hint}")
