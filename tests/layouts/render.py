"""Lay a calculation out as a workbook, in the many ways that people do."""

import random
import re
from dataclasses import dataclass
from datetime import date

from tests.layouts.spec import FIRST_YEAR_METHANE, RUSSIAN_UNITS, Row
from xlcarbon.formula.calculator import Calculator
from xlcarbon.workbook.address import Cell, a1, column_letters, quote_sheet
from xlcarbon.workbook.model import Formula, Sheet, Workbook

MONTH_NAMES = {
    "en": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "ru": "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
}
WORDS = {
    "en": ("Constants", "Input data", "Calc", "Dump", "Losses", "Total", "Value", "Fresh (ton_w)"),
    "ru": ("Константы", "Исходные данные", "Расчёт", "Свалка", "Потери", "Итого", "Значение", "Масса, т"),
    "none": ("Hoja1", "Hoja2", "Hoja3", "Hoja4", "Hoja5", "Suma", "Valor", "Masa"),
}


@dataclass(frozen=True)
class Layout:
    # "none" has labels that say nothing, and no units.
    language: str = "en"
    # printed, flat, bracketed (after the label), or none
    symbols: str = "printed"
    down: bool = False
    one_sheet: bool = False
    fractions: bool = False
    # Every n-th step has no cells: its formula is written into those that use it.
    merge_every: int = 0
    # triangle, ragged (no cells before the deposit), sumproduct, or stock (carried from year to year)
    decay: str = "triangle"
    all_totals: bool = False
    dates: bool = False
    # Shuffles the rows, moves the blocks, and changes the monitored data.
    seed: int = 0


class Drawing:
    """A workbook under construction. `cells[key, index]` is where a row has a period, month or total."""

    def __init__(self, spec, layout):
        self.spec, self.layout = spec, layout
        self.random = random.Random(layout.seed)
        self.book, self.cells, self.pending, self.next_row = Workbook(), {}, [], {}
        *self.titles, self.total_word, self.value_word, self.deposit_word = WORDS[layout.language]
        every = layout.merge_every
        steps = [row for row in spec.steps if row.key not in ("er", spec.deposit)]
        self.merged = {row.key: row for row in steps[::every]} if every else {}

    def block(self, number, title=None):
        """Start a block, and return the function from (line, place) in it to a cell."""
        name = self.titles[2 if self.layout.one_sheet else number]
        self.book.sheets.setdefault(name, Sheet(name))
        top = self.next_row.get(name, 0) + 3 + (self.random.randrange(3) if self.layout.seed else 0)
        left = 2 + (self.random.randrange(3) if self.layout.seed else 0)
        self.put(Cell(name, top, left), title or self.titles[number])

        def at(line, place):
            row, column = (place, line) if self.layout.down else (line, place)
            return Cell(name, top + 2 + row, left + column)

        return at

    def put(self, cell, value, number_format=None):
        sheet = self.book.sheets[cell.sheet]
        self.next_row[cell.sheet] = max(self.next_row.get(cell.sheet, 0), cell.row)
        if value not in (None, ""):
            sheet.values[cell.row, cell.column] = value if isinstance(value, str) else float(value)
        if number_format:
            sheet.number_formats[cell.row, cell.column] = number_format

    def put_formula(self, cell, template, index=None):
        self.put(cell, None)
        self.pending.append((cell, template, index))

    def put_number(self, cell, row, number):
        as_fraction = row.unit == "%" and self.layout.fractions
        self.put(cell, number / 100 if as_fraction else number, "0.0%" if as_fraction else None)

    def put_period(self, cell, period):
        year, month = period
        if month is None:
            self.put(cell, f"{year} г." if self.layout.dates and self.layout.language == "ru" else year)
        elif self.layout.dates:
            self.put(cell, (date(year, month, 1) - date(1899, 12, 30)).days, "mmm-yy")
        else:
            self.put(cell, f"{month:02}/{year}")

    def put_labels(self, at, line, row):
        language, style = self.layout.language, self.layout.symbols
        label = {"en": row.english, "ru": row.russian, "none": "Concepto"}[language]
        unit = {"en": row.unit, "ru": RUSSIAN_UNITS.get(row.unit, row.unit), "none": ""}[language]
        if style == "bracketed" and row.symbol:
            label = f"{label} ({row.symbol})"
        symbol = {"printed": row.symbol, "flat": re.sub(r"[_^]", "", row.symbol)}.get(style)
        for place, text in enumerate((label, symbol, unit)):
            self.put(at(line, place), text)

    def shuffled(self, rows):
        return self.random.sample(rows, len(rows)) if self.layout.seed else list(rows)

    def monitored(self, row, number):
        changes = self.layout.seed and row.key not in ("grid", "z")
        return round(number * self.random.uniform(0.9, 1.1), 2) if changes else number

    def constants(self, number, rows):
        at = self.block(number)
        self.put(at(0, 3), self.value_word)
        for line, row in enumerate(self.shuffled(rows), 1):
            self.put_labels(at, line, row)
            self.cells[row.key, None] = at(line, 3)
            if "{" in row.content:
                self.put_formula(at(line, 3), row.content)
            else:
                self.put_number(at(line, 3), row, row.numbers[0])

    def by_period(self, number, rows):
        at, periods = self.block(number), self.spec.periods
        for place, period in enumerate(periods, 3):
            self.put_period(at(0, place), period)
        for line, row in enumerate(rows, 1):
            self.put_labels(at, line, row)
            for place, period in enumerate(periods, 3):
                self.cells[row.key, period] = at(line, place)
                if "{" in row.content:
                    self.put_formula(at(line, place), row.content, period)
                else:
                    self.put_number(at(line, place), row, self.monitored(row, row.numbers[place - 3]))
            if row.key == "er" or (self.layout.all_totals and row.unit in ("tCO2e", "t", "GJ")):
                total = self.cells[row.key, "total"] = at(line, len(periods) + 3)
                self.put(at(0, len(periods) + 3), self.total_word)
                self.put_formula(total, f"SUM({span(total, at(line, 3), at(line, len(periods) + 2))})")

    def months(self, year):
        at = self.block(4, f"{self.titles[4]} {year}" if year else None)
        names = MONTH_NAMES.get(self.layout.language, MONTH_NAMES["en"]).split()
        for month, name in enumerate(names, 1):
            self.put(at(0, month + 2), name)
        for line, row in enumerate(self.spec.month_data + self.spec.month_steps, 1):
            self.put_labels(at, line, row)
            for month in range(1, 13):
                cell = self.cells[row.key, ("month", year, month)] = at(line, month + 2)
                if "{" in row.content:
                    self.put_formula(cell, row.content, ("month", year, month))
                else:
                    self.put(cell, self.monitored(row, row.numbers[month - 1]))

    def dump(self):
        at = self.block(3)
        earlier = dict(self.spec.earlier)
        years = [*earlier, *(year for year, _ in self.spec.periods)]
        self.put(at(0, 1), self.deposit_word)
        for line, year in enumerate(years, 1):
            self.put(at(line, 0), year)
            if year in earlier:
                self.put(at(line, 1), self.monitored(Row("", "", "", "", "", ""), earlier[year]))
            else:
                self.put_formula(at(line, 1), f"{{{self.spec.deposit}}}", (year, None))
        if self.layout.decay in ("triangle", "ragged"):
            self.triangle(at, years)
        else:
            self.decay_column(at, years)

    def triangle(self, at, years):
        last = len(years)
        self.put(at(last + 1, 0), self.total_word)
        for place, year in enumerate(years, 2):
            self.put(at(0, place), year)
            for line in range(1, place if self.layout.decay == "ragged" else last + 1):
                cell = at(line, place)
                y = anchored(at(0, place), row=not self.layout.down, column=self.layout.down)
                x, mass = (
                    anchored(at(line, p), row=self.layout.down, column=not self.layout.down) for p in (0, 1)
                )
                term = f"{mass}*EXP(-{{k}}*({y}-{x}))*{FIRST_YEAR_METHANE}"
                self.put_formula(cell, term if self.layout.decay == "ragged" else f"IF({y}<{x},0,{term})")
            total = self.cells["METHANE", (year, None)] = at(last + 1, place)
            self.put_formula(total, f"SUM({span(total, at(1, place), at(last, place))})")

    def decay_column(self, at, years):
        self.put(at(0, 2), "CH4")
        for line, year in enumerate(years, 1):
            cell = self.cells["METHANE", (year, None)] = at(line, 2)
            x, mass = (anchored(at(line, place)) for place in (0, 1))
            if self.layout.decay == "sumproduct":
                xs, masses = (
                    f"{anchored(at(1, p), row=True, column=True)}:{anchored(at(line, p))}" for p in (0, 1)
                )
                stock = f"SUMPRODUCT({masses}*EXP(-{{k}}*({x}-{xs})))"
            else:
                self.put(at(0, 3), "Σ")
                carried = f"{anchored(at(line - 1, 3))}*EXP(-{{k}})+" if line > 1 else ""
                self.put_formula(at(line, 3), carried + mass)
                stock = anchored(at(line, 3))
            self.put_formula(cell, f"{stock}*{FIRST_YEAR_METHANE}")

    def expand(self, template, cell, index):
        def reference(match):
            key, mark = match.groups()
            if key in self.merged:
                return f"({self.expand(self.merged[key].content, cell, index)})"
            if mark == ":":
                year = index[0] if self.spec.month_table_each_year else None
                # The crediting period starts in August 2008.
                first, last = (
                    self.cells[key, ("month", year, m)] for m in (8 if index[0] == 2008 else 1, 12)
                )
                return f"SUM({span(cell, first, last)})"
            fixed = (key, None) in self.cells
            target = self.cells[key, None if fixed else index]
            text = sheet_prefix(cell, target) + anchored(target, row=fixed, column=fixed)
            return f"{text}/100" if mark == "%" and not self.layout.fractions else text

        return re.sub(r"\{(\w+)([%:]?)\}", reference, template)

    def draw(self):
        spec = self.spec
        self.constants(0, spec.constants)
        self.by_period(1, self.shuffled(spec.data))
        self.by_period(2, self.shuffled([row for row in spec.steps if row.key not in self.merged]))
        if spec.dump:
            self.constants(3, spec.dump)
            self.dump()
        if spec.month_data:
            for year, _ in spec.periods if spec.month_table_each_year else [(None, None)]:
                self.months(year)
        for cell, template, index in self.pending:
            write_formula(self.book, cell, self.expand(template, cell, index))
        save_results(self.book)
        return self

    @property
    def total(self):
        return self.book.value(self.cells["er", "total"])


def anchored(cell, row=False, column=False):
    return f"{'$' * column}{column_letters(cell.column)}{'$' * row}{cell.row}"


def sheet_prefix(source, target):
    return "" if source.sheet == target.sheet else f"{quote_sheet(target.sheet)}!"


def span(source, first, last):
    return f"{sheet_prefix(source, first)}{a1(first.row, first.column)}:{a1(last.row, last.column)}"


def write_formula(book, cell, text):
    book.sheets[cell.sheet].formulas[cell.row, cell.column] = Formula(text, cell.row, cell.column)


def write_value(book, cell, value):
    sheet = book.sheets[cell.sheet]
    sheet.formulas.pop((cell.row, cell.column), None)
    sheet.values.pop((cell.row, cell.column), None)
    if value is not None:
        sheet.values[cell.row, cell.column] = float(value) if type(value) is int else value


def save_results(book):
    """Leave the workbook as a spreadsheet program would after an edit."""
    calculator = Calculator(book)
    results = {cell: calculator.value(cell) for cell in book.formula_cells()}
    for cell, value in results.items():
        book.sheets[cell.sheet].values[cell.row, cell.column] = value
    return book


def draw(spec, layout=Layout()):
    return Drawing(spec, layout).draw()


LAYOUTS = {
    "plain": Layout(),
    "down-flat": Layout(down=True, symbols="flat", fractions=True, decay="ragged", dates=True, seed=1),
    "russian": Layout(language="ru", all_totals=True, dates=True, decay="sumproduct", seed=2),
    "one-sheet-merged": Layout(one_sheet=True, symbols="bracketed", merge_every=2, decay="stock", seed=3),
    "labels-only": Layout(symbols="none", fractions=True, merge_every=3, seed=4),
    "russian-labels-down": Layout(language="ru", symbols="none", down=True, one_sheet=True, seed=5),
    "structure-only": Layout(language="none", symbols="none", seed=6),
}
