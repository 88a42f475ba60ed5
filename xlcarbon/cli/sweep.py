"""`xlcarbon sweep`"""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import tee
from pathlib import Path
from typing import TextIO

import click

from xlcarbon.audit.scenarios import ScenarioTable, find_outputs
from xlcarbon.cli.exit_codes import ExitCode
from xlcarbon.errors import XlcarbonError
from xlcarbon.files import refuse_overwrite, replacing
from xlcarbon.formula import doubts
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.sweep import Gap, Item, Record, Sweep
from xlcarbon.report.sweep_csv import UNCHECKED, csv_line
from xlcarbon.text import plural, printable
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue
from xlcarbon.workbook.reader import paused_collector, read_workbook

_LISTED = 5
_DOUBTS = {
    doubts.VOLATILE: "NOW, RAND and the like are drawn once, and are the same in every scenario",
    doubts.BORROWED: "some results rest on rare functions, which the formulas package calculates",
    doubts.ITERATED: "some results are found by iteration, and are only as exact as the workbook's settings",
}


@click.command("sweep")
@click.argument("source", metavar="IN", type=click.Path(path_type=Path))
@click.option(
    "--scenarios",
    metavar="CSV",
    required=True,
    type=click.Path(path_type=Path),
    help="A row for each scenario, under a header that names the input cells.",
)
@click.option(
    "--output",
    "targets",
    metavar="CELL",
    multiple=True,
    required=True,
    help="A cell ('Sheet!A1'), range, defined name or bound quantity to report. Repeatable.",
)
@click.option(
    "-o",
    "target",
    metavar="CSV",
    type=click.Path(path_type=Path),
    help="The file to write, in place of stdout.",
)
@click.option(
    "--label",
    "labels",
    metavar="HEADING",
    multiple=True,
    help="A column to carry through rather than set; `scenario` is one anyway. Repeatable.",
)
@click.option(
    "--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark, if the file does not show it."
)
@click.option("--model", metavar="MODEL", help="A model of your own whose XC_ functions the workbook calls.")
def command(
    source: Path,
    scenarios: Path,
    targets: tuple[str, ...],
    target: Path | None,
    labels: tuple[str, ...],
    decimal: str | None,
    model: str | None,
) -> None:
    """Run many scenarios through one workbook.

    The result has the columns of the scenarios, then a column for each output. Where a formula on the
    way cannot be calculated, the output is #UNCHECKED, never a saved value, and the exit code is 3.
    """
    if target:
        if target.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"):
            raise XlcarbonError(f"{target}: the results are CSV; name the file .csv")
        refuse_overwrite(target, source, scenarios)
    if files := [text for text in targets if text.lower().endswith(".csv")]:
        raise XlcarbonError(f"--output names a cell; to write a file, use -o {files[0]}")
    calculator = _load(source, model)
    outputs = find_outputs(calculator, targets)
    table = ScenarioTable(scenarios, calculator, labels, {"point": ".", "comma": ","}.get(decimal or ""))
    sweep = Sweep(calculator, table.inputs, list(outputs.values()))
    flaws = _write(table, sweep, list(outputs), target)
    if target:
        click.echo(
            printable(f"Wrote {target}: {plural(table.count, 'scenario')}, {plural(len(outputs), 'output')}")
        )
    for line in (
        *(f"Warning: {each}" for each in table.warnings),
        *_remarks(sweep.record, flaws, table.count),
    ):
        click.echo(printable(line), err=True)
    if sweep.record.assumed or any(isinstance(flaw, Gap) for _, flaw in flaws):
        raise SystemExit(ExitCode.INCOMPLETE)


def _load(source: Path, model: str | None) -> Calculator:
    models = []
    if model:
        from xlcarbon.models.registry import load_model

        models.append(load_model(model))
    with paused_collector():
        return Calculator(read_workbook(source), models)


def _write(
    table: ScenarioTable, sweep: Sweep, outputs: list[str], target: Path | None
) -> Counter[tuple[str, Item]]:
    """Returns how often each output was each error value or gap."""
    flaws: Counter[tuple[str, Item]] = Counter()
    header = csv_line([*(field.heading for field in table.fields), *outputs])
    shown, given = tee(table)
    with _opened(target, is_ascii=table.is_ascii and header.isascii()) as file:
        file.write(header)
        rows = zip(shown, sweep.run(map(table.input_values, given)), strict=True)
        hidden = target is None or not sys.stderr.isatty()
        with click.progressbar(
            rows, table.count, file=sys.stderr, hidden=hidden, update_min_steps=1 + table.count // 200
        ) as bar:
            for values, results in bar:
                file.write(csv_line([*values, *results]))
                for output, item in zip(outputs, results, strict=True):
                    if isinstance(item, Gap | ErrorValue):
                        flaws[output, item] += 1
    return flaws


@contextmanager
def _opened(target: Path | None, is_ascii: bool) -> Iterator[TextIO]:
    if target is None:
        yield sys.stdout
        return
    # Excel needs the byte-order mark to read anything but ASCII.
    encoding = "utf-8" if is_ascii else "utf-8-sig"
    with (
        replacing(target) as temporary,
        temporary.open("w", encoding=encoding, errors="replace", newline="") as file,
    ):
        yield file


def _remarks(record: Record, flaws: Counter[tuple[str, Item]], count: int) -> Iterator[str]:
    if record.unreached:
        yield f"Warning: no input reaches {_cells(record.unreached)}"
    for (output, flaw), times in flaws.most_common(_LISTED):
        share = f"in {times:,} of {plural(count, 'scenario')}"
        if isinstance(flaw, Gap):
            yield f"{output} is {UNCHECKED} {share}, because of {flaw.cell}: {flaw.reason}"
        else:
            yield f"Warning: {output} is {flaw} {share}"
    if len(flaws) > _LISTED:
        yield f"and {len(flaws) - _LISTED:,} more like these"
    for cell, reason in list(record.assumed.items())[:_LISTED]:
        yield f"Unchecked: {cell} names no cell that the inputs reach, and keeps its saved value: {reason}"
    if len(record.assumed) > _LISTED:
        yield f"and {len(record.assumed) - _LISTED:,} more like these"
    yield from (f"Note: {text}" for bit, text in _DOUBTS.items() if record.doubts & bit)


def _cells(cells: Iterable[Cell]) -> str:
    names = list(map(str, cells))
    return ", ".join(names[:_LISTED]) + (
        f" and {len(names) - _LISTED:,} more" if len(names) > _LISTED else ""
    )
