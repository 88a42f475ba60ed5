"""A CSV file of scenarios for a workbook: a column for each input, a row for each scenario."""

from xlcarbon.audit.scenarios.table import ScenarioTable, find_outputs

__all__ = ["ScenarioTable", "find_outputs"]
