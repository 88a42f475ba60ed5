"""`xlcarbon explain` on the three models. Figures are those that LibreOffice saved in the annex workbooks."""

import json
import os
import subprocess
import sys

import pytest

from tests.support import ROOT, xlcarbon
from xlcarbon.audit.explain.model import explain_quantity
from xlcarbon.models.registry import built_in_models
from xlcarbon.monitoring import run

WRONG_YEAR = ROOT / "docs/examples/bark_wrong_year.xls"
DATA = ROOT / "workbooks/data"


def explained(*arguments):
    result = xlcarbon("explain", *arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def nodes(node):
    return [node, *(each for child in node["inputs"] for each in nodes(child))]


def named(found):
    return {node["name"]: node for node in nodes(found["tree"]) if node["shown"] != "repeat"}


def test_a_model_is_traced_to_data_and_sources():
    result = xlcarbon("explain", "bark", "reductions[2009]")
    assert result.exit_code == 0 and "[+]" not in result.stdout
    for line in (
        "reductions[2009] = 128,567.927 tCO2e  Emission reductions (ER_y)",
        "D.1-18: L_ES,y = ΔES_y × EF_CO2,grid,y  = 39516.674 × 0.557",
        "fuel_oil[2009] = 1,285 t  Fuel oil consumption, KM 1 (FC_fuel oil,1,PJ,y); from the published data",
        "heat_flow_factor = 0.98  Heat flow factor (k_HF); registered: Ryzhkin, 1987, p. 135",
    ):
        assert line in result.stdout
    assert result.stdout.count("D.1-5:") == 1


@pytest.mark.parametrize("subject", ["bark", ROOT / "workbooks/annex/bark.xls"], ids=["model", "workbook"])
@pytest.mark.parametrize(
    "target",
    ["grid_leakage[2009]", "L_ES,y@2009", "d1-18[2009]", "XC_BARK_D1_18 --period 2009", "Eq.D.1-18@2009"],
)
def test_a_quantity_by_name_symbol_or_number(subject, target):
    tree = explained(subject, *target.split(), "--depth", 0)["tree"]
    assert (tree["quantity"], tree["period"], tree["equation"]) == ("grid_leakage", "2009", "D.1-18")
    assert tree["value"] == pytest.approx(22_010.787, abs=1e-3)
    assert (tree["shown"], tree["inputs"]) == ("cut", [])


def test_without_a_period_amounts_are_totalled_and_ratios_are_not():
    total = explained("heap", "reductions", "--period", 2012, "--depth", 1)["tree"]
    assert total["value"] == pytest.approx(1_008_644.606, abs=1e-3) and len(total["inputs"]) == 5
    for subject in ("bark", WRONG_YEAR):
        factors = explained(subject, "grid_factor")["tree"]
        assert (factors["value"], factors["summary"]) == (None, "0.565; 0.557")


def test_every_quantity_and_equation_that_has_data_can_be_explained():
    for model in built_in_models():
        reports = [
            run(model),
            *([run(model, DATA / "boiler-monitoring.csv")] if model.id == "boiler" else []),
        ]
        for report in reports:
            for name in report.calculation.steps:
                assert explain_quantity(report, {}, name, depth=2).tree.quantity == name
        for equation in model.equations:
            knowing = [each for each in reports if set(equation.inputs) <= each.calculation.steps.keys()]
            for number in equation.numbers if knowing else ():
                tree = explain_quantity(knowing[-1], {}, number, depth=1).tree
                assert number in (tree.equation or tree.inputs[-1].equation).split("/")


def test_the_derivation_of_a_registered_value_says_that_it_is_not_used():
    tree = explained("bark", "A.1-1")["tree"]
    # Annex 1 of the report prints 98.92.
    assert tree["value"] == pytest.approx(98.92, abs=0.005) and tree["value"] != 98.92
    assert tree["flags"][0]["message"] == "The calculation uses 98.92, as registered."


def test_data_and_overrides_are_traced_to_where_they_stand():
    data = DATA / "heap.csv"
    found = named(explained("heap", "2@2012-09", "--data", data, "--set", "burning_factor=0.7"))
    assert found["heap_burning_emissions[2012-09]"]["value"] == pytest.approx(156_673.009 * 0.7 / 0.865)
    row = next(
        index for index, line in enumerate(data.read_text("utf-8").splitlines(), 1) if "63296.2" in line
    )
    assert found["sorted_fraction[2012-09]"]["source"].startswith(f"from {data}, row {row},")
    factor = found["burning_factor"]
    assert factor["source"] == "from --set" and "registered value is 0.865" in factor["flags"][0]["message"]


def test_a_series_is_summarised_unless_all_is_asked_for():
    series = named(explained("boiler", "B.1-9[2009]"))["air_temperature"]
    assert (series["summary"], series["inputs"]) == ("12 values between -14.1 and 16.1", [])
    assert len(named(explained("boiler", "B.1-9[2009]", "--all"))["air_temperature"]["inputs"]) == 12


def test_all_is_not_held_to_the_usual_size():
    found = nodes(explained("boiler", "reductions", "--all")["tree"])
    assert len(found) > 500 and not any(node["omitted"] or node["shown"] == "cut" for node in found)


def test_a_departure_is_flagged_on_its_cell_alone():
    found = explained(WRONG_YEAR, "reductions")
    assert (found["model"], found["tree"]["name"], found["further"]) == ("bark", "Calculation!G26", [])
    ((name, flag),) = [(name, flag) for name, node in named(found).items() for flag in node["flags"]]
    assert (name, flag["kind"], flag["expected"]) == (
        "Calculation!F25",
        "error",
        "=F24*'Monitoring data'!F12",
    )
    assert flag["impact_tco2e"] == pytest.approx(237_995.421 - 238_311.555, abs=0.01)
    assert named(found)["Constants!E5"]["source"].startswith("as registered: Annex 1")


def test_a_departure_below_the_depth_is_still_shown():
    shown = xlcarbon("explain", WRONG_YEAR, "Calculation!G26", "--depth", 1).stdout
    assert "ERROR" in shown.partition("the tree does not reach:\nCalculation!F25 = 22,326.921 tCO2e")[2]
    assert "ERROR" not in xlcarbon("explain", WRONG_YEAR, "reductions[2008]", "--depth", 1).stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["bark", "reducton"], "did you mean reductions?"),
        (["bark", "D.1-24"], "did you mean D.1-"),
        (["barks", "reductions"], "did you mean bark?"),
        (["bark", "reductions[2015]"], "no value for 2015; it has 2008 to 2009"),
        (["bark", "reductions[soon]"], "'soon' is not a period"),
        (["bark", "reductions[2008]", "--period", "2009"], "another period"),
        (["boiler", "B.1-17"], "has no sawdust_moisture; give"),
        (["bark", "reductions", "--model", "heap"], "go with a workbook"),
        (["bark", "reductions", "--depth", "101"], "not in the range"),
        (["missing.xlsx", "S!A1"], "missing.xlsx: no such file"),
        ([WRONG_YEAR, "reducton"], "did you mean reductions?"),
        ([WRONG_YEAR, "reductions[2015]"], "the workbook has 2008 to 2009"),
        ([WRONG_YEAR, "reductions", "--set", "methane_gwp=25"], "go with a model"),
    ],
)
def test_bad_input(arguments, message):
    result = xlcarbon("explain", *arguments)
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr


def test_a_console_with_a_legacy_code_page_gets_plain_lines():
    command = [sys.executable, "-m", "xlcarbon", "explain", "heap", "reductions", "--depth", "1"]
    shown = subprocess.check_output(
        command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, encoding="cp1252"
    )
    assert "`- reductions[2012-11]" in shown


@pytest.mark.parametrize("subject", ["bark", ROOT / "workbooks/annex/bark.xls"])
def test_total_is_the_headline_figure(subject):
    assert "= 238,311.555 tCO2e" in xlcarbon("explain", subject, "Total", "--depth", 0).stdout
