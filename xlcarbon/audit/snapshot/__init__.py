"""A workbook's inputs, formulas and results as text, to keep under version control and to check against."""
