"""Finding the period headings of a sheet, whether they run across or down."""

import datetime
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from xlcarbon.audit.binding.slots import UNDATED
from xlcarbon.equations.periods import Period, parse_dates, parse_month, parse_period
from xlcarbon.workbook.model import Position, Value

_YEAR = re.compile(r"(?<![\d.,])(?:19[5-9]|2[01]\d)\d(?![\d]|[.,]\d)")
_TOTAL = re.compile(
    r"\b(total[es]?|sum|suma|somme|gesamt|summe|razem|celkem|итого?|всего|сумма|всього|разом|усього)\b|^[Σ∑]$|^\d{4}\s*[-–—]\s*\d{4}\D{0,6}$",
    re.IGNORECASE,
)
_DATE_SPAN = re.compile(r"(\d\d[./]\d\d[./]\d{4})\s*[-–—]\s*(\d\d[./]\d\d[./]\d{4})")
_LONGEST_HEADING = 32


def says_total(value: Value) -> bool:
    return isinstance(value, str) and bool(_TOTAL.search(value.strip()))


def year_in(value: Value) -> int | None:
    """The year in a title that holds just one."""
    years = set(_YEAR.findall(f"{value:g}" if isinstance(value, float) else str(value)))
    return int(years.pop()) if len(years) == 1 else None


class Grid:
    """A sheet seen as lines with places along them: rows and columns, or the other way round."""

    def __init__(self, values: Mapping[Position, Value], down: bool) -> None:
        self.down = down
        self.lines: dict[int, dict[int, Value]] = {}
        for position in sorted(values):
            line, place = self.position(*position)
            self.lines.setdefault(line, {})[place] = values[position]

    def position(self, line: int, place: int) -> Position:
        """Row and column; or, given those, line and place."""
        return (place, line) if self.down else (line, place)

    def get(self, line: int, place: int) -> Value:
        return self.lines.get(line, {}).get(place)


@dataclass
class Run:
    """Headings side by side. A month that is named alone has the year UNDATED."""

    line: int
    periods: dict[int, Period]
    # The year of a title nearby.
    year: int | None = None
    # The place before which the labels stand.
    start: int = 0
    # Headings that are no dates, by place.
    names: dict[int, str] = field(default_factory=dict)


def find_runs(grid: Grid, dates: Mapping[Position, datetime.date]) -> Iterator[Run]:
    for line in grid.lines:
        before = None
        for run in sorted(_runs_on(grid, line, dates), key=lambda each: min(each.periods)):
            run.year = _title_year(grid, run)
            run.start = before.start if before and _continues(run, before) else min(run.periods)
            before = run
            yield run


def _continues(run: Run, before: Run) -> bool:
    """Further periods after a subtotal."""
    is_close = min(run.periods) - max(before.periods) <= 3
    is_later = min(run.periods.values()) > max(before.periods.values()) or run.year != before.year
    return is_close and is_later


def _runs_on(grid: Grid, line: int, dates: Mapping[Position, datetime.date]) -> Iterator[Run]:
    values, months = grid.lines[line], list(_twelve_months(grid, line))
    yield from months
    found = {place: _period(value, dates.get(grid.position(line, place))) for place, value in values.items()}
    _extend_years(found, values)
    taken = {place for run in months for place in run.periods}
    for places in _stretches(
        [place for place, period in found.items() if period and place not in taken], values
    ):
        periods = {place: period for place in places if (period := found[place])}
        yield from (run for run in _runs(line, periods, values) if _is_heading(grid, run))


def _extend_years(found: dict[int, Period | None], values: Mapping[int, Value]) -> None:
    """A number such as 1920 is a year only if it counts on from one."""
    for step in (1, -1):
        for place in sorted(values, reverse=step < 0):
            beside = found.get(place - step)
            if beside and not beside.month and not found[place] and values[place] == beside.year + step:
                found[place] = parse_period(values[place])


def sheet_period(name: str) -> Period | None:
    """The period of a sheet that is named after one."""
    return _period(name, None)


def _twelve_months(grid: Grid, line: int) -> Iterator[Run]:
    """Twelve short headings straight over a block of numbers are the months, in any language."""
    if len(grid.lines[line]) < 12:
        return
    over_numbers = [place for place in grid.lines[line] if isinstance(grid.get(line + 1, place), float)]
    for block in _stretches(over_numbers, grid.lines[line]):
        # Years may follow each other; or one may have a corner before it and a total after it.
        starts = (
            range(0, len(block), 12) if len(block) % 12 == 0 else (0, 1) if len(block) in (13, 14) else ()
        )
        for places in (block[start : start + 12] for start in starts):
            if _are_months(grid, line, places):
                yield Run(line, {place: Period(UNDATED, month) for month, place in enumerate(places, 1)})
                if len(block) % 12:
                    break


def _are_months(grid: Grid, line: int, places: list[int]) -> bool:
    headings = [grid.get(line, place) for place in places]
    are_words = all(
        isinstance(each, str) and len(each) <= 12 and not re.search(r"[\d_]", each) for each in headings
    )
    known = {
        month: parse_month(str(each)) for month, each in enumerate(headings, 1) if parse_month(str(each))
    }
    if are_words and len(known) >= 2:
        # Those that we can read must be in their places.
        return len(known) < 12 and all(month == read for month, read in known.items())
    is_deep = all(isinstance(grid.get(line + step, place), float) for place in places for step in (2, 3))
    are_labels = _period(grid.get(line + 1, places[0] - 1), None) is not None
    return (
        is_deep
        and not are_labels
        and (headings == list(range(1, 13)) or (are_words and len(set(headings)) == 12))
    )


def _period(value: Value, date: datetime.date | None) -> Period | None:
    if date:
        return parse_period(date)
    if isinstance(value, float):
        return parse_period(value) if 1950 <= value <= 2100 else None
    if not isinstance(value, str) or len(value) > _LONGEST_HEADING or says_total(value):
        return None
    if month := parse_month(value):
        return Period(UNDATED, month)
    if span := _DATE_SPAN.fullmatch(value.strip()):
        starts, ends = parse_dates(span[1]), parse_dates(span[2])
        if starts and ends and starts[0].year == ends[0].year:
            return Period(starts[0].year, starts[0].month if starts[0].month == ends[0].month else 0)
    year = year_in(value)
    return parse_period(value) or (Period(year) if year else None)


def _stretches(places: list[int], values: Mapping[int, Value]) -> Iterator[list[int]]:
    """Neighbours, or next but one with a blank between, as under merged headings."""
    stretch: list[int] = []
    for place in sorted(places):
        if stretch and (place - stretch[-1] > 2 or (place - stretch[-1] == 2 and place - 1 in values)):
            yield stretch
            stretch = []
        stretch.append(place)
    if stretch:
        yield stretch


def _runs(line: int, periods: dict[int, Period], values: Mapping[int, Value]) -> Iterator[Run]:
    ordered, texts = list(periods.values()), [values[place] for place in periods]
    if len(ordered) > 1 and all(isinstance(text, str) for text in texts) and len(set(texts)) == len(texts):
        unread = [text for text in texts if not parse_period(text) and not parse_month(str(text))]
        if unread and (len(set(ordered)) < len(ordered) or len({each.kind for each in ordered}) > 1):
            # Quarters, or months in a language that we do not read: all that matters is their order.
            numbered = {place: Period(UNDATED, 0) for place in periods}
            yield Run(line, numbered, names={place: str(values[place]).strip() for place in periods})
            return
    years = [Period(period.year) for period in ordered]
    # Dates a year apart stand for years, unless they are the December and January of a monthly series.
    is_yearly = len(ordered) > 1 and all(later.year - each.year == 1 for each, later in pairwise(ordered))
    if is_yearly and [period.month for period in ordered] != [12, 1]:
        periods = dict(zip(periods, years, strict=True))
    yield from (Run(line, part) for part in _progressions(periods, values))


def _progressions(periods: dict[int, Period], values: Mapping[int, Value]) -> Iterator[dict[int, Period]]:
    part: dict[int, Period] = {}
    for place, period in periods.items():
        if part:
            last = part[max(part)]
            # A measured number may look like a year, but hardly like the next one.
            follows = (
                abs(period.year - last.year) == 1
                if isinstance(values[place], float) and not period.month
                else period not in part.values()
            )
            new_year = period.year == UNDATED and period.month < last.month
            if not follows or new_year or period.kind is not last.kind:
                yield part
                part = {}
        part[place] = period
    yield part


def _is_heading(grid: Grid, run: Run) -> bool:
    """One period alone is a heading only with no numbers beside or above it."""
    if len(run.periods) > 1:
        return True
    ((place, period),) = run.periods.items()
    value = grid.get(run.line, place)
    others = (each for at, each in grid.lines[run.line].items() if at != place)
    if period.year == UNDATED or any(isinstance(each, float) for each in others):
        return False
    below = (grid.get(run.line + step, place) for step in (1, 2, 3))
    is_title = isinstance(value, str) and not parse_period(value) and len(grid.lines[run.line]) == 1
    return (
        not is_title
        and not isinstance(grid.get(run.line - 1, place), float)
        and any(isinstance(each, float) for each in below)
    )


def _title_year(grid: Grid, run: Run) -> int | None:
    """The nearest year beside, before or above a run of months."""
    if any(period.year != UNDATED for period in run.periods.values()) or run.names:
        return None
    first = min(run.periods)
    beside = (_period(grid.get(run.line + step, first), None) for step in (-1, 1))
    if year := next((each.year for each in beside if each and not each.month), None):
        return year
    row, column = grid.position(run.line, first)
    # Above and to the left on the sheet, whichever way the run goes.
    for up in range(6):
        for left in range(-1 if up else 1, 8):
            value = grid.get(*grid.position(row - up, column - left))
            near = isinstance(value, str) or (isinstance(value, float) and up <= 1 and 1950 <= value <= 2100)
            if near and (year := year_in(value)):
                return year
    return None
