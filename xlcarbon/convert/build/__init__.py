"""A model and its data as a live calculation workbook."""

import math
from collections.abc import Mapping

from xlcarbon.convert.build.formulas import Formulas, Style
from xlcarbon.convert.build.investment import write_investment
from xlcarbon.convert.build.layout import SUMMARY, Layout
from xlcarbon.convert.build.package import define_lambdas, new_book, with_results
from xlcarbon.convert.build.page import Page
from xlcarbon.convert.build.sheets import Sheets
from xlcarbon.convert.build.summary import write_summary
from xlcarbon.errors import XlcarbonError
from xlcarbon.models import boiler
from xlcarbon.monitoring import Report
from xlcarbon.udf.lambdas import lambdas
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Value

__all__ = ["Style", "build_workbook"]

MOST_PERIODS = 600


def build_workbook(report: Report, style: Style = Style.PLAIN) -> bytes:
    """The bytes of an .xlsx file, whose saved results have been proved equal to the report's."""
    model, periods = report.calculation.model, report.calculation.periods
    if len(periods) > MOST_PERIODS:
        raise XlcarbonError(f"the data have {len(periods)} periods; a workbook takes at most {MOST_PERIODS}")
    layout = Layout(report.calculation)
    book = new_book(model.title, {"xlcarbon.model": model.id, "xlcarbon.style": style.value})
    summary = Page(book, SUMMARY, model.title, model.document or f"Model {model.id}")
    caveat = " (see the notes on Summary)" if model.published_note else ""
    measured = "Monitoring data" if report.source else f"Supplied with the model{caveat}"
    sheets = Sheets(book, layout, Formulas(layout, style), report.notes, measured)
    sheets.write()
    write_summary(summary, report, layout, sheets.guards, style)
    if model is boiler.MODEL:
        write_investment(book)
    if style is Style.LAMBDA:
        define_lambdas(book, lambdas([model]))
    content, results = with_results(book, [model])
    _prove(layout, results)
    return content


def _prove(layout: Layout, results: Mapping[Cell, Value]) -> None:
    for name, steps in layout.steps.items():
        for period, step in steps.items():
            cell = layout.cell(name, period)
            found = results.get(cell, step.value)
            if not isinstance(found, int | float) or not math.isclose(
                found, step.value, rel_tol=1e-9, abs_tol=1e-6
            ):
                raise XlcarbonError(
                    f"the workbook's formula for {name} in {period} gives {found}, but the model "
                    f"{step.value:.12g}; nothing was written"
                )
