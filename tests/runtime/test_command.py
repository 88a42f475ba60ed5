"""`python model.py`, and the model as a module. Expected values are worked out by hand."""

import json

import pytest

from tests.convert.support import converted, load, run_model
from tests.support import book_of
from xlcarbon.errors import XlcarbonError

CELLS = {"A1": "Item", "B1": 2008, "C1": 2009, "A2": "Fuel", "B2": 1, "C2": 2, "A5": "Factor", "B5": 3}
CELLS |= {"A3": "Emissions", "B3": "=B2*$B$5", "C3": "=C2*$B$5", "A7": "Ratio", "B7": "=SUM(B3:C3)/B2+F9"}


@pytest.fixture
def folder(tmp_path):
    converted({"My data": CELLS}, tmp_path)
    return tmp_path


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    return lambda *arguments: run_model(tmp_path, *arguments, capsys=capsys, monkeypatch=monkeypatch)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ([], {"My data!B3": 3, "My data!C3": 6, "My data!B7": 9}),
        (["--get", "'my data'!$a$2", "--get", "My data!Z99"], {"My data!A2": "Fuel", "My data!Z99": None}),
        (["--set", "My data!B5=50%", "--get", "My data!B3:C3"], {"My data!B3": 0.5, "My data!C3": 1}),
        (["--set", "My data!C3=1", "--set", "My data!F9=10", "--get", "My data!B7"], {"My data!B7": 14}),
        (["--set", "My data!B2=", "--get", "My data!B7"], {"My data!B7": "#DIV/0!"}),
        (["--set", "factor=10", "--set", "fuel(2009)=4", "--get", "emissions[2009]"], {"My data!C3": 40}),
    ],
)
def test_set_and_get(folder, run, arguments, expected):
    assert run(*arguments)[:2] == (0, expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--get", "Nowhere!A1"], "no sheet 'Nowhere'; the sheets are My data"),
        (["--get", "B7"], "needs its sheet"),
        (["--get", "emission"], "did you mean emissions?"),
        (["--get", "emissions(2010)"], "has no 2010; it runs from 2008 to 2009"),
        (["--get", "My data!A1:XFD99999"], "more than 1,000,000 cells"),
        (["--set", "My data!B5"], "not an assignment"),
        (["--set", "My data!B5=1,2.3,4"], "not clearly a number"),
    ],
)
def test_bad_arguments(folder, run, arguments, message):
    code, values, messages = run(*arguments)
    assert (code, values) == (2, None)
    assert message in messages


def edit(path, old, new, encoding="utf-8"):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding=encoding, newline="\r\n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_edited_inputs_are_used_and_leave_the_parity_test_true(folder, run, encoding):
    edit(folder / "inputs.toml", "B5 = 3", "B5 = 0.5", encoding)
    assert run("--get", "My data!C3")[1] == {"My data!C3": 1}
    assert load(folder).book.differences() == []


@pytest.mark.parametrize(
    ("line", "message"),
    [("B5 = 0,5", "write numbers as 1234.5"), ("B5 = nan", "My data!B5"), ("Factor = 3", "is not a cell")],
)
def test_damaged_inputs(folder, run, line, message):
    edit(folder / "inputs.toml", "B5 = 3", line)
    code, _, messages = run()
    assert code == 2
    assert "inputs.toml" in messages
    assert message in messages


def test_a_slip_in_an_edited_function_is_reported_with_its_line(folder, run):
    edit(folder / "model.py", "* factor()", "* facter()")
    code, values, messages = run("--get", "My data!B7")
    assert (code, values) == (3, {"My data!B7": None})
    assert "model.py, line" in messages
    assert "facter" in messages


def test_defined_names_stand_for_their_cells_but_not_for_constants(tmp_path, run):
    book = book_of({"S": {"A1": 2, "B1": "=A1*Unit.Mega"}})
    book.names |= {"FuelMass": "S!$A$1", "Unit.Mega": "1000000"}
    converted(book, tmp_path)
    assert run("--set", "FuelMass=3")[:2] == (0, {"S!B1": 3e6})
    assert "change its function in model.py" in run("--set", "Unit.Mega=1")[2]


def test_changes_last_for_the_with(folder):
    model = load(folder)
    with model.book.changed({model.factor: 10}), model.book.changed({"My data!B2": 2}):
        assert model.emissions() == [20, 20]
    assert model.emissions() == [3, 6]
    with pytest.raises(XlcarbonError, match="has no 2007"):
        model.emissions(2007)


def test_a_result_that_rests_on_a_saved_value_exits_3(tmp_path, run):
    book = book_of({"S": {"A1": 2, "B1": "=MyMacro(A1)", "C3": "=B1+A1", "E5": "=A1*2"}})
    book.sheets["S"].values[1, 2] = 40.0
    converted(book, tmp_path)
    assert run("--set", "S!A1=3", "--get", "S!E5") == (0, {"S!E5": 6}, "")
    code, values, messages = run("--set", "S!A1=3", "--get", "S!C3")
    assert (code, values) == (3, {"S!C3": 43})
    assert "S!B1: MYMACRO" in messages


def test_a_pruned_model_refuses_the_cells_that_it_left_out(tmp_path, run):
    converted({"My data": CELLS}, tmp_path, outputs=["My data!B3"])
    assert run()[:2] == (0, {"My data!B3": 3})
    for arguments in (["--get", "My data!C3"], ["--set", "My data!C2=1"]):
        code, _, messages = run(*arguments)
        assert code == 2
        assert "converted only for 'My data'!B3" in messages


def test_a_newer_format_is_refused(folder, run):
    path = folder / "workbook.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format": 2}))
    assert "upgrade xlcarbon" in run()[2]
    edit(folder / "model.py", "format_version=1", "format_version=2")
    with pytest.raises(XlcarbonError, match="format 2"):
        load(folder)
