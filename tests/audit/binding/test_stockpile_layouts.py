"""The stockpile sheet in full, and a stock that is carried in."""

import pytest

from tests.layouts.annex import (
    TOTALS,
    across,
    addresses,
    annex,
    assert_clean,
    edited,
    only_alarm,
    transposed,
)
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
