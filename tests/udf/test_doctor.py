"""The doctor, on a Windows installation laid out in a temporary folder."""

import zipfile
from dataclasses import replace

import openpyxl
import pytest

from tests.support import ROOT, xlcarbon
from xlcarbon.udf.doctor import Book, Machine, Verdict, diagnose_libreoffice, diagnose_xlwings

VBA = (ROOT / "udf" / "xlcarbon.bas").read_bytes()
ADDIN = "AppData/Microsoft/Excel/XLSTART/xlwings.xlam"


def write(path, content=b""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    path.chmod(0o755)
    return path


def macro_book(path, *modules):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/vbaProject.bin", "".join(f"Module={name}\r\n" for name in modules))
    return Book(path, "xlsm", {})


@pytest.fixture
def setup(tmp_path):
    python = write(tmp_path / "venv/Scripts/python.exe")
    write(tmp_path / "venv/xlwings64-1.2.dll")
    write(tmp_path / "venv/xlwings/addin/xlwings.xlam", b"1.2")
    write(tmp_path / ADDIN, b"1.2")
    write(tmp_path / ".xlwings/xlwings.conf", f'"INTERPRETER_WIN","{python}"\r\n'.encode())
    assert xlcarbon("udf", "export", "xlwings", "-o", tmp_path / "work").exit_code == 0
    environment = {"APPDATA": str(tmp_path / "AppData")}
    machine = Machine("win32", python, tmp_path, environment, "1.2", tmp_path / "venv/xlwings", True)
    return machine, macro_book(tmp_path / "work/book.xlsm", "xlcarbon")


def complaints(machine, book):
    found = [each for each in diagnose_xlwings(machine, book, VBA) if each.verdict is not Verdict.OK]
    assert all(each.remedy for each in found)
    return [each.finding for each in found]


def only_complaint(machine, book):
    (finding,) = complaints(machine, book)
    return finding


def test_a_sound_installation_has_no_problem(setup):
    assert complaints(*setup) == []


@pytest.mark.parametrize(
    ("path", "content", "expected"),
    [
        ("venv/xlwings64-1.2.dll", None, "Excel cannot load it"),
        (ADDIN, None, "add-in is not in"),
        (ADDIN, b"1.1", "Object required"),
        (".xlwings/xlwings.conf", None, "pythonw does not exist"),
        ("work/xlwings.conf", b'"UDF Modules","xlcarbon_udfs"', "wrappers that hide errors"),
        ("work/xlcarbon_udfs.py", None, "neither in the workbook's folder"),
        ("work/xlcarbon.bas", b"older", "exported by another version"),
    ],
)
def test_a_missing_or_changed_file(setup, tmp_path, path, content, expected):
    (tmp_path / path).unlink() if content is None else write(tmp_path / path, content)
    assert expected in only_complaint(*setup)


def test_faults_of_the_machine(setup):
    machine, book = setup
    assert "only in Excel on Windows" in only_complaint(replace(machine, platform="darwin"), book)
    assert "COM server" in only_complaint(replace(machine, has_pywin32=False), book)
    assert "not installed" in only_complaint(replace(machine, xlwings_folder=None), book)


def test_faults_of_the_workbook(setup, tmp_path):
    machine, book = setup
    other = {"INTERPRETER_WIN": str(write(tmp_path / "other/python.exe"))}
    assert "not this Python" in only_complaint(machine, replace(book, settings=other))
    assert "cannot hold" in only_complaint(machine, replace(book, format="xlsx"))
    assert "no VBA module xlcarbon" in only_complaint(machine, macro_book(book.path))
    assert "SUM skips" in only_complaint(machine, macro_book(book.path, "xlcarbon", "xlwings_udfs"))


def test_a_cloud_folder_needs_pythonpath(setup, tmp_path):
    folder = (tmp_path / "work").rename(tmp_path / "OneDrive - Firm")
    book = Book(folder / "book.xlsm", "xlsm", {})
    assert "OneDrive" in only_complaint(setup[0], book)
    assert complaints(setup[0], replace(book, settings={"PYTHONPATH": str(folder)})) == []


def test_libreoffice(setup, tmp_path):
    machine = replace(setup[0], environment={"PATH": str(tmp_path / "program")})
    for step in (
        "program/soffice",
        "program/pythonloader.py",
        ".config/libreoffice/4/user/uno_packages/cache/uno_packages/1.tmp_/xlcarbon.oxt",
    ):
        assert Verdict.PROBLEM in [each.verdict for each in diagnose_libreoffice(machine)]
        write(tmp_path / step)
    assert {each.verdict for each in diagnose_libreoffice(machine)} == {Verdict.OK}


def test_the_command_reads_the_settings_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.create_sheet("xlwings.conf").append(["UDF Modules", "xlcarbon_udfs"])
    book.save(tmp_path / "book.xlsx")
    result = xlcarbon("udf", "doctor", tmp_path / "book.xlsx")
    assert result.exit_code == 1
    assert "problem UDF Modules lists xlcarbon_udfs" in result.stdout
    assert xlcarbon("udf", "doctor", tmp_path / "absent.xlsm").exit_code == 2
