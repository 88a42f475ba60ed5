"""The reconstructed annex workbooks, to edit in tests."""

import copy
from functools import cache

import pytest

from tests.layouts.render import save_results, write_formula, write_value
from tests.support import ROOT
from xlcarbon.audit.check import CheckOptions, check_workbook
from xlcarbon.audit.findings import Severity
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.syntax import CellRef, RangeRef, transform
from xlcarbon.workbook.model import Formula, Sheet, Workbook
from xlcarbon.workbook.reader import read_workbook

ANNEX = ROOT / "workbooks" / "annex"
# As LibreOffice calculated them. They round to the reports' 1,008,644 (Table 5), 109,744 + 128,568
# (Table D.3.1) and 130,277 (Table E.5-1), but for the rounding of their parts.
TOTALS = {"heap": 1_008_644.606, "bark": 238_311.555, "boiler": 130_275.438}


@cache
def _read(name):
    return read_workbook(ANNEX / f"{name}.xls")


def edited(book, contents):
    """The workbook after typing into some cells: "=..." is a formula and None clears."""
    for address, content in contents.items():
        sheet = address.rpartition("!")[0]
        book.sheets.setdefault(sheet, Sheet(sheet))
        cell = book.cell(address)
        if isinstance(content, str) and content.startswith("="):
            write_formula(book, cell, content[1:])
        else:
            write_value(book, cell, content)
    return save_results(book)


def annex(name, contents=None):
    book = copy.deepcopy(_read(name))
    book.path = None
    return edited(book, contents) if contents else book


def across(sheet, row, columns, template):
    """The same formula in several columns; `{c}` is the column."""
    return {
        f"{sheet}!{column}{row}": template.format(c=column) if isinstance(template, str) else template
        for column in columns
    }


def _turned(node):
    if isinstance(node, CellRef):
        return CellRef(node.column, node.row, node.prefix)
    return (
        RangeRef(node.left, node.top, node.right, node.bottom, node.prefix)
        if isinstance(node, RangeRef)
        else node
    )


def transposed(book):
    calculator, turned = Calculator(book), Workbook()
    for name, sheet in book.sheets.items():
        turned.sheets[name] = Sheet(
            name,
            {position[::-1]: value for position, value in sheet.values.items()},
            number_formats={position[::-1]: code for position, code in sheet.number_formats.items()},
        )
    for cell in book.formula_cells():
        text = to_text(transform(calculator.tree(cell), _turned), cell.column, cell.row)
        turned.sheets[cell.sheet].formulas[cell.column, cell.row] = Formula(text, cell.column, cell.row)
    return turned


def reworded(book, change):
    """With `change` applied to every text; where it gives None, the cell is cleared."""
    for sheet in book.sheets.values():
        texts = {
            position: change(value) for position, value in sheet.values.items() if isinstance(value, str)
        }
        sheet.values = {
            position: value for position, value in (sheet.values | texts).items() if value is not None
        }
    return book


def check(book, **options):
    return check_workbook(book, CheckOptions(**options))


def alarms(result):
    return result.open_findings(Severity.ERROR) + result.open_findings(Severity.WARNING)


def addresses(finding):
    return [str(cell) for cell in finding.cells]


def only_alarm(book, **options):
    (finding,) = alarms(check(book, **options))
    return finding


def assert_clean(book, model, total):
    result = check(book)
    assert [finding.message for finding in alarms(result)] == []
    assert (result.status, result.model.id) == ("pass", model)
    assert result.model.claimed == pytest.approx(total, abs=1e-3)
    assert result.model.recalculated == pytest.approx(total, abs=1e-3)
    return result
