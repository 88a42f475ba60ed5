"""An explanation as a tree for a terminal."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field

import click

from xlcarbon.audit.explain.numbers import number
from xlcarbon.audit.explain.tree import Explanation, Flag, Node, Shown
from xlcarbon.report.phrases import tonnes
from xlcarbon.text import plural, printable
from xlcarbon.workbook.formula_text import literal

_COLOURS = {"error": "red", "warning": "yellow", "unchecked": "yellow", "note": "cyan"}
_NARROWEST = 50
_LONGEST_TEXT, _LONGEST_FORMULA = 80, 600


def explain_lines(explanation: Explanation, width: int, everything: bool = False) -> Iterator[str]:
    """Lines with styles that `click.echo` drops off a terminal."""
    writer = _Writer(width, everything)
    yield from (line for text in explanation.heading for line in writer.wrap(text, "", "  "))
    yield ""
    yield from writer.tree(explanation.tree, "", "")
    if explanation.further:
        yield from ("", "It also rests on these, which the tree does not reach:")
        yield from (line for node in explanation.further for line in writer.tree(node, "", "  "))
    if explanation.notes or writer.is_cut:
        yield ""
    for note in explanation.notes:
        yield from writer.wrap(f"{note.kind.capitalize()}: {note.message}", "", "  ")
    if writer.is_cut:
        yield "[+] has inputs that are not shown: explain it by its name, or give a larger --depth."


@dataclass
class _Writer:
    width: int
    everything: bool
    is_cut: bool = False
    written: set[tuple[str, str | None]] = field(default_factory=set)

    def wrap(self, text: str, first: str, rest: str) -> list[str]:
        lines = textwrap.wrap(
            printable(text), max(self.width - len(rest), _NARROWEST), break_on_hyphens=False
        )
        return [(rest if index else first) + line for index, line in enumerate(lines)]

    def tree(self, node: Node, branch: str, stem: str) -> Iterator[str]:
        """`branch` starts the node's first line, and `stem` every line under it."""
        is_listed = node.shown in (Shown.FULL, Shown.CUT)
        has_rest = node.omitted and node.shown is Shown.FULL
        margin = stem + ("│  " if node.inputs or has_rest else "   ")
        title, *more = self.wrap(self._title(node), branch, margin + "  ")
        name = printable(node.name)
        yield title.replace(name, click.style(name, bold=is_listed), 1)
        yield from more
        if is_listed:
            self.written.add((node.name, node.period))
            yield from self._details(node, margin)
        repeats = [each for each in node.inputs if each.shown is Shown.REPEAT and not _marks(each)]
        endings = [f"shown elsewhere: {', '.join(each.name for each in repeats)}"] if repeats[1:] else []
        gathered = set(map(id, repeats if endings else ()))
        if has_rest:
            noun = "more formula" if node.kind == "range" else "more period"
            endings.append(f"and {plural(node.omitted, noun)}; --all lists them")
        items: list[Node | str] = [*(each for each in node.inputs if id(each) not in gathered), *endings]
        for index, item in enumerate(items, 1):
            fork, onward = ("└─ ", "   ") if index == len(items) else ("├─ ", "│  ")
            if isinstance(item, Node):
                yield from self.tree(item, stem + fork, stem + onward)
            else:
                yield from self.wrap(item, stem + fork, stem + onward + "  ")

    def _title(self, node: Node) -> str:
        text = node.name + (f" ({node.defined_name})" if node.defined_name else "") + _value(node)
        if node.shown is Shown.LOOP:
            return f"{text}  (a loop: it rests on itself)"
        if node.shown is Shown.REPEAT:
            where = "above" if (node.name, node.period) in self.written else "below"
            return f"{text}  ({_marks(node)}see {where})"
        self.is_cut |= node.shown is Shown.CUT
        label = " ".join(filter(None, [node.label, node.symbol and f"({node.symbol})"]))
        period = None if f"[{node.period}]" in node.name else node.period
        about = "; ".join(filter(None, [", ".join(filter(None, [label, period])), node.source]))
        return "  ".join(filter(None, [text, about, "[+]" * (node.shown is Shown.CUT)]))

    def _details(self, node: Node, margin: str) -> Iterator[str]:
        formula, substituted = self._short(node.formula), self._short(node.substituted)
        if formula:
            first = f"{node.equation}: {formula}" if node.equation else formula
            # A formula that only points at one cell says nothing new with its number put in.
            is_echo = isinstance(node.value, float) and (substituted or "").strip("()") == number(
                node.value, ""
            )
            texts = [first] if not substituted or is_echo else [first, f"= {substituted}"]
            for text in ["  ".join(texts)] if len(margin + "  ".join(texts)) <= self.width - 2 else texts:
                yield from self.wrap(text, margin, margin + "  ")
        for flag in node.flags:
            yield from self._flag(flag, margin)

    def _flag(self, flag: Flag, margin: str) -> Iterator[str]:
        label = flag.kind if flag.kind == "note" else flag.kind.upper()
        first, *rest = self.wrap(
            f"{label}: {flag.message}{_impact(flag.impact_tco2e)}", margin, margin + "  "
        )
        yield first.replace(label, click.style(label, fg=_COLOURS[flag.kind], bold=True), 1)
        yield from rest
        if flag.expected:
            yield from self.wrap(f"expected {self._short(flag.expected)}", margin + "  ", margin + "    ")

    def _short(self, text: str | None) -> str | None:
        return (
            text
            if self.everything or not text or len(text) <= _LONGEST_FORMULA
            else f"{text[:_LONGEST_FORMULA]} ..."
        )


def _marks(node: Node) -> str:
    return "".join(dict.fromkeys(f"{flag.kind}, " for flag in node.flags if flag.kind != "note"))


def _value(node: Node) -> str:
    unit = f" {node.unit}" if node.unit else ""
    if isinstance(node.value, float):
        # A bare number of four digits is often a year.
        separator = "," if unit or abs(node.value) >= 10_000 else ""
        return f" = {number(node.value, separator)}{unit}" + (f" ({node.summary})" if node.summary else "")
    if node.value is not None:
        text = literal(node.value)
        return f" = {text}" if len(text) <= _LONGEST_TEXT else f" = {text[:_LONGEST_TEXT]} ..."
    if node.summary:
        return f": {node.summary}" + (f" ({node.unit})" if node.unit else "")
    return " is blank" if node.kind in ("input", "parameter") else ""


def _impact(impact: float | None) -> str:
    if not impact or not round(impact, 3):
        return ""
    return f" The total is too {'high' if impact > 0 else 'low'} by {tonnes(abs(impact))} tCO2e."
