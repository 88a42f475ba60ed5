"""A methodology: its glossary and equations, wired together by name."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from xlcarbon.equations.calculation import Calculation, Data, Series, calculate, normalise
from xlcarbon.equations.declaration import check_declaration
from xlcarbon.equations.function import Equation, Take
from xlcarbon.equations.layout import Layout
from xlcarbon.equations.periods import PeriodKind
from xlcarbon.equations.plan import Plan
from xlcarbon.equations.quantity import ModelError, Quantity


@dataclass(frozen=True, slots=True)
class Route:
    """One of several ways through a model. The first whose `given` quantity is in the data is taken."""

    name: str
    description: str
    given: str
    # What the document takes for granted on this route, unless the data say otherwise.
    assumes: Mapping[str, float] = field(default_factory=dict, hash=False)
    # Monthly inputs, January to December, that stand in on this route when the data have none.
    chart: Mapping[str, Sequence[float]] = field(default_factory=dict, hash=False)


class Model:
    """Where several equations give one quantity, the first whose inputs are all known is used."""

    def __init__(
        self,
        id: str,
        title: str,
        glossary: Iterable[Quantity],
        equations: Iterable[Equation],
        *,
        reductions: str = "reductions",
        baseline: str | None = None,
        project: str | None = None,
        leakage: str | None = None,
        period_kind: PeriodKind | str = PeriodKind.YEAR,
        document: str = "",
        published: Data | None = None,
        published_note: str = "",
        routes: Iterable[Route] = (),
        plan: Plan | None = None,
        tables: Mapping[str, Sequence[str]] | None = None,
        layout: Layout | None = None,
        credited: bool = True,
    ) -> None:
        quantities = list(glossary)
        self.id = id
        self.title = title
        self.equations = tuple(equations)
        # The names of the headline quantities. `reductions` is the figure that the model exists to give.
        self.reductions, self.baseline, self.project, self.leakage = reductions, baseline, project, leakage
        self.document = document
        self.routes = tuple(routes)
        self.plan = replace(plan or Plan(), tables=tables) if tables else plan or Plan()
        self.layout = layout
        # False for an inventory, whose headline is emissions: too much is overstated, not over-credited.
        self.credited = credited
        if period_kind not in tuple(PeriodKind):
            raise ModelError(f"model {id}: period_kind must be 'year' or 'month', not {period_kind!r}")
        self.period_kind = PeriodKind(period_kind)
        check_declaration(self, quantities)
        self.glossary: Mapping[str, Quantity] = {quantity.name: quantity for quantity in quantities}
        # The document's own inputs; empty if the model has none. The note must be shown with their results.
        self.published: Mapping[str, float | Series] = normalise(self, published or {})
        self.published_note = published_note

    def __repr__(self) -> str:
        return f"<Model {self.id}>"

    def calculate(
        self,
        data: Data | None = None,
        *,
        periods: Iterable[Any] | None = None,
        validate: bool = True,
        partial: bool = False,
    ) -> Calculation:
        """Every quantity that the data (by default, the published data) lead to, by period.

        `data` maps a quantity's name to one number for all periods, or to numbers by period. Whatever is
        given is used as it is, a parameter or a calculated quantity too. The periods are those with
        monitored data. `validate=False` skips the ranges, and lets numpy arrays stand for numbers.
        Raises DataError if the reductions of a period cannot be calculated, unless `partial`.
        """
        if data is None and not self.published:
            raise ModelError(f"model {self.id} has no published data; give it monitoring data")
        given = self.published if data is None else normalise(self, data)
        return calculate(self, given, periods, validate=validate, partial=partial)

    @property
    def histories(self) -> set[str]:
        """The names of the quantities whose earlier years count, as deposits do."""
        arguments = (argument for equation in self.equations for argument in equation.arguments)
        return {argument.name for argument in arguments if argument.take is Take.HISTORY}

    def equations_for(self, name: str) -> tuple[Equation, ...]:
        """The equations that give a quantity, in order of preference."""
        return tuple(equation for equation in self.equations if equation.result == name)

    def equation(self, number: str) -> Equation:
        """The equation with this printed number, however it is spelled, or with this name."""
        for equation in self.equations:
            if number == equation.name or _code(number) in map(_code, equation.numbers):
                return equation
        raise ModelError(f"model {self.id} has no equation {number!r}")

    def excel_names(self, equation: Equation) -> tuple[str, ...]:
        """One for each printed number, such as `XC_BARK_D1_14`; without a number, one from its name."""
        return tuple(f"XC_{_code(self.id)}_{_code(each)}" for each in equation.numbers or [equation.name])

    def symbols(self, equation: Equation) -> dict[str, str]:
        """The printed symbol of each argument."""
        years = {Take.YEARS: "x", Take.YEAR: "y"}
        symbols = {}
        for argument in equation.arguments:
            symbol = years.get(argument.take) or self.glossary[argument.name].symbol
            over_years = argument.take is Take.HISTORY
            symbols[argument.name] = re.sub(r"(?<=[,_])y$", "x", symbol) if over_years else symbol
            if argument.take is Take.PREVIOUS:
                dated = re.search(r"[,_][yTt]$", symbol)
                symbols[argument.name] += "-1" if dated else ",y-1" if "_" in symbol else "_y-1"
        return symbols


def _code(text: str) -> str:
    """`Eq. 2` as EQ2, `D.1-14` as D1_14 and `Eq. 3.2` as EQ3_2."""
    joined = re.sub(r"(?<=[A-Z])[. ]+(?=\d)", "", text.upper())
    return re.sub(r"[^A-Z0-9]+", "_", joined).strip("_")
