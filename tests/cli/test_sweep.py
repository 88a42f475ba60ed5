"""`xlcarbon sweep`. Expected values are hand calculations, unless a test says otherwise."""

import csv
import io

import pytest

from tests.support import ROOT, book_of, xlcarbon
from xlcarbon.workbook.writer import save_workbook

CLEAN = "scenario,In!A1,In!A2\nlow,1200.5,0.25\nhigh,2000,0.5\n"
RESULT = "scenario,In!A1,In!A2,Out put!A1\nlow,1200.5,0.25,300.125\nhigh,2000,0.5,1000\n"


@pytest.fixture
def sweep(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    inputs = {"A1": 100, "A2": 0.1, "A3": "wet", "A4": "=A1"}
    outputs = {"A1": "=In!A1*In!A2", "A2": "=1/In!A1", "A3": "=In!A3", "A4": "=Macro(In!A1)", "A5": "=2+2"}
    book = book_of({"In": inputs, "Out put": outputs})
    book.sheets["Out put"].values[4, 1] = 7.0
    book.sheets["In"].number_formats[2, 1] = "0%"
    book.names = {"share": "In!$A$2", "total": "'Out put'!$A$1"}
    save_workbook(book, "book.xlsx", {})

    def run(content, *options, output="'Out put'!A1"):
        (tmp_path / "in.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return xlcarbon("sweep", "book.xlsx", "--scenarios", "in.csv", "--output", output, *options)

    return run


def test_results_go_to_a_file_with_the_scenarios_beside_them(sweep, tmp_path):
    result = sweep(CLEAN, "-o", "out.csv")
    assert (result.exit_code, result.output) == (0, "Wrote out.csv: 2 scenarios, 1 output\n")
    assert (tmp_path / "out.csv").read_bytes() == RESULT.encode()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace("\n", "\r"),
        "sep=;\nscenario;In!A1;In!A2\nlow;1.200,5;0,25\nhigh;2.000;0,5\n",
        'Sweep of March,,\n,,\nscenario, in!$A$1 ,=In!A2,\n\nlow,"1,200.5",25%,\nhigh,2E+03,50 %,\n,,,\n',
        "scenario;In!A1;In!A2\nlow;1\xa0200,5;25%\nhigh;2000;,5".encode("cp1252"),
    ],
)
def test_a_file_as_people_save_it_gives_the_same_result(sweep, content):
    assert sweep(content).stdout == RESULT


def test_one_column_with_decimal_commas(sweep):
    assert sweep("share\n0,5\n0,25\n", output="total").stdout == "share,total\n0.5,50\n0.25,25\n"


def test_other_columns_are_carried_through(sweep):
    result = sweep(",Вариант,In!A1\n0,первый,10\n", "--label", "вариант")
    assert result.stdout == ",Вариант,In!A1,Out put!A1\n0,первый,10,1\n"


def test_the_decimal_option_settles_an_ambiguous_file(sweep):
    content = "id;In!A1\n1;1.500\n"
    assert "line 2, In!A1: '1.500' is ambiguous" in sweep(content).stderr
    assert sweep(content, "--decimal", "comma").stdout.endswith("\n1,1500,150\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("In!A1,In!A2\n1,2\n3,\n", "line 3, In!A2: blank"),
        ("In!A1,In!A2\n1,2\n3\n", "line 3, In!A2: blank"),
        ("In!A1,In!A2\n1,2,5\n", "line 2: '5' stands under no heading"),
        ("In!A1\nn/a\n", "line 2, In!A1: 'n/a' is not a number"),
        ("In!A1\nNaN\n", "'NaN' is not a number"),
        ("In!A1\n5 kt\n", "'5 kt' is not a number"),
        ("In!A1\n01/02/2024\n", "a date as 2009-12-31"),
        ("In!A1\n1e999\n", "too large"),
        ("Inn!A1\n1\n", "no sheet 'Inn'"),
        ("In!A1,shares\n1,2\n", "did you mean share?"),
        ("In!A2,share\n1,2\n", "columns A and B both set In!A2"),
        ("In!A1:A2\n1\n", "is a range"),
        ("scenario\nlow\n", "no column names an input"),
        ("1,2\n3,4\n", "no header"),
        ("In!A1\n", "no scenarios"),
        ("", "empty"),
        (b"PK\x03\x04", "save the sheet of scenarios as CSV"),
    ],
)
def test_a_bad_file_is_refused_and_the_earlier_result_kept(sweep, tmp_path, content, message):
    (tmp_path / "out.csv").write_text("earlier")
    result = sweep(content, "-o", "out.csv")
    assert (result.exit_code, len(result.stderr.splitlines())) == (2, 1)
    assert message in result.stderr
    assert (tmp_path / "out.csv").read_text() == "earlier"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "in.csv"], "would overwrite the input"),
        (["-o", "out.xlsx"], "name the file .csv"),
        (["--output", "out.csv"], "use -o out.csv"),
        (["--output", "In!A1:Z9999"], "limit of 16,384 outputs"),
        (["--label", "nothing"], "no such column"),
    ],
)
def test_bad_options_are_refused(sweep, options, message):
    result = sweep(CLEAN, *options)
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_text_stays_text_in_a_spreadsheet(sweep):
    result = sweep('name,In!A3\n=1+1,@SUM(1)\n"a;=2",-x\x1b[2J\n-10%,\'007\n', output="Out put!A3")
    assert list(csv.reader(io.StringIO(result.stdout)))[1:] == [
        ["'=1+1", "'@SUM(1)", "'@SUM(1)"],
        ["a;'=2", "'-x [2J", "'-x [2J"],
        ["-10%", "007", "007"],
    ]


def test_errors_gaps_and_outputs_out_of_reach_are_reported(sweep):
    result = sweep("In!A1\n0\n4\n", output="Out put!A2:A5")
    assert result.stdout.splitlines()[1:] == ["0,#DIV/0!,wet,#UNCHECKED,4", "4,0.25,wet,#UNCHECKED,4"]
    assert result.exit_code == 3
    assert "no input reaches Out put!A3, Out put!A5" in result.stderr
    assert "Out put!A2 is #DIV/0! in 1 of 2 scenarios" in result.stderr
    assert "#UNCHECKED in 2 of 2 scenarios, because of Out put!A4: MACRO is a macro" in result.stderr


def test_likely_slips_get_a_warning(sweep):
    result = sweep("In!A2,In!A4\n0.1,1\n25,1\n")
    assert "In!A2 is a percentage" in result.stderr
    assert "In!A4 held a formula" in result.stderr


def test_a_guessed_code_page_and_a_row_of_totals_get_a_warning(sweep):
    result = sweep("name,In!A1\nвысокий,1\nTotal,1\n".encode("cp1251"))
    assert "высокий,1,0.1" in result.stdout
    assert "not in UTF-8" in result.stderr
    assert "the last row, Total, was run as a scenario too" in result.stderr
    assert not sweep("name,In!A1\nвысокий,1\n").stderr


def test_a_bound_quantity_is_an_input(tmp_path):
    (tmp_path / "in.csv").write_text("methane_gwp\n21\n")
    book = ROOT / "workbooks/annex/heap.xls"
    result = xlcarbon("sweep", book, "--scenarios", tmp_path / "in.csv", "--output", "Calculation!J14")
    # The workbook's saved total, at its own value of 21.
    assert float(result.stdout.split(",")[-1]) == pytest.approx(1008644.606)
