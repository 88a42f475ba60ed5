"""A workbook as named blocks and the statements of their functions: all of model.py but its text."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from xlcarbon.audit.runs import corners
from xlcarbon.convert.known import Methodology
from xlcarbon.convert.python.blocks import Block, Piece, find_blocks
from xlcarbon.convert.python.headings import Direction, Keys, Kind
from xlcarbon.convert.python.labels import Label
from xlcarbon.convert.python.naming import RESERVED, Source, Wish, name_all, name_keys, name_locals
from xlcarbon.convert.python.references import References, Site
from xlcarbon.convert.python.source import Symbol
from xlcarbon.convert.python.statements import Statement, formula_body, name_body
from xlcarbon.convert.python.survey import Survey, length
from xlcarbon.convert.python.templates import Instance, Templates
from xlcarbon.convert.python.translation import Scope, Translator, not_converted
from xlcarbon.formula.names import Definition
from xlcarbon.formula.program import Program
from xlcarbon.formula.syntax import CellRef, Name, RangeRef, TableRef
from xlcarbon.formula.values import Unsupported
from xlcarbon.workbook.address import Area, Cell, a1
from xlcarbon.workbook.model import Position, Value

TOO_DEEP = "the formula is nested too deeply for Python"


@dataclass
class Plan:
    # Those with formulas and those without, in the order of the sheets and then of their cells.
    blocks: list[Block]
    bodies: dict[int, list[Statement]] = field(default_factory=dict)
    definitions: dict[Symbol, tuple[Definition, list[Statement]]] = field(default_factory=dict)
    labels: dict[Block, Label] = field(default_factory=dict)
    keys: list[Keys] = field(default_factory=list)
    equations: Symbol = field(default_factory=Symbol)
    # What is read from just outside a block.
    neighbours: list[Area] = field(default_factory=list)
    too_deep: list[Cell] = field(default_factory=list)
    partly_converted: list[Cell] = field(default_factory=list)

    def body(self, piece: Piece) -> list[Statement]:
        return self.bodies[id(piece)]


def make_plan(
    program: Program, results: Mapping[Cell, Value], cells: Collection[Cell], methodology: Methodology | None
) -> Plan:
    """`cells` are those to convert, and `results` those of every formula."""
    sheets = program.names.sheets
    values = {name: dict(sheet.values) for name, sheet in sheets.items()}
    for cell, result in results.items():
        values[cell.sheet][cell[1:]] = result
    survey, defined = Survey(values, sheets), _defined_areas(program)
    templates = Templates(program, methodology.known() if methodology else {})
    instances: dict[str, dict[Position, Instance]] = {name: {} for name in program.book.sheets}
    for cell in cells:
        if formula := program.book.formula(cell):
            instances[cell.sheet][cell[1:]] = templates.of_cell(cell, formula)
    plan = Plan([each for name, own in instances.items() for each in find_blocks(sheets[name], own, survey)])
    scope = Scope(program, References(sheets, plan.blocks, defined, survey), plan.equations)
    _translate(plan, scope, templates)
    order = {name: index for index, name in enumerate(sheets)}
    plan.blocks = sorted(plan.blocks + scope.references.views, key=lambda b: (order[b.area.sheet], b.area))
    plan.neighbours = scope.references.neighbours
    _name(plan, scope, _Wishes(survey, defined, methodology))
    return plan


def _defined_areas(program: Program) -> dict[Area, str]:
    """The fixed ranges that have a defined name, or are a table or one of its columns."""
    book, areas = program.book, dict[Area, str]()
    scopes = [(None, book.names), *((name, sheet.names) for name, sheet in book.sheets.items())]
    for scope, name in ((scope, name) for scope, names in scopes for name in names):
        try:
            tree = getattr(program.names.definition(Name(name), scope), "tree", None)
            if isinstance(tree, CellRef | RangeRef) and tree.bounds(1, 1) == tree.bounds(2, 2):
                sheets = program.names.sheets_of(tree.prefix, "")
                if len(sheets) == 1 and not name.startswith(("_xlnm", "solver_", "_Filter", "Z_")):
                    areas.setdefault(Area(sheets[0], *tree.bounds(1, 1)), name)
        except Unsupported:
            continue
    for table in book.tables.values():
        for column in (None, *table.columns):
            area = program.names.table_area(TableRef(table.name, (), column), "", 1, 1)
            if isinstance(area, Area):
                areas.setdefault(area, f"{table.name} {column or ''}".strip())
    return areas


def _translate(plan: Plan, scope: Scope, templates: Templates) -> None:
    sites = [Site(block, piece) for block in plan.blocks for piece in block.pieces]
    # The large pieces first, so that single cells find the series that those have named.
    sites.sort(
        key=lambda site: -length(site.piece.area, Direction.DOWN) * length(site.piece.area, Direction.ACROSS)
    )
    for site in sites:
        translator = Translator(scope, site)
        body = formula_body(translator)
        plan.bodies[id(site.piece)] = body or [Statement(0, "return", not_converted(TOO_DEEP))]
        if body is None:
            plan.too_deep += site.piece.cells()
        elif translator.has_refused:
            plan.partly_converted += site.piece.cells()
    while pending := [each for each in scope.definitions.items() if each[1] not in plan.definitions]:
        for definition, symbol in pending:
            template, edges = templates.of_name(definition)
            piece = Piece(Area("", 1, 1, 1, 1), template, edges, ((0,) * len(edges),) * 2)
            translator = Translator(scope, Site(Block(area=piece.area), piece), in_name=True)
            plan.definitions[symbol] = definition, name_body(translator)


class _Wishes:
    def __init__(self, survey: Survey, defined: Mapping[Area, str], methodology: Methodology | None) -> None:
        self.survey, self.defined, self.methodology = survey, defined, methodology

    def of(self, block: Block) -> tuple[Wish, Label]:
        area = block.area
        label, qualifiers = self.survey.describe(area)
        if not block.pieces:
            label = self._of_range(block) or label
        qualifiers = (*qualifiers, label.symbol, a1(area.top, area.left) if block.pieces else corners(area))
        if name := self.defined.get(area):
            return Wish(block, name, Source.DEFINED, area.sheet, qualifiers), label
        if name := self._quantity(area):
            is_copy = block.pieces and all(isinstance(each.template.tree, Name) for each in block.pieces)
            source = Source.COPIED_QUANTITY if is_copy else Source.QUANTITY
            return Wish(block, name, source, area.sheet, qualifiers), label
        return Wish(block, label.best, Source.LABEL, area.sheet, qualifiers), label

    def _of_range(self, block: Block) -> Label | None:
        """A range over a few labelled lines is named after the first and the last of them."""
        whole = [each for each in Direction if not block.axes[each] and length(block.area, each) > 1]
        if len(whole) == 1 and (
            block.axes[whole[0].other] or not self.survey.describe(block.area).label.best
        ):
            first, last = self.survey.ends(block.area, whole[0])
            if first and last and first != last:
                return Label(f"{first[:24]} to {last[:24]}")
        return None

    def _quantity(self, area: Area) -> str | None:
        methodology = self.methodology
        if methodology is None or not any(map(methodology.quantity, _corner_cells(area))):
            return None
        names = {methodology.quantity(cell) for cell in methodology.binding.cells if area.holds(cell)}
        return names.pop() if len(names) == 1 else None


def _corner_cells(area: Area) -> Iterator[Cell]:
    return (
        Cell(area.sheet, row, column) for row in (area.top, area.bottom) for column in (area.left, area.right)
    )


def _name(plan: Plan, scope: Scope, wishing: _Wishes) -> None:
    wishes = [
        Wish(symbol, each.name, Source.DEFINED, each.scope or "")
        for each, symbol in scope.definitions.items()
    ]
    for block in plan.blocks:
        wish, plan.labels[block] = wishing.of(block)
        wishes.append(wish)
    taken = set(RESERVED)
    if wishing.methodology:
        name_all([Wish(plan.equations, wishing.methodology.model.id, Source.DEFINED)], taken)
    name_all(wishes, taken)
    plan.keys = list(_named_keys(plan.blocks))
    name_keys(plan.keys, taken)
    name_locals(scope.variables, taken)


def _named_keys(blocks: Iterable[Block]) -> Iterable[Keys]:
    axes = (axis for block in blocks for axis in block.axes if axis)
    return dict.fromkeys(axis.keys for axis in axes if axis.keys.kind is not Kind.NUMBER)
