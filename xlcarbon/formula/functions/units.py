"""CONVERT, for the units of everyday physical quantities."""

from typing import NamedTuple

from xlcarbon.formula.functions.adapter import Strict, excel
from xlcarbon.formula.values import NA, Unsupported, require

_INCH, _POUND, _GRAVITY = 0.0254, 453.59237, 9.80665
_FOOT, _YARD, _MILE, _NAUTICAL_MILE = 0.3048, 0.9144, 1609.344, 1852.0
_POUND_FORCE, _GALLON, _UK_GALLON = _POUND / 1000 * _GRAVITY, 231 * _INCH**3, 0.00454609
_HORSEPOWER = 550 * _FOOT * _POUND_FORCE

# Sizes by kind, under each spelling. A star marks a unit that takes a metric prefix.
# fmt: off
_LENGTHS = {
    "m*": 1.0, "in": _INCH, "ft": _FOOT, "yd": _YARD, "mi": _MILE, "Nmi": _NAUTICAL_MILE, "ang*": 1e-10,
    "ly*": 299_792_458 * 365.25 * 86_400, "Pica": _INCH / 72, "Picapt": _INCH / 72,
}
_SIZES: dict[str, dict[str, float]] = {
    "mass": {
        "g*": 1.0, "lbm": _POUND, "ozm": _POUND / 16, "grain": _POUND / 7000, "stone": 14 * _POUND,
        "cwt shweight": 100 * _POUND, "uk_cwt lcwt hweight": 112 * _POUND, "ton": 2000 * _POUND,
        "uk_ton LTON brton": 2240 * _POUND, "sg": _POUND * _GRAVITY / _FOOT,
    },
    "length": {**_LENGTHS, "ell": 45 * _INCH, "pica": _INCH / 6, "survey_mi": 5280 * 1200 / 3937},
    "time": {"sec* s*": 1.0, "mn min": 60.0, "hr": 3600.0, "day d": 86_400.0, "yr": 365.25 * 86_400},
    "pressure": {
        "Pa* p*": 1.0, "atm* at*": 101_325.0, "mmHg*": 133.322, "Torr": 101_325 / 760,
        "psi": _POUND_FORCE / _INCH**2,
    },
    "force": {"N*": 1.0, "dyn* dy*": 1e-5, "lbf": _POUND_FORCE, "pond*": _GRAVITY / 1000},
    "energy": {
        "J*": 1.0, "e*": 1e-7, "c*": 4.184, "cal*": 4.1868, "Wh* wh*": 3600.0, "HPh hh": _HORSEPOWER * 3600,
        "flb": _FOOT * _POUND_FORCE, "BTU btu": 1055.05585262,
    },
    "power": {"W* w*": 1.0, "HP h": _HORSEPOWER, "PS": 75 * _GRAVITY},
    "volume": {
        "l* L* lt*": 0.001, "gal": _GALLON, "qt": _GALLON / 4, "pt us_pt": _GALLON / 8, "cup": _GALLON / 16,
        "oz": _GALLON / 128, "tbs": _GALLON / 256, "tsp": _GALLON / 768, "tspm": 5e-6, "barrel": 42 * _GALLON,
        "uk_gal": _UK_GALLON, "uk_qt": _UK_GALLON / 4, "uk_pt": _UK_GALLON / 8, "bushel": 2150.42 * _INCH**3,
        "GRT regton": 100 * _FOOT**3, "MTON": 40 * _FOOT**3,
    },
    "area": {
        "ar*": 100.0, "ha": 10_000.0, "Morgen": 2500.0, "uk_acre": 43_560 * _FOOT**2,
        "us_acre": 43_560 * (1200 / 3937) ** 2,
    },
    "speed": {
        "m/s* m/sec*": 1.0, "m/h* m/hr*": 1 / 3600, "mph": _MILE / 3600, "kn": _NAUTICAL_MILE / 3600,
        "admkn": 6080 * _FOOT / 3600,
    },
    "magnetism": {"T*": 1.0, "ga*": 1e-4},
    "information": {"bit*": 1.0, "byte*": 8.0},
}
# fmt: on
# The size of a degree in kelvins, and the reading at which water freezes.
_TEMPERATURES = {
    "C cel": (1.0, 0.0),
    "F fah": (5 / 9, 32.0),
    "K* kel*": (1.0, 273.15),
    "Rank": (5 / 9, 491.67),
    "Reau": (1.25, 0.0),
}
_PREFIXES = dict(
    zip(
        [
            "Y",
            "Z",
            "E",
            "P",
            "T",
            "G",
            "M",
            "k",
            "h",
            "da",
            "e",
            "d",
            "c",
            "m",
            "u",
            "n",
            "p",
            "f",
            "a",
            "z",
            "y",
        ],
        (24, 21, 18, 15, 12, 9, 6, 3, 2, 1, 1, -1, -2, -3, -6, -9, -12, -15, -18, -21, -24),
        strict=True,
    )
)


class _Unit(NamedTuple):
    kind: str
    size: float
    freezing: float = 0.0


def _spellings(names: str, unit: _Unit, power: int = 1) -> dict[str, _Unit]:
    spelled = {}
    for name in names.split():
        for prefix, exponent in _PREFIXES.items() if name.endswith("*") else ():
            factor = 10.0 ** (exponent * power)
            spelled[prefix + name[:-1]] = _Unit(unit.kind, unit.size * factor, unit.freezing / factor)
        spelled[name.rstrip("*")] = unit
    return spelled


def _all_units() -> dict[str, _Unit]:
    entries = [
        (names, _Unit(kind, size), 1) for kind, sizes in _SIZES.items() for names, size in sizes.items()
    ]
    entries += [(names, _Unit("temperature", *scale), 1) for names, scale in _TEMPERATURES.items()]
    for name, size in _LENGTHS.items():
        stem, star = name.rstrip("*"), "*" * name.endswith("*")
        for power, kind in ((2, "area"), (3, "volume")):
            entries.append((f"{stem}{power}{star} {stem}^{power}{star}", _Unit(kind, size**power), power))
    units = {name: unit for entry in entries for name, unit in _spellings(*entry).items()}
    # A unit's own name wins over a prefixed reading of it: "min" is no milli-inch, "Pa" no peta-anything.
    return units | {name.rstrip("*"): unit for names, unit, _ in entries for name in names.split()}


_UNITS = _all_units()


@excel("CONVERT")
def convert(number: Strict, source: str, target: str) -> float:
    for name in (source, target):
        if name not in _UNITS:
            raise Unsupported(f"CONVERT's unit {name[:20]!r} is not supported")
    old, new = _UNITS[source], _UNITS[target]
    require(old.kind == new.kind, NA)
    return (number - old.freezing) * old.size / new.size + new.freezing
