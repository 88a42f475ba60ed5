"""`xlcarbon uncertainty`: a Monte Carlo of the reductions."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from xlcarbon.cli.run import data_options
from xlcarbon.files import refuse_overwrite
from xlcarbon.monitoring import Report, run
from xlcarbon.monitoring.export import json_text, write_output
from xlcarbon.monitoring.overrides import find_quantity
from xlcarbon.monitoring.summary import SCHEMA, heading, note_lines
from xlcarbon.monitoring.tables import Entry, Table
from xlcarbon.monitoring.text import output_width, paragraph, table_text
from xlcarbon.monitoring.uncertainty import Uncertainty, read_ranges, simulate

_FILE = click.Path(path_type=Path)


@click.command()
@click.argument("model_name", metavar="MODEL")
@click.argument("data", required=False, type=_FILE)
@click.option("--vary", multiple=True, metavar="NAME=DISTRIBUTION", help="An uncertain input.")
@click.option(
    "--ranges", "ranges_file", type=_FILE, help="A table with the columns Quantity and Distribution."
)
@click.option("--draws", default=100_000, show_default=True, help="How many sets of inputs to draw.")
@click.option("--seed", default=0, show_default=True, help="The same seed gives the same result.")
@click.option("--chart", type=_FILE, help="Write a tornado chart: .png, .svg or .pdf.")
@data_options
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("-o", "--output", type=_FILE, help="Write a .csv, .xlsx or .json file.")
def command(
    model_name: str,
    data: Path | None,
    vary: tuple[str, ...],
    ranges_file: Path | None,
    draws: int,
    seed: int,
    chart: Path | None,
    as_json: bool,
    output: Path | None,
    **options: Any,
) -> None:
    """Give the 95 % interval of the reductions of MODEL, and rank the uncertain inputs.

    The documents give no distributions: the ranges are your assumptions.

    \b
    5%                          normal; 95 % of draws within 5 % of the input
    10..20   -5%..10%           uniform, between values or between changes
    uniform(5%)                 uniform, within 5 % of the input
    triangular(LOW, MODE, HIGH) also with changes in %
    normal(MEAN, SD)
    lognormal(MEDIAN, GSD)      GSD is the geometric standard deviation
    """
    for target in filter(None, (chart, output)):
        refuse_overwrite(target, *filter(None, (data, ranges_file)))
    report = run(model_name, data, **options)
    model = report.calculation.model
    ranges = read_ranges(report, ranges_file) if ranges_file else {}
    for name, _, text in (each.partition("=") for each in vary):
        ranges[find_quantity(model, name).name] = text
    result = simulate(report, ranges, draws=draws, seed=seed)
    notes = [*(f"Warning: {each}" for each in result.warnings), *note_lines(report)]
    head, table = [*heading(report), *_findings(report, result)], _ranking(report, result)
    document = {
        "schema": SCHEMA,
        "model": model.id,
        "data": report.source,
        **asdict(result),
        "notes": [asdict(note) for note in report.notes],
    }
    if chart:
        from xlcarbon.monitoring.tornado import write_tornado

        write_tornado(chart, model, result)
        click.echo(f"Wrote {chart}", err=True)
    if output:
        write_output(output, [*head, *notes], [table], document)
        click.echo(f"Wrote {output}", err=True)
    width = output_width()
    top, bottom = ("\n".join(paragraph(line, width) for line in lines) for lines in (head, notes))
    click.echo(
        json_text(document) if as_json else "\n\n".join(filter(None, [top, table_text(table, width), bottom]))
    )


def _findings(report: Report, result: Uncertainty) -> list[str]:
    model = report.calculation.model
    reductions, centre = model.glossary[model.reductions], result.calculated
    ends = [f"{(end - centre) / abs(centre) * 100:+.1f} %" for end in (result.low, result.high) if centre]
    return [
        f"{reductions.description}: {centre:,.0f} {reductions.unit} as calculated",
        f"95 % interval: {result.low:,.0f} to {result.high:,.0f}" + f" ({' to '.join(ends)})" * bool(ends),
        f"Mean {result.mean:,.0f}, standard deviation {result.standard_deviation:,.0f}; "
        f"{result.draws:,} draws, seed {result.seed}",
        "The ranges are assumptions, not published values. Inputs vary independently.",
    ]


def _ranking(report: Report, result: Uncertainty) -> Table:
    glossary = report.calculation.model.glossary
    rows: list[list[Entry]] = [
        [each.name, glossary[each.name].symbol, each.distribution, each.at_low, each.at_high, each.swing]
        for each in result.influences
    ]
    header = ["Input", "Symbol", "Assumed range", "Input low", "Input high", "Swing"]
    title = "The total with each input alone at the ends of its 95 % interval"
    return Table(title, header, rows, 3, [0 if abs(result.calculated) >= 1000 else None] * len(rows))
