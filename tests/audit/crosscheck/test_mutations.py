"""A quick sample of benchmarks/mutations.py."""

import random

import pytest

from tests.layouts.annex import alarms, annex, check
from tests.layouts.mutations import FAULTS, REWRITES, changes_meaning, plant, rewrite

NAMES = ["heap", "bark", "boiler"]


@pytest.mark.parametrize("kind", FAULTS)
@pytest.mark.parametrize("name", NAMES)
def test_a_random_fault_is_found_at_its_cell(name, kind):
    book, seeded = annex(name), random.Random(f"{name} {kind}")
    edit = next(
        each for each in (plant(book, kind, seeded) for _ in range(20)) if changes_meaning(book, each, seeded)
    )
    assert [set(finding.cells) for finding in alarms(check(edit.applied(book)))] == [set(edit.contents)]


@pytest.mark.parametrize("kind", REWRITES)
@pytest.mark.parametrize("name", NAMES)
def test_a_random_rewrite_raises_nothing(name, kind):
    book = annex(name)
    assert alarms(check(rewrite(book, kind, random.Random(f"{name} {kind}")).applied(book))) == []
