"""Damage workbooks at random, then read and write them. Anything but a one-line refusal is a fault.

Usage: python benchmarks/fuzz_readers.py SECONDS SEED WORKBOOK_OR_FOLDER...

The first input that shows each fault is kept in the current folder, to be turned into a test.
"""

import io
import random
import re
import resource
import signal
import sys
import time
import traceback
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook
from xlcarbon.workbook.xls.container import workbook_stream

LARGEST_SAMPLE = 60_000
SECONDS_FOR_ONE = 5
MEMORY_CAP = 1 << 30
FORMULA_RECORD = re.compile(rb"[\x06\x18]\x00[\x10-\xff]\x00|\xbc\x04|\x21\x02|\xae\x01")
XML_PIECE = re.compile(rb'(?<==")[^"]*|(?<=>)[^<]+|<[^<>]*>| \w+="[^"]*"')
ODD_PIECES = b'|-1|0|99999999999|1e999|nan|A0|XFE1|A1:A|&#0;|&#x110000;|_xD800_|\xff|"|<c>|</row>|<!--'.split(
    b"|"
)


class TooSlow(BaseException):
    """No Exception, so that nothing under test can swallow it."""


def overwritten(data: bytes, chance: random.Random, places: list[int] | range) -> bytes:
    changed = bytearray(data)
    for _ in range(chance.choice((1, 2, 5, 20))):
        place = min(chance.choice(places) + chance.randrange(40), len(data) - 1)
        changed[place] = chance.choice((0, 1, 0x7F, 0xFE, 0xFF, chance.randrange(256), chance.randrange(128)))
    return bytes(changed)


def with_damaged_xml(data: bytes, chance: random.Random) -> bytes:
    with ZipFile(io.BytesIO(data)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    name = chance.choice(
        [name for name in parts if re.search("sheet|book|String|styles|table|Link|_rels", name)]
    )
    for _ in range(chance.choice((1, 1, 3))):
        if pieces := list(XML_PIECE.finditer(parts[name])):
            piece = chance.choice(pieces)
            new = chance.choice((chance.choice(ODD_PIECES), chance.choice(pieces)[0], b""))
            parts[name] = parts[name][: piece.start()] + new + parts[name][piece.end() :]
    packed = io.BytesIO()
    with ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def damaged(data: bytes, chance: random.Random) -> bytes:
    kind = chance.random()
    if kind < 0.25:
        ends = [*range(600), *range(len(data) - 1100, len(data))]
        return overwritten(data, chance, chance.choice((ends, range(len(data)))))
    if data.startswith(b"PK"):
        return with_damaged_xml(data, chance)
    stream = workbook_stream(data)
    formulas = [match.start() + chance.choice((4, 24)) for match in FORMULA_RECORD.finditer(stream)]
    return overwritten(stream, chance, formulas if formulas and kind < 0.7 else range(len(stream)))


def exercise(path: Path) -> str:
    try:
        book = read_workbook(path)
        cells = [cell for cell in book.formula_cells() if formula_at(book, cell)][:20]
        cells += [Cell(name, 3, 3) for name in book.sheets]
        save_workbook(book, path.with_name("out.xlsm"), dict.fromkeys(cells, 0.125))
    except XlcarbonError as error:
        assert len(str(error).splitlines()) == 1, "a refusal of several lines"
        assert not isinstance(error.__cause__, MemoryError), "memory exhausted"
        return "refused"
    again = read_workbook(path.with_name("out.xlsm"))
    assert all(again.value(cell) == 0.125 for cell in cells), "an edit was lost"
    if book.format == "xls":
        with ZipFile(path.with_name("out.xlsm")) as archive:
            for name in archive.namelist():
                fromstring(archive.read(name))
    return "read and written"


def interrupt(*_: object) -> None:
    raise TooSlow


def main(seconds: str, seed: str, *places: str) -> int:
    files = [
        file
        for place in map(Path, places)
        for file in (sorted(place.iterdir()) if place.is_dir() else [place])
    ]
    samples = [
        f.read_bytes()
        for f in files
        if f.suffix in (".xls", ".xlsx", ".xlsm") and f.stat().st_size < LARGEST_SAMPLE
    ]
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    signal.signal(signal.SIGVTALRM, interrupt)
    chance, outcomes, end = random.Random(seed), Counter[str](), time.monotonic() + float(seconds)
    with TemporaryDirectory() as folder:
        path = Path(folder, "in.bin")
        while time.monotonic() < end:
            path.write_bytes(data := damaged(chance.choice(samples), chance))
            signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_FOR_ONE)
            try:
                outcome = exercise(path)
            except (Exception, TooSlow) as error:
                frame = traceback.extract_tb(error.__traceback__)[-2 if isinstance(error, TooSlow) else -1]
                outcome = f"FAULT {type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}"
                if outcome not in outcomes:
                    kept = Path(f"fault-{seed}-{len(outcomes)}.bin")
                    kept.write_bytes(data)
                    print(kept, outcome, str(error)[:200], flush=True)
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            outcomes[outcome] += 1
    for outcome, count in outcomes.most_common():
        print(f"{count:7,} {outcome}")
    return any(outcome.startswith("FAULT") for outcome in outcomes)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 3 else __doc__)
