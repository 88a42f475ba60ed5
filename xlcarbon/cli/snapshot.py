"""`xlcarbon snapshot`"""

from pathlib import Path

import click

from xlcarbon.audit.diff.changes import Tolerance
from xlcarbon.audit.snapshot.baseline import against_baseline, default_path, record
from xlcarbon.audit.snapshot.writing import take_snapshot
from xlcarbon.cli.diff import comparison_options, show
from xlcarbon.errors import XlcarbonError
from xlcarbon.files import refuse_overwrite
from xlcarbon.text import printable
from xlcarbon.workbook.reader import paused_collector, read_workbook


@click.command("snapshot")
@click.argument("workbook", type=click.Path(path_type=Path))
@click.option("--update", is_flag=True, help="Record the workbook as it is now.")
@click.option(
    "--baseline",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="The baseline, if not WORKBOOK.snapshot.",
)
@click.option("--print", "to_stdout", is_flag=True, help="Print the snapshot, as git's textconv needs.")
@comparison_options
def command(
    workbook: Path,
    update: bool,
    baseline: Path | None,
    to_stdout: bool,
    rtol: float,
    atol: float,
    model: str | None,
    everything: bool,
    as_json: bool,
) -> None:
    """Check a workbook against its text baseline, or record one with --update.

    The baseline holds inputs, formulas and results, and is made to be read in a git diff. The exit
    code is 1 if the workbook has changed.
    """
    if update + to_stdout + as_json > 1:
        raise click.UsageError("--update, --print and --json exclude one another")
    tolerance = Tolerance(rtol, atol)
    with paused_collector():
        book = read_workbook(workbook)
        path = baseline or default_path(workbook)
        if to_stdout:
            # Bytes, so that the text is the same whatever the console's encoding and line ends.
            click.echo(take_snapshot(book).text.encode(), nl=False)
        elif update:
            refuse_overwrite(path, workbook)
            click.echo(printable(f"Recorded {path}" if record(book, path) else f"{path} is up to date"))
        elif path.exists():
            raise SystemExit(show(against_baseline(book, path, tolerance, model), everything, as_json))
        else:
            raise XlcarbonError(f"{path}: no baseline yet; record one with --update")
