"""The workbooks that the benchmarks of speed run on."""

from pathlib import Path

FORMULAS_PER_ROW = 5
_KINDS = 20


def without_results(source: Path, target: Path) -> int:
    """Write the workbook as .xlsx or .xlsm with no saved results, and return its number of formulas."""
    from xlcarbon.workbook.reader import read_workbook
    from xlcarbon.workbook.writer import save_workbook

    book = read_workbook(source)
    cells = list(book.formula_cells())
    save_workbook(book, target, dict.fromkeys(cells))
    return len(cells)


def _row(number: int) -> tuple[int, int]:
    """The amount and the kind in a row of the ledger."""
    return number % 97 + 1, number % _KINDS + 1


def write_ledger(target: Path, formulas: int) -> None:
    """Each formula has its own text, as libraries write them; Excel would share it, which reads faster."""
    from xlcarbon.workbook.model import Formula, Sheet, Workbook
    from xlcarbon.workbook.writer import save_workbook

    ledger, factors = Sheet("Ledger"), Sheet("Factors")
    for kind in range(1, _KINDS + 1):
        factors.values |= {(kind, 1): float(kind), (kind, 2): kind / 4}
    for row in range(1, formulas // FORMULAS_PER_ROW + 1):
        ledger.values[row, 1], ledger.values[row, 2] = map(float, _row(row))
        texts = (
            f"A{row}*VLOOKUP(B{row},Factors!$A:$B,2,FALSE)",
            f"SUM($C$1:C{row})",
            f"C{row}/SUM(C:C)",
            f"SUMIF(B:B,B{row},C:C)",
            f"G{row - 1}+IF(C{row}>50,C{row},0)" if row > 1 else "IF(C1>50,C1,0)",
        )
        ledger.formulas |= {(row, at): Formula(text, row, at) for at, text in enumerate(texts, 3)}
    save_workbook(Workbook({"Ledger": ledger, "Factors": factors}), target, {})


def ledger_is_right(path: Path, formulas: int) -> bool:
    """Whether the last row has the results that plain Python gives."""
    from xlcarbon.workbook.reader import read_workbook

    last = formulas // FORMULAS_PER_ROW
    rows = [(amount * kind / 4, kind) for amount, kind in map(_row, range(1, last + 1))]
    total = sum(tonnes for tonnes, _ in rows)
    of_last_kind = sum(tonnes for tonnes, kind in rows if kind == rows[-1][1])
    expected = [rows[-1][0], total, rows[-1][0] / total, of_last_kind, sum(t for t, _ in rows if t > 50)]
    values = read_workbook(path).sheets["Ledger"].values
    # Quarters add up without rounding.
    return [values.get((last, column)) for column in range(3, 3 + FORMULAS_PER_ROW)] == expected
