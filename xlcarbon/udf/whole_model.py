"""A whole model as one function of a table of monitoring data."""

import datetime
from collections.abc import Sequence
from typing import Any

from xlcarbon.equations import Calculation, DataError, Model, Period, Quantity
from xlcarbon.equations.calculation import Origin
from xlcarbon.equations.periods import LAST_YEAR, PeriodKind, parse_period
from xlcarbon.equations.quantity import Axis
from xlcarbon.udf.function import Parameter, SheetFunction, prefix
from xlcarbon.udf.registered import Spellings
from xlcarbon.udf.values import NA, NUM, OMITTED, VALUE, FunctionError, Grid, Result, grid, is_blank, text

_TABLE = Parameter(
    "table",
    "Monitoring data with their headings: periods across or down, quantities by name or printed symbol, "
    "in the model's units.",
    series=True,
)
_QUANTITY = Parameter(
    "quantity", "The name or symbol of one result, to get only its numbers by period.", optional=True
)
SERIAL_EPOCH = datetime.datetime(1899, 12, 30)
# From 1950 to 2199, which no year and no measured heading is mistaken for.
_SERIAL_DATES = range(18_264, 109_575)


def model_function(model: Model) -> SheetFunction:
    spellings = Spellings(model.glossary.values())

    def run(table: object, wanted: object) -> Result:
        cells = grid(table)
        down = not any(map(_period, cells[0][1:]))
        data, periods = _read(model, spellings, _transposed(cells) if down else cells)
        try:
            calculation = model.calculate(data, periods=periods)
        except DataError as error:
            raise FunctionError(NUM, str(error)) from None
        if wanted is OMITTED:
            rows = _results(calculation)
        else:
            quantity = spellings.get(text(wanted, _QUANTITY.name), f"quantity of {model.id}")
            rows = [_values(calculation, quantity.name)]
        return _transposed(rows) if down else rows

    description = f"Every result of {model.id} by period, from a table of monitoring data."
    return SheetFunction(f"{prefix(model)}MODEL", description, (_TABLE, _QUANTITY), run, model)


def _transposed(cells: Grid) -> list[list[Any]]:
    return [list(line) for line in zip(*cells, strict=True)]


def _period(heading: object) -> Period | None:
    if isinstance(heading, int | float) and heading > LAST_YEAR:
        is_date = _SERIAL_DATES.start <= heading < _SERIAL_DATES.stop
        return parse_period(SERIAL_EPOCH + datetime.timedelta(days=heading)) if is_date else None
    return parse_period(heading)


def _columns(cells: Grid) -> dict[Period, int]:
    """The column of each period. Labels come before the first; after it, only a total may be no period."""
    columns: dict[Period, int] = {}
    for column, heading in list(enumerate(cells[0]))[1:]:
        period = _period(heading)
        if period in columns:
            raise FunctionError(VALUE, f"the table has {period} twice")
        if period:
            columns[period] = column
        elif str(heading).strip().casefold() != "total" and any(
            isinstance(row[column], float | int) or (columns and not is_blank(row[column])) for row in cells
        ):
            raise FunctionError(VALUE, f"the heading {str(heading or '')[:40]!r} is not a period")
    if not columns:
        raise FunctionError(VALUE, "the table needs periods in its first row or its first column")
    return columns


def _read(model: Model, spellings: Spellings, cells: Grid) -> tuple[dict[str, Any], list[Period]]:
    columns = _columns(cells)
    labels = min(columns.values())
    yearly = model.period_kind is PeriodKind.YEAR
    data: dict[str, Any] = {}
    for row in cells[1:]:
        if all(map(is_blank, row)):
            continue
        quantity = _quantity(model, spellings, cells[0][:labels], row[:labels])
        if quantity.name in data:
            raise FunctionError(VALUE, f"the table has {quantity.name} twice")
        parameter = Parameter(quantity.name, "", quantity=quantity)
        data[quantity.name] = {
            period: parameter.number(row[column], f" in {period}")
            for period, column in columns.items()
            # Where years and months share a table, each quantity is blank under the other kind.
            if not (yearly and is_blank(row[column]) and bool(period.month) != (quantity.axis is Axis.MONTH))
        }
        if not data[quantity.name]:
            raise FunctionError(VALUE, f"{quantity.name} is blank")
    return data, sorted({Period(period.year) if yearly else period for period in columns})


def _quantity(model: Model, spellings: Spellings, headings: Sequence[Any], labels: Sequence[Any]) -> Quantity:
    stated = {str(heading).strip().casefold(): label for heading, label in zip(headings, labels, strict=True)}
    names = [label.strip() for label in labels if isinstance(label, str) and label != stated.get("unit")]
    if not any(names):
        raise FunctionError(VALUE, "the table has values without the name of their quantity")
    quantity = next(filter(None, map(spellings.find, names)), None)
    quantity = quantity or spellings.get(names[0], f"quantity of {model.id}")
    unit = stated.get("unit")
    if not is_blank(unit) and str(unit).strip() != quantity.unit:
        raise FunctionError(VALUE, f"{quantity.name} must be in {quantity.unit}, not {str(unit)[:40]}")
    return quantity


def _values(calculation: Calculation, name: str) -> list[float]:
    steps = calculation.steps.get(name, {})
    if absent := [period for period in calculation.periods if period not in steps]:
        raise FunctionError(NA, f"the table does not lead to one value of {name} for {absent[0]}")
    return [float(steps[period].value) for period in calculation.periods]


def _results(calculation: Calculation) -> list[list[Any]]:
    periods = calculation.periods
    headings = [str(period) if period.month else float(period.year) for period in periods]
    rows: list[list[Any]] = [["Quantity", "Symbol", "Unit", "Equation", *headings, "Total"]]
    for name, steps in calculation.steps.items():
        own = [steps[period] for period in periods if period in steps]
        if len(own) == len(periods) and any(step.origin is Origin.CALCULATED for step in own):
            quantity, values = calculation.model.glossary[name], _values(calculation, name)
            equations = ", ".join(dict.fromkeys(step.equation.label for step in own if step.equation))
            total = sum(values) if quantity.additive else ""
            rows.append([name, quantity.symbol, quantity.unit, equations, *values, total])
    return rows
