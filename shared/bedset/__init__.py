"""Bedset: facies, petrophysics, correlation, maps and seismic porosity from a field's wells."""

from bedset.core.version import VERSION as __version__

__all__ = ["__version__"]
