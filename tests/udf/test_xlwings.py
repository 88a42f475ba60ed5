"""Classic xlwings with only COM faked, and our VBA wrappers against the ones that xlwings generates."""

import datetime
import pickle
import re
import subprocess
import sys
import tomllib
from decimal import Decimal
from importlib import import_module
from pathlib import Path

import pytest

from tests.support import ROOT, xlcarbon
from tests.udf.cases import OWN_MODEL, TABLE, cases
from xlcarbon.udf import OMITTED
from xlcarbon.workbook.address import parse_a1

# How COM passes an omitted argument, #N/A and #SPILL!.
MISSING, NOT_AVAILABLE, SPILL = -2147352572, -2146826246, -2146826243
CASES = list(cases())
HEAP_TABLE = [
    [None, "sorted_fraction", "electricity", "diesel"],
    [datetime.datetime(2012, 7, 1), 0.0, 10.0, 0.0],
]
# A list is a reference to cells. Numbers are hand calculations with the grid factor 1.227.
ANSWERS = [
    ("XC_HEAP_EQ6", [10.0, MISSING], 12.27),
    ("XC_HEAP_EQ6", [[[Decimal(10)]], [[2.0]]], 20),
    ("XC_HEAP_EQ6", [[[1.0], [2.0]], 3.0], [[3], [6]]),
    ("XC_HEAP_EQ6", [((1.0, 2.0),), 3.0], [3, 6]),
    ("XC_HEAP_EQ6", [[[None]], MISSING], "FunctionError: #VALUE! electricity is blank"),
    ("XC_HEAP_EQ6", [1.0, [[None]]], "FunctionError: #VALUE! grid_factor is blank"),
    ("XC_HEAP_EQ6", [[["5"]], MISSING], "FunctionError: #VALUE! electricity is the text"),
    ("XC_HEAP_EQ6", [1.0, [[NOT_AVAILABLE]]], "FunctionError: #N/A grid_factor is the error"),
    ("XC_HEAP_EQ5", [[[SPILL]], 1.0], "FunctionError: #SPILL! electricity_emissions is the error"),
    ("XC_HEAP_EQ6", [-1.0, MISSING], "FunctionError: #NUM! electricity: -1 MWh is out of range"),
    ("XC_HEAP_MODEL", [HEAP_TABLE, "ER_y"], -12.27),
    ("XC_BARK_MODEL", [HEAP_TABLE, MISSING], "FunctionError: #N/A 'sorted_fraction' is no quantity of bark"),
    ("XC_BOILER_MODEL", [HEAP_TABLE, MISSING], "FunctionError: #N/A 'sorted_fraction' is no quantity"),
    ("XC_BARK_DECAY_TABLE", [0.0, 2008.0, *[MISSING] * 11], [["Year", 2008], [2008, 0], ["Total", 0]]),
    ("XC_BOILER_DECAY_TABLE", [0.0, 2008.0, *[MISSING] * 10], [["Year", 2008], [2008, 0], ["Total", 0]]),
    *((name, ["GWP_CH4", MISSING], 21) for name in TABLE if name.endswith("PARAMETER")),
    *((name, ["GWP_CH4"], TABLE[name]("methane_gwp")) for name in TABLE if name.endswith("SOURCE")),
    ("XC_WHY", ["XC_HEAP_EQ2", 1.0, MISSING, None], "#VALUE! coal_ncv is blank"),
]


def as_com(case):
    passed = [
        MISSING if each is OMITTED else [each if isinstance(each, list) else [each]]
        for each in case.arguments
    ]
    return case.function.name, passed + [MISSING] * (len(case.function.parameters) - len(passed))


def in_fake_excel(folder, calls):
    program = Path(__file__).with_name("fake_excel.py")
    done = subprocess.run(
        [sys.executable, program], input=pickle.dumps((str(folder), calls)), capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    return pickle.loads(done.stdout)


@pytest.fixture(scope="module")
def excel():
    return in_fake_excel(ROOT / "udf", [*map(as_com, CASES), *(answer[:2] for answer in ANSWERS)])


def declarations(vba):
    joined = re.sub(r" _\r?\n\s*", " ", vba)
    return dict(re.findall(r"^(?:Public )?Function (XC_\w+)\((.*)\)", joined, re.MULTILINE))


def test_every_function_answers_through_xlwings(excel):
    results = excel[2]
    assert {case.function.name for case in CASES} | {name for name, _, _ in ANSWERS} == set(TABLE)
    for case, found in zip(CASES, results, strict=False):
        assert found == pytest.approx(case.expected, rel=1e-12), case.function.name
    for (name, _, expected), found in zip(ANSWERS, results[len(CASES) :], strict=True):
        if isinstance(expected, str):
            assert expected in found, name
        else:
            assert found == (expected if isinstance(expected, list) else pytest.approx(expected)), name


def test_the_function_wizard_gets_category_description_and_units(excel):
    options = excel[1]
    assert len(options) == len(TABLE)
    for name, function in TABLE.items():
        told = options[f"'book.xlsm'!{name}"]
        assert (told["Category"], told["Description"]) == (function.category, function.description)
        assert told["ArgumentDescriptions"] == [parameter.help for parameter in function.parameters]
    assert options["'book.xlsm'!XC_HEAP_EQ6"]["ArgumentDescriptions"][0].startswith("[MWh] EC_PJ,y")


def test_our_wrappers_declare_what_xlwings_would(excel):
    ours = declarations((ROOT / "udf" / "xlcarbon.bas").read_text(encoding="ascii"))
    assert ours.pop("XC_WHY_CELL") == "cell"
    assert ours == declarations(excel[0])


def test_names_and_lengths_are_within_the_limits_of_excel_and_vba(excel):
    declared = declarations(excel[0])
    assert len({name.lower() for name in declared}) == len(TABLE)
    for name, listed in declared.items():
        arguments = [each.split()[-1].removesuffix("()") for each in listed.split(", ")]
        assert len({each.lower() for each in arguments}) == len(arguments) <= 60
        assert len("".join(arguments)) + len(arguments) <= 254
        for word in (name, *arguments):
            assert re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,254}", word)
            assert parse_a1(word) is None
    source = (ROOT / "udf" / "xlcarbon.bas").read_bytes().decode("ascii")
    assert max(map(len, source.split("\r\n"))) <= 1023
    assert not re.search(r"(.* _\r\n){25}", source), "VBA allows 24 continuation lines"


def test_a_model_of_ones_own(tmp_path):
    (tmp_path / "own.py").write_text(OWN_MODEL, encoding="utf-8")
    assert (
        xlcarbon("udf", "export", "xlwings", "--model", tmp_path / "own.py", "-o", tmp_path / "out").exit_code
        == 0
    )
    vba, _, results = in_fake_excel(tmp_path / "out", [("XC_MY_FLARE_EQ1", [30.0, MISSING, 0.25])])
    assert declarations(vba)["XC_MY_FLARE_EQ1"] == "CO2_value, Optional type_value, Optional caller_value"
    # (30 - 10) * 0.25
    assert results == [5]


def test_the_lite_entry_point_holds_every_function():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    module = import_module(project["entry-points"]["xlwings_lite"]["xlcarbon"])
    assert {name for name in vars(module) if name.startswith("XC_")} == set(TABLE)
