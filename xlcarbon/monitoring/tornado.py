"""The tornado chart of a Monte Carlo."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from xlcarbon.equations import Model
from xlcarbon.errors import XlcarbonError
from xlcarbon.files import replacing
from xlcarbon.monitoring.uncertainty import Uncertainty

FORMATS = ("png", "svg", "pdf")
_MOST_BARS = 20
# Blue and orange stay apart for colour-blind readers.
_LOW, _HIGH = "#0072B2", "#E69F00"


def write_tornado(target: Path, model: Model, result: Uncertainty) -> None:
    kind = target.suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise XlcarbonError(f"{target}: a chart's name must end in .{', .'.join(FORMATS)}")
    # A $ in a user's description is not TeX.
    with rc_context({"text.parse_math": False, "svg.fonttype": "none"}), replacing(target) as temporary:
        _draw(model, result).savefig(temporary, format=kind, dpi=150)


def _draw(model: Model, result: Uncertainty) -> Figure:
    shown, centre = result.influences[:_MOST_BARS], result.calculated
    reductions = model.glossary[model.reductions]
    figure = Figure(figsize=(10, 2 + 0.42 * len(shown)), layout="constrained")
    axes = figure.subplots()
    axes.axvspan(result.low, result.high, color="0.93", label="95 % interval, all inputs together")
    rows = range(len(shown))
    axes.barh(
        rows, [each.at_low - centre for each in shown], 0.6, centre, color=_LOW, label="Input low (2.5 %)"
    )
    axes.barh(
        rows, [each.at_high - centre for each in shown], 0.6, centre, color=_HIGH, label="Input high (97.5 %)"
    )
    axes.axvline(centre, color="black", linewidth=1)
    axes.set_yticks(
        rows,
        [f"{model.glossary[each.name].description[:60]}\n{each.distribution}" for each in shown],
        fontsize=9,
    )
    axes.invert_yaxis()
    axes.use_sticky_edges = False
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    axes.set_xlabel(f"{reductions.description}, {reductions.unit}")
    axes.spines[["top", "right"]].set_visible(False)
    figure.suptitle(
        f"{model.id}: {centre:,.0f} {reductions.unit}, 95 % interval {result.low:,.0f} to "
        f"{result.high:,.0f}\n"
        f"on assumed ranges; {result.draws:,} draws, seed {result.seed}",
        fontsize=11,
    )
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure
