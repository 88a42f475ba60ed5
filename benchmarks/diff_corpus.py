"""How exactly and how quickly `diff` explains known edits of real workbooks.

    python -m benchmarks.diff_corpus FOLDER [TRIALS]

Each workbook is compared with its own round trip through `recalc`, which must show nothing but results.
Then each trial inserts a row or column and changes one input, which must show as just those two.
"""

import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from tests.audit.diff.editing import COLUMNS, ROWS, insert
from xlcarbon.audit.assignments import Inputs
from xlcarbon.audit.diff.changes import Kind
from xlcarbon.audit.diff.compare import compare
from xlcarbon.audit.recalculation import recalculate
from xlcarbon.audit.shapes import calculated_positions
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.model import Workbook
from xlcarbon.workbook.reader import read_workbook


def round_trip(book: Workbook) -> tuple[int, float]:
    """The changes other than results, and the CPU seconds of the comparison."""
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "again.xlsm" if book.format == "xlsm" else "again.xlsx")
        recalculate(book, Calculator(book), Inputs()).save(target)
        again = read_workbook(target)
    start = time.process_time()
    changes = compare(book, again).changes
    return sum(change.kind is not Kind.RESULT for change in changes), time.process_time() - start


def planted(book: Workbook, rng: random.Random) -> tuple[bool, float]:
    """Whether the edit was explained exactly, and the CPU seconds of the comparison."""
    sheet, *position = rng.choice(sorted(book.formula_cells()))
    axis = rng.choice((ROWS, ROWS, COLUMNS))
    edited = insert(book, sheet, axis, position[axis])
    if rng.random() < 0.5:
        edited.sheets[sheet].values[tuple(position)] = "inserted"
    calculated = {name: calculated_positions(other) for name, other in edited.sheets.items()}
    numbers = [
        (other.name != sheet, other.name, at)
        for other in edited.sheets.values()
        for at, value in other.values.items()
        if type(value) is float and at not in calculated[other.name]
    ]
    _, name, at = rng.choice([number for number in numbers if not number[0]] or numbers)
    edited.sheets[name].values[at] += 1.5
    start = time.process_time()
    changes = compare(book, edited).changes
    seconds = time.process_time() - start
    exact = Counter(change.kind for change in changes) == {Kind.STRUCTURE: 1, Kind.INPUT: 1}
    if not exact:
        print(f"  missed: {sheet} {position} axis {axis}: {len(changes)} changes, {changes[0]}"[:600])
    return exact, seconds


def main(folder: Path, trials: int) -> None:
    print("workbook | formulas | round-trip changes | CPU s | exact trials | slowest CPU s")
    for path in sorted(folder.glob("*.xls*")):
        book, rng = read_workbook(path), random.Random(path.name)
        changes, seconds = round_trip(book)
        exact, times = zip(*(planted(book, rng) for _ in range(trials)), strict=True)
        formulas = sum(len(sheet.formulas) for sheet in book.sheets.values())
        row = (
            path.name,
            f"{formulas:,}",
            changes,
            f"{seconds:.2f}",
            f"{sum(exact)}/{trials}",
            f"{max(times):.2f}",
        )
        print(*row, sep=" | ", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 5)
