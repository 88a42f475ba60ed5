"""The XML of a cell's value."""

from math import isfinite

from xlcarbon.workbook.model import ErrorValue, Value
from xlcarbon.workbook.xlsx.text import encode

# The file format has no code for the errors of dynamic arrays; Excel too saves them as #VALUE!.
_SAVED_AS = {ErrorValue.SPILL: ErrorValue.VALUE, ErrorValue.CALC: ErrorValue.VALUE}


def value_xml(value: Value, is_result: bool = True) -> tuple[str, str]:
    """The cell's type attribute, and the element that holds the value."""
    if value is None:
        return "", ""
    if isinstance(value, bool):
        return ' t="b"', f"<v>{value:d}</v>"
    if isinstance(value, str):
        if not is_result:
            return ' t="inlineStr"', f"<is>{text_xml(value)}</is>"
        space = "" if value == value.strip() else ' xml:space="preserve"'
        return ' t="str"', f"<v{space}>{encode(value)}</v>"
    if isinstance(value, ErrorValue):
        return ' t="e"', f"<v>{_SAVED_AS.get(value, value).value}</v>"
    if not isfinite(value):
        return value_xml(ErrorValue.NUM)
    # Adding zero turns -0.0, which a spreadsheet does not have, into 0.
    return "", f"<v>{repr(float(value) + 0.0).removesuffix('.0')}</v>"


def text_xml(text: str) -> str:
    return f'<t xml:space="preserve">{encode(text)}</t>'
