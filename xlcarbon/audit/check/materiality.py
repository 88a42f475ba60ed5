"""The share of the claim from which a fault counts as material."""

import math
from dataclasses import dataclass

from xlcarbon.equations import Period
from xlcarbon.errors import XlcarbonError

RULES = ("ji", "cdm", "cdm-small", "cdm-micro")


@dataclass(frozen=True)
class Materiality:
    percent: float
    # Why this threshold applies.
    basis: str


def check_rule(rule: str) -> None:
    materiality(rule, 0, (Period(0),))


def materiality(rule: str, reductions: float, periods: tuple[Period, ...]) -> Materiality:
    """`rule` is one of RULES or a percentage. The rules go by the reductions in a year."""
    yearly = abs(reductions) / sum(1 / 12 if period.month else 1 for period in periods)
    match rule.lower():
        case "ji" if yearly < 100_000:
            return Materiality(5, "JI, under 100,000 t a year")
        case "ji":
            return Materiality(2, "JI, from 100,000 t a year")
        case "cdm" if yearly >= 500_000:
            return Materiality(0.5, "CDM, from 500,000 t a year")
        case "cdm" if yearly > 300_000:
            return Materiality(1, "CDM, above 300,000 t a year")
        case "cdm":
            return Materiality(2, "CDM, large-scale up to 300,000 t a year")
        case "cdm-small":
            return Materiality(5, "CDM, small-scale")
        case "cdm-micro":
            return Materiality(10, "CDM, microscale")
    try:
        percent = float(rule.strip().removesuffix("%"))
    except ValueError:
        percent = math.nan
    if not 0 <= percent <= 100:
        raise XlcarbonError(
            f"materiality {rule!r}: give a percentage from 0 to 100, or one of {', '.join(RULES)}"
        )
    return Materiality(percent, "as given")
