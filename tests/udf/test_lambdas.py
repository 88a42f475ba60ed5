"""The LAMBDA names, calculated by IronCalc and by our own engine from a saved workbook."""

import re

import ironcalc
import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from tests.udf.cases import ANSWERS, EQUATIONS, OWN_MODEL, approximately, cases, write_calls
from xlcarbon.formula.calculator import Calculator
from xlcarbon.models.registry import load_model
from xlcarbon.udf.lambdas import lambdas
from xlcarbon.udf.registered import fixed_parameters
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import ErrorValue
from xlcarbon.workbook.reader import read_workbook

CASES = list(cases())


def saved(path, names, all_cases, formulas):
    book = openpyxl.Workbook()
    for each in names:
        book.defined_names[each.name] = DefinedName(each.name, attr_text=each.definition)
    write_calls(book, all_cases, formulas)
    book.save(path)
    return path


def with_ironcalc(path):
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    return lambda sheet, row, column: model.get_cell_value(1 if sheet == "Answers" else 2, row, column)


def with_xlcarbon(path):
    calculator = Calculator(read_workbook(path))

    def value(*cell):
        found = calculator.value(Cell(*cell))
        assert not calculator.unchecked
        return str(found) if isinstance(found, ErrorValue) else found

    return value


@pytest.fixture(scope="module", params=[with_ironcalc, with_xlcarbon])
def value(request, tmp_path_factory):
    return request.param(saved(tmp_path_factory.mktemp("lambda") / "all.xlsx", lambdas(), CASES, ANSWERS))


def test_every_lambda_equals_python(value):
    assert {each.function.name for each in lambdas()} >= {function.name for function in EQUATIONS}
    for row, case in enumerate(CASES, 1):
        assert value("Cases", row, 1) == pytest.approx(case.expected, rel=1e-9), case.function.name


def test_ranges_defaults_and_errors(value):
    found = {formula: value("Answers", row, 8) for row, formula in enumerate(ANSWERS, 1)}
    assert found == approximately(ANSWERS)


def test_every_lookup_and_table_equals_python(tmp_path):
    expected = {}
    for function in (each.function for each in lambdas() if not each.function.equation):
        if function.name.endswith("DECAY_TABLE"):
            for row, cells in enumerate(function([10, 20], [2008, 2009]), 1):
                table = f"{function.dotted_name}(A1:A2,E1:F1)"
                expected |= {f"INDEX({table},{row},{column})": each for column, each in enumerate(cells, 1)}
            continue
        year = [2009] if function.name.endswith("PARAMETER") else []
        for quantity in fixed_parameters(function.model):
            arguments = ",".join([f'"{quantity.name}"', *map(str, year)])
            expected[f"{function.dotted_name}({arguments})"] = function(quantity.name, *year)
    value = with_ironcalc(saved(tmp_path / "others.xlsx", lambdas(), [], expected))
    assert {formula: value("Answers", row, 8) for row, formula in enumerate(expected, 1)} == approximately(
        expected
    )


def test_a_model_of_ones_own(tmp_path):
    (tmp_path / "own.py").write_text(OWN_MODEL, encoding="utf-8")
    names = lambdas([load_model(tmp_path / "own.py")])
    formulas = ["SUM(XC.MY_FLARE_EQ1(A1:A3))", 'XC.MY_FLARE_SOURCE("type")']
    value = with_ironcalc(saved(tmp_path / "own.xlsx", names, [], formulas))
    # Of 10, 20 and 0, only 20 passes the threshold of 10, and half of that counts.
    assert [value("Answers", row, 8) for row in (1, 2)] == [5, '=HYPERLINK("x")']


def test_the_stored_form_has_the_prefixes_that_excel_needs():
    """IronCalc forgives a missing prefix; Excel refuses the file."""
    old_functions = "IF AND ISNUMBER COUNT SUM SUMPRODUCT ROWS COLUMNS MIN MAX TRANSPOSE EXP LN"
    new_functions = "LAMBDA LET ISOMITTED SWITCH VSTACK HSTACK BYCOL"
    allowed = {*old_functions.split(), *(f"_xlfn.{name}" for name in new_functions.split())}
    for each in lambdas():
        code = re.sub(r'"[^"]*"|#[A-Z/0]+!?', "", each.definition)
        words = set(re.findall(r"(?<![\w.])[A-Za-z_][\w.]*", code))
        assert all(re.fullmatch(r"_xl(pm|op)\.\w+", word) for word in words - allowed), each.name
        assert len(each.definition) <= 8192
        assert len(each.function.description) <= 255
