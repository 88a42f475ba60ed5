"""An explanation for programs. Fields may be added, and none is ever removed or renamed."""

from dataclasses import asdict, fields
from typing import Any

from xlcarbon.audit.explain.tree import Explanation, Node
from xlcarbon.workbook.model import ErrorValue

SCHEMA = 1


def explain_json(explanation: Explanation) -> dict[str, Any]:
    return {
        "schema": SCHEMA,
        "model": explanation.model,
        "path": explanation.path,
        "tree": _node(explanation.tree),
        "further": list(map(_node, explanation.further)),
        "notes": [{"kind": note.kind, "message": note.message} for note in explanation.notes],
    }


def _node(node: Node) -> dict[str, Any]:
    return {each.name: getattr(node, each.name) for each in fields(node)} | {
        "value": {"error": node.value.value} if isinstance(node.value, ErrorValue) else node.value,
        "flags": list(map(asdict, node.flags)),
        "inputs": list(map(_node, node.inputs)),
    }
