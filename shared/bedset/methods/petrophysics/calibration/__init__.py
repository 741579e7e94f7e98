"""Fitting to measurements: porosity, permeability and rock types to core, and the Pickett line."""
