"""First-order decay of stockpiled wood waste, after the BTG stockpile model that both wood projects use."""

import math
from collections.abc import Sequence

from xlcarbon.equations import Quantity, calculated, equation, exp, fixed, ln
from xlcarbon.equations.quantity import FRACTION, with_aliases

_SOURCE = "World Bank PCFplus, report on emissions from biomass waste stockpiles, 2002"
_HALF_LIFE = 15


def stockpile_methane(
    deposits: Sequence[float],
    years: Sequence[float],
    year: float,
    *,
    lignin_fraction: float,
    decay_rate: float,
    carbon_fraction: float,
    biogas_yield: float,
    generation_factor: float,
    aerobic_share: float,
    methane_oxidation: float,
    methane_concentration: float,
    methane_density: float,
    methane_gwp: float,
) -> float:
    """Methane, in tCO2e, that the deposits release in `year`. Waste emits from its year of deposit on."""
    remaining = sum(
        deposit * exp(-decay_rate * (year - deposited))
        for deposit, deposited in zip(deposits, years, strict=True)
    )
    biogas = (1 - lignin_fraction) * decay_rate * carbon_fraction * biogas_yield * generation_factor
    methane = biogas * (1 - aerobic_share / 100) * (1 - methane_oxidation) * methane_concentration / 100
    return methane * methane_density * methane_gwp * remaining


@equation()
def decay_rate(half_life: float) -> float:
    """The decomposition constant from the half-life. The documents misprint it as ln(1/2)/15."""
    return ln(2) / half_life


@equation()
def wet_carbon(dry_carbon: float, waste_moisture: float) -> float:
    """Organic carbon on a wet basis, as the stockpile sheet shows it."""
    return dry_carbon * (1 - waste_moisture / 100)


def stockpile_glossary(waste: str, moisture: float, moisture_source: str) -> list[Quantity]:
    """The stockpile model's parameters; `waste` is the document's subscript for its wood waste."""
    glossary = [
        fixed("biogas_yield", "a", "Conversion factor from carbon to biogas", "m3/kg C", 1.87, _SOURCE),
        fixed("methane_gwp", "GWP_CH4", "Global warming potential of methane", "tCO2e/tCH4", 21, _SOURCE),
        fixed("methane_density", "ρ_CH4", "Density of methane", "kg/m3", 0.714, "16 / 22.4, as printed"),
        fixed("methane_concentration", "V_m", "Methane concentration in biogas", "%", 60, _SOURCE),
        fixed("half_life", "τ", "Half-life of the biomass", "year", _HALF_LIFE, _SOURCE),
        fixed(
            "decay_rate",
            f"k_{waste}",
            "Decomposition rate constant",
            "1/year",
            math.log(2) / _HALF_LIFE,
            "ln 2 / 15, unrounded as the tables use it; printed as 0.046",
        ),
        fixed("generation_factor", "ζ", "Generation factor", "-", 0.77, _SOURCE, valid=FRACTION),
        fixed("methane_oxidation", "ζ_OX", "Methane oxidation factor", "-", 0.1, _SOURCE, valid=FRACTION),
        fixed("aerobic_share", "φ", "Share of the stockpile under aerobic conditions", "%", 10, _SOURCE),
        fixed("dry_carbon", f"C^db_{waste}", "Organic carbon content, dry basis", "%", 50, _SOURCE),
        fixed(
            "waste_moisture", f"W_{waste}", "Moisture content of the waste", "%", moisture, moisture_source
        ),
        calculated("wet_carbon", f"C^wb_{waste}", "Organic carbon content, wet basis", "%", constant=True),
        fixed(
            "lignin_fraction",
            f"w_lignin,{waste}",
            "Lignin fraction of the carbon",
            "-",
            0.25,
            _SOURCE,
            valid=FRACTION,
        ),
    ]
    return with_aliases(glossary, _ALIASES)


_ALIASES = {
    "biogas_yield": """Conversion factor organic carbon to biogas (a)
        | Conversion factor from kg carbon to landfill gas quantity | Biogas yield
        | Коэффициент перевода органического углерода в биогаз | Коэффициент пересчета углерода в биогаз
        | Выход биогаза""",
    "methane_gwp": """GWP | GWP CH4 | Global warming potential | ПГП | ПГП метана
        | Потенциал глобального потепления метана""",
    "methane_density": "Density methane | Methane density | Плотность метана",
    "methane_concentration": """Methane concentration biogas | Methane share of biogas
        | Концентрация метана в биогазе | Доля метана в биогазе""",
    "half_life": """t_1/2 | Half-life biomass (tau) | Half-life | Период полураспада биомассы
        | Период полураспада | Период полуразложения""",
    "decay_rate": """k | Decomposition constant (k) | Decay constant | Decay rate | Константа разложения
        | Константа скорости разложения | Постоянная распада""",
    "generation_factor": "Generation factor (zeta) | Коэффициент образования | Коэффициент генерации",
    "methane_oxidation": "OX | Oxidation factor | Коэффициент окисления метана",
    "aerobic_share": """Percentage of the stockpile under aerobic conditions | Aerobic share
        | Доля свалки в аэробных условиях | Доля отходов, находящихся в аэробных условиях""",
    "dry_carbon": """C^db | Organic carbon content (db) | Organic carbon content on dry basis
        | Содержание органического углерода на сухую массу""",
    "waste_moisture": "Moisture content | Moisture | Влажность | Влажность отходов",
    "wet_carbon": """C^wb | Organic carbon content (wb) | Organic carbon content on wet basis
        | Содержание органического углерода на влажную массу
        | Содержание органического углерода на рабочую массу""",
    "lignin_fraction": """w_lignin | Lignin fraction of C | Lignin fraction | Доля лигнина в углероде
        | Доля лигнина""",
}
