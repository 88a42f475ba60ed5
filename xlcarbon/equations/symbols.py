"""One normal form for any spelling of a printed symbol."""

import re
import unicodedata

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _GREEK_NAMES.split(), strict=True))
_LOOK_ALIKES = dict(zip("авекмнорстухі∆′’`´ʹ", "abekmhopctyxiδ'''''", strict=True))
_TO_LATIN = str.maketrans({letter: _GREEK.get(same, same) for letter, same in _LOOK_ALIKES.items()} | _GREEK)
# The Latin letters that stand for a Greek one: by shape, by sound, or as the Symbol font stores it.
_STAND_INS = {"ρ": "pr", "η": "nh", "φ": "fj", "μ": "mu", "ε": "e", "ζ": "z", "β": "b", "Δ": "d", "τ": "t"}
_LATEX_NOISE = re.compile(r"\\(?:text\w*|math\w+|operatorname|rm|it|left|right|var)|</?(?:b|i|math)>|\$")
_SUPERSCRIPT = re.compile(r"\^(?:\{([^{}]*)\}|([^_^{}]*))")


def split_symbol(symbol: str) -> tuple[str, str, str]:
    """The base, the superscript and the subscript, from the plain form, LaTeX or HTML."""
    text = _LATEX_NOISE.sub("", symbol).replace("\\prime", "'")
    text = re.sub(r"</su[bp]>", "}", text.replace("<sub>", "_{").replace("<sup>", "^{"))
    text = re.sub(r"\{\{([^{}]*)\}\}", r"{\1}", text)
    superscript = "".join(braced or bare for braced, bare in _SUPERSCRIPT.findall(text))
    base, _, subscript = _SUPERSCRIPT.sub("", text).partition("_")
    return base, superscript, re.sub("[{}]", "", subscript)


def normal_symbol(text: str) -> str:
    """Lower-case letters and digits: base, superscript, subscript, without the year index.

    A prime and the month index `i` are kept, since they tell quantities apart. Look the result up among
    the `symbol_forms` of a printed symbol.
    """
    return _flatten("".join(split_symbol(text)))


def symbol_forms(symbol: str) -> list[str]:
    """The normal forms of the ways a printed symbol gets typed, its own first.

    Flattening may leave the superscript after the subscript, or lose it; a Greek letter may turn Latin.
    """
    base, superscript, subscript = split_symbol(symbol)
    bases = [base, *(letter + base[1:] for letter in _STAND_INS.get(base[:1], "") if subscript)]
    bare = re.sub(r"(^|,)[xy]$", "", subscript)
    tails = [superscript + subscript, subscript + superscript, bare + superscript, subscript]
    if "'" in base:
        bases.append(base.replace("'", "prime"))
    return list(
        dict.fromkeys(_flatten(start + tail) for start in bases for tail in tails if tail or not superscript)
    )


def _flatten(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("´", "'")).casefold().translate(_TO_LATIN)
    flat = re.sub(r"[^\w']|_", "", text)
    return flat[:1] + flat[1:].rstrip("xy")
