"""Convert a small workbook, and run what was written."""

import json
import runpy
import subprocess
import sys
from types import SimpleNamespace

from tests.support import ROOT, book_of
from xlcarbon.convert.python.package import convert_to_python
from xlcarbon.formula.calculator import Calculator

ANNEX = ROOT / "workbooks/annex"


def load(folder):
    return SimpleNamespace(**runpy.run_path(str(folder / "model.py")))


def converted(book, folder, outputs=()):
    """The text and the names of the model, whose own proof must have passed."""
    book = book_of(book) if isinstance(book, dict) else book
    done = convert_to_python(Calculator(book), folder, outputs=[book.cell(each) for each in outputs])
    assert [str(each) for each in done.differences] == []
    text = (folder / "model.py").read_text(encoding="utf-8")
    return SimpleNamespace(done=done, text=text, model=load(folder), get=load(folder).book.get)


def run_model(folder, *arguments, capsys, monkeypatch):
    """Exit code, JSON and messages of `python model.py ...`, run in this process."""
    monkeypatch.setattr(sys, "argv", ["model.py", *arguments])
    capsys.readouterr()
    try:
        runpy.run_path(str(folder / "model.py"), run_name="__main__")
    except SystemExit as stop:
        out, err = capsys.readouterr()
        return stop.code, json.loads(out) if out else None, err
    raise AssertionError("the model did not run as a script")


def ruff_findings(folder):
    """Under ruff's default rules, and under ours."""
    command = [sys.executable, "-m", "ruff", "check", "--no-cache", "-q", "--output-format=concise"]
    runs = [
        subprocess.run([*command, *rules, folder], capture_output=True, text=True, check=False)
        for rules in (["--isolated"], ["--config", ROOT / "pyproject.toml"])
    ]
    return [run.stdout + run.stderr for run in runs if run.returncode]
