"""What a sweep calculates, and what it refuses to. Expected values are hand calculations."""

import pytest

from tests.support import book_of, shared
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.sweep import Gap, Sweep, batch
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import DATA_TABLE, ErrorValue, Formula, Iteration
from xlcarbon.workbook.reader import read_workbook

A1 = Cell("S", 1, 1)


def swept(book, output, values):
    """One output for each value of S!A1, and the record."""
    sweep = Sweep(Calculator(book), [A1], [book.cell(f"S!{output}")])
    return [row[0] for row in sweep.run([value] for value in values)], sweep.record


def sheet(cells, saved=None):
    book = book_of({"S": cells})
    book.sheets["S"].values |= {book.cell(f"S!{at}")[1:]: value for at, value in (saved or {}).items()}
    return book


def test_only_cells_between_input_and_output_are_calculated_for_each_scenario():
    book = sheet({"A1": 1, "B1": "=2+3", "C1": "=A1*B1", "D1": "=C1+1", "E1": "=C1*100"})
    results, record = swept(book, "D1", [1.0, 2.0])
    assert results == [6.0, 11.0]
    assert (set(map(str, record.on_columns)), record.by_rows) == ({"S!C1", "S!D1"}, set())


@pytest.mark.parametrize(
    ("formula", "values", "expected"),
    [
        ("=1/A1", [4.0, 0.0, "x"], [0.25, ErrorValue.DIV0, ErrorValue.VALUE]),
        ("=A1+0.2-0.3", [0.1, 1.8], [0.0, 1.7]),
        ("=ROUND(A1,2)", [1.005, -2.675, 1.004], [1.01, -2.68, 1.0]),
        ("=A1^(1/3)", [-8.0, 8.0], [-2.0, 2.0]),
        ("=SUM(A1:A2)", ["5", 5.0, True], [10.0, 15.0, 10.0]),
        ('=IF(A1="wet",A2,"")', ["WET", "dry"], [10.0, ""]),
        ("=IFERROR(SQRT(A1),-1)", [9.0, -9.0], [3.0, -1.0]),
        ('=INDIRECT("A"&A1)', [1.0, 2.0, 3.0], [1.0, 10.0, 0.0]),
    ],
)
def test_excel_semantics_hold_in_each_scenario(formula, values, expected):
    assert swept(sheet({"A2": 10, "B1": formula}), "B1", values)[0] == expected


def test_a_blank_input_beyond_the_used_cells_is_seen_by_a_whole_column():
    book = book_of({"S": {"A1": 1, "B1": "=SUM(A:A)"}})
    results = Sweep(Calculator(book), [Cell("S", 900, 1)], [Cell("S", 1, 2)]).run([[2.0], [3.0]])
    assert list(results) == [(3.0,), (4.0,)]


def test_dates_count_from_1904_where_the_workbook_does():
    book = sheet({"B1": "=YEAR(A1)"})
    book.date1904 = True
    assert swept(book, "B1", [1.0, 366.0])[0] == [1904.0, 1905.0]


def test_long_chains_and_running_totals():
    cells = {f"A{row}": f"=A{row - 1}+1" for row in range(2, 2001)}
    cells |= {f"B{row}": f"=SUM($A$1:A{row})" for row in range(1, 2001)} | {"C1": "=MAX(B:B)+B1000"}
    assert swept(sheet(cells), "C1", [1.0, 2.0])[0] == [2001000.0 + 500500, 2003000.0 + 501500]


def test_a_batch_that_outgrows_its_memory_is_split(monkeypatch):
    monkeypatch.setattr(batch, "MAX_BATCH_VALUES", 50)
    sizes, start = [], batch.Batch.start
    monkeypatch.setattr(
        batch.Batch, "start", lambda *arguments: sizes.append(arguments[2]) or start(*arguments)
    )
    cells = {f"A{row}": f"=A{row - 1}+1" for row in range(2, 21)} | {"B1": "=IF(A1>0,A20,0)"}
    assert swept(sheet(cells), "B1", map(float, range(16)))[0] == [0.0, *range(20, 35)]
    assert sizes == [16, 8, 4, 4, 4, 4]


def test_a_macro_on_the_way_gives_a_gap_only_where_it_is_needed():
    book = sheet({"B1": "=A1*2", "C1": "=MyMacro(B1)", "D1": "=IF(A1>0,IFERROR(C1,0),7)"}, {"C1": 99.0})
    for values in ([1.0, -1.0], [-1.0, 1.0]):
        results = dict(zip(values, swept(book, "D1", values)[0], strict=True))
        assert results[-1.0] == 7.0
        assert (results[1.0].cell, "MYMACRO is a macro" in results[1.0].reason) == (Cell("S", 1, 3), True)


def test_a_macro_off_the_way_keeps_its_saved_value_and_is_reported():
    results, record = swept(
        sheet({"B1": 3, "C1": "=MyMacro(B1)", "D1": "=A1*C1"}, {"C1": 5.0}), "D1", [1.0, 2.0]
    )
    assert (results, list(record.assumed)) == ([5.0, 10.0], [Cell("S", 1, 3)])


@pytest.mark.parametrize("formula", ['=MyMacro(INDIRECT("A1"))', "=MyMacro(B2)", "=C2"])
def test_what_may_depend_on_an_input_out_of_sight_is_a_gap(formula):
    book = sheet({"B2": "=MyMacro(A1)", "C1": formula, "D1": "=C1+1"}, {"B2": 1.0, "C1": 5.0, "C2": 5.0})
    book.sheets["S"].formulas[2, 3] = Formula("TABLE(,A5)", 2, 3, Area("S", 2, 3, 2, 3), problem=DATA_TABLE)
    assert [type(item) for item in swept(book, "D1", [1.0, 2.0])[0]] == [Gap, Gap]


def test_a_loop_is_iterated_if_the_workbook_does_and_a_gap_if_not():
    book = sheet({"B1": "=A1+C1", "C1": "=B1/2", "D1": "=C1*1"}, {"B1": 2.0, "C1": 1.0})
    gap, _ = swept(book, "D1", [1.0, 3.0])[0]
    assert "circular reference, and iterative calculation is off" in gap.reason
    book.iteration = Iteration(100, 1e-12)
    assert swept(book, "D1", [1.0, 3.0])[0] == pytest.approx([1.0, 3.0])


def test_the_ipcc_waste_model_runs_wholly_on_columns():
    book = read_workbook(shared("corpus/real/ipcc2006_waste_model.xls"))
    inputs, output = [book.cell("Parameters!E23"), book.cell("Parameters!E27")], book.cell("Results!O71")
    calculator, rows = Calculator(book), [[book.value(cell) for cell in inputs], [0.61, 0.09]]
    sweep = Sweep(calculator, inputs, [output])
    (as_saved,), (other,) = sweep.run(rows)
    # Excel's saved result, then the calculator's.
    assert as_saved == pytest.approx(book.value(output), rel=1e-12)
    assert other == calculator.scenario(dict(zip(inputs, rows[1], strict=True))).value(output)
    assert not sweep.record.by_rows


def test_a_range_over_the_whole_sheet_is_not_walked_cell_by_cell():
    cells = {"XFD1048576": 2, "B1": "=SUM(C1:XFD1048576)+A1", "B2": "=MYMACRO(C1:XFD1048576)", "B3": "=B1+B2"}
    assert swept(sheet(cells, {"B2": 100.0}), "B3", [1.0, 5.0])[0] == [103.0, 107.0]
