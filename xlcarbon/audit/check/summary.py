"""A cross-check boiled down to the figures that reports show."""

from collections.abc import Iterable, Iterator

from xlcarbon.audit.binding import Binding, Slot
from xlcarbon.audit.binding.file import binding_text
from xlcarbon.audit.check.materiality import materiality
from xlcarbon.audit.check.pricing import claimed_in
from xlcarbon.audit.check.result import EquationUse, InputUse, ModelCheck, ParameterUse, PeriodFigures
from xlcarbon.audit.crosscheck import CrossCheck
from xlcarbon.equations import Period
from xlcarbon.equations.quantity import Role
from xlcarbon.workbook.address import Cell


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
        parameters=tuple(_parameters(crosscheck)),
        monitored=tuple(_monitored(crosscheck)),
        inputs=sum(map(len, crosscheck.bound.inputs.values())),
        proven=len(crosscheck.proven),
        departing=len(crosscheck.departing),
        probes=crosscheck.probes,
        unbound_quantities={name: model.glossary[name].symbol for name in crosscheck.unbound_quantities()},
        unbound_formulas=tuple(crosscheck.unbound_formulas()),
        binding=binding_text(binding),
        credited=model.credited,
        scale=binding.cells[binding.total[0]].scale if binding.total else 1.0,
        meaning=_meaning(crosscheck),
    )


def _meaning(crosscheck: CrossCheck) -> str:
    model, periods = crosscheck.binding.model, crosscheck.binding.periods
    text = "" if model.credited else "These are emissions, not reductions."
    last = model.layout and model.layout.ends_in
    if last and crosscheck.reductions and (amount := crosscheck.values.get(Slot(last, over=periods))):
        unit, factor = model.glossary[last].unit, crosscheck.reductions / amount
        text += f" The equations give {amount:,.3f} {unit}, at {factor:,.10g} tCO2e per {unit}."
    return text.strip()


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
    """Each equation that the reductions rest on, in the model's order."""
    binding, values = crosscheck.binding, crosscheck.values
    order = {equation: index for index, equation in enumerate(binding.model.equations)}
    faulty = {binding.cells[cell].slot for cell in crosscheck.departing}
    # The last one is shown: a period in which the workbook departs, or else the latest.
    used = sorted(
        values.used.items(),
        key=lambda item: (order[item[1]], item[0] in faulty, item[0].period or Period(0)),
    )
    for equation, slot in {equation: slot for slot, equation in used}.items():
        cells = [
            cell
            for cell, bound in binding.cells.items()
            if bound.slot.quantity == slot.quantity and not bound.slot.over
        ]
        own = min(
            binding.slots.get(slot, ()), key=lambda cell: cell not in crosscheck.departing, default=None
        )
        yield EquationUse(
            equation.name,
            binding.when(slot),
            values.arguments(equation, slot),
            values[slot],
            own,
            crosscheck.bound.number(own) if own else None,
            tuple(cell for cell in cells if cell in crosscheck.proven),
            tuple(cell for cell in cells if cell in crosscheck.departing),
            tuple(
                cell for cell in cells if cell in crosscheck.unproven or cell in crosscheck.bound.unsupported
            ),
        )


def _parameters(crosscheck: CrossCheck) -> Iterator[ParameterUse]:
    """The parameters that the workbook states or the equations use, in the glossary's order."""
    bound, binding = crosscheck.bound, crosscheck.binding
    used = {name for equation in crosscheck.values.used.values() for name in equation.inputs}
    for name, quantity in binding.model.glossary.items():
        if quantity.role is not Role.FIXED:
            continue
        slots = [slot for slot in binding.slots if slot.quantity == name and not slot.over]
        if not slots and name in used:
            slots = [Slot(name, period) for period in binding.periods]
        groups: dict[tuple[float | None, float | None], dict[Cell | Slot, Slot]] = {}
        for slot in slots:
            cells = bound.inputs.get(slot) or binding.slots.get(slot, [])
            for cell in cells:
                groups.setdefault((bound.number(cell), bound.registered(slot)), {})[cell] = slot
            if not cells:
                groups.setdefault((None, bound.registered(slot)), {})[slot] = slot
        for (value, registered), members in groups.items():
            period = _span(binding, members.values()) if len(groups) > 1 else ""
            yield ParameterUse(
                name, period, tuple(each for each in members if isinstance(each, Cell)), value, registered
            )


def _monitored(crosscheck: CrossCheck) -> Iterator[InputUse]:
    bound, binding = crosscheck.bound, crosscheck.binding
    for name, quantity in binding.model.glossary.items():
        slots = [slot for slot in bound.inputs if slot.quantity == name]
        if slots and quantity.role is not Role.FIXED:
            cells = tuple(bound.inputs[slot][0] for slot in slots)
            yield InputUse(name, _span(binding, slots), cells, tuple(map(bound.actual.get, slots)))


def _span(binding: Binding, slots: Iterable[Slot]) -> str:
    periods = sorted({slot.period for slot in slots if slot.period})
    return binding.span(periods) if periods else ""
