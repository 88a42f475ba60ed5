"""Equations as spreadsheet functions, a module a host."""
