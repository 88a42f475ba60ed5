"""The host-neutral functions. Expected numbers are hand calculations or printed figures, as noted."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.udf.cases import EQUATIONS, ONE_TONNE_OF_BARK, OWN_MODEL, TABLE, cases
from xlcarbon.models.registry import load_model
from xlcarbon.udf import OMITTED, FunctionError, find_function, function_table
from xlcarbon.udf.identifiers import identifiers

HEAP_DATA = [
    ["Month", "FR_Coal,y", "ARock,y", "fraction_moisture", "ec_pj,y", "diesel"],
    ["2012-07", 71722.1, 17.0, 8.0, 83.1, 39.1],
    # 1 August 2012, as a date cell arrives.
    [41122.0, 66023.6, 17.0, 8.0, 77.4, 35.0],
]


def signature(function):
    names = (f"[{each.name}]" if each.optional else each.name for each in function.parameters)
    return f"{function.name}({', '.join(names)})"


def refusal(name, *arguments):
    with pytest.raises(FunctionError) as caught:
        TABLE[name](*arguments)
    return str(caught.value)


def test_names_and_argument_order_never_change():
    """Workbooks depend on them. Add a line for a new function; never edit one."""
    frozen = Path(__file__).with_name("signatures.txt").read_text().splitlines()
    assert sorted(map(signature, TABLE.values())) == sorted(frozen)


def test_all_78_printed_numbers_are_functions():
    counts = {
        "HEAP_EQ": 11,
        "BARK_D1_": 23,
        "BARK_A1_": 4,
        "BOILER_B1_": 18,
        "BOILER_D1_": 19,
        "BOILER_E4_": 3,
    }
    names = {f"XC_{start}{number}" for start, count in counts.items() for number in range(1, count + 1)}
    assert len(names) == 78
    assert names <= set(TABLE)


def test_every_function_equals_its_equation():
    for case in cases():
        assert case.function(*case.arguments) == pytest.approx(case.expected, rel=1e-12), case.function.name


def test_a_printed_figure():
    # Heap Table 2 prints 177,529 t for July's 103,644.6 t of coal.
    assert round(TABLE["XC_HEAP_EQ2"](103_644.6)) == 177_529


def test_every_argument_states_its_unit():
    for function in EQUATIONS:
        for parameter in function.parameters:
            unit = parameter.quantity.unit
            assert parameter.help.startswith(("[no unit]", "[year]") if unit == "-" else f"[{unit}]")


def test_ranges_give_a_range_of_their_shape():
    assert TABLE["XC_HEAP_EQ6"]([[1.0], [2.0]], 3.0) == [[3], [6]]
    assert TABLE["XC_HEAP_EQ6"]([[1.0, 2.0]], [[3.0, 4.0]]) == [[3, 8]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([None], "#VALUE! electricity is blank"),
        ([""], "#VALUE! electricity is blank"),
        ([], "#VALUE! electricity is missing"),
        ([OMITTED, 1.0], "#VALUE! electricity is missing"),
        ([1.0, None], "#VALUE! grid_factor is blank"),
        (["5"], "#VALUE! electricity is the text '5', not a number"),
        ([True], "#VALUE! electricity is TRUE, not a number"),
        (["#REF!"], "#REF! electricity is the error #REF!"),
        ([float("nan")], "#NUM! electricity is not a finite number"),
        ([-1.0], "#NUM! electricity: -1 MWh is out of range; it must be 0 or more"),
        ([1e308, 1e308], "#NUM! Eq. 6 has no real, finite result"),
        ([[[1.0], [None]]], "#VALUE! electricity (row 2, column 1) is blank"),
        ([[[1.0, 2.0]], [[1.0], [2.0]]], "#VALUE! the ranges differ in size: electricity is 1 x 2, grid"),
        ([[]], "#VALUE! a range is empty"),
        ([1.0, 2.0, 3.0], "#VALUE! XC_HEAP_EQ6 takes at most 2 arguments"),
    ],
)
def test_bad_arguments_give_an_error_and_a_reason(arguments, message):
    assert refusal("XC_HEAP_EQ6", *arguments).startswith(message)
    assert TABLE["XC_WHY"]("xc.heap_eq6", *arguments).startswith(message)


def test_no_function_takes_a_blank_for_a_number():
    for case in cases(draws=1):
        for index, argument in enumerate(case.arguments):
            blank = [*argument[:-1], None] if isinstance(argument, list) else None
            arguments = [*case.arguments[:index], blank, *case.arguments[index + 1 :]]
            assert refusal(case.function.name, *arguments).endswith("is blank")


def test_why_says_ok_and_suggests_a_name():
    assert TABLE["XC_WHY"]("XC_HEAP_EQ6", 1.0) == "OK"
    assert "did you mean XC_HEAP_EQ6" in TABLE["XC_WHY"]("XC_HEAP_EQQ6")


def test_parameters_by_symbol():
    assert TABLE["XC_HEAP_PARAMETER"]("ncv coal") == 21.6
    assert TABLE["XC_BOILER_PARAMETER"]("waste_moisture") == 0
    assert "did you mean coal_ncv" in refusal("XC_HEAP_PARAMETER", "coal_nvc")


def test_decay_table():
    table = TABLE["XC_BARK_DECAY_TABLE"]([[10.0], [20.0]], [[2008.0, 2009.0]])
    first, second = 10 * ONE_TONNE_OF_BARK, 20 * ONE_TONNE_OF_BARK
    later = first * 2 ** (-1 / 15)
    expected = [
        ["Year", 2008, 2009],
        [2008, first, later],
        [2009, 0, second],
        ["Total", first, later + second],
    ]
    assert table == [pytest.approx(row) for row in expected]


def test_whole_model_down_and_across():
    published = load_model("heap").calculate()["reductions"]
    july, august = list(published.values())[:2]
    assert TABLE["XC_HEAP_MODEL"](HEAP_DATA, "ER_y") == [[july], [august]]
    across = TABLE["XC_HEAP_MODEL"]([list(column) for column in zip(*HEAP_DATA, strict=True)])
    assert across[0] == ["Quantity", "Symbol", "Unit", "Equation", "2012-07", "2012-08", "Total"]
    assert across[-1] == ["reductions", "ER_y", "tCO2e", "Eq. 11", july, august, july + august]


def test_whole_model_takes_years_and_months_in_one_table():
    published = load_model("boiler").published
    periods = sorted({period for values in published.values() for period in values})
    table = [["", *map(str, periods)]]
    table += [[name, *map(values.get, periods)] for name, values in published.items()]
    # Table E.4-1 of the design document.
    assert [round(each) for each in TABLE["XC_BOILER_MODEL"](table, "reductions")[0]] == [
        7936,
        27964,
        29765,
        31485,
        33127,
    ]


@pytest.mark.parametrize(
    ("row", "column", "content", "message"),
    [
        (1, 2, None, "#VALUE! fraction_ash in 2012-07 is blank"),
        (2, 5, -1.0, "#NUM! diesel in 2012-08: -1 t is out of range"),
        (2, 0, "Jul 2012", "#VALUE! the table has 2012-07 twice"),
        (2, 0, "soon", "#VALUE! the heading 'soon' is not a period"),
        (1, 0, "soon", "#VALUE! the heading 'soon' is not a period"),
        (0, 5, "deisel", "#N/A 'deisel' is no quantity of heap; did you mean diesel?"),
        (0, 5, "electricity", "#VALUE! the table has electricity twice"),
        (0, 5, "coal_ncv", "#NUM! diesel (FC_PJ,Diesel,y) is missing for 2012-07"),
    ],
)
def test_whole_model_refuses_a_bad_table(row, column, content, message):
    table = [list(each) for each in HEAP_DATA]
    table[row][column] = content
    assert refusal("XC_HEAP_MODEL", table).startswith(message)


def test_whole_model_refuses_another_unit():
    table = [["Quantity", "Unit", "2012-07"], ["electricity", "kWh", 83_100.0]]
    assert refusal("XC_HEAP_MODEL", table) == "#VALUE! electricity must be in MWh, not kWh"


def test_finding_a_function_as_each_host_saves_it(tmp_path):
    for name in ("xc_heap_eq2", "XC.HEAP_EQ2", "_xldudf_XC_HEAP_EQ2"):
        assert find_function(name).name == "XC_HEAP_EQ2"
    assert find_function("XC_HEAP_EQ12") is None
    (tmp_path / "own.py").write_text(OWN_MODEL, encoding="utf-8")
    own = load_model(tmp_path / "own.py")
    # (30 - 10) * 0.5
    assert find_function("XC_MY_FLARE_EQ1", [own])(30.0) == 10
    assert "XC_MY_FLARE_DECAY_TABLE" in function_table([own])


def test_names_that_a_host_would_refuse_are_changed():
    names = ["CO2", "type", "caller", "r", "rate", "Rate", "ρ", "_x", "xc_cells"]
    assert identifiers(names) == [
        *("CO2_value", "type_value", "caller_value", "r_value"),
        *("rate", "Rate_2", "value", "x", "the_xc_cells"),
    ]


def test_importing_the_functions_loads_only_the_standard_library():
    code = (
        "import sys, xlcarbon.udf.lite as functions; assert functions.XC_HEAP_EQ6(2.0, 3.0) == 6;"
        "print(*{'pandas', 'formulas', 'numpy', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""
