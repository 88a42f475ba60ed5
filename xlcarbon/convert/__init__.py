"""Workbook to Python or to function calls; model to workbook."""
