"""Expected cells and values are read by hand from each workbook; serial 39814 is 1 January 2009."""

import datetime

import pytest

from tests.support import ROOT, book_of
from xlcarbon.audit.assignments import parse_assignments, resolve_inputs
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import ErrorValue, Formula, Table
from xlcarbon.workbook.reader import read_workbook


@pytest.fixture
def book():
    book = book_of({"S": {"A1": 0.5, "B1": "=A1*2", "A5": "head"}, "a=b's": {"A1": 1}})
    book.names = {"Rate": "S!$A$1", "_GWP100": "S!$C$1:$C$1", "block": "S!$A$1:$B$1", "k": "0.02"}
    book.sheets["S"].names = {"twice": "S!$D$1", "local": "S!$E$1"}
    book.sheets["a=b's"].names = {"twice": "'a=b''s'!$A$1"}
    book.sheets["S"].formulas[3, 1] = Formula("A1:B1", 3, 1, Area("S", 3, 1, 3, 2))
    book.sheets["S"].number_formats[1, 1] = "0%"
    book.tables["T"] = Table("T", Area("S", 5, 1, 6, 1), ("head",))
    return book


@pytest.fixture(scope="module")
def bark():
    return read_workbook(ROOT / "workbooks" / "annex" / "bark.xls")


def parsed(book, *assignments):
    return parse_assignments(book, Calculator(book), assignments)


def cells(book, *assignments):
    return {str(cell): value for cell, value in parsed(book, *assignments).cells.items()}


@pytest.mark.parametrize(
    ("target", "cell"),
    [
        ("s!$a$1 ", "S!A1"),
        ("a=b's!A1", "a=b's!A1"),
        ("'a=b''s'!A1", "a=b's!A1"),
        ("RATE", "S!A1"),
        ("gwp100", "S!C1"),
        ("local", "S!E1"),
        ("a=b's!twice", "a=b's!A1"),
    ],
)
def test_targets(book, target, cell):
    assert cells(book, f"{target}=1") == {cell: 1.0}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" -1.5e3", -1500.0),
        ("−2", -2.0),
        ("5%", 0.05),
        ("2009-01-01", 39814.0),
        ("true", True),
        ("#N/A", ErrorValue.NA),
        ("", None),
        ("'007", "007"),
        ("=A1+1", "=A1+1"),
        ("Northern Europe", "Northern Europe"),
    ],
)
def test_typed_values(book, text, value):
    found = cells(book, f"S!Z1={text}")["S!Z1"]
    assert (found, type(found)) == (value, type(value))


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("S!A1", "not an assignment"),
        ("A1=1", "needs its sheet, as in S!A1"),
        ("X!A1=1", "no sheet 'X'"),
        ("S!A1:A2=1", "is a range"),
        ("rat=1", "did you mean Rate"),
        ("block=1", "not for one cell"),
        ("twice=1", "defined on several sheets"),
        ("k=", "cannot be blank"),
        ("S!B3=1", "part of the array formula in S!A3:B3"),
        ("S!A5=x", "heading of the table T"),
        *[
            (f"S!A1={text}", "not clearly a number")
            for text in ("1,500", "1 500", "3/4/2020", "nan", "1e999")
        ],
    ],
)
def test_refusals(book, assignment, message):
    with pytest.raises(XlcarbonError, match=message):
        parsed(book, assignment)


def test_a_named_constant_is_redefined(book):
    assert parsed(book, "K=0.03").names == {"k": "0.03"}


@pytest.mark.parametrize(
    ("assignment", "warning"),
    [("S!B1=1", "held a formula"), ("S!A1=5O", "now holds text"), ("S!A1=50", "5000%")],
)
def test_warnings(book, assignment, warning):
    (found,) = parsed(book, assignment).warnings
    assert warning in found


def test_python_values(book):
    book.date1904 = True
    pairs = [("S!A1", 2), ("S!A2", "5"), ("S!A4", datetime.date(1904, 1, 3))]
    assert list(resolve_inputs(book, Calculator(book), pairs).cells.values()) == [2.0, "5", 2.0]
    with pytest.raises(XlcarbonError, match="S!A1: a cell cannot hold nan"):
        resolve_inputs(book, Calculator(book), [("S!A1", float("nan"))])


@pytest.mark.parametrize(
    ("assignments", "expected"),
    [
        (["gwp=25"], {"Dump!C4": 25}),
        (["waste_moisture=55"], {"Dump!C13": 0.55}),
        (["heat_supply@2009=2 TJ"], {"Monitoring data!F5": 2000}),
        (["fuel_oil[2009]=2", "fuel_oil=1"], {"Monitoring data!E10": 1, "Monitoring data!F10": 2}),
    ],
)
def test_quantities_are_set_in_their_own_unit(bark, assignments, expected):
    assert cells(bark, *assignments) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("fuel_oil[2019]=1", "it has 2008, 2009"),
        ("gwp[2009]=25", "one value for all periods"),
        ("waste_moisture=155", "out of range"),
        ("heat_suply=1", "did you mean heat_supply"),
    ],
)
def test_quantity_refusals(bark, assignment, message):
    with pytest.raises(XlcarbonError, match=message):
        parsed(bark, assignment)


def test_a_month():
    heap = read_workbook(ROOT / "workbooks" / "annex" / "heap.xls")
    assert parsed(heap, "diesel[2012-08]=40").cells == {Cell("Monitoring data", 9, 6): 40.0}
