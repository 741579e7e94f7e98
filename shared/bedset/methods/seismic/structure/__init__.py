"""The shape of the layers: horizons, geological time, and the wells' values carried along it."""
