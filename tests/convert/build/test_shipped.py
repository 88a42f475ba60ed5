"""The generated files in the repository, and how built workbooks look."""

import json
import re
import subprocess
import zipfile
from functools import cache
from pathlib import Path

import openpyxl
import pytest
from PIL import ImageFont

from tests.support import ROOT, tool, xlcarbon
from tests.udf.office import office
from xlcarbon.audit.built_format import built_format
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.reader import read_workbook

BUILT = ROOT / "workbooks" / "built"
COMMANDS = {
    f"{model}{suffix}.xlsx": ["build", model, "--style", style]
    for model in ("heap", "bark", "boiler")
    for style, suffix in (("plain", ""), ("udf", "-udf"), ("lambda", "-lambda"))
} | {"boiler-monitoring.xlsx": ["build", "boiler", ROOT / "workbooks" / "data" / "boiler-monitoring.csv"]}
LAMBDAS = ROOT / "udf" / "xlcarbon_lambdas.xlsx"
DISTINCT = [*(BUILT / name for name in COMMANDS if "udf" not in name and "lambda" not in name), LAMBDAS]
FORMAT_1 = Path(__file__).with_name("format-1.xlsx")


def content(path):
    """Everything but the last digits of results and the XML's spelling, which differ between machines."""
    book, values = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)
    cells = {
        (sheet.title, cell.coordinate): (cell.value, cell.number_format, cell.fill.fgColor.rgb)
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
    }
    results = [
        f"{value:.10g}" if isinstance(value, float) else value
        for sheet in values
        for row in sheet.values
        for value in row
    ]
    return cells, results, {name: each.value for name, each in book.defined_names.items()}


def same(first, second):
    return first.read_bytes() == second.read_bytes() or content(first) == content(second)


@pytest.mark.parametrize("name", COMMANDS)
def test_the_built_workbooks_are_current(tmp_path, name):
    assert xlcarbon(*COMMANDS[name], "-o", tmp_path / name).exit_code == 0
    command = " ".join(map(str, COMMANDS[name]))
    assert same(tmp_path / name, BUILT / name), f"run: xlcarbon {command} -o {BUILT / name}"


def test_the_files_in_udf_are_current(tmp_path):
    for host in ("xlwings", "lambda"):
        assert xlcarbon("udf", "export", host, "-o", tmp_path).exit_code == 0
    assert same(tmp_path / LAMBDAS.name, LAMBDAS), "run: xlcarbon udf export lambda -o udf"
    for name in ("xlcarbon.bas", "xlcarbon_udfs.py"):
        fresh, kept = ((folder / name).read_bytes().splitlines() for folder in (tmp_path, ROOT / "udf"))
        assert fresh == kept, "run: xlcarbon udf export xlwings -o udf"


def test_the_same_data_give_the_same_bytes(tmp_path):
    for name in ("first.xlsx", "second.xlsx"):
        xlcarbon("build", "heap", "-o", tmp_path / name)
    assert (tmp_path / "first.xlsx").read_bytes() == (tmp_path / "second.xlsx").read_bytes()
    with zipfile.ZipFile(tmp_path / "first.xlsx") as archive:
        assert {each.date_time[0] for each in archive.infolist()} == {1980}
        assert b"modified" not in archive.read("docProps/core.xml")


def test_check_passes_each_without_a_warning():
    result = xlcarbon("check", BUILT, FORMAT_1, "--json")
    checked = json.loads(result.stdout)["workbooks"]
    assert (result.exit_code, len(checked)) == (0, len(COMMANDS) + 1)
    for each in checked:
        assert [finding for finding in each["findings"] if finding["severity"] != "note"] == []
        assert Path(each["path"]).name.startswith((each["model"], "format"))
        assert each["cells"]["agree"] == each["cells"]["formulas"]
        assert each["reductions"]["workbook"] == pytest.approx(each["reductions"]["model"], rel=1e-9)


def test_check_catches_a_tampered_lambda(tmp_path):
    book = openpyxl.load_workbook(BUILT / "heap-lambda.xlsx")
    definition = book.defined_names["XC.HEAP_EQ2"]
    definition.value = definition.value.replace("*44/12", "*45/12")
    book.save(tmp_path / "tampered.xlsx")
    result = xlcarbon("check", tmp_path / "tampered.xlsx", "--json")
    (checked,) = json.loads(result.stdout)["workbooks"]
    assert result.exit_code == 1
    assert "Eq. 2" in [finding["equation"] for finding in checked["findings"]]


def test_a_format_1_workbook_still_calculates_and_a_newer_one_is_refused(tmp_path):
    assert built_format(FORMAT_1) == 1
    book = read_workbook(FORMAT_1)
    # Table 5 of the heap report adds up to 1,008,644.
    assert Calculator(book).value(book.cell(book.names["rounded_reductions"])) == 1_008_644
    newer = openpyxl.load_workbook(FORMAT_1)
    newer.custom_doc_props["xlcarbon.format"].value = "2"
    newer.save(tmp_path / "newer.xlsx")
    with pytest.raises(XlcarbonError, match="built in format 2"):
        built_format(tmp_path / "newer.xlsx")
    result = xlcarbon("check", tmp_path / "newer.xlsx")
    assert (result.exit_code, "built in format 2" in result.output) == (2, True)
    assert built_format(ROOT / "workbooks" / "annex" / "heap.xls") is None


def test_no_rendered_sheet_shows_hashes_or_an_error():
    with office() as libreoffice:
        for pdf in libreoffice.convert(DISTINCT, "pdf"):
            text = subprocess.run(
                [tool("pdftotext"), pdf, "-"], capture_output=True, check=True
            ).stdout.decode()
            assert "Function" in text
            assert not re.search(r"##|#[A-Z/0]+[!?]|#N/A|Err:\d", text), pdf.name


@cache
def arial(size, bold):
    """Arial, or Liberation Sans, which has its metrics; ten times as large, to measure exactly."""
    command = [tool("fc-match"), "-f", "%{file}", "Arial:bold" if bold else "Arial"]
    return ImageFont.truetype(
        subprocess.run(command, capture_output=True, check=True).stdout, size * 10 * 96 / 72
    )


@pytest.mark.parametrize("path", DISTINCT, ids=lambda path: path.name)
def test_every_text_fits_its_cell(path):
    for sheet in openpyxl.load_workbook(path, data_only=True):
        merged = {(each.min_row, each.min_col): each.max_col for each in sheet.merged_cells.ranges}
        widths = {
            column: each.width
            for each in sheet.column_dimensions.values()
            for column in range(each.min, each.max + 1)
        }
        for cell in (cell for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)):
            columns = range(cell.column, merged.get((cell.row, cell.column), cell.column) + 1)
            # A unit of width is 7 pixels, and a step of indentation 9.
            room = sum(7 * widths.get(column, 9) for column in columns) - 9 * cell.alignment.indent - 4
            font = arial(cell.font.size, cell.font.bold)
            height = sheet.row_dimensions[cell.row].height if cell.alignment.wrap_text else None
            lines = int(height / (cell.font.size * 1.27)) if height else 1
            assert lines_needed(cell.value, font, room * 10) <= lines, (sheet.title, cell.coordinate)


def lines_needed(text, font, room):
    lines = [""]
    for word in text.split():
        if font.getlength(f"{lines[-1]} {word}".strip()) > room:
            lines.append("")
        lines[-1] += f" {word}"
    return len(lines)
