"""A cross-check boiled down to the figures that reports show."""

from collections.abc import Iterator

from xlcarbon.audit.binding import Slot
from xlcarbon.audit.binding.file import binding_text
from xlcarbon.audit.check.materiality import materiality
from xlcarbon.audit.check.pricing import claimed_in
from xlcarbon.audit.check.result import EquationUse, ModelCheck, PeriodFigures
from xlcarbon.audit.crosscheck import CrossCheck
from xlcarbon.equations import Period


def summarise(crosscheck: CrossCheck, rule: str, trust_saved: bool) -> ModelCheck:
    binding, model = crosscheck.binding, crosscheck.binding.model
    claimed, recalculated = claimed_in(crosscheck, binding.total, trust_saved), crosscheck.reductions
    return ModelCheck(
        id=model.id,
        title=model.title,
        span=binding.span(binding.periods),
        claimed=claimed,
        total_cells=binding.total,
        recalculated=recalculated,
        materiality=materiality(rule, claimed or recalculated or 0, binding.periods),
        periods=tuple(_figures(crosscheck, period, trust_saved) for period in binding.periods),
        equations=tuple(_equations(crosscheck)),
        inputs=sum(map(len, crosscheck.bound.inputs.values())),
        proven=len(crosscheck.proven),
        departing=len(crosscheck.departing),
        probes=crosscheck.probes,
        unbound_quantities={name: model.glossary[name].symbol for name in crosscheck.unbound_quantities()},
        unbound_formulas=tuple(crosscheck.unbound_formulas()),
        binding=binding_text(binding),
    )


def _figures(crosscheck: CrossCheck, period: Period, trust_saved: bool) -> PeriodFigures:
    binding, model = crosscheck.binding, crosscheck.binding.model
    names = (model.baseline, model.project, model.leakage, model.reductions)
    baseline, project, leakage, reductions = (
        crosscheck.values.get(Slot(name, period)) if name else None for name in names
    )
    cells = sorted(
        binding.slots.get(Slot(model.reductions, period), ()),
        key=lambda cell: cell not in crosscheck.bound.live,
    )
    claimed = claimed_in(crosscheck, cells[:1], trust_saved)
    return PeriodFigures(binding.period_text(period), baseline, project, leakage, reductions, claimed)


def _equations(crosscheck: CrossCheck) -> Iterator[EquationUse]:
    """Each equation that the reductions rest on, in the order of calculation, in its last period."""
    binding, values = crosscheck.binding, crosscheck.values
    order = {name: index for index, name in enumerate(crosscheck.bound.graph.order)}
    used = sorted(
        values.used.items(), key=lambda item: (order[item[0].quantity], item[0].period or Period(0))
    )
    for equation, slot in {equation: slot for slot, equation in used}.items():
        cells = [
            cell
            for cell, bound in binding.cells.items()
            if bound.slot.quantity == slot.quantity and not bound.slot.over
        ]
        yield EquationUse(
            equation.name,
            binding.when(slot),
            values.arguments(equation, slot),
            values[slot],
            tuple(cell for cell in cells if cell in crosscheck.proven),
            tuple(cell for cell in cells if cell in crosscheck.departing),
        )
