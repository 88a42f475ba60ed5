"""Results laid out as the reports print them: a row for each quantity, a column for each period."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from xlcarbon.equations import Calculation, Period, Quantity
from xlcarbon.equations.calculation import Origin, Step
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.monitoring.report import Report

Entry = str | float | None


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    # How many columns name a row. They are repeated when a wide table is split.
    stubs: int = 1
    # The decimals to show in each row; by default, as many as its numbers need.
    decimals: Sequence[int | None] = ()

    def decimals_of(self, index: int) -> int:
        if index < len(self.decimals) and (chosen := self.decimals[index]) is not None:
            return chosen
        numbers = [abs(each) for each in self.rows[index] if isinstance(each, int | float) and each]
        # Five significant digits of the smallest, and no zeros that say nothing.
        most = max(0, min(9, 4 - int(f"{min(numbers, default=1):e}".partition("e")[2])))
        return next(
            places
            for places in range(most + 1)
            if all(round(each, places) == round(each, most) for each in numbers)
        )


def report_tables(report: Report, *, everything: bool = False) -> list[Table]:
    """The monitored data, the document's own tables and the comparison; or else every quantity."""
    calculation = report.calculation
    model, known = calculation.model, [calculation.model.glossary[name] for name in calculation.steps]
    by_period = [each for each in known if each.axis is Axis.PERIOD]
    inputs = [
        each.name
        for each in by_period
        if each.role is Role.MONITORED
        and _origins(calculation, each) != {Origin.CALCULATED}
        and (each.default is None or _origins(calculation, each) != {Origin.ASSUMED})
    ]
    layout: dict[str, Sequence[str]] = {"Monitored data": inputs}
    if everything or not model.plan.tables:
        layout["Calculation"] = [each.name for each in by_period if each.name not in inputs]
    else:
        layout |= model.plan.tables
    tables = [_by_period(calculation, title, names) for title, names in layout.items()]
    if everything:
        tables[1:1] = [
            _monthly(calculation, [each for each in known if each.axis is Axis.MONTH]),
            _parameters(calculation),
        ]
    return [table for table in (*tables, _comparison(calculation)) if table.rows]


def basis(calculation: Calculation, name: str, periods: Iterable[Period]) -> str:
    """Which equations gave a quantity in these periods, or else where it came from."""
    steps = (step for period in periods if (step := calculation.steps[name].get(period)))
    return ", ".join(dict.fromkeys(_cite(step) for step in steps))


def _cite(step: Step) -> str:
    return "/".join(step.equation.numbers) or step.equation.name if step.equation else step.origin.value


def _origins(calculation: Calculation, quantity: Quantity) -> set[Origin]:
    return {step.origin for step in calculation.steps[quantity.name].values()}


def _stub(quantity: Quantity) -> list[Entry]:
    return [quantity.description, quantity.symbol, quantity.unit]


def _by_period(calculation: Calculation, title: str, names: Sequence[str]) -> Table:
    periods, rows, decimals = calculation.periods, [], []
    for quantity in (calculation.model.glossary[name] for name in names if name in calculation.steps):
        values = [calculation[quantity.name].get(period) for period in periods]
        total = calculation.total(quantity.name) if quantity.additive and None not in values else None
        rows.append([*_stub(quantity), *values, total, basis(calculation, quantity.name, periods)])
        whole = quantity.additive and Origin.CALCULATED in _origins(calculation, quantity)
        largest = max(abs(each or 0) for each in values)
        decimals.append(None if not whole or largest < 1 else 0 if largest >= 50 else 2)
    return Table(
        title, ["Parameter", "Symbol", "Unit", *map(str, periods), "Total", "Source"], rows, 3, decimals
    )


def _monthly(calculation: Calculation, quantities: list[Quantity]) -> Table:
    series = [calculation[each.name] for each in quantities]
    months = sorted({month for values in series for month in values})
    rows: list[list[Entry]] = [[str(month), *(values.get(month) for values in series)] for month in months]
    return Table("Monthly data", ["Month", *(f"{each.symbol} [{each.unit}]" for each in quantities)], rows)


def _parameters(calculation: Calculation) -> Table:
    rows: list[list[Entry]] = []
    for name, steps in calculation.steps.items():
        quantity = calculation.model.glossary[name]
        if quantity.axis is not Axis.CONSTANT:
            continue
        varies = len({step.value for step in steps.values()}) > 1
        for period in list(steps) if varies else list(steps)[:1]:
            source = (
                quantity.source
                if steps[period].origin is Origin.REGISTERED
                else basis(calculation, name, [period])
            )
            rows.append([*_stub(quantity), steps[period].value, str(period) if varies else "all", source])
    return Table("Parameters", ["Parameter", "Symbol", "Unit", "Value", "Periods", "Source"], rows, 3)


def _comparison(calculation: Calculation) -> Table:
    model = calculation.model
    reductions, unit = calculation[model.reductions], model.glossary[model.reductions].unit
    periods = [period for period in calculation.periods if period in model.plan.estimate]
    expected, actual = (
        [values[period] for period in periods] for values in (model.plan.estimate, reductions)
    )
    pairs = list(zip([*actual, sum(actual)], [*expected, sum(expected)], strict=True))
    rows: list[list[Entry]] = [
        ["Design estimate", "", unit, *(estimate for _, estimate in pairs)],
        ["This calculation", "", unit, *(ours for ours, _ in pairs)],
        ["Difference", "", unit, *(ours - estimate for ours, estimate in pairs)],
        [
            "Difference",
            "",
            "%",
            *(100 * (ours / estimate - 1) if estimate else None for ours, estimate in pairs),
        ],
    ]
    header = ["Parameter", "Symbol", "Unit", *map(str, periods), "Total"]
    return Table("Comparison with the design document", header, rows if periods else [], 3, (0, 0, 0, 1))
