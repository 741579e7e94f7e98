"""Horizons and polygons, as points or grids, in the formats that interpreters' programs write."""
