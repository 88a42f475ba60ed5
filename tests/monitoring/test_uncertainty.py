"""Expected intervals are worked by hand for inputs on which the reductions depend linearly."""

import json

import pytest

from tests.support import ROOT, xlcarbon
from xlcarbon.equations import DataError
from xlcarbon.monitoring import run
from xlcarbon.monitoring.uncertainty import simulate

RANGES = ROOT / "workbooks" / "data" / "bark-ranges.csv"
# Table D.3.1, both years.
TOTAL, COAL, DUMP = 238_311.6, 191_869.1, 87_461.4


@pytest.mark.parametrize(
    ("distribution", "low", "high"),
    [
        ("±10 %", 0.9, 1.1),
        ("normal(21, 1)", 1 - 1.96 / 21, 1 + 1.96 / 21),
        ("uniform(10%)", 0.905, 1.095),
        ("0..20%", 1.005, 1.195),
        ("21..42", 1.025, 1.975),
        ("triangular(0, 21, 42)", 0.05**0.5, 2 - 0.05**0.5),
        ("lognormal(21, 1.1)", 1.1**-1.96, 1.1**1.96),
    ],
)
def test_the_interval_of_one_input(distribution, low, high):
    result = simulate(run("bark"), {"methane_gwp": distribution})
    assert [1 + (end - TOTAL) / DUMP for end in (result.low, result.high)] == pytest.approx(
        [low, high], abs=0.005
    )


def test_independent_inputs_add_in_quadrature_and_are_ranked():
    result = simulate(run("bark"), {"methane_gwp": "10%", "coal_factor": "10%"})
    assert (result.high - result.low) / 2 == pytest.approx(0.1 * (COAL**2 + DUMP**2) ** 0.5, rel=0.01)
    assert [each.name for each in result.influences] == ["coal_factor", "methane_gwp"]
    assert [each.swing for each in result.influences] == pytest.approx([0.2 * COAL, 0.2 * DUMP], rel=0.01)


def test_the_seed_alone_decides_the_draws():
    ranges = {"half_life": "10..20", "air_temperature": "5%"}
    first, reordered, other = (
        simulate(run("boiler"), dict(each), draws=500, seed=seed)
        for each, seed in ((ranges.items(), 1), (reversed(ranges.items()), 1), (ranges.items(), 2))
    )
    assert first == reordered
    assert first.low != other.low
    assert all(each.swing > 0 for each in first.influences)


def test_draws_stay_within_the_valid_range():
    result = simulate(run("bark"), {"generation_factor": "0.77..1.2"}, draws=5000)
    assert result.high <= TOTAL + DUMP * (1 / 0.77 - 1)
    assert "were drawn again" in result.warnings[0]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("gwp", "5", "not a distribution"),
        ("gwp", "beta(1, 2)", "not a distribution"),
        ("gwp", "normal(21, 5%)", "not a distribution"),
        ("gwp", "30..20", "must rise"),
        ("gwp", "0%", "above 0"),
        ("q_nw", "2..3", "outside its valid range"),
        ("fuel_oil", "600..700", "give its range in %"),
        ("coal_saved", "5%", "is calculated here"),
    ],
)
def test_bad_ranges(name, text, message):
    with pytest.raises(DataError, match=message):
        simulate(run("bark"), {name: text}, draws=1000)


def test_the_command_draws_a_tornado(tmp_path):
    chart = tmp_path / "tornado.svg"
    result = xlcarbon("uncertainty", "bark", "--ranges", RANGES, "--draws", 2000, "--chart", chart, "--json")
    assert len(json.loads(result.stdout)["influences"]) == 15
    assert "Half-life of the biomass" in chart.read_text(encoding="utf-8")
    assert "assumptions" in xlcarbon("uncertainty", "heap", "--vary", "diesel=5%", "--draws", 100).stdout
    assert xlcarbon("uncertainty", "bark").exit_code == 2


@pytest.mark.parametrize(("distribution", "warned"), [("0.5..0.65", True), ("50..60", False), ("5%", False)])
def test_a_range_that_misses_the_registered_60_percent_is_a_warning(distribution, warned):
    result = simulate(run("bark"), {"methane_concentration": distribution}, draws=1000)
    assert any("is 60 %, which lies outside" in each for each in result.warnings) == warned
