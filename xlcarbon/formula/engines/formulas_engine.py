"""Calculate a workbook with the `formulas` package, in a process of its own that can be stopped."""

import json
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xlcarbon.formula.engines.plain_formulas import Speller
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
from xlcarbon.formula.syntax import RangeRef
from xlcarbon.formula.values import Unsupported
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import ErrorValue, Value, Workbook

# The package makes an object of every cell of every range, blank or not.
MAX_CELLS_IN_RANGES = 20_000_000
_WORKER = Path(__file__).with_name("formulas_worker.py")
_OTHER_ENGINES = "use the native engine or --engine libreoffice"
_COUNTING_BLANKS = frozenset({"ROWS", "COLUMNS", "COUNTBLANK"})
_NEEDING_THE_EPOCH = frozenset(
    {"DATE", "DATEVALUE", "DATEDIF", "DAY", "DAYS360", "MONTH", "YEAR", "YEARFRAC", "EDATE", "EOMONTH"}
    | {"WEEKDAY", "WEEKNUM", "ISOWEEKNUM", "WORKDAY", "WORKDAY.INTL", "NETWORKDAYS", "NETWORKDAYS.INTL"}
    | {"TEXT", "VALUE"}
)


def with_formulas(book: Workbook, seconds: float) -> Recalculation:
    if book.precision_as_displayed:
        raise EngineUnavailable(f"the formulas package lacks precision as displayed; {_OTHER_ENGINES}")
    program = Program(book)
    speller = Speller(program)
    tasks, refused = _tasks(program, speller)
    request = {"formulas": list(tasks.values()), "constants": _constants(program, speller, tasks)}
    results: dict[Cell, Value] = {}
    for cell, answer in zip(tasks, _ask_worker(request, seconds), strict=True):
        if isinstance(answer, str):
            refused[cell] = answer
        else:
            results.update(zip(filled_by(book, cell), map(_decode, answer), strict=True))
    return conclude(book, results, refused)


def _tasks(program: Program, speller: Speller) -> tuple[dict[Cell, dict[str, Any]], dict[Cell, str]]:
    """The formulas to hand over, and the reasons for keeping back the others."""
    book = program.book
    tasks, refused = {}, circular_formulas(book)
    for copies in copies_of_formulas(program):
        reason = copies.reason_to_withhold() or _known_gap(book, copies)
        functions = sorted({call.written or call.name for call in copies.calls()})
        for cell in copies.cells:
            try:
                if reason or cell in refused or copies.shape.tree is None:
                    raise Unsupported(reason or refused[cell])
                text = speller.spell(copies.shape.tree, cell)
            except Unsupported as problem:
                refused[cell] = str(problem)
                continue
            filled = list(filled_by(book, cell))
            tasks[cell] = {
                "address": speller.address(Area(*cell, *filled[-1][1:])),
                "text": text,
                "functions": functions,
                "saved": [_encode(book.value(each)) for each in filled],
            }
    return tasks, refused


def _known_gap(book: Workbook, copies: Copies) -> str | None:
    names = {call.name for call in copies.calls()}
    if book.date1904 and names & _NEEDING_THE_EPOCH:
        return "the formulas package lacks the 1904 date system"
    if names & {"LET", "LAMBDA"}:
        return "the formulas package lacks LET and LAMBDA"
    whole_lines = any(isinstance(node, RangeRef) and None in (node.top, node.left) for node in copies.nodes)
    if whole_lines and names & _COUNTING_BLANKS:
        return "it measures a whole row or column, which is too large for the formulas package"
    return None


def _constants(program: Program, speller: Speller, formulas: Iterable[Cell]) -> dict[str, Any]:
    """What the formulas read, apart from one another's results."""
    book = program.book
    size = sum((area.bottom - area.top + 1) * (area.right - area.left + 1) for area in speller.areas)
    if size > MAX_CELLS_IN_RANGES:
        raise EngineUnavailable(
            f"too large for the formulas package: its ranges hold {size:,} cells, "
            f"over the limit of {MAX_CELLS_IN_RANGES:,}; {_OTHER_ENGINES}"
        )
    read = {cell for area in speller.areas for cell in area.cells() if book.value(cell) is not None}
    read.difference_update(filled for cell in formulas for filled in filled_by(book, cell))
    return {speller.address(Area(*cell, *cell[1:])): _encode(book.value(cell)) for cell in sorted(read)}


def _encode(value: Value) -> Any:
    return {"error": value.value} if isinstance(value, ErrorValue) else value


def _decode(item: Any) -> Value:
    return ErrorValue(item["error"]) if isinstance(item, dict) else item


def _ask_worker(request: dict[str, Any], seconds: float) -> list[Any]:
    """For each formula its values, or the reason why it has none."""
    with TemporaryDirectory(prefix="xlcarbon-", ignore_cleanup_errors=True) as folder:
        try:
            # -P keeps the worker's own folder off the module path.
            process = subprocess.run(
                [sys.executable, "-P", str(_WORKER), str(seconds), str(Path(folder, "answers.json"))],
                input=json.dumps(request).encode(),
                capture_output=True,
                timeout=seconds,
                check=False,
            )
        except subprocess.TimeoutExpired:
            message = f"the formulas package gave no answer in {seconds:g} s; {_OTHER_ENGINES}"
            raise EngineUnavailable(message) from None
        except OSError as error:
            raise EngineUnavailable(f"the formulas package does not start ({error})") from error
        if process.returncode:
            lines = process.stderr.decode(errors="replace").strip().splitlines()
            detail = lines[-1][:200] if lines else f"exit status {process.returncode}"
            raise EngineUnavailable(f"the formulas package failed ({detail}); {_OTHER_ENGINES}")
        answers: list[Any] = json.loads(Path(folder, "answers.json").read_bytes())
    return answers
