"""Check results for programs. Fields may be added, and none is ever removed or renamed."""

import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from xlcarbon.audit.check.result import CheckResult, ModelCheck
from xlcarbon.audit.findings import Finding
from xlcarbon.audit.runs import rectangles
from xlcarbon.version import __version__

SCHEMA = 1


def check_json(results: Iterable[CheckResult]) -> dict[str, Any]:
    return {"schema": SCHEMA, "version": __version__, "workbooks": [_workbook(result) for result in results]}


def _rounded(number: float | None, digits: int = 3) -> float | None:
    return None if number is None or not math.isfinite(number) else round(number, digits) + 0.0


def _workbook(result: CheckResult) -> dict[str, Any]:
    model = result.model
    return {
        "path": result.path,
        "status": result.status.value,
        "model": model and model.id,
        "cells": asdict(result.cells),
        "reductions": model and _reductions(model),
        "findings": [_finding(finding, model) for finding in result.findings],
        "unchecked": [
            {"reason": reason, "count": len(cells), "ranges": [str(area) for area in rectangles(cells)]}
            for reason, cells in result.unchecked.items()
        ],
        "materiality": model and asdict(model.materiality),
        "cross_check": model and _cross_check(model),
        "engine": result.engine,
        "sha256": result.sha256,
    }


def _reductions(model: ModelCheck) -> dict[str, Any]:
    return {
        "workbook": _rounded(model.claimed),
        "model": _rounded(model.recalculated),
        "cells": [str(cell) for cell in model.total_cells],
        "kind": "reductions" if model.credited else "emissions",
        "scale": model.scale,
        "periods": [
            {"period": each.period, "workbook": _rounded(each.claimed), "model": _rounded(each.reductions)}
            for each in model.periods
        ],
    }


def _cross_check(model: ModelCheck) -> dict[str, Any]:
    return {
        "inputs": model.inputs,
        "proven": model.proven,
        "departing": model.departing,
        "probes": model.probes,
        "unbound_quantities": list(model.unbound_quantities),
        "unbound_formulas": [str(area) for area in rectangles(model.unbound_formulas)],
    }


def _finding(finding: Finding, model: ModelCheck | None) -> dict[str, Any]:
    impact = _rounded(finding.impact_tco2e)
    return {
        "kind": finding.kind,
        "severity": finding.severity.value,
        "cells": [str(cell) for cell in finding.cells],
        "equation": finding.equation,
        "impact_tco2e": impact,
        "message": finding.message,
        "quantity": finding.quantity,
        "impact_percent": model and _rounded(model.percent(impact), 4),
        "direction": model.direction(impact) if model and impact else None,
        "material": model and model.is_material(impact),
        "found": finding.found,
        "expected": finding.expected,
        "inherited": finding.inherited,
        "counterexample": {str(cell): value for cell, value in finding.counterexample} or None,
        "waived": finding.waived,
    }
