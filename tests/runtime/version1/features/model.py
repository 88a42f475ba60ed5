"""The calculations of features.xlsx, converted by xlcarbon.

Each name stands for cells of the workbook and is called with their keys. Inputs are in inputs.toml.

Inside a formula, values follow Excel's rules: a blank counts as 0, an error passes on, `&` joins text,
and `xl` has Excel's functions. Called from outside, a name gives plain Python values.
"""

from xlcarbon.runtime import ALL, Book, span, xl

book = Book(__file__, format_version=1)

YEARS_2008_2011 = range(2008, 2012)
YEARS_1990_1994 = range(1990, 1995)


# --- Defined names ------------------------------------------------------------------------------------------


def rate():
    """The name Rate."""
    return xl.value(0.5)


# --- Sheet Plant --------------------------------------------------------------------------------------------

fuel = book.cells("Plant!B2:E2", across=YEARS_2008_2011)  # Fuel
fuel_to_so_far = book.cells("Plant!B2:B4")  # See stock, so_far


@book.formula("Plant!B3:E3", across=YEARS_2008_2011)
def stock(year):
    """Stock."""
    if year == 2008:
        return fuel(year)
    return stock(year - 1) * rate() + fuel(year)


@book.formula("Plant!B4:E4", across=YEARS_2008_2011)
def so_far(year):
    """So far."""
    return xl.SUM(fuel(span(2008, year)))


@book.formula("Plant!B5:E5", across=YEARS_2008_2011, inputs="D5")
def doubled(year):
    """Doubled."""
    return fuel(year) * 2


# --- Sheet Heap ---------------------------------------------------------------------------------------------

mass_b2 = book.cells("Heap!B2")  # Mass
mass_b4_b12 = book.cells("Heap!B4:B12", down=YEARS_1990_1994, every=2)  # Mass


@book.formula("Heap!C4:C12", down=YEARS_1990_1994, every=2)
def heap(year):
    """Heap."""
    return heap(year - 1) + mass_b4_b12(year)


# --- Sheet Other --------------------------------------------------------------------------------------------


@book.formula("Other!B1")
def joined():
    """Joined."""
    return "Fuel: " & fuel(2008)


@book.formula("Other!B2")
def guarded():
    """Guarded."""
    return 1 + xl.IF(fuel(2008) > 1, lambda: fuel(2008) * 2, xl.error("#N/A"))


@book.formula("Other!B3")
def root():
    """Root."""
    return xl.value(-8) ** (1 / 3)


@book.formula("Other!B4")
def exact():
    """Exact."""
    return xl.VLOOKUP(1.5, fuel(span(2008, 2009)), 2, xl.OMITTED)


@book.formula("Other!B5")
def offset():
    """Offset."""
    return xl.SUMPRODUCT(xl.whole(xl.OFFSET(fuel(2008), 0, 0, 1, 2)) * 10)


@book.formula("Other!B6")
def between():
    """Between."""
    return xl.SUM(xl.between(fuel(2008), xl.INDEX(fuel(ALL), 2)))


@book.formula("Other!B7")
def union():
    """Union."""
    return xl.SUM(xl.union(fuel(2008), fuel(span(2010, 2011))))


@book.formula("Other!B8")
def overlap():
    """Overlap."""
    return xl.SUM(xl.overlap(fuel(span(2008, 2009)), fuel(span(2009, 2010))))


@book.formula("Other!B9")
def sheets():
    """Sheets."""
    return xl.SUM(xl.sheets(fuel(2008), mass_b2()))


@book.formula("Other!B10")
def in_line():
    """In line."""
    return xl.in_line(fuel(span(2009, 2011))) * 2


@book.formula("Other!B11")
def mapped():
    """Mapped."""
    return xl.SUM(xl.MAP([[1, 2]], xl.function(lambda x: x * 3)))


@book.formula("Other!B12")
def macro():
    """Macro."""
    # NOT CONVERTED, keeps its saved value (B12): =MyMacro(1)
    return xl.not_converted("MYMACRO is a macro or add-in function, or one that xlcarbon lacks")


@book.formula("Other!B13")
def subtotal():
    """Subtotal."""
    return xl.SUBTOTAL(109, fuel_to_so_far())


@book.formula("Other!B15", array=True)
def array():
    """Array."""
    return xl.SUM(xl.IF(fuel(ALL) > 2, fuel(ALL)))


@book.formula("Other!B16:C16", dynamic=True)
def spilled():
    """Spilled."""
    return fuel(span(2008, 2009)) * 10


if __name__ == "__main__":
    book.main(globals())
