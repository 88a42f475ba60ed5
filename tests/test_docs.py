"""The manual's commands and Python run, page by page, and its links lead somewhere."""

import contextlib
import re
import shlex
import shutil

import pytest

from tests.support import ROOT, xlcarbon
from xlcarbon.cli.main import COMMANDS

PAGES = [ROOT / "README.md", ROOT / "udf" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
_BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def page_id(page):
    return page.relative_to(ROOT).as_posix()


def run_commands(block):
    for line in block.replace("\\\n", " ").splitlines():
        if line.startswith("$ "):
            program, *arguments = shlex.split(line[2:], comments=True)
            assert program == "xlcarbon", f"only xlcarbon goes in a console block: {line}"
            expected = re.search(r"# exit (\d)$", line)
            result = xlcarbon(*arguments)
            assert result.exit_code == (int(expected[1]) if expected else 0), f"{line}\n{result.output}"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if _BLOCK.search(page.read_text("utf-8"))], ids=page_id
)
def test_a_page_runs(page, tmp_path):
    for folder in ("workbooks", "docs/examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    names = {"__name__": "manual"}
    with contextlib.chdir(tmp_path):
        for language, block in _BLOCK.findall(page.read_text("utf-8")):
            if language == "console":
                run_commands(block)
            else:
                exec(compile(block, page_id(page), "exec"), names)


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r'(?:\]\(|src=")(?!https?:|#)([^)"#]+)', prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page_id(page) for page in PAGES[1:] if f"({page_id(page)})" not in readme] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_is_shown_in_the_manual(command):
    assert any(f"$ xlcarbon {command}" in page.read_text("utf-8") for page in PAGES)


@pytest.mark.parametrize("page", ["README.md", "docs/check.md"])
def test_the_sample_output_is_current(page):
    (sample,) = re.findall(r"```text\n(FAIL.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    with contextlib.chdir(ROOT):
        assert xlcarbon("check", "docs/examples/bark_wrong_year.xls").stdout.startswith(sample)


def test_ci_runs_the_readme_set_up_commands():
    commands = re.findall(r"^python3 -m venv .*", (ROOT / "README.md").read_text("utf-8"), re.MULTILINE)
    assert len(commands) == 2
    assert set(commands) <= set((ROOT / ".ci" / "run").read_text().splitlines())
