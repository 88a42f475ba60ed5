"""Time whole processes and print the figures. Needs Linux or macOS."""

import compileall
import os
import platform
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT.parent / "shared" / "corpus" / "real"
XLCARBON = [sys.executable, "-m", "xlcarbon"]
PEERS = [sys.executable, str(Path(__file__).with_name("peers.py"))]
# `ru_maxrss` is in bytes on macOS, and in kilobytes elsewhere.
_RSS_PER_MEGABYTE = 1e6 if sys.platform == "darwin" else 1e6 / 1024

Command = Sequence[str | Path]


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    # "stopped" at the limit, which `seconds` then is, or "failed"; empty if it ran well.
    trouble: str = ""

    def __str__(self) -> str:
        if self.trouble:
            return f"> {self.seconds:.0f}" if self.trouble == "stopped" else self.trouble
        return f"{self.seconds:.2f}"


def once(command: Command, limit: float, good: Sequence[int]) -> Timing:
    quiet = subprocess.DEVNULL
    started = time.perf_counter()
    try:
        process = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
    except FileNotFoundError:
        return Timing(0, 0, "failed")

    def stop() -> None:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)

    timer = threading.Timer(limit, stop)
    timer.start()
    try:
        _, status, usage = os.wait4(process.pid, 0)
    except KeyboardInterrupt:
        stop()
        raise
    finally:
        timer.cancel()
    seconds = time.perf_counter() - started
    process.returncode = os.waitstatus_to_exitcode(status)
    trouble = "stopped" if seconds >= limit else "" if process.returncode in good else "failed"
    return Timing(min(seconds, limit), usage.ru_maxrss / _RSS_PER_MEGABYTE, trouble)


def best(
    command: Command, limit: float, good: Sequence[int] = (0,), runs: int = 5, patience: float = 3
) -> Timing:
    """The quickest of up to `runs` runs; no more are started after `patience` seconds."""
    timings = [once(command, limit, good)]
    while len(timings) < runs and not timings[-1].trouble and sum(run.seconds for run in timings) < patience:
        timings.append(once(command, limit, good))
    return timings[-1] if timings[-1].trouble else min(timings)


def apart(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call it in another process. This one must stay small: a child's peak memory starts at its parent's."""
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


def prepare(*packages: str) -> None:
    """Compile the checkout, as pip did the other packages, and print what is being measured on what."""
    compileall.compile_dir(ROOT / "xlcarbon", quiet=1)
    versions = []
    for package in packages:
        try:
            versions.append(f"{package} {metadata.version(package)}")
        except metadata.PackageNotFoundError:
            raise SystemExit(f"{package} is not installed: pip install -e '.[bench]'") from None
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f};",
        end=" ",
    )
    print(", ".join([f"Python {platform.python_version()}", *versions]))


def print_header(title: str, *headings: str) -> None:
    print(f"\n{title}\n\n| {' | '.join(headings)} |\n|---|{'--:|' * (len(headings) - 1)}")


def print_row(*entries: object) -> None:
    print(f"| {' | '.join(map(str, entries))} |", flush=True)


class Target(NamedTuple):
    wording: str
    measured: str
    met: bool


def conclude(targets: Sequence[Target]) -> None:
    """Print the targets, and exit with 1 if one is missed."""
    print_header("Targets", "Target", "Measured", "Met")
    for target in targets:
        print_row(target.wording, target.measured, "yes" if target.met else "NO")
    raise SystemExit(not all(target.met for target in targets))
