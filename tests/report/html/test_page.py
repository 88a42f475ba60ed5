"""What the page says. Totals of the bark project are those that LibreOffice saved in the annex workbooks."""

import hashlib
import re
import shutil
from dataclasses import replace

import pytest

from tests.layouts.render import save_results
from tests.report.html.pages import WRONG_YEAR, Page, checked, edited
from tests.support import ROOT, book_of, xlcarbon
from xlcarbon import __version__
from xlcarbon.audit.check import CheckResult, Status, check_workbook
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.equations.mathml import equation_mathml
from xlcarbon.models.registry import built_in_models
from xlcarbon.report.html import maths
from xlcarbon.report.html.page import MOST_IN_FULL
from xlcarbon.report.html.view import MOST_FINDINGS
from xlcarbon.workbook.address import Cell

OWN_MODEL = """
from xlcarbon.equations import Model, calculated, equation, fixed, monitored

@equation("Eq. 1")
def reductions(power: float, grid: float) -> float:
    return power * grid

MODEL = Model("wind", "Wind farm", [
    monitored("power", "EG_y", "Electricity supplied", "MWh"),
    fixed("grid", "EF_grid", "Grid factor", "tCO2/MWh", 0.8, "The grid operator"),
    calculated("reductions", "ER_y", "Emission reductions", "tCO2e"),
], [reductions], published={"power": {2020: 1000.0, 2021: 1500.0}})
"""


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    target = tmp_path_factory.mktemp("page") / "report.html"
    assert xlcarbon("check", WRONG_YEAR, "--html", target).exit_code == 1
    return Page(target.read_text(encoding="utf-8"))


def test_the_head_gives_verdict_tonnes_threshold_and_identity(page):
    head = page.between("2008 to 2009", "Findings")
    assert head.startswith("fail 1 error found. Claimed, tCO2e 237,995.421 Calculation!G26")
    assert "Recalculated, tCO2e 238,311.555" in head
    # 316.13 / 237,995 and 2 % of 237,995, by hand.
    assert "under-credited by 0.13 % below the threshold" in head
    assert "Materiality threshold 2 % 4,760 tCO2e JI, from 100,000 t a year" in head
    assert hashlib.sha256(WRONG_YEAR.read_bytes()).hexdigest() in head
    assert f"xlcarbon {__version__}" in page.text


def test_a_finding_has_its_cell_equation_formulas_and_impact(page):
    finding = page.between("Findings", "Reductions by period")
    assert finding.startswith("1 error Calculation!F25 D.1-18")
    assert "Found =F24*'Monitoring data'!E12 Expected =F24*'Monitoring data'!F12 -316.13" in finding


def test_the_periods_show_where_the_difference_arises(page):
    assert (
        "2008 19,008.190 109,743.628 109,743.628 0.000 2009 22,010.787 128,567.927 128,251.794 -316.13"
        in (page.text)
    )


def test_an_equation_has_its_values_and_how_its_cells_fared(page):
    equation = page.between("D.1-18 Leakage from grid plants, 2009", "D.1-19")
    assert "= 39516.674 × 0.557 = 22,010.787 tCO2e departs finding 1 Calculation!F25" in equation
    assert "follows Calculation!E25 The workbook has 22,326.921" in equation


def test_parameters_and_data_are_listed_with_their_cells(page):
    assert "0.557 0.557 Monitoring data!F12 agrees" in page.between("Grid emission factor, 2009 Neth", "Coal")
    # Table B.2.1 of the report.
    assert "Monitoring data!E10:F10 t 681; 1,285 (total 1,966)" in page.text


def test_the_page_needs_nothing_else(page):
    policy = next(each["content"] for _, each in page.elements if "http-equiv" in each)
    assert policy.startswith("default-src 'none'") and "script-src" not in policy
    assert not {"script", "link", "img", "iframe", "object"} & {tag for tag, _ in page.elements}
    assert not re.search(r"https?:|@import|url\((?!#)", page.source)


def test_findings_go_by_impact_and_offsetting_ones_are_added_up():
    page = Page(edited("bark", {"Calculation!F25": "=F24*'Monitoring data'!E12", "Dump!C4": 25}))
    findings = page.between("Findings, by impact", "Reductions by period")
    assert findings.index("1 warning Dump!C4") < findings.index("2 error Calculation!F25")
    # By hand: 4/21 of the methane reductions, 40,660.775 + 46,800.620; and 316.13 for the wrong year.
    assert "+16,659.313 tCO2e over-credited by 6.54 % material" in findings
    assert "the impacts add up to 16,975.44" in findings
    assert "21 25 Dump!C4 differs finding 1" in page.text


def test_a_pass_that_is_materially_off_says_so_in_the_verdict():
    page = Page(edited("bark", {"Dump!C4": 25}))
    assert "pass No error found, but 1 warning to review. The claim is materially over-credited." in page.text
    assert ("p", {"class": "verdict warning"}) in page.elements


def test_a_strict_failure_says_why():
    assert (
        "fail 1 warning found, in a strict check." in Page(edited("bark", {"Dump!C4": 22}, strict=True)).text
    )


def test_a_parameter_typed_into_a_formula_does_not_agree():
    page = Page(edited("bark", {"Calculation!F16": "=F15*90/1000"}))
    assert "98.92 98.92 Constants!E5 differs in a formula finding 1" in page.text


def test_a_latent_fault_gives_inputs_to_try():
    page = Page(edited("bark", {"Calculation!E9": "=MIN(Constants!E14/4,E7)"}))
    assert re.search(r"To see it, set [\w ]+![A-Z]+\d+ = [\d.]+.* 0 tCO2e no effect on these data", page.text)


def test_a_blank_input_gives_no_recalculated_figure():
    page = Page(edited("heap", {"Monitoring data!E5": None}))
    assert "Recalculated, tCO2e unknown" in page.text
    assert "1 without a number" in page.text


def test_waived_findings_stand_apart_with_their_reasons():
    result = checked(WRONG_YEAR)
    waived = replace(result.findings[0], waived="Agreed in CL 4.")
    page = Page(replace(result, status=Status.PASS, findings=(waived,)))
    assert "pass No open error or warning. 1 finding waived." in page.text
    assert "Reason Agreed in CL 4. -316.13" in page.between("Waived findings", "Reductions by period")


def test_a_workbook_of_no_model_says_what_was_not_checked():
    book = save_results(book_of({"S": {"A1": 2, "A2": "=A1*2", "A3": "=MYMACRO(A1)"}}))
    page = Page(check_workbook(book))
    assert (
        "incomplete No error found; but not everything could be checked. No formula was compared" in page.text
    )
    assert re.match(r"S!A3 : .*MYMACRO", page.between("What was not checked", "Written by"))
    assert page.count("svg") == page.count("math") == 0


def test_a_folder_lists_the_worst_first_and_links_to_each(tmp_path):
    shutil.copy(ROOT / "workbooks/annex/heap.xls", tmp_path / "a.xls")
    (tmp_path / "b.xlsx").write_text("not a workbook")
    shutil.copy(WRONG_YEAR, tmp_path / "c.xls")
    assert xlcarbon("check", tmp_path, "--jobs", 1, "--html", tmp_path / "all.html").exit_code == 2
    page = Page((tmp_path / "all.html").read_text(encoding="utf-8"))
    assert re.findall(r"(\w+) \S+[/\\](\w)\.xls", page.between("Unchecked", "The difference")) == [
        ("fail", "c"),
        ("unreadable", "b"),
        ("pass", "a"),
    ]
    assert "plain text, not a spreadsheet" in page.text
    assert "tCO2e Baseline Project Leakage Reductions Claimed Difference 2012-07" in page.text
    ids = [each["id"] for _, each in page.elements if "id" in each]
    links = {value[1:] for _, each in page.elements for name, value in each.items() if name.endswith("href")}
    assert len(ids) == len(set(ids)) and links <= set(ids) and page.count("svg") == 2


def test_a_users_own_model_is_typeset(tmp_path):
    model, book, target = tmp_path / "wind.py", tmp_path / "wind.xlsx", tmp_path / "wind.html"
    model.write_text(OWN_MODEL)
    assert xlcarbon("build", model, "-o", book).exit_code == 0
    assert xlcarbon("check", book, "--model", model, "--html", target).exit_code == 0
    page = Page(target.read_text(encoding="utf-8"))
    assert "= 1500 × 0.8 = 1,200 tCO2e follows" in page.text
    assert "Grid factor The grid operator tCO2/MWh 0.8 0.8" in page.text


def test_what_is_left_out_of_a_long_page_is_counted():
    slips = [Finding("short-sum", Severity.WARNING, (Cell("S", row, 1),), "Short.") for row in range(1, 300)]
    page = Page(CheckResult("long.xlsx", Status.PASS, findings=tuple(slips)))
    assert page.text.count("Short.") == MOST_FINDINGS
    assert f"Not listed: {299 - MOST_FINDINGS} short-sum warnings." in page.text
    page = Page(*[checked(WRONG_YEAR)] * (MOST_IN_FULL + 1))
    assert page.text.count("Expected =F24") == MOST_IN_FULL + 1
    assert page.count("svg") == 0 and "charts, equations and parameters are left out" in page.text


def test_cutting_an_equation_into_pieces_loses_nothing():
    for model in built_in_models():
        for equation in model.equations:
            assert (
                Page("".join(maths.pieces(model, equation))).text
                == Page(equation_mathml(model, equation)).text
            )
