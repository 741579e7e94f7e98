"""Shale volume, porosity, saturation and permeability by zone and facies, and their totals.

``evaluation.evaluate`` interprets a well, ``summary.summarise`` totals it, and
``calibration.calibrate`` fits porosity and permeability to core.
"""
