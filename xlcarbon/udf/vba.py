"""The VBA module through which Excel on Windows calls the functions."""

import re
from importlib.resources import files
from string import Template

from xlcarbon.udf.function import SheetFunction
from xlcarbon.udf.identifiers import argument_names
from xlcarbon.udf.table import FunctionTable

PYTHON_MODULE = "xlcarbon_udfs"
# Small enough that a line of nothing but ChrW calls stays within VBA's 1,023 characters.
_CHARACTERS_A_LINE = 64
_NAMES_A_LINE = 4
_CONTINUED = " _\n        "


def vba_module(table: FunctionTable) -> bytes:
    """ASCII with Windows line ends, because the VBA editor imports in the machine's code page."""
    template = Template(files(__package__).joinpath("xlcarbon.bas.txt").read_text(encoding="ascii"))
    source = template.substitute(
        module=PYTHON_MODULE,
        wrappers="\n".join(_wrapper(function) for function in table.values() if not function.variadic),
        registrations="\n".join(f"    xcDescribe_{name}" for name in table),
        descriptions="\n".join(map(_description, table.values())).rstrip(),
    )
    return source.replace("\n", "\r\n").encode("ascii")


def _listed(items: list[str]) -> str:
    lines = (items[start : start + _NAMES_A_LINE] for start in range(0, len(items), _NAMES_A_LINE))
    return f",{_CONTINUED}".join(", ".join(line) for line in lines)


def _wrapper(function: SheetFunction) -> str:
    names = argument_names(function)
    pairs = zip(function.parameters, names, strict=True)
    declared = [f"Optional {name}" if parameter.optional else name for parameter, name in pairs]
    return (
        f"Public Function {function.name}({_listed(declared)})\n"
        f'    {function.name} = xcCall("{function.name}", Array({_listed(names)}))\n'
        "End Function\n"
    )


def _description(function: SheetFunction) -> str:
    """A procedure of its own, since VBA limits the size of each."""
    options = [
        f'Macro:="{function.name}", Category:={_string(function.category)}',
        f"Description:={_string(function.description)}",
    ]
    lines = []
    if function.parameters:
        lines.append(f"Dim hints(0 To {len(function.parameters) - 1}) As String")
        lines += [f"hints({index}) = {_string(each.help)}" for index, each in enumerate(function.parameters)]
        options.append("ArgumentDescriptions:=hints")
    lines.append("Application.MacroOptions " + f",{_CONTINUED}".join(options))
    body = "".join(f"    {line}\n" for line in lines)
    return f"Private Sub xcDescribe_{function.name}()\n{body}End Sub\n"


def _string(text: str) -> str:
    pieces = (text[start : start + _CHARACTERS_A_LINE] for start in range(0, len(text), _CHARACTERS_A_LINE))
    return f" &{_CONTINUED}".join(map(_piece, pieces))


def _piece(text: str) -> str:
    parts = []
    for plain, other in re.findall(r"([ -~]+)|(.)", text, re.DOTALL):
        if plain:
            parts.append('"' + plain.replace('"', '""') + '"')
        else:
            parts.append(f"ChrW({min(ord(other), 0xFFFD)})")
    return " & ".join(parts)
