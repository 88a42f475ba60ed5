"""The model reads as a person would write it. Expected values are worked out by hand."""

import ast
import tomllib

import pytest

from tests.convert.support import converted, ruff_findings
from tests.support import book_of
from xlcarbon.convert.python.naming import identifier
from xlcarbon.workbook.address import column_letters, quote_sheet

YEARS = {"A1": "Item", "B1": 2008, "C1": 2009, "D1": 2010, "E1": 2011}
FUEL = {"A2": "Fuel burnt", "B2": 1, "C2": 2, "D2": 3, "E2": 4}


def row(number, formula, columns="BCDE"):
    return {f"{each}{number}": formula.format(each, chr(ord(each) - 1)) for each in columns}


def functions(text):
    return [node.name for node in ast.parse(text).body if isinstance(node, ast.FunctionDef)]


def test_a_copied_row_is_one_function_of_the_year(tmp_path):
    cells = YEARS | FUEL | {"A3": "CO2 emissions", "A9": "Emission factor", "B9": 3} | row(3, "={}2*$B$9")
    result = converted({"S": cells}, tmp_path)
    assert (
        '@book.formula("S!B3:E3", across=YEARS)\n'
        "def co2_emissions(year):\n"
        '    """CO2 emissions."""\n'
        "    return fuel_burnt(year) * emission_factor()\n"
    ) in result.text
    assert result.model.co2_emissions(2010) == result.model.co2_emissions(year=2010) == 9


def test_a_first_year_that_differs_is_a_branch(tmp_path):
    cells = YEARS | FUEL | {"A3": "Stock", "B3": "=B2"} | row(3, "={1}3+{0}2", "CDE")
    assert (
        "    if year == 2008:\n        return fuel_burnt(year)\n"
        "    return stock(year - 1) + fuel_burnt(year)\n"
    ) in converted({"S": cells}, tmp_path).text


def test_a_number_typed_into_a_run_stays_an_input(tmp_path):
    result = converted({"S": YEARS | FUEL | {"A3": "Twice"} | row(3, "={}2*2") | {"D3": 99}}, tmp_path)
    assert 'across=YEARS, inputs="D3")' in result.text
    assert result.model.twice() == [2, 4, 99, 8]
    assert tomllib.loads((tmp_path / "inputs.toml").read_text())["S"]["D3"] == 99


def test_running_totals_and_transposed_copies(tmp_path):
    turned = {f"A{at}": 2006 + at for at in (2, 3, 4, 5)} | {"B1": "Turned"}
    turned |= {f"B{at}": f"=S!{column_letters(at)}2" for at in (2, 3, 4, 5)}
    result = converted(
        {"S": YEARS | FUEL | {"A3": "So far"} | row(3, "=SUM($B2:{}2)"), "T": turned}, tmp_path
    )
    assert "return xl.SUM(fuel_burnt(span(2008, year)))" in result.text
    assert '"""Turned."""\n    return fuel_burnt(year)' in result.text
    assert result.model.so_far(2011) == 10


def test_a_block_is_one_function_of_label_and_year(tmp_path):
    cells = YEARS | FUEL | {"A4": "Coal", "A5": "Oil", "A6": "Gas", "G4": 4, "G5": 3, "G6": 2}
    for number in (4, 5, 6):
        cells |= row(number, f"={{}}$2*$G{number}")
    result = converted({"S": cells}, tmp_path)
    (name,) = functions(result.text)
    assert getattr(result.model, name)("Oil", 2011) == 12


def test_copies_with_spacer_rows_are_one_function(tmp_path):
    cells = {"A1": "Year", "B1": "Mass", "C1": "Heap"}
    for index in range(6):
        at = 4 + 2 * index
        cells |= {f"A{at}": 1990 + index, f"B{at}": 10, f"C{at}": f"=C{at - 2}+B{at}"}
    result = converted({"S": cells}, tmp_path)
    assert "return heap(year - 1) + mass(year)" in result.text
    assert result.model.heap(1995) == 60


def test_a_dense_row_reads_a_spaced_column(tmp_path):
    spaced = {"B1": "Mass"} | {f"A{3 + 2 * at}": 2008 + at for at in range(4)}
    spaced |= {f"B{3 + 2 * at}": at + 0.5 for at in range(4)}
    dense = YEARS | {"A2": "Summary"} | {f"{each}2": f"=T!B{3 + 2 * at}" for at, each in enumerate("BCDE")}
    result = converted({"S": dense, "T": spaced}, tmp_path)
    assert "return mass(year)" in result.text
    assert result.model.summary() == [0.5, 1.5, 2.5, 3.5]


def test_a_triangle_of_years_is_one_function(tmp_path):
    cells = YEARS | {f"A{at}": 2006 + at for at in (2, 3, 4, 5)}
    for at in (2, 3, 4, 5):
        cells |= row(at, f"=0.5^({{}}$1-$A{at})", "BCDE"[at - 2 :])
    result = converted({"S": cells}, tmp_path)
    (name,) = functions(result.text)
    assert [getattr(result.model, name)(2009, year) for year in (2008, 2009, 2011)] == [None, 1, 0.25]


def test_uneven_years(tmp_path):
    cells = YEARS | {"D1": 2015, "E1": 2030} | FUEL | {"A3": "Growth"} | row(3, "={0}2/{1}2", "CDE")
    assert converted({"S": cells}, tmp_path).model.growth(2030) == 4 / 3


def test_a_long_recurrence_stays_within_the_recursion_limit(tmp_path):
    cells = {"A1": "Count", "A2": 1.5} | {f"A{at}": f"=A{at - 1}+1" for at in range(3, 3002)}
    result = converted({"S": cells}, tmp_path)
    assert functions(result.text) == ["count"]
    assert result.model.count(3001) == 3000.5


def test_names_come_from_defined_names_labels_and_symbols(tmp_path):
    cells = {
        "A1": "Ignored label",
        "B1": 2,
        "A2": "Выбросы метана",
        "B2": "=B1*2",
        "A4": "η_boiler",
        "B4": "=B2/8",
    }
    book = book_of({"S": cells})
    book.names["GridFactor"] = "S!$B$1"
    result = converted(book, tmp_path)
    assert "return grid_factor() * 2" in result.text
    assert (result.model.выбросы_метана(), result.model.eta_boiler()) == (4, 0.5)


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("% to SWDS", "percent_to_swds"),
        ("Émissions de CO₂", "emissions_de_co2"),
        ("Fraction of the methane (F) in the developed landfill gas", "fraction_methane_developed_landfill"),
        ("排出量", "排出量"),
    ],
)
def test_identifier(label, name):
    assert identifier(label) == name


def test_like_labels_get_different_names(tmp_path):
    sheet = {"A1": "Total", "B1": "=1+1", "A3": "Total", "B3": "=B1*2", "A5": "lambda", "B5": "=B3-1"}
    names = functions(converted({"Coal": sheet, "2009": sheet}, tmp_path).text)
    assert len(set(names)) == 6
    assert {"coal_total_b1", "coal_lambda"} <= set(names)


HOSTILE = [
    '"""; raise SystemExit("ran"); """',
    "x\nraise SystemExit('ran')\r#",
    "'quoted' \\",
    " it's = a!b ",
    "noqa F401 \u202e\u2028\x00\x1b[31m",
    "type ignore ```<script>",
    "book",
    "__import__('os')",
    "𝐢𝐦𝐩𝐨𝐫𝐭",
    "漢" * 120,
]


def test_hostile_sheet_names_labels_and_text_stay_text(tmp_path):
    sheets = {}
    for text in HOSTILE:
        literal = text.replace('"', '""')
        cells = {
            "A1": text,
            "B1": 2.5,
            "A2": text,
            "B2": f"={quote_sheet(text)}!B1*2",
            "B9": f'=A1&"{literal}"',
        }
        sheets[text] = cells | {f"D{at}": f"{text[:20]}{at}" for at in (4, 5, 6)}
        sheets[text] |= {f"E{at}": f"=LEN(D{at})" for at in (4, 5, 6)}
    result = converted(sheets, tmp_path)
    for text in HOSTILE:
        assert result.get(f"{quote_sheet(text)}!B2") == 5
        assert result.get(f"{quote_sheet(text)}!B9") == text * 2
    nodes = list(ast.walk(ast.parse(result.text)))
    assert not any(isinstance(node, ast.Raise | ast.Import) for node in nodes)
    assert ruff_findings(tmp_path) == []
    for name in ("model.py", "inputs.toml", "README.md"):
        content = (tmp_path / name).read_text(encoding="utf-8")
        assert content.replace("\n", "").isprintable()
    assert "<script>" not in (tmp_path / "README.md").read_text(encoding="utf-8")


def test_output_keeps_only_what_it_needs(tmp_path):
    cells = {"A1": 1, "A2": 2, "B1": "=A1*2", "B2": "=A2+5", "D1": "=B1+1", "D5": "=B2*3"}
    result = converted({"S": cells}, tmp_path, outputs=["S!D1"])
    assert (result.done.formulas, result.get("S!D1")) == (2, 3)
    assert tomllib.loads((tmp_path / "inputs.toml").read_text()) == {"S": {"A1": 1}}


@pytest.mark.parametrize("formula", ["OFFSET(A1,1,1)", 'INDIRECT("B"&2)', "SUMIF(A1:A2,2,B1)"])
def test_output_keeps_cells_that_a_formula_reaches_without_naming(tmp_path, formula):
    cells = {"A1": 1, "A2": 2, "B1": 0, "B2": "=A2+5", "D9": f"={formula}"}
    assert converted({"S": cells}, tmp_path, outputs=["S!D9"]).get("S!D9") == 7
