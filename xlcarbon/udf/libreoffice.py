"""The LibreOffice Calc add-in as an .oxt file. It carries its own copy of the equations."""

import io
import sys
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.sax.saxutils import escape

from xlcarbon.equations import ModelError
from xlcarbon.models.registry import BUILT_IN, installed_models, load_model
from xlcarbon.udf.calc_addin import method_name
from xlcarbon.udf.function import SheetFunction
from xlcarbon.udf.identifiers import argument_names
from xlcarbon.udf.table import FunctionTable, function_table
from xlcarbon.version import __version__

_PACKAGE = Path(__file__).parent.parent
_CARRIED = ("errors.py", "version.py", "equations/**/*.py", "models/**/*.py", "udf/*.py")
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'

_MANIFEST = f"""{_XML}<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
 <manifest:file-entry manifest:full-path="XFunctions.idl"
  manifest:media-type="application/vnd.sun.star.uno-typelibrary;type=RDB"/>
 <manifest:file-entry manifest:full-path="component.py"
  manifest:media-type="application/vnd.sun.star.uno-component;type=Python"/>
 <manifest:file-entry manifest:full-path="CalcAddIns.xcu"
  manifest:media-type="application/vnd.sun.star.configuration-data"/>
</manifest:manifest>
"""

_DESCRIPTION = f"""{_XML}<description xmlns="http://openoffice.org/extensions/description/2006">
 <identifier value="org.xlcarbon.functions"/>
 <version value="{__version__}"/>
 <display-name><name lang="en">xlcarbon functions</name></display-name>
</description>
"""

# Calc names a function after its service and its method, so the service XC gives XC.HEAP_EQ2.
_COMPONENT = """from pathlib import Path

import unohelper
from org.xlcarbon import XFunctions

from xlcarbon.models.registry import load_model
from xlcarbon.udf import calc_addin, function_table

OWN = Path(calc_addin.__file__).parents[2] / "own_models"
MODELS = [load_model(OWN / name if name.endswith(".py") else name) for name in {models!r}]
Functions = type("Functions", (unohelper.Base, XFunctions), calc_addin.methods(function_table(MODELS)))

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(lambda _: Functions(), "XC", ("XC", "com.sun.star.sheet.AddIn"))
"""


def extension(models: Sequence[str]) -> bytes:
    """The add-in for these models: built in, installed, or .py files."""
    table = function_table(map(load_model, models))
    parts: dict[str, str | bytes] = dict(_sources())
    carried = []
    for index, model in enumerate(models):
        if model.lower().endswith(".py"):
            carried.append(f"model_{index}.py")
            parts[f"pythonpath/own_models/{carried[-1]}"] = Path(model).read_bytes()
        elif model.lower() in BUILT_IN:
            carried.append(model)
        else:
            carried.append(f"model_{index}.py")
            parts |= dict(_installed(model, carried[-1]))
    parts |= {
        "META-INF/manifest.xml": _MANIFEST,
        "description.xml": _DESCRIPTION,
        "XFunctions.idl": _interface(table),
        "CalcAddIns.xcu": _configuration(table),
        "component.py": _COMPONENT.format(models=carried),
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in sorted(parts.items()):
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _sources() -> Iterator[tuple[str, bytes]]:
    # The package's own __init__ offers what needs third-party libraries.
    yield "pythonpath/xlcarbon/__init__.py", b""
    for pattern in _CARRIED:
        for path in _PACKAGE.glob(pattern):
            yield f"pythonpath/xlcarbon/{path.relative_to(_PACKAGE).as_posix()}", path.read_bytes()


def _installed(model: str, name: str) -> Iterator[tuple[str, bytes]]:
    """A file that imports an installed model, and the Python files of the package that holds it."""
    entry_point = installed_models()[model]
    statement = (
        f"from {entry_point.module} import {f'{entry_point.attr} as MODEL' if entry_point.attr else '*'}"
    )
    yield f"pythonpath/own_models/{name}", statement.encode()
    package = entry_point.module.partition(".")[0]
    if package == _PACKAGE.name:
        return
    module = sys.modules[package]
    if not module.__file__ or not module.__file__.endswith(".py"):
        raise ModelError(
            f"the add-in cannot carry the installed model {model}; give the path of its .py file"
        )
    top = Path(module.__file__).parent if hasattr(module, "__path__") else Path(module.__file__)
    for path in top.rglob("*.py") if top.is_dir() else [top]:
        yield f"pythonpath/{path.relative_to(top.parent).as_posix()}", path.read_bytes()


def _interface(table: FunctionTable) -> str:
    declarations = []
    for function in table.values():
        types = ["any"] * len(function.parameters)
        if function.variadic:
            types[-1] = "sequence<any>"
        # Calc itself fills a parameter of this type with the document.
        arguments = ["[in] com::sun::star::beans::XPropertySet document"]
        arguments += [f"[in] {kind} a{index}" for index, kind in enumerate(types)]
        declarations.append(f"  sequence< sequence<any> > {method_name(function)}({', '.join(arguments)});\n")
    return f"module org {{ module xlcarbon {{ interface XFunctions {{\n{''.join(declarations)}}}; }}; }};\n"


def _node(name: str, content: str, *, new: bool = True) -> str:
    operation = ' oor:op="replace"' if new else ""
    return f'<node oor:name="{name}"{operation}>\n{content}</node>\n'


def _labels(name: str, description: str) -> str:
    return "".join(
        f'<prop oor:name="{key}"><value xml:lang="en-US">{escape(text)}</value></prop>\n'
        for key, text in (("DisplayName", name), ("Description", description))
    )


def _function_node(function: SheetFunction) -> str:
    pairs = enumerate(zip(function.parameters, argument_names(function), strict=True))
    parameters = "".join(_node(f"a{index}", _labels(name, each.help)) for index, (each, name) in pairs)
    category = '<prop oor:name="Category"><value>Add-In</value></prop>\n'
    labels = _labels(function.dotted_name, function.description)
    return _node(method_name(function), labels + category + _node("Parameters", parameters, new=False))


def _configuration(table: FunctionTable) -> str:
    functions = _node("AddInFunctions", "".join(map(_function_node, table.values())), new=False)
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="CalcAddIns" '
        f'oor:package="org.openoffice.Office">\n{_node("AddInInfo", _node("XC", functions), new=False)}'
        "</oor:component-data>\n"
    )
