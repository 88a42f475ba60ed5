"""The README of a converted model."""

import re
import shlex
from collections.abc import Iterator, Sequence

from xlcarbon.convert.proof import Conversion
from xlcarbon.convert.python.blocks import Block
from xlcarbon.convert.python.data import Data
from xlcarbon.convert.python.plan import Plan
from xlcarbon.convert.python.source import flat, literal, number_text, plain, quoted
from xlcarbon.convert.summary import Section, sections
from xlcarbon.workbook.address import Cell

_FILES = """\
| File | Holds |
|---|---|
| `model.py` | The formulas: one function for each run of copied cells, with its range. |
| `inputs.toml` | The inputs. Edit it, or override cells with `--set`. |
| `workbook.json` | Labels and settings of the workbook. |
| `test_parity.py`, `parity.json` | The comparison with the workbook, on the inputs as they were converted. |
"""


def readme(source: str, done: Conversion, plan: Plan, data: Data, outputs: Sequence[Cell]) -> str:
    only = f" It keeps only what {_escaped(', '.join(map(str, outputs)))} need." if outputs else ""
    found = [
        f"# {_escaped(source)} in Python",
        f"Converted by xlcarbon. It needs the `xlcarbon` package, but not the workbook or Excel.{only}",
        *_examples(plan, data, outputs),
        _FILES.rstrip(),
        "## The conversion",
        *(paragraph for section in sections(done, most=100) for paragraph in _paragraphs(section)),
    ]
    return "\n\n".join(found) + "\n"


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*\[\]<>&|]|!(?=\[)|(?<!\w)_|_(?!\w)", r"\\\g<0>", plain(text, 2000))


def _paragraphs(section: Section) -> Iterator[str]:
    yield _escaped(section.text)
    if section.items:
        yield "\n".join(f"- {_escaped(item)}" for item in section.items)


def _is_showable(cell: Cell) -> bool:
    return cell.sheet == plain(cell.sheet) and not set(cell.sheet) & set("`'")


def _examples(plan: Plan, data: Data, outputs: Sequence[Cell]) -> Iterator[str]:
    functions = [block for block in plan.blocks if block.pieces and _is_showable(Cell(*block.area[:3]))]
    if not functions:
        return
    block = next((each for each in functions for cell in outputs[:1] if each.area.holds(cell)), None)
    block = block or _headline(functions)
    result = next(
        (cell for cell in outputs if block.area.holds(cell)), Cell(block.area.sheet, *block.area[3:])
    )
    keys = ", ".join(
        flat(literal(axis.key(at))) for axis, at in zip(block.axes, result[1:], strict=True) if axis
    )
    numbers = ((cell, value) for cell, value in sorted(data.input_values().items()) if type(value) is float)
    given, value = next(((cell, value) for cell, value in numbers if _is_showable(cell)), (None, 0.0))
    get = f"--get {shlex.quote(str(result))}"
    commands, python = [f"python model.py {get}"], ["import model", "", f"print(model.{block}({keys}))"]
    if given:
        other = number_text(value + 1 if not value % 1 else float(f"{value * 1.1:.3g}"))
        commands.append(f"python model.py --set {shlex.quote(f'{given}={other}')} {get}")
        python += [
            f"with model.book.changed({{{quoted(str(given))}: {other}}}):",
            f"    print(model.book.get({quoted(str(result))}))",
        ]
    yield "\n".join(["```sh", *commands, "python test_parity.py", "```"])
    yield "\n".join(["```python", *python, "```"])


def _headline(functions: Sequence[Block]) -> Block:
    totals = [block for block in functions if block.name.startswith("total_")]
    return min(totals, key=lambda block: any(block.axes)) if totals else functions[-1]
