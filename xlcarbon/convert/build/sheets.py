"""The sheets of inputs, parameters and results."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from openpyxl import Workbook

from xlcarbon.convert.build.formulas import Formulas
from xlcarbon.convert.build.guards import Guards
from xlcarbon.convert.build.layout import (
    CALCULATION,
    FIRST_ROW,
    FIRST_ROW_DOWN,
    INPUTS,
    MONTHLY,
    PARAMETERS,
    RESULT_COLUMN,
    TOTAL,
    VALUE_COLUMN,
    Layout,
    histories,
)
from xlcarbon.convert.build.page import (
    CHANGED,
    HEADER_ROW,
    INPUT,
    MUTED,
    PLAIN,
    STRONG,
    Formula,
    Look,
    Page,
    input_format,
    period_heading,
    reference,
    result_format,
)
from xlcarbon.equations import Equation, Period, Quantity
from xlcarbon.equations.calculation import Origin, Step
from xlcarbon.equations.quantity import Role
from xlcarbon.equations.render import number_text, to_text
from xlcarbon.monitoring import Note
from xlcarbon.udf.decay_table import Decay, as_decay
from xlcarbon.workbook.address import Cell

_FOOT = replace(MUTED, right=True)
_SEE_NOTES = "see the notes on Summary"
_LABELS = ("Quantity", "Symbol", "Unit")


@dataclass
class Sheets:
    book: Workbook
    layout: Layout
    formulas: Formulas
    notes: Sequence[Note]
    # The source of the monitored values.
    measured: str
    guards: Guards = field(default_factory=Guards)

    def write(self) -> None:
        self._inputs()
        if self.layout.monthly:
            self._monthly()
        self._parameters()
        self._calculation()
        for equation in self.layout.history_sheets:
            self._history(equation)
        self._equations()

    def _quantities(self, names: Iterable[str], start: int = FIRST_ROW) -> Iterable[tuple[int, Quantity]]:
        return enumerate((self.layout.model.glossary[name] for name in names), start)

    def _numbers(self, name: str) -> str:
        return ", ".join(filter(None, map(self.formulas.number, self.layout.equations(name))))

    def _substituted(self, name: str) -> bool:
        """Whether a rule or the user replaced some of its readings. Such a note starts with the name."""
        return any(
            note.kind in ("gap", "override") and note.message.startswith(f"{name} ") for note in self.notes
        )

    def _inputs(self) -> None:
        layout = self.layout
        page = Page(
            self.book, INPUTS, "Monitoring data", "Shaded cells are inputs. Every result follows them."
        )
        after = VALUE_COLUMN + len(layout.periods)
        headings = [*_LABELS, *map(period_heading, layout.periods), "Check", "Valid range", "Source"]
        page.headings(HEADER_ROW, headings, range(VALUE_COLUMN, after + 1))
        for row, quantity in self._quantities(layout.inputs):
            given = {period: step for period, step in layout.own(quantity.name).items() if not step.equation}
            page.line(row, [*_labels(quantity), *[None] * len(layout.periods)])
            cells = _put_inputs(
                page, quantity, {layout.input_cell(quantity.name, each): each for each in given}, given
            )
            self.guards.add(page, row, after, quantity, cells)
            page.line(row, [quantity.valid_text, _source(quantity, given, self.measured)], MUTED, after + 1)
            if self._substituted(quantity.name):
                page.put(row, after + 2, f"{_source(quantity, given, self.measured)}; {_SEE_NOTES}", CHANGED)
            if quantity.name not in layout.results:
                page.name_cells(layout.names[quantity.name], cells[0], cells[-1])
        page.finish((FIRST_ROW, VALUE_COLUMN))

    def _monthly(self) -> None:
        layout = self.layout
        page = Page(
            self.book, MONTHLY, "Monthly data", "Shaded cells are inputs; their checks are at the foot."
        )
        foot = FIRST_ROW_DOWN + len(layout.months)
        _headings_down(page, "Month", [layout.model.glossary[name] for name in layout.monthly])
        for row, month in enumerate(layout.months, FIRST_ROW_DOWN):
            page.put(row, 1, period_heading(month))
        for offset, label in enumerate(("Check", "Valid range", "Equation"), 1):
            page.line(foot + offset, [label, *[None] * len(layout.monthly)], MUTED)
        for column, quantity in self._quantities(layout.monthly, 2):
            steps = layout.steps[quantity.name]
            places = {layout.cell(quantity.name, month): month for month in steps}
            given = {cell: month for cell, month in places.items() if not steps[month].equation}
            if given:
                self.guards.add(page, foot + 1, column, quantity, _put_inputs(page, quantity, given, steps))
                page.put(foot + 2, column, quantity.valid_text, _FOOT)
            if self._substituted(quantity.name):
                page.put(foot + 4, column, _SEE_NOTES, CHANGED)
            self._put_results(
                page, quantity.name, [month for cell, month in places.items() if cell not in given]
            )
            page.put(foot + 3, column, self._numbers(quantity.name), _FOOT)
            page.name_cells(layout.names[quantity.name], min(places), max(places))
        page.finish((FIRST_ROW_DOWN, 2))

    def _parameters(self) -> None:
        layout = self.layout
        subtitle = "The same in every period. Formulas call each by the name beside it."
        page = Page(self.book, PARAMETERS, "Parameters", subtitle)
        headings = [*_LABELS, "Value", "Check", "Status", "Name", "Source"]
        page.headings(HEADER_ROW, headings, range(VALUE_COLUMN, VALUE_COLUMN + 2))
        for row, quantity in self._quantities(layout.parameters):
            period, step = next(iter(layout.steps[quantity.name].items()))
            cell = layout.cell(quantity.name, period)
            page.line(row, [*_labels(quantity), None, None])
            if step.equation:
                self._put_results(page, quantity.name, [period])
                source = f"Calculated from {', '.join(step.equation.inputs)}"
            else:
                _put_inputs(page, quantity, {cell: period}, {period: step})
                self.guards.add(page, row, VALUE_COLUMN + 1, quantity, [cell])
                monitored = quantity.role is Role.MONITORED
                source = _source(quantity, {period: step}, self.measured) if monitored else quantity.source
            page.put(row, VALUE_COLUMN + 2, _status(quantity, cell, period))
            page.line(row, [layout.names[quantity.name], source], MUTED, VALUE_COLUMN + 3)
            page.name_cells(layout.names[quantity.name], cell)
        page.finish((FIRST_ROW, 2))

    def _calculation(self) -> None:
        layout = self.layout
        subtitle = "Full precision throughout. The sheet Equations gives each equation in symbols."
        page = Page(self.book, CALCULATION, "Calculation", subtitle)
        after = RESULT_COLUMN + len(layout.periods)
        headings = [*_LABELS, "Equation", *map(period_heading, layout.periods), "Total"]
        page.headings(HEADER_ROW, headings, range(RESULT_COLUMN, after + 1))
        for row, quantity in self._quantities(layout.results):
            name, steps = quantity.name, layout.own(quantity.name)
            look = STRONG if name == layout.model.reductions else PLAIN
            page.line(
                row, [*_labels(quantity), self._numbers(name), *[None] * (len(layout.periods) + 1)], look
            )
            self._put_results(page, name, list(steps), look)
            first, last = Cell(CALCULATION, row, RESULT_COLUMN), Cell(CALCULATION, row, after - 1)
            page.name_cells(layout.names[name], first, last)
            if quantity.additive or name == layout.model.reductions:
                values = [step.value for step in steps.values()]
                total = Formula(f"SUM({reference(first, last, here=CALCULATION)})", sum(values))
                page.put(row, after, total, look, result_format(values))
        page.name_cells(TOTAL, layout.total_cell(layout.model.reductions))
        page.finish((FIRST_ROW, VALUE_COLUMN))

    def _put_results(self, page: Page, name: str, periods: list[Period], look: Look = PLAIN) -> None:
        number_format = result_format(self.layout.steps[name][period].value for period in periods)
        for period in periods:
            cell = self.layout.cell(name, period)
            page.put(cell.row, cell.column, self.formulas.of(name, period), look, number_format)

    def _history(self, equation: Equation) -> None:
        layout, decay = self.layout, as_decay(equation)
        result, years = layout.model.glossary[equation.result], layout.history_years(equation)
        subtitle = f"{self.formulas.number(equation)} {equation.summary}".strip()
        page = Page(
            self.book, layout.history_sheets[equation], f"{result.description}, year by year", subtitle
        )
        _headings_down(page, "Year", [layout.model.glossary[name] for name in histories(equation)])
        for year in years:
            page.put(layout.history_cell(equation, None, year).row, 1, year.year)
        for column, quantity in self._quantities(histories(equation), 2):
            steps = layout.steps[quantity.name]
            places = {layout.history_cell(equation, quantity.name, year): year for year in years}
            given = {cell: year for cell, year in places.items() if layout.cell(quantity.name, year) == cell}
            number_format = result_format(steps[year].value for year in years)
            for cell, year in places.items():
                link = Formula(reference(layout.cell(quantity.name, year)), steps[year].value)
                page.put(cell.row, column, link, PLAIN, number_format)
            if given:
                foot = FIRST_ROW_DOWN + len(years) + 2
                page.put(foot, 1, "Check", MUTED)
                cells = _put_inputs(page, quantity, given, steps, number_format)
                self.guards.add(page, foot, column, quantity, cells)
                source = _source(quantity, {year: steps[year] for year in given.values()}, self.measured)
                page.paragraph(foot + column, f"Source of the shaded values of {quantity.name}: {source}.")
        if decay:
            self._triangle(page, decay)
        page.finish((FIRST_ROW_DOWN, 2))

    def _triangle(self, page: Page, decay: Decay) -> None:
        layout, equation = self.layout, decay.equation
        result, years = layout.model.glossary[equation.result], layout.history_years(equation)
        uses = layout.uses(equation)
        number_format = result_format(step.value for step in uses.values())
        page.line(FIRST_ROW_DOWN + len(years), ["Total", *[None] * len(histories(equation))], STRONG)
        for period, step in uses.items():
            foot = layout.triangle_total(equation, period)
            page.column_headings(foot.column, [result.symbol, f"{result.unit} in", period.year])
            for row, year in enumerate(years, FIRST_ROW_DOWN):
                share = Formula(self.formulas.share(decay, period, year)) if year <= period else None
                page.put(row, foot.column, share, PLAIN, number_format)
            shares = reference(
                foot._replace(row=FIRST_ROW_DOWN), foot._replace(row=foot.row - 1), here=page.name
            )
            page.put(foot.row, foot.column, Formula(f"SUM({shares})", step.value), STRONG, number_format)

    def _equations(self) -> None:
        layout, model = self.layout, self.layout.model
        page = Page(self.book, "Equations", "Equations used", model.document or model.title)
        page.headings(HEADER_ROW, ["Number", "Equation", "Meaning", "Function"])
        names = [*layout.parameters, *layout.monthly, *layout.results]
        for row, equation in enumerate(
            (each for name in names for each in layout.equations(name)), FIRST_ROW
        ):
            right = to_text(equation.expression, model.symbols(equation))
            maths = f"{model.glossary[equation.result].symbol} = {right}"
            page.line(row, [", ".join(equation.numbers), maths, equation.summary])
            page.put(row, 4, self.formulas.excel_name(equation), MUTED)
        page.finish((FIRST_ROW, 1))


def _labels(quantity: Quantity) -> list[str]:
    return [quantity.description, quantity.symbol, quantity.unit]


def _headings_down(page: Page, periods: str, quantities: list[Quantity]) -> None:
    page.column_headings(1, [periods, None, None])
    for column, quantity in enumerate(quantities, 2):
        page.column_headings(column, _labels(quantity))


def _departs(quantity: Quantity, period: Period, step: Step) -> bool:
    """Whether the value is neither a measurement nor what is registered."""
    if quantity.role is Role.MONITORED:
        return step.origin is Origin.ASSUMED and quantity.default is None
    return step.value != quantity.registered_in(period.year)


def _put_inputs(
    page: Page,
    quantity: Quantity,
    places: dict[Cell, Period],
    steps: dict[Period, Step],
    number_format: str = "",
) -> list[Cell]:
    number_format = number_format or input_format([steps[period].value for period in places.values()])
    for cell, period in places.items():
        look = CHANGED if _departs(quantity, period, steps[period]) else INPUT
        page.put(cell.row, cell.column, steps[period].value, look, number_format)
    return list(places)


def _source(quantity: Quantity, steps: dict[Period, Step], measured: str) -> str:
    """`measured` is what to say of a monitored value that the data give."""

    def source(period: Period, step: Step) -> str:
        if step.origin is Origin.ASSUMED:
            return "Assumed by the document" if quantity.default is None else f"Default: {quantity.source}"
        if _departs(quantity, period, step):
            return "Given or set for this calculation"
        return measured if quantity.role is Role.MONITORED else quantity.source

    return "; ".join(dict.fromkeys(source(period, step) for period, step in steps.items()))


def _status(quantity: Quantity, cell: Cell, period: Period) -> Formula | None:
    registered = quantity.registered_in(period.year)
    if registered is None:
        return None
    changed = f"Changed from {registered:.7g}"
    # A file keeps fewer digits than Python does.
    same = f"ROUND({reference(cell, here=cell.sheet)}-{number_text(registered)},12)=0"
    return Formula(f'IF({same},"Registered","{changed}")', changed)
