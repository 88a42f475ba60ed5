"""Last year's values, defaults, parts and layout hints in a declaration. Values are hand calculations."""

import pytest

from xlcarbon.equations import Layout, Model, ModelError, Previous, calculated, equation, monitored


@equation("Eq. 1")
def stock(added: float, stock: Previous, kept: float) -> float:
    return added + stock * kept


KEPT = monitored("kept", "f", "Share kept", "-", constant=True, default=0.5)
GLOSSARY = [monitored("added", "A_y", "Added", "t"), KEPT, calculated("stock", "S_y", "Stock", "tCO2e")]


def model(glossary=GLOSSARY, equations=(stock,), **options):
    return Model("store", "Store", glossary, equations, reductions="stock", **options)


def test_a_stock_starts_from_nothing_and_carries_over():
    calculation = model().calculate({"added": {2001: 8, 2002: 2, 2003: 0}})
    assert list(calculation["stock"].values()) == [8, 6, 3]
    assert [calculation.arguments("stock", period)["stock"] for period in calculation.periods] == [0, 8, 6]
    assert model().symbols(stock)["stock"] == "S_y-1"


def test_a_part_takes_its_own_quantities_and_the_shared_ones():
    glossary = [monitored("oak_added", "A_oak", "Oak", "t"), KEPT, calculated("oak_stock", "S", "Stock", "t")]
    oak = stock.for_part("oak", glossary)
    assert (oak.result, oak.numbers, oak.inputs) == ("oak_stock", ("Eq. 1 (oak)",), ("oak_added", "kept"))
    assert oak(1, kept=0.5, oak_stock=10) == 6


@equation()
def kept(added: float) -> float:
    return added


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"period_kind": "month"}, "takes the previous year"),
        (
            {"glossary": [*GLOSSARY[:2], calculated("stock", "S", "Stock", "t", constant=True)]},
            "one value a year",
        ),
        ({"equations": [stock, kept]}, "both a default and an equation"),
        ({"glossary": [*GLOSSARY, monitored("lost", "L", "Lost", "t", default=-1)]}, "default value of lost"),
        ({"tables": {"Results": ["stok"]}}, "did you mean stock"),
        ({"layout": Layout({"added": "("})}, "no regular expression"),
        ({"layout": Layout({"removed": "out"})}, "the layout names removed"),
        ({"layout": Layout({"added": "in"})}, "needs a hint for stock"),
    ],
)
def test_a_faulty_declaration_is_refused(options, message):
    with pytest.raises(ModelError, match=message):
        model(**options)
