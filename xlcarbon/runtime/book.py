"""A converted model: its functions, the cells that they stand for, and its data files."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Scenario
from xlcarbon.runtime import stored
from xlcarbon.runtime.block import Block, Key
from xlcarbon.runtime.engine import Declared, Engine
from xlcarbon.workbook.address import Area, Cell, parse_area
from xlcarbon.workbook.model import Value

if TYPE_CHECKING:
    from xlcarbon.equations import Model

MOST_CELLS_AT_ONCE = 1_000_000


class Book:
    """`file` is the model's own `__file__`; its data files lie beside it."""

    def __init__(self, file: str, *, format_version: int) -> None:
        try:
            stored.require_version(format_version, Path(file))
        except XlcarbonError as error:
            _stop_if_script(file, error)
            raise
        self._folder = Path(file).resolve().parent
        self._declared: list[Declared] = []
        self._models: list[Model] = []
        self._changes: dict[Cell, Value] = {}
        self._calculation: Scenario | None = None

    def cells(
        self,
        address: str,
        *,
        down: Sequence[Key] | None = None,
        across: Sequence[Key] | None = None,
        every: int = 1,
    ) -> Block:
        """A name for a cell or a range. `down` and `across` are the keys of its rows and columns.

        With `every=2`, only every second row or column has a key and belongs to it.
        """
        return Block(parse_area(address), down, across, every, self._read)

    def formula(
        self,
        address: str,
        *,
        down: Sequence[Key] | None = None,
        across: Sequence[Key] | None = None,
        every: int = 1,
        inputs: str = "",
        array: bool = False,
        dynamic: bool = False,
    ) -> Callable[[Callable[..., Any]], Block]:
        """Declare the function that calculates these cells, each from the keys of its row and column.

        `inputs` lists those among them that it does not calculate, as in "C19:C23 C30". With `array` each
        cell is an array formula; if there are no keys, one such formula fills them all. `dynamic` ones spill.
        """

        def declare(function: Callable[..., Any]) -> Block:
            block = Block(parse_area(address), down, across, every, self._read, function)
            skipped = [parse_area(f"_!{each}")._replace(sheet=block.area.sheet) for each in inputs.split()]
            self._declared.append(Declared(block, skipped, array or dynamic, dynamic))
            return block

        return declare

    def equations(self, model: str) -> Any:
        """The equations of a methodology: one with this id, or the one in this .py file beside the model."""
        from xlcarbon.models.registry import load_model
        from xlcarbon.runtime.published import Equations

        self._models.append(load_model(self._folder / model if model.endswith(".py") else model))
        return Equations(self._models[-1])

    def get(self, address: str) -> Any:
        """The value of `Sheet!A1`; for a range, a list of values or a list of rows."""
        return self._read(self._area(address))

    @contextmanager
    def changed(self, values: Mapping[str | Block, object]) -> Iterator[None]:
        """Within the `with`, these cells have these values. A key is an address, or a name of the model."""
        changes = dict(self._changes)
        for target, value in values.items():
            area = target.area if isinstance(target, Block) else self._area(target)
            try:
                changes |= dict.fromkeys(self._cells(area), stored.decode(value, self._engine.book.date1904))
            except ValueError as error:
                raise XlcarbonError(f"{area}: {error}") from error
        before = self._changes, self._calculation
        self._changes, self._calculation = changes, None
        try:
            yield
        finally:
            self._changes, self._calculation = before

    def differences(self) -> list[str]:
        """Where the model departs from the workbook, on the inputs recorded when it was converted."""
        from xlcarbon.runtime.parity import compare, read_parity

        inputs, cases = read_parity(self._folder / stored.PARITY)
        engine = self._new_engine(inputs)
        return [str(each) for case in cases for each in compare(case, engine.scenario(case.changes))]

    def main(self, names: Mapping[str, object]) -> None:
        """Run the model from the command line. `names` are the module's globals."""
        from xlcarbon.runtime.command import run

        raise SystemExit(run(self, {name: each for name, each in names.items() if isinstance(each, Block)}))

    # What follows serves the rest of xlcarbon, and may change.

    @cached_property
    def _structure(self) -> dict[str, Any]:
        return stored.read_json(self._folder / stored.STRUCTURE)

    @cached_property
    def _engine(self) -> Engine:
        sheets = stored.workbook_of(self._structure)
        return self._new_engine(stored.read_inputs(self._folder / stored.INPUTS, sheets))

    @cached_property
    def _left_out(self) -> set[Cell]:
        return {cell for area in self._structure.get("left_out", ()) for cell in parse_area(area).cells()}

    def _new_engine(self, inputs: Mapping[Cell, Value]) -> Engine:
        return Engine(self._structure, inputs, self._declared, self._models)

    def _scenario(self) -> Scenario:
        if self._calculation is None:
            self._calculation = self._engine.scenario(self._changes)
        return self._calculation

    def _area(self, address: str) -> Area:
        return self._engine.book.area(address)

    def _cells(self, area: Area) -> list[Cell]:
        if (area.bottom - area.top + 1) * (area.right - area.left + 1) > MOST_CELLS_AT_ONCE:
            raise XlcarbonError(f"{area} has more than {MOST_CELLS_AT_ONCE:,} cells; take a smaller range")
        cells = list(area.cells())
        if missing := next((cell for cell in cells if cell in self._left_out), None):
            outputs = ", ".join(self._structure["outputs"])
            raise XlcarbonError(f"{missing} is not in this model, which was converted only for {outputs}")
        return cells

    def _value(self, cell: Cell) -> Value:
        scenario = self._scenario()
        value = scenario.value(cell)
        if value is None and cell in scenario.unchecked:
            raise XlcarbonError(f"{cell} cannot be calculated: {scenario.unchecked[cell]}")
        return value

    def _read(self, area: Area) -> Any:
        values = [self._value(cell) for cell in self._cells(area)]
        width = area.right - area.left + 1
        if 1 < width < len(values):
            return [values[start : start + width] for start in range(0, len(values), width)]
        return values if len(values) > 1 else values[0]


def _stop_if_script(file: str, error: XlcarbonError) -> None:
    if getattr(sys.modules["__main__"], "__file__", None) == file:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(2)
