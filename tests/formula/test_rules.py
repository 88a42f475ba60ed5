"""Where other engines go wrong. Expected values are hand calculations by Excel's rules."""

import pytest

from tests.formula.support import HOME, calculator_of, make_array, reason, result, values
from tests.support import book_of
from xlcarbon.formula import compiler
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import ErrorValue, ExternalBook, Formula, Table


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=G5", 0.0),
        ('=G5&""', ""),
        ('=AND(G5=0,G5="",G5=FALSE)', True),
        ("=VLOOKUP(2011,B2:G6,6)", 0.0),
        ("=VLOOKUP(2010.5,B2:C6,2,)", "#N/A"),
        ("=VLOOKUP(2010.5,B2:C6,2)", 45.0),
        ("=ROUND(1.005,2)", 1.01),
        ("=ROUND(-2.675,2)", -2.68),
        ("=INT((0.1+0.7)*10)", 8.0),
        ("=0.5-0.4-0.1", 0.0),
        ("=(0.5-0.4-0.1)", 0.5 - 0.4 - 0.1),
        ("=SUM(0.5,-0.4,-0.1)", 0.0),
        ("=1E-20-0", 1e-20),
        ("=0.1+0.2=0.3", True),
        ("=-2^2", 4.0),
        ("=0-2^2", -4.0),
        ("=2^3^2", 64.0),
        ("=2^-1", 0.5),
        ("=50%^2", 0.25),
        ("=(-8)^(1/3)", -2.0),
        ("=(-8)^0.5", "#NUM!"),
        ("=0^0", "#NUM!"),
        ("=1E308*10", "#NUM!"),
        ("=1+2&3", "33"),
        ("=+A2", "coal"),
        ("=-A2", "#VALUE!"),
        ("=G3+G4", 3.0),
        ("=1/0+NA()", "#DIV/0!"),
        ('=AND(1E9<"a","z"<FALSE,"a"<"B","a"="A","é"<"f")', True),
        ('=1/3&" "&1E21&" "&1E-5&" "&TRUE', "0.333333333333333 1E+21 0.00001 TRUE"),
        ("=A1:A2 B1:B2", "#NULL!"),
    ],
)
def test_operators_blanks_and_rounding(formula, expected):
    actual = result(formula)
    assert (actual, type(actual)) == (expected, type(expected))


def test_approximate_lookups_skip_blanks_errors_and_text():
    column = {"M1": 1, "M2": 2, "M4": "=1/0", "M5": "note", "M7": 9}
    assert [result(f"=MATCH({wanted},M1:M9)", column) for wanted in (0, 2, 8, 10)] == ["#N/A", 2, 2, 7]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=C2:C6", 80.5),
        ("=C:C*2", 161),
        ("=C4:C6", "#VALUE!"),
        ("=SUM(C2:C6*2)", 161),
        ("=LEN(A2:A6)", 4),
        ("=SUM({1,2}*2)", 6),
        ("=SUMPRODUCT(C2:C3*2)", 401),
        ("=SUMPRODUCT(IF(C2:C6>100,1,0))", 0),
        ("=SUMPRODUCT(IF(TRUE,C2:C3))", 200.5),
        ("=SUM(ROW(A4:A6))", 4),
        ('=INDEX(INDIRECT("C"&B2:B6-2005),1)', 45),
    ],
)
def test_an_ordinary_formula_intersects_ranges_with_its_own_row(formula, expected):
    assert result(formula) == expected


def test_an_array_formula_repeats_pads_and_does_not_intersect():
    cells = {"A1": 1, "A2": 2, "C1": "=A1:A2*10", "F1": "=SUM(A1:A2*10)", "G1": "=D2+1"}
    book = make_array(make_array(book_of({"S": cells}), "S!C1:D3"), "S!F1")
    assert values(book, "S!G1", "S!C1", "S!D1", "S!C3", "S!F1") == [21, 10, 10, ErrorValue.NA, 30]


def test_a_dynamic_array_shrinks_but_cannot_outgrow_its_saved_range():
    cells = {"A1": 3, "B1": "=SEQUENCE(A1)", "B5": "in the way", "C1": "=SUM(_xlfn.ANCHORARRAY(B1))"}
    book = make_array(book_of({"S": cells}), "S!B1:B3", dynamic=True)
    size, first, last, total = map(book.cell, ("S!A1", "S!B1", "S!B3", "S!C1"))
    calculator = Calculator(book)
    fewer, more, blocked = (calculator.scenario({size: count}) for count in (2, 4, 5))
    assert (calculator.value(total), fewer.value(total), fewer.value(last)) == (6, 3, None)
    assert more.value(first) is None
    assert "S!B1:B4" in more.unchecked[first]
    assert blocked.value(first) is ErrorValue.SPILL


def test_log10_is_not_a_cell_when_a_shared_formula_moves():
    book = book_of({"S": {"A1": 10, "A2": 1000}})
    shared = Formula("LOG10(A1)", 1, 2)
    book.sheets["S"].formulas |= {(1, 2): shared, (2, 2): shared}
    assert values(book, "S!B1", "S!B2") == [1, 3]


def test_whole_columns_are_clipped_to_the_used_area_but_keep_their_size():
    assert calculator_of("=SUM(C:C)").precedents(HOME) == [Area("S", 1, 3, 6, 3)]
    assert result("=ROWS(C:C)") == 1_048_576
    assert result('=SUMPRODUCT(--(A:A=""))') == 1_048_570
    assert result("=SUM(2:2)") == pytest.approx(2008 + 120 + 2.4 - 1000 + 39448 + 1)


def test_a_stray_far_cell_does_not_make_a_sum_read_the_whole_sheet():
    book = book_of({"S": {"A1": "=SUM(Data!A:XFD)"}, "Data": {"A1": 1, "B2": "=A1", "XFD1048576": 5}})
    assert values(book, "S!A1") == [7]


def test_a_loop_through_a_branch_not_taken_is_no_loop():
    book = book_of({"S": {"A1": True, "B1": "=IF(A1,5,C1)", "C1": "=IF(A1,B1*2,1)"}})
    calculator = Calculator(book)
    assert list(calculator.calculate_all().values()) == [5, 10]
    assert not calculator.circular


def test_long_chains_need_no_deep_recursion():
    cells = {f"A{row}": f"=IF(TRUE,SUM(A{row + 1}),0)+1" for row in range(1, 5000)}
    assert values(book_of({"S": cells}), "S!A1") == [4999]
    assert result("=" + "+".join(["C2"] * 2500)) == 300_000


def test_a_chain_of_deeply_nested_formulas_needs_none_either():
    cells = {f"A{row}": "=" + "IF(TRUE," * 60 + f"A{row + 1}+1" + ")" * 60 for row in range(1, 60)}
    assert values(book_of({"S": cells}), "S!A1") == [59]


def table_book(formulas):
    cells = {
        "A1": "Fuel",
        "B1": "t [wet]",
        "C1": "CO2",
        "A2": "coal",
        "B2": 2,
        "A3": "gas",
        "B3": 3,
        "B4": 50,
    }
    book = book_of({"S": cells | formulas})
    book.tables["Fuels"] = Table("Fuels", Area("S", 1, 1, 4, 3), ("Fuel", "t [wet]", "CO2"), totals_rows=1)
    return book


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=[t '[wet']]*2", 6),
        ("=[@[t '[wet']]]*2", 6),
        ("=Fuels[[#This Row],[fuel]]", "gas"),
        ("=SUM(Fuels[t '[wet']])", 5),
        ("=Fuels[[#Totals],[t '[wet']]]", 50),
        ("=Fuels[#Headers]", "CO2"),
        ("=COUNTA(Fuels[[#All],[Fuel]:[t '[wet']]])", 7),
        ("=ROWS(Fuels)", 2),
        ('=ROWS(INDIRECT("Fuels[[#Headers],[#Data]]"))', 3),
        ("=Fuels[Lost]", ErrorValue.REF),
    ],
)
def test_structured_references_inside_their_table(formula, expected):
    assert values(table_book({"C3": formula}), "S!C3") == [expected]


def test_references_across_sheets():
    sheets = {"Jan": {"A1": 1}, "Feb 09": {"A1": 2}, "Mar": {"A1": 4}}
    book = book_of(
        {**sheets, "All": {"A1": "=SUM(Jan:Mar!A1)", "A2": "=SUM('feb 09:Mar'!A1:B2)", "A3": "=Jan:Mar!A1"}}
    )
    assert values(book, "All!A1", "All!A2", "All!A3") == [7, 6, ErrorValue.REF]


def test_names_by_scope_and_relative_to_their_user():
    book = book_of(
        {"S": {"A1": 1, "A2": "=rate", "A3": "=T!Rate", "A4": "=Above+Twice"}, "T": {"A1": "=RATE"}}
    )
    book.names |= {"Rate": "5", "Above": "S!A1048576", "Twice": "2*Rate"}
    book.sheets["T"].names["Rate"] = "S!$A$1+6"
    assert values(book, "S!A2", "S!A3", "T!A1", "S!A4") == [5, 7, 7, 17]


def test_indirect_follows_a_relative_name_to_each_cell():
    book = book_of({"S": {"A1": 1, "A2": 2, "B1": '=INDIRECT("Left")', "B2": '=INDIRECT("Left")'}})
    book.names["Left"] = "S!XFD1"
    assert values(book, "S!B1", "S!B2") == [1, 2]


def test_links_use_the_values_stored_in_the_file():
    book = book_of(
        {"S": {"A1": "=SUM('[1]Grid EF'!A1:A2)+[1]!Base", "A2": "=[1]Other!A1", "A3": "='[1]Grid EF'!Base"}}
    )
    stored = {"Grid EF": {(1, 1): 1.0, (2, 1): 2.0}, "Other": {}}
    book.external.append(ExternalBook("factors.xlsx", stored, {"Base": "'Grid EF'!$A$2"}))
    calculator = Calculator(book)
    assert list(calculator.calculate_all().values()) == [5, None, None]
    assert all("stores no value" in why for why in calculator.unchecked.values())


def test_the_1904_date_system():
    book = book_of(
        {"S": {"A1": "=DATE(1904,1,2)", "A2": '=TEXT(0,"yyyy-mm-dd ddd")', "A3": '="1905-01-01"+0'}}
    )
    book.date1904 = True
    assert values(book, "S!A1", "S!A2", "S!A3") == [1, "1904-01-01 Fri", 366]
    assert result("=DATE(1904,1,2)") == 1463


def test_precision_as_displayed():
    book = book_of({"S": {"A1": "=1/3", "A2": "=1/3", "A3": "=12345", "B1": "=A1*3"}})
    book.precision_as_displayed = True
    book.sheets["S"].number_formats |= {(1, 1): "0.00", (2, 1): "0.0%", (3, 1): "0.0E+00"}
    assert values(book, "S!B1", "S!A2", "S!A3") == [0.99, 0.333, 12000]


def test_subtotals_skip_one_another_and_hidden_rows():
    cells = {
        "A1": 1,
        "A2": 2,
        "A3": "=SUBTOTAL(9,A1:A2)",
        "A4": 4,
        "B1": "=SUBTOTAL(9,A1:A4)",
        "B3": "=SUBTOTAL(109,A1:A4)",
    }
    book = book_of({"S": cells})
    book.sheets["S"].hidden_rows.add(2)
    assert values(book, "S!B1", "S!B3") == [7, 5]
    book.sheets["S"].filtered = True
    assert values(book, "S!B1") == [5]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        (" 12 ", 12),
        ("(5)", -5),
        ("$1,000", 1000),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("33,5%", 0.335),
        ("1 1/2", 1.5),
        ("18:00", 0.75),
        ("2008-01-01 6:00 AM", 39448.25),
        ("31/1/2008", 39478),
        ("1/31/08", 39478),
        ("31.01.2008", 39478),
        ("Jan 31, 2008", 39478),
        ("", "#VALUE!"),
        ("1.A.1", "#VALUE!"),
        ("inf", "#VALUE!"),
        ("1_000", "#VALUE!"),
        ("٣", "#VALUE!"),
        ("2008-02-30", "#VALUE!"),
    ],
)
def test_text_with_one_reading_becomes_that_number(text, number):
    assert result(f'="{text}"+0') == number


@pytest.mark.parametrize("text", ["1,500", "3/4/2020", "May-20", "3-4"])
def test_text_with_several_readings_is_unchecked(text):
    assert "depends on the locale" in reason(f'=IFERROR("{text}"+0,0)')


def test_workbook_text_never_reaches_generated_source(monkeypatch):
    sources = []
    factory = compiler._factory
    monkeypatch.setattr(
        compiler, "_factory", lambda source, count: sources.append(source) or factory(source, count)
    )
    sheet = 'evil"),__import__("os'
    formula = f"""=LET(evil,'{sheet}'!A1,IF(TRUE,evil&"evil'"&evil_name,evil_macro(evil[evil],{{"evil"}})))"""
    book = book_of({"S": {"A1": formula}, sheet: {"A1": "x"}})
    book.names["evil_name"] = '"evil"&1'
    assert Calculator(book).value(Cell("S", 1, 1)) == "xevil'evil1"
    assert sources
    assert not any("evil" in source.lower() or '"' in source or "'" in source for source in sources)
