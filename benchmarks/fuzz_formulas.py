"""Fuzz the formula parser and the functions, and print each kind of failure once.

Usage: python benchmarks/fuzz_formulas.py {parser,functions} [--seconds 120] [--seed 0]

`parser` damages formulas: each must be refused or survive printing and parsing again, and must be taken
for a copy of another only if it is one. `functions` calls every function on awkward arguments. In both,
calculation must end quickly, in a proper value or a stated reason.
"""

import argparse
import math
import random
import re
import signal
import time
from collections.abc import Iterator
from contextlib import suppress

from xlcarbon.formula.borrowed import BORROWED
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.functions import FAMILIES, family
from xlcarbon.formula.parser import FormulaSyntaxError, parse
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.shapes import shape_key
from xlcarbon.formula.values import Unsupported
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import ErrorValue, Formula, Sheet, Table, Value, Workbook

SECONDS_EACH = 5
SEEDS = (
    "IF(A1>=2,SUM('S'!$A$1:B2,S:S!A:A,(A1,B2),1:$3),-2^.5%)",
    'VLOOKUP("a""b"&Rate,[1]S!A1:C9,2,)+LOG10(1E-5)',
    "T[[#This Row],[a]]+[@b]+SUM(T[[#All],[a]:[b]])",
    "_xlfn.LET(_xlpm.f,LAMBDA(x,x+1),_xlpm.f(2))+LAMBDA(y,y)(A1#)",
    'SUMPRODUCT({1,-2;"a",#N/A}*A1:INDEX(B:B,3) B1:D4)&@A1:A3&S!#REF!',
)
PIECES = (*"()[]{}\"'!#$%&*+,-./:;<=>@^_\\? \n\0é°²09AERCx", "A1", "XFE1", "A0", "1:1", "A:A", "S!", "#REF!")
ARGUMENTS = (
    *("0", "1", "2", "3", "-1", "0.5", "-2.5", "12", "40000", "40500", "1E9", "1E300", "-1E300", "1E-300"),
    *('""', '"a"', '"1"', '"*"', '"0.0"', '"1+i"', "TRUE", "#N/A", "", "A1", "A3", "C9", "A1:A3", "A1:B3"),
    *("A1:B1", "{1,2}", "{1;2;4}", "{1,2;3,4}", "(A1,B2)", "LAMBDA(x,x)", "LAMBDA(x,y,x+y)"),
)
HOME = Cell("S", 2, 5)


class TooSlow(BaseException):
    pass


def calculate(text: str, array: bool) -> str | None:
    values: dict[tuple[int, int], Value] = {(1, 1): 1.0, (2, 1): 4.0, (3, 1): "a", (1, 2): 2.0, (2, 2): True}
    formula = Formula(text, 2, 5, Area("S", 2, 5, 3, 6) if array else None)
    book = Workbook({"S": Sheet("S", values, {(2, 5): formula})}, {"Rate": "S!$A$1*2"})
    book.tables["T"] = Table("T", Area("S", 1, 1, 3, 2), ("a", "b"))
    calculator = Calculator(book)
    for value in calculator.calculate_all().values():
        if not isinstance(value, float | str | bool | ErrorValue | None):
            return f"a result of type {type(value).__name__}"
        if isinstance(value, float) and (type(value) is not float or not math.isfinite(value)):
            return f"the result {value!r}"
    reason = calculator.unchecked.get(HOME, "")
    return reason if "xlcarbon failed" in reason else None


def check_text(text: str, generator: random.Random) -> str | None:
    try:
        tree = parse(text, 2, 5)
    except FormulaSyntaxError:
        return None
    if parse(to_text(tree, 2, 5), 2, 5) != tree:
        return "printed as another formula"
    if shape_key(text, 2, 5) == shape_key(text, 3, 6) and parse(text, 3, 6) != tree:
        return "taken for a copy"
    return calculate(text, array=generator.random() < 0.05)


def damaged_formulas(generator: random.Random) -> Iterator[str]:
    while True:
        text = generator.choice(SEEDS) if generator.random() < 0.5 else ""
        for _ in range(generator.randint(1, 3 if text else 7)):
            at = generator.randint(0, len(text))
            text = text[:at] + generator.choice(PIECES) + text[at + generator.choice((0, 0, 1, 4)) :]
        yield text


def calls(generator: random.Random) -> Iterator[str]:
    forms = [(name, count) for name in BORROWED for count in range(2, 10)]
    for name, function in (item for module in FAMILIES for item in family(module).items()):
        for count in range(9):
            with suppress(Unsupported):
                function.check_count(count)
                forms.append((name, count))
    while True:
        name, count = generator.choice(forms)
        pool = generator.choice((ARGUMENTS, ARGUMENTS[:14]))
        yield f"{name}({','.join(generator.choices(pool, k=count))})"


def too_slow(*_: object) -> None:
    raise TooSlow


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=("parser", "functions"))
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    generator, deadline = random.Random(arguments.seed), time.monotonic() + arguments.seconds
    signal.signal(signal.SIGVTALRM, too_slow)
    seen, tried = set(), 0
    for text in (damaged_formulas if arguments.target == "parser" else calls)(generator):
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_EACH)
        try:
            failure = check_text(text, generator)
        except (Exception, TooSlow) as error:
            failure = repr(error)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        tried += 1
        kind = (
            text.partition("(")[0] if arguments.target == "functions" else len(text) // 3,
            re.sub(r"\d|'.*", "", failure or ""),
        )
        if failure and kind not in seen:
            seen.add(kind)
            print(f"{text!r}: {failure}", flush=True)
        if time.monotonic() > deadline:
            break
    print(f"{tried:,} formulas, {len(seen)} kinds of failure")


if __name__ == "__main__":
    main()
