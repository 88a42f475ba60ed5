"""Binding on layouts and data that are not the annex's. Totals are what each workbook's own formulas give."""

import re

import pytest

from tests.layouts.annex import (
    TOTALS,
    across,
    addresses,
    annex,
    assert_clean,
    check,
    edited,
    only_alarm,
    reworded,
    transposed,
)
from tests.layouts.render import LAYOUTS, Layout, draw
from tests.layouts.spec import SPECS
from tests.support import book_of
from xlcarbon.audit.binding import bind
from xlcarbon.equations import Period
from xlcarbon.formula.calculator import Calculator

DATA = "Monitoring data"


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("spec", SPECS)
def test_every_layout_passes_with_all_its_formulas_tested(spec, layout):
    drawing = draw(SPECS[spec], LAYOUTS[layout])
    result = assert_clean(drawing.book, SPECS[spec].model, drawing.total)
    assert result.model.unbound_formulas == ()


@pytest.mark.parametrize(("spec", "model"), [("heap", "heap"), ("bark", "bark"), ("forecast", "boiler")])
def test_the_drawn_layouts_give_the_annex_totals(spec, model):
    assert draw(SPECS[spec]).total == pytest.approx(TOTALS[model], abs=1e-3)


def without_symbols(text):
    return None if re.search(r"\w[_^]", text) and not text.startswith("Fresh") else text


def only_periods(text):
    return text if re.fullmatch(r"\d\d/\d{4}|[A-Z][a-z]{2}", text) else None


@pytest.mark.parametrize("name", TOTALS)
@pytest.mark.parametrize("turn", [lambda book: book, transposed], ids=["across", "down"])
@pytest.mark.parametrize(
    "wording",
    [str.upper, lambda text: re.sub("[_^]", "", text), without_symbols, only_periods],
    ids=["capitals", "flattened", "no-symbols", "no-text"],
)
def test_the_annex_binds_however_it_is_turned_and_worded(name, turn, wording):
    assert_clean(turn(reworded(annex(name), wording)), name, TOTALS[name])


def test_structure_decides_where_values_mislead():
    """The two heats swap sizes, and the parameters are all new; the formulas still say which is which."""
    changes = (
        across(DATA, 6, "EF", 4_000_000)
        | across(DATA, 8, "EF", 13_000_000)
        | {"Constants!E6": 0.85, "Dump!C4": 28}
    )
    book = reworded(annex("bark", changes), only_periods)
    binding = bind(book, Calculator(book))
    found = {
        name: str(binding.cells_of(name, Period(2009))[0])
        for name in ("recovery_heat", "bark_boilers_heat", "coal_boiler_efficiency", "methane_gwp")
    }
    assert found == {
        "recovery_heat": f"{DATA}!F6",
        "bark_boilers_heat": f"{DATA}!F8",
        "coal_boiler_efficiency": "Constants!E6",
        "methane_gwp": "Dump!C4",
    }


@pytest.mark.parametrize(
    "headings",
    [
        ["Juli 2012", "August 2012", "September 2012", "Oktober 2012", "November 2012"],
        ["July", "August", "September", "October", "November"],
        ["Q4 2011", "Q1 2012", "Q2 2012", "Q3 2012", "Q4 2012"],
        [2008, 2009, 2010, 2011, 2012],
        [f"01.{month:02}.2012-30.{month:02}.2012" for month in range(7, 12)],
        ["Nov-11", "Dec-11", "Jan-12", "Feb-12", "Mar-12"],
        [f"{month:02}.2012" for month in range(7, 12)],
        [f"Period {number}" for number in range(1, 6)],
        [7, 8, 9, 10, 11],
        [None] * 5,
    ],
    ids=["german", "no-year", "quarters", "years", "spans", "new-year", "dotted", "words", "numbers", "none"],
)
def test_period_headings(headings):
    changes = {
        f"{sheet}!{column}4": heading
        for sheet in (DATA, "Calculation")
        for column, heading in zip("EFGHI", headings, strict=True)
    }
    assert len(assert_clean(annex("heap", changes), "heap", TOTALS["heap"]).model.periods) == 5


@pytest.mark.parametrize("heading", ["Value", 2012, "07/2012", None])
def test_a_single_period(heading):
    cleared = {
        f"{sheet}!{column}{row}": None
        for sheet in (DATA, "Calculation")
        for column in "FGHIJ"
        for row in range(4, 15)
    }
    book = annex("heap", cleared | {f"{DATA}!E4": heading, "Calculation!E4": heading})
    # Table 5 prints 225,447 for July.
    assert (
        round(assert_clean(book, "heap", book.value(book.cell("Calculation!E14"))).model.claimed) == 225_447
    )


def test_other_years_with_their_own_grid_factors():
    book = annex("bark")
    for sheet in book.sheets.values():
        sheet.values = {
            at: value + 5 if value in range(2003, 2010) else value for at, value in sheet.values.items()
        }
    result = assert_clean(book, "bark", TOTALS["bark"])
    assert [(each.kind, addresses(each)) for each in result.findings] == [
        ("unregistered", [f"{DATA}!E12", f"{DATA}!F12"])
    ]


def test_other_years_may_begin_in_any_month():
    book = annex("boiler")
    for sheet in book.sheets.values():
        sheet.values = {
            at: value + 5 if value in range(2008, 2013) else value for at, value in sheet.values.items()
        }
    assert "2013-08" in assert_clean(book, "boiler", TOTALS["boiler"]).findings[0].message


@pytest.mark.parametrize(
    ("row", "unit", "factor", "formula_row", "formula"),
    [
        (8, "kWh", 1000, 8, "='Monitoring data'!{c}8/1000*Constants!$E$8"),
        (
            9,
            "l",
            1000 / 0.85,
            9,
            "='Monitoring data'!{c}9*0.85/1000/1000*Constants!$E$16*Constants!$E$17*Constants!$E$18*44/12",
        ),
    ],
)
def test_stated_units_are_converted(row, unit, factor, formula_row, formula):
    book = annex("heap")
    changes = {f"{DATA}!{c}{row}": book.value(book.cell(f"{DATA}!{c}{row}")) * factor for c in "EFGHI"}
    assert_clean(
        edited(
            book, changes | {f"{DATA}!D{row}": unit} | across("Calculation", formula_row, "EFGHI", formula)
        ),
        "heap",
        TOTALS["heap"],
    )


@pytest.mark.parametrize("unit", ["%", "-", None])
def test_fractions_without_a_percent_format(unit):
    formula = (
        "='Monitoring data'!{c}5*(1-'Monitoring data'!{c}6-'Monitoring data'!{c}7)"
        "/(1-Constants!$E$10-Constants!$E$11)"
    )
    changes = (
        across(DATA, 6, "EFGHI", 0.17)
        | across(DATA, 7, "EFGHI", 0.08)
        | across("Calculation", 5, "EFGHI", formula)
    )
    changes |= {"Constants!E10": 0.398, "Constants!E11": 0.083} | dict.fromkeys(
        [f"{DATA}!D6", f"{DATA}!D7", "Constants!D10", "Constants!D11"], unit
    )
    assert_clean(annex("heap", changes), "heap", TOTALS["heap"])


def test_a_value_entered_once_for_all_periods():
    formula = (
        "='Monitoring data'!{c}5*(1-'Monitoring data'!$E$6/100-'Monitoring data'!$E$7/100)"
        "/(1-Constants!$E$10/100-Constants!$E$11/100)"
    )
    changes = (
        across(DATA, 6, "FGHI", None)
        | across(DATA, 7, "FGHI", None)
        | across("Calculation", 5, "EFGHI", formula)
    )
    assert_clean(annex("heap", changes), "heap", TOTALS["heap"])


def test_equation_4_where_ash_and_moisture_are_not_monitored():
    changes = (
        across(DATA, 6, "BCDEFGHI", None)
        | across(DATA, 7, "BCDEFGHI", None)
        | across("Calculation", 5, "EFGHI", "='Monitoring data'!{c}5")
    )
    book = annex("heap", changes)
    assert_clean(book, "heap", book.value(book.cell("Calculation!J14")))


def test_a_number_of_the_equations_in_a_cell_of_its_own():
    formula = "={c}5/1000*Constants!$E$12*Constants!$E$13*Constants!$E$14*Constants!$E$15*Constants!$E$19"
    changes = {"Constants!B19": "CO2 per carbon", "Constants!E19": "=44/12"} | across(
        "Calculation", 6, "EFGHI", formula
    )
    assert_clean(reworded(annex("heap", changes), without_symbols), "heap", TOTALS["heap"])


def test_parameters_under_a_year_heading():
    assert_clean(annex("heap", {"Constants!E4": 2012}), "heap", TOTALS["heap"])


def test_an_input_added_up_from_meters():
    meters = {
        f"Meters!{c}{row}": part
        for c, whole in zip("EFGHI", (83.1, 77.4, 75.8, 68.5, 75.8), strict=True)
        for row, part in ((2, 50), (3, whole - 50))
    }
    assert_clean(
        annex("heap", meters | across(DATA, 8, "EFGHI", "=SUM(Meters!{c}2:{c}3)")), "heap", TOTALS["heap"]
    )


def test_defined_names_count_as_symbols():
    book = reworded(annex("boiler", {"Dump!C4": 25}), only_periods)
    book.names["GWP_CH4"] = "Dump!$C$4"
    assert bind(book, Calculator(book)).cells[book.cell("Dump!C4")].evidence == "symbol"


def test_a_summary_sheet_holds_the_claim():
    changes = {
        "Calculation!J4": None,
        "Calculation!J14": None,
        "Summary!A1": "Total emission reductions",
        "Summary!B1": "=SUM(Calculation!E14:I14)",
    }
    assert [
        str(cell) for cell in assert_clean(annex("heap", changes), "heap", TOTALS["heap"]).model.total_cells
    ] == ["Summary!B1"]
    short = only_alarm(annex("heap", changes | {"Summary!B1": "=SUM(Calculation!E14:H14)"}))
    # November, 196,441 in Table 5, is left out.
    assert (addresses(short), short.impact_tco2e) == (["Summary!B1"], pytest.approx(-196_441, abs=1))


def test_without_a_total_the_claim_is_the_sum_of_the_periods():
    result = assert_clean(
        annex("heap", {"Calculation!J4": None, "Calculation!J14": None}), "heap", TOTALS["heap"]
    )
    assert len(result.model.total_cells) == 5


def test_the_design_estimate_beside_the_result_is_no_fault():
    changes = {"Calculation!B16": "Estimate of the design document", "Calculation!C16": "ER_y"} | across(
        "Calculation", 16, "EFGHI", 165_827
    )
    changes |= {"Calculation!J16": "=SUM(E16:I16)", "Calculation!B17": "Difference"} | across(
        "Calculation", 17, "EFGHI", "={c}14-{c}16"
    )
    assert_clean(annex("heap", changes), "heap", TOTALS["heap"])


@pytest.mark.parametrize("wording", [str, without_symbols])
def test_a_cash_flow_beside_the_calculation_is_left_alone(wording):
    changes = {f"Money!{c}1": year for c, year in zip("EFGHI", range(2008, 2013), strict=True)}
    changes |= {
        "Money!B2": "Heat sold",
        "Money!B3": "Income",
        "Money!B4": "Credits",
        "Money!B5": "Net",
        "Money!B8": "Tariff",
        "Money!C8": 11.09,
        "Money!B9": "Price",
        "Money!C9": 15,
    }
    changes |= across("Money", 2, "EFGHI", 229_234) | across("Money", 3, "EFGHI", "={c}2*$C$8")
    changes |= across("Money", 4, "EFGHI", "=Calculation!{c}16*$C$9") | across(
        "Money", 5, "EFGHI", "={c}3+{c}4"
    )
    result = assert_clean(reworded(annex("boiler", changes), wording), "boiler", TOTALS["boiler"])
    assert {cell.sheet for cell in result.model.unbound_formulas} == {"Money"}


def test_periods_not_filled_in_yet_are_not_claimed():
    book = annex("heap", {f"{DATA}!I{row}": None for row in range(5, 10)})
    assert (
        assert_clean(book, "heap", book.value(book.cell("Calculation!J14"))).model.span
        == "2012-07 to 2012-10"
    )


def test_a_fault_is_found_in_a_workbook_without_any_words():
    drawing = draw(SPECS["heap"], Layout(language="none", symbols="none", seed=9))
    cell = drawing.cells["lm", (2012, 9)]
    finding = only_alarm(edited(drawing.book, {str(cell): drawing.book.value(cell) - 500}))
    assert (finding.cells, finding.equation, finding.impact_tco2e) == ((cell,), "Eq. 9", pytest.approx(500))


def test_another_methodology_with_the_usual_symbols_is_no_known_model():
    rows = [
        ("EG_y", 100),
        ("EF_grid,y", 0.9),
        ("GWP_CH4", 21),
        ("EC_PJ,y", 3),
        ("BE_y", "={c}2*{c}3"),
        ("PE_y", "={c}5*{c}3"),
        ("LE_y", 0),
        ("ER_y", "={c}6-{c}7-{c}8"),
    ]
    cells = {"B1": 2011, "C1": 2012}
    for row, (symbol, content) in enumerate(rows, 2):
        cells |= {f"A{row}": symbol} | {
            f"{c}{row}": content.format(c=c) if isinstance(content, str) else content for c in "BC"
        }
    book = book_of({"Wind farm": cells})
    assert bind(book, Calculator(book)) is None


def test_a_copy_of_the_fraction_is_not_taken_for_equation_4():
    coal = "{c}16*(1-'Monitoring data'!{c}6/100-'Monitoring data'!{c}7/100)"
    coal += "/(1-Constants!$E$10/100-Constants!$E$11/100)"
    changes = across("Calculation", 16, "EFGHI", "='Monitoring data'!{c}5") | across(
        "Calculation", 5, "EFGHI", "=" + coal
    )
    assert_clean(reworded(annex("heap", changes), only_periods), "heap", TOTALS["heap"])


def test_a_unit_at_the_end_of_a_label_does_not_hide_it():
    book = reworded(annex("heap", across("Calculation", 14, "EFGHI", "={c}7")), only_periods)
    finding = only_alarm(edited(book, {"Calculation!B14": "Emission reductions, tCO2e/month"}))
    assert (finding.equation, len(finding.cells)) == ("Eq. 11", 5)


def test_years_that_cannot_be_told_leave_the_check_incomplete():
    headings = {
        f"{sheet}!{c}4": f"Year {n}" for sheet in (DATA, "Calculation") for n, c in enumerate("EF", 1)
    }
    assert check(annex("bark", headings)).status == "incomplete"


def test_periods_down_without_headings():
    book = transposed(
        annex("heap", {f"{sheet}!{c}4": None for sheet in (DATA, "Calculation") for c in "EFGHI"})
    )
    assert_clean(book, "heap", TOTALS["heap"])


def test_a_wrong_reference_does_not_rename_the_data_that_it_reads():
    wrong = across("Calculation", 6, "EF", "='Monitoring data'!{c}11-Constants!$E$11*'Monitoring data'!{c}10")
    assert addresses(only_alarm(reworded(annex("bark", wrong), without_symbols))) == list(wrong)
