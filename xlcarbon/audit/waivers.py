"""Findings that someone has looked at and accepted, kept in a TOML file beside the workbook."""

import hashlib
import json
import tomllib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from xlcarbon.audit.findings import Finding, Severity
from xlcarbon.audit.runs import rectangles
from xlcarbon.audit.stored_text import read_stored_text
from xlcarbon.errors import XlcarbonError
from xlcarbon.files import write_text
from xlcarbon.formula.parser import FormulaSyntaxError, parse
from xlcarbon.formula.printer import to_text
from xlcarbon.text import one_line
from xlcarbon.workbook.address import Area, Cell, parse_area
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import Workbook

VERSION = 1
MAX_BYTES = 16_000_000
UNUSED = "unused-waiver"

_KEYS = ("kind", "cells", "accepts", "fingerprint", "reason")
_HEADER = f"# Findings that xlcarbon accepts. Give each a reason, or delete it.\nversion = {VERSION}\n"


@dataclass(frozen=True)
class Waiver:
    kind: str
    areas: tuple[Area, ...]
    reason: str
    # What the first cell held when the finding was accepted, and a digest of what all of them held.
    accepts: str | None = None
    fingerprint: str | None = None


def default_path(workbook: Path) -> Path:
    return workbook.with_name(workbook.name + ".waivers.toml")


def waivers_for(workbook: Path | None, path: Path | None = None) -> list[Waiver]:
    """The waivers at `path`, which must exist; without one, those beside the workbook, if any."""
    if path is None and workbook is not None and default_path(workbook).exists():
        path = default_path(workbook)
    return load_waivers(path) if path else []


def load_waivers(path: Path) -> list[Waiver]:
    try:
        document = tomllib.loads(read_stored_text(path, MAX_BYTES))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise XlcarbonError(f"{path}: not valid TOML ({error})") from error
    version, entries = document.pop("version", None), document.pop("waiver", [])
    if type(version) is not int or version < 1:
        raise XlcarbonError(f"{path}: a waiver file starts with the line `version = {VERSION}`")
    if version > VERSION:
        raise XlcarbonError(f"{path}: waiver format {version} is newer than this xlcarbon reads; upgrade it")
    if document or not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise XlcarbonError(f"{path}: after the version, each waiver is a table headed [[waiver]]")
    waivers = []
    for number, entry in enumerate(entries, 1):
        try:
            waivers.append(_waiver(entry))
        except XlcarbonError as error:
            raise XlcarbonError(f"{path}: waiver {number}: {error}") from error
    return waivers


def apply_waivers(findings: Iterable[Finding], waivers: Sequence[Waiver], book: Workbook) -> list[Finding]:
    """The findings, accepted ones with `waived` set, then a note for each waiver that accepted none."""
    by_place: dict[object, list[Waiver]] = {}
    for waiver in waivers:
        by_place.setdefault((waiver.kind, _size(waiver.areas)), []).append(waiver)
    outcome, used, outdated = [], set(), set()
    for finding in findings:
        cells = sorted(set(finding.cells))
        placed = [waiver for waiver in by_place.get((finding.kind, len(cells)), ()) if _covers(waiver, cells)]
        valid = [waiver for waiver in placed if _is_current(waiver, cells, book)]
        outcome.append(replace(finding, waived=valid[0].reason) if valid else finding)
        used.update(valid)
        outdated.update(placed)
    return outcome + [_unused(waiver, waiver in outdated) for waiver in waivers if waiver not in used]


def write_skeleton(path: Path, findings: Iterable[Finding], book: Workbook) -> int:
    """Add a waiver with an empty reason for each open error and warning, and return how many.

    What the file already holds stays as it is.
    """
    existing = load_waivers(path) if path.exists() else []
    pending = [
        f for f in apply_waivers(findings, existing, book) if not f.waived and f.severity is not Severity.NOTE
    ]
    if pending:
        start = read_stored_text(path, MAX_BYTES).rstrip("\n") + "\n" if path.exists() else _HEADER
        write_text(path, start + "".join(_entry(finding, book) for finding in pending))
    return len(pending)


def _waiver(entry: dict[str, Any]) -> Waiver:
    if unknown := entry.keys() - _KEYS:
        raise XlcarbonError(f"unknown key {min(unknown)!r}; the keys are {', '.join(_KEYS)}")
    cells = entry.pop("cells", [])
    cells = [cells] if isinstance(cells, str) else cells
    if not isinstance(cells, list) or not all(isinstance(address, str) for address in cells):
        raise XlcarbonError('cells must be a list of addresses, such as ["Sheet!A1"]')
    if type(entry.get("accepts")) in (int, float):
        entry["accepts"] = f"{entry['accepts']:.15g}"
    if wrong := [key for key, value in entry.items() if not isinstance(value, str)]:
        raise XlcarbonError(f"{wrong[0]} must be text in quotes")
    areas, kind = tuple(map(parse_area, cells)), entry.get("kind", "").strip()
    if not kind:
        raise XlcarbonError('it needs the kind of finding, such as kind = "typed-number"')
    if not entry.get("reason", "").strip():
        raise XlcarbonError(f"give a reason for accepting {_described(kind, areas)}, or delete the waiver")
    if areas and "accepts" not in entry:
        raise XlcarbonError("it needs `accepts`, the formula or value in its first cell")
    if _size(areas) > 1 and "fingerprint" not in entry:
        raise XlcarbonError("a waiver of several cells needs a `fingerprint`; let xlcarbon write it")
    return Waiver(kind, areas, entry["reason"].strip(), entry.get("accepts"), entry.get("fingerprint"))


def _size(areas: Iterable[Area]) -> int:
    return sum((area.bottom - area.top + 1) * (area.right - area.left + 1) for area in areas)


def _covers(waiver: Waiver, cells: list[Cell]) -> bool:
    named = {(sheet.casefold(), row, column) for area in waiver.areas for sheet, row, column in area.cells()}
    return all((sheet.casefold(), row, column) in named for sheet, row, column in cells)


def _is_current(waiver: Waiver, cells: list[Cell], book: Workbook) -> bool:
    if cells and _respelled(waiver.accepts or "") != _content(book, cells[0]):
        return False
    return len(cells) < 2 or waiver.fingerprint == _fingerprint(book, cells)


def _content(book: Workbook, cell: Cell) -> str:
    text, value = formula_at(book, cell), book.value(cell)
    if text is not None:
        return _respelled("=" + text)
    return f"{value:.15g}" if isinstance(value, float) else "" if value is None else str(value)


def _respelled(content: str) -> str:
    """A formula without the spaces and quotes that vary with the program that saved it."""
    if content.startswith("="):
        with suppress(FormulaSyntaxError):
            return "=" + to_text(parse(content, 1, 1), 1, 1)
    return content


def _fingerprint(book: Workbook, cells: list[Cell]) -> str:
    return hashlib.sha256(json.dumps([_content(book, cell) for cell in cells]).encode()).hexdigest()[:16]


def _described(kind: str, areas: Sequence[Area]) -> str:
    return f"{kind} at {areas[0]}{' and others' * (len(areas) > 1)}" if areas else kind


def _unused(waiver: Waiver, outdated: bool) -> Finding:
    why = "the cells have changed since it was written" if outdated else "there is no such finding"
    message = f"The waiver of {_described(waiver.kind, waiver.areas)} accepts nothing: {why}."
    return Finding(UNUSED, Severity.NOTE, (), message)


def _entry(finding: Finding, book: Workbook) -> str:
    cells = sorted(set(finding.cells))
    fields: dict[str, object] = {"kind": finding.kind}
    if cells:
        fields |= {"cells": [str(area) for area in rectangles(cells)], "accepts": _content(book, cells[0])}
    if len(cells) > 1:
        fields["fingerprint"] = _fingerprint(book, cells)
    lines = [f"{key} = {_toml(value)}\n" for key, value in (fields | {"reason": ""}).items()]
    return f"\n# {one_line(finding.message)}\n[[waiver]]\n" + "".join(lines)


def _toml(value: object) -> str:
    # JSON's strings and lists are TOML's too, except that TOML wants DEL escaped.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
