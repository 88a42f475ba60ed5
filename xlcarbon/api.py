"""Workbooks from Python: load, set, calculate, save, check and diff. Tables are pandas DataFrames."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlcarbon.audit.assignments import Inputs, find_cells, resolve_inputs
from xlcarbon.audit.check import CheckOptions, check_workbook
from xlcarbon.audit.diff.changes import Tolerance
from xlcarbon.audit.diff.compare import compare
from xlcarbon.audit.recalculation import recalculate
from xlcarbon.errors import XlcarbonError
from xlcarbon.files import refuse_overwrite
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.parser import FormulaSyntaxError, parse
from xlcarbon.formula.syntax import Constant
from xlcarbon.models.registry import load_model
from xlcarbon.report.check_json import check_json
from xlcarbon.report.diff_json import diff_json
from xlcarbon.report.phrases import places
from xlcarbon.workbook import model as stored
from xlcarbon.workbook.address import Cell, column_letters
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.limits import MAX_CELLS
from xlcarbon.workbook.model import ErrorValue, Value
from xlcarbon.workbook.reader import read_workbook

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["CheckReport", "ErrorValue", "Workbook", "check", "diff", "load"]

PathLike = str | os.PathLike[str]

_CHANGE_COLUMNS = (
    "kind",
    "detail",
    "old_cell",
    "new_cell",
    "old",
    "new",
    "impact_tco2e",
    "count",
    "cells",
    "contents",
    "label",
    "message",
)
_FINDING_COLUMNS = (
    "kind",
    "severity",
    "cells",
    "equation",
    "impact_tco2e",
    "message",
    "found",
    "expected",
    "waived",
)


def load(path: PathLike, *, model: str | None = None) -> Workbook:
    """Open a workbook. `model` is an id or a .py file, for a model that is not recognised by itself."""
    return Workbook(path, model=model)


class Workbook:
    """A workbook file and the inputs set since it was opened. The file is never changed."""

    def __init__(self, path: PathLike, *, model: str | None = None) -> None:
        self._book, self._model = read_workbook(Path(path).absolute()), model
        self._models = [load_model(model)] if model else []
        self._inputs = Inputs()
        self._calculator = self._with_names = Calculator(self._book, self._models)
        self._scenario = self._calculator.scenario()

    def __repr__(self) -> str:
        return f"<xlcarbon.Workbook {str(self._book.path)!r}>"

    @property
    def sheets(self) -> list[str]:
        return list(self._book.sheets)

    def set(self, target: str | Mapping[str, object], value: object = ...) -> None:
        """Set an address, a defined name or a bound quantity; or several, from a mapping.

        A str is always text, and None empties the cell. If one target is refused, none is set.
        """
        if isinstance(target, str) == (value is ...):
            raise TypeError("set takes a target and a value, or a mapping of targets to values")
        pairs = [(target, value)] if isinstance(target, str) else target.items()
        given = resolve_inputs(self._book, self._calculator, pairs, *self._models)
        for warning in given.warnings:
            warnings.warn(warning, stacklevel=2)
        self._inputs = Inputs(self._inputs.cells | given.cells, self._inputs.names | given.names)
        if given.names:
            named = replace(self._book, names=self._book.names | self._inputs.names)
            self._with_names = Calculator(named, self._models)
        self._scenario = self._with_names.scenario(self._inputs.cells)

    def value(self, target: str) -> Value:
        """The calculated value of one cell, given as for `set`. Only what it needs is calculated."""
        constants = {name.casefold(): text for name, text in self._with_names.book.names.items()}
        with suppress(KeyError, FormulaSyntaxError):
            if isinstance(tree := parse(constants[target.casefold()], 1, 1), Constant):
                return tree.value
        cells = find_cells(self._book, self._calculator, target, *self._models)
        if len(cells) > 1:
            raise XlcarbonError(f"{target} is in several cells ({places(cells)}); name one, or one period")
        self._warn_if_unchecked(cells)
        return self._scenario.value(cells[0])

    def range(self, address: str) -> pd.DataFrame:
        """The calculated values of `Sheet!A1:C5`, indexed by row number and column letter."""
        import pandas as pd

        area = self._book.area(address)
        rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
        if len(rows) * len(columns) > MAX_CELLS:
            raise XlcarbonError(f"{address} has more than {MAX_CELLS:,} cells")
        self._warn_if_unchecked(area.cells())
        values = [[self._scenario.value(Cell(area.sheet, row, column)) for column in columns] for row in rows]
        return pd.DataFrame(values, index=rows, columns=[column_letters(column) for column in columns])

    def calculate(self) -> pd.DataFrame:
        """Every formula by cell: its text, its `value` now, the `saved` one, and why it is `unchecked`."""
        results = self._scenario.calculate_all()
        unchecked = dict(self._scenario.unchecked)
        tabs = {name: tab for tab, name in enumerate(self._book.sheets)}
        records = [
            {
                "cell": str(cell),
                "formula": f"={formula_at(self._book, self._calculator.anchor(cell))}",
                "value": results[cell],
                "saved": self._book.value(cell),
                "unchecked": unchecked.get(cell)
                or (
                    "it uses the saved value of an unchecked cell"
                    if unchecked and self._scenario.rests_on_saved(cell)
                    else None
                ),
            }
            for cell in sorted(
                results.keys() - self._inputs.cells.keys(), key=lambda cell: (tabs[cell.sheet], cell)
            )
        ]
        return _frame(records, ("cell", "formula", "value", "saved", "unchecked")).set_index("cell")

    def save(self, path: PathLike, *, overwrite: bool = False) -> list[str]:
        """Write an .xlsx or .xlsm with fresh results, and return what could not be carried.

        `overwrite` allows `path` to be the file that was opened.
        """
        target, source = Path(path), Path(self._book.path or "")
        if not overwrite:
            refuse_overwrite(target, source)
        result = recalculate(self._book, self._calculator, self._inputs, self._models)
        lost = result.save(target)
        self._warn_if_unchecked(result.unchecked)
        if target.samefile(source):
            Workbook.__init__(self, source, model=self._model)
        return lost

    def _warn_if_unchecked(self, cells: Iterable[Cell]) -> None:
        if doubtful := [cell for cell in cells if self._scenario.rests_on_saved(cell)]:
            reason = next(iter(self._scenario.unchecked.values()), "a formula cannot be calculated")
            warnings.warn(
                f"{places(doubtful)} rests on a saved value, which may be stale: {reason}", stacklevel=3
            )

    def _as_saved(self) -> stored.Workbook:
        """The file as it is; or, once an input is set, as `save` would write it."""
        if not (self._inputs.cells or self._inputs.names):
            return self._book
        sheets = {
            name: replace(sheet, values=dict(sheet.values), formulas=dict(sheet.formulas))
            for name, sheet in self._book.sheets.items()
        }
        for (name, row, column), value in (self._scenario.calculate_all() | self._inputs.cells).items():
            sheets[name].values[row, column] = value
            if value is None:
                del sheets[name].values[row, column]
        for name, row, column in self._inputs.cells:
            sheets[name].formulas.pop((row, column), None)
        return replace(self._book, sheets=sheets, names=self._book.names | self._inputs.names)


@dataclass(frozen=True, eq=False)
class CheckReport:
    """What `check` found, with the fields of `xlcarbon check --json`."""

    # pass, fail or incomplete
    status: str
    model: str | None
    # Counts of formulas: formulas, agree, differ and unchecked.
    cells: dict[str, int]
    # In tCO2e: `workbook` is the claim, and `model` what the equations give.
    reductions: dict[str, float | None] | None
    findings: pd.DataFrame = field(repr=False)
    # The formulas that could not be confirmed: reason, count and ranges.
    unchecked: pd.DataFrame = field(repr=False)

    def __bool__(self) -> bool:
        """So that `assert xlcarbon.check(path)` can fail."""
        return self.status == "pass"


def check(
    workbook: Workbook | PathLike,
    *,
    model: str | None = None,
    binding: PathLike | None = None,
    waivers: PathLike | None = None,
    engine: str = "native",
    strict: bool = False,
) -> CheckReport:
    """Recalculate, lint, and cross-check against the model's equations."""
    book = _opened(workbook)
    if engine != "native" and isinstance(workbook, Workbook) and book is not workbook._book:
        raise XlcarbonError(f"the {engine} engine reads files; save the workbook, and check the file")
    options = CheckOptions(
        model=model or _model_of(workbook),
        binding=Path(binding) if binding else None,
        engine=engine,
        strict=strict,
        waivers=Path(waivers) if waivers else None,
    )
    (result,) = check_json([check_workbook(book, options)])["workbooks"]
    reductions = result["reductions"] and {key: result["reductions"][key] for key in ("workbook", "model")}
    findings = _frame(result["findings"], _FINDING_COLUMNS).astype({"impact_tco2e": float})
    unchecked = _frame(result["unchecked"], ("reason", "count", "ranges"))
    return CheckReport(result["status"], result["model"], result["cells"], reductions, findings, unchecked)


def diff(
    old: Workbook | PathLike,
    new: Workbook | PathLike,
    *,
    rtol: float = Tolerance.relative,
    atol: float = Tolerance.absolute,
    model: str | None = None,
    recalculate: bool = False,
) -> pd.DataFrame:
    """A row for each change, with the fields of `xlcarbon diff --json`."""
    found = compare(_opened(old), _opened(new), Tolerance(rtol, atol), recalculate, model or _model_of(new))
    if found.uncompared:
        warnings.warn(f"no result is saved or calculable in {places(found.uncompared)}", stacklevel=2)
    return _frame(diff_json(found)["changes"], _CHANGE_COLUMNS).astype({"impact_tco2e": float})


def _opened(workbook: Workbook | PathLike) -> stored.Workbook:
    return workbook._as_saved() if isinstance(workbook, Workbook) else read_workbook(workbook)


def _model_of(workbook: Workbook | PathLike) -> str | None:
    return workbook._model if isinstance(workbook, Workbook) else None


def _frame(records: list[dict[str, Any]], columns: Sequence[str]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(records, columns=list(columns))
