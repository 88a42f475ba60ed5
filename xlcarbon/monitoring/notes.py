"""What a run has to say besides its figures."""

from collections.abc import Iterable
from dataclasses import dataclass

from xlcarbon.monitoring.timeline import When, following


@dataclass(frozen=True, slots=True)
class Note:
    # data, unit, override, fallback, standstill, gap, calibration or small-scale.
    kind: str
    message: str
    # "warning" needs a person's decision; "note" records what was done.
    severity: str = "note"


def warning(kind: str, message: str) -> Note:
    return Note(kind, message, "warning")


def spans(times: Iterable[When]) -> str:
    """Periods or days in words, with each unbroken run as `first to last`."""
    runs: list[list[When]] = []
    for when in sorted(set(times), key=str):
        if runs and following(runs[-1][-1]) == when:
            runs[-1].append(when)
        else:
            runs.append([when])
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
