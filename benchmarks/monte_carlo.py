"""Time 100,000 Monte Carlo draws of `bark`, beside a loop that calculates one draw at a time.

Run from the checkout's root: python benchmarks/monte_carlo.py
"""

import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from xlcarbon.monitoring import run
from xlcarbon.monitoring.uncertainty import read_ranges, simulate

RANGES = Path(__file__).parent.parent / "workbooks" / "data" / "bark-ranges.csv"
DRAWS, LOOP_DRAWS, REPEATS = 100_000, 500, 5


def median_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> None:
    report = run("bark")
    model, ranges = report.calculation.model, read_ranges(report, RANGES)
    command = [sys.executable, "-m", "xlcarbon", "uncertainty", "bark", "--ranges", str(RANGES), "--json"]

    def loop() -> None:
        for _ in range(LOOP_DRAWS):
            model.calculate({**model.published, "half_life": random.uniform(10, 25)}, validate=False)

    print(f"{DRAWS:,} draws of {len(ranges)} inputs, median of {REPEATS} runs")
    print(f"simulate()           {median_seconds(lambda: simulate(report, ranges, draws=DRAWS)):8.3f} s")
    print(
        "the whole command    "
        f"{median_seconds(lambda: subprocess.run(command, check=True, capture_output=True)):8.3f} s"
    )
    print(
        f"one draw at a time   {median_seconds(loop) * DRAWS / LOOP_DRAWS:8.3f} s, scaled from "
        f"{LOOP_DRAWS} draws"
    )


if __name__ == "__main__":
    main()
