"""The report's tables, the design estimate (Table 6) and the instruments (section D.2)."""

from datetime import date

from xlcarbon.equations import Period
from xlcarbon.equations.plan import Instrument, Plan

PLAN = Plan(
    tables={
        "Baseline emissions (Table 2)": ("baseline_coal", "heap_burning_emissions", "baseline_emissions"),
        "Project emissions (Table 3)": ("electricity_emissions", "diesel_emissions", "project_emissions"),
        "Leakage (Table 4)": ("methane_leakage", "electricity_leakage", "leakage"),
        "Emission reductions (Table 5)": ("project_emissions", "leakage", "baseline_emissions", "reductions"),
    },
    estimate={Period(2012, month): 165_827.0 for month in range(7, 12)},
    zero_is_standstill=True,
    parameters_year=2012,
    instruments=(
        Instrument("truck scales B-088", "sorted_fraction", date(2011, 8, 22), 12),
        Instrument("electricity meter 3311992", "electricity", date(2011, 3, 1), 72),
        Instrument("electricity meter 3311986", "electricity", date(2011, 3, 1), 72),
        Instrument("electricity meter 008522032319475", "electricity", date(2010, 2, 1), 72),
    ),
)
