"""Time and memory of whole processes, side by side with other engines.

Usage: python benchmarks/speed.py [--only start|check|recalc|size]... [--workbook PART_OF_NAME]...

Every engine gets the same .xlsx without saved results. xlcarbon and LibreOffice load, calculate and save it;
the others only load and calculate it. Whether their results are right is not measured here.
"""

import argparse
import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from specimens import ledger_is_right, without_results, write_ledger
from timing import (
    CORPUS,
    PEERS,
    XLCARBON,
    Target,
    Timing,
    apart,
    best,
    conclude,
    prepare,
    print_header,
    print_row,
)

PARTS = ("start", "check", "recalc", "size")
# Exit code 3 says that some cells are unchecked.
RECALCULATED = (0, 3)
LIMIT_SECONDS = 60
# Most workbooks take `formulas` minutes, so only the one with a target gets the full limit.
SHORT_LIMIT_SECONDS = 10


def start() -> Iterator[Target]:
    timing = best([*XLCARBON, "--help"], LIMIT_SECONDS, runs=10)
    yield Target("`--help` in 0.15 s", f"{timing} s", not timing.trouble and timing.seconds <= 0.15)


def check() -> Iterator[Target]:
    timing = best([*XLCARBON, "check", CORPUS / "ipcc2006_waste_model.xls"], LIMIT_SECONDS)
    yield Target(
        "`check` of the IPCC waste model under 2 s", f"{timing} s", not timing.trouble and timing.seconds < 2
    )


def side_by_side(path: Path, folder: Path) -> dict[str, Timing]:
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    converted = folder / "converted" / f"{path.stem}.xlsx"
    office = [shutil.which("soffice") or "libreoffice", profile, "--headless", "--convert-to", "xlsx"]
    office += ["--outdir", str(converted.parent), str(path)]
    if not (folder / "profile").exists():
        # The first start builds the profile, which a user's LibreOffice already has.
        best(office, LIMIT_SECONDS, runs=1)
    formulas_limit = LIMIT_SECONDS if "epa_wastewater" in path.name else SHORT_LIMIT_SECONDS
    timings = {
        "xlcarbon": best(
            [*XLCARBON, "recalc", path, "-o", folder / f"out{path.suffix}"], LIMIT_SECONDS, RECALCULATED
        ),
        "IronCalc": best([*PEERS, "ironcalc", path], SHORT_LIMIT_SECONDS, patience=1),
        "Formualizer": best([*PEERS, "formualizer", path], SHORT_LIMIT_SECONDS, patience=1),
        "LibreOffice": best(office, LIMIT_SECONDS),
        "formulas": best([*PEERS, "formulas", path], formulas_limit, runs=1),
    }
    # LibreOffice exits with 0 even when it cannot open a file.
    if not converted.exists() and not timings["LibreOffice"].trouble:
        timings["LibreOffice"] = Timing(0, 0, "failed")
    return timings


def recalc(folder: Path, wanted: list[str]) -> Iterator[Target]:
    sources = [path for path in sorted(CORPUS.glob("*.xls*")) if any(part in path.name for part in wanted)]
    if not sources:
        raise SystemExit(f"no workbook in {CORPUS} has {' or '.join(wanted)} in its name")
    engines = "xlcarbon", "IronCalc", "Formualizer", "LibreOffice", "formulas"
    print_header("Recalculation, in seconds", "Workbook", "Formulas", *engines)
    table = {}
    for source in sources:
        path = folder / (source.stem + (".xlsm" if source.suffix == ".xlsm" else ".xlsx"))
        count = apart(without_results, source, path)
        table[source.stem] = side_by_side(path, folder)
        print_row(source.stem, f"{count:,}", *(table[source.stem][engine] for engine in engines))
    if row := table.get("epa_wastewater_module"):
        ratio = times_faster(row["xlcarbon"], row["formulas"])
        measured = f"{'over ' * (row['formulas'].trouble == 'stopped')}{ratio:.1f} times"
        yield Target("40 times faster than formulas on epa_wastewater_module", measured, ratio >= 40)
    if row := table.get("dice2013"):
        ratio = 1 / times_faster(row["xlcarbon"], row["IronCalc"])
        yield Target("within 8 times IronCalc on dice2013", f"{ratio:.1f} times", ratio <= 8)
    ratios = {name: times_faster(row["xlcarbon"], row["LibreOffice"]) for name, row in table.items()}
    ahead = sum(ratio > 1 for ratio in ratios.values())
    closest = min(ratios, key=ratios.__getitem__)
    measured = f"{ahead} of {len(ratios)}; least {ratios[closest]:.1f} times, on {closest}"
    yield Target("faster than LibreOffice on every workbook", measured, ahead == len(ratios))


def times_faster(ours: Timing, theirs: Timing) -> float:
    """NaN, which meets no target, if either failed."""
    return float("nan") if ours.trouble or theirs.trouble == "failed" else theirs.seconds / ours.seconds


def size(folder: Path) -> Iterator[Target]:
    title = "`recalc` of a ledger with running totals and whole-column references"
    print_header(title, "Formulas", "Seconds", "Peak MB", "Results right")
    timings, all_right = [], True
    for count in (100_000, 1_000_000):
        path, result = folder / f"ledger{count}.xlsx", folder / f"result{count}.xlsx"
        apart(write_ledger, path, count)
        timing = best(
            [*XLCARBON, "recalc", path, "-o", result], 3 * LIMIT_SECONDS, runs=2, patience=LIMIT_SECONDS
        )
        is_right = not timing.trouble and apart(ledger_is_right, result, count)
        print_row(f"{count:,}", timing, f"{timing.megabytes:,.0f}", "yes" if is_right else "NO")
        timings.append(timing)
        all_right &= is_right
    small, large = timings
    yield Target(
        "100,000 formulas under 300 MB", f"{small.megabytes:,.0f} MB", all_right and small.megabytes < 300
    )
    for what, ratio in (
        ("time", large.seconds / small.seconds),
        ("memory", large.megabytes / small.megabytes),
    ):
        yield Target(
            f"a million in at most 12 times the {what}", f"{ratio:.1f} times", all_right and ratio <= 12
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--only", action="append", choices=PARTS, help="run only this part")
    parser.add_argument(
        "--workbook", action="append", help="recalculate only workbooks with this in the name"
    )
    options = parser.parse_args()
    parts = options.only or (["recalc"] if options.workbook else PARTS)
    if {"check", "recalc"} & set(parts) and not CORPUS.exists():
        raise SystemExit(f"{CORPUS} is missing; --only start and --only size do without it")
    prepare("xlcarbon", *(("ironcalc", "formualizer", "formulas") if "recalc" in parts else ()))
    with TemporaryDirectory() as name:
        folder = Path(name)
        runs = {
            "start": start(),
            "check": check(),
            "recalc": recalc(folder, options.workbook or [""]),
            "size": size(folder),
        }
        targets = [target for part in parts for target in runs[part]]
    conclude(targets)


if __name__ == "__main__":
    main()
