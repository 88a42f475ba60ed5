"""Record a workbook's baseline, or check the workbook against it."""

from dataclasses import replace
from pathlib import Path

from xlcarbon.audit.diff.alignment import link_name
from xlcarbon.audit.diff.changes import Diff, Tolerance
from xlcarbon.audit.diff.compare import compare
from xlcarbon.audit.snapshot.reading import parse_snapshot, require_snapshot
from xlcarbon.audit.snapshot.writing import take_snapshot
from xlcarbon.audit.stored_text import read_stored_text
from xlcarbon.files import write_text
from xlcarbon.workbook.model import Workbook
from xlcarbon.workbook.reader import paused_collector

MAX_BYTES = 500_000_000


def default_path(workbook: Path) -> Path:
    return workbook.with_name(workbook.name + ".snapshot")


def record(book: Workbook, path: Path) -> bool:
    """Write the baseline, and say whether that changed the file. Only a snapshot is ever replaced."""
    with paused_collector():
        text = take_snapshot(book).text
    if path.exists():
        earlier = read_stored_text(path, MAX_BYTES)
        if earlier == text:
            return False
        if earlier.strip():
            require_snapshot(earlier, path)
    write_text(path, text)
    return True


def against_baseline(
    book: Workbook, path: Path, tolerance: Tolerance | None = None, model: str | None = None
) -> Diff:
    """What has changed since the baseline was recorded."""
    recorded = read_stored_text(path, MAX_BYTES)
    with paused_collector():
        current = take_snapshot(book)
        if current.text == recorded:
            return Diff((), current.unknown)
        old, rounded = parse_snapshot(recorded, path), parse_snapshot(current.text, book.path)
    # The workbook itself, which a model can be bound to, but with no more digits than the baseline has.
    sheets = {name: replace(sheet, values=rounded.sheets[name].values) for name, sheet in book.sheets.items()}
    # A snapshot does not keep the stored values of linked workbooks.
    old.external = [
        next((kept for kept in book.external if link_name(kept) == link.target), link)
        for link in old.external
    ]
    diff = compare(old, replace(book, sheets=sheets), tolerance, model=model)
    return replace(diff, uncompared=current.unknown)
