"""The page in headless Chromium, on screen and in print."""

import re
import subprocess
from dataclasses import replace

import pytest

from tests.layouts.render import save_results
from tests.report.html.pages import WRONG_YEAR, Page, checked, chromium, measure
from tests.support import ROOT, book_of, tool
from xlcarbon.audit.check import CheckResult, check_workbook

ATTACK = "</text></svg><img src=x onerror=\"document.title='run'\"><script>document.title='run'</script>"
# Maths to matplotlib, and a tag to a browser.
PERIOD = "$\\x$<b>期&lt;"
SURVEY = """page => {
    const box = each => each.getBoundingClientRect(), edge = box(page.querySelector("footer")).right + 1;
    const all = selector => [...page.querySelectorAll(selector)];
    return {
        outside: all("body *").filter(each => box(each).right > edge).map(each => each.textContent),
        spilling: all("td, .maths, .account, .figures div")
            .filter(each => each.scrollWidth > each.clientWidth + 1).map(each => each.textContent),
        stacked: all("mfrac").map(each => box(each.children[0]).bottom <= box(each.children[1]).top),
        charts: all("svg").map(each => box(each).height),
        injected: all("script, img, svg b").length,
        title: page.title,
        text: page.body.innerText,
        labels: all("svg text").map(each => each.textContent),
    };
}"""


def hostile_results():
    rows = {f"A{row}": "=B1*2" if row != 4 else f'=LEN("{"x" * 900}\u202e")' for row in range(1, 9)}
    book = book_of({"<img src=x>": {**rows, "B1": 1, "C1": "=MYMACRO(1)", "C2": '="a"'}})
    save_results(book).sheets["<img src=x>"].values[2, 3] = ATTACK
    bark = checked(WRONG_YEAR)
    periods = (replace(bark.model.periods[0], period=PERIOD), bark.model.periods[1])
    finding = replace(bark.findings[0], message=ATTACK, found="=" + "x" * 900 + "\u202e", waived=ATTACK)
    return [
        replace(check_workbook(book), path="<img src=x>" + "long" * 50 + ".xlsx"),
        replace(bark, findings=(finding,), model=replace(bark.model, periods=periods, title=ATTACK)),
        CheckResult.unreadable("bad\udcff.xls", ATTACK),
    ]


@pytest.fixture(scope="module")
def surveys(tmp_path_factory):
    books = [WRONG_YEAR, ROOT / "workbooks/annex/heap.xls", ROOT / "workbooks/built/boiler-monitoring.xlsx"]
    models, hostile = Page(*map(checked, books)).source, Page(*hostile_results()).source
    # Without the policy, so that the escaping alone is tested; then with a script for the policy to stop.
    unguarded = re.sub(r"<meta http-equiv.*?>", "", hostile)
    planted = hostile.replace("<body>", "<body><script>document.title='run'</script>")
    pages = {
        "desktop": (models, 1280),
        "small": (models, 900),
        "hostile": (unguarded, 1280),
        "planted": (planted, 1280),
    }
    return dict(zip(pages, measure(tmp_path_factory.mktemp("browser"), pages.values(), SURVEY), strict=True))


@pytest.mark.parametrize("name", ["desktop", "small", "hostile"])
def test_nothing_overflows(surveys, name):
    assert surveys[name]["outside"] == surveys[name]["spilling"] == []


def test_equations_and_charts_are_drawn(surveys):
    found = surveys["desktop"]
    assert len(found["stacked"]) > 20 and all(found["stacked"])
    assert len(found["charts"]) == 3 and min(found["charts"]) > 200
    assert {"Baseline", "Project", "Leakage", "Reductions", "2012-07", "2009"} <= set(found["labels"])


def test_workbook_text_stays_text(surveys):
    found = surveys["hostile"]
    assert found["injected"] == 0 and found["title"] == "Workbook check: 3 workbooks"
    assert found["text"].count(ATTACK) >= 5 and "<img src=x>!C2" in found["text"]
    assert PERIOD in found["labels"]
    assert "\u202e" not in found["text"] and "x\\u202e" in found["text"]


def test_the_policy_stops_scripts(surveys):
    assert surveys["planted"]["injected"] == 1 and surveys["planted"]["title"] != "run"


def test_it_prints_with_the_verdict_on_the_first_page(tmp_path):
    result = checked(WRONG_YEAR)
    (tmp_path / "page.html").write_text(Page(result).source, encoding="utf-8")
    printed = tmp_path / "page.pdf"
    chromium(
        tmp_path, "--no-pdf-header-footer", f"--print-to-pdf={printed}", (tmp_path / "page.html").as_uri()
    )
    text = subprocess.check_output([tool("pdftotext"), "-layout", printed, "-"], encoding="utf-8")
    sheets = text.split("\f")[:-1]
    assert 3 <= len(sheets) <= 8
    for expected in ("1 error found", "237,995.421", "=F24*'Monitoring data'!F12", "Claimed in the workbook"):
        assert expected in sheets[0]
    for number, sheet in enumerate(sheets, 1):
        assert result.sha256 in sheet and f"{number}/{len(sheets)}" in sheet.replace(" ", "")
    assert "Signature" in sheets[-1]
