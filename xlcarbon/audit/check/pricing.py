"""Bringing the findings of recalculation and lint together with those of the cross-check."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from xlcarbon.audit.binding.survey import as_number
from xlcarbon.audit.binding.wiring import agree
from xlcarbon.audit.crosscheck import CrossCheck
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import shift

# What lint guesses from a formula's neighbours, the equations settle.
_GUESSES = ("typed-number", "broken-run", "short-sum")


def priced_lint(crosscheck: CrossCheck, findings: Iterable[Finding]) -> Iterator[Finding]:
    bound = crosscheck.bound
    explained = {
        cell
        for each in crosscheck.findings
        if each.impact_tco2e is not None or each.found
        for cell in each.cells
    }
    explained |= crosscheck.departing
    tested = {*crosscheck.proven, *(each for cell in crosscheck.proven for each in bound.cone(cell).inner)}
    entered = [cell for cells in bound.inputs.values() for cell in cells]
    # No equation tests how an input is worked out, nor a number typed among inputs that are.
    tested -= set(bound.cones.cone(*entered).inner)
    lines: Counter[tuple[str, str]] = Counter()
    for cell in entered:
        lines[cell.sheet, bound.cells[cell].slot.quantity] += 1 if bound.cones.reads(cell) else -1
    tested |= {
        cell
        for cell in entered
        if not bound.book.formula(cell) and lines[cell.sheet, bound.cells[cell].slot.quantity] <= 0
    } - bound.unsupported.keys()
    # A formula that reads itself is reported as circular, and need not break its run as well.
    tested |= bound.calculator.circular
    for finding in findings:
        is_about_cells = not finding.kind.startswith(("hidden", "external"))
        if is_about_cells and not explained.isdisjoint(finding.cells):
            continue
        if finding.kind == "error-value" and not explained.isdisjoint(bound.cones.cone(*finding.cells).inner):
            continue
        if finding.kind in _GUESSES and tested.issuperset(finding.cells):
            continue
        if finding.kind == "error-value" and _hides_claim(crosscheck, finding):
            error = bound.calculator.value(finding.cells[0])
            message = f"Gives {error}, which may be why the claim is unknown. See which cells it reads."
            yield replace(finding, severity=Severity.WARNING, message=message)
            continue
        yield replace(finding, impact_tco2e=_impact(crosscheck, finding))


def _hides_claim(crosscheck: CrossCheck, finding: Finding) -> bool:
    """A lone error that other formulas inherit is no unfilled form, once a model's claim is lost."""
    bound = crosscheck.bound
    if finding.severity is not Severity.NOTE or len(finding.cells) > 1:
        return False
    if bound.claim(bound.calculator) is not None:
        return False
    return any(finding.cells[0] in bound.cones.reads(cell) for cell in bound.book.formula_cells())


def _impact(crosscheck: CrossCheck, finding: Finding) -> float | None:
    bound = crosscheck.bound
    if not finding.expected or not finding.cells:
        return None
    if finding.expected.startswith("="):
        first = finding.cells[0]
        formulas = {
            cell: shift(finding.expected[1:], cell.row - first.row, cell.column - first.column)
            for cell in finding.cells
        }
        return bound.impact(bound.calculator.scenario(formulas=formulas))
    numbers = {cell: as_number(bound.book.value(cell)) for cell in finding.cells}
    return None if None in numbers.values() else bound.impact(bound.calculator.scenario(numbers))


def priced_saved_results(
    crosscheck: CrossCheck, findings: list[Finding], claimed: float | None
) -> Iterator[Finding]:
    """What the stale results add to the saved claim."""
    bound = crosscheck.bound
    fresh = bound.claim(bound.calculator)
    for finding in findings:
        if claimed is None or fresh is None:
            impact = None
        elif agree(claimed, fresh):
            impact = 0.0
        elif len(findings) == 1:
            impact = claimed - fresh
        else:
            stale = bound.claim(
                bound.calculator.scenario({cell: bound.book.value(cell) for cell in finding.cells})
            )
            impact = None if stale is None else stale - fresh
        yield replace(finding, impact_tco2e=impact)


def claimed_in(crosscheck: CrossCheck, cells: Iterable[Cell], trust_saved: bool) -> float | None:
    """The sum that a reader of the workbook sees in these cells: the saved results, where there are any."""
    bound, numbers = crosscheck.bound, []
    for cell in cells:
        saved = bound.book.value(cell) if trust_saved else None
        number = as_number(bound.calculator.value(cell) if saved is None else saved)
        if number is None:
            return None
        numbers.append(number * bound.cells[cell].scale)
    return sum(numbers) if numbers else None
