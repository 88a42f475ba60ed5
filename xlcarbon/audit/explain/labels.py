"""The words that stand beside and above a cell."""

import difflib

from xlcarbon.equations.periods import parse_period
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Sheet, Value, Workbook

_FARTHEST_LEFT, _FARTHEST_UP = 100, 200
_MOST_TEXTS = 3
_LONGEST = 60


def label_of(book: Workbook, cell: Cell) -> str | None:
    """Such as `"Coal | t", under "2009"`. It is quoted, since which words belong to a cell is a guess."""
    sheet = book.sheets[cell.sheet]
    beside, above = _beside(sheet, cell), _above(sheet, cell)
    return ", ".join(filter(None, [beside and f'"{beside}"', above and f'under "{above}"'])) or None


def labelled_like(book: Workbook, text: str) -> tuple[Cell, str] | None:
    """The first number to the right of the label that is nearest to the text."""
    labels: dict[str, tuple[Cell, str]] = {}
    for sheet in book.sheets.values():
        for (row, column), value in sheet.values.items():
            if (words := _words(value)) and words.casefold() not in labels:
                right = ((row, at) for at in range(column + 1, column + 6))
                place = next(
                    (at for at in right if isinstance(sheet.values.get(at), float) or at in sheet.formulas),
                    None,
                )
                if place:
                    labels[words.casefold()] = Cell(sheet.name, *place), words
    close = difflib.get_close_matches(text[:_LONGEST].replace("_", " ").casefold(), labels, n=1, cutoff=0.7)
    return labels[close[0]] if close else None


def _words(value: Value) -> str:
    text = " ".join(value.split()) if isinstance(value, str) else ""
    return text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..."


def _beside(sheet: Sheet, cell: Cell) -> str:
    """The nearest texts to the left, as far as the numbers of another table."""
    texts: list[str] = []
    for column in range(cell.column - 1, max(0, cell.column - _FARTHEST_LEFT), -1):
        value = sheet.values.get((cell.row, column))
        if words := _words(value):
            texts.append(words)
        if len(texts) == _MOST_TEXTS or (texts and isinstance(value, float)):
            break
    if not texts:
        row = (sheet.values.get((cell.row, column)) for column in range(1, min(cell.column, _FARTHEST_LEFT)))
        return _year(next((value for value in row if value is not None), None))
    return " | ".join(reversed(texts))


def _above(sheet: Sheet, cell: Cell) -> str:
    """What tops the cell's column of numbers: texts, or a year with a neighbouring year."""
    if isinstance(sheet.values.get(cell[1:]), str):
        return ""
    texts: list[str] = []
    blanks = 0
    for row in range(cell.row - 1, max(0, cell.row - _FARTHEST_UP), -1):
        value = sheet.values.get((row, cell.column))
        blanks = blanks + 1 if value is None and (row, cell.column) not in sheet.formulas else 0
        neighbours = (sheet.values.get((row, cell.column + step)) for step in (-1, 1))
        words = _words(value) or (_year(value) if any(map(_year, neighbours)) else "")
        if blanks > 2 or len(texts) == _MOST_TEXTS or (texts and not words):
            break
        texts += filter(None, [words])
    return " | ".join(reversed(texts))


def _year(value: Value) -> str:
    return str(parse_period(value) or "") if isinstance(value, float) else ""
