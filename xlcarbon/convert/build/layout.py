"""Which values of a calculation a workbook shows, and in which cell each stands."""

from collections.abc import Iterator

from xlcarbon.convert.build.page import HEADER_ROW
from xlcarbon.equations import Calculation, Equation, Period
from xlcarbon.equations.calculation import Step
from xlcarbon.equations.function import Argument, Take
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.udf.identifiers import identifiers
from xlcarbon.workbook.address import Cell

SUMMARY, INPUTS, MONTHLY, PARAMETERS, CALCULATION = (
    "Summary",
    "Inputs",
    "Monthly",
    "Parameters",
    "Calculation",
)
FIRST_ROW = HEADER_ROW + 1
# Under the three rows of description, symbol and unit, on the sheets whose periods run down.
FIRST_ROW_DOWN = HEADER_ROW + 3
# After the columns of description, symbol and unit; Calculation also has one of equation numbers.
VALUE_COLUMN, RESULT_COLUMN = 4, 5
VALID, TOTAL, CLAIMED = "inputs_valid", "total_reductions", "rounded_reductions"


class Layout:
    """Only what a result rests on is shown, so that no cell looks like an input and changes nothing."""

    def __init__(self, calculation: Calculation) -> None:
        self.calculation, self.model, self.periods = calculation, calculation.model, calculation.periods
        self.steps = _shown(calculation)
        glossary = self.model.glossary
        self.names = dict(zip(glossary, identifiers([VALID, TOTAL, CLAIMED, *glossary])[3:], strict=True))
        self.parameters = [name for name in self.steps if self._is_constant(name)]
        self.monthly = [name for name in self.steps if glossary[name].axis is Axis.MONTH]
        self.months = sorted({month for name in self.monthly for month in self.steps[name]})
        by_period = [name for name in self.steps if name not in self.parameters and name not in self.monthly]
        self.inputs = [
            name for name in by_period if not all(step.equation for step in self.own(name).values())
        ]
        self.results = self._in_order(
            [name for name in by_period if name == self.model.reductions or self.equations(name)]
        )
        # The sheet of each equation that adds up earlier years.
        over_years = [each for name in self.results for each in self.equations(name) if histories(each)]
        self.history_sheets = {
            equation: f"Decay {index}" if index > 1 else "Decay"
            for index, equation in enumerate(over_years, 1)
        }

    def own(self, name: str) -> dict[Period, Step]:
        """The quantity's values in the periods of the calculation, without its earlier history."""
        return {period: self.steps[name][period] for period in self.periods if period in self.steps[name]}

    def equations(self, name: str) -> list[Equation]:
        steps = self.steps[name] if name in self.monthly else self.own(name)
        return list(dict.fromkeys(step.equation for step in steps.values() if step.equation))

    def cell(self, name: str, period: Period) -> Cell:
        """The cell that formulas read this value from."""
        if name in self.parameters:
            return Cell(PARAMETERS, FIRST_ROW + self.parameters.index(name), VALUE_COLUMN)
        if name in self.monthly:
            return Cell(MONTHLY, FIRST_ROW_DOWN + self.months.index(period), 2 + self.monthly.index(name))
        if period not in self.periods:
            first = next(each for each in self.history_sheets if name in histories(each))
            return self.history_cell(first, name, period)
        if name in self.results:
            return Cell(
                CALCULATION, FIRST_ROW + self.results.index(name), RESULT_COLUMN + self.periods.index(period)
            )
        return self.input_cell(name, period)

    def input_cell(self, name: str, period: Period) -> Cell:
        return Cell(INPUTS, FIRST_ROW + self.inputs.index(name), VALUE_COLUMN + self.periods.index(period))

    def total_cell(self, name: str) -> Cell:
        return Cell(CALCULATION, FIRST_ROW + self.results.index(name), RESULT_COLUMN + len(self.periods))

    def uses(self, equation: Equation) -> dict[Period, Step]:
        return {
            period: step for period, step in self.own(equation.result).items() if step.equation is equation
        }

    def history_years(self, equation: Equation) -> tuple[Period, ...]:
        last = list(self.uses(equation).values())[-1]
        return (last.inputs or {})[histories(equation)[0]]

    def history_cell(self, equation: Equation, name: str | None, year: Period) -> Cell:
        """On the equation's own sheet: a year's value of the history `name`, or for None the year itself."""
        column = 1 if name is None else 2 + histories(equation).index(name)
        return Cell(
            self.history_sheets[equation], FIRST_ROW_DOWN + self.history_years(equation).index(year), column
        )

    def triangle_total(self, equation: Equation, period: Period) -> Cell:
        column = 2 + len(histories(equation)) + list(self.uses(equation)).index(period)
        return Cell(self.history_sheets[equation], FIRST_ROW_DOWN + len(self.history_years(equation)), column)

    def unused(self) -> Iterator[str]:
        """The monitored quantities that were given, but that no result rests on."""
        for name, steps in self.calculation.steps.items():
            given = not all(step.equation for step in steps.values())
            if given and name not in self.steps and self.model.glossary[name].role is Role.MONITORED:
                yield name

    def _is_constant(self, name: str) -> bool:
        steps = self.steps[name].values()
        return (
            self.model.glossary[name].axis is Axis.CONSTANT
            and len({(step.value, step.equation) for step in steps}) == 1
            and not any(each.is_series or not each.quantity for step in steps for each in _arguments(step))
            and all(self._is_constant(source) for step in steps for source in step.inputs or ())
        )

    def _in_order(self, names: list[str]) -> list[str]:
        """The glossary's order, except that nothing stands above what it is calculated from."""
        ordered: list[str] = []
        # A quantity may rest on its own value of the year before.
        pending = set(names)

        def place(name: str) -> None:
            if name in pending:
                pending.remove(name)
                for equation in self.equations(name):
                    for source in sorted(set(equation.inputs) & set(names), key=names.index):
                        place(source)
                ordered.append(name)

        for name in sorted(names, key=lambda name: self.model.glossary[name].role is not Role.CALCULATED):
            place(name)
        return ordered


def histories(equation: Equation) -> list[str]:
    return [argument.name for argument in equation.arguments if argument.take is Take.HISTORY]


def _arguments(step: Step) -> tuple[Argument, ...]:
    return step.equation.arguments if step.equation else ()


def _shown(calculation: Calculation) -> dict[str, dict[Period, Step]]:
    """The reductions, the rows of the report's tables, and all that they rest on.

    A model without tables shows all its results. An earlier year's value is taken as given.
    """
    glossary, own = calculation.model.glossary, set(calculation.periods)
    tabled = {name for names in calculation.model.plan.tables.values() for name in names}
    results = {
        name
        for name, quantity in glossary.items()
        if quantity.axis is Axis.PERIOD and (name in tabled if tabled else quantity.role is Role.CALCULATED)
    }
    # No result rests on a stock's last year, but its row would look broken without it.
    arguments = (each for equation in calculation.model.equations for each in equation.arguments)
    results |= {each.name for each in arguments if each.take is Take.PREVIOUS}
    pending = [
        (name, period)
        for name, steps in calculation.steps.items()
        if name == calculation.model.reductions or name in results
        for period in own & set(steps)
    ]
    found = set(pending)
    while pending:
        name, period = pending.pop()
        if period in own or glossary[name].axis is Axis.MONTH:
            inputs = calculation.steps[name][period].inputs or {}
            fresh = {(source, each) for source, periods in inputs.items() for each in periods} - found
            found |= fresh
            pending += fresh
    # A standstill's results rest on nothing, but its zero readings are the evidence for it.
    for name in {name for name, _ in found if glossary[name].role is Role.MONITORED}:
        steps = calculation.steps[name]
        found.update((name, period) for period in own & set(steps) if not steps[period].equation)
    shown = {
        name: {period: step for period, step in steps.items() if (name, period) in found}
        for name, steps in calculation.steps.items()
    }
    return {name: steps for name, steps in shown.items() if steps}
