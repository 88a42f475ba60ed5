"""A file that cannot be read gets one line that names it and the cause."""

import subprocess
import sys
from pathlib import Path
from struct import pack as fields
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from tests.support import ROOT
from tests.workbook import biff
from tests.workbook.packages import SHEET, pack, package_parts, part, row, xlsx
from xlcarbon.workbook import libreoffice, limits
from xlcarbon.workbook.model import UnreadableWorkbook
from xlcarbon.workbook.reader import read_workbook

SAMPLES = Path(__file__).parent / "samples"
HEAP = ROOT / "workbooks" / "annex" / "heap.xls"


def refusal(path):
    with pytest.raises(UnreadableWorkbook) as caught:
        read_workbook(path)
    name, _, cause = str(caught.value).partition(": ")
    assert (name, cause.splitlines()) == (str(path), [cause])
    return cause


def written(folder, content):
    (folder / "in.xls").write_bytes(content)
    return folder / "in.xls"


def test_missing_file_and_folder(tmp_path):
    assert refusal(tmp_path / "none.xlsx") == "no such file"
    assert "folder" in refusal(tmp_path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"<html><body><table><tr><td>1", "HTML"),
        ("<TABLE><TR><TD>1".encode("utf-16"), "HTML"),
        (b"year;coal\r\n2009;1,5\r\n", "CSV"),
        (
            b'<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Table>',
            "XML",
        ),
        (b"%PDF-1.7", "PDF"),
        (b"version https://git-lfs.github.com/spec/v1", "Git LFS"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a spreadsheet"),
        (b"Dear verifier", "not a spreadsheet"),
        (biff.record(0x409, bytes(6)), "Excel 4"),
    ],
)
def test_other_things_named_xls(tmp_path, content, cause):
    assert cause in refusal(written(tmp_path, content))


def test_other_archives(tmp_path):
    assert "not a spreadsheet" in refusal(pack(tmp_path / "a.xlsx", {"notes.txt": "x"}))
    letter = package_parts() | {"xl/workbook.xml": "<document/>"}
    assert "not a spreadsheet" in refusal(pack(tmp_path / "b.xlsx", letter))


@pytest.mark.parametrize("share", [0.01, 0.1, 0.5, 0.9])
def test_truncated(tmp_path, share):
    for whole in HEAP.read_bytes(), xlsx(tmp_path).read_bytes(), biff.stream({"S": bytes(999)}):
        assert "cut short" in refusal(written(tmp_path, whole[: int(len(whole) * share)]))


def test_a_compound_file_whose_workbook_is_a_folder(tmp_path):
    data = bytearray(HEAP.read_bytes())
    entry_type = data.index("Workbook".encode("utf-16-le")) + 66
    data[entry_type] = 1
    assert "damaged" in refusal(written(tmp_path, data))


def test_control_characters_of_the_file_stay_out_of_the_message(tmp_path):
    parts = package_parts(row(1, '<c r="A1"><v>x</v></c>'))
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace('name="S"', 'name="a&#10;_x001B_"')
    assert "a\\n\\x1b!A1" in refusal(pack(tmp_path / "in.xlsx", parts))


@pytest.mark.parametrize("name", ["password.xls", "password.xlsx", "password.ods"])
def test_password(name):
    assert "password-protected" in refusal(SAMPLES / name)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ('<c r="A1"><v>1,5</v></c>', "S!A1 holds '1,5'"),
        ('<c r="A1" t="s"><v>3</v></c>', "S!A1 holds '3'"),
        ('<c r="A1" t="s"><v>-1</v></c>', "S!A1 holds '-1'"),
        ('<c r="A1"><v>1</v></c><c r="A1"><v>2</v></c>', "two values for one cell"),
        ('<c r="XFE1"><v>1</v></c>', "outside the grid"),
        ('<c r="A1"><v>1</v><c r="B1"><v>2</v></c>', "not valid XML"),
        ('<c r="A1"><v>1</v><v>2</v></c>', "not laid out"),
        ('<c r="A1" t="str"><v>&x;</v></c>', "entity"),
        ('<c r="A1"><f t="array" ref="A1:XFD1048576">1</f></c>', "more than 5,000,000 cells"),
        ("<c>" + "<a>" * 99, "nests"),
    ],
)
def test_damaged_cells(tmp_path, cells, cause):
    strings = {"sharedStrings": part("sst", "<si><t>a</t></si>")}
    assert cause in refusal(xlsx(tmp_path, row(1, cells), related=strings))


@pytest.mark.parametrize("name", [SHEET, "xl/workbook.xml", "xl/sharedStrings.xml"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_are_never_expanded(tmp_path, name, encoding):
    parts = package_parts(related={"sharedStrings": part("sst")})
    parts[name] = f'<!-- first --> <!DOCTYPE x [<!ENTITY a "b">]>{parts[name]}'.encode(encoding)
    assert "document type" in refusal(pack(tmp_path / "in.xlsx", parts))


def test_the_cell_limit_holds_for_both_formats(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 2)
    numbers = b"".join(biff.record(0x203, fields("<3Hd", n, 0, 0, 1.0)) for n in range(3))
    for path in xlsx(tmp_path, row(1, "<c><v>1</v></c>" * 3)), biff.xls(tmp_path, {"S": numbers}):
        assert refusal(path) == "too large: more than 2 cells"


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
def test_a_zip_bomb_is_refused_under_a_memory_cap(tmp_path):
    parts = package_parts()
    del parts[SHEET]
    path = pack(tmp_path / "bomb.xlsx", parts)
    with ZipFile(path, "a", ZIP_DEFLATED, compresslevel=4) as archive, archive.open(SHEET, "w") as sheet:
        sheet.writelines([b"<worksheet>", *[b" " * (1 << 20)] * 150])
    script = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20))\n"
        "from xlcarbon.workbook.reader import read_workbook; read_workbook(sys.argv[1])"
    )
    run = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True)
    assert run.stderr.endswith("unpacks to over 200 times its size\n")


def test_ods_without_libreoffice_says_what_to_do(monkeypatch):
    monkeypatch.setattr(libreoffice, "find_program", lambda: None)
    assert refusal(SAMPLES / "doubling.ods").endswith("install it, or save the workbook as .xlsx")
