"""Expected values are the printed tables of the monitoring report, or hand calculations."""

import pytest

from xlcarbon.equations import DataError, Period
from xlcarbon.models.heap import MODEL, equations

# July to November 2012, and the total.
PRINTED = {
    "heap_burning_emissions": (177529, 163424, 156673, 141950, 154690, 794266),  # Table 2
    "baseline_emissions": (177529, 163424, 156673, 141950, 154690, 794266),
    "electricity_emissions": (102, 95, 93, 84, 93, 467),  # Table 3
    "diesel_emissions": (122, 109, 109, 98, 104, 542),
    "project_emissions": (224, 204, 202, 182, 197, 1009),
    "methane_leakage": (-37434, -34460, -33036, -29932, -32618, -167480),  # Table 4
    "electricity_leakage": (-10708, -9857, -9450, -8562, -9330, -47907),
}
JULY = Period(2012, 7)


def rounded(name):
    return [round(value) for value in MODEL.calculate()[name].values()]


@pytest.mark.parametrize("name", PRINTED)
def test_rows_of_tables_2_to_4(name):
    assert (*rounded(name), round(MODEL.calculate().total(name))) == PRINTED[name]


def test_total_leakage_and_table_5_add_up_the_rounded_rows_as_the_report_does():
    leakage = [a + b for a, b in zip(rounded("methane_leakage"), rounded("electricity_leakage"), strict=True)]
    rows = zip(rounded("baseline_emissions"), leakage, rounded("project_emissions"), strict=True)
    reductions = [equations.reductions(*row) for row in rows]
    assert (*leakage, sum(leakage)) == (-48142, -44317, -42486, -38494, -41948, -215387)
    assert (*reductions, sum(reductions)) == (225447, 207537, 198957, 180262, 196441, 1008644)
    assert list(MODEL.calculate()["reductions"].values()) == pytest.approx(reductions, abs=0.52)
    assert list(MODEL.calculate()["leakage"].values()) == pytest.approx(leakage, abs=0.52)


def test_table_6_estimate():
    assert sum(MODEL.plan.estimate.values()) == 829135


def test_equations_whose_inputs_are_not_published_by_hand():
    assert equations.baseline_coal(1000, 20, 5, 40, 10) == pytest.approx(1500)  # 1000 × 0.75 / 0.5
    assert equations.electricity_emissions(100, 1.227) == pytest.approx(122.7)
    # 12 t hold 0.51 TJ; × 0.99 × 20.2 = 10.19898 tC; × 44/12.
    assert equations.diesel_emissions(12, 42.5, 0.99, 20.2) == pytest.approx(37.39626)


def test_equation_4_stands_in_for_the_period_without_an_analysis():
    ash = {period: 17 for period in MODEL.published["fraction_ash"] if period != JULY}
    steps = MODEL.calculate({**MODEL.published, "fraction_ash": ash}).steps["baseline_coal"]
    assert [step.equation.label for step in steps.values()] == ["Eq. 4"] + ["Eq. 3"] * 4
    assert steps[JULY].value == 71722.1


def test_an_impossible_analysis_is_refused_rather_than_replaced():
    with pytest.raises(DataError, match=r"Eq\. 3 cannot give baseline_coal .* 2012-07: .* out of range"):
        MODEL.calculate({**MODEL.published, "fraction_ash": 70, "fraction_moisture": 40})
