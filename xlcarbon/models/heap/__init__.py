"""Waste heap dismantling in the Sverdlovsk district. The equations are in `heap.equations`."""

from xlcarbon.equations import Model, Period
from xlcarbon.equations.function import equations_in
from xlcarbon.equations.quantity import with_aliases
from xlcarbon.models.heap import equations
from xlcarbon.models.heap.aliases import ALIASES
from xlcarbon.models.heap.glossary import GLOSSARY
from xlcarbon.models.heap.plan import PLAN

__all__ = ["MODEL", "equations"]

_MONTHS = [Period(2012, month) for month in range(7, 12)]
_INPUTS = {
    "sorted_fraction": (71722.1, 66023.6, 63296.2, 57348.1, 62495.1),
    "fraction_ash": (17.0,) * 5,
    "fraction_moisture": (8.0,) * 5,
    "electricity": (83.1, 77.4, 75.8, 68.5, 75.8),
    "diesel": (39.1, 35.0, 35.0, 31.4, 33.4),
}

MODEL = Model(
    "heap",
    "Waste heap dismantling, Sverdlovsk district",
    with_aliases(GLOSSARY, ALIASES),
    equations_in(equations),
    baseline="baseline_emissions",
    project="project_emissions",
    leakage="leakage",
    period_kind="month",
    document="JI project UA1000376, monitoring report for July to November 2012, version 2",
    published={name: dict(zip(_MONTHS, values, strict=True)) for name, values in _INPUTS.items()},
    published_note=(
        "The report does not publish its monitored inputs. These are solved backwards from its tables, "
        "with ash 17 % and moisture 8 % assumed."
    ),
    plan=PLAN,
)
