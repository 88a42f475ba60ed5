"""Writing that leaves an earlier file whole when it fails or is killed."""

import os
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from xlcarbon.errors import XlcarbonError


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Yield a temporary path beside `target`, and rename it to `target` once the block succeeds."""
    destination = Path(os.path.realpath(target))
    if destination.is_dir():
        raise XlcarbonError(f"{target}: cannot write, it is a folder")
    # A rename would replace a file that its owner has protected.
    if destination.exists() and not destination.stat().st_mode & stat.S_IWUSR:
        raise XlcarbonError(f"{target}: cannot write, it is read-only")
    temporary = destination.with_name(f".xlcarbon-{secrets.token_hex(6)}.tmp")
    try:
        destination.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        if destination.exists():
            shutil.copymode(destination, temporary)
        temporary.replace(destination)
    except OSError as error:
        raise XlcarbonError(f"{target}: cannot write ({error.strerror or error})") from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_text(target: Path, text: str) -> None:
    """Replace `target` with UTF-8 text that has the same line ends on every system."""
    with replacing(target) as temporary:
        # The text may quote a file name whose bytes are not UTF-8.
        temporary.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")


def refuse_overwrite(target: Path, *inputs: Path) -> None:
    """Stop a command whose output would replace one of its inputs."""
    for source in inputs:
        if target.exists() and source.exists() and target.samefile(source):
            raise XlcarbonError(f"{target}: the output would overwrite the input; choose another name")
