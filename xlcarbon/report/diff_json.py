"""A comparison as the JSON of `diff --json`."""

from typing import Any

from xlcarbon.audit.diff.changes import Change, Diff
from xlcarbon.audit.runs import rectangles
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue, Value

SCHEMA = 1


def diff_json(diff: Diff) -> dict[str, Any]:
    totals = diff.reductions
    return {
        "schema": SCHEMA,
        "model": totals and totals.model,
        "reductions": totals and {"old": totals.old, "new": totals.new},
        "uncompared": _ranges(diff.uncompared),
        "changes": [change_record(change) for change in diff.changes],
    }


def change_record(change: Change) -> dict[str, Any]:
    at_a_cell = change.message is None
    held = zip(change.new_cells or change.old_cells, change.contents, strict=False)
    return {
        "kind": change.kind.value,
        "detail": change.detail,
        "old_cell": str(change.old_cells[0]) if at_a_cell else None,
        "new_cell": str(change.new_cells[0]) if at_a_cell else None,
        "old": _plain(change.old),
        "new": _plain(change.new),
        "count": len(change.new_cells or change.old_cells),
        "cells": _ranges(change.new_cells or change.old_cells),
        "contents": {str(cell): _plain(value) for cell, value in held},
        "label": change.label,
        "impact_tco2e": change.impact_tco2e,
        "message": change.message,
    }


def _ranges(cells: tuple[Cell, ...]) -> list[str]:
    return [str(area) for area in (cells if len(cells) == 1 else rectangles(cells))]


def _plain(value: Value) -> float | str | bool | None:
    return value.value if isinstance(value, ErrorValue) else value
