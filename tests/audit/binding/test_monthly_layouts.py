"""Tables of months under a yearly calculation."""

import calendar
import itertools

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
)
from xlcarbon.workbook.address import column_letters


def test_monthly_losses_added_up_in_one_formula():
    def losses(first):
        terms = [
            f"Constants!$E${loss}/(Constants!$E${mean}-5)*SUMPRODUCT("
            f"'Heat losses'!{first}{row}:O{row}-'Heat losses'!{first}3:O3,'Heat losses'!{first}2:O2)"
            for loss, mean, row in ((11, 13, 4), (12, 14, 5))
        ]
        return f"=Constants!$E$9*Constants!$E$10/1000000*({'+'.join(terms)})"

    cleared = across("Heat losses", 6, "ABCDEFGHIJKLMNO", None) | across(
        "Heat losses", 7, "ABCDEFGHIJKLMNO", None
    )
    book = annex(
        "boiler", cleared | across("Calculation", 7, "FGHI", losses("D")) | {"Calculation!E7": losses("K")}
    )
    assert_clean(book, "boiler", TOTALS["boiler"])


def test_a_monthly_table_with_totals_by_month_and_for_the_year():
    changes = {
        "Heat losses!A8": "Total heat losses",
        "Heat losses!C8": "GJ",
        "Heat losses!P1": "Year",
        "Heat losses!P3": "=AVERAGE(D3:O3)",
    }
    changes |= across("Heat losses", 8, "DEFGHIJKLMNO", "={c}6+{c}7") | {
        f"Heat losses!P{row}": f"=SUM(D{row}:O{row})" for row in (2, 6, 7, 8)
    }
    changes |= across("Calculation", 7, "FGHI", "='Heat losses'!$P$8") | {
        "Calculation!E7": "=SUM('Heat losses'!K8:O8)"
    }
    assert_clean(annex("boiler", changes), "boiler", TOTALS["boiler"])
    for fault in ({"Heat losses!P8": "=SUM(D8:N8)"}, {"Heat losses!F8": "=F6"}):
        assert addresses(only_alarm(annex("boiler", changes | fault))) == list(fault)


@pytest.mark.parametrize(
    "headings",
    [
        list(range(1, 13)),
        ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"],
        ["Ene", "Feb", "Mar", "Abr", "May", "Jun", "Jul", "Ago", "Sep", "Oct", "Nov", "Dic"],
        [
            "tammi",
            "helmi",
            "maalis",
            "huhti",
            "touko",
            "kesä",
            "heinä",
            "elo",
            "syys",
            "loka",
            "marras",
            "joulu",
        ],
    ],
    ids=["numbers", "roman", "spanish", "finnish"],
)
def test_twelve_headings_are_the_months(headings):
    changes = {
        f"Heat losses!{column}1": heading for column, heading in zip("DEFGHIJKLMNO", headings, strict=True)
    }
    assert_clean(annex("boiler", changes), "boiler", TOTALS["boiler"])


GERMAN_MONTHS = [
    "Januar",
    "Februar",
    "März",
    "April",
    "Mai",
    "Juni",
    "Juli",
    "August",
    "September",
    "Oktober",
    "November",
    "Dezember",
]


def boiler_by_month(stacked, months=GERMAN_MONTHS, early_hours=0):
    """Each year has its months: stacked in one list, or in a month-by-year grid for each quantity."""
    book, cells = annex("boiler"), {}
    chart = book.sheets.pop("Heat losses")

    def at(row, year, month):
        return (
            f"{column_letters(row + 1)}{2 + 12 * year + month}"
            if stacked
            else f"{column_letters(2 + year)}{16 * row + month}"
        )

    for row, year, month in itertools.product(range(2, 8), range(5), range(12)):
        title = f"{chart.values[row, 1]} {chart.values[row, 2]}"
        if stacked:
            cells |= {
                f"{column_letters(row + 1)}1": title,
                f"A{2 + 12 * year + month}": months[month],
                f"B{2 + 12 * year + month}": 2008 + year,
            }
        else:
            cells |= {
                f"A{16 * row - 2}": title,
                f"A{16 * row + month}": months[month],
                at(row, year, -1): 2008 + year,
            }
        if row < 6:
            cells[at(row, year, month)] = (
                early_hours if (row, year) == (2, 0) and month < 7 else chart.values[row, 4 + month]
            )
        else:
            water, air, hours = (at(each, year, month) for each in (row - 2, 3, 2))
            fixed = f"Constants!$E$9*Constants!$E$10*Constants!$E${row + 5}/10^6/(Constants!$E${row + 7}-5)"
            cells[at(row, year, month)] = f"={fixed}*({water}-{air})*{hours}"
    changes = {f"Months!{address}": content for address, content in cells.items()}
    for year, column in enumerate("EFGHI"):
        sums = (
            f"SUMIF(Months!$B$2:$B$61,{column}4,Months!{at(row, 0, 0)}:{at(row, 4, 11)})"
            if stacked
            else f"SUM(Months!{at(row, year, 0)}:{at(row, year, 11)})"
            for row in (6, 7)
        )
        changes[f"Calculation!{column}7"] = "=" + "+".join(sums)
    return edited(book, changes)


@pytest.mark.parametrize("stacked", [True, False], ids=["stacked", "grids"])
@pytest.mark.parametrize("months", [GERMAN_MONTHS, calendar.month_name[1:]], ids=["german", "english"])
def test_months_of_several_years(stacked, months):
    assert assert_clean(boiler_by_month(stacked, months), "boiler", TOTALS["boiler"]).findings == ()


def test_months_monitored_before_the_crediting_period_are_priced_in_a_note():
    book = boiler_by_month(stacked=False, early_hours=700)
    (finding,) = check(book).findings
    assert "the crediting period begins with 2008-08" in finding.message
    assert finding.impact_tco2e == pytest.approx(
        book.value(book.cell("Calculation!J16")) - TOTALS["boiler"], abs=0.01
    )


def test_each_years_unlabelled_months_are_bound_through_one_formula_a_year():
    book = boiler_by_month(stacked=False, months=calendar.month_name[1:])
    cells = {f"Months!{c}{row}": None for c in "ABCDEF" for row in range(93, 130)}
    for year, column in enumerate("BCDEF"):
        hours, air = f"Months!{column}32:{column}43", f"Months!{column}48:{column}59"
        terms = [
            f"Constants!E{q}/(Constants!E{q + 2}-5)"
            f"*SUMPRODUCT(Months!{column}{top}:{column}{top + 11}-{air},{hours})"
            for q, top in ((11, 64), (12, 80))
        ]
        cells[f"Calculation!{'EFGHI'[year]}7"] = f"=Constants!E9*Constants!E10/10^6*({'+'.join(terms)})"
    titles = {f"Months!A{16 * row - 2}": None for row in range(2, 6)}
    assert_clean(edited(book, cells | titles), "boiler", TOTALS["boiler"])
