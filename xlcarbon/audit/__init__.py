"""Bind cells to quantities, cross-check, lint and compare workbooks."""
