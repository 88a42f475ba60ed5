"""Plant seeded faults in workbooks of many layouts, and count how many `check` finds at the right cell.

From the checkout's root: python -m benchmarks.mutations [--faults 1800] [--rewrites 300] [--seed 17] [-v]
"""

import argparse
import random
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path

from tests.layouts.mutations import FAULTS, REWRITES, changes_meaning, plant, rewrite
from tests.layouts.render import LAYOUTS, draw
from tests.layouts.spec import SPECS
from xlcarbon.audit.check import check_workbook
from xlcarbon.audit.findings import Severity
from xlcarbon.workbook.reader import read_workbook

ANNEX = Path(__file__).parent.parent / "workbooks" / "annex"
ANNEX_TOTALS = {"heap": "Calculation!J14", "bark": "Calculation!G26", "boiler": "Calculation!J16"}
SUBJECTS = [("annex", name) for name in ANNEX_TOTALS] + [
    (layout, spec) for layout in LAYOUTS for spec in SPECS
]
# One fault in this many is copied along its whole row or column.
COPIED_EVERY = 5


@cache
def subject(layout, spec):
    if layout == "annex":
        book = read_workbook(ANNEX / f"{spec}.xls")
        return book, book.cell(ANNEX_TOTALS[spec])
    drawing = draw(SPECS[spec], LAYOUTS[layout])
    return drawing.book, drawing.cells["er", "total"]


def alarms(result):
    return result.open_findings(Severity.ERROR) + result.open_findings(Severity.WARNING)


def try_fault(seed, number):
    seeded = random.Random(f"{seed} fault {number}")
    layout, spec = SUBJECTS[number % len(SUBJECTS)]
    book, total = subject(layout, spec)
    edit = plant(book, FAULTS[number % len(FAULTS)], seeded, copied=number % COPIED_EVERY == 0)
    faulty = edit.applied(book)
    result = check_workbook(faulty)
    found = alarms(result)
    if not changes_meaning(book, edit, seeded):
        return layout, edit.kind, {"same meaning": 1}, None
    hits = [finding for finding in found if set(finding.cells) & set(edit.contents)]
    before, after = book.value(total), faulty.value(total)
    impact = after - before if isinstance(after, float) else None
    stated = hits[0].impact_tco2e if hits else None
    score = {
        "faults": 1,
        "found": bool(hits),
        "alone": len(found) == 1 and bool(hits) and set(hits[0].cells) <= set(edit.contents),
        "priced": bool(hits)
        and (stated is None if impact is None else stated is not None and abs(stated - impact) <= 0.01),
    }
    miss = None if all(score.values()) else describe(number, spec, edit, found, f"{score} {impact}")
    silent = result.status == "pass" and not found and abs(impact or 0) > 0.01
    return layout, edit.kind, score | {"wrong total passed": silent}, miss


def try_rewrite(seed, number):
    layout, spec = SUBJECTS[number % len(SUBJECTS)]
    book, _ = subject(layout, spec)
    edit = rewrite(book, REWRITES[number % len(REWRITES)], random.Random(f"{seed} rewrite {number}"))
    result = check_workbook(edit.applied(book))
    score = {
        "rewrites": 1,
        "errors": bool(result.open_findings(Severity.ERROR)),
        "warnings": bool(result.open_findings(Severity.WARNING)),
        "not passed": result.status != "pass",
    }
    return (
        layout,
        edit.kind,
        score,
        describe(number, spec, edit, alarms(result), score) if sum(score.values()) > 1 else None,
    )


def describe(number, spec, edit, found, verdict):
    cell, content = next(iter(edit.contents.items()))
    lines = [
        f"#{number} {spec} {edit.kind} {cell} ({len(edit.contents)} cells) = {str(content)[:150]}: {verdict}"
    ]
    return "\n".join(
        lines
        + [
            f"    {each.kind} {', '.join(map(str, each.cells[:6]))} {each.impact_tco2e} {each.message[:160]}"
            for each in found[:4]
        ]
    )


def table(title, scores, columns):
    print(f"\n| {title} | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for name, score in [*scores.items(), ("all", sum(scores.values(), Counter()))]:
        print(f"| {name} | {' | '.join(str(score[column]) for column in columns)} |")


def tally(outcomes, verbose):
    by_layout, by_kind = defaultdict(Counter), defaultdict(Counter)
    for layout, kind, score, miss in outcomes:
        by_layout[layout].update(score)
        by_kind[kind].update(score)
        if miss and verbose:
            print(layout, miss, flush=True)
    return by_layout, by_kind


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=1800)
    parser.add_argument("--rewrites", type=int, default=300)
    parser.add_argument("--seed", type=int, default=17)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("-v", "--verbose", action="store_true", help="show every miss")
    options = parser.parse_args()
    with ProcessPoolExecutor(options.jobs) as pool:
        by_layout, by_kind = tally(
            pool.map(partial(try_fault, options.seed), range(options.faults)), options.verbose
        )
        _, rewrites = tally(
            pool.map(partial(try_rewrite, options.seed), range(options.rewrites)), options.verbose
        )
    columns = ["faults", "found", "alone", "priced", "wrong total passed", "same meaning"]
    table("Fault", by_kind, columns)
    table("Layout", by_layout, columns)
    table("Rewrite", rewrites, ["rewrites", "errors", "warnings", "not passed"])
    total = sum(by_kind.values(), Counter())
    print(f"\n{total['found'] / max(1, total['faults']):.2%} found at the right cell; the target is 99 %.")


if __name__ == "__main__":
    main()
