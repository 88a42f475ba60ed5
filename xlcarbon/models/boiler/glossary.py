"""The quantities of the design document: sections B.1, D and E.4, and Annex 2."""

import math

from xlcarbon.equations import calculated, fixed, monitored
from xlcarbon.equations.quantity import FRACTION, NOT_NEGATIVE
from xlcarbon.models.decay import stockpile_glossary

_DESIGN = "Detailed design of the boiler house, 2007"
_ORDER = "Ministry of Energy order 325 of 2008"
_CONTRACT = "Annex to heat supply contract 15/2008"
_OWNER = "The owner of the heat network"
_MDK = "MDK 4-05.2004"
_IPCC = "IPCC 2006, volume 2, Table 2.2"
_LOSS = "kJ/(m*h)"
_AIR = (-70, 60)
_WATER = (0, 200)
# The losses divide by the mean's excess over the rated 5 °C.
_MEAN_WATER = (6, 200)

GLOSSARY = [
    monitored("heat_generation", "HG_new_BH,y", "Heat generation", "GJ"),
    monitored("heat_supply", "HS_new_BH,y", "Heat supply from the collectors", "GJ"),
    monitored("new_losses", "HL_new_HP,y", "Losses in the new pipeline", "GJ"),
    monitored("sawdust", "FC^v_sawdust,new_BH,y", "Sawdust consumption", "bulk m3"),
    monitored("sawdust_moisture", "W_sawdust,PJ,y", "Moisture of the sawdust", "%", valid=(0, 99)),
    monitored("diesel", "FC^v_diesel_oil,new_BH,y", "Diesel consumption", "l"),
    monitored("network_hours", "z_i", "Hours of operation", "h", valid=(0, 745), monthly=True),
    monitored(
        "air_temperature", "t_outside_air,i", "Outside air temperature", "°C", valid=_AIR, monthly=True
    ),
    monitored(
        "new_supply_temperature",
        "t_new_HP,SP,i",
        "Temperature, new supply pipeline",
        "°C",
        valid=_WATER,
        monthly=True,
    ),
    monitored(
        "new_return_temperature",
        "t_new_HP,RP,i",
        "Temperature, new return pipeline",
        "°C",
        valid=_WATER,
        monthly=True,
    ),
    monitored(
        "old_supply_temperature",
        "t_old_HP,SP,i",
        "Temperature, old supply pipeline",
        "°C",
        valid=_WATER,
        monthly=True,
    ),
    monitored(
        "old_return_temperature",
        "t_old_HP,RP,i",
        "Temperature, old return pipeline",
        "°C",
        valid=_WATER,
        monthly=True,
    ),
    fixed("supply_factor", "SHS_new_BH,y", "Factor of heat supply", "-", 0.96, _MDK, valid=FRACTION),
    fixed("waste_per_heat", "SFC^v_WW,new_BH,y", "Wood waste per GJ", "bulk m3/GJ", 1.035, _DESIGN),
    fixed("sawdust_share", "w_sawdust,new_BH,y", "Share of sawdust", "-", 0.52, _DESIGN, valid=FRACTION),
    fixed(
        "new_electricity_per_heat",
        "SEC_HS,new_BH,y",
        "Electricity per GJ supplied, new boiler house",
        "MWh/GJ",
        0.0205,
        _DESIGN,
    ),
    fixed(
        "sawdust_dry_matter",
        "k_sawdust",
        "Dry matter per bulk m3",
        "t d.m./bulk m3",
        0.0879,
        "B.1-18, as printed",
    ),
    fixed(
        "sawdust_packing",
        "k'_sawdust",
        "Dense m3 per bulk m3 of sawdust",
        "dense m3/bulk m3",
        0.24,
        "Golovkov, wood waste to energy, 1987",
        valid=FRACTION,
    ),
    fixed(
        "standard_sawdust_density",
        "ρ_12,sawdust",
        "Density of sawdust at 12 % moisture",
        "kg/dense m3",
        445,
        "Bogdanov, wood drying handbook, 1990: spruce",
    ),
    fixed(
        "mean_air_temperature",
        "t_outside_air",
        "Yearly mean outside air temperature",
        "°C",
        0.9,
        "SNiP 23-01-99, construction climatology",
        valid=_AIR,
    ),
    fixed(
        "old_local_losses",
        "β_old_HP",
        "Factor of local heat losses, old pipeline",
        "-",
        1.15,
        _ORDER,
        valid=(1, math.inf),
    ),
    fixed("old_length", "L_old_HP", "Length of the old pipeline", "m", 6650, _OWNER),
    fixed(
        "old_supply_specific_loss",
        "q^standard_old_HP,SP",
        "Specific losses, old supply pipeline",
        _LOSS,
        477.9,
        _ORDER,
    ),
    fixed(
        "old_return_specific_loss",
        "q^standard_old_HP,RP",
        "Specific losses, old return pipeline",
        _LOSS,
        430.7,
        _ORDER,
    ),
    fixed(
        "old_supply_mean_temperature",
        "t_old_HP,SP",
        "Yearly mean temperature, old supply pipeline",
        "°C",
        54.8,
        _CONTRACT,
        valid=_MEAN_WATER,
    ),
    fixed(
        "old_return_mean_temperature",
        "t_old_HP,RP",
        "Yearly mean temperature, old return pipeline",
        "°C",
        44.9,
        _CONTRACT,
        valid=_MEAN_WATER,
    ),
    fixed(
        "new_local_losses",
        "β_new_HP",
        "Factor of local heat losses, new pipeline",
        "-",
        1.15,
        _ORDER,
        valid=(1, math.inf),
    ),
    fixed("new_supply_length", "L_new_HP,SP", "Length of the new supply pipeline", "m", 512, _OWNER),
    fixed("new_return_length", "L_new_HP,RP", "Length of the new return pipeline", "m", 514, _OWNER),
    fixed(
        "new_supply_specific_loss",
        "q^standard_new_HP,SP",
        "Specific losses, new supply pipeline",
        _LOSS,
        194.6,
        _ORDER,
    ),
    fixed(
        "new_return_specific_loss",
        "q^standard_new_HP,RP",
        "Specific losses, new return pipeline",
        _LOSS,
        169.5,
        _ORDER,
    ),
    fixed(
        "new_supply_mean_temperature",
        "t_new_HP,SP",
        "Yearly mean temperature, new supply pipeline",
        "°C",
        54.8,
        _CONTRACT,
        valid=_MEAN_WATER,
    ),
    fixed(
        "new_return_mean_temperature",
        "t_new_HP,RP",
        "Yearly mean temperature, new return pipeline",
        "°C",
        44.9,
        _CONTRACT,
        valid=_MEAN_WATER,
    ),
    fixed(
        "old_efficiency",
        "η_HWB,old_BH",
        "Efficiency of the old boilers",
        "-",
        0.87,
        "Roddatis, small boiler handbook, 1989",
        valid=FRACTION,
    ),
    fixed(
        "old_auxiliary_heat",
        "q_old_BH",
        "Auxiliary heat of the old boiler house",
        "-",
        0.0351,
        _MDK,
        valid=FRACTION,
    ),
    fixed(
        "old_electricity_per_heat",
        "SEC_HG,old_BH",
        "Electricity per GJ generated, old boiler house",
        "MWh/GJ",
        0.00597,
        "Buznikov, industrial and heating boiler houses, 1984",
    ),
    fixed("fuel_oil_factor", "EF_CO2,RFO", "CO2 emission factor for fuel oil", "tCO2e/GJ", 0.0774, _IPCC),
    fixed(
        "diesel_ncv", "NCV_diesel_oil", "Net calorific value of diesel", "GJ/l", 0.0371, "WRI 2008, Table 3"
    ),
    fixed("diesel_factor", "EF_CO2,diesel_oil", "CO2 emission factor for diesel", "tCO2e/GJ", 0.0741, _IPCC),
    *stockpile_glossary("WW", 0, "Annex 2-2: the deposits are already dry matter"),
    calculated("new_supply_losses", "HL^standard_new_HP,SP,y", "Losses, new supply pipeline", "GJ"),
    calculated("new_return_losses", "HL^standard_new_HP,RP,y", "Losses, new return pipeline", "GJ"),
    calculated("delivered_heat", "HS_PJ,y", "Heat supply to end-users", "GJ", valid=NOT_NEGATIVE),
    calculated("baseline_delivered_heat", "HS_BL,y", "Heat supply to end-users, baseline", "GJ"),
    calculated("old_supply_losses", "HL^standard_old_HP,SP,BL,y", "Losses, old supply pipeline", "GJ"),
    calculated("old_return_losses", "HL^standard_old_HP,RP,BL,y", "Losses, old return pipeline", "GJ"),
    calculated("old_losses", "HL_old_HP,BL,y", "Losses in the old pipeline", "GJ"),
    calculated("old_heat_supply", "HS^settlement_old_BH,BL,y", "Heat supply from the old boiler house", "GJ"),
    calculated("fuel_oil", "FC^settlement_RFO,old_BH,BL,y", "Fuel oil fired", "GJ"),
    calculated("new_electricity", "EC_new_BH,y", "Electricity consumption, new boiler house", "MWh"),
    calculated(
        "old_electricity", "EC^settlement_old_BH,BL,y", "Electricity consumption, old boiler house", "MWh"
    ),
    calculated("wood_waste", "FC^v_WW,new_BH,y", "Wood waste consumption", "bulk m3"),
    calculated("sawdust_density", "ρ_sawdust,PJ,y", "Density of the moist sawdust", "kg/dense m3"),
    calculated("deposits", "WW^dry_dump,BL,y", "Wood waste dumped", "t d.m.", valid=NOT_NEGATIVE),
    calculated("fuel_oil_emissions", "BE_RFO,y", "CO2 from fuel oil", "tCO2e"),
    calculated("dump_emissions", "BE_WW,dump,y", "Methane from the dumps", "tCO2e"),
    calculated("baseline_emissions", "BE_y", "Baseline emissions", "tCO2e"),
    calculated("diesel_emissions", "PE_diesel_oil,y", "CO2 from diesel", "tCO2e"),
    calculated("project_emissions", "PE_y", "Project emissions", "tCO2e"),
    calculated("reductions", "ER_y", "Emission reductions", "tCO2e"),
]
