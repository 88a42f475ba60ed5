"""How a new package looks: the part of a workbook that calculation never needs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xlcarbon.workbook.model import Position, Workbook
from xlcarbon.workbook.number_formats import BUILT_IN
from xlcarbon.workbook.xlsx.text import encode_attribute

_FIRST_CUSTOM_FORMAT = 164
# The numbers of formats that mean the same in every edition of Excel, or follow the user's date setting.
_FORMAT_NUMBERS = {
    code: number for number, code in BUILT_IN.items() if number in (*range(9, 23), 1, 2, 3, 4, 49)
}


class Style(NamedTuple):
    """A cell style. All but the number format are XML."""

    number_format: str | None = None
    font: str = '<sz val="11"/><name val="Calibri"/>'
    fill: str = '<patternFill patternType="none"/>'
    border: str = "<border/>"
    alignment_and_protection: str = ""


@dataclass
class SheetAppearance:
    # Indexes into `Appearance.styles`, of blank cells too.
    styles: dict[Position, int] = field(default_factory=dict)
    # The runs of text in mixed fonts, as XML.
    rich_text: dict[Position, str] = field(default_factory=dict)
    # Attributes other than the address and `hidden`.
    rows: dict[int, str] = field(default_factory=dict)
    columns: dict[int, str] = field(default_factory=dict)
    # The elements that come before the columns.
    view: str = ""
    very_hidden: bool = False


@dataclass
class Appearance:
    # The first is the default.
    styles: list[Style]
    sheets: dict[str, SheetAppearance]


def number_formats_only(book: Workbook) -> Appearance:
    indexes: dict[str | None, int] = {None: 0}
    sheets = {
        name: SheetAppearance(
            {at: indexes.setdefault(code, len(indexes)) for at, code in sheet.number_formats.items()}
        )
        for name, sheet in book.sheets.items()
    }
    return Appearance([Style(code) for code in indexes], sheets)


def styles_xml(styles: Sequence[Style]) -> str:
    """The content of the styles part."""
    codes = _numbered((style.number_format for style in styles), _FIRST_CUSTOM_FORMAT)
    custom = {code: number for code, number in codes.items() if code not in _FORMAT_NUMBERS}
    numbers = {"": 0, **custom, **_FORMAT_NUMBERS}
    fonts = _numbered(style.font for style in styles)
    # Excel takes the first two fills to be these, whatever the file says.
    fills = _numbered(
        (Style().fill, '<patternFill patternType="gray125"/>', *(style.fill for style in styles))
    )
    borders = _numbered((Style().border, *(style.border for style in styles)))
    cell_styles = [
        f'<xf numFmtId="{numbers[style.number_format or ""]}" fontId="{fonts[style.font]}" '
        f'fillId="{fills[style.fill]}" borderId="{borders[style.border]}" xfId="0" applyNumberFormat="1" '
        'applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1" applyProtection="1">'
        f"{style.alignment_and_protection}</xf>"
        for style in styles
    ]
    lists = {
        "numFmts": [
            f'<numFmt numFmtId="{n}" formatCode="{encode_attribute(code)}"/>' for code, n in custom.items()
        ],
        "fonts": [f"<font>{font}</font>" for font in fonts],
        "fills": [f"<fill>{fill}</fill>" for fill in fills],
        "borders": list(borders),
        "cellStyleXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
        "cellXfs": cell_styles,
        "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
    }
    return "".join(
        f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>' for tag, items in lists.items() if items
    )


def _numbered(items: Iterable[str | None], start: int = 0) -> dict[str, int]:
    return {item: number for number, item in enumerate(dict.fromkeys(filter(None, items)), start)}
