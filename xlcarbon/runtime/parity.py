"""What the workbook gives on several sets of inputs, and how a conversion is held against that."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from xlcarbon.formula.calculator import Scenario, same_value
from xlcarbon.runtime.stored import FORMAT_VERSION, by_position, decode, encode, read_json
from xlcarbon.workbook.address import Cell, a1
from xlcarbon.workbook.model import Value


class Case(NamedTuple):
    title: str
    changes: Mapping[Cell, Value]
    results: Mapping[Cell, Value]


class Difference(NamedTuple):
    case: str
    cell: Cell
    expected: Value
    found: Value
    # Why the conversion has no result of its own.
    problem: str | None

    def __str__(self) -> str:
        found = f"nothing ({self.problem})" if self.problem else _shown(self.found)
        return (
            f"{self.cell} on {self.case}: the workbook gives {_shown(self.expected)}, the conversion {found}"
        )


def _shown(value: Value) -> str:
    return "a blank" if value is None else repr(value[:60]) if isinstance(value, str) else str(value)


def compare(case: Case, converted: Scenario) -> list[Difference]:
    """A cell that the conversion cannot calculate differs, even if its saved value is right."""
    converted.calculate_all()
    unchecked = dict(converted.unchecked)
    differences = []
    for cell, expected in case.results.items():
        found = converted.value(cell)
        if cell in unchecked or not same_value(expected, found):
            differences.append(Difference(case.title, cell, expected, found, unchecked.get(cell)))
    return differences


def by_sheet(values: Mapping[Cell, Value]) -> dict[str, dict[str, Any]]:
    sheets: dict[str, dict[str, Any]] = {}
    for cell in sorted(values):
        sheets.setdefault(cell.sheet, {})[a1(*cell[1:])] = encode(values[cell])
    return sheets


def _by_cell(sheets: dict[str, dict[str, Any]]) -> dict[Cell, Value]:
    return {
        Cell(sheet, *position): decode(stored)
        for sheet, cells in sheets.items()
        for position, stored in by_position(cells).items()
    }


def stored_parity(inputs: Mapping[Cell, Value], cases: Sequence[Case]) -> dict[str, Any]:
    """Each case holds only how its results differ from those of the case before."""
    stored, before = [], dict[Cell, Value]()
    for title, changes, results in cases:
        new = {cell: value for cell, value in results.items() if repr(before.get(cell, ...)) != repr(value)}
        dropped = dict.fromkeys(before.keys() - results.keys())
        stored.append(
            {"title": title, "set": by_sheet(changes), "results": by_sheet(new), "skip": by_sheet(dropped)}
        )
        before = dict(results)
    return {"format": FORMAT_VERSION, "inputs": by_sheet(inputs), "cases": stored}


def read_parity(path: Path) -> tuple[dict[Cell, Value], list[Case]]:
    stored = read_json(path)
    cases, results = [], dict[Cell, Value]()
    for case in stored["cases"]:
        results = results | _by_cell(case["results"])
        for cell in _by_cell(case["skip"]):
            del results[cell]
        cases.append(Case(case["title"], _by_cell(case["set"]), results))
    return _by_cell(stored["inputs"]), cases
