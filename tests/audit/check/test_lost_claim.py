from tests.layouts.annex import edited, only_alarm
from tests.layouts.render import LAYOUTS, draw
from tests.layouts.spec import SPECS
from xlcarbon.workbook.address import Cell


def test_a_division_by_a_blank_that_loses_the_claim_is_a_warning_without_any_label():
    book = draw(SPECS["bark"], LAYOUTS["structure-only"]).book
    (decay_constant,) = (
        Cell(name, *position)
        for name, sheet in book.sheets.items()
        for position, formula in sheet.formulas.items()
        if formula.text.startswith("LN(2)/")
    )
    finding = only_alarm(edited(book, {str(decay_constant): "=LN(2)/Z99"}))
    assert (finding.kind, list(finding.cells)) == ("error-value", [decay_constant])
    assert "#DIV/0!" in finding.message
