"""What a heading of monitoring data says: which quantity, and in which unit."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from xlcarbon.equations import Model, Quantity
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.equations.units import conversion_factor, parse_unit
from xlcarbon.equations.vocabulary import Vocabulary, normal_label


def _words(text: str) -> frozenset[str]:
    return frozenset(normal_label(word) for word in text.split(","))


TOTAL = _words("total, totals, grand total, subtotal, sum, итого, всего, сумма, разом, усього, всього")
SUMMARY = _words("average, mean, min, max, year, среднее, год, середнє")
UNIT = _words("unit, units, data unit, uom, ед изм, единица измерения, единицы, размерность, од вим, одиниця")
VALUE = _words("value, values, amount, значение, величина, значення")
YEAR = _words("year, год, рік")
MONTH = _words("month, месяц, місяць")
PERIOD = YEAR | MONTH | _words("period, date, day, период, дата, період")
REMARK = _words(
    "no, n, nr, id, id number, index, row, п п, note, notes, comment, comments, remark, remarks, source, "
    "source of data, check, valid range, status, "
    "примечание, примечания, комментарий, источник, примітка, джерело"
)
STANDSTILL = _words("standstill, stopped, shutdown, idle, простой, останов, простій")

# Not part of any model: a yes or no for each period.
STANDSTILL_FLAG = Quantity("standstill", "standstill", "Standstill", "-", Role.MONITORED, Axis.PERIOD)

_BRACKETED = re.compile(r"(.+?)[\s,]*(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^][]*)\])")
_LONGEST = 400


def is_one_of(content: object, words: frozenset[str]) -> bool:
    return isinstance(content, str) and len(content) < _LONGEST and normal_label(content) in words


def is_total(content: object) -> bool:
    """`Total`, `Итого за год`, or a span of years such as `2008 - 2012`."""
    if not isinstance(content, str):
        return False
    return normal_label(content[:40]).partition(" ")[0] in TOTAL or bool(
        re.fullmatch(r"\d{4} ?[-–—] ?\d{4}", content)
    )


@dataclass(frozen=True, slots=True)
class Heading:
    # More than one if the text is ambiguous.
    quantities: tuple[Quantity, ...]
    unit: str | None = None


class HeadingReader:
    def __init__(self, model: Model) -> None:
        self.vocabulary = Vocabulary(model.glossary.values())
        self.read = functools.cache(self._read)

    def _read(self, text: str) -> Heading | None:
        """`diesel`, `Diesel (l)`, `Diesel, l`, `diesel_l`, `6. Diesel (FC_PJ,Diesel,y) [l]`."""
        if len(text) > _LONGEST or not any(map(str.isalpha, text)):
            return None
        # A label's normal form drops the % sign, which must be seen as a unit.
        if "%" not in text and (whole := self._whole(text)):
            return whole
        for head, tail, marked in _splits(text):
            if not (marked or parse_unit(tail)) or not (heading := self.read(head.strip())):
                continue
            if not parse_unit(tail) and set(heading.quantities) & set(self.vocabulary.find(tail)):
                return heading
            if heading.unit is None:
                return Heading(heading.quantities, tail.strip())
        return self._whole(text)

    def _whole(self, text: str) -> Heading | None:
        found = self.vocabulary.find(text) or self.vocabulary.find(re.sub(r"^\d+[.)] ?", "", text))
        if not found and is_one_of(text, STANDSTILL):
            found = [STANDSTILL_FLAG]
        return Heading(tuple(found)) if found else None

    def unit_in(self, text: str) -> str | None:
        """The unit that a heading states, also where the rest is in the user's own words."""
        if heading := self.read(text):
            return heading.unit
        # A trailing y or a is an index or a footnote, not the unit year.
        tails = (tail for _, tail, marked in _splits(text[-_LONGEST:]) if marked)
        return next((tail for tail in tails if parse_unit(tail) and tail not in ("y", "a")), None)

    def choose(self, texts: Sequence[str], unit: str | None) -> list[Quantity]:
        """The quantities that fit all the headings of one row. A symbol or a name outweighs a label."""
        headings = [heading for text in texts if (heading := self.read(text))]
        named = list(dict.fromkeys(each for heading in headings for each in heading.quantities))
        fitting = [each for each in named if all(each in heading.quantities for heading in headings)]
        if not fitting:
            exact = [each for each in named if {each.name, each.symbol, each.description} & set(texts)]
            fitting = exact or named
        if len(fitting) > 1 and unit:
            return [each for each in fitting if conversion_factor(unit, each.unit, each.density)] or fitting
        return fitting

    def unknown(self, texts: Sequence[str]) -> str:
        """What to say of a heading that names no quantity."""
        text = max(texts, key=lambda each: (parse_unit(each) is None, -texts.index(each)))
        heads = (
            each for text in texts for each in (text, *(head for head, _, _ in _splits(text[:_LONGEST])[:2]))
        )
        nearest = next(filter(None, map(self.vocabulary.nearest, heads)), None)
        hint = (
            f"did you mean {nearest.name} ({nearest.symbol})?" if nearest else "`--template` shows the names"
        )
        return f"unknown quantity {text[:80]!r}; {hint}"


def _splits(text: str) -> list[tuple[str, str, bool]]:
    """Each way to cut a unit off the end, and whether punctuation marks the cut."""
    splits = []
    if bracketed := _BRACKETED.fullmatch(text):
        splits.append((bracketed[1], bracketed[2] or bracketed[3] or "-", True))
    cuts = list(re.finditer(r", | in | / |[ _,]", text))[-4:]
    splits += [(text[: cut.start()], text[cut.end() :], cut[0] == ", ") for cut in reversed(cuts)]
    return [split for split in splits if split[0] and split[1]]
