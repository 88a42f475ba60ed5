"""The results of a sweep as CSV that a spreadsheet opens without running any of its text."""

import re
from collections.abc import Iterable

from xlcarbon.formula.sweep import Gap, Item

UNCHECKED = "#UNCHECKED"
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
# Also after a semicolon, where a spreadsheet in many a locale starts a new cell.
_FORMULA_START = re.compile(r'(^|;)(?=[\s"]*[-=+@＝＋－＠])')
_NUMBER = re.compile(r"[-+]?[0-9.]+%?")


def csv_line(items: Iterable[Item]) -> str:
    return ",".join(map(_field, items)) + "\n"


def _field(item: Item) -> str:
    if isinstance(item, float):
        return repr(item + 0.0).removesuffix(".0")
    if isinstance(item, str):
        text = _CONTROL.sub(" ", item)
        if not _NUMBER.fullmatch(text):
            text = _FORMULA_START.sub(r"\1'", text)
        return '"' + text.replace('"', '""') + '"' if re.search('[,;"]', text) else text
    if isinstance(item, Gap):
        return UNCHECKED
    return "" if item is None else str(item).upper()
