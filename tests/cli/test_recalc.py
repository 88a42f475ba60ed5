"""Expected results are hand calculations, except where a test names LibreOffice."""

import re
from datetime import date

import openpyxl
import pytest

from tests.support import ROOT, shared, tool, xlcarbon
from tests.workbook.packages import SHEET, row, unpack, xlsx
from xlcarbon.formula.calculator import same_value
from xlcarbon.workbook import libreoffice
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook

DOUBLING = '<c r="A1"><v>2</v></c><c r="B1"><f>A1*2</f><v>4</v></c>'
MACRO = '<c r="C1"><f>MyMacro(A1)</f>{}</c><c r="D1"><f>IFERROR(C1,0)+B1</f></c>'


def recalc(source, *options):
    """The command's result, and the first row of what it wrote as openpyxl reads it."""
    out = source.with_name("out.xlsx")
    result = xlcarbon("recalc", source, "-o", out, *options)
    return result, [cell.value for cell in openpyxl.load_workbook(out, data_only=True).active[1]]


def test_a_new_input_gives_fresh_results_beside_the_formulas(tmp_path):
    result, values = recalc(xlsx(tmp_path, row(1, DOUBLING)), "--set", "S!A1=5")
    assert (result.exit_code, values, result.stderr) == (0, [5, 10], "")
    assert (
        result.stdout
        == f"Set S!A1 to 5 (was 2)\nWrote {tmp_path / 'out.xlsx'}: 1 result calculated, 1 changed\n"
    )
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active["B1"].value == "=A1*2"


def test_a_workbook_that_is_up_to_date_keeps_every_part(tmp_path):
    source = xlsx(tmp_path, row(1, '<c r="A1"><f>0.1+0.2</f><v>0.3</v></c>'))
    assert recalc(source)[0].exit_code == 0
    assert unpack(tmp_path / "out.xlsx") == unpack(source)


def test_a_value_replaces_a_formula_with_a_warning(tmp_path):
    result, values = recalc(xlsx(tmp_path, row(1, DOUBLING)), "--set", "S!B1==A1*3")
    assert (values, "S!B1 held a formula" in result.stderr) == ([2, "=A1*3"], True)
    assert b"<f>" not in unpack(tmp_path / "out.xlsx")[SHEET]


def test_a_named_constant(tmp_path):
    names = '<definedNames><definedName name="gwp">21</definedName></definedNames>'
    source = xlsx(tmp_path, row(1, '<c r="A1"><f>gwp*2</f><v>42</v></c>'), settings=names)
    assert recalc(source, "--set", "gwp=25")[1] == [50]
    assert read_workbook(tmp_path / "out.xlsx").names == {"gwp": "25"}


def test_an_unchecked_cell_keeps_its_value_and_may_be_stale_only_after_set(tmp_path):
    source = xlsx(tmp_path, row(1, DOUBLING + MACRO.format("<v>100</v>")))
    result, values = recalc(source)
    assert (result.exit_code, values, "stale" in result.stderr) == (3, [2, 4, 100, 104], False)
    assert re.search("S!C1: .*MYMACRO", result.stderr, re.IGNORECASE)
    result, values = recalc(source, "--set", "S!A1=5")
    assert (result.exit_code, values) == (3, [5, 10, 100, 110])
    assert "may be stale: S!C1\n" in result.stderr
    assert "calculated from kept values: S!D1\n" in result.stderr
    assert b'<f ca="1">MyMacro' in unpack(tmp_path / "out.xlsx")[SHEET]


def test_no_number_comes_of_a_cell_that_has_no_value(tmp_path):
    result, values = recalc(xlsx(tmp_path, row(1, DOUBLING + MACRO.format(""))))
    assert (result.exit_code, values) == (3, [2, 4, None, None])


def test_an_array_fills_cells_that_the_file_lacks(tmp_path):
    source = xlsx(tmp_path, row(1, DOUBLING + '<c r="C1"><f t="array" ref="C1:D1">A1:B1+1</f></c>'))
    assert recalc(source)[1] == [2, 4, 3, 5]


def test_the_input_is_overwritten_only_when_asked(tmp_path):
    source = xlsx(tmp_path, row(1, DOUBLING))
    before, arguments = source.read_bytes(), ["recalc", source, "-o", source, "--set", "S!A1=5"]
    assert (xlcarbon(*arguments).exit_code, source.read_bytes()) == (2, before)
    assert xlcarbon(*arguments, "--overwrite").exit_code == 0
    assert read_workbook(source).sheets["S"].values[1, 2] == 10


@pytest.mark.parametrize(
    ("source", "out", "options", "cause"),
    [
        ("none.xlsx", "out.xlsx", [], "no such file"),
        ("in.xlsx", "out.xls", [], "must be named .xlsx or .xlsm"),
        ("in.xlsx", "in.xlsx/out.xlsx", [], "cannot write"),
        ("in.xlsx", "out.xlsx", ["--set", "S!A1=" + "x" * 40_000], "at most 32,767 characters"),
    ],
    ids=["missing", "format", "place", "length"],
)
def test_bad_usage_gets_one_line_and_writes_nothing(tmp_path, source, out, options, cause):
    xlsx(tmp_path, row(1, DOUBLING))
    result = xlcarbon("recalc", tmp_path / source, "-o", tmp_path / out, *options)
    assert (result.exit_code, len(result.stderr.splitlines()), cause in result.stderr) == (2, 1, True)
    assert [path.name for path in tmp_path.iterdir()] == ["in.xlsx"]


def test_a_quantity_in_an_xls(tmp_path):
    source = ROOT / "workbooks" / "annex" / "bark.xls"
    result = xlcarbon("recalc", source, "-o", tmp_path / "out.xlsx", "--set", "gwp=42")
    assert (result.exit_code, "Not carried" in result.stderr) == (0, True)
    old, new = read_workbook(source), read_workbook(tmp_path / "out.xlsx")
    # The dump's methane is in proportion to its warming potential, which was 21.
    dump = old.cell("Calculation!E19")
    assert new.value(dump) == pytest.approx(2 * old.value(dump))


def test_after_set_the_ipcc_waste_model_agrees_with_libreoffice(tmp_path):
    tool("soffice", "libreoffice")
    source, edits = (
        shared("corpus/real/ipcc2006_waste_model.xls"),
        {"Parameters!E23": 0.6, "Parameters!E27": 0.1},
    )
    options = [part for edit in edits.items() for part in ("--set", "{}={}".format(*edit))]
    assert xlcarbon("recalc", source, "-o", tmp_path / "out.xlsx", *options).exit_code == 0
    old, ours = read_workbook(source), read_workbook(tmp_path / "out.xlsx")
    # LibreOffice gets no results at all, so it cannot echo ours.
    save_workbook(ours, tmp_path / "blank.xlsx", dict.fromkeys(ours.formula_cells()))
    with libreoffice.as_xlsx(tmp_path / "blank.xlsx", "xlsx", recalculate=True) as converted:
        theirs = read_workbook(converted)
    cells = list(ours.formula_cells())
    differing = [cell for cell in cells if not same_value(theirs.value(cell), ours.value(cell))]
    # LibreOffice drops constants of empty text, so their copies are 0 there. Excel saved empty text.
    assert {(old.value(cell), ours.value(cell), theirs.value(cell)) for cell in differing} <= {("", "", 0)}
    assert sum(ours.value(cell) != old.value(cell) for cell in cells) > 1000


def test_only_kept_values_that_the_new_input_reaches_are_stale(tmp_path):
    macros = (
        '<c r="C1"><f>MyMacro(B1)</f><v>7</v></c><c r="D1"><f>MyMacro(C1)</f><v>8</v></c>'
        '<c r="E1"><f>MyMacro(F1)</f><v>9</v></c><c r="F1"><v>1</v></c>'
    )
    result, _ = recalc(xlsx(tmp_path, row(1, DOUBLING + macros)), "--set", "S!A1=5")
    assert (result.exit_code, "may be stale: S!C1, S!D1\n" in result.stderr) == (3, True)
    assert b"<f>MyMacro(F1)" in unpack(tmp_path / "out.xlsx")[SHEET]


def test_a_circular_reference_is_not_counted_as_changed(tmp_path):
    result, _ = recalc(xlsx(tmp_path, row(1, '<c r="A1"><f>A1+1</f></c>')))
    assert "0 results calculated, 0 changed, 1 unchecked" in result.stdout


def test_a_formula_given_as_a_value_is_called_text(tmp_path):
    result, _ = recalc(xlsx(tmp_path, row(1, DOUBLING)), "--set", "S!C1==A1*3")
    assert "S!C1 now holds the text =A1*3, not a formula" in result.stderr


def test_dates_are_shown_as_dates_by_recalc_and_diff(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([date(2020, 2, 29), "=A1+1.5"])
    book.active["B1"].number_format = "dd/mm/yyyy hh:mm"
    book.save(source := tmp_path / "dates.xlsx")
    result, _ = recalc(source, "--set", "Sheet!A1=2021-01-31")
    assert "Set Sheet!A1 to 2021-01-31 (was 2020-02-29)" in result.stdout
    changes = xlcarbon("diff", source, tmp_path / "out.xlsx").stdout
    assert "Sheet!A1: 2020-02-29 -> 2021-01-31\n" in changes
    assert "Sheet!B1: 2020-03-01 12:00:00 -> 2021-02-01 12:00:00\n" in changes


def test_a_fraction_for_a_quantity_in_percent_is_refused(tmp_path):
    bark = ROOT / "workbooks/annex/bark.xls"
    result = xlcarbon("recalc", bark, "-o", tmp_path / "out.xlsx", "--set", "methane_concentration=0.6")
    assert (result.exit_code, "write 0.6% or 60%" in result.stderr) == (2, True)
