"""Text as SpreadsheetML spells it: XML references, `_xHHHH_` escapes and rich-text runs."""

import re

from xlcarbon.workbook.model import UnreadableWorkbook

_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_REFERENCE = re.compile(r"&(?:#([0-9]{1,8});|#x([0-9A-Fa-f]{1,8});|(amp|lt|gt|quot|apos);)?")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_RUN = re.compile(r"<t(?: [^<>/]*)?>([^<]*)</t>|<rPh\b(?:[^<]|<(?!/?rPh))*+</rPh>")
_ATTRIBUTE = re.compile(r"""(?<![\w:])([\w:]++)\s*=\s*(?:"([^"]*)"|'([^']*)')""")


def _character(match: re.Match[str]) -> str:
    decimal, hexadecimal, name = match.groups()
    if name:
        return _ENTITIES[name]
    if decimal or hexadecimal:
        return chr(int(decimal) if decimal else int(hexadecimal, 16))
    raise UnreadableWorkbook("damaged: its XML uses an entity that is not defined")


def unescape(text: str) -> str:
    """Undo `_xHHHH_` in text that an XML parser has read."""
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")


def decode(raw: str) -> str:
    """The text that raw XML character data stands for."""
    if "\r" in raw:
        raw = raw.replace("\r\n", "\n").replace("\r", "\n")
    if "&" in raw:
        raw = _REFERENCE.sub(_character, raw)
    return unescape(raw) if "_x" in raw else raw


def escape_markup(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def encode(text: str) -> str:
    """XML character data for any text."""
    return escape_markup(_NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text))


def encode_attribute(text: str) -> str:
    return encode(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def flatten(raw: str) -> str:
    """The text of a string item's runs, without phonetic hints."""
    return "".join(map(decode, _RUN.findall(raw)))


def attributes(raw: str) -> dict[str, str]:
    """The attributes of a start tag, their values still raw."""
    return {name: double or single for name, double, single in _ATTRIBUTE.findall(raw)}


def is_true(flag: str | None) -> bool:
    return flag in ("1", "true")
