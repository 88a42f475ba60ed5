"""The frozen sample was written by hand, with results worked out by hand."""

from pathlib import Path

import pytest

from tests.audit.diff.editing import ROWS, insert
from tests.support import book_of, shared
from xlcarbon.audit.diff.changes import Tolerance
from xlcarbon.audit.diff.compare import compare
from xlcarbon.audit.snapshot.baseline import against_baseline, record
from xlcarbon.audit.snapshot.reading import parse_snapshot
from xlcarbon.audit.snapshot.writing import take_snapshot
from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.address import Area
from xlcarbon.workbook.model import ErrorValue, ExternalBook, Formula, Iteration, Table
from xlcarbon.workbook.reader import read_workbook

SAMPLE = Path(__file__).parent.parent / "samples" / "version-1.snapshot"


def workbook(**changes):
    fuel = {
        "A1": "Fuel",
        "B1": "Tonnes",
        "A2": "coal",
        "B2": 10,
        "B3": 0.5,
        "C2": "=B2*GWP/9",
        "C3": "=B3 * GWP/9",
    }
    log = {"A1": True, "A2": ErrorValue.NA, "B1": "=NOW()", "B2": '="a  # b"'}
    book = book_of({"Fuel use": fuel | changes, "Log": log})
    sheet = book.sheets["Fuel use"]
    sheet.values[3, 1] = "=gas\n\x1b  # wet"
    sheet.formulas[2, 4] = Formula("B2:B3*2", 2, 4, Area("Fuel use", 2, 4, 3, 4))
    sheet.hidden_rows, sheet.names = {3}, {"First": "'Fuel use'!$B$2"}
    book.sheets["Log"].hidden = book.date1904 = True
    book.iteration, book.names, book.external = (
        Iteration(),
        {"GWP": "21"},
        [ExternalBook("C:\\data\\grid.xls")],
    )
    book.tables["Fuel"] = Table("Fuel", Area("Fuel use", 1, 1, 3, 2), ("Fuel", "Tonnes"))
    return book


def test_the_text_is_that_of_the_frozen_sample():
    assert take_snapshot(workbook()) == (SAMPLE.read_text(), ())


def test_the_frozen_sample_still_opens():
    assert compare(parse_snapshot(SAMPLE.read_text(), SAMPLE), workbook()).changes == ()


def test_changes_are_aligned_as_in_diff():
    diff = against_baseline(insert(workbook(B2=19), "Fuel use", ROWS, 1), SAMPLE)
    assert [(change.kind, change.old, change.new) for change in diff.changes] == [
        ("structure", None, "Fuel use!1:1"),
        ("input", 10, 19),
        ("result", pytest.approx(70 / 3), pytest.approx(133 / 3)),
        ("result", 20, 38),
    ]
    assert diff.uncompared == ()


def test_rounding_in_the_baseline_is_no_change_even_without_tolerance():
    assert against_baseline(workbook(C2="=+B2*GWP/9"), SAMPLE, Tolerance(0, 0)).changes == ()


def test_a_result_that_cannot_be_known_is_uncompared(tmp_path):
    book = book_of({"S": {"A1": "=MYMACRO()"}})
    record(book, tmp_path / "s")
    assert [str(cell) for cell in against_baseline(book, tmp_path / "s").uncompared] == ["S!A1"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_baseline_checked_out_on_windows(tmp_path, encoding):
    (tmp_path / "s").write_text(SAMPLE.read_text(), encoding, newline="\r\n")
    assert against_baseline(workbook(), tmp_path / "s").changes == ()
    assert not record(workbook(), tmp_path / "s")


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("snapshot 1", "snapshot 2", "format 2 is newer"),
        ("xlcarbon snapshot 1", "Dear all", "not a snapshot"),
        ("  B2 10", "<<<<<<< HEAD\n  B2 10", "line 18 is an unresolved merge conflict"),
        ("B2 10", "B2 nan", "line 18 cannot be read"),
        ("C2:C3", "A1:XFD1048576", "line 23"),
        ('inputs of "Log"', 'inputs of "Other"', "line 35"),
        ("hidden-rows 3:3", "hidden-rows 3", "line 10"),
    ],
)
def test_a_damaged_baseline_is_refused_with_its_line(tmp_path, old, new, complaint):
    (tmp_path / "s").write_text(SAMPLE.read_text().replace(old, new))
    with pytest.raises(XlcarbonError, match=complaint):
        against_baseline(workbook(), tmp_path / "s")


@pytest.mark.parametrize("text", ["my notes\n", "xlcarbon snapshot 2\n"])
def test_recording_replaces_neither_another_file_nor_a_newer_snapshot(tmp_path, text):
    (tmp_path / "s").write_text(text)
    with pytest.raises(XlcarbonError):
        record(workbook(), tmp_path / "s")
    assert (tmp_path / "s").read_text() == text


@pytest.mark.parametrize(
    "name", ["fast_ghg_livestock.xlsx", "ipcc2006_2F1_example.xls", "ipcc2019_manure_mcf.xlsx"]
)
def test_a_real_workbook_equals_its_snapshot_read_back(name):
    book = read_workbook(shared(f"corpus/real/{name}"))
    assert compare(parse_snapshot(take_snapshot(book).text, name), book).changes == ()
