"""Formulas that depend on themselves."""

from collections import defaultdict
from collections.abc import Iterator

from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.lint.subject import Subject
from xlcarbon.workbook.address import Cell


def findings(subject: Subject) -> Iterator[Finding]:
    subject.calculator.calculate_all()
    if subject.book.iteration:
        severity, outcome = Severity.NOTE, "The workbook iterates, so the result depends on its settling."
    else:
        severity, outcome = Severity.WARNING, "Iteration is off, so the saved result means nothing."
    for cells in _loops(subject):
        yield subject.finding("circular-reference", severity, cells, f"Depends on itself. {outcome}")


def _loops(subject: Subject) -> list[list[Cell]]:
    """The cells of each loop. Loops that read each other, or are copies of each other, count as one."""
    members = subject.calculator.circular
    leaders = {cell: cell for cell in members}

    def leader(cell: Cell) -> Cell:
        while leaders[cell] != cell:
            leaders[cell] = leaders[leaders[cell]]
            cell = leaders[cell]
        return cell

    copies: dict[object, Cell] = {}
    for cell in sorted(members):
        linked = [copies.setdefault((cell.sheet, subject.shape(cell)), cell)]
        # Copies are joined to the first of them, so its precedents speak for all.
        for area in subject.calculator.precedents(cell) if linked[0] == cell else ():
            small = (area.bottom - area.top + 1) * (area.right - area.left + 1) < len(members)
            linked += filter(members.__contains__, area.cells()) if small else filter(area.holds, members)
        for other in linked:
            leaders[leader(other)] = leader(cell)
    loops: defaultdict[Cell, list[Cell]] = defaultdict(list)
    for cell in sorted(members):
        loops[leader(cell)].append(cell)
    return list(loops.values())
