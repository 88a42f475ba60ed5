"""The workbook that carries the LAMBDA names, with a sheet that documents them."""

from collections.abc import Sequence

from xlcarbon.convert.build.package import define_lambdas, new_book, with_results
from xlcarbon.convert.build.page import HEADER_ROW, MUTED, PLAIN, STRONG, Page
from xlcarbon.equations import Model
from xlcarbon.udf.identifiers import argument_names
from xlcarbon.udf.lambdas import lambdas


def lambda_library(models: Sequence[Model]) -> bytes:
    names = lambdas(models)
    book = new_book("xlcarbon functions", {})
    define_lambdas(book, names)
    about = (
        "Type =XC. in any cell. To use the functions in another workbook, copy this sheet into it. "
        "An argument in brackets may be left out. Needs Excel 365 or 2024."
    )
    page = Page(book, "xlcarbon functions", "xlcarbon functions as LAMBDA names", about)
    page.headings(HEADER_ROW, ["Function", "Argument", "Meaning"])
    row = HEADER_ROW
    for each in names:
        row += 1
        page.line(row, [each.name, None, each.function.description], STRONG)
        for parameter, name in zip(each.function.parameters, argument_names(each.function), strict=True):
            row += 1
            page.line(row, [None, f"[{name}]" if parameter.optional else name], PLAIN)
            page.put(row, 3, parameter.help, MUTED)
    page.finish((HEADER_ROW + 1, 1))
    return with_results(book, models)[0]
