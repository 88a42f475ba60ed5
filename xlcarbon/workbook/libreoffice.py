"""Have LibreOffice convert a workbook: in a private profile, with macros and link updates off."""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from xlcarbon.errors import XlcarbonError

TIME_LIMIT_SECONDS = 120.0
_USUAL_PLACES = (
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    r"C:\Program Files\LibreOffice\program\soffice.exe",
    r"C:\Program Files (x86)\LibreOffice\program\soffice.exe",
)
_ALWAYS, _NEVER = "0", "1"


class LibreOfficeFailed(XlcarbonError):
    """LibreOffice is missing, ran out of time, or could not open the file."""


def find_program() -> str | None:
    return next(filter(None, map(shutil.which, ("soffice", "libreoffice", *_USUAL_PLACES))), None)


@contextmanager
def as_xlsx(
    source: Path, source_format: str, *, recalculate: bool = False, seconds: float = TIME_LIMIT_SECONDS
) -> Iterator[Path]:
    """Yield a temporary .xlsx of `source`, whose real format is `source_format` whatever its name.

    With `recalculate`, an .xlsx, .xlsm or .ods is calculated afresh; otherwise saved results are kept.
    """
    program = find_program()
    if program is None:
        raise LibreOfficeFailed("LibreOffice is not installed (no `soffice` on the PATH)")
    with TemporaryDirectory(prefix="xlcarbon-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        # A copy keeps lock files out of the user's folder, and linked files out of reach.
        copy = shutil.copyfile(source, folder / f"book.{source_format}")
        _write_profile(folder / "profile", recalculate)
        options = ["--headless", "--norestore", "--convert-to", "xlsx:Calc MS Excel 2007 XML"]
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        _run([program, profile, *options, "--outdir", str(folder / "out"), str(copy)], seconds)
        converted = folder / "out" / "book.xlsx"
        if not converted.exists():
            raise LibreOfficeFailed("LibreOffice could not open it; it may be damaged or password-protected")
        yield converted


def _write_profile(profile: Path, recalculate: bool) -> None:
    settings = [
        ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
        ("Common/Security/Scripting", "MacroSecurityLevel", "3"),
        ("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
        ("Calc/Content/Update", "Link", _NEVER),
        ("Calc/Formula/Load", "OOXMLRecalcMode", _ALWAYS if recalculate else _NEVER),
        ("Calc/Formula/Load", "ODFRecalcMode", _ALWAYS if recalculate else _NEVER),
    ]
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{path}">'
        f'<prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>'
        for path, name, value in settings
    )
    (profile / "user").mkdir(parents=True)
    (profile / "user" / "registrymodifications.xcu").write_text(
        f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>', encoding="utf-8"
    )


def _run(command: list[str], seconds: float) -> None:
    quiet = subprocess.DEVNULL
    try:
        process = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
    except OSError as error:
        raise LibreOfficeFailed(f"LibreOffice does not start ({error.strerror or error})") from error
    try:
        process.wait(seconds)
    except subprocess.TimeoutExpired:
        raise LibreOfficeFailed(f"LibreOffice gave no answer in {seconds:g} s") from None
    finally:
        if process.poll() is None:
            _end_with_children(process.pid)
            process.wait()


def _end_with_children(pid: int) -> None:
    """`soffice` is only a launcher; the work is done by its child."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
    else:
        with suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGKILL)
