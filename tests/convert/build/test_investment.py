"""The live investment sheets of the boiler workbook."""

from dataclasses import replace

import openpyxl
import pytest

from tests.support import ROOT
from tests.udf.office import office
from xlcarbon.formula.calculator import Calculator
from xlcarbon.models.boiler.investment import Assumptions, analyse, sensitivity_cases
from xlcarbon.workbook.model import ErrorValue
from xlcarbon.workbook.reader import read_workbook

BOILER = ROOT / "workbooks" / "built" / "boiler.xlsx"
RESULTS = "Investment!B5:E9"


def in_python(base):
    analyses = map(analyse, [base, *sensitivity_cases(base).values()])
    options = [option for each in analyses for option in (each.without_erus, each.with_erus)]
    return [figure for option in options for figure in (option.npv, option.irr / 100)]


def test_the_saved_results_are_those_printed():
    book = read_workbook(BOILER)
    figures = [book.value(cell) for cell in book.area(RESULTS).cells()]
    # Tables B.2-1 and B.2-2, without and with ERUs.
    assert [round(npv) for npv in figures[::2]] == [
        -446,
        1820,
        -1398,
        868,
        -1353,
        720,
        -1571,
        695,
        -446,
        1593,
    ]
    assert [round(100 * irr, 1) for irr in figures[1::2]] == [
        10.3,
        14.2,
        8.9,
        12.4,
        8.7,
        12.3,
        8.3,
        12.3,
        10.3,
        13.8,
    ]


def test_other_assumptions_give_what_python_gives_in_libreoffice(tmp_path):
    changes = {
        "investment": 8000,
        "heat_tariff": 1500,
        "discount_rate": 8,
        "depreciation_years": 10,
        "eru_price": 9,
    }
    styled = openpyxl.load_workbook(BOILER)
    for name, value in changes.items():
        ((sheet, address),) = styled.defined_names[f"invest_{name}"].destinations
        styled[sheet][address.replace("$", "")] = value
    styled["Cash flow"]["E5"] = 70_000
    styled.save(tmp_path / "changed.xlsx")
    expected = pytest.approx(
        in_python(replace(Assumptions(), heat=Assumptions().heat | {2009: 70_000}, **changes)), rel=1e-9
    )
    with office() as libreoffice:
        (calculated,) = libreoffice.calculated(tmp_path / "changed.xlsx")
    assert [cell.value for row in calculated["Investment"]["B5:E9"] for cell in row] == expected


def test_a_blank_assumption_gives_errors_and_leaves_the_reductions():
    book = read_workbook(BOILER)
    scenario = Calculator(book).scenario({book.cell(book.names["invest_eru_price"]): None})
    assert all(isinstance(scenario.value(cell), ErrorValue) for cell in book.area(RESULTS).cells())
    assert scenario.value(book.cell(book.names["rounded_reductions"])) == 130_275
