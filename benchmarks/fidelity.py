"""How many of Excel's saved results the engine reproduces once they are removed.

Usage: python benchmarks/fidelity.py [-v] WORKBOOK_OR_FOLDER...

Each miss is counted as unchecked (we say that we cannot calculate it), doubtful (it rests on a borrowed
function or on iteration) or wrong. Results that rest on NOW, RAND or the like are left out.
"""

import argparse
import time
from collections import Counter
from pathlib import Path

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator, same_value
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import Value, Workbook
from xlcarbon.workbook.reader import read_workbook

SUFFIXES = (".xls", ".xlsx", ".xlsm")


def remove_results(book: Workbook) -> dict[Cell, Value]:
    """Take the saved results out of the workbook, and return those of the cells that hold a formula."""
    saved = {cell: book.value(cell) for cell in book.formula_cells() if book.value(cell) is not None}
    for sheet in book.sheets.values():
        for position, formula in sheet.formulas.items():
            sheet.values.pop(position, None)
            for cell in formula.array.cells() if formula.array else ():
                sheet.values.pop((cell.row, cell.column), None)
    return saved


def score(path: Path, shown: int) -> Counter[str]:
    book, original = read_workbook(path), read_workbook(path)
    saved = remove_results(book)
    started = time.process_time()
    calculator = Calculator(book)
    results = calculator.calculate_all()
    seconds = time.process_time() - started
    counts: Counter[str] = Counter()
    misses = []
    for cell, expected in saved.items():
        if cell in calculator.volatile:
            continue
        kind = "right" if same_value(expected, results[cell]) else "wrong"
        if kind == "wrong":
            kind = (
                "unchecked"
                if cell in calculator.unchecked
                else "doubtful"
                if cell in calculator.doubtful
                else kind
            )
            misses.append(cell)
        counts[kind] += 1
    if misses or seconds > 0.5:
        print(f"{path.name}: {dict(counts)} in {seconds:.2f} s")
    if shown:
        show_causes(Calculator(original), misses, shown)
    return counts


def show_causes(calculator: Calculator, misses: list[Cell], most: int) -> None:
    """Print the misses that do not merely inherit a wrong value."""
    book = calculator.book
    for cell in misses:
        result = calculator.from_saved(cell)
        if most and (cell in calculator.unchecked or not same_value(book.value(cell), result)):
            ours = calculator.unchecked.get(cell) or repr(result)
            print(
                f"  {cell} ={formula_at(book, cell)!s:.150}  Excel {book.value(cell)!r:.60}  ours {ours:.90}"
            )
            most -= 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument(
        "-v", action="count", default=0, help="show ten misses of each workbook; repeat for more"
    )
    arguments = parser.parse_args()
    files = [
        file for path in arguments.paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])
    ]
    total: Counter[str] = Counter()
    whole = counted = 0
    for file in files:
        try:
            counts = score(file, 10 * arguments.v**2) if file.suffix in SUFFIXES else Counter()
        except XlcarbonError as error:
            print(error)
            continue
        total += counts
        counted += bool(counts)
        whole += set(counts) == {"right"}
    share = total["right"] / max(total.total(), 1)
    print(f"{whole} of {counted} workbooks whole; {share:.2%} right; {dict(total)}")


if __name__ == "__main__":
    main()
