"""The add-in, installed in a real headless LibreOffice."""

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from tests.support import ROOT, xlcarbon
from tests.udf.cases import ANSWERS, OWN_MODEL, TABLE, approximately, cases, write_calls
from tests.udf.office import office
from xlcarbon.udf.calc_addin import calls_of

CASES = list(cases())
HEAP_TABLE = '{"","sorted_fraction","electricity","diesel";"2012-07",0,10,0}'
# A zero counts as a blank wherever any call of that function may pass one, so each has its own function.
ALSO = {
    "XC.HEAP_EQ9(nothing)": "#VALUE!",
    "XC.HEAP_EQ10('It''s empty'!$B$2)": "#VALUE!",
    "XC.HEAP_EQ4(INDEX(A1:A9,9))": "#VALUE!",
    "XC.HEAP_EQ6(XC.HEAP_EQ6(A1))": 10 * 1.227**2,
    'XC.WHY("XC.HEAP_EQ3",1,A9,2)': "#VALUE! fraction_ash is blank",
    f'XC.HEAP_MODEL({HEAP_TABLE},"ER_y")': -12.27,
    "XC.MY_FLARE_EQ1(30)": 10,
    "XC.IPCC_WASTE_EQ3_1(12,2,0.1)": 9,
}


@pytest.fixture(scope="module")
def both(tmp_path_factory):
    """A workbook of calls and a built one, both saved without results, as the add-in calculates them."""
    folder = tmp_path_factory.mktemp("addin")
    (folder / "own.py").write_text(OWN_MODEL, encoding="utf-8")
    models = [
        word
        for model in ("heap", "bark", "boiler", "ipcc-waste", folder / "own.py")
        for word in ("--model", model)
    ]
    assert xlcarbon("udf", "export", "libreoffice", *models, "-o", folder).exit_code == 0
    book = openpyxl.Workbook()
    book.active.title = "It's empty"
    book.defined_names["nothing"] = DefinedName("nothing", attr_text="Answers!$A$9")
    write_calls(book, CASES, ANSWERS | ALSO)
    others = book.create_sheet("Others")
    for name in TABLE:
        if name.endswith(("PARAMETER", "SOURCE")):
            others.append([name, f'={TABLE[name].dotted_name}("methane_gwp")'])
    for model in ("bark", "boiler"):
        write_model_call(book.create_sheet(model), TABLE[f"XC_{model.upper()}_MODEL"])
    book["boiler"]["B1"] = "=INDEX(XC.BOILER_DECAY_TABLE(2703.308,2008),3,2)"
    book.save(folder / "calls.xlsx")
    openpyxl.load_workbook(ROOT / "workbooks/built/bark-lambda.xlsx").save(folder / "built.xlsx")
    with office() as libreoffice:
        libreoffice.install(folder / "xlcarbon.oxt")
        return libreoffice.calculated(folder / "calls.xlsx", folder / "built.xlsx")


@pytest.fixture
def calculated(both):
    return both[0]


def write_model_call(sheet, function):
    monitored = {name: values for name, values in function.model.published.items() if name != "deposits"}
    periods = sorted({period for values in monitored.values() for period in values})
    sheet.append([None])
    sheet.append(["Quantity", *map(str, periods)])
    for name, values in monitored.items():
        sheet.append([name, *map(values.get, periods)])
    corner = sheet.cell(sheet.max_row, sheet.max_column).coordinate
    sheet["A1"] = f'=SUM({function.dotted_name}(A2:{corner},"reductions"))'


def test_every_equation_equals_python(calculated):
    for row, case in enumerate(CASES, 1):
        found = calculated["Cases"].cell(row, 1).value
        assert found == pytest.approx(case.expected, rel=1e-9), case.function.name


def test_ranges_defaults_and_errors(calculated):
    expected = ANSWERS | ALSO
    found = {formula: calculated["Answers"].cell(row, 8).value for row, formula in enumerate(expected, 1)}
    assert found == approximately(expected)


def test_the_other_functions(calculated):
    for name, found in calculated["Others"].values:
        assert found == TABLE[name]("methane_gwp")
    # The printed totals of bark Table D.3.1 and boiler Table E.4-1, and the first cell of boiler Annex 2-2.
    assert calculated["bark"]["A1"].value == pytest.approx(238_312, abs=1)
    assert calculated["boiler"]["A1"].value == pytest.approx(130_277, abs=2)
    assert round(calculated["boiler"]["B1"].value) == 492


def test_the_add_in_stands_in_for_the_lambda_names(both):
    # Table D.3.1: 109,743.63 + 128,567.93, rounded down.
    assert both[1]["Summary"]["B4"].value == 238_311


def test_splitting_a_call_into_arguments():
    formula = """=XC.F(A1;SUM(1;2);"a;)";{1;2};$'x;'.B2)+XC.FF(1)+XC.F()"""
    assert list(calls_of("XC.F", formula)) == [["A1", "SUM(1;2)", '"a;)"', "{1;2}", "$'x;'.B2"], [""]]
