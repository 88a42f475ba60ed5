"""Telling a user which defaults a result rests on."""

from collections.abc import Collection, Iterable

from xlcarbon.equations.model import Model


def in_play(model: Model, nil: Collection[str], given: Collection[str] = ()) -> list[str]:
    """The quantities that the result rests on, short of what the `given` ones would be worked out from.

    `nil` names those that are 0 throughout. Of what feeds only them, as the decay rate of a waste that
    nobody deposits does, only the zeros count.
    """
    found = [model.reductions]
    for name in found:
        inputs = dict.fromkeys(each for equation in model.equations_for(name) for each in equation.inputs)
        found += [
            each
            for each in inputs
            if each not in found and name not in given and (name not in nil or each in nil)
        ]
    return found


def defaults_text(
    model: Model, absent: Iterable[str], nil: Collection[str], given: Collection[str] = ()
) -> str:
    """Those of the absent inputs that have a default and are in play, each with its value."""
    counted = in_play(model, nil, given)
    quantities = (model.glossary[name] for name in absent if name in counted)
    return ", ".join(f"{each.name} = {each.default:g}" for each in quantities if each.default is not None)
