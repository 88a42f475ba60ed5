"""Regular expressions. The `regex` package has PCRE's syntax, as Excel does, and a time limit."""

import re
from collections.abc import Iterator
from typing import Any

from xlcarbon.formula.functions.adapter import excel
from xlcarbon.formula.limits import MAX_REGEX_SECONDS, MAX_TEXT_LENGTH
from xlcarbon.formula.values import NA, VALUE, Array, ExcelError, Operand, Unsupported, require

# The package writes repeats out, so that nested counts could fill the memory.
_MOST_REPEATS = 100_000


def find_matches(text: str, pattern: str, ignore_case: int = 0) -> Iterator[Any]:
    import regex

    require(ignore_case in (0, 1), VALUE)
    repeats = 1
    for count in re.findall(r"\{([0-9]{1,9})", pattern):
        repeats *= max(int(count), 1)
    if repeats > _MOST_REPEATS:
        raise Unsupported("the regular expression repeats too much")
    try:
        yield from regex.finditer(pattern, text, regex.IGNORECASE * ignore_case, timeout=MAX_REGEX_SECONDS)
    except regex.error:
        raise ExcelError(VALUE) from None
    except TimeoutError:
        raise Unsupported(f"the regular expression takes more than {MAX_REGEX_SECONDS} s") from None


@excel("REGEXTEST")
def has_match(text: str, pattern: str, ignore_case: int = 0) -> bool:
    return any(find_matches(text, pattern, ignore_case))


@excel("REGEXEXTRACT")
def extract(text: str, pattern: str, mode: int = 0, ignore_case: int = 0) -> Operand:
    require(mode in (0, 1, 2), VALUE)
    matches = list(find_matches(text, pattern, ignore_case))
    require(matches, NA)
    if mode == 0:
        return str(matches[0][0])
    found = [match[0] for match in matches] if mode == 1 else matches[0].groups("")
    return Array.of([found]) if found else VALUE


def _expanded(template: str, match: Any) -> str:
    def group(reference: re.Match[str]) -> str:
        name = reference[1] or reference[2]
        try:
            return "$" if name is None else match[int(name) if name.isdecimal() else name] or ""
        except IndexError:
            raise ExcelError(VALUE) from None

    return re.sub(r"\$(?:([0-9]+)|\{(\w+)\}|\$)", group, template)


@excel("REGEXREPLACE")
def replace(text: str, pattern: str, template: str, occurrence: int = 0, ignore_case: int = 0) -> str:
    matches = list(find_matches(text, pattern, ignore_case))
    if occurrence:
        matches = [matches[occurrence - (occurrence > 0)]] if abs(occurrence) <= len(matches) else []
    result, position = "", 0
    for match in matches:
        result += text[position : match.start()] + _expanded(template, match)
        position = match.end()
        require(len(result) <= MAX_TEXT_LENGTH, VALUE)
    return result + text[position:]
