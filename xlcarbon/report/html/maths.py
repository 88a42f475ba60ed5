"""Equations as MathML that fits the width of a page."""

from xml.etree import ElementTree

from markupsafe import Markup

from xlcarbon.equations import Equation, Model
from xlcarbon.equations.mathml import equation_mathml, symbol_mathml

# In characters, subscripts included. A bracket that holds more may be broken across lines.
_LONGEST_PIECE = 60


def symbol(text: str) -> Markup:
    return Markup(f"<math>{symbol_mathml(text)}</math>")


def pieces(model: Model, equation: Equation) -> list[Markup]:
    """The equation cut before its operators, since Chromium breaks no line within a `<math>` element."""
    runs: list[list[ElementTree.Element]] = [[]]
    for element in _flattened(ElementTree.fromstring(equation_mathml(model, equation))):
        if element.tag == "mo" and element.text in ("(", ")"):
            element.set("stretchy", "false")
        elif element.tag == "mo" and runs[-1] and runs[-1][-1].tag != "mo":
            element.set("form", "infix")
            if element.text != ";":
                runs.append([])
        runs[-1].append(element)
        if element.text == ";" and element.tag == "mo":
            runs.append([])
    texts = ("".join(ElementTree.tostring(element, encoding="unicode") for element in run) for run in runs)
    return [Markup(f'<math displaystyle="true">{text}</math>') for text in texts]


def _flattened(row: ElementTree.Element) -> list[ElementTree.Element]:
    elements = []
    for element in row:
        is_long = element.tag == "mrow" and len("".join(element.itertext())) > _LONGEST_PIECE
        elements += _flattened(element) if is_long else [element]
    return elements
