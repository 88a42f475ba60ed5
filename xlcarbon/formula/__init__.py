"""Parse, compile and evaluate spreadsheet formulas."""
