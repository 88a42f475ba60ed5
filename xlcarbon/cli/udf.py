"""xlcarbon udf: set up and diagnose the spreadsheet functions."""

import sys
from pathlib import Path

import click

from xlcarbon.cli.exit_codes import ExitCode
from xlcarbon.files import refuse_overwrite, replacing
from xlcarbon.models.registry import BUILT_IN, load_model
from xlcarbon.text import printable
from xlcarbon.udf import doctor as diagnosis
from xlcarbon.udf.export import VBA_FILE, xlwings_files
from xlcarbon.workbook.reader import read_workbook

_NEXT_STEPS = {
    "xlwings": f"Keep both files beside your .xlsm, import {VBA_FILE} in the VBA editor, tick xlwings under "
    "Tools > References, and run XC_Register once. Then: xlcarbon udf doctor WORKBOOK",
    "lambda": "Work in this workbook, or copy its sheet into yours to bring the XC. names along.",
    "libreoffice": "Open the file with LibreOffice to install it, and restart Calc.",
}

_models = click.option(
    "--model",
    "models",
    multiple=True,
    default=BUILT_IN,
    metavar="MODEL",
    help="A model's id or .py file; repeat it for several. Default: the built-in models.",
)


@click.group()
def command() -> None:
    """Set up and diagnose the spreadsheet functions."""


@command.command()
@click.argument("host", type=click.Choice(list(_NEXT_STEPS), case_sensitive=False))
@_models
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    default=".",
    help="The folder to write to.",
)
def export(host: str, models: tuple[str, ...], output: Path) -> None:
    """Write the files that a host needs.

    \b
    xlwings      a Python and a VBA module, for Excel on Windows
    lambda       a workbook of LAMBDA names, for Excel 365 and 2024 without Python
    libreoffice  an add-in for LibreOffice Calc
    """
    for name, content in _files(host, models, output).items():
        refuse_overwrite(output / name, *map(Path, models))
        with replacing(output / name) as temporary:
            temporary.write_bytes(content)
        click.echo(output / name)
    click.echo(_NEXT_STEPS[host], err=True)


def _files(host: str, models: tuple[str, ...], folder: Path) -> dict[str, bytes]:
    if host == "xlwings":
        return xlwings_files(models, folder)
    if host == "libreoffice":
        from xlcarbon.udf.libreoffice import extension

        return {"xlcarbon.oxt": extension(models)}
    from xlcarbon.convert.build.library import lambda_library

    return {"xlcarbon_lambdas.xlsx": lambda_library([load_model(model) for model in models])}


@command.command(short_help="Find why the functions do not work.")
@click.argument("workbook", required=False, type=click.Path(path_type=Path))
@click.option(
    "--host",
    type=click.Choice(["xlwings", "libreoffice"]),
    help="Default: xlwings, but LibreOffice on Linux when no workbook is given.",
)
@_models
@click.pass_context
def doctor(context: click.Context, workbook: Path | None, host: str | None, models: tuple[str, ...]) -> None:
    """Find why the functions do not work on this machine, or in WORKBOOK. Exits 1 if there is a problem."""
    machine = diagnosis.Machine.here()
    if host == "libreoffice" or (host is None and workbook is None and sys.platform == "linux"):
        found = list(diagnosis.diagnose_libreoffice(machine))
    else:
        vba = xlwings_files(models, Path())[VBA_FILE]
        found = list(diagnosis.diagnose_xlwings(machine, _book(workbook) if workbook else None, vba))
    for each in found:
        click.echo(
            f"{each.verdict:8}{printable(each.finding)}" + (f"\n{'':8}{each.remedy}" if each.remedy else "")
        )
    if any(each.verdict is diagnosis.Verdict.PROBLEM for each in found):
        context.exit(ExitCode.FAILED)


def _book(path: Path) -> diagnosis.Book:
    book = read_workbook(path)
    values = book.sheets["xlwings.conf"].values if "xlwings.conf" in book.sheets else {}
    settings = {
        str(key).upper(): str(values[row, 2])
        for (row, column), key in values.items()
        if column == 1 and (row, 2) in values
    }
    return diagnosis.Book(path, book.format, settings)
