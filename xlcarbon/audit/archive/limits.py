"""How much time and memory one file may take, and the thread that watches over them."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

_SECONDS_BETWEEN_LOOKS = 0.1
_SECONDS_BETWEEN_STOPS = 1.0


@dataclass(frozen=True)
class Limits:
    seconds: float = 300
    # Resident memory of the process that has the file, and of the programs that it starts.
    megabytes: int = 4096


class Watchdog:
    """While its block runs, calls `stop` if the process `pid` goes past a limit."""

    def __init__(self, pid: int, limits: Limits, stop: Callable[[], None], *, with_children: bool) -> None:
        self._pid, self._limits, self._stop, self._with_children = pid, limits, stop, with_children
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self.breach: str | None = None

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._finished.set()
        self._thread.join()

    def _watch(self) -> None:
        seconds, megabytes = self._limits.seconds, self._limits.megabytes
        deadline = time.monotonic() + seconds
        pause = _SECONDS_BETWEEN_LOOKS
        while not self._finished.wait(pause):
            if time.monotonic() > deadline:
                self.breach = f"stopped at the time limit of {seconds:g} s; --time-limit raises it"
            elif self._resident_bytes() > megabytes << 20:
                self.breach = f"stopped at the memory limit of {megabytes:,} MB; --memory-limit raises it"
            if self.breach:
                self._stop()
                # A signal that comes just before a wait in the system does not end that wait.
                pause = _SECONDS_BETWEEN_STOPS

    def _resident_bytes(self) -> int:
        import psutil

        total = 0
        with suppress(psutil.Error, MemoryError):
            process = psutil.Process(self._pid)
            for member in (process, *(process.children(recursive=True) if self._with_children else ())):
                total += member.memory_info().rss
        return total
