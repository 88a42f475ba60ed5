"""The report's table, the design estimate (section D.3) and the rule for failed instruments (C.1).

Table B.1.1 dates each calibration but gives no intervals, so no instrument is listed.
"""

from xlcarbon.equations import Period
from xlcarbon.equations.plan import Plan

PLAN = Plan(
    tables={
        "Emission reductions (Table D.3.1)": (
            "coal_reductions",
            "dump_reductions",
            "gross_reductions",
            "grid_shortfall",
            "grid_factor",
            "grid_leakage",
            "reductions",
        ),
    },
    estimate={Period(2008): 109_746.0, Period(2009): 117_911.0},
    zero_is_standstill=True,
    bridging_days=15,
)
