"""Fitting to measurements: porosity and permeability to core, and the Pickett water line."""
