"""Saved values, scenarios, loops and what is unchecked. Expected values are hand calculations."""

from datetime import date

import pytest

from tests.formula.support import HOME, calculator_of, make_array, reason, result, values
from tests.support import book_of
from xlcarbon.formula import operators
from xlcarbon.formula.calculator import Calculator, same_value
from xlcarbon.workbook.address import Area, Cell, parse_a1
from xlcarbon.workbook.model import ErrorValue, Formula, Iteration

A1, A2, A3, A4 = (Cell("S", row, 1) for row in range(1, 5))


def saved_book(cells, **saved):
    book = book_of({"S": cells})
    book.sheets["S"].values |= {parse_a1(address): value for address, value in saved.items()}
    return book


def test_from_saved_finds_where_a_difference_starts():
    calculator = Calculator(saved_book({"A1": 2, "A2": "=A1*3", "A3": "=A2+1"}, A2=60.0, A3=61.0))
    assert (calculator.from_saved(A2), calculator.from_saved(A3)) == (6, 61)
    assert calculator.value(A3) == 7
    assert calculator.excuse(A2) is None


def test_scenarios_pin_inputs_and_formulas_and_leave_the_workbook_alone():
    calculator = Calculator(book_of({"S": {"A1": 2, "A2": "=A1*3", "A3": "=A2+1"}}))
    pinned = calculator.scenario({A1: 5, A2: 100.0})
    assert (pinned.value(A3), pinned.own_value(A2), pinned.value(A2)) == (101, 15, 100)
    assert pinned.scenario(formulas={A2: "=A1^2"}).value(A3) == 26
    assert calculator.scenario({A1: None}).value(A3) == 1
    assert calculator.value(A3) == 7


def test_a_pin_beyond_the_used_area_is_seen_by_whole_columns():
    calculator = Calculator(book_of({"S": {"A1": "=SUM(B:B)", "B1": 1}}))
    assert calculator.scenario({Cell("S", 900, 2): 2.0}).value(A1) == 3


def test_a_scenario_calculates_only_what_is_asked_of_it():
    scenario = Calculator(book_of({"S": {"A1": "=Macro()", "A2": "=1"}})).scenario()
    assert (scenario.value(A2), dict(scenario.unchecked)) == (1, {})
    scenario.value(A1)
    assert list(scenario.unchecked) == [A1]


def test_copies_share_one_tree():
    calculator = Calculator(book_of({"S": {"A1": "=B1*$C$1", "A2": "=B2*$C$1", "A3": "=B3*$C$2", "A4": 1}}))
    assert calculator.tree(A1) is calculator.tree(A2)
    assert calculator.tree(A1) != calculator.tree(A3)
    assert calculator.tree(A4) is None


def test_precedents_go_through_names_and_tell_of_dynamic_references():
    book = book_of({"S": {"A1": "=Total+B1+B1", "A2": "=Moving", "C9": 1}})
    book.names |= {"Total": "SUM(S!$C:$C)+Total", "Moving": "OFFSET(S!$B$1,1,1)"}
    calculator = Calculator(book)
    assert calculator.precedents(A1) == [Area("S", 1, 3, 9, 3), Area("S", 1, 2, 1, 2)]
    assert [calculator.has_dynamic_references(cell) for cell in (A1, A2)] == [False, True]


def test_downstream_of_an_unchecked_cell_its_saved_value_is_used():
    calculator = Calculator(saved_book({"A1": "=Macro(1)", "A2": "=A1*2", "A3": "=1"}, A1=21.0))
    assert calculator.calculate_all() == {A1: 21, A2: 42, A3: 1}
    assert list(calculator.unchecked) == [A1]
    assert [calculator.rests_on_saved(cell) for cell in (A2, A3)] == [True, False]


def test_without_a_saved_value_the_cells_downstream_are_unchecked_too():
    calculator = Calculator(
        book_of({"S": {"A1": "=Macro(1)", "A2": "=IFERROR(A1,0)", "A3": "=COUNT(A1:A2)"}})
    )
    assert calculator.value(A3) is None
    assert calculator.value(A2) is None
    assert "S!A1" in calculator.unchecked[A3]
    assert "MACRO" in calculator.unchecked[A2]


@pytest.mark.parametrize(
    ("formula", "why"),
    [
        ("=IFERROR(Macro(),0)", "macro or add-in"),
        ("=ISERROR(_xll.Price(1))", "macro or add-in"),
        ("=[1]!Macro(1)", "linked name"),
        ("=1+", "cannot be read"),
        ("=ROUND(1,2,3)", "does not take 3 arguments"),
        ("=Gone!A1", "no worksheet 'Gone'"),
        ('=INFO("osversion")', "computer"),
        ('=CELL("width",A1)', "formatting"),
        ('=INDIRECT("[other.xlsx]S!A1")', "another workbook"),
        ('=CONVERT(1,"furlong","m")', "furlong"),
        ("=SUM(SEQUENCE(1E6,1E4))", "over the limit"),
        ("=SUMPRODUCT(ROW(A:A)*COLUMN(1:1))", "over the limit"),
        ("=" + "(" * 101 + "1" + ")" * 101, "nested more than 100"),
        ("=" + "-" * 5000 + "1", "nested more than 100"),
        ("=" + "1+" * 20_000 + "1", "longer than"),
        ('=REGEXTEST("a","((a{999}){999}){999}")', "repeats too much"),
    ],
    ids=lambda text: text[:30],
)
def test_what_cannot_be_calculated_is_unchecked_with_a_reason(formula, why):
    assert why in reason(formula)


def test_a_macro_in_a_branch_not_taken_does_no_harm():
    assert result("=IF(TRUE,1,Macro())") == 1


def test_a_data_table_is_unchecked_in_every_cell():
    book = saved_book({}, A1=1.0, A2=2.0)
    book.sheets["S"].formulas[1, 1] = Formula(
        "TABLE(,B1)", 1, 1, Area("S", 1, 1, 2, 1), problem="a data table"
    )
    calculator = Calculator(book)
    assert calculator.calculate_all() == {A1: 1, A2: 2}
    assert dict(calculator.unchecked) == {A1: "a data table", A2: "a data table"}


def test_an_array_formula_over_a_whole_sheet_is_refused():
    calculator = Calculator(make_array(book_of({"S": {"A1": "=1"}}), "S!A1:XFD1048576"))
    assert calculator.calculate_all() == {A1: None}
    assert "more than 4,200,000 cells" in calculator.unchecked[A1]


def test_a_fault_of_ours_is_unchecked_and_no_error_value(monkeypatch):
    monkeypatch.setattr(operators.math, "pow", lambda *_: [][0])
    assert "IndexError" in reason("=IFERROR(2^3,0)")


def test_text_past_excels_limit_is_an_error():
    assert result('=REPT("ab",1E9)') == result('=REPT("a",30000)&REPT("a",30000)') == "#VALUE!"


def test_many_wildcards_do_not_take_exponential_time():
    assert result('=COUNTIF(M1,REPT("*a",40)&"b")', {"M1": "a" * 200}) == 0


@pytest.mark.parametrize("first", [A1, A2, A3, A4])
def test_a_circular_reference_is_unchecked_wherever_it_is_entered(first):
    cells = {"A1": "=A2+A3", "A2": "=A1", "A3": "=A1+B1", "A4": "=A1+1", "B1": "=2"}
    calculator = Calculator(saved_book(cells, A1=7.0))
    calculator.value(first)
    assert calculator.calculate_all()[A4] == 8
    assert calculator.circular == set(calculator.unchecked) == {A1, A2, A3}


def test_a_cell_between_two_loops_is_in_neither():
    calculator = Calculator(book_of({"S": {"A1": "=A1+A2", "A2": "=A3+1", "A3": "=A3"}}))
    assert calculator.calculate_all()[A2] == 1
    assert calculator.circular == {A1, A3}


def test_a_long_loop():
    calculator = Calculator(book_of({"S": {f"A{row}": f"=A{row % 3000 + 1}" for row in range(1, 3001)}}))
    calculator.value(A1)
    assert len(calculator.circular) == 3000


def test_iteration_reaches_the_fixed_point():
    # A fee of a fifth of the total with the fee: 100 / (1 - 0.2).
    book = book_of({"S": {"A1": 100, "A2": "=0.2*A3", "A3": "=SUM(A1:A2,B1:B20)", "A4": "=A3*2"}})
    book.iteration = Iteration()
    calculator = Calculator(book)
    assert calculator.value(A4) == pytest.approx(250, rel=1e-12)
    assert (calculator.circular, dict(calculator.unchecked)) == ({A2, A3}, {})
    assert "iteration" in calculator.excuse(A2)
    assert A4 in calculator.doubtful
    assert calculator.scenario({A1: 8.0}).value(A3) == pytest.approx(10, rel=1e-12)


def test_iteration_stops_at_the_workbooks_count():
    book = saved_book({"A1": "=A1+1"}, A1=10.0)
    book.iteration = Iteration(count=7)
    assert values(book, "S!A1") == [17]


def test_volatile_results_are_marked_downstream_and_alike_in_every_scenario():
    cells = {"A1": "=RAND()", "A2": "=SUM(A1:A1,B1:B20)", "A3": "=RAND()-RAND()", "A4": "=IF(TRUE,1,NOW())"}
    calculator = Calculator(book_of({"S": cells}))
    results = calculator.calculate_all()
    assert set(calculator.volatile) == {A1, A2, A3}
    assert 0 <= results[A1] < 1
    assert results[A3] != 0
    assert calculator.scenario().value(A2) == results[A1]


def test_a_remembered_range_passes_on_its_doubts():
    calculator = Calculator(
        book_of({"S": {"A1": "=MATCH(2,B1:B20)", "A2": "=MATCH(3,B1:B20)", "B1": "=RAND()"}})
    )
    calculator.calculate_all()
    assert {A1, A2} < set(calculator.volatile)


def test_the_clock_and_chance():
    assert abs(result("=TODAY()") - (date.today() - date(1899, 12, 30)).days) <= 1
    assert 0 <= result("=NOW()-TODAY()") < 1
    assert result("=RANDBETWEEN(2.5,3.5)+SUM(RANDARRAY(2,2,1,1,TRUE))") == 7


@pytest.mark.parametrize(
    ("formula", "why"),
    [
        ("=TODAY()", "time"),
        ('=CELL("filename",A1)', "computer"),
        ('="Factor "&D2', "locale"),
        ('="2.5"*2', "locale"),
        ('=TEXT(F2,"aaaa")', "locale"),
        ("=Undefined", "does not define"),
        ("=IRR(E2:E6)", "by trial"),
        ("=Macro()", "macro"),
    ],
)
def test_a_difference_that_is_not_the_workbooks_fault_has_an_excuse(formula, why):
    assert why in calculator_of(formula).excuse(HOME)


@pytest.mark.parametrize(
    ("saved", "calculated", "same"),
    [
        (1e12, 1e12 + 100, True),
        (1e12, 1e12 + 10_000, False),
        (0.0, 1e-12, True),
        (0.0, 1e-8, False),
        (1.0, True, False),
        (1.0, "1", False),
        ("a", "A", False),
        ("a\r\nb", "a\nb", True),
        ("a\n", "a", False),
        (None, 0.0, False),
        (ErrorValue.NA, ErrorValue.NA, True),
        (ErrorValue.NA, ErrorValue.VALUE, False),
        (ErrorValue.VALUE, ErrorValue.SPILL, True),
    ],
)
def test_same_value(saved, calculated, same):
    assert same_value(saved, calculated) is same


def test_ranges_that_grow_or_shrink_from_row_to_row():
    last, cells = 700, {}
    formulas = {
        "C": "=SUM(A$1:A{0})",
        "D": "=SUM(A{0}:A$700)",
        "E": "=COUNTIF(B$1:B{0},B{0})",
        "F": "=SUMIF(B$1:B{0},B{0},A$1:A{0})",
        "G": "=MATCH(A{0},A$1:A{0},0)",
        "H": '=MAX(A$1:A{0})+COUNTIFS(B:B,B{0},A:A,">"&A{0})',
        "I": "=A{0}-MEDIAN(A:A)",
    }
    for row in range(1, last + 1):
        cells |= {f"A{row}": row, f"B{row}": f"kind {row % 7}"}
        cells |= {f"{column}{row}": text.format(row) for column, text in formulas.items()}
    results = Calculator(book_of({"S": cells})).calculate_all()
    for row in range(1, last + 1):
        alike = range(row, 0, -7)
        expected = [sum(range(row + 1)), sum(range(row, last + 1)), len(alike), sum(alike), row]
        expected += [row + (last - row) // 7, row - 350.5]
        assert [results[Cell("S", row, column)] for column in range(3, 10)] == expected


def test_a_column_statistic_is_not_shared_between_columns():
    cells = {"A2": 1, "B2": 2, "A1": "=SUM(A$2:A$9)", "B1": "=SUM(B$2:B$9)"}
    assert values(book_of({"S": cells, "T": cells | {"A2": 5}}), "S!A1", "S!B1", "T!A1") == [1, 2, 5]


def test_a_rate_is_excused_only_if_it_is_close_or_not_the_only_one():
    # 110 a period after 100 is 10 %. Flows of -100, 230 and -132 balance at both 10 % and 20 %.
    cells = {"A1": "=IRR({-100,110})", "A2": "=IRR({-100,110})", "A3": "=IRR({-100,230,-132})"}
    calculator = Calculator(saved_book(cells, A1=0.1000001, A2=0.08, A3=0.2))
    assert [bool(calculator.excuse(cell)) for cell in (A1, A2, A3)] == [True, False, True]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        # Row n + 1 holds the day n and the amount 2n, so days 1 to n add up to n(n + 1).
        ('SUMIF(A:A,"<=500",B:B)', 500 * 501),
        ('SUMIF(A:A,">500",B:B)', 600 * 601 - 500 * 501),
        ('SUMIF(A:A,"<1",B:B)', 0),
        ('SUMIFS(B:B,A:A,">10",A:A,"<=400")', 400 * 401 - 10 * 11),
        ('SUMIFS(B:B,A:A,">400",A:A,"<=10")', 0),
        ('SUMIFS(B:B,A:A,"<=400",B:B,8)', 8),
        ('COUNTIFS(A:A,">=10",A:A,"<400")', 390),
        ('AVERAGEIF(A:A,"<=500",B:B)', 501),
        ('MAXIFS(B:B,A:A,"<300")', 598),
    ],
)
def test_conditional_sums_over_a_sorted_column(formula, expected):
    cells = {"A1": "Day", "B1": "Amount", "D1": f"={formula}"}
    for day in range(1, 601):
        cells |= {f"A{day + 1}": day, f"B{day + 1}": 2 * day}
    assert Calculator(book_of({"S": cells})).value(Cell("S", 1, 4)) == expected
