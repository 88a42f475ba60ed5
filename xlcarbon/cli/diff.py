"""`xlcarbon diff`"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import click

from xlcarbon.audit.diff.changes import Diff, Tolerance
from xlcarbon.audit.diff.compare import compare
from xlcarbon.cli.exit_codes import ExitCode
from xlcarbon.report.diff_json import diff_json
from xlcarbon.report.diff_text import LIMIT, diff_lines, summary
from xlcarbon.workbook.reader import paused_collector, read_workbook

Function = TypeVar("Function", bound=Callable[..., None])


def comparison_options(function: Function) -> Function:
    """The options that `snapshot` shares."""
    options = (
        click.option(
            "--rtol",
            type=float,
            default=Tolerance.relative,
            show_default=True,
            help="Ignore results that moved by no more than this fraction.",
        ),
        click.option(
            "--atol",
            type=float,
            default=Tolerance.absolute,
            show_default=True,
            help="Ignore results that moved by no more than this amount.",
        ),
        click.option(
            "--model", metavar="ID", help="Price changes with this model, rather than the one recognised."
        ),
        click.option(
            "--all",
            "everything",
            is_flag=True,
            help=f"List every change, not the first {LIMIT} of each sort.",
        ),
        click.option("--json", "as_json", is_flag=True, help="Print every change as JSON."),
    )
    for option in reversed(options):
        function = option(function)
    return function


def show(diff: Diff, everything: bool, as_json: bool) -> ExitCode:
    if as_json:
        click.echo(json.dumps(diff_json(diff)))
    else:
        click.echo("\n".join([*diff_lines(diff, None if everything else LIMIT), summary(diff)]))
    return exit_code(diff)


def exit_code(diff: Diff) -> ExitCode:
    return ExitCode.FAILED if diff.changes else ExitCode.INCOMPLETE if diff.uncompared else ExitCode.PASSED


@click.command("diff")
@click.argument("old", type=click.Path(path_type=Path))
@click.argument("new", type=click.Path(path_type=Path))
@comparison_options
@click.option("--recalculate", is_flag=True, help="Compare fresh results, not the saved ones.")
def command(
    old: Path,
    new: Path,
    rtol: float,
    atol: float,
    model: str | None,
    everything: bool,
    as_json: bool,
    recalculate: bool,
) -> None:
    """Show what changed between two workbooks, of any formats.

    Sheets, rows and columns are aligned first, so an inserted row is one change. For a known model,
    each change is priced in tonnes. The exit code is 1 if anything differs.
    """
    tolerance = Tolerance(rtol, atol)
    with paused_collector():
        diff = compare(read_workbook(old), read_workbook(new), tolerance, recalculate, model)
        raise SystemExit(show(diff, everything, as_json))
