"""Convert every workbook of a folder to Python, and tell for each its size, its parity and what was left out.

    python benchmarks/convert_corpus.py [FOLDER_OR_WORKBOOK...] [--keep DIR]

The exit code is 1 if a conversion differs from its workbook, fails, or does not pass ruff.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from xlcarbon.audit.binding import bind
from xlcarbon.convert.known import examine
from xlcarbon.convert.python.package import convert_to_python
from xlcarbon.convert.summary import sections
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.reader import paused_collector, read_workbook

ROOT = Path(__file__).parent.parent
SUFFIXES = (".xls", ".xlsx", ".xlsm")
COLUMNS = ("formulas", "functions", "lines", "compared", "differ", "left out", "ruff", "CPU s")


def ruff_findings(folder: Path) -> list[str]:
    """Under ruff's default rules and under this project's."""
    found = set()
    for rules in (["--isolated"], ["--config", str(ROOT / "pyproject.toml")]):
        command = [
            sys.executable,
            "-m",
            "ruff",
            "check",
            "--no-cache",
            "-q",
            "--output-format=concise",
            *rules,
        ]
        found |= set(subprocess.run([*command, folder], capture_output=True, text=True).stdout.splitlines())
    return sorted(found)


def measure(path: Path, folder: Path) -> bool:
    started = time.process_time()
    try:
        with paused_collector():
            book = read_workbook(path)
            calculator = Calculator(book)
            binding = bind(book, calculator)
            done = convert_to_python(calculator, folder, binding and examine(calculator, binding))
    except XlcarbonError as error:
        print(f"{path.name[:44]:44} refused: {error}")
        return False
    seconds, findings = round(time.process_time() - started), ruff_findings(folder)
    differing = len({each.cell for each in done.differences})
    figures = done.formulas, done.functions, done.lines, done.compared, differing, len(done.not_converted)
    print(f"{path.name[-44:]:44}", *(f"{each:9,}" for each in (*figures, len(findings), seconds)), flush=True)
    failures = [
        item for section in sections(done, 3) if section.text.startswith("NO") for item in section.items
    ]
    for line in (*failures, *findings[:3]):
        print("   ", line)
    return not (differing or findings)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT.parent / "shared/corpus/real"])
    parser.add_argument("--keep", type=Path, help="leave the converted models in this folder")
    options = parser.parse_args()
    paths = [each for path in options.paths for each in (sorted(path.iterdir()) if path.is_dir() else [path])]
    print(f"{'workbook':44}", *(f"{title:>9}" for title in COLUMNS))
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        passed = [measure(path, folder / path.name) for path in paths if path.suffix in SUFFIXES]
    print(f"{sum(passed)} of {len(passed)} convert with parity and pass ruff")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
