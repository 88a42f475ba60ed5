"""What lint says on real workbooks, how long it takes, and how many planted slips it finds.

    python -m benchmarks.lint_corpus FOLDER

The time is that of the rules, after the calculation that `check` makes anyway. Slips are planted in
cells that have a copy of their formula on both sides: a typed number, or the formula times 1.1.
"""

import random
import sys
import time
from collections import Counter
from pathlib import Path

from xlcarbon.audit.findings import Severity
from xlcarbon.audit.lint import lint
from xlcarbon.audit.shapes import read_shapes
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import Formula, Workbook
from xlcarbon.workbook.reader import read_workbook

SLIPS = 20
# Slips nearer than this would make a pattern of their own.
APART = 5


def plant(book: Workbook, calculator: Calculator, rng: random.Random) -> list[Cell]:
    inside = [
        Cell(name, row, column)
        for name, shapes in read_shapes(book, calculator).items()
        for (row, column), shape in sorted(shapes.items())
        if type(book.sheets[name].values.get((row, column))) is float
        and any(
            shapes.get((row - a, column - b)) is shape is shapes.get((row + a, column + b))
            for a, b in ((0, 1), (1, 0))
        )
    ]
    planted: list[Cell] = []
    for cell in rng.sample(inside, min(SLIPS, len(inside))):
        if all(abs(cell.row - other.row) + abs(cell.column - other.column) > APART for other in planted):
            text, formulas = formula_at(book, cell), book.sheets[cell.sheet].formulas
            del formulas[cell.row, cell.column]
            if len(planted) % 2:
                formulas[cell.row, cell.column] = Formula(f"({text})*1.1", cell.row, cell.column)
            planted.append(cell)
    return planted


def main(folder: Path) -> None:
    print("workbook | warnings | notes | CPU s | slips found")
    for path in sorted(folder.glob("*.xls*")):
        book = read_workbook(path)
        calculator = Calculator(book)
        calculator.calculate_all()
        start = time.process_time()
        counts = Counter(finding.severity for finding in lint(book, calculator))
        seconds = time.process_time() - start
        planted = plant(book, calculator, random.Random(path.name))
        found = {cell for finding in lint(book, Calculator(book)) for cell in finding.cells}
        share = f"{len(found.intersection(planted))}/{len(planted)}"
        print(path.name, counts[Severity.WARNING], counts[Severity.NOTE], f"{seconds:.2f}", share, sep=" | ")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
