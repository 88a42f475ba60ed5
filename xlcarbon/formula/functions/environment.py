"""Functions of the clock, of chance, and of the workbook itself."""

import math
import re
from datetime import datetime
from random import Random

from xlcarbon.formula.doubts import LOCALE, VOLATILE
from xlcarbon.formula.functions.adapter import Strict, excel
from xlcarbon.formula.functions.references import address, to_range
from xlcarbon.formula.ranges import Place, Range
from xlcarbon.formula.serial_dates import SECONDS_PER_DAY, to_serial
from xlcarbon.formula.values import (
    NA,
    OMITTED,
    VALUE,
    Areas,
    Array,
    Operand,
    Unsupported,
    check_size,
    require,
)
from xlcarbon.workbook.formula_text import shift
from xlcarbon.workbook.model import ErrorValue, Formula, Position, Value

_NOT_STORED = ("color", "format", "parentheses", "prefix", "protect", "width")


def _clock(place: Place) -> tuple[int, float]:
    now = datetime.fromtimestamp(place.sheet.evaluation.program.started)
    return to_serial(now.year, now.month, now.day), (
        now.hour * 3600 + now.minute * 60 + now.second
    ) / SECONDS_PER_DAY


@excel("TODAY", doubt=VOLATILE)
def today(place: Place) -> int:
    return _clock(place)[0]


@excel("NOW", doubt=VOLATILE)
def now(place: Place) -> float:
    return sum(_clock(place))


def _generator(place: Place) -> Random:
    """The same for the same call in every scenario."""
    evaluation = place.sheet.evaluation
    evaluation.draws += 1
    return Random(
        repr((evaluation.program.started, place.sheet.name, place.row, place.column, evaluation.draws))
    )


@excel("RAND", doubt=VOLATILE)
def random(place: Place) -> float:
    return _generator(place).random()


@excel("RANDBETWEEN", doubt=VOLATILE)
def random_between(place: Place, low: Strict, high: Strict) -> int:
    require(low <= high)
    return _generator(place).randint(math.ceil(low), max(math.ceil(low), math.floor(high)))


@excel("RANDARRAY", doubt=VOLATILE, modern=True)
def random_array(
    place: Place, height: int = 1, width: int = 1, low: float = 0.0, high: float = 1.0, whole: bool = False
) -> Array:
    require(min(height, width) >= 1 and low <= high and not (whole and (low % 1 or high % 1)), VALUE)
    check_size(height, width)
    generator = _generator(place)
    draws = range(height * width)
    if whole:
        return Array(height, width, [float(generator.randint(int(low), int(high))) for _ in draws])
    return Array(height, width, [generator.uniform(low, high) for _ in draws])


@excel("INFO")
def info(kind: str) -> Value:
    raise Unsupported(f"INFO({kind[:20]!r}) describes the computer that Excel runs on")


@excel("CELL")
def cell(place: Place, kind: str, reference: Operand = OMITTED) -> Value | int:
    kind, evaluation = kind.lower(), place.sheet.evaluation
    # Without a reference it describes the cell last edited; the kinds are words of the user's language.
    if reference is OMITTED or kind == "filename":
        evaluation.doubts |= VOLATILE
    target = Range(*place, 1, 1) if reference is OMITTED else to_range(reference)
    path = evaluation.program.book.path
    match kind:
        case "row" | "col":
            return target.top if kind == "row" else target.left
        case "contents":
            return target.at(0, 0)
        case "type":
            return "b" if target.at(0, 0) is None else "l" if isinstance(target.at(0, 0), str) else "v"
        case "filename":
            return str(path.absolute().parent / f"[{path.name}]") + target.sheet.name if path else ""
        case "address":
            elsewhere = target.sheet is not place.sheet
            evaluation.doubts |= VOLATILE * elsewhere
            sheet = f"[{path.name if path else 'Book1'}]{target.sheet.name}" if elsewhere else None
            return str(address.body(target.top, target.left, sheet=sheet))
    if kind in _NOT_STORED:
        raise Unsupported(f"CELL({kind!r}) describes formatting, which xlcarbon does not read")
    evaluation.doubts |= LOCALE
    return VALUE


def _formula_in(cells: Range, row: int = 0, column: int = 0) -> Formula | None:
    position: Position = (cells.top + row, cells.left + column)
    return cells.sheet.formulas.get(cells.sheet.anchors.get(position, position))


@excel("ISFORMULA")
def is_formula(reference: Operand) -> Operand:
    cells = to_range(reference)
    if cells.height == cells.width == 1:
        return _formula_in(cells) is not None
    check_size(cells.height, cells.width)
    return Array.of(
        [[bool(_formula_in(cells, row, at)) for at in range(cells.width)] for row in range(cells.height)]
    )


@excel("FORMULATEXT", doubt=LOCALE)
def formula_text(reference: Operand) -> Value:
    cells = to_range(reference)
    formula = _formula_in(cells)
    if formula is None:
        return NA
    text = (
        formula.text
        if formula.array
        else shift(formula.text, cells.top - formula.row, cells.left - formula.column)
    )
    text = "=" + re.sub(r'("[^"]*")|_xl(?:fn|ws|pm|eta)\.', lambda match: match[1] or "", text)
    text = re.sub(r"ANCHORARRAY\(([^()]+)\)", r"\1#", text)
    return "{" + text + "}" if formula.array and not formula.dynamic else text


@excel("SHEET")
def sheet_number(place: Place, target: Operand = OMITTED) -> Value | int:
    if isinstance(target, ErrorValue):
        return target
    if isinstance(target, Areas):
        target = target.grids[0]
    program = place.sheet.evaluation.program
    name = (
        place.sheet.name if target is OMITTED else target.sheet.name if isinstance(target, Range) else target
    )
    found = program.names.find_sheet(name) if isinstance(name, str) else None
    return list(program.book.sheets).index(found) + 1 if found in program.book.sheets else NA


@excel("SHEETS")
def sheet_count(place: Place, target: Operand = OMITTED) -> Value | int:
    if target is OMITTED:
        return len(place.sheet.evaluation.program.book.sheets)
    if isinstance(target, Areas):
        return len(target.grids) if target.across_sheets else 1
    return 1 if isinstance(target, Range) else target if isinstance(target, ErrorValue) else NA
