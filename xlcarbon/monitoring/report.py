"""Monitoring data in, the calculation with every rule applied out."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from xlcarbon.equations import Calculation, DataError, Model, Period
from xlcarbon.equations.calculation import Data, normalise
from xlcarbon.equations.periods import parse_period
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.models.registry import load_model
from xlcarbon.monitoring import rules
from xlcarbon.monitoring.assembly import Inputs, assemble, covers, months_of, timeline
from xlcarbon.monitoring.gaps import bridge_gaps
from xlcarbon.monitoring.notes import Note, spans
from xlcarbon.monitoring.overrides import apply_overrides, override_notes, parse_settings
from xlcarbon.monitoring.readings import Reading, Readings, read_monitoring
from xlcarbon.monitoring.rules import Rounding
from xlcarbon.monitoring.standstill import apply_standstill, idle_periods, zero_readings

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, slots=True)
class Report:
    calculation: Calculation
    # What the model was given, after every conversion, substitution and override.
    data: Data
    # The file that was read; None for the published data.
    source: str | None
    # Warnings first.
    notes: tuple[Note, ...]
    rounding: Rounding

    @property
    def reductions(self) -> float:
        """The total, rounded as chosen. `calculation.total()` is unrounded."""
        return self.rounding.total(self.calculation[self.calculation.model.reductions].values())

    def to_frame(self) -> "pd.DataFrame":
        """A row for each period and a column for each quantity, except the monthly series."""
        import pandas as pd

        model, periods = self.calculation.model, self.calculation.periods
        series = {
            name: self.calculation[name]
            for name in self.calculation.steps
            if model.glossary[name].axis is not Axis.MONTH
        }
        columns = {name: [values.get(period) for period in periods] for name, values in series.items()}
        return pd.DataFrame(columns, index=pd.Index(map(str, periods), name="period"))


def run(
    model: Model | str,
    data: "str | os.PathLike[str] | pd.DataFrame | Data | None" = None,
    *,
    overrides: Data | Iterable[str] = (),
    standstill: Iterable[str | int | Period] = (),
    calibrated: Iterable[str] = (),
    capacity: float | None = None,
    rounding: str = "down",
    sheet: str | None = None,
    decimal: str | None = None,
) -> Report:
    """Calculate a model from a CSV file, a workbook, a DataFrame or a mapping; by default, as published.

    The options are those of `xlcarbon run`. `overrides` is data, or texts such as "grid_factor@2009=0.55".
    `decimal` is "." or ",". Raises DataError, naming the place, for data that cannot be used.
    """
    model = model if isinstance(model, Model) else load_model(model)
    if rounding not in tuple(Rounding) or decimal not in (None, ".", ","):
        raise DataError(f"rounding must be one of {', '.join(Rounding)}, and decimal '.' or ','")
    settings = [overrides] if isinstance(overrides, Mapping) else parse_settings(model, _several(overrides))
    calibrations = [each for text in _several(calibrated) for each in rules.parse_calibration(model, text)]
    readings = _readings(model, data, sheet, decimal)
    _mark_standstill(model, readings, [standstill] if isinstance(standstill, str) else standstill)
    zero_readings(model, readings)
    gap_notes = bridge_gaps(model, readings, lambda: _calculate(model, readings, settings)[0].total())
    calculation, inputs, changed, stopped = _calculate(model, readings, settings)
    marked = readings.standstill | stopped
    notes = [
        *([Note("data", model.published_note)] if data is None and model.published_note else []),
        *readings.notes,
        *inputs.notes,
        *gap_notes,
        *(
            [Note("standstill", f"The plant stood still, and earns zero, in {spans(marked)}.")]
            if marked
            else []
        ),
        *override_notes(calculation, changed),
        *rules.fallback_notes(calculation, inputs.blanks, stopped),
        *rules.default_notes(calculation),
        *rules.claim_notes(calculation, inputs.claimed),
        *rules.scope_notes(calculation),
        *rules.month_notes(calculation, marked),
        *rules.calibration_notes(model, set(inputs.periods) - stopped, calibrations),
        *rules.small_scale_notes(calculation, capacity),
    ]
    notes.sort(key=lambda note: note.severity != "warning")
    return Report(
        calculation, inputs.data, None if data is None else readings.source, tuple(notes), Rounding(rounding)
    )


def _several(texts: Iterable[str]) -> Iterable[str]:
    return [texts] if isinstance(texts, str) else texts


def _readings(
    model: Model,
    data: "str | os.PathLike[str] | pd.DataFrame | Data | None",
    sheet: str | None,
    decimal: str | None,
) -> Readings:
    if data is not None and not isinstance(data, Mapping):
        return read_monitoring(model, data, sheet=sheet, decimal=decimal)
    if data is None and not model.published:
        raise DataError(
            f"model {model.id} has no published data; give a data file, which `--template` starts"
        )
    readings = Readings("published data" if data is None else "data")
    for name, values in (model.published if data is None else normalise(model, data)).items():
        items = values.items() if isinstance(values, Mapping) else [(None, values)]
        readings.values[name] = {when: Reading(value, readings.source) for when, value in items}
    return readings


def _mark_standstill(model: Model, readings: Readings, standstill: Iterable[str | int | Period]) -> None:
    for text in standstill:
        period, times = parse_period(text), timeline(model, readings)
        if period is None:
            raise DataError(f"the standstill {text!r} is not a period; write 2009 or 2012-07")
        inside = [when for when in times if covers(period, when)]
        if any(covers(when, period) and when != period for when in times):
            raise DataError(f"the standstill {period} is only part of a period; give the amounts by month")
        if not inside and not str(times[0]) < str(period) < str(times[-1]):
            raise DataError(
                f"the standstill {period} is outside the data, which run from {times[0]} to {times[-1]}"
            )
        readings.standstill.add(period)


def _calculate(
    model: Model, readings: Readings, settings: list[Data]
) -> tuple[Calculation, Inputs, set[tuple[str, Period]], set[Period]]:
    """The calculation, its inputs, the values that were set, and the periods of standstill."""
    inputs = assemble(model, readings)
    _add_chart(model, inputs)
    changed = apply_overrides(model, inputs, settings)
    marked = {when for when in readings.standstill if isinstance(when, Period)}
    stopped = {period for period in inputs.periods if any(covers(whole, period) for whole in marked)}
    stopped |= idle_periods(model, inputs)
    apply_standstill(model, inputs, marked | stopped)
    calculation = model.calculate(inputs.data, periods=inputs.periods, partial=True)
    for problem in calculation.problems.values():
        raise DataError(_locate(model, problem, inputs, readings.source))
    return calculation, inputs, changed, stopped


def _add_chart(model: Model, inputs: Inputs) -> None:
    route = next((route for route in model.routes if route.given in inputs.data), None)
    if route and route.chart and not any(model.glossary[name].axis is Axis.MONTH for name in inputs.data):
        months = months_of(model, inputs.periods)
        inputs.data |= {
            name: {month: values[month.month - 1] for month in months} for name, values in route.chart.items()
        }
        inputs.notes.append(
            Note(
                "fallback",
                f"The data have no monthly values: the document's chart is used for {spans(months)}.",
            )
        )


def _locate(model: Model, problem: str, inputs: Inputs, source: str) -> str:
    """The problem with the place of the blank that caused it, or with how to supply what is missing."""
    for (name, period), place in inputs.blanks.items():
        if f"{name} ({model.glossary[name].symbol}) is missing for {period}" in problem:
            return f"{place}: {name} is blank for {period}; enter its value, which may be 0"
    name = problem.partition(" ")[0]
    if name in model.glossary and model.glossary[name].role is not Role.MONITORED:
        return f"{source}: {problem}; add it to the data, or use --set {name}@PERIOD=VALUE"
    return f"{source}: {problem}"
