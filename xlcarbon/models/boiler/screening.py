"""The four sources that section B.3 estimates and then leaves out of the project boundary."""

from dataclasses import dataclass

from xlcarbon.equations import Calculation, Period

_METHANE_GWP, _NITROUS_OXIDE_GWP = 21, 310


@dataclass(frozen=True, slots=True)
class Estimate:
    source: str
    # Positive if the project adds these emissions, negative if it avoids them.
    tco2e: float
    basis: str


def screening_estimates(fuel_oil: float, extra_electricity: float, wood_waste: float) -> list[Estimate]:
    """A year's estimates from the fuel oil saved (GJ), extra electricity (MWh) and waste burned (bulk m3)."""
    oil_volume = fuel_oil / 40.4 / 1.015
    haulage_diesel = wood_waste / 30 * 200 * 40 / 100
    wood_energy = wood_waste * 1.82
    return [
        Estimate(
            "Upstream methane of the fuel oil",
            -oil_volume * 0.03 * _METHANE_GWP,
            f"{fuel_oil:,.0f} GJ at 40.4 GJ/t, 1.015 t/m3 and 0.03 tCH4/m3",
        ),
        Estimate(
            "Extra grid electricity",
            extra_electricity * 0.557,
            f"{extra_electricity:,.0f} MWh at 0.557 tCO2e/MWh",
        ),
        Estimate(
            "Haulage of wood waste",
            haulage_diesel * 0.0371 * 74.01 / 1000,
            f"{wood_waste:,.0f} bulk m3, 30 a load, 200 km a trip, 40 l per 100 km",
        ),
        Estimate(
            "CH4 and N2O from burning wood",
            wood_energy * (0.030 * _METHANE_GWP + 0.004 * _NITROUS_OXIDE_GWP) / 1000,
            f"{wood_energy:,.0f} GJ at 0.030 kg CH4 and 0.004 kg N2O a GJ",
        ),
    ]


def screen(forecast: Calculation, year: int = 2009) -> list[Estimate]:
    """The estimates for a year of the forecast. As in the document, the waste is rounded to 1,000 bulk m3."""
    fuel_oil, new, old, waste = (
        forecast[name][Period(year)]
        for name in ("fuel_oil", "new_electricity", "old_electricity", "wood_waste")
    )
    return screening_estimates(fuel_oil, new - old, round(waste, -3))
