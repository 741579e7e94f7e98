"""The seismic service."""
