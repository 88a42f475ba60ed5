"""Make a new package of a workbook that did not come from one."""

import io
import re
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from urllib.parse import quote
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from xlcarbon.workbook.address import Area, a1
from xlcarbon.workbook.edits import array_areas
from xlcarbon.workbook.formula_text import shift
from xlcarbon.workbook.model import (
    DATA_TABLE,
    UNREADABLE_NAME,
    ExternalBook,
    Formula,
    Position,
    Sheet,
    Workbook,
)
from xlcarbon.workbook.xlsx.appearance import Appearance, SheetAppearance, styles_xml
from xlcarbon.workbook.xlsx.cell_xml import text_xml, value_xml
from xlcarbon.workbook.xlsx.package import DECLARATION, relationships_part
from xlcarbon.workbook.xlsx.patch import CONTENT_TYPES, MAIN_TYPES
from xlcarbon.workbook.xlsx.text import encode, encode_attribute

_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONSHIPS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_NAMESPACES = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{_RELATIONSHIPS}"'
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"
_MAIN = "xl/workbook.xml"
_DEFAULT_WIDTH = ' width="9.140625"'


def create_package(book: Workbook, appearance: Appearance) -> io.BytesIO:
    strings: dict[str, int] = {}
    # Name under xl/, kind, root tag, content. A part's place in the list is its relationship id.
    parts = [
        (
            f"worksheets/sheet{n}.xml",
            "worksheet",
            "worksheet",
            _sheet(sheet, appearance.sheets[name], strings),
        )
        for n, (name, sheet) in enumerate(book.sheets.items(), 1)
    ]
    files = {}
    for n, external in enumerate(book.external, 1):
        name = f"externalLinks/externalLink{n}.xml"
        parts.append((name, "externalLink", "externalLink", _external_book(external)))
        files[relationships_part(f"xl/{name}")] = _relationships(
            [("externalLinkPath", _link(external.target))]
        )
    parts.append(("styles.xml", "styles", "styleSheet", styles_xml(appearance.styles)))
    parts.append(
        ("sharedStrings.xml", "sharedStrings", "sst", "".join(f"<si>{item}</si>" for item in strings))
    )
    files = {
        CONTENT_TYPES: _content_types({f"xl/{name}": _TYPE.format(kind) for name, kind, _, _ in parts}),
        relationships_part(""): _relationships([("officeDocument", _MAIN)]),
        _MAIN: f"<workbook {_NAMESPACES}>{_workbook(book, appearance)}</workbook>",
        relationships_part(_MAIN): _relationships([(kind, name) for name, kind, _, _ in parts]),
        **{f"xl/{name}": f"<{tag} {_NAMESPACES}>{content}</{tag}>" for name, _, tag, content in parts},
        **files,
    }
    package = io.BytesIO()
    with ZipFile(package, "w") as archive:
        for name, content in files.items():
            archive.writestr(ZipInfo(name), DECLARATION + content, ZIP_DEFLATED, compresslevel=1)
    return package


def _content_types(types: dict[str, str]) -> str:
    overrides = "".join(
        f'<Override PartName="/{part}" ContentType="{kind}"/>'
        for part, kind in {_MAIN: MAIN_TYPES[".xlsx"], **types}.items()
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
    )


def _relationships(links: list[tuple[str, str]]) -> str:
    entries = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATIONSHIPS}/{kind}" Target="{encode_attribute(target)}"'
        + (' TargetMode="External"/>' if kind == "externalLinkPath" else "/>")
        for n, (kind, target) in enumerate(links, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{entries}</Relationships>'


def _element(tag: str, children: list[str]) -> str:
    """Nothing where there are no children, since the schema allows no empty lists."""
    return f"<{tag}>{''.join(children)}</{tag}>" if children else ""


def _reference(area: Area) -> str:
    return str(area).rpartition("!")[2]


def _workbook(book: Workbook, appearance: Appearance) -> str:
    sheets = list(book.sheets.values())
    # A workbook must show a sheet, and its only visible one may have been a chart.
    active = next((index for index, sheet in enumerate(sheets) if not sheet.hidden), 0)
    tabs = []
    for n, sheet in enumerate(sheets, 1):
        hidden = "veryHidden" if appearance.sheets[sheet.name].very_hidden else "hidden"
        state = f' state="{hidden}"' if sheet.hidden and n - 1 != active else ""
        tabs.append(f'<sheet name="{encode_attribute(sheet.name)}" sheetId="{n}"{state} r:id="rId{n}"/>')
    links = [f'<externalReference r:id="rId{len(sheets) + n + 1}"/>' for n in range(len(book.external))]
    scopes = [("", book.names), *((f' localSheetId="{n}"', sheet.names) for n, sheet in enumerate(sheets))]
    names = [
        f'<definedName name="{encode_attribute(name)}"{scope}'
        + (' hidden="1">' if name == "_xlnm._FilterDatabase" else ">")
        + f"{encode(formula)}</definedName>"
        for scope, defined in scopes
        for name, formula in defined.items()
    ]
    calculation = (
        ' calcMode="manual"' * book.manual_calculation + ' fullPrecision="0"' * book.precision_as_displayed
    )
    if book.iteration:
        calculation += (
            f' iterate="1" iterateCount="{book.iteration.count}" iterateDelta="{book.iteration.delta}"'
        )
    return (
        f'<workbookPr date1904="{book.date1904:d}"/>'
        f'<bookViews><workbookView activeTab="{active}"/></bookViews>'
        f"{_element('sheets', tabs)}{_element('externalReferences', links)}{_element('definedNames', names)}"
        f"<calcPr{calculation}/>"
    )


def _sheet(sheet: Sheet, look: SheetAppearance, strings: dict[str, int]) -> str:
    positions = sorted({*sheet.values, *sheet.formulas, *look.styles})
    cells = {
        row: "".join(cell for _, cell in group)
        for row, group in groupby(_cells(sheet, look, positions, strings), itemgetter(0))
    }
    hidden = ' hidden="1"'
    rows = "".join(
        f'<row r="{row}"{look.rows.get(row, "")}{hidden * (row in sheet.hidden_rows)}>'
        f"{cells.get(row, '')}</row>"
        for row in sorted({*cells, *look.rows, *sheet.hidden_rows})
    )
    columns = [
        f'<col min="{n}" max="{n}"{look.columns.get(n, _DEFAULT_WIDTH)}'
        f"{hidden * (n in sheet.hidden_columns)}/>"
        for n in sorted({*look.columns, *sheet.hidden_columns})
    ]
    merged = [f'<mergeCell ref="{_reference(area)}"/>' for area in sheet.merged]
    extent = a1(positions[-1][0], max(column for _, column in positions)) if positions else "A1"
    return (
        f'<dimension ref="A1:{extent}"/>{look.view}{_element("cols", columns)}'
        f"<sheetData>{rows}</sheetData>{_element('mergeCells', merged)}"
    )


def _cells(
    sheet: Sheet, look: SheetAppearance, positions: list[Position], strings: dict[str, int]
) -> Iterator[tuple[int, str]]:
    filled = {cell[1:] for area in array_areas(sheet) for cell in area.cells()}
    for position in positions:
        value, formula = sheet.values.get(position), sheet.formulas.get(position)
        if isinstance(value, str) and not formula and position not in filled:
            item = look.rich_text.get(position) or text_xml(value)
            kind, content = ' t="s"', f"<v>{strings.setdefault(item, len(strings))}</v>"
        else:
            kind, content = value_xml(value)
        if formula:
            content = _formula(formula, position) + content
        start = f'<c r="{a1(*position)}" s="{look.styles.get(position, 0)}"{kind}'
        yield position[0], f"{start}>{content}</c>" if content else f"{start}/>"


def _formula(formula: Formula, position: Position) -> str:
    if formula.problem == DATA_TABLE and formula.array:
        across, down = formula.text.removeprefix("TABLE(").removesuffix(")").split(",")
        inputs = f'dt2D="1" dtr="1" r1="{across}" r2="{down}"'
        if not (across and down):
            inputs = f'dt2D="0" dtr="{bool(across):d}" r1="{across or down}"'
        return f'<f t="dataTable" ref="{_reference(formula.array)}" {inputs}/>'
    if not formula.text:
        return ""
    text = encode(shift(formula.text, position[0] - formula.row, position[1] - formula.column))
    return f'<f t="array" ref="{_reference(formula.array)}">{text}</f>' if formula.array else f"<f>{text}</f>"


def _link(target: str) -> str:
    if re.match(r"\w\w+:/", target):
        return quote(target, safe="%/:\\?&=")
    absolute = re.match(r"[A-Za-z]:|\\\\", target)
    return (
        "file:///" + quote(target, safe=":\\") if absolute else quote(target.replace("\\", "/")) or "unknown"
    )


def _external_book(external: ExternalBook) -> str:
    sheets = [f'<sheetName val="{encode_attribute(name)}"/>' for name in external.sheets]
    scopes = {sheet: f' sheetId="{index}"' for index, sheet in enumerate(external.sheets)}
    names = []
    for key, formula in external.names.items():
        sheet, _, name = key.rpartition("!")
        attributes = f'name="{encode_attribute(name)}" refersTo="={encode_attribute(formula)}"'
        names.append(f"<definedName {attributes}{scopes.get(sheet, '')}/>")
    data = []
    for index, values in enumerate(external.sheets.values()):
        rows = ""
        for row, positions in groupby(sorted(values), itemgetter(0)):
            cells = ['<cell r="{}"{}>{}</cell>'.format(a1(*at), *value_xml(values[at])) for at in positions]
            rows += f'<row r="{row}">{"".join(cells)}</row>'
        data.append(f'<sheetData sheetId="{index}">{rows}</sheetData>')
    content = (
        _element("sheetNames", sheets) + _element("definedNames", names) + _element("sheetDataSet", data)
    )
    return f'<externalBook r:id="rId1">{content}</externalBook>'


def losses(book: Workbook) -> list[str]:
    """What of the workbook in memory a new package does not hold."""
    lost = [f"the table {name}; its cells are carried" for name in book.tables]
    for sheet in book.sheets.values():
        if cells := [a1(*position) for position, formula in sheet.formulas.items() if not formula.text]:
            more = f" and {len(cells) - 3:,} more" if len(cells) > 3 else ""
            lost.append(f"unreadable formulas, now plain values: {sheet.name}!{', '.join(cells[:3])}{more}")
    for names in (book.names, *(sheet.names for sheet in book.sheets.values())):
        lost += [
            f"the unreadable formula of the name {name}" for name in names if names[name] == UNREADABLE_NAME
        ]
    return lost
