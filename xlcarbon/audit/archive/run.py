"""Choose where the files are worked on: in this process, in worker processes or on a cluster."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from xlcarbon.audit.archive.limits import Limits, Watchdog
from xlcarbon.audit.archive.outcome import Outcome, T, attempt, failed

# Up to both of these, starting workers takes longer than they save.
FEW_FILES = 8
FEW_BYTES = 500_000
_DEFAULT_LIMITS = Limits()


def run_over(
    job: Callable[[Path], T],
    paths: Sequence[Path],
    *,
    jobs: int | None = None,
    limits: Limits = _DEFAULT_LIMITS,
    scheduler: str | None = None,
) -> Iterator[Outcome[T]]:
    """Yield an outcome for every path, as each is finished. `job` and its results must be picklable.

    Without `jobs` there is a worker for each core. On a cluster `job` gets the path of a temporary copy.
    """
    sizes = {path: _size(path) for path in paths}
    small = len(paths) <= 1 or (len(paths) <= FEW_FILES and sum(sizes.values()) <= FEW_BYTES)
    # Only the main thread can be interrupted at a limit.
    if small and not jobs and scheduler is None and threading.current_thread() is threading.main_thread():
        return (_in_this_process(job, path, limits) for path in paths)

    import pickle

    # The large ones go first, so that no worker is left alone with one at the end.
    ordered = sorted(paths, key=lambda path: -sizes[path])
    if scheduler is not None:
        from xlcarbon.audit.archive.cluster import on_cluster

        return on_cluster(pickle.dumps(job), ordered, scheduler, limits)
    from xlcarbon.audit.archive.pool import in_workers

    return in_workers(pickle.dumps(job), ordered, max(1, min(jobs or _cores(), len(paths))), limits)


def _size(path: Path) -> int:
    with suppress(OSError):
        return path.stat().st_size
    return 0


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _in_this_process(job: Callable[[Path], T], path: Path, limits: Limits) -> Outcome[T]:
    # A limit acts like Ctrl+C, which a process started in the background would otherwise ignore.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    watchdog = Watchdog(os.getpid(), limits, _interrupt_main_thread, with_children=False)
    try:
        with watchdog:
            return attempt(job, path)
    except KeyboardInterrupt:
        # The interruption may have cut short the end of the block itself.
        watchdog.close()
        if watchdog.breach is None:
            raise
        return failed(path, watchdog.breach)
    finally:
        signal.signal(signal.SIGINT, previous or signal.SIG_DFL)


def _interrupt_main_thread() -> None:
    if sys.platform == "win32":
        signal.raise_signal(signal.SIGINT)
    else:
        # Aimed at that thread, the signal also ends a wait in the system.
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
