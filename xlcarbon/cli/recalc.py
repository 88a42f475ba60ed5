"""`xlcarbon recalc`"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from xlcarbon.audit.assignments import parse_assignments
from xlcarbon.audit.recalculation import Recalculated, recalculate
from xlcarbon.cli.exit_codes import ExitCode
from xlcarbon.errors import XlcarbonError
from xlcarbon.files import refuse_overwrite
from xlcarbon.formula.calculator import Calculator
from xlcarbon.text import plural, printable
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.dates import shown_date
from xlcarbon.workbook.formula_text import literal
from xlcarbon.workbook.model import Value
from xlcarbon.workbook.reader import paused_collector, read_workbook

_LISTED_CELLS = 5
_LISTED_REASONS = 10


@click.command("recalc")
@click.argument("source", metavar="IN", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    required=True,
    type=click.Path(path_type=Path),
    help="The .xlsx or .xlsm to write.",
)
@click.option(
    "--set",
    "assignments",
    metavar="TARGET=VALUE",
    multiple=True,
    help="Set a cell ('Sheet!A1=5'), a defined name or a bound quantity ('name[2009]=5'). Repeatable.",
)
@click.option(
    "--model", metavar="MODEL", help="The model of the quantities and XC_ functions, if it is not recognised."
)
@click.option("--overwrite", is_flag=True, help="Allow OUT to be IN.")
def command(
    source: Path, output: Path, assignments: tuple[str, ...], model: str | None, overwrite: bool
) -> None:
    """Set inputs, recalculate, and save with fresh results.

    In an .xlsx or .xlsm only the cells that change are rewritten. An .xls, .ods or .xlsb comes out as
    .xlsx. A formula that cannot be calculated keeps its saved value, and the exit code is then 3.
    """
    if output.suffix.lower() not in (".xlsx", ".xlsm") and not (
        output.suffix == source.suffix in (".xltx", ".xltm")
    ):
        raise XlcarbonError(f"{output}: the output must be named .xlsx or .xlsm")
    if not overwrite:
        refuse_overwrite(output, source)
    models = []
    if model:
        from xlcarbon.models.registry import load_model

        models.append(load_model(model))
    with paused_collector():
        book = read_workbook(source)
        calculator = Calculator(book, models)
        inputs = parse_assignments(book, calculator, assignments, *models)
        result = recalculate(book, calculator, inputs, models)
        lost = result.save(output)
    for line in _summary(result, output):
        click.echo(printable(line))
    for line in _cautions(result, lost):
        click.echo(printable(line), err=True)
    if result.unchecked:
        raise SystemExit(ExitCode.INCOMPLETE)


def _summary(result: Recalculated, output: Path) -> Iterator[str]:
    book = result.book
    for cell, value in result.inputs.cells.items():
        new, old = (
            shown_date(each, book.number_format(cell), book.date1904) or _shown(each)
            for each in (value, book.value(cell))
        )
        yield f"Set {cell} to {new} (was {old})"
    for name, text in result.inputs.names.items():
        yield f"Set {name} to {text} (was {book.names[name]})"
    calculated = result.results - len(result.unchecked)
    unchecked = f", {len(result.unchecked):,} unchecked" if result.unchecked else ""
    counts = f"{plural(calculated, 'result')} calculated, {len(result.changed()):,} changed{unchecked}"
    yield f"Wrote {output}: {counts}"


def _cautions(result: Recalculated, lost: list[str]) -> Iterator[str]:
    yield from (f"Warning: {warning}" for warning in result.inputs.warnings)
    if lost:
        yield "Not carried:"
        yield from (f"  {loss}" for loss in lost)
    if result.borrowed:
        yield f"Changed by rare functions, which the formulas package calculates: {_cells(result.borrowed)}"
    if result.unchecked:
        yield from _unchecked(result)


def _unchecked(result: Recalculated) -> Iterator[str]:
    kept = [cell for cell in result.unchecked if result.book.value(cell) is not None]
    by_reason = defaultdict(list)
    for cell, reason in result.unchecked.items():
        by_reason[reason].append(cell)
    yield f"Unchecked (saved value kept in {len(kept):,}, no value in {len(result.unchecked) - len(kept):,}):"
    for reason, cells in list(by_reason.items())[:_LISTED_REASONS]:
        yield f"  {_cells(cells)}: {reason}"
    if len(by_reason) > _LISTED_REASONS:
        yield f"  and {plural(len(by_reason) - _LISTED_REASONS, 'other reason')}"
    if result.stale:
        yield f"Warning: these kept values depend on what was set, and may be stale: {_cells(result.stale)}"
    if result.resting_on_unchecked:
        yield f"Results calculated from kept values: {_cells(result.resting_on_unchecked)}"


def _cells(cells: Sequence[Cell]) -> str:
    more = f" and {len(cells) - _LISTED_CELLS:,} more" if len(cells) > _LISTED_CELLS else ""
    return ", ".join(map(str, cells[:_LISTED_CELLS])) + more


def _shown(value: Value) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    return (
        "blank"
        if value is None
        else literal(value[:60] + "..." * (len(value) > 60) if isinstance(value, str) else value)
    )
