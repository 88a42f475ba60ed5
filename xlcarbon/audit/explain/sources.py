"""Where in a data file, or on the command line, each given value of a calculation stands."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from xlcarbon.equations import Calculation, Period
from xlcarbon.equations.calculation import normalise
from xlcarbon.monitoring.assembly import covers
from xlcarbon.monitoring.overrides import parse_settings
from xlcarbon.monitoring.readings import Reading, read_monitoring
from xlcarbon.monitoring.timeline import ANY_YEAR, When

SET = "--set"


def find_sources(
    calculation: Calculation,
    data: Path | None,
    settings: Iterable[str],
    sheet: str | None = None,
    decimal: str | None = None,
) -> dict[tuple[str, Period], str]:
    model, sources = calculation.model, {}
    if data:
        for name, readings in read_monitoring(model, data, sheet=sheet, decimal=decimal).values.items():
            for period in calculation.steps.get(name, ()):
                if place := _place(readings, period):
                    sources[name, period] = place
    for setting in parse_settings(model, settings):
        for name, values in normalise(model, setting).items():
            for period in calculation.steps.get(name, ()):
                if isinstance(values, Mapping):
                    is_set = any(covers(whole, period) for whole in values)
                else:
                    is_set = period.year >= calculation.periods[0].year
                if is_set:
                    sources[name, period] = SET
    return sources


def _place(readings: Mapping[When | None, Reading], period: Period) -> str | None:
    """The period's own reading, else its days or months, else the one for its year or for all periods."""
    given = {when: each.place for when, each in readings.items() if each.value is not None}
    parts = [place for when, place in given.items() if when and when != period and covers(period, when)]
    if len(parts) > 1:
        return f"{len(parts):,} readings, starting at {parts[0]}"
    wider = (given.get(when) for when in (period, Period(ANY_YEAR, period.month), Period(period.year), None))
    return next(filter(None, (*parts, *wider)), None)
