"""Quantities, equations and the models that wire them."""
