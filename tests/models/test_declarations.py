"""What must hold of every built-in model. The equation numbers are those printed in the documents."""

import subprocess
import sys

import pytest

from tests.support import ROOT, xlcarbon
from xlcarbon.equations.expression import evaluate
from xlcarbon.equations.quantity import Axis, Role
from xlcarbon.equations.units import parse_unit
from xlcarbon.equations.vocabulary import Vocabulary
from xlcarbon.models.registry import load_model

SECTIONS = {
    "heap": {"Eq. ": 11},
    "bark": {"D.1-": 23, "A.1-": 4},
    "boiler": {"B.1-": 18, "D.1-": 19, "E.4-": 3},
}


@pytest.fixture(params=SECTIONS)
def model(request):
    return load_model(request.param)


def test_no_equation_number_is_missing_or_repeated(model):
    printed = [f"{section}{n}" for section, count in SECTIONS[model.id].items() for n in range(1, count + 1)]
    assert sorted(number for each in model.equations for number in each.numbers) == sorted(printed)


def test_excel_names():
    names = [("heap", "eq 2"), ("bark", "D.1-14"), ("bark", "A.1-1"), ("boiler", "D.1-6")]
    assert [load_model(id).excel_names(load_model(id).equation(number)) for id, number in names] == [
        ("XC_HEAP_EQ2",),
        ("XC_BARK_D1_14",),
        ("XC_BARK_A1_1",),
        ("XC_BOILER_B1_13", "XC_BOILER_D1_6"),
    ]


def test_measured_arguments_come_before_parameters(model):
    for equation in model.equations:
        constant = [
            bool(each.quantity) and model.glossary[each.name].axis is Axis.CONSTANT
            for each in equation.arguments
        ]
        assert constant == sorted(constant), equation


def test_each_tree_agrees_with_its_function(model):
    for equation in model.equations:
        given = {
            each.name: [7.0 + at, 9.0] if each.is_series else 11.0 + at
            for at, each in enumerate(equation.arguments)
        }
        assert evaluate(equation.expression, given) == pytest.approx(equation(**given), rel=1e-12), equation


def test_the_glossary_is_complete_and_unambiguous(model):
    vocabulary = Vocabulary(model.glossary.values())
    for quantity in model.glossary.values():
        assert parse_unit(quantity.unit), quantity
        assert quantity.source or quantity.role is not Role.FIXED, quantity
        for text in (quantity.name.upper(), quantity.symbol.lower(), quantity.description):
            assert vocabulary.find(text) == [quantity]
        assert all(quantity in vocabulary.find(alias) for alias in quantity.aliases), quantity


def test_the_reference_page_is_current(model):
    page = ROOT / "docs" / "models" / f"{model.id}.md"
    fresh = xlcarbon("functions", model.id, "--markdown").stdout
    assert page.read_text(encoding="utf-8") == fresh, (
        f"run: xlcarbon functions {model.id} --markdown > {page}"
    )


def test_the_models_run_on_the_standard_library_alone():
    code = (
        "from xlcarbon.models.registry import load_model; print(int(load_model('bark').calculate().total()))"
    )
    done = subprocess.run(
        [sys.executable, "-S", "-c", code], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.stdout.strip() == "238311", done.stderr
