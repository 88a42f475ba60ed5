"""What came of one file."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from xlcarbon.errors import XlcarbonError

T = TypeVar("T")


@dataclass(frozen=True)
class Outcome(Generic[T]):
    path: Path
    result: T | None = None
    # One line that starts with the path, if there is no result.
    failure: str | None = None


def failed(path: Path, reason: str) -> Outcome[T]:
    reason = " ".join(reason.splitlines())
    return Outcome(path, failure=reason if reason.startswith(f"{path}: ") else f"{path}: {reason}")


def attempt(job: Callable[[Path], T], path: Path) -> Outcome[T]:
    """Do the job, so that nothing wrong with this file keeps the others from their turn."""
    try:
        return Outcome(path, job(path))
    except XlcarbonError as error:
        return failed(path, str(error))
    except MemoryError:
        # The traceback holds the memory until this block is left.
        reason = "too large for the memory available"
    except Exception as error:
        reason = f"xlcarbon failed on this file ({type(error).__name__}: {str(error)[:200]})"
    return failed(path, reason)
