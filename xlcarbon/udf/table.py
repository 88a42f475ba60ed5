"""All the functions of some models, by their Excel names."""

from collections.abc import Iterable, Mapping
from functools import cache

from xlcarbon.equations import Model, ModelError
from xlcarbon.equations.declaration import suggestion
from xlcarbon.models.registry import BUILT_IN, built_in_models, load_model
from xlcarbon.udf.decay_table import decay_functions
from xlcarbon.udf.equation_calls import equation_functions
from xlcarbon.udf.function import Parameter, SheetFunction
from xlcarbon.udf.registered import registered_functions
from xlcarbon.udf.values import OMITTED, FunctionError, text
from xlcarbon.udf.whole_model import model_function

FunctionTable = Mapping[str, SheetFunction]
WHY = "XC_WHY"


def function_table(models: Iterable[Model] | None = None) -> FunctionTable:
    """The functions of these models, by default the built-in ones, and XC_WHY."""
    table: dict[str, SheetFunction] = {}
    for model in built_in_models() if models is None else dict.fromkeys(models):
        for function in _functions_of(model):
            if table.setdefault(function.name, function) is not function:
                raise ModelError(f"model {model.id}: two functions would be named {function.name}")
    return table | {WHY: _why(table)}


def find_function(name: str, models: Iterable[Model] = ()) -> SheetFunction | None:
    """The function that a formula calls, among these models and then the built-in ones.

    The name may be in any case, dotted as in LibreOffice, or carry the prefix that xlwings Lite saves.
    """
    wanted, own = _plain(name), tuple(models)
    if not wanted.startswith("XC_"):
        return None
    taken = {model.id for model in own}
    named = [each for each in BUILT_IN if wanted == WHY or wanted.startswith(f"XC_{each.upper()}_")]
    return _cached_table((*own, *(load_model(each) for each in named if each not in taken))).get(wanted)


@cache
def _cached_table(models: tuple[Model, ...]) -> FunctionTable:
    return function_table(models)


def _plain(name: str) -> str:
    return name.upper().removeprefix("_XLDUDF_").replace("XC.", "XC_", 1)


def _functions_of(model: Model) -> list[SheetFunction]:
    return [
        *equation_functions(model),
        *registered_functions(model),
        *decay_functions(model),
        model_function(model),
    ]


def _why(table: FunctionTable) -> SheetFunction:
    def why(name: object, *arguments: object) -> str:
        wanted = _plain(text(name, "function_name"))
        if wanted not in table:
            return f"#NAME? there is no function {wanted[:60]}{suggestion(wanted, table)}"
        given = list(arguments)
        while given and given[-1] is OMITTED:
            given.pop()
        try:
            table[wanted](*given)
        except FunctionError as error:
            return str(error)
        return "OK"

    parameters = (
        Parameter("function_name", 'The name of the function as text, such as "XC_HEAP_EQ2".'),
        Parameter("arguments", "The arguments of the call, in their order.", optional=True),
    )
    return SheetFunction(WHY, "Why a call gives an error, or OK.", parameters, why, variadic=True)
