"""Expected values are the printed tables of the design document, or hand calculations."""

from operator import attrgetter

import pytest

from xlcarbon.equations import DataError, Period
from xlcarbon.models.boiler import MODEL, equations, pipelines
from xlcarbon.models.boiler.investment import Assumptions, analyse, irr, npv, sensitivity_cases
from xlcarbon.models.boiler.published import chart_for
from xlcarbon.models.boiler.screening import screen

# 2008, each later year, and the total.
LEVEL = {
    "heat_generation": (57143, 221860, 944583),  # Table B.1-1
    "heat_supply": (54857, 212986, 906800),  # Table B.1-2
    "new_losses": (756, 1926, 8460),
    "delivered_heat": (54101, 211060, 898340),
    "wood_waste": (59143, 229625, 977643),  # Table B.1-3
    "sawdust": (30754, 119405, 508375),
    "new_electricity": (1125, 4366, 18589),  # Table B.1-4
    "baseline_delivered_heat": (54101, 211060, 898340),  # Annex 2-1
    "old_losses": (26636, 66442, 292404),
    "old_heat_supply": (80737, 277502, 1190744),
    "old_electricity": (500, 1717, 7367),
    "deposits": (2703, 10496, 44686),
    "fuel_oil_emissions": (7444, 25586, 109789),  # Table E.4-1
}
MONTHLY = {  # Annex 2-1: January to December, and the year.
    "old_supply_losses": (4483, 3971, 3544, 2647, 2370, 1934, 1851, 1971, 2219, 2665, 3038, 3942, 34634),
    "old_return_losses": (4121, 3627, 3292, 2502, 2174, 1700, 1591, 1726, 2021, 2506, 2912, 3636, 31808),
}
YEAR = Period(2009)


def rounded(name):
    return [round(value) for value in MODEL.calculate()[name].values()]


def terms(name, period):
    """The equation on each element of its series alone."""
    given, equation = MODEL.calculate().arguments(name, period), MODEL.equations_for(name)[0]
    series = [key for key, value in given.items() if isinstance(value, list)]
    return [
        equation(**given | {key: [given[key][at]] for key in series}) for at in range(len(given[series[0]]))
    ]


@pytest.mark.parametrize("name", LEVEL)
def test_rows_that_level_off_from_2009(name):
    first, later, total = LEVEL[name]
    assert (rounded(name), round(MODEL.calculate().total(name))) == ([first] + [later] * 4, total)


def test_fuel_oil_of_annex_2_1():
    assert rounded("fuel_oil")[1:] == [330570] * 4
    assert round(MODEL.calculate().total("fuel_oil")) == 1418459
    # The document's 2008 figure comes from the rounded heat supply.
    assert round(equations.fuel_oil(80737, 0.87, 0.0351)) == 96177


def test_table_e4_1():
    assert rounded("dump_emissions") == [492, 2378, 4179, 5898, 7540]
    assert rounded("baseline_emissions") == rounded("reductions") == [7936, 27964, 29765, 31485, 33127]
    assert sum(rounded("reductions")) == 130277


@pytest.mark.parametrize("name", MONTHLY)
def test_monthly_losses(name):
    months = terms(name, YEAR)
    assert tuple(map(round, [*months, sum(months)])) == MONTHLY[name]


def test_total_monthly_losses():
    months = map(pipelines.old_losses, terms("old_supply_losses", YEAR), terms("old_return_losses", YEAR))
    assert list(map(round, months)) == [
        8604,
        7597,
        6836,
        5150,
        4544,
        3634,
        3442,
        3697,
        4240,
        5170,
        5951,
        7578,
    ]


def test_annex_2_2():
    columns = [terms("dump_emissions", Period(year)) for year in range(2008, 2013)]
    assert [list(map(round, each)) for each in columns[:4]] == [
        [492],
        [469, 1908],
        [448, 1822, 1908],
        [428, 1740, 1822, 1908],
    ]
    assert [round(sum(map(sum, columns[:count]))) for count in range(1, 6)] == [492, 2869, 7048, 12946, 20487]


def test_the_regressions_give_the_registered_specific_losses():
    assert round(pipelines.old_supply_specific_loss(54.8, 0.9), 1) == 477.9
    assert round(pipelines.old_return_specific_loss(44.9, 0.9), 1) == 430.7
    assert round(pipelines.new_supply_specific_loss(54.8, 0.9), 1) == 194.6
    assert round(pipelines.new_return_specific_loss(44.9, 0.9), 1) == 169.5


@pytest.mark.parametrize("moisture", [10, 55])
def test_both_ways_to_the_printed_sawdust_factor(moisture):
    density = equations.sawdust_density(moisture, 445)
    assert round(equations.sawdust_dry_matter_from_moisture(density, moisture, 0.24), 4) == 0.0879
    assert round(equations.sawdust_dry_matter(0.24, 445), 4) == 0.0879


def test_a_derivation_applies_only_when_its_input_changes():
    def loss(air):
        return MODEL.calculate({**MODEL.published, "mean_air_temperature": air})["old_supply_specific_loss"][
            YEAR
        ]

    assert loss(0.9) == 477.9
    assert loss(4.8) == pytest.approx(459.3139)  # 4.187 × (1.14 × 50 + 52.7)


def test_the_monitoring_path():
    data = {
        "heat_supply": {2009: 200_000},
        "sawdust": {2009: 100_000},
        **chart_for(Period(2009, m) for m in range(1, 13)),
    }
    with pytest.raises(DataError, match=r"diesel .* is missing for 2009"):
        MODEL.calculate(data)
    calculation = MODEL.calculate(data | {"diesel": 10_000})
    assert (calculation.route.name, MODEL.calculate().route.name) == ("monitoring", "forecast")
    assert calculation["new_losses"][YEAR] == pytest.approx(2053.37, abs=0.005)
    # Oil: (200,000 - 2,053.37 + 66,442.06) / (0.87 × 0.9649) × 0.0774 = 24,377.12.
    # Dump: 8,790 t at Annex 2-2's 1,908.37 / 10,495.70 = 1,598.23. Diesel: 371 GJ × 0.0741 = 27.49.
    assert calculation.total() == pytest.approx(24_377.12 + 1_598.23 - 27.49, abs=0.02)


def test_the_screening_estimates_of_section_b3():
    estimates = [each.tco2e for each in screen(MODEL.calculate())]
    assert list(map(round, estimates)) == [-5079, 1476, 1684, 783]


RETURNS = {  # Tables B.2-1 and B.2-2: NPV and IRR without ERUs, then with them.
    "Base": (-446, 10.26, 1820, 14.20),
    "Investment +10 %": (-1398, 8.85, 868, 12.41),
    "Heat -10 %": (-1353, 8.71, 720, 12.29),
    "Operating costs +10 %": (-1571, 8.34, 695, 12.26),
    "ERU price -10 %": (-446, 10.26, 1593, 13.78),
}
LATER_FLOWS = "1481.03 1492.16 1503.30 1514.44 1525.57 1536.71 1547.85 1558.99 1570.12 1581.26"
ANNEX_2_3 = {  # From 2007.
    "income": "0 2542.18 2542.18" + " 4085.30" * 13,
    "costs": "0 -1578.84 -1578.84" + " -2207.71" * 13,
    "depreciation": "0" + " -666.10" * 15,
    "fixed_assets": """0 9325.34 8659.24 7993.15 7327.05 6660.96 5994.86 5328.77 4662.67 3996.57 3330.48
        2664.38 1998.29 1332.19 666.10 0""",
    "property_tax": """0 -102.58 -197.83 -183.18 -168.52 -153.87 -139.21 -124.56 -109.91 -95.25 -80.60
        -65.94 -51.29 -36.64 -21.98 -7.33""",
    "profit_tax": """0 -46.72 -23.86 -246.80 -250.31 -253.83 -257.35 -260.86 -264.38 -267.90 -271.41
        -274.93 -278.45 -281.97 -285.48 -289.00""",
    "without_erus.cash_flow": "-9991.44 814.04 741.65 1447.61 1458.75 1469.89 " + LATER_FLOWS,
    "without_erus.accumulated": """-9991.44 -9177.40 -8435.75 -6988.14 -5529.39 -4059.50 -2578.47 -1086.31
        416.99 1931.43 3457.00 4993.71 6541.56 8100.54 9670.67 11251.93""",
    "with_erus.cash_flow": "-9991.44 1254.03 1211.31 2156.74 2212.79 2266.79 " + LATER_FLOWS,
    "with_erus.accumulated": """-9991.44 -8737.40 -7526.09 -5369.35 -3156.57 -889.77 591.25 2083.42 3586.71
        5101.15 6626.73 8163.44 9711.28 11270.27 12840.39 14421.65""",
}


@pytest.mark.parametrize("case", RETURNS)
def test_npv_and_irr(case):
    analysis = analyse({"Base": Assumptions(), **sensitivity_cases()}[case])
    without, sold = analysis.without_erus, analysis.with_erus
    assert (round(without.npv), round(without.irr, 2), round(sold.npv), round(sold.irr, 2)) == RETURNS[case]


@pytest.mark.parametrize("row", ANNEX_2_3)
def test_cash_flow_rows(row):
    # Our ERUs round to the printed ones, but add up to 1 t more, which is 0.015 thousand EUR.
    tolerance = 0.02 if row.startswith("with_erus") else 0.005
    assert attrgetter(row)(analyse()) == pytest.approx(
        list(map(float, ANNEX_2_3[row].split())), abs=tolerance
    )


def test_the_erus_of_annex_2_3_are_the_models_own():
    assert list(map(round, analyse().erus)) == [0, 29333, 31311, 47275, 50269, 53127] + [0] * 10


def test_npv_and_irr_by_hand():
    assert npv(10, [-100, 110, 121]) == pytest.approx(100)
    assert irr([-100, 0, 121]) == pytest.approx(10)
    assert irr([-100, -5]) is None
    assert irr([-100, 230, -132]) is None  # Both 10 % and 20 %.
