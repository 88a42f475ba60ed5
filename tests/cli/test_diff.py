"""`xlcarbon diff`, on edits made by hand."""

import json

import openpyxl
import pytest

from tests.support import ROOT, shared, xlcarbon

HEAP = ROOT / "workbooks/annex/heap.xls"


def saved(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def test_json_of_an_inserted_row_and_a_changed_input(tmp_path):
    old = saved(tmp_path / "old.xlsx", [["coal", 1], ["gas", 2], ["oil", 3], ["Total", "=SUM(B1:B3)"]])
    rows = [["coal", 1], ["peat", 10], ["gas", 2], ["oil", 4], ["Total", "=SUM(B1:B4)"]]
    result = xlcarbon("diff", old, saved(tmp_path / "new.xlsx", rows), "--json")
    document = json.loads(result.stdout)
    assert (result.exit_code, document["schema"], document["model"]) == (1, 1, None)
    assert [
        [change[key] for key in ("kind", "old_cell", "new_cell", "old", "new")]
        for change in document["changes"]
    ] == [
        ["structure", None, None, None, "Sheet!2:2"],
        ["input", "Sheet!B3", "Sheet!B4", 3, 4],
        ["result", "Sheet!B4", "Sheet!B5", 6, 17],
    ]
    assert document["changes"][0]["contents"] == {"Sheet!A2": "peat", "Sheet!B2": 10}
    text = xlcarbon("diff", old, tmp_path / "new.xlsx").stdout
    assert 'row 2 of Sheet inserted, with 2 cells: peat\n    + A2 "peat"\n    + B2 10\n' in text


def test_text_prices_a_change_and_tolerances_quieten_results(tmp_path):
    xlcarbon("recalc", HEAP, "-o", tmp_path / "new.xlsx", "--set", "Monitoring data!E8=183.1")
    result = xlcarbon("diff", HEAP, tmp_path / "new.xlsx")
    # 100 MWh at the registered 1.227 tCO2/MWh.
    assert "Monitoring data!E8  Electricity consumed: 83.1 -> 183.1  [-122.700 tCO2e]" in result.stdout
    assert result.stdout.endswith("5 changes: 1 input, 4 result\n")
    assert xlcarbon("diff", HEAP, tmp_path / "new.xlsx", "--atol", 123).stdout.endswith("1 change: 1 input\n")


def test_long_lists_are_cut_unless_all_is_asked_for(tmp_path):
    old, new = (saved(tmp_path / f"{k}.xlsx", [[f"r{row}", row + k] for row in range(30)]) for k in (0, 0.5))
    assert "and 10 more" in xlcarbon("diff", old, new).stdout
    assert "Sheet!B30" in xlcarbon("diff", old, new, "--all").stdout


def test_workbook_text_cannot_steer_the_terminal(tmp_path):
    old, new = saved(tmp_path / "a.xlsx", [["x"]]), saved(tmp_path / "b.xlsx", [["[red]\x9b2J\nNo changes"]])
    assert '"x" -> "[red]\\x9b2J\\nNo changes"' in xlcarbon("diff", old, new).stdout


def test_exit_codes(tmp_path):
    macro = saved(tmp_path / "macro.xlsx", [["=MYMACRO()"]])
    assert xlcarbon("diff", HEAP, HEAP).exit_code == 0
    assert xlcarbon("diff", macro, macro).exit_code == 3
    for arguments in ([tmp_path / "absent.xlsx"], [HEAP, "--rtol", "-1"], [HEAP, "--model", "nope"]):
        assert xlcarbon("diff", HEAP, *arguments).exit_code == 2


@pytest.mark.parametrize(
    "name",
    [
        "ipcc2006_waste_model.xls",
        "ipcc2006_2F1_example.xls",
        "fast_ghg_livestock.xlsx",
        "fast_ghg_energy.xlsx",
    ],
)
def test_a_round_trip_changes_no_input_formula_or_structure(tmp_path, name):
    original = shared(f"corpus/real/{name}")
    xlcarbon("recalc", original, "-o", tmp_path / "again.xlsx")
    changes = json.loads(xlcarbon("diff", original, tmp_path / "again.xlsx", "--json").stdout)["changes"]
    assert [change for change in changes if change["kind"] != "result"] == []
