"""Other symbols and labels for each quantity: the document's own wording, short forms and translations."""

ALIASES = {
    "heat_supply": """Heat supply from the THPP under the project | Heat supplied | Отпуск тепла от ТЭС
        | Отпуск тепловой энергии от ТЭС | Отпуск тепла""",
    "recovery_heat": """Total heat production by BLRBs | Heat production by black liquor recovery boilers
        | Выработка тепла СРК | Выработка тепла содорегенерационными котлами""",
    "bark_boilers_steam": """Total steam production by KM boilers No.No.1-5 under the project
        | Steam production, boilers 1-5 | Выработка пара котлами КМ 1-5 | Выработка пара котлами 1-5""",
    "bark_boilers_heat": """Total heat production by KM boilers No.No.1-5 under the project
        | Heat production, boilers 1-5 | Выработка тепла котлами КМ 1-5 | Выработка тепла котлами 1-5""",
    "boiler1_steam": """Steam production by KM boiler No.1 under the project | Steam production, boiler 1
        | Выработка пара котлом КМ 1 | Выработка пара котлом 1""",
    "fuel_oil": """Heavy fuel oil consumption by KM boiler No.1 under the project | Heavy fuel oil
        | Fuel oil consumption | Расход мазута котлом КМ 1 | Расход мазута | Мазут""",
    "electricity_supply": """ES_TPP,PI,y | Electricity supply from the THPP under the project
        | Electricity supplied | Отпуск электроэнергии от ТЭС | Отпуск электроэнергии""",
    "grid_factor": """EF_grid,y | CO2 emission factor for grid electricity
        | Коэффициент выбросов CO2 для сетевой электроэнергии | Коэффициент выбросов энергосистемы""",
    "coal_factor": """CO2 emission factor for coal combustion | Coal emission factor
        | Коэффициент выбросов CO2 при сжигании угля | Коэффициент эмиссии CO2 для угля""",
    "coal_boiler_efficiency": """Efficiency of coal-fired boilers at UI CHPP | Boiler efficiency
        | КПД угольных котлов | КПД котлов ТЭЦ""",
    "network_losses": """Relative losses in the heat networks | Heat network losses
        | Относительные потери в тепловых сетях | Потери в тепловых сетях""",
    "heat_flow_factor": "Коэффициент теплового потока",
    "auxiliary_heat": """Relative heat consumption for auxiliary needs of UI CHPP
        | Расход тепла на собственные нужды""",
    "auxiliary_electricity": """Relative electricity consumption for auxiliary needs of UI CHPP
        | Расход электроэнергии на собственные нужды""",
    "steam_per_oil": """Specific steam production based on heavy fuel oil combustion by KM boiler No.1
        under the project
        | Удельная выработка пара на мазуте""",
    "baseline_steam_per_waste": """Specific steam production based on BWW combustion by KM boiler No.1
        under the baseline scenario
        | Удельная выработка пара на КДО по базовой линии""",
    "project_steam_per_waste": """Specific BWW-based steam production by reconstructed KM boiler No.1
        | Удельная выработка пара на КДО по проекту""",
    "highest_waste_heat": """Maximum total annual BWW-based production of heat by KM boilers No.No.2-5
        | Максимальная годовая выработка тепла на КДО котлами 2-5""",
    "highest_waste_use": """Maximum total annual consumption of BWW by KM boilers No.No.2-5
        | Максимальный годовой расход КДО котлами 2-5""",
    "waste_moisture": "Moisture content of BWW | Влажность КДО",
    "coal_ncv": "Net calorific value on as-received basis | Низшая теплота сгорания угля",
    "coal_dry_ash": "Ash content on dry basis | Зольность на сухую массу",
    "coal_moisture": "Moisture content on as-received basis | Влажность угля на рабочую массу",
    "coal_daf_carbon": "Carbon content on dry ash-free basis | Содержание углерода на горючую массу",
    "coal_ash": "Ash content of fuel on as-received basis | Зольность на рабочую массу",
    "coal_carbon": """Carbon content of fuel on as-received basis
        | Содержание углерода в угле на рабочую массу""",
    "coal_carbon_per_energy": """Factor of carbon content per energy unit of fuel
        | Содержание углерода на единицу энергии""",
    "steam_heat": """Average annual factor for conversion of mass steam consumption to heat equivalent
        | Коэффициент перевода пара в тепло | Теплосодержание пара""",
    "waste_steam": """BWW-based steam production by KM boiler No.1 under the project
        | Выработка пара на КДО котлом 1""",
    "project_waste_heat": """BWW-based heat production by KM boiler No.1 under the project
        | Выработка тепла на КДО по проекту""",
    "project_waste": "BWW consumption by KM boiler No.1 under the project | Расход КДО по проекту",
    "baseline_waste_heat": """BWW-based heat production by KM boiler No.1 under the baseline
        | Выработка тепла на КДО по базовой линии""",
    "heat_increase": "Increase of heat production by the THPP's boilers | Увеличение выработки тепла на ТЭС",
    "total_heat": """Total heat production by the THPP's boilers under the project
        | Суммарная выработка тепла котлами ТЭС""",
    "specific_heat_supply": "Factor of specific heat supply from the THPP | Удельный отпуск тепла",
    "heat_supply_increase": "Increase of heat supply from the THPP | Увеличение отпуска тепла от ТЭС",
    "chp_heat_saved": "Reduction of heat production by UI CHPP's boilers | Снижение выработки тепла на ТЭЦ",
    "coal_saved": "Reduction of coal consumption at UI CHPP | Снижение расхода угля на ТЭЦ | Экономия угля",
    "coal_reductions": """Reduction of CO2 emissions from coal combustion at UI CHPP
        | Сокращение выбросов CO2 от сжигания угля""",
    "baseline_waste": "BWW consumption by KM boiler No.1 under the baseline | Расход КДО по базовой линии",
    "deposits": """Reduction of BWW disposal to the dump | Fresh (ton_w)
        | Fresh biomass prevented from stockpiling | Fresh biomass | Свежая биомасса
        | Снижение вывоза КДО на свалку""",
    "dump_reductions": """CH4 emission reductions from anaerobic decomposition of BWW at the dump
        | Reduction of BWW disposal to the dump | Total emission prevention | Methane avoided
        | Предотвращенные выбросы метана | Сокращение выбросов метана со свалки""",
    "gross_reductions": "GHG emission reductions without leakages | Сокращение выбросов без учета утечек",
    "chp_electricity_lost": """Reduction of heat-production-based electricity supply from UI CHPP
        | Снижение отпуска электроэнергии от ТЭЦ""",
    "specific_electricity": """Factor of specific electricity supply from the THPP
        | Удельный отпуск электроэнергии""",
    "electricity_increase": """Increase of electricity supply from the THPP
        | Увеличение отпуска электроэнергии от ТЭС""",
    "grid_shortfall": "Reduction of electricity supply to the grid | Снижение отпуска электроэнергии в сеть",
    "grid_leakage": """Leakages from fuel combustion by power plants to offset the reduction of
        electricity supply to the grid
        | Утечки от сжигания топлива на электростанциях""",
    "leakage": "Leakages | Total leakage | Утечки",
    "reductions": """GHG emission reductions | Total emission reductions | Estimated emission reductions
        | Net emission reductions | Сокращение выбросов | Сокращения выбросов
        | Сокращение выбросов парниковых газов | Сокращение выбросов ПГ""",
}
