"""[seismic]: a log property as a volume."""
