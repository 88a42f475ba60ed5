"""A headless LibreOffice with a profile of its own, into which an extension can be installed."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl

from tests.support import tool


def _unprivileged():
    """unopkg installs for one user only if that user is not root."""
    if not hasattr(os, "geteuid") or os.geteuid():
        return {}
    import pwd

    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


class Office:
    def __init__(self, folder):
        self.folder = folder

    def run(self, program, *arguments):
        # LibreOffice runs the system's Python, and would find a virtual environment's on the PATH first.
        done = subprocess.run(
            [program, f"-env:UserInstallation={(self.folder / 'profile').as_uri()}", *map(str, arguments)],
            cwd=self.folder,
            env={"HOME": str(self.folder), "PATH": os.defpath, "LANG": "C.UTF-8"},
            **_unprivileged(),
            capture_output=True,
            text=True,
            timeout=90,
        )
        assert done.returncode == 0, done.stdout + done.stderr

    def install(self, extension):
        self.run(tool("unopkg"), "add", shutil.copy(extension, self.folder))

    def convert(self, paths, kind):
        """The files saved again as `kind`. Formulas without saved results are calculated on the way."""
        copies = [shutil.copy(path, self.folder) for path in paths]
        self.run(
            tool("soffice", "libreoffice"), "--headless", "--convert-to", kind, "--outdir", "out", *copies
        )
        return [self.folder / "out" / f"{Path(path).stem}.{kind}" for path in paths]

    def run_basic(self, source):
        """Run the `Main` of a Basic module."""
        soffice = tool("soffice", "libreoffice")
        self.run(soffice, "--headless", "--terminate_after_init")
        (self.folder / "profile/user/basic/Standard/Module1.xba").write_text(
            '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" '
            f'script:language="StarBasic">{escape(source)}</script:module>'
        )
        self.run(soffice, "--headless", "macro:///Standard.Module1.Main")

    def calculated(self, *paths):
        return [openpyxl.load_workbook(path, data_only=True) for path in self.convert(paths, "xlsx")]


@contextmanager
def office():
    # Not under pytest's tmp_path, which no other user may enter.
    with tempfile.TemporaryDirectory(prefix="xlcarbon-office-") as name:
        Path(name).chmod(0o777)
        yield Office(Path(name))
