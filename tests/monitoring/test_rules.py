"""Expected values are printed in the documents, or worked by hand from them."""

import datetime

import pandas as pd
import pytest

from tests.support import ROOT
from xlcarbon.equations import DataError, Period
from xlcarbon.models import bark, heap
from xlcarbon.monitoring import run
from xlcarbon.monitoring.rules import Rounding

DATA = ROOT / "workbooks" / "data"
SEPTEMBER = Period(2012, 9)


def said(report, kind):
    return " ".join(note.message for note in report.notes if note.kind == kind)


def heap_frame():
    return pd.DataFrame(
        {name: {str(p): v for p, v in each.items()} for name, each in heap.MODEL.published.items()}
    )


def daily_bark():
    """The 366 days of 2008, each with an equal share of the published year."""
    shares = {
        name: each[Period(2008)] / 366 for name, each in bark.MODEL.published.items() if name != "deposits"
    }
    return pd.DataFrame(shares, index=pd.date_range("2008-01-01", "2008-12-31"))


def test_equation_4_is_shown():
    frame = heap_frame()
    frame.loc["2012-09", "fraction_ash"] = None
    report = run("heap", frame)
    assert report.calculation["baseline_coal"][SEPTEMBER] == 63296.2
    assert said(report, "fallback") == "Eq. 4 replaces Eq. 3 for 2012-09: no fraction_ash."


def test_a_standstill_earns_zero_however_it_is_marked():
    frame = heap_frame()
    worded = frame.astype(object)
    worded.loc["2012-09"] = ["простой", None, None, 2, None]
    reports = [
        run("heap", standstill=["09/2012"]),
        run("heap", frame.drop("2012-09"), standstill=["2012-09"]),
        run("heap", frame.assign(standstill=["no", "", "yes", "no", "no"])),
        run("heap", worded),
    ]
    for report in reports:
        assert report.calculation["reductions"][SEPTEMBER] == 0
        assert report.calculation.total() == pytest.approx(1008644.6 - 198957.2, abs=0.1)
        assert "2012-09" in said(report, "standstill")


def test_a_year_of_standstill_earns_nothing_from_earlier_deposits():
    for report in (
        run("bark", standstill=[2009]),
        run("bark", overrides={name: {2009: 0} for name in daily_bark()}),
    ):
        assert list(map(round, report.calculation["reductions"].values())) == [109744, 0]


def test_a_month_of_standstill_loses_no_heat_in_the_old_pipeline():
    report = run("boiler", DATA / "boiler-monitoring.csv", standstill=["2009-07"])
    assert report.calculation["old_losses"][Period(2009)] == pytest.approx(66442 - 3442, abs=1)
    assert [note for note in report.notes if note.severity == "warning"] == []


def test_a_negative_period_is_pointed_out():
    assert "negative for 2012-09" in said(run("heap", overrides=["sorted_fraction@2012-09=0"]), "standstill")


@pytest.mark.parametrize(
    ("model", "period", "message"),
    [
        ("heap", "2013-01", "outside the data"),
        ("bark", "2008-03", "only part of a period"),
        ("heap", "soon", "not a period"),
    ],
)
def test_a_standstill_that_cannot_apply(model, period, message):
    with pytest.raises(DataError, match=message):
        run(model, standstill=[period])


def test_daily_readings_add_up_to_the_year():
    assert round(run("bark", daily_bark()).calculation.total()) == 109744


@pytest.mark.parametrize(
    ("name", "conservative", "word"), [("fuel_oil", 9, "highest"), ("electricity_supply", 1, "lowest")]
)
def test_a_gap_is_bridged_for_15_days_a_year_and_then_conservative(name, conservative, word):
    frame = daily_bark()
    readings = [9, 1, 2, 3, 7, *[None] * 10, 5, 5, 8, *[None] * 8]
    frame[name] = readings + [0] * (366 - len(readings))
    report = run("bark", frame)
    # 40 measured; 10 days at the mean of 2, 3 and 7; 5 days at the mean of 5, 5 and 8; 3 days beyond.
    assert report.calculation.total(name) == pytest.approx(40 + 10 * 4 + 5 * 6 + 3 * conservative)
    assert "2008-01-06 to 2008-01-15 (10 days): used 4 " in said(report, "gap")
    assert f"2008-01-24 to 2008-01-26 (3 days): used {conservative} " in said(report, "gap")
    assert word in said(report, "gap")


def test_the_15_days_start_again_each_year():
    frame = daily_bark().reindex(pd.date_range("2008-01-01", "2009-12-31")).ffill()
    frame.loc["2008-12-17":"2009-01-15", "fuel_oil"] = None
    assert [
        (note.severity, "(30 days)" in note.message)
        for note in run("bark", frame).notes
        if note.kind == "gap"
    ] == [("note", True)]


def test_gaps_that_no_rule_covers():
    first_blank = daily_bark()
    first_blank.iloc[0, 0] = None
    monthly = daily_bark().resample("MS").sum()
    monthly.iloc[3, 0] = None
    for frame, message in (
        (first_blank, "no earlier reading"),
        (daily_bark().drop(datetime.datetime(2008, 5, 5)), "heat_supply is missing for 2008-05-05"),
        (monthly, "row 5, column B: heat_supply is blank for 2008-04; to bridge"),
    ):
        with pytest.raises(DataError, match=message):
            run("bark", frame)


def test_part_of_a_year_is_pointed_out():
    assert "cover only 2008-01 to 2008-09 of 2008" in said(
        run("bark", daily_bark().resample("MS").sum()[:9]), "data"
    )


def test_the_heap_example_reports_its_expired_scales():
    [note] = [note for note in run("heap", DATA / "heap.csv").notes if note.kind == "calibration"]
    assert note.severity == "warning"
    assert "truck scales B-088 expired on 2012-08-22" in note.message
    assert "(2012-08 to 2012-11)" in note.message


def test_a_later_calibration_narrows_or_closes_the_gap():
    assert "from 2012-08-22 to 2012-09-09" in said(
        run("heap", calibrated=["scales=2012-09-10"]), "calibration"
    )
    assert "uncalibrated" not in said(run("heap", calibrated=["FR_Coal=22.08.2012"]), "calibration")
    assert "expired on 2009-02-28" in said(run("bark", calibrated=["fuel_oil=2007-08-31+18"]), "calibration")
    with pytest.raises(DataError, match="gives no interval"):
        run("bark", calibrated=["fuel_oil=2007-11-07"])


def test_small_scale_limits():
    assert "Within the small-scale limits" in said(run("boiler"), "small-scale")
    breaches = said(run("boiler", overrides=["heat_generation@2010=600000"], capacity=46), "small-scale")
    assert "The reductions of 2010" in breaches
    assert "46 MW exceeds" in breaches


def test_rounding():
    assert [run("boiler", rounding=each).reductions for each in ("down", "nearest", "periods")] == [
        130275,
        130275,
        130277,
    ]
    assert [run("bark", rounding=each).reductions for each in ("down", "nearest")] == [238311, 238312]
    assert (Rounding.DOWN.total([0.3 / 0.1]), Rounding.NEAREST.total([2.5]), Rounding.DOWN.total([-0.5])) == (
        3,
        3,
        -1,
    )


def test_overrides_are_applied_and_shown():
    # The totals are LibreOffice's for the annex workbooks with the same changes.
    report = run("bark", overrides=["EF_CO2,grid@2009=0,565"])
    assert report.calculation.total() == pytest.approx(237995.421, abs=1e-3)
    assert "is set to 0.565 tCO2/MWh for 2009; registered: 0.557" in said(report, "override")
    assert run("boiler", overrides={"methane_gwp": 25}).calculation.total() == pytest.approx(
        134177.664, abs=1e-3
    )
    assert "decay_rate (k_BWW) is recalculated from half_life" in said(
        run("bark", overrides=["tau=10"]), "override"
    )
    assert "no effect" in said(run("boiler", overrides=["waste_moisture=50"]), "override")


def test_one_period_holds_over_all_periods_and_takes_a_unit():
    report = run("heap", overrides=["diesel@Sep 2012=2000 l", "diesel=1"])
    assert list(report.calculation["diesel"].values()) == pytest.approx([1, 1, 1.7, 1, 1])


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("gwp", "write name=value"),
        ("grid_facter=1", "did you mean grid_factor"),
        ("q_nw=5", "out of range"),
        ("gwp=1,234", "ambiguous"),
        ("gwp@2015=25", "its periods are 2008 to 2009"),
    ],
)
def test_bad_overrides(setting, message):
    with pytest.raises(DataError, match=message):
        run("bark", overrides=[setting])


def test_later_years_say_what_they_lack():
    later = {
        name: {2010: each[Period(2009)]} for name, each in bark.MODEL.published.items() if name != "deposits"
    }
    with pytest.raises(DataError, match=r"grid_factor .* missing for 2010; add it to the data"):
        run("bark", later | {"deposits": {2008: 93009, 2009: 109667}})
    assert "deposits starts in 2010" in said(run("boiler", {"heat_generation": {2010: 221860}}), "data")
    assert "registered for 2012" in said(run("heap", heap_frame().iloc[:1].set_axis(["2013-01"])), "data")
