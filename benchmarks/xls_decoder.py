"""Compare the formulas that we decode from each .xls with LibreOffice's conversion of it.

Usage: python benchmarks/xls_decoder.py FOLDER...    (needs LibreOffice)
"""

import re
import sys
from pathlib import Path

from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.libreoffice import as_xlsx
from xlcarbon.workbook.reader import read_workbook

# Two spellings of one meaning.
RESPELLINGS = [
    (r"[ ']|_XLFN\.", ""),
    (r"(TRUE|FALSE)\(\)", r"\1"),
    (r"(\$?[A-Z]+)\$1:(\$?[A-Z]+)\$1048576", r"\1:\2"),
    (r"\$A(\$?\d+):\$IV(\$?\d+)", r"\1:\2"),
    (r"!(\$?[A-Z]+\$?\d+):\1\b", r"!\1"),
    (r"(?<![A-Z$\d])\d+\.?\d*(E[-+]?\d+)?", lambda number: f"{float(number[0]):.13g}"),
]


def plain(text: str | None) -> str:
    text = (text or "").upper()
    for pattern, replacement in RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text


def main(folders: list[str]) -> None:
    formulas = same = 0
    for path in sorted(path for folder in folders for path in Path(folder).glob("*.xls")):
        ours = read_workbook(path)
        with as_xlsx(path, "xls") as converted:
            theirs = read_workbook(converted)
        for cell in ours.formula_cells():
            texts = formula_at(ours, cell), formula_at(theirs, cell)
            formulas += 1
            if plain(texts[0]) == plain(texts[1]):
                same += 1
            else:
                print(path.name, cell, *texts, sep="\t")
    print(f"{same:,} of {formulas:,} formulas read the same")


if __name__ == "__main__":
    main(sys.argv[1:])
