"""Tables as plain text for a terminal. A number is never cut short: a wide table is split instead."""

import shutil
import sys
import textwrap
import unicodedata

from xlcarbon.monitoring.tables import Entry, Table

_GAP = "  "
# Output that is piped to a file or a program has no width of its own.
_PIPED_WIDTH = 160
_PROSE_WIDTH = 110
_NARROWEST_LABEL = 16


def output_width() -> int:
    return max(40, shutil.get_terminal_size().columns) if sys.stdout.isatty() else _PIPED_WIDTH


def harmless(text: str) -> str:
    """The text without control characters, which a terminal would obey."""
    return "".join(" " if unicodedata.category(each) in ("Cc", "Cf") else each for each in text)


def paragraph(text: str, width: int) -> str:
    return textwrap.fill(
        harmless(text), min(width, _PROSE_WIDTH), subsequent_indent="  ", break_on_hyphens=False
    )


def table_text(table: Table, width: int) -> str:
    body = [[_show(entry, table.decimals_of(index)) for entry in row] for index, row in enumerate(table.rows)]
    lines = [list(map(harmless, table.header)), *body]
    sizes = {
        column: max(len(line[column]) for line in lines)
        for column in range(len(table.header))
        if any(row[column] for row in body)
    }
    sizes = _fit(sizes, table, width)
    numeric = {column for column in sizes if any(isinstance(row[column], int | float) for row in table.rows)}

    def write(line: list[str], columns: list[int]) -> str:
        *above, last = (
            textwrap.wrap(line[0], sizes.get(0, 1), subsequent_indent=" ") if line[0].strip("-") else line[:1]
        )
        cells = [last, *line[1:]]
        padded = (
            cells[at].rjust(sizes[at]) if at in numeric else cells[at].ljust(sizes[at]) for at in columns
        )
        return "\n".join([*above, _GAP.join(padded).rstrip()])

    rule = ["-" * sizes.get(column, 0) for column in range(len(table.header))]
    parts = (
        "\n".join(write(line, columns) for line in (lines[0], rule, *body))
        for columns in _split(sizes, table.stubs, width)
    )
    return harmless(table.title) + "\n" + "\n\n".join(parts)


def _fit(sizes: dict[int, int], table: Table, width: int) -> dict[int, int]:
    """Where room is short the symbols go, then the sources, and then the labels wrap if that is enough."""

    def excess() -> int:
        return sum(sizes.values()) + len(_GAP) * (len(sizes) - 1) - width

    for optional in ("Symbol", "Source"):
        if excess() > 0:
            sizes = {column: size for column, size in sizes.items() if table.header[column] != optional}
    if 0 < excess() <= sizes.get(0, 0) - _NARROWEST_LABEL:
        return {**sizes, 0: sizes[0] - excess()}
    return sizes


def _show(entry: Entry, decimals: int) -> str:
    if entry is None or isinstance(entry, str):
        return harmless(entry or "")
    return f"{entry:z,.{decimals}f}"


def _split(sizes: dict[int, int], stubs: int, width: int) -> list[list[int]]:
    leading = [column for column in sizes if column < stubs]
    parts = [list(leading)]
    for column in (column for column in sizes if column >= stubs):
        if (
            parts[-1] != leading
            and sum(sizes[each] + len(_GAP) for each in parts[-1]) + sizes[column] > width
        ):
            parts.append(list(leading))
        parts[-1].append(column)
    return parts
