"""A report's headline, and the whole of it as JSON."""

from dataclasses import asdict
from typing import Any

from xlcarbon.equations import Calculation
from xlcarbon.equations.quantity import Axis
from xlcarbon.monitoring.notes import spans
from xlcarbon.monitoring.report import Report
from xlcarbon.monitoring.rules import Rounding

SCHEMA = 1


def heading(report: Report) -> list[str]:
    calculation = report.calculation
    route = f"; {calculation.route.name} path, {calculation.route.description}" if calculation.route else ""
    return [
        f"{calculation.model.id}: {calculation.model.title}",
        f"Data: {report.source or 'as published'}, {spans(calculation.periods)}{route}",
    ]


def verdict(report: Report) -> str:
    calculation = report.calculation
    result = calculation.model.glossary[calculation.model.reductions]
    exact = f"{calculation.total():,.3f}"
    if report.rounding is Rounding.NONE:
        return f"{result.description}: {exact} {result.unit} ({report.rounding.description})"
    return (
        f"{result.description}: {report.reductions:,.0f} {result.unit} ({report.rounding.description}; "
        f"unrounded {exact})"
    )


def note_lines(report: Report) -> list[str]:
    return [f"{note.severity.capitalize()}: {note.message}" for note in report.notes]


def report_json(report: Report) -> dict[str, Any]:
    calculation = report.calculation
    model = calculation.model
    estimate = model.plan.estimate
    return {
        "schema": SCHEMA,
        "model": model.id,
        "data": report.source,
        "path": calculation.route.name if calculation.route else None,
        "periods": list(map(str, calculation.periods)),
        "reductions": {
            "total": calculation.total(),
            "rounded": report.reductions,
            "rounding": report.rounding.value,
            "by_period": {str(period): value for period, value in calculation[model.reductions].items()},
        },
        "estimate": {str(period): estimate[period] for period in calculation.periods if period in estimate},
        "quantities": {name: _quantity_json(calculation, name) for name in calculation.steps},
        "notes": [asdict(note) for note in report.notes],
    }


def _quantity_json(calculation: Calculation, name: str) -> dict[str, Any]:
    quantity, steps = calculation.model.glossary[name], calculation.steps[name]
    complete = {period.year for period in steps} >= {period.year for period in calculation.periods}
    complete &= quantity.axis is Axis.MONTH or set(steps) >= set(calculation.periods)
    return {
        "symbol": quantity.symbol,
        "description": quantity.description,
        "unit": quantity.unit,
        "values": {str(period): step.value for period, step in steps.items()},
        "sources": {
            str(period): step.equation.label if step.equation else step.origin.value
            for period, step in steps.items()
        },
        "total": calculation.total(name) if quantity.additive and complete else None,
    }
