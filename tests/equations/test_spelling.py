"""Units, periods and symbols as people write them. Factors are worked by hand."""

import datetime

import pytest

from xlcarbon.equations.periods import Period, parse_period
from xlcarbon.equations.units import conversion_factor
from xlcarbon.equations.vocabulary import Vocabulary
from xlcarbon.models.registry import load_model


@pytest.mark.parametrize(
    ("stated", "unit", "factor"),
    [
        ("kWh", "MWh", 0.001),
        ("МВт·ч", "MWh", 1),
        ("тыс. кВт*ч", "MWh", 1),
        ("кВт·год", "MWh", 0.001),
        ("Гкал", "GJ", 4.187),
        ("MWh", "GJ", 3.6),
        ("'000 t", "t", 1000),
        ("t CO₂e", "tCO2e", 1),
        ("т СО2-экв.", "tCO2e", 1),
        ("t", "tCO2e", 1),
        ("kgCO2/kWh", "tCO2/MWh", 1),
        ("kg/m³", "t/m3", 0.001),
        ("%", "-", 0.01),
        ("ratio", "%", 100),
        ("год⁻¹", "1/year", 1),
        ("kcal/(m*h)", "kJ/(m*h)", 4.187),
        ("GJ per year", "GJ", 1),
        ("m3", "l", 1000),
        ("ºC", "°C", 1),
        ("tCO2e", "t", None),
        ("tCO2/TJ", "tC/TJ", None),
        ("dense m3", "bulk m3", None),
        ("MW", "MWh", None),
        ("l", "t", None),
        ("Mt", "t", None),
        ("°F", "°C", None),
        ("t/h", "t", None),
        ("short tons", "t", None),
        ("", "t", None),
    ],
)
def test_units(stated, unit, factor):
    assert conversion_factor(stated, unit) == factor


def test_litres_need_a_density():
    assert conversion_factor("л", "t", density=0.85) == 0.00085


@pytest.mark.parametrize(
    "text",
    [
        "07/2012",
        "07/ 2012",
        "7.2012",
        "2012-07",
        "2012M07",
        "Jul 2012",
        "Jul-12",
        "July, 2012",
        "июль 2012 г.",
        "липень 2012",
        "01.07.2012",
        "31/07/2012",
        "7/31/2012",
        "2012-07-01T00:00:00",
        "1 июля 2012",
        datetime.date(2012, 7, 31),
    ],
)
def test_a_month(text):
    assert parse_period(text) == Period(2012, 7)


@pytest.mark.parametrize("text", ["2008", " 2008 г.", "Year 2008", "2008*", 2008, 2008.0])
def test_a_year(text):
    assert parse_period(text) == Period(2008)


@pytest.mark.parametrize(
    "text",
    ["01/07/2012", "13/2012", "0/2012", "2008-2012", "07/12", "July", "-2008", 2008.5, 57143, True, None],
)
def test_no_period(text):
    assert parse_period(text) is None


def test_periods_sort_and_follow():
    assert Period(2012) < Period(2012, 1) < Period(2012, 12).following() == Period(2013, 1)
    assert Period(2012, 2).last_day == datetime.date(2012, 2, 29)


@pytest.mark.parametrize(
    ("model", "name", "spellings"),
    [
        ("bark", "heat_supply", ["HSTPP,PJ,y", "hs_tpp_pj", "$HS_{TPP,PJ,y}$", "НS ТРР, РJ, у"]),
        ("bark", "methane_density", ["ρCH₄", "rho_CH4", r"\rho_{CH_4}", "pCH4", "ρ<sub>CH4</sub>"]),
        ("bark", "deposits", [r"\Delta BWW_{dump,x}", "∆BWWdump", "dBWW_dump,y"]),
        ("bark", "gross_reductions", ["ER′y", "ER'", "ER_prime"]),
        ("bark", "reductions", ["ER", "ERy", "сокращение выбросов"]),
        ("bark", "aerobic_share", [r"\varphi", "ϕ", "phi"]),
        ("heap", "mining_electricity", ["N_{Coal,y}^E", "NECoal,y", "NCoal,yE", "NᴱCoal", "N_Coal,y"]),
        ("heap", "grid_factor", ["PE_grid,y"]),
        ("boiler", "old_supply_temperature", ["told_HP,SP,i"]),
        ("boiler", "old_supply_mean_temperature", ["told_HP,SP"]),
        ("boiler", "sawdust_packing", ["k’sawdust"]),
    ],
)
def test_symbols(model, name, spellings):
    vocabulary = Vocabulary(load_model(model).glossary.values())
    assert {text: [each.name for each in vocabulary.find(text)] for text in spellings} == {
        text: [name] for text in spellings
    }
