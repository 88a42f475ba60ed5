"""A data file to fill in."""

import datetime

from xlcarbon.equations import DataError, Model, Period, Quantity
from xlcarbon.equations.periods import PeriodKind, parse_period
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.monitoring.assembly import months_of
from xlcarbon.monitoring.tables import Entry, Table

MAX_PERIODS = 600


def parse_span(text: str) -> list[Period]:
    """The periods of `2013`, `2013..2015` or `2013-01..2013-06`."""
    start, _, end = text.partition("..")
    first, last = parse_period(start), parse_period(end or start)
    if not first or not last or first.kind is not last.kind or last < first:
        raise DataError(f"--periods {text}: write FIRST..LAST, as in 2013..2015 or 2013-01..2013-06")
    periods = [first]
    while periods[-1] < last:
        periods.append(periods[-1].following())
    if len(periods) > MAX_PERIODS:
        raise DataError(f"--periods {text}: more than the limit of {MAX_PERIODS} periods")
    return periods


def template(model: Model, periods: list[Period] | None = None) -> tuple[list[str], list[Table]]:
    """The lines above the table, and the table: the inputs of the model's first route, without values."""
    periods = periods or (
        list(model.calculate().periods) if model.published else [Period(datetime.date.today().year)]
    )
    inputs = _inputs(model)
    if not periods[0].month and (
        model.period_kind is PeriodKind.MONTH or any(each.axis is Axis.MONTH for each in inputs)
    ):
        periods = months_of(model, periods)
    rows: list[list[Entry]] = []
    for quantity in inputs:
        registered = [
            quantity.registered_in(period.year) if quantity.default is None else quantity.default
            for period in periods
        ]
        rows.append([quantity.description, quantity.symbol, quantity.unit, *registered])
    head = [
        f"Monitoring data for model {model.id}: {model.title}",
        "Fill in each period. You may add or remove periods and change a unit. A blank is never "
        "taken for zero.",
    ]
    return head, [Table("", ["Parameter", "Symbol", "Unit", *map(str, periods)], rows, 3)]


def _inputs(model: Model) -> list[Quantity]:
    """What the reductions need by period, by each quantity's preferred equation."""
    other_routes = {route.given for route in model.routes[1:]}

    def leaves(name: str) -> set[str]:
        quantity, equations = model.glossary[name], model.equations_for(name)
        if quantity.role is Role.FIXED:
            return {name} if quantity.axis is Axis.PERIOD else set()
        if not equations:
            return {name}
        below = {leaf for each in equations[0].inputs for leaf in leaves(each)}
        return {name} if quantity.role is Role.MONITORED and below & other_routes else below

    needed = leaves(model.reductions)
    return [quantity for name, quantity in model.glossary.items() if name in needed]
