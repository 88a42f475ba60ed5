"""A model's registered parameters and their sources, looked up by name or printed symbol."""

import re
from collections.abc import Iterable, Mapping

from xlcarbon.equations import Model, Quantity
from xlcarbon.equations.declaration import suggestion
from xlcarbon.equations.quantity import Role
from xlcarbon.udf.function import Parameter, SheetFunction, prefix
from xlcarbon.udf.values import NA, OMITTED, VALUE, FunctionError, number, single, text

PARAMETER, SOURCE = "PARAMETER", "SOURCE"
_NAME = Parameter("quantity", "The name or the printed symbol of a fixed parameter, as text.")
_YEAR = Parameter("year", "The year, for a parameter that is registered by year.", optional=True)


class Spellings:
    """Finds quantities by name or symbol, in any case and however the subscripts are set off."""

    def __init__(self, quantities: Iterable[Quantity]) -> None:
        self.by_name = {quantity.name: quantity for quantity in quantities}
        self.loose: dict[str, set[str]] = {}
        for quantity in self.by_name.values():
            for spelling in (quantity.name, quantity.symbol):
                self.loose.setdefault(_loose(spelling), set()).add(quantity.name)

    def find(self, spelling: str) -> Quantity | None:
        if spelling in self.by_name:
            return self.by_name[spelling]
        names = sorted(self.loose.get(_loose(spelling), ()))
        if len(names) > 1:
            raise FunctionError(NA, f"{spelling!r} can mean {' or '.join(names)}; use the name")
        return self.by_name[names[0]] if names else None

    def get(self, spelling: str, what: str) -> Quantity:
        if quantity := self.find(spelling):
            return quantity
        raise FunctionError(NA, f"{spelling[:60]!r} is no {what}{suggestion(spelling, self.by_name)}")


def _loose(spelling: str) -> str:
    return re.sub(r"[\s_^,]", "", spelling).casefold()


def fixed_parameters(model: Model) -> list[Quantity]:
    return [quantity for quantity in model.glossary.values() if quantity.role is Role.FIXED]


def registered_functions(model: Model) -> list[SheetFunction]:
    spellings = Spellings(fixed_parameters(model))

    def find(name: object) -> Quantity:
        return spellings.get(text(name, _NAME.name), f"fixed parameter of {model.id}")

    def value(name: object, year: object) -> float:
        quantity = find(name)
        wanted = None if year is OMITTED else number(single(year, _YEAR.name), _YEAR.name)
        if not isinstance(quantity.registered, Mapping):
            return float(quantity.registered or 0)
        years = ", ".join(map(str, quantity.registered))
        if wanted is None:
            raise FunctionError(VALUE, f"{quantity.name} is registered by year; give one of {years}")
        if wanted not in quantity.registered:
            raise FunctionError(NA, f"{quantity.name} is registered for {years}, not for {wanted:g}")
        return float(quantity.registered[int(wanted)])

    def source(name: object) -> str:
        return find(name).source

    return [
        SheetFunction(
            prefix(model) + PARAMETER,
            f"The registered value of a fixed parameter of {model.id}.",
            (_NAME, _YEAR),
            value,
            model,
        ),
        SheetFunction(
            prefix(model) + SOURCE,
            f"Where the registered value of a fixed parameter of {model.id} comes from.",
            (_NAME,),
            source,
            model,
        ),
    ]
