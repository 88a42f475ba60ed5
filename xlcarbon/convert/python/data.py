"""The data files of a converted model."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any

from xlcarbon.audit.runs import corners, rectangles
from xlcarbon.convert.python.blocks import Block
from xlcarbon.convert.python.plan import Plan
from xlcarbon.convert.python.source import flat, literal, number_text, plain
from xlcarbon.convert.selection import Usage
from xlcarbon.runtime.parity import by_sheet
from xlcarbon.runtime.stored import FORMAT_VERSION
from xlcarbon.workbook.address import Area, Cell, a1, quote_sheet
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import ErrorValue, Sheet, Value

_REFERENCE_MAKERS = {"INDIRECT", "OFFSET", ":"}
_TOTALS = {"SUBTOTAL", "AGGREGATE"}
_DATABASE_FUNCTIONS = {
    *("DAVERAGE", "DCOUNT", "DCOUNTA", "DGET", "DMAX", "DMIN", "DPRODUCT"),
    *("DSTDEV", "DSTDEVP", "DSUM", "DVAR", "DVARP"),
}
_LARGEST_SEARCHED_FOR_BLANKS = 500
_GUIDE = """\
# The inputs of model.py: a table for each sheet, a line for each cell. Change any value, or add a cell.
# Write numbers as 1234.5 and text in quotes. A cell without a line is blank.
"""


def address(area: Area) -> str:
    return f"{quote_sheet(area.sheet)}!{corners(area)}"


def as_json(stored: Mapping[str, Any]) -> str:
    return json.dumps(stored, indent=0, separators=(",", ": ")) + "\n"


class Data:
    """`formulas` are the converted cells, and `needed` all that the model keeps if it does not keep all."""

    def __init__(self, usage: Usage, plan: Plan, formulas: Sequence[Cell], needed: set[Cell] | None) -> None:
        self.usage, self.plan, self.formulas, self.needed = usage, plan, formulas, needed
        self.sheets = usage.program.names.sheets
        self.functions = {name for cell in formulas for name in usage.functions(cell)}
        constants = {
            cell: value
            for name, sheet in self.sheets.items()
            for position, value in sheet.values.items()
            if not self._is_result(cell := Cell(name, *position)) and value is not None
        }
        self.constants = {cell: value for cell, value in constants.items() if self._is_kept(cell)}
        # Each input, to the block that reads it.
        self.inputs = dict(self._inputs())

    def _is_result(self, cell: Cell) -> bool:
        return (
            cell[1:] in self.sheets[cell.sheet].formulas
            or cell[1:] in self.usage.program.layout(cell.sheet).anchors
        )

    def _is_kept(self, cell: Cell) -> bool:
        return self.needed is None or cell in self.needed or cell.sheet not in self.usage.book.sheets

    def _inputs(self) -> Iterator[tuple[Cell, Block | None]]:
        found: dict[Cell, Block | None] = {}
        # A cell goes under the name that is nearest to being its own.
        for block in sorted(
            self.plan.blocks,
            key=lambda each: (not any(each.axes), each.area.top - each.area.bottom),
            reverse=True,
        ):
            found.update(
                dict.fromkeys(filter(self.constants.__contains__, self.usage.filled(block.area)), block)
            )
        for block in self.plan.blocks:
            if block.area[1:3] == block.area[3:] and Cell(*block.area[:3]) in found:
                found[Cell(*block.area[:3])] = block
        others = [cell for area in set(self.plan.neighbours) for cell in self.usage.filled(area)]
        if self.functions & _REFERENCE_MAKERS:
            others += [cell for cell, value in self.constants.items() if not isinstance(value, str)]
        unnamed = dict.fromkeys(cell for cell in others if cell in self.constants)
        return iter((unnamed | found).items())

    def input_values(self) -> dict[Cell, Value]:
        return {cell: self.constants[cell] for cell in self.inputs}

    def changeable(self) -> set[Cell]:
        """The inputs, and blanks that formulas read, of the workbook's own sheets."""
        small = (
            area
            for area in (*self.plan.neighbours, *(block.area for block in self.plan.blocks))
            if (area.bottom - area.top + 1) * (area.right - area.left + 1) <= _LARGEST_SEARCHED_FOR_BLANKS
        )
        blanks = {
            cell for area in small for cell in area.cells() if cell[1:] not in self.sheets[cell.sheet].values
        }
        cells = {*self.inputs, *(cell for cell in blanks if not self._is_result(cell))}
        return {cell for cell in cells if cell.sheet in self.usage.book.sheets}

    def inputs_toml(self) -> str:
        order = {name: index for index, name in enumerate(self.sheets)}
        by_block: dict[Block | Cell, list[Cell]] = defaultdict(list)
        for cell in sorted(self.inputs, key=lambda cell: (order[cell.sheet], cell)):
            by_block[self.inputs[cell] or cell].append(cell)
        found = [_GUIDE.rstrip()]
        for sheet, groups in groupby(by_block.values(), key=lambda cells: cells[0].sheet):
            found += ["", f"[{_toml(sheet)}]"]
            after_series = False
            for cells in groups:
                if len(cells) > 1 or after_series:
                    found += [""] * (not found[-1].startswith("["))
                found += self._toml_lines(cells)
                after_series = len(cells) > 1
        return "\n".join(found) + "\n"

    def _toml_lines(self, cells: Sequence[Cell]) -> Iterator[str]:
        block = self.inputs[cells[0]]
        label = plain(str(self.plan.labels[block]), 80) if block else ""
        title = ": ".join(filter(None, [block.name, label])) if block else ""
        if len(cells) > 1:
            yield f"# {title}"
        for cell in cells:
            places = zip(block.axes, cell[1:], strict=True) if block else ()
            keys = ", ".join(
                flat(literal(axis.key(place))) for axis, place in places if axis and axis.keys.name
            )
            remark = keys if len(cells) > 1 else ", ".join(filter(None, [title, keys]))
            yield f"{a1(*cell[1:])} = {_toml(self.constants[cell])}" + f"  # {remark}" * bool(remark)

    def structure(self, source: str, outputs: Sequence[Cell], saved: Collection[Cell]) -> dict[str, Any]:
        """All else that the results, or `--get` of any cell, depend on. `saved` are results to keep."""
        book = self.usage.book
        stored: dict[str, Any] = {"format": FORMAT_VERSION, "source": source}
        if outputs:
            stored["outputs"] = [address(Area(*cell, *cell[1:])) for cell in outputs]
        if self.needed is not None:
            used = (
                Cell(name, *at)
                for name, sheet in book.sheets.items()
                for at in (*sheet.values, *sheet.formulas)
            )
            stored["left_out"] = list(
                map(address, rectangles(cell for cell in used if cell not in self.needed))
            )
        stored |= _filled(
            date1904=book.date1904,
            precision_as_displayed=book.precision_as_displayed,
            iteration=book.iteration and asdict(book.iteration),
            names=book.names,
            tables={
                name: asdict(table) | {"area": address(table.area)}
                for name, table in book.tables.items()
                if "INDIRECT" in self.functions
            },
        )
        per_sheet = {
            "constants": by_sheet(
                {cell: value for cell, value in self.constants.items() if cell not in self.inputs}
            ),
            "saved": by_sheet({cell: value for cell in saved if (value := book.value(cell)) is not None}),
            "formulas": by_sheet({cell: formula_at(book, cell) for cell in self._with_text()}),
        }
        stored["sheets"] = {
            name: _filled(
                **{part: cells.get(name) for part, cells in per_sheet.items()}, **self._settings(sheet)
            )
            for name, sheet in self.sheets.items()
        }
        return stored

    def _with_text(self) -> list[Cell]:
        """The formulas whose text other formulas may look at."""
        usage, cells = self.usage, set(self.formulas)
        if "FORMULATEXT" not in self.functions:
            queries = (cell for cell in self.formulas if usage.functions(cell) & _DATABASE_FUNCTIONS)
            areas = {area for cell in queries for area in usage.calculator.precedents(cell)}
            cells = {cell for cell in cells if usage.functions(cell) & _TOTALS}
            cells.update(cell for area in areas for cell in usage.filled(area))
        return [cell for cell in cells if usage.book.formula(cell)]

    def _settings(self, sheet: Sheet) -> dict[str, Any]:
        settings: dict[str, Any] = {"names": sheet.names}
        if self.functions & _TOTALS:
            settings |= {"hidden_rows": sorted(sheet.hidden_rows), "filtered": sheet.filtered}
        if self.usage.book.precision_as_displayed:
            settings["number_formats"] = {a1(*at): code for at, code in sorted(sheet.number_formats.items())}
        return settings


def _filled(**entries: Any) -> dict[str, Any]:
    return {name: entry for name, entry in entries.items() if entry}


def _toml(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return number_text(value)
    if isinstance(value, ErrorValue):
        return f'{{ error = "{value}" }}'
    return '"' + "".join(map(_toml_character, value or "")) + '"'


def _toml_character(character: str) -> str:
    if character in '"\\':
        return "\\" + character
    if character.isprintable():
        return character
    # TOML has no way to write half of a surrogate pair.
    code = 0xFFFD if 0xD800 <= ord(character) < 0xE000 else ord(character)
    return "\\n" if character == "\n" else f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"
