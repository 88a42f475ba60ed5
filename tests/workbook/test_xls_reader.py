"""Expected texts and values are worked out by hand from the record and token layouts of [MS-XLS]."""

import io
from pathlib import Path
from struct import pack

import pytest
import xlrd
import xlwt

from tests.support import ROOT, shared
from tests.workbook import biff
from tests.workbook.biff import area, call, formula, integer, member_of, record, reference, text, xls
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import DATA_TABLE, UNREADABLE_NAME, ErrorValue, ExternalBook, Formula, Iteration
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.xls.functions import FUNCTIONS

A1 = Cell("S", 1, 1)
ONE, TWO, THREE = integer(1), integer(2), integer(3)
ADD, SUBTRACT, MULTIPLY, POWER, NEGATE, BRACKETS = (bytes([code]) for code in (3, 4, 5, 7, 0x13, 0x15))


def texts(book):
    return {str(cell): formula_at(book, cell) for cell in book.formula_cells()}


@pytest.mark.parametrize(
    ("tokens", "expected"),
    [
        (ONE + TWO + ADD + BRACKETS + THREE + MULTIPLY, "(1+2)*3"),
        (ONE + TWO + ADD + THREE + MULTIPLY, "(1+2)*3"),
        (ONE + TWO + THREE + SUBTRACT + SUBTRACT, "1-(2-3)"),
        (TWO + NEGATE + TWO + POWER, "-2^2"),
        (TWO + TWO + POWER + NEGATE, "-(2^2)"),
        (pack("<Bd", 0x1F, 1e-20) + b"\x14" + pack("<Bd", 0x1F, 70000.0) + b"\x0e", "1E-20%<>70000"),
        (b"\x17" + text('я"') + b"\x1d\1\x08" + b"\x1c\x2a\x08", '"я"""&TRUE&#N/A'),
        (reference(1, 2, 0) + reference(1, 2, 0x4000) + ADD, "$C$2+C$2"),
        (area(0, 65535, 1, 1) + area(2, 3, 0, 255, 0) + b"\x0f", "B:B $3:$4"),
        (reference(0, 1) + reference(0, 3) + b"\x10" + pack("<BBH", 0x19, 0x10, 0), "SUM((B1,D1))"),
        (ONE + b"\x16" + TWO + call(1, 3), "IF(1,,2)"),
        (
            ONE + pack("<BB3H", 0x19, 4, 1, 0, 0) + TWO + pack("<BBH", 0x19, 8, 3) + call(100, 2),
            "CHOOSE(1,2)",
        ),
        (ONE + TWO + pack("<BH", 0x41, 27), "ROUND(1,2)"),
        (reference(0, 0, token=0x2A), "#REF!"),
    ],
)
def test_tokens(tmp_path, tokens, expected):
    assert formula_at(read_workbook(xls(tmp_path, {"S": formula(0, 0, tokens)})), A1) == expected


def test_an_array_constant_after_a_cached_area_list(tmp_path):
    tokens = b"\x26" + bytes(6) + area(0, 1, 1, 1) + b"\x60" + bytes(7) + MULTIPLY
    items = pack("<Bd", 1, 0.5) + b"\2" + text("a", "<H") + pack("<BB7x", 4, 1) + pack("<BB7x", 16, 7)
    extra = pack("<H8x", 1) + pack("<BH", 1, 1) + items
    book = read_workbook(xls(tmp_path, {"S": formula(0, 0, tokens, extra=extra)}))
    assert formula_at(book, A1) == 'B1:B2*{0.5,"a";TRUE,#DIV/0!}'


@pytest.mark.parametrize(
    "tokens", [b"", ADD, ONE + TWO, b"\x1f\0", b"\x18\2", call(53, 0), b"\x23\0\0\0\0", b"\1"]
)
def test_a_formula_that_cannot_be_decoded_keeps_its_result(tmp_path, tokens):
    book = read_workbook(xls(tmp_path, {"S": formula(0, 0, tokens, 7.0)}))
    assert (book.value(A1), book.formula(A1).text) == (7.0, "")
    assert book.formula(A1).problem


def test_shared_formulas_arrays_and_data_tables(tmp_path):
    above_left = reference(-1, -1, token=0x4C)
    records = [
        formula(1, 1, member_of(1, 1)),
        record(0x4BC, pack("<HHBB2xH", 1, 2, 1, 1, len(above_left)) + above_left),
        formula(2, 1, member_of(1, 1)),
        formula(4, 0, member_of(4, 0), b"\0"),
        record(0x221, pack("<HHBB6xH", 4, 5, 0, 0, 9) + area(0, 1, 3, 3)),
        record(0x207, text("first", "<H")),
        formula(5, 0, member_of(4, 0)),
        formula(7, 0, member_of(7, 0, token=2)),
        record(0x236, pack("<HHBB5H", 7, 7, 0, 0, 8, 0, 4, 1, 4)),
    ]
    book = read_workbook(xls(tmp_path, {"S": b"".join(records)}))
    assert texts(book) == {"S!B2": "A1", "S!B3": "A2", "S!A5": "D1:D2", "S!A8": "TABLE(E1,E2)"}
    sheet = book.sheets["S"]
    assert (sheet.formulas[5, 1].array, sheet.values[5, 1]) == (Area("S", 5, 1, 6, 1), "first")
    assert sheet.formulas[8, 1].problem == DATA_TABLE


def far_cell(span, row=0, column=0, flags=0):
    return pack("<B3H", 0x3A, span, row, column | flags)


def test_sheets_and_names(tmp_path):
    header = biff.THIS_BOOK + biff.spans((0, 1, 1), (0, 0, 1), (0, 0xFFFF, 0xFFFF))
    header += biff.name("GWP100", far_cell(0)) + biff.name("k", TWO, scope=2) + biff.name("odd", ADD)
    header += biff.name("above", far_cell(0, 0xFFFF, 0, biff.RELATIVE)) + biff.name("\6", ONE, 1, 0x20)
    tokens = [far_cell(0), far_cell(1), far_cell(2), pack("<BI", 0x23, 1), pack("<BI", 0x23, 2)]
    cells = b"".join(formula(row, 0, token) for row, token in enumerate(tokens))
    book = read_workbook(xls(tmp_path, {"S": cells, "It's": b""}, header))
    assert list(texts(book).values()) == ["'It''s'!$A$1", "'S:It''s'!$A$1", "#REF!", "_GWP100", "'It''s'!k"]
    assert book.names == {"_GWP100": "'It''s'!$A$1", "odd": UNREADABLE_NAME, "above": "'It''s'!A1048576"}
    assert [sheet.names for sheet in book.sheets.values()] == [{"_xlnm.Print_Area": "1"}, {"k": "2"}]


def linked_workbook(folder):
    header = biff.ADD_INS + record(0x23, bytes(6) + text("EDATE"))
    header += record(0x1AE, pack("<H", 1) + text("\1\1Cdata\3f.xls", "<H") + text("My data", "<H"))
    header += record(0x23, bytes(6) + text("rate") + pack("<HB4H", 9, 0x3A, 0, 0, 1, 0))
    header += record(0x23, pack("<2xH2x", 1) + text("rate") + pack("<HB4H", 9, 0x3A, 0, 0, 1, 1))
    header += record(0x59, pack("<HH", 1, 0)) + record(
        0x5A, pack("<BBHBd", 1, 0, 1, 1, 7.0) + b"\2" + text("t", "<H")
    )
    header += biff.spans((0, 0xFFFE, 0xFFFE), (1, 0, 0), (1, 0xFFFE, 0xFFFE)) + biff.name(
        "_xlfn.IFERROR", b""
    )
    tokens = [
        pack("<BHI", 0x39, 0, 1) + ONE + TWO + call(255, 3),
        pack("<BI", 0x23, 1) + ONE + TWO + call(255, 3),
        far_cell(1, 1),
        pack("<BHI", 0x39, 2, 1),
    ]
    return xls(folder, {"S": b"".join(formula(row, 0, token) for row, token in enumerate(tokens))}, header)


def test_add_ins_and_linked_workbooks(tmp_path):
    book = read_workbook(linked_workbook(tmp_path))
    assert list(texts(book).values()) == ["EDATE(1,2)", "IFERROR(1,2)", "'[1]My data'!$A$2", "[1]!rate"]
    stored = {"My data": {(2, 1): 7.0, (2, 2): "t"}}
    names = {"rate": "'My data'!$A$2", "My data!rate": "'My data'!$B$2"}
    assert book.external == [ExternalBook("C:\\data\\f.xls", stored, names)]
    assert book.names == {}


def test_excel_5(tmp_path):
    far = pack("<Bh8xHHHB", 0x3A, -1, 1, 1, 0x8001, 2)
    tokens = far + pack("<BHB", 0x44, 0xC003, 1) + ADD + b"\x17\2" + "да".encode("cp1251") + b"\x08"
    path = xls(
        tmp_path, {"S": formula(0, 0, tokens), "Лист": b""}, record(0x42, pack("<H", 1251)), biff5=True
    )
    assert formula_at(read_workbook(path), A1) == 'Лист!$C2+B4&"да"'


def test_text_that_changes_width_in_a_continue_record(tmp_path):
    first = pack("<IIHB", 2, 2, 4, 0) + b"ab"
    strings = (
        record(0xFC, first) + record(0x3C, b"\1" + "вг".encode("utf-16-le")) + record(0x3C, text("z", "<H"))
    )
    cells = b"".join(record(0xFD, pack("<3HI", 0, n, 0, n)) for n in (0, 1))
    assert read_workbook(xls(tmp_path, {"S": cells}, strings)).sheets["S"].values == {
        (1, 1): "abвг",
        (1, 2): "z",
    }


def test_results_packed_numbers_and_settings(tmp_path):
    cells = record(0x0D, b"\0\0") + record(0x11, b"\1\0") + record(0x0C, b"\x09\0")
    cells += record(
        0xBD, pack("<HH" + "Hi" * 3 + "H", 0, 0, 0, -5 << 2 | 2, 0, 123 << 2 | 3, 0, 0x3FF80000, 2)
    )
    cells += formula(1, 0, ONE, b"\1\0\1") + formula(1, 1, ONE, b"\2\0\7") + formula(1, 2, ONE, b"\3")
    book = read_workbook(xls(tmp_path, {"S": cells}, record(0x22, b"\1\0")))
    assert list(book.sheets["S"].values.values()) == [-5.0, 1.23, 1.5, True, ErrorValue.DIV0, ""]
    assert (book.date1904, book.manual_calculation, book.iteration) == (True, True, Iteration(9, 0.001))


def test_xlwt_saves_formulas_without_results(tmp_path):
    source = xlwt.Workbook()
    sheet = source.add_sheet("S")
    sheet.write(0, 0, xlwt.Formula("SUM(B1:B3)*2"), xlwt.easyxf(num_format_str="0.000"))
    source.save(tmp_path / "in.xlsx")
    book = read_workbook(tmp_path / "in.xlsx")
    assert (book.format, book.formula(A1), book.value(A1)) == ("xls", Formula("SUM(B1:B3)*2", 1, 1), None)
    assert book.number_format(A1) == "0.000"


@pytest.mark.parametrize("name", ["fixed_password.xls", "fixed_password_2002.xls"])
def test_a_protected_structure_needs_no_password(name):
    book = read_workbook(Path(__file__).parent / "samples" / name)
    assert (texts(book), book.sheets["Sheet1"].values) == (
        {"Sheet1!B1": "A1*2"},
        {(1, 1): 21.0, (1, 2): 42.0},
    )


def test_function_numbers_agree_with_xlrd():
    theirs = {
        number: (name, low if low == high else None)
        for number, (name, low, high, *_) in xlrd.formula.func_defs.items()
    }
    # Here xlrd departs from [MS-XLS]: 92 is no worksheet function, and GETPIVOTDATA takes more than two.
    assert {number for number in theirs if theirs[number] != FUNCTIONS.get(number)} == {92, 358}


@pytest.mark.parametrize("name", ["heap", "bark", "boiler"])
def test_values_agree_with_xlrd(name):
    path = ROOT / "workbooks" / "annex" / f"{name}.xls"
    book = read_workbook(path)
    for sheet in xlrd.open_workbook(path, logfile=io.StringIO()).sheets():
        cells = ((r, c, cell) for r, row in enumerate(sheet.get_rows(), 1) for c, cell in enumerate(row, 1))
        assert book.sheets[sheet.name].values == {(r, c): cell.value for r, c, cell in cells if cell.ctype}


def test_every_formula_of_the_ipcc_waste_model_is_decoded():
    book = read_workbook(shared("corpus/real/ipcc2006_waste_model.xls"))
    # The number of FORMULA records in the file.
    assert [book.formula(cell).problem for cell in book.formula_cells()] == [None] * 13_643
