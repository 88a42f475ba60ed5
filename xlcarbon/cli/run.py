"""`xlcarbon run`: calculate a model from monitoring data."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from xlcarbon.cli.exit_codes import ExitCode
from xlcarbon.equations import Model
from xlcarbon.errors import XlcarbonError
from xlcarbon.files import refuse_overwrite
from xlcarbon.models.registry import load_model
from xlcarbon.monitoring import run
from xlcarbon.monitoring.export import json_text, write_output
from xlcarbon.monitoring.rules import Rounding
from xlcarbon.monitoring.summary import heading, note_lines, report_json, verdict
from xlcarbon.monitoring.tables import report_tables
from xlcarbon.monitoring.template import parse_span, template
from xlcarbon.monitoring.text import output_width, paragraph, table_text

Function = TypeVar("Function", bound=Callable[..., None])
_MARKS = {"point": ".", "comma": ","}


def data_options(function: Function) -> Function:
    """The options of every command that reads monitoring data. They are keywords of `monitoring.run`."""
    options = [
        click.option(
            "--set",
            "overrides",
            multiple=True,
            metavar="NAME[@PERIOD]=VALUE",
            help="Override a parameter or an input, in all periods or in one. The value may have a unit.",
        ),
        click.option(
            "--standstill",
            multiple=True,
            metavar="PERIOD",
            help="The plant stood still: the period earns zero.",
        ),
        click.option("--sheet", metavar="NAME", help="Read only this sheet of DATA."),
        click.option(
            "--decimal",
            type=click.Choice(list(_MARKS)),
            callback=lambda _context, _option, name: _MARKS.get(name),
            help="The decimal mark of DATA, where a number such as 1,234 leaves it open.",
        ),
    ]
    return _with_options(function, options)


def rule_options(function: Function) -> Function:
    """The further keywords of `monitoring.run`, for commands that report under the monitoring rules."""
    options = [
        click.option(
            "--calibrated",
            multiple=True,
            metavar="NAME=DATE[+MONTHS]",
            help="Add a calibration of an instrument or a quantity, as in scales=2012-08-20.",
        ),
        click.option(
            "--capacity", type=float, metavar="MW", help="The thermal capacity, for the small-scale limit."
        ),
        click.option(
            "--rounding",
            type=click.Choice([each.value for each in Rounding]),
            default="down",
            show_default=True,
            help="How to round the total; `periods` adds up the rounded periods.",
        ),
    ]
    return _with_options(function, options)


def _with_options(function: Function, options: list[Callable[[Any], Any]]) -> Function:
    for option in reversed(options):
        function = option(function)
    return function


@click.command()
@click.argument("model_name", metavar="MODEL")
@click.argument("data", required=False, type=click.Path(path_type=Path))
@data_options
@rule_options
@click.option("--all", "everything", is_flag=True, help="Show every quantity and parameter.")
@click.option("--strict", is_flag=True, help="Exit with 1 if there is a warning.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write a .csv, .xlsx or .json file.")
@click.option(
    "--template", "blank", is_flag=True, help="Write a data file to fill in: to -o, or to MODEL-data.csv."
)
@click.option("--periods", metavar="FIRST..LAST", help="The periods of the template, as in 2013..2015.")
def command(
    model_name: str,
    data: Path | None,
    everything: bool,
    strict: bool,
    as_json: bool,
    output: Path | None,
    blank: bool,
    periods: str | None,
    **options: Any,
) -> None:
    """Calculate MODEL from monitoring data; without DATA, from its published data.

    MODEL is heap, bark, boiler, an installed model or a .py file. DATA is a CSV, XLSX or XLS file with the
    periods across or down. Every conversion, substitution and override is listed with the result.
    """
    model = load_model(model_name)
    if blank:
        _write_template(model, output or data or Path(f"{model.id}-data.csv"), periods)
        return
    if periods:
        raise click.UsageError("--periods goes with --template")
    if output and data:
        refuse_overwrite(output, data)
    report = run(model, data, **options)
    tables = report_tables(report, everything=everything)
    if output:
        write_output(
            output, [*heading(report), verdict(report), *note_lines(report)], tables, report_json(report)
        )
        click.echo(f"Wrote {output}", err=True)
    if as_json:
        click.echo(json_text(report_json(report)))
    else:
        width = output_width()
        top, notes = (
            "\n".join(paragraph(line, width) for line in lines)
            for lines in (heading(report), note_lines(report))
        )
        shown = [] if output else [table_text(table, width) for table in tables]
        click.echo("\n\n".join(filter(None, [top, *shown, notes, paragraph(verdict(report), width)])))
    if strict and any(note.severity == "warning" for note in report.notes):
        raise click.exceptions.Exit(ExitCode.FAILED)


def _write_template(model: Model, target: Path, periods: str | None) -> None:
    if target.exists():
        raise XlcarbonError(f"{target}: exists already, and may hold your data; choose another name with -o")
    write_output(target, *template(model, parse_span(periods) if periods else None), None)
    click.echo(f"Wrote {target}. Fill it in, and give it to `xlcarbon run` as DATA.", err=True)
