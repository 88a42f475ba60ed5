"""Binding by layout hints.

A fault's price is expected to be the faulty workbook's total less the clean one's, each recalculated by
the engine without any model. The IPCC's workbook is edited only in memory.
"""

import json
from copy import deepcopy

import pytest

from tests.audit.diff.editing import COLUMNS, ROWS, edited, insert
from tests.layouts.landfill import CARD, HEADINGS, KITCHEN, YARD, landfill_book
from tests.layouts.render import save_results
from tests.support import book_of, shared, xlcarbon
from xlcarbon.audit.check import CheckOptions, check_workbook
from xlcarbon.audit.findings import Severity
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import Formula, Sheet
from xlcarbon.workbook.reader import read_workbook

REAL = "corpus/real/ipcc2006_waste_model.xls"
PER_GG = 28_000
SUMMARY, RESULTS = "Summary!F11:F16", "Results!O15:O95"
TYPES = {"Food": "FAST", "Garden": "FAST", "Sludge": "FAST", "Wood": "SLOW"}
TYPES |= dict.fromkeys(["Paper", "Textiles", "Nappies", "Industry"], "MEDIUM")


def check(book, **options):
    save_results(book)
    return check_workbook(book, CheckOptions("ipcc-waste", **options))


def total(book, address):
    calculator = Calculator(book)
    return sum(map(calculator.value, book.area(address).cells())) * PER_GG


def faults(result):
    return {str(each.cells[0]): each for each in result.findings if each.severity is not Severity.NOTE}


def assert_clean(result, expected):
    assert (result.status, faults(result)) == ("pass", {})
    assert (result.model.claimed, result.model.recalculated) == pytest.approx((expected, expected))


def in_each_year(sheet, column, formula):
    return {f"{sheet}!{column}{row}": formula.format(row=row) for row in range(11, 17)}


def test_a_workbook_of_our_own_against_a_hand_calculation():
    # 100 x 0.15 x 0.7 x 0.8 = 8.4 Gg of carbon, of which 1 - exp(-0.2) = 0.181269 goes; x 2/3 x 0.9
    result = check(landfill_book(types=[KITCHEN], years=2))
    assert result.status == "pass"
    assert result.model.recalculated == pytest.approx(0.913597 * PER_GG, rel=1e-6)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"types": [("Bulk", 100, 0.18, 4, 0.09)]},
        {"types": [KITCHEN, ("Rubber", 5, 0.39, 4, 0.03)]},
        # Two classes of DOCf, each with one cell that two types read.
        {"types": [KITCHEN, YARD, CARD, ("Textiles", 9, 0.24, 4, 0.06)]},
        {"headings": ("Aaa", "Bbb", "Ccc", "Ddd", "Eee", HEADINGS[-1])},
        {"edits": {"Kitchen!A2": "Xxx", "Kitchen!A4": "Yyy", "Settings!A1": "Zzz", "Summary!D9": "Www"}},
        {"edits": {f"Yard!C{row}": 0.5 for row in range(11, 17)}},
    ],
    ids=["plain", "bulk", "unknown type", "shared DOCf", "no headings", "no labels", "own MCF"],
)
def test_correct_workbooks_pass(options):
    book = landfill_book(**options)
    assert_clean(check(book), total(book, SUMMARY))


def test_two_centuries_from_1920():
    options = {"types": [KITCHEN], "years": 200, "first_year": 1920}
    result = check(landfill_book({"Summary!F210": 1}, **options))
    assert {cell: each.equation for cell, each in faults(result).items()} == {"Summary!F210": "Eq. 3.1"}
    assert result.model.recalculated == pytest.approx(total(landfill_book(**options), "Summary!F11:F210"))


def test_a_workbook_for_a_longer_delay_is_unchecked_and_not_wrong():
    settings = {"Kitchen!A5": "Delay", "Kitchen!B5": 18}
    late = {
        f"Kitchen!E{row}": f"=D{row - 1}*EXP(-$B$4*(18-$B$5)/12)+E{row - 1}*EXP(-$B$4)"
        for row in range(11, 17)
    }
    result = check(landfill_book(settings | late, types=[KITCHEN]))
    assert result.status == "incomplete"
    assert [each.kind for each in faults(result).values()] == ["out-of-range"]


def test_one_sheet_with_the_years_across():
    cells = {"A1": "DOCf", "B1": 0.6, "B3": "DOC", "C3": "k", "A4": "Paper", "B4": 0.4, "C4": 0.06}
    cells |= {"A7": "Paper waste deposited", "A8": "Paper: carbon stock", "A9": "CH4 emitted", "A10": "MCF"}
    for year, (column, stock) in enumerate([("B", "0"), ("C", "B8"), ("D", "C8")], 2010):
        cells |= {f"{column}6": year, f"{column}7": 30, f"{column}10": 0.9}
        cells[f"{column}8"] = f"={column}7*$B$4*$B$1*{column}10+{stock}*EXP(-$C$4)"
        cells[f"{column}9"] = f"={stock}*(1-EXP(-$C$4))*0.5*16/12"
    book = book_of({"Site": cells})
    assert_clean(check(book), total(book, "Site!B9:D9"))


def test_tonnes_are_not_taken_for_gigagrams():
    book = landfill_book(unit="t")
    assert_clean(check(book), total(book, SUMMARY) / 1000)


@pytest.mark.parametrize(
    ("edits", "cell", "equation"),
    [
        ({"Yard!E13": 3}, "Yard!E13", "Eq. 3.4 (garden)"),
        ({"Kitchen!F14": "=E14*(1-EXP(-$B$4))"}, "Kitchen!F14", "Eq. 3.5 (food)"),
        (in_each_year("Cardboard", "G", "=F{row}*Settings!$B$1"), "Cardboard!G12", "Eq. 3.6 (paper)"),
        (in_each_year("Summary", "F", "=E{row}*(1-D{row})-C{row}"), "Summary!F11", "Eq. 3.1"),
        (in_each_year("Summary", "E", "=Kitchen!G{row}+Yard!G{row}"), "Summary!E12", "Eq. 3.1 (sum)"),
        ({"Yard!B4": "=Settings!C7"}, "Yard!B4", None),
        ({"Yard!B4": 0.3}, "Yard!B4", None),
    ],
    ids=["typed", "wrong year", "no 16/12", "oxidised first", "type left out", "other row", "typed k"],
)
def test_a_fault_is_found_and_priced(edits, cell, equation):
    book = landfill_book(edits)
    found = faults(check(book))
    assert list(found) == [cell]
    assert found[cell].equation == equation
    assert found[cell].impact_tco2e == pytest.approx(total(book, SUMMARY) - total(landfill_book(), SUMMARY))


@pytest.mark.parametrize(
    "options",
    [
        {"types": [KITCHEN, ("Rubber", 5, 0.39, 4, 0.03), ("Leather", 5, 0.39, 4, 0.03)]},
        {"edits": {"Summary!F9": "Zzz"}},
        {"edits": {"Yard!B9": "Zzz"} | in_each_year("Yard", "D", "=B{row}^2*$B$2*C{row}")},
    ],
    ids=["too many types", "no result", "an input that cannot be told"],
)
def test_what_cannot_be_bound_is_incomplete_and_has_no_figure(options):
    result = check(landfill_book(**options))
    assert (result.status, result.model) == ("incomplete", None)


def test_a_written_binding_gives_the_same_check(tmp_path):
    book = landfill_book(types=[KITCHEN, YARD, CARD, ("Textiles", 9, 0.24, 4, 0.06)])
    text = check(book).model.binding
    assert "same_as" in text
    (tmp_path / "binding.toml").write_text(text, encoding="utf-8")
    assert_clean(check(book, binding=tmp_path / "binding.toml"), total(book, SUMMARY))


@pytest.fixture(scope="module")
def real():
    return read_workbook(shared(REAL))


def test_the_ipccs_workbook_passes(real):
    result = xlcarbon("check", "--model", "ipcc-waste", shared(REAL), "--json")
    (report,) = json.loads(result.stdout)["workbooks"]
    saved = [real.value(cell) * PER_GG for cell in real.area(RESULTS).cells()]
    assert (result.exit_code, report["reductions"]["kind"]) == (0, "emissions")
    assert [each["model"] for each in report["reductions"]["periods"]] == pytest.approx(saved, abs=1e-3)
    assert [(each["severity"], each["cells"]) for each in report["findings"]] == [
        ("note", ["Food!I11"]),
        ("note", []),
    ]
    # Eight columns of eight sheets, for 81 years.
    assert report["cross_check"]["proven"] > 8 * 8 * 81


def test_the_bulk_option_with_another_delay_and_oxidation(real):
    book = edited(edited(real, "Defaults", O20=2), "Parameters", E37=3, E43=0.1)
    assert_clean(check(book), total(book, RESULTS))


def test_the_food_sheet_does_not_follow_the_delay(real):
    book = edited(real, "Parameters", E37=3)
    result = check(book)
    assert (result.status, list(faults(result))) == ("pass", ["Food!I11"])
    mended = edited(book, "Food", I11=10)
    assert faults(result)["Food!I11"].impact_tco2e == pytest.approx(
        total(book, RESULTS) - total(mended, RESULTS)
    )


def later_edition(real):
    """With DOCf by class of waste, other words and another sheet. Its cells stand where they stood."""
    classes = {"FAST": 0.7, "MEDIUM": 0.5, "SLOW": 0.1}
    book = deepcopy(real)
    book.sheets["Classes"] = Sheet("Classes")
    for row, (name, value) in enumerate(classes.items(), 2):
        book.sheets["Classes"].values |= {(row, 1): f"{name.title()} to rot", (row, 2): value}
        book.names[name] = f"Classes!$B${row}"
    words = {
        "Amount deposited": "Tonnage",
        "CH4 generated ": "Methane formed",
        "Methane emission": "Net CH4 emitted",
    }
    words |= {
        "DDOCm not reacted. Deposition year": "Carried forward",
        "Methane recovery": "Gas flared or used",
        "W ": "Wt",
    }
    for name, sheet in book.sheets.items():
        sheet.values = {at: words.get(value, value) for at, value in sheet.values.items()}
        for at in sheet.formulas if name in TYPES else ():
            sheet.formulas[at] = Formula(formula_at(real, Cell(name, *at)).replace("DOCF", TYPES[name]), *at)
    return book


def shifted(book):
    for sheet, axis, at in [
        ("Parameters", ROWS, 22),
        ("Results", COLUMNS, 3),
        ("Paper", ROWS, 1),
        ("Wood", COLUMNS, 4),
    ]:
        book = insert(book, sheet, axis, at, 3)
    return book


def test_a_later_edition_shows_its_faults_and_nothing_else(real):
    clean = later_edition(real)
    planted = {
        ("Paper", "H50"): 100,
        ("Wood", "I60"): "=H60*(1-$I$10)+G60",
        ("Industry", "I8"): "=Parameters!M27",
    }
    book, prices = clean, []
    for (sheet, cell), content in planted.items():
        book = edited(book, sheet, **{cell: content})
        prices.append(total(edited(clean, sheet, **{cell: content}), RESULTS) - total(clean, RESULTS))
    result = check(shifted(book))
    found = {cell: finding.impact_tco2e for cell, finding in faults(result).items()}
    assert found == pytest.approx(dict(zip(["Paper!H53", "Wood!L60", "Industry!I8"], prices, strict=True)))
    assert result.model.recalculated == pytest.approx(total(clean, RESULTS))
