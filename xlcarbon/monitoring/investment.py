"""The boiler project's investment analysis with changed assumptions, as tables and as JSON."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, fields, replace
from typing import Any

from xlcarbon.equations import DataError
from xlcarbon.equations.declaration import suggestion
from xlcarbon.equations.units import conversion_factor
from xlcarbon.models.boiler.investment import Analysis, Assumptions
from xlcarbon.models.boiler.screening import Estimate
from xlcarbon.monitoring.overrides import parse_typed
from xlcarbon.monitoring.summary import SCHEMA
from xlcarbon.monitoring.tables import Entry, Table

_MONEY = "thousand EUR"


def parse_assumptions(settings: Iterable[str]) -> Assumptions:
    """The document's assumptions with each `name=value` or `name@year=value` applied."""
    assumptions = Assumptions()
    units = {each.name: each.metadata["unit"] for each in fields(Assumptions)}
    for setting in sorted(settings, key=lambda text: "@" in text):
        try:
            target, equals, text = setting.partition("=")
            name, at, year = target.strip().partition("@")
            if not equals or name not in units:
                raise DataError(f"write name=value with one of {', '.join(units)}{suggestion(name, units)}")
            number, unit = parse_typed(text)
            factor = conversion_factor(unit or units[name], units[name])
            if factor is None:
                raise DataError(f"cannot convert {unit!r} to {units[name]}")
            if units[name] == "%" and not unit and 0 < number < 1:
                raise DataError(f"write {number:g}% or {number * 100:g}%")
            old: Any = getattr(assumptions, name)
            if at and not (isinstance(old, Mapping) and year in map(str, old)):
                raise DataError("only heat and heat_cost are set by year, from 2008 to 2022")
            new: Any = number * factor
            if isinstance(old, Mapping):
                new = {**old, **dict.fromkeys([int(year)] if at else old, new)}
            assumptions = replace(assumptions, **{name: new})
        except DataError as error:
            raise DataError(f"--set {setting}: {error}") from None
    return assumptions


def changed_assumptions(assumptions: Assumptions) -> list[str]:
    published = Assumptions()
    return [
        each.name
        for each in fields(Assumptions)
        if getattr(assumptions, each.name) != getattr(published, each.name)
    ]


def investment_tables(cases: Mapping[str, Analysis], screening: Iterable[Estimate]) -> list[Table]:
    """The first case is the base."""
    base = next(iter(cases.values()))
    return [_assumptions(base.assumptions), _cash_flow(base), _screening(screening), _returns(cases)]


def investment_json(cases: Mapping[str, Analysis], screening: Iterable[Estimate]) -> dict[str, Any]:
    return {
        "schema": SCHEMA,
        "model": "boiler",
        "currency": _MONEY,
        "changed": changed_assumptions(next(iter(cases.values())).assumptions),
        "cases": [{"case": title, **asdict(analysis)} for title, analysis in cases.items()],
        "screening": [asdict(estimate) for estimate in screening],
    }


def _assumptions(given: Assumptions) -> Table:
    changed = changed_assumptions(given)
    rows: list[list[Entry]] = [
        [
            each.metadata["description"],
            each.name,
            each.metadata["unit"],
            value,
            "changed" * (each.name in changed),
        ]
        for each in fields(given)
        if not isinstance(value := getattr(given, each.name), Mapping)
    ]
    return Table("Assumptions", ["Parameter", "Name", "Unit", "Value", "Note"], rows, 3, [2] * len(rows))


def _cash_flow(base: Analysis) -> Table:
    given = base.assumptions
    lines: list[tuple[str, str, Iterable[float | None]]] = [
        ("Heat supply to end-users", "Gcal", map(given.heat.get, base.years)),
        ("Cost of heat supply", "RUR/Gcal", map(given.heat_cost.get, base.years)),
        ("Income from heat", _MONEY, base.income),
        ("Operating costs", _MONEY, base.costs),
        ("Depreciation", _MONEY, base.depreciation),
        ("Value of fixed assets", _MONEY, base.fixed_assets),
        ("Property tax", _MONEY, base.property_tax),
        ("Profit tax", _MONEY, base.profit_tax),
        ("Net cash flow without ERUs", _MONEY, base.without_erus.cash_flow),
        ("Accumulated without ERUs", _MONEY, base.without_erus.accumulated),
        ("ERUs", "tCO2e", base.erus),
        ("Net cash flow with ERUs", _MONEY, base.with_erus.cash_flow),
        ("Accumulated with ERUs", _MONEY, base.with_erus.accumulated),
    ]
    rows: list[list[Entry]] = [[label, unit, *values] for label, unit, values in lines]
    decimals = [0 if unit in ("Gcal", "tCO2e") else 2 for _, unit, _ in lines]
    return Table("Cash flow (Annex 2-3)", ["Parameter", "Unit", *map(str, base.years)], rows, 2, decimals)


def _returns(cases: Mapping[str, Analysis]) -> Table:
    rows: list[list[Entry]] = []
    for title, analysis in cases.items():
        options = (analysis.without_erus, analysis.with_erus)
        rows.append([title, f"NPV, {_MONEY}", *(option.npv for option in options)])
        rows.append(["", "IRR, %", *("none" if option.irr is None else option.irr for option in options)])
    header = ["Case", "Figure", "Without ERUs", "With ERUs"]
    return Table("NPV and IRR (Tables B.2-1 and B.2-2)", header, rows, 2, [0, 2] * len(cases))


def _screening(estimates: Iterable[Estimate]) -> Table:
    rows: list[list[Entry]] = [[each.source, each.tco2e, each.basis] for each in estimates]
    title = "Sources left out of the project boundary, in a full year of the forecast (section B.3)"
    return Table(title, ["Emissions added", "tCO2e", "Basis"], rows, 1, [0] * len(rows))
