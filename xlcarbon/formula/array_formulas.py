"""Fit the result of an array formula to the cells that it fills."""

from xlcarbon.formula.limits import MAX_ARRAY_SIZE
from xlcarbon.formula.ranges import Range
from xlcarbon.formula.values import Array, Grid, Unsupported, first_value, stretch
from xlcarbon.workbook.address import MAX_COLUMN, MAX_ROW, Area, Cell
from xlcarbon.workbook.model import ErrorValue


def calculate_array(anchor: Range) -> Grid:
    """A formula entered with Ctrl+Shift+Enter fills all its cells; a dynamic one as many as it needs."""
    sheet, position = anchor.sheet, (anchor.top, anchor.left)
    formula = sheet.formulas[position]
    area = formula.array
    if area is None or position not in sheet.anchors:
        raise Unsupported(f"the array formulas of the sheet fill more than {MAX_ARRAY_SIZE:,} cells")
    height, width = area.bottom - area.top + 1, area.right - area.left + 1
    result = sheet.evaluation.program.code(formula, sheet.name)(sheet, *position)
    if not isinstance(result, Grid):
        result = Array(1, 1, [first_value(result)])
    if formula.dynamic:
        if result.height > height or result.width > width:
            return _overflow(anchor.part(0, 0, result.height, result.width), area)
        return result
    # A range stays lazy: its cells may themselves depend on other cells of this array.
    if result.height >= height and result.width >= width:
        return result.part(0, 0, height, width)
    return Array(height, width, stretch(result, height, width))


def _overflow(wanted: Range, saved: Area) -> Grid:
    """The result of a dynamic array that needs more cells than it filled when the workbook was saved."""
    blocked = wanted.bottom > MAX_ROW or wanted.right > MAX_COLUMN
    area = Area(saved.sheet, wanted.top, wanted.left, wanted.bottom, wanted.right)
    taken = (Cell(saved.sheet, *position) for position in wanted.sheet.used_positions())
    if blocked or any(area.holds(cell) and not saved.holds(cell) for cell in taken):
        return Array(1, 1, [ErrorValue.SPILL])
    raise Unsupported(f"it now spills over {area}, beyond the range saved in the file")
