"""A workbook in memory, the same whatever file it came from."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook.address import Area, Cell, parse_area


class ErrorValue(Enum):
    NULL = "#NULL!"
    DIV0 = "#DIV/0!"
    VALUE = "#VALUE!"
    REF = "#REF!"
    NAME = "#NAME?"
    NUM = "#NUM!"
    NA = "#N/A"
    GETTING_DATA = "#GETTING_DATA"
    SPILL = "#SPILL!"
    CALC = "#CALC!"

    def __str__(self) -> str:
        return self.value


ERRORS_BY_TEXT = {error.value: error for error in ErrorValue}

# Every number is a float, dates included (as serial numbers). None is a blank.
Value = float | str | bool | ErrorValue | None
Position = tuple[int, int]

# Values of `Formula.problem` that any format can have.
DATA_TABLE = "a data table (what-if analysis)"
LOST_SHARED_FORMULA = "the text of its shared formula is missing from the file"
# Stands for a defined name's formula that could not be decoded. As a call of an unknown function, it
# leaves the cells that use the name unchecked, where a missing name would make them #NAME?.
UNREADABLE_NAME = "UNREADABLE.FORMULA()"


PASSWORD_PROTECTED = "password-protected; save a copy without the password"


class UnreadableWorkbook(XlcarbonError):
    """A file that is missing, damaged, protected, too large or no spreadsheet."""


@dataclass(frozen=True, slots=True)
class Formula:
    """Formula text as an .xlsx stores it (English, A1, `_xlfn.` prefixes), without the leading `=`.

    The text is written for the cell at `row`, `column`. The cells of a shared formula hold one and the
    same object, and its relative references move with their distance from that cell.
    """

    text: str
    row: int
    column: int
    # The cells that an array formula fills. Only the top-left one is in `Sheet.formulas`.
    array: Area | None = None
    # A dynamic array formula, which spills, as opposed to one entered with Ctrl+Shift+Enter.
    dynamic: bool = False
    # Why it cannot be calculated (a data table, tokens that could not be decoded).
    problem: str | None = None


@dataclass(frozen=True, slots=True)
class Table:
    name: str
    area: Area
    columns: tuple[str, ...]
    header_rows: int = 1
    totals_rows: int = 0


@dataclass(slots=True)
class Sheet:
    name: str
    # Constants, and the saved results of formulas. A blank or a missing result has no entry.
    values: dict[Position, Value] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)
    # Only cells that hold something and whose format is not General.
    number_formats: dict[Position, str] = field(default_factory=dict)
    # Names of this sheet's scope, to their formula text without `=`.
    names: dict[str, str] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # Whether an AutoFilter has criteria; SUBTOTAL then skips the hidden rows.
    filtered: bool = False


@dataclass(slots=True)
class ExternalBook:
    """What the file stores of a linked workbook. `[1]Sheet!A1` refers to the first of them."""

    target: str
    sheets: dict[str, dict[Position, Value]] = field(default_factory=dict)
    # A name of a sheet's scope is keyed `Sheet!name`, without quotes.
    names: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Iteration:
    """Settings of iterative calculation."""

    count: int = 100
    delta: float = 0.001


@dataclass(slots=True)
class Workbook:
    # In tab order.
    sheets: dict[str, Sheet] = field(default_factory=dict)
    # Names of workbook scope, to their formula text without `=`; relative references are written for A1.
    names: dict[str, str] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    external: list[ExternalBook] = field(default_factory=list)
    date1904: bool = False
    manual_calculation: bool = False
    iteration: Iteration | None = None
    precision_as_displayed: bool = False
    path: Path | None = None
    # By content: xlsx, xlsm, xls, ods or xlsb.
    format: str = "xlsx"
    # Size and time of the file when it was read, to notice a change before it is written again.
    stamp: tuple[int, int] | None = field(default=None, compare=False)

    def value(self, cell: Cell) -> Value:
        """The constant, or the saved result of the formula."""
        return self.sheets[cell.sheet].values.get((cell.row, cell.column))

    def formula(self, cell: Cell) -> Formula | None:
        return self.sheets[cell.sheet].formulas.get((cell.row, cell.column))

    def number_format(self, cell: Cell) -> str:
        return self.sheets[cell.sheet].number_formats.get((cell.row, cell.column), "General")

    def formula_cells(self) -> Iterator[Cell]:
        for sheet in self.sheets.values():
            for row, column in sheet.formulas:
                yield Cell(sheet.name, row, column)

    def area(self, address: str) -> Area:
        """The range that a user wrote, with the sheet name spelled as the workbook does."""
        area = parse_area(address)
        for name in (area.sheet, *self.sheets):
            if name in self.sheets and name.casefold() == area.sheet.casefold():
                return area._replace(sheet=name)
        raise XlcarbonError(f"{address}: no sheet {area.sheet!r}; the sheets are {', '.join(self.sheets)}")

    def cell(self, address: str) -> Cell:
        """The one cell that a user wrote as `Sheet!A1`."""
        area = self.area(address)
        if (area.top, area.left) != (area.bottom, area.right):
            raise XlcarbonError(f"{address} is a range; one cell is needed")
        return Cell(area.sheet, area.top, area.left)
