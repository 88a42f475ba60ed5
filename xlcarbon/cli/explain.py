"""`xlcarbon explain`"""

import json
import sys
from pathlib import Path
from typing import Any

import click

from xlcarbon.audit.check import find_binding
from xlcarbon.audit.explain.model import explain_quantity
from xlcarbon.audit.explain.sources import find_sources
from xlcarbon.audit.explain.tree import MAX_DEPTH, USUAL_DEPTH, Explanation
from xlcarbon.audit.explain.workbook import explain_cell
from xlcarbon.cli.run import data_options
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.models.registry import BUILT_IN, available_models, load_model
from xlcarbon.monitoring import run
from xlcarbon.monitoring.text import output_width
from xlcarbon.report.explain_json import explain_json
from xlcarbon.report.explain_text import explain_lines
from xlcarbon.text import printable
from xlcarbon.workbook.reader import paused_collector, read_workbook

_FILE = click.Path(path_type=Path)
_PLAIN_LINES = str.maketrans("│├└─×", "|+`-*")


@click.command("explain")
@click.argument("subject", metavar="MODEL|WORKBOOK")
@click.argument("target")
@click.option(
    "--period", metavar="PERIOD", help="One period, as in 2009 or 2012-07; the same as TARGET[PERIOD]."
)
@click.option(
    "--depth", type=click.IntRange(0, MAX_DEPTH), metavar="N", help="Show this many levels of inputs."
)
@click.option("--all", "everything", is_flag=True, help="List every member of ranges, series and chains.")
@click.option("--json", "as_json", is_flag=True, help="Print the tree as JSON.")
@click.option("--model", metavar="ID", help="For a workbook: this model or .py file, not the one recognised.")
@click.option(
    "--binding", type=_FILE, metavar="F", help="For a workbook: the TOML file that binds its cells."
)
@click.option("--data", type=_FILE, metavar="DATA", help="For a model: monitoring data, as `run` takes it.")
@data_options
def command(
    subject: str,
    target: str,
    period: str | None,
    depth: int | None,
    everything: bool,
    as_json: bool,
    model: str | None,
    binding: Path | None,
    data: Path | None,
    **options: Any,
) -> None:
    """Trace a figure down to its inputs and sources, with the numbers substituted.

    For a MODEL, TARGET is a quantity's name or symbol, or an equation number. For a WORKBOOK it may also be
    a cell, a range or a defined name.

    \b
    xlcarbon explain bark 'reductions[2009]'
    xlcarbon explain heap 'Eq. 2' --period 2012-09
    xlcarbon explain annex.xls 'Calculation!G26' --depth 3
    """
    view = target, period, USUAL_DEPTH if everything and depth is None else depth, everything
    try:
        if _is_model(subject):
            if model or binding:
                raise click.UsageError("--model and --binding go with a workbook, not with a model")
            explanation = _of_model(subject, data, options, view)
        elif data or any(options.values()):
            raise click.UsageError(
                "--data, --set, --standstill, --sheet and --decimal go with a model; "
                "`xlcarbon recalc --set` changes a workbook"
            )
        else:
            explanation = _of_workbook(subject, model, binding, view)
    except XlcarbonError as error:
        raise XlcarbonError(printable(str(error))) from error
    if as_json:
        click.echo(json.dumps(explain_json(explanation), indent=2))
        return
    text = "\n".join(explain_lines(explanation, output_width(), everything))
    click.echo(
        text if (sys.stdout.encoding or "").lower().startswith("utf") else text.translate(_PLAIN_LINES)
    )


_View = tuple[str, str | None, int | None, bool]


def _is_model(subject: str) -> bool:
    """A bare word that is no file is taken for a model, so that a misspelt one gets a suggestion."""
    path = Path(subject)
    if subject.lower() in BUILT_IN or path.suffix.lower() == ".py":
        return True
    return not path.is_file() and (subject in available_models() or subject == path.stem)


def _of_model(name: str, data: Path | None, options: dict[str, Any], view: _View) -> Explanation:
    report = run(load_model(name), data, **options)
    sources = find_sources(
        report.calculation, data, options["overrides"], options["sheet"], options["decimal"]
    )
    return explain_quantity(report, sources, *view)


def _of_workbook(path: str, name: str | None, binding: Path | None, view: _View) -> Explanation:
    model = load_model(name) if name else None
    with paused_collector():
        book = read_workbook(path)
        calculator = Calculator(book, [model] if model else ())
        return explain_cell(calculator, find_binding(book, calculator, model, binding), *view)
