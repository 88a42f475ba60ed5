"""Plant seeded faults, one at a time, in the IPCC waste model; count those found and rightly priced.

    python benchmarks/ipcc_faults.py WORKBOOK [COUNT]

The right price is the change in the total that the engine gives, without any model.
"""

import math
import random
import statistics
import sys
import time

from xlcarbon.audit.check import CheckOptions, check_workbook
from xlcarbon.audit.findings import Severity
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.formula_text import formula_at, shift
from xlcarbon.workbook.model import Formula
from xlcarbon.workbook.reader import read_workbook

OPTIONS = CheckOptions("ipcc-waste")


def plant(book, cell, kind):
    sheet, text = book.sheets[cell.sheet], formula_at(book, cell)
    if kind == "typed over":
        del sheet.formulas[cell[1:]]
        sheet.values[cell[1:]] = round(book.value(cell) * 1.5 + 1, 2)
    else:
        wrong = shift(text, -1, 0) if kind == "wrong row" else f"({text})*1.1"
        sheet.formulas[cell[1:]] = Formula(wrong, *cell[1:])
    for each, value in Calculator(book).calculate_all().items():
        book.sheets[each.sheet].values[each[1:]] = value


def main(path, count="24"):
    clean = check_workbook(path, OPTIONS).model
    cells = sorted({cell for equation in clean.equations for cell in equation.proven})
    seeded, right, seconds = random.Random(0), 0, []
    for index in range(int(count)):
        book, kind = read_workbook(path), ("typed over", "wrong row", "wrong factor")[index % 3]
        cell = seeded.choice([each for each in cells if book.value(each) and each.row > 20])
        plant(book, cell, kind)
        price = sum(map(book.value, clean.total_cells)) * clean.scale - clean.claimed
        start = time.process_time()
        found = [
            each for each in check_workbook(book, OPTIONS).findings if each.severity is not Severity.NOTE
        ]
        seconds.append(time.process_time() - start)
        is_right = [each.cells for each in found] == [(cell,)] and math.isclose(
            found[0].impact_tco2e, price, abs_tol=0.01
        )
        right += is_right
        print(f"{'right' if is_right else 'WRONG'}  {cell}  {kind}  {price:+,.3f} tCO2e", flush=True)
    median, most = statistics.median(seconds), max(seconds)
    print(f"{right} of {count}; CPU seconds a check: median {median:.1f}, most {most:.1f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
