"""Parsing, printing and the detection of copies."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlcarbon.formula import syntax as s
from xlcarbon.formula.parser import FormulaSyntaxError, parse
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.shapes import shape_key
from xlcarbon.workbook.model import ErrorValue

SEEDED = settings(derandomize=True, max_examples=250, deadline=None, database=None)


@pytest.mark.parametrize(
    "text",
    [
        "-2^2+A1%*(B$2+$C3)",
        '"say ""hi"""&1E-05',
        "SUM('It''s'!$A$1:B2,Jan:Dec!A:A,(A1,B2),1:$3)",
        "[1]Sheet1!A1+'[2]a b'!Rate+[1]!Macro(1)",
        "Fuels[[#This Row],[t '[wet']]]+Fuels[CO2]+Fuels[]+Fuels[[#Headers],[#Data],[a]:[b]]",
        "_xlfn.LAMBDA(_xlpm.x,_xlpm.x+1)(2)",
        'IF(A1,,{1,-2;"a",#N/A})',
        "A1:INDEX(B:B,3) C1:D4",
        "S!A1:S!B2",
        "LOG10(A1)+ZZZ1+Выбросы+t°C",
        "(A1-B1)",
    ],
)
def test_stored_text_is_printed_back_as_it_was(text):
    assert to_text(parse(text, 5, 5), 5, 5) == text


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("= sum( a1 ,\n 2 ) ", "sum(A1,2)"),
        ("Sheet1!#REF!+#REF!A1:B2+'a b'!#ref!+#REF!#REF!", "#REF!+#REF!+#REF!+#REF!"),
        ("[@Tonnes]", "[[#This Row],[Tonnes]]"),
        ("@A1:A3+B1#", "_xlfn.SINGLE(A1:A3)+_xlfn.ANCHORARRAY(B1)"),
        ("((1))+true", "1+TRUE"),
    ],
)
def test_other_spellings(text, printed):
    assert to_text(parse(text, 1, 1), 1, 1) == printed


def test_a_tree_printed_elsewhere_is_the_formula_copied_there():
    assert to_text(parse("A1+$A1+A$1+SUM(A:A,$1:1)", 2, 2), 4, 3) == "B3+$A3+B$1+SUM(B:B,$1:3)"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "1+",
        "(1",
        "1)",
        '"open',
        "'S!A1",
        "SUM(1;2)",
        "{1,2;3}",
        "{A1}",
        "T[[a]",
        "S!",
        "1E999",
        "$",
        "A1$",
    ],
)
def test_what_is_no_formula_is_refused(text):
    with pytest.raises(FormulaSyntaxError):
        parse(text, 1, 1)


def test_a_sum_of_thousands_of_terms_needs_no_recursion():
    text = "+".join(["A1"] * 4000)
    tree = parse(text, 1, 2)
    assert to_text(tree, 1, 2) == text
    assert {tree} == {s.transform(tree, lambda node: node)}
    assert sum(1 for _ in s.walk(tree)) == 7999


words = st.text("aZ1 '#[]@,é", min_size=1, max_size=4)
prefixes = st.just(s.NO_PREFIX) | st.builds(
    s.Prefix,
    st.sampled_from(["S", "a b", "it's", "A1", "2008", "R1C1"]),
    st.sampled_from([None, "End"]),
    st.sampled_from([None, "1"]),
)
axes = st.builds(s.Axis, st.integers(1, 30), st.booleans())
constants = st.one_of(
    st.builds(s.Number, st.floats(0, 1e300).map(abs)),
    st.builds(s.Text, st.text("a\"',( ", max_size=4)),
    st.builds(s.Logical, st.booleans()),
    st.builds(s.Error, st.sampled_from(ErrorValue)),
)
references = st.one_of(
    st.builds(s.CellRef, axes, axes, prefixes),
    st.builds(s.RangeRef, axes, axes, axes, axes, prefixes),
    st.builds(s.RangeRef, st.none(), axes, st.none(), axes, prefixes),
    st.builds(s.RangeRef, axes, st.none(), axes, st.none(), prefixes),
    st.builds(s.Name, st.sampled_from(["Rate", "EF.CO2", "tax", "_x1"]), prefixes),
    st.builds(
        s.TableRef, st.sampled_from([None, "T"]), st.sampled_from([(), ("#All",)]), words, st.none() | words
    ),
)
trees = st.recursive(
    constants
    | references
    | st.builds(s.Binary, st.sampled_from(s.REFERENCE_OPERATORS), references, references),
    lambda inner: st.one_of(
        st.builds(s.Unary, st.sampled_from("+-%"), inner),
        st.builds(s.Binary, st.sampled_from([*"+-*/^&", *s.COMPARISONS]), inner, inner, st.booleans()),
        st.builds(s.Call, st.sampled_from(["SUM", "LOG10"]), st.tuples(inner, inner | st.just(s.Missing()))),
    ),
    max_leaves=8,
)


@SEEDED
@given(trees)
def test_print_then_parse_gives_the_same_tree(tree):
    assert parse(to_text(tree, 7, 3), 7, 3) == tree


@SEEDED
@given(trees)
def test_copies_have_the_same_key_and_the_same_text_elsewhere_only_if_it_is_a_copy(tree):
    text = to_text(tree, 7, 3)
    assert shape_key(text, 7, 3) == shape_key(to_text(tree, 40, 29), 40, 29)
    assert (shape_key(text, 7, 3) == shape_key(text, 8, 4)) == (parse(text, 8, 4) == tree)
