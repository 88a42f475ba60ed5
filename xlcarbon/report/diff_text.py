"""A comparison as lines for a terminal or a test report."""

from collections.abc import Iterator, Sequence

import click

from xlcarbon.audit.diff.changes import Change, Diff, Kind, Reductions
from xlcarbon.report.phrases import places, tonnes
from xlcarbon.text import plural, printable
from xlcarbon.workbook.address import Cell, a1
from xlcarbon.workbook.formula_text import literal
from xlcarbon.workbook.model import Value

LIMIT = 20

_TITLES = ("Structure", "Inputs", "Formulas", "Typed-over formulas", "Results")
_LISTED_CONTENTS = 6
_LONGEST_TEXT = 100


def diff_lines(diff: Diff, limit: int | None = LIMIT) -> Iterator[str]:
    """At most `limit` changes of each sort. Headings are styled; `click.echo` drops that off a terminal."""
    sections: dict[str, list[Change]] = {title: [] for title in _TITLES}
    for change in diff.changes:
        sections[_title(change)].append(change)
    for title, changes in sections.items():
        if changes:
            yield click.style(f"{title} ({len(changes):,})", bold=True)
            yield from (
                printable(line) for change in changes[:limit] for line in _described(change, limit is None)
            )
            if limit is not None and len(changes) > limit:
                yield f"  and {len(changes) - limit:,} more"
            yield ""
    if diff.reductions and diff.changes:
        yield from map(printable, _reductions(diff, diff.reductions))
    if diff.uncompared:
        yield printable(f"Not compared, as no result is saved or calculable: {_place(diff.uncompared)}")


def summary(diff: Diff) -> str:
    counts = [f"{count:,} {kind}" for kind in Kind if (count := len(diff.of(kind)))]
    total = len(diff.changes)
    return f"{plural(total, 'change')}: {', '.join(counts)}" if total else "No changes"


def _title(change: Change) -> str:
    if change.detail == "typed-over":
        return "Typed-over formulas"
    return "Structure" if change.kind is Kind.STRUCTURE else change.kind.capitalize() + "s"


def _described(change: Change, in_full: bool) -> Iterator[str]:
    impact = "" if change.impact_tco2e is None else f"  [{_signed(change.impact_tco2e)} tCO2e]"
    label = f"  {_shortened(change.label, 50)}" if change.label else ""
    if change.kind is Kind.STRUCTURE:
        cells = len(change.new_cells or change.old_cells)
        held = f", with {plural(cells, 'cell')}" if cells else ""
        yield f"  {change.message}{held}{label and ':' + label[1:]}{impact}"
        yield from _contents(change, None if in_full else _LISTED_CONTENTS)
    elif change.kind is Kind.FORMULA:
        yield f"  {change.message or _where(change)}{label}{impact}"
        for sign, content in (("-", change.old), ("+", change.new)):
            if content is not None:
                yield f"    {sign} {content if _is_formula(change, sign) else _shown(content)}"
    else:
        yield f"  {_where(change)}{label}: {_from_to(change)}{impact}"


def _contents(change: Change, limit: int | None) -> Iterator[str]:
    sign, cells = ("+", change.new_cells) if change.new_cells else ("-", change.old_cells)
    for cell, content in zip(cells, change.contents[:limit], strict=False):
        is_formula = isinstance(content, str) and content.startswith(("=", "{="))
        yield f"    {sign} {a1(cell.row, cell.column)} {content if is_formula else _shown(content)}"
    if limit is not None and len(change.contents) > limit:
        yield f"    {sign} ..."


def _is_formula(change: Change, sign: str) -> bool:
    return change.detail != ("replaced-input" if sign == "-" else "typed-over")


def _where(change: Change) -> str:
    moved = change.old_cells[0] != change.new_cells[0]
    return _place(change.new_cells) + (f" (was {change.old_cells[0]})" if moved else "")


def _place(cells: Sequence[Cell]) -> str:
    return places(cells) if len(cells) > 1 else str(cells[0])


def _from_to(change: Change) -> str:
    old, new = change.old, change.new
    if change.dates:
        return " -> ".join(change.dates)
    if change.kind is Kind.RESULT and isinstance(old, float) and isinstance(new, float):
        digits = next((digits for digits in range(9, 17) if f"{old:.{digits}g}" != f"{new:.{digits}g}"), 17)
        share = f" ({(new - old) / abs(old) * 100:+.3g} %)" if old else ""
        return f"{old:.{digits}g} -> {new:.{digits}g}{share}"
    if isinstance(old, str) and isinstance(new, str) and max(len(old), len(new)) > _LONGEST_TEXT:
        parting = next(
            (i for i, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new))
        )
        if (start := parting - _LONGEST_TEXT // 4) > 0:
            old, new = "..." + old[start:], "..." + new[start:]
    return f"{_shown(old)} -> {_shown(new)}"


def _shown(value: Value) -> str:
    if value is None or isinstance(value, float):
        return "blank" if value is None else f"{value:.15g}"
    return literal(_shortened(value, _LONGEST_TEXT) if isinstance(value, str) else value)


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def _signed(amount: float) -> str:
    return tonnes(amount, "+") if round(amount, 3) else "0"


def _reductions(diff: Diff, totals: Reductions) -> Iterator[str]:
    title = "Reductions" if totals.credited else "Emissions"
    old, new = tonnes(totals.old), tonnes(totals.new)
    if totals.old is None or totals.new is None:
        yield f"{title} ({totals.model}): {old} -> {new} tCO2e"
        return
    yield f"{title} ({totals.model}): {old} -> {new} tCO2e ({_signed(totals.new - totals.old)})"
    rest = totals.new - totals.old - sum(change.impact_tco2e or 0.0 for change in diff.changes)
    if round(rest, 3):
        causes = "changes interact or have no price, or a saved result is stale"
        yield f"{_signed(rest)} tCO2e of that is in no single change: {causes}."
