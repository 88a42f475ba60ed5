"""Reading back a text file of ours that an editor, a shell or git may have saved again."""

import codecs
from pathlib import Path

from xlcarbon.errors import XlcarbonError


def read_stored_text(path: Path, max_bytes: int) -> str:
    """The text with Unix line ends. Windows PowerShell's `>` writes UTF-16, and Notepad a byte-order mark."""
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise XlcarbonError(f"{path}: cannot read ({error.strerror or error})") from error
    if len(data) > max_bytes:
        raise XlcarbonError(f"{path}: larger than the limit of {max_bytes:,} bytes")
    try:
        text = data.decode("utf-16" if data.startswith((codecs.BOM_LE, codecs.BOM_BE)) else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise XlcarbonError(f"{path}: line {line} is not UTF-8 text; save the file as UTF-8") from error
    return text.replace("\r\n", "\n").replace("\r", "\n")
