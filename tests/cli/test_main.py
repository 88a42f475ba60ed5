"""How every command ends when the trouble is not in a workbook. Exit codes are the shell's conventions."""

import os
import subprocess
import sys

import pytest

from tests.support import xlcarbon
from xlcarbon.files import write_text


def test_a_misspelt_command_gets_a_suggestion():
    result = xlcarbon("chek")
    assert (result.exit_code, "did you mean check?" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("trouble", "code", "message"),
    [
        (KeyboardInterrupt(), 130, "Interrupted"),
        (MemoryError(), 2, "Error: out of memory"),
        (OSError(28, "No space left on device"), 2, "Error: No space left on device"),
        (PermissionError(13, "Permission denied", "a/b.csv"), 2, "Error: a/b.csv: Permission denied"),
    ],
)
def test_trouble_is_one_line_and_never_the_code_of_a_finding(monkeypatch, trouble, code, message):
    def fail(_):
        raise trouble

    monkeypatch.setattr("xlcarbon.cli.run.load_model", fail)
    result = xlcarbon("run", "heap")
    assert (result.exit_code, result.stderr.strip()) == (code, message)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no EPIPE")
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "xlcarbon", "functions", "heap"]
    result = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


def test_a_read_only_output_is_kept(tmp_path):
    target = tmp_path / "signed.csv"
    target.write_text("signed")
    target.chmod(0o444)
    result = xlcarbon("run", "heap", "-o", target)
    assert (result.exit_code, "read-only" in result.stderr, target.read_text()) == (2, True, "signed")


def test_text_may_quote_a_file_name_that_is_not_utf8(tmp_path):
    write_text(tmp_path / "out.txt", "\udce4.csv")
    assert (tmp_path / "out.txt").read_text() == r"\udce4.csv"
