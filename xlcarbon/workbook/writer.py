"""Write a workbook again with some cells changed."""

import io
import os
from collections.abc import Collection, Mapping
from pathlib import Path
from types import MappingProxyType
from typing import Any
from zipfile import ZipFile

from xlcarbon.errors import XlcarbonError
from xlcarbon.files import replacing
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.edits import SheetEdits, plan_edits
from xlcarbon.workbook.model import UnreadableWorkbook, Value, Workbook
from xlcarbon.workbook.reader import converted_to_xlsx, explaining_failure, file_stamp, paused_collector
from xlcarbon.workbook.xlsx.package import Package
from xlcarbon.workbook.xlsx.patch import Patch
from xlcarbon.workbook.xlsx.repack import repack

_NOTHING: Mapping[Any, Any] = MappingProxyType({})
_OTHER_FORMATS = (".xls", ".xlsb", ".ods", ".csv")


def save_workbook(
    book: Workbook,
    target: str | os.PathLike[str],
    values: Mapping[Cell, Value],
    formulas: Mapping[Cell, str | None] = _NOTHING,
    names: Mapping[str, str] = _NOTHING,
    *,
    stale: Collection[Cell] = (),
) -> list[str]:
    """Write the file that `book` was read from to `target`, and return what could not be carried.

    `book` must be as it was read; one without a path is written as a new file. `values` are results
    where the cell has a formula and constants elsewhere, and None clears either. `formulas` are in the
    spelling of `Formula.text`, and None removes one. `names` get workbook scope. The formulas in `stale`
    are marked for Excel to calculate again.
    """
    target = Path(target)
    suffix = target.suffix.lower()
    if suffix in _OTHER_FORMATS:
        raise XlcarbonError(f"{target}: {suffix} files cannot be written; name the output .xlsx")
    with paused_collector():
        edits = plan_edits(book, values, formulas, stale)
        with explaining_failure(book.path or target):
            source, lost = _source_package(book)
            package = Package(ZipFile(source))
            patch = Patch(package)
            if not book.path or book.path.suffix.lower() != suffix or book.format not in ("xlsx", "xlsm"):
                patch.declare_type(suffix)
            patch.edit_cells(edits)
            if _changes_formula_cells(book, edits):
                patch.drop_calculation_chain()
            if names:
                patch.define_names(names)
            packed = io.BytesIO()
            repack(package, source, packed, patch.changed)
            lost += patch.losses()
    with replacing(target) as temporary:
        temporary.write_bytes(packed.getbuffer())
    return lost


def _changes_formula_cells(book: Workbook, edits: Mapping[str, SheetEdits]) -> bool:
    return any(
        text is None or position not in book.sheets[name].formulas
        for name, sheet_edits in edits.items()
        for position, text in sheet_edits.formulas.items()
    )


def _source_package(book: Workbook) -> tuple[io.BytesIO, list[str]]:
    """The unchanged workbook as a package, and what that lacks of the original."""
    if book.path is None:
        return _new_package(book, None)
    if book.stamp and book.stamp != file_stamp(book.path):
        raise UnreadableWorkbook("the file has changed since it was read; read it again")
    if book.format == "xls":
        return _new_package(book, book.path.read_bytes())
    if book.format in ("xlsx", "xlsm"):
        return io.BytesIO(book.path.read_bytes()), []
    with converted_to_xlsx(book.path, book.format) as converted:
        lost = f"macros, and whatever else LibreOffice drops in converting .{book.format} to .xlsx"
        return io.BytesIO(converted.read_bytes()), [lost]


def _new_package(book: Workbook, xls: bytes | None) -> tuple[io.BytesIO, list[str]]:
    # Imported here, so that an .xlsx is written without loading xlrd.
    from xlcarbon.workbook.xls.appearance import read_appearance
    from xlcarbon.workbook.xls.container import workbook_stream
    from xlcarbon.workbook.xls.losses import losses
    from xlcarbon.workbook.xls.reader import read_globals
    from xlcarbon.workbook.xlsx import create
    from xlcarbon.workbook.xlsx.appearance import number_formats_only

    if not book.sheets:
        raise UnreadableWorkbook("it has no worksheet to write")
    appearance, lost = None, create.losses(book)
    if xls is not None:
        stream = workbook_stream(xls)
        header = read_globals(stream)
        appearance = read_appearance(stream, header)
        if appearance is None or appearance.sheets.keys() != book.sheets.keys():
            appearance = None
            lost.append("fonts, fills, borders and sizes, which could not be read")
        lost += losses(stream, header)
    return create.create_package(book, appearance or number_formats_only(book)), lost
