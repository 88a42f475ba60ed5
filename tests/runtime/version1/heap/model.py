"""The calculations of heap.xls, converted by xlcarbon.

Each name stands for cells of the workbook and is called with their keys. Inputs are in inputs.toml.

Inside a formula, values follow Excel's rules: a blank counts as 0, an error passes on, `&` joins text,
and `xl` has Excel's functions. Called from outside, a name gives plain Python values.
"""

from xlcarbon.runtime import ALL, Book, xl

book = Book(__file__, format_version=1)
heap = book.equations("heap")

MONTHS = ("2012-07", "2012-08", "2012-09", "2012-10", "2012-11")


# --- Sheet Constants ----------------------------------------------------------------------------------------

methane_gwp = book.cells("Constants!E5")  # Global warming potential of methane (GWP_CH4) [tCO2e/tCH4]
methane_density = book.cells("Constants!E6")  # Density of methane [t/m3]
mining_methane = book.cells("Constants!E7")  # Fugitive methane from coal mining (EF_CH4,CM) [m3/t]
grid_factor = book.cells("Constants!E8")  # Grid emission factor (EF_grid,y) [tCO2/MWh]
mining_electricity = book.cells("Constants!E9")  # Electricity per tonne of coal mined (N^E_Coal,y) [MWh/t]
coal_ash = book.cells("Constants!E10")  # Ash content of power station coal [%]
coal_moisture = book.cells("Constants!E11")  # Moisture of power station coal [%]
burning_factor = book.cells("Constants!E12")  # Correction factor for heap burning (ρ_WHB)
coal_ncv = book.cells("Constants!E13")  # Net calorific value of coal (NCV_Coal) [GJ/t]
coal_oxidation = book.cells("Constants!E14")  # Oxidation factor of coal (OXID_Coal)
coal_carbon = book.cells("Constants!E15")  # Carbon content of coal (k^C_Coal) [tC/TJ]
diesel_ncv = book.cells("Constants!E16")  # Net calorific value of diesel (NCV_Diesel) [GJ/t]
diesel_oxidation = book.cells("Constants!E17")  # Oxidation factor of diesel (OXID_Diesel)
diesel_carbon = book.cells("Constants!E18")  # Carbon content of diesel (k^C_Diesel) [tC/TJ]


# --- Sheet Monitoring data ----------------------------------------------------------------------------------

# Sorted fraction extracted (FR_Coal,y) [t]
sorted_fraction = book.cells("Monitoring data!E5:I5", across=MONTHS)
# Ash content of the fraction (A_Rock,y) [%]
fraction_ash = book.cells("Monitoring data!E6:I6", across=MONTHS)
# Moisture of the fraction (W_Rock,y) [%]
fraction_moisture = book.cells("Monitoring data!E7:I7", across=MONTHS)
electricity = book.cells("Monitoring data!E8:I8", across=MONTHS)  # Electricity consumed (EC_PJ,y) [MWh]
diesel = book.cells("Monitoring data!E9:I9", across=MONTHS)  # Diesel consumed (FC_PJ,Diesel,y) [t]


# --- Sheet Calculation --------------------------------------------------------------------------------------


@book.formula("Calculation!E5:I5", across=MONTHS)
def baseline_coal(month):
    """Coal mined in the baseline (FC_BE,Coal,y) [t]. By Eq. 3."""
    return heap.baseline_coal(
        sorted_fraction(month), fraction_ash(month), fraction_moisture(month), coal_ash(), coal_moisture()
    )


@book.formula("Calculation!E6:I6", across=MONTHS)
def heap_burning_emissions(month):
    """Emissions from burning heaps (BE_WHB,y) [tCO2e]. By Eq. 2."""
    return heap.heap_burning_emissions(
        baseline_coal(month), burning_factor(), coal_ncv(), coal_oxidation(), coal_carbon()
    )


@book.formula("Calculation!E7:I7", across=MONTHS)
def baseline_emissions(month):
    """Baseline emissions (BE_y) [tCO2e]. By Eq. 1."""
    return heap.baseline_emissions(heap_burning_emissions(month))


@book.formula("Calculation!E8:I8", across=MONTHS)
def electricity_emissions(month):
    """Project emissions, electricity (PE_EL,y) [tCO2e]. By Eq. 6."""
    return heap.electricity_emissions(electricity(month), grid_factor())


@book.formula("Calculation!E9:I9", across=MONTHS)
def diesel_emissions(month):
    """Project emissions, diesel (PE_Diesel,y) [tCO2e]. By Eq. 7."""
    return heap.diesel_emissions(diesel(month), diesel_ncv(), diesel_oxidation(), diesel_carbon())


@book.formula("Calculation!E10:I10", across=MONTHS)
def project_emissions(month):
    """Project emissions (PE_y) [tCO2e]. By Eq. 5."""
    return heap.project_emissions(electricity_emissions(month), diesel_emissions(month))


@book.formula("Calculation!E11:I11", across=MONTHS)
def methane_leakage(month):
    """Leakage, fugitive methane (LE_CH4,y) [tCO2e]. By Eq. 9."""
    return heap.methane_leakage(baseline_coal(month), mining_methane(), methane_density(), methane_gwp())


@book.formula("Calculation!E12:I12", across=MONTHS)
def electricity_leakage(month):
    """Leakage, electricity at mines (LE_EL,y) [tCO2e]. By Eq. 10."""
    return heap.electricity_leakage(baseline_coal(month), mining_electricity(), grid_factor())


@book.formula("Calculation!E13:I13", across=MONTHS)
def leakage(month):
    """Leakage (LE_y) [tCO2e]. By Eq. 8."""
    return heap.leakage(methane_leakage(month), electricity_leakage(month))


@book.formula("Calculation!E14:I14", across=MONTHS)
def reductions(month):
    """Emission reductions (ER_y) [tCO2e]. By Eq. 11."""
    return heap.reductions(baseline_emissions(month), leakage(month), project_emissions(month))


@book.formula("Calculation!J14")
def total_reductions():
    """Emission reductions (ER_y) [tCO2e]."""
    return xl.SUM(reductions(ALL))


if __name__ == "__main__":
    book.main(globals())
