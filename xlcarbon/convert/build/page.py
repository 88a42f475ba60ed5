"""A worksheet in the house style, whose columns grow to fit what is put in them."""

import math
import textwrap
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, replace

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.workbook.defined_name import DefinedName

from xlcarbon.equations import Period
from xlcarbon.text import one_line
from xlcarbon.workbook.address import Area, Cell, a1, column_letters, quote_sheet

HEADER_ROW = 4
INK, GREY = "1F3A5F", "595959"
_RULE = Border(bottom=Side("thin", color="D9D9D9"))
_LINE_HEIGHT = 13.5
# Widths are counted in digits. Capitals and bold letters are wider.
_LETTER_WIDTH, _CAPITAL_EXTRA = 1.05, 0.4
_WIDEST, _HEADING_WIDTH = 62, 20


@dataclass(frozen=True, slots=True)
class Look:
    colour: str = "000000"
    fill: str | None = None
    bold: bool = False
    size: int = 10
    right: bool = False
    ruled: bool = True


PLAIN = Look()
STRONG = Look(bold=True, fill="EAF0F7")
MUTED = Look(GREY)
HEADING = Look("FFFFFF", INK, bold=True)
INPUT = Look("0000FF", "FFF9E5")
CHANGED = Look("0000FF", "FCD9B6")
PROSE = Look(ruled=False)
SECTION = Look(INK, bold=True, size=11, ruled=False)


@dataclass(frozen=True, slots=True)
class Formula:
    """Without the `=`. Only this is ever written as a formula; text stays text."""

    text: str
    # About what it shows, to size its column and choose its decimals.
    shows: float | str = 0.0


Content = Formula | str | float | None


class Page:
    def __init__(self, book: Workbook, name: str, title: str, subtitle: str) -> None:
        self.book, self.name = book, name
        self.sheet = book.create_sheet(name)
        self.sheet.sheet_view.showGridLines = False
        self.widths: dict[int, float] = {}
        self.paragraphs: list[tuple[int, int, str, Look]] = []
        # Rows, with the lines that one of their cells needs.
        self.wrapped: list[tuple[int, int]] = []
        self.paragraph(1, title, Look(INK, bold=True, size=14, ruled=False))
        self.paragraph(2, subtitle, Look(GREY, ruled=False))

    def put(
        self, row: int, column: int, content: Content, look: Look = PLAIN, number_format: str = "General"
    ) -> Cell:
        self._write(row, column, content, look, number_format)
        shown = content.shows if isinstance(content, Formula) else content
        text = shown if isinstance(shown, str) else "" if shown is None else _shown(shown, number_format)
        width = (
            len(text) + sum(map(str.isupper, text)) * _CAPITAL_EXTRA
        ) * _LETTER_WIDTH * look.size / 10 + 3
        if width > _WIDEST:
            self.wrapped.append((row, _lines(text, _WIDEST)))
            self.sheet.cell(row, column).alignment = Alignment("left", "top", wrap_text=True, indent=1)
        self.widths[column] = max(self.widths.get(column, 0), min(width, _WIDEST))
        return Cell(self.name, row, column)

    def line(self, row: int, contents: Iterable[Content], look: Look = PLAIN, column: int = 1) -> None:
        for offset, content in enumerate(contents):
            self.put(row, column + offset, content, look)

    def headings(self, row: int, contents: Iterable[Content], numbers: Container[int] = ()) -> None:
        """`numbers` are the columns of figures, whose headings stand to the right as they do."""
        for column, content in enumerate(contents, 1):
            self.put(row, column, content, replace(HEADING, right=column in numbers))

    def column_headings(self, column: int, contents: Iterable[Content]) -> None:
        """The stacked headings of a column of figures. The first is broken into lines."""
        look = replace(HEADING, right=True)
        first, *rest = contents
        self.put(HEADER_ROW, column, max(textwrap.wrap(str(first), _HEADING_WIDTH) or [""], key=len), look)
        self._write(HEADER_ROW, column, first, look, "General")
        self.sheet.cell(HEADER_ROW, column).alignment = Alignment("right", "bottom", wrap_text=True)
        self.wrapped.append((HEADER_ROW, _lines(str(first), _HEADING_WIDTH + 2)))
        for row, content in enumerate(rest, HEADER_ROW + 1):
            self.put(row, column, content, look)

    def paragraph(self, row: int, text: str | Formula, look: Look = PROSE, column: int = 1) -> None:
        """Text that runs across the page and does not widen its column."""
        self._write(row, column, text, look, "General")
        self.sheet.cell(row, column).alignment = Alignment(vertical="top", wrap_text=True)
        self.paragraphs.append((row, column, str(text.shows) if isinstance(text, Formula) else text, look))

    def name_cells(self, name: str, first: Cell, last: Cell | None = None) -> None:
        self.book.defined_names[name] = DefinedName(name, attr_text=reference(first, last, fixed=True))

    def finish(self, freeze: tuple[int, int] | None = None) -> None:
        """Size everything, and keep the rows above and the columns left of `freeze` in view."""
        for column, width in self.widths.items():
            self.sheet.column_dimensions[column_letters(column)].width = round(width, 1)
        heights: dict[int, float] = {}
        for row, lines in self.wrapped:
            heights[row] = max(heights.get(row, 0), lines * _LINE_HEIGHT)
        for row, column, text, look in self.paragraphs:
            last, room = self._span(column)
            self.sheet.merge_cells(start_row=row, start_column=column, end_row=row, end_column=last)
            heights[row] = _lines(text, room * 10 / look.size) * _LINE_HEIGHT * look.size / 10
        for row, height in heights.items():
            self.sheet.row_dimensions[row].height = min(height + 2, 409)
        if freeze:
            self.sheet.freeze_panes = a1(*freeze)
            self.sheet.print_title_rows = f"{HEADER_ROW}:{max(freeze[0] - 1, HEADER_ROW)}"
        self.sheet.page_setup.orientation = "landscape" if sum(self.widths.values()) > 150 else "portrait"
        self.sheet.page_setup.paperSize = self.sheet.PAPERSIZE_A4
        # One page wide, unless that would make the figures too small to read.
        self.sheet.page_setup.fitToWidth = math.ceil(sum(self.widths.values()) / 280)
        self.sheet.page_setup.fitToHeight = 0
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True

    def _span(self, first: int) -> tuple[int, float]:
        """The last column of a paragraph, and its width: the table's, but no more than a screen."""
        last, room = first, self.widths.get(first, 9)
        while room < 70 or (last + 1 in self.widths and room + self.widths[last + 1] <= 150):
            last += 1
            room += self.widths.get(last, 9)
        return last, room

    def _write(self, row: int, column: int, content: Content, look: Look, number_format: str) -> None:
        cell = self.sheet.cell(row, column)
        if isinstance(content, Formula):
            cell.value = f"={content.text}"
        elif isinstance(content, str):
            cell.value = one_line(content) or None
            cell.data_type = "s" if content else "n"
        else:
            cell.value = content
        shown = content.shows if isinstance(content, Formula) else content
        side = "right" if look.right or isinstance(shown, int | float) else "left"
        cell.alignment = Alignment(side, "top", indent=1 if side == "left" else 0)
        cell.font = Font(name="Arial", size=look.size, bold=look.bold, color=look.colour)
        cell.number_format = number_format
        if look.fill:
            cell.fill = PatternFill("solid", fgColor=look.fill)
        if look.ruled:
            cell.border = _RULE


def _lines(text: str, width: float) -> int:
    return len(textwrap.wrap(text, max(int(width - 2), 10))) or 1


def _shown(value: float, number_format: str) -> str:
    if number_format == "General":
        return f"{value:.10g}"
    # Room for a value ten times as large, since the inputs are there to be changed.
    return f"{value * 10:,.{number_format.partition('.')[2].count('0')}f}"


def decimals_format(decimals: int) -> str:
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def result_format(values: Iterable[float]) -> str:
    """Two decimals, or enough for four significant digits."""
    largest = max(map(abs, values), default=0)
    return decimals_format(min(max(3 - math.floor(math.log10(largest)), 2), 10) if largest else 2)


def input_format(values: Sequence[float]) -> str:
    """As many decimals as were given, up to seven significant digits."""
    return decimals_format(
        next(
            (
                n
                for n in range(10)
                if all(math.isclose(round(each, n), each, rel_tol=5e-8) for each in values)
            ),
            10,
        )
    )


def period_heading(period: Period) -> str | float:
    return str(period) if period.month else period.year


def reference(first: Cell, last: Cell | None = None, *, here: str = "", fixed: bool = False) -> str:
    """A cell or a range as a formula on the sheet `here` writes it."""
    mark = "$" if fixed else ""
    corners = dict.fromkeys(
        f"{mark}{column_letters(each.column)}{mark}{each.row}" for each in (first, last or first)
    )
    return ("" if first.sheet == here else f"{quote_sheet(first.sheet)}!") + ":".join(corners)


def runs(cells: Iterable[Cell]) -> list[Area]:
    """The cells of one row or column, in order, as unbroken ranges."""
    areas: list[Area] = []
    for cell in cells:
        if areas and (cell.row - areas[-1].bottom) + (cell.column - areas[-1].right) == 1:
            areas[-1] = areas[-1]._replace(bottom=cell.row, right=cell.column)
        else:
            areas.append(Area(*cell, cell.row, cell.column))
    return areas


def area_reference(area: Area, here: str = "") -> str:
    return reference(
        Cell(area.sheet, area.top, area.left), Cell(area.sheet, area.bottom, area.right), here=here
    )
