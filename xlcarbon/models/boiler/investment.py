"""The investment analysis of section B.2 and Annex 2-3. Money is in thousand EUR.

The document prints results only. The rules for depreciation and taxes are inferred, and reproduce them all.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import accumulate, pairwise
from typing import Any

from xlcarbon.equations import DataError, Period
from xlcarbon.equations.units import GJ_PER_GCAL
from xlcarbon.models.boiler import MODEL
from xlcarbon.models.boiler.published import chart_for

INVESTMENT_YEAR = 2007
OPERATING_YEARS = range(2008, 2023)
CREDITING_YEARS = range(2008, 2013)
# The contract's figure for a whole year, in GJ.
NEW_PIPELINE_LOSSES = 1926.0


def _about(description: str, unit: str) -> dict[str, str]:
    return {"description": description, "unit": unit}


def _by_year(first_two: float, later: float) -> dict[int, float]:
    return {year: first_two if year < 2010 else later for year in OPERATING_YEARS}


@dataclass(frozen=True, slots=True)
class Assumptions:
    """The inputs of Annex 2-3. Each field's metadata hold its description and unit."""

    # RUR 350 million. The printed 9,991.44 is its rounding, and misses the printed asset values by a cent.
    investment: float = field(default=350_000 / 35.03, metadata=_about("Capital expenditure", "thousand EUR"))
    exchange_rate: float = field(default=35.03, metadata=_about("Exchange rate", "RUR/EUR"))
    heat_tariff: float = field(default=1626.56, metadata=_about("Heat tariff", "RUR/Gcal"))
    discount_rate: float = field(default=11, metadata=_about("Discount rate", "%"))
    eru_price: float = field(default=15, metadata=_about("ERU price", "EUR/tCO2e"))
    depreciation_years: float = field(default=15, metadata=_about("Straight-line depreciation", "year"))
    property_tax_rate: float = field(default=2.2, metadata=_about("Property tax", "%"))
    profit_tax_rate: float = field(default=24, metadata=_about("Profit tax", "%"))
    heat: Mapping[int, float] = field(
        default_factory=lambda: _by_year(54_749, 87_982), metadata=_about("Heat supply to end-users", "Gcal")
    )
    heat_cost: Mapping[int, float] = field(
        default_factory=lambda: _by_year(1010.19, 879), metadata=_about("Cost of heat supply", "RUR/Gcal")
    )

    def __post_init__(self) -> None:
        for each in fields(self):
            given = getattr(self, each.name)
            if isinstance(given, Mapping) and set(given) != set(OPERATING_YEARS):
                raise DataError(
                    f"{each.name} needs a value for each year from 2008 to 2022, and for no other"
                )
            for value in given.values() if isinstance(given, Mapping) else [given]:
                highest = 100 if each.metadata["unit"] == "%" else 1e15
                if not 0 <= value <= highest:
                    raise DataError(f"{each.name}: {value:g} is out of range; it must be 0 to {highest:g}")
        if not (self.exchange_rate and self.depreciation_years):
            raise DataError("exchange_rate and depreciation_years must be above 0")


@dataclass(frozen=True, slots=True)
class Returns:
    """One of the two options. Its rows run from the year of investment."""

    cash_flow: tuple[float, ...]
    accumulated: tuple[float, ...]
    npv: float
    # In %. None where no rate, or more than one, makes the NPV zero.
    irr: float | None


@dataclass(frozen=True, slots=True)
class Analysis:
    """Each row has a value for each of `years`. Costs, depreciation and taxes are negative, as printed."""

    assumptions: Assumptions
    years: tuple[int, ...]
    income: tuple[float, ...]
    costs: tuple[float, ...]
    depreciation: tuple[float, ...]
    fixed_assets: tuple[float, ...]
    property_tax: tuple[float, ...]
    profit_tax: tuple[float, ...]
    erus: tuple[float, ...]
    without_erus: Returns
    with_erus: Returns


def analyse(assumptions: Assumptions | None = None) -> Analysis:
    """Cash flow, NPV and IRR, by default on the document's own assumptions."""
    given = assumptions or Assumptions()
    to_money = 1 / given.exchange_rate / 1000
    income = [given.heat[year] * given.heat_tariff * to_money for year in OPERATING_YEARS]
    costs = [-given.heat[year] * given.heat_cost[year] * to_money for year in OPERATING_YEARS]
    ages = range(len(OPERATING_YEARS) + 1)
    values = [given.investment * max(0, 1 - age / given.depreciation_years) for age in ages]
    depreciation = [closing - opening for opening, closing in pairwise(values)]
    # The plant is not yet on the books when its first year opens.
    booked = [0, *values[1:]]
    property_tax = [
        -(opening + closing) / 2 * given.property_tax_rate / 100 for opening, closing in pairwise(booked)
    ]
    profit = map(sum, zip(income, costs, depreciation, property_tax, strict=True))
    # A loss lowers the tax, as if set against the owner's other profit: Table B.2-2, case 3, needs this.
    profit_tax = [-each * given.profit_tax_rate / 100 for each in profit]
    flow = [-given.investment, *map(sum, zip(income, costs, property_tax, profit_tax, strict=True))]
    reductions = reductions_for(given.heat)
    erus = [reductions.get(year, 0.0) for year in OPERATING_YEARS]
    # ERU revenue is untaxed.
    flow_with_erus = [
        cash + sold * given.eru_price / 1000 for cash, sold in zip(flow, [0, *erus], strict=True)
    ]
    rows = [(0.0, *row) for row in (income, costs, depreciation, values[1:], property_tax, profit_tax, erus)]
    options = [_returns(each, given.discount_rate) for each in (flow, flow_with_erus)]
    parts: list[Any] = [*rows, *options]
    return Analysis(given, (INVESTMENT_YEAR, *OPERATING_YEARS), *parts)


def reductions_for(heat: Mapping[int, float]) -> dict[int, float]:
    """The model's reductions on this much heat delivered (Gcal), with a whole year's losses in every year."""
    factor = MODEL.glossary["supply_factor"].registered_in(INVESTMENT_YEAR) or 1
    generation = {year: (heat[year] * GJ_PER_GCAL + NEW_PIPELINE_LOSSES) / factor for year in CREDITING_YEARS}
    months = (Period(year, month) for year in CREDITING_YEARS for month in range(1, 13))
    data: dict[str, Any] = {"heat_generation": generation, "new_losses": NEW_PIPELINE_LOSSES}
    calculation = MODEL.calculate({**data, **chart_for(months)})
    return {period.year: value for period, value in calculation[MODEL.reductions].items()}


def sensitivity_cases(assumptions: Assumptions | None = None, change: float = 10) -> dict[str, Assumptions]:
    """The four cases of Table B.2-2, by title. Each worsens one assumption by `change` per cent."""
    base = assumptions or Assumptions()
    up, down = 1 + change / 100, 1 - change / 100
    return {
        f"Investment +{change:g} %": replace(base, investment=base.investment * up),
        f"Heat -{change:g} %": replace(base, heat={year: each * down for year, each in base.heat.items()}),
        f"Operating costs +{change:g} %": replace(
            base, heat_cost={year: each * up for year, each in base.heat_cost.items()}
        ),
        f"ERU price -{change:g} %": replace(base, eru_price=base.eru_price * down),
    }


def npv(rate: float, cash_flow: Sequence[float]) -> float:
    """Present value at `rate` per cent. Unlike a spreadsheet's NPV, the first flow is not discounted."""
    return math.fsum(cash / (1 + rate / 100) ** age for age, cash in enumerate(cash_flow))


def irr(cash_flow: Sequence[float]) -> float | None:
    """The rate in per cent, from -99 to 10,000, at which the NPV is zero; None unless there is just one."""
    # 1 + rate grows by a hundredth a step.
    rates = [100 * (0.01 * 1.01**step - 1) for step in range(928)]
    gains = [(rate, npv(rate, cash_flow) > 0) for rate in rates]
    brackets = [(low, high, gain) for (low, gain), (high, next_gain) in pairwise(gains) if gain != next_gain]
    if len(brackets) != 1:
        return None
    low, high, gain = brackets[0]
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if (npv(middle, cash_flow) > 0) == gain else (low, middle)
    return low


def _returns(cash_flow: Sequence[float], rate: float) -> Returns:
    return Returns(tuple(cash_flow), tuple(accumulate(cash_flow)), npv(rate, cash_flow), irr(cash_flow))
