"""The format version that a built workbook carries in its document properties."""

import re
import zipfile
import zlib
from pathlib import Path

from xlcarbon.workbook.model import UnreadableWorkbook

FORMAT_PROPERTY, FORMAT_VERSION = "xlcarbon.format", 1
_PART, _LARGEST_PART = "docProps/custom.xml", 2**20
_VERSION = re.compile(rb'name="%s"[^>]*>\s*<[^>]+>(\d{1,9})<' % re.escape(FORMAT_PROPERTY).encode())


def built_format(path: Path) -> int | None:
    """The version, or None if `xlcarbon build` did not write the workbook. A newer one is refused."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open(_PART) as part:
            found = _VERSION.search(part.read(_LARGEST_PART))
    except (KeyError, OSError, zipfile.BadZipFile, zlib.error):
        return None
    if found and int(found[1]) > FORMAT_VERSION:
        raise UnreadableWorkbook(
            f"{path}: built in format {int(found[1])}, but this xlcarbon knows format {FORMAT_VERSION}; "
            "upgrade xlcarbon"
        )
    return int(found[1]) if found else None
