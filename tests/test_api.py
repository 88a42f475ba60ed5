"""The Python API. On the heap workbook, a MWh of the project costs the registered 1.227 tCO2."""

import subprocess
import sys

import openpyxl
import pytest

import xlcarbon
from tests.support import ROOT

HEAP = ROOT / "workbooks/annex/heap.xls"
# The total that LibreOffice saved in the file.
CLAIM = 1_008_644.606


@pytest.fixture
def small(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "S"
    book.active.append([2, "=A1*Rate", "=1/(A1-2)"])
    book.active.append(["=MYMACRO()", "=A2"])
    book.defined_names["Rate"] = openpyxl.workbook.defined_name.DefinedName("Rate", attr_text="10")
    book.save(tmp_path / "small.xlsx")
    return tmp_path / "small.xlsx"


def test_set_calculate_check_diff_and_save(tmp_path):
    book = xlcarbon.load(HEAP)
    book.set("Monitoring data!E8", 183.1)
    total = pytest.approx(CLAIM - 122.7, abs=0.001)
    assert book.value("Calculation!J14") == total
    row = book.calculate().loc["Calculation!J14"]
    assert (row.formula, row.value, row.saved) == ("=SUM(E14:I14)", total, pytest.approx(CLAIM, abs=0.001))
    assert book.range("Calculation!E8:I9").loc[8, "E"] == pytest.approx(183.1 * 1.227)
    report = xlcarbon.check(book)
    assert (bool(report), report.model, report.reductions["workbook"]) == (True, "heap", total)
    changes = xlcarbon.diff(HEAP, book).query("kind != 'result'")
    assert changes[["new_cell", "impact_tco2e"]].values.tolist() == [
        ["Monitoring data!E8", pytest.approx(-122.7)]
    ]
    book.save(tmp_path / "new.xlsx")
    assert xlcarbon.diff(book, tmp_path / "new.xlsx").empty


def test_a_value_set_over_a_formula_warns_and_fails_the_check():
    book = xlcarbon.load(HEAP, model="heap")
    with pytest.warns(UserWarning, match="held a formula"):
        book.set("Calculation!G6", book.value("Calculation!G6") + 9000)
    report = xlcarbon.check(book)
    (error,) = report.findings.query("severity == 'error'").itertuples()
    assert (bool(report), error.cells, error.impact_tco2e) == (False, ["Calculation!G6"], pytest.approx(9000))
    with pytest.raises(xlcarbon.XlcarbonError, match="save the workbook"):
        xlcarbon.check(book, engine="libreoffice")


def test_inputs_add_up_and_a_refused_set_changes_nothing(small):
    book = xlcarbon.load(small)
    assert book.value("S!C1") is xlcarbon.ErrorValue.DIV0
    book.set({"S!A1": 3})
    book.set("Rate", 7)
    with pytest.raises(xlcarbon.XlcarbonError, match="no sheet"):
        book.set({"S!A1": 100, "T!A1": 1})
    with pytest.raises(TypeError):
        book.set("S!A1")
    assert (book.value("S!B1"), book.value("Rate")) == (21, 7)


def test_what_cannot_be_calculated_is_never_given_in_silence(small):
    book = xlcarbon.load(small)
    assert book.calculate().unchecked.notna().to_dict() == {
        "S!B1": False,
        "S!C1": False,
        "S!A2": True,
        "S!B2": True,
    }
    with pytest.warns(UserWarning, match="MYMACRO"):
        book.value("S!B2")


@pytest.mark.filterwarnings("ignore:.*saved value")
def test_the_input_is_overwritten_only_when_asked_and_text_stays_text(small):
    book = xlcarbon.load(small)
    book.set("S!D1", "=1+1")
    with pytest.raises(xlcarbon.XlcarbonError, match="overwrite"):
        book.save(small)
    book.save(small, overwrite=True)
    book.set("S!A1", 5)
    book.save(small, overwrite=True)
    again = xlcarbon.load(small)
    assert (again.value("S!D1"), again.value("S!B1")) == ("=1+1", 50)


def test_importing_the_package_or_its_plugin_loads_no_more():
    code = "import sys, xlcarbon.pytest_plugin; print(*sorted(sys.modules))"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    loaded = [name for name in modules if name.startswith("xlcarbon.")]
    assert loaded == ["xlcarbon.errors", "xlcarbon.pytest_plugin", "xlcarbon.version"]
