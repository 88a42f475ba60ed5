"""Functions that make references, or tell where one lies."""

import re
from functools import lru_cache

from xlcarbon.formula.functions.adapter import ArrayOperand, excel, to_grid
from xlcarbon.formula.parser import FormulaSyntaxError, parse
from xlcarbon.formula.ranges import Place, Range, between, intersect, span
from xlcarbon.formula.syntax import Binary, CellRef, Name, Node, RangeRef, TableRef
from xlcarbon.formula.values import (
    OMITTED,
    REF,
    VALUE,
    Areas,
    Array,
    ExcelError,
    Operand,
    Unsupported,
    first_value,
    require,
)
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, column_letters, quote_sheet
from xlcarbon.workbook.model import ErrorValue, Value

_R1C1 = re.compile(
    r"(R(?:\[([-+]?[0-9]{1,7})\]|([0-9]{1,7}))?)?(C(?:\[([-+]?[0-9]{1,7})\]|([0-9]{1,7}))?)?", re.I
)


def to_range(operand: Operand) -> Range:
    if isinstance(operand, Range):
        return operand
    if isinstance(operand, Array):
        raise Unsupported("an array stands where a reference is needed")
    raise ExcelError(operand if isinstance(operand, ErrorValue) else VALUE)


@excel("ROW")
def row(place: Place, reference: Operand = OMITTED) -> Operand | int:
    if reference is OMITTED:
        return _own_cells(place, down=True)
    cells = to_range(reference)
    return _counting(cells.top, cells.height, down=True)


@excel("COLUMN")
def column(place: Place, reference: Operand = OMITTED) -> Operand | int:
    if reference is OMITTED:
        return _own_cells(place, down=False)
    cells = to_range(reference)
    return _counting(cells.left, cells.width, down=False)


def _own_cells(place: Place, down: bool) -> Operand | int:
    formula = place.sheet.formulas.get((place.row, place.column))
    area = formula.array if formula and not formula.dynamic else None
    if down:
        return _counting(place.row, area.bottom - area.top + 1 if area else 1, down)
    return _counting(place.column, area.right - area.left + 1 if area else 1, down)


def _counting(first: int, count: int, down: bool) -> Operand | int:
    if count == 1:
        return first
    numbers: list[Value] = list(map(float, range(first, first + count)))
    return Array(count, 1, numbers) if down else Array(1, count, numbers)


@excel("ROWS")
def rows(operand: ArrayOperand) -> Value | int:
    return REF if isinstance(operand, Areas) else to_grid(operand).height


@excel("COLUMNS")
def columns(operand: ArrayOperand) -> Value | int:
    return REF if isinstance(operand, Areas) else to_grid(operand).width


@excel("AREAS")
def areas(operand: Operand) -> int:
    return len(operand.grids if isinstance(operand, Areas) else [to_range(operand)])


@excel("OFFSET", reference=True)
def offset(
    start: Operand, down: int, across: int, height: int | None = None, width: int | None = None
) -> Operand:
    cells = to_range(start)
    height, width = cells.height if height is None else height, cells.width if width is None else width
    require(height and width, REF)
    top, left = cells.top + down, cells.left + across
    # A negative size reaches up, or to the left.
    bottom, right = top + height + (1 if height < 0 else -1), left + width + (1 if width < 0 else -1)
    require(0 < top <= MAX_ROW >= bottom > 0 and 0 < left <= MAX_COLUMN >= right > 0, REF)
    return between(cells.sheet, top, left, bottom, right)


@excel("SINGLE")
def single(place: Place, operand: ArrayOperand) -> Value:
    return first_value(intersect(operand, place.row, place.column))


@excel("ANCHORARRAY", reference=True)
def spill_range(reference: Operand) -> Operand:
    cell = to_range(reference)
    formula = cell.sheet.formulas.get((cell.top, cell.left))
    if formula is None or formula.array is None:
        return cell if formula else REF
    result = cell.sheet.evaluation.array_result(cell.sheet, (cell.top, cell.left))
    return cell.part(0, 0, result.height, result.width)


@lru_cache(maxsize=8192)
def _parse_reference(text: str) -> Node | None:
    """As if written in A1, where relative references are where they say."""
    try:
        return None if text.startswith(("=", "(")) else parse(text, 1, 1)
    except FormulaSyntaxError:
        return None


def _as_a1(text: str, place: Place) -> str:
    """An R1C1 reference in A1 notation. A name stays as it is."""
    prefix, mark, address = text.rpartition("!")
    corners = []
    for corner in address.split(":"):
        match = _R1C1.fullmatch(corner)
        if not match or not corner:
            require(not isinstance(_parse_reference(address), CellRef | RangeRef), REF)
            return text
        down = int(match[3]) if match[3] else place.row + int(match[2] or 0)
        across = int(match[6]) if match[6] else place.column + int(match[5] or 0)
        require(0 < down <= MAX_ROW and 0 < across <= MAX_COLUMN, REF)
        corners.append((column_letters(across) if match[4] else "") + (str(down) if match[1] else ""))
    return prefix + mark + ":".join(corners * 2 if len(corners) == 1 else corners)


@excel("INDIRECT", reference=True)
def indirect(place: Place, text: str, a1_style: bool = True) -> Operand:
    text = text if a1_style else _as_a1(text, place)
    known, key = place.sheet.evaluation.program.indirect_areas, (place.sheet.name, text)
    if key in known:
        name, *bounds = known[key]
        return Range(place.sheet.book[name], *bounds)
    node = _parse_reference(text)
    found = _resolve(node, place)
    if isinstance(found, Range) and _is_fixed(node, place):
        known[key] = found.sheet.name, found.top, found.left, found.height, found.width
    return found


def _is_fixed(node: Node | None, place: Place) -> bool:
    """Whether the text means the same range in every cell of a sheet, whatever the inputs."""
    names = place.sheet.evaluation.program.names
    if isinstance(node, Name) and (definition := names.definition(node, place.sheet.name)):
        node = definition.tree
        if isinstance(node, CellRef | RangeRef):
            return node.bounds(1, 1) == node.bounds(2, 2) and node.prefix.sheet is not None
    return isinstance(node, CellRef | RangeRef) or (
        isinstance(node, TableRef) and bool(names.fixed_table_area(node))
    )


def _resolve(node: Node | None, place: Place) -> Operand:
    sheet, names = place.sheet, place.sheet.evaluation.program.names
    if isinstance(node, Binary):
        ends = (_resolve(end, place) for end in (node.left, node.right))
        return span(*ends) if node.operator == ":" else REF
    if not isinstance(node, CellRef | RangeRef | Name | TableRef) or node.prefix.last_sheet:
        return REF
    if node.prefix.book:
        raise Unsupported("INDIRECT names another workbook, which would have to be open")
    if isinstance(node, Name):
        definition = names.definition(node, sheet.name)
        if definition is None or not isinstance(
            definition.tree, CellRef | RangeRef | TableRef | Name | Binary
        ):
            return REF
        found = sheet.evaluation.program.name_code(definition)(*place)
        return found if isinstance(found, Range | Areas) else REF
    if isinstance(node, TableRef):
        area = names.table_area(node, sheet.name, place.row, place.column)
        return REF if isinstance(area, ErrorValue) else between(sheet.book[area.sheet], *area[1:])
    name = names.find_sheet(node.prefix.sheet or sheet.name)
    return between(sheet.book[name], *node.bounds(1, 1)) if name else REF


@excel("ADDRESS", modern=True)
def address(down: int, across: int, fixing: int = 1, a1_style: bool = True, sheet: str | None = None) -> str:
    require(1 <= fixing <= 4, VALUE)
    fixed_row, fixed_column = fixing <= 2, fixing % 2 == 1
    require(0 < down <= MAX_ROW if a1_style or fixed_row else abs(down) < MAX_ROW, VALUE)
    require(0 < across <= MAX_COLUMN if a1_style or fixed_column else abs(across) < MAX_COLUMN, VALUE)
    if a1_style:
        text = "$" * fixed_column + column_letters(across) + "$" * fixed_row + str(down)
    else:
        text = "".join(
            letter + (str(number) if fixed else f"[{number}]" if number else "")
            for letter, number, fixed in (("R", down, fixed_row), ("C", across, fixed_column))
        )
    if sheet is None:
        return text
    plain = not sheet or re.fullmatch(r"\[[\w.]+\]\w+", sheet)
    return f"{sheet if plain else quote_sheet(sheet)}!{text}"


@excel("HYPERLINK")
def hyperlink(target: str, label: Operand = OMITTED) -> Value:
    return target if label is OMITTED else first_value(label)
