"""Random workbooks. The expected values are the calculator's, one scenario at a time, to the last bit."""

import random

import pytest

from tests.support import book_of
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.sweep import Gap, Sweep, run
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import ErrorValue, Formula, Iteration

NUMBERS = [0.0, 1.0, 2.0, 3.0, -1.0, -8.0, 0.1, 0.2, 0.3, 0.1 + 0.2, 1.005, 2.5, 1 / 3, 2.9999999999999996]
EXTREMES = [1e308, -1e308, 1e-308, 1e15, 710.0]
OTHERS = [None, True, False, "", "a", "A", "2", "TRUE", ErrorValue.NA, ErrorValue.DIV0]
LITERALS = ["0", "1", "2", "0.3", "0.1", "3", "1E+308", '"a"', '""', '"2"', "TRUE", "#N/A"]
# x is any expression, r a range, c a cell.
PATTERNS = """
x+x x-x x*x x/x x^x x&x x+x-x (x-x) x=x x<>x x<x x<=x x>x x>=x -x +x x% c c c+c-c c*c
IF(x,x,x) IF(x>x,x) IF(x,,x) IF(c>0,c,c) IFERROR(x,x) IFERROR(x/x,) CHOOSE(x,x,x) IFNA(x,x) IFS(x,x,x,x)
SUM(r) SUM(r,x,c) SUM(x,x) SUM(c,c,-c) AVERAGE(r) AVERAGE(x,r) MIN(r,x) MAX(x,x) MAX(r) PRODUCT(r,x)
AND(x,x) OR(r,x) AND(r) NOT(x) SUM(IF(x,r,c)) MAX(0,IF(x,1,x*2)) COUNT(r) MEDIAN(r) SUM(r,)
SUMPRODUCT(A1:A3,A2:A4) SUMPRODUCT(r,r) SUMPRODUCT(r) SUMPRODUCT((A1:A3>0)*A2:A4) SUM(A:A) SUM(all)
ABS(x) SQRT(x) EXP(x) LN(x) LOG(x) LOG(x,x) LOG10(x) INT(x) POWER(x,x) ROUND(x,2) ROUND(x,0) ROUND(x,x)
ROUND(x,) MOD(x,x) SIGN(x) LEN(x) ISNUMBER(x) ISERROR(x) ISBLANK(x) ISTEXT(x) ISLOGICAL(x) ISNA(x) N(c)
INDEX(r,2) INDEX(r,x) VLOOKUP(x,r,1,FALSE) VLOOKUP("k",D1:E2,2,FALSE) HLOOKUP(x,r,1) MATCH(x,r,0)
OFFSET(A1,1,0) OFFSET(A1,ISNUMBER(x)*1,0) INDIRECT("A2") SUM(OFFSET(A1,0,0,3)) SUM(A1:INDEX(A1:A4,3))
SUMIF(r,">0") SUMIF(D1:D3,"k",A1:A3) SUMIF(D1:D3,x,A2:A4) SUMIFS(A1:A3,D1:D3,"<>m",A2:A4,">0")
SUMIFS(A2:A4,D1:D3,"<>m") SUMIF(D1:D3,"k",A2) SUBTOTAL(9,r) NPV(0.1,r) LET(v,x,v+v) first double r+1
RAND()*x+RAND() SEQUENCE(2)*x
""".split()  # noqa: SIM905
INPUTS = [Cell("S", row, 1) for row in (1, 2, 3)]
ROWS = 10


def formula(rng, row, loops, depth=2):
    def cell():
        return rng.choice([f"A{rng.randint(1, 5)}", f"B{rng.randint(1, ROWS if loops else row - 1)}"])

    def part(letter):
        if letter == "r":
            return rng.choice(["A1:A3", "A2:A5", f"B1:B{row - 1}", f"A1:B{row - 1}"])
        if letter == "c" or rng.random() < 0.5:
            return cell()
        return (
            f"({formula(rng, row, loops, depth - 1)})"
            if depth and rng.random() < 0.6
            else rng.choice(LITERALS)
        )

    pattern = rng.choice(PATTERNS)
    if pattern in ("first", "double", "SUM(all)"):
        return pattern
    return "".join(part(letter) if letter in "xrc" else letter for letter in pattern)


def random_book(rng, loops=False):
    cells = {
        "A1": 1,
        "A2": 2,
        "A3": "=A4",
        "A4": 0.3,
        "B1": "=A1*A2",
        "D1": "k",
        "D2": "m",
        "D3": "k",
        "E1": "=A2",
    }
    cells |= {f"B{row}": "=" + formula(rng, row, loops) for row in range(2, ROWS + 1)}
    book = book_of({"S": cells | {"G1": "=SUM(F1:F3)"}})
    book.names = {"first": "S!$A$1", "double": "S!$A$2*2", "all": "S!$A$1:$A$9"}
    book.sheets["S"].formulas[1, 6] = Formula("A1:A3*B2", 1, 6, Area("S", 1, 6, 3, 6))
    return book


def scenarios(rng, count):
    pools = [
        rng.choice([NUMBERS, NUMBERS, NUMBERS + EXTREMES, NUMBERS + OTHERS, OTHERS, [2.0]]) for _ in INPUTS
    ]
    return [[rng.choice(pool) for pool in pools] for _ in range(count)]


def compare(book, rows, outputs):
    calculator = Calculator(book)
    for row, results in zip(rows, Sweep(calculator, INPUTS, outputs).run(rows), strict=True):
        scenario = calculator.scenario(dict(zip(INPUTS, row, strict=True)))
        for cell, result in zip(outputs, results, strict=True):
            expected = scenario.value(cell)
            place = f"{cell} ={getattr(book.formula(cell), 'text', '')} for {row}"
            if isinstance(result, Gap):
                assert scenario.rests_on_saved(cell), place
            else:
                assert not scenario.rests_on_saved(cell), place
                assert repr(result) == repr(expected), place


@pytest.mark.parametrize("seed", range(4))
def test_every_cell_equals_the_calculator(seed, monkeypatch):
    monkeypatch.setattr(run, "_MOST_ROWS", 16)
    for number in range(40):
        rng = random.Random(f"{seed} {number}")
        book = random_book(rng)
        compare(book, scenarios(rng, 25), [*book.formula_cells(), Cell("S", 3, 6)])


@pytest.mark.parametrize("iteration", [None, Iteration(20)])
def test_loops_that_come_and_go_with_the_inputs(iteration):
    for number in range(100):
        rng = random.Random(number)
        book = random_book(rng, loops=True)
        book.iteration = iteration
        compare(book, scenarios(rng, 8), [Cell("S", ROWS, 2)])


@pytest.mark.parametrize(
    "text",
    [
        "SUM($B$1:B{row})",
        "SUMIF($C$1:C{row},C{row},$B$1:B{row})",
        'COUNTIF($B$1:B{row},">"&B{row})',
        "MATCH(B{row},B:B,0)+RANK(B{row},B:B)",
        "SUMPRODUCT((C1:C300=1)*$B$1:$B$300)",
        "SUBTOTAL(9,$B$1:B{row})/MEDIAN(B:B)",
    ],
)
def test_what_the_calculator_remembers_of_long_ranges_does_not_outlive_a_scenario(text):
    cells = {f"B{row}": f"=MOD($A$1*{row},7)+$A$2" for row in range(1, 301)}
    cells |= {f"C{row}": row % 3 for row in range(1, 301)}
    cells |= {f"D{row}": "=" + text.format(row=row) for row in range(280, 301)}
    calculator, outputs = Calculator(book_of({"S": cells})), [Cell("S", row, 4) for row in range(280, 301)]
    rows = [[0.37, 1.0, 0.0], [1.91, 1.0, 0.0], [0.37, -2.5, 0.0]]
    for row, results in zip(rows, Sweep(calculator, INPUTS, outputs).run(rows), strict=True):
        scenario = calculator.scenario(dict(zip(INPUTS, row, strict=True)))
        # The calculator adds long ranges in blocks.
        assert list(results) == pytest.approx([scenario.value(cell) for cell in outputs], rel=1e-13)
