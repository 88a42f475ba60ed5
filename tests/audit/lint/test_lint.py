"""Each slip is planted by hand, beside a look-alike that is no slip."""

from dataclasses import replace

import pytest

from tests.support import ROOT, book_of, shared
from xlcarbon.audit.findings import Severity
from xlcarbon.audit.lint import lint
from xlcarbon.audit.runs import rectangles
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.model import ErrorValue, ExternalBook, Iteration
from xlcarbon.workbook.reader import read_workbook


def table(**changes):
    cells = {"A1": "Fuel", "B1": "Tonnes", "C1": "Factor", "D1": "CO2", "A10": "Total", "D10": "=SUM(D2:D9)"}
    for row in range(2, 10):
        cells |= {
            f"A{row}": f"fuel {row}",
            f"B{row}": 10 * row,
            f"C{row}": row / 4,
            f"D{row}": f"=B{row}*C{row}",
        }
    return book_of({"S": cells | changes})


def findings(book):
    return lint(book, Calculator(book))


def said(book, severity=Severity.WARNING):
    return [
        " ".join([finding.kind, *map(str, rectangles(finding.cells))])
        for finding in findings(book)
        if finding.severity is severity
    ]


def test_a_clean_table_is_quiet():
    assert findings(table()) == []


@pytest.mark.parametrize(
    ("changes", "told", "expected"),
    [
        ({"D5": 62.5}, "typed-number S!D5", "=B5*C5"),
        ({"D5": 1, "D6": 2}, "typed-number S!D5:D6", "=B5*C5"),
        ({"D2": 10}, "typed-number S!D2", "=B2*C2"),
        ({"D9": 7}, "typed-number S!D9", "=B9*C9"),
        ({"D5": "=B5*C4"}, "broken-run S!D5", "=B5*C5"),
        ({"D5": "=B5+C5"}, "broken-run S!D5", "=B5*C5"),
        ({"D5": "=62.5"}, "broken-run S!D5", "=B5*C5"),
        ({"D9": "=B9*C8"}, "broken-run S!D9", "=B9*C9"),
        ({"D5": "=B5*C5*1.1", "D6": "=B6*C6*1.1"}, "broken-run S!D5:D6", "=B5*C5"),
        ({"D10": "=SUM(D2:D8)"}, "short-sum S!D10", "=SUM(D2:D9)"),
        ({"D10": "=SUM(D3:D9)"}, "short-sum S!D10", "=SUM(D2:D9)"),
        ({"B10": "=SUM(B2:B6)"}, "short-sum S!B10", "=SUM(B2:B9)"),
        ({"B10": "=SUM(B3:B9)"}, "short-sum S!B10", "=SUM(B2:B9)"),
        ({"D10": None, "G1": "=SUM(D2:D7)/1000"}, "short-sum S!G1", "=SUM(D2:D9)/1000"),
        (
            {"B10": "=SUM(B2:B8)", "C10": "=SUM(C2:C8)", "D10": "=SUM(D2:D8)"},
            "short-sum S!B10:D10",
            "=SUM(B2:B9)",
        ),
        ({"B4": " 40.5", "B10": "=SUM(B2:B9)"}, "number-as-text S!B4", "40.5"),
        ({"F2": 1, "F3": "1.234,5", "F4": "1,234", "F5": "=SUM(F2:F4)"}, "number-as-text S!F3:F4", None),
        ({"F1": 0, "F2": "=D10/F1", "F3": "=F2*2", "F4": "=SUM(F2:F3)"}, "error-value S!F2", None),
        ({"B4": ErrorValue.REF}, "error-value S!B4", None),
        ({"F1": "=IFERROR(#REF!*2,0)"}, "broken-reference S!F1", None),
        ({"F1": "=F2+1", "F2": "=F1+D10", "F3": "=F2"}, "circular-reference S!F1:F2", None),
    ],
)
def test_one_slip_is_one_warning(changes, told, expected):
    book = table(**changes)
    assert said(book) == [told]
    assert findings(book)[0].expected == expected


def test_a_wrong_row_copied_across_a_block_is_one_warning():
    cells = {f"{column}{row}": f"=$A{row}*{column}$1" for column in "BCD" for row in range(2, 9)}
    cells |= {f"{column}5": f"=$A4*{column}$1" for column in "BCD"}
    assert said(book_of({"S": cells})) == ["broken-run S!B5:D5"]


@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({"D2": 4, "D3": 5, "D4": 6}, id="typed history before a forecast"),
        pytest.param({"F2": 2008, **{f"F{r}": f"=F{r - 1}+1" for r in range(3, 10)}}, id="a starting value"),
        pytest.param({"D6": "=SUM(D2:D5)", "D10": "=SUM(D6:D9)"}, id="a subtotal"),
        pytest.param({f"E{r}": f"=SUM(D$2:D{r})" for r in range(2, 10)}, id="a running total"),
        pytest.param({"B1": 2008, "B10": "=SUM(B2:B9)"}, id="a year as heading"),
        pytest.param({"D10": "=SUM(D2:D5)", "D11": "=SUM(D6:D9)"}, id="a sum for each half"),
        pytest.param({"D10": "=SUM(D2:D8)-D9"}, id="the rest in another term"),
        pytest.param({"A3": "2009", "A4": "12"}, id="text that nothing sums"),
        pytest.param({"D5": "=+B5*C5"}, id="another spelling"),
        pytest.param(
            {f"{c}12": 5 if i % 2 else f"={chr(ord(c) + 1)}12*2" for i, c in enumerate("ABCDEF")}, id="turns"
        ),
    ],
)
def test_what_only_looks_like_a_slip_is_quiet(changes):
    assert said(table(**changes)) == []


def test_errors_of_an_unfilled_form_are_one_note():
    book = table(F2="=D2/G2", F3="=D3/G3", H1="=NA()")
    assert (said(book), said(book, Severity.NOTE)) == ([], ["error-value S!H1", "error-value S!F2:F3"])


def test_separate_loops_are_separate_findings_and_notes_when_iterated():
    book = book_of({"S": {"A1": "=A1/2+1", "C1": "=C2/2", "C2": "=C1+1"}})
    loops = ["circular-reference S!A1", "circular-reference S!C1:C2"]
    assert said(book) == loops
    assert said(replace(book, iteration=Iteration()), Severity.NOTE) == loops


def test_a_hidden_row_in_a_total():
    book = table()
    book.sheets["S"].hidden_rows = {4, 30}
    assert said(book) == ["hidden-cells S!D4"]
    skipping = table(D10="=SUBTOTAL(109,D2:D9)")
    skipping.sheets["S"].hidden_rows = {4}
    assert said(skipping) == []


def test_a_hidden_sheet_is_noted_only_if_it_is_read():
    book = book_of({"S": {"A1": "=Rates!A1*2"}, "Rates": {"A1": 3}, "Old": {"A1": 4}})
    book.sheets["Rates"].hidden = book.sheets["Old"].hidden = True
    (finding,) = findings(book)
    assert (finding.kind, finding.message) == ("hidden-sheet", "Reads the hidden sheet Rates.")


def test_links_direct_and_through_a_name_are_one_warning_for_each_file():
    book = book_of({"S": {"A1": "=[1]Grid!A1", "A2": "=Factor*2"}})
    book.external = [ExternalBook("grid.xls", {"Grid": {(1, 1): 0.5}}), ExternalBook("unused.xls")]
    book.names["Factor"] = "[1]Grid!$A$1"
    assert said(book) == ["external-link S!A1:A2"]
    assert "grid.xls" in findings(book)[0].message


def test_settings():
    book = replace(table(), manual_calculation=True, precision_as_displayed=True)
    assert said(book) == ["manual-calculation", "precision-as-displayed"]


def test_the_projects_own_workbooks_get_no_warning():
    paths = sorted((ROOT / "workbooks").rglob("*.xls")) + sorted((ROOT / "workbooks").rglob("*.xls[xm]"))
    assert len(paths) >= 3
    assert {path.name: told for path in paths if (told := said(read_workbook(path)))} == {}


@pytest.mark.parametrize(
    ("name", "told"),
    [("heap_typed_over", "typed-number Calculation!G6"), ("boiler_short_sum", "short-sum Dump!H24")],
)
def test_annex_faults_are_at_the_cells_of_answers_json(name, told):
    assert said(read_workbook(shared(f"annex/{name}.xls"))) == [told]
