"""Input cells, and the live checks that stop a blank, text or an impossible value from becoming a number."""

import math
from collections import defaultdict
from collections.abc import Sequence

from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from xlcarbon.convert.build.page import Formula, Look, Page, area_reference, runs
from xlcarbon.equations import Quantity
from xlcarbon.equations.render import number_text
from xlcarbon.udf.lambdas import provided, range_conditions
from xlcarbon.workbook.address import Cell, a1

OK = "OK"
_LARGEST = 1e300


class Guards:
    """Collects the Check cells, which together decide one named TRUE or FALSE."""

    def __init__(self) -> None:
        self.cells: dict[str, list[Cell]] = defaultdict(list)

    def add(self, page: Page, row: int, column: int, quantity: Quantity, inputs: Sequence[Cell]) -> None:
        """Validate what is typed in `inputs`, and put their check here. It also catches what is pasted."""
        ranges = [area_reference(area, page.name) for area in runs(inputs)]
        listed = ",".join(ranges)
        extremes = (listed, listed) if len(inputs) == 1 else (f"MIN({listed})", f"MAX({listed})")
        in_range = provided(range_conditions(quantity.valid, *extremes), f'"{OK}"', '"Out of range"')
        check = Formula(f'IF(COUNT({listed})={len(inputs)},{in_range},"Not a number")', "Not a number")
        self.cells[page.name].append(page.put(row, column, check, Look(right=True)))
        alarm(page, a1(row, column), f'"{OK}"')
        page.sheet.add_data_validation(_validation(quantity, " ".join(ranges)))

    def all_pass(self, here: str) -> str:
        areas = [area for cells in self.cells.values() for area in runs(cells)]
        passed = "+".join(f'COUNTIF({area_reference(area, here)},"{OK}")' for area in areas)
        return f"{passed or 0}={sum(map(len, self.cells.values()))}"


def alarm(page: Page, address: str, expected: str) -> None:
    """Turn a cell red while it is not what is expected."""
    red = PatternFill("solid", bgColor="C00000")
    rule = CellIsRule("notEqual", [expected], font=Font(color="FFFFFF", bold=True), fill=red)  # type: ignore[no-untyped-call]
    page.sheet.conditional_formatting.add(address, rule)


def _validation(quantity: Quantity, cells: str) -> DataValidation:
    low, high = (
        bound if math.isfinite(bound) else math.copysign(_LARGEST, bound) for bound in quantity.valid
    )
    unit = "" if quantity.unit in ("", "-") else f" in {quantity.unit[:60]}"
    return DataValidation(
        type="decimal",
        operator="between",
        formula1=number_text(low),
        formula2=number_text(high),
        allow_blank=False,
        showErrorMessage=True,
        errorTitle="Not a valid value",
        error=f"Enter a number{unit}: {quantity.valid_text}.",
        sqref=cells,
    )
