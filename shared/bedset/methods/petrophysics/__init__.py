"""Shale volume, porosity, saturation, permeability and totals."""
