"""Expected XML is written by hand; openpyxl is the independent reader."""

import os
import signal
import subprocess
import sys
from xml.etree.ElementTree import fromstring

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.workbook.packages import MAIN, SHEET, pack, package_parts, part, row, unpack, xlsx
from tests.workbook.test_xlsx_reader import SPELLINGS, respelled
from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import ErrorValue, Formula, Sheet, Workbook
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook

DOUBLING = row(1, '<c r="A1" s="0"><v>2</v></c><c r="B1" t="str"><f>A1*2</f><v>old</v></c>')


def saved(path, values=None, formulas=None, names=None, name="out.xlsx", **options):
    """Save with edits keyed by addresses on the sheet S."""
    book = read_workbook(path)
    keyed = [{book.cell(f"S!{at}"): new for at, new in (edits or {}).items()} for edits in (values, formulas)]
    save_workbook(book, path.with_name(name), *keyed, names or {}, **options)
    return path.with_name(name)


def rows_of(path):
    return unpack(path)[SHEET].decode().partition("<sheetData>")[2].partition("</sheetData>")[0]


def test_only_the_changed_cells_are_rewritten(tmp_path):
    others = {"xl/media/image1.png": bytes(range(256)), "xl/charts/график.xml": "<chart  />"}
    untouched = '<row r="2" ht="9"><c r="A2"><v>1.10000000000000009</v></c></row>'
    source = pack(tmp_path / "in.xlsx", package_parts(DOUBLING + untouched) | others)
    out = saved(source, {"A1": 3.0, "B1": 6.0, "A2": 1.1})
    expected = unpack(source)
    expected[SHEET] = (
        expected[SHEET].replace(b"<v>2<", b"<v>3<").replace(b' t="str"', b"").replace(b"old", b"6")
    )
    assert list(unpack(out).items()) == list(expected.items())


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_of_the_xml_can_be_patched(tmp_path, spelling):
    out = saved(
        respelled(tmp_path, spelling), {"B1": "new", "C1": False, "A3": 5.0}, {"C1": "A1>3"}, {"k": "2"}
    )
    book = read_workbook(out)
    sheet = book.sheets["S"]
    assert sheet.values == {(1, 1): 2.0, (1, 2): "new", (1, 3): False, (2, 1): "кора", (3, 1): 5.0}
    assert (sheet.formulas[1, 3].text, sheet.hidden_rows, book.names) == ("A1>3", {2}, {"k": "2"})
    root = fromstring(unpack(out)[SHEET])
    assert len(root.findall("{*}sheetData/{*}row/{*}c")) == 5
    assert len({element.tag.partition("}")[0] for element in root.iter()}) == 1


def test_new_cells_go_in_order_and_take_the_style_of_their_row_or_column(tmp_path):
    source = xlsx(
        tmp_path,
        '<row r="2" spans="2:2"><c r="B2"/></row><row r="4" s="3" customFormat="1"/>',
        before='<dimension ref="B2"/><cols><col min="3" max="3" style="5"/></cols>',
    )
    out = saved(source, {"A5": 1.0, "C2": 2.0, "A2": 3.0, "A1": 4.0, "C4": 5.0, "A3": 6.0})
    assert rows_of(out) == (
        row(1, '<c r="A1"><v>4</v></c>')
        + row(2, '<c r="A2"><v>3</v></c><c r="B2"/><c r="C2" s="5"><v>2</v></c>')
        + row(3, '<c r="A3"><v>6</v></c>')
        + '<row r="4" s="3" customFormat="1"><c r="C4" s="3"><v>5</v></c></row>'
        + row(5, '<c r="A5"><v>1</v></c>')
    )
    assert b'<dimension ref="A1:C5"/>' in unpack(out)[SHEET]


@pytest.mark.parametrize(
    "rows", [row(1, '<c r="A2"><v>1</v></c>'), row(2, '<c r="A2"/><c r="A2"><v>1</v></c>')]
)
def test_a_misplaced_cell_is_never_given_two_values(tmp_path, rows):
    with pytest.raises(XlcarbonError, match="does not hold its cells row by row"):
        saved(xlsx(tmp_path, rows), {"A2": 2.0})


def test_a_row_that_is_never_closed_is_not_patched(tmp_path):
    source = xlsx(tmp_path, '<row r="1"><c r="A1"><v>1</v></c>' + row(2, '<c r="A2"><v>1</v></c>'))
    with pytest.raises(XlcarbonError, match="not valid XML"):
        saved(source, {"A1": 2.0, "A2": 2.0})


def test_an_empty_sheet_gains_cells(tmp_path):
    parts = package_parts() | {SHEET: part("worksheet", "<sheetData/><pageMargins/>")}
    out = saved(pack(tmp_path / "in.xlsx", parts), {"B2": 1.0})
    assert (
        unpack(out)[SHEET]
        .decode()
        .endswith(f"""{row(2, '<c r="B2"><v>1</v></c>')}</sheetData><pageMargins/></worksheet>""")
    )


def test_text_that_starts_with_an_equals_sign_stays_text(tmp_path):
    cell = openpyxl.load_workbook(saved(xlsx(tmp_path, DOUBLING), {"A1": "=1+1 <&>"}))["S"]["A1"]
    assert (cell.value, cell.data_type) == ("=1+1 <&>", "s")


@pytest.mark.parametrize("replacement", ["7", None])
def test_a_shared_formula_outlives_the_cell_that_held_its_text(tmp_path, replacement):
    cells = '<c r="A1"><f t="shared" ref="A1:C1" si="0">A2+1</f></c>' + "".join(
        f'<c r="{column}1"><f t="shared" si="0"/><v>1</v></c>' for column in "BC"
    )
    sheet = openpyxl.load_workbook(saved(xlsx(tmp_path, row(1, cells)), formulas={"A1": replacement}))["S"]
    assert [cell.value for cell in sheet[1]] == [replacement and "=7", "=B2+1", "=C2+1"]


def test_an_array_formula_keeps_its_range_and_changes_only_as_a_whole(tmp_path):
    source = xlsx(tmp_path, row(1, '<c r="A1" cm="1"><f t="array" ref="A1:B1">C1:D1</f></c>'))
    assert rows_of(saved(source, {"A1": ErrorValue.NA, "B1": "b"}, {"A1": "E1:F1"})) == row(
        1,
        '<c r="A1" cm="1" t="e"><f t="array" ref="A1:B1">E1:F1</f><v>#N/A</v></c>'
        '<c r="B1" t="str"><v>b</v></c>',
    )
    with pytest.raises(XlcarbonError, match="S!B1 is part of the array formula in S!A1:B1"):
        saved(source, formulas={"B1": "1"})


def test_the_calculation_chain_goes_only_when_a_cell_loses_or_gains_a_formula(tmp_path):
    source = xlsx(tmp_path, DOUBLING, related={"calcChain": part("calcChain", '<c r="B1" i="1"/>')})
    assert "xl/calcChain.xml" in unpack(saved(source, formulas={"B1": "A1*3", "A1": None}))
    parts = unpack(saved(source, {"B1": 1.0}, {"B1": None}))
    assert "calcChain" not in repr(parts)
    assert b"worksheet" in parts["[Content_Types].xml"]


def test_stale_formulas_are_marked_for_calculation(tmp_path):
    out = saved(xlsx(tmp_path, DOUBLING), stale=[Cell("S", 1, 2)])
    assert '<f ca="1">A1*2</f><v>old</v>' in rows_of(out)


def test_names_are_added_and_replaced(tmp_path):
    names = '<definedName name="K">1</definedName><definedName name="k" localSheetId="0">2</definedName>'
    source = xlsx(tmp_path, settings=f"<definedNames>{names}</definedNames><calcPr/>")
    out = saved(source, names={"k": "3", "XC.F": "=_xlfn.LAMBDA(_xlpm.x,_xlpm.x<1)"})
    book = read_workbook(out)
    assert (book.names, book.sheets["S"].names) == (
        {"k": "3", "XC.F": "_xlfn.LAMBDA(_xlpm.x,_xlpm.x<1)"},
        {"k": "2"},
    )
    out = saved(xlsx(tmp_path, settings="<calcPr/>"), names={"k": "3"})
    tags = [child.tag.removeprefix(f"{{{MAIN}}}") for child in fromstring(unpack(out)["xl/workbook.xml"])]
    assert tags == ["sheets", "definedNames", "calcPr"]


def test_the_declared_type_follows_the_name_and_macros_are_never_dropped(tmp_path):
    assert read_workbook(saved(xlsx(tmp_path), name="plain.xlsm")).format == "xlsm"
    macros = pack(tmp_path / "in.xlsm", package_parts(related={"vbaProject": "code"}))
    with pytest.raises(XlcarbonError, match=r"has macros.*name the output \.xlsm"):
        saved(macros)


def test_a_file_that_changed_since_it_was_read_is_not_patched(tmp_path):
    book = read_workbook(xlsx(tmp_path))
    xlsx(tmp_path, DOUBLING)
    with pytest.raises(XlcarbonError, match="changed since it was read"):
        save_workbook(book, tmp_path / "out.xlsx", {})


def test_a_failed_write_leaves_the_earlier_output_whole(tmp_path, monkeypatch):
    source = xlsx(tmp_path, DOUBLING)
    earlier = saved(source).read_bytes()

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(XlcarbonError, match=r"out\.xlsx: cannot write \(No space"):
        saved(source, {"A1": 9.0})
    assert (tmp_path / "out.xlsx").read_bytes() == earlier
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.xlsx", "out.xlsx"]


@pytest.mark.skipif(sys.platform == "win32", reason="the file size limit is POSIX's")
@pytest.mark.parametrize("target", ["in.xlsx", "out.xlsx"])
def test_a_write_killed_half_way_leaves_everything_whole(tmp_path, target):
    saved(xlsx(tmp_path, DOUBLING))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    # The system kills the process when a file reaches 500 bytes.
    script = (
        "import resource, signal, sys\n"
        "from xlcarbon.workbook.reader import read_workbook\n"
        "from xlcarbon.workbook.writer import save_workbook\n"
        "book = read_workbook('in.xlsx')\n"
        "signal.signal(signal.SIGXFSZ, signal.SIG_DFL)\n"
        "resource.setrlimit(resource.RLIMIT_CORE, (0, 0))\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))\n"
        "save_workbook(book, sys.argv[1], {book.cell('S!A1'): 9.0})"
    )
    assert (
        subprocess.run([sys.executable, "-B", "-c", script, target], cwd=tmp_path).returncode
        == -signal.SIGXFSZ
    )
    assert {path: path.read_bytes() for path in before} == before


TEXT = st.text(max_size=8) | st.lists(
    st.sampled_from(["_x0041_", "_x", "005F", "_", "\r", "\n", " ", "&", "</c>", "="])
).map("".join)
ERRORS = [error for error in ErrorValue if error not in (ErrorValue.SPILL, ErrorValue.CALC)]
VALUES = st.floats(allow_nan=False, allow_infinity=False) | st.booleans() | TEXT | st.sampled_from(ERRORS)
POSITIONS = st.tuples(st.sampled_from([1, 2, 3, 10, 1_048_576]), st.sampled_from([1, 2, 3, 27, 16_384]))
FORMULAS = TEXT.map(lambda text: 'A1&"' + text.replace('"', '""') + '"')


@settings(
    derandomize=True, max_examples=120, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
@given(
    values=st.dictionaries(POSITIONS, VALUES),
    formulas=st.dictionaries(POSITIONS, FORMULAS),
    new_values=st.dictionaries(POSITIONS, st.none() | VALUES),
    new_formulas=st.dictionaries(POSITIONS, st.none() | FORMULAS),
)
def test_what_is_written_is_read_back(tmp_path, values, formulas, new_values, new_formulas):
    def on_sheet(edits):
        return {Cell("S & 'Т'", *position): new for position, new in edits.items()}

    def typed(cells):
        return {cell: (type(value), value) for cell, value in cells.items() if value is not None}

    sheet = Sheet("S & 'Т'", values, {at: Formula(text, *at) for at, text in formulas.items()})
    save_workbook(Workbook({sheet.name: sheet}), tmp_path / "a.xlsx", {})
    save_workbook(
        read_workbook(tmp_path / "a.xlsx"), tmp_path / "b.xlsx", on_sheet(new_values), on_sheet(new_formulas)
    )
    book = read_workbook(tmp_path / "b.xlsx")
    assert typed(book.sheets[sheet.name].values) == typed(values | new_values)
    assert typed({cell: formula_at(book, cell) for cell in book.formula_cells()}) == typed(
        on_sheet(formulas | new_formulas)
    )
