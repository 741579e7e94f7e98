"""The shape of the layers: horizons, and geological time."""
