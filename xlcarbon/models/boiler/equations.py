"""Equations of the design document: the forecast (B.1, E.4) and the monitoring plan (D.1)."""

from xlcarbon.equations import History, Year, Years, equation
from xlcarbon.models.decay import stockpile_methane


@equation("B.1-1", "D.1-9")
def delivered_heat(heat_supply: float, new_losses: float) -> float:
    """Heat that reaches the settlement from the new boiler house."""
    return heat_supply - new_losses


@equation("B.1-2")
def heat_supply(heat_generation: float, supply_factor: float) -> float:
    """Forecast heat supply: heat generated, less the boiler house's own needs."""
    return heat_generation * supply_factor


@equation("B.1-3")
def wood_waste(heat_generation: float, waste_per_heat: float) -> float:
    """Forecast volume of wood waste burned."""
    return heat_generation * waste_per_heat


@equation("B.1-4")
def sawdust(wood_waste: float, sawdust_share: float) -> float:
    """Forecast volume of sawdust burned."""
    return wood_waste * sawdust_share


@equation("B.1-5")
def new_electricity(heat_supply: float, new_electricity_per_heat: float) -> float:
    """Electricity that the new boiler house uses."""
    return heat_supply * new_electricity_per_heat


@equation("B.1-6", "D.1-8")
def baseline_delivered_heat(delivered_heat: float) -> float:
    """The settlement would have received as much heat in the baseline."""
    return delivered_heat


@equation("B.1-7", "D.1-7")
def old_heat_supply(baseline_delivered_heat: float, old_losses: float) -> float:
    """Heat that the old boiler house would have sent to the settlement."""
    return baseline_delivered_heat + old_losses


@equation("B.1-13", "D.1-6")
def fuel_oil(old_heat_supply: float, old_efficiency: float, old_auxiliary_heat: float) -> float:
    """Fuel oil that the old boiler house would have burned."""
    return old_heat_supply / (old_efficiency * (1 - old_auxiliary_heat))


@equation("B.1-14")
def old_electricity(
    old_heat_supply: float, old_auxiliary_heat: float, old_electricity_per_heat: float
) -> float:
    """Electricity that the old boiler house would have used."""
    return old_heat_supply / (1 - old_auxiliary_heat) * old_electricity_per_heat


@equation("B.1-15", "D.1-19")
def deposits(sawdust: float, sawdust_dry_matter: float) -> float:
    """Dry matter of the sawdust that would have been dumped."""
    return sawdust * sawdust_dry_matter


@equation("B.1-18")
def sawdust_dry_matter(sawdust_packing: float, standard_sawdust_density: float) -> float:
    """Dry matter in a bulk cubic metre of sawdust: B.1-17 put into B.1-16, where the moisture cancels."""
    return 0.823 * sawdust_packing * standard_sawdust_density / 1000


@equation("B.1-16", result="sawdust_dry_matter")
def sawdust_dry_matter_from_moisture(
    sawdust_density: float, sawdust_moisture: float, sawdust_packing: float
) -> float:
    """Dry matter in a bulk cubic metre of sawdust, from its density and moisture."""
    return sawdust_packing * sawdust_density * (100 - sawdust_moisture) / 100 / 1000


@equation("B.1-17")
def sawdust_density(sawdust_moisture: float, standard_sawdust_density: float) -> float:
    """Density of moist sawdust, from its density at 12 % moisture."""
    return 0.823 * (100 / (100 - sawdust_moisture)) * standard_sawdust_density


@equation("D.1-1")
def reductions(baseline_emissions: float, project_emissions: float) -> float:
    """Emission reductions: the baseline less project emissions."""
    return baseline_emissions - project_emissions


@equation("D.1-2")
def project_emissions(diesel_emissions: float) -> float:
    """Project emissions, whose only source is the standby diesel."""
    return diesel_emissions


@equation("D.1-3")
def diesel_emissions(diesel: float, diesel_ncv: float, diesel_factor: float) -> float:
    """CO2 from the diesel that the new boiler house burns."""
    return diesel * diesel_ncv * diesel_factor


@equation("D.1-4", "E.4-1")
def baseline_emissions(fuel_oil_emissions: float, dump_emissions: float) -> float:
    """Baseline emissions from fuel oil and from the dumps."""
    return fuel_oil_emissions + dump_emissions


@equation("D.1-5", "E.4-2")
def fuel_oil_emissions(fuel_oil: float, fuel_oil_factor: float) -> float:
    """CO2 from the fuel oil that the old boiler house would have burned."""
    return fuel_oil * fuel_oil_factor


@equation("D.1-18", "E.4-3")
def dump_emissions(
    deposits: History,
    years: Years,
    year: Year,
    lignin_fraction: float,
    decay_rate: float,
    dry_carbon: float,
    biogas_yield: float,
    generation_factor: float,
    aerobic_share: float,
    methane_oxidation: float,
    methane_concentration: float,
    methane_density: float,
    methane_gwp: float,
) -> float:
    """Methane that the sawdust kept from the dumps so far would have released in this year."""
    return stockpile_methane(
        deposits,
        years,
        year,
        lignin_fraction=lignin_fraction,
        decay_rate=decay_rate,
        carbon_fraction=dry_carbon / 100,
        biogas_yield=biogas_yield,
        generation_factor=generation_factor,
        aerobic_share=aerobic_share,
        methane_oxidation=methane_oxidation,
        methane_concentration=methane_concentration,
        methane_density=methane_density,
        methane_gwp=methane_gwp,
    )
