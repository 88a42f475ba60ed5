from tests.layouts.annex import check
from tests.layouts.render import save_results
from tests.support import book_of
from xlcarbon.report.check_text import check_lines


def broken(count, sheet="S"):
    cells = {f"A{3 * row}": f"={row}/0" for row in range(1, count + 1)}
    book = save_results(book_of({sheet: cells | {"B1": "=1+1"}}))
    book.sheets[sheet].values[1, 2] = 3.0
    return check(book)


def test_a_workbook_cannot_steer_the_terminal():
    text = "\n".join(check_lines([broken(1, "a\x1b]0;x\x07\nb")]))
    assert "\x1b]" not in text and "\x07" not in text
    assert r"a\x1b]0;x\x07\nb!B1" in text


def test_long_lists_are_cut_unless_all_is_asked_for():
    result = broken(30)
    short, whole = ("\n".join(check_lines([result], everything)) for everything in (False, True))
    assert "--all lists them" in short and "--all" not in whole
    assert short.count("error-value") < whole.count("error-value") == len(result.findings) - 1
