"""The plugin, as installed, in a project of its own."""

import subprocess
import sys

import openpyxl
import pytest

from tests.support import ROOT, xlcarbon


@pytest.fixture
def project(tmp_path):
    xlcarbon("recalc", ROOT / "workbooks/annex/heap.xls", "-o", tmp_path / "books/heap.xlsx")
    (tmp_path / "books/~$heap.xlsx").write_text("a lock file")
    (tmp_path / "pytest.ini").write_text("[pytest]\n")
    return tmp_path


def run(project, *arguments):
    command = [sys.executable, "-m", "pytest", "-q", "-rfs", "-p", "no:hypothesispytest", *arguments]
    return subprocess.run(command, cwd=project, capture_output=True, encoding="utf-8", check=False).stdout


def test_inactive_until_asked_for_and_a_missing_snapshot_fails(project):
    assert "no tests ran" in run(project)
    output = run(project, "--xlcarbon", "books")
    assert "heap.xlsx.snapshot is missing" in output
    assert "1 failed, 1 passed" in output


def test_a_typed_over_formula_fails_both_tests_with_its_cell(project):
    (project / "pytest.ini").write_text("[pytest]\nxlcarbon_workbooks = books\n")
    assert "2 passed" in run(project, "--xlcarbon-update")
    book = project / "books/heap.xlsx"
    xlcarbon("recalc", book, "-o", book, "--overwrite", "--set", "Calculation!G6=165673")
    output = run(project)
    assert "FAILED books/heap.xlsx::check" in output
    assert "FAILED books/heap.xlsx::snapshot" in output
    # The figure of heap_typed_over.xls in answers.json.
    assert "Calculation!G6  Emissions from burning heaps  [+8,999.991 tCO2e]" in output


def test_unreadable_and_unchecked_workbooks_do_not_pass(project):
    (project / "pytest.ini").write_text("[pytest]\nxlcarbon_check_only = books\n")
    (project / "books/empty.xls").touch()
    book = openpyxl.Workbook()
    book.active["A1"] = "=MYMACRO()"
    book.save(project / "books/macro.xlsx")
    output = run(project)
    assert "the file is empty" in output
    assert "1 failed, 1 passed, 1 skipped" in output
    assert "2 failed, 1 passed" in run(project, "--xlcarbon-strict")
