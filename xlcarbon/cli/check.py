"""`xlcarbon check`"""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from xlcarbon.audit.archive import Limits, find_workbooks, run_over
from xlcarbon.audit.binding.file import blank_binding_text
from xlcarbon.audit.check import CheckOptions, CheckResult, FileCheck, Status
from xlcarbon.audit.check.materiality import RULES, check_rule
from xlcarbon.audit.waivers import default_path, write_skeleton
from xlcarbon.cli.exit_codes import ExitCode
from xlcarbon.cli.progress import with_progress
from xlcarbon.errors import XlcarbonError
from xlcarbon.files import refuse_overwrite, write_text
from xlcarbon.models.registry import load_model
from xlcarbon.report.check_json import check_json
from xlcarbon.report.check_text import check_lines
from xlcarbon.text import plural, printable
from xlcarbon.workbook.reader import read_workbook

# The first that any workbook has decides.
_EXIT_CODES = {
    Status.UNREADABLE: ExitCode.BAD_INPUT,
    Status.FAIL: ExitCode.FAILED,
    Status.INCOMPLETE: ExitCode.INCOMPLETE,
    Status.PASS: ExitCode.PASSED,
}
_FILE = click.Path(path_type=Path)


@click.command("check")
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@click.option("--model", metavar="ID", help="Check against this model or .py file, not the one recognised.")
@click.option(
    "--binding", type=_FILE, metavar="F", help="Take the cells of each quantity from this TOML file."
)
@click.option(
    "--write-binding", type=_FILE, metavar="F", help="Write the binding that was found, to edit it."
)
@click.option(
    "--engine",
    type=click.Choice(["native", "formulas", "libreoffice"]),
    default="native",
    show_default=True,
    help="The program that recalculates.",
)
@click.option(
    "--materiality",
    default="ji",
    show_default=True,
    metavar="RULE",
    help=f"A percentage, or one of {', '.join(RULES)}.",
)
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
@click.option(
    "--waivers", type=_FILE, metavar="F", help="Accepted findings; by default WORKBOOK.waivers.toml."
)
@click.option(
    "--write-waivers", is_flag=True, help="Add the open findings to the waiver file, to give reasons for."
)
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON.")
@click.option("--html", type=_FILE, metavar="F", help="Write a self-contained, printable report.")
@click.option("--all", "everything", is_flag=True, help="List every finding in full.")
@click.option(
    "--jobs", type=click.IntRange(1), metavar="N", help="Workbooks at a time; by default one a core."
)
@click.option("--scheduler", metavar="ADDRESS", help="Check on this Dask cluster.")
@click.option(
    "--time-limit",
    type=click.FloatRange(0, min_open=True),
    default=Limits.seconds,
    show_default=True,
    metavar="SECONDS",
    help="Give up on a workbook after this long.",
)
@click.option(
    "--memory-limit",
    type=click.IntRange(1),
    default=Limits.megabytes,
    show_default=True,
    metavar="MB",
    help="Give up on a workbook that needs more.",
)
def command(
    paths: tuple[Path, ...],
    model: str | None,
    binding: Path | None,
    write_binding: Path | None,
    engine: str,
    materiality: str,
    strict: bool,
    waivers: Path | None,
    write_waivers: bool,
    as_json: bool,
    html: Path | None,
    everything: bool,
    jobs: int | None,
    scheduler: str | None,
    time_limit: float,
    memory_limit: int,
) -> None:
    """Recalculate workbooks, and cross-check them against the published equations.

    A folder means the workbooks under it. Each finding names the cell at fault and what it is worth in
    tonnes. A workbook of no known model is still recalculated and linted.
    """
    check_rule(materiality)
    if model:
        load_model(model)
    search = find_workbooks(paths)
    if (write_binding or write_waivers) and len(search.workbooks) != 1:
        raise XlcarbonError("--write-binding and --write-waivers take one workbook")
    for target in filter(None, (html, write_binding)):
        refuse_overwrite(target, *search.workbooks, *filter(None, (binding, waivers)))
    starts_waivers = write_waivers and waivers is not None and not waivers.exists()
    options = CheckOptions(model, binding, engine, strict, materiality, None if starts_waivers else waivers)
    results = _check_all(search.workbooks, options, jobs, Limits(time_limit, memory_limit), scheduler)
    results += [CheckResult.unreadable(str(path), message) for path, message in search.problems.items()]
    _show(results, as_json, everything)
    if html:
        from xlcarbon.report.html import write_report

        write_report(results, html, model)
    if results[0].status is not Status.UNREADABLE:
        if write_binding:
            _write_binding(results[0], write_binding, model)
        if write_waivers:
            _write_waivers(results[0], waivers)
    statuses = {result.status for result in results}
    raise SystemExit(next(code for status, code in _EXIT_CODES.items() if status in statuses))


def _check_all(
    paths: Sequence[Path], options: CheckOptions, jobs: int | None, limits: Limits, scheduler: str | None
) -> list[CheckResult]:
    outcomes = run_over(
        FileCheck(options, paths if scheduler else ()), paths, jobs=jobs, limits=limits, scheduler=scheduler
    )
    if len(paths) > 1:
        outcomes = with_progress(outcomes, len(paths), lambda outcome: printable(str(outcome.path)))
    results = {
        outcome.path: replace(outcome.result, path=str(outcome.path))
        if outcome.result
        else CheckResult.unreadable(str(outcome.path), outcome.failure or "")
        for outcome in outcomes
    }
    return [results[path] for path in paths]


def _show(results: Sequence[CheckResult], as_json: bool, everything: bool) -> None:
    for result in results:
        if result.status is Status.UNREADABLE:
            click.echo(f"Error: {printable(result.findings[0].message)}", err=True)
    for line in [json.dumps(check_json(results), indent=2)] if as_json else check_lines(results, everything):
        click.echo(line)


def _write_binding(result: CheckResult, target: Path, model: str | None) -> None:
    if result.model:
        write_text(target, result.model.binding)
    elif model:
        write_text(target, blank_binding_text(load_model(model)))
    else:
        raise XlcarbonError(
            f"{result.path}: no model was recognised; name one with --model to start a binding"
        )
    click.echo(f"Wrote {target}", err=True)


def _write_waivers(result: CheckResult, target: Path | None) -> None:
    target = target or default_path(Path(result.path))
    added = write_skeleton(target, result.findings, read_workbook(result.path))
    click.echo(f"Added {plural(added, 'waiver')} to {target}; give each a reason, or delete it", err=True)
