"""Units as people write them, in English, Russian and Ukrainian, and the factors between them."""

import functools
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass

# As the project documents and Russian heat accounting have it; the international calorie gives 4.1868.
GJ_PER_GCAL = 4.187

# Spellings, then the size in t, GJ, m or h, then the powers of those.
_MASS, _ENERGY, _LENGTH, _VOLUME, _TIME = {"t": 1}, {"GJ": 1}, {"m": 1}, {"m": 3}, {"h": 1}
_POWER = {"GJ": 1, "h": -1}
_UNITS: list[tuple[str, float, dict[str, int]]] = [
    ("t tonne tonnes ton tons tonw т тн тонн тонна тонны тонну", 1, _MASS),
    ("kg kilogram kilograms кг", 1e-3, _MASS),
    ("g gram grams", 1e-6, _MASS),
    ("kt gg кт", 1e3, _MASS),
    ("kj кдж", 1e-6, _ENERGY),
    ("mj мдж", 1e-3, _ENERGY),
    ("gj gigajoule gigajoules гдж", 1, _ENERGY),
    ("tj тдж", 1e3, _ENERGY),
    ("kcal ккал", GJ_PER_GCAL / 1e6, _ENERGY),
    ("mcal мкал", GJ_PER_GCAL / 1e3, _ENERGY),
    ("gcal гкал", GJ_PER_GCAL, _ENERGY),
    ("kwh квтч квтгод", 3.6e-3, _ENERGY),
    ("mwh мвтч мвтгод", 3.6, _ENERGY),
    ("gwh гвтч гвтгод", 3.6e3, _ENERGY),
    ("w вт", 3.6e-6, _POWER),
    ("kw квт", 3.6e-3, _POWER),
    ("mw мвт", 3.6, _POWER),
    ("m metre metres meter meters м", 1, _LENGTH),
    ("km км", 1e3, _LENGTH),
    ("m3 cbm м3 кубм", 1, _VOLUME),
    ("l litre litres liter liters ltr dm3 л литр литра литров литры літр літрів", 1e-3, _VOLUME),
    ("h hr hrs hour hours ч час часа часов часы", 1, _TIME),
    ("day days сут сутки суток дней", 24, _TIME),
    # Calendar units are no fixed number of hours.
    ("year years yr y a annum г год года лет рік років", 1, {"year": 1}),
    ("month months мес месяц месяца месяцев міс", 1, {"month": 1}),
    ("°c degc oc °с oс градс", 1, {"°C": 1}),
    ("% percent pct проц", 0.01, {}),
    ("ratio fraction share dimensionless unitless доля доли долиед отнед ед безразм частка", 1, {}),
    ("thousand thousands thous ths тыс тис", 1e3, {}),
    ("million mln млн", 1e6, {}),
]
# What is being measured. Within a family, two different ones never convert.
_SUBSTANCES = {
    "co2": "co2 co2e co2eq co2equivalent co2экв co2екв co2э",
    "c": "c carbon с углерода",
    "ch4": "ch4",
}
_PACKINGS = {"bulk": "bulk loose нас насып насыпных", "dense": "dense solid пл плотн плотных"}
_WETNESS = {"dry": "dm dry drymatter db св асв сухмассы", "wet": "wet wb"}
_TAGS = {
    word: (family, tag)
    for family, tags in (("substance", _SUBSTANCES), ("packing", _PACKINGS), ("wetness", _WETNESS))
    for tag, words in tags.items()
    for word in words.split()
}
_IGNORED = "of metric steam bww coal fuel oil heavy diesel biogas waste пара пар кдо угля мазута биогаза"
_ATOMS = {word: (size, powers) for words, size, powers in _UNITS for word in words.split()}
_WORD = re.compile(
    "|".join(map(re.escape, sorted([*_ATOMS, *_TAGS, *_IGNORED.split()], key=len, reverse=True)))
)
_DIMENSIONLESS = frozenset({"-", "–", "—", "−", "1", "[-]", "(-)"})
_LONGEST = 60


@dataclass(frozen=True, slots=True)
class Unit:
    size: float
    powers: frozenset[tuple[str, int]]
    # Whether it stands below the line, its family and the tag: (False, "substance", "co2").
    tags: frozenset[tuple[bool, str, str]] = frozenset()

    @property
    def per(self) -> str | None:
        """The calendar unit of a rate such as t/year: "year" or "month"."""
        return next((base for base in ("year", "month") if (base, -1) in self.powers), None)


@functools.lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit | None:
    """The unit that the text names, or None. `-` is the unit of a ratio; empty text is no unit."""
    if len(text) > _LONGEST:
        return None
    if text.strip() in _DIMENSIONLESS:
        return Unit(1, frozenset())
    size, powers, tags = 1.0, Counter[str](), set()
    for index, side in enumerate(_tidy(text).split("/")):
        words = _WORD.findall(side)
        atoms = [_ATOMS[word] for word in words if word in _ATOMS]
        if not (side == "1" and index == 0) and ("".join(words) != side or not 0 < len(atoms) <= 3):
            return None
        sign = -1 if index else 1
        for atom_size, atom_powers in atoms:
            size *= atom_size**sign
            powers.update({base: power * sign for base, power in atom_powers.items()})
        tags |= {(index > 0, *_TAGS[word]) for word in words if word in _TAGS}
    return Unit(size, frozenset(item for item in powers.items() if item[1]), frozenset(tags))


def conversion_factor(stated: str, unit: str, density: float | None = None) -> float | None:
    """What to multiply a value in the `stated` unit by to have it in `unit`; None if they do not convert.

    With a density in kg/l, a volume converts to a mass. An amount "per year" or "per month" counts as the
    amount: check `Unit.per` against the length of the period.
    """
    if stated.strip() == unit.strip():
        return 1.0
    source, target = parse_unit(stated), parse_unit(unit or "-")
    if source is None or target is None or not _same_stuff(source, target):
        return None
    size, powers = source.size, dict(source.powers)
    if source.per and not target.per and len(powers) > 1:
        del powers[source.per]
    if density and powers == _VOLUME and dict(target.powers) == _MASS:
        size, powers = size * density, _MASS
    # Rounded, so that kg/kWh to t/MWh is exactly 1.
    return float(f"{size / target.size:.14g}") if powers == dict(target.powers) else None


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("˚", "°")).casefold().strip()
    text = re.sub(r"[cс][oо0][ _]?2", "co2", re.sub(r"[cс][hн][ _]?4", "ch4", text))
    text = re.sub(r"\bcubic met(re|er)s?\b|\bcu\.? ?m\b", "m3", text.replace("per cent", "%"))
    text = re.sub(r"10\^?3\b|'?\b1?000\b", "thousand", re.sub(r"10\^?6\b", "million", text))
    text = re.sub(r"\b(per|в|на|за)\b", "/", text)
    text = re.sub(r"([^\W\d]+)\^?[{(]?[-−]1[})]?", r"/\1", text)
    text = re.sub(r"[\s.,·⋅∙•*×^_()\[\]{}$\-–]|(?<=[wт])[xх](?=[hч])", "", text)
    return "1" + text if text.startswith("/") else text


def _same_stuff(source: Unit, target: Unit) -> bool:
    """Plain tonnes may be tonnes of CO2, but tonnes of CO2 are never tonnes of coal or of carbon."""
    wanted = {(below, family): tag for below, family, tag in target.tags}
    return all(
        wanted.get((below, family), None if tag == "co2" else tag) == tag
        for below, family, tag in source.tags
    )
