"""Wording that the terminal and the HTML page share."""

from collections.abc import Sequence

from xlcarbon.audit.check.result import ModelCheck
from xlcarbon.audit.runs import corners, rectangles
from xlcarbon.workbook.address import Cell


def tonnes(value: float | None, sign: str = "") -> str:
    return "unknown" if value is None else f"{round(value, 3) + 0.0:{sign},.3f}"


def places(cells: Sequence[Cell], most: int = 3) -> str:
    """Cells as ranges, naming each sheet once."""
    areas = rectangles(cells)
    texts = [
        corners(area) if index and area.sheet == areas[index - 1].sheet else str(area)
        for index, area in enumerate(areas[:most])
    ]
    return ", ".join(texts) + (f" and more, {len(cells):,} cells in all" if len(areas) > most else "")


def effect(model: ModelCheck, impact: float | None) -> str:
    """Such as `+8,999.991 tCO2e over-credited (0.88 %, below the 2 % threshold)`."""
    if impact is None:
        return ""
    if not round(impact, 3):
        return "no effect on the claim"
    text = f"{tonnes(impact, '+')} tCO2e {model.direction(impact)}"
    if (percent := model.percent(impact)) is None:
        return text
    share = f"{abs(percent):,.2f} %" if abs(percent) >= 0.005 else "under 0.01 %"
    verdict = "MATERIAL at" if model.is_material(impact) else "below"
    return f"{text} ({share}, {verdict} the {model.materiality.percent:g} % threshold)"
