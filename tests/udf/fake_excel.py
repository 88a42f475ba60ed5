"""Runs xlwings' own import, VBA generation and call path, with only pywin32 and Excel's COM objects faked.

It is a program of its own because it must pretend to be on Windows before xlwings is imported. It reads the
folder of the module and the calls from standard input, and writes what Excel would receive, both pickled.
"""

import ctypes
import datetime
import pickle
import sys
import traceback
from contextlib import redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock, patch

MODULE = "xlcarbon_udfs"
RANGE_INTERFACE = "{00020846-0000-0000-C000-000000000046}"


class Range:
    """What COM passes for a reference: one value for a cell, and rows for several."""

    def __init__(self, rows):
        self.Value = rows[0][0] if len(rows) == len(rows[0]) == 1 else tuple(map(tuple, rows))
        self.Worksheet, self.Row, self.Column = MagicMock(), 1, 1
        self.Rows, self.Columns = SimpleNamespace(Count=len(rows)), SimpleNamespace(Count=len(rows[0]))
        self._oleobj_ = MagicMock()
        self._oleobj_.GetTypeInfo().GetTypeAttr().iid = RANGE_INTERFACE


def import_xlwings():
    modules = """pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone
        win32com win32com.client win32com.server win32com.server.dispatcher win32com.server.policy
        win32com.server.util"""
    sys.modules.update({name: MagicMock(name=name) for name in modules.split()})
    types, client = sys.modules["pywintypes"], sys.modules["win32com.client"]
    types.TimeType, types.IID, types.com_error = datetime.datetime, str, type("com_error", (Exception,), {})
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(client, name, type(name, (), {}))
    client.Dispatch = lambda target, **_: target
    sys.modules["win32com"].client = client
    sys.modules["win32com"].server.util.unwrap.side_effect = ValueError
    sys.modules["pythoncom"].__file__ = "pythoncom.dll"
    # The first import loads what must see the true platform; the second is the one for Windows.
    import asyncio  # noqa: F401

    import xlwings

    for name in [name for name in sys.modules if name.partition(".")[0] == "xlwings"]:
        del sys.modules[name]
    windows_only = dict.fromkeys(("oledll", "windll", "PyDLL"), MagicMock())
    with patch.object(sys, "platform", "win32"), patch.multiple(ctypes, create=True, **windows_only):
        import xlwings
    return xlwings


def main():
    folder, calls = pickle.load(sys.stdin.buffer)
    sys.path.insert(0, folder)
    xlwings = import_xlwings()
    workbook, imported = MagicMock(Name="book.xlsm"), []
    workbook.Application.Version = "16.0"
    workbook.VBProject.VBComponents.Import = lambda path: imported.append(Path(path).read_text())
    with redirect_stdout(sys.stderr):
        xlwings.import_udfs(MODULE, workbook)
    options = {call.args[0]: call.kwargs for call in workbook.Application.MacroOptions.call_args_list}
    server, results = xlwings.com_server.XLPython(), []
    for name, arguments in calls:
        passed = [Range(each) if isinstance(each, list) else each for each in arguments]
        try:
            results.append(server.CallUDF(MODULE, name, passed, workbook, Range([[None]])))
        except Exception:
            results.append(traceback.format_exc())
    pickle.dump((imported[0], options, results), sys.stdout.buffer)


if __name__ == "__main__":
    main()
