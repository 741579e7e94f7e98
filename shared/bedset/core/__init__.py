"""Logs, wells, volumes, units, curve families and errors: what every other layer shares."""
