"""The first sheet: the result, its chart, and everything that a reader must know about it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from openpyxl.chart import BarChart, Reference
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from xlcarbon.convert.build.formulas import Style
from xlcarbon.convert.build.guards import Guards, alarm
from xlcarbon.convert.build.layout import CLAIMED, TOTAL, VALID, Layout
from xlcarbon.convert.build.page import (
    CHANGED,
    INK,
    INPUT,
    PLAIN,
    PROSE,
    SECTION,
    STRONG,
    Formula,
    Look,
    Page,
    decimals_format,
    reference,
)
from xlcarbon.monitoring import Report
from xlcarbon.monitoring.rules import Rounding
from xlcarbon.workbook.address import Cell, a1

_TABLE_ROW = 8
_CHART_ROWS = 17
_COLOURS = ("9DB4CE", "E0A458", "A6A6A6", "7FB685", "B58DB6")
_WARNING = Look("9C3D00", bold=True, ruled=False)
_STYLES = {
    Style.PLAIN: "The formulas are ordinary ones, and need no add-in.",
    Style.UDF: "The formulas call XC_ functions. To recalculate in Excel, first set up the functions that "
    "`xlcarbon udf export xlwings` writes; without them the results become #NAME?.",
    Style.LAMBDA: "The formulas call XC. LAMBDA names, defined here. They need Excel 365 or 2024, or "
    "LibreOffice with the xlcarbon add-in.",
}


def write_summary(page: Page, report: Report, layout: Layout, guards: Guards, style: Style) -> None:
    _headline(page, report, layout, guards)
    names = _columns(layout)
    foot = _table(page, layout, names)
    _chart(page, layout, names, foot + 2)
    row = foot + _CHART_ROWS + 3
    page.paragraph(row, "Notes", SECTION)
    for text, look in _notes(report, layout, style):
        row += 1
        page.paragraph(row, text, look)
    page.paragraph(row + 2, "Colours", SECTION)
    page.paragraph(row + 3, "An input, as monitored or registered.", replace(INPUT, ruled=False))
    page.paragraph(
        row + 4, "An input that is assumed, or is not the registered value.", replace(CHANGED, ruled=False)
    )
    page.finish()


def _headline(page: Page, report: Report, layout: Layout, guards: Guards) -> None:
    model = layout.model
    by_period = layout.names[model.reductions]
    formula = {
        # A whole number that floating point left a hair short must not lose a tonne.
        Rounding.DOWN: f"INT(ROUND({TOTAL},6))",
        Rounding.NEAREST: f"ROUND({TOTAL},0)",
        Rounding.PERIODS: f"SUMPRODUCT(ROUND({by_period},0))",
        Rounding.NONE: TOTAL,
    }[report.rounding]
    large = replace(STRONG, size=12)
    page.put(4, 1, "Result for the whole period", large)
    number_format = decimals_format(2 if report.rounding is Rounding.NONE else 0)
    page.name_cells(CLAIMED, page.put(4, 2, Formula(formula, report.reductions), large, number_format))
    page.paragraph(4, f" {model.glossary[model.reductions].unit}, {report.rounding.description}", column=3)
    page.put(5, 1, "All inputs are valid")
    valid = page.put(5, 2, Formula(guards.all_pass(page.name), "FALSE"), replace(PLAIN, right=True))
    page.name_cells(VALID, valid)
    alarm(page, a1(valid.row, valid.column), "TRUE")
    advice = " The results are errors until every Check cell says OK."
    page.paragraph(5, Formula(f'IF({VALID},"","{advice}")', advice), _WARNING, column=3)
    if warnings := sum(note.severity == "warning" for note in report.notes):
        page.paragraph(6, f"Warnings in the notes below: {warnings}", _WARNING)


def _columns(layout: Layout) -> list[str]:
    """The reductions, after the emissions that they are made of."""
    model = layout.model
    parts = [name for equation in layout.equations(model.reductions) for name in equation.inputs]
    unit = model.glossary[model.reductions].unit
    names = dict.fromkeys([model.baseline, model.project, *parts, model.leakage, model.reductions])
    return [
        name
        for name in names
        if name in layout.results
        and model.glossary[name].unit == unit
        and len(layout.own(name)) == len(layout.periods)
    ]


def _table(page: Page, layout: Layout, names: list[str]) -> int:
    """Returns the row of the totals."""
    quantities = [layout.model.glossary[name] for name in names]
    headings = [f"{quantity.description}, {quantity.unit}" for quantity in quantities]
    page.headings(_TABLE_ROW, ["Period", *headings], range(2, len(names) + 2))
    foot = _TABLE_ROW + len(layout.periods) + 1
    page.put(foot, 1, "Total", STRONG)
    for row, period in enumerate(layout.periods, _TABLE_ROW + 1):
        page.put(row, 1, str(period))
    for column, name in enumerate(names, 2):
        steps = layout.own(name)
        for row, (period, step) in enumerate(steps.items(), _TABLE_ROW + 1):
            page.put(
                row, column, Formula(reference(layout.cell(name, period)), step.value), PLAIN, "#,##0.00"
            )
        above = reference(
            Cell(page.name, _TABLE_ROW + 1, column), Cell(page.name, foot - 1, column), here=page.name
        )
        total = Formula(f"SUM({above})", sum(step.value for step in steps.values()))
        page.put(foot, column, total, STRONG, "#,##0.00")
    return foot


def _chart(page: Page, layout: Layout, names: list[str], row: int) -> None:
    last = _TABLE_ROW + len(layout.periods)
    chart = BarChart()
    chart.add_data(Reference(page.sheet, 2, _TABLE_ROW, len(names) + 1, last), titles_from_data=True)
    chart.set_categories(Reference(page.sheet, 1, _TABLE_ROW + 1, 1, last))
    for index, series in enumerate(chart.series):
        colour = INK if index == len(names) - 1 else _COLOURS[index % len(_COLOURS)]
        series.graphicalProperties = GraphicalProperties(solidFill=colour)
        series.invertIfNegative = False
    # Unless told otherwise, openpyxl writes axes that Excel hides.
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.tickLblPos = "low"
    chart.y_axis.number_format = "#,##0"
    chart.y_axis.majorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill="D9D9D9")))
    chart.legend.position = "b"
    chart.roundedCorners = False
    chart.width, chart.height = 21, 7.8
    page.sheet.add_chart(chart, a1(row, 1))


def _notes(report: Report, layout: Layout, style: Style) -> Iterator[tuple[str, Look]]:
    for note in report.notes:
        yield (f"Warning: {note.message}", _WARNING) if note.severity == "warning" else (note.message, PROSE)
    if unused := list(layout.unused()):
        yield f"Given, but left out because no result rests on them: {', '.join(unused)}.", PROSE
    route = layout.calculation.route
    data = Path(report.source).name if report.source else "those supplied with the model"
    yield f"Data: {data}." + (f" Route: {route.name}, {route.description}." if route else ""), PROSE
    yield f"{_STYLES[style]} The figures are live; these notes describe the data as they were built.", PROSE
