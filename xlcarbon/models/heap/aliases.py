"""Other symbols and labels for each quantity: the document's own wording, short forms and translations."""

ALIASES = {
    "sorted_fraction": """Amount of sorted fraction, which is extracted from the waste heaps because of
        the project activity
        | Amount of sorted fraction | Coal extracted | Coal recovered | Coal shipped
        | Количество отсортированной фракции | Извлеченная фракция | Отгружено угля
        | Кількість відсортованої фракції | Вилучена фракція""",
    "fraction_ash": """Average ash content of sorted fraction, which is extracted from waste heap
        | Average ash content of sorted fraction | Ash content | Ash | Зольность фракции | Зольность
        | Зольність фракції | Зольність""",
    "fraction_moisture": """Average moisture of sorted fraction, which is extracted from waste heap
        | Average moisture of sorted fraction | Moisture content | Moisture | Влажность фракции
        | Влажность | Вологість фракції | Вологість""",
    "electricity": """Additional electricity consumed as a result of the implementation of the project
        activity
        | Additional electricity consumed | Electricity consumption | Electricity used
        | Потребление электроэнергии | Расход электроэнергии | Электроэнергия | Споживання електроенергії
        | Електроенергія""",
    "diesel": """Amount of diesel fuel that has been used for the project activity | Diesel consumption
        | Diesel fuel | Diesel used | Расход дизельного топлива | Потребление дизельного топлива
        | Дизельное топливо | Дизтопливо | Витрата дизельного палива | Споживання дизельного палива
        | Дизельне паливо""",
    "methane_gwp": """GWP | Global warming potential | Потенциал глобального потепления метана
        | ПГП метана | Потенціал глобального потепління метану""",
    "methane_density": """Density of methane under conditions of 20°C and 1 atm | Methane density
        | Плотность метана | Густина метану""",
    "mining_methane": """Average rate for fugitive methane emissions from coal mining
        | Mine methane emission factor | Коэффициент выбросов метана при добыче угля
        | Удельные выбросы метана при добыче угля | Коефіцієнт викидів метану при видобутку вугілля""",
    "grid_factor": """PE_grid,y | Relevant emission factor for the electricity from the grid
        | Emission factor for grid electricity | Коэффициент выбросов для сетевой электроэнергии
        | Коэффициент выбросов энергосистемы | Коефіцієнт викидів для електроенергії з мережі""",
    "mining_electricity": """Average electricity consumption per ton of coal, produced in Ukraine
        | Удельный расход электроэнергии на добычу угля
        | Питомі витрати електроенергії на видобуток вугілля""",
    "coal_ash": """Average ash content of power station coal produced in Ukraine
        | Зольность энергетического угля | Зольність енергетичного вугілля""",
    "coal_moisture": """Average moisture of power station coal produced in Ukraine
        | Влажность энергетического угля | Вологість енергетичного вугілля""",
    "burning_factor": """p_WHB | Correction factor for the uncertainty of the waste heaps burning process
        | Probability of heap burning | Поправочный коэффициент на горение терриконов
        | Вероятность горения отвалов | Поправковий коефіцієнт на горіння териконів""",
    "coal_ncv": "Coal calorific value | Низшая теплота сгорания угля | Нижча теплота згоряння вугілля",
    "coal_oxidation": """Carbon oxidation factor of coal | Коэффициент окисления углерода угля
        | Коэффициент окисления угля | Коефіцієнт окислення вуглецю вугілля""",
    "coal_carbon": "Содержание углерода в угле | Вміст вуглецю у вугіллі",
    "diesel_ncv": """Net calorific value of diesel fuel | Низшая теплота сгорания дизельного топлива
        | Нижча теплота згоряння дизельного палива""",
    "diesel_oxidation": """Carbon oxidation factor of diesel fuel
        | Коэффициент окисления дизельного топлива | Коефіцієнт окислення дизельного палива""",
    "diesel_carbon": """Carbon content of diesel fuel | Содержание углерода в дизельном топливе
        | Вміст вуглецю в дизельному паливі""",
    "baseline_coal": """Amount of coal that has been mined in the baseline scenario and combusted for
        energy use
        | Equivalent coal | Уголь, добытый по базовому сценарию | Добыча угля по базовой линии
        | Вугілля, видобуте за базовим сценарієм""",
    "heap_burning_emissions": """Baseline emissions due to burning of the waste heaps
        | Выбросы от горения терриконов | Выбросы от горения отвалов | Викиди від горіння териконів""",
    "baseline_emissions": """Total baseline emissions | Estimated baseline emissions | Baseline
        | Выбросы по базовой линии | Базовые выбросы | Выбросы по базовому сценарию
        | Выбросы в исходных условиях | Базові викиди | Викиди за базовим сценарієм""",
    "electricity_emissions": """Project emissions due to consumption of electricity from the grid by the
        project activity
        | Emissions from electricity | Выбросы от потребления электроэнергии
        | Викиди від споживання електроенергії""",
    "diesel_emissions": """Project emissions due to consumption of diesel fuel by the project activity
        | Emissions from diesel | Выбросы от сжигания дизельного топлива
        | Викиди від спалювання дизельного палива""",
    "project_emissions": """Total project emissions | Estimated project emissions | Проектные выбросы
        | Выбросы по проекту | Проектні викиди | Проєктні викиди""",
    "methane_leakage": """Leakages due to fugitive emissions of methane in the mining activities
        | Утечки метана при добыче угля | Витоки метану при видобутку вугілля""",
    "electricity_leakage": """Leakages due to electricity consumption in the mining activities
        | Leakages due to electricity consumption at coal mines
        | Утечки от потребления электроэнергии на шахтах | Витоки від споживання електроенергії на шахтах""",
    "leakage": "Leakages | Total leakages | Total leakage | Estimated leakage | Утечки | Витоки",
    "reductions": """GHG emission reductions | Total emission reductions | Estimated emission reductions
        | Net emission reductions | Сокращение выбросов | Сокращения выбросов
        | Сокращение выбросов парниковых газов | Сокращение выбросов ПГ | Скорочення викидів""",
}
