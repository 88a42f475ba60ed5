"""Filling the templates. All text is escaped unless `maths` or `chart` made it markup."""

import datetime
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from xlcarbon.audit.check.result import CheckResult, Status
from xlcarbon.audit.explain.numbers import number, unit_text
from xlcarbon.equations import Model
from xlcarbon.files import write_text
from xlcarbon.models.registry import load_model
from xlcarbon.report.html import maths
from xlcarbon.report.html.view import WorkbookView
from xlcarbon.report.phrases import places, tonnes
from xlcarbon.text import plural, printable
from xlcarbon.version import __version__

# A page of more workbooks leaves out their charts, equations and parameters.
MOST_IN_FULL = 20
# The longest formula that Excel takes.
_LONGEST_TEXT = 8_192
_WORST_FIRST = (Status.FAIL, Status.UNREADABLE, Status.INCOMPLETE, Status.PASS)


def write_report(results: Sequence[CheckResult], target: Path, model: str | None = None) -> None:
    """`model` is what the check was given as --model; any other model is loaded by its id."""
    given = load_model(model) if model else None
    write_text(target, render(results, given, datetime.datetime.now(datetime.UTC)))


def render(results: Sequence[CheckResult], given: Model | None, now: datetime.datetime) -> str:
    ordered = sorted(
        results, key=lambda each: (_WORST_FIRST.index(each.status), not each.findings, each.path)
    )
    books = [
        WorkbookView(f"w{index}", result, _model_of(result, given)) for index, result in enumerate(ordered, 1)
    ]
    counts = Counter(result.status for result in results)
    return (
        _environment()
        .get_template("page.html")
        .render(
            books=books,
            counts={status: counts[status] for status in _WORST_FIRST if counts[status]},
            in_full=len(books) <= MOST_IN_FULL,
            most_in_full=MOST_IN_FULL,
            version=__version__,
            date=f"{now:%Y-%m-%d %H:%M} UTC",
        )
    )


def _model_of(result: CheckResult, given: Model | None) -> Model | None:
    if result.model is None:
        return None
    return given if given and given.id == result.model.id else load_model(result.model.id)


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_visible,
    )
    environment.filters |= {
        "number": number,
        "places": places,
        "plural": plural,
        "symbol": maths.symbol,
        "tonnes": tonnes,
        "unit": unit_text,
    }
    return environment


def _visible(value: object) -> object:
    """Control characters are spelled out: a direction override could make a formula read as another."""
    if isinstance(value, Markup):
        return value
    text = str(value)
    return printable(text[:_LONGEST_TEXT]) + " …" * (len(text) > _LONGEST_TEXT)
