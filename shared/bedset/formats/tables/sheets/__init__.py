"""Cells as columns with roles, from which wells, depths and positions are taken."""
