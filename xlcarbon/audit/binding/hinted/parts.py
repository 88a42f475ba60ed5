"""The figure in which a workbook ends, and the sheet on which each part is calculated."""

from collections.abc import Collection

from xlcarbon.audit.binding.hinted.figures import Figure, Figures
from xlcarbon.audit.binding.hinted.hints import Hints


def find_end(figures: Figures, hints: Hints, name: str) -> Figure | None:
    """Of the series called so, the one of the whole that rests on most steps, and not a reworking of it."""

    def rank(figure: Figure) -> tuple[bool, int, int]:
        upstream = figures.upstream(figure)
        steps = [each for each in upstream if _steps(hints, each) - {name} and not figures.source(each)]
        return not hints.part_in(figure.texts[:3]), len(steps), -len(upstream)

    called = [each for each in figures.series if next(hints.names(each, None), None) == name]
    return max((each for each in called if figures.reads(each)), key=rank, default=None)


def _steps(hints: Hints, figure: Figure) -> set[str]:
    """The step that a series is called, without regard to parts."""
    stem = next(hints.stems(figure), None) if figure.is_series else None
    return {stem} & hints.step_stems if stem else set()


class Parts:
    def __init__(self, figures: Figures, hints: Hints, end: Figure) -> None:
        self.figures, self.hints, self.end = figures, hints, end
        self.live = set(figures.upstream(end))
        self.of_sheet: dict[str, str] = {}
        # Sheets of an option that was not chosen, with their parts.
        self.idle: dict[str, str | None] = {}
        # Sheets that count, but for which the model has no part left.
        self.surplus: list[str] = []
        blocks = {sheet: self._block(sheet) for sheet in figures.book.sheets}
        for sheet in sorted(blocks, key=lambda sheet: -len(self.live.intersection(blocks[sheet]))):
            if blocks[sheet]:
                self._place(sheet, blocks[sheet])

    def _block(self, sheet: str) -> list[Figure]:
        """The steps of a part's calculation on the sheet, but for those whose own headings name the part."""
        return [
            figure
            for figure in self.figures.series
            if figure.first.sheet == sheet
            and _steps(self.hints, figure) & self.hints.part_stems
            and not self.hints.part_in(figure.texts[:3])
            and not self.figures.source(figure)
            and not self.figures.is_switched_off(figure)
        ]

    def _place(self, sheet: str, block: list[Figure]) -> None:
        hints, counts = self.hints, not self.live.isdisjoint(block)
        part = hints.part_in([sheet, self.figures.title(sheet)])
        # A summary has steps too, but only those that the model also has for the whole.
        if all(_steps(hints, figure) <= hints.glossary.keys() for figure in block) and (
            not part or self.end.first.sheet == sheet
        ):
            return
        if counts and not self._reaches_the_end(block):
            self.idle[sheet] = part
        elif part and part not in self.of_sheet.values():
            self.of_sheet[sheet] = part
        elif counts:
            spare = next((each for each in hints.spare if each not in self.of_sheet.values()), None)
            if spare:
                self.of_sheet[sheet] = spare
            else:
                self.surplus.append(sheet)

    def _reaches_the_end(self, block: Collection[Figure]) -> bool:
        calculator = self.figures.calculator
        changed = calculator.scenario({cell: 12345.0 for figure in block for cell in figure.cells.values()})
        cells = [cell for cell in self.figures.samples(self.end) if isinstance(calculator.value(cell), float)]
        return not cells or any(changed.value(cell) != calculator.value(cell) for cell in cells)
