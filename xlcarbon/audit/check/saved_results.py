"""Comparing the results that a workbook saved with a fresh calculation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from xlcarbon.audit.check.result import CellCounts
from xlcarbon.audit.cones import Cones
from xlcarbon.audit.crosscheck.wording import figure
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.formula.calculator import Calculator, same_value
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue, Value

KIND = "saved-result"
_NOT_SAVED = "the file holds no saved result to compare with"
# More separate runs than this are one cause: the workbook was not recalculated.
_MOST_FINDINGS = 20


@dataclass
class SavedResults:
    formulas: int
    # Where a difference starts, with what the formula gives on its precedents' saved values.
    origins: dict[Cell, Value] = field(default_factory=dict)
    inherited: set[Cell] = field(default_factory=set)
    unchecked: dict[Cell, str] = field(default_factory=dict)
    # Some programs that write workbooks put 0 in place of every result.
    are_placeholders: bool = False

    def counts(self, calculator: Calculator) -> CellCounts:
        """An array formula counts once, by the worst of its cells."""
        differ = {calculator.anchor(cell) for cell in (*self.origins, *self.inherited)}
        unchecked = {calculator.anchor(cell) for cell in self.unchecked} - differ
        return CellCounts(
            self.formulas, self.formulas - len(differ) - len(unchecked), len(differ), len(unchecked)
        )


def compare_saved(calculator: Calculator) -> SavedResults:
    """Recalculate the whole book, then test each formula that differs on its precedents' saved values."""
    book = calculator.book
    results = calculator.calculate_all()
    found = SavedResults(sum(len(sheet.formulas) for sheet in book.sheets.values()))
    found.unchecked = dict(calculator.unchecked)
    moved = [
        cell
        for cell, value in results.items()
        if cell not in found.unchecked and not _agrees(book.value(cell), value)
    ]
    found.are_placeholders = len(moved) > 1 and all(book.value(cell) in (0, None) for cell in results)
    downstream = []
    for cell in results if found.are_placeholders else moved:
        if book.value(cell) is None or found.are_placeholders:
            found.unchecked.setdefault(cell, _NOT_SAVED)
        elif _agrees(book.value(cell), own := calculator.from_saved(cell)):
            downstream.append(cell)
        elif reason := calculator.excuse(cell):
            found.unchecked[cell] = reason
        elif isinstance(book.value(cell), ErrorValue):
            # Which error a faulty argument gives varies between programs, and an error claims nothing.
            found.unchecked[cell] = "its saved result is an error value that recalculation does not give"
        else:
            found.origins[cell] = own
    if found.origins:
        # What moved only because TODAY or the like did has not inherited a fault.
        steady = calculator.scenario(
            {cell: saved for cell in found.unchecked if (saved := book.value(cell)) is not None}
        )
        found.inherited = {cell for cell in downstream if not _agrees(book.value(cell), steady.value(cell))}
    return found


def _agrees(saved: Value, result: Value) -> bool:
    if isinstance(result, bool) and isinstance(saved, float):
        # LibreOffice saves TRUE and FALSE as numbers.
        return saved == result
    return result in (None, "") if saved is None else same_value(saved, result)


def by_other_engine(calculator: Calculator, own: SavedResults, engine: str) -> SavedResults:
    """Another program's verdict on each formula. It accuses a cell only where ours does too."""
    from xlcarbon.formula.engines import EngineUnavailable, recalculate

    book, found = calculator.book, SavedResults(own.formulas, are_placeholders=own.are_placeholders)
    try:
        other = recalculate(book, engine)
    except EngineUnavailable as error:
        found.unchecked = dict.fromkeys(book.formula_cells(), str(error))
        return found
    found.unchecked = dict(other.unchecked)
    for cell, value in other.values.items():
        if cell in found.unchecked or (_agrees(book.value(cell), value) and not own.are_placeholders):
            continue
        if cell in own.origins:
            found.origins[cell] = own.origins[cell]
        elif cell in own.inherited:
            found.inherited.add(cell)
        else:
            disputed = f"{engine} gives another result, but the native engine confirms the saved one"
            found.unchecked[cell] = own.unchecked.get(cell, disputed)
    return found


def saved_result_findings(calculator: Calculator, found: SavedResults) -> Iterator[Finding]:
    runs: dict[object, list[Cell]] = {}
    for cell in found.origins:
        runs.setdefault((cell.sheet, calculator.tree(calculator.anchor(cell))), []).append(cell)
    changed = _common_input(calculator, found.origins)
    groups = [list(found.origins)] if changed or len(runs) > _MOST_FINDINGS else list(runs.values())
    for cells in map(sorted, groups):
        saved, fresh = figure(calculator.book.value(cells[0])), figure(found.origins[cells[0]])
        cause = (
            f"{changed} may have been changed since the last calculation."
            if changed
            else "The workbook was edited and not recalculated, or the result was altered."
        )
        message = (
            f"The saved result is {saved}, but the formula gives {fresh} on the values that it reads. {cause}"
        )
        yield Finding(
            KIND,
            Severity.ERROR,
            tuple(cells),
            message,
            found=saved,
            expected=fresh,
            inherited=len(found.inherited) if len(groups) == 1 else 0,
        )


def _common_input(calculator: Calculator, origins: Mapping[Cell, Value]) -> Cell | None:
    """The one typed cell that all of several formulas read."""
    if not 1 < len(origins) <= 1000:
        return None
    cones = Cones(calculator)
    common = set.intersection(*(set(cones.reads(cell)) for cell in origins))
    typed = [cell for cell in common if not calculator.book.formula(cell)]
    return typed[0] if len(typed) == 1 else None
