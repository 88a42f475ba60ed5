"""Layouts as the reports print them: the stockpile sheet in full, two-row headings, a sheet a year."""

import calendar
import itertools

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
    transposed,
)
from tests.layouts.spec import HEAP
from tests.support import book_of
from xlcarbon.workbook.address import column_letters
from xlcarbon.workbook.model import Sheet

STOCKPILE_INPUTS = [
    ("Conversion factor organic carbon to biogas (a)", 1.87, "m3 biogas/kg carbon"),
    ("GWP CH4", 21, None),
    ("Density methane", 0.714, "kg/m3"),
    ("Methane concentration biogas", 0.6, None),
    ("Half-life biomass (tau)", 15, "year"),
    ("Decomposition constant (k)", "=-LN(0.5)/E8", "year-1"),
    ("Generation factor (zeta)", 0.77, None),
    ("Methane oxidation factor", 0.1, None),
    ("Percentage of the stockpile under aerobic conditions", 0.1, None),
]
COMMON = "$E$4*$E$10*(1-$E$12)*$E$9*(1-$E$11)*$E$7*$E$6*$E$5"


def bark_with_full_stockpile_sheet():
    """Annex 2 as printed: unused columns for old biomass, years to 2017, and a cumulative row."""
    cells = {"A1": "Calculation of CO2-equivalent emission reduction from BWW prevented from stockpiling"}
    for row, (label, value, unit) in enumerate(STOCKPILE_INPUTS, 4):
        cells |= {f"A{row}": label, f"E{row}": value, f"F{row}": unit}
    cells |= {"A14": "Biomass specific input data", "D14": "Biomass from stockpile", "E14": "Fresh"}
    cells |= {
        "A15": "Organic carbon content (db)",
        "E15": 0.5,
        "F15": "db",
        "A16": "Moisture content",
        "E16": 0.6,
        "F16": "wb",
    }
    cells |= {"A17": "Organic carbon content (wb)", "D17": "=D15*(1-D16)", "E17": "=E15*(1-E16)", "F17": "wb"}
    cells |= {"A18": "Lignin fraction of C", "E18": 0.25}
    cells |= {
        "A20": "Year",
        "B20": "Fresh biomass prevented from stockpiling or taken from stockpile",
        "E20": "Year",
    }
    cells |= {
        "B21": "Biomass from stockpile (tonw)",
        "C21": "Age of biomass (years)",
        "D21": "Fresh (tonw)",
        "E22": "ton CO2-eq",
    }
    deposits = [116_791, 87_982, 127_364, 99_350, 103_442, "=Calculation!E18", "=Calculation!F18"]
    for index in range(15):
        row, column = 23 + index, column_letters(5 + index)
        cells |= {f"A{row}": f"=A{row - 1}+1" if index else 2003, f"{column}21": f"=A{row}"}
        cells[f"D{row}"] = deposits[index] if index < len(deposits) else None
        for later in map(column_letters, range(5 + index, 20)):
            old = f"$B{row}*$D$17*(1-$D$18)*EXP(-$E$9*({later}$21-$A{row}+$C{row}))"
            fresh = f"$D{row}*$E$17*(1-$E$18)*EXP(-$E$9*({later}$21-$A{row}))"
            cells[f"{later}{row}"] = f'=IF($B{row}+$D{row}=0,"",({old}+{fresh})*{COMMON})'
        cells |= {f"{column}39": f"=SUM({column}23:{column}37)", f"{column}40": f"=SUM($E39:{column}39)"}
    cells |= {"A38": "Total", "B38": "=SUM(B23:B37)", "D38": "=SUM(D23:D37)"}
    cells |= {"D39": "Total emission prevention", "D40": "Cumulative total emission prevention"}
    book = annex("bark")
    book.sheets["Dump"] = Sheet("Dump")
    return edited(
        book,
        {f"Dump!{at}": content for at, content in cells.items()}
        | {"Calculation!E19": "=Dump!J39", "Calculation!F19": "=Dump!K39"},
    )


@pytest.mark.parametrize("turn", [lambda book: book, transposed], ids=["as-printed", "turned"])
def test_the_full_stockpile_sheet(turn):
    result = assert_clean(turn(bark_with_full_stockpile_sheet()), "bark", TOTALS["bark"])
    assert result.model.unbound_quantities == {}


@pytest.mark.parametrize(
    "fault", [{"Dump!K25": 7000}, {"Dump!K39": "=SUM(K24:K37)"}, {"Dump!E5": 25}, {"Dump!E9": 0.046}]
)
def test_faults_on_the_full_stockpile_sheet(fault):
    book = edited(bark_with_full_stockpile_sheet(), fault)
    finding = only_alarm(book)
    assert addresses(finding) == list(fault)
    assert finding.impact_tco2e == pytest.approx(
        book.value(book.cell("Calculation!G26")) - TOTALS["bark"], abs=0.01
    )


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


def test_a_stock_carried_in_counts_as_a_deposit_of_the_year_before():
    book = annex("bark")
    # The deposits of 2003 to 2007, decayed by hand to the end of 2007.
    earlier = (116_791, 87_982, 127_364, 99_350, 103_442)
    stock = sum(tonnes * 0.5 ** ((4 - age) / 15) for age, tonnes in enumerate(earlier))
    changes = {f"Dump!{c}{row}": None for c in "BCDEFGHIJ" for row in range(18, 27)}
    changes |= {"Dump!B17": "Waste remaining at the end of last period", "Dump!C17": stock}
    changes |= {
        "Calculation!E28": "=Dump!C17*EXP(-Dump!$C$8)+E18",
        "Calculation!F28": "=E28*EXP(-Dump!$C$8)+F18",
    }
    factors = "*Dump!$C$".join(
        ["{c}28*(1-Dump!$C$15)*(1-Dump!$C$11)*(1-Dump!$C$10)", "14", "3", "9", "8", "6", "5", "4"]
    )
    assert_clean(
        edited(book, changes | across("Calculation", 19, "EF", "=" + factors)), "bark", TOTALS["bark"]
    )
