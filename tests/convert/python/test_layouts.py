"""However copies, headings and references lie, the model gives the calculator's results."""

from random import Random

import pytest

from tests.convert.support import converted
from tests.support import book_of
from xlcarbon.workbook.address import a1, column_letters
from xlcarbon.workbook.formula_text import shift

SIZE = 14


def address(chance, row, column):
    return f"{chance.choice(['', '', '$'])}{column_letters(column)}{chance.choice(['', '', '$'])}{row}"


def reference(chance, sheets, row, column):
    def near():
        return address(chance, max(1, row + chance.randint(-3, 2)), max(1, column + chance.randint(-3, 2)))

    sheet = chance.choice(sheets)
    return f"{sheet}{near()}" if chance.random() < 0.6 else f"SUM({sheet}{near()}:{near()})"


def put_heading(chance, cells):
    line, start, every = chance.randint(1, 3), chance.randint(2, 4), chance.choice([1, 1, 1, 2])
    down = chance.random() < 0.5
    years = chance.choice([range(2000, 2010), range(2003, 2050, 5), [2000, 2001, 2005, 2010, 2020]])
    keys = chance.choice([years, years, ["Coal", "Oil", "Gas", "Peat", "Wood"], ["Jan", "Feb", "Mar", "Apr"]])
    for index, key in enumerate(keys):
        place = start + index * every
        cells[a1(place, line) if down else a1(line, place)] = key


def put_copies(chance, cells, sheets):
    top, left, every = chance.randint(3, 8), chance.randint(3, 8), chance.choice([1, 1, 1, 2, 3])
    formula = "+".join(reference(chance, sheets, top, left) for _ in range(chance.randint(1, 2)))
    height, width = chance.choice([(1, 6), (6, 1), (4, 4), (2, 5), (1, 1)])
    is_triangle, turned, stride = (
        chance.random() < 0.2,
        chance.random() < 0.1,
        chance.choice([every] * 5 + [1, 2]),
    )
    for down in range(height):
        for across in range(down * is_triangle, width):
            moves = (across * stride, down * stride) if turned else (down * stride, across * stride)
            cells[a1(top + down * every, left + across * every)] = f"={shift(formula, *moves)}+1"


def random_book(seed):
    chance, sheets = Random(seed), {}
    for name, others in (("A", ["In!"]), ("B", ["A!", "A!", "In!", ""]), ("In", [])):
        places = [a1(row, column) for row in range(3, SIZE) for column in range(3, SIZE)]
        cells = sheets[name] = {each: chance.uniform(1, 9) for each in places if chance.random() < 0.5}
        for _ in range(chance.randint(0, 3)):
            put_heading(chance, cells)
        for _ in range(5 * bool(others)):
            put_copies(chance, cells, others)
    return book_of(sheets)


@pytest.mark.parametrize("seed", range(12))
def test_random_layout(tmp_path, seed):
    done = converted(random_book(seed), tmp_path).done
    assert done.compared + len(done.not_converted) == done.formulas > 0
