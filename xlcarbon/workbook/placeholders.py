"""Results that a library wrote without calculating them."""

from xlcarbon.workbook.model import Value, Workbook


def drop_placeholders(book: Workbook, placeholder: Value) -> None:
    """If every formula has this same result, the workbook has no saved results."""
    sheets = book.sheets.values()
    if all(sheet.values.get(position) == placeholder for sheet in sheets for position in sheet.formulas):
        for sheet in sheets:
            for position, formula in sheet.formulas.items():
                for filled in [cell[1:] for cell in formula.array.cells()] if formula.array else [position]:
                    sheet.values.pop(filled, None)
