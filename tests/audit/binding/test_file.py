from pathlib import Path

import pytest

from tests.layouts.annex import ANNEX, TOTALS, annex, check, reworded
from tests.layouts.render import LAYOUTS, draw
from tests.layouts.spec import SPECS
from xlcarbon.audit.binding import bind
from xlcarbon.audit.binding.file import binding_text, parse_binding
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator

START = 'version = 1\nmodel = "heap"\nperiods = ["2012-07", "2012-08"]\n'


def quarters():
    return annex(
        "heap",
        {
            f"{sheet}!{c}4": f'Q{n} 2012 "x"'
            for sheet in ("Monitoring data", "Calculation")
            for n, c in enumerate("EFGHI")
        },
    )


def one_period():
    cleared = {
        f"{sheet}!{c}{row}": None
        for sheet in ("Monitoring data", "Calculation")
        for c in "FGHIJ"
        for row in range(4, 15)
    }
    return annex("heap", cleared | {"Monitoring data!E4": None, "Calculation!E4": None})


@pytest.mark.parametrize(
    "make",
    [
        lambda: annex("bark"),
        lambda: annex("boiler"),
        lambda: draw(SPECS["monitored"], LAYOUTS["russian"]).book,
        quarters,
        one_period,
    ],
    ids=["bark", "boiler", "monitored", "quarters", "one-period"],
)
def test_a_written_binding_reads_back_the_same(make):
    book = make()
    calculator = Calculator(book)
    found = bind(book, calculator)
    read = parse_binding(binding_text(found), "b.toml", book, calculator)
    assert {cell: bound[:2] for cell, bound in read.cells.items()} == {
        cell: bound[:2] for cell, bound in found.cells.items()
    }
    assert (read.periods, read.total) == (found.periods, found.total)


def test_a_binding_of_format_1_still_opens():
    frozen = Path(__file__).with_name("boiler-v1.toml")
    result = check(reworded(annex("boiler"), lambda text: None), binding=frozen)
    assert (result.status, result.model.proven) == ("pass", 122)
    assert result.model.recalculated == pytest.approx(TOTALS["boiler"], abs=1e-3)


def test_an_edited_binding_is_obeyed(tmp_path):
    path = tmp_path / "heap.toml"
    path.write_text(
        check(ANNEX / "heap.xls").model.binding.replace("Constants!E5", "Constants!E19"), encoding="utf-16"
    )
    result = check(annex("heap", {"Constants!E19": 25}), binding=path)
    assert any(finding.quantity == "methane_gwp" and finding.found == "25" for finding in result.findings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = ", "not valid TOML"),
        ('model = "heap"', "starts with the line `version = 1`"),
        ("version = 2", "newer than this xlcarbon"),
        ('version = 1\nmodel = "evil.py"', "a file is given with --model"),
        ('version = 1\nmodel = "heap"', "periods must list"),
        ('version = 1\nmodel = "bark"\nperiods = ["2012-07"]', "calculated by year"),
        (START, r"\[\[bind\]\]"),
        (START + "colour = 1", "unknown key 'colour'"),
        (START + '[[bind]]\nquantity = "deisel"\ncell = "Constants!E5"', "did you mean diesel"),
        (START + '[[bind]]\nquantity = "diesel"', "give its place"),
        (START + '[[bind]]\nquantity = "diesel"\ncell = "Nowhere!E5"', r"1 \(diesel\): .*no sheet 'Nowhere'"),
        (
            START + '[[bind]]\nquantity = "diesel"\nrange = "Constants!E5:E9"',
            "5 cells, but there are 2 periods",
        ),
        (START + '[[bind]]\nquantity = "diesel"\ncells.soon = "Constants!E5"', "'soon' is no period"),
        (START + '[[bind]]\nquantity = "diesel"\nscale = 0\ncell = "Constants!E5"', "scale must be"),
        (
            START
            + '[[bind]]\nquantity = "diesel"\ncell = "Constants!E5"\n'
            + '[[bind]]\nquantity = "electricity"\ncell = "Constants!E5"',
            "already bound, to diesel",
        ),
    ],
)
def test_a_faulty_binding_names_the_cause(text, message):
    book = annex("heap")
    with pytest.raises(XlcarbonError, match=f"b.toml: .*{message}"):
        parse_binding(text, "b.toml", book, Calculator(book))
