"""DSUM and its kin: a table with headings, and a range of criteria under the same headings."""

from collections.abc import Callable

from xlcarbon.formula.coercion import Scalar, to_integer, to_text
from xlcarbon.formula.functions import aggregates, statistics
from xlcarbon.formula.functions.adapter import Function
from xlcarbon.formula.functions.criteria import matching
from xlcarbon.formula.ranges import Range
from xlcarbon.formula.typed_text import read_number
from xlcarbon.formula.values import NUM, OMITTED, VALUE, Array, Grid, Omitted, Operand, first_value, require
from xlcarbon.workbook.model import ErrorValue, Value


def _heading(value: Value) -> str:
    return str(value) if isinstance(value, ErrorValue) else to_text(value).lower()


def _criterion(value: Value) -> Value:
    """Here, unlike in COUNTIF, plain text matches whatever starts with it."""
    is_plain = isinstance(value, str) and not value.startswith(("=", "<", ">", "#"))
    if (
        isinstance(value, str)
        and is_plain
        and value.upper() not in ("TRUE", "FALSE")
        and read_number(value) is None
    ):
        return value + "*"
    return value


def _holds_for(criterion: Range, record: int) -> bool:
    """A formula under no heading is written for the first record, and moves down with each."""
    sheet = criterion.sheet
    code = sheet.evaluation.program.code(sheet.formulas[criterion.top, criterion.left], sheet.name)
    result = first_value(code(sheet, criterion.top + record, criterion.left))
    return isinstance(result, bool | float) and bool(result)


def _records(body: Grid, headings: list[str], criteria: Grid) -> list[int]:
    """The rows that meet every criterion of at least one row of criteria."""
    require(criteria.height > 1, VALUE)
    labels, *alternatives = criteria.part(0, 0, max(criteria.varying_rows(), 2), criteria.width).rows()
    found: set[int] = set()
    for down, alternative in enumerate(alternatives, 1):
        rows = set(range(body.height))
        for across, (label, value) in enumerate(zip(labels, alternative, strict=True)):
            if value is None or value == "":
                continue
            if label is not None and _heading(label) in headings:
                column = body.part(0, headings.index(_heading(label)), body.height, 1)
                rows.intersection_update(matching(column, _criterion(value)))
            elif (
                isinstance(criteria, Range)
                and (criteria.top + down, criteria.left + across) in criteria.sheet.formulas
            ):
                cell = criteria.part(down, across, 1, 1)
                rows = {row for row in rows if _holds_for(cell, row)}
            else:
                rows.clear()
        found |= rows
    return sorted(found)


def _field(field: Scalar, headings: list[str]) -> int:
    if isinstance(field, str):
        require(field.lower() in headings, VALUE)
        return headings.index(field.lower())
    require(1 <= to_integer(field) <= len(headings), VALUE)
    return to_integer(field) - 1


def _of_records(name: str, summarize: Callable[[Array], Operand]) -> Function:
    def body(table: Grid, field: Value | Omitted, criteria: Grid) -> Operand:
        if isinstance(field, ErrorValue):
            return field
        require(table.height > 1, VALUE)
        headings = [_heading(value) for value in table.part(0, 0, 1, table.width).values()]
        rows = table.part(1, 0, max(table.varying_rows() - 1, 1), table.width)
        records = _records(rows, headings, criteria)
        if field is OMITTED and name in ("DCOUNT", "DCOUNTA"):
            return float(len(records))
        column = _field(None if field is OMITTED else field, headings)
        values: list[Value] = [value for record in records if (value := rows.at(record, column)) is not None]
        return summarize(Array(len(values) or 1, 1, values or [None]))

    return Function((name,), body)


def _only(values: Grid) -> Operand:
    return NUM if values.height > 1 else VALUE if values.at(0, 0) is None else values.at(0, 0)


dget = _of_records("DGET", _only)
dsum = _of_records("DSUM", aggregates.sum_)
daverage = _of_records("DAVERAGE", aggregates.average)
dcount = _of_records("DCOUNT", aggregates.count)
dcounta = _of_records("DCOUNTA", aggregates.count_filled)
dmin = _of_records("DMIN", aggregates.min_)
dmax = _of_records("DMAX", aggregates.max_)
dproduct = _of_records("DPRODUCT", aggregates.product)
dstdev = _of_records("DSTDEV", statistics.stdev_sample)
dstdevp = _of_records("DSTDEVP", statistics.stdev_population)
dvar = _of_records("DVAR", statistics.var_sample)
dvarp = _of_records("DVARP", statistics.var_population)
