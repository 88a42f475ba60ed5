"""How large a workbook may be. Past a limit it is refused before the memory is spent."""

from xlcarbon.workbook.model import UnreadableWorkbook

MEGABYTE = 1 << 20
# The file, and the sum of its unpacked parts.
MAX_UNPACKED_BYTES = 1024 * MEGABYTE
# XML other than cells and shared text is held as a tree, which takes many times its size.
MAX_TREE_BYTES = 64 * MEGABYTE
MAX_TREE_ELEMENTS = 2_000_000
# Cells that hold something, those that array formulas fill included.
MAX_CELLS = 5_000_000
MAX_PARTS = 20_000
MAX_SHEETS = 5_000
# Cell data packs about 10 to 1, and never near this. Parts below the size are not held to it.
MAX_PACKING_RATIO = 200
PACKING_RATIO_FROM_BYTES = 16 * MEGABYTE


def refuse_past(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise UnreadableWorkbook(f"too large: more than {limit:,} {what}")


def refuse_past_size(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise UnreadableWorkbook(f"too large: {what} is over the limit of {limit // MEGABYTE:,} MB")
