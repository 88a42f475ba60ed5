"""The text of model.py."""

import ast
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from xlcarbon.audit.findings import Finding
from xlcarbon.audit.runs import corners, rectangles
from xlcarbon.convert.python.blocks import Block, Piece
from xlcarbon.convert.python.headings import Axis, Direction, Key, Keys, Kind
from xlcarbon.convert.python.plan import Plan
from xlcarbon.convert.python.references import key_list, parameters, written_range
from xlcarbon.convert.python.source import (
    INDENT,
    LINE_LENGTH,
    Atom,
    Binds,
    Bracketed,
    Chain,
    Expression,
    String,
    call,
    comments,
    docstring,
    flat,
    keyword,
    lines,
    literal,
    plain,
    width,
    with_comment,
)
from xlcarbon.convert.python.statements import written
from xlcarbon.convert.python.survey import extent, length
from xlcarbon.runtime.stored import FORMAT_VERSION, INPUTS
from xlcarbon.workbook.address import Area, Cell

_GUIDE = (
    f"Each name stands for cells of the workbook and is called with their keys. Inputs are in {INPUTS}.",
    "Inside a formula, values follow Excel's rules: a blank counts as 0, an error passes on, `&` joins "
    "text, and `xl` has Excel's functions. Called from outside, a name gives plain Python values.",
)
_GAP = ["", ""]
_MOST_NAMED = 3


class Module:
    """`not_converted` has the text of each formula that cannot be calculated."""

    def __init__(self, plan: Plan, flags: Sequence[Finding], not_converted: Mapping[Cell, str]) -> None:
        self.plan, self.flags = plan, flags
        self._not_converted = not_converted
        self._functions: dict[str, list[Block]] = defaultdict(list)
        for block in plan.blocks:
            if block.pieces:
                self._functions[block.area.sheet].append(block)

    def text(self, source: str, model: str | None) -> str:
        """`model` is what `Book.equations` takes."""
        body = [*self._definitions()]
        for sheet, blocks in groupby(self.plan.blocks, key=lambda block: block.area.sheet):
            body += self._sheet(sheet, list(blocks))
        opening = [f"book = Book(__file__, format_version={FORMAT_VERSION})"]
        if model:
            opening += lines(call("book.equations", String(model)), "", f"{self.plan.equations} = ")
        if self.plan.keys:
            opening += ["", *(line for keys in self.plan.keys for line in _keys_constant(keys))]
        used = {node.id for node in ast.walk(ast.parse("\n".join(body))) if isinstance(node, ast.Name)}
        imports = ", ".join(name for name in ("ALL", "Book", "span", "xl") if name in used | {"Book"})
        found = [
            *docstring(
                [f"The calculations of {plain(source, 70)}, converted by xlcarbon.", *_GUIDE, self._warning()]
            ),
            *["", f"from xlcarbon.runtime import {imports}", ""],
            *opening,
            *body,
            *_GAP,
            *['if __name__ == "__main__":', f"{INDENT}book.main(globals())", ""],
        ]
        return "\n".join(found)

    def _warning(self) -> str:
        flagged = rectangles(cell for finding in self.flags for cell in finding.cells)
        places = plain(", ".join(map(str, flagged)))
        return f"Flagged against the methodology, and not corrected: {places}." if flagged else ""

    def _definitions(self) -> Iterator[str]:
        if self.plan.definitions:
            yield from [*_GAP, _rule("Defined names")]
        for symbol, (definition, body) in self.plan.definitions.items():
            yield from [*_GAP, f"def {symbol}():", *docstring([f"The name {definition.name}."], INDENT)]
            yield from written(body, INDENT)

    def _sheet(self, sheet: str, blocks: list[Block]) -> Iterator[str]:
        yield from [*_GAP, _rule(f"Sheet {sheet}")]
        if views := [block for block in blocks if not block.pieces]:
            yield ""
        for view in views:
            yield from self._flagged(view.area) if not self._calculated_by(view) else ()
            statement = lines(call("book.cells", *_placement(view)), "", f"{view} = ")
            yield from with_comment(statement, self._view_comment(view))
        for block in blocks:
            if block.pieces:
                yield from [*_GAP, *self._function(block)]

    def _calculated_by(self, view: Block) -> list[str]:
        return [each.name for each in self._functions[view.area.sheet] if _overlap(each.area, view.area)]

    def _view_comment(self, view: Block) -> str:
        if not (names := self._calculated_by(view)):
            return str(self.plan.labels[view])
        more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
        label = f"{self.plan.labels[view]}. " if len(names) == 1 and self.plan.labels[view].best else ""
        return f"{label}See {', '.join(names[:_MOST_NAMED])}{more}"

    def _flagged(self, area: Area, indent: str = "") -> Iterator[str]:
        for finding in self.flags:
            if cells := list(filter(area.holds, finding.cells)):
                places = ", ".join(map(corners, rectangles(cells)))
                yield from comments(f"FLAGGED, kept as in the workbook ({places}): {finding.message}", indent)

    def _function(self, block: Block) -> Iterator[str]:
        template, holes = block.pieces[0].template, _holes(block)
        options: list[Expression] = (
            [keyword("inputs", String(" ".join(map(corners, holes))))] if holes else []
        )
        if template.array:
            options.append(keyword("dynamic" if template.dynamic else "array", literal(True)))
        for hole in holes:
            yield from self._flagged(hole)
        yield from lines(call("book.formula", *_placement(block), *options), "", "@")
        yield from lines(call(block, *map(Atom, parameters(block).values())), "", "def ", ":")
        remarks = set(map(_remark, block.pieces))
        # What holds for only some of the cells is said in their branch.
        shared = remarks.pop() if len(remarks) == 1 else ""
        label = str(self.plan.labels[block])
        label += "." if label and not label.endswith((".", ":", "?")) else ""
        yield from docstring([f"{label} {shared}"], INDENT)
        branches = self._branches(block)
        for index, pieces in enumerate(branches):
            indent = INDENT if index == len(branches) - 1 else INDENT * 2
            if indent != INDENT:
                yield from lines(_condition(block, pieces), INDENT, "if ", ":")
            if not shared and len(set(map(_remark, pieces))) == 1:
                yield from comments(_remark(pieces[0]), indent)
            for piece in pieces:
                yield from self._flagged(piece.area, indent)
                yield from self._unconverted(piece, indent)
            yield from written(self.plan.body(pieces[0]), indent)

    def _unconverted(self, piece: Piece, indent: str) -> Iterator[str]:
        if self._not_converted and (cells := [each for each in piece.cells() if each in self._not_converted]):
            places = plain(", ".join(map(corners, rectangles(cells))), 60)
            formula = plain(self._not_converted[cells[0]])
            yield from comments(f"NOT CONVERTED, keeps its saved value ({places}): ={formula}", indent)

    def _branches(self, block: Block) -> list[list[Piece]]:
        """Pieces that come to the same text, together. The most usual go last, without a condition."""
        if len(block.pieces) == 1:
            return [block.pieces]
        by_text = defaultdict(list)
        for piece in block.pieces:
            by_text[tuple(written(self.plan.body(piece), INDENT))].append(piece)
        branches = list(by_text.values())
        usual = max(reversed(branches), key=lambda pieces: sum(_size(piece.area) for piece in pieces))
        return [*(pieces for pieces in branches if pieces is not usual), usual]


def _remark(piece: Piece) -> str:
    return piece.template.known.remark if piece.template.known else ""


def _size(area: Area) -> int:
    return length(area, Direction.DOWN) * length(area, Direction.ACROSS)


def _overlap(first: Area, second: Area) -> bool:
    in_rows = first.top <= second.bottom and second.top <= first.bottom
    return in_rows and first.left <= second.right and second.left <= first.right


def _rule(title: str) -> str:
    heading = f"# --- {plain(title, 45).replace('#', '♯')} "
    return heading + "-" * (LINE_LENGTH - width(heading))


def _holes(block: Block) -> list[Area]:
    if block.pieces[0].template.array and not any(block.axes):
        return []
    calculated = {cell for piece in block.pieces for cell in piece.cells()}
    return rectangles(cell for cell in block.cells() if cell not in calculated)


def _placement(block: Block) -> Iterator[Expression]:
    sheet = block.area.sheet
    # Unquoted, a name that has quotes or spaces at its ends would be read without them.
    if sheet != sheet.strip().strip("'"):
        sheet = "'" + sheet.replace("'", "''") + "'"
    yield String(f"{sheet}!{corners(block.area)}")
    for direction in Direction:
        if axis := block.axes[direction]:
            yield keyword(direction.name.lower(), _keys_from(axis, *extent(block.area, direction)))
    if block.every > 1:
        yield keyword("every", literal(block.every))


def _keys_from(axis: Axis, first: int, last: int) -> Expression:
    if (first, last) == (axis.start, axis.end):
        return key_list(axis.keys)
    start, end = axis.count(first) or "", axis.count(last) + 1 if last < axis.end else ""
    return Bracketed(key_list(axis.keys), [Atom(f"{start}:{end}")], "[]")


def _keys_constant(keys: Keys) -> list[str]:
    values = keys.values
    if isinstance(values, range):
        return lines(written_range(values), "", f"{keys} = ")
    short = lines(_tuple(values), "", f"{keys} = ")
    if len(short) <= 3:
        return short
    packed = [""]
    for text in (flat(literal(value)) for value in values):
        if width(f"{INDENT}{packed[-1]} {text},") > LINE_LENGTH:
            packed.append("")
        packed[-1] = f"{packed[-1]} {text},".lstrip()
    return [f"{keys} = (", *(INDENT + line for line in packed), ")  # fmt: skip"]


def _tuple(values: Sequence[Key]) -> Expression:
    return Bracketed(Atom(""), [literal(value) for value in values])


def _condition(block: Block, pieces: Sequence[Piece]) -> Expression:
    """That a cell lies in one of these pieces. The pieces of a block follow each other in one direction."""
    direction = next(
        each for each in Direction if len({extent(piece.area, each) for piece in block.pieces}) > 1
    )
    axis, name = block.axes[direction], Atom(parameters(block)[direction])
    assert axis
    places = [place for piece in pieces for place in piece.places(direction)]
    keys = [axis.key(place) for place in places]
    if len(keys) == 1:
        return _compared(name, ("==", literal(keys[0])))
    if axis.keys.kind in (Kind.MONTH, Kind.LABEL) or places[-1] - places[0] >= len(places) or len(keys) == 2:
        return _compared(name, ("in", _tuple(keys)))
    if places[0] == extent(block.pieces[0].area, direction)[0]:
        return _compared(name, ("<=", literal(keys[-1])))
    if places[-1] == extent(block.pieces[-1].area, direction)[1]:
        return _compared(name, (">=", literal(keys[0])))
    return _compared(literal(keys[0]), ("<=", name), ("<=", literal(keys[-1])))


def _compared(first: Expression, *steps: tuple[str, Expression]) -> Chain:
    return Chain([("", first), *steps], Binds.COMPARISON)
