"""Progress over many files, on stderr."""

import sys
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import click

T = TypeVar("T")


def with_progress(items: Iterable[T], count: int, describe: Callable[[T], str]) -> Iterator[T]:
    """A bar on a terminal; in a log, a line for each item."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import track

        yield from track(items, "Checking", count, console=Console(stderr=True), transient=True)
        return
    for number, item in enumerate(items, 1):
        click.echo(f"[{number}/{count}] {describe(item)}", err=True)
        yield item
