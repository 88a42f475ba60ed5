"""`python model.py --set CELL=VALUE --get CELL`"""

import argparse
import json
import re
import sys
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.runtime.block import Block
from xlcarbon.runtime.book import Book
from xlcarbon.text import printable
from xlcarbon.workbook.address import Area, Cell, parse_a1, quote_sheet
from xlcarbon.workbook.model import Value

_BAD_INPUT, _INCOMPLETE = 2, 3
_NAMED = re.compile(r"\s*(\w+)\s*(?:[(\[]([^!=]*)[)\]])?\s*")
_LISTED = 5


def run(book: Book, names: Mapping[str, Block]) -> int:
    """Print the cells asked for as a JSON object, and give the exit code."""
    parser = argparse.ArgumentParser(
        description="Calculate the model, and print a JSON object of cell to value.",
        epilog="A cell is written as 'Sheet!A1', or by its name in the model: gwp, 'reductions(2009)'.",
    )
    parser.add_argument("--set", metavar="CELL=VALUE", action="append", default=[], help="repeatable")
    parser.add_argument(
        "--get", metavar="CELL", action="append", default=[], help="repeatable; by default, every result"
    )
    options = parser.parse_args()
    try:
        wanted = _wanted(book, names, options.get)
        with book.changed(_changes(book, names, options.set)):
            return _print_values(book, wanted)
    except XlcarbonError as error:
        _say(f"Error: {error}")
        return _BAD_INPUT


def _say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def _find(book: Book, names: Mapping[str, Block], target: str) -> Area:
    match = _NAMED.fullmatch(target)
    if not match:
        return book._area(target)
    name, keys = match[1], [key.strip(" '\"") for key in match[2].split(",")] if match[2] else []
    if name in names:
        return names[name].locate([int(key) if re.fullmatch("[0-9]{1,9}", key) else key for key in keys])
    if not keys and name.casefold() in map(str.casefold, book._engine.book.names):
        from xlcarbon.audit.assignments import find_cells

        (cell,) = find_cells(book._engine.book, Calculator(book._engine.book), name)
        return Area(*cell, *cell[1:])
    if parse_a1(name):
        raise XlcarbonError(f"{name} needs its sheet, as in {next(iter(book._engine.book.sheets))}!{name}")
    hint = "".join(f"; did you mean {close}?" for close in get_close_matches(name, names, n=1))
    raise XlcarbonError(f"{name} is neither an address (Sheet!A1) nor a name in the model{hint}")


def _wanted(book: Book, names: Mapping[str, Block], targets: Sequence[str]) -> list[Cell]:
    if targets := targets or book._structure.get("outputs", ()):
        return [cell for target in targets for cell in book._cells(_find(book, names, target))]
    return list(book._scenario().calculate_all())


def _changes(book: Book, names: Mapping[str, Block], assignments: Sequence[str]) -> dict[str | Block, Value]:
    if not assignments:
        return {}
    from xlcarbon.audit.assignments import parse_assignments

    by_address = []
    for assignment in assignments:
        target, mark, text = assignment.partition("=")
        is_sheet = any(sheet.lower().startswith(f"{target}=".lower()) for sheet in book._engine.book.sheets)
        if mark and _NAMED.fullmatch(target) and not is_sheet:
            by_address += [f"{_quoted(cell)}={text}" for cell in book._cells(_find(book, names, target))]
        else:
            by_address.append(assignment)
    inputs = parse_assignments(book._engine.book, Calculator(book._engine.book), by_address)
    if inputs.names:
        raise XlcarbonError(f"{next(iter(inputs.names))} is no cell; change its function in model.py")
    for warning in inputs.warnings:
        _say(f"Warning: {warning}")
    return {_quoted(cell): value for cell, value in inputs.cells.items()}


def _quoted(cell: Cell) -> str:
    return quote_sheet(cell.sheet) + str(cell).removeprefix(cell.sheet)


def _print_values(book: Book, cells: Sequence[Cell]) -> int:
    scenario = book._scenario()
    values = {str(cell): scenario.value(cell) for cell in cells}
    print(json.dumps(values, indent=2, default=str))
    doubtful = [str(cell) for cell in cells if scenario.rests_on_saved(cell)]
    if not doubtful:
        return 0
    more = f" and {len(doubtful) - _LISTED:,} more" if len(doubtful) > _LISTED else ""
    listed = ", ".join(doubtful[:_LISTED])
    _say(f"Warning: not calculated in full, and so possibly stale or null: {listed}{more}")
    for cell, reason in list(scenario.unchecked.items())[:_LISTED]:
        _say(f"  {cell}: {reason}")
    return _INCOMPLETE
