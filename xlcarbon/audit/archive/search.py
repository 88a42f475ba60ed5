"""Which files a list of files and folders stands for."""

import os
from collections.abc import Hashable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".xltx", ".xltm")
# Hidden files, the lock files of Excel (~$) and LibreOffice (.~lock), and what macOS and Windows leave.
_SKIPPED = (".", "~$", "__MACOSX", "$RECYCLE.BIN", "System Volume Information")


class Search(NamedTuple):
    workbooks: list[Path]
    # Folders that could not be listed, or were named and hold no workbook. Each message names its folder.
    problems: dict[Path, str]


def find_workbooks(paths: Iterable[str | os.PathLike[str]]) -> Search:
    """Files in the order given, whatever their names, and each folder's workbooks sorted; each file once."""
    found: dict[Hashable, Path] = {}
    problems: dict[Path, str] = {}
    for path in map(Path, paths):
        # Unlike Path.is_dir, this does not raise for want of permission.
        files = list(_under(path, problems)) if os.path.isdir(path) else [path]  # noqa: PTH112
        if not files:
            problems.setdefault(path, f"{path}: no workbooks in this folder ({', '.join(SUFFIXES)})")
        for file in files:
            found.setdefault(_identity(file), file)
    return Search(list(found.values()), problems)


def _under(root: Path, problems: dict[Path, str]) -> Iterator[Path]:
    visited: set[Hashable] = set()
    pending = [(root, True)]
    while pending:
        path, is_folder = pending.pop()
        if not is_folder:
            yield path
        elif (identity := _identity(path)) not in visited:
            visited.add(identity)
            try:
                pending += reversed(_entries(path))
            except OSError as error:
                problems[path] = f"{path}: cannot list the folder ({error.strerror or error})"


def _entries(folder: Path) -> list[tuple[Path, bool]]:
    """The workbooks and the folders in a folder, each with whether it is a folder."""
    paths = [path for path in folder.iterdir() if not path.name.startswith(_SKIPPED)]
    paths.sort(key=lambda path: (path.name.casefold(), path.name))
    entries = [(path, os.path.isdir(path)) for path in paths]  # noqa: PTH112
    return [(path, is_folder) for path, is_folder in entries if is_folder or path.suffix.lower() in SUFFIXES]


def _identity(path: Path) -> Hashable:
    """The same for every name of one file."""
    try:
        status = path.stat()
    except OSError:
        return path.absolute()
    # Some network drives number every file 0.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)
