"""Tracing cells of workbooks of no known model. Expected values are worked out by hand."""

import json

import click
import pytest

from tests.support import book_of
from xlcarbon.audit.explain.tree import MAX_DEPTH, USUAL_DEPTH, USUAL_NODES
from xlcarbon.audit.explain.workbook import explain_cell
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.report.explain_json import explain_json
from xlcarbon.report.explain_text import explain_lines
from xlcarbon.workbook.address import Area
from xlcarbon.workbook.model import ExternalBook, Formula, Iteration, Table


def explain(book, target, **options):
    book = book_of({"S": book}) if isinstance(book, dict) else book
    return explain_cell(Calculator(book), None, target, **options)


def text(explanation):
    return click.unstyle("\n".join(explain_lines(explanation, 120)))


def nodes(node):
    return [node, *(each for child in node.inputs for each in nodes(child))]


def test_a_tree_with_labels_and_substituted_numbers():
    cells = {
        "B1": "2009",
        "A2": "Coal",
        "B2": 100,
        "A3": "Factor",
        "B3": -2.5,
        "A4": "CO2",
        "B4": "=B2*B3+B2",
    }
    assert text(explain(cells, "B4")).splitlines()[1:] == [
        "Formulas behind it: 0; other cells: 2",
        "",
        'S!B4 = -150  "CO2", under "2009"',
        "│  =B2*B3+B2  = 100*(-2.5)+100",
        '├─ S!B2 = 100  "Coal", under "2009"',
        '└─ S!B3 = -2.5  "Factor", under "2009"',
    ]


@pytest.mark.parametrize(
    ("formula", "substituted"),
    [
        ('IF(A1>1, A2, "A1")', 'IF(2>1, "a""b", "A1")'),
        ("A3+A1%", "blank+2%"),
        ("SUM(A1:B2)", 'SUM({2, -3; "a""b", blank})'),
        ("ROW(A1)+OFFSET(A1,A1,0)", "ROW(A1)+OFFSET(A1,2,0)"),
        ("SUM(A1:INDEX(A1:A9,A1))", "SUM(A1:INDEX(A1:A9,2))"),
        ("SUM(A1:B1 A1:A2)", None),
        ("1+2", None),
    ],
)
def test_only_values_are_substituted(formula, substituted):
    cells = {"A1": 2, "B1": -3, "A2": 'a"b', "D9": f"={formula}"}
    assert explain(cells, "D9").tree.substituted == substituted


def test_a_figure_stands_in_full_once_and_nearest_to_the_root():
    cells = {"A1": 1, "A2": "=A1*2", "A3": "=A2+1", "A4": "=A3+A2"}
    found = explain(cells, "A4")
    assert [(node.name, node.shown) for node in nodes(found.tree)] == [
        ("S!A4", "full"),
        ("S!A3", "full"),
        ("S!A2", "repeat"),
        ("S!A2", "full"),
        ("S!A1", "full"),
    ]
    assert "S!A2 = 2  (see below)" in text(found)


def test_a_lattice_does_not_explode():
    cells = {"A1": 1, "B1": 1}
    for row in range(2, 61):
        cells |= {f"A{row}": f"=B{row - 1}+A{row - 1}*1", f"B{row}": f"=A{row - 1}+B{row - 1}*1"}
    found = explain(cells, "A60", depth=MAX_DEPTH, everything=True)
    assert found.tree.value == 2**59 and len(nodes(found.tree)) < 240


def test_a_large_range_is_summarised_by_one_copy_of_each_formula():
    cells = {f"A{row}": row for row in range(1, 21)} | {f"B{row}": f"=A{row}*2" for row in range(1, 21)}
    cells |= {"B5": "n/a", "B6": None, "B7": "=0", "D1": "=SUM(B:B)"}
    (column,) = explain(cells, "D1").tree.inputs
    # 2 × (210 - 5 - 6 - 7)
    assert column.summary == "18 values between 0 and 40, sum 384, 1 text, 1 blank"
    assert [node.name for node in column.inputs] == ["S!B7", "S!B20"] and column.omitted == 16
    assert len(explain(cells, "D1", everything=True).tree.inputs[0].inputs) == 19


def test_a_chain_of_100000_copies_is_one_node_that_reaches_its_inputs():
    book = book_of({"S": {"A1": 5, "C1": 2}})
    shared = Formula("A1+$C$1+B2", 2, 1)
    book.sheets["S"].formulas = {(row, 1): shared for row in range(2, 100_002)}
    found = explain(book, "A100001")
    chain = found.tree.inputs[0]
    assert (found.tree.value, chain.name, chain.kind, chain.value) == (
        200_005,
        "S!A2:A100000",
        "chain",
        200_003,
    )
    assert [node.name for node in chain.inputs] == ["S!A1", "S!C1", "S!B2:B100000"]
    assert "Formulas behind it: 99,999; other cells: 2" in found.heading


def test_a_long_chain_of_different_formulas_is_cut_and_its_faults_still_show():
    cells = {"A1": "=MYMACRO()"} | {f"A{row}": f"=A{row - 1}+{row % 2}" for row in range(2, 2001)}
    book = book_of({"S": cells})
    book.sheets["S"].values[1, 1] = 7.0
    found = explain(book, "A2000")
    assert found.tree.value == 7 + 999
    assert [node.shown for node in nodes(found.tree)] == ["full"] * USUAL_DEPTH + ["cut"]
    assert [(node.name, node.flags[0].kind) for node in found.further] == [("S!A1", "unchecked")]
    assert "rests on the saved result of an unchecked cell" in found.tree.flags[0].message
    deepest = explain(book, "A2000", depth=MAX_DEPTH)
    assert json.dumps(explain_json(deepest), indent=2).count('"name"') == MAX_DEPTH + 2
    assert "S!A1900 = 956  [+]" in text(deepest)


def test_without_a_depth_a_wide_tree_ends_at_a_whole_level():
    cells = {"A1": "=" + "+".join(f"B{row}" for row in range(1, 301))}
    cells |= {f"B{row}": f"=C{row}" for row in range(1, 301)}
    assert len(nodes(explain(cells, "A1").tree)) == 301 < USUAL_NODES
    assert len(nodes(explain(cells, "A1", depth=2).tree)) == 601


def test_a_loop_is_marked():
    book = book_of({"S": {"A1": "=1+A2/2", "A2": "=A1"}})
    found = explain(book, "A1")
    assert [node.shown for node in nodes(found.tree)] == ["full", "full", "loop"]
    assert "UNCHECKED: Not recalculated, as it is part of a circular reference" in text(found)
    book.iteration = Iteration(100, 1e-12)
    found = explain(book, "A1")
    assert found.tree.value == pytest.approx(2) and "which the workbook iterates" in text(found)


def test_a_stale_result_is_flagged_where_it_starts():
    book = book_of({"S": {"A1": 2, "A2": "=A1*2", "A3": "=A2+1"}})
    book.sheets["S"].values |= {(2, 1): 6.0, (3, 1): 7.0}
    top, stale, _ = nodes(explain(book, "A3").tree)
    assert (top.value, [flag.kind for flag in top.flags]) == (5, ["note"])
    assert (stale.flags[0].kind, "saved 6" in stale.flags[0].message) == ("error", True)


@pytest.fixture
def named():
    book = book_of({"S": {"A1": 3, "A2": 4, "B1": "=price*rate+double"}, "Other sheet": {"A1": 9}})
    book.names = {
        "price": "S!$A$1",
        "rate": "0.5",
        "double": "price*2",
        "both": "S!$A$1:$A$2*2",
        "x": "y",
        "y": "x",
    }
    book.sheets["Other sheet"].names = {"local": "'Other sheet'!$A$1"}
    return book


def test_defined_names_are_followed(named):
    tree = explain(named, "S!B1").tree
    assert tree.substituted == "3*0.5+double"
    assert [(node.name, node.defined_name, node.kind) for node in tree.inputs] == [
        ("S!A1", "price", "input"),
        ("rate", None, "name"),
        ("double", None, "name"),
    ]


@pytest.mark.parametrize(
    ("target", "value"),
    [
        ("PRICE", 3),
        ("rate", 0.5),
        ("double", 6),
        ("local", 9),
        ("Other sheet!local", 9),
        ("='other sheet'!$a$1", 9),
    ],
)
def test_targets(named, target, value):
    assert explain(named, target).tree.value == value


def test_names_without_one_value_get_none(named):
    both = explain(named, "both").tree
    assert (both.value, both.summary) == (None, "2 values")
    assert [node.shown for node in nodes(explain(named, "x").tree)][-1] in ("loop", "repeat")


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ("prise", "did you mean price?"),
        ("A1", "A1 needs its sheet, as in S!A1"),
        ("T!A1", "no sheet 'T'"),
        ("price[2009]", "a period goes with a quantity"),
        ("", "is not an address"),
    ],
)
def test_bad_targets(named, target, message):
    with pytest.raises(XlcarbonError, match=message.replace("?", r"\?")):
        explain(named, target)


def test_a_label_leads_to_its_cell():
    with pytest.raises(XlcarbonError, match='did you mean S!C1, beside "Total emissions"'):
        explain({"A1": "Total emissions", "C1": "=1+1"}, "total emission")


def test_tables_arrays_links_dates_and_hidden_cells():
    book = book_of({"S": {"A1": "t", "A2": 1, "A3": 2, "B1": 40179, "E1": "=SUM(T[t])+C3+[1]Far!A1+B1*0"}})
    sheet = book.sheets["S"]
    book.tables["T"] = Table("T", Area("S", 1, 1, 3, 1), ("t",))
    sheet.formulas[2, 3] = Formula("A2:A3*10", 2, 3, Area("S", 2, 3, 3, 3))
    book.external = [ExternalBook("far.xlsx", {"Far": {(1, 1): 100.0}})]
    sheet.number_formats[1, 2], sheet.hidden_columns = "dd.mm.yyyy", {2}
    shown = text(explain(book, "E1"))
    assert "S!E1 = 123" in shown and "= SUM({1; 2})+20+100+40179*0" in shown
    assert "{=A2:A3*10} in C2:C3" in shown
    assert "[1]Far!A1 = 100  in the linked workbook far.xlsx" in shown and "link was not followed" in shown
    assert "(2010-01-01)" in shown and "The cell is hidden" in shown


def test_references_that_are_worked_out_are_declared():
    assert "may read cells that are not listed" in text(explain({"A1": 1, "B1": '=INDIRECT("A1")'}, "B1"))


def test_workbook_text_cannot_steer_the_terminal():
    book = book_of({"S\x1b[2J": {"A1": "\x1b]0;x\x07", "B1": "a\rb", "C1": '=B1&"\x1b[31m"'}})
    shown = text(explain(book, "C1"))
    assert "\\x1b[31m" in shown and not set(shown) & set("\x1b\x07\r")


def test_an_error_value_is_not_text_in_json():
    tree = explain_json(explain({"A1": "#DIV/0!", "A2": "=1/0&A1"}, "A2"))["tree"]
    assert (tree["value"], tree["inputs"][0]["value"]) == ({"error": "#DIV/0!"}, "#DIV/0!")
