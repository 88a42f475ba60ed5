"""An openpyxl workbook as the bytes of a file with saved results. The same content gives the same bytes."""

import io
import re
import tempfile
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from openpyxl import Workbook
from openpyxl.packaging.custom import StringProperty
from openpyxl.workbook.defined_name import DefinedName

from xlcarbon.audit.built_format import FORMAT_PROPERTY, FORMAT_VERSION
from xlcarbon.equations import Model
from xlcarbon.errors import XlcarbonError
from xlcarbon.formula.calculator import Calculator
from xlcarbon.text import one_line
from xlcarbon.udf.lambdas import Lambda
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Value
from xlcarbon.workbook.reader import read_workbook
from xlcarbon.workbook.writer import save_workbook

# Excel recalculates on opening a file from an older calculation engine, and would lose the saved results of
# functions that are not yet set up.
_CURRENT_CALCULATION_ID = 191029
_TIMES = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")


def new_book(title: str, properties: Mapping[str, str]) -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.title = one_line(title)
    book.properties.creator = "xlcarbon"
    for name, value in {FORMAT_PROPERTY: str(FORMAT_VERSION), **properties}.items():
        book.custom_doc_props.append(StringProperty(name, value))  # type: ignore[attr-defined]
    book.calculation.calcId, book.calculation.fullCalcOnLoad = _CURRENT_CALCULATION_ID, False
    return book


def define_lambdas(book: Workbook, names: Iterable[Lambda]) -> None:
    for each in names:
        book.defined_names[each.name] = DefinedName(
            each.name, each.function.description, attr_text=each.definition
        )


def with_results(book: Workbook, models: Sequence[Model]) -> tuple[bytes, Mapping[Cell, Value]]:
    """The file, and the result of each of its formulas."""
    with tempfile.TemporaryDirectory() as folder:
        draft, finished = Path(folder, "draft.xlsx"), Path(folder, "finished.xlsx")
        book.save(draft)
        read = read_workbook(draft)
        calculator = Calculator(read, models)
        results = calculator.calculate_all()
        for cell, reason in calculator.unchecked.items():
            raise XlcarbonError(f"the workbook's formula in {cell} cannot be calculated: {reason}")
        save_workbook(read, finished, results)
        return _timeless(finished), results


def _timeless(path: Path) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(packed, "w") as archive:
        for name in source.namelist():
            content = source.read(name)
            content = _TIMES.sub(b"", content) if name == "docProps/core.xml" else content
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
