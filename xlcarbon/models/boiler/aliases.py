"""Other symbols and labels for each quantity: the document's own wording, short forms and translations."""

ALIASES = {
    "heat_generation": """Heat generation in the new boiler house | Heat generated
        | Выработка тепла в новой котельной | Выработка тепловой энергии | Выработка тепла""",
    "heat_supply": """Heat supply from the collectors of the new boiler house | Metered heat
        | Отпуск тепла с коллекторов новой котельной | Отпуск тепла с коллекторов""",
    "new_losses": """Heat losses in the heat pipeline section running from the new boiler house to the
        point of connection with the existing district heating network
        | Heat losses in the new pipeline | Потери тепла в новой теплотрассе
        | Потери в новом теплопроводе""",
    "sawdust": """Volumetric sawdust consumption in the new boiler house | Sawdust burned
        | Объемный расход опилок | Расход опилок | Опилки""",
    "sawdust_moisture": "Average moisture content of sawdust under the project | Влажность опилок",
    "diesel": """Volumetric diesel oil consumption in the new boiler house | Diesel oil | Diesel consumed
        | Расход дизельного топлива | Дизельное топливо""",
    "network_hours": """Length of operation of the heat network | Operating hours | Hours
        | Продолжительность работы тепловой сети | Часы работы | Число часов работы""",
    "air_temperature": """Average temperature of the outside air | Outside air
        | Температура наружного воздуха | Средняя температура наружного воздуха""",
    "new_supply_temperature": """Average temperature in the supply pipeline | Supply pipeline
        | Supply temperature | Температура в подающем трубопроводе | Температура подачи""",
    "new_return_temperature": """Average temperature in the return pipeline | Return pipeline
        | Return temperature | Температура в обратном трубопроводе | Температура обратки""",
    "old_supply_temperature": "Температура в старом подающем трубопроводе",
    "old_return_temperature": "Температура в старом обратном трубопроводе",
    "supply_factor": "Factor of heat supply from the new boiler house | Коэффициент отпуска тепла",
    "waste_per_heat": """Specific volumetric wood waste consumption for generation of 1 GJ of heat
        | Удельный расход древесных отходов""",
    "sawdust_share": "Proportion of sawdust in the total volume of wood waste fired | Доля опилок",
    "new_electricity_per_heat": """Specific electricity consumption for supply of 1 GJ of heat from the
        collectors of the new boiler house
        | Удельный расход электроэнергии в новой котельной""",
    "sawdust_dry_matter": """Factor for conversion of bulk cubic meters of sawdust to tonnes of dry
        matter
        | Коэффициент перевода опилок в тонны сухого вещества""",
    "sawdust_packing": """Factor for conversion of bulk cubic meters of sawdust to dense cubic meters
        | Коэффициент полнодревесности опилок""",
    "standard_sawdust_density": """Average density of sawdust at standard moisture content of 12%
        | Плотность опилок при стандартной влажности""",
    "mean_air_temperature": """Average annual temperature of the outside air
        | Среднегодовая температура наружного воздуха""",
    "old_local_losses": """Factor of local heat losses for the old heat pipeline
        | Factor of local heat losses | Коэффициент местных тепловых потерь""",
    "old_length": """Length of the heat pipeline section running from the old boiler house
        | Pipeline length | Длина старой теплотрассы | Протяженность старого теплопровода""",
    "old_supply_specific_loss": """Standard specific heat losses in the supply pipeline running from the
        old boiler house
        | Specific losses, supply | Нормативные удельные потери в подающем трубопроводе""",
    "old_return_specific_loss": """Standard specific heat losses in the return pipeline running from the
        old boiler house
        | Specific losses, return | Нормативные удельные потери в обратном трубопроводе""",
    "old_supply_mean_temperature": """Yearly mean temperature, supply
        | Average annual temperature in the supply pipeline
        | Среднегодовая температура в подающем трубопроводе""",
    "old_return_mean_temperature": """Yearly mean temperature, return
        | Average annual temperature in the return pipeline
        | Среднегодовая температура в обратном трубопроводе""",
    "new_local_losses": """Factor of local heat losses for the new heat pipeline
        | Коэффициент местных тепловых потерь новой теплотрассы""",
    "new_supply_length": """Length of the supply pipeline section running from the new boiler house
        | Длина нового подающего трубопровода""",
    "new_return_length": """Length of the return pipeline section running from the new boiler house
        | Длина нового обратного трубопровода""",
    "new_supply_specific_loss": """Standard specific heat losses in the supply pipeline running from the
        new boiler house
        | Нормативные удельные потери в новом подающем трубопроводе""",
    "new_return_specific_loss": """Standard specific heat losses in the return pipeline running from the
        new boiler house
        | Нормативные удельные потери в новом обратном трубопроводе""",
    "new_supply_mean_temperature": "Среднегодовая температура в новом подающем трубопроводе",
    "new_return_mean_temperature": "Среднегодовая температура в новом обратном трубопроводе",
    "old_efficiency": """Efficiency factor of the hot water boilers of the old boiler house
        | КПД водогрейных котлов старой котельной | КПД старых котлов""",
    "old_auxiliary_heat": """Proportion of heat used for auxiliary needs of the old boiler house
        | Доля тепла на собственные нужды старой котельной""",
    "old_electricity_per_heat": """Specific electricity consumption for generation of 1 GJ of heat in the
        old boiler house
        | Удельный расход электроэнергии в старой котельной""",
    "fuel_oil_factor": """CO2 emission factor for residual fuel oil combustion
        | Коэффициент выбросов CO2 при сжигании мазута | Коэффициент эмиссии CO2 для мазута""",
    "diesel_ncv": "Net calorific value of diesel oil | Низшая теплота сгорания дизельного топлива",
    "diesel_factor": """CO2 emission factor for diesel oil combustion
        | Коэффициент выбросов CO2 при сжигании дизельного топлива""",
    "new_supply_losses": """Standard heat losses in the supply pipeline running from the new boiler house
        | Нормативные потери в новом подающем трубопроводе""",
    "new_return_losses": """Standard heat losses in the return pipeline running from the new boiler house
        | Нормативные потери в новом обратном трубопроводе""",
    "delivered_heat": """Heat supply to end-users of the settlement | Отпуск тепла потребителям
        | Полезный отпуск тепла""",
    "baseline_delivered_heat": """Heat supply to end-users of the settlement under the baseline scenario
        | Отпуск тепла потребителям по базовой линии""",
    "old_supply_losses": """HL^standard_old_HP,SP,BL,i | Standard heat losses in the supply pipeline
        | Losses, supply | Нормативные потери в подающем трубопроводе""",
    "old_return_losses": """HL^standard_old_HP,RP,BL,i | Standard heat losses in the return pipeline
        | Losses, return | Нормативные потери в обратном трубопроводе""",
    "old_losses": """Heat losses in the heat pipeline section running from the old boiler house to the
        point where the heat pipeline from the new boiler house connects with the existing district
        heating network
        | Total heat losses | Heat losses in the old pipeline | Потери тепла в старой теплотрассе
        | Потери в старом теплопроводе""",
    "old_heat_supply": """Heat supply from the collectors of the old boiler house to meet the heat demand
        of the settlement
        | Отпуск тепла с коллекторов старой котельной""",
    "fuel_oil": """Quantity of residual fuel oil fired in the old boiler house for generation of heat
        supplied to end-users of the settlement
        | Fuel oil consumption | Расход мазута в старой котельной | Расход мазута""",
    "new_electricity": """Electricity consumption for auxiliary needs of the new boiler house
        | Расход электроэнергии в новой котельной""",
    "old_electricity": """Electricity consumption in the old boiler house for generation of heat supplied
        to end-users of the settlement
        | Расход электроэнергии в старой котельной""",
    "wood_waste": """Volumetric wood waste consumption in the new boiler house
        | Объемный расход древесных отходов | Расход древесных отходов""",
    "sawdust_density": "Average density of sawdust under the project | Плотность опилок",
    "deposits": """Disposal of wood waste to the dumps | Wood waste disposal to the dumps | Fresh (ton_w)
        | Fresh biomass prevented from stockpiling | Fresh biomass | Свежая биомасса
        | Вывоз древесных отходов на свалки""",
    "fuel_oil_emissions": "CO2 from combustion of residual fuel oil | Выбросы CO2 от сжигания мазута",
    "dump_emissions": """CH4 from wood waste decomposition at the dumps | Total emission prevention
        | Methane avoided | Предотвращенные выбросы метана | Выбросы метана со свалок""",
    "baseline_emissions": """Total baseline GHG emissions | Total baseline emissions
        | Estimated baseline emissions | Baseline | Выбросы по базовой линии | Базовые выбросы
        | Выбросы по базовому сценарию | Выбросы в исходных условиях""",
    "diesel_emissions": """Project emissions of CO2 from combustion of diesel oil
        | Выбросы CO2 от сжигания дизельного топлива""",
    "project_emissions": """Total project emissions | Estimated project emissions | Проектные выбросы
        | Выбросы по проекту""",
    "reductions": """Total reduction of GHG emissions | GHG emission reductions
        | Total emission reductions | Estimated emission reductions | Net emission reductions
        | Сокращение выбросов | Сокращения выбросов | Сокращение выбросов парниковых газов
        | Сокращение выбросов ПГ""",
}
