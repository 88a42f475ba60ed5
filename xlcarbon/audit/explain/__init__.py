"""Where a figure of a model or a workbook comes from, as a tree down to inputs and sources."""
