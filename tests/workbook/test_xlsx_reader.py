"""Expected values are read by hand from each test's XML, following ECMA-376 part 1."""

import re

import pytest

from tests.workbook.packages import MAIN, RELATIONSHIPS, SHEET, links, pack, package_parts, part, row, xlsx
from xlcarbon.workbook.address import Area, Cell
from xlcarbon.workbook.formula_text import formula_at
from xlcarbon.workbook.model import DATA_TABLE, ErrorValue, ExternalBook, Formula, Iteration, Table
from xlcarbon.workbook.reader import read_workbook


def sheet_of(path):
    return read_workbook(path).sheets["S"]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("><v>1.5E-3</v>", 0.0015),
        ("><v>INF</v>", ErrorValue.NUM),
        ("><f>1</f><v></v>", None),
        ("><f>1</f><v />", None),
        (' t="b"><v>0</v>', False),
        (' t="b"><v>true</v>', True),
        (' t="e"><v>#DIV/0!</v>', ErrorValue.DIV0),
        (' t="str"><f>""</f><v/>', ""),
        (' t="str"><v xml:space="preserve"> a&amp;lt;&#10;</v>', " a&lt;\n"),
        (' t="str"><v>a_x000D__x005F_x0041__xD83D__xDE00_</v>', "a\r_x0041_😀"),
        (' t="inlineStr"><is><t>=1+1</t></is>', "=1+1"),
        (' t="inlineStr"><is><r><t>CO</t></r><r><rPr><color rgb="FF000000"/></rPr><t>2</t></r></is>', "CO2"),
        (' t="inlineStr"><is><t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh></is>', "東京"),
        (' t="d"><v>2009-01-01T12:00:00Z</v>', 39814.5),
        (' t="d"><v>1900-01-01</v>', 1.0),
        (' t="d"><v>06:00:00</v>', 0.25),
    ],
)
@pytest.mark.parametrize("indent", ["", "\n  "])
def test_values(tmp_path, cell, value, indent):
    found = sheet_of(xlsx(tmp_path, row(1, f'<c r="A1"{cell}{indent}</c>'))).values.get((1, 1))
    assert (found, type(found)) == (value, type(value))


def with_prefix(xml):
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


def strict(xml):
    return xml.replace(MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main").replace(
        RELATIONSHIPS, "http://purl.oclc.org/ooxml/officeDocument/relationships"
    )


SPELLINGS = {
    "plain": str,
    "prefixes": with_prefix,
    "strict": strict,
    "single quotes": lambda xml: xml.replace('"', "'"),
    "indented": lambda xml: xml.replace("><", ">\r\n  <"),
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml),
    "address last": lambda xml: re.sub(r'( r="\w+")([^>/]*)', r"\2\1", xml),
    "lower case": lambda xml: re.sub(r' r="\w+"', lambda match: match[0].lower(), xml),
    "comment": lambda xml: xml.replace("</row>", '<!-- <c r="A1"><v>9</v></c> --></row>'),
    "cdata": lambda xml: xml.replace("A1&lt;3", "<![CDATA[A1<3]]>"),
    "extension": lambda xml: xml.replace("</c>", "<extLst><ext><v>9</v></ext></extLst></c>"),
    "bom": lambda xml: "\ufeff" + xml,
    "utf-16": lambda xml: f'<?xml version="1.0" encoding="UTF-16"?>{xml}'.encode("utf-16"),
    "code page": lambda xml: f'<?xml version="1.0" encoding="windows-1251"?>{xml}'.encode("cp1251"),
}


def respelled(folder, spelling):
    parts = package_parts(
        row(1, '<c r="A1"><v>2</v></c><c r="B1" s="0"/><c r="C1" t="b"><f>A1&lt;3</f><v>1</v></c>')
        + '<row r="2" hidden="1"><c r="A2" t="s"><v>1</v></c></row>',
        related={"sharedStrings": part("sst", "<si/><si><r><t>ко</t></r><r><t>ра</t></r></si>")},
    )
    return pack(folder / "in.xlsx", {name: SPELLINGS[spelling](xml) for name, xml in parts.items()})


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_of_the_xml_reads_alike(tmp_path, spelling):
    sheet = sheet_of(respelled(tmp_path, spelling))
    assert sheet.values == {(1, 1): 2.0, (1, 3): True, (2, 1): "кора"}
    assert sheet.formulas == {(1, 3): Formula("A1<3", 1, 3)}
    assert sheet.hidden_rows == {2}


def test_shared_formulas(tmp_path):
    cells = (
        '<c r="A1"><f t="shared" si="0"/></c><c r="B1"><f t="shared" ref="A1:C1" si="0">B2*$B2</f></c>'
        '<c r="C1"><f t="shared" si="0"/></c><c r="D1"><f t="shared" si="7"/></c>'
    )
    book = read_workbook(xlsx(tmp_path, row(1, cells)))
    assert [formula_at(book, Cell("S", 1, column)) for column in (1, 2, 3)] == ["A2*$B2", "B2*$B2", "C2*$B2"]
    assert "missing" in book.formula(Cell("S", 1, 4)).problem


def test_arrays_spills_and_data_tables(tmp_path):
    metadata = (
        '<metadataTypes><metadataType name="XLDAPR"/></metadataTypes><futureMetadata name="XLDAPR"><bk>'
        '<extLst><ext><dynamicArrayProperties fDynamic="1"/></ext></extLst></bk></futureMetadata>'
        '<cellMetadata><bk><rc t="1" v="0"/></bk></cellMetadata>'
    )
    rows = row(
        1,
        '<c r="A1"><f t="array" ref="A1:A2">E1:E2</f></c>'
        '<c r="B1" cm="1"><f t="array" ref="B1:B2">E1:E2</f></c>'
        '<c r="C1"><f t="dataTable" ref="C1:C2" dt2D="0" dtr="0" r1="E1"/></c>',
    ) + row(2, '<c r="A2"><f ca="1"/><v>4</v></c>')
    sheet = sheet_of(xlsx(tmp_path, rows, related={"sheetMetadata": part("metadata", metadata)}))
    assert list(sheet.formulas.values()) == [
        Formula("E1:E2", 1, 1, Area("S", 1, 1, 2, 1)),
        Formula("E1:E2", 1, 2, Area("S", 1, 2, 2, 2), dynamic=True),
        Formula("TABLE(,E1)", 1, 3, Area("S", 1, 3, 2, 3), problem=DATA_TABLE),
    ]


def test_names_count_chart_sheets_in_their_scope(tmp_path):
    names = (
        '<definedName name="k">0.02</definedName><definedName name="k" localSheetId="1">S!$A$1</definedName>'
    )
    path = xlsx(
        tmp_path,
        tabs='<sheet name="Chart" sheetId="2" r:id="chartsheet"/>',
        settings=f"<definedNames>{names}</definedNames>",
        related={"chartsheet": part("chartsheet")},
    )
    book = read_workbook(path)
    assert (list(book.sheets), book.names, book.sheets["S"].names) == (["S"], {"k": "0.02"}, {"k": "S!$A$1"})


def test_settings_layout_and_formats(tmp_path):
    styles = (
        '<numFmts><numFmt numFmtId="164" formatCode="0.0&quot; t&quot;"/></numFmts>'
        '<cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="164"/></cellXfs>'
    )
    path = xlsx(
        tmp_path,
        row(1, '<c r="A1" s="1"><v>1</v></c><c r="B1" s="2" t="d"><v>1904-01-03</v></c><c r="C1" s="2"/>'),
        before='<cols><col min="2" max="3" hidden="true"/></cols>',
        after='<autoFilter ref="A1:B2"><filterColumn colId="0"><filters/></filterColumn></autoFilter>'
        '<mergeCells><mergeCell ref="D1:E2"/></mergeCells>',
        settings='<workbookPr date1904="1"/>'
        '<calcPr calcMode="manual" fullPrecision="0" iterate="1" iterateCount="7"/>',
        related={"styles": part("styleSheet", styles)},
    )
    book = read_workbook(path)
    sheet = book.sheets["S"]
    assert (book.date1904, book.manual_calculation, book.precision_as_displayed) == (True, True, True)
    assert book.iteration == Iteration(7, 0.001)
    assert (sheet.values[1, 2], sheet.number_formats) == (2.0, {(1, 1): "0.00%", (1, 2): '0.0" t"'})
    assert (sheet.hidden_columns, sheet.merged, sheet.filtered) == ({2, 3}, [Area("S", 1, 4, 2, 5)], True)


def test_tables_and_linked_workbooks(tmp_path):
    linked = (
        '<externalBook r:id="externalLinkPath">'
        '<sheetNames><sheetName val="A"/><sheetName val="B"/></sheetNames>'
        '<definedNames><definedName name="n" refersTo="=B!$A$2"/></definedNames><sheetDataSet>'
        '<sheetData sheetId="1"><row r="2"><cell r="A2"><v>7</v></cell>'
        '<cell r="B2" t="str"><v>a&amp;b</v></cell>'
        "</row></sheetData></sheetDataSet></externalBook>"
    )
    parts = package_parts(
        settings='<externalReferences><externalReference r:id="externalLink"/></externalReferences>',
        related={"externalLink": part("externalLink", linked)},
    ) | {
        "xl/_rels/externalLink.xml.rels": links(externalLinkPath="other.xlsx"),
        "xl/worksheets/_rels/sheet1.xml.rels": links(table="/xl/Table.xml"),
        "xl/table.xml": part(
            "table",
            '<tableColumns><tableColumn name="a_x000a_b"/></tableColumns>',
            ' displayName="T" ref="A1:A4" totalsRowCount="1"',
        ),
    }
    book = read_workbook(pack(tmp_path / "in.xlsx", parts))
    assert book.tables == {"T": Table("T", Area("S", 1, 1, 4, 1), ("a\nb",), 1, 1)}
    assert book.external == [
        ExternalBook("other.xlsx", {"A": {}, "B": {(2, 1): 7.0, (2, 2): "a&b"}}, {"n": "B!$A$2"})
    ]


def test_the_format_is_told_by_content(tmp_path):
    parts = package_parts()
    parts[SHEET] = part("worksheet", "<sheetData/>")
    book = read_workbook(pack(tmp_path / "named.xls", parts))
    assert (book.format, book.sheets["S"].values) == ("xlsx", {})


@pytest.mark.parametrize(("second", "values"), [(0, {}), (5, {(1, 1): 0.0, (1, 2): 5.0})])
def test_the_zeros_of_xlsxwriter_are_no_results(tmp_path, second, values):
    cells = f'<c r="A1"><f>1</f><v>0</v></c><c r="B1"><f>5</f><v>{second}</v></c>'
    marks = '<fileVersion rupBuild="4505"/><calcPr fullCalcOnLoad="1"/>'
    assert sheet_of(xlsx(tmp_path, row(1, cells), settings=marks)).values == values
