"""The quantities of the monitoring report: sections B.2 and D, and Annexes 1 and 2.

BWW is bark and wood waste. The mill's own power plant (THPP) has five KM bark boilers, of which No. 1 was
rebuilt, and black liquor recovery boilers (BLRB). The CHPP is the town's coal-fired plant.
"""

from dataclasses import replace

from xlcarbon.equations import calculated, fixed, monitored
from xlcarbon.equations.quantity import FRACTION, NOT_NEGATIVE
from xlcarbon.models.decay import stockpile_glossary

_DESIGN = "Design document, section B.1"
_COAL = "Annex 1, Zheronsky coal: the grade with the lower factor"
EARLIER_DEPOSITS = {2003: 116_791.0, 2004: 87_982.0, 2005: 127_364.0, 2006: 99_350.0, 2007: 103_442.0}

GLOSSARY = [
    monitored("heat_supply", "HS_TPP,PJ,y", "Heat supply from the THPP", "GJ"),
    monitored("recovery_heat", "HG_BLRB,y", "Heat production by BLRBs", "GJ"),
    monitored("bark_boilers_steam", "SG_1-5,PJ,y", "Steam production, KM 1-5", "t"),
    monitored("bark_boilers_heat", "HG_1-5,PJ,y", "Heat production, KM 1-5", "GJ"),
    monitored("boiler1_steam", "SG_1,PJ,y", "Steam production, KM 1", "t"),
    monitored("fuel_oil", "FC_fuel oil,1,PJ,y", "Fuel oil consumption, KM 1", "t"),
    monitored("electricity_supply", "ES_TPP,PJ,y", "Electricity supply from the THPP", "MWh"),
    fixed(
        "grid_factor",
        "EF_CO2,grid,y",
        "Grid emission factor",
        "tCO2/MWh",
        {2008: 0.565, 2009: 0.557},
        "Netherlands guidelines for JI design documents, 2004, p. 43",
    ),
    fixed("coal_factor", "EF_CO2,coal", "CO2 emission factor for coal", "kg CO2/GJ", 98.92, _COAL),
    fixed(
        "coal_boiler_efficiency",
        "η_boiler,UI CHPP",
        "Efficiency of coal-fired boilers",
        "-",
        0.917,
        "Yurenev and Lebedev, heat engineering handbook, 1976, p. 417",
        valid=FRACTION,
    ),
    fixed(
        "network_losses",
        "q_nw",
        "Relative losses in heat networks",
        "-",
        0.05,
        "Sokolov, district heating and heat networks, 2001, p. 348",
        valid=FRACTION,
    ),
    fixed("heat_flow_factor", "k_HF", "Heat flow factor", "-", 0.98, "Ryzhkin, 1987, p. 135", valid=FRACTION),
    fixed(
        "auxiliary_heat",
        "q_aux",
        "Auxiliary heat consumption",
        "-",
        0.05,
        "Guidelines for heating boiler houses, 2002, Annex 2, Table 7",
        valid=FRACTION,
    ),
    fixed(
        "auxiliary_electricity",
        "e_aux",
        "Auxiliary electricity consumption",
        "-",
        0.05,
        "Ryzhkin, 1987, p. 18",
        valid=FRACTION,
    ),
    fixed("steam_per_oil", "μ_SG,fuel oil,1,PJ", "Steam per tonne of fuel oil", "t/t", 11.6, _DESIGN),
    fixed(
        "baseline_steam_per_waste", "μ_SG BWW,1,BL", "Steam per tonne of BWW, baseline", "t/t", 2.083, _DESIGN
    ),
    fixed(
        "project_steam_per_waste", "μ_SG BWW,1,PJ", "Steam per tonne of BWW, project", "t/t", 2.326, _DESIGN
    ),
    fixed(
        "highest_waste_heat",
        "HG^max_BWW,2-5",
        "Highest yearly BWW heat, boilers 2-5",
        "GJ",
        3_000_102,
        _DESIGN,
    ),
    fixed(
        "highest_waste_use", "FC^max_BWW,2-5", "Highest yearly BWW use, boilers 2-5", "t", 482_936, _DESIGN
    ),
    *stockpile_glossary("BWW", 60, "Section D.1: more conservative than the default of 50 %"),
    fixed("coal_ncv", "NCV_Coal", "Net calorific value of coal, as received", "MJ/kg", 18.55, _COAL),
    fixed("coal_dry_ash", "A^d", "Ash content of coal, dry basis", "%", 24, _COAL),
    fixed("coal_moisture", "W^r_t", "Moisture of coal, as received", "%", 18, _COAL),
    fixed("coal_daf_carbon", "C^daf", "Carbon content of coal, dry and ash-free", "%", 80.3, _COAL),
    calculated("coal_ash", "A^r", "Ash content of coal, as received", "%", constant=True),
    calculated("coal_carbon", "C^r", "Carbon content of coal, as received", "%", constant=True),
    calculated("coal_carbon_per_energy", "K_C", "Carbon per unit of coal energy", "kg C/GJ", constant=True),
    calculated("steam_heat", "ε_steam,y", "Heat per tonne of steam", "GJ/t"),
    calculated("waste_steam", "SG_BWW,1,PJ,y", "BWW-based steam, KM 1", "t", valid=NOT_NEGATIVE),
    calculated("project_waste_heat", "HG_BWW,1,PJ,y", "BWW-based heat, project", "GJ"),
    calculated("project_waste", "FC_BWW,1,PJ,y", "BWW consumption, project", "t"),
    calculated("baseline_waste_heat", "HG_BWW,1,BL,y", "BWW-based heat, baseline", "GJ"),
    calculated("heat_increase", "ΔHG_TPP,y", "Increase of heat production", "GJ"),
    calculated("total_heat", "HG_TPP,PJ,y", "Total heat production", "GJ"),
    calculated("specific_heat_supply", "φ_HS,TPP,y", "Specific heat supply", "GJ/GJ"),
    calculated("heat_supply_increase", "ΔHS_TPP,y", "Increase of heat supply", "GJ"),
    calculated("chp_heat_saved", "ΔHG_UI CHPP,y", "Reduction of heat production at the CHPP", "GJ"),
    calculated("coal_saved", "ΔFC_Coal,UI CHPP,y", "Reduction of coal consumption", "GJ"),
    calculated("coal_reductions", "ER_Coal,UI CHPP,y", "Reduction of CO2 from coal", "tCO2e"),
    calculated("baseline_waste", "FC_BWW,1,BL,y", "BWW consumption, baseline", "t"),
    replace(
        calculated("deposits", "ΔBWW_dump,y", "Reduction of BWW dumped", "t", valid=NOT_NEGATIVE),
        registered=EARLIER_DEPOSITS,
        source="Annex 2: determined when the baseline was set",
    ),
    calculated("dump_reductions", "ER_BWW,dump,y", "Reduction of methane from the dump", "tCO2e"),
    calculated("gross_reductions", "ER'_y", "Reductions without leakage", "tCO2e"),
    calculated("chp_electricity_lost", "ΔES_UI CHPP,y", "Reduction of electricity from the CHPP", "MWh"),
    calculated("specific_electricity", "φ_ES,TPP,y", "Specific electricity supply", "MWh/GJ"),
    calculated("electricity_increase", "ΔES_TPP,y", "Increase of electricity from the THPP", "MWh"),
    calculated("grid_shortfall", "ΔES_y", "Reduction of electricity to the grid", "MWh"),
    calculated("grid_leakage", "L_ES,y", "Leakage from grid plants", "tCO2e"),
    calculated("leakage", "L_y", "Leakage", "tCO2e"),
    calculated("reductions", "ER_y", "Emission reductions", "tCO2e"),
]
