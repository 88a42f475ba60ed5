"""What the texts beside a line say about its quantity: symbols, labels and units."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

from xlcarbon.equations import Model
from xlcarbon.equations.quantity import Quantity
from xlcarbon.equations.symbols import normal_symbol, symbol_forms
from xlcarbon.equations.units import conversion_factor, parse_unit
from xlcarbon.equations.vocabulary import normal_label

_LONGEST_SYMBOL = 80
_LONGEST_LABEL = 300
# Enough of a word to tell it from others, without its English or Russian ending.
_STEM = 5
_ENDING = re.compile(r"[,(\[]([^,(\[]{1,60}?)[)\]]?\s*$")


class Names:
    def __init__(self, model: Model) -> None:
        self.glossary = model.glossary
        self._printed = {quantity.symbol: quantity for quantity in model.glossary.values()}
        # A quantity's own spelling wins over another's mangled one.
        self._symbols: list[dict[str, list[Quantity]]] = [{}, {}]
        self._labels: dict[str, list[frozenset[str]]] = {}
        self._exact_labels: dict[str, str] = {}
        for quantity in model.glossary.values():
            self._add(quantity)
        counts = Counter(stem for labels in self._labels.values() for stem in frozenset().union(*labels))
        self._weights = {stem: math.log(1 + len(self._labels) / count) for stem, count in counts.items()}
        self._unknown_weight = math.log(1 + len(self._labels)) / 2

    def _add(self, quantity: Quantity) -> None:
        other_symbols = [alias for alias in quantity.aliases if _looks_like_symbol(alias)]
        own, *mangled = symbol_forms(quantity.symbol)
        mangled += [form for symbol in other_symbols for form in symbol_forms(symbol)]
        if quantity.symbol.endswith(",y"):
            # One month's share of a yearly sum.
            mangled += symbol_forms(quantity.symbol[:-1] + "i")
        for index, forms in zip(self._symbols, ([own], dict.fromkeys(mangled)), strict=True):
            for form in forms:
                index.setdefault(form, []).append(quantity)
        labels = [quantity.description, quantity.name, *(set(quantity.aliases) - set(other_symbols))]
        self._labels[quantity.name] = [stems for label in labels if (stems := _stems(label))]
        self._exact_labels.update({normal_label(_without_unit(label)): quantity.name for label in labels})

    def by_symbol(self, text: str) -> list[Quantity]:
        """The quantities whose symbol the text is, or holds beside a label or a unit."""
        for part in _symbol_candidates(text):
            if part in self._printed:
                return [self._printed[part]]
            if "_" in part and part in self.glossary:
                return [self.glossary[part]]
            if part == text.strip() or len(part) > 1 or f"({part})" in text:
                form = normal_symbol(part)
                found = next((index[form] for index in self._symbols if form in index), None)
                # "l" is litres, and not the leakage L_y.
                if found and (len(form) > 2 or not parse_unit(part)):
                    return found
        return []

    def by_exact_label(self, text: str) -> str | None:
        return (
            self._exact_labels.get(normal_label(_without_unit(text))) if len(text) <= _LONGEST_LABEL else None
        )

    def likeness(self, texts: Iterable[str], quantity: str) -> float:
        """From 0 to 1: how well any of the texts matches a label of the quantity. Rare words count most."""
        return max(
            (self._overlap(_stems(text), label) for text in texts for label in self._labels[quantity]),
            default=0.0,
        )

    def _overlap(self, text: frozenset[str], label: frozenset[str]) -> float:
        if text.isdisjoint(label):
            return 0.0
        return 2 * self._weight(text & label) / (self._weight(text) + self._weight(label))

    def _weight(self, stems: frozenset[str]) -> float:
        return math.fsum(self._weights.get(stem, self._unknown_weight) for stem in stems)


names_of = cache(Names)


def stated_unit(texts: Iterable[str]) -> str | None:
    """The unit among the texts: a cell of its own, or the end of a label as in "Heat, GJ"."""
    texts = [text.strip() for text in texts]
    endings = [found[1].strip() for text in texts if (found := _ENDING.search(text))]
    # Alone, these are far more often a symbol, an index or a column title than a unit.
    not_units = {"a", "y", "1", "w", "year", "years", "month", "год", "месяц"}
    return next(
        (text for text in (*texts, *endings) if text.lower() not in not_units and parse_unit(text)), None
    )


def unit_factor(unit: str | None, quantity: Quantity) -> float | None:
    return None if unit is None else conversion_factor(unit, quantity.unit, quantity.density)


def _without_unit(label: str) -> str:
    ending = _ENDING.search(label)
    return label[: ending.start()] if ending and stated_unit([ending[1]]) else label


def _looks_like_symbol(text: str) -> bool:
    return bool(re.search(r"[_^]", text)) or (
        len(text) <= 4 and (len(text) == 1 or text.isupper()) and text.isascii()
    )


@lru_cache(maxsize=4096)
def _stems(text: str) -> frozenset[str]:
    return frozenset(word[:_STEM] for word in normal_label(_without_unit(text[:_LONGEST_LABEL])).split())


def _symbol_candidates(text: str) -> Iterator[str]:
    text = text.strip()
    if len(text) > _LONGEST_LABEL:
        return
    parts = [text, *re.findall(r"[(\[]([^()\[\]]+)[)\]]", text)]
    # A symbol before or after a label or a unit: "HS_PJ,y - heat supplied", "Heat supplied, HS_PJ,y, GJ".
    pieces = re.split(r"\s+[-–—=]\s+|[:;\n]|,\s+|\s+[(\[]|^\d+\.\s+", text)
    if len(pieces) > 1:
        parts += [piece for piece in pieces if len(piece.strip()) > 2]
    parts += [
        word.rstrip(",.")
        for word in text.split()
        if "_" in word and len(word) > 2 and word != text and len(text.split()) > 2
    ]
    yield from (part.strip() for part in parts if 0 < len(part.strip()) <= _LONGEST_SYMBOL)
