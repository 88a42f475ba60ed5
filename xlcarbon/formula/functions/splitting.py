"""Text cut at delimiters."""

import re

from xlcarbon.formula.coercion import to_text
from xlcarbon.formula.functions.adapter import Matrix, excel
from xlcarbon.formula.values import NA, OMITTED, VALUE, Array, Grid, Omitted, check_size, require
from xlcarbon.workbook.model import Value


def _pattern(delimiters: Grid, ignore_case: bool) -> re.Pattern[str]:
    return re.compile(
        "|".join(re.escape(to_text(value)) for value in delimiters.values()), re.I * ignore_case
    )


def _cut(
    text: str, delimiters: Grid, count: int, ignore_case: bool, match_end: bool
) -> tuple[int, int] | None:
    """Where the delimiter number `count`, from the end if negative, starts and ends."""
    require(count and (abs(count) <= len(text) or not text), VALUE)
    spans = [match.span() for match in _pattern(delimiters, ignore_case).finditer(text)][
        :: 1 if count > 0 else -1
    ]
    if match_end:
        spans.append((len(text), len(text)) if count > 0 else (0, 0))
    return spans[abs(count) - 1] if abs(count) <= len(spans) else None


@excel("TEXTBEFORE", modern=True)
def text_before(
    text: str,
    delimiters: Matrix,
    count: int = 1,
    ignore_case: bool = False,
    match_end: bool = False,
    otherwise: Value = NA,
) -> Value:
    span = _cut(text, delimiters, count, ignore_case, match_end)
    return text[: span[0]] if span else otherwise


@excel("TEXTAFTER", modern=True)
def text_after(
    text: str,
    delimiters: Matrix,
    count: int = 1,
    ignore_case: bool = False,
    match_end: bool = False,
    otherwise: Value = NA,
) -> Value:
    span = _cut(text, delimiters, count, ignore_case, match_end)
    return text[span[1] :] if span else otherwise


@excel("TEXTSPLIT", modern=True)
def text_split(
    text: str,
    across: Matrix | None,
    down: Matrix | None = None,
    skip_empty: bool = False,
    ignore_case: bool = False,
    padding: Value | Omitted = OMITTED,
) -> Array:
    def split(whole: str, delimiters: Grid | None) -> list[str]:
        if delimiters is None:
            return [whole]
        require(all(map(to_text, delimiters.values())), VALUE)
        return [part for part in _pattern(delimiters, ignore_case).split(whole) if part or not skip_empty]

    require(text and (across or down), VALUE)
    rows = [row for line in split(text, down) if (row := split(line, across))]
    width = max(map(len, rows), default=0)
    check_size(len(rows), width)
    return Array.of([[*row, *[NA if padding is OMITTED else padding] * (width - len(row))] for row in rows])
