"""Convert a workbook to a folder with model.py, and prove it by running what was written."""

import runpy
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from xlcarbon.convert import folder
from xlcarbon.convert.known import Methodology, cited
from xlcarbon.convert.proof import ANY_INPUTS, Conversion, make_cases, stale_cells
from xlcarbon.convert.python.data import Data, as_json
from xlcarbon.convert.python.module import Module
from xlcarbon.convert.python.plan import Plan, make_plan
from xlcarbon.convert.python.readme import readme
from xlcarbon.convert.selection import Usage
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.program import Program
from xlcarbon.runtime import Book
from xlcarbon.runtime.parity import Case, Difference, compare, stored_parity
from xlcarbon.runtime.stored import INPUTS, PARITY, STRUCTURE
from xlcarbon.workbook.address import Cell

MODULE, TEST, README, METHODOLOGY = "model.py", "test_parity.py", "README.md", "methodology.py"
FILES = (MODULE, INPUTS, STRUCTURE, PARITY, TEST, README)

_TEST = f'''\
"""model.py gives the workbook's results on the sets of inputs that {PARITY} records."""

import runpy
from pathlib import Path


def test_parity():
    model = runpy.run_path(str(Path(__file__).with_name("{MODULE}")))
    differences = model["book"].differences()
    assert not differences, "\\n".join(differences[:20])


if __name__ == "__main__":
    test_parity()
    print("The model agrees with the workbook.")
'''


def convert_to_python(
    calculator: Calculator,
    target: Path,
    methodology: Methodology | None = None,
    model_file: Path | None = None,
    outputs: Sequence[Cell] = (),
) -> Conversion:
    """`model_file` declares the methodology, if a user's file does. Edited files in `target` are backed up."""
    book, usage, done = calculator.book, Usage(calculator), Conversion(target)
    source = book.path.name if book.path else "a workbook"
    results = calculator.calculate_all()
    needed = usage.needed(outputs) if outputs else None
    if outputs and needed is None:
        done.notes.append("Nothing is left out, since the outputs rest on INDIRECT, which may read any cell.")
    cells = [cell for cell in results if needed is None or cell in needed]
    models = [methodology.model] if methodology else []
    plan = make_plan(Program(book, models), results, cells, methodology)
    data, held = Data(usage, plan, cells, needed), usage.held_volatile(cells)

    unchecked = dict(calculator.unchecked)
    done.not_converted = {cell: unchecked[cell] for cell in cells if cell in unchecked}
    done.formulas, done.volatile = len(cells), list(held)
    done.cases = make_cases(calculator, cells, data.changeable(), ANY_INPUTS, held)
    done.stale = stale_cells(calculator, done.cases[0])
    if methodology:
        _describe_methodology(done, methodology, needed)

    model = METHODOLOGY if model_file else done.model
    text = Module(plan, done.flags, done.not_converted).text(source, model)
    done.functions, done.lines = sum(bool(block.pieces) for block in plan.blocks), text.count("\n")
    saved = {*done.not_converted, *calculator.circular, *_refused(plan)}
    texts = {
        MODULE: text,
        INPUTS: data.inputs_toml(),
        STRUCTURE: as_json(data.structure(source, outputs, saved)),
        PARITY: as_json(stored_parity(data.input_values(), done.cases)),
        TEST: _TEST,
    }
    files = {name: each.encode() for name, each in texts.items()}
    if model_file:
        files[METHODOLOGY] = model_file.read_bytes()
    done.differences = _prove(files, done.cases)
    files[README] = readme(source, done, plan, data, outputs).encode()
    done.notes += [f"Kept the edited file as {target / name}." for name in folder.write_folder(target, files)]
    return done


def _refused(plan: Plan) -> list[Cell]:
    return [cell for area, _ in plan.refusals for cell in area.cells()]


def _describe_methodology(done: Conversion, methodology: Methodology, needed: set[Cell] | None) -> None:
    def is_kept(cell: Cell) -> bool:
        return needed is None or cell in needed

    done.model = methodology.model.id
    done.calls = sum(map(is_kept, methodology.calls))
    done.kept = {cell: cited(equation) for cell, equation in methodology.kept.items() if is_kept(cell)}
    done.flags = [each for each in methodology.flags if not each.cells or any(map(is_kept, each.cells))]


def _prove(files: Mapping[str, bytes], cases: Sequence[Case]) -> list[Difference]:
    with tempfile.TemporaryDirectory(prefix="xlcarbon-") as scratch:
        for name, content in files.items():
            Path(scratch, name).write_bytes(content)
        book: Book = runpy.run_path(str(Path(scratch, MODULE)))["book"]
        return [each for case in cases for each in compare(case, book._engine.scenario(case.changes))]
