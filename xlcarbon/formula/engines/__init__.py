"""Second opinions: a whole workbook calculated afresh by another program."""

from xlcarbon.formula.engines.recalculation import EngineUnavailable, Recalculation
from xlcarbon.workbook.model import Workbook

__all__ = ["ENGINES", "TIME_LIMIT_SECONDS", "EngineUnavailable", "Recalculation", "recalculate"]

ENGINES = ("formulas", "libreoffice")
TIME_LIMIT_SECONDS = 120.0


def recalculate(book: Workbook, engine: str, seconds: float = TIME_LIMIT_SECONDS) -> Recalculation:
    """Have `engine` calculate every formula. It sees neither the saved results nor any link."""
    if engine not in ENGINES:
        raise EngineUnavailable(f"no engine {engine!r}; the engines are {', '.join(ENGINES)}")
    if next(book.formula_cells(), None) is None:
        return Recalculation({}, {})
    if engine == "formulas":
        from xlcarbon.formula.engines.formulas_engine import with_formulas

        return with_formulas(book, seconds)
    from xlcarbon.formula.engines.libreoffice_engine import with_libreoffice

    return with_libreoffice(book, seconds)
