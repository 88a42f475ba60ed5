"""Every check of one workbook: recalculation, the cross-check against a model, and lint."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from xlcarbon.audit.binding import Binding, bind
from xlcarbon.audit.binding.file import MAX_BYTES, parse_binding, read_binding
from xlcarbon.audit.built_format import built_format
from xlcarbon.audit.check.pricing import priced_lint, priced_saved_results
from xlcarbon.audit.check.result import CheckResult, Status
from xlcarbon.audit.check.saved_results import by_other_engine, compare_saved, saved_result_findings
from xlcarbon.audit.check.summary import summarise
from xlcarbon.audit.crosscheck import cross_check
from xlcarbon.audit.crosscheck.coverage import UNBOUND
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint import lint
from xlcarbon.audit.stored_text import read_stored_text
from xlcarbon.audit.waivers import Waiver, apply_waivers, waivers_for
from xlcarbon.equations import Model
from xlcarbon.formula.calculator import Calculator
from xlcarbon.models.registry import load_model
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Workbook
from xlcarbon.workbook.reader import paused_collector, read_workbook

__all__ = ["CheckOptions", "CheckResult", "FileCheck", "Status", "check_workbook", "find_binding"]


@dataclass(frozen=True)
class CheckOptions:
    # A model, its id or the path of its file; without one it is recognised.
    model: Model | str | None = None
    binding: Path | None = None
    engine: str = "native"
    # Whether a warning fails the check.
    strict: bool = False
    materiality: str = "ji"
    # Without a path, the waivers beside the workbook apply.
    waivers: Path | None = None


def check_workbook(
    source: Workbook | str | os.PathLike[str], options: CheckOptions | None = None
) -> CheckResult:
    """Raises XlcarbonError if the workbook, the model, the binding or the waivers cannot be read."""
    options = options or CheckOptions()
    if isinstance(source, Workbook):
        return _check(source, options, _binding_text(options), waivers_for(source.path, options.waivers))
    return FileCheck(options)(Path(source))


class FileCheck:
    """Checks one file after another. It reads what the options name at once, and can go to another process.

    A cluster gets nameless copies, so the waivers beside the workbooks in `carried` go along, by content.
    """

    def __init__(self, options: CheckOptions, carried: Iterable[Path] = ()) -> None:
        self._options, self._binding_text = options, _binding_text(options)
        self._given_waivers = waivers_for(None, options.waivers)
        self._carried = {
            _digest(path): waivers for path in carried if path.is_file() and (waivers := waivers_for(path))
        }

    def __call__(self, path: Path) -> CheckResult:
        book = read_workbook(path)
        built_format(path)
        sha256 = _digest(path)
        waivers = (
            self._given_waivers if self._options.waivers else self._carried.get(sha256) or waivers_for(path)
        )
        return replace(_check(book, self._options, self._binding_text, waivers), sha256=sha256)


def _binding_text(options: CheckOptions) -> str | None:
    return read_stored_text(options.binding, MAX_BYTES) if options.binding else None


def find_binding(
    book: Workbook, calculator: Calculator, model: Model | None, path: Path | None
) -> Binding | None:
    """The binding in the file at `path`, or else the one that can be found."""
    return read_binding(path, book, calculator, model) if path else bind(book, calculator, model)


def _check(
    book: Workbook, options: CheckOptions, binding_text: str | None, waivers: list[Waiver]
) -> CheckResult:
    model = load_model(options.model) if isinstance(options.model, str) else options.model
    with paused_collector():
        calculator = Calculator(book, [model] if model else ())
        saved = compare_saved(calculator)
        linted = lint(book, calculator)
    if options.engine != "native":
        saved = by_other_engine(calculator, saved, options.engine)
    stale = list(saved_result_findings(calculator, saved))
    if binding_text is None:
        binding = bind(book, calculator, model)
    else:
        binding = parse_binding(binding_text, str(options.binding), book, calculator, model)
    if binding:
        crosscheck = cross_check(book, calculator, binding)
        summary = summarise(crosscheck, options.materiality, trust_saved=not saved.are_placeholders)
        findings = [
            *crosscheck.findings,
            *priced_saved_results(crosscheck, stale, summary.claimed),
            *priced_lint(crosscheck, linted),
        ]
        is_complete = crosscheck.is_complete and summary.claimed is not None
    else:
        summary, findings, is_complete = None, stale + linted, model is None
        if model:
            message = (
                f"The workbook does not seem to calculate model {model.id}. If it does, "
                "start a binding with --write-binding."
            )
            findings.append(Finding(UNBOUND, Severity.NOTE, (), message))
    findings = sorted(apply_waivers(findings, waivers, book), key=_rank)
    return CheckResult(
        str(book.path or ""),
        _status(findings, options.strict, is_complete and not saved.unchecked),
        saved.counts(calculator),
        tuple(findings),
        _by_reason({calculator.anchor(cell): reason for cell, reason in saved.unchecked.items()}),
        summary,
        options.engine,
    )


def _status(findings: list[Finding], strict: bool, is_complete: bool) -> Status:
    failing = (Severity.ERROR, Severity.WARNING) if strict else (Severity.ERROR,)
    if any(finding.severity in failing and not finding.waived for finding in findings):
        return Status.FAIL
    return Status.PASS if is_complete else Status.INCOMPLETE


def _rank(finding: Finding) -> tuple[bool, int, float]:
    return bool(finding.waived), list(Severity).index(finding.severity), -abs(finding.impact_tco2e or 0)


def _by_reason(unchecked: dict[Cell, str]) -> dict[str, tuple[Cell, ...]]:
    groups: dict[str, list[Cell]] = {}
    for cell, reason in unchecked.items():
        groups.setdefault(reason, []).append(cell)
    return {
        reason: tuple(sorted(cells))
        for reason, cells in sorted(groups.items(), key=lambda item: -len(item[1]))
    }


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
