"""Telling a user which defaults a result rests on."""

from collections.abc import Collection, Iterable

from xlcarbon.equations.model import Model


def defaults_text(model: Model, absent: Iterable[str], nil: Collection[str]) -> str:
    """Those of the absent inputs that have a default and matter, each with its value.

    `nil` names the quantities that are 0 throughout. Of what only feeds them, as the decay rate of a waste
    that nobody deposits does, only the zeros matter.
    """
    found = [model.reductions]
    for name in found:
        inputs = (each for equation in model.equations_for(name) for each in equation.inputs)
        found += [
            each for each in dict.fromkeys(inputs) if each not in found and (name not in nil or each in nil)
        ]
    quantities = (model.glossary[name] for name in absent if name in found)
    return ", ".join(f"{each.name} = {each.default:g}" for each in quantities if each.default is not None)
