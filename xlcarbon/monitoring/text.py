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
    # Where room is short, the symbols go first, and then the sources.
    for optional in ("Symbol", "Source"):
        if sum(sizes.values()) + len(_GAP) * (len(sizes) - 1) > width:
            sizes = {column: size for column, size in sizes.items() if table.header[column] != optional}
    numeric = {column for column in sizes if any(isinstance(row[column], int | float) for row in table.rows)}

    def write(line: list[str], columns: list[int]) -> str:
        padded = (line[at].rjust(sizes[at]) if at in numeric else line[at].ljust(sizes[at]) for at in columns)
        return _GAP.join(padded).rstrip()

    rule = ["-" * sizes.get(column, 0) for column in range(len(table.header))]
    parts = (
        "\n".join(write(line, columns) for line in (lines[0], rule, *body))
        for columns in _split(sizes, table.stubs, width)
    )
    return harmless(table.title) + "\n" + "\n\n".join(parts)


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
