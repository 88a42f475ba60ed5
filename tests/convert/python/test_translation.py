"""Formulas give Excel's results where Python's own rules differ. Expected values are worked out by hand."""

import pytest

from tests.convert.support import converted, ruff_findings
from tests.support import book_of
from xlcarbon.workbook.address import Area
from xlcarbon.workbook.model import ErrorValue, Formula, Iteration, Table

DIV0, NA, VALUE, NUM = ErrorValue.DIV0, ErrorValue.NA, ErrorValue.VALUE, ErrorValue.NUM
# A4 is blank.
DATA = {"A1": 2, "A2": 3, "A3": "5", "A5": "Coal", "A6": True, "A7": 0.1, "A8": NA, "B1": 10, "B2": 20}
NAMES = {
    "Rate": "0.05",
    "Pair": "Data!$A$1:$A$2",
    "Doubled": "Data!$A$1:$A$2*2",
    "Twice": "_xlfn.LAMBDA(_xlpm.x,_xlpm.x*2)",
    "Fact": "_xlfn.LAMBDA(_xlpm.n,IF(_xlpm.n<2,1,_xlpm.n*Fact(_xlpm.n-1)))",
    "Picked": "INDEX(Data!$A$1:$B$2,0,2)",
}
CASES = {
    "-A1^2": 4,
    "-2^2": 4,
    "A1^A2^A1": 64,
    "A1^-1": 0.5,
    "--A3": 5,
    "(-8)^(1/3)": -2,
    "0^0": NUM,
    "10^400": NUM,
    "1/0": DIV0,
    "A1/A4": DIV0,
    "A1-(A2-B1)": 9,
    "A1/50%": 4,
    "A3+A4+A6": 6,
    "A5*2": VALUE,
    "A4": 0,
    'A1&A4&"x"&A6': "2xTRUE",
    '"a"&"b"': "ab",
    "1&2+3": "15",
    'A5="COAL"': True,
    '1<"a"': True,
    "A6=TRUE": True,
    "1<A1<3": False,
    "3>A1": True,
    "A7*3=0.3": True,
    "A7*3-0.3": 0,
    "(A7*3-0.3)": 0.1 * 3 - 0.3,
    "IF(A6,A7*3-0.3)": 0.1 * 3 - 0.3,
    "0.3-0.1-0.2": 0,
    "SUM(A1,A3)": 2,
    'SUM(A1,"5")': 7,
    "SUM(+A3)": 5,
    "IF(A8,1,2)": NA,
    "IF(A5,1,2)": VALUE,
    "IF(A4,1)": False,
    "IF(A6,,1)": 0,
    "IF(1,TRUE,FALSE)": True,
    "IFERROR(IF(A8,1,2),7)": 7,
    "A8+IF(1/A4,1,2)": NA,
    "1+IF(A6,A1*2,1/A4)": 5,
    "ISBLANK(A4)": True,
    "ROUND(1.005,2)": 1.01,
    "VLOOKUP(2.5,A1:B2,2,)": NA,
    "SUMPRODUCT((A1:A2>2)*B1:B2)": 20,
    "SUMPRODUCT(OFFSET(A1,0,0,2,1)*10)": 50,
    "SUM({1,2;3,4}*2)": 20,
    "SUM(A1:INDEX(B1:B2,2))": 35,
    "SUM((A1,B1:B2))": 32,
    "SUM(A1:B1 B1:B2)": 10,
    "SUM(Data:Other!A1)": 102,
    'INDIRECT("Other!A"&1)': 100,
    'SUM(INDIRECT("Pair"))': 5,
    "ROW(B2:B9)+COLUMN()": 6,
    "Rate*100": 5,
    "SUM(Pair)+SUM(Doubled)": 15,
    "Twice(A2)+Fact(4)": 30,
    "SUM(Picked)": 30,
    "Unknown+1": ErrorValue.NAME,
    "_xlfn.LET(_xlpm.a,2,_xlpm.unused,3,_xlpm.a^-1)": 0.5,
    "1+_xlfn.LET(_xlpm.a,A1,_xlpm.a*_xlpm.a)": 5,
    "SUM(_xlfn.MAP(A1:A2,_xlfn.LAMBDA(_xlpm.x,_xlpm.x^2)))": 13,
    "_xlfn.STDEV.P(A1:A2)": 0.5,
    "+".join(["A1"] * 2500): 5000,
    "IF(A6," * 40 + "A2" + ",0)" * 40: 3,
}
ROWS = {formula: 20 + 7 * index for index, formula in enumerate(CASES)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("formulas")


@pytest.fixture(scope="module")
def formulas(folder):
    cells = DATA | {f"D{row}": f"={formula}" for formula, row in ROWS.items()}
    book = book_of({"Data": cells, "Other": {"A1": 100}})
    book.names |= NAMES
    return converted(book, folder)


@pytest.mark.parametrize("formula", CASES, ids=lambda formula: formula[:40])
def test_formula(formulas, formula):
    found, expected = formulas.get(f"Data!D{ROWS[formula]}"), CASES[formula]
    assert (found, type(found) is bool) == (expected, type(expected) is bool)


def test_all_are_converted_and_pass_ruff(formulas, folder):
    assert not formulas.done.not_converted
    assert ruff_findings(folder) == []


def test_a_range_gives_the_cell_in_line_with_the_formula(tmp_path):
    cells = {"A1": 1, "A2": 2, "A3": 3, "C9": "=A1:A3*2", "D2": "=OFFSET(A1,0,0,3,1)*2"}
    result = converted({"S": cells | {f"B{row}": "=$A$1:$A$3*2" for row in (1, 2, 3)}}, tmp_path)
    assert [result.get(each) for each in ("S!B1:B3", "S!C9", "S!D2")] == [[2, 4, 6], VALUE, 4]


def test_array_formulas(tmp_path):
    book = book_of({"S": {"A1": 1, "A2": 2, "A3": 3, "E1": "=C2+1"}})
    formulas = book.sheets["S"].formulas
    formulas[1, 3] = Formula("A1:A3*10", 1, 3, Area("S", 1, 3, 3, 3))
    formulas[5, 3] = Formula("SUM(IF(A1:A3>1,A1:A3))", 5, 3, Area("S", 5, 3, 5, 3))
    result = converted(book, tmp_path)
    assert [result.get(each) for each in ("S!C1:C3", "S!E1", "S!C5")] == [[10, 20, 30], 21, 5]


def test_tables_and_relative_names(tmp_path):
    cells = {"A1": "Mass", "B1": "CO2", "A2": 1, "A3": 2, "A4": 4, "D1": "=SUM(Fuel[CO2])", "E1": "=Left1"}
    book = book_of({"S": cells | {f"B{row}": "=Fuel[[#This Row],[Mass]]*3" for row in (2, 3, 4)}})
    book.tables["Fuel"] = Table("Fuel", Area("S", 1, 1, 4, 2), ("Mass", "CO2"))
    book.names["Left1"] = "S!XFD1+1"
    result = converted(book, tmp_path)
    assert result.get("S!D1:E1") == [21, 22]
    assert "return fuel_mass(row) * 3" in result.text or "return mass(row) * 3" in result.text


def test_subtotal_skips_subtotals_and_hidden_rows(tmp_path):
    book = book_of({"S": {"A1": 1, "A2": 2, "A3": "=SUBTOTAL(9,A1:A2)", "A9": "=SUBTOTAL(109,A1:A3)"}})
    book.sheets["S"].hidden_rows = {1}
    assert converted(book, tmp_path).get("S!A9") == 2


def test_a_loop_through_a_branch_not_taken_is_no_loop(tmp_path):
    result = converted({"S": {"A1": 0, "B1": "=1+IF(A1,C3*2,5)", "C3": "=B1+1"}}, tmp_path)
    assert (result.get("S!C3"), result.done.not_converted) == (7, {})


def test_iteration(tmp_path):
    book = book_of({"S": {"A1": 10, "B1": "=A1+C3/2", "C3": "=B1"}})
    book.iteration = Iteration()
    assert converted(book, tmp_path).get("S!C3") == pytest.approx(20)


def test_a_macro_is_named_and_keeps_its_saved_value(tmp_path):
    book = book_of({"S": {"A1": 2, "B1": "=MyMacro(A1)", "C3": "=B1+A1"}})
    book.sheets["S"].values[1, 2] = 40.0
    result = converted(book, tmp_path)
    assert list(map(str, result.done.not_converted)) == ["S!B1"]
    assert result.get("S!C3") == 42
    assert "S!B1: MYMACRO is a macro" in (tmp_path / "README.md").read_text()


def test_a_formula_too_deep_for_python_is_named(tmp_path):
    result = converted({"S": {"A1": 1.5, "B1": f"=ABS({'+'.join(['A1'] * 2000)})", "C3": "=A1*2"}}, tmp_path)
    assert list(map(str, result.done.not_converted)) == ["S!B1"]


def test_a_formula_among_database_criteria_is_tried_on_each_record(tmp_path):
    cells = {
        "A1": "Mass",
        "A2": 1,
        "A3": 5,
        "A4": 7,
        "C2": "=A2>2",
        "C3": "=1=2",
        "E1": "=DSUM(A1:A4,1,C1:C2)",
    }
    assert converted({"S": cells}, tmp_path).get("S!E1") == 12


def test_chance_is_held_still_while_the_rest_is_compared(tmp_path):
    result = converted({"S": {"A1": 2.5, "B1": "=RAND()", "C3": "=B1*A1"}}, tmp_path)
    assert (list(map(str, result.done.volatile)), result.done.compared) == (["S!B1"], 1)
    assert result.model.book.differences() == []
