"""What a model's layout hints make of a text."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from xlcarbon.audit.binding.hinted.figures import Figure
from xlcarbon.equations import Layout, Model
from xlcarbon.equations.quantity import Axis, Role


class Hints:
    def __init__(self, model: Model, layout: Layout) -> None:
        self.glossary = model.glossary
        self._labels = {name: re.compile(hint) for name, hint in layout.labels.items()}
        self._parts = {part: re.compile(hint) for part, hint in layout.parts.items() if hint}
        # The parts that take a sheet which names none.
        self.spare = [part for part, hint in layout.parts.items() if not hint]
        self._owners = {
            name: part
            for part in sorted(layout.parts, key=len)
            for name in model.glossary
            if name.startswith(f"{part}_")
        }
        self.step_stems = {self.stem(name) for name in model.glossary if self.is_step(name)}
        self.part_stems = set(map(self.stem, self._owners))

    def owner(self, name: str) -> str | None:
        """The part whose quantity this is."""
        return self._owners.get(name)

    def stem(self, name: str) -> str:
        """A quantity's name without its part."""
        return name.removeprefix(f"{self.owner(name)}_")

    def part_in(self, texts: Iterable[str]) -> str | None:
        """The part that the nearest text to name any names, unless it names several."""
        for text in map(_normal, texts):
            if parts := [part for part, hint in self._parts.items() if hint.search(text)]:
                return parts[0] if len(parts) == 1 else None
        return None

    def stems(self, figure: Figure) -> Iterator[str]:
        # A formula that is spelled out under a heading names all the quantities that it takes.
        for text in (_normal(text) for text in figure.texts if not re.search(r"=.*[-+*/×]", text)):
            yield from (stem for stem, hint in self._labels.items() if hint.search(text))

    def names(self, figure: Figure, part: str | None) -> Iterator[str]:
        """The quantities that the figure's labels and shape allow, likeliest first."""
        for stem in self.stems(figure):
            name = own if (own := f"{part}_{stem}") in self.glossary else stem
            if name in self.glossary and self.fits(figure, name):
                yield name

    def fits(self, figure: Figure, name: str) -> bool:
        quantity = self.glossary[name]
        if figure.is_series:
            return quantity.axis is Axis.PERIOD
        return quantity.axis is Axis.CONSTANT or (
            quantity.role is not Role.CALCULATED and not quantity.additive
        )

    def is_step(self, name: str) -> bool:
        return self.glossary[name].role is Role.CALCULATED


def _normal(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())
