"""Other formats come out as .xlsx. Expected values are what each test put in; openpyxl reads them back."""

import sys
import time
from pathlib import Path
from struct import pack

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText

from tests.support import shared, tool
from tests.workbook import biff
from tests.workbook.packages import row, xlsx
from tests.workbook.test_xls_reader import linked_workbook, texts
from xlcarbon.workbook import libreoffice
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook

SAMPLES = Path(__file__).parent / "samples"


def converted(path, folder):
    return folder / "out.xlsx", save_workbook(read_workbook(path), folder / "out.xlsx", {})


def test_the_look_of_an_xls_is_carried(tmp_path):
    source = xlwt.Workbook()
    sheet = source.add_sheet("S")
    style = xlwt.easyxf(
        "font: name Georgia, height 240, bold on, colour red; pattern: pattern solid, fore_colour yellow;"
        "borders: left thin, bottom double, bottom_colour blue; align: horiz center, wrap on",
        num_format_str='0.0" t"',
    )
    sheet.write(0, 0, 1.5, style)
    sheet.write(0, 1, None, style)
    sheet.write_merge(1, 2, 0, 1, "=text")
    sheet.write_rich_text(3, 0, ["CO", ("2", xlwt.easyfont("escapement subscript"))])
    sheet.col(0).width, sheet.col(2).hidden = 20 * 256, True
    sheet.row(0).height, sheet.row(0).height_mismatch, sheet.row(4).hidden = 600, True, True
    sheet.panes_frozen, sheet.horz_split_pos = True, 1
    source.add_sheet("Hidden").visibility = 1
    source.add_sheet("Buried").visibility = 2
    source.save(tmp_path / "in.xls")

    book = openpyxl.load_workbook(converted(tmp_path / "in.xls", tmp_path)[0], rich_text=True)
    sheet = book["S"]
    for cell in sheet["A1"], sheet["B1"]:
        font, border = cell.font, cell.border
        assert (font.name, font.size, font.bold, font.color.rgb) == ("Georgia", 12, True, "FFFF0000")
        assert (cell.fill.fill_type, cell.fill.fgColor.rgb, cell.number_format) == (
            "solid",
            "FFFFFF00",
            '0.0" t"',
        )
        assert (border.left.style, border.bottom.style, border.bottom.color.rgb) == (
            "thin",
            "double",
            "FF0000FF",
        )
        assert (cell.alignment.horizontal, cell.alignment.wrap_text) == ("center", True)
    assert (sheet["A2"].value, sheet["A2"].data_type, str(sheet.merged_cells)) == ("=text", "s", "A2:B3")
    assert isinstance(sheet["A4"].value, CellRichText)
    assert (str(sheet["A4"].value), sheet["A4"].value[1].font.vertAlign) == ("CO2", "subscript")
    assert (sheet.column_dimensions["A"].width, sheet.column_dimensions["C"].hidden) == (20, True)
    assert (sheet.row_dimensions[1].height, sheet.row_dimensions[5].hidden, sheet.freeze_panes) == (
        30,
        True,
        "A2",
    )
    assert [tab.sheet_state for tab in book] == ["visible", "hidden", "veryHidden"]


def test_linked_workbooks_keep_their_stored_values(tmp_path):
    source = read_workbook(linked_workbook(tmp_path))
    book = read_workbook(converted(source.path, tmp_path)[0])
    assert texts(book) == texts(source)
    assert (book.external[0].sheets, book.external[0].names) == (
        source.external[0].sheets,
        source.external[0].names,
    )
    assert book.external[0].target == "file:///C:\\data\\f.xls"


def test_what_is_not_carried_is_listed(tmp_path):
    chart, comment = biff.record(0x5D, pack("<3H", 0x15, 0x12, 5)), biff.record(0x1C, bytes(12))
    path = biff.xls(
        tmp_path, {"S": chart + comment + biff.formula(0, 0, b"\x18\2", 7.0), "T": chart}, biff.record(0xD3)
    )
    out, lost = converted(path, tmp_path)
    assert {
        "VBA macros",
        "charts (S, T)",
        "comments (S)",
        "unreadable formulas, now plain values: S!A1",
    } < set(lost)
    assert openpyxl.load_workbook(out)["S"]["A1"].value == 7


@pytest.mark.parametrize(
    "name", ["real/ipcc2006_2F1_example.xls", "conformance/poi__testArraysAndTables.xls"]
)
def test_an_xls_saved_by_excel_reads_the_same_as_its_xlsx(tmp_path, name):
    source = read_workbook(shared(f"corpus/{name}"))
    book = read_workbook(converted(source.path, tmp_path)[0])
    assert (texts(book), book.names) == (texts(source), source.names)
    for sheet in source.sheets.values():
        assert [f.array for f in book.sheets[sheet.name].formulas.values()] == [
            f.array for f in sheet.formulas.values()
        ]
        sheet.formulas = book.sheets[sheet.name].formulas
        assert book.sheets[sheet.name] == sheet


def test_an_ods_goes_through_libreoffice_whatever_its_name(tmp_path):
    tool("soffice", "libreoffice")
    (tmp_path / "-in.xls").write_bytes((SAMPLES / "doubling.ods").read_bytes())
    book = read_workbook(tmp_path / "-in.xls")
    assert (book.format, texts(book), book.value(book.cell("Sheet1!B1"))) == (
        "ods",
        {"Sheet1!B1": "A1*2"},
        42,
    )
    lost = save_workbook(book, tmp_path / "out.xlsx", {book.cell("Sheet1!A1"): 1.0})
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active["A1"].value == 1
    assert "LibreOffice" in lost[0]


def test_libreoffice_calculates_afresh_when_asked(tmp_path):
    tool("soffice", "libreoffice")
    stale = xlsx(tmp_path, row(1, '<c r="A1"><f>2*3</f><v>5</v></c>'))
    with libreoffice.as_xlsx(stale, "xlsx", recalculate=True) as fresh:
        assert read_workbook(fresh).sheets["S"].values == {(1, 1): 6.0}


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a shell script")
def test_a_libreoffice_that_hangs_is_ended_with_its_children(tmp_path, monkeypatch):
    program = tmp_path / "soffice"
    program.write_text(f"#!/bin/sh\n(sleep 0.5; touch '{tmp_path}/survived') &\nwait\n")
    program.chmod(0o755)
    monkeypatch.setattr(libreoffice, "find_program", lambda: str(program))
    with (
        pytest.raises(libreoffice.LibreOfficeFailed, match=r"no answer in 0\.05 s"),
        libreoffice.as_xlsx(SAMPLES / "doubling.ods", "ods", seconds=0.05),
    ):
        pass
    time.sleep(0.7)
    assert not (tmp_path / "survived").exists()
