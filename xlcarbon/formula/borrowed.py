"""Rare functions, taken from the function table of the `formulas` package.

Only functions of single numbers are borrowed, and only those that we have not seen go wrong there. Our
adapter converts and checks their arguments first.
"""

import warnings
from collections.abc import Mapping
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

from xlcarbon.formula import doubts
from xlcarbon.formula.functions.adapter import Function, Strict
from xlcarbon.formula.serial_dates import counts_from_1904, is_date
from xlcarbon.formula.values import Unsupported, require
from xlcarbon.workbook.model import ErrorValue, Value


class _Signature(NamedTuple):
    # A letter for each required argument: a Date, a Number, a Frequency of coupons.
    required: str
    takes_basis: bool = True


BORROWED: Mapping[str, _Signature] = MappingProxyType(
    {
        **dict.fromkeys(("BESSELI", "BESSELJ", "BESSELK", "BESSELY"), _Signature("NN", takes_basis=False)),
        **dict.fromkeys(("PRICE", "YIELD"), _Signature("DDNNNF")),
        **dict.fromkeys(("DURATION", "MDURATION"), _Signature("DDNNF")),
        **dict.fromkeys(("PRICEMAT", "YIELDMAT"), _Signature("DDDNN")),
        **dict.fromkeys(("ODDLPRICE", "ODDLYIELD"), _Signature("DDDNNNF")),
        **dict.fromkeys(("ODDFPRICE", "ODDFYIELD"), _Signature("DDDDNNNF")),
        "AMORLINC": _Signature("NDDNNN"),
    }
)


@cache
def borrowed_function(name: str) -> Function | None:
    signature = BORROWED.get(name)
    if signature is None:
        return None

    def body(*numbers: Strict) -> Value:
        if not 0 <= len(numbers) - len(signature.required) <= signature.takes_basis:
            raise Unsupported(f"{name} does not take {len(numbers)} arguments")
        if "D" in signature.required and counts_from_1904():
            raise Unsupported(f"{name} is not supported in the 1904 date system")
        return _call(name, list(map(_checked, signature.required + "B", numbers)))

    return Function((name,), body, doubt=doubts.BORROWED)


def _checked(kind: str, number: float) -> float:
    if kind == "N":
        return number
    require(is_date(number) if kind == "D" else int(number) in ((1, 2, 4) if kind == "F" else range(5)))
    return int(number)


def _call(name: str, numbers: list[float]) -> Value:
    import formulas
    import numpy as np

    try:
        with warnings.catch_warnings(action="ignore"):
            result = np.asarray(formulas.get_functions()[name](*numbers), dtype=object).item()
        return ErrorValue(str(result)) if isinstance(result, str) else float(result)
    except Exception as error:
        raise Unsupported(f"the formulas package failed on {name} ({type(error).__name__})") from None
