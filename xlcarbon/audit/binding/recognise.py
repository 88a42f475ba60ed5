"""Which model a workbook calculates, if any."""

from collections.abc import Sequence

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.naming import names_of
from xlcarbon.audit.binding.slots import Binding
from xlcarbon.audit.binding.steps import bind_draft
from xlcarbon.audit.binding.survey import survey
from xlcarbon.audit.binding.wiring import graph_of
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Model
from xlcarbon.equations.quantity import Role
from xlcarbon.formula.calculator import Calculator
from xlcarbon.models.registry import built_in_models
from xlcarbon.workbook.model import Sheet, Workbook

# In a larger workbook only the sheets that mention the model are searched, and only symbols and labels count.
SMALL_WORKBOOK = 5_000
_ENOUGH_HINTS = 6


def bind(book: Workbook, calculator: Calculator, model: Model | None = None) -> Binding | None:
    """The cells of `model`, or of the built-in model that the workbook is recognised as; None if of none."""
    small = sum(len(sheet.formulas) for sheet in book.sheets.values()) <= SMALL_WORKBOOK
    hinted = [(each, _hints(book, each, small)) for each in ([model] if model else built_in_models())]
    hinted.sort(key=lambda item: -_count(item[1]))
    cones = Cones(calculator)
    for candidate, hints in hinted:
        if model or _count(hints) >= _ENOUGH_HINTS:
            sheets = [
                sheet for sheet, found in zip(book.sheets.values(), hints, strict=True) if small or found
            ]
            binding = bind_draft(Draft(candidate, cones, survey(calculator, sheets)))
            if (model and binding.cells) or _is_convincing(binding):
                return binding
    return None


def _count(hints: Sequence[set[str]]) -> int:
    return len(set().union(*hints))


def _hints(book: Workbook, model: Model, small: bool) -> list[set[str]]:
    """For each sheet, the quantities that it seems to hold. This only decides which models are worth a try."""
    values = {
        quantity.registered: name
        for name, quantity in model.glossary.items()
        if small
        and isinstance(quantity.registered, int | float)
        and float(f"{quantity.registered:.2g}") != quantity.registered
    }
    return [_hints_on(sheet, model, values) for sheet in book.sheets.values()]


def _hints_on(sheet: Sheet, model: Model, values: dict[float, str]) -> set[str]:
    names, found = names_of(model), set()
    for value in set(sheet.values.values()):
        if isinstance(value, float) and value in values:
            found.add(values[value])
        elif isinstance(value, str) and len(value) > 2:
            found.update(quantity.name for quantity in names.by_symbol(value)[:1])
            found.update(filter(None, [names.by_exact_label(value)]))
    return found


def _is_convincing(binding: Binding) -> bool:
    """Any methodology has BE_y and ER_y, so it takes results and a good share of this one's inputs."""
    model = binding.model
    graph = graph_of(model)
    bound = {slot.quantity for slot in binding.slots}
    firm = {each.slot.quantity for each in binding.cells.values() if each.evidence != "label"}
    inputs = {
        name for name in graph.ancestors[model.reductions] if model.glossary[name].role is not Role.CALCULATED
    }
    monitored = {name for name in inputs if model.glossary[name].role is Role.MONITORED}
    has_results = any(model.glossary[name].role is Role.CALCULATED for name in bound)
    return (
        has_results
        and len(bound & monitored) >= 2
        and len(firm) >= 5
        and len(bound & inputs) * 5 >= len(inputs)
    )
