import hashlib
import json
import shutil

import pytest

from tests.layouts.annex import ANNEX, TOTALS
from tests.support import ROOT, shared, tool, xlcarbon

FAULTY = ROOT / "docs" / "examples" / "bark_wrong_year.xls"


def checked(*arguments):
    result = xlcarbon("check", *arguments, "--json")
    return result.exit_code, json.loads(result.stdout)["workbooks"]


@pytest.mark.parametrize("name", TOTALS)
def test_the_clean_annex_passes(name):
    code, (book,) = checked(ANNEX / f"{name}.xls", "--strict")
    assert (code, book["status"], book["model"], book["findings"]) == (0, "pass", name, [])
    assert (book["reductions"]["workbook"], book["reductions"]["model"]) == (TOTALS[name], TOTALS[name])


def test_the_json_of_a_fault():
    code, (book,) = checked(FAULTY)
    assert (code, book["path"], book["status"]) == (1, str(FAULTY), "fail")
    assert book["cells"] == {"formulas": 105, "agree": 105, "differ": 0, "unchecked": 0}
    assert book["sha256"] == hashlib.sha256(FAULTY.read_bytes()).hexdigest()
    # 39,516.67 MWh at 0.565 instead of 0.557 t each is 316.133 t.
    expected = {
        "kind": "equation",
        "severity": "error",
        "cells": ["Calculation!F25"],
        "equation": "D.1-18",
        "impact_tco2e": -316.133,
        "impact_percent": -0.1328,
        "direction": "under-credited",
        "material": False,
        "found": "=F24*'Monitoring data'!E12",
        "expected": "=F24*'Monitoring data'!F12",
    }
    assert [{key: finding[key] for key in expected} for finding in book["findings"]] == [expected]
    assert checked(FAULTY, "--materiality", "0.1")[1][0]["findings"][0]["material"] is True


def test_verdict_tonnes_and_cell_are_in_the_first_ten_lines():
    top = "\n".join(xlcarbon("check", FAULTY).stdout.splitlines()[:10])
    assert top.startswith("FAIL")
    assert all(
        text in top for text in ("237,995.421", "238,311.555", "-316.133", "Calculation!F25", "D.1-18")
    )


def test_every_reference_workbook_gets_its_known_answer():
    folder = shared("annex")
    answers = json.loads((folder / "answers.json").read_text())
    _, books = checked(folder)
    assert len(books) == len(answers)
    for book in books:
        answer = answers[book["path"].rpartition("/")[2]]
        found = [
            (each["cells"], each["impact_tco2e"]) for each in book["findings"] if each["severity"] != "note"
        ]
        assert found == (
            [(answer["cells"], pytest.approx(answer["impact_tco2e"], abs=0.01))] if answer["fault"] else []
        )
        assert (book["model"], book["reductions"]["workbook"]) == (answer["model"], answer["total_tco2e"])


def test_a_real_model_of_no_known_methodology():
    code, (book,) = checked(shared("corpus/real/ipcc2006_waste_model.xls"))
    assert (code, book["model"], book["reductions"]) == (0, None, None)
    assert book["cells"] == {"formulas": 13_643, "agree": 13_643, "differ": 0, "unchecked": 0}


@pytest.mark.parametrize("engine", ["formulas", "libreoffice"])
def test_another_engine_gives_the_same_verdict(engine):
    if engine == "libreoffice":
        tool("soffice", "libreoffice")
    code, (book,) = checked(FAULTY, "--engine", engine)
    assert (code, book["engine"], book["cells"]["agree"]) == (1, engine, 105)
    assert [finding["cells"] for finding in book["findings"]] == [["Calculation!F25"]]


def test_an_engine_that_cannot_run_leaves_the_cells_unchecked(monkeypatch):
    from xlcarbon.formula import engines

    def refuse(book, engine):
        raise engines.EngineUnavailable("formulas cannot calculate this workbook")

    monkeypatch.setattr(engines, "recalculate", refuse)
    result = xlcarbon("check", ANNEX / "heap.xls", "--engine", "formulas")
    assert result.exit_code == 3
    assert "51 unchecked" in result.stdout and "formulas cannot calculate this workbook" in result.stdout


@pytest.mark.parametrize(
    "content",
    [None, b"", b"just some words", (ANNEX / "heap.xls").read_bytes()[:3000]],
    ids=["missing", "empty", "text", "truncated"],
)
def test_an_unreadable_file_gets_one_line(tmp_path, content):
    path = tmp_path / "bad.xls"
    if content is not None:
        path.write_bytes(content)
    result = xlcarbon("check", path)
    assert (result.exit_code, result.stdout) == (2, "")
    assert len(result.stderr.splitlines()) == 1 and str(path) in result.stderr


@pytest.mark.parametrize("jobs", [[], ["--jobs", "2"]])
def test_a_folder_is_checked_past_an_unreadable_file(tmp_path, jobs):
    (tmp_path / "a.xlsx").write_bytes(b"")
    shutil.copy(ANNEX / "heap.xls", tmp_path / "b.xls")
    shutil.copy(FAULTY, tmp_path / "c.xls")
    result = xlcarbon("check", tmp_path, *jobs)
    assert result.exit_code == 2
    assert result.stdout.splitlines()[-1] == "3 workbooks: 1 pass, 1 fail, 1 unreadable"
    assert "[3/3]" in result.stderr


@pytest.mark.parametrize(
    ("name", "model"), [("heap", "bark"), ("bark", "heap"), ("bark", "boiler"), ("boiler", "heap")]
)
def test_the_wrong_model_is_said_not_to_fit(name, model, tmp_path):
    result = xlcarbon(
        "check", ANNEX / f"{name}.xls", "--model", model, "--write-binding", tmp_path / "b.toml"
    )
    assert result.exit_code == 3 and f"does not seem to calculate model {model}" in result.stdout
    assert "# reductions: " in (tmp_path / "b.toml").read_text("utf-8")


def test_a_binding_is_written_and_passed_back(tmp_path):
    binding = tmp_path / "bark.toml"
    assert xlcarbon("check", ANNEX / "bark.xls", "--write-binding", binding).exit_code == 0
    assert checked(FAULTY, "--binding", binding)[1][0]["findings"][0]["cells"] == ["Calculation!F25"]


def test_a_waived_error_passes(tmp_path):
    book = shutil.copy(FAULTY, tmp_path)
    xlcarbon("check", book, "--write-waivers")
    (waivers,) = tmp_path.glob("*.toml")
    waivers.write_text(waivers.read_text().replace('reason = ""', 'reason = "conservative"'))
    code, (result,) = checked(book)
    assert (code, result["findings"][0]["waived"]) == (0, "conservative")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--model", "baark"], "did you mean bark"),
        (["--materiality", "lots"], "give a percentage"),
        (["--binding", "absent.toml"], "absent.toml: cannot read"),
        (["--html", FAULTY], "would overwrite the input"),
        ([ANNEX, "--write-binding", "b.toml"], "one workbook"),
    ],
)
def test_bad_usage(arguments, message):
    result = xlcarbon("check", FAULTY, *arguments)
    assert result.exit_code == 2 and message in result.stderr
