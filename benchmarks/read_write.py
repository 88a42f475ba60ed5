"""CPU time and peak memory of reading and writing generated workbooks of growing size.

Usage: python benchmarks/read_write.py [FORMULAS...]    (default: 100000 1000000)
"""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from xlcarbon.workbook.address import a1
from xlcarbon.workbook.model import Formula, Sheet, Workbook
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook

FORMULAS_IN_A_ROW = 10


def generate(path: Path, formulas: int) -> None:
    """No formula is shared, which is the costly case."""
    sheet = Sheet("S")
    for row in range(1, formulas // FORMULAS_IN_A_ROW + 1):
        sheet.values[row, 1] = float(row)
        for column in range(2, FORMULAS_IN_A_ROW + 2):
            sheet.formulas[row, column] = Formula(f"{a1(row, column - 1)}*1.01+$A{row}", row, column)
            sheet.values[row, column] = row * 1.01**column
    save_workbook(Workbook({"S": sheet}), path, {})


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1 << 20 if sys.platform == "darwin" else 1 << 10
    )


def measure(path: Path) -> str:
    start = time.process_time()
    book = read_workbook(path)
    read = f"{time.process_time() - start:.2f} s, {peak_megabytes():.0f} MB"
    results = {cell: cell.row / 7 for cell in book.formula_cells()}
    start = time.process_time()
    save_workbook(book, path.with_name("out.xlsx"), results)
    return f"read {read}; write every result {time.process_time() - start:.2f} s, {peak_megabytes():.0f} MB"


def main(sizes: list[int]) -> None:
    with TemporaryDirectory() as folder, ProcessPoolExecutor(1, max_tasks_per_child=1) as fresh_process:
        for formulas in sizes:
            path = Path(folder, "in.xlsx")
            fresh_process.submit(generate, path, formulas).result()
            print(f"{formulas:>9,} formulas: {fresh_process.submit(measure, path).result()}")


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [100_000, 1_000_000])
