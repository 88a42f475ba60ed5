"""Naming figures by following the formulas up from the result, with the labels to tell them apart."""

from collections import deque

from xlcarbon.audit.binding.hinted.figures import Figure
from xlcarbon.audit.binding.hinted.parts import Parts
from xlcarbon.audit.binding.wiring import graph_of
from xlcarbon.equations import Model
from xlcarbon.equations.expression import Variable


class Walk:
    def __init__(self, model: Model, parts: Parts) -> None:
        self.graph, self.parts = graph_of(model), parts
        self.figures, self.hints = parts.figures, parts.hints
        # For each quantity its figures: one that a formula reads, then what that copies, and so on.
        self.found: dict[str, list[Figure]] = {}
        self._pending: deque[tuple[Figure, str]] = deque()
        self._passed: set[tuple[Figure, str | None]] = set()

    def run(self, name: str) -> dict[str, list[Figure]]:
        self.add(self.parts.end, name)
        self._go_on()
        # A fault may have cut a figure off from the result; its label still says what it is.
        for sheet, part in self.parts.of_sheet.items():
            for figure in self.figures.on(sheet):
                own = next(self.hints.names(figure, part), None)
                if own and self._is_wanting(own, figure) and self.figures.numbers(figure):
                    self.add(figure, own)
                    self._go_on()
        return self.found

    def _is_wanting(self, name: str, figure: Figure) -> bool:
        if any(figure in chain for chain in self.found.values()):
            return False
        sheets = {each.first.sheet for each in self.found.get(name, ())}
        return not sheets or (
            figure.is_series and self.hints.is_step(name) and figure.first.sheet not in sheets
        )

    def add(self, figure: Figure, name: str) -> None:
        chain = self.found.setdefault(name, [])
        while figure not in chain:
            chain.append(figure)
            source = self.figures.source(figure)
            if source is None or self._is_foreign(source, name) or _is_suggestion(source):
                break
            figure = source
        # What an input is worked out from is its own affair, unless the model has a formula for that.
        equations = self.graph.equations[name]
        if self.hints.is_step(name) or any(not isinstance(each.expression, Variable) for each in equations):
            self._pending.append((figure, name))

    def _is_foreign(self, figure: Figure, name: str) -> bool:
        """Whether a step copies what is another step, as a total of one part or a wrong reference does."""
        if not self.hints.is_step(name):
            return False
        part = self.parts.of_sheet.get(figure.first.sheet, self.hints.owner(name))
        return next(self.hints.names(figure, part), name) != name

    def _go_on(self) -> None:
        while self._pending:
            figure, name = self._pending.popleft()
            reads = [each for each in self.figures.reads(figure) if not self._take_idle(each, name)]
            names = {each: own for each in reads if (own := self._name(each, name))}
            for each in reads:
                if each in names:
                    if each not in self.found.get(names[each], ()):
                        self.add(each, names[each])
                elif (key := (each, self.hints.owner(name))) not in self._passed:
                    self._passed.add(key)
                    self._pending.append((each, name))

    def _take_idle(self, figure: Figure, reader: str) -> bool:
        """Whether the figure is of an option that was not chosen. Where it enters a total, it must be nil."""
        idle = self.parts.idle
        if any(each and each.first.sheet in idle for each in (figure, self.figures.source(figure))):
            return True
        sheets = [each.first.sheet for each in self.figures.reads(figure) if each.first.sheet in idle]
        if self.figures.source(figure) or any(self.figures.numbers(figure)) or not sheets:
            return self.figures.is_switched_off(figure)
        name = f"{idle[sheets[0]]}_{self.hints.stem(reader)}"
        if name in self.graph.inputs[reader] and idle[sheets[0]] not in self.parts.of_sheet.values():
            self.found.setdefault(name, [figure])
        return True

    def _name(self, figure: Figure, reader: str) -> str | None:
        """What a figure is that the quantity `reader` rests on."""
        hints, source = self.hints, self.figures.source(figure)
        home = self.parts.of_sheet.get(figure.first.sheet)
        part = home or hints.owner(reader) or hints.part_in(figure.texts)
        if not part and source:
            part = self.parts.of_sheet.get(source.first.sheet)
        for labelled in (figure, *self._displays(figure, part), *filter(None, [source])):
            for name in hints.names(labelled, part):
                if figure in self.found.get(name, ()):
                    return name
                is_free = name not in self.found or not figure.is_series
                if is_free and name != reader and reader not in self.graph.ancestors[name]:
                    return name
        return None

    def _displays(self, figure: Figure, part: str | None) -> list[Figure]:
        """The labelled copies of a number that a part's sheet shows."""
        sheets = [
            sheet for sheet, each in self.parts.of_sheet.items() if each == part and not figure.is_series
        ]
        shown = (each for sheet in sheets for each in self.figures.on(sheet) if not each.is_series)
        return [each for each in shown if self.figures.source(each) is figure]


def _is_suggestion(figure: Figure) -> bool:
    """A default that a form shows beside the cell to be filled in."""
    return not figure.is_series and any("default" in text.casefold() for text in figure.texts[-1:])
