"""Number format codes, as TEXT applies them in English."""

from xlcarbon.formula.number_format.dates import format_moment
from xlcarbon.formula.number_format.digits import decimal_places, format_digits, general
from xlcarbon.formula.number_format.sections import Section, choose_section, parse_format
from xlcarbon.formula.rounding import round_decimal
from xlcarbon.formula.serial_dates import counts_from_1904
from xlcarbon.formula.values import VALUE, ExcelError, require

__all__ = ["as_displayed", "format_number", "format_text"]


def format_number(number: float, code: str) -> str:
    """Raises ExcelError for a code that Excel refuses, or a date outside its calendar."""
    section, signed = choose_section(parse_format(code), number)
    if section.is_moment:
        require(number >= 0 or not signed or counts_from_1904(), VALUE)
        text, is_zero = format_moment(abs(number), section.pieces), False
    elif section.has("digit"):
        text, is_zero = format_digits(abs(number), section.pieces)
    else:
        text, is_zero = _fill(section, general(abs(number))), False
    return "-" + text if signed and number < 0 and text and not is_zero else text


def format_text(text: str, code: str) -> str:
    sections = parse_format(code)
    return _fill(sections[-1], text) if len(sections) == 4 or sections[-1].has("@") else text


def _fill(section: Section, content: str) -> str:
    return "".join(content if piece.kind in ("@", "general") else piece.text for piece in section.pieces)


def as_displayed(number: float, code: str) -> float:
    """What a workbook set to "precision as displayed" keeps of a result."""
    try:
        section, _ = choose_section(parse_format(code), number)
    except ExcelError:
        return number
    if section.is_moment or section.has("/") or not section.has("digit"):
        return float(f"{number:.15g}")
    return round_decimal(number, decimal_places(abs(number), section.pieces))
