"""Small .xls streams assembled by hand from the layouts in [MS-XLS]."""

from struct import pack

RELATIVE = 0xC000


def record(kind, body=b""):
    return pack("<HH", kind, len(body)) + body


def text(value, length="<B"):
    return pack(length, len(value)) + b"\1" + value.encode("utf-16-le")


def integer(value):
    return pack("<BH", 0x1E, value)


def reference(row, column, flags=RELATIVE, token=0x44):
    """Rows and columns count from 0 here, as in the file."""
    return pack("<BHH", token, row & 0xFFFF, column & 0xFF | flags)


def area(top, bottom, left, right, flags=RELATIVE):
    return pack("<B4H", 0x25, top, bottom, left | flags, right | flags)


def call(number, count):
    return pack("<BBH", 0x42, count, number)


def member_of(row, column, token=1):
    return pack("<BHH", token, row, column)


def formula(row, column, tokens, result=1.5, extra=b""):
    value = pack("<d", result) if isinstance(result, float) else result.ljust(6, b"\0") + b"\xff\xff"
    return record(0x06, pack("<3H8s6xH", row, column, 0, value, len(tokens)) + tokens + extra)


def name(label, tokens, scope=0, flags=0):
    fixed = pack("<HxBH2xH4x", flags, len(label), len(tokens), scope)
    return record(0x18, fixed + text(label)[1:] + tokens)


def spans(*entries):
    return record(0x17, pack("<H", len(entries)) + b"".join(pack("<3H", *entry) for entry in entries))


THIS_BOOK = record(0x1AE, pack("<HH", 1, 0x0401))
ADD_INS = record(0x1AE, pack("<HH", 1, 0x3A01))


def stream(sheets, header=b"", biff5=False):
    """`sheets` maps each name to its records, and `header` holds those of the whole workbook."""

    def substream(kind, content):
        return record(0x809, pack("<HH12x", 0x500 if biff5 else 0x600, kind)) + content + record(0x0A)

    def start(offsets):
        names = [bytes([len(name)]) + name.encode("cp1251") if biff5 else text(name) for name in sheets]
        tabs = [record(0x85, pack("<I2x", at) + name) for at, name in zip(offsets, names, strict=True)]
        return substream(5, b"".join(tabs) + header)

    bodies = [substream(0x10, content) for content in sheets.values()]
    first = len(start([0] * len(sheets)))
    return start([first + len(b"".join(bodies[:n])) for n in range(len(bodies))]) + b"".join(bodies)


def xls(folder, sheets, header=b"", biff5=False):
    path = folder / "in.xls"
    path.write_bytes(stream(sheets, header, biff5))
    return path
