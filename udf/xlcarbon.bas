Attribute VB_Name = "xlcarbon"
' Written by `xlcarbon udf export xlwings`. Export it again instead of editing it.
' These wrappers return Excel errors. Those of xlwings' Import Functions button return an
' error's text, which SUM skips.
Option Explicit

Private Const xcModule As String = "xlcarbon_udfs"
Private Const xcMark As String = "FunctionError: #"
Private xcReasons As New Collection

Private Function xcCall(ByVal xcName As String, ByVal xcArguments As Variant) As Variant
    On Error GoTo failed
    xcCall = XLPy.CallUDF(xcModule, xcName, xcArguments, ThisWorkbook, Application.Caller)
    Exit Function
failed:
    xcCall = xcRefusal(Err.Description)
End Function

' A Python traceback ends in "FunctionError: #NUM! the reason". Anything else is a fault of the set-up.
Private Function xcRefusal(ByVal description As String) As Variant
    Dim start As Long, reason As String
    start = InStr(description, xcMark)
    If start > 0 Then
        reason = Split(Mid(description, start + Len(xcMark) - 1), vbLf)(0)
    Else
        reason = "#VALUE! Python failed; run xlcarbon udf doctor. " & Right(description, 500)
    End If
    xcRemember Replace(reason, vbCr, "")
    Select Case Split(reason, " ")(0)
        Case "#NULL!": xcRefusal = CVErr(2000)
        Case "#DIV/0!": xcRefusal = CVErr(2007)
        Case "#REF!": xcRefusal = CVErr(2023)
        Case "#NAME?": xcRefusal = CVErr(2029)
        Case "#NUM!": xcRefusal = CVErr(2036)
        Case "#N/A": xcRefusal = CVErr(2042)
        Case Else: xcRefusal = CVErr(2015)
    End Select
End Function

Private Function xcKey(ByVal cell As Variant) As String
    xcKey = cell.Cells(1, 1).Address(True, True, 1, True) & cell.Cells(1, 1).Formula
End Function

Private Sub xcRemember(ByVal reason As String)
    ' There may be no calling cell, and no earlier reason to remove.
    On Error Resume Next
    xcReasons.Remove xcKey(Application.Caller)
    xcReasons.Add reason, xcKey(Application.Caller)
End Sub

Public Function XC_WHY_CELL(cell)
    XC_WHY_CELL = "OK"
    If Not IsError(cell.Cells(1, 1).Value) Then Exit Function
    XC_WHY_CELL = "No xlcarbon function has failed in that cell since the file was opened; press Ctrl+Alt+F9."
    On Error Resume Next
    XC_WHY_CELL = xcReasons.Item(xcKey(cell))
End Function

Public Function XC_WHY(function_name, ParamArray arguments())
    Dim xcAll() As Variant, xcIndex As Long
    ReDim xcAll(0 To UBound(arguments) + 1)
    xcAll(0) = function_name
    For xcIndex = 0 To UBound(arguments)
        xcAll(xcIndex + 1) = arguments(xcIndex)
    Next xcIndex
    XC_WHY = xcCall("XC_WHY", xcAll)
End Function

Public Function XC_HEAP_EQ1(heap_burning_emissions)
    XC_HEAP_EQ1 = xcCall("XC_HEAP_EQ1", Array(heap_burning_emissions))
End Function

Public Function XC_HEAP_EQ2(baseline_coal, Optional burning_factor, Optional coal_ncv, Optional coal_oxidation, _
        Optional coal_carbon)
    XC_HEAP_EQ2 = xcCall("XC_HEAP_EQ2", Array(baseline_coal, burning_factor, coal_ncv, coal_oxidation, _
        coal_carbon))
End Function

Public Function XC_HEAP_EQ3(sorted_fraction, fraction_ash, fraction_moisture, Optional coal_ash, _
        Optional coal_moisture)
    XC_HEAP_EQ3 = xcCall("XC_HEAP_EQ3", Array(sorted_fraction, fraction_ash, fraction_moisture, coal_ash, _
        coal_moisture))
End Function

Public Function XC_HEAP_EQ4(sorted_fraction)
    XC_HEAP_EQ4 = xcCall("XC_HEAP_EQ4", Array(sorted_fraction))
End Function

Public Function XC_HEAP_EQ5(electricity_emissions, diesel_emissions)
    XC_HEAP_EQ5 = xcCall("XC_HEAP_EQ5", Array(electricity_emissions, diesel_emissions))
End Function

Public Function XC_HEAP_EQ6(electricity, Optional grid_factor)
    XC_HEAP_EQ6 = xcCall("XC_HEAP_EQ6", Array(electricity, grid_factor))
End Function

Public Function XC_HEAP_EQ7(diesel, Optional diesel_ncv, Optional diesel_oxidation, Optional diesel_carbon)
    XC_HEAP_EQ7 = xcCall("XC_HEAP_EQ7", Array(diesel, diesel_ncv, diesel_oxidation, diesel_carbon))
End Function

Public Function XC_HEAP_EQ8(methane_leakage, electricity_leakage)
    XC_HEAP_EQ8 = xcCall("XC_HEAP_EQ8", Array(methane_leakage, electricity_leakage))
End Function

Public Function XC_HEAP_EQ9(baseline_coal, Optional mining_methane, Optional methane_density, Optional methane_gwp)
    XC_HEAP_EQ9 = xcCall("XC_HEAP_EQ9", Array(baseline_coal, mining_methane, methane_density, methane_gwp))
End Function

Public Function XC_HEAP_EQ10(baseline_coal, Optional mining_electricity, Optional grid_factor)
    XC_HEAP_EQ10 = xcCall("XC_HEAP_EQ10", Array(baseline_coal, mining_electricity, grid_factor))
End Function

Public Function XC_HEAP_EQ11(baseline_emissions, leakage, project_emissions)
    XC_HEAP_EQ11 = xcCall("XC_HEAP_EQ11", Array(baseline_emissions, leakage, project_emissions))
End Function

Public Function XC_HEAP_PARAMETER(quantity, Optional year)
    XC_HEAP_PARAMETER = xcCall("XC_HEAP_PARAMETER", Array(quantity, year))
End Function

Public Function XC_HEAP_SOURCE(quantity)
    XC_HEAP_SOURCE = xcCall("XC_HEAP_SOURCE", Array(quantity))
End Function

Public Function XC_HEAP_MODEL(table, Optional quantity)
    XC_HEAP_MODEL = xcCall("XC_HEAP_MODEL", Array(table, quantity))
End Function

Public Function XC_BARK_D1_1(coal_reductions, dump_reductions)
    XC_BARK_D1_1 = xcCall("XC_BARK_D1_1", Array(coal_reductions, dump_reductions))
End Function

Public Function XC_BARK_D1_2(coal_saved, Optional coal_factor)
    XC_BARK_D1_2 = xcCall("XC_BARK_D1_2", Array(coal_saved, coal_factor))
End Function

Public Function XC_BARK_D1_3(chp_heat_saved, Optional coal_boiler_efficiency)
    XC_BARK_D1_3 = xcCall("XC_BARK_D1_3", Array(chp_heat_saved, coal_boiler_efficiency))
End Function

Public Function XC_BARK_D1_4(heat_supply_increase, Optional auxiliary_heat, Optional network_losses, Optional heat_flow_factor)
    XC_BARK_D1_4 = xcCall("XC_BARK_D1_4", Array(heat_supply_increase, auxiliary_heat, network_losses, heat_flow_factor))
End Function

Public Function XC_BARK_D1_5(specific_heat_supply, heat_increase)
    XC_BARK_D1_5 = xcCall("XC_BARK_D1_5", Array(specific_heat_supply, heat_increase))
End Function

Public Function XC_BARK_D1_6(heat_supply, total_heat)
    XC_BARK_D1_6 = xcCall("XC_BARK_D1_6", Array(heat_supply, total_heat))
End Function

Public Function XC_BARK_D1_7(bark_boilers_heat, recovery_heat)
    XC_BARK_D1_7 = xcCall("XC_BARK_D1_7", Array(bark_boilers_heat, recovery_heat))
End Function

Public Function XC_BARK_D1_8(project_waste_heat, baseline_waste_heat)
    XC_BARK_D1_8 = xcCall("XC_BARK_D1_8", Array(project_waste_heat, baseline_waste_heat))
End Function

Public Function XC_BARK_D1_9(steam_heat, waste_steam)
    XC_BARK_D1_9 = xcCall("XC_BARK_D1_9", Array(steam_heat, waste_steam))
End Function

Public Function XC_BARK_D1_10(bark_boilers_heat, bark_boilers_steam)
    XC_BARK_D1_10 = xcCall("XC_BARK_D1_10", Array(bark_boilers_heat, bark_boilers_steam))
End Function

Public Function XC_BARK_D1_11(boiler1_steam, fuel_oil, Optional steam_per_oil)
    XC_BARK_D1_11 = xcCall("XC_BARK_D1_11", Array(boiler1_steam, fuel_oil, steam_per_oil))
End Function

Public Function XC_BARK_D1_12(project_waste, steam_heat, project_waste_heat, Optional highest_waste_heat, _
        Optional baseline_steam_per_waste)
    XC_BARK_D1_12 = xcCall("XC_BARK_D1_12", Array(project_waste, steam_heat, project_waste_heat, highest_waste_heat, _
        baseline_steam_per_waste))
End Function

Public Function XC_BARK_D1_13(waste_steam, Optional project_steam_per_waste)
    XC_BARK_D1_13 = xcCall("XC_BARK_D1_13", Array(waste_steam, project_steam_per_waste))
End Function

Public Function XC_BARK_D1_14(deposits, years, year, Optional lignin_fraction, _
        Optional decay_rate, Optional dry_carbon, Optional waste_moisture, Optional biogas_yield, _
        Optional generation_factor, Optional aerobic_share, Optional methane_oxidation, Optional methane_concentration, _
        Optional methane_density, Optional methane_gwp)
    XC_BARK_D1_14 = xcCall("XC_BARK_D1_14", Array(deposits, years, year, lignin_fraction, _
        decay_rate, dry_carbon, waste_moisture, biogas_yield, _
        generation_factor, aerobic_share, methane_oxidation, methane_concentration, _
        methane_density, methane_gwp))
End Function

Public Function XC_BARK_D1_15(project_waste, baseline_waste)
    XC_BARK_D1_15 = xcCall("XC_BARK_D1_15", Array(project_waste, baseline_waste))
End Function

Public Function XC_BARK_D1_16(project_waste, Optional highest_waste_use)
    XC_BARK_D1_16 = xcCall("XC_BARK_D1_16", Array(project_waste, highest_waste_use))
End Function

Public Function XC_BARK_D1_17(grid_leakage)
    XC_BARK_D1_17 = xcCall("XC_BARK_D1_17", Array(grid_leakage))
End Function

Public Function XC_BARK_D1_18(grid_shortfall, grid_factor)
    XC_BARK_D1_18 = xcCall("XC_BARK_D1_18", Array(grid_shortfall, grid_factor))
End Function

Public Function XC_BARK_D1_19(chp_electricity_lost, electricity_increase)
    XC_BARK_D1_19 = xcCall("XC_BARK_D1_19", Array(chp_electricity_lost, electricity_increase))
End Function

Public Function XC_BARK_D1_20(heat_supply_increase, Optional auxiliary_electricity, Optional network_losses)
    XC_BARK_D1_20 = xcCall("XC_BARK_D1_20", Array(heat_supply_increase, auxiliary_electricity, network_losses))
End Function

Public Function XC_BARK_D1_21(specific_electricity, heat_increase)
    XC_BARK_D1_21 = xcCall("XC_BARK_D1_21", Array(specific_electricity, heat_increase))
End Function

Public Function XC_BARK_D1_22(electricity_supply, total_heat)
    XC_BARK_D1_22 = xcCall("XC_BARK_D1_22", Array(electricity_supply, total_heat))
End Function

Public Function XC_BARK_D1_23(gross_reductions, leakage)
    XC_BARK_D1_23 = xcCall("XC_BARK_D1_23", Array(gross_reductions, leakage))
End Function

Public Function XC_BARK_A1_1(coal_carbon_per_energy)
    XC_BARK_A1_1 = xcCall("XC_BARK_A1_1", Array(coal_carbon_per_energy))
End Function

Public Function XC_BARK_A1_2(coal_carbon, Optional coal_ncv)
    XC_BARK_A1_2 = xcCall("XC_BARK_A1_2", Array(coal_carbon, coal_ncv))
End Function

Public Function XC_BARK_A1_3(coal_ash, Optional coal_daf_carbon, Optional coal_moisture)
    XC_BARK_A1_3 = xcCall("XC_BARK_A1_3", Array(coal_ash, coal_daf_carbon, coal_moisture))
End Function

Public Function XC_BARK_A1_4(Optional coal_dry_ash, Optional coal_moisture)
    XC_BARK_A1_4 = xcCall("XC_BARK_A1_4", Array(coal_dry_ash, coal_moisture))
End Function

Public Function XC_BARK_DECAY_RATE(Optional half_life)
    XC_BARK_DECAY_RATE = xcCall("XC_BARK_DECAY_RATE", Array(half_life))
End Function

Public Function XC_BARK_WET_CARBON(Optional dry_carbon, Optional waste_moisture)
    XC_BARK_WET_CARBON = xcCall("XC_BARK_WET_CARBON", Array(dry_carbon, waste_moisture))
End Function

Public Function XC_BARK_PARAMETER(quantity, Optional year)
    XC_BARK_PARAMETER = xcCall("XC_BARK_PARAMETER", Array(quantity, year))
End Function

Public Function XC_BARK_SOURCE(quantity)
    XC_BARK_SOURCE = xcCall("XC_BARK_SOURCE", Array(quantity))
End Function

Public Function XC_BARK_DECAY_TABLE(deposits, years, Optional lignin_fraction, Optional decay_rate, _
        Optional dry_carbon, Optional waste_moisture, Optional biogas_yield, Optional generation_factor, _
        Optional aerobic_share, Optional methane_oxidation, Optional methane_concentration, Optional methane_density, _
        Optional methane_gwp)
    XC_BARK_DECAY_TABLE = xcCall("XC_BARK_DECAY_TABLE", Array(deposits, years, lignin_fraction, decay_rate, _
        dry_carbon, waste_moisture, biogas_yield, generation_factor, _
        aerobic_share, methane_oxidation, methane_concentration, methane_density, _
        methane_gwp))
End Function

Public Function XC_BARK_MODEL(table, Optional quantity)
    XC_BARK_MODEL = xcCall("XC_BARK_MODEL", Array(table, quantity))
End Function

Public Function XC_BOILER_B1_1(heat_supply, new_losses)
    XC_BOILER_B1_1 = xcCall("XC_BOILER_B1_1", Array(heat_supply, new_losses))
End Function

Public Function XC_BOILER_D1_9(heat_supply, new_losses)
    XC_BOILER_D1_9 = xcCall("XC_BOILER_D1_9", Array(heat_supply, new_losses))
End Function

Public Function XC_BOILER_B1_2(heat_generation, Optional supply_factor)
    XC_BOILER_B1_2 = xcCall("XC_BOILER_B1_2", Array(heat_generation, supply_factor))
End Function

Public Function XC_BOILER_B1_3(heat_generation, Optional waste_per_heat)
    XC_BOILER_B1_3 = xcCall("XC_BOILER_B1_3", Array(heat_generation, waste_per_heat))
End Function

Public Function XC_BOILER_B1_4(wood_waste, Optional sawdust_share)
    XC_BOILER_B1_4 = xcCall("XC_BOILER_B1_4", Array(wood_waste, sawdust_share))
End Function

Public Function XC_BOILER_B1_5(heat_supply, Optional new_electricity_per_heat)
    XC_BOILER_B1_5 = xcCall("XC_BOILER_B1_5", Array(heat_supply, new_electricity_per_heat))
End Function

Public Function XC_BOILER_B1_6(delivered_heat)
    XC_BOILER_B1_6 = xcCall("XC_BOILER_B1_6", Array(delivered_heat))
End Function

Public Function XC_BOILER_D1_8(delivered_heat)
    XC_BOILER_D1_8 = xcCall("XC_BOILER_D1_8", Array(delivered_heat))
End Function

Public Function XC_BOILER_B1_7(baseline_delivered_heat, old_losses)
    XC_BOILER_B1_7 = xcCall("XC_BOILER_B1_7", Array(baseline_delivered_heat, old_losses))
End Function

Public Function XC_BOILER_D1_7(baseline_delivered_heat, old_losses)
    XC_BOILER_D1_7 = xcCall("XC_BOILER_D1_7", Array(baseline_delivered_heat, old_losses))
End Function

Public Function XC_BOILER_B1_13(old_heat_supply, Optional old_efficiency, Optional old_auxiliary_heat)
    XC_BOILER_B1_13 = xcCall("XC_BOILER_B1_13", Array(old_heat_supply, old_efficiency, old_auxiliary_heat))
End Function

Public Function XC_BOILER_D1_6(old_heat_supply, Optional old_efficiency, Optional old_auxiliary_heat)
    XC_BOILER_D1_6 = xcCall("XC_BOILER_D1_6", Array(old_heat_supply, old_efficiency, old_auxiliary_heat))
End Function

Public Function XC_BOILER_B1_14(old_heat_supply, Optional old_auxiliary_heat, Optional old_electricity_per_heat)
    XC_BOILER_B1_14 = xcCall("XC_BOILER_B1_14", Array(old_heat_supply, old_auxiliary_heat, old_electricity_per_heat))
End Function

Public Function XC_BOILER_B1_15(sawdust, Optional sawdust_dry_matter)
    XC_BOILER_B1_15 = xcCall("XC_BOILER_B1_15", Array(sawdust, sawdust_dry_matter))
End Function

Public Function XC_BOILER_D1_19(sawdust, Optional sawdust_dry_matter)
    XC_BOILER_D1_19 = xcCall("XC_BOILER_D1_19", Array(sawdust, sawdust_dry_matter))
End Function

Public Function XC_BOILER_B1_18(Optional sawdust_packing, Optional standard_sawdust_density)
    XC_BOILER_B1_18 = xcCall("XC_BOILER_B1_18", Array(sawdust_packing, standard_sawdust_density))
End Function

Public Function XC_BOILER_B1_16(sawdust_density, sawdust_moisture, Optional sawdust_packing)
    XC_BOILER_B1_16 = xcCall("XC_BOILER_B1_16", Array(sawdust_density, sawdust_moisture, sawdust_packing))
End Function

Public Function XC_BOILER_B1_17(sawdust_moisture, Optional standard_sawdust_density)
    XC_BOILER_B1_17 = xcCall("XC_BOILER_B1_17", Array(sawdust_moisture, standard_sawdust_density))
End Function

Public Function XC_BOILER_D1_1(baseline_emissions, project_emissions)
    XC_BOILER_D1_1 = xcCall("XC_BOILER_D1_1", Array(baseline_emissions, project_emissions))
End Function

Public Function XC_BOILER_D1_2(diesel_emissions)
    XC_BOILER_D1_2 = xcCall("XC_BOILER_D1_2", Array(diesel_emissions))
End Function

Public Function XC_BOILER_D1_3(diesel, Optional diesel_ncv, Optional diesel_factor)
    XC_BOILER_D1_3 = xcCall("XC_BOILER_D1_3", Array(diesel, diesel_ncv, diesel_factor))
End Function

Public Function XC_BOILER_D1_4(fuel_oil_emissions, dump_emissions)
    XC_BOILER_D1_4 = xcCall("XC_BOILER_D1_4", Array(fuel_oil_emissions, dump_emissions))
End Function

Public Function XC_BOILER_E4_1(fuel_oil_emissions, dump_emissions)
    XC_BOILER_E4_1 = xcCall("XC_BOILER_E4_1", Array(fuel_oil_emissions, dump_emissions))
End Function

Public Function XC_BOILER_D1_5(fuel_oil, Optional fuel_oil_factor)
    XC_BOILER_D1_5 = xcCall("XC_BOILER_D1_5", Array(fuel_oil, fuel_oil_factor))
End Function

Public Function XC_BOILER_E4_2(fuel_oil, Optional fuel_oil_factor)
    XC_BOILER_E4_2 = xcCall("XC_BOILER_E4_2", Array(fuel_oil, fuel_oil_factor))
End Function

Public Function XC_BOILER_D1_18(deposits, years, year, Optional lignin_fraction, _
        Optional decay_rate, Optional dry_carbon, Optional biogas_yield, Optional generation_factor, _
        Optional aerobic_share, Optional methane_oxidation, Optional methane_concentration, Optional methane_density, _
        Optional methane_gwp)
    XC_BOILER_D1_18 = xcCall("XC_BOILER_D1_18", Array(deposits, years, year, lignin_fraction, _
        decay_rate, dry_carbon, biogas_yield, generation_factor, _
        aerobic_share, methane_oxidation, methane_concentration, methane_density, _
        methane_gwp))
End Function

Public Function XC_BOILER_E4_3(deposits, years, year, Optional lignin_fraction, _
        Optional decay_rate, Optional dry_carbon, Optional biogas_yield, Optional generation_factor, _
        Optional aerobic_share, Optional methane_oxidation, Optional methane_concentration, Optional methane_density, _
        Optional methane_gwp)
    XC_BOILER_E4_3 = xcCall("XC_BOILER_E4_3", Array(deposits, years, year, lignin_fraction, _
        decay_rate, dry_carbon, biogas_yield, generation_factor, _
        aerobic_share, methane_oxidation, methane_concentration, methane_density, _
        methane_gwp))
End Function

Public Function XC_BOILER_B1_8(old_supply_losses, old_return_losses)
    XC_BOILER_B1_8 = xcCall("XC_BOILER_B1_8", Array(old_supply_losses, old_return_losses))
End Function

Public Function XC_BOILER_D1_13(old_supply_losses, old_return_losses)
    XC_BOILER_D1_13 = xcCall("XC_BOILER_D1_13", Array(old_supply_losses, old_return_losses))
End Function

Public Function XC_BOILER_B1_9(old_supply_temperature, air_temperature, network_hours, Optional old_local_losses, _
        Optional old_length, Optional old_supply_specific_loss, Optional old_supply_mean_temperature)
    XC_BOILER_B1_9 = xcCall("XC_BOILER_B1_9", Array(old_supply_temperature, air_temperature, network_hours, old_local_losses, _
        old_length, old_supply_specific_loss, old_supply_mean_temperature))
End Function

Public Function XC_BOILER_D1_14(old_supply_temperature, air_temperature, network_hours, Optional old_local_losses, _
        Optional old_length, Optional old_supply_specific_loss, Optional old_supply_mean_temperature)
    XC_BOILER_D1_14 = xcCall("XC_BOILER_D1_14", Array(old_supply_temperature, air_temperature, network_hours, old_local_losses, _
        old_length, old_supply_specific_loss, old_supply_mean_temperature))
End Function

Public Function XC_BOILER_B1_10(old_return_temperature, air_temperature, network_hours, Optional old_local_losses, _
        Optional old_length, Optional old_return_specific_loss, Optional old_return_mean_temperature)
    XC_BOILER_B1_10 = xcCall("XC_BOILER_B1_10", Array(old_return_temperature, air_temperature, network_hours, old_local_losses, _
        old_length, old_return_specific_loss, old_return_mean_temperature))
End Function

Public Function XC_BOILER_D1_16(old_return_temperature, air_temperature, network_hours, Optional old_local_losses, _
        Optional old_length, Optional old_return_specific_loss, Optional old_return_mean_temperature)
    XC_BOILER_D1_16 = xcCall("XC_BOILER_D1_16", Array(old_return_temperature, air_temperature, network_hours, old_local_losses, _
        old_length, old_return_specific_loss, old_return_mean_temperature))
End Function

Public Function XC_BOILER_B1_11(new_supply_temperature)
    XC_BOILER_B1_11 = xcCall("XC_BOILER_B1_11", Array(new_supply_temperature))
End Function

Public Function XC_BOILER_D1_15(new_supply_temperature)
    XC_BOILER_D1_15 = xcCall("XC_BOILER_D1_15", Array(new_supply_temperature))
End Function

Public Function XC_BOILER_B1_12(new_return_temperature)
    XC_BOILER_B1_12 = xcCall("XC_BOILER_B1_12", Array(new_return_temperature))
End Function

Public Function XC_BOILER_D1_17(new_return_temperature)
    XC_BOILER_D1_17 = xcCall("XC_BOILER_D1_17", Array(new_return_temperature))
End Function

Public Function XC_BOILER_D1_10(new_supply_losses, new_return_losses)
    XC_BOILER_D1_10 = xcCall("XC_BOILER_D1_10", Array(new_supply_losses, new_return_losses))
End Function

Public Function XC_BOILER_D1_11(new_supply_temperature, air_temperature, network_hours, Optional new_local_losses, _
        Optional new_supply_length, Optional new_supply_specific_loss, Optional new_supply_mean_temperature)
    XC_BOILER_D1_11 = xcCall("XC_BOILER_D1_11", Array(new_supply_temperature, air_temperature, network_hours, new_local_losses, _
        new_supply_length, new_supply_specific_loss, new_supply_mean_temperature))
End Function

Public Function XC_BOILER_D1_12(new_return_temperature, air_temperature, network_hours, Optional new_local_losses, _
        Optional new_return_length, Optional new_return_specific_loss, Optional new_return_mean_temperature)
    XC_BOILER_D1_12 = xcCall("XC_BOILER_D1_12", Array(new_return_temperature, air_temperature, network_hours, new_local_losses, _
        new_return_length, new_return_specific_loss, new_return_mean_temperature))
End Function

Public Function XC_BOILER_OLD_SUPPLY_SPECIFIC_LOSS(Optional old_supply_mean_temperature, Optional mean_air_temperature)
    XC_BOILER_OLD_SUPPLY_SPECIFIC_LOSS = xcCall("XC_BOILER_OLD_SUPPLY_SPECIFIC_LOSS", Array(old_supply_mean_temperature, mean_air_temperature))
End Function

Public Function XC_BOILER_OLD_RETURN_SPECIFIC_LOSS(Optional old_return_mean_temperature, Optional mean_air_temperature)
    XC_BOILER_OLD_RETURN_SPECIFIC_LOSS = xcCall("XC_BOILER_OLD_RETURN_SPECIFIC_LOSS", Array(old_return_mean_temperature, mean_air_temperature))
End Function

Public Function XC_BOILER_NEW_SUPPLY_SPECIFIC_LOSS(Optional new_supply_mean_temperature, Optional mean_air_temperature)
    XC_BOILER_NEW_SUPPLY_SPECIFIC_LOSS = xcCall("XC_BOILER_NEW_SUPPLY_SPECIFIC_LOSS", Array(new_supply_mean_temperature, mean_air_temperature))
End Function

Public Function XC_BOILER_NEW_RETURN_SPECIFIC_LOSS(Optional new_return_mean_temperature, Optional mean_air_temperature)
    XC_BOILER_NEW_RETURN_SPECIFIC_LOSS = xcCall("XC_BOILER_NEW_RETURN_SPECIFIC_LOSS", Array(new_return_mean_temperature, mean_air_temperature))
End Function

Public Function XC_BOILER_DECAY_RATE(Optional half_life)
    XC_BOILER_DECAY_RATE = xcCall("XC_BOILER_DECAY_RATE", Array(half_life))
End Function

Public Function XC_BOILER_WET_CARBON(Optional dry_carbon, Optional waste_moisture)
    XC_BOILER_WET_CARBON = xcCall("XC_BOILER_WET_CARBON", Array(dry_carbon, waste_moisture))
End Function

Public Function XC_BOILER_PARAMETER(quantity, Optional year)
    XC_BOILER_PARAMETER = xcCall("XC_BOILER_PARAMETER", Array(quantity, year))
End Function

Public Function XC_BOILER_SOURCE(quantity)
    XC_BOILER_SOURCE = xcCall("XC_BOILER_SOURCE", Array(quantity))
End Function

Public Function XC_BOILER_DECAY_TABLE(deposits, years, Optional lignin_fraction, Optional decay_rate, _
        Optional dry_carbon, Optional biogas_yield, Optional generation_factor, Optional aerobic_share, _
        Optional methane_oxidation, Optional methane_concentration, Optional methane_density, Optional methane_gwp)
    XC_BOILER_DECAY_TABLE = xcCall("XC_BOILER_DECAY_TABLE", Array(deposits, years, lignin_fraction, decay_rate, _
        dry_carbon, biogas_yield, generation_factor, aerobic_share, _
        methane_oxidation, methane_concentration, methane_density, methane_gwp))
End Function

Public Function XC_BOILER_MODEL(table, Optional quantity)
    XC_BOILER_MODEL = xcCall("XC_BOILER_MODEL", Array(table, quantity))
End Function

' Run once: it fills the function wizard with categories, descriptions and units.
Public Sub XC_Register()
    Application.MacroOptions Macro:="XC_WHY_CELL", Category:="xlcarbon", _
        Description:="Why the xlcarbon function in a cell gives an error, or OK."
    xcDescribe_XC_HEAP_EQ1
    xcDescribe_XC_HEAP_EQ2
    xcDescribe_XC_HEAP_EQ3
    xcDescribe_XC_HEAP_EQ4
    xcDescribe_XC_HEAP_EQ5
    xcDescribe_XC_HEAP_EQ6
    xcDescribe_XC_HEAP_EQ7
    xcDescribe_XC_HEAP_EQ8
    xcDescribe_XC_HEAP_EQ9
    xcDescribe_XC_HEAP_EQ10
    xcDescribe_XC_HEAP_EQ11
    xcDescribe_XC_HEAP_PARAMETER
    xcDescribe_XC_HEAP_SOURCE
    xcDescribe_XC_HEAP_MODEL
    xcDescribe_XC_BARK_D1_1
    xcDescribe_XC_BARK_D1_2
    xcDescribe_XC_BARK_D1_3
    xcDescribe_XC_BARK_D1_4
    xcDescribe_XC_BARK_D1_5
    xcDescribe_XC_BARK_D1_6
    xcDescribe_XC_BARK_D1_7
    xcDescribe_XC_BARK_D1_8
    xcDescribe_XC_BARK_D1_9
    xcDescribe_XC_BARK_D1_10
    xcDescribe_XC_BARK_D1_11
    xcDescribe_XC_BARK_D1_12
    xcDescribe_XC_BARK_D1_13
    xcDescribe_XC_BARK_D1_14
    xcDescribe_XC_BARK_D1_15
    xcDescribe_XC_BARK_D1_16
    xcDescribe_XC_BARK_D1_17
    xcDescribe_XC_BARK_D1_18
    xcDescribe_XC_BARK_D1_19
    xcDescribe_XC_BARK_D1_20
    xcDescribe_XC_BARK_D1_21
    xcDescribe_XC_BARK_D1_22
    xcDescribe_XC_BARK_D1_23
    xcDescribe_XC_BARK_A1_1
    xcDescribe_XC_BARK_A1_2
    xcDescribe_XC_BARK_A1_3
    xcDescribe_XC_BARK_A1_4
    xcDescribe_XC_BARK_DECAY_RATE
    xcDescribe_XC_BARK_WET_CARBON
    xcDescribe_XC_BARK_PARAMETER
    xcDescribe_XC_BARK_SOURCE
    xcDescribe_XC_BARK_DECAY_TABLE
    xcDescribe_XC_BARK_MODEL
    xcDescribe_XC_BOILER_B1_1
    xcDescribe_XC_BOILER_D1_9
    xcDescribe_XC_BOILER_B1_2
    xcDescribe_XC_BOILER_B1_3
    xcDescribe_XC_BOILER_B1_4
    xcDescribe_XC_BOILER_B1_5
    xcDescribe_XC_BOILER_B1_6
    xcDescribe_XC_BOILER_D1_8
    xcDescribe_XC_BOILER_B1_7
    xcDescribe_XC_BOILER_D1_7
    xcDescribe_XC_BOILER_B1_13
    xcDescribe_XC_BOILER_D1_6
    xcDescribe_XC_BOILER_B1_14
    xcDescribe_XC_BOILER_B1_15
    xcDescribe_XC_BOILER_D1_19
    xcDescribe_XC_BOILER_B1_18
    xcDescribe_XC_BOILER_B1_16
    xcDescribe_XC_BOILER_B1_17
    xcDescribe_XC_BOILER_D1_1
    xcDescribe_XC_BOILER_D1_2
    xcDescribe_XC_BOILER_D1_3
    xcDescribe_XC_BOILER_D1_4
    xcDescribe_XC_BOILER_E4_1
    xcDescribe_XC_BOILER_D1_5
    xcDescribe_XC_BOILER_E4_2
    xcDescribe_XC_BOILER_D1_18
    xcDescribe_XC_BOILER_E4_3
    xcDescribe_XC_BOILER_B1_8
    xcDescribe_XC_BOILER_D1_13
    xcDescribe_XC_BOILER_B1_9
    xcDescribe_XC_BOILER_D1_14
    xcDescribe_XC_BOILER_B1_10
    xcDescribe_XC_BOILER_D1_16
    xcDescribe_XC_BOILER_B1_11
    xcDescribe_XC_BOILER_D1_15
    xcDescribe_XC_BOILER_B1_12
    xcDescribe_XC_BOILER_D1_17
    xcDescribe_XC_BOILER_D1_10
    xcDescribe_XC_BOILER_D1_11
    xcDescribe_XC_BOILER_D1_12
    xcDescribe_XC_BOILER_OLD_SUPPLY_SPECIFIC_LOSS
    xcDescribe_XC_BOILER_OLD_RETURN_SPECIFIC_LOSS
    xcDescribe_XC_BOILER_NEW_SUPPLY_SPECIFIC_LOSS
    xcDescribe_XC_BOILER_NEW_RETURN_SPECIFIC_LOSS
    xcDescribe_XC_BOILER_DECAY_RATE
    xcDescribe_XC_BOILER_WET_CARBON
    xcDescribe_XC_BOILER_PARAMETER
    xcDescribe_XC_BOILER_SOURCE
    xcDescribe_XC_BOILER_DECAY_TABLE
    xcDescribe_XC_BOILER_MODEL
    xcDescribe_XC_WHY
End Sub

Private Sub xcDescribe_XC_HEAP_EQ1()
    Dim hints(0 To 0) As String
    hints(0) = "[tCO2e] BE_WHB,y: Emissions from burning heaps."
    Application.MacroOptions Macro:="XC_HEAP_EQ1", Category:="xlcarbon heap", _
        Description:="Eq. 1 BE_y [tCO2e]: Baseline emissions, whose only source is the" & _
        " burning of the heaps.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_EQ2()
    Dim hints(0 To 4) As String
    hints(0) = "[t] FC_BE,Coal,y: Coal mined in the baseline."
    hints(1) = "[no unit] " & ChrW(961) & "_WHB: Correction factor for heap burning. If left out" & _
        ", the registered 0.865."
    hints(2) = "[GJ/t] NCV_Coal: Net calorific value of coal. If left out, the r" & _
        "egistered 21.6."
    hints(3) = "[no unit] OXID_Coal: Oxidation factor of coal. If left out, the " & _
        "registered 0.962."
    hints(4) = "[tC/TJ] k^C_Coal: Carbon content of coal. If left out, the regis" & _
        "tered 25.99."
    Application.MacroOptions Macro:="XC_HEAP_EQ2", Category:="xlcarbon heap", _
        Description:="Eq. 2 BE_WHB,y [tCO2e]: CO2 that the recovered coal would have r" & _
        "eleased had the heap burned.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_EQ3()
    Dim hints(0 To 4) As String
    hints(0) = "[t] FR_Coal,y: Sorted fraction extracted."
    hints(1) = "[%] A_Rock,y: Ash content of the fraction."
    hints(2) = "[%] W_Rock,y: Moisture of the fraction."
    hints(3) = "[%] A_Coal: Ash content of power station coal. If left out, the " & _
        "registered 39.8."
    hints(4) = "[%] W_Coal: Moisture of power station coal. If left out, the reg" & _
        "istered 8.3."
    Application.MacroOptions Macro:="XC_HEAP_EQ3", Category:="xlcarbon heap", _
        Description:="Eq. 3 FC_BE,Coal,y [t]: Mined coal that holds as much combustibl" & _
        "e matter as the sorted fraction.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_EQ4()
    Dim hints(0 To 0) As String
    hints(0) = "[t] FR_Coal,y: Sorted fraction extracted."
    Application.MacroOptions Macro:="XC_HEAP_EQ4", Category:="xlcarbon heap", _
        Description:="Eq. 4 FC_BE,Coal,y [t]: Mined coal replaced, tonne for tonne, wh" & _
        "en the fraction's ash and moisture are unavailable.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_EQ5()
    Dim hints(0 To 1) As String
    hints(0) = "[tCO2e] PE_EL,y: Project emissions, electricity."
    hints(1) = "[tCO2e] PE_Diesel,y: Project emissions, diesel."
    Application.MacroOptions Macro:="XC_HEAP_EQ5", Category:="xlcarbon heap", _
        Description:="Eq. 5 PE_y [tCO2e]: Project emissions from electricity and diese" & _
        "l.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_EQ6()
    Dim hints(0 To 1) As String
    hints(0) = "[MWh] EC_PJ,y: Electricity consumed."
    hints(1) = "[tCO2/MWh] EF_grid,y: Grid emission factor. If left out, the reg" & _
        "istered 1.227."
    Application.MacroOptions Macro:="XC_HEAP_EQ6", Category:="xlcarbon heap", _
        Description:="Eq. 6 PE_EL,y [tCO2e]: CO2 from the grid electricity that the pl" & _
        "ant uses.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_EQ7()
    Dim hints(0 To 3) As String
    hints(0) = "[t] FC_PJ,Diesel,y: Diesel consumed."
    hints(1) = "[GJ/t] NCV_Diesel: Net calorific value of diesel. If left out, t" & _
        "he registered 42.5."
    hints(2) = "[no unit] OXID_Diesel: Oxidation factor of diesel. If left out, " & _
        "the registered 0.99."
    hints(3) = "[tC/TJ] k^C_Diesel: Carbon content of diesel. If left out, the r" & _
        "egistered 20.2."
    Application.MacroOptions Macro:="XC_HEAP_EQ7", Category:="xlcarbon heap", _
        Description:="Eq. 7 PE_Diesel,y [tCO2e]: CO2 from the diesel that the project " & _
        "burns.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_EQ8()
    Dim hints(0 To 1) As String
    hints(0) = "[tCO2e] LE_CH4,y: Leakage, fugitive methane."
    hints(1) = "[tCO2e] LE_EL,y: Leakage, electricity at mines."
    Application.MacroOptions Macro:="XC_HEAP_EQ8", Category:="xlcarbon heap", _
        Description:="Eq. 8 LE_y [tCO2e]: Leakage, which is negative because less coal" & _
        " is mined.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_EQ9()
    Dim hints(0 To 3) As String
    hints(0) = "[t] FC_BE,Coal,y: Coal mined in the baseline."
    hints(1) = "[m3/t] EF_CH4,CM: Fugitive methane from coal mining. If left out" & _
        ", the registered 25.67."
    hints(2) = "[t/m3] " & ChrW(961) & "_CH4: Density of methane. If left out, the registered 0." & _
        "00067."
    hints(3) = "[tCO2e/tCH4] GWP_CH4: Global warming potential of methane. If le" & _
        "ft out, the registered 21."
    Application.MacroOptions Macro:="XC_HEAP_EQ9", Category:="xlcarbon heap", _
        Description:="Eq. 9 LE_CH4,y [tCO2e]: Mine methane that is not released, as ne" & _
        "gative leakage.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_EQ10()
    Dim hints(0 To 2) As String
    hints(0) = "[t] FC_BE,Coal,y: Coal mined in the baseline."
    hints(1) = "[MWh/t] N^E_Coal,y: Electricity per tonne of coal mined. If left" & _
        " out, the registered 0.0842."
    hints(2) = "[tCO2/MWh] EF_grid,y: Grid emission factor. If left out, the reg" & _
        "istered 1.227."
    Application.MacroOptions Macro:="XC_HEAP_EQ10", Category:="xlcarbon heap", _
        Description:="Eq. 10 LE_EL,y [tCO2e]: CO2 from electricity that the mines do n" & _
        "ot use, as negative leakage.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_EQ11()
    Dim hints(0 To 2) As String
    hints(0) = "[tCO2e] BE_y: Baseline emissions."
    hints(1) = "[tCO2e] LE_y: Leakage."
    hints(2) = "[tCO2e] PE_y: Project emissions."
    Application.MacroOptions Macro:="XC_HEAP_EQ11", Category:="xlcarbon heap", _
        Description:="Eq. 11 ER_y [tCO2e]: Emission reductions: the baseline less leak" & _
        "age and project emissions.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_PARAMETER()
    Dim hints(0 To 1) As String
    hints(0) = "The name or the printed symbol of a fixed parameter, as text."
    hints(1) = "The year, for a parameter that is registered by year."
    Application.MacroOptions Macro:="XC_HEAP_PARAMETER", Category:="xlcarbon heap", _
        Description:="The registered value of a fixed parameter of heap.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_SOURCE()
    Dim hints(0 To 0) As String
    hints(0) = "The name or the printed symbol of a fixed parameter, as text."
    Application.MacroOptions Macro:="XC_HEAP_SOURCE", Category:="xlcarbon heap", _
        Description:="Where the registered value of a fixed parameter of heap comes fr" & _
        "om.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_HEAP_MODEL()
    Dim hints(0 To 1) As String
    hints(0) = "Monitoring data with their headings: periods across or down, qua" & _
        "ntities by name or printed symbol, in the model's units."
    hints(1) = "The name or symbol of one result, to get only its numbers by per" & _
        "iod."
    Application.MacroOptions Macro:="XC_HEAP_MODEL", Category:="xlcarbon heap", _
        Description:="Every result of heap by period, from a table of monitoring data.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_1()
    Dim hints(0 To 1) As String
    hints(0) = "[tCO2e] ER_Coal,UI CHPP,y: Reduction of CO2 from coal."
    hints(1) = "[tCO2e] ER_BWW,dump,y: Reduction of methane from the dump."
    Application.MacroOptions Macro:="XC_BARK_D1_1", Category:="xlcarbon bark", _
        Description:="D.1-1 ER'_y [tCO2e]: Emission reductions before leakage.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_2()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] " & ChrW(916) & "FC_Coal,UI CHPP,y: Reduction of coal consumption."
    hints(1) = "[kg CO2/GJ] EF_CO2,coal: CO2 emission factor for coal. If left o" & _
        "ut, the registered 98.92."
    Application.MacroOptions Macro:="XC_BARK_D1_2", Category:="xlcarbon bark", _
        Description:="D.1-2 ER_Coal,UI CHPP,y [tCO2e]: CO2 from the coal that the town" & _
        "'s plant no longer burns.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_3()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] " & ChrW(916) & "HG_UI CHPP,y: Reduction of heat production at the CHPP."
    hints(1) = "[no unit] " & ChrW(951) & "_boiler,UI CHPP: Efficiency of coal-fired boilers. If" & _
        " left out, the registered 0.917."
    Application.MacroOptions Macro:="XC_BARK_D1_3", Category:="xlcarbon bark", _
        Description:="D.1-3 " & ChrW(916) & "FC_Coal,UI CHPP,y [GJ]: Coal that the town's plant no lon" & _
        "ger burns.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_4()
    Dim hints(0 To 3) As String
    hints(0) = "[GJ] " & ChrW(916) & "HS_TPP,y: Increase of heat supply."
    hints(1) = "[no unit] q_aux: Auxiliary heat consumption. If left out, the re" & _
        "gistered 0.05."
    hints(2) = "[no unit] q_nw: Relative losses in heat networks. If left out, t" & _
        "he registered 0.05."
    hints(3) = "[no unit] k_HF: Heat flow factor. If left out, the registered 0." & _
        "98."
    Application.MacroOptions Macro:="XC_BARK_D1_4", Category:="xlcarbon bark", _
        Description:="D.1-4 " & ChrW(916) & "HG_UI CHPP,y [GJ]: Heat that the town's boilers no longer" & _
        " produce.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_5()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ/GJ] " & ChrW(966) & "_HS,TPP,y: Specific heat supply."
    hints(1) = "[GJ] " & ChrW(916) & "HG_TPP,y: Increase of heat production."
    Application.MacroOptions Macro:="XC_BARK_D1_5", Category:="xlcarbon bark", _
        Description:="D.1-5 " & ChrW(916) & "HS_TPP,y [GJ]: Extra heat that the mill's plant supplies.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_6()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HS_TPP,PJ,y: Heat supply from the THPP."
    hints(1) = "[GJ] HG_TPP,PJ,y: Total heat production."
    Application.MacroOptions Macro:="XC_BARK_D1_6", Category:="xlcarbon bark", _
        Description:="D.1-6 " & ChrW(966) & "_HS,TPP,y [GJ/GJ]: Heat supplied for each unit of heat pr" & _
        "oduced.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_7()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HG_1-5,PJ,y: Heat production, KM 1-5."
    hints(1) = "[GJ] HG_BLRB,y: Heat production by BLRBs."
    Application.MacroOptions Macro:="XC_BARK_D1_7", Category:="xlcarbon bark", _
        Description:="D.1-7 HG_TPP,PJ,y [GJ]: Heat produced by all the boilers of the " & _
        "mill's plant.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_8()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HG_BWW,1,PJ,y: BWW-based heat, project."
    hints(1) = "[GJ] HG_BWW,1,BL,y: BWW-based heat, baseline."
    Application.MacroOptions Macro:="XC_BARK_D1_8", Category:="xlcarbon bark", _
        Description:="D.1-8 " & ChrW(916) & "HG_TPP,y [GJ]: Extra heat that the rebuilt boiler produce" & _
        "s from waste.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_9()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ/t] " & ChrW(949) & "_steam,y: Heat per tonne of steam."
    hints(1) = "[t] SG_BWW,1,PJ,y: BWW-based steam, KM 1."
    Application.MacroOptions Macro:="XC_BARK_D1_9", Category:="xlcarbon bark", _
        Description:="D.1-9 HG_BWW,1,PJ,y [GJ]: Heat that boiler 1 produces from waste" & _
        ".", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_10()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HG_1-5,PJ,y: Heat production, KM 1-5."
    hints(1) = "[t] SG_1-5,PJ,y: Steam production, KM 1-5."
    Application.MacroOptions Macro:="XC_BARK_D1_10", Category:="xlcarbon bark", _
        Description:="D.1-10 " & ChrW(949) & "_steam,y [GJ/t]: The year's mean heat in a tonne of stea" & _
        "m.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_11()
    Dim hints(0 To 2) As String
    hints(0) = "[t] SG_1,PJ,y: Steam production, KM 1."
    hints(1) = "[t] FC_fuel oil,1,PJ,y: Fuel oil consumption, KM 1."
    hints(2) = "[t/t] " & ChrW(956) & "_SG,fuel oil,1,PJ: Steam per tonne of fuel oil. If left o" & _
        "ut, the registered 11.6."
    Application.MacroOptions Macro:="XC_BARK_D1_11", Category:="xlcarbon bark", _
        Description:="D.1-11 SG_BWW,1,PJ,y [t]: Steam of boiler 1, less the part raise" & _
        "d by fuel oil.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_12()
    Dim hints(0 To 4) As String
    hints(0) = "[t] FC_BWW,1,PJ,y: BWW consumption, project."
    hints(1) = "[GJ/t] " & ChrW(949) & "_steam,y: Heat per tonne of steam."
    hints(2) = "[GJ] HG_BWW,1,PJ,y: BWW-based heat, project."
    hints(3) = "[GJ] HG^max_BWW,2-5: Highest yearly BWW heat, boilers 2-5. If le" & _
        "ft out, the registered 3000102."
    hints(4) = "[t/t] " & ChrW(956) & "_SG BWW,1,BL: Steam per tonne of BWW, baseline. If left o" & _
        "ut, the registered 2.083."
    Application.MacroOptions Macro:="XC_BARK_D1_12", Category:="xlcarbon bark", _
        Description:="D.1-12 HG_BWW,1,BL,y [GJ]: Heat that boiler 1 would have produce" & _
        "d from waste: the lowest of three limits.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_13()
    Dim hints(0 To 1) As String
    hints(0) = "[t] SG_BWW,1,PJ,y: BWW-based steam, KM 1."
    hints(1) = "[t/t] " & ChrW(956) & "_SG BWW,1,PJ: Steam per tonne of BWW, project. If left ou" & _
        "t, the registered 2.326."
    Application.MacroOptions Macro:="XC_BARK_D1_13", Category:="xlcarbon bark", _
        Description:="D.1-13 FC_BWW,1,PJ,y [t]: Waste that boiler 1 burns.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_14()
    Dim hints(0 To 13) As String
    hints(0) = "[t] " & ChrW(916) & "BWW_dump,y: Reduction of BWW dumped. A row or a column."
    hints(1) = "[year] The year of each value. A row or a column."
    hints(2) = "[year] The year to calculate."
    hints(3) = "[no unit] w_lignin,BWW: Lignin fraction of the carbon. If left o" & _
        "ut, the registered 0.25."
    hints(4) = "[1/year] k_BWW: Decomposition rate constant. If left out, the re" & _
        "gistered 0.04620981204."
    hints(5) = "[%] C^db_BWW: Organic carbon content, dry basis. If left out, th" & _
        "e registered 50."
    hints(6) = "[%] W_BWW: Moisture content of the waste. If left out, the regis" & _
        "tered 60."
    hints(7) = "[m3/kg C] a: Conversion factor from carbon to biogas. If left ou" & _
        "t, the registered 1.87."
    hints(8) = "[no unit] " & ChrW(950) & ": Generation factor. If left out, the registered 0.77" & _
        "."
    hints(9) = "[%] " & ChrW(966) & ": Share of the stockpile under aerobic conditions. If left " & _
        "out, the registered 10."
    hints(10) = "[no unit] " & ChrW(950) & "_OX: Methane oxidation factor. If left out, the regis" & _
        "tered 0.1."
    hints(11) = "[%] V_m: Methane concentration in biogas. If left out, the regis" & _
        "tered 60."
    hints(12) = "[kg/m3] " & ChrW(961) & "_CH4: Density of methane. If left out, the registered 0" & _
        ".714."
    hints(13) = "[tCO2e/tCH4] GWP_CH4: Global warming potential of methane. If le" & _
        "ft out, the registered 21."
    Application.MacroOptions Macro:="XC_BARK_D1_14", Category:="xlcarbon bark", _
        Description:="D.1-14 ER_BWW,dump,y [tCO2e]: Methane that the waste kept from t" & _
        "he dump so far would have released in this year.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_15()
    Dim hints(0 To 1) As String
    hints(0) = "[t] FC_BWW,1,PJ,y: BWW consumption, project."
    hints(1) = "[t] FC_BWW,1,BL,y: BWW consumption, baseline."
    Application.MacroOptions Macro:="XC_BARK_D1_15", Category:="xlcarbon bark", _
        Description:="D.1-15 " & ChrW(916) & "BWW_dump,y [t]: Waste that is burned instead of dumped.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_16()
    Dim hints(0 To 1) As String
    hints(0) = "[t] FC_BWW,1,PJ,y: BWW consumption, project."
    hints(1) = "[t] FC^max_BWW,2-5: Highest yearly BWW use, boilers 2-5. If left" & _
        " out, the registered 482936."
    Application.MacroOptions Macro:="XC_BARK_D1_16", Category:="xlcarbon bark", _
        Description:="D.1-16 FC_BWW,1,BL,y [t]: Waste that boiler 1 would have burned:" & _
        " the lower of two limits.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_17()
    Dim hints(0 To 0) As String
    hints(0) = "[tCO2e] L_ES,y: Leakage from grid plants."
    Application.MacroOptions Macro:="XC_BARK_D1_17", Category:="xlcarbon bark", _
        Description:="D.1-17 L_y [tCO2e]: Leakage, whose only source is the grid.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_18()
    Dim hints(0 To 1) As String
    hints(0) = "[MWh] " & ChrW(916) & "ES_y: Reduction of electricity to the grid."
    hints(1) = "[tCO2/MWh] EF_CO2,grid,y: Grid emission factor."
    Application.MacroOptions Macro:="XC_BARK_D1_18", Category:="xlcarbon bark", _
        Description:="D.1-18 L_ES,y [tCO2e]: CO2 from the power plants that make up th" & _
        "e grid's shortfall.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_19()
    Dim hints(0 To 1) As String
    hints(0) = "[MWh] " & ChrW(916) & "ES_UI CHPP,y: Reduction of electricity from the CHPP."
    hints(1) = "[MWh] " & ChrW(916) & "ES_TPP,y: Increase of electricity from the THPP."
    Application.MacroOptions Macro:="XC_BARK_D1_19", Category:="xlcarbon bark", _
        Description:="D.1-19 " & ChrW(916) & "ES_y [MWh]: Net fall in the electricity supplied to the " & _
        "grid.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_20()
    Dim hints(0 To 2) As String
    hints(0) = "[GJ] " & ChrW(916) & "HS_TPP,y: Increase of heat supply."
    hints(1) = "[no unit] e_aux: Auxiliary electricity consumption. If left out," & _
        " the registered 0.05."
    hints(2) = "[no unit] q_nw: Relative losses in heat networks. If left out, t" & _
        "he registered 0.05."
    Application.MacroOptions Macro:="XC_BARK_D1_20", Category:="xlcarbon bark", _
        Description:="D.1-20 " & ChrW(916) & "ES_UI CHPP,y [MWh]: Electricity that the town's plant no" & _
        " longer cogenerates.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_21()
    Dim hints(0 To 1) As String
    hints(0) = "[MWh/GJ] " & ChrW(966) & "_ES,TPP,y: Specific electricity supply."
    hints(1) = "[GJ] " & ChrW(916) & "HG_TPP,y: Increase of heat production."
    Application.MacroOptions Macro:="XC_BARK_D1_21", Category:="xlcarbon bark", _
        Description:="D.1-21 " & ChrW(916) & "ES_TPP,y [MWh]: Extra electricity that the mill's plant " & _
        "supplies.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_22()
    Dim hints(0 To 1) As String
    hints(0) = "[MWh] ES_TPP,PJ,y: Electricity supply from the THPP."
    hints(1) = "[GJ] HG_TPP,PJ,y: Total heat production."
    Application.MacroOptions Macro:="XC_BARK_D1_22", Category:="xlcarbon bark", _
        Description:="D.1-22 " & ChrW(966) & "_ES,TPP,y [MWh/GJ]: Electricity supplied for each unit o" & _
        "f heat produced.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_D1_23()
    Dim hints(0 To 1) As String
    hints(0) = "[tCO2e] ER'_y: Reductions without leakage."
    hints(1) = "[tCO2e] L_y: Leakage."
    Application.MacroOptions Macro:="XC_BARK_D1_23", Category:="xlcarbon bark", _
        Description:="D.1-23 ER_y [tCO2e]: Emission reductions after leakage.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_A1_1()
    Dim hints(0 To 0) As String
    hints(0) = "[kg C/GJ] K_C: Carbon per unit of coal energy."
    Application.MacroOptions Macro:="XC_BARK_A1_1", Category:="xlcarbon bark", _
        Description:="A.1-1 EF_CO2,coal [kg CO2/GJ]: CO2 emission factor of a coal fro" & _
        "m its carbon.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_A1_2()
    Dim hints(0 To 1) As String
    hints(0) = "[%] C^r: Carbon content of coal, as received."
    hints(1) = "[MJ/kg] NCV_Coal: Net calorific value of coal, as received. If l" & _
        "eft out, the registered 18.55."
    Application.MacroOptions Macro:="XC_BARK_A1_2", Category:="xlcarbon bark", _
        Description:="A.1-2 K_C [kg C/GJ]: Carbon for each unit of a coal's energy.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_A1_3()
    Dim hints(0 To 2) As String
    hints(0) = "[%] A^r: Ash content of coal, as received."
    hints(1) = "[%] C^daf: Carbon content of coal, dry and ash-free. If left out" & _
        ", the registered 80.3."
    hints(2) = "[%] W^r_t: Moisture of coal, as received. If left out, the regis" & _
        "tered 18."
    Application.MacroOptions Macro:="XC_BARK_A1_3", Category:="xlcarbon bark", _
        Description:="A.1-3 C^r [%]: Carbon content of a coal as received.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_A1_4()
    Dim hints(0 To 1) As String
    hints(0) = "[%] A^d: Ash content of coal, dry basis. If left out, the regist" & _
        "ered 24."
    hints(1) = "[%] W^r_t: Moisture of coal, as received. If left out, the regis" & _
        "tered 18."
    Application.MacroOptions Macro:="XC_BARK_A1_4", Category:="xlcarbon bark", _
        Description:="A.1-4 A^r [%]: Ash content of a coal as received.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_DECAY_RATE()
    Dim hints(0 To 0) As String
    hints(0) = "[year] " & ChrW(964) & ": Half-life of the biomass. If left out, the registered " & _
        "15."
    Application.MacroOptions Macro:="XC_BARK_DECAY_RATE", Category:="xlcarbon bark", _
        Description:="k_BWW [1/year]: The decomposition constant from the half-life. T" & _
        "he documents misprint it as ln(1/2)/15.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_WET_CARBON()
    Dim hints(0 To 1) As String
    hints(0) = "[%] C^db_BWW: Organic carbon content, dry basis. If left out, th" & _
        "e registered 50."
    hints(1) = "[%] W_BWW: Moisture content of the waste. If left out, the regis" & _
        "tered 60."
    Application.MacroOptions Macro:="XC_BARK_WET_CARBON", Category:="xlcarbon bark", _
        Description:="C^wb_BWW [%]: Organic carbon on a wet basis, as the stockpile sh" & _
        "eet shows it.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_PARAMETER()
    Dim hints(0 To 1) As String
    hints(0) = "The name or the printed symbol of a fixed parameter, as text."
    hints(1) = "The year, for a parameter that is registered by year."
    Application.MacroOptions Macro:="XC_BARK_PARAMETER", Category:="xlcarbon bark", _
        Description:="The registered value of a fixed parameter of bark.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_SOURCE()
    Dim hints(0 To 0) As String
    hints(0) = "The name or the printed symbol of a fixed parameter, as text."
    Application.MacroOptions Macro:="XC_BARK_SOURCE", Category:="xlcarbon bark", _
        Description:="Where the registered value of a fixed parameter of bark comes fr" & _
        "om.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_DECAY_TABLE()
    Dim hints(0 To 12) As String
    hints(0) = "[t] " & ChrW(916) & "BWW_dump,y: Reduction of BWW dumped. A row or a column."
    hints(1) = "[year] The year of each value. A row or a column."
    hints(2) = "[no unit] w_lignin,BWW: Lignin fraction of the carbon. If left o" & _
        "ut, the registered 0.25."
    hints(3) = "[1/year] k_BWW: Decomposition rate constant. If left out, the re" & _
        "gistered 0.04620981204."
    hints(4) = "[%] C^db_BWW: Organic carbon content, dry basis. If left out, th" & _
        "e registered 50."
    hints(5) = "[%] W_BWW: Moisture content of the waste. If left out, the regis" & _
        "tered 60."
    hints(6) = "[m3/kg C] a: Conversion factor from carbon to biogas. If left ou" & _
        "t, the registered 1.87."
    hints(7) = "[no unit] " & ChrW(950) & ": Generation factor. If left out, the registered 0.77" & _
        "."
    hints(8) = "[%] " & ChrW(966) & ": Share of the stockpile under aerobic conditions. If left " & _
        "out, the registered 10."
    hints(9) = "[no unit] " & ChrW(950) & "_OX: Methane oxidation factor. If left out, the regis" & _
        "tered 0.1."
    hints(10) = "[%] V_m: Methane concentration in biogas. If left out, the regis" & _
        "tered 60."
    hints(11) = "[kg/m3] " & ChrW(961) & "_CH4: Density of methane. If left out, the registered 0" & _
        ".714."
    hints(12) = "[tCO2e/tCH4] GWP_CH4: Global warming potential of methane. If le" & _
        "ft out, the registered 21."
    Application.MacroOptions Macro:="XC_BARK_DECAY_TABLE", Category:="xlcarbon bark", _
        Description:="ER_BWW,dump,y [tCO2e] of D.1-14 as a table: a row for each year'" & _
        "s deposit, a column for each year of decay, and the totals.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BARK_MODEL()
    Dim hints(0 To 1) As String
    hints(0) = "Monitoring data with their headings: periods across or down, qua" & _
        "ntities by name or printed symbol, in the model's units."
    hints(1) = "The name or symbol of one result, to get only its numbers by per" & _
        "iod."
    Application.MacroOptions Macro:="XC_BARK_MODEL", Category:="xlcarbon bark", _
        Description:="Every result of bark by period, from a table of monitoring data.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_1()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HS_new_BH,y: Heat supply from the collectors."
    hints(1) = "[GJ] HL_new_HP,y: Losses in the new pipeline."
    Application.MacroOptions Macro:="XC_BOILER_B1_1", Category:="xlcarbon boiler", _
        Description:="B.1-1 HS_PJ,y [GJ]: Heat that reaches the settlement from the ne" & _
        "w boiler house.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_9()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HS_new_BH,y: Heat supply from the collectors."
    hints(1) = "[GJ] HL_new_HP,y: Losses in the new pipeline."
    Application.MacroOptions Macro:="XC_BOILER_D1_9", Category:="xlcarbon boiler", _
        Description:="D.1-9 HS_PJ,y [GJ]: Heat that reaches the settlement from the ne" & _
        "w boiler house.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_2()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HG_new_BH,y: Heat generation."
    hints(1) = "[no unit] SHS_new_BH,y: Factor of heat supply. If left out, the " & _
        "registered 0.96."
    Application.MacroOptions Macro:="XC_BOILER_B1_2", Category:="xlcarbon boiler", _
        Description:="B.1-2 HS_new_BH,y [GJ]: Forecast heat supply: heat generated, le" & _
        "ss the boiler house's own needs.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_3()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HG_new_BH,y: Heat generation."
    hints(1) = "[bulk m3/GJ] SFC^v_WW,new_BH,y: Wood waste per GJ. If left out, " & _
        "the registered 1.035."
    Application.MacroOptions Macro:="XC_BOILER_B1_3", Category:="xlcarbon boiler", _
        Description:="B.1-3 FC^v_WW,new_BH,y [bulk m3]: Forecast volume of wood waste " & _
        "burned.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_4()
    Dim hints(0 To 1) As String
    hints(0) = "[bulk m3] FC^v_WW,new_BH,y: Wood waste consumption."
    hints(1) = "[no unit] w_sawdust,new_BH,y: Share of sawdust. If left out, the" & _
        " registered 0.52."
    Application.MacroOptions Macro:="XC_BOILER_B1_4", Category:="xlcarbon boiler", _
        Description:="B.1-4 FC^v_sawdust,new_BH,y [bulk m3]: Forecast volume of sawdus" & _
        "t burned.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_5()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HS_new_BH,y: Heat supply from the collectors."
    hints(1) = "[MWh/GJ] SEC_HS,new_BH,y: Electricity per GJ supplied, new boile" & _
        "r house. If left out, the registered 0.0205."
    Application.MacroOptions Macro:="XC_BOILER_B1_5", Category:="xlcarbon boiler", _
        Description:="B.1-5 EC_new_BH,y [MWh]: Electricity that the new boiler house u" & _
        "ses.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_6()
    Dim hints(0 To 0) As String
    hints(0) = "[GJ] HS_PJ,y: Heat supply to end-users."
    Application.MacroOptions Macro:="XC_BOILER_B1_6", Category:="xlcarbon boiler", _
        Description:="B.1-6 HS_BL,y [GJ]: The settlement would have received as much h" & _
        "eat in the baseline.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_8()
    Dim hints(0 To 0) As String
    hints(0) = "[GJ] HS_PJ,y: Heat supply to end-users."
    Application.MacroOptions Macro:="XC_BOILER_D1_8", Category:="xlcarbon boiler", _
        Description:="D.1-8 HS_BL,y [GJ]: The settlement would have received as much h" & _
        "eat in the baseline.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_7()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HS_BL,y: Heat supply to end-users, baseline."
    hints(1) = "[GJ] HL_old_HP,BL,y: Losses in the old pipeline."
    Application.MacroOptions Macro:="XC_BOILER_B1_7", Category:="xlcarbon boiler", _
        Description:="B.1-7 HS^settlement_old_BH,BL,y [GJ]: Heat that the old boiler h" & _
        "ouse would have sent to the settlement.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_7()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HS_BL,y: Heat supply to end-users, baseline."
    hints(1) = "[GJ] HL_old_HP,BL,y: Losses in the old pipeline."
    Application.MacroOptions Macro:="XC_BOILER_D1_7", Category:="xlcarbon boiler", _
        Description:="D.1-7 HS^settlement_old_BH,BL,y [GJ]: Heat that the old boiler h" & _
        "ouse would have sent to the settlement.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_13()
    Dim hints(0 To 2) As String
    hints(0) = "[GJ] HS^settlement_old_BH,BL,y: Heat supply from the old boiler " & _
        "house."
    hints(1) = "[no unit] " & ChrW(951) & "_HWB,old_BH: Efficiency of the old boilers. If left o" & _
        "ut, the registered 0.87."
    hints(2) = "[no unit] q_old_BH: Auxiliary heat of the old boiler house. If l" & _
        "eft out, the registered 0.0351."
    Application.MacroOptions Macro:="XC_BOILER_B1_13", Category:="xlcarbon boiler", _
        Description:="B.1-13 FC^settlement_RFO,old_BH,BL,y [GJ]: Fuel oil that the old" & _
        " boiler house would have burned.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_6()
    Dim hints(0 To 2) As String
    hints(0) = "[GJ] HS^settlement_old_BH,BL,y: Heat supply from the old boiler " & _
        "house."
    hints(1) = "[no unit] " & ChrW(951) & "_HWB,old_BH: Efficiency of the old boilers. If left o" & _
        "ut, the registered 0.87."
    hints(2) = "[no unit] q_old_BH: Auxiliary heat of the old boiler house. If l" & _
        "eft out, the registered 0.0351."
    Application.MacroOptions Macro:="XC_BOILER_D1_6", Category:="xlcarbon boiler", _
        Description:="D.1-6 FC^settlement_RFO,old_BH,BL,y [GJ]: Fuel oil that the old " & _
        "boiler house would have burned.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_14()
    Dim hints(0 To 2) As String
    hints(0) = "[GJ] HS^settlement_old_BH,BL,y: Heat supply from the old boiler " & _
        "house."
    hints(1) = "[no unit] q_old_BH: Auxiliary heat of the old boiler house. If l" & _
        "eft out, the registered 0.0351."
    hints(2) = "[MWh/GJ] SEC_HG,old_BH: Electricity per GJ generated, old boiler" & _
        " house. If left out, the registered 0.00597."
    Application.MacroOptions Macro:="XC_BOILER_B1_14", Category:="xlcarbon boiler", _
        Description:="B.1-14 EC^settlement_old_BH,BL,y [MWh]: Electricity that the old" & _
        " boiler house would have used.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_15()
    Dim hints(0 To 1) As String
    hints(0) = "[bulk m3] FC^v_sawdust,new_BH,y: Sawdust consumption."
    hints(1) = "[t d.m./bulk m3] k_sawdust: Dry matter per bulk m3. If left out," & _
        " the registered 0.0879."
    Application.MacroOptions Macro:="XC_BOILER_B1_15", Category:="xlcarbon boiler", _
        Description:="B.1-15 WW^dry_dump,BL,y [t d.m.]: Dry matter of the sawdust that" & _
        " would have been dumped.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_19()
    Dim hints(0 To 1) As String
    hints(0) = "[bulk m3] FC^v_sawdust,new_BH,y: Sawdust consumption."
    hints(1) = "[t d.m./bulk m3] k_sawdust: Dry matter per bulk m3. If left out," & _
        " the registered 0.0879."
    Application.MacroOptions Macro:="XC_BOILER_D1_19", Category:="xlcarbon boiler", _
        Description:="D.1-19 WW^dry_dump,BL,y [t d.m.]: Dry matter of the sawdust that" & _
        " would have been dumped.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_18()
    Dim hints(0 To 1) As String
    hints(0) = "[dense m3/bulk m3] k'_sawdust: Dense m3 per bulk m3 of sawdust. " & _
        "If left out, the registered 0.24."
    hints(1) = "[kg/dense m3] " & ChrW(961) & "_12,sawdust: Density of sawdust at 12 % moisture." & _
        " If left out, the registered 445."
    Application.MacroOptions Macro:="XC_BOILER_B1_18", Category:="xlcarbon boiler", _
        Description:="B.1-18 k_sawdust [t d.m./bulk m3]: Dry matter in a bulk cubic me" & _
        "tre of sawdust: B.1-17 put into B.1-16, where the moisture cance" & _
        "ls.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_16()
    Dim hints(0 To 2) As String
    hints(0) = "[kg/dense m3] " & ChrW(961) & "_sawdust,PJ,y: Density of the moist sawdust."
    hints(1) = "[%] W_sawdust,PJ,y: Moisture of the sawdust."
    hints(2) = "[dense m3/bulk m3] k'_sawdust: Dense m3 per bulk m3 of sawdust. " & _
        "If left out, the registered 0.24."
    Application.MacroOptions Macro:="XC_BOILER_B1_16", Category:="xlcarbon boiler", _
        Description:="B.1-16 k_sawdust [t d.m./bulk m3]: Dry matter in a bulk cubic me" & _
        "tre of sawdust, from its density and moisture.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_17()
    Dim hints(0 To 1) As String
    hints(0) = "[%] W_sawdust,PJ,y: Moisture of the sawdust."
    hints(1) = "[kg/dense m3] " & ChrW(961) & "_12,sawdust: Density of sawdust at 12 % moisture." & _
        " If left out, the registered 445."
    Application.MacroOptions Macro:="XC_BOILER_B1_17", Category:="xlcarbon boiler", _
        Description:="B.1-17 " & ChrW(961) & "_sawdust,PJ,y [kg/dense m3]: Density of moist sawdust, f" & _
        "rom its density at 12 % moisture.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_1()
    Dim hints(0 To 1) As String
    hints(0) = "[tCO2e] BE_y: Baseline emissions."
    hints(1) = "[tCO2e] PE_y: Project emissions."
    Application.MacroOptions Macro:="XC_BOILER_D1_1", Category:="xlcarbon boiler", _
        Description:="D.1-1 ER_y [tCO2e]: Emission reductions: the baseline less proje" & _
        "ct emissions.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_2()
    Dim hints(0 To 0) As String
    hints(0) = "[tCO2e] PE_diesel_oil,y: CO2 from diesel."
    Application.MacroOptions Macro:="XC_BOILER_D1_2", Category:="xlcarbon boiler", _
        Description:="D.1-2 PE_y [tCO2e]: Project emissions, whose only source is the " & _
        "standby diesel.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_3()
    Dim hints(0 To 2) As String
    hints(0) = "[l] FC^v_diesel_oil,new_BH,y: Diesel consumption."
    hints(1) = "[GJ/l] NCV_diesel_oil: Net calorific value of diesel. If left ou" & _
        "t, the registered 0.0371."
    hints(2) = "[tCO2e/GJ] EF_CO2,diesel_oil: CO2 emission factor for diesel. If" & _
        " left out, the registered 0.0741."
    Application.MacroOptions Macro:="XC_BOILER_D1_3", Category:="xlcarbon boiler", _
        Description:="D.1-3 PE_diesel_oil,y [tCO2e]: CO2 from the diesel that the new " & _
        "boiler house burns.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_4()
    Dim hints(0 To 1) As String
    hints(0) = "[tCO2e] BE_RFO,y: CO2 from fuel oil."
    hints(1) = "[tCO2e] BE_WW,dump,y: Methane from the dumps."
    Application.MacroOptions Macro:="XC_BOILER_D1_4", Category:="xlcarbon boiler", _
        Description:="D.1-4 BE_y [tCO2e]: Baseline emissions from fuel oil and from th" & _
        "e dumps.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_E4_1()
    Dim hints(0 To 1) As String
    hints(0) = "[tCO2e] BE_RFO,y: CO2 from fuel oil."
    hints(1) = "[tCO2e] BE_WW,dump,y: Methane from the dumps."
    Application.MacroOptions Macro:="XC_BOILER_E4_1", Category:="xlcarbon boiler", _
        Description:="E.4-1 BE_y [tCO2e]: Baseline emissions from fuel oil and from th" & _
        "e dumps.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_5()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] FC^settlement_RFO,old_BH,BL,y: Fuel oil fired."
    hints(1) = "[tCO2e/GJ] EF_CO2,RFO: CO2 emission factor for fuel oil. If left" & _
        " out, the registered 0.0774."
    Application.MacroOptions Macro:="XC_BOILER_D1_5", Category:="xlcarbon boiler", _
        Description:="D.1-5 BE_RFO,y [tCO2e]: CO2 from the fuel oil that the old boile" & _
        "r house would have burned.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_E4_2()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] FC^settlement_RFO,old_BH,BL,y: Fuel oil fired."
    hints(1) = "[tCO2e/GJ] EF_CO2,RFO: CO2 emission factor for fuel oil. If left" & _
        " out, the registered 0.0774."
    Application.MacroOptions Macro:="XC_BOILER_E4_2", Category:="xlcarbon boiler", _
        Description:="E.4-2 BE_RFO,y [tCO2e]: CO2 from the fuel oil that the old boile" & _
        "r house would have burned.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_18()
    Dim hints(0 To 12) As String
    hints(0) = "[t d.m.] WW^dry_dump,BL,y: Wood waste dumped. A row or a column."
    hints(1) = "[year] The year of each value. A row or a column."
    hints(2) = "[year] The year to calculate."
    hints(3) = "[no unit] w_lignin,WW: Lignin fraction of the carbon. If left ou" & _
        "t, the registered 0.25."
    hints(4) = "[1/year] k_WW: Decomposition rate constant. If left out, the reg" & _
        "istered 0.04620981204."
    hints(5) = "[%] C^db_WW: Organic carbon content, dry basis. If left out, the" & _
        " registered 50."
    hints(6) = "[m3/kg C] a: Conversion factor from carbon to biogas. If left ou" & _
        "t, the registered 1.87."
    hints(7) = "[no unit] " & ChrW(950) & ": Generation factor. If left out, the registered 0.77" & _
        "."
    hints(8) = "[%] " & ChrW(966) & ": Share of the stockpile under aerobic conditions. If left " & _
        "out, the registered 10."
    hints(9) = "[no unit] " & ChrW(950) & "_OX: Methane oxidation factor. If left out, the regis" & _
        "tered 0.1."
    hints(10) = "[%] V_m: Methane concentration in biogas. If left out, the regis" & _
        "tered 60."
    hints(11) = "[kg/m3] " & ChrW(961) & "_CH4: Density of methane. If left out, the registered 0" & _
        ".714."
    hints(12) = "[tCO2e/tCH4] GWP_CH4: Global warming potential of methane. If le" & _
        "ft out, the registered 21."
    Application.MacroOptions Macro:="XC_BOILER_D1_18", Category:="xlcarbon boiler", _
        Description:="D.1-18 BE_WW,dump,y [tCO2e]: Methane that the sawdust kept from " & _
        "the dumps so far would have released in this year.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_E4_3()
    Dim hints(0 To 12) As String
    hints(0) = "[t d.m.] WW^dry_dump,BL,y: Wood waste dumped. A row or a column."
    hints(1) = "[year] The year of each value. A row or a column."
    hints(2) = "[year] The year to calculate."
    hints(3) = "[no unit] w_lignin,WW: Lignin fraction of the carbon. If left ou" & _
        "t, the registered 0.25."
    hints(4) = "[1/year] k_WW: Decomposition rate constant. If left out, the reg" & _
        "istered 0.04620981204."
    hints(5) = "[%] C^db_WW: Organic carbon content, dry basis. If left out, the" & _
        " registered 50."
    hints(6) = "[m3/kg C] a: Conversion factor from carbon to biogas. If left ou" & _
        "t, the registered 1.87."
    hints(7) = "[no unit] " & ChrW(950) & ": Generation factor. If left out, the registered 0.77" & _
        "."
    hints(8) = "[%] " & ChrW(966) & ": Share of the stockpile under aerobic conditions. If left " & _
        "out, the registered 10."
    hints(9) = "[no unit] " & ChrW(950) & "_OX: Methane oxidation factor. If left out, the regis" & _
        "tered 0.1."
    hints(10) = "[%] V_m: Methane concentration in biogas. If left out, the regis" & _
        "tered 60."
    hints(11) = "[kg/m3] " & ChrW(961) & "_CH4: Density of methane. If left out, the registered 0" & _
        ".714."
    hints(12) = "[tCO2e/tCH4] GWP_CH4: Global warming potential of methane. If le" & _
        "ft out, the registered 21."
    Application.MacroOptions Macro:="XC_BOILER_E4_3", Category:="xlcarbon boiler", _
        Description:="E.4-3 BE_WW,dump,y [tCO2e]: Methane that the sawdust kept from t" & _
        "he dumps so far would have released in this year.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_8()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HL^standard_old_HP,SP,BL,y: Losses, old supply pipeline."
    hints(1) = "[GJ] HL^standard_old_HP,RP,BL,y: Losses, old return pipeline."
    Application.MacroOptions Macro:="XC_BOILER_B1_8", Category:="xlcarbon boiler", _
        Description:="B.1-8 HL_old_HP,BL,y [GJ]: Heat that the old pipeline would have" & _
        " lost.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_13()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HL^standard_old_HP,SP,BL,y: Losses, old supply pipeline."
    hints(1) = "[GJ] HL^standard_old_HP,RP,BL,y: Losses, old return pipeline."
    Application.MacroOptions Macro:="XC_BOILER_D1_13", Category:="xlcarbon boiler", _
        Description:="D.1-13 HL_old_HP,BL,y [GJ]: Heat that the old pipeline would hav" & _
        "e lost.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_9()
    Dim hints(0 To 6) As String
    hints(0) = "[" & ChrW(176) & "C] t_old_HP,SP,i: Temperature, old supply pipeline. A row or a" & _
        " column."
    hints(1) = "[" & ChrW(176) & "C] t_outside_air,i: Outside air temperature. A row or a column" & _
        "."
    hints(2) = "[h] z_i: Hours of operation. A row or a column."
    hints(3) = "[no unit] " & ChrW(946) & "_old_HP: Factor of local heat losses, old pipeline. I" & _
        "f left out, the registered 1.15."
    hints(4) = "[m] L_old_HP: Length of the old pipeline. If left out, the regis" & _
        "tered 6650."
    hints(5) = "[kJ/(m*h)] q^standard_old_HP,SP: Specific losses, old supply pip" & _
        "eline. If left out, the registered 477.9."
    hints(6) = "[" & ChrW(176) & "C] t_old_HP,SP: Yearly mean temperature, old supply pipeline. " & _
        "If left out, the registered 54.8."
    Application.MacroOptions Macro:="XC_BOILER_B1_9", Category:="xlcarbon boiler", _
        Description:="B.1-9 HL^standard_old_HP,SP,BL,y [GJ]: Standard heat losses of t" & _
        "he old supply pipeline over the months given.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_14()
    Dim hints(0 To 6) As String
    hints(0) = "[" & ChrW(176) & "C] t_old_HP,SP,i: Temperature, old supply pipeline. A row or a" & _
        " column."
    hints(1) = "[" & ChrW(176) & "C] t_outside_air,i: Outside air temperature. A row or a column" & _
        "."
    hints(2) = "[h] z_i: Hours of operation. A row or a column."
    hints(3) = "[no unit] " & ChrW(946) & "_old_HP: Factor of local heat losses, old pipeline. I" & _
        "f left out, the registered 1.15."
    hints(4) = "[m] L_old_HP: Length of the old pipeline. If left out, the regis" & _
        "tered 6650."
    hints(5) = "[kJ/(m*h)] q^standard_old_HP,SP: Specific losses, old supply pip" & _
        "eline. If left out, the registered 477.9."
    hints(6) = "[" & ChrW(176) & "C] t_old_HP,SP: Yearly mean temperature, old supply pipeline. " & _
        "If left out, the registered 54.8."
    Application.MacroOptions Macro:="XC_BOILER_D1_14", Category:="xlcarbon boiler", _
        Description:="D.1-14 HL^standard_old_HP,SP,BL,y [GJ]: Standard heat losses of " & _
        "the old supply pipeline over the months given.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_10()
    Dim hints(0 To 6) As String
    hints(0) = "[" & ChrW(176) & "C] t_old_HP,RP,i: Temperature, old return pipeline. A row or a" & _
        " column."
    hints(1) = "[" & ChrW(176) & "C] t_outside_air,i: Outside air temperature. A row or a column" & _
        "."
    hints(2) = "[h] z_i: Hours of operation. A row or a column."
    hints(3) = "[no unit] " & ChrW(946) & "_old_HP: Factor of local heat losses, old pipeline. I" & _
        "f left out, the registered 1.15."
    hints(4) = "[m] L_old_HP: Length of the old pipeline. If left out, the regis" & _
        "tered 6650."
    hints(5) = "[kJ/(m*h)] q^standard_old_HP,RP: Specific losses, old return pip" & _
        "eline. If left out, the registered 430.7."
    hints(6) = "[" & ChrW(176) & "C] t_old_HP,RP: Yearly mean temperature, old return pipeline. " & _
        "If left out, the registered 44.9."
    Application.MacroOptions Macro:="XC_BOILER_B1_10", Category:="xlcarbon boiler", _
        Description:="B.1-10 HL^standard_old_HP,RP,BL,y [GJ]: Standard heat losses of " & _
        "the old return pipeline over the months given.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_16()
    Dim hints(0 To 6) As String
    hints(0) = "[" & ChrW(176) & "C] t_old_HP,RP,i: Temperature, old return pipeline. A row or a" & _
        " column."
    hints(1) = "[" & ChrW(176) & "C] t_outside_air,i: Outside air temperature. A row or a column" & _
        "."
    hints(2) = "[h] z_i: Hours of operation. A row or a column."
    hints(3) = "[no unit] " & ChrW(946) & "_old_HP: Factor of local heat losses, old pipeline. I" & _
        "f left out, the registered 1.15."
    hints(4) = "[m] L_old_HP: Length of the old pipeline. If left out, the regis" & _
        "tered 6650."
    hints(5) = "[kJ/(m*h)] q^standard_old_HP,RP: Specific losses, old return pip" & _
        "eline. If left out, the registered 430.7."
    hints(6) = "[" & ChrW(176) & "C] t_old_HP,RP: Yearly mean temperature, old return pipeline. " & _
        "If left out, the registered 44.9."
    Application.MacroOptions Macro:="XC_BOILER_D1_16", Category:="xlcarbon boiler", _
        Description:="D.1-16 HL^standard_old_HP,RP,BL,y [GJ]: Standard heat losses of " & _
        "the old return pipeline over the months given.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_11()
    Dim hints(0 To 0) As String
    hints(0) = "[" & ChrW(176) & "C] t_new_HP,SP,i: Temperature, new supply pipeline."
    Application.MacroOptions Macro:="XC_BOILER_B1_11", Category:="xlcarbon boiler", _
        Description:="B.1-11 t_old_HP,SP,i [" & ChrW(176) & "C]: The old supply pipeline would have ru" & _
        "n as hot as the new one.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_15()
    Dim hints(0 To 0) As String
    hints(0) = "[" & ChrW(176) & "C] t_new_HP,SP,i: Temperature, new supply pipeline."
    Application.MacroOptions Macro:="XC_BOILER_D1_15", Category:="xlcarbon boiler", _
        Description:="D.1-15 t_old_HP,SP,i [" & ChrW(176) & "C]: The old supply pipeline would have ru" & _
        "n as hot as the new one.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_B1_12()
    Dim hints(0 To 0) As String
    hints(0) = "[" & ChrW(176) & "C] t_new_HP,RP,i: Temperature, new return pipeline."
    Application.MacroOptions Macro:="XC_BOILER_B1_12", Category:="xlcarbon boiler", _
        Description:="B.1-12 t_old_HP,RP,i [" & ChrW(176) & "C]: The old return pipeline would have ru" & _
        "n as hot as the new one.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_17()
    Dim hints(0 To 0) As String
    hints(0) = "[" & ChrW(176) & "C] t_new_HP,RP,i: Temperature, new return pipeline."
    Application.MacroOptions Macro:="XC_BOILER_D1_17", Category:="xlcarbon boiler", _
        Description:="D.1-17 t_old_HP,RP,i [" & ChrW(176) & "C]: The old return pipeline would have ru" & _
        "n as hot as the new one.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_10()
    Dim hints(0 To 1) As String
    hints(0) = "[GJ] HL^standard_new_HP,SP,y: Losses, new supply pipeline."
    hints(1) = "[GJ] HL^standard_new_HP,RP,y: Losses, new return pipeline."
    Application.MacroOptions Macro:="XC_BOILER_D1_10", Category:="xlcarbon boiler", _
        Description:="D.1-10 HL_new_HP,y [GJ]: Heat that the new pipeline loses.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_11()
    Dim hints(0 To 6) As String
    hints(0) = "[" & ChrW(176) & "C] t_new_HP,SP,i: Temperature, new supply pipeline. A row or a" & _
        " column."
    hints(1) = "[" & ChrW(176) & "C] t_outside_air,i: Outside air temperature. A row or a column" & _
        "."
    hints(2) = "[h] z_i: Hours of operation. A row or a column."
    hints(3) = "[no unit] " & ChrW(946) & "_new_HP: Factor of local heat losses, new pipeline. I" & _
        "f left out, the registered 1.15."
    hints(4) = "[m] L_new_HP,SP: Length of the new supply pipeline. If left out," & _
        " the registered 512."
    hints(5) = "[kJ/(m*h)] q^standard_new_HP,SP: Specific losses, new supply pip" & _
        "eline. If left out, the registered 194.6."
    hints(6) = "[" & ChrW(176) & "C] t_new_HP,SP: Yearly mean temperature, new supply pipeline. " & _
        "If left out, the registered 54.8."
    Application.MacroOptions Macro:="XC_BOILER_D1_11", Category:="xlcarbon boiler", _
        Description:="D.1-11 HL^standard_new_HP,SP,y [GJ]: Standard heat losses of the" & _
        " new supply pipeline over the months given.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_D1_12()
    Dim hints(0 To 6) As String
    hints(0) = "[" & ChrW(176) & "C] t_new_HP,RP,i: Temperature, new return pipeline. A row or a" & _
        " column."
    hints(1) = "[" & ChrW(176) & "C] t_outside_air,i: Outside air temperature. A row or a column" & _
        "."
    hints(2) = "[h] z_i: Hours of operation. A row or a column."
    hints(3) = "[no unit] " & ChrW(946) & "_new_HP: Factor of local heat losses, new pipeline. I" & _
        "f left out, the registered 1.15."
    hints(4) = "[m] L_new_HP,RP: Length of the new return pipeline. If left out," & _
        " the registered 514."
    hints(5) = "[kJ/(m*h)] q^standard_new_HP,RP: Specific losses, new return pip" & _
        "eline. If left out, the registered 169.5."
    hints(6) = "[" & ChrW(176) & "C] t_new_HP,RP: Yearly mean temperature, new return pipeline. " & _
        "If left out, the registered 44.9."
    Application.MacroOptions Macro:="XC_BOILER_D1_12", Category:="xlcarbon boiler", _
        Description:="D.1-12 HL^standard_new_HP,RP,y [GJ]: Standard heat losses of the" & _
        " new return pipeline over the months given.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_OLD_SUPPLY_SPECIFIC_LOSS()
    Dim hints(0 To 1) As String
    hints(0) = "[" & ChrW(176) & "C] t_old_HP,SP: Yearly mean temperature, old supply pipeline. " & _
        "If left out, the registered 54.8."
    hints(1) = "[" & ChrW(176) & "C] t_outside_air: Yearly mean outside air temperature. If left" & _
        " out, the registered 0.9."
    Application.MacroOptions Macro:="XC_BOILER_OLD_SUPPLY_SPECIFIC_LOSS", Category:="xlcarbon boiler", _
        Description:="q^standard_old_HP,SP [kJ/(m*h)]: Standard specific losses of the" & _
        " old supply pipeline, from the regression for 600 mm pipe.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_OLD_RETURN_SPECIFIC_LOSS()
    Dim hints(0 To 1) As String
    hints(0) = "[" & ChrW(176) & "C] t_old_HP,RP: Yearly mean temperature, old return pipeline. " & _
        "If left out, the registered 44.9."
    hints(1) = "[" & ChrW(176) & "C] t_outside_air: Yearly mean outside air temperature. If left" & _
        " out, the registered 0.9."
    Application.MacroOptions Macro:="XC_BOILER_OLD_RETURN_SPECIFIC_LOSS", Category:="xlcarbon boiler", _
        Description:="q^standard_old_HP,RP [kJ/(m*h)]: Standard specific losses of the" & _
        " old return pipeline, from the regression for 600 mm pipe.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_NEW_SUPPLY_SPECIFIC_LOSS()
    Dim hints(0 To 1) As String
    hints(0) = "[" & ChrW(176) & "C] t_new_HP,SP: Yearly mean temperature, new supply pipeline. " & _
        "If left out, the registered 54.8."
    hints(1) = "[" & ChrW(176) & "C] t_outside_air: Yearly mean outside air temperature. If left" & _
        " out, the registered 0.9."
    Application.MacroOptions Macro:="XC_BOILER_NEW_SUPPLY_SPECIFIC_LOSS", Category:="xlcarbon boiler", _
        Description:="q^standard_new_HP,SP [kJ/(m*h)]: Standard specific losses of the" & _
        " new supply pipeline, from the regression for 400 mm pipe.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_NEW_RETURN_SPECIFIC_LOSS()
    Dim hints(0 To 1) As String
    hints(0) = "[" & ChrW(176) & "C] t_new_HP,RP: Yearly mean temperature, new return pipeline. " & _
        "If left out, the registered 44.9."
    hints(1) = "[" & ChrW(176) & "C] t_outside_air: Yearly mean outside air temperature. If left" & _
        " out, the registered 0.9."
    Application.MacroOptions Macro:="XC_BOILER_NEW_RETURN_SPECIFIC_LOSS", Category:="xlcarbon boiler", _
        Description:="q^standard_new_HP,RP [kJ/(m*h)]: Standard specific losses of the" & _
        " new return pipeline, from the regression for 400 mm pipe.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_DECAY_RATE()
    Dim hints(0 To 0) As String
    hints(0) = "[year] " & ChrW(964) & ": Half-life of the biomass. If left out, the registered " & _
        "15."
    Application.MacroOptions Macro:="XC_BOILER_DECAY_RATE", Category:="xlcarbon boiler", _
        Description:="k_WW [1/year]: The decomposition constant from the half-life. Th" & _
        "e documents misprint it as ln(1/2)/15.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_WET_CARBON()
    Dim hints(0 To 1) As String
    hints(0) = "[%] C^db_WW: Organic carbon content, dry basis. If left out, the" & _
        " registered 50."
    hints(1) = "[%] W_WW: Moisture content of the waste. If left out, the regist" & _
        "ered 0."
    Application.MacroOptions Macro:="XC_BOILER_WET_CARBON", Category:="xlcarbon boiler", _
        Description:="C^wb_WW [%]: Organic carbon on a wet basis, as the stockpile she" & _
        "et shows it.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_PARAMETER()
    Dim hints(0 To 1) As String
    hints(0) = "The name or the printed symbol of a fixed parameter, as text."
    hints(1) = "The year, for a parameter that is registered by year."
    Application.MacroOptions Macro:="XC_BOILER_PARAMETER", Category:="xlcarbon boiler", _
        Description:="The registered value of a fixed parameter of boiler.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_SOURCE()
    Dim hints(0 To 0) As String
    hints(0) = "The name or the printed symbol of a fixed parameter, as text."
    Application.MacroOptions Macro:="XC_BOILER_SOURCE", Category:="xlcarbon boiler", _
        Description:="Where the registered value of a fixed parameter of boiler comes " & _
        "from.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_DECAY_TABLE()
    Dim hints(0 To 11) As String
    hints(0) = "[t d.m.] WW^dry_dump,BL,y: Wood waste dumped. A row or a column."
    hints(1) = "[year] The year of each value. A row or a column."
    hints(2) = "[no unit] w_lignin,WW: Lignin fraction of the carbon. If left ou" & _
        "t, the registered 0.25."
    hints(3) = "[1/year] k_WW: Decomposition rate constant. If left out, the reg" & _
        "istered 0.04620981204."
    hints(4) = "[%] C^db_WW: Organic carbon content, dry basis. If left out, the" & _
        " registered 50."
    hints(5) = "[m3/kg C] a: Conversion factor from carbon to biogas. If left ou" & _
        "t, the registered 1.87."
    hints(6) = "[no unit] " & ChrW(950) & ": Generation factor. If left out, the registered 0.77" & _
        "."
    hints(7) = "[%] " & ChrW(966) & ": Share of the stockpile under aerobic conditions. If left " & _
        "out, the registered 10."
    hints(8) = "[no unit] " & ChrW(950) & "_OX: Methane oxidation factor. If left out, the regis" & _
        "tered 0.1."
    hints(9) = "[%] V_m: Methane concentration in biogas. If left out, the regis" & _
        "tered 60."
    hints(10) = "[kg/m3] " & ChrW(961) & "_CH4: Density of methane. If left out, the registered 0" & _
        ".714."
    hints(11) = "[tCO2e/tCH4] GWP_CH4: Global warming potential of methane. If le" & _
        "ft out, the registered 21."
    Application.MacroOptions Macro:="XC_BOILER_DECAY_TABLE", Category:="xlcarbon boiler", _
        Description:="BE_WW,dump,y [tCO2e] of D.1-18 as a table: a row for each year's" & _
        " deposit, a column for each year of decay, and the totals.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_BOILER_MODEL()
    Dim hints(0 To 1) As String
    hints(0) = "Monitoring data with their headings: periods across or down, qua" & _
        "ntities by name or printed symbol, in the model's units."
    hints(1) = "The name or symbol of one result, to get only its numbers by per" & _
        "iod."
    Application.MacroOptions Macro:="XC_BOILER_MODEL", Category:="xlcarbon boiler", _
        Description:="Every result of boiler by period, from a table of monitoring dat" & _
        "a.", _
        ArgumentDescriptions:=hints
End Sub

Private Sub xcDescribe_XC_WHY()
    Dim hints(0 To 1) As String
    hints(0) = "The name of the function as text, such as ""XC_HEAP_EQ2""."
    hints(1) = "The arguments of the call, in their order."
    Application.MacroOptions Macro:="XC_WHY", Category:="xlcarbon", _
        Description:="Why a call gives an error, or OK.", _
        ArgumentDescriptions:=hints
End Sub
