"""What tests of several packages share."""

import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from xlcarbon.cli.main import cli
from xlcarbon.workbook.address import parse_a1
from xlcarbon.workbook.model import Formula, Sheet, Workbook

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"


def xlcarbon(*arguments):
    """Run a command in this process. A traceback fails the test."""
    return CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False)


def shared(relative):
    """A file of the reference material, which may not be redistributed and so can be absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"../shared/{relative} is not beside this checkout")
    return path


def missing_tool(reason):
    """Skip on a developer's machine; fail in CI, which must install every tool."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def tool(*names):
    """The path of the first of these programs that is installed."""
    found = next(filter(None, map(shutil.which, names)), None)
    return found or missing_tool(f"{names[0]} is not installed")


def book_of(sheets):
    """A workbook without saved results from {"Sheet": {"A1": 2, "B1": "=A1*2"}}."""
    book = Workbook()
    for name, cells in sheets.items():
        sheet = book.sheets[name] = Sheet(name)
        for address, content in cells.items():
            position = parse_a1(address)
            if isinstance(content, str) and content.startswith("="):
                sheet.formulas[position] = Formula(content[1:], *position)
            elif content is not None:
                sheet.values[position] = float(content) if type(content) is int else content
    return book
