"""Argument names that Excel, VBA, Python and LibreOffice all accept."""

import keyword
import re
from collections.abc import Iterable

from xlcarbon.equations import ModelError
from xlcarbon.udf.function import SheetFunction

MOST_VBA_ARGUMENTS = 60
# Excel's function wizard breaks once the argument names and their count pass this.
_WIZARD_ROOM = 254
_LIKE_A_CELL = re.compile(r"[a-z]{1,3}\d+|r\d*(c\d*)?|c\d*", re.IGNORECASE)
# What VBA reserves (MS-VBAL 3.3.5.2), what xlwings does, and the names that the wrappers use.
_RESERVED_WORDS = """
    abs addressof and any array as attribute boolean byref byte byval call caller case cbool cbyte ccur cdate
    cdbl cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug
    decimal declare defbool defbyte defcur defdate defdbl defdec defint deflng deflnglng deflngptr defobj
    defsng defstr defvar dim do doevents double each else elseif empty end endif enum eqv erase event exit
    false fix for friend function get global gosub goto if imp implements in input inputb int integer is
    lbound len lenb let like lineinput lock long longlong longptr loop lset me mod new next not nothing null
    on open option optional or paramarray preserve print private pset public put raiseevent redim rem resume
    return rset scale seek select set sgn shared single spc static stop string sub tab then to true type
    typeof ubound unlock until variant wend while with withevents write xor
"""
_RESERVED = frozenset(_RESERVED_WORDS.split())


def identifiers(names: Iterable[str], longest: int = 200) -> list[str]:
    """The names, changed only where a host would refuse one or take two for the same."""
    chosen: dict[str, str] = {}
    for name in names:
        plain = re.sub(r"[^A-Za-z0-9_]", "", name).lstrip("_0123456789")[:longest] or "value"
        # The functions and our own variables start with xc.
        plain = f"the_{plain}" if plain.lower().startswith("xc") else plain
        if plain.lower() in _RESERVED or keyword.iskeyword(plain) or _LIKE_A_CELL.fullmatch(plain):
            plain += "_value"
        unique, count = plain, 1
        while unique.lower() in chosen:
            count += 1
            unique = f"{plain}_{count}"
        chosen[unique.lower()] = unique
    return list(chosen.values())


def argument_names(function: SheetFunction) -> list[str]:
    """The names that the hosts show, shortened if the function wizard has no room for them."""
    own = [parameter.name for parameter in function.parameters]
    if len(own) > MOST_VBA_ARGUMENTS:
        raise ModelError(f"{function.name} has {len(own)} arguments; Excel allows {MOST_VBA_ARGUMENTS}")
    for longest in range(max(map(len, own), default=1), 0, -1):
        names = identifiers(own, longest)
        if sum(len(name) + 1 for name in names) <= _WIZARD_ROOM:
            return names
    return [f"v_{index:x}" for index in range(len(own))]
