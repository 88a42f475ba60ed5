"""Put a converted model into its folder without losing what someone has changed there."""

import hashlib
import json
from collections.abc import Collection, Mapping
from itertools import count
from pathlib import Path

from xlcarbon.errors import XlcarbonError
from xlcarbon.files import replacing
from xlcarbon.runtime.stored import FORMAT_VERSION

# Holds the digest of each file as it was written.
RECORD = ".xlcarbon-convert.json"


def _digest(content: bytes) -> str:
    # A checkout on Windows changes the line ends, which is no edit.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _recorded(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / RECORD).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def edited_files(folder: Path, names: Collection[str]) -> list[str]:
    """Those of the files that exist, and are not as a conversion left them."""
    if folder.exists() and not folder.is_dir():
        raise XlcarbonError(f"{folder}: the output must be a folder, and this is a file")
    recorded = _recorded(folder)
    try:
        present = [name for name in names if (folder / name).exists()]
        return [name for name in present if _digest((folder / name).read_bytes()) != recorded.get(name)]
    except OSError as error:
        raise XlcarbonError(f"{error.filename}: cannot read ({error.strerror})") from error


def refuse_edited(folder: Path, names: Collection[str]) -> None:
    if edited := edited_files(folder, names):
        raise XlcarbonError(
            f"{folder}: converting would replace {', '.join(edited)}, changed since the last conversion or "
            "not written by one; choose another folder, or give --overwrite, which keeps a .bak copy"
        )


def write_folder(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Gives the names of the copies that it kept of edited files."""
    backups = []
    for name in edited_files(folder, files):
        candidates = (f"{name}.bak{number or ''}" for number in count())
        backups.append(next(each for each in candidates if not (folder / each).exists()))
        _write(folder / backups[-1], (folder / name).read_bytes())
    record = {"format": FORMAT_VERSION, "files": {name: _digest(content) for name, content in files.items()}}
    for name, content in {**files, RECORD: json.dumps(record, indent=1).encode() + b"\n"}.items():
        _write(folder / name, content)
    return backups


def _write(path: Path, content: bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(content)
