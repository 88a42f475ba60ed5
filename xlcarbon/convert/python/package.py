"""Convert a workbook to a folder with model.py, and prove it by running what was written."""

import runpy
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from xlcarbon.convert import folder
from xlcarbon.convert.known import Methodology
from xlcarbon.convert.proof import ANY_INPUTS, Conversion, make_cases, stale_cells
from xlcarbon.convert.python.data import Data, as_json
from xlcarbon.convert.python.module import Module
from xlcarbon.convert.python.plan import TOO_DEEP, make_plan
from xlcarbon.convert.python.readme import readme
from xlcarbon.convert.selection import Usage
from xlcarbon.equations import Model
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.program import Program
from xlcarbon.models.registry import available_models, load_model
from xlcarbon.runtime import Book
from xlcarbon.runtime.parity import Case, Difference, compare, stored_parity
from xlcarbon.runtime.stored import INPUTS, PARITY, STRUCTURE
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import Workbook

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
    outputs: Sequence[Cell] = (),
) -> Conversion:
    """Edited files in `target` are backed up."""
    done, files = _convert(calculator, target, methodology, outputs)
    while methodology and methodology.keep_differing(done.differences):
        done, files = _convert(calculator, target, methodology, outputs)
    done.notes += [f"Kept the edited file as {target / name}." for name in folder.write_folder(target, files)]
    return done


def _convert(
    calculator: Calculator, target: Path, methodology: Methodology | None, outputs: Sequence[Cell]
) -> tuple[Conversion, dict[str, bytes]]:
    book, usage, done = calculator.book, Usage(calculator), Conversion(target)
    results = calculator.calculate_all()
    if blank := next((cell for cell in outputs if cell not in results and book.value(cell) is None), None):
        raise XlcarbonError(f"{blank} is blank; --output takes a cell that holds a result")
    needed = usage.needed(outputs) if outputs else None
    if outputs and needed is None:
        done.notes.append("Nothing is left out, since the outputs rest on INDIRECT, which may read any cell.")
    cells = [cell for cell in results if needed is None or cell in needed]
    plan = make_plan(Program(book, [methodology.model] if methodology else []), results, cells, methodology)
    data = Data(usage, plan, cells, needed)
    _describe_workbook(done, data)
    if methodology:
        _describe_methodology(done, methodology, needed)
    files = _files(done, data, outputs, methodology.model if methodology else None)
    done.differences = _prove(files, done.cases)
    return done, files | {README: readme(_source(book), done, plan, data, outputs).encode()}


def _source(book: Workbook) -> str:
    return book.path.name if book.path else "a workbook"


def _describe_workbook(done: Conversion, data: Data) -> None:
    calculator, cells, plan = data.usage.calculator, data.formulas, data.plan
    reasons = dict.fromkeys(plan.too_deep, TOO_DEEP) | dict(calculator.unchecked)
    volatile = data.usage.held_volatile(cells)
    held = volatile | {cell: calculator.value(cell) for cell in plan.too_deep}
    done.formulas, done.functions = len(cells), sum(bool(block.pieces) for block in plan.blocks)
    done.not_converted = {cell: reasons[cell] for cell in cells if cell in reasons}
    done.volatile = list(volatile)
    done.cases = make_cases(calculator, cells, data.changeable(), ANY_INPUTS, held)
    done.stale = stale_cells(calculator, done.cases[0])


def _files(done: Conversion, data: Data, outputs: Sequence[Cell], model: Model | None) -> dict[str, bytes]:
    book, own_file = data.usage.book, _declaring_file(model) if model else None
    left = {cell: formula_at(book, data.usage.calculator.anchor(cell)) or "" for cell in done.not_converted}
    text = Module(data.plan, done.flags, left).text(_source(book), METHODOLOGY if own_file else done.model)
    done.lines = text.count("\n")
    # Iteration starts from the saved results, and other inputs may close a loop anywhere.
    saved = data.formulas if book.iteration else {*done.not_converted, *data.plan.partly_converted}
    texts = {
        MODULE: text,
        INPUTS: data.inputs_toml(),
        STRUCTURE: as_json(data.structure(_source(book), outputs, saved)),
        PARITY: as_json(stored_parity(data.input_values(), done.cases)),
        TEST: _TEST,
    }
    files = {name: each.encode() for name, each in texts.items()}
    return files | {METHODOLOGY: own_file.read_bytes()} if own_file else files


def _declaring_file(model: Model) -> Path | None:
    """The user's file that declares a methodology; None for one that is installed, and so known by its id."""
    if model.id in available_models() and load_model(model.id) is model:
        return None
    modules = (
        each for each in list(sys.modules.values()) if each and each.__name__.startswith("_xlcarbon_model_")
    )
    for module in modules:
        if module.__file__ and any(each is model for each in vars(module).values()):
            return Path(module.__file__)
    raise XlcarbonError(f"model {model.id} must come from a .py file or an entry point of that name")


def _describe_methodology(done: Conversion, methodology: Methodology, needed: set[Cell] | None) -> None:
    def is_kept(cell: Cell) -> bool:
        return needed is None or cell in needed

    done.model = methodology.model.id
    done.calls = sum(map(is_kept, methodology.calls))
    done.kept = {cell: reason for cell, reason in methodology.kept.items() if is_kept(cell)}
    done.flags = [each for each in methodology.flags if not each.cells or any(map(is_kept, each.cells))]


def _prove(files: Mapping[str, bytes], cases: Sequence[Case]) -> list[Difference]:
    with tempfile.TemporaryDirectory(prefix="xlcarbon-") as scratch:
        for name, content in files.items():
            Path(scratch, name).write_bytes(content)
        book: Book = runpy.run_path(str(Path(scratch, MODULE)))["book"]
        return [each for case in cases for each in compare(case, book._engine.scenario(case.changes))]
