"""The quantities of the monitoring report, sections D and E."""

from dataclasses import replace

from xlcarbon.equations import calculated, fixed, monitored
from xlcarbon.equations.quantity import FRACTION, NOT_NEGATIVE

_INVENTORY = "National Inventory Report of Ukraine 1990-2010"
_COAL_GUIDE = "Ministry of Coal Industry of Ukraine, guide to coal quality and output in 2008-2010"

GLOSSARY = [
    monitored("sorted_fraction", "FR_Coal,y", "Sorted fraction extracted", "t"),
    monitored("fraction_ash", "A_Rock,y", "Ash content of the fraction", "%"),
    monitored("fraction_moisture", "W_Rock,y", "Moisture of the fraction", "%"),
    monitored("electricity", "EC_PJ,y", "Electricity consumed", "MWh"),
    replace(monitored("diesel", "FC_PJ,Diesel,y", "Diesel consumed", "t"), density=0.85),
    fixed("methane_gwp", "GWP_CH4", "Global warming potential of methane", "tCO2e/tCH4", 21, "IPCC default"),
    fixed(
        "methane_density",
        "ρ_CH4",
        "Density of methane",
        "t/m3",
        0.00067,
        "IPCC 2006, at 20 °C and 1 atm",
        valid=(0, 0.01),
    ),
    fixed(
        "mining_methane",
        "EF_CH4,CM",
        "Fugitive methane from coal mining",
        "m3/t",
        25.67,
        "National Inventory Report of Ukraine 1990-2009, p. 90",
    ),
    fixed(
        "grid_factor",
        "EF_grid,y",
        "Grid emission factor",
        "tCO2/MWh",
        1.227,
        "NEIA orders 43, 62, 63 and 75 of 2011, class 2 consumers",
    ),
    fixed(
        "mining_electricity",
        "N^E_Coal,y",
        "Electricity per tonne of coal mined",
        "MWh/t",
        0.0842,
        "State Statistics Committee of Ukraine, fuel and energy yearbooks 2009-2011",
    ),
    fixed("coal_ash", "A_Coal", "Ash content of power station coal", "%", 39.8, _COAL_GUIDE),
    fixed("coal_moisture", "W_Coal", "Moisture of power station coal", "%", 8.3, _COAL_GUIDE),
    fixed(
        "burning_factor",
        "ρ_WHB",
        "Correction factor for heap burning",
        "-",
        0.865,
        "Respirator institute, fire risk of the Luhansk region's waste heaps, 2012",
        valid=FRACTION,
    ),
    fixed("coal_ncv", "NCV_Coal", "Net calorific value of coal", "GJ/t", 21.6, _INVENTORY),
    fixed("coal_oxidation", "OXID_Coal", "Oxidation factor of coal", "-", 0.962, _INVENTORY, valid=FRACTION),
    fixed("coal_carbon", "k^C_Coal", "Carbon content of coal", "tC/TJ", 25.99, _INVENTORY),
    fixed("diesel_ncv", "NCV_Diesel", "Net calorific value of diesel", "GJ/t", 42.5, _INVENTORY),
    fixed(
        "diesel_oxidation",
        "OXID_Diesel",
        "Oxidation factor of diesel",
        "-",
        0.99,
        "National Inventory Report of Ukraine 1990-2008",
        valid=FRACTION,
    ),
    fixed("diesel_carbon", "k^C_Diesel", "Carbon content of diesel", "tC/TJ", 20.2, _INVENTORY),
    calculated("baseline_coal", "FC_BE,Coal,y", "Coal mined in the baseline", "t", valid=NOT_NEGATIVE),
    calculated("heap_burning_emissions", "BE_WHB,y", "Emissions from burning heaps", "tCO2e"),
    calculated("baseline_emissions", "BE_y", "Baseline emissions", "tCO2e"),
    calculated("electricity_emissions", "PE_EL,y", "Project emissions, electricity", "tCO2e"),
    calculated("diesel_emissions", "PE_Diesel,y", "Project emissions, diesel", "tCO2e"),
    calculated("project_emissions", "PE_y", "Project emissions", "tCO2e"),
    calculated("methane_leakage", "LE_CH4,y", "Leakage, fugitive methane", "tCO2e"),
    calculated("electricity_leakage", "LE_EL,y", "Leakage, electricity at mines", "tCO2e"),
    calculated("leakage", "LE_y", "Leakage", "tCO2e"),
    calculated("reductions", "ER_y", "Emission reductions", "tCO2e"),
]
