"""A built workbook as data. Expected totals are what the workbook's own formulas give."""

import openpyxl
import pytest

from tests.support import ROOT, xlcarbon
from xlcarbon.monitoring import run
from xlcarbon.workbook.reader import read_workbook

BUILT = ROOT / "workbooks/built"


def saved_total(path):
    book = read_workbook(path)
    sheet = book.sheets["Calculation"].values
    return pytest.approx(sheet[max(sheet)], rel=1e-12)


@pytest.mark.parametrize("name", ["heap", "bark-udf", "boiler-lambda", "boiler-monitoring"])
def test_a_built_workbook_gives_its_own_total(name):
    path = BUILT / f"{name}.xlsx"
    assert run(name.partition("-")[0], path).calculation.total() == saved_total(path)


def test_edits_to_inputs_parameters_and_earlier_deposits_are_read(tmp_path):
    source, edited = BUILT / "bark.xlsx", tmp_path / "edited.xlsx"
    assert openpyxl.load_workbook(source)["Decay"]["B7"].value == 116791
    edits = ("Inputs!D5=13000000", "methane_gwp=25", "Decay!B7=50000")
    xlcarbon("recalc", source, "-o", edited, *(f"--set={edit}" for edit in edits))
    assert run("bark", edited).calculation.total() == saved_total(edited) != saved_total(source)


def test_a_half_life_is_not_masked_by_the_decay_rate_that_follows_from_it(tmp_path):
    xlcarbon("build", "bark", "--set", "half_life=10", "-o", path := tmp_path / "bark.xlsx")
    report = run("bark", path)
    assert report.calculation.total() == saved_total(path)
    assert "no effect" not in " ".join(note.message for note in report.notes)
