"""Surfaces through values at points: kriging, trends, and the meshes that they are laid on."""
