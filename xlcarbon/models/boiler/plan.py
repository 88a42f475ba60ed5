"""The design document's tables, its estimate (E.6) and the small-scale limits (A.4.2)."""

from xlcarbon.equations import Period
from xlcarbon.equations.plan import Plan, SmallScale
from xlcarbon.models.boiler.published import START, YEARS

PLAN = Plan(
    tables={
        "Project (Tables B.1-2 to B.1-4)": (
            "heat_supply",
            "new_losses",
            "delivered_heat",
            "wood_waste",
            "sawdust",
            "new_electricity",
        ),
        "Baseline (Annex 2-1)": ("old_losses", "old_heat_supply", "fuel_oil", "old_electricity", "deposits"),
        "Emission reductions (Tables E.4-1 and E.6)": (
            "fuel_oil_emissions",
            "dump_emissions",
            "baseline_emissions",
            "project_emissions",
            "reductions",
        ),
    },
    estimate=dict(zip(map(Period, YEARS), (7_936.0, 27_964.0, 29_765.0, 31_485.0, 33_127.0), strict=True)),
    zero_is_standstill=True,
    start=START,
    small_scale=SmallScale(yearly_reductions=60_000, capacity_limit_mw=45, capacity_mw=23.26),
)
