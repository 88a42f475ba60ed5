"""Neighbouring cells that belong together, such as the copies of one formula."""

from collections.abc import Container, Iterable

from xlcarbon.workbook.address import Area, Cell, a1
from xlcarbon.workbook.model import Position


def touching(
    positions: Iterable[Position], skip_rows: Container[int] = (), skip_columns: Container[int] = ()
) -> list[list[Position]]:
    """Groups of positions that touch by an edge, in reading order. Skipped lines do not part them."""
    ordered = sorted(positions)
    left = set(ordered)
    groups = []
    for start in ordered:
        if start not in left:
            continue
        left.remove(start)
        group = [start]
        for row, column in group:
            for step in (-1, 1):
                next_row, next_column = row + step, column + step
                while next_row in skip_rows:
                    next_row += step
                while next_column in skip_columns:
                    next_column += step
                for neighbour in ((next_row, column), (row, next_column)):
                    if neighbour in left:
                        left.remove(neighbour)
                        group.append(neighbour)
        groups.append(sorted(group))
    return groups


def rectangles(cells: Iterable[Cell]) -> list[Area]:
    """Rectangles that cover exactly these cells: stretches of a row, joined with equal ones below."""
    stretches: list[list[Cell]] = []
    for cell in sorted(set(cells)):
        if stretches and stretches[-1][1] == (cell.sheet, cell.row, cell.column - 1):
            stretches[-1][1] = cell
        else:
            stretches.append([cell, cell])
    areas: list[Area] = []
    ending: dict[tuple[str, int, int, int], int] = {}
    for (sheet, row, left), (_, _, right) in stretches:
        index = ending.pop((sheet, row - 1, left, right), len(areas))
        top = areas[index].top if index < len(areas) else row
        areas[index : index + 1] = [Area(sheet, top, left, row, right)]
        ending[sheet, row, left, right] = index
    return areas


def corners(area: Area) -> str:
    """`B2:C5`, or `B2` for one cell."""
    first, last = a1(area.top, area.left), a1(area.bottom, area.right)
    return first if first == last else f"{first}:{last}"
