"""Users' own models. Expected values are hand calculations."""

import json

import pytest

from tests.support import xlcarbon
from xlcarbon.equations import ModelError
from xlcarbon.models.registry import available_models, load_model
from xlcarbon.monitoring import run

SOLAR = """\
from xlcarbon.equations import Model, calculated, equation, fixed, monitored

@equation("Eq. 1")
def reductions(generation: float, grid_factor: float) -> float:
    return generation * grid_factor

MODEL = Model("solar", "Solar park", [
    monitored("generation", "EG_y", "Electricity generated", "MWh"),
    fixed("grid_factor", "EF_grid", "Grid factor", "tCO2/MWh", 0.5, "Assumed"),
    calculated("reductions", "ER_y", "Emission reductions", "tCO2e"),
], [reductions])
"""


def model_file(folder, source=SOLAR):
    path = folder / "solar.py"
    path.write_text(source, encoding="utf-8")
    return path


def test_a_file_gets_run_functions_and_uncertainty(tmp_path):
    model, data = model_file(tmp_path), tmp_path / "data.csv"
    data.write_text("Year,EG_y (kWh)\n2020,100000\n2021,300000\n")
    assert json.loads(xlcarbon("run", model, data, "--json").stdout)["reductions"]["total"] == 200
    assert "Emission reductions: 200 tCO2e" in xlcarbon("run", model, data).stdout
    assert "XC_SOLAR_EQ1" in xlcarbon("functions", model).stdout
    interval = json.loads(xlcarbon("uncertainty", model, data, "--vary", "EF_grid=0.4..0.6", "--json").stdout)
    assert (interval["low"], interval["high"]) == pytest.approx((162, 238), abs=0.3)
    assert "has no published data" in xlcarbon("run", model).stderr


def test_zero_inputs_are_no_standstill_unless_the_plan_says_so(tmp_path):
    model = load_model(model_file(tmp_path, SOLAR.replace("* grid_factor", "* grid_factor + 7")))
    assert run(model, {"generation": {2020: 0}}).reductions == 7


def test_an_edited_file_is_loaded_again(tmp_path):
    assert load_model(model_file(tmp_path)) is load_model(tmp_path / "solar.py")
    assert (
        load_model(model_file(tmp_path, SOLAR.replace("0.5", "0.7"))).glossary["grid_factor"].registered
        == 0.7
    )


def test_an_entry_point(tmp_path, monkeypatch):
    (tmp_path / "solar_package.py").write_text(SOLAR)
    info = tmp_path / "solar-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: solar\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(
        "[xlcarbon.models]\nsolar = solar_package:MODEL\nbroken = absent:M\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert {"heap", "solar"} <= set(available_models())
    assert load_model("solar").title == "Solar park"
    with pytest.raises(ModelError, match=r"model broken \(absent:M\): ModuleNotFoundError"):
        load_model("broken")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("* grid_factor", "* * grid_factor", "line 5: SyntaxError"),
        (
            "(generation: float",
            "(generaton: float",
            "generaton is not in the glossary; did you mean generation?",
        ),
        ("def reductions", "def reduction", "line 11: NameError"),
        ('@equation("Eq. 1")', "", "reductions is no equation"),
        ('@equation("Eq. 1")', "@equation", "line 3: write @equation("),
        ("generation * grid_factor", "min(generation, grid_factor)", "use minimum() or maximum()"),
        ("generation * grid_factor", "__import__('math').exp(generation)", "use exp() or ln()"),
        ("    return ", "    ", "return the result"),
        ("grid_factor: float)", "grid_factor: float = 1)", "a fixed value belongs in the glossary"),
        ("grid_factor: float)", "grid_factor: float, reductions: float)", "form a loop"),
        ("[reductions])", "[])", "no equation gives reductions"),
        ("[reductions])", "[reductions, reductions])", "declared twice"),
        ("[reductions])", "[reductions], leakage='leak')", "leakage='leak' is not in the glossary"),
        ("[reductions])", "[reductions], published={'generation': {'soon': 1}})", "'soon' is not a period"),
        ('"MWh"),', '"MWh", monthly=True),', "annotate it as Monthly"),
        ("0.5", "-0.5", "the registered value of grid_factor"),
        ('"solar"', '"My model"', "the id must be"),
        ("MODEL = Model(", "MODEL = (", "it must declare one model"),
    ],
)
def test_a_faulty_file_gets_one_clear_line(tmp_path, old, new, message):
    result = xlcarbon("functions", model_file(tmp_path, SOLAR.replace(old, new)))
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert "solar.py" in result.stderr
    assert message in result.stderr


@pytest.mark.parametrize(("name", "message"), [("barc", "did you mean bark?"), ("absent.py", "cannot read")])
def test_an_unknown_model(name, message):
    with pytest.raises(ModelError, match=message):
        load_model(name)
