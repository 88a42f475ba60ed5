"""Seeded faults and harmless rewrites, and a judge of meaning that knows nothing of models."""

import copy
import math
from dataclasses import dataclass, replace

from tests.layouts.render import save_results, write_formula, write_value
from xlcarbon.formula.calculator import Calculator
from xlcarbon.formula.parser import parse
from xlcarbon.formula.printer import to_text
from xlcarbon.formula.syntax import (
    Axis,
    Binary,
    Call,
    CellRef,
    Number,
    Prefix,
    RangeRef,
    Unary,
    children,
    walk,
)
from xlcarbon.workbook.address import Cell

_OTHER_OPERATORS = {"+": "-*", "-": "+", "*": "/+", "/": "*", "^": "*", "<": ["<=", ">"]}


@dataclass(frozen=True)
class Edit:
    kind: str
    # New formula text, or a typed number, for each cell.
    contents: dict

    def applied(self, book):
        edited = copy.deepcopy(book)
        edited.path = None
        for cell, content in self.contents.items():
            (write_formula if isinstance(content, str) else write_value)(edited, cell, content)
        return save_results(edited)


def _swapped(tree, old, new):
    """The tree with the very node `old` replaced."""
    if tree is old:
        return new
    parts = [_swapped(child, old, new) for child in children(tree)]
    if isinstance(tree, Binary):
        return Binary(tree.operator, *parts)
    if isinstance(tree, Unary):
        return Unary(tree.operator, *parts)
    return replace(tree, arguments=tuple(parts)) if isinstance(tree, Call) else tree


def _moved(axis, step):
    return axis._replace(number=axis.number + step)


def _operator(node, random):
    if isinstance(node, Binary) and node.operator in _OTHER_OPERATORS:
        return Binary(random.choice(_OTHER_OPERATORS[node.operator]), node.left, node.right)
    if isinstance(node, Call) and node.name in ("MIN", "SUM"):
        return Call({"MIN": "MAX", "SUM": "AVERAGE"}[node.name], node.arguments)
    return None


def _constant(node, random):
    if isinstance(node, Number):
        return Number(
            float(f"{random.choice([node.value * 10, node.value * 1.02, node.value + 1]) or 1:.6g}")
        )
    return None


def _reference(node, random):
    if isinstance(node, CellRef):
        side = random.choice(["row", "column"])
        return replace(node, **{side: _moved(getattr(node, side), random.choice([-1, 1]))})
    return None


def _range(node, random):
    if isinstance(node, RangeRef):
        sides = ["top", "bottom"] * (node.top != node.bottom) + ["left", "right"] * (node.left != node.right)
        side = random.choice(sides or ["bottom"])
        return replace(node, **{side: _moved(getattr(node, side), 1 if side in ("top", "left") else -1)})
    return None


def _dropped_term(node, random):
    if isinstance(node, Binary) and node.operator in "+-*/":
        return node.left
    if isinstance(node, Call) and node.name == "MIN" and len(node.arguments) > 1:
        kept = random.sample(node.arguments, len(node.arguments) - 1)
        return Call("MIN", tuple(kept))
    return node.operand if isinstance(node, Unary) else None


_CHANGES = {
    "operator": _operator,
    "constant": _constant,
    "reference": _reference,
    "range": _range,
    "dropped term": _dropped_term,
}
FAULTS = (*_CHANGES, "typed-over")


def _run_of(calculator, cell):
    """The cell and its neighbours, along one row or column, that hold copies of its formula."""
    tree, runs = calculator.tree(cell), []
    for rows, columns in ((0, 1), (1, 0)):
        run = [cell]
        for sign in (-1, 1):
            near = cell
            while (
                calculator.tree(
                    near := Cell(cell.sheet, near.row + sign * rows, near.column + sign * columns)
                )
                == tree
            ):
                run.append(near)
        runs.append(sorted(run))
    return max(runs, key=len)


def plant(book, kind, random, copied=False):
    """A fault of this kind in a random formula; if `copied`, in its whole run."""
    calculator = Calculator(book)
    formulas = sorted(cell for cell in book.formula_cells() if isinstance(book.value(cell), float))
    # Every distinct formula is as likely as any other, however often it is copied.
    by_shape = {}
    for cell in formulas:
        by_shape.setdefault((cell.sheet, calculator.tree(cell)), []).append(cell)
    while True:
        cell = random.choice(random.choice(list(by_shape.values())))
        cells = _run_of(calculator, cell) if copied else [cell]
        if kind == "typed-over":
            factor = random.choice([1, 1.001, 0.9, 1.1])
            return Edit(kind, {each: book.value(each) * factor for each in cells})
        tree = calculator.tree(cell)
        options = [(node, new) for node in walk(tree) if (new := _CHANGES[kind](node, random))]
        if options:
            changed = _swapped(tree, *random.choice(options))
            return Edit(kind, {each: to_text(changed, *each[1:]) for each in cells})


def _reordered(calculator, cell, node, random):
    if not isinstance(node, Binary):
        return Call("MIN", node.arguments[::-1]) if isinstance(node, Call) and node.name == "MIN" else None
    if node.operator in "+*":
        return Binary(node.operator, node.right, node.left)
    if node.operator == "-":
        return Binary("+", Unary("-", node.right), node.left)
    return Binary("*", Binary("/", Number(1.0), node.right), node.left) if node.operator == "/" else None


def _inlined(calculator, cell, node, random):
    if not isinstance(node, CellRef):
        return None
    target = Cell(node.prefix.sheet or cell.sheet, *node.bounds(*cell[1:])[:2])
    if calculator.tree(target) is None:
        return None
    inner = parse(to_text(calculator.tree(target), *target[1:]), *cell[1:])
    for reference in list(walk(inner)):
        if isinstance(reference, CellRef | RangeRef) and not reference.prefix.sheet:
            inner = _swapped(inner, reference, replace(reference, prefix=Prefix(target.sheet)))
    return inner


def rewrite(book, kind, random):
    """A formula written another way, or moved to a cell of its own, with the same meaning."""
    calculator = Calculator(book)
    while True:
        cell = random.choice(sorted(book.formula_cells()))
        tree = calculator.tree(cell)
        if kind == "moved step":
            scratch = Cell(cell.sheet, max(row for row, _ in book.sheets[cell.sheet].values) + 3, 30)
            link = CellRef(Axis(scratch.row, True), Axis(scratch.column, True))
            return Edit(kind, {scratch: to_text(tree, *cell[1:]), cell: to_text(link, *cell[1:])})
        change = {"reordered": _reordered, "inlined": _inlined}[kind]
        options = [(node, new) for node in walk(tree) if (new := change(calculator, cell, node, random))]
        if options:
            return Edit(kind, {cell: to_text(_swapped(tree, *random.choice(options)), *cell[1:])})


REWRITES = ("reordered", "inlined", "moved step")


def changes_meaning(book, edit, random, trials=60):
    """Whether an edited cell gives another result than before, on the saved inputs or on random ones."""
    calculator = Calculator(book)
    inputs = {
        Cell(sheet.name, *position): value
        for sheet in book.sheets.values()
        for position, value in sheet.values.items()
        if position not in sheet.formulas and isinstance(value, float) and not 2000 <= value <= 2020
    }
    formulas = {
        cell: content if isinstance(content, str) else repr(content)
        for cell, content in edit.contents.items()
    }
    for trial in range(trials):
        pins = (
            {cell: (value or 0.1) * 3 ** random.uniform(-1, 0.3) for cell, value in inputs.items()}
            if trial
            else {}
        )
        before, after = calculator.scenario(pins), calculator.scenario(pins, formulas)
        for cell in edit.contents:
            old, new = before.value(cell), after.value(cell)
            if isinstance(old, float) and not (
                isinstance(new, float) and math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-7)
            ):
                return True
    return False
