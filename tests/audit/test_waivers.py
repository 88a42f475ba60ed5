"""Waivers, on a column of formulas with slips planted by hand."""

from dataclasses import replace
from pathlib import Path

import pytest

from tests.support import book_of
from xlcarbon.audit.lint import lint
from xlcarbon.audit.waivers import apply_waivers, load_waivers, waivers_for, write_skeleton
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator

SAMPLE = Path(__file__).parent / "samples" / "version-1.waivers.toml"


def workbook(sheet="Fuel use", **changes):
    cells = {f"B{row}": row for row in range(2, 13)} | {f"D{row}": f"=B{row}*2" for row in range(2, 13)}
    cells |= {"D5": 62.5, "D7": "=B7*1.1", "D8": "=B8*1.1"}
    return replace(book_of({sheet: cells | changes}), manual_calculation=True)


def outcome(book, path=SAMPLE):
    return apply_waivers(lint(book, Calculator(book)), load_waivers(path), book)


def still_open(book, path=SAMPLE):
    return [finding.kind for finding in outcome(book, path) if not finding.waived]


def test_the_frozen_version_1_file_accepts_its_findings():
    assert [finding.waived for finding in outcome(workbook())] == [
        "Recalculated before each save.",
        "Measured directly in May.",
        "Meter drift, corrected as the plan requires.",
    ]


def test_a_changed_value_or_formula_brings_its_finding_back():
    assert still_open(workbook(D5=63)) == ["typed-number", "unused-waiver"]
    assert still_open(workbook(D7="=B7*1.2", D8="=B8*1.2")) == ["broken-run", "unused-waiver"]
    assert "have changed" in outcome(workbook(D5=63))[-1].message
    assert still_open(workbook(D7="=B7 * 1.10", B3=99)) == []


def test_a_change_to_a_later_cell_brings_the_finding_back(tmp_path):
    path, book = tmp_path / "w.toml", workbook(D4=1)
    write_skeleton(path, lint(book, Calculator(book)), book)
    path.write_text(path.read_text().replace('reason = ""', 'reason = "seen"'))
    assert still_open(book, path) == []
    assert still_open(workbook(D4=1, D5=2), path) == ["typed-number", "unused-waiver"]


def test_a_waiver_whose_finding_is_mended_gives_a_note():
    (note,) = [finding for finding in outcome(workbook(D5="=B5*2")) if not finding.waived]
    assert (note.kind, note.severity) == ("unused-waiver", "note")
    assert "typed-number at Fuel use!D5" in note.message


def test_a_skeleton_needs_reasons_and_keeps_what_is_there(tmp_path):
    path, book = tmp_path / "w.toml", workbook('Bob\'s "Ω"!\x7f')
    path.write_text("# ours\nversion = 1\n")
    assert write_skeleton(path, lint(book, Calculator(book)), book) == 3
    with pytest.raises(XlcarbonError, match="waiver 1: give a reason for accepting manual-calculation"):
        load_waivers(path)
    path.write_text(path.read_text("utf-8").replace('reason = ""', 'reason = "seen"'), "utf-8")
    assert still_open(book, path) == []
    assert write_skeleton(path, lint(book, Calculator(book)), book) == 0
    assert path.read_text("utf-8").startswith("# ours\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_beside_the_workbook(tmp_path, encoding):
    (tmp_path / "a.xls.waivers.toml").write_text(SAMPLE.read_text(), encoding, newline="\r\n")
    assert waivers_for(tmp_path / "a.xls") == load_waivers(SAMPLE)
    assert waivers_for(tmp_path / "b.xls") == []
    with pytest.raises(XlcarbonError, match="cannot read"):
        waivers_for(tmp_path / "a.xls", tmp_path / "absent.toml")


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("version = 1", "version = 2", "newer"),
        ("version = 1", "", "version = 1"),
        ("[[waiver]]", "[[waivers]]", r"headed \[\[waiver\]\]"),
        ('reason = "Measured', "reason = Measured", "line 8"),
        ("cells =", "cell =", "waiver 1: unknown key 'cell'"),
        ("Fuel use!D5", "D5", "not an address"),
        ('accepts = "62.5"', "", "needs `accepts`"),
        ("fingerprint", "#", "waiver 2: .*fingerprint"),
        ('"Measured directly in May."', "true", "reason must be text"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(tmp_path, old, new, complaint):
    path = tmp_path / "w.toml"
    path.write_text(SAMPLE.read_text().replace(old, new))
    with pytest.raises(XlcarbonError, match=complaint):
        load_waivers(path)
