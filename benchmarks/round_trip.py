"""Run `recalc` on each workbook of a folder, and see that nothing but results changed.

Usage: python benchmarks/round_trip.py FOLDER    (needs LibreOffice)
"""

import json
import re
import subprocess
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

import openpyxl

from xlcarbon.workbook.libreoffice import LibreOfficeFailed, as_xlsx

RESULT = re.compile(rb'<v[ >].*?</v>|<v/>| (?:t="(?:n|b|e|s|str)"|vm="\d+"|ca="1")', re.DOTALL)


def xlcarbon(*arguments: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [sys.executable, "-m", "xlcarbon", *map(str, arguments)], capture_output=True, text=True, timeout=300
    )


def changed_parts(source: Path, out: Path) -> Iterator[str]:
    with ZipFile(source) as old, ZipFile(out) as new:
        if old.namelist() != new.namelist():
            yield "the list of parts"
            return
        for name in old.namelist():
            before, after = old.read(name), new.read(name)
            if before != after and not (
                "/worksheets/" in name and RESULT.sub(b"", before) == RESULT.sub(b"", after)
            ):
                yield name


def faults(source: Path, folder: Path) -> Iterator[str]:
    out = folder / ("out.xlsm" if source.suffix == ".xlsm" else "out.xlsx")
    run = xlcarbon("recalc", source, "-o", out)
    if run.returncode not in (0, 3):
        yield run.stderr.strip()
        return
    if source.suffix != ".xls":
        yield from (f"{part} changed" for part in changed_parts(source, out))
    changes = json.loads(xlcarbon("diff", source, out, "--json").stdout)["changes"]
    yield from [f"diff: {change}" for change in changes if change["kind"] != "result"][:3]
    try:
        openpyxl.load_workbook(out)
    except Exception as error:
        yield f"openpyxl: {error!r}"
    try:
        with as_xlsx(out, out.suffix[1:]):
            pass
    except LibreOfficeFailed as error:
        yield str(error)


def main(corpus: str) -> int:
    warnings.simplefilter("ignore")
    sources = [path for path in sorted(Path(corpus).iterdir()) if path.suffix in (".xls", ".xlsx", ".xlsm")]
    whole = 0
    for source in sources:
        with TemporaryDirectory() as folder:
            found = list(faults(source, Path(folder)))
        whole += not found
        print(f"{source.name}: {'; '.join(found) or 'whole'}", flush=True)
    print(f"{whole} of {len(sources)} whole")
    return whole != len(sources)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
