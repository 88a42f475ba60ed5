"""Python names from a workbook's defined names, a methodology's quantities, labels and symbols."""

import builtins
import keyword
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import count

from xlcarbon.convert.python.headings import Keys, Kind
from xlcarbon.convert.python.source import Symbol, width
from xlcarbon.convert.python.translation import Local

_LONGEST, _LONGEST_PART, _LONGEST_QUALIFIED = 36, 20, 44
_ARTICLES = frozenset({"the", "a", "an", "s"})
_SMALL_WORDS = _ARTICLES | {
    *("of", "for", "from", "in", "on", "at", "by", "with", "and", "or", "as", "is", "to"),
    *("в", "во", "на", "по", "от", "для", "и", "с", "из", "к", "за", "при"),
}
_PARAMETERS = [f"{prefix}{name}" for prefix in ("", "row_") for name in ("year", "month", "item")]
RESERVED = frozenset(
    {*keyword.kwlist, *vars(builtins), *_PARAMETERS, "row", "column", "book", "xl", "span", "l", "ALL"}
    - {"_"}
)


class Source(IntEnum):
    """Where a name comes from. Of several that want a name, the one with the best source gets it."""

    DEFINED = 0
    QUANTITY = 1
    COPIED_QUANTITY = 2
    LABEL = 3


@dataclass
class Wish:
    symbol: Symbol
    text: str
    source: Source
    sheet: str = ""
    # What tells it from others of the same text, best first; the last always does.
    qualifiers: Sequence[str] = ()


def _spelled(character: str) -> str:
    if character.isascii():
        return {"%": " percent ", "'": "", "&": " and "}.get(character, character)
    name = unicodedata.name(character, "")
    if greek := re.fullmatch(r"GREEK \w+ LETTER (\w+)", name):
        return f" {greek[1].replace('LAMDA', 'LAMBDA').lower()} "
    if name.startswith("LATIN"):
        return unicodedata.normalize("NFD", character)[0]
    is_letter = f"a{character}".isidentifier() and character.isprintable() and "FILLER" not in name
    return character if is_letter else " "


def _words(text: str) -> list[str]:
    spelled = "".join(map(_spelled, unicodedata.normalize("NFKC", text[:200])))
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", spelled)
    lowered = unicodedata.normalize("NFKC", parted.lower())
    return "".join(each if f"a{each}".isidentifier() and each != "_" else " " for each in lowered).split()


def identifier(text: str, longest: int = _LONGEST) -> str:
    """Words joined by underscores; a long text loses its brackets, its small words, and then its end."""
    words = _words(text)
    if " " in text:
        words = [word for word in words if word not in _ARTICLES] or words
    if width("_".join(words)) > longest:
        words = _words(re.sub(r"\([^()]*\)|\[[^\[\]]*\]", " ", text)) or words
        words = [word for word in words if word not in _SMALL_WORDS] or words
    while len(words) > 1 and width("_".join(words)) > longest:
        words.pop()
    return "_".join(words)[: longest if all(map(str.isascii, words)) else longest // 2 + 6]


def _joined(*parts: str) -> str:
    name = "_".join(filter(None, parts))
    return name if name.isidentifier() else f"value_{name}".rstrip("_")


def _contested(wishes: Iterable[Wish], key: Callable[[Wish], object]) -> list[list[Wish]]:
    """Groups that want one name, each without its member of the best source if there is just one such."""
    groups = defaultdict(list)
    for wish in wishes:
        groups[key(wish)].append(wish)
    contested = []
    for group in groups.values():
        best = min(wish.source for wish in group)
        losers = [wish for wish in group if wish.source > best]
        if len(group) > 1:
            contested.append(losers if len(losers) == len(group) - 1 else group)
    return contested


def _qualify(group: list[Wish], level: int = 0) -> None:
    """Add qualifiers that differ within the group until each name stands alone; the last always tells."""
    endings = [identifier("".join(wish.qualifiers[level : level + 1]), _LONGEST_PART) for wish in group]
    parts = defaultdict(list)
    for wish, ending in zip(group, endings, strict=True):
        name, is_last = wish.symbol.name, level == len(wish.qualifiers) - 1
        fits = width(name + ending) <= _LONGEST_QUALIFIED and ending not in name
        if (is_last and not name.endswith(ending)) or (fits and len(set(endings)) > 1):
            wish.symbol.name = _joined(name, ending)
        if level < len(wish.qualifiers) - 1:
            parts[wish.symbol.name].append(wish)
    for part in parts.values():
        if len(part) > 1:
            _qualify(part, level + 1)


def _sheet_prefix(wish: Wish) -> str:
    words = identifier(wish.sheet, _LONGEST_PART)
    return words if words.isidentifier() or not words else f"sheet_{words}"


def _first_choice(wish: Wish) -> str:
    sheet = _sheet_prefix(wish)
    if words := identifier(wish.text, _LONGEST if wish.source is Source.LABEL else _LONGEST_QUALIFIED):
        return words if words.isidentifier() else _joined(sheet, words)
    hints = [each for each in (identifier(text, _LONGEST_PART + 4) for text in wish.qualifiers) if each]
    return _joined(hints[0] if len(hints) > 1 and hints[0].isidentifier() else sheet or "cell", *hints[-1:])


def _add_sheets(wishes: Sequence[Wish], taken: set[str]) -> None:
    """Put the sheet before names that clash, and before all of a sheet's names if many do."""
    clashing = {id(wish) for group in _contested(wishes, lambda wish: wish.symbol.name) for wish in group}
    clashing |= {id(wish) for wish in wishes if wish.symbol.name in taken}
    totals = Counter(wish.sheet for wish in wishes)
    clashes = Counter(wish.sheet for wish in wishes if id(wish) in clashing)
    for wish in wishes:
        sheet = _sheet_prefix(wish)
        is_usual = wish.source is Source.LABEL and clashes[wish.sheet] * 2 > totals[wish.sheet]
        if (id(wish) in clashing or is_usual) and not f"{wish.symbol.name}_".startswith(f"{sheet}_"):
            wish.symbol.name = _joined(sheet, wish.symbol.name)


def name_all(wishes: Sequence[Wish], taken: set[str]) -> None:
    """Give each a name of its own, and add those to `taken`."""
    for wish in wishes:
        wish.symbol.name = _first_choice(wish)
    for group in _contested(wishes, lambda wish: (wish.sheet, wish.symbol.name)):
        _qualify(group)
    _add_sheets(wishes, taken)
    for wish in sorted(wishes, key=lambda wish: wish.source):
        is_copy = wish.source is Source.COPIED_QUANTITY and wish.symbol.name in taken
        wish.symbol.name = _free(wish.symbol.name + "_copy" * is_copy, taken)
        taken.add(wish.symbol.name)


def _free(name: str, taken: set[str]) -> str:
    candidates = (f"{name}_{number}" if number > 1 else name for number in count(1))
    return next(each for each in candidates if each not in taken)


def name_keys(all_keys: Sequence[Keys], taken: set[str]) -> None:
    counts = Counter(keys.kind for keys in all_keys)
    for keys in all_keys:
        first, last = (identifier(str(keys.values[end]), 16) for end in (0, -1))
        name = f"{keys.kind}s" if counts[keys.kind] == 1 else f"{keys.kind}s_{first}_{last}"
        if keys.kind is Kind.LABEL:
            name = _joined(first, "to", last)
        keys.name = _free(unicodedata.normalize("NFKC", name.upper()), taken)
        taken.add(keys.name)


def name_locals(variables: Iterable[Local], taken: set[str]) -> None:
    """Variables that are written differently stay different."""
    names: dict[str, str] = {}
    for variable in variables:
        if variable.written not in names:
            names[variable.written] = _free(_joined(identifier(variable.written)), taken)
            taken.add(names[variable.written])
        variable.name = "_" * (not variable.used) + names[variable.written]
