"""`run`, `functions` and `invest` as a user meets them. Expected figures are the printed ones."""

import csv
import json

import openpyxl
import pytest

from tests.support import ROOT, xlcarbon
from xlcarbon.models.registry import load_model
from xlcarbon.monitoring.export import write_output
from xlcarbon.monitoring.tables import Table
from xlcarbon.monitoring.text import table_text


def rows_of(path):
    if path.suffix == ".xlsx":
        return [list(row) for row in openpyxl.load_workbook(path).active.values]
    return list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_the_terminal_shows_the_tables_the_estimate_and_the_caveat():
    result = xlcarbon("run", "heap")
    assert result.exit_code == 0
    for text in ("177,529", "829,135", "solved backwards", "Emission reductions: 1,008,644 tCO2e"):
        assert text in result.stdout
    assert (xlcarbon("run", "heap", "--strict").exit_code, xlcarbon("run", "bark", "--strict").exit_code) == (
        1,
        0,
    )
    assert "0.0879" in xlcarbon("run", "boiler", "--all").stdout


def test_json():
    document = json.loads(xlcarbon("run", "boiler", "--json", "--rounding", "periods").stdout)
    assert (document["schema"], document["path"], document["reductions"]["rounded"]) == (
        1,
        "forecast",
        130277,
    )
    assert document["quantities"]["heat_supply"]["sources"]["2008"] == "B.1-2"
    assert round(document["quantities"]["wood_waste"]["total"]) == 977643


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_files_hold_unrounded_numbers_and_the_notes(tmp_path, name):
    xlcarbon("run", "bark", "--set", "grid_factor@2008=0.565", "-o", tmp_path / name)
    rows = rows_of(tmp_path / name)
    [row] = [row for row in rows if row[1:2] == ["ER_y"]]
    assert list(map(float, row[3:5])) == pytest.approx([109743.63, 128567.93], abs=0.005)
    assert any("grid_factor (EF_CO2,grid,y) is set to" in str(row[:1]) for row in rows)


@pytest.mark.parametrize("name", ["blank.csv", "blank.xlsx"])
@pytest.mark.parametrize(("model", "total"), [("heap", 1008644), ("bark", 238311)])
def test_a_filled_template_runs(tmp_path, model, total, name):
    blank, filled = tmp_path / name, tmp_path / "filled.csv"
    xlcarbon("run", model, "--template", "-o", blank)
    assert "exists already" in xlcarbon("run", model, "--template", "-o", blank).stderr
    assert "fill it in" in xlcarbon("run", model, blank).stderr
    glossary, published = load_model(model).glossary, load_model(model).published
    values = {glossary[key].symbol: list(series.values()) for key, series in published.items()}
    with filled.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [*row[:3], *values.get("".join(map(str, row[1:2])), row[3:])] for row in rows_of(blank)
        )
    assert json.loads(xlcarbon("run", model, filled, "--json").stdout)["reductions"]["rounded"] == total


def test_the_boiler_template_asks_for_section_d2_by_month(tmp_path):
    xlcarbon("run", "boiler", "--template", "--periods", "2013", "-o", tmp_path / "blank.csv")
    header, *rows = rows_of(tmp_path / "blank.csv")[3:]
    assert header[3:] == [f"2013-{month:02}" for month in range(1, 13)]
    assert [row[2] for row in rows] == ["GJ", "bulk m3", "l", "h", "°C", "°C", "°C"]


def test_the_data_are_never_overwritten(tmp_path):
    data = tmp_path / "heap.csv"
    data.write_bytes(original := (ROOT / "workbooks" / "data" / "heap.csv").read_bytes())
    assert xlcarbon("run", "heap", data, "-o", data).exit_code == 2
    assert data.read_bytes() == original


def test_text_stays_text(tmp_path):
    table = Table("\x1b[31mTitle", ["Name", "Value"], [["=1+1", -2.0]])
    for name in ("out.csv", "out.xlsx"):
        write_output(tmp_path / name, [], [table], None)
    assert rows_of(tmp_path / "out.csv")[-1] == ["'=1+1", "-2.0"]
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active["A4"].data_type == "s"
    assert "\x1b" not in table_text(table, 80)


def test_a_wide_table_is_split_and_loses_no_number():
    text = table_text(
        Table("Wide", ["Name", *map(str, range(20))], [["Row", *(1e6 + n for n in range(20))]]), 60
    )
    assert max(map(len, text.splitlines())) <= 60
    assert all(f"1,000,0{n:02}" in text for n in range(20))


def test_functions():
    assert "XC_BARK_D1_14" in xlcarbon("functions").stdout
    assert "registered: 0.865" in xlcarbon("functions", "heap", "--quantities").stdout
    [heap] = json.loads(xlcarbon("functions", "heap", "--json").stdout)["models"]
    assert [(each["name"], each["unit"]) for each in heap["equations"][5]["arguments"]] == [
        ("electricity", "MWh"),
        ("grid_factor", "tCO2/MWh"),
    ]


def test_invest():
    assert all(text in xlcarbon("invest").stdout for text in ("-446", "14.20", "-9,991.44", "5,079"))
    base = json.loads(xlcarbon("invest", "boiler", "--set", "eru_price=13.5", "--json").stdout)["cases"][0]
    assert round(base["with_erus"]["npv"]) == 1593


@pytest.mark.parametrize(
    "arguments",
    [
        ["heap"],
        ["--set", "price=1"],
        ["--set", "discount_rate=0.11"],
        ["--set", "heat@2030=5"],
        ["--set", "exchange_rate=0"],
    ],
)
def test_invest_refuses(arguments):
    assert xlcarbon("invest", *arguments).exit_code == 2


def test_a_period_may_be_written_in_brackets_as_for_recalc():
    result = xlcarbon("run", "bark", "--set", "fuel_oil[2009]=1000", "--json")
    assert json.loads(result.stdout)["quantities"]["fuel_oil"]["values"] == {"2008": 681, "2009": 1000}


def test_a_fraction_set_for_a_percentage_is_refused():
    result = xlcarbon("run", "heap", "--set", "fraction_ash=0.17")
    assert (result.exit_code, "write 0.17% or 17%" in result.stderr) == (2, True)
    assert xlcarbon("run", "heap", "--set", "fraction_ash=0.17%").exit_code == 0
