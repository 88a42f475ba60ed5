"""The files that classic xlwings needs beside a workbook."""

import os
from collections.abc import Sequence
from pathlib import Path

from xlcarbon.models.registry import load_model
from xlcarbon.udf.table import function_table
from xlcarbon.udf.vba import PYTHON_MODULE, vba_module

PYTHON_FILE, VBA_FILE = f"{PYTHON_MODULE}.py", "xlcarbon.bas"


def xlwings_files(models: Sequence[str], folder: Path) -> dict[str, bytes]:
    """By file name: the Python module and the VBA module for these models, to be kept in `folder`."""
    return {
        PYTHON_FILE: _python_module(models, folder).encode(),
        VBA_FILE: vba_module(function_table(map(load_model, models))),
    }


def _python_module(models: Sequence[str], folder: Path) -> str:
    own = [model for model in models if model.lower().endswith(".py")]
    listed = [
        f"Path(__file__).parent / {_literal(_from(folder, model))}" if model in own else _literal(model)
        for model in models
    ]
    return (
        f'"""The functions that {VBA_FILE} calls. Keep this file in the workbook\'s folder."""\n\n'
        + ("from pathlib import Path\n\n" if own else "")
        + "from xlcarbon.udf.xlwings_host import register\n\n"
        + f"register(globals(), [{', '.join(listed)}])\n"
    )


def _literal(text: str) -> str:
    return f'"{text}"' if text.isalnum() else repr(text)


def _from(folder: Path, model: str) -> str:
    path = Path(model).resolve()
    try:
        return Path(os.path.relpath(path, folder.resolve())).as_posix()
    except ValueError:  # Another drive.
        return path.as_posix()
