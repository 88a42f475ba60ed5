"""Check results for a person at a terminal: the verdict, the tonnes and the cell to look at come first."""

import shutil
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

import click

from xlcarbon.audit.check.result import CheckResult, ModelCheck, Status
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.report.phrases import effect, places, tonnes
from xlcarbon.text import plural, printable

# How many of each sort are listed unless all are asked for.
_MOST = {Severity.ERROR: 20, Severity.WARNING: 10, Severity.NOTE: 3}
_MOST_REASONS = 5
_LONGEST_FORMULA = 240
_COLOURS = {
    Status.PASS: "green",
    Status.FAIL: "red",
    Status.INCOMPLETE: "yellow",
    Status.UNREADABLE: "red",
    Severity.ERROR: "red",
    Severity.WARNING: "yellow",
    Severity.NOTE: "cyan",
}


def check_lines(results: Sequence[CheckResult], everything: bool = False) -> Iterator[str]:
    """Lines with styles that `click.echo` drops off a terminal. Of many files, clean ones are only tabled."""
    readable = [result for result in results if result.status is not Status.UNREADABLE]
    if len(results) == 1:
        yield from (line for result in readable for line in _report(result, everything))
        return
    for result in readable:
        if everything or result.status is not Status.PASS or result.open_findings(Severity.WARNING):
            yield from _report(result, everything)
            yield ""
    yield from _table(results)


def _styled(text: str, key: Status | Severity) -> str:
    return click.style(text, fg=_COLOURS[key], bold=True)


def _wrapped(text: str, indent: int) -> list[str]:
    width = max(60, shutil.get_terminal_size().columns) if sys.stdout.isatty() else 120
    return textwrap.wrap(
        printable(text),
        width,
        initial_indent=" " * indent,
        subsequent_indent=" " * max(indent, 4),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _report(result: CheckResult, everything: bool) -> Iterator[str]:
    counts = [
        plural(len(found), each.value)
        for each in (Severity.ERROR, Severity.WARNING)
        if (found := result.open_findings(each))
    ]
    tally = f": {', '.join(counts)}" if counts else ""
    yield f"{_styled(result.status.upper(), result.status)}  {printable(result.path)}{tally}"
    if result.model:
        yield from _totals(result.model)
    for severity in Severity:
        found = result.open_findings(severity)
        shown = found if everything else found[: _MOST[severity]]
        yield from (line for finding in shown for line in _finding(finding, result.model, everything))
        if len(shown) < len(found):
            more = plural(len(found) - len(shown), f"more {severity.value}")
            yield from (
                "",
                f"  and {more}; --all lists them",
            )
    waived = [finding for finding in result.findings if finding.waived]
    yield from (
        line for finding in waived if everything for line in _finding(finding, result.model, everything)
    )
    yield ""
    yield from _coverage(result, everything)
    if waived:
        yield f"  Waived: {plural(len(waived), 'finding')}"


def _totals(model: ModelCheck) -> Iterator[str]:
    claimed, recalculated = tonnes(model.claimed), tonnes(model.recalculated)
    width = max(len(claimed), len(recalculated))
    difference = effect(model, model.difference) if round(model.difference or 0, 3) else ""
    where = f"{places(model.total_cells)}  (model {model.id}, {model.span})"
    yield printable(f"  Workbook   {claimed:>{width}} tCO2e  {where}")
    yield f"  Equations  {recalculated:>{width}} tCO2e  {difference}".rstrip()
    yield from _wrapped(model.meaning, 2)


def _finding(finding: Finding, model: ModelCheck | None, everything: bool) -> Iterator[str]:
    label = "waived" if finding.waived else finding.severity.value
    parts = [
        places(finding.cells),
        finding.equation or finding.kind,
        effect(model, finding.impact_tco2e) if model else "",
    ]
    yield ""
    yield f"  {_styled(label, finding.severity)}  {printable('  '.join(filter(None, parts)))}"
    verb = "inherits" if finding.inherited == 1 else "inherit"
    passed_on = f" {plural(finding.inherited, 'other cell')} {verb} it." if finding.inherited else ""
    yield from _wrapped(finding.message + passed_on, 4)
    if finding.expected:
        for name, text in (("found", finding.found), ("expected", finding.expected)):
            if text:
                cut = not everything and len(text) > _LONGEST_FORMULA
                yield f"    {name:<9}{printable(text[:_LONGEST_FORMULA] + ' ...' if cut else text)}"
    if finding.waived:
        yield from _wrapped(f"Reason: {finding.waived}", 4)


def _coverage(result: CheckResult, everything: bool) -> Iterator[str]:
    cells, model = result.cells, result.model
    engine = "" if result.engine == "native" else f" with {result.engine}"
    yield (
        f"  Recalculated {plural(cells.formulas, 'formula')}{engine}: {cells.agree:,} agree with the "
        f"saved results, {cells.differ:,} differ, {cells.unchecked:,} unchecked."
    )
    reasons = list(result.unchecked.items())
    for reason, unchecked in reasons if everything else reasons[:_MOST_REASONS]:
        yield from _wrapped(f"Unchecked, {places(unchecked, 2)}: {reason}", 2)
    if len(reasons) > _MOST_REASONS and not everything:
        yield f"  Unchecked for {plural(len(reasons) - _MOST_REASONS, 'more reason')}; --all lists them."
    if model is None:
        yield "  No model was recognised, so no formula was compared with an equation."
        return
    yield (
        f"  Cross-checked on {model.probes} sets of inputs: {model.proven:,} equal the equations, "
        f"{model.departing:,} depart from them."
    )
    yield from _wrapped(
        f"Materiality threshold: {model.materiality.percent:g} % ({model.materiality.basis}).", 2
    )
    if model.unbound_quantities:
        yield from _wrapped(f"No cell for: {'; '.join(model.unbound_quantities.values())}.", 2)
    if model.unbound_formulas:
        yield from _wrapped(
            f"Bound to no quantity: {places(model.unbound_formulas, 100 if everything else 4)}.", 2
        )


def _table(results: Sequence[CheckResult]) -> Iterator[str]:
    rows = [
        (
            "Status",
            "Workbook",
            "Model",
            "Claimed tCO2e",
            "Difference",
            "Formulas",
            "Unchecked",
            "Errors",
            "Warnings",
        )
    ]
    rows += map(_row, results)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row, result in zip(rows, (None, *results), strict=True):
        status, *rest = (
            text.ljust(width) if index < 3 else text.rjust(width)
            for index, (text, width) in enumerate(zip(row, widths, strict=True))
        )
        yield "  ".join([_styled(status, result.status) if result else status, *rest]).rstrip()
    counts = Counter(result.status for result in results)
    yield ""
    yield f"{plural(len(results), 'workbook')}: " + ", ".join(
        f"{counts[each]:,} {each.value}" for each in Status if counts[each]
    )


def _row(result: CheckResult) -> tuple[str, str, str, str, str, str, str, str, str]:
    status, path, model = result.status.upper(), printable(result.path), result.model
    if result.status is Status.UNREADABLE:
        return status, path, "", "", "", "", "", "", ""
    errors, warnings = (f"{len(result.open_findings(each)):,}" for each in (Severity.ERROR, Severity.WARNING))
    name, claimed, difference = (
        (model.id, tonnes(model.claimed), tonnes(model.difference)) if model else ("-", "-", "-")
    )
    return (
        status,
        path,
        name,
        claimed,
        difference,
        f"{result.cells.formulas:,}",
        f"{result.cells.unchecked:,}",
        errors,
        warnings,
    )
