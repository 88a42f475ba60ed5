"""Why the functions do not work on this machine. It only looks: it starts neither Excel nor a Python."""

import csv
import filecmp
import importlib.metadata
import importlib.util
import os
import shutil
import sys
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from xlcarbon.udf.export import PYTHON_FILE, VBA_FILE
from xlcarbon.udf.vba import PYTHON_MODULE

_LARGEST_VBA_PROJECT = 64 * 2**20


class Verdict(StrEnum):
    OK = "ok"
    NOTE = "note"
    PROBLEM = "problem"


@dataclass(frozen=True, slots=True)
class Diagnosis:
    verdict: Verdict
    finding: str
    remedy: str = ""


@dataclass(frozen=True, slots=True)
class Machine:
    platform: str
    python: Path
    home: Path
    environment: Mapping[str, str]
    # None if xlwings is not installed.
    xlwings_version: str | None
    xlwings_folder: Path | None
    has_pywin32: bool

    @classmethod
    def here(cls) -> "Machine":
        spec = importlib.util.find_spec("xlwings")
        folder = Path(spec.origin).parent if spec and spec.origin else None
        version = importlib.metadata.version("xlwings") if folder else None
        return cls(
            sys.platform, Path(sys.executable), Path.home(), os.environ, version, folder, _has_pywin32()
        )


@dataclass(frozen=True, slots=True)
class Book:
    path: Path
    format: str
    # From its sheet xlwings.conf, with the keys in upper case.
    settings: Mapping[str, str]


def _has_pywin32() -> bool:
    try:
        importlib.import_module("pythoncom")
    except ImportError:  # Also what a missing DLL raises.
        return False
    return True


def _verdict(passed: bool, good: str, bad: str, remedy: str) -> Diagnosis:
    return Diagnosis(Verdict.OK, good) if passed else Diagnosis(Verdict.PROBLEM, bad, remedy)


def diagnose_xlwings(machine: Machine, book: Book | None, vba: bytes) -> Iterator[Diagnosis]:
    """`vba` is the module that this version would export."""
    windows = machine.platform == "win32"
    yield _verdict(
        windows,
        "Windows runs xlwings functions.",
        "Classic xlwings runs functions only in Excel on Windows.",
        "Use the LAMBDA names (xlcarbon udf export lambda), xlwings Lite or LibreOffice.",
    )
    settings = _settings(machine.home / ".xlwings" / "xlwings.conf")
    if book:
        settings |= _settings(book.path.parent / "xlwings.conf") | dict(book.settings)
    if windows:
        yield from _installation(machine)
        yield _interpreter(machine, settings)
    if PYTHON_MODULE in settings.get("UDF MODULES", ""):
        yield Diagnosis(
            Verdict.PROBLEM,
            f"UDF Modules lists {PYTHON_MODULE}, so Import Functions would write wrappers that hide errors.",
            f"Take it off that list; {VBA_FILE} calls it by itself.",
        )
    if book:
        yield from _folder(book, settings, vba)
        yield from _macros(book)


def _settings(path: Path) -> dict[str, str]:
    try:
        lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
        return {row[0].upper(): row[1] for row in csv.reader(lines) if len(row) > 1 and row[1]}
    except (OSError, csv.Error):
        return {}


def _installation(machine: Machine) -> Iterator[Diagnosis]:
    version, reinstall = machine.xlwings_version, "Run: python -m pip install --force-reinstall"
    yield _verdict(
        machine.has_pywin32,
        "pywin32 loads.",
        "pywin32 does not load, so the COM server cannot start.",
        f"{reinstall} pywin32",
    )
    if not machine.xlwings_folder:
        yield Diagnosis(Verdict.PROBLEM, "xlwings is not installed.", f"{reinstall} xlwings")
        return
    library = f"xlwings64-{version}.dll"
    yield _verdict(
        any((folder / library).is_file() for folder in machine.python.parents[:2]),
        f"{library} is where Excel looks for it.",
        f"{library} is not beside {machine.python}, so Excel cannot load it.",
        f"{reinstall} xlwings (not with --user, and not in the Microsoft Store's Python)",
    )
    installed = Path(machine.environment.get("APPDATA", ""), "Microsoft", "Excel", "XLSTART", "xlwings.xlam")
    shipped = machine.xlwings_folder / "addin" / "xlwings.xlam"
    install = "Close Excel and run: xlwings addin install"
    if not installed.is_file():
        yield Diagnosis(Verdict.PROBLEM, f"The xlwings add-in is not in {installed.parent}.", install)
    else:
        yield _verdict(
            shipped.is_file() and filecmp.cmp(installed, shipped, shallow=False),
            f"The Excel add-in is that of xlwings {version}.",
            f'The Excel add-in is not that of xlwings {version}, which causes "Object required".',
            install,
        )


def _interpreter(machine: Machine, settings: Mapping[str, str]) -> Diagnosis:
    if settings.get("CONDA ENV") and not settings.get("INTERPRETER_WIN"):
        return Diagnosis(Verdict.NOTE, f"Excel starts the conda environment {settings['CONDA ENV']}.")
    named = settings.get("INTERPRETER_WIN") or settings.get("INTERPRETER") or "pythonw"
    for variable, value in machine.environment.items():
        named = named.replace(f"%{variable}%", value)
    found = named if Path(named).is_file() else shutil.which(named, path=machine.environment.get("PATH", ""))
    return _verdict(
        found is not None and Path(found).parent == machine.python.parent,
        f"Excel starts this Python, {found}.",
        f"Excel starts {found}, not this Python."
        if found
        else f"Excel's interpreter {named} does not exist.",
        f"Set Interpreter on the xlwings ribbon, or Interpreter_Win in xlwings.conf, to {machine.python}",
    )


def _folder(book: Book, settings: Mapping[str, str], vba: bytes) -> Iterator[Diagnosis]:
    home = book.path.resolve().parent
    listed = [Path(folder) for folder in settings.get("PYTHONPATH", "").split(";") if folder]
    beside = [] if settings.get("ADD_WORKBOOK_TO_PYTHONPATH", "").lower() == "false" else [home]
    found = next((folder for folder in listed + beside if (folder / PYTHON_FILE).is_file()), None)
    export = f'Run: xlcarbon udf export xlwings -o "{home}"'
    yield _verdict(
        found is not None,
        f"{PYTHON_FILE} is in {found}.",
        f"{PYTHON_FILE} is neither in the workbook's folder nor on xlwings' PYTHONPATH.",
        export,
    )
    if found and (found / VBA_FILE).is_file():
        yield _verdict(
            (found / VBA_FILE).read_bytes().splitlines() == vba.splitlines(),
            f"{VBA_FILE} is current.",
            f"{VBA_FILE} was exported by another version, or for other models than --model names.",
            f"{export}, and import {VBA_FILE} again.",
        )
    in_cloud = any(word in part.lower() for part in home.parts for word in ("onedrive", "sharepoint"))
    if in_cloud and found not in listed:
        yield Diagnosis(
            Verdict.PROBLEM,
            "The workbook is on OneDrive or SharePoint, where Excel reports its folder as a web address.",
            f"Set PYTHONPATH on the xlwings ribbon to {home}",
        )


def _macros(book: Book) -> Iterator[Diagnosis]:
    if book.format in ("xlsx", "ods"):
        yield Diagnosis(
            Verdict.PROBLEM,
            f"An .{book.format} file cannot hold the VBA wrappers.",
            f"Save it as .xlsm and import {VBA_FILE} in the VBA editor.",
        )
        return
    project = _vba_project(book.path)
    yield _verdict(
        b"Module=xlcarbon\r" in project,
        "The workbook has the VBA module xlcarbon.",
        "The workbook has no VBA module xlcarbon, so the functions give #NAME?.",
        f"Import {VBA_FILE} in the VBA editor, and tick xlwings under Tools > References.",
    )
    if b"Module=xlwings_udfs\r" in project:
        yield Diagnosis(
            Verdict.NOTE,
            "The workbook has a module xlwings_udfs, whose wrappers return errors as text that SUM skips.",
            "Remove every XC_ function from it.",
        )


def _vba_project(path: Path) -> bytes:
    """The bytes among which the project lists its modules in plain text."""
    if not zipfile.is_zipfile(path):
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        if "xl/vbaProject.bin" not in archive.namelist():
            return b""
        with archive.open("xl/vbaProject.bin") as project:
            return project.read(_LARGEST_VBA_PROJECT)


def diagnose_libreoffice(machine: Machine) -> Iterator[Diagnosis]:
    usual = [
        machine.environment.get("PATH", ""),
        str(Path(machine.environment.get("PROGRAMFILES", ""), "LibreOffice", "program")),
        "/Applications/LibreOffice.app/Contents/MacOS",
    ]
    office = shutil.which("soffice", path=os.pathsep.join(usual))
    yield _verdict(bool(office), f"LibreOffice is {office}.", "LibreOffice was not found.", "Install it.")
    if not office:
        return
    program = Path(office).resolve().parent
    yield _verdict(
        any((folder / "pythonloader.py").is_file() for folder in (program, program.parent / "Resources")),
        "LibreOffice can run Python components.",
        "LibreOffice has no Python support.",
        "On Debian or Ubuntu, install python3-uno and libreoffice-script-provider-python.",
    )
    profiles = (
        machine.home / ".config" / "libreoffice",
        machine.home / "Library" / "Application Support" / "LibreOffice",
        Path(machine.environment.get("APPDATA", machine.home), "LibreOffice"),
    )
    yield _verdict(
        any(
            any(folder.glob("*/user/uno_packages/cache/uno_packages/*/xlcarbon*.oxt")) for folder in profiles
        ),
        "The add-in is installed for this user.",
        "The add-in is not installed for this user.",
        "Run: xlcarbon udf export libreoffice, and open xlcarbon.oxt with LibreOffice.",
    )
