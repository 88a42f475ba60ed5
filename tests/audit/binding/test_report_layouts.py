"""Layouts as the reports print them: two-row headings, subtotals, a sheet a year."""

import pytest

from tests.layouts.annex import (
    TOTALS,
    across,
    addresses,
    alarms,
    annex,
    assert_clean,
    check,
    edited,
    only_alarm,
)
from tests.layouts.spec import HEAP
from tests.support import book_of
from xlcarbon.workbook.address import column_letters


def heap_formula(row, cell_of):
    text = row.content.replace("%}", "}/100")
    return "=" + text.format(**cell_of)


def heap_constants():
    """Numbered rows, with the symbol first and the unit and source after the value."""
    cells, addresses = {}, {}
    for number, row in enumerate(HEAP.constants, 1):
        cells |= {
            f"A{number}": number,
            f"B{number}": row.symbol,
            f"C{number}": row.numbers[0],
            f"D{number}": row.unit,
            f"E{number}": "Inventory report 1990-2010, p. 90",
        }
        addresses[row.key] = f"Fixed!$C${number}"
    return cells, addresses


def test_two_heading_rows_sections_and_the_total_first():
    constants, cell_of = heap_constants()
    cells = {"A1": "No.", "B1": "Parameter", "C1": "Total", "D1": "2012"}
    cells |= {
        f"{column}2": month
        for column, month in zip("DEFGH", ["Jul", "Aug", "Sep", "Oct", "Nov"], strict=True)
    }
    rows = {row.key: 4 + 2 * index for index, row in enumerate(HEAP.data + HEAP.steps)}
    for number, row in enumerate(HEAP.data + HEAP.steps, 1):
        at = rows[row.key]
        cells |= {
            f"A{at - 1}": f"Section {number}",
            f"A{at}": number,
            f"B{at}": f"{row.english}, {row.symbol}, {row.unit}",
        }
        cells[f"C{at}"] = None if row.unit == "%" else f"=SUM(D{at}:H{at})"
        for index, column in enumerate("DEFGH"):
            local = {key: f"{column}{each}" for key, each in rows.items()}
            cells[f"{column}{at}"] = (
                heap_formula(row, cell_of | local) if "{" in row.content else row.numbers[index]
            )
    result = assert_clean(edited(book_of({"Fixed": constants, "ER": cells}), {}), "heap", TOTALS["heap"])
    assert (result.model.span, result.model.unbound_formulas) == ("2012-07 to 2012-11", ())


def a_sheet_a_period(names):
    constants, cell_of = heap_constants()
    sheets = {"Fixed": constants}
    cell_of |= {row.key: f"C{at}" for at, row in enumerate(HEAP.data + HEAP.steps, 2)}
    for index, name in enumerate(names):
        sheets[name] = {"A1": "Parameter", "C1": "Value"}
        for at, row in enumerate(HEAP.data + HEAP.steps, 2):
            content = heap_formula(row, cell_of) if "{" in row.content else row.numbers[index]
            sheets[name] |= {f"A{at}": row.english, f"B{at}": row.symbol, f"C{at}": content}
    sheets["Total"] = {
        "A1": "Total emission reductions",
        "B1": "=" + "+".join(f"'{name}'!{cell_of['er']}" for name in names),
    }
    return edited(book_of(sheets), {})


@pytest.mark.parametrize(
    "names",
    [
        [str(year) for year in range(2008, 2013)],
        [f"{month:02}.2012" for month in range(7, 12)],
        ["July", "August", "September", "October", "November"],
    ],
    ids=["years", "months", "month-names"],
)
def test_a_sheet_for_each_period(names):
    book = a_sheet_a_period(names)
    assert [str(cell) for cell in assert_clean(book, "heap", TOTALS["heap"]).model.total_cells] == [
        "Total!B1"
    ]
    assert addresses(only_alarm(edited(book, {f"{names[2]}!C8": 165_673}))) == [f"{names[2]}!C8"]


def test_the_claim_on_a_summary_of_rounded_copies():
    changes = {
        "Summary!A1": "Year",
        "Summary!B1": "Emission reductions, tCO2e",
        "Summary!A4": "Total",
        "Summary!B4": "=SUM(B2:B3)",
    }
    changes |= {
        "Summary!A2": 2008,
        "Summary!B2": "=ROUND(Calculation!E26,0)",
        "Summary!A3": 2009,
        "Summary!B3": "=ROUND(Calculation!F26,0)",
    }

    result = check(annex("bark", changes))
    # Table D.3.1: 109,744 and 128,568.
    assert (result.status, result.model.claimed, [each.kind for each in result.findings]) == (
        "pass",
        238_312,
        ["rounding"],
    )


def test_leakage_kept_positive_and_turned_back_later():
    positive = across("Calculation", 11, "EFGHI", "={c}5*Constants!$E$7*Constants!$E$6*Constants!$E$5")
    positive |= across("Calculation", 12, "EFGHI", "={c}5*Constants!$E$9*Constants!$E$8")
    for later in (
        across("Calculation", 13, "EFGHI", "=-({c}11+{c}12)"),
        across("Calculation", 14, "EFGHI", "={c}7+{c}13-{c}10"),
    ):
        assert_clean(annex("heap", positive | later), "heap", TOTALS["heap"])
    assert [each.equation for each in alarms(check(annex("heap", positive)))] == ["Eq. 9", "Eq. 10"]


def heap_down_with_subtotals():
    constants, cell_of = heap_constants()
    columns = {row.key: column_letters(index) for index, row in enumerate(HEAP.data + HEAP.steps, 2)}
    cells = {f"{columns[row.key]}1": row.symbol for row in HEAP.data + HEAP.steps}
    for index, (at, month) in enumerate(
        {2: "July", 3: "August", 4: "September", 6: "October", 7: "November"}.items()
    ):
        cells[f"A{at}"] = month
        for row in HEAP.data + HEAP.steps:
            local = {key: f"{column}{at}" for key, column in columns.items()}
            cells[local[row.key]] = (
                heap_formula(row, cell_of | local) if "{" in row.content else row.numbers[index]
            )
    cells |= {
        "A5": "Total Q3",
        "P5": "=SUM(P2:P4)",
        "A8": "Total Q4",
        "P8": "=SUM(P6:P7)",
        "A9": "Total",
        "P9": "=P5+P8",
    }
    return edited(book_of({"Fixed": constants, "ER": cells}), {})


@pytest.mark.parametrize(
    "fault",
    [{"ER!P8": "=SUM(P6:P6)"}, {"ER!P9": "=SUM(P5)"}, {f"ER!J{row}": f"=E{row}" for row in (2, 3, 4, 6, 7)}],
)
def test_periods_in_blocks_with_subtotals(fault):
    result = assert_clean(heap_down_with_subtotals(), "heap", TOTALS["heap"])
    assert [str(cell) for cell in result.model.total_cells] == ["ER!P9"]
    assert addresses(only_alarm(edited(heap_down_with_subtotals(), fault))) == list(fault)


def test_a_workbook_is_recognised_by_the_parameters_typed_into_its_formulas():
    cell_of = {row.key: row.content for row in HEAP.constants}
    rows = {row.key: at for at, row in enumerate(HEAP.data + HEAP.steps, 2)}
    cells = {}
    for index, column in enumerate("BCDEF"):
        local = {key: f"{column}{at}" for key, at in rows.items()}
        cells[f"{column}1"] = f"{7 + index:02}/2012"
        cells |= {local[row.key]: row.numbers[index] for row in HEAP.data}
        cells |= {local[row.key]: heap_formula(row, cell_of | local) for row in HEAP.steps}
    assert_clean(edited(book_of({"Sheet1": cells}), {}), "heap", TOTALS["heap"])


def test_a_wrong_number_in_a_helper_cell_is_found_there():
    factor = "=Constants!$E$13*Constants!$E$14*Constants!$E$15*44/12/1000"
    changes = {"Calculation!E20": factor} | across("Calculation", 6, "EFGHI", "={c}5*Constants!$E$12*$E$20")
    assert_clean(annex("heap", changes), "heap", TOTALS["heap"])
    wrong = annex("heap", changes | {"Calculation!E20": factor.replace("44/12", "3.6")})
    assert addresses(only_alarm(wrong)) == ["Calculation!E20"]


def test_a_sign_fault_where_leakage_is_kept_positive():
    changes = across("Calculation", 11, "EFGHI", "={c}5*Constants!$E$7*Constants!$E$6*Constants!$E$5")
    changes |= across("Calculation", 12, "EFGHI", "={c}5*Constants!$E$9*Constants!$E$8")
    changes |= across("Calculation", 14, "EFHI", "={c}7+{c}13-{c}10")
    finding = only_alarm(annex("heap", changes))
    # Table 4 prints -42,486 for September, which now counts the wrong way.
    assert (addresses(finding), finding.impact_tco2e) == (
        ["Calculation!G14"],
        pytest.approx(-2 * 42_486, abs=1),
    )


def test_a_short_subtotal_is_priced_through_an_unnamed_total():
    book = edited(
        heap_down_with_subtotals(), {"ER!A5": "Q3", "ER!A8": "Q4", "ER!A9": "H2", "ER!P5": "=SUM(P3:P4)"}
    )
    finding = only_alarm(book)
    # July, 225,447 in Table 5.
    assert (addresses(finding), finding.impact_tco2e) == (["ER!P5"], pytest.approx(-225_447, abs=1))
