"""`xlcarbon sweep` beside IronCalc and Formualizer: two inputs and one output of the IPCC waste model.

Usage: python benchmarks/sweep.py [--scenarios N] [--peer-scenarios N]

xlcarbon's whole process is timed over all scenarios, on the original .xls. The others get it as .xlsx and
run the first few; their time for the rest is added at the rate of those. Results are compared.
"""

import argparse
import csv
import json
import math
import random
from pathlib import Path
from tempfile import TemporaryDirectory

from specimens import without_results
from timing import (
    CORPUS,
    PEERS,
    XLCARBON,
    Target,
    apart,
    best,
    conclude,
    prepare,
    print_header,
    print_row,
)

WORKBOOK = CORPUS / "ipcc2006_waste_model.xls"
# The share of carbon that decomposes, and the decay rate of food.
INPUTS = {"Parameters!E23": ("Parameters", 23, 5), "Parameters!E27": ("Parameters", 27, 5)}
OUTPUT, OUTPUT_CELL = "Results!O71", ("Results", 71, 15)
LIMIT_SECONDS = 300


def ours(folder: Path, scenarios: list[list[float]]) -> tuple[float, list[float]]:
    with (folder / "in.csv").open("w", newline="") as file:
        csv.writer(file).writerows([INPUTS, *scenarios])
    command = [*XLCARBON, "sweep", WORKBOOK, "--scenarios", folder / "in.csv", "--output", OUTPUT]
    timing = best([*command, "-o", folder / "out.csv"], LIMIT_SECONDS)
    if timing.trouble:
        raise SystemExit(f"xlcarbon sweep {timing.trouble}")
    print_row("xlcarbon", f"{len(scenarios):,}", timing, f"{timing.megabytes:.0f}", "")
    with (folder / "out.csv").open(newline="") as file:
        return timing.seconds, [float(row[OUTPUT]) for row in csv.DictReader(file)]


def theirs(engine: str, folder: Path, expected: list[float]) -> tuple[float, bool]:
    """Seconds for as many scenarios as `expected` has, and whether the results agree."""
    files = folder / "book.xlsx", folder / "request.json", folder / "answer.json"
    timing = best([*PEERS, engine.lower(), *files], LIMIT_SECONDS, runs=1)
    if timing.trouble:
        raise SystemExit(f"{engine} {timing.trouble}")
    answer = json.loads(files[2].read_text())
    count = len(answer["results"])
    seconds = timing.seconds + answer["seconds"] / count * (len(expected) - count)
    pairs = zip(answer["results"], expected, strict=False)
    equal = sum(isinstance(result, float) and math.isclose(result, own) for result, own in pairs)
    print_row(engine, f"{count:,}", f"{seconds:.1f}", f"{timing.megabytes:.0f}", f"{equal:,} of {count:,}")
    return seconds, equal == count


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--scenarios", type=int, default=10_000)
    parser.add_argument("--peer-scenarios", type=int, default=1000, help="how many the others really run")
    options = parser.parse_args()
    if not WORKBOOK.exists():
        raise SystemExit(f"{WORKBOOK} is missing")
    prepare("xlcarbon", "numpy", "ironcalc", "formualizer")
    rng = random.Random(1)
    scenarios = [[rng.uniform(0.4, 0.7), rng.uniform(0.05, 0.4)] for _ in range(options.scenarios)]
    request = {
        "inputs": list(INPUTS.values()),
        "output": OUTPUT_CELL,
        "scenarios": scenarios[: options.peer_scenarios],
    }
    headings = "Engine", "Scenarios run", f"Seconds for {len(scenarios):,}", "Peak MB", "Within 1e-9 of ours"
    print_header("Sweep, loading included", *headings)
    with TemporaryDirectory() as name:
        folder = Path(name)
        seconds, results = ours(folder, scenarios)
        apart(without_results, WORKBOOK, folder / "book.xlsx")
        (folder / "request.json").write_text(json.dumps(request))
        peers = [theirs(engine, folder, results) for engine in ("IronCalc", "Formualizer")]
    ratio = min(time for time, _ in peers) / seconds
    agreeing = sum(agrees for _, agrees in peers)
    conclude(
        [
            Target("30 times faster than the faster of the two", f"{ratio:.0f} times", ratio >= 30),
            Target("results equal to another engine's", f"{agreeing} of 2 agree", agreeing > 0),
        ]
    )


if __name__ == "__main__":
    main()
