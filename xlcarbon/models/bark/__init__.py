"""Bark and wood waste to energy at Ust-Ilimsk. The equations are in `bark.equations`."""

from xlcarbon.equations import Model
from xlcarbon.equations.function import equations_in
from xlcarbon.equations.quantity import with_aliases
from xlcarbon.models import decay
from xlcarbon.models.bark import equations
from xlcarbon.models.bark.aliases import ALIASES
from xlcarbon.models.bark.glossary import EARLIER_DEPOSITS, GLOSSARY
from xlcarbon.models.bark.plan import PLAN

__all__ = ["MODEL", "equations"]

MODEL = Model(
    "bark",
    "Bark and wood waste to energy, Ust-Ilimsk",
    with_aliases(GLOSSARY, ALIASES),
    equations_in(equations, decay),
    leakage="leakage",
    document="JI monitoring report for 2008 and 2009, version 2.2 of 23 June 2010",
    # Tables B.2.1 and B.2.2, and Annex 2.
    published={
        "heat_supply": {2008: 13_127_212.0, 2009: 13_329_361.0},
        "recovery_heat": {2008: 13_561_890.0, 2009: 13_672_200.0},
        "bark_boilers_steam": {2008: 1_622_401.0, 2009: 1_580_881.0},
        "bark_boilers_heat": {2008: 4_990_268.0, 2009: 4_879_132.0},
        "boiler1_steam": {2008: 505_066.0, 2009: 550_818.0},
        "fuel_oil": {2008: 681.0, 2009: 1_285.0},
        "electricity_supply": {2008: 311_142.0, 2009: 318_338.0},
        "deposits": EARLIER_DEPOSITS,
    },
    plan=PLAN,
)
