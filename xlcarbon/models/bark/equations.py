"""Equations D.1-1 to D.1-23 of the monitoring report, and the four of its Annex 1 in the order printed."""

from xlcarbon.equations import History, Year, Years, equation, minimum
from xlcarbon.models.decay import stockpile_methane


@equation("D.1-1")
def gross_reductions(coal_reductions: float, dump_reductions: float) -> float:
    """Emission reductions before leakage."""
    return coal_reductions + dump_reductions


@equation("D.1-2")
def coal_reductions(coal_saved: float, coal_factor: float) -> float:
    """CO2 from the coal that the town's plant no longer burns."""
    return coal_saved * coal_factor / 1000


@equation("D.1-3")
def coal_saved(chp_heat_saved: float, coal_boiler_efficiency: float) -> float:
    """Coal that the town's plant no longer burns."""
    return chp_heat_saved / coal_boiler_efficiency


@equation("D.1-4")
def chp_heat_saved(
    heat_supply_increase: float, auxiliary_heat: float, network_losses: float, heat_flow_factor: float
) -> float:
    """Heat that the town's boilers no longer produce.

    1.310 is the heat sent to the turbines for each unit of steam extracted from them.
    """
    return 1.310 * heat_supply_increase / ((1 - auxiliary_heat) * (1 - network_losses) * heat_flow_factor)


@equation("D.1-5")
def heat_supply_increase(specific_heat_supply: float, heat_increase: float) -> float:
    """Extra heat that the mill's plant supplies."""
    return specific_heat_supply * heat_increase


@equation("D.1-6")
def specific_heat_supply(heat_supply: float, total_heat: float) -> float:
    """Heat supplied for each unit of heat produced."""
    return heat_supply / total_heat


@equation("D.1-7")
def total_heat(bark_boilers_heat: float, recovery_heat: float) -> float:
    """Heat produced by all the boilers of the mill's plant."""
    return bark_boilers_heat + recovery_heat


@equation("D.1-8")
def heat_increase(project_waste_heat: float, baseline_waste_heat: float) -> float:
    """Extra heat that the rebuilt boiler produces from waste."""
    return project_waste_heat - baseline_waste_heat


@equation("D.1-9")
def project_waste_heat(steam_heat: float, waste_steam: float) -> float:
    """Heat that boiler 1 produces from waste."""
    return steam_heat * waste_steam


@equation("D.1-10")
def steam_heat(bark_boilers_heat: float, bark_boilers_steam: float) -> float:
    """The year's mean heat in a tonne of steam."""
    return bark_boilers_heat / bark_boilers_steam


@equation("D.1-11")
def waste_steam(boiler1_steam: float, fuel_oil: float, steam_per_oil: float) -> float:
    """Steam of boiler 1, less the part raised by fuel oil."""
    return boiler1_steam - steam_per_oil * fuel_oil


@equation("D.1-12")
def baseline_waste_heat(
    project_waste: float,
    steam_heat: float,
    project_waste_heat: float,
    highest_waste_heat: float,
    baseline_steam_per_waste: float,
) -> float:
    """Heat that boiler 1 would have produced from waste: the lowest of three limits."""
    return minimum(
        highest_waste_heat / 4, project_waste * baseline_steam_per_waste * steam_heat, project_waste_heat
    )


@equation("D.1-13")
def project_waste(waste_steam: float, project_steam_per_waste: float) -> float:
    """Waste that boiler 1 burns."""
    return waste_steam / project_steam_per_waste


@equation("D.1-14")
def dump_reductions(
    deposits: History,
    years: Years,
    year: Year,
    lignin_fraction: float,
    decay_rate: float,
    dry_carbon: float,
    waste_moisture: float,
    biogas_yield: float,
    generation_factor: float,
    aerobic_share: float,
    methane_oxidation: float,
    methane_concentration: float,
    methane_density: float,
    methane_gwp: float,
) -> float:
    """Methane that the waste kept from the dump so far would have released in this year."""
    return stockpile_methane(
        deposits,
        years,
        year,
        lignin_fraction=lignin_fraction,
        decay_rate=decay_rate,
        carbon_fraction=dry_carbon / 100 * (1 - waste_moisture / 100),
        biogas_yield=biogas_yield,
        generation_factor=generation_factor,
        aerobic_share=aerobic_share,
        methane_oxidation=methane_oxidation,
        methane_concentration=methane_concentration,
        methane_density=methane_density,
        methane_gwp=methane_gwp,
    )


@equation("D.1-15")
def deposits(project_waste: float, baseline_waste: float) -> float:
    """Waste that is burned instead of dumped."""
    return project_waste - baseline_waste


@equation("D.1-16")
def baseline_waste(project_waste: float, highest_waste_use: float) -> float:
    """Waste that boiler 1 would have burned: the lower of two limits."""
    return minimum(highest_waste_use / 4, project_waste)


@equation("D.1-17")
def leakage(grid_leakage: float) -> float:
    """Leakage, whose only source is the grid."""
    return grid_leakage


@equation("D.1-18")
def grid_leakage(grid_shortfall: float, grid_factor: float) -> float:
    """CO2 from the power plants that make up the grid's shortfall."""
    return grid_shortfall * grid_factor


@equation("D.1-19")
def grid_shortfall(chp_electricity_lost: float, electricity_increase: float) -> float:
    """Net fall in the electricity supplied to the grid."""
    return chp_electricity_lost - electricity_increase


@equation("D.1-20")
def chp_electricity_lost(
    heat_supply_increase: float, auxiliary_electricity: float, network_losses: float
) -> float:
    """Electricity that the town's plant no longer cogenerates.

    0.305 is the electricity generated for each unit of steam extracted, and 3.6 the GJ in a MWh.
    """
    return 0.305 * heat_supply_increase * (1 - auxiliary_electricity) / (3.6 * (1 - network_losses))


@equation("D.1-21")
def electricity_increase(specific_electricity: float, heat_increase: float) -> float:
    """Extra electricity that the mill's plant supplies."""
    return specific_electricity * heat_increase


@equation("D.1-22")
def specific_electricity(electricity_supply: float, total_heat: float) -> float:
    """Electricity supplied for each unit of heat produced."""
    return electricity_supply / total_heat


@equation("D.1-23")
def reductions(gross_reductions: float, leakage: float) -> float:
    """Emission reductions after leakage."""
    return gross_reductions - leakage


@equation("A.1-1")
def coal_factor(coal_carbon_per_energy: float) -> float:
    """CO2 emission factor of a coal from its carbon."""
    return coal_carbon_per_energy * 44 / 12


@equation("A.1-2")
def coal_carbon_per_energy(coal_carbon: float, coal_ncv: float) -> float:
    """Carbon for each unit of a coal's energy."""
    return 10 * coal_carbon / coal_ncv


@equation("A.1-3")
def coal_carbon(coal_daf_carbon: float, coal_ash: float, coal_moisture: float) -> float:
    """Carbon content of a coal as received."""
    return coal_daf_carbon * (100 - coal_ash - coal_moisture) / 100


@equation("A.1-4")
def coal_ash(coal_dry_ash: float, coal_moisture: float) -> float:
    """Ash content of a coal as received."""
    return coal_dry_ash * (100 - coal_moisture) / 100
