"""Comparing every bound cell of a workbook with the model's equations."""

from collections.abc import Iterator
from dataclasses import dataclass

from xlcarbon.audit.binding import Binding, Slot
from xlcarbon.audit.binding.wiring import Values, agree
from xlcarbon.audit.cones import Cones
from xlcarbon.audit.crosscheck.causes import Causes
from xlcarbon.audit.crosscheck.coverage import (
    UNBOUND,
    beyond_range,
    coverage_findings,
    range_findings,
    unbound_formulas,
    unbound_quantities,
)
from xlcarbon.audit.crosscheck.expected import EquationCall, Expected
from xlcarbon.audit.crosscheck.formulas import describe
from xlcarbon.audit.crosscheck.inputs import BoundBook
from xlcarbon.audit.crosscheck.measurements import measurement_findings
from xlcarbon.audit.crosscheck.parameters import derived_parameter_findings, parameter_findings
from xlcarbon.audit.crosscheck.probes import Probe, make_probes
from xlcarbon.audit.crosscheck.registered import model_values
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.equations.quantity import Role
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Workbook

__all__ = ["CrossCheck", "EquationCall", "Expected", "cross_check"]


@dataclass(frozen=True)
class CrossCheck:
    bound: BoundBook
    findings: list[Finding]
    # Cells that equal their equation on the workbook's data and on every probe.
    proven: frozenset[Cell]
    # Cells that do not.
    departing: frozenset[Cell]
    # Cells with the right value and an unproven formula: it rounds, types a parameter in, or is opaque.
    unproven: frozenset[Cell]
    probes: int
    # The model on the workbook's monitored data with the registered parameters.
    values: Values

    @property
    def binding(self) -> Binding:
        return self.bound.binding

    @property
    def reductions(self) -> float | None:
        return self.values.get(Slot(self.binding.model.reductions, over=self.binding.periods))

    @property
    def is_complete(self) -> bool:
        return self.reductions is not None and all(finding.kind != UNBOUND for finding in self.findings)

    def unbound_quantities(self) -> list[str]:
        graph, model = self.bound.graph, self.binding.model
        used = {
            each for slot, equation in self.values.used.items() for each in (slot.quantity, *equation.inputs)
        }
        on_the_way = graph.ancestors[model.reductions] | {model.reductions}
        lacking = {slot.quantity for slot in self.bound.unsupported.values()}
        return unbound_quantities(
            self.bound, (used & on_the_way if self.reductions is not None else set(on_the_way)) | lacking
        )

    def unbound_formulas(self) -> list[Cell]:
        return unbound_formulas(self.bound)

    def expected(self, cell: Cell) -> Expected:
        """The equation of a bound cell, on the workbook's own cells."""
        return Expected(self.bound, cell)


def cross_check(book: Workbook, calculator: Calculator, binding: Binding) -> CrossCheck:
    bound = BoundBook(Cones(calculator), binding)
    probes = make_probes(bound)
    opaque = {cell for cell in bound.results if _is_opaque(bound, cell)}
    failing = [cell for cell in bound.results if not _passes(bound, probes, cell, cell in opaque)]
    beyond = beyond_range(bound, failing)
    causes = Causes(bound, probes, [cell for cell in failing if cell not in beyond]).find()
    findings = [describe(bound, probes, cause) for cause in causes]
    excused = beyond.keys() | {
        cell
        for cause, finding in zip(causes, findings, strict=True)
        if finding.severity is Severity.NOTE
        for cell in cause.failing
    }
    findings += [
        *_input_findings(bound),
        *derived_parameter_findings(bound),
        *coverage_findings(bound),
        *range_findings(bound, beyond),
    ]
    proven = frozenset(cell for cell in set(bound.results) - opaque - set(failing) if book.formula(cell))
    return CrossCheck(
        bound,
        findings,
        proven,
        frozenset(failing) - excused,
        frozenset(opaque) - set(failing) | excused,
        len(probes),
        model_values(bound),
    )


def _input_findings(bound: BoundBook) -> Iterator[Finding]:
    by_quantity: dict[str, dict[Cell, Slot]] = {}
    for slot, cells in bound.inputs.items():
        by_quantity.setdefault(slot.quantity, {}).update(dict.fromkeys(cells, slot))
    for name, slots in by_quantity.items():
        findings = parameter_findings if bound.role(name) is Role.FIXED else measurement_findings
        yield from findings(bound, name, slots)


def _is_opaque(bound: BoundBook, cell: Cell) -> bool:
    """Whether the cell rests on a formula that only gives its saved value, whatever the inputs."""
    bound.calculator.value(cell)
    unchecked, circular = bound.calculator.unchecked, bound.calculator.circular
    # A formula that reads its own cell would pass every probe, since that cell is pinned to the right value.
    return cell in bound.cones.reads(cell) or any(
        each in unchecked and each not in circular for each in (cell, *bound.cone(cell).inner)
    )


def _passes(bound: BoundBook, probes: list[Probe], cell: Cell, is_opaque: bool) -> bool:
    if not is_opaque:
        return all(probe.passes(cell) for probe in probes)
    found, expected = bound.calculator.value(cell), Expected(bound, cell).value
    return found is None or expected is None or agree(found, expected)
