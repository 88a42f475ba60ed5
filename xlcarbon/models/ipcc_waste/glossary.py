"""The quantities. The IPCC's parameters are defaults that a country may replace, so they are inputs."""

from typing import NamedTuple

from xlcarbon.equations import Quantity, calculated, fixed, monitored

_IPCC = "IPCC 2006 waste model"
_FRACTION = (0, 1)
# The equations let decay begin in the year of deposit, or at the latest on the next 1 January.
_DELAYS, _START_MONTHS = (0, 6), (7, 13)


class WasteType(NamedTuple):
    title: str
    doc: float
    # For a wet temperate climate.
    decay_rate: float


WASTE_TYPES = {
    "food": WasteType("Food waste", 0.15, 0.185),
    "garden": WasteType("Garden waste", 0.2, 0.1),
    "paper": WasteType("Paper", 0.4, 0.06),
    "wood": WasteType("Wood and straw", 0.43, 0.03),
    "textile": WasteType("Textiles", 0.24, 0.06),
    "nappy": WasteType("Nappies", 0.24, 0.1),
    "sludge": WasteType("Sewage sludge", 0.05, 0.185),
    "bulk": WasteType("Bulk MSW", 0.18, 0.09),
    "industrial": WasteType("Industrial waste", 0.15, 0.09),
    "other": WasteType("Other waste", 0.18, 0.09),
}


def _of_type(part: str, kind: WasteType) -> list[Quantity]:
    def named(name: str, symbol: str, description: str, unit: str) -> tuple[str, str, str, str]:
        return f"{part}_{name}", symbol.replace("*", part), f"{kind.title}: {description}", unit

    source = _IPCC + ", as for bulk MSW" * (part == "other")
    return [
        monitored(
            *named("waste", "W_*,T", "amount deposited", "Gg"),
            default=0,
            source="no waste of this type",
            aliases=[part, kind.title],
        ),
        monitored(
            *named("doc", "DOC_*", "degradable organic carbon", "-"),
            valid=_FRACTION,
            # The make-up of bulk waste changes with the years.
            constant=part != "bulk",
            default=kind.doc,
            source=source,
        ),
        monitored(
            *named("docf", "DOCf_*", "fraction of DOC that decomposes", "-"), valid=_FRACTION, constant=True
        ),
        monitored(*named("mcf", "MCF_*,T", "methane correction factor", "-"), valid=_FRACTION),
        monitored(
            *named("decay_rate", "k_*", "methane generation rate constant", "1/year"),
            constant=True,
            default=kind.decay_rate,
            source=f"{source}, wet temperate climate",
        ),
        monitored(
            *named("start_month", "M_*", "month in which decay begins", "month"),
            valid=_START_MONTHS,
            constant=True,
        ),
        calculated(*named("exp1", "exp1_*", "share left after a year of decay", "-"), constant=True),
        calculated(*named("exp2", "exp2_*", "share left after the year of deposit", "-"), constant=True),
        calculated(*named("deposited", "DDOCm_d,*,T", "decomposable carbon deposited", "Gg")),
        calculated(*named("potential", "Lo_*,T", "methane generation potential", "Gg CH4")),
        calculated(*named("remaining", "DDOCm_rem,*,T", "carbon not reacted in its year of deposit", "Gg")),
        calculated(*named("early", "DDOCm_dec,*,T", "carbon decomposed in its year of deposit", "Gg")),
        calculated(*named("accumulated", "DDOCm_a,*,T", "carbon accumulated at the end of the year", "Gg")),
        calculated(*named("decomposed", "DDOCm_decomp,*,T", "carbon decomposed", "Gg")),
        calculated(*named("generated", "CH4_generated,*,T", "methane generated", "Gg CH4")),
    ]


GLOSSARY = [
    *(quantity for part, kind in WASTE_TYPES.items() for quantity in _of_type(part, kind)),
    monitored(
        "all_mcf",
        "MCF_T",
        "Methane correction factor",
        "-",
        valid=_FRACTION,
        default=0.6,
        source=f"{_IPCC}, uncategorised sites",
        aliases="MCF",
    ),
    monitored(
        "all_docf",
        "DOCf",
        "Fraction of DOC that decomposes",
        "-",
        valid=_FRACTION,
        constant=True,
        default=0.5,
        source=_IPCC,
    ),
    monitored(
        "delay", "t_delay", "Delay time", "month", valid=_DELAYS, constant=True, default=6, source=_IPCC
    ),
    monitored(
        "methane_fraction",
        "F",
        "Fraction of methane in landfill gas",
        "-",
        valid=_FRACTION,
        constant=True,
        default=0.5,
        source=_IPCC,
    ),
    fixed(
        "methane_per_carbon",
        "r_CH4,C",
        "Conversion factor from carbon to methane",
        "-",
        16 / 12,
        "16/12, the ratio of the molecular weights",
    ),
    monitored(
        "recovered",
        "R_T",
        "Methane recovered",
        "Gg CH4",
        default=0,
        source=_IPCC,
        aliases=["R", "Methane recovery"],
    ),
    monitored(
        "oxidation",
        "OX_T",
        "Oxidation factor",
        "-",
        valid=_FRACTION,
        default=0,
        source=_IPCC,
        aliases="OX",
    ),
    monitored(
        "methane_gwp",
        "GWP_CH4",
        "Global warming potential of methane",
        "tCO2e/tCH4",
        constant=True,
        default=28,
        source="IPCC Fifth Assessment Report, over 100 years",
        aliases="GWP",
    ),
    calculated("generated", "CH4_generated,T", "Methane generated", "Gg CH4"),
    calculated("emitted", "CH4_emitted,T", "Methane emitted", "Gg CH4"),
    calculated("emissions", "E_T", "Methane emissions as CO2 equivalent", "tCO2e"),
]
