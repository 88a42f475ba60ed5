"""Emissions and reductions by period, as SVG to stand inside a page."""

import io
import math
import re
import warnings
from collections.abc import Sequence

import matplotlib.style
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from xlcarbon.audit.check.result import PeriodFigures
from xlcarbon.text import printable

# They differ in lightness too, for a printer without colour.
_BARS = {"baseline": "#b4bfcb", "project": "#46525f", "leakage": "#e0a030", "reductions": "#1f7a63"}
_INK = "#1b2430"
_MOST_LABELS = 12
_LONGEST_LABEL = 14
_STYLE = {
    "svg.fonttype": "none",
    # A period's heading comes from the workbook, and `$` in it starts no maths.
    "text.parse_math": False,
    "font.size": 9,
    "text.color": _INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.spines.bottom": False,
    "axes.axisbelow": True,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
}


def _series_of(periods: Sequence[PeriodFigures]) -> dict[str, list[float | None]]:
    """The headline quantities that have a value in any period."""
    series = {name: [getattr(period, name) for period in periods] for name in _BARS}
    return {name: values for name, values in series.items() if any(each is not None for each in values)}


def chart_svg(periods: Sequence[PeriodFigures], key: str, credited: bool = True) -> Markup:
    """`key` keeps the ids of several charts on one page apart."""
    text = io.StringIO()
    with matplotlib.style.context(["default", _STYLE | {"svg.hashsalt": key}]), warnings.catch_warnings():
        # The browser draws the text, in a font that has the glyph.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(figsize=(8, 2.5), layout="constrained")
        axes = figure.subplots()
        _draw(axes, periods, credited)
        _label(axes, periods)
        figure.legend(loc="outside upper right", ncols=5, frameon=False, handlelength=1, columnspacing=1.5)
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return Markup(_inline(text.getvalue()))


def _draw(axes: Axes, periods: Sequence[PeriodFigures], credited: bool) -> None:
    series = _series_of(periods)
    width = min(0.8, 0.25 * len(periods)) / max(len(series), 1)
    offset = 0.0
    for index, (name, values) in enumerate(series.items()):
        offset = (index - (len(series) - 1) / 2) * width
        places = [place + offset for place in range(len(periods))]
        label = "Emissions" if name == "reductions" and not credited else name.capitalize()
        axes.bar(places, _numbers(values), width * 0.92, color=_BARS[name], label=label)
    if any(period.claimed is not None for period in periods):
        axes.plot(
            [place + offset for place in range(len(periods))],
            _numbers([period.claimed for period in periods]),
            "D",
            markersize=5 if len(periods) <= 24 else 2.5,
            markerfacecolor="white",
            markeredgecolor=_INK,
            label="Claimed in the workbook",
        )


def _numbers(values: Sequence[float | None]) -> list[float]:
    return [math.nan if value is None else value for value in values]


def _label(axes: Axes, periods: Sequence[PeriodFigures]) -> None:
    places = range(0, len(periods), math.ceil(len(periods) / _MOST_LABELS))
    axes.set_xticks(places, [printable(periods[place].period)[:_LONGEST_LABEL] for place in places])
    axes.set_xlim(-0.5, len(periods) - 0.5)
    axes.yaxis.set_major_formatter("{x:,.10g}")
    axes.set_ylabel("tCO2e")
    axes.grid(axis="y", color="#e3e7ec")
    axes.axhline(0, color="#8a96a3", linewidth=0.8, clip_on=False)


def _inline(document: str) -> str:
    """Without the prolog, the fixed size, the rule for `*` and the ids that every chart has."""
    svg = document[document.index("<svg") :]
    opening, _, body = svg.partition(">")
    box = re.findall(r'viewBox="[^"]*"', opening)[0]
    body = re.sub(r'<style.*?</style>|(?<=<g) id="[\w.]+"', "", body, flags=re.DOTALL)
    return f'<svg {box} role="img" aria-label="Emissions and reductions by period">{body}'
