"""Expected texts and values are worked by hand."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest

from xlcarbon.equations import (
    History,
    Model,
    ModelError,
    Year,
    Years,
    calculated,
    equation,
    exp,
    ln,
    maximum,
    minimum,
    monitored,
)
from xlcarbon.equations.expression import branches, evaluate
from xlcarbon.equations.mathml import equation_mathml, symbol_mathml
from xlcarbon.equations.render import number_texts, to_formula, to_text
from xlcarbon.models.registry import built_in_models

CELLS = {"a": "A1", "b": "B1", "c": "C1"}


@equation("1")
def delayed(waste: History, years: Years, year: Year) -> float:
    return sum((x < year) * mass * exp(x - year) for mass, x in zip(waste, years, strict=True))


@pytest.mark.parametrize(
    ("function", "formula"),
    [
        (lambda a, b, c: a - (b - c), "A1-(B1-C1)"),
        (lambda a, b, c: a - b - c, "A1-B1-C1"),
        (lambda a, b, c: a / (b * c), "A1/(B1*C1)"),
        (lambda a, b, c: -(a**2), "-(A1^2)"),
        (lambda a, b, c: (-a) ** 2, "(-A1)^2"),
        (lambda a, b, c: a**b**c, "A1^(B1^C1)"),
        (lambda a, b, c: a * -2 + 1e-7, "A1*(-2)+1E-07"),
        (lambda a, b, c: (a == b) * c, "(A1=B1)*C1"),
        (lambda a, b, c: sum([a, b]) * c, "(A1+B1)*C1"),
        (lambda a, b, c: ln(2) / maximum(a, b), "LN(2)/MAX(A1,B1)"),
    ],
)
def test_cell_formulas(function, formula):
    declared = equation()(function)
    assert to_formula(declared.expression, CELLS) == formula
    assert evaluate(declared.expression, {"a": 3, "b": 2, "c": 4}) == pytest.approx(function(3, 2, 4))


def test_a_series_as_ranges_and_as_numbers():
    ranges = {"waste": "B1:B2", "years": "A1:A2", "year": "C1"}
    assert to_formula(delayed.expression, ranges) == "SUMPRODUCT((A1:A2<C1)*B1:B2*EXP(A1:A2-C1))"
    numbers = number_texts({"waste": [-5, 7], "years": [1, 2], "year": 2})
    assert to_text(delayed.expression, numbers) == "((1 < 2) × (-5) × exp(1 - 2) + (2 < 2) × 7 × exp(2 - 2))"


def test_a_history_with_a_delay_takes_the_earlier_years():
    glossary = [monitored("waste", "W_y", "Waste", "t"), calculated("delayed", "D_y", "Decay", "t")]
    model = Model("delay", "Delay", glossary, [delayed], reductions="delayed")
    calculation = model.calculate({"waste": {2000: 10, 2001: 20, 2002: 30}}, periods=[2001, 2002])
    assert list(calculation["delayed"].values()) == pytest.approx([10 / math.e, 10 / math.e**2 + 20 / math.e])


def test_branches_and_arrays():
    capped = equation()(lambda a, b: 2 * minimum(a / 4, b, exp(a)))
    [found] = branches(capped.expression)
    assert [to_formula(branch, CELLS) for branch in found] == ["A1/4", "B1", "EXP(A1)"]
    assert capped(np.array([4.0, 40.0]), 3).tolist() == [2, 6]


def test_a_series_can_only_be_added_up():
    def last(waste: History) -> float:
        return next(iter(waste))

    def capped(waste: History) -> float:
        return sum(minimum(each, 1) for each in waste)

    for function, message in ((last, "must be added up"), (capped, "cannot take an element")):
        with pytest.raises(ModelError, match=message):
            _ = equation()(function).expression


def test_mathml_is_well_formed_and_escaped():
    for model in built_in_models():
        assert {ElementTree.fromstring(equation_mathml(model, each)).tag for each in model.equations} == {
            "math"
        }
    assert symbol_mathml("N^E_<p>") == "<msubsup><mi>N</mi><mtext>&lt;p&gt;</mtext><mtext>E</mtext></msubsup>"
