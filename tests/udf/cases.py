"""Calls of every equation with the result of the plain Python equation, for each host to repeat."""

import random
from dataclasses import dataclass
from functools import cache

import pytest

from xlcarbon.udf import OMITTED, function_table
from xlcarbon.workbook.address import a1

TABLE = function_table()
EQUATIONS = [function for function in TABLE.values() if function.equation]

OWN_MODEL = '''
from xlcarbon.equations import *

@equation("Eq. 1")
def flared(CO2: float, type: float, caller: float) -> float:
    """Names that a host would refuse, and "quoted" <text> & =signs."""
    return maximum(CO2 - type, 0) * caller

@equation("Eq. 2")
def reductions(flared: History, years: Years, year: Year, rate: float) -> float:
    """A decay of one's own."""
    return rate * sum(each * exp(-rate * (year - then)) for each, then in zip(flared, years, strict=True))

MODEL = Model(
    "my-flare",
    "=A flare",
    [
        monitored("CO2", "V_y", "=Gas", "t"),
        fixed("type", "T", "Threshold", "t", 10, '=HYPERLINK("x")'),
        fixed("caller", "η", "Share", "-", 0.5, "Assumed", valid=(0, 1)),
        fixed("rate", "k", "Rate", "1/year", 0.1, "Assumed"),
        calculated("flared", "F_y", "Gas flared", "t"),
        calculated("reductions", "ER_y", "Emission reductions", "tCO2e"),
    ],
    [flared, reductions],
    published={"CO2": {2020: 30, 2021: 50}},
)
'''


@dataclass
class Case:
    function: object
    # Numbers, OMITTED, and flat lists for series.
    arguments: list
    expected: float


@cache
def _published(model):
    return model.calculate()


def _published_arguments(function):
    """The arguments on the published data; 20 stands in for what those do not lead to."""
    calculation = _published(function.model)
    last = calculation.periods[-1]
    numbers = {}
    for parameter in function.parameters:
        steps = calculation.steps.get(parameter.name, {})
        if parameter.name == "year":
            numbers["year"] = float(last.year)
        elif parameter.name == "years":
            numbers["years"] = [float(period.year) for period in calculation.steps["deposits"]]
        elif parameter.series:
            numbers[parameter.name] = [float(step.value) for step in steps.values()][-12:]
        else:
            numbers[parameter.name] = float(list(steps.values())[-1].value) if steps else 20.0
    return numbers


def _shaken(parameter, value, chance):
    if parameter.name in ("year", "years"):
        return value
    if isinstance(value, list):
        return [_shaken(parameter, each, chance) for each in value]
    return min(max(value * chance.uniform(0.8, 1.1), parameter.valid[0]), parameter.valid[1])


def cases(draws=2):
    """For each equation: the published data with the defaults left out, then seeded random arguments."""
    chance = random.Random(3)
    for function in EQUATIONS:
        published = _published_arguments(function)
        required = [published[each.name] for each in function.parameters if not each.optional]
        yield Case(function, required, function.equation(**published))
        for draw in range(draws):
            numbers = {each.name: _shaken(each, published[each.name], chance) for each in function.parameters}
            arguments = list(numbers.values())
            optional = [index for index, each in enumerate(function.parameters[:-1]) if each.optional]
            if draw and optional:
                skipped = function.parameters[optional[0]]
                numbers[skipped.name], arguments[optional[0]] = skipped.default, OMITTED
            yield Case(function, arguments, function.equation(**numbers))


def write_call(sheet, row, case):
    """Write the call in column A of an openpyxl sheet, and its arguments to the right."""
    column, references = 2, []
    for argument in case.arguments:
        values = [] if argument is OMITTED else argument if isinstance(argument, list) else [argument]
        for offset, value in enumerate(values):
            sheet.cell(row, column + offset, value)
        corners = dict.fromkeys([a1(row, column), a1(row, column + len(values) - 1)] if values else [])
        references.append(":".join(corners))
        column += len(values)
    sheet.cell(row, 1, f"={case.function.dotted_name}({','.join(references)})")


# What each host must answer beside these cells. A9 is blank. Numbers are hand calculations: the grid factor
# is 1.227, and D.1-16 is the lower of its argument and 482,936 / 4.
CELLS = {"A1": 10, "A2": 20, "A3": 0, "A4": "5", "A5": "=NA()", "B1": 2, "B2": 3, "C1": 5}
CELLS |= {"D1": 100_000, "D2": 200_000, "E1": 2008, "E2": 2009, "F1": 2009}
ONE_TONNE_OF_BARK = 0.75 * 0.046209812037329684 * 0.2 * 1.87 * 0.77 * 0.9 * 0.9 * 0.6 * 0.714 * 21
ANSWERS = {
    "XC.HEAP_EQ6(A1)": 12.27,
    "XC.HEAP_EQ6(A1,B1)": 20,
    "XC.HEAP_EQ7(A3)": 0,
    "SUM(XC.HEAP_EQ6(A1:A2,B1:B2))": 80,
    "SUM(XC.HEAP_EQ6(A1:B2,2))": 70,
    "SUM(XC.BARK_D1_16(D1:D2))": 220_734,
    "XC.BARK_D1_14(A1:A2,E1:E2,2008)": 10 * ONE_TONNE_OF_BARK,
    "XC.BARK_D1_14(A1:A2,E1:F1,2009)": (10 * 2 ** (-1 / 15) + 20) * ONE_TONNE_OF_BARK,
    "INDEX(XC.BARK_DECAY_TABLE(A1:A2,E1:E2),4,3)": (10 * 2 ** (-1 / 15) + 20) * ONE_TONNE_OF_BARK,
    "INDEX(XC.BARK_DECAY_TABLE(A1:A2,E1:E2),3,2)": 0,
    'XC.HEAP_PARAMETER("coal_ncv")': 21.6,
    'XC.BARK_PARAMETER("grid_factor",2009)': 0.557,
    'XC.HEAP_SOURCE("coal_ncv")': TABLE["XC_HEAP_SOURCE"].model.glossary["coal_ncv"].source,
    'XC.HEAP_PARAMETER("nothing")': "#N/A",
    'XC.BARK_PARAMETER("grid_factor")': "#VALUE!",
    'XC.BARK_PARAMETER("grid_factor",2010)': "#N/A",
    "XC.HEAP_EQ6(A9)": "#VALUE!",
    "XC.HEAP_EQ6(A1,A9)": "#VALUE!",
    "XC.HEAP_EQ6(A4)": "#VALUE!",
    "XC.HEAP_EQ6(A5)": "#N/A",
    "XC.HEAP_EQ6(-1)": "#NUM!",
    "XC.HEAP_EQ2(1,1.5)": "#NUM!",
    "XC.HEAP_EQ3(100,60,60)": "#NUM!",
    "XC.BARK_D1_6(1,0)": "#DIV/0!",
    "SUM(XC.HEAP_EQ6(A1:A4))": "#VALUE!",
    "SUM(XC.HEAP_EQ6(B1:B3))": "#VALUE!",
    "SUM(XC.HEAP_EQ6(A1:A3,B1:B2))": "#VALUE!",
    "SUM(XC.HEAP_EQ6(A1:A2,B1:C1))": "#VALUE!",
    "XC.BARK_D1_14(A1:A3,E1:E2,2009)": "#VALUE!",
    "XC.BARK_D1_14(B1:B3,E1:E3,2009)": "#VALUE!",
    "XC.BARK_D1_14(A1:A2,E1:E2,E1:E2)": "#VALUE!",
    "XC.BARK_D1_14(A1:A2,E1:E2,39814)": "#NUM!",
}


def approximately(answers):
    return {
        key: each if isinstance(each, str) else pytest.approx(each, rel=1e-9) for key, each in answers.items()
    }


def write_calls(book, all_cases, formulas):
    """Fill an openpyxl workbook: the cases on the sheet Cases, and the formulas in column H of Answers."""
    answers, calls = book.create_sheet("Answers"), book.create_sheet("Cases")
    for address, content in CELLS.items():
        answers[address] = content
    for row, formula in enumerate(formulas, 1):
        answers.cell(row, 8, f"={formula}")
    for row, case in enumerate(all_cases, 1):
        write_call(calls, row, case)
