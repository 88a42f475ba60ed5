"""Monitoring data in, result tables out."""
