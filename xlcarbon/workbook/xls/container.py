"""Take the BIFF stream out of its compound file."""

import io

import olefile

from xlcarbon.workbook.model import PASSWORD_PROTECTED, UnreadableWorkbook
from xlcarbon.workbook.xls.protection import in_clear


def workbook_stream(data: bytes) -> bytes:
    if not data.startswith(olefile.MAGIC):
        return in_clear(data)
    try:
        return in_clear(_stream(data))
    except (OSError, RecursionError, TypeError, AttributeError) as error:
        # olefile meets some damage with errors that it does not document.
        raise UnreadableWorkbook(f"damaged or cut short ({error})") from error


def _stream(data: bytes) -> bytes:
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):
            raise UnreadableWorkbook(PASSWORD_PROTECTED)
        name = next(filter(container.exists, ("Workbook", "Book")), None)
        if name is None:
            raise UnreadableWorkbook("an Office document, but not a spreadsheet")
        size = container.get_size(name)
        stream: bytes = container.openstream(name).read() if size <= len(data) else b""
    if len(stream) < size:
        raise UnreadableWorkbook("damaged or cut short (the workbook is shorter than the file says)")
    return stream
