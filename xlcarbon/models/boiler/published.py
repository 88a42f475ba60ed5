"""The inputs of the design document's forecast: Tables B.1-1 and B.1-2, and Annex 2-1."""

from collections.abc import Iterable

from xlcarbon.equations import Period

# The contract's temperature chart and the climate norm, January to December.
CHART = {
    "network_hours": (744, 678, 744, 720, 744, 720, 744, 744, 720, 744, 720, 744),
    "air_temperature": (-14.1, -12.8, -7.3, -0.1, 6.6, 13.4, 16.1, 13.9, 8.0, 1.2, -4.5, -10.2),
    "new_supply_temperature": (68, 67, 57.6, 50, 50, 50, 50, 50, 50, 50, 53, 62),
    "new_return_temperature": (53, 52, 46.3, 42, 42, 42, 42, 42, 42, 42, 44.5, 49),
}
YEARS = range(2008, 2013)
START = Period(2008, 8)


def chart_for(months: Iterable[Period]) -> dict[str, dict[Period, float]]:
    """The monthly inputs of these months, taken from the chart."""
    months = list(months)
    return {name: {each: float(values[each.month - 1]) for each in months} for name, values in CHART.items()}


PUBLISHED = {
    "heat_generation": {Period(year): 57_143.0 if year == 2008 else 221_860.0 for year in YEARS},
    "new_losses": {Period(year): 756.0 if year == 2008 else 1_926.0 for year in YEARS},
    **chart_for(
        Period(year, month) for year in YEARS for month in range(1, 13) if Period(year, month) >= START
    ),
}
