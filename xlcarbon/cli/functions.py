"""`xlcarbon functions`: list the equations, or the quantities, of the models."""

import json
import textwrap
from collections.abc import Iterator

import click

from xlcarbon.equations import Model
from xlcarbon.equations.reference import (
    describe_equation,
    describe_quantity,
    printed_order,
    reference_page,
    registered_text,
    without_repeats,
)
from xlcarbon.models.registry import available_models, load_model
from xlcarbon.monitoring.text import harmless, output_width


@click.command()
@click.argument("model_name", metavar="[MODEL]", required=False)
@click.option(
    "--quantities", is_flag=True, help="List the glossary: the names that data files and --set take."
)
@click.option("--markdown", is_flag=True, help="Print a reference page.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def command(model_name: str | None, quantities: bool, markdown: bool, as_json: bool) -> None:
    """List the equations of MODEL, or of all models, with their Excel names, arguments and units."""
    models = [load_model(name) for name in ([model_name] if model_name else available_models())]
    if as_json:
        click.echo(json.dumps({"schema": 1, "models": list(map(_model_json, models))}, indent=1))
    elif markdown:
        click.echo("\n".join(map(reference_page, models)), nl=False)
    else:
        listing, width = _quantities if quantities else _equations, output_width()
        for model in models:
            for indent, line in [(0, f"{model.id}: {model.title}"), (0, ""), *listing(model)]:
                wrapped = textwrap.fill(
                    harmless(line),
                    width,
                    initial_indent=" " * indent,
                    subsequent_indent=" " * (indent + 4),
                    break_on_hyphens=False,
                )
                click.echo(wrapped.replace("\xa0", " "))


def _model_json(model: Model) -> dict[str, object]:
    return {
        "id": model.id,
        "title": model.title,
        "equations": [describe_equation(model, equation) for equation in printed_order(model)],
        "quantities": list(map(describe_quantity, model.glossary.values())),
    }


def _equations(model: Model) -> Iterator[tuple[int, str]]:
    for equation, likewise in without_repeats(model):
        described = describe_equation(model, equation)
        # No-break spaces keep an argument and its unit on one line.
        arguments = (
            f"{each['name']} [{each['unit']}]".replace(" ", "\xa0") for each in described["arguments"]
        )
        numbers = ", ".join(described["numbers"]) or "unnumbered"
        yield 0, f"{', '.join(described['excel_names'])} ({numbers}): {described['summary']}{likewise}"
        yield 4, described["maths"]
        yield 4, f"({', '.join(arguments)}) -> {described['result']['name']} [{described['result']['unit']}]"
        yield 0, ""


def _quantities(model: Model) -> Iterator[tuple[int, str]]:
    for each in model.glossary.values():
        yield 0, f"{each.name} ({each.symbol}): {each.description} [{each.unit}], {each.role}"
        if each.registered is not None:
            yield 4, f"registered: {registered_text(each.registered)} ({each.source})"
        if each.default is not None:
            yield 4, f"default: {each.default:g} ({each.source})"
    yield 0, ""
