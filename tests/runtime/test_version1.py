"""Models converted in format 1 keep running. The folders under version1/ are frozen: never write them again.

Between them they use all that `xlcarbon.runtime` offers, and their own parity tests run with the rest.
"""

from pathlib import Path

import pytest

from tests.convert.support import load
from xlcarbon.workbook.model import ErrorValue

FROZEN = Path(__file__).parent / "version1"


def test_the_heap_model_gives_the_total_that_libreoffice_saved():
    assert load(FROZEN / "heap").total_reductions() == pytest.approx(1_008_644.606, abs=5e-4)


def test_every_feature_gives_its_hand_calculated_value():
    model = load(FROZEN / "features")
    assert model.stock() == [1.5, 2.75, 4.375, 6.1875]
    assert (model.so_far(2010), model.doubled(2010), model.heap(1994)) == (6.5, 99, 50)
    expected = ["Fuel: 1.5", 4, -2, 2, 35, 3.5, 8.5, 2, 1.5, ErrorValue.VALUE, 9, 40, 3]
    assert model.book.get("Other!B1:B13") == expected
    with model.book.changed({"Plant!C2": 5}):
        assert (model.array(), model.spilled()) == (12, [15, 50])
