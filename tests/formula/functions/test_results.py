"""Every function on ordinary arguments, and on the arguments where Excel surprises."""

import cmath
import math
import re
from pathlib import Path

import pytest

from tests.formula.support import HOME, calculator_of, result, spilled
from tests.support import ROOT
from xlcarbon.formula.borrowed import BORROWED
from xlcarbon.formula.functions import FAMILIES, family, find_function
from xlcarbon.formula.values import OMITTED, Array
from xlcarbon.workbook.model import ErrorValue

TABLE = (Path(__file__).parent / "libreoffice_results.tsv").read_text(encoding="utf-8")
FROM_LIBREOFFICE = dict(line.split("\t") for line in TABLE.splitlines()[1:])


def agrees(actual, expected):
    if type(expected) in (int, float):
        return type(actual) is float and actual == pytest.approx(expected, rel=1e-9, abs=1e-14)
    return type(actual) is type(expected) and actual == expected


def test_functions_give_what_libreoffice_gave():
    wrong = {}
    for formula, text in FROM_LIBREOFFICE.items():
        words = {"TRUE": True, "FALSE": False}
        expected = (
            text[1:-1]
            if text[0] == '"'
            else text
            if text[0] == "#"
            else words[text]
            if text in words
            else float(text)
        )
        if not agrees(actual := result("=" + formula), expected):
            wrong[formula] = actual, expected
    assert len(FROM_LIBREOFFICE) > 500
    assert not wrong


# Hand calculations on the data of support.py, by Excel's rules where LibreOffice has others.
BY_HAND = {
    # Criteria
    "COUNTIF(G2:G6,2)": 1,
    'COUNTIF(G2:G6,">0")': 1,
    'COUNTIF(G2:G6,"<>2")': 5,
    'COUNTIF(G2:G6,"true")': 1,
    'COUNTIF(G2:G6,"*")': 2,
    'COUNTIF(G:G,"")': 1_048_576 - 5,
    'COUNTIF({"a*","ab"},"a~*")': 1,
    'COUNTIF({"1-5","6-9"},"1-5")': 1,
    'SUMIF(F2:F6,">=2009-01-01",C2:C6)': 135.5,
    'SUMIFS(C2:C6,A2:A5,"coal")': "#VALUE!",
    # Plain text in a database criterion matches what starts with it: coal over 50 t, and gas.
    'DSUM(A1:D6,"Tonnes",I1:J3)': 200.5,
    "DAVERAGE(A1:D6,4,I1:J3)": 2.15,
    "DCOUNT(A1:D6,,I1:I2)": 2,
    "DCOUNTA(A1:D6,1,I1:I3)": 3,
    "DMIN(A1:D6,3,I1:I3)": 45,
    "DMAX(A1:D6,3,I1:I3)": 120,
    "DPRODUCT(A1:D6,4,I1:I3)": 2.4 * 2.5 * 1.9,
    "DVAR(A1:D6,3,I1:I2)": 2812.5,
    "DVARP(A1:D6,3,I1:I2)": 1406.25,
    "DSTDEV(A1:D6,3,I1:I2)": math.sqrt(2812.5),
    "DSTDEVP(A1:D6,3,I1:I2)": 37.5,
    'DGET(A1:D6,"year",I1:J2)': 2008,
    'DGET(A1:D6,"year",I1:I2)': "#NUM!",
    # In a range only numbers count; given directly, text and logicals do too.
    "SUM(G2:G6)": 1,
    'SUM(G3,"2",TRUE)': 3,
    'SUM("x")': "#VALUE!",
    'COUNT(1,"2","x",,G3)': 3,
    "AVERAGE(2,)": 1,
    "AND(G2:G6)": True,
    "OR(A2:A6)": "#VALUE!",
    "PERCENTOF(B2,B2:B3)": 2008 / 4017,
    "AGGREGATE(15,6,C2:C6/(D2:D6>2.4),2)": 45,
    "PERCENTRANK(D2:D5,2.4)": 0.666,
    "BINOM.DIST.RANGE(3,0.5,1,2)": 0.75,
    "IRR({-100,10,10})": (1 + math.sqrt(41)) / 20 - 1,
    # Lookups
    "INDEX(A2:D6,6,1)": "#REF!",
    "VLOOKUP(2008,B2:C6,3)": "#REF!",
    'VLOOKUP("2008",B2:C6,2,FALSE)': "#N/A",
    "MATCH(TRUE,G2:G6,0)": 3,
    "MATCH(9E+307,C:C)": 6,
    'XLOOKUP("coal",A2:A6,C2:C6,,0,-1)': 45,
    'XLOOKUP("peat",A2:A6,C2:C6,"none")': "none",
    "XLOOKUP(50,C2:C6,B2:B6,,1)": 2009,
    "XLOOKUP(2010.5,B2:B6,A2:A6,,-1,2)": "Coal",
    "SUM(XLOOKUP(2009,B2:B6,C2:D6))": 80.6,
    'XMATCH("?a?",A2:A6,2)': 4,
    'XMATCH("^o",A2:A6,3)': 5,
    'SUMPRODUCT(SUMIF(INDIRECT({"C2:C3","D2:D3"}),">1"))': 202.9,
    "SUMPRODUCT(SUBTOTAL(4,OFFSET(C2:C6,0,{0,1})))": 123.1,
    "SUM(OFFSET(C4,0,0,-2))": 125.5,
    "OFFSET(A1,-1,0)": "#REF!",
    'INDIRECT("RC[-9]",FALSE)': 80.5,
    # Text
    'TEXT(1/3,"General")': "0.333333333",
    'TEXT(-0.001,"0.0")': "0.0",
    'TEXT(-1,"yyyy")': "#VALUE!",
    'TEXT(0.99999999,"hh:mm:ss")': "00:00:00",
    'TEXT(5,"[$€-407]0_)")': "€5 ",
    "DOLLAR(-5)": "($5.00)",
    'LEN("😀")': 2,
    'TEXTBEFORE("a-b-c","-",-1)': "a-b",
    'TEXTAFTER("a-b-c","-",2)': "c",
    'TEXTAFTER("abc","-")': "#N/A",
    'VALUETOTEXT("a",1)': '"a"',
    'ARRAYTOTEXT({1,"a";2,TRUE},1)': '{1,"a";2,TRUE}',
    'REGEXTEST("CO2","^co[0-9]",1)': True,
    'REGEXEXTRACT("12 t CH4","[A-Z]+.")': "CH4",
    'REGEXREPLACE("a1 b2","(.)([0-9])","$2$1")': "1a 2b",
    "FORMULATEXT(A1)": "#N/A",
    "FORMULATEXT(L3)": "=FORMULATEXT(L3)",
    # Excel's calendar has a 29 February 1900.
    "DAY(60)": 29,
    "DATE(1900,3,1)": 61,
    "DATE(108,1,1)": 39448,
    "YEAR(-1)": "#NUM!",
    "EDATE(TRUE,1)": "#VALUE!",
    'MONTH("Feb"&1)': 2,
    # Units, by their definitions
    'CONVERT(1,"lbm","kg")': 0.45359237,
    'CONVERT(1,"kcal","J")': 4186.8,
    'CONVERT(1,"ton","Mg")': 0.90718474,
    'CONVERT(1,"ft","sec")': "#N/A",
    **{
        f'IMREAL(IM{name}("4+3i"))': value.real
        for name, value in {
            "TAN": cmath.sin(4 + 3j) / cmath.cos(4 + 3j),
            "COT": cmath.cos(4 + 3j) / cmath.sin(4 + 3j),
            "SEC": 2 / (cmath.exp(4j - 3) + cmath.exp(3 - 4j)),
            "CSC": 2j / (cmath.exp(4j - 3) - cmath.exp(3 - 4j)),
            "SINH": (cmath.exp(4 + 3j) - cmath.exp(-4 - 3j)) / 2,
            "COSH": (cmath.exp(4 + 3j) + cmath.exp(-4 - 3j)) / 2,
            "SECH": 2 / (cmath.exp(4 + 3j) + cmath.exp(-4 - 3j)),
            "CSCH": 2 / (cmath.exp(4 + 3j) - cmath.exp(-4 - 3j)),
        }.items()
    },
}


@pytest.mark.parametrize(("formula", "expected"), BY_HAND.items())
def test_hand_calculations(formula, expected):
    actual = result("=" + formula)
    assert agrees(actual, expected), actual


# Hand calculations.
ARRAYS = {
    "B2:B3+{1,2}": [[2009, 2010], [2010, 2011]],
    "{1,2,3}+{1,2}": [[2, 4, "#N/A"]],
    "{1,0}/{0,1}": [["#DIV/0!", 0]],
    "LEFT(A2:A3,{1,2})": [["c", "co"], ["b", "ba"]],
    'IF(C2:C3>100,A2:A3,"-")': [["coal"], ["-"]],
    "AVERAGE(IF(B4:B5>0,G4:G5*1,0),IF({1;1},G5:G6))": [[1 / 3]],
    "IFERROR(1/{0,2},9)": [[9, 0.5]],
    "CHOOSE({2,1},A2:A3,B2:B3)": [[2008, "coal"], [2009, "bark"]],
    "SEQUENCE(2,,10,5)": [[10], [15]],
    "FILTER(A2:B6,C2:C6=80.5)": [["bark", 2009], ["gas", 2011]],
    "FILTER(A:A,C:C=10)": [["oil"]],
    "FILTER(A2:A6,C2:C6<0)": [["#CALC!"]],
    "UNIQUE(A2:A5)": [["coal"], ["bark"], ["gas"]],
    "UNIQUE(C2:C5,,TRUE)": [[120], [45]],
    "SORT(B2:C4,2)": [[2010, 45], [2009, 80.5], [2008, 120]],
    "SORTBY(B2:B5,C2:C5,-1,B2:B5,-1)": [[2008], [2011], [2009], [2010]],
    "VSTACK({1,2},3)": [[1, 2], [3, "#N/A"]],
    "HSTACK({1;2},{3;4})": [[1, 3], [2, 4]],
    "TAKE(A2:C6,-1,2)": [["oil", 2012]],
    "DROP(A2:B6,4,-1)": [["oil"]],
    "EXPAND(1,2,2,0)": [[1, 0], [0, 0]],
    "CHOOSEROWS(B2:B6,-1,1)": [[2012], [2008]],
    "CHOOSECOLS(A2:C2,{3,1})": [[120, "coal"]],
    "TOROW({1,2;3,4},,TRUE)": [[1, 3, 2, 4]],
    "TOCOL(G4:G6,1)": [[True], ["text"]],
    "WRAPROWS({1,2,3},2,0)": [[1, 2], [3, 0]],
    "WRAPCOLS({1,2,3,4},2)": [[1, 3], [2, 4]],
    "TRIMRANGE(H1:J1)": [["Fuel", "Tonnes"]],
    "COLUMNS(_xlfn._TRO_LEADING(H1:K1))+ROWS(_xlfn._TRO_TRAILING(A:A))": [[9]],
    'TEXTSPLIT("a,b;c",",",";")': [["a", "b"], ["c", "#N/A"]],
    "MAP({1,2},{3,4},LAMBDA(a,b,a*b))": [[3, 8]],
    "MAKEARRAY(2,2,LAMBDA(i,j,i*10+j))": [[11, 12], [21, 22]],
    "BYROW(B2:C3,LAMBDA(line,SUM(line)))": [[2128], [2089.5]],
    "BYCOL(B2:C3,_xleta.MAX)": [[2009, 120]],
    "REDUCE(1,{2,3},LAMBDA(a,b,a*b))": [[6]],
    "SCAN(0,{1,2,3},LAMBDA(a,b,a+b))": [[1, 3, 6]],
    "SINGLE(A1:A6)": [["Fuel"]],
}


@pytest.mark.parametrize(("formula", "expected"), ARRAYS.items())
def test_arrays(formula, expected):
    assert spilled("=" + formula) == expected


def test_no_function_lacks_a_case():
    called = set(re.findall(r"([A-Z_][A-Z0-9_.]*)\(", " ".join([*FROM_LIBREOFFICE, *BY_HAND, *ARRAYS])))
    # These need more than one formula, and are in test_calculator.py and test_lambdas.py.
    called |= {"ANCHORARRAY", "ISOMITTED", "INFO", "NOW", "TODAY", "RAND", "RANDBETWEEN", "RANDARRAY"}
    functions = {function for module in FAMILIES for function in family(module).values()}
    assert not [function for function in functions if called.isdisjoint(function.names)]


def test_no_two_functions_share_a_name():
    owners = {(name, function) for module in FAMILIES for name, function in family(module).items()}
    assert len(owners) == len(dict(owners))


def test_functions_work_without_a_workbook():
    table = Array.of([["coal", 2.4], ["gas", 1.9]])
    assert find_function("VLOOKUP")("GAS", table, 2.0, OMITTED) == 1.9
    assert find_function("ROUND")(table, 0.0).rows() == [[ErrorValue.VALUE, 2], [ErrorValue.VALUE, 2]]
    assert find_function("IF")(False, lambda: 1 / 0, lambda: "lazy") == "lazy"


def test_a_database_criterion_may_be_a_formula_for_the_first_record():
    # C*D over 100: 288, 112.5 and 152.95, in 2008, 2010 and 2011.
    assert result("=DSUM(A1:D6,2,K1:K2)", {"K2": "=C2*D2>100"}) == 2008 + 2010 + 2011


def test_a_borrowed_function_is_marked_and_so_is_what_follows():
    calculator = calculator_of("=M1+1", {"M1": "=BESSELJ(0,0)"})
    assert calculator.value(HOME) == 2
    assert {str(cell) for cell in calculator.borrowed} == {"S!M1", "S!L3"}
    assert "formulas package" in calculator.excuse(HOME._replace(row=1, column=13))


def test_the_manual_lists_exactly_the_functions_that_there_are():
    table = (ROOT / "docs" / "engine.md").read_text(encoding="utf-8").partition("## Functions")[2]
    names = {name for module in FAMILIES for name in family(module) if not name.startswith("_")}
    listed = set(re.findall(r"(?<= )[A-Z][A-Z0-9.]*(?=,| \|)", table))
    assert listed == (names | {"LET", "LAMBDA", *BORROWED}) - {"INFO"}
