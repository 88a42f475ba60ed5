"""Read an .xls whose structure is protected but which needs no password to open.

Excel encrypts such a file with a fixed, published password ([MS-XLS] 2.4.191; the keys are derived as in
[MS-OFFCRYPTO] 2.3.5 and 2.3.6). No other password is tried.
"""

import hashlib
import struct
from collections.abc import Callable, Iterator
from functools import partial

from xlcarbon.workbook.model import PASSWORD_PROTECTED, UnreadableWorkbook
from xlcarbon.workbook.xls.records import HEADER, Kind

_FIXED_PASSWORD = "VelvetSweatshop".encode("utf-16-le")
_BLOCK = 1024
_RC4, _RC4_CRYPTO_API = b"\1\0\1\0\1\0", (b"\1\0\2\0\2\0", b"\1\0\3\0\2\0", b"\1\0\4\0\2\0")
# Records that stay readable: BOF, FilePass, InterfaceHdr, and those of shared-workbook locking.
_IN_CLEAR = (Kind.BOF, Kind.FILE_PASS, 0x00E1, 0x0138, 0x0194, 0x0195, 0x0196)


def in_clear(stream: bytes) -> bytes:
    """The stream as it would be without encryption."""
    for kind, start, end in _records(stream[:_BLOCK]):
        if kind == Kind.FILE_PASS:
            return _decrypted(stream, _block_keys(stream[start:end]))
    return stream


def _records(stream: bytes) -> Iterator[tuple[int, int, int]]:
    end = 0
    while end + HEADER.size <= len(stream):
        kind, size = HEADER.unpack_from(stream, end)
        start, end = end + HEADER.size, end + HEADER.size + size
        yield kind, start, end


def _digest(algorithm: str, data: bytes) -> bytes:
    return hashlib.new(algorithm, data, usedforsecurity=False).digest()


def _block_keys(settings: bytes) -> Callable[[int], bytes]:
    if settings.startswith(_RC4):
        digest, salt, proof, size = partial(_digest, "md5"), settings[6:22], settings[22:54], 16
        secret = digest((digest(_FIXED_PASSWORD)[:5] + salt) * 16)[:5]
    elif settings.startswith(_RC4_CRYPTO_API):
        header_size, bits = struct.unpack_from("<I16xI", settings, 10)
        salt, verifier, hashed = struct.unpack_from("<4x16s16s4x20s", settings, 14 + header_size)
        digest, proof, size = partial(_digest, "sha1"), verifier + hashed, bits // 8 or 5
        secret = digest(salt + _FIXED_PASSWORD)
    else:
        raise UnreadableWorkbook(PASSWORD_PROTECTED)

    def key(block: int) -> bytes:
        found = digest(secret + struct.pack("<I", block))[:size]
        return found.ljust(16, b"\0") if size == 5 else found

    proof = _rc4(key(0), proof)
    if digest(proof[:16]) != proof[16:]:
        raise UnreadableWorkbook(PASSWORD_PROTECTED)
    return key


def _decrypted(stream: bytes, key: Callable[[int], bytes]) -> bytes:
    starts = range(0, len(stream), _BLOCK)
    everything = b"".join(
        _rc4(key(block), stream[start : start + _BLOCK]) for block, start in enumerate(starts)
    )
    clear = bytearray(stream)
    for kind, start, end in _records(stream):
        if kind == Kind.FILE_PASS:
            # An unused record number, so that no reader takes the stream for encrypted.
            HEADER.pack_into(clear, start - HEADER.size, 0xFFFF, end - start)
        elif kind not in _IN_CLEAR:
            # A sheet's offset is in clear too.
            first = start + 4 * (kind == Kind.BOUND_SHEET)
            clear[first:end] = everything[first:end]
    return bytes(clear)


def _rc4(key: bytes, data: bytes) -> bytes:
    box, j = list(range(256)), 0
    for i in range(256):
        j = (j + box[i] + key[i % len(key)]) & 255
        box[i], box[j] = box[j], box[i]
    result, i, j = bytearray(), 0, 0
    for byte in data:
        i = (i + 1) & 255
        j = (j + box[i]) & 255
        box[i], box[j] = box[j], box[i]
        result.append(byte ^ box[(box[i] + box[j]) & 255])
    return bytes(result)
