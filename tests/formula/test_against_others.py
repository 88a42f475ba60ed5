"""Agreement with the `formulas` package on generated formulas, and with what Excel saved in real files."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formula.support import result
from tests.support import shared
from xlcarbon.formula.calculator import Calculator, same_value
from xlcarbon.workbook.reader import read_workbook

TEMPLATES = (
    *("({}+{})", "({}-{})", "({}*{})", "({}/{})", "(-{}%+{})", "IF({}<{},2,3)", "IFERROR({},{})"),
    *("MAX({},{})", "MIN({},{})", "SUM({},{})", "AVERAGE({},{})", "(SQRT(ABS({}))+{})", "ATAN({}*{})"),
    *("SUMPRODUCT({{1,2}}*{},{{3,4}})*{}", "CHOOSE(2,{},{})", "VLOOKUP({},{{-9,1;0,2;3,5}},2)*{}"),
)
expressions = st.recursive(
    st.integers(0, 40).map(lambda quarters: str(quarters / 4)),
    lambda inner: st.builds(str.format, st.sampled_from(TEMPLATES), inner, inner),
    max_leaves=7,
)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(expressions)
def test_agreement_with_formulas(expression):
    import formulas

    theirs = np.asarray(formulas.Parser().ast(f"={expression}")[1].compile()(), dtype=object).item()
    ours = result(f"={expression}")
    assert ours == (str(theirs) if isinstance(theirs, str) else pytest.approx(float(theirs), abs=1e-12))


@pytest.mark.parametrize(
    "name",
    [
        "real/ipcc2006_waste_model.xls",
        "real/epa_wastewater_module.xlsx",
        "real/fast_ghg_livestock.xlsx",
        "real/ipcc2019_manure_mcf.xlsx",
        "conformance/poi__FormulaEvalTestData_Copy.xlsx",
        "conformance/poi__NumberFormatTests.xlsx",
        "conformance/poi__ElapsedFormatTests.xlsx",
        "conformance/poi__FormatConditionTests.xlsx",
        "conformance/ironcalc__calc_test_no_export__tables.xlsx",
        "conformance/ironcalc__calc_tests__STATISTICAL__COUNTIF.xlsx",
        "conformance/ironcalc__calc_tests__LOOKUP_AND_REFERENCE__XLOOKUP.xlsx",
        "conformance/ironcalc__calc_tests__FINANCIAL__accrint_cases.xlsx",
        "conformance/ironcalc__docs__TAN.xlsx",
        "conformance/xlcalculator__VDB.xlsx",
    ],
)
def test_every_result_equals_the_one_that_excel_saved(name):
    book = read_workbook(shared(f"corpus/{name}"))
    calculator = Calculator(book)
    results = calculator.calculate_all()
    assert results
    assert not calculator.unchecked
    differing = [cell for cell, value in results.items() if not same_value(book.value(cell), value)]
    assert not [str(cell) for cell in differing if cell not in calculator.volatile]
