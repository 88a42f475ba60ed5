"""A format code taken apart, and the choice among its sections."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from xlcarbon.formula.values import VALUE, Unsupported, require

_LONGEST = 255
_PIECE = re.compile(
    r'"(?P<quoted>[^"]*)"?|\\(?P<escaped>.)|(?P<space>_.)|(?P<fill>\*.)|(?P<general>general)'
    r"|\[(?P<elapsed>h+|m+|s+)\]|\[(?P<bracket>[^\]]*)\]|(?P<half>am/pm|a/p)|(?P<exponent>e[-+])"
    r"|(?P<date>y+|m+|d+|h+|s+|e+|b+)|(?P<digit>[0#?])|(?P<mark>[.,%/@;])|(?P<literal>.)",
    re.IGNORECASE | re.DOTALL,
)
_CONDITION = re.compile(r"(<>|<=|>=|[<>=]) *([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?) *")
_COLOUR = re.compile(r"black|blue|cyan|green|magenta|red|white|yellow|color *[0-9]+", re.IGNORECASE)
_TESTS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Piece(NamedTuple):
    # "literal", "digit", "exponent", "general", "date", "elapsed", "half", or one of . , % / @
    kind: str
    text: str


class Condition(NamedTuple):
    relation: str
    bound: float

    def holds(self, number: float) -> bool:
        return bool(_TESTS[self.relation](number, self.bound))

    def only_negatives(self) -> bool:
        return self.relation in ("<", "<=", "=") and (self.bound < 0 or self == ("<", 0))


class Section(NamedTuple):
    pieces: tuple[Piece, ...]
    condition: Condition | None = None

    def has(self, *kinds: str) -> bool:
        return any(piece.kind in kinds for piece in self.pieces)

    @property
    def is_moment(self) -> bool:
        return self.has("date", "elapsed", "half")


_GENERAL = Section((Piece("general", ""),))


@lru_cache(maxsize=512)
def parse_format(code: str) -> tuple[Section, ...]:
    require(len(code) <= _LONGEST, VALUE)
    sections: list[Section] = []
    pieces: list[Piece] = []
    condition = None
    for match in _PIECE.finditer(code):
        kind = match.lastgroup or ""
        text = match[kind]
        if kind == "mark" and text == ";":
            sections.append(Section(tuple(pieces), condition))
            pieces, condition = [], None
        elif kind == "bracket" and (found := _CONDITION.fullmatch(text)):
            condition = Condition(found[1], float(found[2]))
        elif kind == "bracket":
            pieces.append(Piece("literal", _bracket_text(text)))
        elif kind in ("quoted", "escaped", "space", "fill"):
            pieces.append(Piece("literal", {"space": " ", "fill": ""}.get(kind, text)))
        else:
            require(kind != "literal" or text not in "\\_*[nN", VALUE)
            pieces.append(Piece(text if kind == "mark" else kind, text))
    sections.append(Section(tuple(pieces), condition))
    require(len(sections) <= 4, VALUE)
    for section in sections:
        require(not (section.has("@") and (section.is_moment or section.has("digit"))), VALUE)
    return tuple(sections)


def _bracket_text(text: str) -> str:
    """Colours show nothing, and `[$€-407]` its symbol."""
    if text.startswith("$"):
        return text[1:].partition("-")[0]
    if not _COLOUR.fullmatch(text):
        raise Unsupported(f"the number format part [{text[:20]}] is not supported")
    return ""


def choose_section(sections: tuple[Section, ...], number: float) -> tuple[Section, bool]:
    """The section for a number, and whether a minus sign must be added to it."""
    if len(sections) == 4 or sections[-1].has("@"):
        sections = sections[:-1]
    if not sections:
        return _GENERAL, True
    first = sections[0].condition
    second = sections[1].condition if len(sections) > 1 else None
    if first is None and second is None:
        if number < 0 and len(sections) > 1:
            return sections[1], False
        return sections[2 if number == 0 and len(sections) > 2 else 0], True
    first = first or Condition(">", 0)
    if first.holds(number):
        return sections[0], not first.only_negatives()
    if len(sections) == 1:
        return _GENERAL, True
    if second is None and len(sections) == 2:
        # The sign is dropped where the first section leaves only negatives, or has all of them but a few.
        return sections[1], first.relation == "=" or (first.relation in (">", ">=") and first.bound > 0)
    second = second or Condition("<", 0)
    if second.holds(number):
        return sections[1], not second.only_negatives()
    require(len(sections) > 2, VALUE)
    return sections[2], not (first.only_negatives() and sections[1].condition is None)
