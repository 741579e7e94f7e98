"""The shape of a trap: its mesh, its polygons and its spill point."""
