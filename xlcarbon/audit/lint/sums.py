"""Sums that stop short of the figures beside them."""

from collections.abc import Iterator
from dataclasses import replace

from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint.subject import Subject, Total, runs_of
from xlcarbon.audit.runs import corners
from xlcarbon.audit.shapes import Operations
from xlcarbon.formula.syntax import Axis, Node, RangeRef, transform
from xlcarbon.workbook.address import Area, Cell

# How far past its end a range is followed.
_REACH = 50


def findings(subject: Subject) -> Iterator[Finding]:
    short: dict[Cell, object] = {}
    details: dict[Cell, tuple[Total, list[Cell]]] = {}
    for total in subject.totals:
        if total.call.name in ("SUM", "AVERAGE", "SUBTOTAL") and _has_fixed_size(total):
            for cell in total.block.area.cells():
                if cell not in short and (left_out := _left_out(subject, total, cell)):
                    short[cell], details[cell] = total.block.shape, (total, left_out)
    for cells, _ in runs_of(short):
        total, left_out = details[cells[0]]
        missed = Area(left_out[0].sheet, *min(left_out)[1:], *max(left_out)[1:])
        where = corners(missed) if missed.sheet == cells[0].sheet else str(missed)
        message = f"{total.call.name} stops short of {where}, next to its range."
        yield subject.finding(
            "short-sum", Severity.WARNING, cells, message, _widened(total, cells[0], missed)
        )


def _has_fixed_size(total: Total) -> bool:
    """A running total, such as SUM($B$2:B5) in a copied run, is meant to stop short."""
    top, left, bottom, right = (
        total.reference.top,
        total.reference.left,
        total.reference.bottom,
        total.reference.right,
    )
    if not (top and left and bottom and right):
        return False
    block = total.block.area
    grows_down = top.absolute != bottom.absolute and block.top != block.bottom
    return not grows_down and not (left.absolute != right.absolute and block.left != block.right)


def _left_out(subject: Subject, total: Total, cell: Cell) -> list[Cell]:
    area = subject.target(total.reference, cell)
    if not area or (area.top == area.bottom) == (area.left == area.right):
        return []
    down, across = (1, 0) if area.left == area.right else (0, 1)
    first, last = Cell(area.sheet, area.top, area.left), Cell(area.sheet, area.bottom, area.right)
    for end, step in ((last, (down, across)), (first, (-down, -across))):
        beyond = list(_figures_beyond(subject, cell, end, step))
        if not any(subject.value(figure) for figure in beyond):
            continue
        # The rest may be in another term, or in the next sum of a list such as one for each year.
        nearby = (cell, _next(cell, step), _next(cell, (-step[0], -step[1])))
        sums = [other for other in nearby if _operations(subject, other) is total.block.shape.operations]
        if any(named.holds(beyond[0]) for other in sums for named in subject.calculator.precedents(other)):
            continue
        # Figures that part a sum from its range belong to it.
        after = _next(beyond[-1], step)
        if cell in (after, _next(after, step)):
            return beyond
        # So does a lone figure between a column's heading and the range that is summed beneath.
        # Others may, if nothing else uses them.
        beneath = down and cell in (_next(last, (1, 0)), _next(last, (2, 0)))
        tops = beneath and len(beyond) == 1 and isinstance(subject.value(after), str)
        if not _is_heading(subject, beyond[0], end) and (tops or not any(map(subject.is_read, beyond))):
            return beyond
    return []


def _next(cell: Cell, step: tuple[int, int]) -> Cell:
    return Cell(cell.sheet, cell.row + step[0], cell.column + step[1])


def _operations(subject: Subject, cell: Cell) -> Operations | None:
    shape = subject.shape(cell)
    return shape.operations if shape else None


def _figures_beyond(subject: Subject, total: Cell, end: Cell, step: tuple[int, int]) -> Iterator[Cell]:
    """The numbers that continue the range: typed like its last cell, or copies of its formula."""
    cell, operations = _next(end, step), _operations(subject, end)
    if type(subject.value(end)) is not float:
        return
    for _ in range(_REACH):
        alike = _operations(subject, cell) is operations
        if cell == total or not alike or type(subject.value(cell)) is not float:
            return
        yield cell
        cell = _next(cell, step)


def _is_heading(subject: Subject, cell: Cell, end: Cell) -> bool:
    """A year in front of the figures, or anything formatted unlike them."""
    value = subject.value(cell)
    is_year = cell < end and isinstance(value, float) and value.is_integer() and 1900 <= value <= 2200
    return is_year or subject.book.number_format(cell) != subject.book.number_format(end)


def _widened(total: Total, cell: Cell, missed: Area) -> Node | None:
    reference = total.reference
    top, left, bottom, right = reference.bounds(cell.row, cell.column)

    def moved(axis: Axis | None, by: int) -> Axis | None:
        return axis and axis._replace(number=axis.number + by)

    wider: RangeRef = replace(
        reference,
        top=moved(reference.top, min(0, missed.top - top)),
        left=moved(reference.left, min(0, missed.left - left)),
        bottom=moved(reference.bottom, max(0, missed.bottom - bottom)),
        right=moved(reference.right, max(0, missed.right - right)),
    )
    tree = total.block.shape.tree
    return tree and transform(tree, lambda node: wider if node == reference else node)
