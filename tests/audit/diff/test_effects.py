"""Prices in tonnes, against ../shared/annex/answers.json and hand calculations on the heap workbook."""

import json

import pytest

from tests.audit.diff.editing import COLUMNS, ROWS, delete, edited, insert
from tests.support import ROOT, book_of, shared
from xlcarbon.audit.diff.changes import Kind
from xlcarbon.audit.diff.compare import compare
from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.reader import read_workbook

# A MWh used by the project costs the registered grid factor.
GRID_FACTOR = 1.227


@pytest.fixture(scope="module")
def heap():
    return read_workbook(ROOT / "workbooks/annex/heap.xls")


def prices(old, new):
    diff = compare(old, new, recalculate=True)
    return [change.impact_tco2e for change in diff.changes if change.kind is not Kind.RESULT]


@pytest.mark.parametrize(
    "name",
    [
        "heap_typed_over",
        "bark_wrong_year",
        "bark_rounded_k",
        "bark_latent_min",
        "boiler_short_sum",
        "boiler_gwp_25",
    ],
)
def test_each_annex_fault_is_one_change_at_its_price(name):
    answer = json.loads(shared("annex/answers.json").read_text())[f"{name}.xls"]
    diff = compare(*(read_workbook(shared(f"annex/{each}.xls")) for each in (answer["model"], name)))
    (change,) = [change for change in diff.changes if change.kind is not Kind.RESULT]
    assert list(map(str, change.new_cells)) == answer["cells"]
    assert change.impact_tco2e == pytest.approx(answer["impact_tco2e"], abs=0.01)
    assert diff.reductions.new == pytest.approx(answer["total_tco2e"], abs=0.01)


def test_changes_are_priced_apart_across_inserted_rows(heap):
    new = insert(insert(heap, "Calculation", ROWS, 6), "Monitoring data", ROWS, 6)
    new = edited(new, "Monitoring data", E9=83.1 + 100)
    new = edited(new, "Calculation", F9="='Monitoring data'!F9*Constants!$E$8*2")
    assert prices(heap, new) == [
        None,
        None,
        pytest.approx(-100 * GRID_FACTOR),
        pytest.approx(-77.4 * GRID_FACTOR),
    ]


def test_a_month_that_comes_or_goes_is_worth_its_reductions(heap):
    september = heap.value(heap.cell("Calculation!G14"))
    shorter = delete(heap, "Calculation", COLUMNS, 7)
    assert prices(heap, shorter) == [pytest.approx(-september)]
    assert prices(shorter, heap) == [pytest.approx(september)]


def test_a_new_factor_is_priced_once_at_the_formula_that_uses_it(heap):
    new = edited(heap, "Constants", G8=2)
    new = edited(new, "Calculation", E8="='Monitoring data'!E8*Constants!$E$8*Constants!G8")
    assert prices(heap, new) == [None, pytest.approx(-83.1 * GRID_FACTOR)]


def test_a_redefined_name(heap):
    old, new = (edited(heap, "Calculation", E8="='Monitoring data'!E8*Grid") for _ in range(2))
    old.names["Grid"], new.names["Grid"] = "Constants!$E$8", "Constants!$E$8+1"
    assert prices(old, new) == [pytest.approx(-83.1)]


def test_a_typed_over_total(heap):
    claimed = heap.value(heap.cell("Calculation!J14"))
    assert prices(heap, edited(heap, "Calculation", J14=claimed + 500)) == [pytest.approx(500)]


def test_no_price_where_the_total_rests_on_a_saved_value(heap):
    old = edited(heap, "Calculation", E10="=MYMACRO(E8,E9)")
    old.sheets["Calculation"].values[10, 5] = 224.0
    assert prices(old, edited(old, "Monitoring data", E8=1)) == [None]


def test_an_unknown_workbook_has_no_prices_and_a_wrong_model_is_refused():
    old, new = book_of({"S": {"A1": 1}}), book_of({"S": {"A1": 2}})
    assert compare(old, new).reductions is None
    with pytest.raises(XlcarbonError, match="no total of the heap model"):
        compare(old, new, model="heap")
