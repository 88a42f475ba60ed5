from xlcarbon.equations import Model, calculated, equation, fixed, minimum, monitored


@equation("Eq. 1")
def baseline_emissions(methane_burned: float, methane_cap: float, methane_gwp: float) -> float:
    """The methane that an open lagoon would have released."""
    return minimum(methane_burned, methane_cap) * methane_gwp


@equation("Eq. 2")
def project_emissions(electricity: float, grid_factor: float) -> float:
    """The CO2 of the electricity that the plant uses."""
    return electricity * grid_factor


@equation("Eq. 3")
def reductions(baseline_emissions: float, project_emissions: float) -> float:
    return baseline_emissions - project_emissions


GLOSSARY = [
    monitored("methane_burned", "MD_y", "Methane burned", "t"),
    monitored("electricity", "EC_y", "Electricity used", "MWh"),
    fixed("methane_cap", "MD_max", "Most methane that the lagoon could release", "t", 450, "Design, B.6"),
    fixed("methane_gwp", "GWP_CH4", "Global warming potential of methane", "tCO2e/t", 28, "IPCC AR5"),
    fixed("grid_factor", "EF_grid", "Grid emission factor", "tCO2e/MWh", 0.6, "Design, B.6"),
    calculated("baseline_emissions", "BE_y", "Baseline emissions", "tCO2e"),
    calculated("project_emissions", "PE_y", "Project emissions", "tCO2e"),
    calculated("reductions", "ER_y", "Emission reductions", "tCO2e"),
]
MODEL = Model("biogas", "Farm biogas plant", GLOSSARY, [baseline_emissions, project_emissions, reductions])
