"""LET, LAMBDA and our own functions. Expected values are hand calculations."""

import sys

import pytest

from tests.formula.support import result
from tests.support import book_of
from xlcarbon.formula import support
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue

A1 = Cell("S", 1, 1)


def with_names(formula, **names):
    book = book_of({"S": {"A1": formula, "B1": 2, "B2": 3}})
    book.names |= {name.replace("__", "."): text for name, text in names.items()}
    return Calculator(book)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=_xlfn.LET(_xlpm.x,2,_xlpm.y,_xlpm.x+1,_xlpm.x*_xlpm.y)", 6),
        ("=LET(x,1,LET(x,x+1,x)+x)", 3),
        ("=LET(cells,C2:C3,ROWS(cells)+SUM(cells))", 202.5),
        ("=LET(x,G5,COUNT(x))", 0),
        ("=LAMBDA(x,y,x-y)(5,3)", 2),
        ("=LAMBDA(x,LAMBDA(y,x-y))(5)(3)", 2),
        ("=LET(n,10,f,LAMBDA(x,x+n),f(1)+f(2))", 23),
        ("=LAMBDA(cells,SUM(cells*2))(C2:C3)", 401),
        ("=LAMBDA(x,x)(1,2)", "#VALUE!"),
        ("=LAMBDA(x,y,x)(1)", "#VALUE!"),
        ("=LAMBDA(x,x)", "#CALC!"),
    ],
)
def test_let_and_lambda(formula, expected):
    assert result(formula) == expected


def test_optional_parameters():
    scaled = "_xlfn.LAMBDA(_xlpm.a,_xlop.b,_xlpm.a*IF(_xlfn.ISOMITTED(_xlpm.b),10,_xlpm.b))"
    calls = ["=My.Scaled(B1)", "=my.scaled(B1,)", "=My.Scaled(B1,B2)", "=My.Scaled(B1,B9)"]
    assert [with_names(call, My__Scaled=scaled).value(A1) for call in calls] == [20, 20, 6, 0]


def test_recursion_up_to_the_limit_and_a_refusal_past_it():
    total, limit = "LAMBDA(n,IF(n=0,0,n+Total(n-1)))", sys.getrecursionlimit()
    assert with_names("=Total(990)", Total=total).value(A1) == 990 * 991 / 2
    endless = with_names("=IFERROR(Total(-1),0)", Total=total)
    assert endless.value(A1) is None
    assert "1000 levels" in endless.unchecked[A1]
    assert sys.getrecursionlimit() == limit


def test_names_that_double_the_work_are_refused(monkeypatch):
    monkeypatch.setattr(support, "MAX_LAMBDA_CALLS", 1000)
    calculator = with_names("=Step_0", **{f"Step_{n}": f"Step_{n + 1}+Step_{n + 1}" for n in range(60)})
    assert calculator.value(A1) is None
    assert "1,000 times" in calculator.unchecked[A1]


# 1000 t of coal at 20 TJ/kt, half of it burning wholly, with 30 t of carbon a TJ: 300 t of carbon.
HEAP_ARGUMENTS, HEAP_RESULT = "(1000,0.5,20,1,30)", 300 * 44 / 12


@pytest.mark.parametrize(
    "name",
    [
        "XC_HEAP_EQ2",
        "xc_heap_eq2",
        "_xldudf_XC_HEAP_EQ2",
        "_xll.XC_HEAP_EQ2",
        "_xludf.XC_HEAP_EQ2",
        "XC.HEAP_EQ2",
    ],
)
def test_our_functions_are_calculated_under_every_hosts_name(name):
    assert result(f"={name}{HEAP_ARGUMENTS}") == pytest.approx(HEAP_RESULT)


def test_our_functions_give_errors_for_blanks_and_pass_errors_on():
    assert result("=XC_HEAP_EQ2(G5)") == "#VALUE!"
    assert with_names("=XC_HEAP_EQ2(NA())").value(A1) is ErrorValue.NA
    assert result("=SUM(XC_HEAP_EQ2({1000;2000},0.5,20,1,30))") == pytest.approx(3 * HEAP_RESULT)


def test_a_tampered_lambda_is_calculated_as_the_workbook_defines_it():
    assert with_names("=XC.HEAP_EQ2(B1)", XC__HEAP_EQ2="LAMBDA(coal,coal*99)").value(A1) == 198
