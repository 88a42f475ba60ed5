"""Equations 1 to 11 of the monitoring report, section E."""

from xlcarbon.equations import equation


@equation("Eq. 1")
def baseline_emissions(heap_burning_emissions: float) -> float:
    """Baseline emissions, whose only source is the burning of the heaps."""
    return heap_burning_emissions


@equation("Eq. 2")
def heap_burning_emissions(
    baseline_coal: float, burning_factor: float, coal_ncv: float, coal_oxidation: float, coal_carbon: float
) -> float:
    """CO2 that the recovered coal would have released had the heap burned."""
    return baseline_coal / 1000 * burning_factor * coal_ncv * coal_oxidation * coal_carbon * 44 / 12


@equation("Eq. 3")
def baseline_coal(
    sorted_fraction: float,
    fraction_ash: float,
    fraction_moisture: float,
    coal_ash: float,
    coal_moisture: float,
) -> float:
    """Mined coal that holds as much combustible matter as the sorted fraction."""
    combustible = sorted_fraction * (1 - fraction_ash / 100 - fraction_moisture / 100)
    return combustible / (1 - coal_ash / 100 - coal_moisture / 100)


@equation("Eq. 4", result="baseline_coal")
def baseline_coal_without_analysis(sorted_fraction: float) -> float:
    """Mined coal replaced, tonne for tonne, when the fraction's ash and moisture are unavailable."""
    return sorted_fraction


@equation("Eq. 5")
def project_emissions(electricity_emissions: float, diesel_emissions: float) -> float:
    """Project emissions from electricity and diesel."""
    return electricity_emissions + diesel_emissions


@equation("Eq. 6")
def electricity_emissions(electricity: float, grid_factor: float) -> float:
    """CO2 from the grid electricity that the plant uses."""
    return electricity * grid_factor


@equation("Eq. 7")
def diesel_emissions(
    diesel: float, diesel_ncv: float, diesel_oxidation: float, diesel_carbon: float
) -> float:
    """CO2 from the diesel that the project burns."""
    return diesel / 1000 * diesel_ncv * diesel_oxidation * diesel_carbon * 44 / 12


@equation("Eq. 8")
def leakage(methane_leakage: float, electricity_leakage: float) -> float:
    """Leakage, which is negative because less coal is mined."""
    return methane_leakage + electricity_leakage


@equation("Eq. 9")
def methane_leakage(
    baseline_coal: float, mining_methane: float, methane_density: float, methane_gwp: float
) -> float:
    """Mine methane that is not released, as negative leakage."""
    return -baseline_coal * mining_methane * methane_density * methane_gwp


@equation("Eq. 10")
def electricity_leakage(baseline_coal: float, mining_electricity: float, grid_factor: float) -> float:
    """CO2 from electricity that the mines do not use, as negative leakage."""
    return -baseline_coal * mining_electricity * grid_factor


@equation("Eq. 11")
def reductions(baseline_emissions: float, leakage: float, project_emissions: float) -> float:
    """Emission reductions: the baseline less leakage and project emissions."""
    return baseline_emissions - leakage - project_emissions
