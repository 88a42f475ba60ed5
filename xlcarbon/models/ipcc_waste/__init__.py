"""Methane from solid waste disposal sites by the IPCC 2006 first-order decay method.

It uses only what `xlcarbon.equations` exports and is found through an entry point, like anybody's model.
"""

from xlcarbon.equations import Model
from xlcarbon.models.ipcc_waste import equations
from xlcarbon.models.ipcc_waste.glossary import GLOSSARY, WASTE_TYPES
from xlcarbon.models.ipcc_waste.layout import LAYOUT

__all__ = ["MODEL", "equations"]

_YEARS = range(2015, 2025)
_EXAMPLE = {
    "food_waste": (120, 124, 128, 131, 135, 138, 136, 132, 127, 121),
    "paper_waste": (80, 82, 83, 83, 82, 80, 77, 73, 70, 66),
    "wood_waste": (20, 20, 21, 21, 22, 22, 22, 21, 21, 20),
    "all_mcf": (0.7, 0.7, 0.7, 0.8, 0.8, 0.8, 0.9, 0.9, 1, 1),
    "recovered": (0, 0, 0, 0, 0, 0.4, 0.8, 1.2, 1.6, 2),
    "oxidation": (0, 0, 0, 0, 0, 0.1, 0.1, 0.1, 0.1, 0.1),
}

MODEL = Model(
    "ipcc-waste",
    "Methane from solid waste disposal sites, by first-order decay",
    GLOSSARY,
    [
        *(each.for_part(part, GLOSSARY) for part in WASTE_TYPES for each in equations.FOR_EACH_TYPE),
        *equations.FOR_ALL,
    ],
    reductions="emissions",
    credited=False,
    document="2006 IPCC Guidelines for National Greenhouse Gas Inventories, volume 5, chapter 3",
    published={name: dict(zip(_YEARS, values, strict=True)) for name, values in _EXAMPLE.items()},
    published_note="The Guidelines have no data set. The example data are invented, and describe no country.",
    tables={
        "Methane generated": [*(f"{part}_generated" for part in WASTE_TYPES), "generated"],
        "Methane emitted": ["emitted", "emissions"],
    },
    layout=LAYOUT,
)
