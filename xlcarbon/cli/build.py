"""`xlcarbon build`: write a live calculation workbook."""

from pathlib import Path
from typing import Any

import click

from xlcarbon.cli.run import data_options, rule_options
from xlcarbon.convert.build import Style, build_workbook
from xlcarbon.errors import XlcarbonError
from xlcarbon.files import refuse_overwrite, replacing
from xlcarbon.models.registry import load_model
from xlcarbon.monitoring import run
from xlcarbon.monitoring.summary import note_lines, verdict


@click.command()
@click.argument("model_name", metavar="MODEL")
@click.argument("data", required=False, type=click.Path(path_type=Path))
@click.option(
    "-o", "--output", required=True, type=click.Path(path_type=Path), help="The .xlsx file to write."
)
@click.option(
    "--style",
    type=click.Choice([each.value for each in Style]),
    default="plain",
    show_default=True,
    help="Ordinary formulas, calls of the XC_ functions, or calls of LAMBDA names.",
)
@data_options
@rule_options
def command(model_name: str, data: Path | None, output: Path, style: str, **options: Any) -> None:
    """Write MODEL as a workbook with live formulas and saved results; without DATA, on its published data.

    MODEL is heap, bark, boiler, an installed model or a .py file. DATA is what `xlcarbon run` takes.
    """
    if output.suffix.lower() != ".xlsx":
        raise XlcarbonError(f"{output}: the workbook is an .xlsx file; name the output so")
    if data:
        refuse_overwrite(output, data)
    report = run(load_model(model_name), data, **options)
    content = build_workbook(report, Style(style))
    with replacing(output) as temporary:
        temporary.write_bytes(content)
    click.echo("\n".join([*note_lines(report), f"Wrote {output}"]), err=True)
    click.echo(verdict(report))
