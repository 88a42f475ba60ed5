import pytest

from tests.layouts.annex import TOTALS, addresses, annex, check
from tests.layouts.render import save_results
from tests.support import book_of
from xlcarbon.audit.check.materiality import materiality
from xlcarbon.audit.check.result import CellCounts
from xlcarbon.equations import Period
from xlcarbon.workbook.model import ErrorValue


def overwrite(book, address, value):
    """Change what is stored in a cell, and recalculate nothing."""
    cell = book.cell(address)
    book.sheets[cell.sheet].values[cell[1:]] = value
    return book


def chain():
    return save_results(book_of({"S": {"A1": 2, "A2": "=A1*3", "A3": "=A2+1", "A4": "=A3*A3"}}))


def test_a_difference_is_reported_where_it_starts():
    result = check(overwrite(chain(), "S!A1", 5.0))
    assert [
        (each.kind, addresses(each), each.found, each.expected, each.inherited) for each in result.findings
    ] == [("saved-result", ["S!A2"], "6", "15", 2)]
    assert (result.status, result.cells, result.model) == ("fail", CellCounts(3, 0, 3, 0), None)


def test_an_altered_result_does_not_accuse_the_cells_that_read_it():
    result = check(overwrite(chain(), "S!A3", 8.0))
    assert ([addresses(each) for each in result.findings], result.cells) == (
        [["S!A3"]],
        CellCounts(3, 2, 1, 0),
    )


def test_an_altered_total_is_priced():
    (finding,) = check(overwrite(annex("heap"), "Calculation!J14", 1_100_000.0)).findings
    assert (addresses(finding), finding.impact_tco2e) == (
        ["Calculation!J14"],
        pytest.approx(1_100_000 - TOTALS["heap"]),
    )


def test_an_input_changed_without_recalculation_is_one_finding():
    result = check(overwrite(annex("bark"), "Monitoring data!E8", 5_000_000.0))
    (finding,) = result.findings
    assert addresses(finding) == ["Calculation!E5", "Calculation!E11"]
    assert "Monitoring data!E8 may have been changed" in finding.message
    assert finding.impact_tco2e == pytest.approx(result.model.claimed - result.model.recalculated)


@pytest.mark.parametrize("placeholder", [None, 0.0])
def test_a_workbook_that_was_never_calculated_is_unchecked_but_cross_checked(placeholder):
    book = annex("heap")
    for cell in list(book.formula_cells()):
        overwrite(book, str(cell), placeholder)
    result = check(book)
    assert (result.status, result.cells, result.findings) == ("incomplete", CellCounts(51, 0, 0, 51), ())
    assert (result.model.proven, result.model.claimed) == (51, pytest.approx(TOTALS["heap"]))


def test_what_cannot_be_calculated_is_unchecked_and_what_follows_agrees():
    book = book_of({"S": {"A1": "=MyMacro(1)", "A2": "=A1*2", "B1": "=TODAY()", "B2": "=B1+1"}})
    for address, value in {"S!A1": 4.0, "S!A2": 8.0, "S!B1": 40_000.0, "S!B2": 40_001.0}.items():
        overwrite(book, address, value)
    result = check(book)
    assert (result.status, result.cells) == ("incomplete", CellCounts(4, 2, 0, 2))
    assert sorted(str(cell) for cells in result.unchecked.values() for cell in cells) == ["S!A1", "S!B1"]


@pytest.mark.parametrize(
    ("rule", "tonnes", "periods", "percent"),
    [
        ("ji", 199_999, [Period(2008), Period(2009)], 5),
        ("ji", 200_000, [Period(2008), Period(2009)], 2),
        ("ji", 9_000, [Period(2012, 7)], 2),
        ("cdm", 500_000, [Period(2008)], 0.5),
        ("cdm", 300_001, [Period(2008)], 1),
        ("cdm", 300_000, [Period(2008)], 2),
        ("cdm-small", 1, [Period(2008)], 5),
        ("cdm-micro", 1, [Period(2008)], 10),
        ("0.1%", 1, [Period(2008)], 0.1),
    ],
)
def test_materiality_goes_by_the_reductions_in_a_year(rule, tonnes, periods, percent):
    assert materiality(rule, tonnes, tuple(periods)).percent == percent


@pytest.mark.parametrize(
    ("formula", "saved", "counts"),
    [
        ("=1>2", 0.0, CellCounts(1, 1, 0, 0)),
        ("=1>2", 1.0, CellCounts(1, 0, 1, 0)),
        ("=1/0", ErrorValue.NA, CellCounts(1, 0, 0, 1)),
        ("=1/0", 5.0, CellCounts(1, 0, 1, 0)),
        ("=ERROR.TYPE(#VALUE!)", 9.0, CellCounts(1, 0, 0, 1)),
    ],
)
def test_how_other_programs_save_logicals_and_errors_is_no_fault(formula, saved, counts):
    assert check(overwrite(book_of({"S": {"A1": formula}}), "S!A1", saved)).cells == counts
