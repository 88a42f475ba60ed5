"""`xlcarbon convert`"""

from pathlib import Path

import click

from xlcarbon.audit.assignments import find_cells
from xlcarbon.audit.check import find_binding
from xlcarbon.cli.exit_codes import ExitCode
from xlcarbon.convert import folder
from xlcarbon.convert.calls import convert_to_calls
from xlcarbon.convert.known import examine
from xlcarbon.convert.proof import Conversion
from xlcarbon.convert.python import package
from xlcarbon.convert.summary import sections
from xlcarbon.errors import XlcarbonError
from xlcarbon.files import refuse_overwrite
from xlcarbon.formula.calculator import Calculator
from xlcarbon.models.registry import load_model
from xlcarbon.text import plural, printable
from xlcarbon.workbook.reader import paused_collector, read_workbook

_LISTED = 10


@click.command("convert")
@click.argument("source", metavar="IN", type=click.Path(path_type=Path))
@click.option(
    "--to",
    "kind",
    required=True,
    type=click.Choice(["python", "udf", "lambda"]),
    help="A Python model, or the same workbook with calls of the add-in's functions or of LAMBDAs.",
)
@click.option(
    "-o",
    "target",
    metavar="OUT",
    required=True,
    type=click.Path(path_type=Path),
    help="The folder of the Python model, or the .xlsx to write.",
)
@click.option(
    "--output", "outputs", metavar="CELL", multiple=True, help="Keep only what this cell needs. Repeatable."
)
@click.option(
    "--model", "model_name", metavar="ID|FILE.py", help="The methodology; by default it is recognised."
)
@click.option(
    "--binding", metavar="FILE", type=click.Path(path_type=Path), help="Which cell holds which quantity."
)
@click.option("--overwrite", is_flag=True, help="Replace edited files in the folder, keeping .bak copies.")
def command(
    source: Path,
    kind: str,
    target: Path,
    outputs: tuple[str, ...],
    model_name: str | None,
    binding: Path | None,
    overwrite: bool,
) -> None:
    """Convert a legacy model, and prove the result equal.

    A formula that is proven equal to a published equation becomes a call of it; one that differs is kept and
    flagged. What was written is run on the saved inputs and on seeded changes to them. The exit code is 1 if
    a result differs from the workbook's, and 3 if some cells could not be converted.
    """
    _check_target(source, kind, target, outputs, overwrite)
    model = load_model(model_name) if model_name else None
    with paused_collector():
        book = read_workbook(source)
        calculator = Calculator(book, [model] if model else [])
        bound = find_binding(book, calculator, model, binding)
        if model and not (bound and bound.cells):
            raise XlcarbonError(
                f"{source}: no cell was recognised as part of model {model.id}; give --binding"
            )
        methodology = examine(calculator, bound) if bound else None
        if kind == "python":
            cells = [cell for output in outputs for cell in find_cells(book, calculator, output)]
            done = package.convert_to_python(calculator, target, methodology, cells)
        elif methodology:
            done = convert_to_calls(calculator, target, methodology, as_lambda=kind == "lambda")
        else:
            raise XlcarbonError(
                f"{source}: no known model is recognised, so no formula can become a call; "
                "give --model and perhaps --binding, or convert --to python"
            )
    _report(done, kind)
    if done.differences or done.not_converted:
        raise SystemExit(ExitCode.FAILED if done.differences else ExitCode.INCOMPLETE)


def _check_target(source: Path, kind: str, target: Path, outputs: tuple[str, ...], overwrite: bool) -> None:
    refuse_overwrite(target, source)
    if kind == "python":
        if not overwrite:
            folder.refuse_edited(target, package.FILES)
    elif outputs:
        raise XlcarbonError(f"--output goes with --to python; --to {kind} keeps the whole workbook")
    elif target.suffix.lower() not in (".xlsx", ".xlsm"):
        raise XlcarbonError(f"{target}: the output must be named .xlsx or .xlsm")


def _report(done: Conversion, kind: str) -> None:
    formulas = plural(done.formulas, "formula")
    if kind == "python":
        size = f"{plural(done.functions, 'function')} in {plural(done.lines, 'line')}"
        lines = [f"Wrote {done.output / package.MODULE}: {formulas} as {size}"]
    else:
        lines = [f"Did not write {done.output}" if done.differences else f"Wrote {done.output}: {formulas}"]
    for text, items in sections(done, _LISTED):
        lines += [text, *(f"  {item}" for item in items)]
    for line in lines:
        click.echo(printable(line))
