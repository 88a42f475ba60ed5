"""Making pages, and reading them as a person or a browser does."""

import datetime
import html
import json
import os
import re
import subprocess
from functools import cache
from html.parser import HTMLParser

from tests.layouts.render import save_results, write_formula, write_value
from tests.support import ROOT, tool
from xlcarbon.audit.check import CheckOptions, check_workbook
from xlcarbon.report.html.page import render
from xlcarbon.workbook.reader import read_workbook

WRONG_YEAR = ROOT / "docs/examples/bark_wrong_year.xls"
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync"""
NOW = datetime.datetime(2026, 1, 2, 3, 4, tzinfo=datetime.UTC)


@cache
def checked(path):
    return check_workbook(path)


def edited(model, changes, **options):
    """The check of an annex workbook after these cells were typed into."""
    book = read_workbook(ROOT / f"workbooks/annex/{model}.xls")
    for address, content in changes.items():
        if isinstance(content, str):
            write_formula(book, book.cell(address), content[1:])
        else:
            write_value(book, book.cell(address), content)
    return check_workbook(save_results(book), CheckOptions(**options))


class Page(HTMLParser):
    """`text` is what a reader sees, with single spaces between the elements."""

    def __init__(self, *results):
        super().__init__()
        self.source = results[0] if isinstance(results[0], str) else render(results, None, NOW)
        self.elements, self._words = [], []
        self.feed(self.source)
        self.text = " ".join(self._words)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self._words += [] if self.cdata_elem else data.split()

    def between(self, start, end):
        assert start in self.text
        return self.text.partition(start)[2].partition(end)[0].strip()

    def count(self, tag):
        return sum(each == tag for each, _ in self.elements)


def chromium(folder, *arguments):
    flags = FLAGS.split()
    # Chromium does not start as root with its sandbox.
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    program = tool("chromium", "chromium-browser", "google-chrome")
    command = [program, *flags, f"--user-data-dir={folder / 'profile'}", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180, check=True).stdout


def measure(folder, pages, script):
    """What `script`, a function of a document, gives for each (source, width) in a frame of that width."""
    frames = "".join(
        f'<iframe style="width: {width}px; height: 900px" srcdoc="{html.escape(source)}"></iframe>'
        for source, width in pages
    )
    harness = folder / "harness.html"
    harness.write_text(
        f"""<!DOCTYPE html><meta charset="utf-8">{frames}<script>
        onload = () => {{
            const frames = [...document.querySelectorAll("iframe")];
            const found = frames.map(frame => ({script})(frame.contentDocument));
            document.body.replaceChildren(document.createElement("pre"));
            document.body.firstChild.textContent = JSON.stringify(found);
        }};</script>""",
        encoding="utf-8",
    )
    dumped = chromium(folder, "--dump-dom", harness.as_uri())
    return json.loads(html.unescape(re.search(r"<body><pre>(.*)</pre>", dumped, re.DOTALL)[1]))
