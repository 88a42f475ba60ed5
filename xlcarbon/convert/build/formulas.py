"""The formula of each calculated cell, in each of the three styles."""

from collections.abc import Mapping
from enum import StrEnum

from xlcarbon.convert.build.layout import VALID, Layout, histories
from xlcarbon.convert.build.page import Formula, reference
from xlcarbon.equations import Equation, Period
from xlcarbon.equations.calculation import Step
from xlcarbon.equations.expression import Expression
from xlcarbon.equations.function import Take
from xlcarbon.equations.render import to_formula
from xlcarbon.udf import function_table
from xlcarbon.udf.decay_table import Decay, as_decay
from xlcarbon.udf.lambdas import provided, range_conditions
from xlcarbon.workbook.address import Cell, column_letters


class Style(StrEnum):
    PLAIN = "plain"
    UDF = "udf"
    LAMBDA = "lambda"


class Formulas:
    def __init__(self, layout: Layout, style: Style) -> None:
        self.layout, self.style = layout, style
        self.functions = function_table([layout.model])

    def number(self, equation: Equation) -> str:
        """The printed number to cite. Of two, it is that of the section which the route follows."""
        route = self.layout.calculation.route
        cited = [each for each in equation.numbers if route and each.partition("-")[0] in route.description]
        return (cited or equation.numbers or [""])[0]

    def excel_name(self, equation: Equation) -> str:
        names = self.layout.model.excel_names(equation)
        function = self.functions[
            names[equation.numbers.index(self.number(equation)) if equation.numbers else 0]
        ]
        return function.dotted_name if self.style is Style.LAMBDA else function.name

    def of(self, name: str, period: Period) -> Formula:
        layout, step = self.layout, self.layout.steps[name][period]
        here, equation = layout.cell(name, period).sheet, step.equation
        if equation is None:
            link = reference(layout.input_cell(name, period))
            return Formula(provided([VALID], link, "NA()"), step.value)
        if equation in layout.history_sheets and as_decay(equation):
            return Formula(reference(layout.triangle_total(equation, period)), step.value)
        texts = self._arguments(equation, step, period, here)
        return Formula(self._text(equation, equation.expression, texts), step.value)

    def share(self, decay: Decay, period: Period, deposited: Period) -> str:
        """What one year's deposit gives in one period: a cell of the triangle."""
        layout, equation = self.layout, decay.equation
        top = layout.history_cell(equation, None, layout.history_years(equation)[0])
        texts = self._arguments(equation, layout.steps[equation.result][period], period, top.sheet)
        for argument in equation.arguments:
            if argument.is_series:
                cell = layout.history_cell(equation, argument.quantity, deposited)
                texts[argument.name] = f"${reference(cell, here=cell.sheet)}"
        texts[decay.year] = f"{column_letters(layout.triangle_total(equation, period).column)}${top.row - 1}"
        return self._text(equation, decay.term, texts)

    def _text(self, equation: Equation, tree: Expression, texts: Mapping[str, str]) -> str:
        if self.style is not Style.PLAIN:
            function = self.functions[self.layout.model.excel_names(equation)[0]]
            return (
                f"{self.excel_name(equation)}({','.join(texts[each.name] for each in function.parameters)})"
            )
        formula = to_formula(tree, texts)
        # The functions check their own arguments and results. A plain formula must ask.
        conditions = [VALID] if self._reads_an_input(equation) else []
        conditions += range_conditions(self.layout.model.glossary[equation.result].valid, formula, formula)
        return provided(conditions, formula, "NA()")

    def _reads_an_input(self, equation: Equation) -> bool:
        return any(name not in self.layout.results for name in equation.inputs) or bool(histories(equation))

    def _arguments(self, equation: Equation, step: Step, period: Period, here: str) -> dict[str, str]:
        layout, taken = self.layout, step.inputs or {}
        texts = {}
        for argument in equation.arguments:
            if argument.take is Take.YEAR:
                texts[argument.name] = str(period.year)
            elif argument.take in (Take.HISTORY, Take.YEARS):
                years = taken[histories(equation)[0]]
                first, last = (
                    layout.history_cell(equation, argument.quantity, years[end]) for end in (0, -1)
                )
                texts[argument.name] = reference(first, last, here=here, fixed=True)
            elif argument.name not in taken:
                texts[argument.name] = "0"  # The year before the first.
            elif argument.name in layout.parameters:
                texts[argument.name] = layout.names[argument.name]
            else:
                cells: list[Cell] = [layout.cell(argument.name, each) for each in taken[argument.name]]
                texts[argument.name] = reference(cells[0], cells[-1], here=here, fixed=argument.is_series)
        return texts
