"""Error values, at the cells where they start."""

from collections import defaultdict
from collections.abc import Iterator

from xlcarbon.audit.cell_index import CellIndex
from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint.subject import Subject
from xlcarbon.audit.shapes import Shape
from xlcarbon.formula.syntax import Call, Error, walk
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue

_CAUSES = {
    ErrorValue.DIV0: "it divides by zero",
    ErrorValue.NA: "a value is not available, or a lookup finds nothing",
    ErrorValue.NAME: "a name or function is unknown",
    ErrorValue.NULL: "two ranges do not meet",
    ErrorValue.NUM: "a number is out of range",
    ErrorValue.REF: "it refers to a cell that does not exist",
    ErrorValue.SPILL: "its results have no room to spill",
    ErrorValue.VALUE: "a value is of the wrong type, such as text for a number",
}
# What an unfilled form shows, or a chart needs for a gap.
_EXPECTED_WHEN_EMPTY = (ErrorValue.DIV0, ErrorValue.NA, ErrorValue.VALUE, ErrorValue.NUM)


def findings(subject: Subject) -> Iterator[Finding]:
    errors = _error_cells(subject)
    indexes = {
        kind: CellIndex(cell for cell in errors if errors[cell] is kind) for kind in set(errors.values())
    }
    origins: defaultdict[tuple[str, ErrorValue, Shape | None], list[Cell]] = defaultdict(list)
    for cell, error in sorted(errors.items()):
        shape = subject.shape(subject.calculator.anchor(cell))
        if _is_broken(shape) or not any(map(indexes[error].any_in, subject.calculator.precedents(cell))):
            origins[cell.sheet, error, shape].append(cell)
    awaited: defaultdict[tuple[str, ErrorValue], list[Cell]] = defaultdict(list)
    for (sheet, error, shape), cells in origins.items():
        if (
            shape
            and error in _EXPECTED_WHEN_EMPTY
            and all(_awaits_input(subject, shape, cell) for cell in cells)
        ):
            awaited[sheet, error] += cells
            continue
        message = (
            f"Gives {error}: {_CAUSES.get(error, 'it cannot be calculated')}." if shape else f"Holds {error}."
        )
        severity = Severity.NOTE if not shape and error is ErrorValue.NA else Severity.WARNING
        yield subject.finding("error-value", severity, cells, message)
    for (_, error), cells in awaited.items():
        message = f"Gives {error}, apparently on purpose or because inputs are not filled in."
        yield subject.finding("error-value", Severity.NOTE, sorted(cells), message)
    yield from _broken_references(subject, errors)


def _error_cells(subject: Subject) -> dict[Cell, ErrorValue]:
    errors: dict[Cell, ErrorValue] = {}
    for name, sheet in subject.book.sheets.items():
        errors |= {Cell(name, *at): value for at, value in sheet.values.items() if type(value) is ErrorValue}
        for position in subject.calculated[name] - sheet.values.keys():
            if isinstance(value := subject.value(Cell(name, *position)), ErrorValue):
                errors[Cell(name, *position)] = value
    return errors


def _is_broken(shape: Shape | None) -> bool:
    return shape is not None and Error(ErrorValue.REF) in shape.operations.steps


def _awaits_input(subject: Subject, shape: Shape, cell: Cell) -> bool:
    """Whether the formula asks for the error, or reads a blank or a result that is still empty."""
    if shape.tree and any(isinstance(node, Call) and node.name == "NA" for node in walk(shape.tree)):
        return True
    for area in subject.calculator.precedents(cell):
        first = Cell(area.sheet, area.top, area.left)
        value = subject.value(first)
        single = (area.top, area.left) == (area.bottom, area.right)
        if (single and value in (None, "")) or (value in (0, "-") and subject.shape(first)):
            return True
    return False


def _broken_references(subject: Subject, errors: dict[Cell, ErrorValue]) -> Iterator[Finding]:
    """A #REF! that an IF or IFERROR keeps out of sight."""
    broken = {shape for shape in {block.shape for block in subject.blocks} if _is_broken(shape)}
    masked: defaultdict[str, list[Cell]] = defaultdict(list)
    for area, shape in subject.blocks:
        if shape in broken:
            masked[area.sheet] += [cell for cell in area.cells() if cell not in errors]
    for cells in filter(None, masked.values()):
        message = "Refers to a deleted cell (#REF!), though the result does not show it on today's inputs."
        yield subject.finding("broken-reference", Severity.WARNING, sorted(cells), message)
