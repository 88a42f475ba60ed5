"""The model of docs/own-models.md gets all that ours have. Expected values are hand calculations."""

import json
import subprocess
import sys
import zipfile
from itertools import chain

import pytest

from tests.support import ROOT, book_of, xlcarbon
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook

SOURCE, DATA = (ROOT / "docs" / "examples" / name for name in ("biogas.py", "biogas.csv"))
# (400 + 430 + 450) x 28 - (100 + 120 + 150) x 0.6
TOTAL = 35_618


@pytest.fixture(params=["file", "entry point"])
def model(request, tmp_path, monkeypatch):
    if request.param == "file":
        return SOURCE
    site = tmp_path / "site"
    (info := site / "farm_models-1.0.dist-info").mkdir(parents=True)
    (site / "farm_models.py").write_bytes(SOURCE.read_bytes())
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: farm-models\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[xlcarbon.models]\nbiogas = farm_models:MODEL\n")
    monkeypatch.syspath_prepend(site)
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=";" if sys.platform == "win32" else ":")
    return "biogas"


def legacy(folder, **edits):
    """A workbook as somebody might have kept it: other words, no symbols, the years down."""
    cells = {
        "A1": "Lagoon cap, t",
        "B1": 450,
        "A2": "GWP of methane",
        "B2": 28,
        "A3": "Grid factor",
        "B3": 0.6,
    }
    headings = ["Year", "Methane burned, t", "Electricity, MWh", "Baseline", "Project", "Reductions"]
    cells |= {f"{column}5": text for column, text in zip("ABCDEF", headings, strict=True)}
    for row, numbers in enumerate([(2021, 400, 100), (2022, 430, 120), (2023, 480, 150)], 6):
        formulas = f"=$B$2*MIN($B$1,B{row})", f"=$B$3*C{row}", f"=D{row}-E{row}"
        cells |= {
            f"{column}{row}": each for column, each in zip("ABCDEF", chain(numbers, formulas), strict=True)
        }
    book = book_of({"Farm": cells | {"A9": "Total", "F9": "=SUM(F6:F8)"} | edits})
    save_workbook(book, folder / "farm.xlsx", Calculator(book).calculate_all())
    return folder / "farm.xlsx"


def checked(path, model):
    return json.loads(xlcarbon("check", path, "--model", model, "--json").stdout)["workbooks"][0]


def test_the_page_shows_the_file():
    page = (ROOT / "docs" / "own-models.md").read_text("utf-8")
    assert f"```python\n{SOURCE.read_text('utf-8')}```" in page


def test_run_and_functions(model):
    assert json.loads(xlcarbon("run", model, DATA, "--json").stdout)["reductions"]["total"] == TOTAL
    assert "XC_BIOGAS_EQ1" in xlcarbon("functions", model).stdout


@pytest.mark.parametrize("style", ["plain", "udf", "lambda"])
def test_a_built_workbook_passes(model, style, tmp_path):
    assert xlcarbon("build", model, DATA, "-o", tmp_path / "built.xlsx", "--style", style).exit_code == 0
    result = checked(tmp_path / "built.xlsx", model)
    assert result["status"] == "pass"
    assert {each["severity"] for each in result["findings"]} <= {"note"}
    assert (result["reductions"]["workbook"], result["reductions"]["model"]) == (TOTAL, TOTAL)


def test_a_legacy_workbook_passes(model, tmp_path):
    result = checked(legacy(tmp_path), model)
    assert (result["status"], result["findings"], result["reductions"]["model"]) == ("pass", [], TOTAL)


def test_a_forgotten_cap_is_found_and_priced(model, tmp_path):
    (finding,) = checked(legacy(tmp_path, D8="=$B$2*B8"), model)["findings"]
    assert (finding["cells"], finding["equation"]) == (["Farm!D8"], "Eq. 1")
    assert finding["impact_tco2e"] == (480 - 450) * 28


def test_explain(model, tmp_path):
    for arguments in [
        (model, "reductions[2021]", "--data", DATA),
        (legacy(tmp_path), "Farm!F6", "--model", model),
    ]:
        text = xlcarbon("explain", *arguments).stdout
        assert "11,140" in text
        assert "Eq. 2" in text


@pytest.mark.parametrize("host", ["xlwings", "lambda", "libreoffice"])
def test_udf_export(model, host, tmp_path):
    folder = tmp_path / "out"
    assert xlcarbon("udf", "export", host, "--model", model, "-o", folder).exit_code == 0
    if host == "lambda":
        assert "XC.BIOGAS_EQ1" in read_workbook(next(folder.glob("*.xlsx"))).names
    elif host == "xlwings":
        assert b"XC_BIOGAS_EQ1" in next(folder.glob("*.bas")).read_bytes()
    else:
        with zipfile.ZipFile(next(folder.glob("*.oxt"))) as package:
            assert any(b"BIOGAS_EQ1" in package.read(name) for name in package.namelist())


def test_convert_to_python(model, tmp_path):
    folder = tmp_path / "out"
    assert (
        xlcarbon("convert", legacy(tmp_path), "--to", "python", "-o", folder, "--model", model).exit_code == 0
    )
    assert "biogas.baseline_emissions(" in (folder / "model.py").read_text("utf-8")
    command = [sys.executable, folder / "model.py", "--set", "Farm!B1=500", "--get", "Farm!F9"]
    done = subprocess.run(command, capture_output=True, text=True, check=True, cwd=tmp_path)
    assert json.loads(done.stdout) == {"Farm!F9": TOTAL + 30 * 28}


@pytest.mark.parametrize("target", ["udf", "lambda"])
def test_convert_to_calls(model, target, tmp_path):
    path = tmp_path / "calls.xlsx"
    assert xlcarbon("convert", legacy(tmp_path), "--to", target, "-o", path, "--model", model).exit_code == 0
    book = read_workbook(path)
    assert "BIOGAS_EQ1(" in formula_at(book, book.cell("Farm!D6"))
    assert checked(path, model)["status"] == "pass"
