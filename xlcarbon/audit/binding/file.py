"""A binding as a TOML file that people can read and edit."""

import calendar
import json
import math
import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from xlcarbon.audit.binding.slots import ONLY_PERIOD, UNDATED, Binding, Bound, Slot
from xlcarbon.audit.binding.totals import claimed_total
from xlcarbon.audit.binding.wiring import graph_of
from xlcarbon.audit.cones import Cones
from xlcarbon.audit.runs import rectangles
from xlcarbon.audit.stored_text import read_stored_text
from xlcarbon.equations import Model
from xlcarbon.equations.declaration import suggestion
from xlcarbon.equations.periods import Period, PeriodKind, parse_month, parse_period
from xlcarbon.equations.quantity import Axis
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.models.registry import load_model
from xlcarbon.text import one_line
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Workbook

VERSION = 1
MAX_BYTES = 8_000_000
MAX_RANGE = 10_000

_TOP_KEYS = ("version", "model", "periods", "first_month", "same_as", "bind")
_ENTRY_KEYS = ("quantity", "cell", "range", "cells", "total", "scale")
_ALL = "all"


def binding_text(binding: Binding) -> str:
    model = binding.model
    lines = [
        "# Which cell holds which quantity. Edit it, and pass it to `xlcarbon check --binding`.",
        f"version = {VERSION}",
        f"model = {_quoted(model.id)}",
        f"periods = [{', '.join(_quoted(binding.period_text(period)) for period in binding.periods)}]",
    ]
    if binding.first_month:
        lines.append(f"first_month = {binding.first_month}")
    lines += [f"same_as.{_quoted(name)} = {_quoted(other)}" for name, other in binding.same_as.items()]
    for group in _groups(binding):
        lines += ["", *_entry_lines(binding, group)]
    bound = {slot.quantity for slot in binding.slots}
    if others := [quantity for name, quantity in model.glossary.items() if name not in bound]:
        lines += ["", "# No cell was found for these. A step that the workbook merges or skips needs none."]
        lines += [
            f"# {each.name}: {one_line(f'{each.description} ({each.symbol}), {each.unit}')}"
            for each in others
        ]
    return "\n".join(lines) + "\n"


def blank_binding_text(model: Model) -> str:
    """A start for a workbook in which nothing could be bound."""
    text = binding_text(Binding(model, (), {}, ()))
    example = f'# [[bind]]\n# quantity = {_quoted(model.reductions)}\n# range = "Sheet1!B2:C2"\n'
    return f"{text}\n# List the periods above, and add an entry like this for each quantity:\n{example}"


def _quoted(text: object) -> str:
    return json.dumps(str(text), ensure_ascii=False).replace("\x7f", "\\u007f")


def _groups(binding: Binding) -> list[dict[Slot, Cell]]:
    """The cells of one quantity on one sheet in one scale, each value once."""
    groups: dict[object, list[dict[Slot, Cell]]] = {}
    for cell, (slot, scale, _) in binding.cells.items():
        alike = groups.setdefault((slot.quantity, cell.sheet, scale, bool(slot.deposit)), [])
        group = next((each for each in alike if slot not in each), None)
        if group is None:
            alike.append(group := {})
        group[slot] = cell
    return [group for alike in groups.values() for group in alike]


def _entry_lines(binding: Binding, group: dict[Slot, Cell]) -> Iterator[str]:
    slot, scale, evidence = binding.cells[next(iter(group.values()))]
    name, quantity = slot.quantity, binding.model.glossary[slot.quantity]
    yield one_line(f"# {quantity.description} ({quantity.symbol}), {quantity.unit}; by {evidence}")
    yield "[[bind]]"
    yield f"quantity = {_quoted(name)}"
    if scale != 1:
        yield f"scale = {scale!r}"
    group, total = dict(group), Slot(name, over=binding.periods)
    in_order = [group.get(Slot(name, period)) for period in binding.periods]
    areas = rectangles(filter(None, in_order))
    if len(areas) == 1 and list(areas[0].cells()) == in_order:
        yield f"range = {_quoted(areas[0])}"
        group = {each: cell for each, cell in group.items() if cell not in in_order}
    for key, each in (("cell", Slot(name)), ("total", total)):
        if each in group:
            yield f"{key} = {_quoted(group.pop(each))}"
    yield from (f"cells.{_quoted(_key(binding, each))} = {_quoted(cell)}" for each, cell in group.items())


def _key(binding: Binding, slot: Slot) -> str:
    if slot.over:
        return "total of " + " + ".join(map(binding.period_text, slot.over))
    if slot.month:
        return str(Period(slot.period.year, slot.month)) if slot.period else calendar.month_abbr[slot.month]
    period = binding.period_text(slot.period) if slot.period else _ALL
    return f"{period} from {slot.deposit}" if slot.deposit else period


def read_binding(path: Path, book: Workbook, calculator: Calculator, model: Model | None = None) -> Binding:
    """The binding that a file describes. A user's model must be passed in: a binding never runs code."""
    return parse_binding(read_stored_text(path, MAX_BYTES), str(path), book, calculator, model)


def parse_binding(
    text: str, name: str, book: Workbook, calculator: Calculator, model: Model | None = None
) -> Binding:
    try:
        document = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise XlcarbonError(f"{name}: not valid TOML ({error})") from error
    try:
        return _Reader(document, book, model).binding(calculator)
    except XlcarbonError as error:
        raise XlcarbonError(f"{name}: {error}") from error


class _Reader:
    def __init__(self, document: Mapping[str, Any], book: Workbook, model: Model | None) -> None:
        version = document.get("version")
        if type(version) is not int or version < 1:
            raise XlcarbonError(f"a binding starts with the line `version = {VERSION}`")
        if version > VERSION:
            raise XlcarbonError(f"binding format {version} is newer than this xlcarbon reads; upgrade it")
        _require_known(document, _TOP_KEYS)
        self.document, self.book, self.model = document, book, _model(document.get("model"), model)
        self.names: dict[Period, str] = {}
        listed = document.get("periods")
        if not isinstance(listed, list) or not listed:
            raise XlcarbonError('periods must list the periods of the claim, such as ["2008", "2009"]')
        self.listed = [self._new_period(str(each)) for each in listed]
        if len(set(self.listed)) < len(listed) or len(set(map(str, listed))) < len(listed):
            raise XlcarbonError("periods lists a period twice")
        self.periods = tuple(sorted(self.listed))

    def _new_period(self, text: str) -> Period:
        month = parse_month(text)
        period = Period(UNDATED, month) if month else parse_period(text)
        if text == ONLY_PERIOD:
            period = Period(UNDATED)
            self.names[period] = text
        elif period is None:
            period = Period(UNDATED, len(self.names) + 1)
            self.names[period] = text
        elif period.month and self.model.period_kind is PeriodKind.YEAR:
            raise XlcarbonError(f"model {self.model.id} is calculated by year, but periods has {text!r}")
        return period

    def binding(self, calculator: Calculator) -> Binding:
        entries, first_month = self.document.get("bind"), self.document.get("first_month")
        if (
            not isinstance(entries, list)
            or not entries
            or not all(isinstance(each, dict) for each in entries)
        ):
            raise XlcarbonError("each quantity is bound in a table headed [[bind]]")
        if first_month is not None and (type(first_month) is not int or not 1 <= first_month <= 12):
            raise XlcarbonError("first_month must be a number from 1 to 12")
        cells: dict[Cell, Bound] = {}
        for number, entry in enumerate(entries, 1):
            try:
                for cell, bound in self._entry(entry):
                    if cells.setdefault(cell, bound) != bound:
                        raise XlcarbonError(f"{cell} is already bound, to {cells[cell].slot.quantity}")
            except XlcarbonError as error:
                raise XlcarbonError(
                    f"[[bind]] {number} ({entry.get('quantity', 'no quantity')}): {error}"
                ) from error
        total = claimed_total(self.model, self.periods, cells, Cones(calculator))
        return Binding(self.model, self.periods, cells, total, first_month, self.names, self._same_as())

    def _same_as(self) -> dict[str, str]:
        pairs, known = self.document.get("same_as", {}), list(self.model.glossary)
        if not isinstance(pairs, dict) or any(name not in known for pair in pairs.items() for name in pair):
            raise XlcarbonError('same_as pairs two quantities, as in same_as.garden_docf = "food_docf"')
        return pairs

    def _entry(self, entry: Mapping[str, Any]) -> Iterator[tuple[Cell, Bound]]:
        _require_known(entry, _ENTRY_KEYS)
        name, scale, by_key = str(entry.get("quantity")), entry.get("scale", 1), entry.get("cells", {})
        if name not in self.model.glossary:
            raise XlcarbonError(
                f"model {self.model.id} has no such quantity{suggestion(name, self.model.glossary)}"
            )
        if type(scale) not in (int, float) or not math.isfinite(scale) or not scale:
            raise XlcarbonError("scale must be a number other than 0")
        if not isinstance(by_key, dict):
            raise XlcarbonError('cells maps periods to addresses, as in cells."2008" = "Sheet!E5"')
        placed = [(self.book.cell(str(address)), self._slot(name, key)) for key, address in by_key.items()]
        if "cell" in entry:
            placed.append((self.book.cell(str(entry["cell"])), self._slot(name, _ALL)))
        if "total" in entry:
            placed.append((self.book.cell(str(entry["total"])), Slot(name, over=self.periods)))
        if "range" in entry:
            placed += zip(
                self._range(str(entry["range"])), (Slot(name, each) for each in self.listed), strict=True
            )
        if not placed:
            raise XlcarbonError("give its place as cell, range, cells or total")
        for cell, slot in placed:
            yield cell, Bound(self._checked(slot), float(scale))

    def _range(self, address: str) -> list[Cell]:
        area = self.book.area(address)
        size = (area.bottom - area.top + 1) * (area.right - area.left + 1)
        if size != len(self.periods) or size > MAX_RANGE:
            raise XlcarbonError(f"{address} has {size:,} cells, but there are {len(self.periods)} periods")
        return list(area.cells())

    def _slot(self, name: str, key: str) -> Slot:
        if key == _ALL:
            return Slot(name, self.periods[0] if len(self.periods) == 1 else None)
        if key.startswith("total of "):
            return Slot(
                name, over=tuple(self._period(each) for each in key.removeprefix("total of ").split(" + "))
            )
        if term := re.fullmatch(r"(\d{4}) from (\d{4})", key):
            return Slot(name, self._period(term[1]), deposit=int(term[2]))
        period = self._period(key)
        if period.month and period not in self.names and self.model.period_kind is PeriodKind.YEAR:
            return Slot(name, Period(period.year) if period.year != UNDATED else None, period.month)
        return Slot(name, period)

    def _period(self, text: str) -> Period:
        named = next((period for period, each in self.names.items() if each == text), None)
        month = parse_month(text)
        period = named or (Period(UNDATED, month) if month else parse_period(text))
        if period is None:
            raise XlcarbonError(f'{text!r} is no period; write "2008", "2012-07", "Jul" or "2009 from 2003"')
        return period

    def _checked(self, slot: Slot) -> Slot:
        graph, axis = graph_of(self.model), self.model.glossary[slot.quantity].axis
        if axis is Axis.CONSTANT and not slot.over:
            return Slot(slot.quantity)
        if slot.deposit and slot.quantity not in graph.decaying:
            raise XlcarbonError("it is no sum over years of deposit")
        if (slot.month and slot.quantity not in graph.monthly) or (axis is Axis.MONTH and not slot.month):
            raise XlcarbonError("it is given by month" if axis is Axis.MONTH else "it is not given by month")
        return slot


def _model(named: object, given: Model | None) -> Model:
    if not isinstance(named, str) or named.lower().endswith(".py"):
        raise XlcarbonError('model must be a model\'s id, such as "bark"; a file is given with --model')
    if given and given.id != named:
        raise XlcarbonError(f"it binds model {named}, not {given.id}")
    return given or load_model(named)


def _require_known(table: Mapping[str, Any], keys: tuple[str, ...]) -> None:
    if unknown := sorted(table.keys() - set(keys)):
        raise XlcarbonError(f"unknown key {unknown[0]!r}; the keys are {', '.join(keys)}")
