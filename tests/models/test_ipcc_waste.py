"""The IPCC waste model, against hand calculations, Excel's saved results and LibreOffice."""

import ast
import json
import math

import pytest

from tests.support import ROOT, shared, tool, xlcarbon
from xlcarbon import equations
from xlcarbon.equations import DataError
from xlcarbon.equations.vocabulary import Vocabulary
from xlcarbon.formula.engines import recalculate
from xlcarbon.models.registry import BUILT_IN, installed_models, load_model
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook

MODEL = load_model("ipcc-waste")
# 100 Gg x 0.3 x 0.5 x 1 is 15 Gg of carbon, half of which goes each year; a Gg gives 2/3 Gg of methane.
ONE_DEPOSIT = {
    "food_waste": {2000: 100, 2001: 0, 2002: 0},
    "food_doc": 0.3,
    "food_decay_rate": math.log(2),
    "all_mcf": 1,
}


def series(data, name):
    return list(MODEL.calculate(data)[name].values())


def test_waste_emits_from_the_year_after_deposit():
    assert series(ONE_DEPOSIT, "food_accumulated") == pytest.approx([15, 7.5, 3.75])
    assert series(ONE_DEPOSIT, "emitted") == pytest.approx([0, 5, 2.5])
    assert series(ONE_DEPOSIT, "food_potential") == pytest.approx([10, 0, 0])
    assert MODEL.calculate(ONE_DEPOSIT).total() == pytest.approx(7.5 * 1000 * 28)


def test_without_delay_it_decays_for_half_of_its_first_year():
    left = math.sqrt(0.5)
    assert series(ONE_DEPOSIT | {"delay": 0}, "emitted") == pytest.approx(
        [10 * (1 - left), 5 * left, 2.5 * left]
    )


def test_only_what_is_not_recovered_is_oxidised():
    data = ONE_DEPOSIT | {"recovered": {2000: 0, 2001: 1, 2002: 0.5}, "oxidation": 0.1}
    assert series(data, "emitted") == pytest.approx([0, 3.6, 1.8])


def test_a_type_may_have_its_own_docf_and_mcf():
    assert series(ONE_DEPOSIT | {"food_docf": 0.7, "food_mcf": 0.5}, "emitted") == pytest.approx(
        [0, 3.5, 1.75]
    )


def test_a_delay_for_which_the_equations_do_not_hold_is_refused():
    with pytest.raises(DataError, match=r"delay .*must be 0 to 6"):
        MODEL.calculate(ONE_DEPOSIT | {"delay": 9})


def test_three_centuries():
    data = ONE_DEPOSIT | {"food_waste": dict.fromkeys(range(1900, 2200), 100)}
    assert series(data, "emitted")[-1] == pytest.approx(10)


@pytest.fixture(scope="module")
def book():
    return read_workbook(shared("corpus/real/ipcc2006_waste_model.xls"))


def column(book, address):
    return dict(enumerate(map(book.value, book.area(address).cells()), 1950))


def data_of(book):
    """The workbook's amounts and MCFs. Its parameters are the defaults, and so test ours."""
    letters = {"food": "C", "paper": "E", "wood": "F", "industrial": "L"}
    data = {
        f"{part}_waste": column(book, f"Amnt_Deposited!{each}11:{each}91") for part, each in letters.items()
    }
    data["recovered"] = column(book, "Recovery_OX!C12:C92")
    return data | {"all_mcf": column(book, "MCF!R18:R98"), "industrial_mcf": column(book, "MCF!S18:S98")}


def test_yearly_methane_equals_excels_saved_results(book):
    saved = column(book, "Results!O15:O95").values()
    assert series(data_of(book), "emitted") == pytest.approx(list(saved), rel=1e-12)


def test_the_defaults_are_the_workbooks(book):
    rows = {
        "food": 13,
        "garden": 14,
        "paper": 15,
        "wood": 16,
        "textile": 17,
        "nappy": 18,
        "sludge": 19,
        "industrial": 21,
    }
    cells = {"bulk_doc": "Defaults!P16", "bulk_decay_rate": "Defaults!F12", "all_mcf": "MCF!G12"}
    cells |= {"all_docf": "Parameters!D23", "delay": "Parameters!D37", "methane_fraction": "Parameters!D39"}
    for part, row in rows.items():
        cells |= {f"{part}_doc": f"Parameters!D{row}", f"{part}_decay_rate": f"Parameters!D{row + 14}"}
    assert {name: MODEL.glossary[name].default for name in cells} == {
        name: book.value(book.cell(address)) for name, address in cells.items()
    }


def test_another_delay_and_oxidation_equal_libreoffices_recalculation(book, tmp_path):
    tool("soffice", "libreoffice")
    # The sheet Food has its month typed in, where the others add 7 to the delay.
    edits = {"Parameters!E37": 2.0, "Food!I11": 9.0, "Parameters!D43": 0.1}
    save_workbook(
        book, tmp_path / "edited.xlsx", {book.cell(address): value for address, value in edits.items()}
    )
    values = recalculate(read_workbook(tmp_path / "edited.xlsx"), "libreoffice").values
    ours = series(data_of(book) | {"delay": 2, "oxidation": 0.1}, "emitted")
    assert ours[0] > 0
    assert ours == pytest.approx([values[Cell("Results", row, 15)] for row in range(15, 96)], rel=1e-10)


def test_it_comes_as_anybodys_model_would():
    assert "ipcc-waste" in installed_models().keys() - set(BUILT_IN)
    for path in (ROOT / "xlcarbon" / "models" / "ipcc_waste").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if (
                isinstance(node, ast.ImportFrom)
                and node.module.startswith("xlcarbon")
                and "ipcc_waste" not in node.module
            ):
                assert node.module == "xlcarbon.equations"
                assert {each.name for each in node.names} <= set(equations.__all__)


def test_each_name_and_symbol_finds_its_quantity():
    vocabulary = Vocabulary(MODEL.glossary.values())
    for quantity in MODEL.glossary.values():
        for text in (quantity.name, quantity.symbol, quantity.description, *quantity.aliases):
            assert vocabulary.find(text) == [quantity]


def test_the_reference_page_is_current():
    page = ROOT / "docs" / "models" / "ipcc-waste.md"
    assert page.read_text("utf-8") == xlcarbon("functions", "ipcc-waste", "--markdown").stdout


def run(tmp_path, text, *options):
    (tmp_path / "data.csv").write_text(text)
    return xlcarbon("run", "ipcc-waste", tmp_path / "data.csv", *options)


def test_run_names_the_defaults_that_count(tmp_path):
    result = json.loads(run(tmp_path, "Year,Paper (t),MCF\n2000,1000,1\n2001,0,1\n", "--json").stdout)
    assert result["reductions"]["total"] == pytest.approx(0.4 * 0.5 * (1 - math.exp(-0.06)) * 2 / 3 * 28_000)
    (note,) = (each["message"] for each in result["notes"] if "defaults" in each["message"])
    assert "paper_doc = 0.4" in note
    assert "food_waste = 0" in note
    assert "food_doc" not in note


@pytest.mark.parametrize("rows", ["2000,5,1\n2001,5,\n", "2000,5,\n2001,5,\n"])
def test_a_default_never_fills_a_blank(tmp_path, rows):
    result = run(tmp_path, "Year,Paper,MCF\n" + rows)
    assert result.exit_code == 2
    assert "all_mcf is blank" in result.stderr


def test_a_constant_may_be_written_once_but_not_vary(tmp_path):
    once = run(tmp_path, "Year,Paper,k_paper\n2000,5,0.1\n2001,5,\n", "--json")
    assert json.loads(once.stdout)["quantities"]["paper_decay_rate"]["values"] == {"2000": 0.1, "2001": 0.1}
    assert "one value for all periods" in run(tmp_path, "Year,Paper,k_paper\n2000,5,0.1\n2001,5,0.2\n").stderr


def test_the_template_runs_as_it_is_written(tmp_path):
    assert (
        xlcarbon(
            "run", "ipcc-waste", "--template", "--periods", "2000..2002", "-o", tmp_path / "t.csv"
        ).exit_code
        == 0
    )
    result = json.loads(
        xlcarbon("run", "ipcc-waste", tmp_path / "t.csv", "--set", "W_wood,T=10", "--json").stdout
    )
    assert result["quantities"]["wood_deposited"]["total"] == pytest.approx(3 * 10 * 0.43 * 0.5 * 0.6)


def test_a_missing_year_is_not_bridged():
    with pytest.raises(DataError, match="missing for 2001"):
        MODEL.calculate({"food_waste": {2000: 1, 2002: 1}})


def test_explain_reaches_last_years_stock():
    text = xlcarbon("explain", "ipcc-waste", "food_decomposed[2016]").stdout
    # 120 x 0.15 x 0.5 x 0.7
    assert "food_accumulated[2015] = 6.3 " in text


@pytest.mark.parametrize("style", ["plain", "udf", "lambda"])
def test_a_built_workbook_passes_the_check(style, tmp_path):
    (tmp_path / "data.csv").write_text("Year,Food\n2000,100\n2001,0\n2002,0\n")
    settings = ["--set", "food_doc=0.3", "--set", f"k_food={math.log(2)}", "--set", "MCF=1"]
    path = tmp_path / "built.xlsx"
    assert (
        xlcarbon(
            "build", "ipcc-waste", tmp_path / "data.csv", *settings, "--style", style, "-o", path
        ).exit_code
        == 0
    )
    result = json.loads(xlcarbon("check", path, "--model", "ipcc-waste", "--json", "--strict").stdout)[
        "workbooks"
    ][0]
    assert (result["status"], result["reductions"]["model"]) == ("pass", 7.5 * 28_000)
