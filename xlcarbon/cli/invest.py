"""`xlcarbon invest`: the investment analysis of the boiler project."""

from pathlib import Path

import click

from xlcarbon.errors import XlcarbonError
from xlcarbon.models.boiler import MODEL
from xlcarbon.models.boiler.investment import analyse, sensitivity_cases
from xlcarbon.models.boiler.screening import screen
from xlcarbon.models.registry import load_model
from xlcarbon.monitoring.export import json_text, write_output
from xlcarbon.monitoring.investment import (
    changed_assumptions,
    investment_json,
    investment_tables,
    parse_assumptions,
)
from xlcarbon.monitoring.text import output_width, paragraph, table_text


@click.command()
@click.argument("model_name", metavar="[MODEL]", default="boiler")
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME[@YEAR]=VALUE",
    help="Change an assumption, as in eru_price=8 or heat@2010=80000.",
)
@click.option(
    "--change",
    type=click.FloatRange(0, 100),
    default=10,
    show_default=True,
    metavar="PERCENT",
    help="By how much each sensitivity case is worse.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write a .csv, .xlsx or .json file.")
def command(
    model_name: str, settings: tuple[str, ...], change: float, as_json: bool, output: Path | None
) -> None:
    """Cash flow, NPV and IRR of the boiler project, with and without selling emission reduction units.

    Also the four sensitivity cases, and the estimates of the sources left out of the project boundary.
    """
    if load_model(model_name) is not MODEL:
        raise XlcarbonError(f"model {model_name} has no investment analysis; only boiler has one")
    assumptions = parse_assumptions(settings)
    variants = {"Base": assumptions, **sensitivity_cases(assumptions, change)}
    cases = {title: analyse(variant) for title, variant in variants.items()}
    screening = screen(MODEL.calculate())
    changed = changed_assumptions(assumptions)
    head = [
        f"boiler: investment analysis. {MODEL.title}",
        f"Changed from the document: {', '.join(changed)}." if changed else "Assumptions as in the document.",
        "The document prints results only: the rules for depreciation and taxes are inferred from them.",
        "Its ERUs here rest on more heat than its forecast of the reductions does.",
    ]
    tables, document = investment_tables(cases, screening), investment_json(cases, screening)
    if output:
        write_output(output, head, tables, document)
        click.echo(f"Wrote {output}", err=True)
    if as_json:
        click.echo(json_text(document))
        return
    width = output_width()
    shown = (table_text(table, width) for table in (tables[-1:] if output else tables))
    click.echo("\n\n".join(["\n".join(paragraph(line, width) for line in head), *shown]))
