"""The functions as LAMBDA names, which need neither Python nor macros.

A definition is in the form that an .xlsx stores: no leading `=`, and the `_xlfn.` and `_xlpm.` prefixes.
"""

import functools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from xlcarbon.equations import Equation, Model, ModelError, Quantity
from xlcarbon.equations.expression import Call, Expression, Negation, Operation, Sum, Variable
from xlcarbon.equations.render import number_text, to_formula
from xlcarbon.udf.decay_table import DECAY_TABLE, decay_of
from xlcarbon.udf.equation_calls import clock_of
from xlcarbon.udf.function import SheetFunction, prefix
from xlcarbon.udf.identifiers import argument_names
from xlcarbon.udf.registered import PARAMETER, SOURCE, fixed_parameters
from xlcarbon.udf.table import function_table

LONGEST_FORMULA = 8192
_LONGEST_LITERAL = 255
_CELLS, _RESULT, _COLUMN = "_xlpm.xc_cells", "_xlpm.xc_result", "_xlpm.xc_column"


@dataclass(frozen=True, slots=True)
class Lambda:
    name: str
    definition: str
    function: SheetFunction


def lambdas(models: Iterable[Model] | None = None) -> list[Lambda]:
    """Every function but the whole models and XC_WHY, which need Python."""
    definitions = ((each, lambda_definition(each)) for each in function_table(models).values())
    return [Lambda(function.dotted_name, text, function) for function, text in definitions if text]


def lambda_definition(function: SheetFunction) -> str | None:
    """What the name `function.dotted_name` must refer to. It checks its arguments as the Python does."""
    model = function.model
    if model is None:
        return None
    kind = function.name.removeprefix(prefix(model))
    if function.equation:
        body = _equation(function, model, function.equation)
    elif kind == PARAMETER:
        body = _lookup(model, _registered)
    elif kind == SOURCE:
        body = _lookup(model, lambda quantity: text_literal(quantity.source))
    elif kind == DECAY_TABLE:
        body = _decay_table(function, model)
    else:
        return None
    pairs = zip(function.parameters, _own_names(function), strict=True)
    declared = [("_xlop." if parameter.optional else "_xlpm.") + name for parameter, name in pairs]
    definition = f"_xlfn.LAMBDA({','.join([*declared, body])})"
    if len(definition) > LONGEST_FORMULA and function.equation:
        raise ModelError(f"{function.dotted_name} would pass Excel's {LONGEST_FORMULA} characters a formula")
    # A very large glossary costs a model its lookups, not its equations.
    return definition if len(definition) <= LONGEST_FORMULA else None


def _own_names(function: SheetFunction) -> list[str]:
    """Unlike the workbook's names for the same quantities, which IronCalc would read in their place."""
    return [f"{name}_" for name in argument_names(function)]


def text_literal(text: str) -> str:
    """Text as a formula writes it; Excel takes at most 255 characters in one piece."""
    text = "".join(character if character.isprintable() else " " for character in text)
    pieces = [text[start : start + _LONGEST_LITERAL] for start in range(0, len(text) or 1, _LONGEST_LITERAL)]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


def range_conditions(valid: tuple[float, float], lowest: str, highest: str) -> list[str]:
    """The comparisons that keep values within a valid range, given formulas for their extremes."""
    bounds = ((lowest, ">=", valid[0]), (highest, "<=", valid[1]))
    return [f"{text}{sign}{number_text(bound)}" for text, sign, bound in bounds if math.isfinite(bound)]


def provided(conditions: Sequence[str], body: str, otherwise: str) -> str:
    if not conditions:
        return body
    condition = conditions[0] if len(conditions) == 1 else f"AND({','.join(conditions)})"
    return f"IF({condition},{body},{otherwise})"


def _let(bindings: Mapping[str, str], body: str) -> str:
    return (
        f"_xlfn.LET({''.join(f'{name},{text},' for name, text in bindings.items())}{body})"
        if bindings
        else body
    )


def _size(name: str) -> str:
    return f"ROWS({name})*COLUMNS({name})"


def _checked(function: SheetFunction, body: Callable[[dict[str, str]], str]) -> str:
    """The body behind the defaults and the checks. It is given the text of each argument."""
    texts: dict[str, str] = {}
    bindings: dict[str, str] = {}
    for parameter, name in zip(function.parameters, _own_names(function), strict=True):
        texts[parameter.name] = given = f"_xlpm.{name}"
        if parameter.default is not None:
            texts[parameter.name] = f"_xlpm.xc_{name}"
            bindings[f"_xlpm.xc_{name}"] = (
                f"IF(_xlfn.ISOMITTED({given}),{number_text(parameter.default)},{given})"
            )
    if not texts:
        return body(texts)
    bindings[_CELLS], all_numbers = _shape_conditions(function, texts)
    in_range = [
        condition
        for each in function.parameters
        for condition in range_conditions(each.valid, f"MIN({texts[each.name]})", f"MAX({texts[each.name]})")
    ]
    columns = {
        each.name: f"IF(COLUMNS({texts[each.name]})>1,TRANSPOSE({texts[each.name]}),{texts[each.name]})"
        for each in function.parameters
        if each.series
    }
    # SUM passes on the error of an argument that holds one.
    refusal = f"SUM({','.join(texts.values())})+#VALUE!"
    return _let(bindings, provided(all_numbers, provided(in_range, body(texts | columns), "#NUM!"), refusal))


def _shape_conditions(function: SheetFunction, texts: Mapping[str, str]) -> tuple[str, list[str]]:
    """How many cells a range must have, and the conditions that all are numbers. COUNT skips a blank."""
    series = {each.name: texts[each.name] for each in function.parameters if each.series}
    if not series:
        rows, columns = (
            ",".join(f"{size}({each})" for each in texts.values()) for size in ("ROWS", "COLUMNS")
        )
        conditions = [
            f"IF({_size(each)}=1,ISNUMBER({each}),COUNT({each})={_CELLS})" for each in texts.values()
        ]
        return f"MAX({rows})*MAX({columns})", conditions
    conditions = [
        condition
        for name, text in texts.items()
        for condition in (
            (
                f"IF({_CELLS}=1,ISNUMBER({text}),COUNT({text})={_CELLS})",
                f"MIN(ROWS({text}),COLUMNS({text}))=1",
            )
            if name in series
            else (f"ISNUMBER({text})", f"{_size(text)}=1")
        )
    ]
    return f"MAX({','.join(map(_size, series.values()))})", conditions


def _equation(function: SheetFunction, model: Model, equation: Equation) -> str:
    tree = _adapted(equation.expression, equation)
    in_range = range_conditions(model.glossary[equation.result].valid, f"MIN({_RESULT})", f"MAX({_RESULT})")

    def body(texts: dict[str, str]) -> str:
        formula = to_formula(tree, texts)
        return _let({_RESULT: formula}, provided(in_range, _RESULT, "#NUM!")) if in_range else formula

    return _checked(function, body)


def _adapted(node: Expression, equation: Equation) -> Expression:
    """The tree for ranges: MIN and MAX cell by cell, and a history that ends with the year asked for."""
    match node:
        case Negation(operand):
            return Negation(_adapted(operand, equation))
        case Operation(sign, left, right):
            return Operation(sign, _adapted(left, equation), _adapted(right, equation))
        case Sum(term):
            return Sum(_so_far(_adapted(term, equation), equation))
        case Call(name, arguments):
            branches = tuple(_adapted(each, equation) for each in arguments)
            if name not in ("MIN", "MAX"):
                return Call(name, branches)
            sign = "<" if name == "MIN" else ">"
            return functools.reduce(lambda a, b: Call("IF", (Operation(sign, a, b), a, b)), branches)
    return node


def _so_far(term: Expression, equation: Equation) -> Expression:
    clock = clock_of(equation)
    if clock is None:
        return term
    return Operation("*", term, Operation("<=", Variable(clock.years, series=True), Variable(clock.year)))


def _decay_table(function: SheetFunction, model: Model) -> str:
    decay = decay_of(model)
    assert decay
    tree = _so_far(_adapted(decay.term, decay.equation), decay.equation)

    def body(texts: dict[str, str]) -> str:
        down = texts[decay.years]
        across = f"TRANSPOSE({down})"
        totals = f"_xlfn.BYCOL({_RESULT},_xlfn.LAMBDA({_COLUMN},SUM({_COLUMN})))"
        rows = (f'"Year",{across}', f"{down},{_RESULT}", f'"Total",{totals}')
        table = f"_xlfn.VSTACK({','.join(f'_xlfn.HSTACK({row})' for row in rows)})"
        return _let({_RESULT: to_formula(tree, texts | {decay.year: across})}, table)

    return _checked(function, body)


def _lookup(model: Model, answer: Callable[[Quantity], str]) -> str:
    """By name only: a formula cannot tell symbols apart that differ in case."""
    cases = "".join(f"{text_literal(each.name)},{answer(each)}," for each in fixed_parameters(model))
    return f"_xlfn.SWITCH(_xlpm.quantity_,{cases}#N/A)" if cases else "#N/A"


def _registered(quantity: Quantity) -> str:
    if not isinstance(quantity.registered, Mapping):
        return number_text(quantity.registered or 0)
    cases = "".join(f"{year},{number_text(value)}," for year, value in quantity.registered.items())
    return f"IF(_xlfn.ISOMITTED(_xlpm.year_),#VALUE!,_xlfn.SWITCH(_xlpm.year_,{cases}#N/A))"
