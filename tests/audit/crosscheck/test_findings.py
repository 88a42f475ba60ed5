"""Faults planted in the annex workbooks. An impact is the edited workbook's total less the clean one's."""

import pytest

from tests.layouts.annex import TOTALS, across, addresses, alarms, annex, check, edited, only_alarm
from xlcarbon.audit.findings import Severity

DATA = "Monitoring data"
TOTAL_CELLS = {"heap": "Calculation!J14", "bark": "Calculation!G26", "boiler": "Calculation!J16"}
HEAP_FIRES = "={c}5/1000*Constants!$E$12*Constants!$E$13*Constants!$E$14*Constants!$E$15*44/12"
MINE_METHANE = "=-{c}5*Constants!$E$7*Constants!$E$6*"


def moved_by(name, book):
    return book.value(book.cell(TOTAL_CELLS[name])) - TOTALS[name]


@pytest.mark.parametrize(
    ("name", "contents", "equation"),
    [
        ("heap", {"Calculation!G6": 165_673}, "Eq. 2"),
        ("heap", {"Calculation!H14": "=H7+H13-H10"}, "Eq. 11"),
        ("heap", {"Calculation!J14": "=SUM(E14:H14)"}, None),
        ("heap", {"Calculation!J14": 1_008_647}, None),
        ("heap", {"Calculation!F9": None}, "Eq. 7"),
        ("heap", across("Calculation", 6, "EFGHI", HEAP_FIRES.replace("44/12", "3.67")), "Eq. 2"),
        ("heap", across("Calculation", 10, "EFGHI", "={c}8"), "Eq. 5"),
        ("heap", across("Calculation", 8, "EFGHI", 100), "Eq. 6"),
        ("bark", {"Calculation!F25": "=F24*'Monitoring data'!E12"}, "D.1-18"),
        ("bark", {"Dump!J21": 0}, "D.1-14"),
        ("bark", {"Dump!C25": "=Calculation!E18"}, "D.1-15"),
        ("bark", {"Dump!C14": "=C12"}, "wet_carbon"),
        ("bark", {"Dump!C8": "=LN(2)/C7*2"}, "decay_rate"),
        ("bark", {"Calculation!F19": "=Dump!I26"}, "D.1-14"),
        ("boiler", {"Dump!H24": "=SUM(H20:H23)"}, "D.1-18"),
        ("boiler", {"Calculation!E7": "=SUM('Heat losses'!D6:O7)"}, "B.1-8"),
        ("boiler", {"Calculation!I7": "=SUM('Heat losses'!D6:N7)"}, "B.1-8"),
        ("boiler", {"Heat losses!F7": 3000}, "B.1-10"),
    ],
)
def test_a_fault_is_one_error_with_its_cells_equation_and_tonnes(name, contents, equation):
    book = annex(name, contents)
    finding = only_alarm(book)
    assert (finding.severity, addresses(finding), finding.equation) == (
        Severity.ERROR,
        list(contents),
        equation,
    )
    assert finding.impact_tco2e == pytest.approx(moved_by(name, book), abs=0.01)


@pytest.mark.parametrize(
    ("name", "contents"),
    [
        ("heap", {"Calculation!G6": 165_673}),
        ("heap", across("Calculation", 10, "EFGHI", "={c}8")),
        ("bark", across("Calculation", 14, "EF", "={c}13")),
        ("bark", across("Dump", 26, "DEFGHIJ", "=SUM({c}20:{c}25)")),
        ("bark", {"Dump!C14": "=C12"}),
        ("boiler", across("Heat losses", 6, "DEFGHIJKLMNO", "={c}2")),
    ],
)
def test_the_expected_formula_mends_its_cell(name, contents):
    book = annex(name, contents)
    finding = only_alarm(book)
    mended = edited(book, {addresses(finding)[0]: finding.expected})
    assert mended.value(finding.cells[0]) == pytest.approx(annex(name).value(finding.cells[0]))


def test_several_faults_are_told_apart():
    faults = [
        {"Calculation!E6": "=E5*2"},
        {"Calculation!G6": 165_673},
        {"Calculation!G13": "=G11"},
        {"Constants!E8": 1.5},
    ]
    book = annex("heap", {address: content for fault in faults for address, content in fault.items()})
    total = book.value(book.cell("Calculation!J14"))
    impacts = {tuple(addresses(finding)): finding.impact_tco2e for finding in alarms(check(book))}
    for fault in faults:
        others = {
            address: content for each in faults if each is not fault for address, content in each.items()
        }
        assert impacts.pop(tuple(fault)) == pytest.approx(
            total - TOTALS["heap"] - moved_by("heap", annex("heap", others)), abs=0.01
        )
    assert impacts == {}


def test_cells_that_inherit_a_fault_are_counted():
    # BE_y, ER_y and the total.
    assert only_alarm(annex("heap", {"Calculation!G6": 165_673})).inherited == 3


@pytest.mark.parametrize(
    ("name", "contents"),
    [
        ("bark", across("Calculation", 9, "EF", "=MIN(Constants!$E$14/4,{c}7)")),
        ("bark", across("Calculation", 9, "EF", "=MIN(Constants!$E$14/4,{c}8*Constants!$E$12*{c}5)")),
        ("bark", {"Calculation!F17": "=Constants!$E$15/4"}),
        ("boiler", {"Calculation!H5": "='Monitoring data'!G5*Constants!$E$5"}),
        (
            "heap",
            {
                "Calculation!F5": "='Monitoring data'!F5*(1-'Monitoring data'!E6/100"
                "-'Monitoring data'!F7/100)"
                "/(1-Constants!$E$10/100-Constants!$E$11/100)"
            },
        ),
    ],
)
def test_a_latent_fault_comes_with_inputs_that_show_it(name, contents):
    finding = only_alarm(annex(name, contents))
    assert (finding.kind, addresses(finding), finding.impact_tco2e) == ("latent", list(contents), 0)
    inputs = {str(cell): value for cell, value in finding.counterexample}
    faulty, clean = annex(name, contents | inputs), annex(name, inputs)
    assert faulty.value(finding.cells[0]) != pytest.approx(clean.value(finding.cells[0]))


@pytest.mark.parametrize(
    ("name", "contents"),
    [
        ("heap", across("Calculation", 6, "EFGHI", "=11/3000*PRODUCT(Constants!$E$12:$E$15)*{c}5")),
        ("heap", {"Calculation!G14": "=G6-SUM(G8:G9,G11:G12)"}),
        ("heap", {"Calculation!J14": "=SUM(E7:I7)-SUM(E10:I10)-SUM(E13:I13)"}),
        ("heap", across("Calculation", 14, "EFGHI", "=IF({c}5>0,{c}7-{c}13-{c}10,0)")),
        ("bark", {"Calculation!E17": "=IF(E8<Constants!E15*0.25,E8,Constants!E15*0.25)"}),
        ("bark", {"Calculation!F18": "=MAX(0,F8-Constants!E15/4)"}),
        ("bark", {"Dump!C8": "=-LN(1/2)/C7"}),
        ("bark", {"Dump!C8": "=LN(2)/15"}),
        ("boiler", {"Calculation!F7": "=SUM('Heat losses'!D6:O6)+SUM('Heat losses'!D7:O7)"}),
    ],
)
def test_another_way_to_write_the_equation_is_no_fault(name, contents):
    result = check(annex(name, contents))
    assert (result.status, alarms(result)) == ("pass", [])


@pytest.mark.parametrize(
    ("name", "contents", "quantity"),
    [
        ("boiler", {"Dump!C4": 25}, "methane_gwp"),
        ("boiler", {"Dump!C7": 20}, "half_life"),
        ("boiler", {"Dump!C13": 0.1}, "waste_moisture"),
        ("bark", {"Dump!C8": 0.046}, "decay_rate"),
        ("bark", {"Dump!C3": "=22.4/12"}, "biogas_yield"),
        ("bark", {f"{DATA}!F12": 0.565}, "grid_factor"),
        ("heap", {"Constants!E12": None}, "burning_factor"),
        ("heap", across("Calculation", 11, "EFGHI", MINE_METHANE + "25"), "methane_gwp"),
        ("heap", {"Calculation!G11": MINE_METHANE.format(c="G") + "25"}, "methane_gwp"),
    ],
)
def test_a_parameter_off_its_registered_value_is_a_warning(name, contents, quantity):
    book = annex(name, contents)
    result = check(book)
    (finding,) = alarms(result)
    assert (finding.kind, finding.severity, finding.quantity) == ("parameter", Severity.WARNING, quantity)
    assert addresses(finding) == list(contents)
    assert finding.impact_tco2e == pytest.approx(moved_by(name, book), abs=0.01)
    assert result.model.recalculated == pytest.approx(TOTALS[name], abs=1e-3)
    assert (result.status, check(book, strict=True).status) == ("pass", "fail")


def test_the_registered_value_typed_into_a_formula_is_a_note():
    result = check(annex("heap", across("Calculation", 11, "EFGHI", MINE_METHANE + "21")))
    assert [(each.kind, each.severity) for each in result.findings] == [("typed-parameter", Severity.NOTE)]


def test_a_parameter_derived_as_published_is_a_note():
    rows = {
        "Constants!C18": "k'_sawdust",
        "Constants!E18": 0.24,
        "Constants!C19": "ρ_12,sawdust",
        "Constants!E19": 445,
    }
    book = annex("boiler", rows | {"Constants!E8": "=0.823*E18*E19/1000"})
    (finding,) = check(book).findings
    assert (finding.kind, finding.severity) == ("derived-parameter", Severity.NOTE)
    assert finding.impact_tco2e == pytest.approx(moved_by("boiler", book), abs=0.01)


@pytest.mark.parametrize(
    ("name", "contents", "severity"),
    [
        ("heap", across("Calculation", 14, "EFGHI", "=ROUNDDOWN({c}7-{c}13-{c}10,0)"), Severity.NOTE),
        ("heap", {"Calculation!J14": "=INT(SUM(E14:I14))"}, Severity.NOTE),
        ("bark", {"Dump!C8": "=ROUND(LN(2)/C7,3)"}, Severity.WARNING),
    ],
)
def test_rounding_is_named_and_priced(name, contents, severity):
    book = annex(name, contents)
    (finding,) = check(book).findings
    assert (finding.kind, finding.severity, addresses(finding)) == ("rounding", severity, list(contents))
    assert finding.impact_tco2e == pytest.approx(moved_by(name, book), abs=0.01)


@pytest.mark.parametrize("content", [None, "n/a"])
def test_a_missing_measurement_is_never_zero(content):
    result = check(annex("heap", {f"{DATA}!G9": content}))
    (finding,) = [each for each in alarms(result) if each.kind == "missing-input"]
    assert addresses(finding) == [f"{DATA}!G9"]
    assert (result.status, result.model.recalculated) == ("incomplete", None)


def test_a_measurement_out_of_range():
    finding = only_alarm(annex("heap", {f"{DATA}!G9": -35}))
    assert (finding.kind, addresses(finding)) == ("out-of-range", [f"{DATA}!G9"])


def test_a_number_typed_over_a_link_to_the_data():
    links = {"Calculation!C16": "EC_PJ,y"} | across("Calculation", 16, "EFGHI", "='Monitoring data'!{c}8")
    links |= across("Calculation", 8, "EFGHI", "={c}16*Constants!$E$8")
    assert alarms(check(annex("heap", links))) == []
    finding = only_alarm(annex("heap", links | {"Calculation!G16": 65.8}))
    # 10 MWh too few, at 1.227 t each.
    assert (addresses(finding), finding.impact_tco2e) == (["Calculation!G16"], pytest.approx(12.27))


def test_a_result_entered_without_its_inputs_is_taken_as_it_stands():
    clean = annex("heap")
    typed = {f"Calculation!{c}5": clean.value(clean.cell(f"Calculation!{c}5")) for c in "EFGHI"}
    result = check(annex("heap", typed | {f"{DATA}!{c}{row}": None for c in "BCDEFGHI" for row in (5, 6, 7)}))
    assert [each.kind for each in result.findings] == ["entered-result"]
    assert (result.status, result.model.recalculated) == ("pass", pytest.approx(TOTALS["heap"]))


def test_a_macro_function_is_compared_on_its_saved_value():
    book = annex("heap")
    cell = book.cell("Calculation!G6")
    book.sheets["Calculation"].formulas[cell[1:]] = type(book.formula(cell))("HeapFires(G5)", *cell[1:])
    result = check(book)
    assert (result.status, result.cells.unchecked, result.open_findings(Severity.ERROR)) == (
        "incomplete",
        1,
        [],
    )
    book.sheets["Calculation"].values[cell[1:]] += 100
    assert [each.equation for each in check(book).findings if each.cells == (cell,)] == ["Eq. 2"]


def test_a_fault_that_makes_an_error_value_has_no_tonnes():
    result = check(annex("heap", {"Calculation!G6": "=G5/0"}))
    (finding,) = alarms(result)
    assert (addresses(finding), finding.impact_tco2e, result.model.claimed) == (
        ["Calculation!G6"],
        None,
        None,
    )
    assert result.model.recalculated == pytest.approx(TOTALS["heap"])


def test_a_period_of_standstill_may_claim_zero():
    idle = {f"{DATA}!F{row}": 0 for row in range(5, 12)} | {f"Calculation!F{row}": 0 for row in range(5, 27)}
    result = check(annex("bark", idle))
    # Table D.3.1 prints 109,744 for 2008.
    assert (result.status, alarms(result), round(result.model.recalculated)) == ("pass", [], 109_744)
    assert "standstill" in result.findings[0].message


def test_numbers_too_large_to_add_up_leave_the_model_total_unknown():
    result = check(annex("heap", across(DATA, 5, "EFGHI", 3e307)))
    assert (result.status != "pass", result.model.recalculated) == (True, None)


def test_an_earlier_deposit_that_is_not_the_published_one_is_a_note():
    book = annex("bark", {"Dump!C20": 187_982})
    (finding,) = check(book).findings
    assert (finding.kind, addresses(finding), finding.expected) == ("earlier-data", ["Dump!C20"], "87982")
    assert finding.impact_tco2e == pytest.approx(moved_by("bark", book), abs=0.01)
