"""`xlcarbon snapshot`, on a copy of the heap workbook."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, tool, xlcarbon

HEAP = ROOT / "workbooks/annex/heap.xls"


@pytest.fixture
def workbook(tmp_path):
    xlcarbon("recalc", HEAP, "-o", tmp_path / "heap.xlsx")
    return tmp_path / "heap.xlsx"


def change(workbook):
    xlcarbon("recalc", workbook, "-o", workbook, "--overwrite", "--set", "Monitoring data!E8=183.1")


def test_record_pass_fail_and_accept(workbook):
    missing = xlcarbon("snapshot", workbook)
    assert (missing.exit_code, "--update" in missing.stderr) == (2, True)
    assert xlcarbon("snapshot", workbook, "--update").exit_code == 0
    assert xlcarbon("snapshot", workbook).exit_code == 0
    change(workbook)
    failed = xlcarbon("snapshot", workbook, "--json")
    first = json.loads(failed.stdout)["changes"][0]
    # 100 MWh at the registered 1.227 tCO2/MWh.
    assert (failed.exit_code, first["new_cell"]) == (1, "Monitoring data!E8")
    assert first["impact_tco2e"] == pytest.approx(-122.7)
    xlcarbon("snapshot", workbook, "--update")
    assert xlcarbon("snapshot", workbook).exit_code == 0


def test_an_xls_and_its_xlsx_have_the_same_text(workbook, tmp_path):
    xlcarbon("snapshot", HEAP, "--update", "--baseline", tmp_path / "kept" / "heap.txt")
    assert (
        xlcarbon("snapshot", workbook, "--print").stdout_bytes
        == (tmp_path / "kept" / "heap.txt").read_bytes()
    )


def test_the_workbook_is_never_its_own_baseline(workbook):
    before = workbook.read_bytes()
    assert xlcarbon("snapshot", workbook, "--update", "--baseline", workbook).exit_code == 2
    assert workbook.read_bytes() == before


def test_git_shows_cells_through_textconv(workbook):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = {"PATH": path, "HOME": str(workbook.parent), "GIT_CONFIG_NOSYSTEM": "1"}

    def git(*arguments):
        command = [tool("git"), *arguments]
        return subprocess.check_output(command, cwd=workbook.parent, env=environment, encoding="utf-8")

    (workbook.parent / ".gitattributes").write_text("*.xlsx diff=xlcarbon\n")
    git("init", "--quiet")
    git("config", "diff.xlcarbon.textconv", "xlcarbon snapshot --print")
    git("add", ".")
    change(workbook)
    shown = git("diff", "--unified=0")
    assert '@@ inputs of "Monitoring data"\n-  E8 83.1  # Electricity consumed\n+  E8 183.1  #' in shown
