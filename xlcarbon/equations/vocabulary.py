"""Which quantity a heading means: by name, printed symbol, description or alias."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator

from xlcarbon.equations.quantity import Quantity
from xlcarbon.equations.symbols import normal_symbol, symbol_forms

_SMALL_WORDS = frozenset({"the", "a", "an", "of", "no"})
_PERIOD_PHRASE = re.compile(r"\b(during|in|for|over) (the |a )?(year|period|month) [xyi]\b")
_LONGEST = 400


def normal_label(text: str) -> str:
    """The words of a label in lower case, without punctuation, articles or "during the year y"."""
    text = unicodedata.normalize("NFKC", text.replace("№", " ")).casefold().replace("ё", "е")
    text = re.sub(r"\b[cс][oо] ?2", "co2", re.sub(r"\b[cс][hн] ?4", "ch4", _PERIOD_PHRASE.sub("", text)))
    return " ".join(word for word in re.findall(r"\d+|[^\W\d_]+", text) if word not in _SMALL_WORDS)


class Vocabulary:
    def __init__(self, glossary: Iterable[Quantity]) -> None:
        self._quantities = {quantity.name: quantity for quantity in glossary}
        # The better spelling wins: a quantity's own, then an alias, then a mangled symbol.
        self._ranks: list[dict[str, list[Quantity]]] = [{}, {}, {}]
        for quantity in self._quantities.values():
            for rank, key in _keys(quantity):
                found = self._ranks[rank].setdefault(key, [])
                if quantity not in found:
                    found.append(quantity)

    def find(self, text: str) -> list[Quantity]:
        """The quantities that the whole text names. More than one means that it is ambiguous."""
        if len(text) > _LONGEST:
            return []
        if exact := [each for each in self._quantities.values() if text.strip() in (each.name, each.symbol)]:
            return exact
        keys = [key for key in (normal_symbol(text), normal_label(text)) if key]
        return next((list(rank[key]) for rank in self._ranks for key in keys if key in rank), [])

    def nearest(self, text: str) -> Quantity | None:
        """The quantity that a misspelt heading most likely means."""
        known = {key: found[0] for rank in reversed(self._ranks) for key, found in rank.items()}
        for key in (normal_label(text[:_LONGEST]), normal_symbol(text[:_LONGEST])):
            if close := difflib.get_close_matches(key, known, n=1):
                return known[close[0]]
        return None


def _keys(quantity: Quantity) -> Iterator[tuple[int, str]]:
    own, *mangled = symbol_forms(quantity.symbol)
    yield from ((0, key) for key in (own, normal_label(quantity.name), normal_label(quantity.description)))
    for alias in quantity.aliases:
        yield 1, normal_symbol(alias)
        yield 1, normal_label(alias)
    yield from ((2, key) for key in mangled)
