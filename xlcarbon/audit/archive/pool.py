"""Share files among worker processes on this computer."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from xlcarbon.audit.archive.limits import Limits
from xlcarbon.audit.archive.outcome import Outcome
from xlcarbon.audit.archive.worker import Worker, unpickled


def in_workers(job: bytes, paths: Sequence[Path], count: int, limits: Limits) -> Iterator[Outcome[Any]]:
    workers = [Worker(job, limits) for _ in range(count)]
    idle: SimpleQueue[Worker] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def run(path: Path) -> Outcome[bytes]:
        worker = idle.get()
        try:
            return worker.run(path)
        finally:
            idle.put(worker)

    # Each thread only waits for its process.
    threads = ThreadPoolExecutor(count)
    try:
        for future in as_completed(threads.submit(run, path) for path in paths):
            yield unpickled(future.result())
    finally:
        for worker in workers:
            worker.cancel()
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()
