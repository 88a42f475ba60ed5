"""Expected texts are written by hand."""

from xlcarbon.text import one_line, printable

HOSTILE = "Расчёт\x1b[2J\n\u202e1"


def test_control_characters_are_spelled_out():
    assert printable(HOSTILE) == r"Расчёт\x1b[2J\n\u202e1"


def test_control_characters_become_spaces():
    assert one_line(HOSTILE) == "Расчёт [2J  1"
