"""Both outside engines on one workbook. Expected values are hand calculations."""

import pytest

from tests.support import ROOT, book_of, tool
from xlcarbon.formula.calculator import same_value
from xlcarbon.formula.engines import ENGINES, EngineUnavailable, libreoffice_engine, recalculate
from xlcarbon.workbook import libreoffice
from xlcarbon.workbook.address import Area
from xlcarbon.workbook.model import ErrorValue, ExternalBook, Formula
from xlcarbon.workbook.reader import read_workbook

DATA = "Joe's данные"
# Cell: formula, saved result, true result.
CALCULATED = {
    "B1": ("='Joe''s данные'!A1*rate", 999.0, 1.0),
    "B2": ("=tonnes*10", None, 30.0),
    "B3": ("=SUM('Joe''s данные'!A:A)", 999.0, 10.0),
    "B4": ("=1/Z9", 999.0, ErrorValue.DIV0),
    "B5": ("='Joe''s данные'!B1&\"!\"", "old", "=1+1!"),
    "B6": ("=B3>5", False, True),
    "B7": ("=C1+C2+C3", 999.0, 42.0),
    "B8": ("=2*sum_of_two", 999.0, 10.0),
    "B9": ("=Z9", 999.0, 0.0),
    "B10": ("=ISTEXT('Joe''s данные'!B2)", False, True),
}
# Cell: formula, saved result, part of the reason.
UNCHECKED = {
    "C1": ("=IFERROR(MyMacro(1),0)", 20.0, "lacks M"),
    "C2": ("=[1]Prices!A1", 15.0, "never followed"),
    "C3": ("=RAND()", 7.0, "on chance"),
    "C4": ("=MyMacro(2)", None, "lacks M"),
    "C5": ("=C4+1", None, "needs Calc!C4"),
    "C6": ("=C6+1", 3.0, "circular"),
}


def awkward_book():
    cells = CALCULATED | UNCHECKED
    book = book_of({DATA: {"A1": 2, "A2": 3, "A3": 5}, "Calc": {at: row[0] for at, row in cells.items()}})
    sheet = book.sheets["Calc"]
    for address, (_, saved, _) in cells.items():
        if saved is not None:
            sheet.values[book.cell(f"Calc!{address}")[1:]] = saved
    book.sheets[DATA].values |= {(1, 2): "=1+1", (2, 2): ""}
    sheet.formulas[1, 5] = Formula("tonnes*2", 1, 5, Area("Calc", 1, 5, 3, 5))
    book.names = {"rate": "100", "tonnes": "'Joe''s данные'!$A$1:$A$3", "sum_of_two": "2+3"}
    sheet.names = {"rate": "0.5"}
    book.external = [ExternalBook("prices.xlsx", {"Prices": {(1, 1): 15.0}})]
    return book


def require(engine):
    if engine == "libreoffice":
        tool("soffice", "libreoffice")


@pytest.mark.parametrize("engine", ENGINES)
def test_results_are_fresh_and_gaps_are_unchecked(engine):
    require(engine)
    book = awkward_book()
    result = recalculate(book, engine)
    values = {str(cell).removeprefix("Calc!"): value for cell, value in result.values.items()}
    reasons = {str(cell).removeprefix("Calc!"): reason for cell, reason in result.unchecked.items()}
    assert values == (
        {address: row[2] for address, row in CALCULATED.items()}
        | {address: row[1] for address, row in UNCHECKED.items()}
        | {"E1": 4.0, "E2": 6.0, "E3": 10.0}
    )
    assert values["B6"] is True
    assert reasons.keys() == UNCHECKED.keys()
    for address, (_, _, reason) in UNCHECKED.items():
        assert reason in reasons[address]


@pytest.mark.parametrize("engine", ENGINES)
def test_an_xls_comes_to_its_saved_results(engine):
    require(engine)
    book = read_workbook(ROOT / "workbooks" / "annex" / "bark.xls")
    result = recalculate(book, engine)
    assert result.values.keys() == set(book.formula_cells())
    assert not result.unchecked
    assert all(same_value(book.value(cell), value) for cell, value in result.values.items())


def test_libreoffice_may_not_change_the_inputs(monkeypatch):
    moved = book_of({"S": {"A1": "Year", "A2": 1950, "B1": "Year"}})
    monkeypatch.setattr(libreoffice, "find_program", lambda: "soffice")
    monkeypatch.setattr(libreoffice_engine, "_calculate", lambda *_: moved)
    with pytest.raises(EngineUnavailable, match="changes the constant in S!A1"):
        recalculate(book_of({"S": {"A1": 1950, "B1": "=A1"}}), "libreoffice")


def test_formulas_is_stopped_at_the_time_limit_and_prints_nothing(capfd):
    with pytest.raises(EngineUnavailable, match=r"no answer in 0\.01 s"):
        recalculate(book_of({"S": {"A1": "=1+1"}}), "formulas", seconds=0.01)
    assert capfd.readouterr() == ("", "")


def test_formulas_refuses_huge_ranges_at_once():
    with pytest.raises(EngineUnavailable, match="too large for the formulas package"):
        recalculate(book_of({"S": {"A1": "=SUM(B1:ZZ900000)"}}), "formulas")


def test_missing_libreoffice_is_named(monkeypatch):
    monkeypatch.setattr(libreoffice, "find_program", lambda: None)
    with pytest.raises(EngineUnavailable, match="LibreOffice is not installed"):
        recalculate(book_of({"S": {"A1": "=1+1"}}), "libreoffice")


def test_an_unknown_engine_is_refused():
    with pytest.raises(EngineUnavailable, match="the engines are formulas, libreoffice"):
        recalculate(book_of({"S": {}}), "excel")
