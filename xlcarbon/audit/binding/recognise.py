"""Which model a workbook calculates, if any."""

from collections.abc import Sequence
from dataclasses import replace

from xlcarbon.audit.binding.draft import Draft
from xlcarbon.audit.binding.looks import is_distinctive
from xlcarbon.audit.binding.naming import names_of
from xlcarbon.audit.binding.slots import UNDATED, Binding
from xlcarbon.audit.binding.steps import bind_draft
from xlcarbon.audit.binding.survey import survey
from xlcarbon.audit.binding.unheaded import copies_beside, usual_copies
from xlcarbon.audit.binding.wiring import assumptions, graph_of
from xlcarbon.audit.cones import Cones
from xlcarbon.equations import Model, Period
from xlcarbon.equations.periods import PeriodKind
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.syntax import Number, walk
from xlcarbon.models.registry import built_in_models
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Sheet, Workbook

# In a workbook with more formulas, only the sheets that mention the model are searched. Among its many
# numbers and labels some will be the model's by chance, so values do not count and it takes more hints.
SMALL_WORKBOOK = 2_000
_HINTS_IN_SMALL, _HINTS_IN_LARGE = 4, 10
# A sheet with more cells is raw data. What is added up from it is bound, and it is not.
MOST_CELLS_A_SHEET = 20_000
_SHARE_OF_INPUTS = 0.35


def bind(book: Workbook, calculator: Calculator, model: Model | None = None) -> Binding | None:
    """The cells of `model`, or of the built-in model that the workbook is recognised as; None if of none."""
    small = sum(len(sheet.formulas) for sheet in book.sheets.values()) <= SMALL_WORKBOOK
    cones = Cones(calculator)
    hinted = [(each, _hints(cones, each, small)) for each in ([model] if model else built_in_models())]
    hinted.sort(key=lambda item: -_count(item[1]))
    for candidate, hints in hinted:
        if model or _count(hints) >= (_HINTS_IN_SMALL if small else _HINTS_IN_LARGE):
            sheets = [
                sheet
                for sheet, found in zip(book.sheets.values(), hints, strict=True)
                if (small or found) and len(sheet.values) <= MOST_CELLS_A_SHEET
            ]
            binding = _bind_sheets(candidate, cones, sheets)
            # Of a model that the user named less is asked, unless the workbook is clearly another's.
            if _is_convincing(binding) or (model and _is_plausible(binding) and not bind(book, calculator)):
                return _parameters_only(binding) if _has_untold_periods(binding, calculator) else binding
    return None


def _bind_sheets(model: Model, cones: Cones, sheets: Sequence[Sheet]) -> Binding:
    binding = bind_draft(Draft(model, cones, survey(cones, sheets)))
    # A yearly model needs the years themselves; for any other, periods need only an order.
    if (
        len(binding.periods) == 1
        and model.period_kind is PeriodKind.MONTH
        and (copies := usual_copies(cones.calculator))
    ):
        inferred = bind_draft(Draft(model, cones, survey(cones, sheets, copies)))
        if len(inferred.periods) > 1 and len(inferred.cells) > len(binding.cells):
            return inferred
    return binding


def _has_untold_periods(binding: Binding, calculator: Calculator) -> bool:
    """Whether what was taken for the only figure of the reductions is the first of several periods."""
    slots = {
        cell: bound.slot
        for cell, bound in binding.cells.items()
        if bound.slot.quantity == binding.model.reductions
    }
    has_periods = any(slot.period not in (None, Period(UNDATED)) for slot in slots.values())
    return not has_periods and any(
        each not in binding.cells for cell in slots for each in copies_beside(calculator, cell)
    )


def _parameters_only(binding: Binding) -> Binding:
    """A formula held against the wrong period would be accused for nothing."""
    constants = {name for name, quantity in binding.model.glossary.items() if quantity.axis is Axis.CONSTANT}
    cells = {cell: bound for cell, bound in binding.cells.items() if bound.slot.quantity in constants}
    return replace(binding, cells=cells, total=())


def _count(hints: Sequence[set[str]]) -> int:
    return len(set().union(*hints))


def _hints(cones: Cones, model: Model, small: bool) -> list[set[str]]:
    """For each sheet, the quantities that it seems to hold. This only decides which models to try."""
    sheets = cones.book.sheets.values()
    hints = [_named_on(sheet, model) for sheet in sheets]
    if small:
        for sheet, found in zip(sheets, hints, strict=True):
            found |= _suggested_on(cones, sheet, model)
    return hints


def _texts(sheet: Sheet) -> set[str]:
    return {value for value in sheet.values.values() if isinstance(value, str) and len(value) > 2}


def _named_on(sheet: Sheet, model: Model) -> set[str]:
    names = names_of(model)
    by_symbol = {quantity.name for text in _texts(sheet) for quantity in names.by_symbol(text)[:1]}
    return by_symbol.union(filter(None, map(names.by_exact_label, _texts(sheet))))


def _suggested_on(cones: Cones, sheet: Sheet, model: Model) -> set[str]:
    """Parameters whose registered value is in a cell or in a formula."""
    trees = {cones.calculator.tree(Cell(sheet.name, *position)) for position in sheet.formulas}
    typed = (node.value for tree in trees if tree for node in walk(tree) if isinstance(node, Number))
    numbers = {*typed, *(value for value in sheet.values.values() if isinstance(value, float))}
    return {
        name
        for name, quantity in model.glossary.items()
        if isinstance(value := quantity.registered, int | float)
        and value in numbers
        and is_distinctive(value)
    }


def _is_plausible(binding: Binding) -> bool:
    """A few shared parameters, such as the GWP, are not enough."""
    roles = {binding.model.glossary[each.slot.quantity].role for each in binding.cells.values()}
    return roles >= {Role.MONITORED, Role.CALCULATED}


def _is_convincing(binding: Binding) -> bool:
    """Any methodology has BE_y and ER_y. It takes all of this one's data, or a good share of its inputs."""
    model, graph = binding.model, graph_of(binding.model)
    roles = {name: quantity.role for name, quantity in model.glossary.items()}
    firm = {each.slot.quantity for each in binding.cells.values() if each.evidence != "label"}
    bound = {slot.quantity for slot in binding.slots}
    measured = {name for name in firm if roles[name] is Role.MONITORED}
    if len(measured) < 2 or len(firm) < 5 or all(roles[name] is not Role.CALCULATED for name in bound):
        return False
    known = measured | {slot.quantity for slot in assumptions(model, ())}
    for name in graph.order:
        if roles[name] is Role.FIXED or any(known.issuperset(each.inputs) for each in graph.equations[name]):
            known.add(name)
    inputs = {name for name in graph.ancestors[model.reductions] if roles[name] is not Role.CALCULATED}
    return model.reductions in known or len(bound & inputs) >= _SHARE_OF_INPUTS * len(inputs)
