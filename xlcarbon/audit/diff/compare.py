"""Compare two workbooks."""

from xlcarbon.audit.diff.alignment import Alignment
from xlcarbon.audit.diff.cells import SheetComparison
from xlcarbon.audit.diff.changes import Diff, Kind, Tolerance
from xlcarbon.audit.diff.effects import with_effects
from xlcarbon.audit.diff.names import name_changes
from xlcarbon.audit.diff.references import References
from xlcarbon.audit.diff.structure import structure_changes
from xlcarbon.audit.diff.version import Version
from xlcarbon.models.registry import load_model
from xlcarbon.workbook.address import Cell
from xlcarbon.workbook.model import Workbook
from xlcarbon.workbook.reader import paused_collector


def compare(
    old: Workbook,
    new: Workbook,
    tolerance: Tolerance | None = None,
    recalculate: bool = False,
    model: str | None = None,
) -> Diff:
    """Changes of structure first, then inputs, formulas and results, each in reading order."""
    chosen = load_model(model) if model else None
    models = [chosen] if chosen else []
    with paused_collector():
        references = References(
            Alignment(Version(old, recalculate, models), Version(new, recalculate, models))
        )
        changes = [*structure_changes(references), *name_changes(references)]
        uncompared: list[Cell] = []
        for name in references.alignment.sheets:
            sheet = SheetComparison(references, name)
            changes += [*sheet.inputs(), *sheet.formulas(), *sheet.results(tolerance or Tolerance())]
            uncompared += sheet.uncompared
    order = {kind: place for place, kind in enumerate(Kind)}
    changes.sort(key=lambda change: order[change.kind])
    diff = Diff(tuple(changes), tuple(uncompared))
    return with_effects(diff, references, chosen) if changes else diff
