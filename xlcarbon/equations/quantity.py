"""An entry of a model's glossary."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

from xlcarbon.errors import XlcarbonError


class ModelError(XlcarbonError):
    """A model whose declaration is faulty, or that cannot be found."""


class Role(StrEnum):
    # An input. If the model also has an equation for it, that applies when the data leave it out.
    MONITORED = "monitored"
    # Registered with the project. An equation for it applies only when one of its inputs is changed.
    FIXED = "fixed"
    CALCULATED = "calculated"


class Axis(StrEnum):
    CONSTANT = "constant"
    PERIOD = "period"
    # By month within a yearly period.
    MONTH = "month"


Range = tuple[float, float]
ANY: Range = (-math.inf, math.inf)
NOT_NEGATIVE: Range = (0, math.inf)
FRACTION: Range = (0, 1)
PERCENT: Range = (0, 100)

_INTENSIVE_UNITS = frozenset({"", "-", "%", "°C", "K", "year", "month", "MW", "kW"})


@dataclass(frozen=True, slots=True)
class Quantity:
    """Declare one with `monitored`, `fixed` or `calculated`."""

    name: str
    # As printed, in plain form: `_` starts the subscript and `^` the superscript (`N^E_Coal,y`).
    symbol: str
    description: str
    unit: str
    role: Role
    axis: Axis
    # Both ends are included.
    valid: Range = ANY
    # One number, or one a year. On a calculated quantity: its values in the years before monitoring began.
    registered: float | Mapping[int, float] | None = field(default=None, hash=False)
    source: str = ""
    # Other symbols and labels under which people keep it.
    aliases: tuple[str, ...] = ()
    # In kg/l, where the document lets a mass be recorded as a volume.
    density: float | None = None
    # What stands in for an input of which the data say nothing at all. Unlike a registered value, it binds
    # nobody.
    default: float | None = None

    @property
    def additive(self) -> bool:
        """Whether a total over periods means something: true of tonnes, false of ratios and temperatures."""
        return self.role is not Role.FIXED and "/" not in self.unit and self.unit not in _INTENSIVE_UNITS

    @property
    def valid_text(self) -> str:
        low, high = self.valid
        if math.isinf(high):
            return "any number" if math.isinf(low) else f"{low:g} or more"
        return f"{high:g} or less" if math.isinf(low) else f"{low:g} to {high:g}"

    def registered_in(self, year: int) -> float | None:
        return self.registered.get(year) if isinstance(self.registered, Mapping) else self.registered

    def problem(self, value: float) -> str | None:
        """Why the value cannot be this quantity's, or None if it can."""
        if not math.isfinite(value):
            return f"{value} is not a finite number"
        if self.valid[0] <= value <= self.valid[1]:
            return None
        unit = "" if self.unit in ("", "-") else f" {self.unit}"
        return f"{value:.10g}{unit} is out of range; it must be {self.valid_text}"


def monitored(
    name: str,
    symbol: str,
    description: str,
    unit: str,
    *,
    valid: Range | None = None,
    monthly: bool = False,
    aliases: Iterable[str] = (),
    constant: bool = False,
    default: float | None = None,
    source: str = "",
) -> Quantity:
    """An input given for each period, for each month of a yearly period, or once. Not negative by default.

    `default`, from `source`, stands in when the data leave the quantity out altogether; never for a blank.
    """
    axis = Axis.MONTH if monthly else Axis.CONSTANT if constant else Axis.PERIOD
    valid = valid or (PERCENT if unit == "%" else NOT_NEGATIVE)
    return Quantity(
        name,
        symbol,
        description,
        unit,
        Role.MONITORED,
        axis,
        valid,
        None,
        source,
        _texts(aliases),
        None,
        default,
    )


def fixed(
    name: str,
    symbol: str,
    description: str,
    unit: str,
    value: float | Mapping[int, float],
    source: str,
    *,
    valid: Range | None = None,
    aliases: Iterable[str] = (),
) -> Quantity:
    """A parameter with its registered value, or its values by year. Not negative by default."""
    axis = Axis.PERIOD if isinstance(value, Mapping) else Axis.CONSTANT
    valid = valid or (PERCENT if unit == "%" else NOT_NEGATIVE)
    return Quantity(name, symbol, description, unit, Role.FIXED, axis, valid, value, source, _texts(aliases))


def calculated(
    name: str,
    symbol: str,
    description: str,
    unit: str,
    *,
    valid: Range = ANY,
    constant: bool = False,
    aliases: Iterable[str] = (),
) -> Quantity:
    """The result of an equation; `constant` if it depends on fixed parameters alone."""
    axis = Axis.CONSTANT if constant else Axis.PERIOD
    return Quantity(name, symbol, description, unit, Role.CALCULATED, axis, valid, aliases=_texts(aliases))


def with_aliases(glossary: Iterable[Quantity], aliases: Mapping[str, str]) -> list[Quantity]:
    """The glossary with more aliases, given for each name as one text with `|` between them."""
    by_name = {quantity.name: quantity for quantity in glossary}
    for name, text in aliases.items():
        more = tuple(" ".join(alias.split()) for alias in text.split("|"))
        by_name[name] = replace(by_name[name], aliases=by_name[name].aliases + more)
    return list(by_name.values())


def _texts(aliases: Iterable[str]) -> tuple[str, ...]:
    return (aliases,) if isinstance(aliases, str) else tuple(aliases)
