"""Each test makes an edit by hand, and the expected changes are that edit."""

import random
from collections import Counter
from copy import deepcopy
from dataclasses import replace

import pytest

from tests.audit.diff.editing import COLUMNS, ROWS, delete, edited, insert, move
from tests.support import book_of
from xlcarbon.audit.diff.changes import Kind, Tolerance
from xlcarbon.audit.diff.compare import compare
from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.address import Area
from xlcarbon.workbook.model import ExternalBook, Formula, Iteration, Table

FUELS = ("coal", "gas", "oil", "peat", "bark", "straw", "coke", "tar")


def model():
    fuel = {"A1": "Fuel", "B1": "Tonnes", "C1": "Factor", "D1": "CO2", "E1": "So far"}
    for row, name in enumerate(FUELS, 2):
        fuel |= {f"A{row}": name, f"B{row}": 100 * row, f"C{row}": row / 4}
        fuel |= {f"D{row}": f"=B{row}*C{row}*Share", f"E{row}": f"=SUM(D$2:D{row})"}
    fuel |= {"A10": "Total", "D10": "=SUM(D2:D9)"}
    summary = {
        "A1": "Share",
        "B1": 0.5,
        "A2": "Emissions",
        "B2": "=Fuel!D10",
        "A3": "Tar",
        "B3": "=Fuel!$B$9",
    }
    book = book_of({"Fuel": fuel, "Summary": summary})
    book.names |= {"Share": "Summary!$B$1", "Tonnes": "Fuel!$B$2:$B$9"}
    return book


def edits(old, new):
    return [change for change in compare(old, new).changes if change.kind is not Kind.RESULT]


def told(old, new):
    return [
        change.message or f"{change.kind} {change.detail} {change.new_cells[0]}" for change in edits(old, new)
    ]


def test_a_workbook_equals_itself():
    assert compare(model(), model()).changes == ()


def test_an_inserted_row_and_a_changed_input_are_two_changes():
    new = edited(insert(model(), "Fuel", ROWS, 5), "Fuel", A5="lignite", B5=7, C5=1, D5="=B5*C5*Share", B8=1)
    structure, change = edits(model(), new)
    assert (structure.detail, structure.new, structure.label) == ("rows-inserted", "Fuel!5:5", "lignite")
    assert len(structure.new_cells) == 4
    assert (str(change.old_cells[0]), str(change.new_cells[0])) == ("Fuel!B7", "Fuel!B8")
    assert (change.kind, change.old, change.new) == (Kind.INPUT, 700, 1)


@pytest.mark.parametrize(
    ("edit", "arguments", "message"),
    [
        (insert, (ROWS, 1), "row 1 of Fuel inserted"),
        (insert, (ROWS, 4, 3), "rows 4:6 of Fuel inserted"),
        (insert, (COLUMNS, 3), "column C of Fuel inserted"),
        (delete, (ROWS, 4, 2), "rows 4:5 of Fuel deleted"),
        (delete, (ROWS, 2), "row 2 of Fuel deleted"),
        (move, (ROWS, 3, 4, 7), "rows 3:4 of Fuel moved to 7:8"),
        (move, (COLUMNS, 1, 1, 4), "column A of Fuel moved to D"),
    ],
)
def test_one_edit_of_lines_is_one_change(edit, arguments, message):
    assert told(model(), edit(model(), "Fuel", *arguments)) == [message]


def test_rows_and_columns_at_once():
    new = edited(
        insert(delete(model(), "Fuel", ROWS, 6), "Fuel", COLUMNS, 2), "Fuel", B1="Unit", B2="t", C3=9
    )
    assert told(model(), new) == [
        "row 6 of Fuel deleted",
        "column B of Fuel inserted",
        "input changed Fuel!C3",
    ]


def test_a_sum_may_grow_over_a_row_inserted_at_its_edge():
    new = edited(insert(model(), "Fuel", ROWS, 10), "Fuel", A10="wax", D10=4, D11="=SUM(D2:D10)")
    assert told(model(), new) == ["row 10 of Fuel inserted"]


def test_a_sum_that_loses_a_row_has_changed_despite_an_insertion():
    new = edited(insert(model(), "Fuel", ROWS, 5), "Fuel", D11="=SUM(D2:D9)")
    assert told(model(), new) == ["row 5 of Fuel inserted", "formula changed Fuel!D11"]


def test_a_reference_turned_to_the_inserted_row_has_changed():
    new = edited(insert(model(), "Fuel", ROWS, 9), "Fuel", A9="wax", B9=3)
    new = edited(new, "Summary", B3="=Fuel!$B$9")
    assert told(model(), new) == ["row 9 of Fuel inserted", "formula changed Summary!B3"]


def test_a_reference_lost_with_its_row_is_reported():
    changes = edits(model(), delete(model(), "Fuel", ROWS, 9))
    assert [(change.old, change.new) for change in changes] == [("Fuel!9:9", None), ("=Fuel!$B$9", "=#REF!")]


def test_a_running_total_filled_through_an_inserted_row():
    def ledger(names):
        cells = {"A1": "start", "C1": 0}
        for row, name in enumerate(names, 2):
            cells |= {f"A{row}": name, f"B{row}": len(name), f"C{row}": f"=C{row - 1}+B{row}"}
        return book_of({"S": cells})

    longer = ledger([*FUELS[:3], "lignite", *FUELS[3:]])
    assert told(ledger(FUELS), longer) == ["row 5 of S inserted"]
    assert told(longer, ledger(FUELS)) == ["row 5 of S deleted"]


def test_a_row_deleted_among_identical_formulas_is_placed_by_their_results():
    data = {f"A{row}": row * row for row in range(1, 9)}
    old = book_of(
        {"Data": data, "S": {f"{column}{row}": f"=Data!$A{row}*2" for column in "AB" for row in range(1, 9)}}
    )
    old.sheets["S"].values = {(row, column): 2.0 * row * row for row, column in old.sheets["S"].formulas}
    assert told(old, delete(old, "S", ROWS, 4)) == ["row 4 of S deleted"]


def test_sorting_a_table_is_one_change():
    def table(names):
        cells = {"A10": "Total", "C10": "=SUM(C1:C8)"}
        for row, name in enumerate(names, 1):
            cells |= {f"A{row}": name, f"B{row}": FUELS.index(name), f"C{row}": f"=B{row}*2"}
        return book_of({"S": cells})

    assert told(table(FUELS), table(FUELS[::-1])) == ["rows 1:8 of S reordered"]


def test_values_that_swap_or_shift_under_their_labels_are_inputs():
    new = edited(model(), "Fuel", **{f"B{row}": 100 * row + 100 for row in range(2, 10)})
    assert Counter(change.kind for change in edits(model(), new)) == {Kind.INPUT: 8}


def test_a_note_below_the_table_is_an_input_and_a_further_record_is_a_row():
    assert told(model(), edited(model(), "Summary", A7="checked")) == ["input added Summary!A7"]
    data = book_of({"S": {"A1": "May", "B1": 1, "A2": "June", "B2": 2}})
    assert told(data, edited(data, "S", A3="July", B3=3)) == ["row 3 of S inserted"]


def test_a_copied_edit_counts_once_even_across_an_inserted_row():
    new = insert(model(), "Fuel", ROWS, 5)
    new = edited(new, "Fuel", **{f"D{row}": f"=B{row}*C{row}" for row in (2, 3, 4, 6, 7, 8, 9, 10)})
    _, change = edits(model(), new)
    assert (change.old, change.new, len(change.new_cells)) == ("=B2*C2*Share", "=B2*C2", 8)


def test_different_edits_side_by_side_stay_apart():
    new = edited(insert(model(), "Fuel", ROWS, 9), "Fuel", D3="=B2*C3*Share", D4="=B6*C4*Share")
    assert told(model(), new)[1:] == ["formula changed Fuel!D3", "formula changed Fuel!D4"]


@pytest.mark.parametrize(
    ("cells", "detail", "old", "new"),
    [
        ({"D3": 112.5}, "typed-over", "=B3*C3*Share", 112.5),
        ({"B3": "=100*3"}, "replaced-input", 300, "=100*3"),
        ({"E9": None}, "removed", "=SUM(D$2:D9)", None),
        ({"B10": "=SUM(Tonnes)"}, "added", None, "=SUM(Tonnes)"),
    ],
)
def test_kinds_of_formula_change(cells, detail, old, new):
    (change,) = compare(model(), edited(model(), "Fuel", **cells)).changes
    assert (change.kind, change.detail, change.old, change.new) == (Kind.FORMULA, detail, old, new)


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("=+SUM( A1:A1 )", "=sum(A1)", True),
        ("='S'!A1*1.0", "=($A$1)*1", True),
        ("=IF(TRUE(),S!A1:S!A2,0)", "=IF(TRUE,A1:A2,0)", True),
        ("=_xlfn.IFERROR(A1,0.1)", "=IFERROR(A1,0.10000000000000001)", True),
        ("=A1-A2-A3", "=A1-(A2-A3)", False),
        ('=A1&"t"', '=A1&"T"', False),
        ("=A1*0.1", "=A1*0.1000001", False),
        ("=SUM(A1:A3)", "=SUM(A1:A30)", False),
        ("=A1", "=T!A1", False),
        ("=A1+(", "=A2+(", False),
    ],
)
def test_spelling_is_no_change_but_meaning_is(old, new, same):
    books = [book_of({"S": {"A1": 1, "C1": formula}, "T": {}}) for formula in (old, new)]
    assert len(edits(*books)) == (not same)


def test_a_whole_column_of_an_xls_is_a_whole_column():
    old, new = (book_of({"S": {"B1": formula}}) for formula in ("=SUM(A1:A65536)", "=SUM(A:A)"))
    assert len(edits(old, new)) == 1
    assert edits(replace(old, format="xls"), new) == []


def test_an_array_formula_differs_from_a_plain_one():
    old = book_of({"S": {"A1": 1, "A2": 2, "B1": "=SUM(A1:A2*2)"}})
    new = deepcopy(old)
    new.sheets["S"].formulas[1, 2] = Formula("SUM(A1:A2*2)", 1, 2, Area("S", 1, 2, 1, 2))
    assert told(old, new) == ["formula changed S!B1"]


def test_sheets_renamed_moved_added_and_removed():
    data, notes = {"A1": "coal", "B1": 2, "A2": "gas", "B2": 3}, {"A1": "draft"}
    old = book_of({"Data": data, "Sum": {"A1": "=SUM(Data!B1:B2)"}, "Map": {"A1": 1}, "Notes": notes})
    new = book_of(
        {"Map": {"A1": 1}, "Fuel use": data, "Sum": {"A1": "=SUM('Fuel use'!B1:B2)"}, "Log": {"C3": 5}}
    )
    assert told(old, new) == [
        "sheet Data renamed to Fuel use",
        "sheet Map moved from tab 3 to tab 1",
        "sheet Notes removed",
        "sheet Log added",
    ]


def test_defined_names():
    new = edited(model(), "Fuel", **{f"D{row}": f"=B{row}*C{row}*Part" for row in range(2, 10)})
    new.names = {
        "Part": "Summary!$B$1",
        "TONNES": "Fuel!$B$2:$B$8",
        "GWP": "21",
        "_xlnm.Print_Area": "Fuel!$A$1",
    }
    assert told(model(), new) == [
        "name Share renamed to Part",
        "name GWP added (=21)",
        "name TONNES redefined",
    ]


def test_hiding_settings_tables_and_links():
    old, new = model(), replace(model(), iteration=Iteration(), manual_calculation=True)
    new.sheets["Summary"].hidden, new.sheets["Fuel"].hidden_rows = True, {3, 4, 50}
    for book, bottom, link in ((old, 9, "C:\\2008\\grid.xls"), (new, 8, "/2009/grid%20v2.xls")):
        book.tables["T"] = Table("T", Area("Fuel", 1, 1, bottom, 2), ("Fuel", "Tonnes"))
        book.external = [ExternalBook(link)]
    assert told(old, new) == [
        "sheet Summary hidden",
        "rows 3:4 of Fuel hidden",
        "table T resized from Fuel!A1:B9 to Fuel!A1:B8",
        "link to grid.xls now leads to grid v2.xls",
        "calculation changed from automatic to manual",
        "iteration changed from off to 100 steps to 0.001",
    ]


def test_tolerances_apply_to_results_and_never_hide_an_input():
    old, new = (book_of({"S": {"A1": value, "B1": "=A1*1000"}}) for value in (1.0, 1.0001))
    assert [(change.kind, change.new) for change in compare(old, new).changes] == [
        (Kind.INPUT, 1.0001),
        (Kind.RESULT, pytest.approx(1000.1)),
    ]
    for tolerance in (Tolerance(relative=1e-3), Tolerance(absolute=0.2)):
        assert [change.kind for change in compare(old, new, tolerance).changes] == [Kind.INPUT]
    with pytest.raises(XlcarbonError, match="tolerance"):
        Tolerance(relative=float("nan"))


@pytest.mark.parametrize(("old", "new"), [(1, True), (5, "5"), (0, None)])
def test_a_value_of_another_type_is_a_change(old, new):
    assert len(edits(*(book_of({"S": {"A1": "x", "B1": value}}) for value in (old, new)))) == 1


def test_saved_results_are_compared_unless_recalculation_is_asked_for():
    old, new = (book_of({"S": {"A1": 2, "B1": "=A1*2"}}) for _ in range(2))
    new.sheets["S"].values[1, 2] = 5.0
    assert [(change.old, change.new) for change in compare(old, new).changes] == [(4, 5)]
    assert compare(old, new, recalculate=True).changes == ()


def test_a_result_that_cannot_be_known_is_reported_as_uncompared():
    book = book_of({"S": {"A1": "=MYMACRO(1)", "A2": "=RAND()"}})
    assert [str(cell) for cell in compare(book, book).uncompared] == ["S!A1", "S!A2"]


def test_a_long_table_in_which_no_row_is_left_unchanged():
    def log(rows, scale):
        cells = {}
        for row, day in enumerate(rows, 1):
            cells |= {f"A{row}": 40000 + day, f"B{row}": day * scale, f"C{row}": f"=B{row}*2"}
        return book_of({"S": cells})

    changes = edits(log(range(1, 601), 1.0), log([*range(1, 301), *range(341, 601)], 1.001))
    assert changes[0].message == "rows 301:340 of S deleted"
    assert Counter(change.kind for change in changes) == {Kind.STRUCTURE: 1, Kind.INPUT: 560}


@pytest.mark.parametrize("seed", range(40))
def test_a_planted_fault_is_found_among_random_insertions(seed):
    rng, old = random.Random(seed), model()
    row = rng.randrange(2, 10)
    new = edited(old, "Fuel", **{f"D{row}": f"=B{row}*C{row + rng.choice((-1, 1))}*Share"})
    for _ in range(3):
        new = insert(
            new,
            rng.choice(("Fuel", "Summary")),
            rng.choice((ROWS, COLUMNS)),
            rng.randrange(1, 9),
            rng.choice((1, 2)),
        )
    (fault,) = [change for change in edits(old, new) if change.kind is not Kind.STRUCTURE]
    assert str(fault.old_cells[0]) == f"Fuel!D{row}"
