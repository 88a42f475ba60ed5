"""A process that does a job on one file after another, and can be killed without harm to the rest.

It is a plain subprocess. `multiprocessing` would run the user's script again on macOS and Windows, and a
Dask worker may not use it at all.
"""

import faulthandler
import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil

from xlcarbon.audit.archive.limits import Limits, Watchdog
from xlcarbon.audit.archive.outcome import Outcome, attempt, failed

_START = f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); import {__name__} as w; w.serve()"
# A process whose parent was killed ends itself this long after its time limit.
_ORPHAN_SECONDS = 10


class Worker:
    """Starts its process when needed, and a new one after each that ends. `job` is a pickled function."""

    def __init__(self, job: bytes, limits: Limits) -> None:
        self._job, self._limits = job, limits
        self._process: subprocess.Popen[bytes] | None = None
        self._cancelled = False
        self._starting = threading.Lock()
        # A killed process cannot remove its temporary files.
        self._scratch = TemporaryDirectory(prefix="xlcarbon-", ignore_cleanup_errors=True)

    def run(self, path: Path) -> Outcome[bytes]:
        """The outcome, with its result pickled."""
        try:
            with self._starting:
                if self._cancelled:
                    return failed(path, "cancelled")
                process = self._process = self._process or self._start()
        except OSError as error:
            return failed(path, f"no process could be started for it ({error.strerror or error})")
        assert process.stdout
        outcome: Outcome[bytes] | None = None
        with (
            Watchdog(process.pid, self._limits, self._kill, with_children=True) as watchdog,
            suppress(OSError, EOFError, pickle.UnpicklingError),
        ):
            _send(process, (self._job, path, self._limits.seconds))
            outcome = pickle.load(process.stdout)
        if outcome is None and not watchdog.breach:
            with suppress(subprocess.TimeoutExpired):
                process.wait(1)
        if outcome is None or watchdog.breach:
            self._discard()
        return outcome or failed(path, watchdog.breach or _cause_of_death(process.returncode))

    def cancel(self) -> None:
        """From any thread: end the job under way, and refuse further ones."""
        with self._starting:
            self._cancelled = True
            self._kill()

    def close(self) -> None:
        self._discard()
        self._scratch.cleanup()

    def _start(self) -> subprocess.Popen[bytes]:
        scratch = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), self._scratch.name)
        pipe, command = subprocess.PIPE, [sys.executable, "-P", "-c", _START]
        # In a session of its own it does not see Ctrl+C, which the parent handles.
        process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, env=os.environ | scratch, start_new_session=True
        )
        _send(process, sys.path)
        return process

    def _kill(self) -> None:
        """End the process and what it has started, such as LibreOffice."""
        process = self._process
        if process is None or process.poll() is not None:
            return
        children = []
        with suppress(psutil.Error):
            children = psutil.Process(process.pid).children(recursive=True)
        process.kill()
        for child in children:
            with suppress(psutil.Error):
                child.kill()

    def _discard(self) -> None:
        self._kill()
        process, self._process = self._process, None
        if process:
            # Leaving the block closes the pipes and waits.
            with suppress(OSError), process:
                pass
            process.wait()


def _send(process: subprocess.Popen[bytes], message: object) -> None:
    assert process.stdin
    pickle.dump(message, process.stdin)
    process.stdin.flush()


def _cause_of_death(status: int) -> str:
    if status >= 0:
        return f"the process working on it ended with status {status}"
    hint = "; the system may have run out of memory" if -status == signal.SIGKILL else ""
    return f"the process working on it was ended by signal {-status}{hint}"


def unpickled(outcome: Outcome[bytes]) -> Outcome[Any]:
    return outcome if outcome.result is None else Outcome(outcome.path, pickle.loads(outcome.result))


def serve() -> None:
    """The worker's side: answer requests until the parent closes the pipe."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Whatever a job prints goes to standard error, and cannot garble the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError), answers:
        while True:
            pickle.dump(_answer(*pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


def _answer(job: bytes, path: Path, seconds: float) -> Outcome[bytes]:
    faulthandler.dump_traceback_later(min(seconds + _ORPHAN_SECONDS, threading.TIMEOUT_MAX / 2), exit=True)
    try:
        return attempt(lambda file: pickle.dumps(pickle.loads(job)(file)), path)
    finally:
        faulthandler.cancel_dump_traceback_later()
