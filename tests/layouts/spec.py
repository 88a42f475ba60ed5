# ruff: noqa: E501
"""The three calculations as a spreadsheet author would list them, written apart from the Python equations.

A row is `key | English label | Russian label | symbol | unit | content`. Content is a number, one number
a period, or a formula in which `{key}` is a cell and `{key%}` is a percentage used as a fraction.
"""

from dataclasses import dataclass

RUSSIAN_UNITS = {
    "t": "т", "GJ": "ГДж", "MWh": "МВт·ч", "tCO2e": "т СО2-экв", "GJ/t": "ГДж/т", "t/t": "т/т", "m": "м",
    "h": "ч", "m3/t": "м3/т", "t/m3": "т/м3", "bulk m3": "нас. м3", "l": "л", "year": "лет",
}  # fmt: skip


@dataclass(frozen=True)
class Row:
    key: str
    english: str
    russian: str
    symbol: str
    unit: str
    content: str

    @property
    def numbers(self):
        return [float(number) for number in self.content.split()]


def rows(table):
    return [Row(*(part.strip() for part in line.split("|"))) for line in table.strip().splitlines()]


@dataclass(frozen=True)
class Spec:
    model: str
    periods: tuple
    constants: list
    data: list
    steps: list
    # The stockpile sheet: its parameters, the step that it takes deposits from, and earlier deposits.
    dump: tuple = ()
    deposit: str = ""
    earlier: tuple = ()
    month_data: tuple = ()
    month_steps: tuple = ()
    month_table_each_year: bool = False


HEAP = Spec(
    "heap",
    ((2012, 7), (2012, 8), (2012, 9), (2012, 10), (2012, 11)),
    rows("""
gwp | Methane GWP | ПГП метана | GWP_CH4 | tCO2e/tCH4 | 21
rho | Methane density | Плотность метана | ρ_CH4 | t/m3 | 0.00067
efm | Mine methane per tonne | Выход шахтного метана | EF_CH4,CM | m3/t | 25.67
grid | Emission factor of the grid | Коэффициент выбросов энергосистемы | EF_grid,y | tCO2/MWh | 1.227
ne | Power used to mine a tonne | Расход электроэнергии на добычу | N^E_Coal,y | MWh/t | 0.0842
ac | Ash in Ukrainian steam coal | Зольность энергетического угля | A_Coal | % | 39.8
wc | Water in Ukrainian steam coal | Влажность энергетического угля | W_Coal | % | 8.3
whb | Share of heaps that burn | Доля горящих терриконов | ρ_WHB | - | 0.865
ncv | Heating value, coal | Теплота сгорания угля | NCV_Coal | GJ/t | 21.6
ox | Oxidised share, coal | Коэффициент окисления угля | OXID_Coal | - | 0.962
kc | Carbon in coal | Содержание углерода в угле | k^C_Coal | tC/TJ | 25.99
ncvd | Heating value, diesel | Теплота сгорания дизтоплива | NCV_Diesel | GJ/t | 42.5
oxd | Oxidised share, diesel | Коэффициент окисления дизтоплива | OXID_Diesel | - | 0.99
kd | Carbon in diesel | Содержание углерода в дизтопливе | k^C_Diesel | tC/TJ | 20.2
"""),
    rows("""
fr | Fraction shipped | Отгружено фракции | FR_Coal,y | t | 71722.1 66023.6 63296.2 57348.1 62495.1
ar | Ash in the fraction | Зольность фракции | A_Rock,y | % | 17 17 17 17 17
wr | Water in the fraction | Влажность фракции | W_Rock,y | % | 8 8 8 8 8
ec | Power bought | Потребление электроэнергии | EC_PJ,y | MWh | 83.1 77.4 75.8 68.5 75.8
fd | Diesel burned | Расход дизтоплива | FC_PJ,Diesel,y | t | 39.1 35 35 31.4 33.4
"""),
    rows("""
fc | Mined coal replaced | Замещённый уголь | FC_BE,Coal,y | t | {fr}*(1-{ar%}-{wr%})/(1-{ac%}-{wc%})
whe | Heap fires | Горение терриконов | BE_WHB,y | tCO2e | {fc}*{ncv}*{kc}*{ox}*{whb}*44/12/1000
be | Baseline | Базовые выбросы | BE_y | tCO2e | {whe}
pel | From power | От электроэнергии | PE_EL,y | tCO2e | {grid}*{ec}
pd | From diesel | От дизтоплива | PE_Diesel,y | tCO2e | {fd}*{ncvd}*{kd}*{oxd}*44/12/1000
pe | Project | Проектные выбросы | PE_y | tCO2e | {pel}+{pd}
lm | Mine methane | Шахтный метан | LE_CH4,y | tCO2e | -{fc}*{efm}*{rho}*{gwp}
lel | Mine power | Электроэнергия шахт | LE_EL,y | tCO2e | -{fc}*{ne}*{grid}
le | Leakage | Утечки | LE_y | tCO2e | {lm}+{lel}
er | Reductions | Сокращение выбросов | ER_y | tCO2e | {be}-{pe}-{le}
"""),
)


def stockpile(moisture):
    return tuple(
        rows(f"""
a | Conversion factor organic carbon to biogas (a) | Выход биогаза из углерода | | | 1.87
gwp | GWP CH4 | ПГП метана | | | 21
rho | Density methane | Плотность метана | | | 0.714
vm | Methane concentration biogas | Доля метана в биогазе | | % | 60
tau | Half-life biomass (tau) | Период полураспада | | year | 15
k | Decomposition constant (k) | Константа разложения | | | LN(2)/{{tau}}
zeta | Generation factor (zeta) | Коэффициент образования | | | 0.77
zox | Methane oxidation factor | Коэффициент окисления метана | | | 0.1
phi | Percentage of the stockpile under aerobic conditions | Доля аэробной зоны | | % | 10
cdb | Organic carbon content (db) | Углерод в сухой массе | | % | 50
w | Moisture content | Влажность | | % | {moisture}
lig | Lignin fraction of C | Доля лигнина | | | 0.25
""")
    )


# Tonnes of CO2e from one tonne of fresh waste in its first year.
FIRST_YEAR_METHANE = "{cdb%}*(1-{w%})*(1-{lig})*{a}*{zeta}*(1-{phi%})*{k}*(1-{zox})*{vm%}*{rho}*{gwp}"

BARK = Spec(
    "bark",
    ((2008, None), (2009, None)),
    rows("""
ef | CO2 per GJ of coal | Коэффициент выбросов для угля | EF_CO2,coal | kg CO2/GJ | 98.92
eta | Coal boiler efficiency | КПД угольных котлов | η_boiler,UI CHPP | - | 0.917
qnw | Network heat losses | Потери в тепловых сетях | q_nw | - | 0.05
khf | Factor of heat flow | Коэффициент теплового потока | k_HF | - | 0.98
qaux | Own needs, heat | Собственные нужды, тепло | q_aux | - | 0.05
eaux | Own needs, power | Собственные нужды, электроэнергия | e_aux | - | 0.05
muf | Steam from a tonne of oil | Выработка пара на тонну мазута | μ_SG,fuel oil,1,PJ | t/t | 11.6
mub | Steam from bark, old grate | Выработка пара на тонну КДО, база | μ_SG BWW,1,BL | t/t | 2.083
mup | Steam from bark, new bed | Выработка пара на тонну КДО, проект | μ_SG BWW,1,PJ | t/t | 2.326
hmax | Record heat of boilers 2-5 | Максимум тепла котлов 2-5 | HG^max_BWW,2-5 | GJ | 3000102
fmax | Record bark use of boilers 2-5 | Максимум расхода КДО котлов 2-5 | FC^max_BWW,2-5 | t | 482936
"""),
    rows("""
hs | Heat sent out by the plant | Отпуск тепла от ТЭС | HS_TPP,PJ,y | GJ | 13127212 13329361
hb | Heat of recovery boilers | Выработка тепла СРК | HG_BLRB,y | GJ | 13561890 13672200
s15 | Steam of boilers 1-5 | Выработка пара котлами 1-5 | SG_1-5,PJ,y | t | 1622401 1580881
h15 | Heat of boilers 1-5 | Выработка тепла котлами 1-5 | HG_1-5,PJ,y | GJ | 4990268 4879132
s1 | Steam of boiler 1 | Выработка пара котлом 1 | SG_1,PJ,y | t | 505066 550818
oil | Oil burned in boiler 1 | Расход мазута котлом 1 | FC_fuel oil,1,PJ,y | t | 681 1285
es | Power sent out by the plant | Отпуск электроэнергии от ТЭС | ES_TPP,PJ,y | MWh | 311142 318338
grid | Emission factor of the grid | Коэффициент выбросов сети | EF_CO2,grid,y | tCO2/MWh | 0.565 0.557
"""),
    rows("""
eps | Heat in a tonne of steam | Теплосодержание пара | ε_steam,y | GJ/t | {h15}/{s15}
sb | Steam from bark | Пар от КДО | SG_BWW,1,PJ,y | t | {s1}-{oil}*{muf}
hp | Heat from bark, project | Тепло от КДО, проект | HG_BWW,1,PJ,y | GJ | {sb}*{eps}
fp | Bark burned, project | Расход КДО, проект | FC_BWW,1,PJ,y | t | {sb}/{mup}
hl | Heat from bark, baseline | Тепло от КДО, база | HG_BWW,1,BL,y | GJ | MIN({hp},0.25*{hmax},{fp}*{mub}*{eps})
dh | Extra heat made | Прирост выработки тепла | ΔHG_TPP,y | GJ | {hp}-{hl}
ht | All heat made | Общая выработка тепла | HG_TPP,PJ,y | GJ | {hb}+{h15}
ph | Heat sent per heat made | Удельный отпуск тепла | φ_HS,TPP,y | GJ/GJ | {hs}/{ht}
ds | Extra heat sent | Прирост отпуска тепла | ΔHS_TPP,y | GJ | {dh}*{ph}
dc | Heat spared at the CHPP | Снижение тепла на ТЭЦ | ΔHG_UI CHPP,y | GJ | {ds}*1.31/(1-{qaux})/(1-{qnw})/{khf}
df | Coal spared | Снижение расхода угля | ΔFC_Coal,UI CHPP,y | GJ | {dc}/{eta}
ec | CO2 spared from coal | Сокращение от угля | ER_Coal,UI CHPP,y | tCO2e | {df}*{ef}*0.001
fb | Bark burned, baseline | Расход КДО, база | FC_BWW,1,BL,y | t | MIN({fp},{fmax}/4)
dd | Bark kept from the dump | Снижение вывоза КДО | ΔBWW_dump,y | t | {fp}-{fb}
ed | Methane spared | Сокращение метана | ER_BWW,dump,y | tCO2e | {METHANE}
eg | Reductions before leakage | Сокращения без утечек | ER'_y | tCO2e | {ec}+{ed}
e1 | Power lost at the CHPP | Снижение электроэнергии ТЭЦ | ΔES_UI CHPP,y | MWh | {ds}*0.305/3.6*(1-{eaux})/(1-{qnw})
pe | Power sent per heat made | Удельный отпуск электроэнергии | φ_ES,TPP,y | MWh/GJ | {es}/{ht}
e2 | Extra power sent | Прирост отпуска электроэнергии | ΔES_TPP,y | MWh | {pe}*{dh}
de | Power lost to the grid | Снижение отпуска в сеть | ΔES_y | MWh | {e1}-{e2}
le | Leakage | Утечки | L_ES,y | tCO2e | {de}*{grid}
er | Reductions | Сокращение выбросов | ER_y | tCO2e | {eg}-{le}
"""),
    stockpile(60),
    "dd",
    ((2003, 116791), (2004, 87982), (2005, 127364), (2006, 99350), (2007, 103442)),
)

OLD_HOUSE = """
ks | Dry tonnes in a bulk m3 | Сухая масса опилок | k_sawdust | t d.m./bulk m3 | 0.0879
beta | Local losses, old line | Местные потери, старая трасса | β_old_HP | - | 1.15
len | Length, old line | Длина старой трассы | L_old_HP | m | 6650
qs | Norm of losses, old supply | Норма потерь, старая подача | q^standard_old_HP,SP | kJ/(m*h) | 477.9
qr | Norm of losses, old return | Норма потерь, старая обратка | q^standard_old_HP,RP | kJ/(m*h) | 430.7
ts | Mean supply temperature | Среднегодовая температура подачи | t_old_HP,SP | °C | 54.8
tr | Mean return temperature | Среднегодовая температура обратки | t_old_HP,RP | °C | 44.9
eta | Old boiler efficiency | КПД старых котлов | η_HWB,old_BH | - | 0.87
own | Own needs of the old house | Собственные нужды старой котельной | q_old_BH | - | 0.0351
ef | CO2 per GJ of fuel oil | Коэффициент выбросов мазута | EF_CO2,RFO | tCO2e/GJ | 0.0774
"""
BASELINE = """
hp | Heat to customers | Отпуск потребителям | HS_PJ,y | GJ | {hs}-{hn}
ho | Losses, old line | Потери в старой трассе | HL_old_HP,BL,y | GJ | {ms:}+{mr:}
hb | Heat from the old house | Отпуск старой котельной | HS^settlement_old_BH,BL,y | GJ | {hp}+{ho}
fo | Fuel oil burned | Расход мазута | FC^settlement_RFO,old_BH,BL,y | GJ | {hb}/{eta}/(1-{own})
dd | Dry waste dumped | Вывоз отходов на свалку | WW^dry_dump,BL,y | t d.m. | {saw}*{ks}
bo | CO2 from fuel oil | Выбросы от мазута | BE_RFO,y | tCO2e | {fo}*{ef}
bd | Methane from dumps | Метан со свалок | BE_WW,dump,y | tCO2e | {METHANE}
be | Baseline | Базовые выбросы | BE_y | tCO2e | {bo}+{bd}
"""
MONTHS = """
z | Hours run | Часы работы | z_i | h | 744 678 744 720 744 720 744 744 720 744 720 744
air | Air | Наружный воздух | t_outside_air,i | °C | -14.1 -12.8 -7.3 -0.1 6.6 13.4 16.1 13.9 8 1.2 -4.5 -10.2
sup | Supply | Подача | t_LINE_HP,SP,i | °C | 68 67 57.6 50 50 50 50 50 50 50 53 62
ret | Return | Обратка | t_LINE_HP,RP,i | °C | 53 52 46.3 42 42 42 42 42 42 42 44.5 49
"""
OLD_LOSSES = """
ms | Old supply losses | Потери старой подачи | HL^standard_old_HP,SP,BL,i | GJ | {beta}*{len}*{qs}*{z}*({sup}-{air})/({ts}-5)/1000000
mr | Old return losses | Потери старой обратки | HL^standard_old_HP,RP,BL,i | GJ | {beta}*{len}*{qr}*{z}*({ret}-{air})/({tr}-5)/1000000
"""
YEARS = tuple((year, None) for year in range(2008, 2013))

BOILER_FORECAST = Spec(
    "boiler",
    YEARS,
    rows(OLD_HOUSE)
    + rows("""
shs | Share of heat sent out | Доля отпуска тепла | SHS_new_BH,y | - | 0.96
sfc | Wood per GJ | Удельный расход отходов | SFC^v_WW,new_BH,y | bulk m3/GJ | 1.035
ws | Sawdust share | Доля опилок | w_sawdust,new_BH,y | - | 0.52
"""),
    rows("""
hg | Heat made | Выработка тепла | HG_new_BH,y | GJ | 57143 221860 221860 221860 221860
hn | Losses, new line | Потери в новой трассе | HL_new_HP,y | GJ | 756 1926 1926 1926 1926
"""),
    rows("""
hs | Heat from the new house | Отпуск с коллекторов | HS_new_BH,y | GJ | {hg}*{shs}
ww | Wood burned | Расход древесных отходов | FC^v_WW,new_BH,y | bulk m3 | {hg}*{sfc}
saw | Sawdust burned | Расход опилок | FC^v_sawdust,new_BH,y | bulk m3 | {ww}*{ws}
""")
    + rows(BASELINE)
    + rows("er | Reductions | Сокращение выбросов | ER_y | tCO2e | {be}"),
    stockpile(0),
    "dd",
    month_data=tuple(rows(MONTHS.replace("LINE", "old"))),
    month_steps=tuple(rows(OLD_LOSSES)),
)

BOILER_MONITORED = Spec(
    "boiler",
    YEARS[1:3],
    rows(OLD_HOUSE)
    + rows("""
bn | Local losses, new line | Местные потери, новая трасса | β_new_HP | - | 1.15
lns | Length, new supply | Длина новой подачи | L_new_HP,SP | m | 512
lnr | Length, new return | Длина новой обратки | L_new_HP,RP | m | 514
qns | Norm of losses, new supply | Норма потерь, новая подача | q^standard_new_HP,SP | kJ/(m*h) | 194.6
qnr | Norm of losses, new return | Норма потерь, новая обратка | q^standard_new_HP,RP | kJ/(m*h) | 169.5
tns | Mean temperature, new supply | Средняя температура новой подачи | t_new_HP,SP | °C | 54.8
tnr | Mean temperature, new return | Средняя температура новой обратки | t_new_HP,RP | °C | 44.9
ncv | Heating value, diesel | Теплота сгорания дизтоплива | NCV_diesel_oil | GJ/l | 0.0371
efd | CO2 per GJ of diesel | Коэффициент выбросов дизтоплива | EF_CO2,diesel_oil | tCO2e/GJ | 0.0741
"""),
    rows("""
hs | Heat from the new house | Отпуск с коллекторов | HS_new_BH,y | GJ | 180400 195250
saw | Sawdust burned | Расход опилок | FC^v_sawdust,new_BH,y | bulk m3 | 98100 104750
fd | Diesel burned | Расход дизтоплива | FC^v_diesel_oil,new_BH,y | l | 12500 4300
"""),
    rows("hn | Losses, new line | Потери в новой трассе | HL_new_HP,y | GJ | {ns:}+{nr:}")
    + rows(BASELINE)
    + rows("""
pe | Project | Проектные выбросы | PE_y | tCO2e | {fd}*{ncv}*{efd}
er | Reductions | Сокращение выбросов | ER_y | tCO2e | {be}-{pe}
"""),
    stockpile(0),
    "dd",
    ((2008, 2703),),
    tuple(rows(MONTHS.replace("LINE", "new"))),
    tuple(
        rows(OLD_LOSSES)
        + rows("""
ns | New supply losses | Потери новой подачи | HL^standard_new_HP,SP,i | GJ | {bn}*{lns}*{qns}*{z}*({sup}-{air})/({tns}-5)/1000000
nr | New return losses | Потери новой обратки | HL^standard_new_HP,RP,i | GJ | {bn}*{lnr}*{qnr}*{z}*({ret}-{air})/({tnr}-5)/1000000
""")
    ),
    month_table_each_year=True,
)

SPECS = {"heap": HEAP, "bark": BARK, "forecast": BOILER_FORECAST, "monitored": BOILER_MONITORED}
