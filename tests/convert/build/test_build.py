"""Built workbooks. Expected values are the Python model's, which its own tests hold to the printed tables."""

import io
import random
import zipfile

import ironcalc
import openpyxl
import pytest

from tests.convert.build.test_investment import RESULTS, in_python
from tests.support import ROOT, xlcarbon
from tests.udf.cases import OWN_MODEL
from tests.udf.office import office
from xlcarbon.convert.build import Style, build_workbook
from xlcarbon.convert.build.layout import Layout
from xlcarbon.equations.quantity import Role
from xlcarbon.formula.calculator import Calculator
from xlcarbon.models.boiler.investment import Assumptions
from xlcarbon.models.registry import load_model
from xlcarbon.monitoring import run
from xlcarbon.workbook.address import Cell, a1
from xlcarbon.workbook.model import ErrorValue
from xlcarbon.workbook.reader import read_workbook

DATA = ROOT / "workbooks" / "data"
PROJECTS = {
    "heap": ("heap", None),
    "bark": ("bark", None),
    "forecast": ("boiler", None),
    "monitoring": ("boiler", DATA / "boiler-monitoring.csv"),
}


def named(book, name):
    return book.area(book.names[name])


def saved(book, name):
    return [book.value(cell) for cell in named(book, name).cells()]


def texts(book, sheet):
    return " ".join(value for value in book.sheets[sheet].values.values() if isinstance(value, str))


def built(tmp_path, *arguments):
    result = xlcarbon("build", *arguments, "-o", tmp_path / "built.xlsx")
    assert result.exit_code == 0, result.output
    return read_workbook(tmp_path / "built.xlsx")


def trial(folder, project, style, seed):
    """A workbook without saved results, and what its cells must give. A seed retypes every input in it."""
    report = run(*PROJECTS[project])
    calculation, layout = report.calculation, Layout(report.calculation)
    book = openpyxl.load_workbook(io.BytesIO(build_workbook(report, style)))
    if seed:
        chance, typed, data = random.Random(seed), {}, {}
        for name, steps in layout.steps.items():
            low, high = layout.model.glossary[name].valid
            for period in (period for period, step in steps.items() if not step.equation):
                cell = layout.cell(name, period)
                value = typed.setdefault(
                    cell, min(max(steps[period].value * chance.uniform(0.8, 1.05), low), high)
                )
                data.setdefault(name, {})[period] = book[cell.sheet][a1(cell.row, cell.column)] = value
        calculation = layout.model.calculate(data, periods=layout.periods)
    expected = {
        layout.cell(name, period): calculation[name][period]
        for name, steps in layout.steps.items()
        for period in steps
    }
    expected[layout.total_cell("reductions")] = calculation.total()
    book.save(folder / f"{project}-{style}-{seed}.xlsx")
    return folder / f"{project}-{style}-{seed}.xlsx", expected


@pytest.fixture(scope="module")
def plain_trials(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plain")
    return dict(trial(folder, project, Style.PLAIN, seed) for project in PROJECTS for seed in (0, 7))


def assert_equal(expected, value):
    assert {cell: value(cell) for cell in expected} == pytest.approx(expected, rel=1e-9)


def test_plain_workbooks_equal_python_in_libreoffice(plain_trials):
    with office() as libreoffice:
        for book, expected in zip(libreoffice.calculated(*plain_trials), plain_trials.values(), strict=True):
            assert_equal(expected, lambda cell, book=book: book[cell.sheet].cell(cell.row, cell.column).value)


@pytest.mark.parametrize("project", PROJECTS)
def test_plain_workbooks_equal_python_in_formulas(plain_trials, project):
    import formulas

    (path, published), (_, random_values) = [each for each in plain_trials.items() if project in each[0].name]
    book, model = read_workbook(path), formulas.ExcelModel().loads(str(path)).finish()

    def key(cell):
        return f"'[{path.name}]{cell.sheet.upper()}'!{a1(cell.row, cell.column)}"

    for expected in (published, random_values):
        solution = model.calculate(
            {key(cell): value for cell, value in expected.items() if not book.formula(cell)}
        )
        assert_equal(expected, lambda cell, solution=solution: solution[key(cell)].value[0, 0])
    if "Investment" in book.sheets:
        returns = dict(zip(book.area(RESULTS).cells(), in_python(Assumptions()), strict=True))
        assert_equal(returns, lambda cell: solution[key(cell)].value[0, 0])


@pytest.mark.parametrize("project", PROJECTS)
def test_lambda_workbooks_equal_python_in_ironcalc(tmp_path, project):
    path, expected = trial(tmp_path, project, Style.LAMBDA, seed=7)
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    tabs = list(read_workbook(path).sheets)
    assert_equal(expected, lambda cell: model.get_cell_value(tabs.index(cell.sheet), cell.row, cell.column))


@pytest.mark.parametrize("style", Style)
def test_no_bad_input_leaves_a_number_in_the_total(tmp_path, style):
    book = built(tmp_path, "bark", "--style", style.value)
    layout, calculator = Layout(run("bark").calculation), Calculator(book)
    (total,) = named(book, "rounded_reductions").cells()
    # Table D.3.1 prints 238,312 from rounded years; the unrounded 238,311.6 is rounded down.
    assert calculator.value(total) == book.value(total) == 238_311
    inputs = {
        layout.cell(name, period)
        for name, steps in layout.steps.items()
        for period, step in steps.items()
        if not step.equation
    }
    assert {cell.sheet for cell in inputs} == {"Inputs", "Parameters", "Decay"}
    for cell, bad in zip(sorted(inputs), [None, "5", -1.0, ErrorValue.NA] * len(inputs), strict=False):
        scenario = calculator.scenario({cell: bad})
        assert isinstance(scenario.value(total), ErrorValue), (cell, bad)
        assert scenario.value(next(named(book, "inputs_valid").cells())) is False


def test_inputs_that_are_impossible_together_give_an_error(tmp_path):
    book = built(tmp_path, "heap")
    july = {next(named(book, name).cells()): 60.0 for name in ("fraction_ash", "fraction_moisture")}
    assert (
        Calculator(book).scenario(july).value(next(named(book, "total_reductions").cells())) is ErrorValue.NA
    )


def test_what_a_verifier_needs(tmp_path):
    book = built(tmp_path, "heap")
    assert all(book.value(cell) is not None for cell in book.formula_cells())
    assert "Changed" not in texts(built(tmp_path / "bark", "bark"), "Parameters")
    assert "National Inventory Report of Ukraine" in texts(book, "Parameters")
    assert "solved backwards" in texts(book, "Summary")
    assert "see the notes on Summary" in texts(book, "Inputs")
    assert "Warning: The calibration" in texts(book, "Summary")
    styled = openpyxl.load_workbook(book.path)
    assert styled.sheetnames == ["Summary", "Inputs", "Parameters", "Calculation", "Equations"]
    assert all(sheet.freeze_panes for sheet in styled.worksheets[1:])
    ash = named(book, "fraction_ash")
    (rule,) = [
        each for each in styled["Inputs"].data_validations.dataValidation if a1(ash.top, ash.left) in each
    ]
    assert (rule.type, rule.formula1, rule.formula2, rule.showErrorMessage) == ("decimal", "0", "100", True)
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(book.path).namelist()


@pytest.mark.parametrize(("style", "start"), [("udf", "XC_HEAP_EQ2("), ("lambda", "XC.HEAP_EQ2(")])
def test_the_styles_call_the_functions(tmp_path, style, start):
    book = built(tmp_path, "heap", "--style", style)
    cell = next(named(book, "heap_burning_emissions").cells())
    assert book.formula(cell).text.startswith(start)
    # Table 2 of the report.
    assert round(book.value(cell)) == 177_529


def test_overrides_show(tmp_path):
    book = built(
        tmp_path, "bark", "--set", "half_life=20", "--set", "methane_gwp@2009=25", "--set", "fuel_oil@2008=0"
    )
    assert "Changed from 15" in texts(book, "Parameters")
    assert "LN(2)/half_life" in book.formula(next(named(book, "decay_rate").cells())).text
    assert named(book, "methane_gwp").sheet == "Inputs"
    assert saved(book, "methane_gwp") == [21, 25]
    assert "methane_gwp (GWP_CH4) is set to 25" in texts(book, "Summary")
    assert "model; see the notes on Summary" in texts(book, "Inputs")


@pytest.mark.parametrize("style", ["plain", "lambda"])
def test_a_fallback_and_a_standstill_show(tmp_path, style):
    (tmp_path / "data.csv").write_text(
        "month,sorted_fraction,fraction_ash,fraction_moisture,electricity,diesel\n"
        "2012-07,519,17,8,1,1\n2012-08,1000,,,1,1\n2012-09,900,17,8,1,1\n"
    )
    book = built(tmp_path, "heap", tmp_path / "data.csv", "--standstill", "2012-09", "--style", style)
    # 519 * 0.75 / 0.519 by Eq. 3; the tonnage itself by Eq. 4; nothing in the standstill.
    assert saved(book, "baseline_coal") == pytest.approx([750, 1000, 0])
    assert "Eq. 3, Eq. 4" in texts(book, "Calculation")
    assert "Eq. 4 replaces Eq. 3 for 2012-08" in texts(book, "Summary")
    assert "stood still" in texts(book, "Summary")
    assert str(tmp_path) not in texts(book, "Summary")


def test_a_year_of_standstill_keeps_the_decay_of_later_years(tmp_path):
    book = built(tmp_path, "bark", "--standstill", "2008")
    # The deposit of 2008 would have given 6,459.04 t of the 128,567.93 t of 2009 (Annex 2).
    assert saved(book, "reductions") == pytest.approx([0, 128_567.93 - 6_459.04], abs=0.01)
    assert saved(book, "heat_supply") == [0, 13_329_361]
    assert xlcarbon("check", book.path).exit_code == 0


@pytest.mark.parametrize(
    ("rounding", "total"), [("down", 130_275), ("periods", 130_277), ("none", 130_275.44)]
)
def test_rounding(tmp_path, rounding, total):
    # Table E.4-1 prints 130,277, the sum of its rounded years.
    assert saved(built(tmp_path, "boiler", "--rounding", rounding), "rounded_reductions") == pytest.approx(
        [total], abs=0.01
    )


@pytest.mark.parametrize("style", Style)
def test_a_model_of_ones_own_whose_text_stays_text(tmp_path, style):
    (tmp_path / "own.py").write_text(OWN_MODEL, encoding="utf-8")
    book = built(tmp_path, tmp_path / "own.py", "--style", style.value)
    # 10 t and 20 t are flared; a tenth counts at once, and the first year's fades by e^-0.1.
    assert saved(book, "reductions") == pytest.approx([1, 2 + 0.904837418])
    assert book.value(Cell("Summary", 1, 1)) == "=A flare"
    assert not any("HYPERLINK" in book.formula(cell).text for cell in book.formula_cells())


STOCK_MODEL = """
from xlcarbon.equations import Model, calculated, equation, monitored
from xlcarbon.equations.function import Previous

@equation("Eq. 1")
def reductions(reductions: Previous, added: float, kept: float) -> float:
    return reductions * kept + added

GLOSSARY = [
    monitored("added", "A", "Added", "t"),
    monitored("kept", "K", "Kept", "-", default=0.5, source="Guidelines"),
    calculated("reductions", "S", "Stock", "t"),
]
MODEL = Model("stock", "Stock", GLOSSARY, [reductions], published={"added": {2020: 8, 2021: 1, 2022: 0}})
"""


@pytest.mark.parametrize("style", Style)
def test_a_result_that_rests_on_its_own_last_value_and_on_a_default(tmp_path, style):
    (tmp_path / "stock.py").write_text(STOCK_MODEL)
    book = built(tmp_path, tmp_path / "stock.py", "--style", style.value)
    # 8; half of that and 1; half of that.
    assert saved(book, "reductions") == [8, 5, 2.5]
    assert "Default: Guidelines" in texts(book, "Inputs")


def test_every_input_cell_has_an_effect():
    """A parameter that only derives a registered one, such as the half-life, would mislead."""
    layout = Layout(load_model("bark").calculate())
    needed = {name for name, _ in layout.calculation.needed()}
    assert {
        name for name in layout.steps if layout.model.glossary[name].role is not Role.CALCULATED
    } <= needed


def test_bad_usage_writes_nothing(tmp_path):
    data = tmp_path / "data.xlsx"
    data.write_bytes(b"mine")
    for arguments, message in [
        (["heap", "-o", tmp_path / "out.xls"], "is an .xlsx file"),
        (["heap", data, "-o", data], "would overwrite the input"),
        (["heap", "--set", "coal_ash=101", "-o", tmp_path / "out.xlsx"], "out of range"),
    ]:
        result = xlcarbon("build", *arguments)
        assert (result.exit_code, message in result.stderr) == (2, True)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("data.xlsx", b"mine")]
