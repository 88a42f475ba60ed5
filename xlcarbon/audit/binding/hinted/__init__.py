"""Binding a large workbook, with a sheet for each part of the model, by the model's layout hints."""

from collections.abc import Iterator, Mapping

from xlcarbon.audit.binding.hinted.figures import Figure, Figures
from xlcarbon.audit.binding.hinted.hints import Hints
from xlcarbon.audit.binding.hinted.parts import Parts, find_end
from xlcarbon.audit.binding.hinted.sharing import find_own_entries, settle
from xlcarbon.audit.binding.hinted.unlabelled import name_unlabelled_inputs
from xlcarbon.audit.binding.hinted.walk import Walk
from xlcarbon.audit.binding.naming import stated_unit, unit_factor
from xlcarbon.audit.binding.slots import Binding, Bound, Slot
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Layout, Model, Period, Quantity
from xlcarbon.workbook.address import Cell


def bind_by_hints(cones: Cones, model: Model, layout: Layout) -> Binding | None:
    """None if no series is called the result, or if it rests on inputs that cannot be told apart.

    A default in the place of such an input would make right formulas look wrong.
    """
    figures, hints, last = Figures(cones), Hints(model, layout), layout.ends_in or model.reductions
    end = find_end(figures, hints, last)
    if end is None:
        return None
    parts = Parts(figures, hints, end)
    walk = Walk(model, parts)
    walk.run(last)
    if parts.surplus or not name_unlabelled_inputs(model, walk):
        return None
    find_own_entries(walk)
    names, same_as = settle(walk)
    if all(map(hints.is_step, names.values())):
        return None
    periods = tuple(sorted(filter(None, end.cells)))
    cells = dict(_cells(figures, model, names, periods, _stated_scale(end, model.glossary[last]) or 1.0))
    order = {name: index for index, name in enumerate(cones.book.sheets)}
    cells = {cell: cells[cell] for cell in sorted(cells, key=lambda cell: (order[cell.sheet], cell))}
    total = (end.total,) if end.total else tuple(end.cells.values())
    return Binding(model, periods, _as_result(model, last, periods[0], cells), total, same_as=same_as)


def _cells(
    figures: Figures,
    model: Model,
    names: Mapping[Figure, str],
    periods: tuple[Period, ...],
    usual_scale: float,
) -> Iterator[tuple[Cell, Bound]]:
    for figure, name in names.items():
        quantity = model.glossary[name]
        if quantity.additive:
            scale = _stated_scale(figure, quantity) or usual_scale
        else:
            in_percent = quantity.valid[1] == 1 and "%" in "".join(figure.texts[:2])
            scale = 0.01 if in_percent and max(figures.numbers(figure), default=0) > 1 else 1.0
        for period, cell in figure.cells.items():
            if period is None or period <= periods[-1]:
                yield cell, Bound(Slot(name, period), scale, "structure")
        if figure.total and quantity.additive and tuple(figure.cells) == periods:
            yield figure.total, Bound(Slot(name, over=periods), scale, "structure")


def _stated_scale(figure: Figure, quantity: Quantity) -> float | None:
    # A single letter under a heading numbers the column, unless it is the tonne's.
    return unit_factor(
        stated_unit(text for text in figure.texts if len(text.strip()) > 1 or text == "t"), quantity
    )


def _as_result(model: Model, last: str, year: Period, cells: dict[Cell, Bound]) -> dict[Cell, Bound]:
    """The cells of the last quantity as those of the model's result, which is the same in another unit."""
    if last == model.reductions:
        return cells
    factor = model.calculate({last: 1.0}, periods=[year], validate=False).total()
    return {
        cell: Bound(bound.slot._replace(quantity=model.reductions), bound.scale * factor, bound.evidence)
        if bound.slot.quantity == last
        else bound
        for cell, bound in cells.items()
    }
