"""Open a workbook of any supported format, telling the format by content."""

import gc
import os
import re
import stat
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from xlcarbon.text import printable
from xlcarbon.workbook import limits
from xlcarbon.workbook.model import PASSWORD_PROTECTED, UnreadableWorkbook, Workbook
from xlcarbon.workbook.xlsx.package import Package
from xlcarbon.workbook.xlsx.reader import read_xlsx

_COMPOUND_FILE = bytes.fromhex("D0CF11E0A1B11AE1")
_BARE_BIFF = re.compile(rb"\x09[\x00\x02\x04\x08][\x04-\x14]\x00")
_SAVE_AGAIN = "open it in Excel or LibreOffice and save it as .xlsx"
# What the standard library and xlrd raise on bytes that are not what the format promises.
_DAMAGE = (
    BadZipFile,
    zlib.error,
    EOFError,
    struct.error,
    ValueError,
    LookupError,
    OverflowError,
    NotImplementedError,
)


def read_workbook(path: str | os.PathLike[str]) -> Workbook:
    """Read an .xlsx, .xlsm or .xls, or through LibreOffice an .ods or .xlsb."""
    path = Path(path)
    with explaining_failure(path), paused_collector():
        stamp = file_stamp(path)
        book = _read(path)
    book.path, book.stamp = path, stamp
    return book


def file_stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


@contextmanager
def explaining_failure(path: Path) -> Iterator[None]:
    """Turn whatever goes wrong with reading `path` into one line that names it."""
    try:
        yield
    except UnreadableWorkbook as error:
        raise UnreadableWorkbook(f"{path}: {printable(str(error))}") from error
    except FileNotFoundError as error:
        raise UnreadableWorkbook(f"{path}: no such file") from error
    except OSError as error:
        raise UnreadableWorkbook(f"{path}: cannot read ({error.strerror or error})") from error
    except MemoryError as error:
        raise UnreadableWorkbook(f"{path}: too large for the memory available") from error
    except _DAMAGE as error:
        detail = printable(str(error))[:100]
        raise UnreadableWorkbook(f"{path}: damaged or cut short ({detail})") from error


@contextmanager
def paused_collector() -> Iterator[None]:
    """Cells form no cycles, and collecting while millions are made would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read(path: Path) -> Workbook:
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise UnreadableWorkbook("a folder, not a workbook" if path.is_dir() else "not a regular file")
    limits.refuse_past_size(status.st_size, limits.MAX_UNPACKED_BYTES, "the file")
    with path.open("rb") as file:
        start = file.read(4096)
    if start.startswith(b"PK"):
        return _read_zip(path)
    if start.startswith(_COMPOUND_FILE) or _BARE_BIFF.match(start):
        from xlcarbon.workbook.xls.reader import read_xls

        return read_xls(path.read_bytes())
    raise UnreadableWorkbook(_what_else(path, start))


def _read_zip(path: Path) -> Workbook:
    try:
        archive = ZipFile(path)
    except BadZipFile as error:
        raise UnreadableWorkbook("damaged or cut short (its zip directory is missing)") from error
    with archive:
        package = Package(archive)
        main = package.main_part()
        if main and not main.endswith(".bin"):
            return read_xlsx(package, main)
        if not main:
            _require_open_spreadsheet(package)
    return _read_converted(path, "xlsb" if main else "ods")


def _require_open_spreadsheet(package: Package) -> None:
    if "mimetype" not in package:
        raise UnreadableWorkbook("a zip archive, not a spreadsheet")
    if b"opendocument.spreadsheet" not in next(package.blocks("mimetype"), b""):
        raise UnreadableWorkbook("a document, but not a spreadsheet")
    manifest = "META-INF/manifest.xml"
    if manifest in package and b"encryption-data" in next(package.blocks(manifest), b""):
        raise UnreadableWorkbook(PASSWORD_PROTECTED)


def _read_converted(path: Path, source_format: str) -> Workbook:
    with converted_to_xlsx(path, source_format) as converted:
        book = _read_zip(converted)
    book.format = source_format
    return book


@contextmanager
def converted_to_xlsx(path: Path, source_format: str) -> Iterator[Path]:
    from xlcarbon.workbook import libreoffice

    if libreoffice.find_program() is None:
        raise UnreadableWorkbook(
            f"an .{source_format} file is read through LibreOffice, which is not installed; "
            "install it, or save the workbook as .xlsx"
        )
    try:
        with libreoffice.as_xlsx(path, source_format) as converted:
            yield converted
    except libreoffice.LibreOfficeFailed as error:
        raise UnreadableWorkbook(str(error)) from error


def _what_else(path: Path, start: bytes) -> str:
    if not start:
        return "the file is empty"
    if path.name.startswith(("~$", ".~lock.")):
        return "the lock file of an open workbook, not a workbook"
    if start.startswith(b"%PDF"):
        return "a PDF document, not a spreadsheet"
    wide = start.startswith((b"\xff\xfe", b"\xfe\xff"))
    text = start.decode("utf-16" if wide else "utf-8-sig", "replace").lower()
    if text.startswith("version https://git-lfs"):
        return "a Git LFS pointer, not the workbook; run `git lfs pull`"
    if re.search(r"<html|<table|<!doctype html|^mime-version", text) and "<workbook" not in text:
        return f"a web page (HTML), not a workbook; {_SAVE_AGAIN}"
    if "urn:schemas-microsoft-com:office:spreadsheet" in text or "opendocument" in text:
        return f"a flat XML spreadsheet, which is not read; {_SAVE_AGAIN}"
    if re.search(r"[\x00-\x08\x0e-\x19]", text):
        return "not a spreadsheet"
    if re.search(r"[,;\t].*[\r\n].*[,;\t]", text, re.DOTALL):
        return "delimited text (CSV), not a workbook; it holds no formulas"
    return "plain text, not a spreadsheet"
