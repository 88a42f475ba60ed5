"""Write a package again, copying the parts that did not change without unpacking them."""

import struct
import zlib
from collections.abc import Mapping
from typing import IO
from zipfile import ZIP_DEFLATED, ZipInfo

from xlcarbon.workbook.model import UnreadableWorkbook
from xlcarbon.workbook.xlsx.package import Package

# The fastest level costs a fifth more space than the default and takes a third of the time.
_LEVEL = 1
_VERSION, _UTF8_NAME = 20, 0x800
_LOCAL_HEADER = struct.Struct("<4s22xHH")


def repack(
    package: Package, source: IO[bytes], target: IO[bytes], changed: Mapping[str, bytes | None]
) -> None:
    """`source` is the package's file. A part that `changed` maps to None is left out.

    `zipfile` can only copy a part by packing it again. The limits on a package keep it below ZIP64.
    """
    replaced = {package.entry(part): data for part, data in changed.items()}
    directory = []
    for entry in package.archive.infolist():
        if entry not in replaced:
            packed = _packed_bytes(source, entry)
            method, checksum, size = entry.compress_type, entry.CRC, entry.file_size
        elif (data := replaced[entry]) is not None:
            packed = zlib.compress(data, _LEVEL, wbits=-15)
            method, checksum, size = ZIP_DEFLATED, zlib.crc32(data), len(data)
        else:
            continue
        name = entry.filename.encode()
        flags = 0 if name.isascii() else _UTF8_NAME
        fields = struct.pack(
            "<5H3I2H", _VERSION, flags, method, *_dos_time(entry), checksum, len(packed), size, len(name), 0
        )
        directory.append(b"PK\1\2" + struct.pack("<H26s10xI", _VERSION, fields, target.tell()) + name)
        target.write(b"PK\3\4" + fields + name)
        target.write(packed)
    start, listing = target.tell(), b"".join(directory)
    target.write(
        listing + b"PK\5\6" + struct.pack("<4x2H2I2x", len(directory), len(directory), len(listing), start)
    )


def _packed_bytes(source: IO[bytes], entry: ZipInfo) -> bytes:
    source.seek(entry.header_offset)
    signature, name_size, extra_size = _LOCAL_HEADER.unpack(source.read(_LOCAL_HEADER.size))
    source.seek(name_size + extra_size, 1)
    # Deflate never makes data much larger, so this bounds what a false size could make us copy.
    packed = source.read(min(entry.compress_size, 2 * entry.file_size + 1024))
    if signature != b"PK\3\4" or len(packed) != entry.compress_size:
        raise UnreadableWorkbook(f"damaged: the part {entry.filename} is not where the file says")
    return packed


def _dos_time(entry: ZipInfo) -> tuple[int, int]:
    year, month, day, hour, minute, second = entry.date_time
    return hour << 11 | minute << 5 | second // 2, (year - 1980) << 9 | month << 5 | day
