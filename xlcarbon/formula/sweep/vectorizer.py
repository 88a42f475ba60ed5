"""Calculate one formula for a whole batch of scenarios, on columns as far as its parts allow."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from xlcarbon.formula import operators
from xlcarbon.formula.functions import find_function, logic
from xlcarbon.formula.functions.adapter import Function, Takes
from xlcarbon.formula.sweep.aggregates import AGGREGATES, PLAIN_SUM, Aggregate, Tally, sum_of_products
from xlcarbon.formula.sweep.columns import BLANK, ERROR, GAP, LOGICAL, TEXT, Column, NotVectorizable, select
from xlcarbon.formula.sweep.kernels import apply
from xlcarbon.formula.sweep.references import fixed_area, gives_no_reference, in_line
from xlcarbon.formula.sweep.rows import Steps
from xlcarbon.formula.syntax import REFERENCE_OPERATORS, Binary, Call, Constant, Missing, Node, Unary
from xlcarbon.workbook.address import Area, Cell

if TYPE_CHECKING:
    from xlcarbon.formula.sweep.batch import Batch

# They give a cell's value without looking at it.
_LOOKUPS = {"INDEX": 0, "VLOOKUP": 1, "HLOOKUP": 1, "OFFSET": 0}
# Ranges of more rows than this are worth continuing from the total of a shorter one.
_RUNNING_ROWS = 8
_MOST_RUNNING_TOTALS = 256


class Vectorizer:
    def __init__(self, batch: Batch, cell: Cell, tree: Node) -> None:
        self._batch, self._cell, self._tree = batch, cell, tree

    def column(self, node: Node) -> Steps[Column]:
        """A part of the formula, in a place where one value is needed."""
        if isinstance(node, Binary):
            if node.operator not in REFERENCE_OPERATORS:
                return (yield from self._operations(node))
        elif isinstance(node, Constant):
            return Column.constant(node.value)
        elif isinstance(node, Call):
            return (yield from self._call(node))
        elif isinstance(node, Unary):
            operand = yield from self.column(node.operand)
            return operand if node.operator == "+" else apply(operators.UNARY[node.operator], [operand])
        elif (area := self._area(node)) and (cell := in_line(area, self._cell)):
            return (yield cell)
        return (yield from self._batch.part_by_rows(node, self._cell))

    def _area(self, node: Node) -> Area | None:
        return fixed_area(self._batch.program.names, node, self._cell)

    def _operations(self, node: Binary) -> Steps[Column]:
        first, steps = node.chain()
        while steps[0].operator in REFERENCE_OPERATORS:
            first = steps.pop(0)
        result = yield from self.column(first)
        for step in steps:
            if step.operator in REFERENCE_OPERATORS:
                raise NotVectorizable
            right = yield from self.column(step.right)
            result = apply(operators.operator_of(step, self._tree), [result, right])
        return result

    def _call(self, node: Call) -> Steps[Column]:
        result = None
        if function := find_function(node.name):
            function.check_count(len(node.arguments))
            result = yield from self._function(function, node)
        return result or (yield from self._batch.part_by_rows(node, self._cell))

    def _function(self, function: Function, node: Call) -> Steps[Column | None]:
        """None if the function, or its arguments, are not of a kind that is calculated on columns."""
        arguments = node.arguments
        if function is logic.if_:
            return (yield from self._if(*arguments))
        if function is logic.if_error:
            return (yield from self._if_error(*arguments))
        if function is logic.choose:
            return (yield from self._choose(*arguments))
        if node.name in AGGREGATES:
            return (yield from self._aggregate(AGGREGATES[node.name], arguments))
        if node.name == "SUMPRODUCT":
            return (yield from self._sum_of_products(arguments))
        if node.name == "SUMIF":
            target = arguments[2] if len(arguments) > 2 else arguments[0]
            return (yield from self._sum_where(target, arguments[:2], reshape=True))
        if node.name == "SUMIFS":
            return (yield from self._sum_where(arguments[0], arguments[1:], reshape=False))
        if node.name == "INDIRECT" or (node.name in _LOOKUPS and self._area(arguments[_LOOKUPS[node.name]])):
            cell = self._batch.cell_passed_on(node, self._cell)
            return (yield cell) if cell else None
        if not _takes_only_values(function, arguments):
            return None
        operands = []
        for argument in arguments:
            operands.append((yield from self.column(argument)))
        self._batch.rows.doubts |= function.doubt
        return apply(function, operands)

    def _branch(self, node: Node) -> Steps[Column]:
        return Column.constant(0.0) if isinstance(node, Missing) else (yield from self.column(node))

    def _if(self, test: Node, then: Node, otherwise: Node | None = None) -> Steps[Column]:
        fails = apply(logic.not_, [(yield from self.column(test))])
        result, decided = fails, fails.kind == LOGICAL
        if (taken := decided & (fails.numbers == 0)).any():
            result = select(taken, (yield from self._branch(then)), result)
        if (taken := decided & (fails.numbers == 1)).any():
            other = (yield from self._branch(otherwise)) if otherwise else Column.constant(False)
            result = select(taken, other, result)
        return result

    def _if_error(self, value: Node, otherwise: Node) -> Steps[Column]:
        result = yield from self.column(value)
        failed = result.kind == ERROR
        return select(failed, (yield from self._branch(otherwise)), result) if failed.any() else result

    def _choose(self, index: Node, *options: Node) -> Steps[Column]:
        places = [lambda place=place: float(place) for place in range(1, len(options) + 1)]
        result = chosen = apply(lambda item: logic.choose(item, *places), [(yield from self.column(index))])
        for place, option in enumerate(options, 1):
            if (taken := chosen.numbers == place).any():
                result = select(taken, (yield from self._branch(option)), result)
        return result

    def _aggregate(self, aggregate: Aggregate, arguments: tuple[Node, ...]) -> Steps[Column | None]:
        areas = [self._area(argument) for argument in arguments]
        if not all(area or gives_no_reference(node) for area, node in zip(areas, arguments, strict=True)):
            return None
        tally = aggregate.start()
        for index, (area, node) in enumerate(zip(areas, arguments, strict=True)):
            if area and not index:
                tally = yield from self._running_tally(aggregate, self._batch.used_part(area))
            elif area:
                tally = yield from _tally(aggregate, tally, self._batch.used_part(area).cells())
            else:
                term = yield from self.column(node)
                if aggregate.logical and np.isin(term.kind, (BLANK, TEXT)).any():
                    return None
                # Given directly, a logical or a numeric text counts as a number.
                if term.kinds is not None and not aggregate.logical:
                    term = apply(operators.multiply, [term, Column.constant(1.0)])
                tally = aggregate.add(tally, term)
        return _unless_gaps(aggregate.result(tally))

    def _running_tally(self, aggregate: Aggregate, area: Area) -> Steps[Tally]:
        """Go on from an earlier range with the same top, so that running totals take linear time."""
        if area.bottom - area.top < _RUNNING_ROWS:
            return (yield from _tally(aggregate, aggregate.start(), area.cells()))
        earlier, key = self._batch.running_totals, (aggregate, area._replace(bottom=0))
        bottom, tally = earlier.get(key, (area.bottom + 1, aggregate.start()))
        if bottom > area.bottom:
            bottom, tally = area.top - 1, aggregate.start()
        tally = yield from _tally(aggregate, tally, area._replace(top=bottom + 1).cells())
        if len(earlier) >= _MOST_RUNNING_TOTALS:
            earlier.clear()
        earlier[key] = area.bottom, tally
        return tally

    def _sum_of_products(self, arguments: tuple[Node, ...]) -> Steps[Column | None]:
        areas = [area for argument in arguments if (area := self._area(argument))]
        sizes = {(area.bottom - area.top, area.right - area.left) for area in areas}
        if len(areas) < len(arguments) or len(sizes) > 1:
            return None
        rows = max(self._batch.used_part(area).bottom - area.top for area in areas)
        factors: list[list[Column]] = []
        for area in areas:
            factors.append([])
            for cell in area._replace(bottom=area.top + rows).cells():
                factors[-1].append((yield cell))
        return _unless_gaps(sum_of_products(factors))

    def _sum_where(self, target: Node, pairs: tuple[Node, ...], reshape: bool) -> Steps[Column | None]:
        """SUMIF and SUMIFS, where the same cells are chosen in every scenario."""
        nodes = (*pairs[::2], target)
        areas = [area for node in nodes if (area := self._area(node))]
        sizes = [(area.bottom - area.top + 1, area.right - area.left + 1) for area in areas]
        if len(areas) < len(nodes) or len(set(sizes[:-1] if reshape else sizes)) > 1:
            return None
        criteria = []
        for node in pairs[1::2]:
            criteria.append((yield from self.column(node)))
        if any(criterion.varies or criterion.kind == GAP for criterion in criteria):
            return None
        cells = yield from self._batch.cells_meeting(areas, sizes[0], [each.item() for each in criteria])
        if cells is None:
            return None
        tally = yield from _tally(PLAIN_SUM, PLAIN_SUM.start(), cells)
        return _unless_gaps(PLAIN_SUM.result(tally))


def _unless_gaps(result: Column) -> Column | None:
    """Only the calculator knows which of several errors and gaps it meets first."""
    return None if (result.kind == GAP).any() else result


def _tally(aggregate: Aggregate, tally: Tally, cells: Iterable[Cell]) -> Steps[Tally]:
    for cell in cells:
        term = yield cell
        if term.varies or term.kind not in (BLANK, TEXT):
            tally = aggregate.add(tally, term)
    return tally


def _takes_only_values(function: Function, arguments: tuple[Node, ...]) -> bool:
    if function.needs_place or function.returns_reference or Missing() in arguments:
        return False
    return all(function.takes(index) is Takes.VALUE for index in range(len(arguments)))
