"""Calculate a workbook with LibreOffice. Its copy has no saved results, so none can be passed through."""

import time
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.engines.recalculation import (
    Copies,
    EngineUnavailable,
    Recalculation,
    circular_formulas,
    conclude,
    copies_of_formulas,
    filled_by,
)
from xlcarbon.formula.program import Program
from xlcarbon.formula.values import same_value
from xlcarbon.workbook import libreoffice
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue, Formula, Sheet, Value, Workbook
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook
from xlcarbon.workbook.xls.functions import FUNCTIONS


def with_libreoffice(book: Workbook, seconds: float) -> Recalculation:
    if libreoffice.find_program() is None:
        raise EngineUnavailable("LibreOffice is not installed (no `soffice` on the PATH)")
    deadline = time.monotonic() + seconds
    refused = circular_formulas(book) | _refused(copies_of_formulas(Program(book)), seconds)
    cells = [
        filled for cell in book.formula_cells() if cell not in refused for filled in filled_by(book, cell)
    ]
    # A refused formula is removed, which leaves its saved value as a constant.
    edits = dict.fromkeys(refused) | _empty_texts(book)
    calculated = _calculate(_bare(book), cells, edits, max(1, round(deadline - time.monotonic())))
    if lost := [name for name in book.sheets if name not in calculated.sheets]:
        raise EngineUnavailable(f"LibreOffice does not accept the sheet name {lost[0]!r}")
    _require_same_inputs(book, calculated, set(cells))
    for cell in book.formula_cells():
        if cell not in refused and calculated.value(cell) is None and calculated.formula(cell) is None:
            refused[cell] = "LibreOffice dropped the formula"
    return conclude(book, {cell: _typed(calculated.value(cell), book.value(cell)) for cell in cells}, refused)


def _bare(book: Workbook) -> Workbook:
    """Written from memory, it has no pivot table for LibreOffice to lay out anew, but no table or filter."""
    needs_its_file = book.tables or any(sheet.filtered for sheet in book.sheets.values())
    return book if needs_its_file else replace(book, path=None)


def _empty_texts(book: Workbook) -> dict[Cell, str | None]:
    """LibreOffice loads a constant empty text as a blank, so each becomes a formula."""
    filled = {each for cell in book.formula_cells() for each in filled_by(book, cell)}
    texts = (
        Cell(name, *at)
        for name, sheet in book.sheets.items()
        for at, value in sheet.values.items()
        if value == ""
    )
    return {cell: '""' for cell in texts if cell not in filled}


def _require_same_inputs(book: Workbook, calculated: Workbook, results: set[Cell]) -> None:
    for name, sheet in book.sheets.items():
        for position, value in sheet.values.items():
            cell = Cell(name, *position)
            if (
                type(value) is float
                and cell not in results
                and not same_value(value, _typed(calculated.value(cell), value))
            ):
                raise EngineUnavailable(
                    f"LibreOffice changes the constant in {cell}, as it does in pivot tables"
                )


def _refused(formulas: list[Copies], seconds: float) -> dict[Cell, str]:
    shown = [copies for copies in formulas if not copies.reason_to_withhold()]
    lacking = _lacking({call.written or call.name for copies in shown for call in copies.calls()}, seconds)
    refused: dict[Cell, str] = {}
    for copies in formulas:
        gaps = (
            f"LibreOffice lacks {call.name}"
            for call in copies.calls()
            if (call.written or call.name) in lacking
        )
        if reason := copies.reason_to_withhold() or next(gaps, None):
            refused |= dict.fromkeys(copies.cells, reason)
    return refused


def _lacking(functions: set[str], seconds: float) -> set[str]:
    """Ask the installed version, since IFERROR would hide the #NAME? of a function that it lacks."""
    names = sorted(functions - {entry[0] for entry in FUNCTIONS.values()})
    if not names:
        return set()
    formulas = {(row, 1): Formula(f"{name}()", row, 1) for row, name in enumerate(names, 1)}
    answers = _calculate(Workbook({"Probe": Sheet("Probe", formulas=formulas)}), (), {}, seconds)
    return {
        name for row, name in enumerate(names, 1) if answers.value(Cell("Probe", row, 1)) is ErrorValue.NAME
    }


def _calculate(
    book: Workbook, cleared: Collection[Cell], formulas: Mapping[Cell, str | None], seconds: float
) -> Workbook:
    with TemporaryDirectory(prefix="xlcarbon-", ignore_cleanup_errors=True) as folder:
        copy = Path(folder, "book.xlsm")
        try:
            save_workbook(book, copy, dict.fromkeys(cleared), formulas)
            with libreoffice.as_xlsx(copy, "xlsm", recalculate=True, seconds=seconds) as converted:
                return read_workbook(converted)
        except XlcarbonError as error:
            raise EngineUnavailable(str(error)) from error


def _typed(result: Value, saved: Value) -> Value:
    """To LibreOffice a logical is a number with a format, so the type says nothing."""
    if isinstance(saved, bool) and result in (0, 1):
        return bool(result)
    if isinstance(saved, float) and isinstance(result, bool):
        return float(result)
    return result
