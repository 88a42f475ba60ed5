"""The fonts, fills, borders and sizes of an .xls, as xlrd reads them, in .xlsx terms."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from xlcarbon.workbook.address import a1
from xlcarbon.workbook.xls.reader import Globals, number_formats
from xlcarbon.workbook.xlsx.appearance import Appearance, SheetAppearance, Style
from xlcarbon.workbook.xlsx.cell_xml import text_xml
from xlcarbon.workbook.xlsx.text import encode_attribute


def _codes(names: str) -> dict[int, str]:
    return dict(enumerate(names.split()))


_PATTERNS = _codes(
    "none solid mediumGray darkGray lightGray darkHorizontal darkVertical darkDown darkUp darkGrid "
    "darkTrellis lightHorizontal lightVertical lightDown lightUp lightGrid lightTrellis gray125 gray0625"
)
_LINES = _codes(
    "none thin medium dashed dotted thick double hair mediumDashed dashDot mediumDashDot dashDotDot "
    "mediumDashDotDot slantDashDot"
)
_HORIZONTAL = _codes("general left center right fill justify centerContinuous distributed")
_VERTICAL = _codes("top center bottom justify distributed")
_UNDERLINES = {1: "single", 2: "double", 0x21: "singleAccounting", 0x22: "doubleAccounting"}
_SCRIPTS = {1: "superscript", 2: "subscript"}
_DEFAULT_XF = 15
_TWIPS_PER_POINT = 20
_VERY_HIDDEN = 2


def read_appearance(stream: bytes, header: Globals) -> Appearance | None:
    """None if xlrd, which is stricter than our reader of cells, cannot read the file."""
    try:
        book = xlrd.open_workbook(
            file_contents=stream, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        return _Translator(book, number_formats(header)).appearance()
    except MemoryError:
        raise
    except Exception:  # xlrd signals damage with assertions and plain exceptions too.
        return None


class _Translator:
    def __init__(self, book: Any, formats: list[str | None]) -> None:
        self.book = book
        styles = [self._style(xf, code) for xf, code in zip(book.xf_list, formats, strict=True)]
        # Column widths are measured in the first font, so the default style must use it.
        default = styles[min(_DEFAULT_XF, len(styles) - 1)]._replace(font=self._font(0))
        self.distinct = {default: 0}
        self.indexes = {
            n: self.distinct.setdefault(style, len(self.distinct)) for n, style in enumerate(styles)
        }

    def appearance(self) -> Appearance:
        return Appearance(
            list(self.distinct), {sheet.name: self._sheet(sheet) for sheet in self.book.sheets()}
        )

    def _colour(self, tag: str, index: int) -> str:
        rgb = self.book.colour_map.get(index)
        return f'<{tag} rgb="FF{bytes(rgb).hex().upper()}"/>' if rgb else ""

    def _font(self, index: int, name_tag: str = "name") -> str:
        font = self.book.font_list[index if index < len(self.book.font_list) else 0]
        underline, script = _UNDERLINES.get(font.underline_type), _SCRIPTS.get(font.escapement)
        return (
            "<b/>" * bool(font.weight >= 600)
            + "<i/>" * bool(font.italic)
            + "<strike/>" * bool(font.struck_out)
            + (f'<u val="{underline}"/>' if underline else "")
            + (f'<vertAlign val="{script}"/>' if script else "")
            + f'<sz val="{font.height / _TWIPS_PER_POINT:g}"/>{self._colour("color", font.colour_index)}'
            + f'<{name_tag} val="{encode_attribute(font.name)}"/><charset val="{font.character_set}"/>'
        )

    def _fill(self, fill: Any) -> str:
        if not fill.fill_pattern:
            return Style().fill
        colours = self._colour("fgColor", fill.pattern_colour_index) or '<fgColor indexed="64"/>'
        colours += self._colour("bgColor", fill.background_colour_index)
        return (
            f'<patternFill patternType="{_PATTERNS.get(fill.fill_pattern, "solid")}">{colours}</patternFill>'
        )

    def _border(self, border: Any) -> str:
        edges = ""
        for edge in ("left", "right", "top", "bottom", "diagonal"):
            field = edge.removesuffix("onal")
            line = getattr(border, f"{field}_line_style")
            colour = self._colour("color", getattr(border, f"{field}_colour_index"))
            edges += f'<{edge} style="{_LINES.get(line, "thin")}">{colour}</{edge}>' if line else f"<{edge}/>"
        return f'<border diagonalUp="{border.diag_up}" diagonalDown="{border.diag_down}">{edges}</border>'

    def _style(self, xf: Any, number_format: str | None) -> Style:
        align, protection = xf.alignment, xf.protection
        rotation = align.rotation if align.rotation <= 180 or align.rotation == 255 else 0
        rest = (
            f'<alignment horizontal="{_HORIZONTAL[align.hor_align]}" '
            f'vertical="{_VERTICAL.get(align.vert_align, "bottom")}" textRotation="{rotation}" '
            f'wrapText="{align.text_wrapped}" indent="{align.indent_level}" '
            f'shrinkToFit="{align.shrink_to_fit}"/>'
            f'<protection locked="{protection.cell_locked}" hidden="{protection.formula_hidden}"/>'
        )
        return Style(
            number_format, self._font(xf.font_index), self._fill(xf.background), self._border(xf.border), rest
        )

    def _sheet(self, sheet: Any) -> SheetAppearance:
        look = SheetAppearance(view=_view(sheet), very_hidden=sheet.visibility == _VERY_HIDDEN)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind != xlrd.XL_CELL_EMPTY:
                    look.styles[row + 1, column + 1] = self.indexes.get(sheet.cell_xf_index(row, column), 0)
        for (row, column), runs in sheet.rich_text_runlist_map.items():
            if runs and (rich := self._runs(sheet.cell_value(row, column), runs)):
                look.rich_text[row + 1, column + 1] = rich
        for row, info in sheet.rowinfo_map.items():
            look.rows[row + 1] = (
                f' ht="{info.height / _TWIPS_PER_POINT:g}" customHeight="{info.height_mismatch}"'
                + (f' outlineLevel="{info.outline_level}"' if info.outline_level else "")
                + (
                    f' s="{self.indexes.get(info.xf_index, 0)}" customFormat="1"'
                    if info.has_default_xf_index
                    else ""
                )
            )
        for column, info in sheet.colinfo_map.items():
            look.columns[column + 1] = (
                f' width="{info.width / 256}" customWidth="1" style="{self.indexes.get(info.xf_index, 0)}"'
                + (f' outlineLevel="{info.outline_level}"' if info.outline_level else "")
            )
        return look

    def _runs(self, text: Any, runs: list[tuple[int, int]]) -> str:
        offsets = [offset for offset, _ in runs]
        if not isinstance(text, str) or offsets != sorted(offsets):
            return ""
        fonts = ["", *(f"<rPr>{self._font(font, 'rFont')}</rPr>" for _, font in runs)]
        pieces = [text[start:end] for start, end in pairwise([0, *offsets, len(text)])]
        return "".join(
            f"<r>{font}{text_xml(piece)}</r>" for font, piece in zip(fonts, pieces, strict=True) if piece
        )


def _view(sheet: Any) -> str:
    rows, columns = sheet.horz_split_pos, sheet.vert_split_pos
    pane = ""
    if sheet.panes_are_frozen and (rows or columns):
        active = "bottomRight" if rows and columns else "bottomLeft" if rows else "topRight"
        pane = (
            f'<pane xSplit="{columns}" ySplit="{rows}" topLeftCell="{a1(rows + 1, columns + 1)}" '
            f'activePane="{active}" state="frozen"/>'
        )
    width = f' defaultColWidth="{sheet.standardwidth / 256}"' if sheet.standardwidth else ""
    height = (sheet.default_row_height or 255) / _TWIPS_PER_POINT
    return (
        f'<sheetViews><sheetView showGridLines="{sheet.show_grid_lines}" '
        f'showZeros="{sheet.show_zero_values}" '
        f'showRowColHeaders="{sheet.show_sheet_headers}" rightToLeft="{sheet.columns_from_right_to_left}" '
        f'zoomScale="{min(max(sheet.scl_mag_factor or 100, 10), 400)}" workbookViewId="0">{pane}</sheetView>'
        f'</sheetViews><sheetFormatPr baseColWidth="{sheet.defcolwidth or 8}"{width} '
        f'defaultRowHeight="{height:g}"/>'
    )
