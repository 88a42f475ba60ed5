"""The data files of a converted model: `inputs.toml`, which people edit, and `workbook.json`."""

import json
import math
import tomllib
from datetime import date, time
from pathlib import Path
from typing import Any

from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.address import Cell, parse_a1, parse_area
from xlcarbon.workbook.dates import serial_of_iso
from xlcarbon.workbook.model import (
    ERRORS_BY_TEXT,
    ErrorValue,
    Iteration,
    Position,
    Sheet,
    Table,
    Value,
    Workbook,
)

FORMAT_VERSION = 1
INPUTS, STRUCTURE, PARITY = "inputs.toml", "workbook.json", "parity.json"


def require_version(version: object, path: Path) -> None:
    if not isinstance(version, int) or not 1 <= version <= FORMAT_VERSION:
        raise XlcarbonError(
            f"{path} is in format {version}, and this xlcarbon reads up to {FORMAT_VERSION}; upgrade xlcarbon"
        )


def encode(value: Value) -> Any:
    """As JSON holds a value. An error must stay apart from text that looks like it."""
    return {"error": value.value} if isinstance(value, ErrorValue) else value


def decode(stored: Any, date1904: bool = False) -> Value:
    """The cell value for something read from a file or given by a caller. Raises ValueError."""
    if stored is None or isinstance(stored, bool | str | ErrorValue):
        return stored
    if isinstance(stored, date | time):
        return serial_of_iso(stored.isoformat(), date1904)
    if isinstance(stored, dict) and str(stored.get("error")) in ERRORS_BY_TEXT:
        return ERRORS_BY_TEXT[stored["error"]]
    try:
        if math.isfinite(stored):
            return float(stored)
    except (TypeError, OverflowError):
        pass
    raise ValueError(f"a cell cannot hold {stored!r:.40}")


def _text(path: Path) -> str:
    try:
        content = path.read_bytes()
        return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise XlcarbonError(f"{path}: cannot read ({error.strerror})") from error
    except UnicodeError as error:
        raise XlcarbonError(f"{path}: cannot read; save it as UTF-8") from error


def read_json(path: Path) -> dict[str, Any]:
    try:
        stored: dict[str, Any] = json.loads(_text(path))
        require_version(stored["format"], path)
    except (ValueError, KeyError, TypeError) as error:
        raise XlcarbonError(f"{path} is damaged ({error}); convert the workbook again") from error
    return stored


def read_inputs(path: Path, book: Workbook) -> dict[Cell, Value]:
    try:
        tables = tomllib.loads(_text(path))
    except tomllib.TOMLDecodeError as error:
        raise XlcarbonError(f"{path}: {error}; write numbers as 1234.5 and text in quotes") from error
    inputs = {}
    for sheet, cells in tables.items():
        if sheet not in book.sheets or not isinstance(cells, dict):
            raise XlcarbonError(f"{path}: {sheet!r} is not a sheet; the sheets are {', '.join(book.sheets)}")
        for address, stored in cells.items():
            position = parse_a1(address)
            if position is None:
                raise XlcarbonError(f"{path}: {address!r} under [{sheet}] is not a cell such as B7")
            try:
                inputs[Cell(sheet, *position)] = decode(stored, book.date1904)
            except ValueError as error:
                raise XlcarbonError(f"{path}: {sheet}!{address}: {error}") from error
    return inputs


def by_position(cells: dict[str, Any]) -> dict[Position, Any]:
    return {position: stored for address, stored in cells.items() if (position := parse_a1(address))}


def workbook_of(structure: dict[str, Any]) -> Workbook:
    """The workbook without its inputs and formulas."""
    book = Workbook(
        names=structure.get("names", {}),
        path=Path(structure["source"]),
        date1904=structure.get("date1904", False),
        iteration=Iteration(**structure["iteration"]) if "iteration" in structure else None,
        precision_as_displayed=structure.get("precision_as_displayed", False),
    )
    for name, table in structure.get("tables", {}).items():
        area, columns = parse_area(table["area"]), tuple(table["columns"])
        book.tables[name] = Table(name, area, columns, table["header_rows"], table["totals_rows"])
    for name, sheet in structure["sheets"].items():
        values = by_position(sheet.get("constants", {}) | sheet.get("saved", {}))
        book.sheets[name] = Sheet(
            name,
            {position: decode(stored) for position, stored in values.items()},
            number_formats=by_position(sheet.get("number_formats", {})),
            names=sheet.get("names", {}),
            hidden_rows=set(sheet.get("hidden_rows", ())),
            filtered=sheet.get("filtered", False),
        )
    return book
