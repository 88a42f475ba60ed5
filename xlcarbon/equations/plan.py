"""What a project's documents lay down besides the equations. Every part is optional."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from xlcarbon.equations.periods import Period


@dataclass(frozen=True, slots=True)
class Instrument:
    name: str
    # The name of the quantity that it measures.
    quantity: str
    calibrated: datetime.date
    interval_months: int


@dataclass(frozen=True, slots=True)
class SmallScale:
    """The limits of a small-scale project, and the capacity that it has."""

    yearly_reductions: float
    capacity_limit_mw: float
    capacity_mw: float


@dataclass(frozen=True, slots=True)
class Plan:
    # The tables of the report: a title, and the names of its rows.
    tables: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # The reductions that the design document expects.
    estimate: Mapping[Period, float] = field(default_factory=dict)
    # When the project began to earn, and so when a history begins.
    start: Period | None = None
    # The year for which the fixed parameters were registered, if they do not hold for all years.
    parameters_year: int | None = None
    # Whether a period with no monitored amount is a standstill. It is not for a closed landfill.
    zero_is_standstill: bool = False
    instruments: Sequence[Instrument] = ()
    # For how many days a year a failed instrument may be bridged; None if the plan has no such rule.
    bridging_days: int | None = None
    small_scale: SmallScale | None = None
