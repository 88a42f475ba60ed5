"""Expected values are the printed tables of the monitoring report, or hand calculations."""

import pytest

from xlcarbon.equations import DataError, Period
from xlcarbon.models.bark import MODEL, equations

PRINTED = {
    "coal_reductions": (88091, 103778),  # Table D.3.1
    "dump_reductions": (40661, 46801),
    "gross_reductions": (128752, 150579),
    "grid_shortfall": (33643, 39517),
    "grid_leakage": (19008, 22011),
    "leakage": (19008, 22011),
    "reductions": (109744, 128568),
    "deposits": (116791, 87982, 127364, 99350, 103442, 93009, 109667),  # Annex 2
}
TRIANGLE = {2008: (6742, 5319, 8064, 6588, 7184, 6765), 2009: (6437, 5079, 7700, 6290, 6859, 6459, 7976)}


def total_with(**changes):
    return MODEL.calculate({**MODEL.published, **changes}).total()


@pytest.mark.parametrize("name", PRINTED)
def test_printed_rows(name):
    assert tuple(map(round, MODEL.calculate()[name].values())) == PRINTED[name]


def test_waste_burned_in_2009_as_section_d3_states():
    assert round(MODEL.calculate()["project_waste"][Period(2009)]) == 230401


@pytest.mark.parametrize("year", TRIANGLE)
def test_a_one_element_history_gives_each_cell_of_annex_2(year):
    given = MODEL.calculate().arguments("dump_reductions", Period(year))
    pairs = zip(given["deposits"], given["years"], strict=True)
    cells = [equations.dump_reductions(**given | {"deposits": [mass], "years": [x]}) for mass, x in pairs]
    assert tuple(map(round, cells)) == TRIANGLE[year]


def test_annex_2_totals():
    calculation = MODEL.calculate()
    given = calculation.arguments("dump_reductions", Period(2009))
    history = {name: given[name] for name in ("deposits", "years")}
    yearly = [
        equations.dump_reductions(
            **given | {name: each[:count] for name, each in history.items()} | {"year": 2002 + count}
        )
        for count in range(1, 8)
    ]
    assert (round(sum(yearly[:-1])), round(sum(yearly))) == (151580, 198381)
    assert round(sum(given["deposits"])) == 737605
    assert calculation["wet_carbon"][Period(2008)] == pytest.approx(20)


@pytest.mark.parametrize(
    ("ncv", "ash", "moisture", "carbon", "printed"),
    [(15.28, 11, 33, 71.5, 102.31), (18.55, 24, 18, 80.3, 98.92)],
)
def test_annex_1(ncv, ash, moisture, carbon, printed):
    received = equations.coal_carbon(carbon, equations.coal_ash(ash, moisture), moisture)
    assert round(equations.coal_factor(equations.coal_carbon_per_energy(received, ncv)), 2) == printed


def test_another_coal_changes_the_factor_through_annex_1():
    coal = {"coal_ncv": 15.28, "coal_dry_ash": 11, "coal_moisture": 33, "coal_daf_carbon": 71.5}
    step = MODEL.calculate({**MODEL.published, **coal}).steps["coal_factor"][Period(2008)]
    assert (round(step.value, 2), step.equation.label) == (102.31, "A.1-1")


def test_each_branch_of_the_minimums_by_hand():
    assert equations.baseline_waste_heat(100, 3, 900, 2000, 2) == 500
    assert equations.baseline_waste_heat(100, 3, 900, 4000, 2) == 600
    assert equations.baseline_waste_heat(100, 3, 550, 4000, 2) == 550
    assert (equations.baseline_waste(100, 200), equations.baseline_waste(100, 800)) == (50, 100)


def test_the_printed_decay_rate_would_lose_348_tonnes():
    # LibreOffice's result for the reconstructed workbook with k typed as 0.046.
    assert total_with(decay_rate=0.046) == pytest.approx(237963.212, abs=1e-3)


def test_the_half_life_sets_the_decay_rate_unless_that_is_given_too():
    assert total_with(half_life=10) == pytest.approx(total_with(decay_rate=0.06931471805599453))
    assert total_with(half_life=10, decay_rate=0.046) == total_with(decay_rate=0.046)


def test_the_deposits_of_2003_to_2007_need_not_be_given():
    data = {name: values for name, values in MODEL.published.items() if name != "deposits"}
    assert round(MODEL.calculate(data).total()) == 109744 + 128568


def test_a_hole_in_the_history_is_refused():
    data = {
        name: {2009: values[Period(2009)]} for name, values in MODEL.published.items() if name != "deposits"
    }
    with pytest.raises(DataError, match=r"deposits .* is missing for 2008"):
        MODEL.calculate(data)
