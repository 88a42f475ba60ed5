"""Small landfill inventories of our own, with a sheet for each waste type."""

from tests.support import book_of

# Title, yearly deposit, DOC, the row of its DOCf, and k.
KITCHEN, YARD, CARD = (
    ("Kitchen", 100, 0.15, 3, 0.2),
    ("Yard", 40, 0.2, 3, 0.1),
    ("Cardboard", 50, 0.4, 4, 0.06),
)
HEADINGS = ("Waste landfilled", "MCF", "DDOCm added", "Carbon stock", "Carbon decayed", "Methane produced")


def landfill(types=(KITCHEN, YARD, CARD), years=6, headings=HEADINGS, unit="Gg", first_year=2001):
    """The cells by sheet. The years run from row 11; no carbon decays in its year of deposit."""
    rows = range(11, 11 + years)
    settings = {
        "A1": "Share of methane",
        "B1": 0.5,
        "A3": "Quick to rot",
        "B3": 0.7,
        "A4": "Slow to rot",
        "B4": 0.5,
    }
    summary = {"A9": "Year", "B9": "Site MCF", "C9": "Gas captured", "D9": "Cover oxidation"}
    summary |= {"E9": "Total", "F9": "Methane released", "C10": unit, "E10": unit, "F10": unit}
    sheets = {"Settings": settings, "Summary": summary}
    for index, (title, waste, doc, docf_row, rate) in enumerate(types, 7):
        settings |= {f"A{index}": title, f"B{index}": doc, f"C{index}": rate}
        cells = {"A2": "DOC", "B2": f"=Settings!B{index}", "A3": "DOCf", "B3": f"=Settings!B{docf_row}"}
        cells |= {"A4": "k", "B4": f"=Settings!C{index}", "A9": "Year"}
        cells |= {f"{column}9": text for column, text in zip("BCDEFG", headings, strict=True)}
        for row in rows:
            stock = f"E{row - 1}"
            cells |= {
                f"A{row}": first_year + row - 11,
                f"B{row}": waste,
                f"C{row}": f"=Summary!B{row}",
                f"D{row}": f"=B{row}*$B$2*Settings!$B${docf_row}*C{row}",
                f"E{row}": f"=D{row}+{stock}*EXP(-$B$4)",
                f"F{row}": f"={stock}*(1-EXP(-$B$4))",
                f"G{row}": f"=F{row}*Settings!$B$1*16/12",
            }
        sheets[title] = cells
    for row in rows:
        summary |= {
            f"A{row}": first_year + row - 11,
            f"B{row}": 0.8,
            f"C{row}": 0.5 * (row > 13),
            f"D{row}": 0.1,
        }
        summary[f"E{row}"] = "=" + "+".join(f"{title}!G{row}" for title, *_ in types)
        summary[f"F{row}"] = f"=(E{row}-C{row})*(1-D{row})"
    return sheets


def landfill_book(edits=(), **options):
    sheets = landfill(**options)
    for address, content in dict(edits).items():
        sheet, cell = address.split("!")
        sheets[sheet][cell] = content
    return book_of(sheets)
