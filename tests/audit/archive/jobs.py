"""A job for worker processes. Each file says how the job should behave on it."""

import os
import subprocess
import sys
import time
from pathlib import Path

from xlcarbon.errors import XlcarbonError


def obey(path):
    order, _, argument = path.read_text().partition(" ")
    if order == "hang":
        time.sleep(600)
    if order == "spin":
        while True:
            pass
    if order == "grow":
        held = b"x" * (int(argument) << 20)
        time.sleep(600)
        return len(held)
    if order == "start":
        child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        Path(argument).write_text(str(child.pid))
        child.wait()
    if order == "die":
        os._exit(7)
    if order == "refuse":
        raise XlcarbonError(f"{path}: not a spreadsheet")
    if order == "break":
        raise KeyError("oops")
    if order == "print":
        print("noise", flush=True)
    return {"where": str(path), "pid": os.getpid()}.get(order, order.upper())


def files(folder, *orders):
    paths = [folder / f"{number}.xlsx" for number in range(len(orders))]
    for path, order in zip(paths, orders, strict=True):
        path.write_text(order)
    return paths


def answers(outcomes, paths):
    """For each path its result, or its failure less the path."""
    by_path = {outcome.path: outcome for outcome in outcomes}
    assert sorted(by_path) == sorted(paths)
    assert all(by_path[path].failure.startswith(f"{path}: ") for path in paths if by_path[path].failure)
    return [by_path[path].result or by_path[path].failure.removeprefix(f"{path}: ") for path in paths]
