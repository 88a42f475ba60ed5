"""Share files among the workers of a Dask cluster, which need not see this computer's disk."""

import asyncio
import logging
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import closing, contextmanager, suppress
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xlcarbon.audit.archive.limits import Limits
from xlcarbon.audit.archive.outcome import Outcome, attempt, failed
from xlcarbon.audit.archive.worker import Worker, unpickled
from xlcarbon.errors import XlcarbonError
from xlcarbon.workbook import limits as workbook_limits
from xlcarbon.workbook.reader import explaining_failure

CONNECT_SECONDS = 10.0
# An adaptive cluster takes a while to start its first worker.
WORKER_SECONDS = 60.0
_SECONDS_BETWEEN_LOOKS = 5


class ClusterUnavailable(XlcarbonError):
    """Dask is not installed, or the cluster cannot be reached or cannot run xlcarbon."""


def on_cluster(job: bytes, paths: Sequence[Path], address: str, limits: Limits) -> Iterator[Outcome[Any]]:
    with _connection(address) as client:
        waiting = list(reversed(paths))
        running: dict[Any, Path] = {}
        capacity = _capacity(client, address)
        _require_xlcarbon(client, address)
        while waiting or running:
            while waiting and len(running) < capacity:
                file = attempt(_content, waiting.pop())
                if file.result is None:
                    yield file
                else:
                    running[_submit(client, job, file.path, file.result, limits)] = file.path
            for future in _finished(running):
                yield _outcome(client, future, running.pop(future), address)
            capacity = _capacity(client, address) if waiting or running else 0


@contextmanager
def _connection(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise ClusterUnavailable("--scheduler needs Dask: pip install 'xlcarbon[cluster]'") from None
    try:
        _, port = get_address_host_port(address)
    except (ValueError, NotImplementedError):
        port = 0
    if not 0 < port < 1 << 16:
        raise ClusterUnavailable(f"{address!r} is not a scheduler's address; write it as tcp://host:8786")
    # Dask logs tracebacks for the failures that are reported here in one line.
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        try:
            asyncio.run(asyncio.wait_for(_greet(address), CONNECT_SECONDS))
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            cause = str(error) or f"no answer in {CONNECT_SECONDS:g} s"
            raise ClusterUnavailable(f"cannot reach a Dask scheduler at {address} ({cause})") from error
        with closing(client):
            yield client
    finally:
        log.disabled = was_disabled


async def _greet(address: str) -> None:
    """A client would wait for ever on a port that is open but does not speak Dask's protocol."""
    from distributed import Security, rpc

    async with rpc(address, connection_args=Security().get_connection_args("client")) as scheduler:
        await scheduler.identity()


def _capacity(client: Any, address: str) -> int:
    """How many files to have under way: enough to keep every thread busy, too few to fill the memory."""
    try:
        if not (threads := sum(client.nthreads().values())):
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
    except TimeoutError:
        raise ClusterUnavailable(
            f"the cluster at {address} has had no worker for {WORKER_SECONDS:g} s"
        ) from None
    except Exception as error:
        raise _lost(address) from error
    return 2 * max(1, int(threads))


def _lost(address: str) -> ClusterUnavailable:
    return ClusterUnavailable(f"the connection to the Dask scheduler at {address} was lost")


def _require_xlcarbon(client: Any, address: str) -> None:
    """Another version could give other findings."""
    ours = metadata.version("xlcarbon")
    for worker, theirs in client.run(metadata.version, "xlcarbon", on_error="return").items():
        if theirs != ours:
            has = f"xlcarbon {theirs}" if isinstance(theirs, str) else "no xlcarbon"
            raise ClusterUnavailable(
                f"the worker {worker} of {address} has {has}; install xlcarbon {ours} there"
            )


def _content(path: Path) -> bytes:
    with explaining_failure(path):
        workbook_limits.refuse_past_size(path.stat().st_size, workbook_limits.MAX_UNPACKED_BYTES, "the file")
        if not path.is_file():
            raise XlcarbonError("not a regular file")
        return path.read_bytes()


def _submit(client: Any, job: bytes, path: Path, content: bytes, limits: Limits) -> Any:
    with warnings.catch_warnings():
        # Scattering the content, as Dask advises, would lose it with the worker that holds it.
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(_run_on_copy, job, path.suffix, content, limits, pure=False)


def _finished(running: dict[Any, Path]) -> list[Any]:
    from distributed import wait

    # Whatever ends the wait, the futures themselves say how they stand.
    with suppress(Exception):
        wait(list(running), timeout=_SECONDS_BETWEEN_LOOKS, return_when="FIRST_COMPLETED")
    return [future for future in running if future.done()]


def _outcome(client: Any, future: Any, path: Path, address: str) -> Outcome[Any]:
    try:
        result, failure = future.result()
    except CancelledError as error:
        raise _lost(address) from error
    except Exception as error:
        if client.status != "running":
            raise _lost(address) from error
        return failed(path, f"the cluster failed on it ({type(error).__name__}: {str(error)[:200]})")
    return failed(path, failure) if failure else unpickled(Outcome(path, result))


def _run_on_copy(job: bytes, suffix: str, content: bytes, limits: Limits) -> tuple[bytes | None, str | None]:
    """On a Dask worker. No path travels, since the two ends may run different systems."""
    with (
        TemporaryDirectory(prefix="xlcarbon-", ignore_cleanup_errors=True) as folder,
        closing(Worker(job, limits)) as worker,
    ):
        copy = Path(folder, "workbook" + suffix if suffix[1:].isalnum() else "workbook")
        copy.write_bytes(content)
        outcome = worker.run(copy)
    return outcome.result, outcome.failure and outcome.failure.removeprefix(f"{copy}: ")
