"""Small .xlsx files spelled by hand, so that a test shows exactly the XML that it is about."""

from zipfile import ZIP_DEFLATED, ZipFile

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SHEET = "xl/worksheets/sheet1.xml"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"


def part(tag, content="", attributes=""):
    return f'<{tag} xmlns="{MAIN}" xmlns:r="{RELATIONSHIPS}"{attributes}>{content}</{tag}>'


def links(**targets):
    """A relationships part in which each kind is its own id."""
    entries = "".join(
        f'<Relationship Id="{kind}" Type="{RELATIONSHIPS}/{kind}" Target="{target}"'
        + (' TargetMode="External"/>' if kind.endswith("Path") else "/>")
        for kind, target in targets.items()
    )
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{entries}</Relationships>'


def package_parts(rows="", *, before="", after="", tabs="", settings="", related=None):
    """A workbook with the sheet S. `related` maps a kind of relationship to that part's content."""
    related = related or {}
    types = {"xl/workbook.xml": "sheet.main", SHEET: "worksheet", **{f"xl/{k}.xml": k for k in related}}
    overrides = "".join(
        f'<Override PartName="/{p}" ContentType="{_TYPE.format(k)}"/>' for p, k in types.items()
    )
    return {
        "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f"{overrides}</Types>",
        "_rels/.rels": links(officeDocument="xl/workbook.xml"),
        "xl/workbook.xml": part(
            "workbook", f'<sheets>{tabs}<sheet name="S" sheetId="1" r:id="worksheet"/></sheets>{settings}'
        ),
        "xl/_rels/workbook.xml.rels": links(
            worksheet="worksheets/sheet1.xml", **{k: f"{k}.xml" for k in related}
        ),
        SHEET: part("worksheet", f"{before}<sheetData>{rows}</sheetData>{after}"),
        **{f"xl/{kind}.xml": content for kind, content in related.items()},
    }


def pack(path, parts):
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def unpack(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(folder, rows="", **options):
    return pack(folder / "in.xlsx", package_parts(rows, **options))


def row(number, cells):
    return f'<row r="{number}">{cells}</row>'
