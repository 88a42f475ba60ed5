"""`xlcarbon convert` on the annex workbooks, whose saved results LibreOffice calculated."""

import json
import os
import subprocess
import sys

import pytest

from tests.convert.support import ANNEX, load, ruff_findings
from tests.models.test_registry import SOLAR
from tests.support import ROOT, book_of, shared, xlcarbon
from xlcarbon.audit.binding import bind
from xlcarbon.convert import calls
from xlcarbon.convert.known import examine
from xlcarbon.convert.python import translation
from xlcarbon.convert.python.source import Binds
from xlcarbon.formula.calculator import Calculator
from xlcarbon.runtime.parity import Difference
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook

FAULTY = ROOT / "docs/examples/bark_wrong_year.xls"


def to_python(source, folder, *options):
    return xlcarbon("convert", source, "--to", "python", "-o", folder, *options)


def saved(sheets, path):
    save_workbook(book_of(sheets), path, {})
    return path


@pytest.fixture
def small(tmp_path):
    return saved({"S": {"A1": 0, "A2": 2.5, "B1": "=A1*A2+A1", "C3": "=A2*2"}}, tmp_path / "small.xlsx")


@pytest.mark.parametrize("name", ["heap", "bark", "boiler"])
def test_annex_workbook_is_short_clean_and_equal(tmp_path, name):
    result = to_python(ANNEX / f"{name}.xls", tmp_path)
    text, book = (tmp_path / "model.py").read_text(encoding="utf-8"), read_workbook(ANNEX / f"{name}.xls")
    assert result.exit_code == 0
    assert text.count("\n") <= 300
    assert f"return {name}.reductions(" in text
    assert ruff_findings(tmp_path) == []
    model = load(tmp_path)
    for cell in book.formula_cells():
        assert model.book.get(str(cell)) == pytest.approx(book.value(cell), rel=1e-12)


def test_boiler_with_another_gwp_as_a_script(tmp_path):
    """134,177.664 is the saved total of the same workbook with 25 typed into that cell."""
    to_python(ANNEX / "boiler.xls", tmp_path)
    command = [sys.executable, tmp_path / "model.py", "--set", "Dump!C4=25", "--get", "Calculation!J16"]
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    assert json.loads(printed) == {"Calculation!J16": pytest.approx(134_177.664, abs=5e-4)}


def test_the_same_files_whatever_the_hash_seed(tmp_path):
    for seed in "12":
        command = [
            sys.executable,
            "-m",
            "xlcarbon",
            "convert",
            FAULTY,
            "--to",
            "python",
            "-o",
            tmp_path / seed,
        ]
        subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, capture_output=True, check=True)
    first, second = ({path.name: path.read_bytes() for path in (tmp_path / seed).iterdir()} for seed in "12")
    assert first == second


def test_the_ipcc_waste_model(tmp_path):
    result = to_python(shared("corpus/real/ipcc2006_waste_model.xls"), tmp_path)
    assert result.exit_code == 0
    assert "13,643 cells compared" in result.output
    assert "not what the formula gives" not in result.output
    assert (tmp_path / "model.py").read_text(encoding="utf-8").count("\n") <= 3000


def test_a_formula_that_departs_is_kept_and_flagged(tmp_path):
    result = to_python(FAULTY, tmp_path)
    text, book = (tmp_path / "model.py").read_text(encoding="utf-8"), read_workbook(FAULTY)
    assert result.exit_code == 0
    assert "FLAGGED, kept as in the workbook (F25)" in text
    assert "Calculation!F25" in result.output
    assert "Calculation!F25" in (tmp_path / "README.md").read_text(encoding="utf-8")
    assert load(tmp_path).book.get("Calculation!G26") == pytest.approx(
        book.value(book.cell("Calculation!G26"))
    )


def test_a_call_never_bypasses_a_cell_that_the_formula_read(tmp_path):
    """F10 reaches F8 through a cell of its own, which the equation does not take."""
    book = read_workbook(ANNEX / "heap.xls")
    source, helper = tmp_path / "heap.xlsx", book.cell("Calculation!F30")
    save_workbook(book, source, {}, {helper: "F8*2", book.cell("Calculation!F10"): "F30/2+F9"})
    result = to_python(source, tmp_path / "out")
    assert "Calculation!F10: equals Eq. 5, but through other cells" in result.output
    model = load(tmp_path / "out")
    with model.book.changed({"Calculation!F30": 20, "Calculation!F9": 1}):
        assert model.book.get("Calculation!F10") == 11


def test_a_guard_is_not_dropped_for_a_call(tmp_path):
    book = read_workbook(ANNEX / "heap.xls")
    save_workbook(book, tmp_path / "heap.xlsx", {}, {book.cell("Calculation!F10"): "IFERROR(F8+F9,0)"})
    assert "also uses IFERROR" in to_python(tmp_path / "heap.xlsx", tmp_path / "out").output
    model = load(tmp_path / "out")
    with model.book.changed({"Calculation!F8": "unknown"}):
        assert model.book.get("Calculation!F10") == 0


def test_a_call_that_differs_on_changed_inputs_gives_way_to_the_formula():
    book = read_workbook(ANNEX / "heap.xls")
    calculator = Calculator(book)
    methodology = examine(calculator, bind(book, calculator))
    cause, heir = book.cell("Calculation!F10"), book.cell("Calculation!F14")
    assert methodology.keep_differing(
        [Difference("a change", cell, 1.0, 2.0, None) for cell in (cause, heir)]
    )
    assert (cause in methodology.kept, heir in methodology.calls) == (True, True)


def test_a_users_own_methodology_travels_with_the_model(tmp_path):
    """100 and 120 MWh at 0.5 t/MWh."""
    (tmp_path / "solar.py").write_text(SOLAR)
    cells = {"A1": "Parameter", "B1": "Symbol", "C1": 2020, "D1": 2021, "A6": "Grid factor", "B6": "EF_grid"}
    cells |= {"A2": "Electricity generated", "B2": "EG_y", "C2": 100, "D2": 120, "C6": 0.5}
    cells |= {"A3": "Emission reductions", "B3": "ER_y", "C3": "=C2*$C$6", "D3": "=D2*$C$6"}
    source = saved({"S": cells}, tmp_path / "solar.xlsx")
    assert to_python(source, tmp_path / "out", "--model", tmp_path / "solar.py").exit_code == 0
    (tmp_path / "solar.py").unlink()
    assert "solar.reductions(generation(year), grid_factor())" in (tmp_path / "out/model.py").read_text()
    assert load(tmp_path / "out").reductions() == [50, 60]


def test_the_proof_fails_on_a_fault_that_the_saved_inputs_hide(small, tmp_path, monkeypatch):
    monkeypatch.setitem(translation._OPERATORS, "+", ("-", Binds.SUM))
    result = to_python(small, tmp_path / "out")
    assert result.exit_code == 1
    assert "NO PARITY" in result.output
    assert "S!B1 on every number changed" in result.output
    assert "on the saved inputs:" not in result.output
    assert "NO PARITY" in (tmp_path / "out/README.md").read_text()


def test_the_parity_test_passes_until_the_model_is_changed(small, tmp_path):
    to_python(small, tmp_path / "out")
    model, command = tmp_path / "out/model.py", [sys.executable, tmp_path / "out/test_parity.py"]
    assert subprocess.run(command, capture_output=True).returncode == 0
    model.write_text(model.read_text().replace("* 2", "* 3"))
    assert b"S!C3 on the saved inputs" in subprocess.run(command, capture_output=True).stderr


def test_cells_not_converted_exit_3(tmp_path):
    result = to_python(saved({"S": {"B1": "=MyMacro(1)"}}, tmp_path / "macro.xlsx"), tmp_path / "out")
    assert result.exit_code == 3
    assert "S!B1: MYMACRO" in result.output


def test_edits_in_the_folder_are_never_lost(small, tmp_path):
    out = tmp_path / "out"
    assert to_python(small, out).exit_code == to_python(small, out).exit_code == 0
    (out / "notes.txt").write_text("mine")
    for edit in ("# first", "# second"):
        (out / "inputs.toml").write_text(edit)
        refused = to_python(small, out)
        assert (refused.exit_code, (out / "inputs.toml").read_text()) == (2, edit)
        assert "would replace inputs.toml" in refused.output
        assert to_python(small, out, "--overwrite").exit_code == 0
    kept = [(out / name).read_text() for name in ("inputs.toml.bak", "inputs.toml.bak1", "notes.txt")]
    assert kept == ["# first", "# second", "mine"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--to", "python", "-o", "out", "--output", "T!A1"], "no sheet 'T'"),
        (["--to", "python", "-o", "out", "--output", "S!Z9"], "S!Z9 is blank"),
        (["--to", "python", "-o", "small.xlsx"], "would overwrite the input"),
        (["--to", "python", "-o", "out", "--model", "heap"], "heap"),
        (["--to", "udf", "-o", "out.xlsx"], "no known model"),
        (["--to", "udf", "-o", "out.csv"], "must be named .xlsx"),
        (["--to", "lambda", "-o", "out.xlsx", "--output", "S!B1"], "goes with --to python"),
    ],
)
def test_bad_usage_writes_nothing(small, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    result = xlcarbon("convert", small, *options)
    assert result.exit_code == 2
    assert message in result.output
    assert list(tmp_path.iterdir()) == [small]


@pytest.mark.parametrize("kind", ["udf", "lambda"])
@pytest.mark.parametrize("name", ["heap", "bark", "boiler"])
def test_calls_keep_the_layout_and_the_results(tmp_path, name, kind):
    source, target = ANNEX / f"{name}.xls", tmp_path / "out.xlsx"
    assert xlcarbon("convert", source, "--to", kind, "-o", target).exit_code == 0
    old, new = read_workbook(source), read_workbook(target)
    assert set(new.formula_cells()) == set(old.formula_cells())
    prefix = f"XC{'_' if kind == 'udf' else '.'}{name.upper()}_"
    assert formula_at(new, new.cell("Calculation!E5")).startswith(prefix)
    assert any(each.startswith(prefix) for each in new.names) == (kind == "lambda")
    for cell, value in Calculator(new).calculate_all().items():
        assert value == pytest.approx(old.value(cell), rel=1e-12)


def test_calls_leave_a_departing_formula_and_keep_the_dollars(tmp_path):
    result = xlcarbon("convert", FAULTY, "--to", "udf", "-o", tmp_path / "out.xlsx")
    old, new = read_workbook(FAULTY), read_workbook(tmp_path / "out.xlsx")
    faulty = old.cell("Calculation!F25")
    assert "Calculation!F25" in result.output
    assert formula_at(new, faulty) == formula_at(old, faulty)
    assert formula_at(new, new.cell("Calculation!F15")) == "XC_BARK_D1_3(F14,Constants!$E$6)"


def test_a_formula_over_a_blank_is_not_made_a_call_that_would_refuse_it(tmp_path):
    book = read_workbook(ANNEX / "heap.xls")
    save_workbook(book, tmp_path / "heap.xlsx", {book.cell("Monitoring data!F8"): None})
    result = xlcarbon("convert", tmp_path / "heap.xlsx", "--to", "udf", "-o", tmp_path / "out.xlsx")
    new = read_workbook(tmp_path / "out.xlsx")
    assert result.exit_code == 0
    assert [formula_at(new, new.cell(f"Calculation!{each}8"))[:3] for each in "EF"] == ["XC_", "'Mo"]


def test_a_workbook_that_fails_its_proof_is_not_written(tmp_path, monkeypatch):
    monkeypatch.setattr(calls, "to_text", lambda *_: "1")
    result = xlcarbon("convert", ANNEX / "heap.xls", "--to", "udf", "-o", tmp_path / "out.xlsx")
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert "NO PARITY" in result.output
