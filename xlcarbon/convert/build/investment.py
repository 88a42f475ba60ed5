"""The boiler project's investment analysis as live sheets, by the rules of `models.boiler.investment`."""

from dataclasses import fields

from openpyxl import Workbook

from xlcarbon.convert.build.guards import Guards, alarm
from xlcarbon.convert.build.page import (
    HEADER_ROW,
    INPUT,
    MUTED,
    PLAIN,
    SECTION,
    STRONG,
    Formula,
    Page,
    input_format,
    reference,
)
from xlcarbon.equations import Period, Quantity, monitored
from xlcarbon.equations.units import GJ_PER_GCAL
from xlcarbon.models.boiler import MODEL, investment
from xlcarbon.models.boiler.investment import CREDITING_YEARS, INVESTMENT_YEAR, OPERATING_YEARS, Assumptions
from xlcarbon.models.boiler.published import chart_for
from xlcarbon.workbook.address import Cell, a1, column_letters

_CASH_FLOW = "Cash flow"
_YEARS = [INVESTMENT_YEAR, *OPERATING_YEARS]
_FIRST, _LAST = 3, 2 + len(_YEARS)
_YEAR_ROW, _HEAT_ROW, _COST_ROW = HEADER_ROW, HEADER_ROW + 1, HEADER_ROW + 2
_MONEY = "thousand EUR"
_FACTORS = {"capital": "Investment ×", "volume": "Heat ×", "cost": "Costs ×", "price": "ERU price ×"}
_CASES = {
    "Base case": {},
    "Higher investment": {"capital": 1.1},
    "Less heat sold": {"volume": 0.9},
    "Higher operating costs": {"cost": 1.1},
    "Lower ERU price": {"price": 0.9},
}
# Name, label, unit, the formula in the year of investment, and that of the later years. {row} is that row's
# cell of the same year, {row_before} that of the year before, and {row_so_far} the operating years up to it.
_ROWS = (
    ("sold", "Heat sold", "Gcal", None, "IF(invest_valid,{heat}*{volume},NA())"),
    ("income", "Income", _MONEY, None, "{sold}*invest_heat_tariff/invest_exchange_rate/1000"),
    ("costs", "Operating costs", _MONEY, None, "-{sold}*{heat_cost}*{cost}/invest_exchange_rate/1000"),
    (
        "assets",
        "Fixed assets at the year's end",
        _MONEY,
        "invest_investment*{capital}",
        "invest_investment*{capital}*MAX(0,1-({year}-{first_year})/invest_depreciation_years)",
    ),
    ("depreciation", "Depreciation", _MONEY, None, "{assets}-{assets_before}"),
    (
        "property_tax",
        "Property tax",
        _MONEY,
        None,
        "-({assets_before}*({year_before}>{first_year})+{assets})/2*invest_property_tax_rate/100",
    ),
    (
        "profit_tax",
        "Profit tax",
        _MONEY,
        None,
        "-({income}+{costs}+{depreciation}+{property_tax})*invest_profit_tax_rate/100",
    ),
    (
        "erus",
        "ERUs sold",
        "ERU",
        None,
        "IF({year}>invest_last_credited_year,0,({sold}*invest_gj_per_gcal+invest_old_pipe)*invest_oil_credit"
        "+invest_dump_credit*SUMPRODUCT(({sold_so_far}*invest_gj_per_gcal+invest_new_pipe)"
        "*EXP(-invest_dump_fading*({year}-{year_so_far}))))",
    ),
    (
        "without",
        "Cash flow without ERUs",
        _MONEY,
        "IF(invest_valid,-{assets},NA())",
        "{income}+{costs}+{property_tax}+{profit_tax}",
    ),
    ("with", "Cash flow with ERUs", _MONEY, "{without}", "{without}+{erus}*invest_eru_price*{price}/1000"),
)


def write_investment(book: Workbook) -> None:
    about = (
        "Section B.2 and Annex 2-3, on the document's own assumptions. It does not use the monitoring data."
    )
    page = Page(book, "Investment", "Investment analysis", about)
    rules = (
        "The rules are inferred from the printed results: a loss lowers the tax, and ERU revenue is untaxed."
    )
    flows = Page(book, _CASH_FLOW, "Cash flow of each case", rules)
    guards = Guards()
    _yearly_inputs(flows, guards)
    results = [f"{what} {option} ERUs" for option in ("without", "with") for what in ("NPV", "IRR")]
    page.headings(HEADER_ROW, ["Case", *results, *_FACTORS.values(), "Check"], range(2, 11))
    for index, (title, changes) in enumerate(_CASES.items()):
        _case(page, flows, guards, index, title, changes)
    row = HEADER_ROW + len(_CASES) + 1
    page.paragraph(row, f"NPV is in {_MONEY}, with {INVESTMENT_YEAR} undiscounted.", MUTED)
    row = _assumptions(page, guards, row + 2)
    page.put(row, 1, "All assumptions are valid")
    page.name_cells("invest_valid", page.put(row, 2, Formula(guards.all_pass(page.name))))
    alarm(page, a1(row, 2), "TRUE")
    page.finish()
    flows.finish((_HEAT_ROW, _FIRST))


def _amount(description: str, unit: str) -> Quantity:
    return monitored("amount", "", description, unit)


def _yearly_inputs(page: Page, guards: Guards) -> None:
    given = Assumptions()
    page.headings(_YEAR_ROW, ["Item", "Unit", *_YEARS, "Check"], range(_FIRST, _LAST + 2))
    rows = {
        _HEAT_ROW: ("Heat sales plan", "Gcal", given.heat),
        _COST_ROW: ("Cost", "RUR/Gcal", given.heat_cost),
    }
    for row, (label, unit, values) in rows.items():
        page.line(row, [label, unit, None])
        number_format = input_format(list(values.values()))
        cells = [
            page.put(row, _FIRST + _YEARS.index(year), values[year], INPUT, number_format) for year in values
        ]
        guards.add(page, row, _LAST + 1, _amount(label, unit), cells)


def _case(page: Page, flows: Page, guards: Guards, index: int, title: str, changes: dict[str, float]) -> None:
    row, top = HEADER_ROW + 1 + index, _COST_ROW + 2 + index * (len(_ROWS) + 2)
    page.put(row, 1, title)
    factors = {
        name: page.put(row, column, changes.get(name, 1), INPUT, "0.00")
        for column, name in enumerate(_FACTORS, 6)
    }
    guards.add(page, row, 6 + len(factors), _amount("Factor", "-"), list(factors.values()))
    flows.put(top, 1, title, SECTION)
    rows = _cash_flow(flows, top + 1, {name: reference(cell, fixed=True) for name, cell in factors.items()})
    for column, option in ((2, "without"), (4, "with")):
        first, second, last = (Cell(_CASH_FLOW, rows[option], each) for each in (_FIRST, _FIRST + 1, _LAST))
        npv = f"{reference(first)}+NPV(invest_discount_rate/100,{reference(second, last)})"
        page.put(row, column, Formula(npv), PLAIN, "#,##0.0")
        page.put(row, column + 1, Formula(f"IRR({reference(first, last)})"), PLAIN, "0.00%")


def _cash_flow(page: Page, top: int, factors: dict[str, str]) -> dict[str, int]:
    """Write one case, and return its rows by name."""
    rows = {name: row for row, (name, *_) in enumerate(_ROWS, top)}
    for name, label, unit, at_first, later in _ROWS:
        look = STRONG if name in ("without", "with") else PLAIN
        page.line(rows[name], [label, unit], look)
        for column in range(_FIRST, _LAST + 1):
            template = at_first if column == _FIRST else later
            formula = (
                Formula(template.format_map(factors | _references(rows, column)), 9999) if template else None
            )
            page.put(rows[name], column, formula, look, "#,##0" if unit != _MONEY else "#,##0.0")
    return rows


def _references(rows: dict[str, int], column: int) -> dict[str, str]:
    here, before, start = (column_letters(each) for each in (column, column - 1, _FIRST + 1))
    shared = {"year": f"${_YEAR_ROW}", "heat": f"${_HEAT_ROW}", "heat_cost": f"${_COST_ROW}"}
    texts = {"first_year": f"${column_letters(_FIRST)}${_YEAR_ROW}"}
    for name, row in (shared | rows).items():
        texts |= {name: f"{here}{row}", f"{name}_before": f"{before}{row}"}
        texts[f"{name}_so_far"] = f"${start}{row}:{here}{row}"
    return texts


def _assumptions(page: Page, guards: Guards, row: int) -> int:
    """Write the single inputs from this row on, and return the first free row."""
    given = Assumptions()
    printed = {
        each.name: (each.metadata["description"], each.metadata["unit"], getattr(given, each.name))
        for each in fields(given)
        if isinstance(getattr(given, each.name), int | float)
    }
    for title, values in {
        "Assumption": printed,
        "ERUs, from the registered parameters": _credit_terms(),
    }.items():
        page.headings(row, [title, "Value", "Unit", "Check"], (2, 4))
        for name, (label, unit, value) in values.items():
            row += 1
            page.line(row, [label, None, unit])
            cell = page.put(row, 2, value, INPUT, "General" if unit == "year" else input_format([value]))
            page.name_cells(f"invest_{name}", cell)
            guards.add(page, row, 4, _amount(label, unit), [cell])
        row += 2
    return row


def _credit_terms() -> dict[str, tuple[str, str, float]]:
    """The model's reductions are linear in the heat, so one year of it gives every coefficient."""
    year = Period(CREDITING_YEARS[0])
    months = (Period(year.year, month) for month in range(1, 13))
    data = {"heat_generation": {year: 100_000.0}, "new_losses": {year: investment.NEW_PIPELINE_LOSSES}}
    value = {
        name: steps[year].value
        for name, steps in MODEL.calculate(data | chart_for(months)).steps.items()
        if year in steps
    }
    return {
        "last_credited_year": ("Last year that earns ERUs", "year", CREDITING_YEARS[-1]),
        "gj_per_gcal": ("Size of a Gcal", "GJ", GJ_PER_GCAL),
        "old_pipe": ("Yearly allowance, old network", "GJ", value["old_losses"]),
        "new_pipe": ("Yearly allowance, new network", "GJ", investment.NEW_PIPELINE_LOSSES),
        "oil_credit": (
            "Credit for oil replaced",
            "ERU/GJ",
            value["fuel_oil_emissions"] / value["old_heat_supply"],
        ),
        "dump_credit": (
            "Credit for dumping avoided, first year",
            "ERU/GJ",
            value["dump_emissions"] / value["heat_supply"],
        ),
        "dump_fading": ("Yearly fading of that credit", "1/year", value["decay_rate"]),
    }
