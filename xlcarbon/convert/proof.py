"""The sets of inputs on which a conversion must give the workbook's results, and what came of them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from xlcarbon.audit.findings import Finding
from xlcarbon.formula.calculator import Calculator, same_value
from xlcarbon.runtime.parity import Case, Difference
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Value

Change = Callable[[Value, Random], Value]

SAVED_INPUTS = "the saved inputs"
_SEED = 2006


@dataclass
class Conversion:
    """What was written, and how it compares with the workbook."""

    output: Path
    formulas: int = 0
    cases: Sequence[Case] = ()
    differences: Sequence[Difference] = ()
    not_converted: Mapping[Cell, str] = field(default_factory=dict)
    # Formulas of the time or of chance, which keep their saved values while the rest are compared.
    volatile: Sequence[Cell] = ()
    # Cells whose saved result is not what their formula gives.
    stale: Sequence[Cell] = ()
    model: str | None = None
    calls: int = 0
    # Formulas proven equal to an equation, and yet kept, with the reason.
    kept: Mapping[Cell, str] = field(default_factory=dict)
    flags: Sequence[Finding] = ()
    # Of a Python model.
    functions: int = 0
    lines: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def compared(self) -> int:
        return len(self.cases[0].results) if self.cases else 0


def _is_whole(value: Value) -> bool:
    """Small whole numbers are mostly years, counts and switches."""
    return type(value) is float and not value % 1 and abs(value) < 4000


def _amounts(value: Value, chance: Random) -> Value:
    return value * chance.uniform(0.8, 1.2) if type(value) is float and not _is_whole(value) else value


def _everything(value: Value, chance: Random) -> Value:
    if type(value) is not float:
        return not value if type(value) is bool else value
    if _is_whole(value):
        return value + chance.choice((-1, 1, 1) if value > 1 else (1,))
    return value * chance.uniform(0.5, 1.5)


def _a_few(value: Value, chance: Random) -> Value:
    if value is None:
        return chance.uniform(0, 2) if chance.random() < 0.5 else None
    if type(value) is not float or chance.random() > 0.1:
        return value
    return chance.choice((0.0, None, -value, value * 3 + 1))


def _shrunk_by(most: float) -> Change:
    def change(value: Value, chance: Random) -> Value:
        is_year = type(value) is float and not value % 1 and 1900 <= value <= 2200
        return value * chance.uniform(1 - most, 1) if type(value) is float and not is_year else value

    return change


ANY_INPUTS: Mapping[str, Change] = {
    "changed amounts": _amounts,
    "every number changed": _everything,
    "zeros, blanks and filled blanks": _a_few,
}
# The spreadsheet functions refuse blanks and values out of range, where plain formulas carry on.
VALID_INPUTS: Mapping[str, Change] = {
    f"inputs lowered by up to {most:.0%}": _shrunk_by(most) for most in (0.01, 0.03, 0.1)
}


def make_cases(
    calculator: Calculator,
    cells: Collection[Cell],
    inputs: Iterable[Cell],
    changes: Mapping[str, Change],
    held: Mapping[Cell, Value],
) -> list[Case]:
    """What the workbook gives for `cells`. Those in `held` keep that value in every case."""
    book, inputs = calculator.book, sorted(inputs)
    cases: list[Case] = []
    for number, (title, change) in enumerate({SAVED_INPUTS: None, **changes}.items()):
        chance = Random(_SEED + number)
        changed = {cell: change(book.value(cell), chance) for cell in inputs} if change else {}
        pins = {cell: value for cell, value in changed.items() if value != book.value(cell)} | dict(held)
        if change and len(pins) == len(held):
            continue
        scenario = calculator.scenario(pins) if pins else calculator
        results = {cell: scenario.value(cell) for cell in cells if cell not in held}
        unchecked = set(scenario.unchecked)
        # The conversion has no saved value for a cell that only these inputs make uncalculable.
        if cases and not unchecked <= set(calculator.unchecked):
            unchecked |= set(filter(scenario.rests_on_saved, results))
        cases.append(
            Case(title, pins, {cell: value for cell, value in results.items() if cell not in unchecked})
        )
    return cases


def stale_cells(calculator: Calculator, saved_inputs: Case) -> list[Cell]:
    book, doubtful = calculator.book, calculator.doubtful
    return [
        cell
        for cell, result in saved_inputs.results.items()
        if (saved := book.value(cell)) is not None and not same_value(saved, result) and cell not in doubtful
    ]
