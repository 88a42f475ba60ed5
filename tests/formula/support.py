"""A small sheet of data, and a way to calculate one formula on it."""

from dataclasses import replace

from tests.support import book_of
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.model import ErrorValue

ROWS = (
    ("Fuel", "Year", "Tonnes", "Factor", "Flow", "Date", "Mixed"),
    ("coal", 2008, 120, 2.4, -1000, 39448, 1),
    ("bark", 2009, 80.5, 0.1, 300, 39600, "2"),
    ("Coal", 2010, 45, 2.5, 420, 39814, True),
    ("gas", 2011, 80.5, 1.9, 380, 40000, None),
    ("oil", 2012, 10, 3.1, 150, 40179, "text"),
)
DATA = {
    f"{column}{row}": value
    for row, values in enumerate(ROWS, 1)
    for column, value in zip("ABCDEFG", values, strict=True)
}
DATA |= {"I1": "Fuel", "J1": "Tonnes", "I2": "co", "J2": ">50", "I3": "gas"}
# In line with row 3 of the data.
HOME = Cell("S", 3, 12)


def calculator_of(formula, cells=None):
    return Calculator(book_of({"S": {**DATA, **(cells or {}), "L3": formula}}))


def result(formula, cells=None):
    """The value of an ordinary formula, which must not be unchecked. An error is given as its text."""
    calculator = calculator_of(formula, cells)
    value = calculator.value(HOME)
    assert not calculator.unchecked
    return value.value if isinstance(value, ErrorValue) else value


def reason(formula, cells=None):
    """Why a formula is unchecked."""
    calculator = calculator_of(formula, cells)
    assert calculator.value(HOME) is None
    return calculator.unchecked[HOME]


def make_array(book, address, dynamic=False):
    """Turn the formula at the top left of a range into an array formula over it."""
    area = book.area(address)
    formulas = book.sheets[area.sheet].formulas
    formulas[area.top, area.left] = replace(formulas[area.top, area.left], array=area, dynamic=dynamic)
    return book


def spilled(formula):
    """The rows that a dynamic array formula fills, given ten rows and columns of room."""
    book = make_array(book_of({"S": {**DATA, "L1": formula}}), "S!L1:U10", dynamic=True)
    calculator = Calculator(book)
    rows = [[calculator.value(cell) for cell in Area("S", row, 12, row, 21).cells()] for row in range(1, 11)]
    assert not calculator.unchecked
    shown = [
        [str(item) if isinstance(item, ErrorValue) else item for item in row if item is not None]
        for row in rows
    ]
    return [row for row in shown if row]


def values(book, *addresses):
    calculator = Calculator(book)
    return [calculator.value(book.cell(address)) for address in addresses]
